"""Reads one sheet of an xlsx workbook."""

import zipfile
from collections.abc import Sequence
from contextlib import suppress
from itertools import zip_longest
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import polars as pl
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from clausework.analyse.model import Clause
from clausework.base.errors import InputError
from clausework.base.suggest import did_you_mean, listing
from clausework.batch.floats import MOST_FAITHFUL_DIGITS, MOST_WHOLE
from clausework.batch.headings import name_in, unit_in
from clausework.batch.series import as_text, series_of
from clausework.batch.tables.pieces import (
    MOST_ROWS_ABOVE,
    Piece,
    TableFile,
    likeness,
    no_headings,
    tidy_headings,
    unread_above,
    with_units,
)
from clausework.batch.tables.workbook_xml import oddities_of


def _tidy(cell: object) -> object:
    """A number has the 15 digits that a spreadsheet works to: 0.1 + 0.2 is 0.3 there."""
    if isinstance(cell, float):
        number = float(f"{cell:.{MOST_FAITHFUL_DIGITS}g}")
        return int(number) if number.is_integer() and abs(number) <= MOST_WHOLE else number
    return cell.strip() or None if isinstance(cell, str) else cell


def _headings_row(sheet: Any, clause: Clause) -> tuple[float, int]:
    rows = sheet.to_python(skip_empty_area=False, nrows=MOST_ROWS_ABOVE)
    ranks = ((likeness(row, clause), index) for index, row in enumerate(rows))
    return max(ranks, key=lambda rank: rank[0], default=(0, 0))


def _chosen_sheet(book: CalamineWorkbook, path: Path, clause: Clause, name: str | None) -> Any:
    names = [s.name for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
    if name is not None and name not in names:
        raise InputError.of(f'{path} has no sheet "{name}"', hint=did_you_mean(name, names))
    sheets = map(book.get_sheet_by_name, names if name is None else [name])
    fitting = [sheet for sheet in sheets if _headings_row(sheet, clause)[0]]
    if not fitting:
        raise no_headings(path, clause)
    if len(fitting) > 1:
        found = listing(f'"{sheet.name}"' for sheet in fitting)
        message = f"{path} has inputs of {clause.id} on the sheets {found}"
        raise InputError.of(message, hint="choose one with --sheet")
    return fitting[0]


class _Percentage(float):
    """A fraction that the sheet shows in per cent."""


def _cells(path: Path, sheet: Any, first: int) -> list[list[Any]]:
    """From the row `first` on, a merged cell holds for all the rows that it spans."""
    rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    oddities = oddities_of(path, sheet.name)
    for row, column in oddities.percentages:
        if isinstance(rows[row][column], int | float):
            rows[row][column] = _Percentage(rows[row][column])
    for (row, column), text in oddities.spoilt.items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = text
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        for cells in rows[max(top, first) : bottom + 1]:
            for column in range(left, min(right + 1, len(cells))):
                with suppress(IndexError):
                    cells[column] = rows[top][left]
    return [[c if type(c) is _Percentage else _tidy(c) for c in row] for row in rows]


def _column(heading: str, cells: Sequence[object], clause: Clause) -> pl.Series:
    """A cell that shows 5% is 5 under a heading in %. For any other input, it has its own unit."""
    unit, is_input = unit_in(heading), name_in(heading) in clause.inputs

    def as_shown(fraction: float) -> object:
        if unit and unit.text == "%":
            return _tidy(fraction * 100)
        return f"{as_text(_tidy(fraction * 100))} %" if is_input else _tidy(fraction)

    return series_of([as_shown(c) if type(c) is _Percentage else c for c in cells]).alias(heading)


def read_workbook(path: Path, clause: Clause, sheet_name: str | None) -> TableFile:
    try:
        with path.open("rb") as stream:
            sheet = _chosen_sheet(CalamineWorkbook.from_filelike(stream), path, clause, sheet_name)
        first = _headings_row(sheet, clause)[1]
        rows = _cells(path, sheet, first)
    except (CalamineError, zipfile.BadZipFile, ElementTree.ParseError, KeyError) as error:
        message = f"cannot read {path} as a workbook: {error}"
        raise InputError.of(message, hint="save it again as xlsx, without a password") from None
    warnings, rows = unread_above(rows[:first], clause), rows[first:]
    if len(rows) > 1 and (joined := with_units(rows[0], rows[1], clause)):
        rows[:2] = [[heading or None for heading in joined]]
    filled = (row for row in rows if any(cell is not None for cell in row))
    columns = [c for c in zip_longest(*filled) if any(cell is not None for cell in c)]
    headings = tidy_headings([column[0] for column in columns], clause)
    frame = pl.DataFrame(
        [_column(h, c[1:], clause) for h, c in zip(headings, columns, strict=True)]
    )
    return TableFile(headings, iter([Piece(frame, 1)]), warnings=warnings)
