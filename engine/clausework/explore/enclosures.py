"""Interval arithmetic: bounds on a function and on its slope, over a stretch of its argument."""

from typing import Any, NamedTuple, TypeAlias

import sympy
from mpmath.ctx_iv import MPIntervalContext

from clausework.evaluate.numbers import fraction
from clausework.evaluate.symbolic import Symbolic

Bounds: TypeAlias = Any

_iv = MPIntervalContext()
_iv.prec = 100
_ZERO, _ONE, _ANYTHING = _iv.mpf(0), _iv.mpf(1), _iv.mpf(["-inf", "inf"])


class Enclosure(NamedTuple):
    value: Bounds
    slope: Bounds

    @property
    def is_smooth(self) -> bool:
        return bool(self.slope.delta < _iv.inf)

    @property
    def is_monotonic(self) -> bool:
        return self.is_smooth and bool(self.slope.a >= 0 or self.slope.b <= 0)


def sign_of(bounds: Bounds) -> int:
    """0 if the bounds leave the sign open."""
    return 1 if bounds.a > 0 else -1 if bounds.b < 0 else 0


def _not_negative(x: Bounds) -> Bounds:
    """Bounds may reach past a domain's edge, which the function itself is known to respect."""
    return x if x.a >= 0 else _iv.mpf([0, max(x.b, _ZERO)])


def _call(function: Any, x: Bounds) -> tuple[Bounds, Bounds]:
    """A function's value and its derivative."""
    match function:
        case sympy.exp:
            return (value := _iv.exp(x)), value
        case sympy.log:
            return _iv.log(_not_negative(x)), 1 / x
        case sympy.sin:
            return _iv.sin(x), _iv.cos(x)
        case sympy.cos:
            return _iv.cos(x), -_iv.sin(x)
        case sympy.tan:
            return _iv.sin(x) / _iv.cos(x), 1 / _iv.cos(x) ** 2
        case sympy.cot:
            return _iv.cos(x) / _iv.sin(x), -1 / _iv.sin(x) ** 2
        case sympy.atan:
            return _iv.atan2(x, _ONE), 1 / (1 + x**2)
        case sympy.asin | sympy.acos:
            root = _iv.sqrt(_not_negative(1 - x**2))
            angle = _iv.atan2(x, root)
            return (angle, 1 / root) if function is sympy.asin else (_iv.pi / 2 - angle, -1 / root)
        case sympy.floor if x.delta < _iv.inf:
            low, high = (int(end) - (end < int(end)) for end in (x.a, x.b))
            return _iv.mpf([low, high]), _ZERO if low == high else _ANYTHING
        case sympy.ceiling:
            value, slope = _call(sympy.floor, -x)
            return -value, slope
    return _ANYTHING, _ANYTHING


class Encloser:
    """For an expression in one symbol."""

    def __init__(self, expression: Symbolic) -> None:
        self.expression = expression
        self._constants: dict[Symbolic, Enclosure] = {}

    def over(self, low: float, high: float) -> Enclosure:
        return self._of(self.expression, Enclosure(_iv.mpf([low, high]), _ONE), {})

    def sign_at(self, place: float) -> int:
        return sign_of(self.over(place, place).value)

    def _of(self, node: Symbolic, free: Enclosure, known: dict[Symbolic, Enclosure]) -> Enclosure:
        if node.is_Symbol:
            return free
        if node.is_Atom:
            if node not in self._constants:
                number = fraction(node if node.is_Number else node.evalf(40))
                value = _iv.mpf(number.numerator) / number.denominator
                self._constants[node] = Enclosure(value, _ZERO)
            return self._constants[node]
        if node not in known:
            known[node] = _combined(node, [self._of(part, free, known) for part in node.args])
        return known[node]


def _combined(node: Symbolic, parts: list[Enclosure]) -> Enclosure:
    value, slope = parts[0]
    if node.is_Add:
        return Enclosure(sum(part.value for part in parts), sum(part.slope for part in parts))
    if node.is_Mul:
        for factor in parts[1:]:
            value, slope = value * factor.value, slope * factor.value + value * factor.slope
        return Enclosure(value, slope)
    if node.is_Pow and node.exp.is_Integer:
        power = int(node.exp)
        return Enclosure(value**power, power * value ** (power - 1) * slope)
    if node.is_Pow:
        exponent, logarithm = parts[1], _iv.log(_not_negative(value))
        raised = _iv.exp(exponent.value * logarithm)
        growth = exponent.value * _iv.exp((exponent.value - 1) * logarithm) * slope
        return Enclosure(raised, growth + raised * logarithm * exponent.slope)
    value, derivative = _call(node.func, value)
    return Enclosure(value, derivative * slope)
