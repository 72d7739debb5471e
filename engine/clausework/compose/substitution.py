"""Puts numbers in the place of names, with a given number of digits."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from clausework.analyse.dimensions import Dimensions, bare_unit
from clausework.analyse.functions import FUNCTIONS
from clausework.evaluate import numbers
from clausework.evaluate.formulas import Value, arguments_of, bare_values, calculate, with_local
from clausework.evaluate.numbers import Real, Undefined
from clausework.evaluate.trail import Trail
from clausework.syntax import expressions as ex
from clausework.syntax.expressions import Expr
from clausework.syntax.statements import Empirical
from clausework.units.digits import SIGNIFICANT, Rounding, in_full, nearest, rounded
from clausework.units.quantity import Quantity
from clausework.units.unit import NUMBER, PURE, Unit

_MOST_DIGITS = 60


class Precision(NamedTuple):
    significant: int = SIGNIFICANT
    how: Rounding = nearest
    as_fractions: bool = False


def precisions() -> Iterator[Precision]:
    """What to try, in turn, until a line gives its result."""
    yield from map(Precision, range(SIGNIFICANT, 13))
    # No number of digits gets floor(3 * 0.333…) to 1.
    yield Precision(12, as_fractions=True)
    for significant in (12, 16, 30, _MOST_DIGITS):
        yield from (Precision(significant, how) for how in (nearest, math.ceil, math.floor))


def literal(value: Real, unit: Unit, precision: Precision) -> Expr:
    number = numbers.in_unit(value, unit)
    significant = precision.significant
    digits = rounded(number, significant, precision.how)
    is_short = max(abs(number.numerator), number.denominator) < 10**15
    if precision.as_fractions and is_short and Fraction(digits) != number:
        above = ex.signed_number(str(number.numerator), unit)
        return ex.Product((above, ex.Number(str(number.denominator))), ("/",))
    # A ratio above 1 may be a utilisation, and must not look like 1.
    while not unit.text and number > 1 and Fraction(digits) == 1 and significant < _MOST_DIGITS:
        significant += 1
        digits = rounded(number, significant, precision.how)
    return ex.signed_number(digits, unit)


class Substitution:
    """For one trail. Names that have no value stay as they are."""

    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.types = trail.clause.types
        # Inputs, table cells and constants keep every digit, and so do their copies.
        self.in_full = set(trail.entries)
        self.typed = dict(trail.entries)
        self._known: dict[tuple[str, Precision, Unit | None], list[Expr]] = {}
        for variable, arm, _, found in trail.steps:
            formula = arm.formula.operand if isinstance(arm.formula, ex.Negate) else arm.formula
            is_copy = isinstance(formula, ex.Name) and formula.name in self.in_full
            if found and not found.interpolation and isinstance(formula, ex.Lookup):
                column = found.table.columns[formula.column]
                if column.unit:
                    self.typed[variable.name] = Quantity(
                        column.cells[found.rows[0]].text, column.unit
                    )
            if is_copy or isinstance(formula, ex.Number) or (found and not found.interpolation):
                self.in_full.add(variable.name)

    def items(self, name: str, precision: Precision, bare: Unit | None = None) -> list[Expr]:
        """A name's value, or its list of values, in its own unit or bare."""
        if (key := (name, precision, bare)) not in self._known:
            self._known[key] = self._items(*key)
        return self._known[key]

    def _items(self, name: str, precision: Precision, bare: Unit | None) -> list[Expr]:
        value, entry = self.trail.values[name], self.typed.get(name)
        if isinstance(value, str):
            return [ex.Word(value)]
        unit = bare or self.types[name].shown_in
        values = value if isinstance(value, tuple) else (value,)
        typed = entry if isinstance(entry, tuple) else (entry,) * len(values)
        found = []
        for item, given in zip(values, typed, strict=True):
            is_as_typed = isinstance(given, Quantity) and given.unit == unit
            wants_all = name in self.in_full and not is_as_typed
            digits = in_full(numbers.in_unit(item, unit)) if wants_all else None
            if isinstance(given, Quantity) and (is_as_typed or not (digits or bare)):
                node = ex.signed_number(given.digits, given.unit)
            else:
                node = ex.signed_number(digits, unit) if digits else literal(item, unit, precision)
            found.append(_without_units(node) if bare else node)
        return found

    def line(
        self,
        formula: Expr,
        precision: Precision,
        empirical: Empirical | None = None,
        candidates: bool = False,
    ) -> Expr:
        """With `candidates`, each argument of a `min` or `max` is worked out to one number."""
        if isinstance(formula, ex.Number):
            return formula
        values = bare_values(formula, empirical, self.trail.values, self.trail.clause.variables)
        dimensions = Dimensions(self.types, empirical)
        return _Line(self, precision, candidates, values, dimensions, {}).of(formula)


@lru_cache(maxsize=1)
def substitution_of(trail: Trail) -> Substitution:
    """A case's sketch and its lines show the same numbers, and round them once."""
    return Substitution(trail)


def _without_units(node: Expr) -> Expr:
    if isinstance(node, ex.Number):
        return replace(node, unit=NUMBER)
    return ex.map_children(node, _without_units)


def is_literal(node: Expr) -> bool:
    return isinstance(node.operand if isinstance(node, ex.Negate) else node, ex.Number | ex.Word)


class _Line(NamedTuple):
    """`local` has the literal that stands for the variable of a `for`."""

    substitution: Substitution
    precision: Precision
    candidates: bool
    values: Mapping[str, Value]
    dimensions: Dimensions
    local: Mapping[str, Expr]

    def of(self, node: Expr) -> Expr:
        if isinstance(node, ex.Name):
            return self._items(node)[0]
        if isinstance(node, ex.Number):
            return node
        if isinstance(node, (ex.Each, ex.Call)) and FUNCTIONS[node.function].takes_many:
            if all(name in self.values for name in ex.names_in(node)):
                return self._of_many(node)
            if isinstance(node, ex.Each):
                return node
            return replace(node, operands=tuple(self._spread(node)))
        return ex.map_children(node, self.of)

    def _items(self, node: ex.Name) -> list[Expr]:
        if node.name in self.local:
            return [self.local[node.name]]
        if node.name not in self.values:
            return [node]
        empirical = self.dimensions.empirical
        bare = empirical and bare_unit(empirical, self.dimensions.types[node.name].shown_in)
        return self.substitution.items(node.name, self.precision, bare)

    def _spread(self, node: ex.Call) -> list[Expr]:
        lists = (self._items(o) if isinstance(o, ex.Name) else [self.of(o)] for o in node.operands)
        return [item for items in lists for item in items]

    def _unrolled(self, node: ex.Each) -> list[Expr]:
        assert isinstance(node.items, ex.Name)
        declared = self.dimensions.types[node.items.name]._replace(is_list=False)
        inner = self._replace(dimensions=self.dimensions.with_local(node.variable, declared))
        return [
            inner._replace(
                values=with_local(self.values, node.variable, value), local={node.variable: item}
            ).of(node.body)
            for item, value in zip(
                self._items(node.items), self.values[node.items.name], strict=True
            )
        ]

    def _of_many(self, node: ex.Call | ex.Each) -> Expr:
        function = FUNCTIONS[node.function]
        operands = self._spread(node) if isinstance(node, ex.Call) else self._unrolled(node)
        if function.units == "counts":
            return ex.Number(str(len(operands)))
        if len(operands) == 1:
            return operands[0]
        if not function.picks:
            return ex.Sum(tuple(operands), ("+",) * (len(operands) - 1))
        try:
            values = arguments_of(node, self.values)
        except Undefined:
            return ex.Call(node.function, tuple(operands))
        governing = function.picks(range(len(values)), key=lambda i: numbers.fraction(values[i]))
        if self.candidates:
            dimension = self.dimensions.of(node)
            unit = NUMBER if dimension == PURE else self.dimensions.unit_for([node], dimension)
            operands = [
                operand if is_literal(operand) else literal(value, unit, self.precision)
                for operand, value in zip(operands, values, strict=True)
            ]
        return ex.Call(node.function, tuple(operands), governing)


def recomputed(line: Expr) -> Value | None:
    """What a reader gets who keys the line into a calculator."""
    try:
        return calculate(line, {})
    except Undefined:
        return None
