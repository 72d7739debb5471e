"""What a `use` brings into a clause: chosen, bound, renamed and renumbered."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from clausework.analyse.model import Clause, Variable
from clausework.base import limits
from clausework.base.errors import RuleError, Span
from clausework.base.suggest import did_you_mean
from clausework.syntax.expressions import Expr, Name, names_in, rename
from clausework.syntax.statements import NO_TEXT, Arm, Label, Note, Rule, Use


class Intake(NamedTuple):
    """`bound` are the inputs set by `with`. Their formulas are the host's, still unchecked."""

    variables: list[Variable]
    bound: list[Variable]
    rules: list[Rule]
    notes: list[Note]
    aliases: dict[str, str]


class Allowance:
    """How much one clause may take in. Each `use` counts in full, also where it repeats another."""

    def __init__(self) -> None:
        self.statements = self.characters = 0

    @property
    def is_spent(self) -> bool:
        return (
            self.statements > limits.NAMES_IN_A_CLAUSE
            or self.characters > limits.CHARACTERS_TAKEN_IN
        )

    def spend(self, used: Clause, use: Use) -> None:
        arms = [arm for variable in used.variables.values() for arm in variable.arms]
        trees = [tree for arm in arms for tree in (arm.condition, arm.formula)]
        trees += [tree for r in used.rules for tree in (r.condition, r.guard, *r.waivers)]
        trees += [tree for n in used.notes for tree in (*n.subjects, n.guard, *n.waivers)]
        self.statements += len(used.variables) + len(used.rules) + len(used.notes)
        self.characters += sum(tree.span.end - tree.span.start for tree in trees if tree)
        self.characters += len(use.suffix) * len(used.variables)
        if self.is_spent:
            raise RuleError.of(
                f"this clause takes in more than {limits.NAMES_IN_A_CLAUSE:,} statements, or "
                f"{limits.CHARACTERS_TAKEN_IN:,} characters of formulas",
                use.span,
                "split it, or use smaller parts",
            )


def _check_names(use: Use, used: Clause) -> None:
    seen = set()
    for name, _, span in use.bindings:
        if name not in used.inputs:
            hint = did_you_mean(name, used.inputs)
            raise RuleError.of(f"{use.reference} has no input {name}", span, hint)
        if name in seen:
            raise RuleError.of(f"{name} is bound twice", span, "keep one")
        seen.add(name)
    for wanted in use.only:
        if wanted.name not in used.variables:
            hint = did_you_mean(wanted.name, used.variables)
            raise RuleError.of(f"{use.reference} has no {wanted.name}", wanted.span, hint)
    labels = [arm.label for v in used.variables.values() for arm in v.arms]
    numbers = {label.number for label in (*labels, *(r.label for r in used.rules)) if label}
    for old, _ in use.renumbering:
        if old not in numbers:
            hint = did_you_mean(old, sorted(numbers))
            raise RuleError.of(f"{use.reference} has no equation [{old}]", use.span, hint)


def _chosen(use: Use, used: Clause, bound: set[str]) -> set[str]:
    if not use.only:
        return set(used.variables)
    chosen = {wanted.name for wanted in use.only}
    for variable in reversed(used.variables.values()):
        if variable.name in chosen and variable.name not in bound:
            chosen.update(variable.references)
    return chosen


class _Adapter:
    """Rewrites a used clause's statements in the host's names and equation numbers."""

    def __init__(self, use: Use, names: Mapping[str, str], source: str) -> None:
        self.names = names
        self.numbers = dict(use.renumbering)
        self.source = source

    def label(self, label: Label | None) -> Label | None:
        if label is None or label.number not in self.numbers:
            return label
        return Label(number, self.source) if (number := self.numbers[label.number]) else None

    def optional(self, node: Expr | None) -> Expr | None:
        return node and rename(node, self.names)

    def variable(self, variable: Variable) -> Variable:
        if not self.names and not self.numbers:
            return variable
        arms = tuple(
            replace(
                arm,
                label=self.label(arm.label),
                condition=self.optional(arm.condition),
                formula=rename(arm.formula, self.names),
            )
            for arm in variable.arms
        )
        name, shown = self.names.get(variable.name, variable.name), variable.shown
        if shown:
            shown += name.removeprefix(variable.name)
        return replace(variable, name=name, arms=arms, shown=shown)

    def waivers(self, waivers: frozenset[Expr]) -> frozenset[Expr]:
        return frozenset(rename(waiver, self.names) for waiver in waivers)

    def rule(self, rule: Rule, waivers: frozenset[Expr]) -> Rule:
        return replace(
            rule,
            kind="waive" if rule.kind == "exempt" else rule.kind,
            label=self.label(rule.label),
            condition=rename(rule.condition, self.names),
            guard=self.optional(rule.guard),
            waivers=self.waivers(rule.waivers | waivers),
        )

    def note(self, note: Note, waivers: frozenset[Expr]) -> Note:
        subjects = tuple(replace(s, name=self.names.get(s.name, s.name)) for s in note.subjects)
        return replace(
            note,
            subjects=subjects,
            guard=self.optional(note.guard),
            waivers=self.waivers(note.waivers | waivers),
        )


def _suffixed(use: Use, used: Clause, bound: set[str], taken: Mapping[str, Span]) -> dict[str, str]:
    """What differs from one use to the next gets the suffix. The rest is shared."""
    names: dict[str, str] = {}
    for name, variable in used.variables.items():
        clashes = not variable.is_input and taken.get(name, variable.span) != variable.span
        if name in bound or clashes or any(other in names for other in variable.references):
            names[name] = f"{name}_{use.suffix}"
    return names


def take_in(use: Use, used: Clause, taken: Mapping[str, Span], source: str) -> Intake:
    """`taken` says where each name that the host has so far was declared."""
    _check_names(use, used)
    bindings = {b.name: b for b in use.bindings if use.suffix or b.formula != Name(b.name)}
    chosen = _chosen(use, used, set(bindings))
    names = _suffixed(use, used, set(bindings), taken) if use.suffix else {}
    adapter = _Adapter(use, names, source)
    intake = Intake([], [], [], [], {})

    order = dict.fromkeys((*used.inputs, *used.variables))
    for variable in (used.variables[name] for name in order if name in chosen):
        adapted = adapter.variable(variable)
        if binding := bindings.get(variable.name):
            arms = (Arm(None, None, binding.formula, NO_TEXT, binding.span),)
            intake.bound.append(
                replace(adapted, is_input=False, arms=arms, empirical=None, span=binding.span)
            )
        else:
            intake.variables.append(adapted)
        if use.suffix and variable.name not in names:
            intake.aliases[f"{variable.name}_{use.suffix}"] = variable.name

    if use.only:
        _take_attachments(used, chosen, adapter, intake)
        return intake
    # A used clause's exemption lifts that clause's own rules, never the host's.
    waivers = frozenset(rule.condition for rule in used.rules if rule.kind == "exempt")
    intake.rules.extend(adapter.rule(rule, waivers) for rule in used.rules)
    intake.notes.extend(adapter.note(note, waivers) for note in used.notes)
    return intake


def _take_attachments(used: Clause, chosen: set[str], adapter: _Adapter, intake: Intake) -> None:
    """Formulas taken with `for` keep the rejections and the notes that concern them alone."""
    for rule in used.rules:
        if rule.kind == "reject" and chosen.issuperset(names_in(rule.condition)):
            intake.rules.append(adapter.rule(replace(rule, waivers=frozenset()), frozenset()))
    for note in used.notes:
        subjects = tuple(subject for subject in note.subjects if subject.name in chosen)
        if note.kind != "report" and subjects and chosen.issuperset(names_in(note.guard)):
            narrowed = replace(note, subjects=subjects, waivers=frozenset())
            intake.notes.append(adapter.note(narrowed, frozenset()))
