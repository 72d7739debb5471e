"""Rewrites statements in other names and equation numbers."""

from collections.abc import Mapping
from dataclasses import replace

from clausework.analyse.model import Variable
from clausework.base.errors import RuleError
from clausework.syntax.expressions import Each, Expr, names_in, rename, walk
from clausework.syntax.statements import Label, Note, Rule, Use


def renamed(node: Expr, names: Mapping[str, str]) -> Expr:
    """Refuses to give a name the spelling of a `for`'s own variable, which would hide it."""
    for each in (inner for inner in (walk(node) if names else ()) if isinstance(inner, Each)):
        for name in names_in(each.body):
            if name != each.variable and names.get(name) == each.variable:
                raise RuleError.of(
                    f"`use … as` makes {name} stand for {each.variable}, which this `for` hides",
                    each.span,
                    "choose another suffix, or another name after `for`",
                )
    return rename(node, names)


class Adapter:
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
        return node and renamed(node, self.names)

    def variable(self, variable: Variable) -> Variable:
        if not self.names and not self.numbers:
            return variable
        arms = tuple(
            replace(
                arm,
                label=self.label(arm.label),
                condition=self.optional(arm.condition),
                formula=renamed(arm.formula, self.names),
            )
            for arm in variable.arms
        )
        name, shown = self.names.get(variable.name, variable.name), variable.shown
        if shown:
            shown += name.removeprefix(variable.name)
        return replace(variable, name=name, arms=arms, shown=shown)

    def waivers(self, waivers: frozenset[Expr]) -> frozenset[Expr]:
        return frozenset(renamed(waiver, self.names) for waiver in waivers)

    def rule(self, rule: Rule, waivers: frozenset[Expr]) -> Rule:
        return replace(
            rule,
            kind="waive" if rule.kind == "exempt" else rule.kind,
            label=self.label(rule.label),
            condition=renamed(rule.condition, self.names),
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
