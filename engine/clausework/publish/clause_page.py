"""A clause's page."""

import shlex
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from clausework.analyse.model import Clause, Variable
from clausework.base.errors import Problems, RuleError
from clausework.compose import document as doc
from clausework.compose.case import CaseComposer
from clausework.compose.document import Block, Phrase
from clausework.compose.phrases import with_commas
from clausework.compose.sketch import sketch_of
from clausework.evaluate.inputs import Entry, entry_text
from clausework.publish import pages
from clausework.publish.charts import charts_of, plot_of
from clausework.publish.comparisons import Comparisons, origin_of
from clausework.publish.derivations import ProofComposer, proof_anchor, proof_title
from clausework.publish.edition import Edition
from clausework.publish.figures import figure_of
from clausework.publish.items import Items
from clausework.publish.relations import same_detail, users_of

_COMMAND_WIDTH = 78


def _typed(entry: Entry) -> str:
    return entry if isinstance(entry, str) else entry_text(entry).replace(" ", "")


class ClausePage:
    """Each method gives one section, without its heading. A part has some of them too."""

    def __init__(self, edition: Edition, clause: Clause) -> None:
        self.edition, self.clause = edition, clause
        self.say, self.language = edition.say, edition.language
        self.key, self.outline = pages.page_key(clause), edition.outline(clause)
        self.items = Items(edition, clause, self.key)

    def page(self) -> pages.Page:
        sections: dict[str, Callable[[], Iterable[Block]]] = {
            "": self.head,
            "commentary": self.formulas,
            "validity": self.validity,
            "symbols": self.symbols,
            "charts": self.charts,
            "worked_example": self.worked_example,
            "command": self.command,
            "proofs": self.proofs,
            "compared": Comparisons(self.edition, self.clause).blocks,
            "related": self.related,
            "rule_text": self.text,
        }
        blocks, problems = list[Block](), Problems()
        for name, section in sections.items():
            with problems.collecting():
                if (found := list(section())) and name:
                    blocks.append(doc.Heading(2, self.say(name), pages.anchor(self.key, name)))
                blocks += found
        problems.raise_as(RuleError)
        source = self.clause.source.id
        title = self.edition.title_of(self.clause, source)
        return pages.page_of(self.key, title, blocks, source)

    def head(self) -> Iterator[Block]:
        first, *others = self.items.source()
        target = pages.source_key(self.clause.source.id)
        yield replace(first, phrase=(pages.linked(target, first.phrase[0]), *first.phrase[1:]))
        yield from others
        example = self.edition.evidence.worked_example(self.clause)
        if example and (sketch := sketch_of(example[1], self.language)):
            yield replace(sketch, caption=(self.say("sketch_values"), " ", *sketch.caption))

    def formulas(self) -> Iterator[Block]:
        yield from self.items.of(self.outline.formulas)
        for name, owner in self.outline.borrowed.items():
            words = self.say("borrowed"), self.items.inline.symbol(name), self.say("borrowed_from")
            yield doc.Paragraph((*words, self.edition.mention(owner), "."), is_small=True)

    def validity(self) -> list[Block]:
        return self.items.of(self.outline.validity)

    def symbols(self) -> Iterator[Block]:
        if self.clause.inputs:
            yield from (doc.Heading(3, self.say("inputs")), self.items.inputs())
        defined = [i for i in self.outline.items if isinstance(i, Variable) and not i.is_input]
        rows = tuple(
            (
                (self.items.inline.symbol(variable.name),),
                (variable.type.shown_in.pretty or "–",),
                self.items.inline.prose(variable.text.of(self.language)),
            )
            for variable in defined
            if not self.items.inline.in_words(variable.name)
        )
        if rows:
            header = tuple(map(self.say, ("symbol", "unit", "meaning")))
            yield from (doc.Heading(3, self.say("worked_out")), doc.Table(header, rows))

    def charts(self) -> Iterator[Block]:
        for chart in charts_of(self.clause):
            title = chart.text.of(self.language)
            yield figure_of([plot_of(self.clause, chart)], title, self.language)

    def worked_example(self) -> Iterator[Block]:
        if not (found := self.edition.evidence.worked_example(self.clause)):
            return
        example, trail = found
        if example.text:
            yield doc.Paragraph((doc.Styled("strong", (example.text.of(self.language),)),))
        yield from origin_of(self.edition, example)
        # The page has the source and the sketch already, so they are not drawn again.
        plain = replace(trail, clause=replace(trail.clause, sketch=None))
        composer = CaseComposer(plain, self.language, stacked=True)
        known = [*composer.source(), *composer.origin()]
        for block in composer.blocks("")[1:]:
            if block not in known:
                yield replace(block, level=3) if isinstance(block, doc.Heading) else block

    def command(self) -> Iterator[Block]:
        example = self.edition.evidence.worked_example(self.clause)
        words = ["clausework", "check" if example else "show", self.clause.id]
        if example:
            words += (f"{name}={_typed(entry)}" for name, entry in example[1].entries.items())
            yield doc.Paragraph((self.say("command_introduction"),))
        words = list(map(shlex.quote, words))
        folders = {file.path.resolve().parent for file in self.clause.files}
        for name, folder in self.edition.library.own.items():
            if folder.path.resolve() in folders and not self.edition.is_shipped(name):
                words.append(f"--rules {shlex.quote(name)}")
        lines = [words[0]]
        for word in words[1:] + ["--lang de"] * (self.language == "de"):
            if len(lines[-1]) + len(word) > _COMMAND_WIDTH:
                lines[-1:] = [f"{lines[-1]} \\", " "]
            lines[-1] += f" {word}"
        yield doc.Code("\n".join(lines))

    def proofs(self) -> Iterator[Block]:
        elsewhere: list[Phrase] = []
        source = self.clause.source.id
        for claim in self.edition.claims:
            if not self.edition.touches(claim, self.clause):
                continue
            homes = self.edition.homes_of(claim)
            home = next(home for home in homes if home.source.id == source)
            if home is self.clause:
                yield from ProofComposer(self.edition, claim, self.key, source).derivation()
            else:
                target = proof_anchor(pages.page_key(home), claim)
                link = self.edition.link(home, proof_title(self.edition, claim), target)
                elsewhere.append((link, f" ({self.edition.title_of(home, source)})"))
        if elsewhere:
            yield doc.Paragraph((self.say("proved_elsewhere"),))
            yield from pages.bullets(elsewhere)

    def related(self) -> Iterator[Block]:
        edition, clause = self.edition, self.clause
        groups = {
            "uses": [edition.library.block(used) for used in clause.uses],
            "used_by": users_of(edition, clause),
            "same_detail": same_detail(edition, clause),
        }
        for key, others in groups.items():
            if links := [(edition.mention(other, clause.source.id),) for other in others]:
                yield doc.Paragraph(with_commas(links, "; "), self.say(key))

    def text(self) -> Iterator[Block]:
        span = self.clause.block.span
        name = doc.Styled("code", (f"{self.clause.source.id}/{span.file.path.name}",))
        yield doc.Paragraph((name,), is_small=True)
        yield pages.RuleText(span.text.rstrip())
