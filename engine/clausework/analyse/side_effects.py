"""Where sharing one name would change, unseen, what a used clause checks."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from clausework.analyse.model import Variable
from clausework.analyse.uses import Intake
from clausework.base.errors import Diagnostic
from clausework.syntax import expressions as ex
from clausework.syntax.conditions import tests_in


def _tests_for_given(intake: Intake) -> Iterator[tuple[str, ex.IsGiven]]:
    conditions = [arm.condition for variable in intake.variables for arm in variable.arms]
    conditions += [node for rule in intake.rules for node in (rule.condition, rule.guard)]
    conditions += [note.guard for note in intake.notes]
    for node in tests_in(*conditions):
        if isinstance(node, ex.IsGiven) and isinstance(node.operand, ex.Name):
            yield node.operand.name, node


def muted_tests(intakes: Iterable[Intake], merged: Mapping[str, Variable]) -> Iterator[Diagnostic]:
    """An optional input that becomes required, or gets a default, could still be "not given"."""
    for intake in intakes:
        optional = {v.name: v for v in intake.variables if v.is_input and not v.is_required}
        for name, test in dict(_tests_for_given(intake)).items():
            old, new = optional.get(name), merged.get(name)
            if old and new and new.is_input and not old.arms and (new.arms or new.is_required):
                change = "has a default" if new.arms else "is required"
                yield Diagnostic(
                    f"{name} {change} in this clause, but {intake.use.reference} would take it "
                    "as not given when it is left out",
                    intake.use.span,
                    f"give your input another name, and bind it: `with {name} = …`",
                    ((new.span, "declared here"), (test.span, "tested here")),
                )


def leaking_bindings(intakes: Sequence[Intake]) -> Iterator[Diagnostic]:
    """A bound input is a definition, and so takes the place of another `use`'s input too."""
    bound = {variable.name: (variable, intake) for intake in intakes for variable in intake.bound}
    for intake in intakes:
        meant = {binding.name for binding in intake.use.bindings}
        for name in (v.name for v in intake.variables if v.is_input and v.name in bound):
            variable, binder = bound[name]
            if name not in meant:
                yield Diagnostic(
                    f"this binding also fixes the input {name} of {intake.use.reference}",
                    variable.span,
                    f"keep them apart with `use … as`; if it is meant, add `with {name} = {name}`",
                    ((variable.span, "bound here"), (intake.use.span, "and so here too")),
                    "error" if binder.used is intake.used else "warning",
                )
