"""Looks many rows up in a table, by asking the exact lookup once for each stretch of its keys."""

import math
from bisect import bisect_left
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from clausework.analyse.model import Interval, Table, TableColumn
from clausework.batch.arrays.chunk import Chunk, Site
from clausework.batch.arrays.program import ROUNDING
from clausework.batch.grouping import Array, group_rows
from clausework.batch.vocabulary import Vocabulary
from clausework.evaluate import numbers
from clausework.evaluate.formulas import Value
from clausework.evaluate.lookups import look_up
from clausework.evaluate.numbers import Undefined
from clausework.evaluate.workings import Unknown, Workings
from clausework.syntax import expressions as ex
from clausework.syntax.expressions import Expr
from clausework.units.unit import NUMBER

_NO_KEY = -1
_NOTHING = (math.nan, 0.0, 0.0)


class _Axis:
    """The numbers that a key column names. Stretch 2 i + 1 is the i-th; the even lie between."""

    def __init__(self, column: TableColumn, key: Expr, site: Site) -> None:
        ends = (c.value[:2] if isinstance(c.value, Interval) else [c.value] for c in column.cells)
        self.points = sorted({end for pair in ends for end in pair if isinstance(end, Fraction)})
        self.floats = np.array([-np.inf, *map(float, self.points), np.inf])
        self.unit = column.unit or NUMBER
        self.key, self.site = key, site

    def stretches(self, chunk: Chunk, active: Array, keys: Array, error: Array) -> Array:
        above = np.searchsorted(self.floats[1:-1], keys)
        gap = np.minimum(keys - self.floats[above], self.floats[above + 1] - keys)
        stretches = 2 * above + (gap == 0)
        doubtful = gap < (error + ROUNDING) * np.abs(keys)
        if len(rows := np.flatnonzero(doubtful & active)):
            stretches[rows] = chunk.exactly(self.site, rows, self._exact_stretch)
        return np.where(np.isnan(keys), _NO_KEY, stretches)

    def _exact_stretch(self, workings: Workings) -> float:
        if isinstance(key := workings.value(self.key), Unknown):
            return _NO_KEY
        number = numbers.in_unit(key, self.unit)
        return 2 * bisect_left(self.points, number) + (number in self.points)

    def inside(self, stretch: int) -> Value:
        points = [self.points[0] - 1, *self.points, self.points[-1] + 1]
        middle = (points[(stretch + 1) // 2] + points[stretch // 2 + 1]) / 2
        return numbers.to_base(middle, self.unit)


class Finder:
    """A guard. Its keys and values are in the units of the table's columns."""

    def __init__(self, node: ex.Lookup, table: Table, site: Site, words: Vocabulary) -> None:
        self.table, self.site, self.words = table, site, words
        self.column = table.columns[node.column]
        self.node = replace(node, operands=tuple(map(ex.Name, table.keys)))
        self.axes = {
            name: _Axis(table.columns[name], key, replace(site, names=ex.names_in(key)))
            for name, key in zip(table.keys, node.operands, strict=True)
            if table.columns[name].unit
        }
        self.lines: dict[tuple[int, ...], tuple[float, float, float]] = {}

    def __call__(self, chunk: Chunk, active: Array, *keys_and_errors: Array) -> tuple[Array, Array]:
        """Gives the values and their relative errors."""
        keys = dict(zip(self.table.keys, map(chunk.spread, keys_and_errors[::2]), strict=True))
        errors = dict(zip(self.table.keys, keys_and_errors[1::2], strict=True))
        stretches = [
            self.axes[name].stretches(chunk, active, key, errors[name])
            if name in self.axes
            else np.where(np.isnan(key), _NO_KEY, key).astype(np.int64)
            for name, key in keys.items()
        ]
        groups = group_rows(stretches, chunk.count)
        distinct = list(zip(*(s[groups.leaders].tolist() for s in stretches), strict=True))
        for stretch in set(distinct) - self.lines.keys():
            self.lines[stretch] = _NOTHING if _NO_KEY in stretch else self._line(stretch)
        lines = np.array([self.lines[stretch] for stretch in distinct])
        pick = partial(np.take, indices=groups.of_row)
        is_lacking = np.isnan(lines[:, 0]) & [_NO_KEY not in stretch for stretch in distinct]
        if is_lacking.any():
            chunk.fault(self.site, pick(is_lacking) & active)
        if not (along := self.table.interpolated):
            return pick(lines[:, 0]), ROUNDING
        start, slope, origin = map(pick, lines.T)
        values = start + slope * (keys[along] - origin)
        sizes = np.abs(start) + np.abs(slope) * (np.abs(keys[along]) + np.abs(origin))
        error = sizes * (errors[along] + ROUNDING) / np.abs(values)
        return values, np.where(np.isnan(values) | (sizes == 0), 0, error)

    def _line(self, stretches: tuple[int, ...]) -> tuple[float, float, float]:
        """The value, and between two rows, the slope and the key at which the line starts."""
        keys = {
            name: self.axes[name].inside(stretch) if name in self.axes else self.words[stretch]
            for name, stretch in zip(self.table.keys, stretches, strict=True)
        }
        try:
            value, found = look_up(self.node, self.table, keys)
        except Undefined:
            return _NOTHING
        if isinstance(value, str):
            return self.words.code(value), 0, 0
        y0, *y1 = (Fraction(self.column.cells[row].text) for row in found.rows)
        if not y1:
            return float(y0), 0, 0
        along = self.table.columns[self.table.interpolated]
        x0, x1 = (Fraction(along.cells[row].text) for row in found.rows)
        return float(y0), float((y1[0] - y0) / (x1 - x0)), float(x0)
