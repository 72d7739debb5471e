"""Finds a table's row. Nothing is ever taken from a neighbour, or from beyond the rows."""

from collections.abc import Mapping
from fractions import Fraction

from clausework.analyse.model import Cell, Interval, Table, TableColumn
from clausework.base.suggest import fold
from clausework.evaluate import numbers
from clausework.evaluate.formulas import Value, calculate
from clausework.evaluate.numbers import Undefined
from clausework.evaluate.trail import Found
from clausework.syntax import expressions as ex
from clausework.syntax.expressions import Expr
from clausework.units.unit import NUMBER


def _matching(column: TableColumn, key: Value, rows: list[int]) -> list[int]:
    cells = column.cells
    if isinstance(key, str):
        return [i for i in rows if cells[i].text == key] or [
            i for i in rows if fold(cells[i].text) == fold(key)
        ]
    number = numbers.in_unit(key, column.unit or NUMBER)

    def fits(cell: Cell) -> bool:
        value = cell.value
        return value.contains(number) if isinstance(value, Interval) else value == number

    return [i for i in rows if fits(cells[i])]


def _neighbours(column: TableColumn, key: Value, rows: list[int]) -> list[int]:
    number = numbers.in_unit(key, column.unit or NUMBER)
    places = [(Fraction(column.cells[i].text), i) for i in rows]
    below = max((place for place in places if place[0] < number), default=None)
    above = min((place for place in places if place[0] > number), default=None)
    return [below[1], above[1]] if below and above else []


def cell_literal(column: TableColumn, row: int) -> Expr:
    text = column.cells[row].text
    return ex.Word(text) if column.unit is None else ex.signed_number(text, column.unit)


def interpolation(along: TableColumn, column: TableColumn, key: Expr, rows: list[int]) -> Expr:
    x0, x1 = (cell_literal(along, row) for row in rows)
    y0, y1 = (cell_literal(column, row) for row in rows)
    rise, run, way = (ex.Sum(pair, ("-",)) for pair in ((y1, y0), (x1, x0), (key, x0)))
    return ex.Sum((y0, ex.Product((rise, way, run), ("*", "/"))), ("+",))


def look_up(node: ex.Lookup, table: Table, values: Mapping[str, Value]) -> tuple[Value, Found]:
    operands = dict(zip(table.keys, node.operands, strict=True))
    keys = {name: calculate(operand, values) for name, operand in operands.items()}
    rows = list(range(len(table.origins)))
    for name in sorted(keys, key=lambda name: name == table.interpolated):
        matching = _matching(table.columns[name], keys[name], rows)
        if not matching and name == table.interpolated:
            matching = _neighbours(table.columns[name], keys[name], rows)
        rows = matching
    column = table.columns[node.column]
    if not rows or any(column.cells[row].value is None for row in rows):
        lacks = f"no value of {node.column}" if rows else "no row"
        raise Undefined(f"the table {table.id} has {lacks} for this case")
    if len(rows) == 1:
        return calculate(cell_literal(column, rows[0]), {}), Found(table, tuple(rows), None)
    along = table.interpolated
    if not along:
        raise Undefined(f"the table {table.id} has more than one row for this case")
    formula = interpolation(table.columns[along], column, operands[along], rows)
    return calculate(formula, values), Found(table, tuple(rows), formula)
