"""Decides whether two sympy expressions are equal wherever some conditions hold."""

import random
from collections.abc import Iterator, Sequence
from contextlib import suppress

import sympy

from clausework.evaluate.symbolic import Symbolic

Point = dict[Symbolic, Symbolic]

_TRIES = 400
_ENOUGH_POINTS = 12
_DIGITS = 40


def _bounds(symbol: Symbolic, conditions: Sequence[Symbolic]) -> dict[str, tuple[Symbolic, bool]]:
    """A `low` and a `high` bound of the symbol, each with whether it is strict."""
    found = {}
    for condition in conditions:
        gap = sympy.together(condition.gts - condition.lts)
        above, below = gap.as_numer_denom()
        slope = sympy.expand(above).diff(symbol)
        if not below.is_positive or slope.has(symbol):
            continue
        if slope.is_positive or slope.is_negative:
            limit = sympy.cancel(-above.subs(symbol, 0) / slope)
            is_strict = isinstance(condition, sympy.StrictLessThan | sympy.StrictGreaterThan)
            found["low" if slope.is_positive else "high"] = (limit, is_strict)
    if symbol.is_positive and "high" in found:
        found.setdefault("low", (sympy.S.Zero, True))
    return found


def _range_of(bounds: dict[str, tuple[Symbolic, bool]]) -> list[Symbolic]:
    """Expressions in a new positive symbol, and ends, that together reach the whole range."""
    free = sympy.Dummy(positive=True)
    ends = [limit for limit, is_strict in bounds.values() if not is_strict]
    if len(bounds) == 2:
        return [(bounds["low"][0] * free + bounds["high"][0]) / (1 + free), *ends]
    return [bounds["low"][0] + free if "low" in bounds else bounds["high"][0] - free, *ends]


def _absorbed(expression: Symbolic, conditions: Sequence[Symbolic]) -> Iterator[Symbolic]:
    """The expression with its conditions built in, since sympy reasons by signs of symbols alone.

    With `0 < c < H`, c becomes `H / (1 + p)` for some p > 0. No admissible point is lost.
    """
    links = [link for condition in conditions for link in sympy.And.make_args(condition)]
    if sympy.false in links:
        return
    orders = [link for link in links if hasattr(link, "gts")]
    for condition in orders:
        for symbol in sorted(condition.free_symbols, key=lambda s: s != condition.lhs):
            if not symbol.is_Dummy and _bounds(symbol, [condition]):
                related = [other for other in orders if other.has(symbol)]
                rest = [other for other in orders if other not in related]
                for value in _range_of(_bounds(symbol, related)):
                    yield from _absorbed(expression.subs(symbol, value), rest)
                return
    yield expression


def _by_signs(expression: Symbolic) -> Symbolic:
    """Factors what stands in an abs, a root, a min or a condition, so that its sign shows."""

    def pick(node: Symbolic) -> Symbolic:
        sign = 1 if isinstance(node, sympy.Min) else -1
        for candidate in node.args:
            if all(sympy.factor(sign * (o - candidate)).is_nonnegative for o in node.args):
                return candidate
        return node

    def settle(node: Symbolic) -> Symbolic:
        if isinstance(node, sympy.Min | sympy.Max):
            return pick(node)
        if node.is_Relational:
            return node.func(sympy.factor(node.lhs - node.rhs), 0)
        if isinstance(node, sympy.Abs) or (node.is_Pow and not node.exp.is_Integer):
            return node.func(sympy.factor(node.args[0]), *node.args[1:])
        return node

    return sympy.bottom_up(expression, settle)


def _without_acute_angles(expression: Symbolic) -> Symbolic:
    """Writes the functions of an acute angle in its tangent, which is just a positive number."""
    tangents: dict[Symbolic, Symbolic] = {}
    replacements = {}
    for node in expression.atoms(sympy.sin, sympy.cos, sympy.tan, sympy.cot):
        angle = sympy.factor(node.args[0])
        if angle.is_positive and sympy.factor(sympy.pi / 2 - angle).is_positive:
            tangent = tangents.setdefault(angle, sympy.Dummy(positive=True))
            replacements[node] = node.func(sympy.atan(tangent))
    return expression.xreplace(replacements)


def _vanishes(difference: Symbolic) -> bool:
    if difference == 0 or sympy.cancel(difference) == 0:
        return True
    forms = (_by_signs(_without_acute_angles(difference)), difference)
    return any(sympy.simplify(form) == 0 for form in forms)


def is_identity(difference: Symbolic, conditions: Sequence[Symbolic]) -> bool:
    """True only if sympy shows it. An end of a range where it is undefined does not count."""
    if difference == 0 or (difference.is_rational_function() and _vanishes(difference)):
        return True
    forms = _absorbed(difference, conditions)
    defined = [f for f in forms if f.has(sympy.Piecewise) or not f.has(sympy.nan, sympy.zoo)]
    return bool(defined) and all(map(_vanishes, defined))


def _draw(symbol: Symbolic, size: Symbolic, chance: random.Random) -> Symbolic:
    scale = chance.choice((sympy.Rational(1, 100), sympy.Rational(1, 10), 1, 1, 10))
    number = chance.randint(1, 12) if symbol.is_integer else chance.randint(1, 99) * scale * size
    return -number if not symbol.is_nonnegative and chance.random() < 0.3 else sympy.S.One * number


def admissible_points(
    sizes: Point, conditions: Sequence[Symbolic], sides: Sequence[Symbolic]
) -> Iterator[tuple[Point, list[Symbolic]]]:
    """Seeded points where the conditions hold, with the sides' real values there."""
    chance, count = random.Random(0), 0
    for _ in range(_TRIES):
        point = {symbol: _draw(symbol, size, chance) for symbol, size in sizes.items()}
        with suppress(TypeError, ValueError):  # sympy's way to say that a value is not real
            if all(condition.xreplace(point) == sympy.true for condition in conditions):
                values = [sympy.N(side.xreplace(point), _DIGITS, chop=True) for side in sides]
                if all(value.is_Number and value.is_finite for value in values):
                    count += 1
                    yield point, values
        if count == _ENOUGH_POINTS or not sizes:
            return


def differ(left: Symbolic, right: Symbolic) -> bool:
    return bool(abs(left - right) > 10.0 ** (10 - _DIGITS) * max(abs(left), abs(right)))


def converges(integral: Symbolic, closed_form: Symbolic, point: Point) -> bool:
    """sympy integrates across a pole without complaint, so its result is tried by quadrature."""
    summed, closed = (sympy.N(form.xreplace(point), 8) for form in (integral, closed_form))
    is_real = summed.is_Number and closed.is_Number and summed.is_finite
    return bool(is_real and abs(summed - closed) <= 1e-3 * abs(closed) + 1e-20)
