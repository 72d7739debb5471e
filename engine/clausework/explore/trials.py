"""Checks a case at one value of an input after another. `evaluate` alone gives the verdict."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from clausework.analyse.model import Clause, Variable
from clausework.base.errors import InputError
from clausework.evaluate.inputs import Case, Entry, Oversight, breach, unknown_input
from clausework.evaluate.numbers import fraction
from clausework.evaluate.trail import Trail
from clausework.evaluate.verdict import evaluate
from clausework.syntax.names import plain_name
from clausework.syntax.statements import Rule
from clausework.units.digits import rounded
from clausework.units.quantity import Quantity

ACCEPTED = ("pass", "not_required", "computed")


class Trial(NamedTuple):
    """It has a trail, or else the error with which the case was refused."""

    trail: Trail | None
    error: InputError | None = None

    @property
    def verdict(self) -> str:
        return self.trail.verdict if self.trail else "refused"

    @property
    def utilisation(self) -> Fraction | None:
        utilisation = self.trail.utilisation if self.trail else None
        return None if utilisation is None else fraction(utilisation)

    @property
    def governing(self) -> Rule | None:
        finding = self.trail.governing if self.trail else None
        return finding.rule if finding else None

    @property
    def lacks_inputs(self) -> bool:
        return any(isinstance(d, Oversight) for d in (self.error.diagnostics if self.error else ()))

    @property
    def message(self) -> str:
        """Why it was refused, on one line."""
        return " ".join(self.error.diagnostics[0].message.split()) if self.error else ""


def attempt(case: Case) -> Trial:
    try:
        return Trial(evaluate(case))
    except InputError as error:
        return Trial(None, error)


def with_entries(case: Case, entries: Mapping[str, Entry]) -> Case:
    return Case(case.clause, {**case.entries, **entries})


def without(given: Mapping[str, object], *names: str) -> dict[str, object]:
    """What was typed, but for the inputs that a search or a sweep sets."""
    return {key: raw for key, raw in given.items() if plain_name(key.strip()) not in names}


def input_called(clause: Clause, written: str) -> Variable:
    name = plain_name(written.strip())
    if name not in clause.inputs:
        raise InputError(unknown_input(name, clause))
    return clause.inputs[name]


class Axis(NamedTuple):
    """A case with one numeric input left free. Its values are in the input's declared unit."""

    case: Case
    variable: Variable

    def quantity(self, number: Fraction) -> Quantity:
        digits = rounded(number, 30)
        # A limit such as 100/3 is tried exactly, though it is never printed like this.
        exact = digits if Fraction(digits) == number else str(number)
        return Quantity(exact, self.variable.type.shown_in)

    def admits(self, number: Fraction) -> bool:
        return not breach(number, self.variable.type)

    def case_at(self, number: Fraction) -> Case:
        return with_entries(self.case, {self.variable.name: self.quantity(number)})

    def trial(self, number: Fraction) -> Trial:
        return attempt(self.case_at(number))
