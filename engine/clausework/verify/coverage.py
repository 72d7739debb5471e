"""Which arms the examples take, and whether they put each limit on both sides of its bound."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from clausework.analyse.model import Clause
from clausework.base.errors import Diagnostic, Span
from clausework.evaluate.formulas import calculate, holds
from clausework.evaluate.numbers import Undefined
from clausework.evaluate.trail import Trail
from clausework.syntax import expressions as ex
from clausework.syntax.statements import Definition, Rule

_LIMITS = ("require", "exempt", "waive")


class Goal(NamedTuple):
    """Goals go by their place in the file, so a part is covered by the clauses that use it.

    A range such as `a <= x <= b` has a `link` for each of its bounds.
    """

    span: Span
    outcome: str
    link: int = 0

    def missed(self) -> Diagnostic:
        message = {
            "taken": "no example takes this arm",
            "holds": "no example meets this condition",
            "violated": "no example is on the far side of "
            + (f"bound {self.link} of this condition" if self.link else "this condition"),
        }[self.outcome]
        return Diagnostic(message, self.span, "add an example that does", severity="warning")


def _links(rule: Rule) -> range:
    operators = rule.condition.operators if isinstance(rule.condition, ex.Compare) else ()
    return range(1, len(operators) + 1) if len(operators) > 1 else range(1)


def goals(clause: Clause) -> Iterator[Goal]:
    for statement in clause.block.statements:
        if isinstance(statement, Definition) and any(arm.condition for arm in statement.arms):
            yield from (Goal(arm.span, "taken") for arm in statement.arms)
        elif isinstance(statement, Rule) and statement.kind in _LIMITS:
            yield Goal(statement.span, "holds")
            yield from (Goal(statement.span, "violated", link) for link in _links(statement))


def _is_broken(rule: Rule, link: int, trail: Trail) -> bool:
    if link == 0:
        return True
    assert isinstance(rule.condition, ex.Compare)
    with suppress(KeyError, Undefined):
        left, right = (calculate(o, trail.values) for o in rule.condition.operands[link - 1 :][:2])
        return not holds(left, rule.condition.operators[link - 1], right)
    return False


def reached(trail: Trail) -> Iterator[Goal]:
    yield from (Goal(step.arm.span, "taken") for step in trail.steps)
    for finding in trail.of_kind(*_LIMITS):
        rule = finding.rule
        if finding.state == "holds":
            yield Goal(rule.span, "holds")
        elif finding.state == "violated":
            broken = (link for link in _links(rule) if _is_broken(rule, link, trail))
            yield from (Goal(rule.span, "violated", link) for link in broken)
