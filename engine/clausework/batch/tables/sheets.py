"""Results as a workbook: real numbers, coloured verdicts, and text that stays text."""

import datetime
import math
from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import polars as pl
import xlsxwriter

from clausework.base.errors import InputError
from clausework.batch.about import about
from clausework.batch.checker import Checked
from clausework.batch.floats import MOST_WHOLE
from clausework.batch.headings import unit_in
from clausework.batch.marks import Marks
from clausework.batch.tables.writing import as_flat
from clausework.units.quantity import read_quantity
from clausework.units.unit import BadValue

MOST_ROWS = 1_048_575
_COLOURS = {
    "pass": ("#C6EFCE", "#00501A"),
    "fail": ("#FFC7CE", "#9C0006"),
    "outside": ("#FFEB9C", "#6B4400"),
    "not_required": ("#DDEBF7", "#1F3864"),
    "computed": ("#EDEDED", "#303030"),
    "refused": ("#7F1D1D", "#FFFFFF"),
}
_WIDEST = 60
_MOMENTS = {
    datetime.datetime: "yyyy-mm-dd hh:mm:ss",
    datetime.date: "yyyy-mm-dd",
    datetime.time: "hh:mm:ss",
}


def _number_in(text: str | None, marks: Marks) -> float | str | None:
    with suppress(BadValue):
        if text and not (quantity := read_quantity(text, marks.for_text(text))).unit.text:
            return float(quantity.digits)
    return text


def _cells(column: pl.Series, numbers: pl.Series | None, marks: Marks) -> list[Any]:
    """Text that was passed through becomes numbers only where nothing is lost: not 007 or 1.10."""
    cells = (flat := as_flat(column)).to_list()
    if numbers is not None:
        return [cell if n is None else n for cell, n in zip(cells, numbers.to_list(), strict=True)]
    if column.dtype == pl.String:
        is_plain = flat.str.contains(r"^(0|-?[1-9][0-9]{0,13})$").all()
        if is_plain or unit_in(column.name):
            return [_number_in(cell, marks) for cell in cells]
    return cells


class _Sheet:
    def __init__(self, book: Any, first: Checked) -> None:
        self.sheet = book.add_worksheet("Results")
        self.count = 0
        self.headings = first.frame.columns
        self.verdicts = {
            verdict: book.add_format({"bg_color": behind, "font_color": colour, "bold": True})
            for verdict, (behind, colour) in _COLOURS.items()
        }
        self.moments = {kind: book.add_format({"num_format": f}) for kind, f in _MOMENTS.items()}
        # A utilisation just above 1 must not show as 1.000.
        self.ratio, self.close_ratio = (
            book.add_format({"num_format": f}) for f in ("0.000", "0.000############")
        )
        heading = book.add_format({"bold": True, "bottom": 1})
        for index, column in enumerate(first.frame.head(200)):
            texts = filter(None, column) if column.dtype == pl.String else ["1234.5678"]
            width = max([len(column.name) + 4, *(len(text) + 2 for text in texts)])
            self.sheet.set_column(index, index, min(width, _WIDEST))
            self.sheet.write_string(0, index, _plain(column.name), heading)
        self.sheet.freeze_panes(1, 0)

    def add(self, piece: Checked) -> None:
        if self.count + piece.added.height > MOST_ROWS:
            message = f"a sheet holds at most {MOST_ROWS:,} rows, and this table has more"
            raise InputError.of(message, hint="write .csv or .parquet")
        numbers, width = piece.bare_numbers(), piece.given.width
        columns = [_cells(c, numbers.get(c.name), piece.marks) for c in piece.given]
        for cells in zip(*columns, *(column.to_list() for column in piece.added), strict=True):
            self.count += 1
            ratio = self.close_ratio if 1 < (cells[width + 1] or 0) < 1.001 else self.ratio
            styles = {width: self.verdicts[cells[width]], width + 1: ratio}
            for index, cell in enumerate(cells):
                if cell is not None:
                    self._write(index, cell, styles.get(index))

    def _write(self, column: int, cell: Any, style: Any) -> None:
        if isinstance(cell, bool):
            self.sheet.write_boolean(self.count, column, cell)
        elif (isinstance(cell, float | Decimal) and math.isfinite(cell)) or (
            isinstance(cell, int) and abs(cell) <= MOST_WHOLE
        ):
            self.sheet.write_number(self.count, column, cell, style)
        elif type(cell) in self.moments:
            self.sheet.write_datetime(self.count, column, cell, self.moments[type(cell)])
        else:
            self.sheet.write_string(self.count, column, _plain(str(cell)), style)


def _plain(text: str) -> str:
    """xlsxwriter would take a text inside <r> and </r> for the workbook's own markup."""
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text


def write_workbook(path: Path, pieces: Iterable[Checked]) -> None:
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        options = {"constant_memory": True, "tmpdir": folder, "remove_timezone": True}
        with xlsxwriter.Workbook(path, options) as book:
            results = None
            for piece in pieces:
                results = results or _Sheet(book, piece)
                results.add(piece)
            assert results
            results.sheet.autofilter(0, 0, results.count, len(results.headings) - 1)
            notes = book.add_worksheet("About")
            notes.set_column(0, 0, 120, book.add_format({"text_wrap": True}))
            lines = about(piece.inputs.clause, piece.inputs.fixed, piece.results.values)
            for row, line in enumerate(lines):
                notes.write_string(row, 0, _plain(line))
