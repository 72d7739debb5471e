"""Finds how far a function of one symbol keeps its sign. Nothing rests on sampling.

The roots of a ratio of polynomials are isolated exactly. Any other function is enclosed by
interval arithmetic, on ever shorter stretches, until its sign is certain there.
"""

from fractions import Fraction
from math import sqrt

import sympy

from clausework.evaluate.numbers import exact, fraction
from clausework.evaluate.symbolic import Symbolic
from clausework.explore.enclosures import Encloser, sign_of
from clausework.units.digits import rounded

RESOLUTION = Fraction(1, 10**11)
"""Inexact crossings that are closer than this share of their size count as one."""

_SMALLEST = 1e-12
_FINEST = 1e-15
_HIGHEST_DEGREE = 24
_MOST_STEPS_AT_ONCE = 600
_MOST_STEPS = 20_000


def _degree(node: Symbolic) -> float:
    """A bound on the degree of a ratio of polynomials. Infinite for any other function."""
    if node.is_Symbol or node.is_Number:
        return int(node.is_Symbol)
    if node.is_Pow and node.exp.is_Integer:
        return abs(int(node.exp)) * _degree(node.base)
    return sum(map(_degree, node.args)) if node.is_Add or node.is_Mul else float("inf")


def _snapped(place: Fraction, digits: int) -> Fraction:
    """A crossing that agrees with a short decimal to this many digits is that decimal."""
    short = Fraction(rounded(place, digits - 4))
    return short if abs(short - place) * 10**digits <= abs(place) else Fraction(rounded(place, 28))


class Crossings:
    """`steps` is the effort that is left, so that no rule can stall a search."""

    def __init__(self, symbol: Symbolic) -> None:
        self.field = sympy.QQ.frac_field(symbol)
        self.symbol = symbol
        self.steps = _MOST_STEPS
        self._roots: dict[Symbolic, list[tuple[Fraction, bool]]] = {}

    def around(
        self, switches: list[Symbolic], probe: Fraction, low: Fraction, high: Fraction
    ) -> tuple[Fraction, Fraction]:
        """The open stretch around `probe` in which all keep their signs. It may be empty.

        `low` and `high` lie on one side of zero. Inner switches must come before outer ones.
        """
        moving = {s: _degree(s) <= _HIGHEST_DEGREE for s in switches if s.has(self.symbol)}
        for switch in sorted(moving, key=lambda switch: not moving[switch]):
            if moving[switch]:
                places = self._polynomial_roots(switch)
            else:
                encloser = Encloser(switch)
                places = [(self._reach(encloser, probe, end), False) for end in (low, high)]
            for place, is_exact in places:
                blur = 0 if is_exact else RESOLUTION * abs(place)
                if abs(place - probe) <= blur:
                    return probe, probe
                if low + blur < place < high - blur:
                    low, high = (place, high) if place < probe else (low, place)
        return low, high

    def _polynomial_roots(self, switch: Symbolic) -> list[tuple[Fraction, bool]]:
        """Each with whether it is exact."""
        if switch not in self._roots:
            floats = switch.atoms(sympy.Float)
            rational = switch.xreplace(
                {number: exact(Fraction(rounded(fraction(number), 36))) for number in floats}
            )
            above = self.field.from_sympy(rational).numer.as_expr()
            polynomial = sympy.Poly(above, self.symbol).sqf_part()
            roots = []
            if polynomial.degree() == 1:
                root = fraction(-polynomial.nth(0) / polynomial.nth(1))
                roots = [(_snapped(root, 24), False) if floats else (root, True)]
            elif polynomial.degree() > 1:
                isolated = polynomial.intervals(eps=sympy.Rational(1, 10**40), fast=True, sqf=True)
                roots = [(_snapped(fraction(start), 24), False) for start, _ in isolated]
            self._roots[switch] = roots
        return self._roots[switch]

    def _reach(self, encloser: Encloser, probe: Fraction, end: Fraction) -> Fraction:
        """Goes from `probe` towards `end`, as far as the sign is shown to stay the same."""
        start = float(probe)
        stop = float(end + (1 if probe > end else -1) * RESOLUTION * abs(end) / 2)
        stop = stop or min(abs(start), _SMALLEST) * (1 if probe > 0 else -1)
        sign, reached, goals = encloser.sign_at(start), start, [stop]
        for _ in range(min(self.steps, _MOST_STEPS_AT_ONCE)):
            self.steps -= 1
            goal = goals[-1]
            middle = sqrt(reached * goal) * (1 if goal > 0 else -1)
            if _keeps_sign(encloser, sign, reached, middle, goal):
                reached = goals.pop()
                if not goals:
                    return end
            elif abs(goal - reached) <= _FINEST * abs(goal):
                break
            else:
                goals.append(middle)
        return _snapped(Fraction(reached), 13)


def _keeps_sign(encloser: Encloser, sign: int, start: float, middle: float, stop: float) -> bool:
    """`sign` is that at `start`."""
    enclosure = encloser.over(min(start, stop), max(start, stop))
    if sign and sign_of(enclosure.value) == sign:
        return True
    if not enclosure.is_smooth or encloser.sign_at(stop) != sign:
        return False
    if enclosure.is_monotonic:
        return True
    at_middle = encloser.over(middle, middle).value
    if not sign:
        # Zero to 30 digits at three unrelated places: two ways to write the same value.
        return not sign_of(at_middle)
    change = enclosure.slope * max(abs(start - middle), abs(stop - middle))
    return sign_of(at_middle + change) == sign_of(at_middle - change) == sign
