"""Gathers the results of chunks of rows in whole columns."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from clausework.batch.arrays.compiler import Arrays, Side
from clausework.batch.grouping import Array, group_rows
from clausework.batch.outcomes import SLOT, Bound, Outcome
from clausework.batch.series import picked
from clausework.evaluate import numbers
from clausework.units.digits import SIGNIFICANT

_NOISE = 1e-12
_ROUNDINGS = {"up": np.ceil, "down": np.floor, "nearest": np.rint}


def _rounded(bound: Bound, sides: Array) -> Array:
    values = sides / float(numbers.size_of(bound.unit))
    leading = np.floor(np.log10(np.abs(values), out=np.zeros_like(values), where=values != 0))
    steps_in_one = 10 ** np.maximum(SIGNIFICANT - 1 - leading, 0)
    steps = values * steps_in_one
    is_on_a_step = np.abs(steps - np.rint(steps)) <= _NOISE * np.abs(steps)
    return (
        np.where(is_on_a_step, np.rint(steps), _ROUNDINGS[bound.rounding](steps)) / steps_in_one + 0
    )


def _by_row(items: Sequence[float], of_row: Array) -> Array:
    return items[0] if len(set(items)) == 1 else np.array(items).take(of_row)


class Results:
    """`outcome` has each row's place in `outcomes`. `governing` counts rules from 1, or is 0.

    A value that a row does not have is NaN.
    """

    def __init__(self, count: int, names: Sequence[str]) -> None:
        self.count = count
        self.outcomes: list[Outcome] = []
        self.outcome = np.empty(count, np.uint32)
        self.governing = np.empty(count, np.uint32)
        self.utilisation = np.empty(count)
        self.values: dict[str, Array] = dict.fromkeys(names)
        self.sides: dict[Side, Array] = {}
        self._places: dict[Outcome, int] = {}

    def _place(self, outcome: Outcome) -> int:
        place = self._places.setdefault(outcome, len(self.outcomes))
        if place == len(self.outcomes):
            self.outcomes.append(outcome)
        return place

    def store(
        self, rows: slice | Array, outcomes: Sequence[Outcome], of_row: Array, arrays: Arrays
    ) -> None:
        """`of_row` has each row's place in `outcomes`."""
        is_first = not self.outcomes
        self.outcome[rows] = _by_row([self._place(outcome) for outcome in outcomes], of_row)
        factors: dict[tuple[bool, ...], Array] = {}
        for name, column in self.values.items():
            if any(shown := tuple([name in outcome.shown for outcome in outcomes])):
                if column is None:
                    column = np.empty(self.count) if is_first else np.full(self.count, np.nan)
                    self.values[name] = column
                if shown not in factors:
                    factors[shown] = _by_row(
                        [1 if is_shown else np.nan for is_shown in shown], of_row
                    )
                if isinstance(rows, slice):
                    np.multiply(arrays.values[name], factors[shown], out=column[rows])
                else:
                    column[rows] = arrays.values[name] * factors[shown]
            elif column is not None:
                column[rows] = np.nan
        for side in {bound.side for outcome in outcomes for bound in outcome.bounds}:
            if side not in self.sides:
                self.sides[side] = np.zeros(self.count)
            values, scale = arrays.sides[side]
            self.sides[side][rows] = values * scale
        self._store_worst_check(rows, outcomes, of_row, arrays)

    def _store_worst_check(
        self, rows: slice | Array, outcomes: Sequence[Outcome], of_row: Array, arrays: Arrays
    ) -> None:
        rules = sorted(frozenset().union(*(outcome.contenders for outcome in outcomes)))
        governing = _by_row([outcome.governing for outcome in outcomes], of_row)
        largest = arrays.utilisations[rules[0]] if len(rules) == 1 else np.float64(-1)
        for rule in rules if len(rules) > 1 else ():
            ratios = np.fmax(arrays.utilisations[rule], 0)
            # Of two that are equal, the first counts.
            is_larger = ratios > largest * (1 + _NOISE)
            is_larger &= _by_row([rule in outcome.contenders for outcome in outcomes], of_row)
            largest = np.where(is_larger, ratios, largest)
            may_govern = _by_row([outcome.verdict != "outside" for outcome in outcomes], of_row)
            governing = np.where(is_larger & may_govern, rule, governing)
        self.governing[rows] = governing + 1
        # The exact comparison has decided on which side of 1 the ratio lies. 0 / 0 becomes 0.
        low = [float(outcome.is_exceeded) for outcome in outcomes]
        high = [(np.inf if o.is_exceeded else 1) if o.contenders else np.nan for o in outcomes]
        largest = np.fmax(largest, _by_row(low, of_row))
        self.utilisation[rows] = np.minimum(largest, _by_row(high, of_row))

    def refuse(self, rows: Array, outcomes: Sequence[Outcome], of_row: Array) -> None:
        places = {outcome: place for place, outcome in enumerate(dict.fromkeys(outcomes))}
        of_row = np.array([places[outcome] for outcome in outcomes]).take(of_row)
        self.store(rows, list(places), of_row, Arrays({}, {}, {}))

    def messages(self) -> pl.Series:
        """Each distinct message is put into words once."""
        if not self.sides:
            texts = [outcome.message or None for outcome in self.outcomes]
            return picked(texts, self.outcome)
        alike = group_rows([self.outcome, *self.sides.values()], self.count)
        outcome = self.outcome[alike.leaders]
        bounds = dict.fromkeys(bound for outcome in self.outcomes for bound in outcome.bounds)
        rounded = {b: _rounded(b, self.sides[b.side][alike.leaders]) for b in bounds}
        same = group_rows([outcome, *rounded.values()], len(outcome))
        columns = {bound: values[same.leaders].tolist() for bound, values in rounded.items()}
        templates = [
            (o.message.replace("%", "%%").replace(SLOT, "%.12g"), [columns[b] for b in o.bounds])
            for o in self.outcomes
        ]
        texts = [
            templates[place][0] % tuple(column[index] for column in templates[place][1]) or None
            for index, place in enumerate(outcome[same.leaders].tolist())
        ]
        return picked(texts, same.of_row.take(alike.of_row))
