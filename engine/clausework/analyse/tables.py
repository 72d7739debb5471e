"""Reads a table and makes sure that no key can find two rows."""

import re
from collections import defaultdict
from contextlib import suppress
from fractions import Fraction

from clausework.analyse.model import Cell, Interval, Table, TableColumn
from clausework.analyse.rows import Grid, read_rows
from clausework.base.errors import RuleError
from clausework.base.suggest import did_you_mean, fold
from clausework.syntax import statements as st
from clausework.units.quantity import DecimalMark, read_quantity
from clausework.units.unit import NUMBER, BadValue

_RANGE = re.compile(r"(>?)(.+?)\.\.\s*(<?)(.+)")
_ORIGIN_COLUMNS = ("from", "from_de")


def _number_cell(text: str, decimal: DecimalMark, is_key: bool) -> Cell:
    if not text:
        return Cell("", None)
    if is_key and (match := _RANGE.fullmatch(text[:200])):
        low, high = (Fraction(_number_cell(match[i], decimal, False).text) for i in (2, 4))
        if low >= high:
            raise BadValue(f"the range {text} is empty", "put the lower end first")
        return Cell(text, Interval(low, high, not match[1], not match[3]))
    quantity = read_quantity(text, decimal)
    if quantity.unit.text:
        raise BadValue(f"the cell {text} has a unit", "put the unit in the header, as in h [mm]")
    return Cell(quantity.digits, quantity.number)


def _column(grid: Grid, name: str, is_key: bool) -> TableColumn:
    unit = grid.units[name]
    texts = [row.cells[name] for row in grid.rows]
    if unit is None and any(text[:1].isalpha() for text in texts):
        return TableColumn(None, tuple(Cell(text, text or None) for text in texts))
    cells = []
    for text, row in zip(texts, grid.rows, strict=True):
        try:
            cells.append(_number_cell(text, grid.decimal, is_key))
        except BadValue as bad:
            if unit is None and any(map(str.isalpha, text)):
                with suppress(BadValue):
                    read_quantity(text)
                    raise RuleError.of(f"column {name}: {bad}", row.span, bad.hint) from None
                return TableColumn(None, tuple(Cell(text, text or None) for text in texts))
            raise RuleError.of(f"column {name}: {bad}", row.span, bad.hint) from None
    return TableColumn(unit or NUMBER, tuple(cells))


def _as_interval(value: object) -> Interval:
    if isinstance(value, Fraction):
        return Interval(value, value, True, True)
    assert isinstance(value, Interval)
    return value


def _overlap(first: Interval, second: Interval) -> bool:
    middle = (max(first.low, second.low) + min(first.high, second.high)) / 2
    return first.contains(middle) and second.contains(middle)


def _check_keys(keys: list[TableColumn], grid: Grid) -> None:
    ranged = [key for key in keys if any(isinstance(cell.value, Interval) for cell in key.cells)]
    exact = [key for key in keys if not any(key is other for other in ranged)]
    groups: defaultdict[tuple[object, ...], list[int]] = defaultdict(list)
    for index, row in enumerate(grid.rows):
        if any(key.cells[index].value is None for key in keys):
            raise RuleError.of("a key is missing in this row", row.span, "fill each `by` column")
        values = (key.cells[index].value for key in exact)
        groups[tuple(fold(v) if isinstance(v, str) else v for v in values)].append(index)
    for group in groups.values():
        boxes = sorted(([_as_interval(key.cells[i].value) for key in ranged], i) for i in group)
        reaching: list[tuple[list[Interval], int]] = []
        for box, index in boxes:
            reaching = [(b, i) for b, i in reaching if not box or b[0].high >= box[0].low]
            for other, earlier in reaching:
                if all(map(_overlap, box, other)):
                    spans = (grid.rows[earlier].span, grid.rows[index].span)
                    raise RuleError.of(
                        "one key would find both of these rows",
                        spans[1],
                        "give each row its own key; >0..5 and 0..<5 leave an end of a range out",
                        tuple((span, "") for span in spans),
                    )
            reaching.append((box, index))


def analyse_table(table_id: str, table: st.Table) -> Table:
    grid = read_rows(table.rows)
    names = [name for name in grid.units if name not in _ORIGIN_COLUMNS]
    keys = tuple(key.name for key in table.keys)
    columns = {name: _column(grid, name, name in keys) for name in names}
    for key in table.keys:
        if key.name not in columns:
            hint = did_you_mean(key.name, names)
            raise RuleError.of(f"the table has no column {key.name}", key.span, hint)
    _check_keys([columns[key] for key in keys], grid)
    interpolated = [key for key in table.keys if key.interpolated]
    for key in interpolated:
        if len(interpolated) > 1 or not all(
            isinstance(cell.value, Fraction) for cell in columns[key.name].cells
        ):
            raise RuleError.of(
                "a table can interpolate along one column, and it must hold plain numbers",
                key.span,
                "remove `interpolated` here",
            )
    default = table.origin.text if table.origin else st.NO_TEXT
    origins = tuple(
        st.Text(*(row.cells.get(name, "") for name in _ORIGIN_COLUMNS)) or default
        for row in grid.rows
    )
    along = interpolated[0].name if interpolated else ""
    files = (table.span.file, grid.file)
    return Table(table_id, table.text, keys, along, columns, origins, files, table.span)
