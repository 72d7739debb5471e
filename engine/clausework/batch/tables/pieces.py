"""What a reader gives, and how it finds the row of headings."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

import polars as pl

from clausework.analyse.model import Clause
from clausework.base.errors import InputError
from clausework.base.suggest import listing
from clausework.batch.headings import heading_of, look_alikes, name_in, unit_in, unused_name

ROWS_IN_A_PIECE = 200_000
MOST_ROWS_ABOVE = 50


class Piece(NamedTuple):
    """`progress` is the share of the file that has been read. `flaws` are by row of this piece."""

    frame: pl.DataFrame
    progress: float
    flaws: Mapping[int, InputError] = {}


class TableFile(NamedTuple):
    """There is always one piece, if only an empty one."""

    headings: list[str]
    pieces: Iterator[Piece]
    expects_commas: bool = False
    warnings: Sequence[str] = ()


def likeness(cells: Sequence[object], clause: Clause) -> float:
    """How much a row looks like the headings."""
    texts = {cell for cell in cells if isinstance(cell, str) and cell.strip()}
    return sum(
        1 if name_in(text) in clause.inputs else 0.5 * bool(look_alikes(text, clause.inputs))
        for text in texts
    )


def unread_above(rows: Iterable[Sequence[object]], clause: Clause) -> list[str]:
    """What stands above the headings may be no title, but an input or another table."""
    warnings = []
    for number, cells in enumerate(rows, 1):
        names = (name_in(re.split("[=:]", cell)[0]) for cell in cells if isinstance(cell, str))
        if found := [name for name in dict.fromkeys(names) if name in clause.inputs]:
            warnings.append(
                f"row {number} of the file names {listing(found)}, "
                "but nothing above the headings is read"
            )
    return warnings


def no_headings(path: Path, clause: Clause) -> InputError:
    examples = listing([heading_of(variable) for variable in clause.inputs.values()])
    return InputError.of(
        f"{path} has no row of headings that names an input of {clause.id}",
        hint=f"head the columns {examples}, within the first {MOST_ROWS_ABOVE} rows",
    )


def with_units(headings: Sequence[object], below: Sequence[object], clause: Clause) -> list[str]:
    """The headings joined with the row below, if that holds their units. Otherwise nothing."""
    joined, has_units = [], False
    for cell, unit_cell in zip_longest(headings, below):
        heading, text = (str("" if c is None else c).strip() for c in (cell, unit_cell))
        text, variable = text.strip("[]()"), clause.inputs.get(name_in(heading))
        unit, own = unit_in(f"x [{text}]"), unit_in(heading)
        if variable and text:
            if unit is None or text == "1" or own not in (None, unit):
                return []
            has_units = has_units or bool(unit.text)
        joined.append(f"{heading} [{text}]" if unit and unit.text and not own else heading)
    return joined if has_units else []


def tidy_headings(cells: Sequence[object], clause: Clause) -> list[str]:
    """Every column gets a heading of its own. An input that stands twice is not hidden."""
    headings: list[str] = []
    for number, cell in enumerate(cells, 1):
        heading = " ".join(str("" if cell is None else cell).split()) or f"column {number}"
        if heading in headings and name_in(heading) in clause.inputs:
            raise InputError.of(f'there are two columns "{heading}"', hint="keep one")
        headings.append(unused_name(heading, "again", headings))
    return headings
