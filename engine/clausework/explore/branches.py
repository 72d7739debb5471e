"""A clause as smooth functions of one input, near one value of it.

The arms, table rows and branches of `min`, `max` and `abs` that hold at that value are fixed.
Each choice leaves a switch behind: a function whose sign made it. As long as no switch changes
its sign, the evaluation takes the same course, and so comes to the same verdict.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import sympy

from clausework.analyse.dimensions import bare_unit
from clausework.analyse.functions import FUNCTIONS
from clausework.analyse.model import Interval, Variable
from clausework.analyse.ordering import behind
from clausework.analyse.resistances import divisors
from clausework.base import limits
from clausework.evaluate import numbers
from clausework.evaluate.formulas import (
    Value,
    arguments_of,
    bare_values,
    calculate,
    spread,
    with_local,
)
from clausework.evaluate.inputs import Case
from clausework.evaluate.lookups import look_up
from clausework.evaluate.numbers import Undefined
from clausework.evaluate.symbolic import Symbolic, chain
from clausework.evaluate.workings import Workings
from clausework.syntax import expressions as ex
from clausework.syntax.expressions import Expr
from clausework.syntax.statements import Rule
from clausework.units.unit import NUMBER

# These pass through zero where a function's domain ends.
_DOMAIN_EDGES: dict[str, Callable[[Symbolic], tuple[Symbolic, ...]]] = {
    "sqrt": lambda x: (x,),
    "ln": lambda x: (x,),
    "exp": lambda x: (x - 230, x + 230),
    "asin": lambda x: (x - 1, x + 1),
    "acos": lambda x: (x - 1, x + 1),
    "tan": lambda x: (FUNCTIONS["cos"].formula(sympy, x),),
    "cot": lambda x: (FUNCTIONS["sin"].formula(sympy, x),),
}


class Scope(NamedTuple):
    """`forms` has the names that move with the free input."""

    values: Mapping[str, Value]
    forms: Mapping[str, Symbolic]


class Branch:
    """`free` stands for the input called `name`, in base units.

    `whole` gathers the forms that a type asks to be whole numbers.
    """

    def __init__(self, case: Case, name: str, free: Symbolic) -> None:
        self.clause = case.clause
        self.workings = Workings(case)
        self.switches: dict[Symbolic, None] = {}
        self.whole: list[Symbolic] = []
        self.forms = {name: free}
        self.scope = Scope(self.workings.values, self.forms)
        self.moving = {name}
        for other, variable in self.clause.variables.items():
            if other not in case.entries and self.moving.intersection(variable.references):
                self.moving.add(other)
        self._waiting = self.moving - {name}

    def watch(self, *switches: Symbolic) -> None:
        self.switches.update(dict.fromkeys(switches))

    def watch_rule(self, rule: Rule) -> None:
        if rule.guard:
            self.watch_condition(rule.guard)
            if self.workings.test(rule.guard) is False:
                return
        self.watch_condition(rule.condition)
        if rule.kind == "check":
            # The signs of the sides and of their divisors can make a check defective.
            for side in ex.children(rule.condition):
                below = divisors(side, self.clause.variables, self.workings.arms_taken)
                formulas = (side, *(divisor.formula for divisor in below))
                self.watch(*filter(None, map(self.form, formulas)))

    def watch_condition(self, node: Expr) -> None:
        match node:
            case ex.Compare():
                self.watch(*(left - right for left, right in self.links(node)))
            case ex.Member():
                if (form := self.form(node.operand)) is not None:
                    self.watch(*(form - numbers.exact(Fraction(o)) for o in node.options))
            case ex.IsGiven():
                self.form(node.operand)
            case _:
                for child in ex.children(node):
                    self.watch_condition(child)

    def links(self, node: ex.Compare) -> list[tuple[Symbolic, Symbolic]]:
        pairs = pairwise(map(self.form, node.operands))
        return [(left, right) for left, right in pairs if left is not None and right is not None]

    def form(self, node: Expr) -> Symbolic | None:
        """None if the formula has no number here."""
        self._prepare(node)
        if self.workings.lacking(ex.names_in(node)):
            return None
        with suppress(Undefined):
            form = self._of(node, self.scope)
            return None if isinstance(form, str | tuple) else form
        return None

    def constant(self, node: Expr, scope: Scope) -> Symbolic:
        """What stands for a part of a formula that does not move."""
        return calculate(node, scope.values)

    def _prepare(self, node: Expr) -> None:
        """Follows the names that the evaluation read for this formula, the innermost first."""
        needed = set(ex.names_in(node)) & self._waiting
        if not needed:
            return
        needed = behind(needed, lambda name: self.workings.needs[name] & self._waiting)
        for name, variable in self.clause.variables.items():
            if name in needed and name in self._waiting:
                self._waiting.remove(name)
                self._follow(variable)

    def _follow(self, variable: Variable) -> None:
        for arm in variable.arms:
            if arm.condition:
                self.watch_condition(arm.condition)
        holding = [
            a for a in variable.arms if a.condition and self.workings.test(a.condition) is True
        ]
        for arm in holding or [arm for arm in variable.arms if not arm.condition]:
            self._prepare(arm.formula)
            if not self.workings.lacking(ex.names_in(arm.formula)):
                with suppress(Undefined):
                    self._define(variable, self.formula(variable, arm.formula))

    def _define(self, variable: Variable, form: Symbolic) -> None:
        declared = variable.type
        if declared.unit is None or declared.is_list:
            return
        self.forms[variable.name] = form
        if declared.sign:
            self.watch(form)
        if declared.is_integer:
            self.whole.append(form)
        self.watch(*(form - numbers.exact(Fraction(option)) for option in declared.options))

    def formula(self, variable: Variable, node: Expr) -> Symbolic:
        empirical, variables = variable.empirical, self.clause.variables
        if not empirical:
            return self._of(node, self.scope)
        forms = {
            name: self.forms[name]
            / numbers.size_of(bare_unit(empirical, variables[name].type.shown_in) or NUMBER)
            for name in ex.names_in(node)
            if name in self.forms
        }
        scope = Scope(bare_values(node, empirical, self.scope.values, variables), forms)
        return self._of(node, scope) * numbers.size_of(empirical.gives)

    def _of(self, node: Expr, scope: Scope) -> Symbolic:
        if isinstance(node, ex.Lookup):
            return self._lookup(node, scope)
        if not any(name in scope.forms for name in ex.names_in(node)):
            return self.constant(node, scope)
        match node:
            case ex.Name():
                return scope.forms[node.name]
            case ex.Negate():
                return -self._of(node.operand, scope)
            case ex.Sum() | ex.Product():
                return self._chain(node, scope)
            case ex.Power():
                return self._power(node, scope)
        assert isinstance(node, ex.Call | ex.Each)
        return self._call(node, scope)

    def _chain(self, node: ex.Sum | ex.Product, scope: Scope) -> Symbolic:
        parts = [self._of(operand, scope) for operand in node.operands]
        for index, operator in enumerate(node.operators, 1):
            if operator == "/":
                self.watch(parts[index])
                numbers.divide(sympy.S.One, calculate(node.operands[index], scope.values))
        return chain(node, parts)

    def _power(self, node: ex.Power, scope: Scope) -> Symbolic:
        base, exponent = self._of(node.base, scope), self._of(node.exponent, scope)
        if not (exponent.is_Integer and exponent > 0):
            self.watch(base, exponent - limits.EXPONENT, exponent + limits.EXPONENT)
        if exponent.free_symbols and calculate(node.base, scope.values) <= 0:
            self.watch(exponent)
            self.whole += [exponent] if base != 0 else []
        calculate(node, scope.values)
        return self.raised(base, exponent)

    def raised(self, base: Symbolic, exponent: Symbolic) -> Symbolic:
        # sympy would try to factor the integers under an exact root.
        is_root = exponent.is_Rational and not exponent.is_Integer
        return base ** (exponent.evalf(40) if is_root else exponent)

    def _arguments(self, node: ex.Call | ex.Each, scope: Scope) -> list[Symbolic]:
        if isinstance(node, ex.Call):
            return spread(*(self._of(operand, scope) for operand in node.operands))
        forms = {name: form for name, form in scope.forms.items() if name != node.variable}
        return [
            self._of(node.body, Scope(with_local(scope.values, node.variable, item), forms))
            for item in calculate(node.items, scope.values)
        ]

    def _call(self, node: ex.Call | ex.Each, scope: Scope) -> Symbolic:
        function, forms = FUNCTIONS[node.function], self._arguments(node, scope)
        values = arguments_of(node, scope.values)
        if function.picks:
            index = function.picks(range(len(forms)), key=lambda i: numbers.fraction(values[i]))
            self.watch(*(form - forms[index] for form in forms))
            return forms[index]
        if node.function == "abs":
            self.watch(forms[0])
            return -forms[0] if values[0] < 0 else forms[0]
        if node.function in _DOMAIN_EDGES:
            self.watch(*_DOMAIN_EDGES[node.function](forms[0]))
        numbers.apply(node.function, values)
        if node.function == "sqrt":
            return self.raised(forms[0], sympy.S.Half)
        return function.formula(sympy, *forms)

    def _lookup(self, node: ex.Lookup, scope: Scope) -> Symbolic:
        table = self.clause.tables[node.table]
        for key, operand in zip(table.keys, node.operands, strict=True):
            column, form = table.columns[key], self._of(operand, scope)
            if column.unit is None or isinstance(form, str) or not form.free_symbols:
                continue
            for value in dict.fromkeys(cell.value for cell in column.cells):
                edges = (value.low, value.high) if isinstance(value, Interval) else (value,)
                places = (edge for edge in edges if isinstance(edge, Fraction))
                self.watch(*(form - numbers.to_base(place, column.unit) for place in places))
        value, found = look_up(node, table, scope.values)
        return self._of(found.interpolation, scope) if found.interpolation else value
