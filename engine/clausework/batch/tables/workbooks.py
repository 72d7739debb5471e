"""Reads one sheet of an xlsx workbook."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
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
from clausework.batch.mixed import series_of
from clausework.batch.tables.pieces import (
    MOST_ROWS_ABOVE,
    Piece,
    TableFile,
    likeness,
    no_headings,
    tidy_headings,
    with_units,
)

_CELL_WITH_ERROR_OR_FORMULA = re.compile(rb"""\bt=["']e["']|<(\w+:)?f[ >/]""")


def _sheet_xml(archive: zipfile.ZipFile, name: str) -> bytes:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    sheet = next(sheet for sheet in sheets if sheet.get("name") == name)
    link = next(value for key, value in sheet.items() if key.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(entry.attrib["Target"] for entry in links if entry.get("Id") == link)
    return archive.read(posixpath.join("/xl", target).lstrip("/"))


def _spoilt_cells(path: Path, name: str) -> Iterator[tuple[int, int, str]]:
    """Errors such as #REF!, and formulas that were saved without a result.

    calamine reads both as empty, and then a default would stand in.
    """
    with zipfile.ZipFile(path) as archive:
        xml = _sheet_xml(archive, name)
    if not _CELL_WITH_ERROR_OR_FORMULA.search(xml):
        return
    number = 0
    for row in ElementTree.fromstring(xml).iterfind("{*}sheetData/{*}row"):
        number, column = int(row.get("r", number + 1)), 0
        for cell in row:
            letters = cell.get("r", "").rstrip("0123456789")
            place = sum((ord(letter) - 64) * 26**i for i, letter in enumerate(reversed(letters)))
            column = place or column + 1
            value, formula = cell.findtext("{*}v"), cell.findtext("{*}f")
            if cell.get("t") == "e":
                yield number - 1, column - 1, value or "#ERROR"
            elif formula is not None and not value and cell.get("t") != "str":
                yield number - 1, column - 1, f"={formula} (saved without its result)"


def _tidy(cell: object) -> object:
    """A number has the 15 digits that a spreadsheet works to: 0.1 + 0.2 is 0.3 there."""
    if isinstance(cell, float):
        is_whole = cell.is_integer() and abs(cell) <= MOST_WHOLE
        return int(cell) if is_whole else float(f"{cell:.{MOST_FAITHFUL_DIGITS}g}")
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


def _cells(path: Path, sheet: Any, first: int) -> list[list[Any]]:
    """From the row `first` on. A merged cell holds for all the rows that it spans."""
    rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    for row, column, text in _spoilt_cells(path, sheet.name):
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = text
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        for cells in rows[max(top, first) : bottom + 1]:
            for column in range(left, min(right + 1, len(cells))):
                with suppress(IndexError):
                    cells[column] = rows[top][left]
    return [list(map(_tidy, row)) for row in rows[first:]]


def read_workbook(path: Path, clause: Clause, sheet_name: str | None) -> TableFile:
    try:
        with path.open("rb") as stream:
            sheet = _chosen_sheet(CalamineWorkbook.from_filelike(stream), path, clause, sheet_name)
        rows = _cells(path, sheet, _headings_row(sheet, clause)[1])
    except (CalamineError, zipfile.BadZipFile, ElementTree.ParseError, KeyError) as error:
        message = f"cannot read {path} as a workbook: {error}"
        raise InputError.of(message, hint="save it again as xlsx, without a password") from None
    if len(rows) > 1 and (joined := with_units(rows[0], rows[1], clause)):
        rows[:2] = [[heading or None for heading in joined]]
    filled = (row for row in rows if any(cell is not None for cell in row))
    columns = [c for c in zip_longest(*filled) if any(cell is not None for cell in c)]
    headings = tidy_headings([column[0] for column in columns], clause)
    frame = pl.DataFrame(
        [series_of(c[1:]).alias(h) for h, c in zip(headings, columns, strict=True)]
    )
    return TableFile(headings, iter([Piece(frame, 1)]))
