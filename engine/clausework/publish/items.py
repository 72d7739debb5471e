"""The items of an outline as blocks: commentary, formulas, limits, notes and tables."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from clausework.analyse.model import Clause, Table, Variable
from clausework.base.errors import Problems, RuleError
from clausework.compose import document as doc
from clausework.compose.description import Description
from clausework.compose.document import Block, Phrase
from clausework.compose.phrases import with_commas
from clausework.compose.words import decimal
from clausework.publish import pages
from clausework.publish.edition import Edition
from clausework.publish.outline import Item, Said
from clausework.publish.prose import Prose
from clausework.publish.words import unit_note
from clausework.syntax import expressions as ex
from clausework.syntax.statements import NO_TEXT, Label, Note, Rule

_MOST_COLUMNS = 6
_LEADS = {"exempt": "exempt_when", "waive": "waived_when", "check": "verification"}


def _columns(table: Table, names: list[str], language: str) -> doc.Table:
    header, cells = [], []
    for name in names:
        unit, column = table.columns[name]
        header.append(name + unit_note(unit))
        texts = (cell.text for cell in column)
        cells.append([(decimal(language, t.replace("..", "…")) if unit else t,) for t in texts])
    return doc.Table(tuple(header), tuple(zip(*cells, strict=True)))


def table_blocks(table: Table, language: str) -> list[Block]:
    """A wide table comes in pieces, each with the key columns."""
    names = [name for name in table.columns if name not in table.keys]
    blocks: list[Block] = [
        _columns(table, [*table.keys, *names[start : start + _MOST_COLUMNS]], language)
        for start in range(0, len(names) or 1, _MOST_COLUMNS)
    ]
    origins = "; ".join(dict.fromkeys(origin.of(language) for origin in table.origins if origin))
    return blocks + [doc.Paragraph((origins,), is_small=True)] * bool(origins)


def _shortened(condition: ex.Expr, clause: Clause) -> ex.Expr:
    """`x is given and x is short` says no more than `x is short`, unless x has a default."""
    if not (isinstance(condition, ex.Junction) and condition.operator == "and"):
        return condition
    tested = ex.names_in(*(c for c in condition.operands if isinstance(c, ex.Member | ex.Compare)))

    def is_implied(part: ex.Expr) -> bool:
        match part:
            case ex.IsGiven(operand=ex.Name(name=name), negated=False):
                return name in tested and not clause.variables[name].arms
        return False

    first, *others = (part for part in condition.operands if not is_implied(part))
    return replace(condition, operands=(first, *others)) if others else first


class Items(Description):
    """`key` is that of the page. Without one, equations get no anchors."""

    def __init__(self, edition: Edition, clause: Clause, key: str = "") -> None:
        super().__init__(clause, edition.language, stacked=True)
        self.edition, self.key = edition, key

    def say(self, key: str, *fillings: object) -> str:
        return self.edition.say(key, *fillings)

    def of(self, items: Iterable[Item]) -> list[Block]:
        blocks, problems = list[Block](), Problems()
        for item in items:
            with problems.collecting():
                blocks += self._item(item)
        problems.raise_as(RuleError)
        return blocks

    def _anchor(self, label: Label | None) -> str:
        is_own = label and self.key and label.source == self.clause.source.name.of("en")
        return pages.equation_anchor(self.key, label.number) if label and is_own else ""

    def _item(self, item: Item) -> list[Block]:
        match item:
            case Said(commentary=said):
                return Prose(self.edition, item.owner, said.span).read(said.text.of(self.language))
            case Variable() if self._is_decision(item):
                return self._decision(item)
            case Variable():
                return list(self._definition(item))
            case Rule():
                block = replace(self.condition(item), anchor=self._anchor(item.label))
                lead = self.say(_LEADS[item.kind]) if item.kind in _LEADS else ""
                if item.kind != "check" and lead and block.caption:
                    return [replace(block, caption=f"{lead} ({block.caption})")]
                return [replace(block, caption=": ".join(filter(None, (lead, block.caption))))]
            case Note():
                return [self.remark(item)]
        title = item.text.of(self.language) or item.id
        heading = doc.Paragraph((doc.Styled("strong", (title,)),))
        return [heading, *table_blocks(item, self.language)]

    def _definition(self, variable: Variable) -> Iterator[doc.Equation]:
        # A name that is printed as its description needs no caption to say it again.
        if self.inline.in_words(variable.name) == variable.text.of(self.language):
            variable = replace(variable, text=NO_TEXT)
        pairs = zip(variable.arms, self.equations(variable), strict=True)
        for arm, equation in pairs:
            yield replace(equation, anchor=self._anchor(arm.label))

    def _is_decision(self, variable: Variable) -> bool:
        """Whether it only picks a word, such as yes or no, which reads badly as an equation."""
        return bool(self.inline.in_words(variable.name)) and all(
            isinstance(arm.formula, ex.Word) and not arm.label and not arm.text
            for arm in variable.arms
        )

    def _when(self, condition: ex.Expr) -> Phrase:
        return (f"{self.say('when')} ", self.inline.of(_shortened(condition, self.clause)))

    def _decision(self, variable: Variable) -> list[Block]:
        cases: list[Phrase] = []
        for arm in variable.arms:
            assert isinstance(arm.formula, ex.Word)
            case: Phrase = (doc.Styled("strong", (self.inline.word(arm.formula.word),)),)
            if arm.condition:
                case = (*case, ", ", *self._when(arm.condition))
            elif len(variable.arms) > 1:
                case = (f"{self.say('otherwise')} ", *case)
            cases.append(case)
        words = variable.text.of(self.language) or self.inline.in_words(variable.name)
        lead = self.inline.prose(f"{words[:1].upper()}{words[1:]}:")
        return [doc.Paragraph(lead), *pages.bullets(cases)]

    def remark(self, note: Note) -> doc.Paragraph:
        """With the cases in which it is printed."""
        cases: list[Phrase] = []
        if note.subjects:
            symbols = with_commas((self.inline.symbol(s.name),) for s in note.subjects)
            cases.append((f"{self.say('concerning')} ", *symbols))
        if note.guard:
            cases.append(self._when(note.guard))
        scope = (" (", *with_commas(cases), ")") if cases else ()
        lead = self.say("to_confirm" if note.kind == "confirm" else note.kind)
        return doc.Paragraph((*self.inline.prose(note.text.of(self.language)), *scope), lead)
