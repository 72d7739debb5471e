"""Rows under a header, from between bars in a rule file or from a CSV file beside it."""

import csv
import io
from typing import NamedTuple

from clausework.base.errors import RuleError, SourceFile, Span
from clausework.base.files import read_beside
from clausework.syntax.names import plain_name
from clausework.syntax.statements import Rows
from clausework.units.quantity import DecimalMark, read_header
from clausework.units.unit import BadValue, Unit


class Row(NamedTuple):
    cells: dict[str, str]
    span: Span


class Grid(NamedTuple):
    """`units` has every column, with None where its heading names no unit."""

    units: dict[str, Unit | None]
    rows: tuple[Row, ...]
    decimal: DecimalMark
    file: SourceFile


def _between_bars(line: Span) -> list[str]:
    inside, _, after = line.text[1:].rpartition("|")
    if after.strip() and not after.strip().startswith("#"):
        raise RuleError.of("this row does not end with a bar", line, "add | after its last cell")
    return inside.split("|")


def _csv_lines(file: SourceFile) -> tuple[list[tuple[list[str], Span]], DecimalMark]:
    # Comment lines become empty ones, so that line numbers stay true.
    lines = ["" if line.lstrip('" ').startswith("#") else line for line in file.text.split("\n")]
    header = next((line for line in lines if line.strip()), "")
    delimiter = max(",;\t", key=header.count)
    reader = csv.reader(io.StringIO("\n".join(lines)), delimiter=delimiter, skipinitialspace=True)
    try:
        found = [(cells, file.line_span(reader.line_num)) for cells in reader]
    except csv.Error as error:
        raise RuleError.of(
            f"cannot read this row: {error}", file.line_span(reader.line_num), "check its quotes"
        ) from None
    # Whoever parts cells with semicolons writes decimal commas, and may group with points.
    return found, "," if delimiter == ";" else None


def read_rows(rows: Rows) -> Grid:
    decimal: DecimalMark = None
    if rows.file:
        file = read_beside(rows.file, rows.span)
        lines, decimal = _csv_lines(file)
    else:
        file, lines = rows.span.file, [(_between_bars(line), line) for line in rows.lines]
    lines = [(cells, span) for cells, span in lines if any(cell.strip() for cell in cells)]
    if len(lines) < 2:
        raise RuleError.of("there are no rows here", rows.span, "give a header and a row below it")
    (headings, header_span), *body = lines
    while not headings[-1].strip():
        headings.pop()
    units = _columns(headings, header_span)
    found = []
    for cells, span in body:
        if len(cells) < len(units) or any(cell.strip() for cell in cells[len(units) :]):
            raise RuleError.of(
                f"this row has {len(cells)} cells, and the header has {len(units)}",
                span,
                "give each column one cell",
            )
        tidy = (" ".join(cell.split()) for cell in cells)
        found.append(Row(dict(zip(units, tidy, strict=False)), span))
    return Grid(units, tuple(found), decimal, file)


def _columns(headings: list[str], span: Span) -> dict[str, Unit | None]:
    units: dict[str, Unit | None] = {}
    for heading in headings:
        try:
            name, unit = read_header(heading)
        except BadValue as bad:
            raise RuleError.of(f"column {heading.strip()}: {bad}", span, bad.hint) from None
        if plain_name(name) in units:
            raise RuleError.of(f"two columns are called {name}", span, "rename one")
        units[plain_name(name)] = unit
    return units
