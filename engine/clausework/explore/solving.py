"""The ranges of an input in which a case is accepted, their ends, and the end that is asked for."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import groupby
from math import ceil, floor
from typing import NamedTuple

from clausework.analyse.model import Clause
from clausework.base.errors import InputError
from clausework.evaluate.inputs import read_case
from clausework.evaluate.trail import Finding, Trail
from clausework.explore.closed_forms import closed_form
from clausework.explore.crossings import RESOLUTION
from clausework.explore.stretches import Stretch, search_bounds, stretches
from clausework.explore.trials import ACCEPTED, Axis, input_called, without
from clausework.syntax.expressions import Expr
from clausework.syntax.statements import Rule
from clausework.units.digits import SIGNIFICANT, leading_power
from clausework.units.quantity import DecimalMark

_MOST_DIGITS = 15


class End(NamedTuple):
    """`value` is `limit` rounded to the safe side, and `trail` is the case there.

    `beyond` is the stretch that follows, and `rule` what makes the verdict change.
    """

    limit: Fraction
    value: Fraction
    trail: Trail
    is_upper: bool
    inside: Stretch
    beyond: Stretch
    rule: Rule | None


class Range(NamedTuple):
    """Values with one verdict. An end is None where nothing but the input's type sets one."""

    verdict: str
    low: End | None
    high: End | None
    open: tuple[Finding, ...]


class Solution(NamedTuple):
    """With `is_magnitude`, the sign makes no difference, and the ranges start at zero."""

    axis: Axis
    stretches: list[Stretch]
    ranges: list[Range]
    answer: End | None
    is_magnitude: bool
    was_given: bool

    @property
    def verdict(self) -> str:
        """The answer's, or the best that any value gets."""
        if self.answer:
            return self.answer.trail.verdict
        if self.ranges:
            return self.ranges[-1].verdict
        return "fail" if any(s.verdict == "fail" for s in self.stretches) else "outside"

    def formula(self, end: End) -> Expr | None:
        if end.rule is None or not end.limit:
            return None
        blur = RESOLUTION * abs(end.limit)
        low, high = end.limit - blur, end.limit + blur
        if self.axis.variable.type.is_integer:
            low, high = (low, high + 1) if end.is_upper else (low - 1, high)
        return closed_form(self.axis, end.rule, end.inside.probe, low, high)


def solve(
    clause: Clause, name: str, given: Mapping[str, object], decimal: DecimalMark = None
) -> Solution:
    variable = input_called(clause, name)
    if variable.type.unit is None or variable.type.is_list:
        what = "a list" if variable.type.is_list else "a choice"
        hint = "solve for an input that is one number; `sweep` goes through choices"
        raise InputError.of(f"{variable.name} is {what}, and has no limit", hint=hint)
    others = without(given, variable.name)
    axis = Axis(read_case(clause, others, decimal), variable)
    found = stretches(axis, *search_bounds(axis))
    _refuse_if_never_judged(found)
    is_magnitude = _is_symmetric(axis, found)
    if is_magnitude:
        found = [stretch for stretch in found if stretch.probe >= 0]
    ranges = _ranges(axis, found)
    if not ranges and (unsure := [s for s in found if s.verdict in (*ACCEPTED, "undecided")]):
        raise InputError.of(
            f"cannot tell which values of {variable.name} pass, near {float(unsure[0].probe):g}",
            hint="go through the values that you could build with `clausework sweep`",
        )
    return Solution(axis, found, ranges, _answer(ranges), is_magnitude, len(others) < len(given))


def _refuse_if_never_judged(found: Sequence[Stretch]) -> None:
    """A forgotten input is an error, even if the clause does not apply at some values."""
    trials = [s.trial for s in sorted(found, key=lambda s: s.probe <= 0) if s.trial]
    verdicts = {stretch.verdict for stretch in found}
    lacking = [trial for trial in trials if trial.lacks_inputs]
    if verdicts == {"refused"} or (lacking and not verdicts & {"pass", "computed"}):
        error = min(lacking or trials, key=lambda t: len(t.error.diagnostics if t.error else ()))
        assert error.error
        raise error.error


def _runs(found: Sequence[Stretch]) -> list[tuple[int, int]]:
    """The first and the last index of each run of accepted stretches with one verdict."""
    runs = (list(run) for _, run in groupby(range(len(found)), lambda i: found[i].verdict))
    return [(run[0], run[-1]) for run in runs if found[run[0]].verdict in ACCEPTED]


def _is_symmetric(axis: Axis, found: Sequence[Stretch]) -> bool:
    """Whether the accepted ranges are their own mirror image."""
    ends = [(found[first], found[last]) for first, last in _runs(found)]
    is_signed = not axis.variable.type.sign and not axis.variable.type.options
    return (is_signed and bool(ends)) and all(
        start.verdict == mirror.verdict
        and abs(start.low + mirror.high) <= RESOLUTION * abs(start.low)
        and (start.low == start.high) == (mirror.low == mirror.high)
        for (start, _), (_, mirror) in zip(ends, reversed(ends), strict=True)
    )


def _ranges(axis: Axis, found: Sequence[Stretch]) -> list[Range]:
    ranges = []
    for first, last in _runs(found):
        run = found[first : last + 1]
        before = found[first - 1] if first else None
        after = found[last + 1] if last + 1 < len(found) else None
        low = _end(axis, run, before, is_upper=False) if before else None
        high = _end(axis, run, after, is_upper=True) if after else None
        if (before and not low) or (after and not high):
            continue  # No number that can be typed lies in it.
        trails = (s.trial.trail for s in run if s.trial and s.trial.trail)
        still_open = {(f.rule, f.remainder): f for trail in trails for f in trail.open}
        ranges.append(Range(run[0].verdict, low, high, tuple(still_open.values())))
    return ranges


def _end(axis: Axis, run: Sequence[Stretch], beyond: Stretch, is_upper: bool) -> End | None:
    """Takes more than the usual digits only where the range is too narrow for them."""
    low, high = run[0].low, run[-1].high
    inward = list(reversed(run)) if is_upper else list(run)
    limit, direction = (high, -1) if is_upper else (low, 1)
    is_whole = axis.variable.type.is_integer
    for digits in range(SIGNIFICANT, _MOST_DIGITS):
        power = leading_power(limit or min(high - low, Fraction(1)) or Fraction(1)) - digits + 1
        step = Fraction(1) if is_whole else Fraction(10) ** min(power, 0)
        nearest = (floor if is_upper else ceil)(limit / step) * step
        for value in (nearest, nearest + direction * step):
            trail = axis.trial(value).trail if low <= value <= high and axis.admits(value) else None
            if trail and trail.verdict == run[0].verdict:
                inside = next((s for s in inward[:2] if s.low < s.high), inward[0])
                rule = _cause(inside, beyond)
                return End(
                    value if is_whole else limit, value, trail, is_upper, inside, beyond, rule
                )
    return None


def _cause(inside: Stretch, beyond: Stretch) -> Rule | None:
    """The exemption that ends or begins here, or else the rule that is broken beyond."""
    for stretch in (inside, beyond):
        if stretch.trial and stretch.verdict == "not_required":
            return stretch.trial.governing
    is_broken = beyond.verdict in ("fail", "outside")
    return beyond.trial.governing if beyond.trial and is_broken else None


def _answer(ranges: Sequence[Range]) -> End | None:
    """The largest value if a check or limit sets one, or else the smallest."""
    if not ranges:
        return None
    top, lows = ranges[-1].high, [r.low for r in ranges if r.low]
    highs = [r.high for r in reversed(ranges) if r.high]
    # Where only negative values pass, the largest magnitude is at the lower end.
    is_negative = top is not None and top.limit <= 0
    ends = [*([top] if top and not is_negative else []), *lows, *highs]
    for wanted in (("fail", "outside"), ("refused", "undecided")):
        for end in ends:
            if end.beyond.verdict in wanted:
                return end
    return None
