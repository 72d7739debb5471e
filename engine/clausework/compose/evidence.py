"""Why a condition comes out as it does in one case, in words and numbers."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from clausework.compose import boxes as bx
from clausework.compose.document import Phrase
from clausework.compose.layout import EQUALS, Layout
from clausework.compose.lines import Lines
from clausework.compose.phrases import with_commas
from clausework.compose.substitution import is_literal
from clausework.compose.words import say
from clausework.evaluate.formulas import holds
from clausework.evaluate.numbers import exact
from clausework.syntax import expressions as ex
from clausework.syntax.conditions import conjuncts, negation
from clausework.syntax.expressions import Expr


class _Outcome(NamedTuple):
    """`facts` are the simple conditions that decide it, each turned so that it is true."""

    is_true: bool
    facts: tuple[Expr, ...]


class Evidence:
    def __init__(self, lines: Lines, inline: Layout) -> None:
        self.lines = lines
        self.inline = inline
        self.trail = lines.trail

    def _say(self, key: str) -> str:
        return say(self.inline.language, key)

    def value(self, name: str) -> bx.Box:
        return bx.joined([self.inline.of(v) for v in self.lines.value(name)], self.inline.separator)

    def with_numbers(self, condition: Expr) -> Phrase:
        """A condition in running text, with the numbers that decide it."""
        if isinstance(condition, ex.Junction) and not any(
            isinstance(operand, ex.Junction) for operand in condition.operands
        ):
            between = f" {self._say(condition.operator)} "
            return with_commas(map(self.with_numbers, condition.operands), between)
        written, sides = self.inline.written(condition), self.lines.condition(condition).sides
        if sides != condition:
            return (written, " (", self.inline.of(sides), ")")
        choices = self.choices(condition)
        return (written, " (", choices, ")") if choices else (written,)

    def choices(self, condition: Expr) -> bx.Box | None:
        """What the choices in a condition are here, unless the condition says so itself."""
        if isinstance(condition, ex.Compare):
            return None
        tests = [node for node in ex.walk(condition) if isinstance(node, ex.Member)]
        operands = (test.operand for test in tests if not self._names_its_choice(test))
        names = [name for name in ex.names_in(*operands) if name in self.trail.values]
        if not names:
            return None
        here = bx.Upright(f"{self._say('here')} ", is_prose=True)
        if isinstance(condition, ex.Member):
            return bx.row(here, self.value(names[0]))
        each = [bx.row(self.inline.symbol(name), EQUALS, self.value(name)) for name in names]
        return bx.row(here, bx.joined(each, self.inline.separator))

    def why(self, conditions: list[Expr], are_true: bool) -> Phrase:
        """The facts that make all of them true, or all false. Empty if the case leaves one open."""
        facts: dict[Expr, None] = {}
        for outcome in map(self._outcome, conditions):
            if outcome is None or outcome.is_true != are_true:
                return ()
            facts |= dict.fromkeys(outcome.facts)
        valued = ex.names_in(*(fact for fact in facts if not isinstance(fact, ex.IsGiven)))
        states: list[Phrase] = []
        comparisons: list[Phrase] = []
        for fact in facts:
            if isinstance(fact, ex.IsGiven):
                if fact.negated or ex.names_in(fact)[0] not in valued:
                    word = self._say("not_given" if fact.negated else "given")
                    states.append((self.inline.of(fact.operand), f" {word}"))
            elif isinstance(fact, ex.Member) and isinstance(fact.operand, ex.Name):
                name = fact.operand.name
                states.append((self.inline.symbol(name), ": ", self.value(name)))
            elif _states_its_value(fact):
                comparisons.append((self.inline.written(fact),))
            else:
                comparisons.append(self.with_numbers(fact))
        if comparisons:
            since = with_commas(comparisons, f" {self._say('and')} ")
            states.append((f"{self._say('since')} ", *since))
        return with_commas(dict.fromkeys(states), "; ")

    def _names_its_choice(self, test: ex.Member) -> bool:
        outcome = self._outcome(test)
        return bool(outcome and outcome.is_true and not test.negated and len(test.options) == 1)

    def _outcome(self, node: Expr) -> _Outcome | None:
        """None where the trail lacks a value."""
        match node:
            case ex.Junction():
                return self._junction(node)
            case ex.Not():
                outcome = self._outcome(node.operand)
                return outcome and outcome._replace(is_true=not outcome.is_true)
            case ex.IsGiven(operand=ex.Name(name=name)):
                is_input = name in self.trail.clause.inputs
                is_given = name in (self.trail.entries if is_input else self.trail.values)
                return _Outcome(is_given != node.negated, (replace(node, negated=not is_given),))
            case ex.Member(operand=ex.Name(name=name)) if name in self.trail.values:
                value = self.trail.values[name]
                options = (
                    o if isinstance(value, str) else exact(Fraction(o)) for o in node.options
                )
                is_among = any(holds(value, "=", option) for option in options)
                return _Outcome(is_among != node.negated, (node,))
            case ex.Compare():
                return self._comparison(node)
        return None

    def _junction(self, node: ex.Junction) -> _Outcome | None:
        """The first operand that settles it, as in the evaluation, or else all of them."""
        settles = node.operator == "or"
        outcomes = []
        for outcome in map(self._outcome, node.operands):
            if outcome and outcome.is_true == settles:
                return outcome
            outcomes.append(outcome)
        if None in outcomes:
            return None
        return _Outcome(not settles, tuple(f for o in outcomes if o for f in o.facts))

    def _comparison(self, node: ex.Compare) -> _Outcome | None:
        sides = [self.lines.known(operand) for operand in node.operands]
        if any(side is None for side in sides):
            return None
        truths = map(holds, sides, node.operators, sides[1:])
        for link, is_true in zip(conjuncts(node), truths, strict=True):
            if not is_true:
                return _Outcome(False, (negation(link),))
        return _Outcome(True, (node,))


def _states_its_value(fact: Expr) -> bool:
    return (
        isinstance(fact, ex.Compare)
        and fact.operators == ("=",)
        and isinstance(fact.operands[0], ex.Name)
        and is_literal(fact.operands[1])
    )
