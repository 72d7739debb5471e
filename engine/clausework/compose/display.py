"""Equations, conditions and tables as they stand on a page, the same in every format."""

from functools import lru_cache
from typing import NamedTuple

from clausework.compose import boxes as bx
from clausework.compose import document as doc
from clausework.compose.boxes import Box
from clausework.compose.breaking import INLINE_EM, broken, chunks, in_running_text
from clausework.compose.document import Phrase
from clausework.compose.layout import EQUALS
from clausework.compose.measure import TEXT_EM, text_width, width
from clausework.compose.phrases import with_commas

INDENT_EM, HANG_EM, GUTTER_EM = 1.0, 1.3, 1.0
SMALL = 0.85
"""The size of captions and outcomes, as a share of the text's."""

_LONGEST_LABEL_EM = 4.5
_TABS_EM = {12.0: 2.9, 25.3: 1.9, 32.0: 1.9, 37.0: 1.0}
"""Where a caption may start beside a formula, and how many lines it may fill there."""
_BAR_EM = 6.5
_GIVES = bx.Operator("→", "arrow")


class Line(NamedTuple):
    """One that `hangs` continues the line above, and is set in by `HANG_EM`."""

    box: Box
    hangs: bool = False


class Display(NamedTuple):
    """`lead` stands before the first line, and the others start below the end of it.

    `label` is at the margin of the first line, and `outcome` at the end of the last. The caption
    stands above, or if there is a `tab`, beside the only line, that many em from the left.
    """

    caption: Phrase
    lead: Box | None
    lines: tuple[Line, ...]
    label: str
    anchor: str = ""
    outcome: str = ""
    is_broken: bool = False
    conclusions: tuple[Phrase, ...] = ()
    tab: float = 0

    @property
    def label_em(self) -> float:
        return text_width(self.label) + GUTTER_EM if self.label else 0

    @property
    def outcome_em(self) -> float:
        return text_width(self.outcome) + GUTTER_EM if self.outcome else 0

    @property
    def end_em(self) -> float:
        """Where formulas and a caption beside them must end."""
        return TEXT_EM - self.label_em - self.outcome_em


def _lines(forms: list[Box], room: float) -> tuple[Line, ...]:
    """All on one line if there is room. Otherwise the formula has lines of its own."""
    if sum(map(width, forms)) <= room:
        return (Line(bx.row(*forms)),)
    lines: list[Line] = []
    for index, form in enumerate(forms):
        if index > 1 and width(lines[-1].box) + width(form) <= room - HANG_EM:
            lines[-1] = lines[-1]._replace(box=bx.row(lines[-1].box, form))
        elif width(form) <= room:
            lines.append(Line(form))
        else:
            lines += [Line(box, i > 0) for i, box in enumerate(broken(form, room - HANG_EM))]
    return tuple(lines)


def _tab(display: Display) -> float:
    """The first tab stop after the formula, if the caption is no higher there than above it."""
    if len(display.lines) > 1 or not display.caption:
        return 0
    boxes = [box for box in (display.lead, display.lines[0].box) if box]
    end = INDENT_EM + sum(map(width, boxes))
    # Conditions are seldom short enough for the first, and a stray one would break their column.
    tabs = list(_TABS_EM)[0 if display.lead else 1 :]
    if not (tab := next((tab for tab in tabs if end <= tab), 0)):
        return 0
    least, whole = (SMALL * size for size in _extent(display.caption))
    room = display.end_em - tab
    return tab if least <= room and whole <= _TABS_EM[tab] * room else 0


def display_of(block: doc.Equation | doc.Condition, growth: float = 1) -> Display:
    """`growth` leaves room for a program that sets formulas that much larger than the text."""
    label = f"({block.label})" if block.label else ""
    caption = with_commas([(block.caption,)] * bool(block.caption) + list(block.remarks), "; ")
    if text_width(label) > _LONGEST_LABEL_EM:
        caption, label = (*caption, f" {label}" if caption else label), ""
    display = Display(caption, None, (), label, block.anchor)
    if isinstance(block, doc.Condition):
        forms = [block.lines[0], *(bx.row(_GIVES, line) for line in block.lines[1:])]
        display = display._replace(
            outcome=block.outcome, is_broken=block.is_broken, conclusions=block.conclusions
        )
    else:
        forms = [bx.row(EQUALS, line) for line in block.lines]
        if width(block.lead) > INLINE_EM:
            forms.insert(0, block.lead)
        else:
            display = display._replace(lead=block.lead)
    room = (display.end_em - INDENT_EM) / growth - (width(display.lead) if display.lead else 0)
    display = display._replace(lines=_lines(forms, room))
    return display._replace(tab=_tab(display)) if growth == 1 else display


@lru_cache(maxsize=4096)
def _widest_word(text: str) -> float:
    return max(text_width(word) for chunk in chunks(text) for word in chunk.split(" "))


def _extent(phrase: Phrase) -> tuple[float, float]:
    """The widest part that cannot break, and the width on one line."""
    least = whole = 0.0
    for part in phrase:
        if isinstance(part, doc.Styled):
            growth = 1.25 if part.style == "code" else 1.15
            sizes = [tuple(growth * size for size in _extent(part.phrase))]
        elif isinstance(part, doc.Link):
            sizes = [_extent(part.phrase)]
        elif isinstance(part, doc.Bar):
            sizes = [(_BAR_EM, _BAR_EM)]
        elif isinstance(part, str):
            sizes = [(_widest_word(part), text_width(part))]
        else:
            pieces = in_running_text(part)
            sizes = [_extent((p,)) if isinstance(p, str) else (width(p),) * 2 for p in pieces]
        least = max([least, *(size[0] for size in sizes)])
        whole += sum(size[1] for size in sizes)
    return least + 0.3, whole + 0.3


class Columns(NamedTuple):
    """`shares` of the line's width, gutters included. `scale` shrinks the type of a wide table."""

    shares: tuple[float, ...]
    scale: float


def columns_of(table: doc.Table) -> Columns:
    header = tuple((doc.Styled("strong", (title,)),) for title in table.header)
    extents = [list(map(_extent, column)) for column in zip(header, *table.rows, strict=True)]
    least = [max(size[0] for size in column) + GUTTER_EM for column in extents]
    whole = [max(size[1] for size in column) + GUTTER_EM for column in extents]
    if sum(least) >= TEXT_EM:
        return Columns(tuple(size / sum(least) for size in least), 0.92 * TEXT_EM / sum(least))
    if sum(whole) <= TEXT_EM:
        return Columns(tuple(size / sum(whole) for size in whole), 1)
    # Narrow columns get all that they want, and the wide ones share the rest.
    sizes, spare = list(least), TEXT_EM - sum(least)
    order = sorted(range(len(sizes)), key=lambda column: whole[column] - least[column])
    for done, column in enumerate(order):
        more = min(whole[column] - least[column], spare / (len(order) - done))
        sizes[column] += more
        spare -= more
    return Columns(tuple(size / TEXT_EM for size in sizes), 1)
