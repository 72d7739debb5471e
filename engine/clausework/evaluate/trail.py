"""The trail: all that an evaluation found, as data. It knows no format and rounds nothing."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from clausework.analyse.model import Clause, Table, Variable
from clausework.evaluate.formulas import Value
from clausework.evaluate.inputs import Entry
from clausework.evaluate.numbers import Real, fraction
from clausework.syntax.expressions import Expr, names_in
from clausework.syntax.statements import Arm, Note, Rule

Verdict = Literal["pass", "fail", "outside", "not_required", "computed"]
State = Literal["holds", "violated", "open", "not_computed"]
Defect = Literal["", "no_capacity", "negative"]


class Found(NamedTuple):
    """The row that a lookup took, or the two rows and the formula that goes between them."""

    table: Table
    rows: tuple[int, ...]
    interpolation: Expr | None


class Step(NamedTuple):
    """A definition or a default that was worked out, by the one arm that holds."""

    variable: Variable
    arm: Arm
    value: Value
    found: Found | None


class Finding(NamedTuple):
    """What became of a rule that applies to the case.

    An open one has the `remainder` that must still hold, and the `absent` inputs that would
    decide it. A check whose sides make no sense has a `defect`, and is violated.
    """

    rule: Rule
    state: State
    utilisation: Real | None = None
    defect: Defect = ""
    remainder: Expr | None = None
    absent: tuple[str, ...] = ()


class Gap(NamedTuple):
    """A value that has no result in a case that is outside the clause's scope anyway."""

    name: str
    reason: str


@dataclass(frozen=True, eq=False)
class Trail:
    """`values` holds what this case needed, in base units: inputs, defaults and definitions."""

    clause: Clause
    verdict: Verdict
    entries: Mapping[str, Entry]
    values: Mapping[str, Value]
    steps: tuple[Step, ...]
    findings: tuple[Finding, ...]
    notes: tuple[Note, ...]
    gaps: tuple[Gap, ...]

    def of_kind(self, *kinds: str) -> list[Finding]:
        return [finding for finding in self.findings if finding.rule.kind in kinds]

    @property
    def unused(self) -> list[str]:
        noted = names_in(*(note.guard for note in self.notes))
        return [name for name in self.entries if name not in self.values and name not in noted]

    @property
    def open(self) -> list[Finding]:
        return [f for f in self.of_kind("require", "check") if f.state == "open"]

    @property
    def worst_check(self) -> Finding | None:
        decided = [f for f in self.of_kind("check") if f.state in ("holds", "violated")]
        return max(
            decided,
            key=lambda f: (
                f.state == "violated",
                bool(f.defect),
                0 if f.utilisation is None else fraction(f.utilisation),
            ),
            default=None,
        )

    @property
    def utilisation(self) -> Real | None:
        """None if no check was made, or if one has a defect and so no meaningful ratio."""
        worst = self.worst_check
        return worst.utilisation if worst else None

    @property
    def governing(self) -> Finding | None:
        """The exemption that holds, the first limit that is broken, or the worst check."""
        if self.verdict == "not_required":
            return next(f for f in self.of_kind("exempt", "waive") if f.state == "holds")
        broken = (f for f in self.of_kind("require") if f.state == "violated")
        return next(broken, self.worst_check)
