"""Works out every name of a case, as far as the inputs allow.

A name that has no value is `Unknown`, with the reason. Whether that matters is decided later,
by what the case needs: so a division by zero in an arm that does not hold is no error.
"""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from clausework.analyse.model import Variable
from clausework.analyse.ordering import behind
from clausework.base.errors import Diagnostic, Span
from clausework.base.suggest import listing
from clausework.evaluate import numbers
from clausework.evaluate.formulas import Value, bare_values, calculate, holds, spread
from clausework.evaluate.inputs import Case, breach, meaning, value_of
from clausework.evaluate.lookups import look_up
from clausework.evaluate.numbers import Undefined
from clausework.evaluate.trail import Step
from clausework.syntax import expressions as ex
from clausework.syntax.expressions import Expr
from clausework.syntax.spelling import spell
from clausework.syntax.statements import Arm, Label


class Failure(NamedTuple):
    """`is_impossible` marks inputs that cannot exist. They are refused even outside the scope."""

    name: str
    reason: str
    diagnostic: Diagnostic
    is_impossible: bool = False


class Unknown(NamedTuple):
    """`missing` pairs each required input with the input whose default needs it, if any.

    `absent` are optional inputs that were not given.
    """

    missing: frozenset[tuple[str, str]] = frozenset()
    absent: frozenset[str] = frozenset()
    failures: frozenset[Failure] = frozenset()


Truth = bool | Unknown


def joined(unknowns: Iterable[Unknown]) -> Unknown | None:
    columns = list(zip(*unknowns, strict=True))
    return Unknown(*(frozenset().union(*column) for column in columns)) if columns else None


class Workings:
    """`touched` gathers the names that `value` and `test` read, until the caller takes them."""

    def __init__(self, case: Case) -> None:
        self.clause, self.entries = case
        self.values: dict[str, Value] = {}
        self.unknowns: dict[str, Unknown] = {}
        self.steps: dict[str, Step] = {}
        self.needs: dict[str, set[str]] = {}
        self.touched: set[str] = set()
        for name, variable in self.clause.variables.items():
            outcome = self._work_out(variable)
            self.needs[name] = self.take_touched()
            if isinstance(outcome, Unknown):
                self.unknowns[name] = outcome
            else:
                self.values[name] = outcome

    def take_touched(self) -> set[str]:
        touched, self.touched = self.touched, set()
        return touched

    def behind(self, names: Iterable[str]) -> set[str]:
        """These names, and all that was read to work them out."""
        return behind(names, self.needs.__getitem__)

    def arms_taken(self, name: str) -> list[Arm]:
        """The one arm that gave the name its value. A given input has none."""
        return [self.steps[name].arm] if name in self.steps else []

    def lacking(self, names: Iterable[str]) -> Unknown | None:
        names = tuple(names)
        self.touched.update(names)
        unknowns = [self.unknowns[name] for name in names if name in self.unknowns]
        return joined(unknowns) if unknowns else None

    def value(self, node: Expr) -> Value | Unknown:
        if unknown := self.lacking(ex.names_in(node)):
            return unknown
        try:
            return calculate(node, self.values)
        except Undefined as undefined:
            return self._failed(spell(node), None, str(undefined), [node], node.span)

    def test(self, node: Expr) -> Truth:
        """Three-valued: `false and unknown` is false, whichever stands first."""
        match node:
            case ex.Compare():
                sides = [self.value(operand) for operand in node.operands]
                links = zip(sides, node.operators, sides[1:], strict=False)
                return _decide((_link(*link) for link in links), by=False)
            case ex.Junction():
                return _decide(map(self.test, node.operands), by=node.operator == "or")
            case ex.Not():
                truth = self.test(node.operand)
                return truth if isinstance(truth, Unknown) else not truth
            case ex.IsGiven(operand=ex.Name(name=name)):
                known = self.entries if name in self.clause.inputs else self.values
                if name in known:
                    self.touched.add(name)
                elif name not in self.clause.inputs:
                    # A definition counts as not given only for want of optional inputs.
                    unknown = self.unknowns[name]
                    if unknown.missing or unknown.failures:
                        return unknown
                return (name in known) != node.negated
        assert isinstance(node, ex.Member)
        value = self.value(node.operand)
        if isinstance(value, Unknown):
            return value
        if isinstance(value, str):
            return (value in node.options) != node.negated
        return (numbers.fraction(value) in map(Fraction, node.options)) != node.negated

    def with_values(self, nodes: Iterable[Expr | None]) -> str:
        """` (h = 800 mm, shape = round)`, for a message."""
        shown = []
        for name in (name for name in ex.names_in(*nodes) if name in self.values):
            value, unit = self.values[name], self.clause.variables[name].type.shown_in
            items = spread(value)
            texts = (i if isinstance(i, str) else numbers.describe(i, unit) for i in items[:10])
            shown.append(f"{name} = {'; '.join(texts)}")
        return f" ({', '.join(shown[:12])})" if shown else ""

    def _failed(
        self, name: str, label: Label | None, reason: str, nodes: list[Expr | None], span: Span
    ) -> Unknown:
        place = f"{name}, Eq. ({label.number})" if label else name
        reason += self.with_values(nodes)
        hint = "check the inputs that lead to these values"
        diagnostic = Diagnostic(f"cannot work out {place}: {reason}", span, hint)
        return Unknown(failures=frozenset({Failure(name, reason, diagnostic)}))

    def _work_out(self, variable: Variable) -> Value | Unknown:
        name = variable.name
        if name in self.entries:
            return value_of(self.entries[name])
        if not variable.arms:
            if variable.is_required:
                return Unknown(missing=frozenset({(name, "")}))
            return Unknown(absent=frozenset({name}))
        arm = self._choose(variable)
        outcome = arm if isinstance(arm, Unknown) else self._follow(variable, arm)
        if not isinstance(outcome, Unknown) or not (outcome.missing or outcome.absent):
            return outcome
        if variable.is_required:
            # What a needed value lacks is asked for, even where it is optional elsewhere.
            missing = outcome.missing | {(absent, "") for absent in outcome.absent}
            if variable.is_input:
                missing = frozenset((lacked, name) for lacked, _ in missing)
            return Unknown(missing, failures=outcome.failures)
        if variable.is_input:
            return Unknown(absent=frozenset({name}), failures=outcome.failures)
        return outcome

    def _choose(self, variable: Variable) -> Arm | Unknown:
        tested = [(arm, self.test(arm.condition)) for arm in variable.arms if arm.condition]
        holding = [arm for arm, truth in tested if truth is True]
        undecided = joined(truth for _, truth in tested if isinstance(truth, Unknown))
        if len(holding) == 1 and not (undecided and undecided.failures):
            return holding[0]
        fallback = [arm for arm in variable.arms if arm.condition is None]
        if undecided and len(holding) < 2:
            possible = [arm for arm, truth in tested if truth is not False] + fallback
            return self._lacked_by_all(possible, undecided)
        if not holding and fallback:
            return fallback[0]
        reason = "none of its `when` arms holds"
        if holding:
            lines = listing(str(arm.span.line) for arm in holding)
            reason = f"more than one `when` arm holds, in lines {lines}"
        conditions = [arm.condition for arm in variable.arms]
        return self._failed(variable.name, None, reason, conditions, variable.span)

    def _lacked_by_all(self, arms: list[Arm], undecided: Unknown) -> Unknown:
        """Adds the inputs that are missing whichever arm will hold, to ask for all at once."""
        if not undecided.missing:
            return undecided
        lacked = [self.lacking(ex.names_in(arm.formula)) or Unknown() for arm in arms]
        common = frozenset.intersection(*(unknown.missing for unknown in lacked))
        return undecided._replace(missing=undecided.missing | common)

    def _follow(self, variable: Variable, arm: Arm) -> Value | Unknown:
        formula, empirical, found = arm.formula, variable.empirical, None
        if unknown := self.lacking(ex.names_in(formula)):
            return unknown
        try:
            if isinstance(formula, ex.Lookup):
                value, found = look_up(formula, self.clause.tables[formula.table], self.values)
            else:
                values = bare_values(formula, empirical, self.values, self.clause.variables)
                value = calculate(formula, values)
        except Undefined as undefined:
            return self._failed(variable.name, arm.label, str(undefined), [formula], formula.span)
        if empirical:
            value *= numbers.size_of(empirical.gives)
        if not isinstance(value, (str, tuple)):
            value = numbers.settled(value)
        elif isinstance(value, str):
            value = variable.type.option(value) or value
        if impossible := self._impossible(variable, formula, value):
            return impossible
        self.steps[variable.name] = Step(variable, arm, value, found)
        return value

    def _impossible(self, variable: Variable, formula: Expr, value: Value) -> Unknown | None:
        declared = variable.type
        for item in spread(value):
            if isinstance(item, str):
                problem = "" if item in declared.options else f"must be {declared}"
            elif declared.sign or declared.is_integer or declared.options:
                problem = breach(numbers.in_unit(item, declared.shown_in), declared)
            else:
                continue
            if problem:
                shown = item if isinstance(item, str) else numbers.describe(item, declared.shown_in)
                reason = f"{spell(formula)} = {shown}{self.with_values([formula])}"
                message = f"these inputs do not fit together: {meaning(variable)} {problem}, "
                diagnostic = Diagnostic(f"{message}but is {reason}", None, "check these inputs")
                return Unknown(
                    failures=frozenset({Failure(variable.name, reason, diagnostic, True)})
                )
        return None


def _link(left: Value | Unknown, operator: str, right: Value | Unknown) -> Truth:
    unknown = joined(side for side in (left, right) if isinstance(side, Unknown))
    return unknown or holds(left, operator, right)


def _decide(truths: Iterable[Truth], by: bool) -> Truth:
    """`by` is the value that settles the whole at once: True for `or`, False for `and`."""
    unknowns = []
    for truth in truths:
        if truth is by:
            return by
        if isinstance(truth, Unknown):
            unknowns.append(truth)
    return joined(unknowns) or not by
