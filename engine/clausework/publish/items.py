"""The items of an outline as blocks: commentary, formulas, limits, notes and tables."""

from collections.abc import Iterable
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
from clausework.syntax.statements import Label, Note, Rule

_MOST_COLUMNS = 6
_LEADS = {"exempt": "exempt_when", "waive": "waived_when", "check": "verification"}


def _columns(table: Table, names: list[str], language: str) -> doc.Table:
    header, cells = [], []
    for name in names:
        unit, column = table.columns[name]
        header.append(name + (f" [{unit.pretty}]" if unit and unit.text else ""))
        texts = (cell.text for cell in column)
        cells.append([(decimal(language, t.replace("..", "…")) if unit else t,) for t in texts])
    return doc.Table(tuple(header), tuple(zip(*cells, strict=True)))


def table_blocks(table: Table, language: str) -> list[Block]:
    """A wide table comes in pieces, each with the key columns."""
    names = [name for name in table.columns if name not in (*table.keys, "from", "from_de")]
    blocks: list[Block] = [
        _columns(table, [*table.keys, *names[start : start + _MOST_COLUMNS]], language)
        for start in range(0, len(names) or 1, _MOST_COLUMNS)
    ]
    origins = "; ".join(dict.fromkeys(origin.of(language) for origin in table.origins if origin))
    return blocks + [doc.Paragraph((origins,), is_small=True)] * bool(origins)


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
            case Variable():
                pairs = zip(self.equations(item), item.arms, strict=True)
                return [replace(equation, anchor=self._anchor(a.label)) for equation, a in pairs]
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

    def remark(self, note: Note) -> doc.Paragraph:
        """With the cases in which it is printed."""
        cases: list[Phrase] = []
        if note.subjects:
            symbols = with_commas((self.inline.symbol(s.name),) for s in note.subjects)
            cases.append((f"{self.say('concerning')} ", *symbols))
        if note.guard:
            cases.append((f"{self.say('when')} ", self.inline.of(note.guard)))
        scope = (" (", *with_commas(cases), ")") if cases else ()
        lead = self.say("to_confirm" if note.kind == "confirm" else note.kind)
        return doc.Paragraph((note.text.of(self.language), *scope), lead)
