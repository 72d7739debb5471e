"""Formulas and conditions as sympy expressions, in base units, built from the tree alone."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import sympy

from clausework.analyse.dimensions import bare_unit
from clausework.analyse.functions import FUNCTIONS
from clausework.analyse.model import Variable
from clausework.evaluate.formulas import spread
from clausework.evaluate.numbers import exact, power
from clausework.syntax import expressions as ex
from clausework.syntax.expressions import Expr
from clausework.units.unit import Unit

Symbolic: TypeAlias = Any
"""A sympy expression, or for a list, a tuple of them."""

Meaning = Callable[[str], Symbolic]
"""What a name stands for. The caller makes the symbols, so no user's text names one."""

RELATIONS = {
    "<": sympy.Lt,
    "<=": sympy.Le,
    "=": sympy.Eq,
    ">=": sympy.Ge,
    ">": sympy.Gt,
    "!=": sympy.Ne,
}


def exact_size(unit: Unit) -> Symbolic:
    return exact(unit.factor) / sympy.pi**unit.over_pi


def bound(meaning: Meaning, name: str, value: Symbolic) -> Meaning:
    return lambda other: value if other == name else meaning(other)


def _power(base: Symbolic, exponent: Symbolic) -> Symbolic:
    """Raises `Undefined` where the numbers in a power are past the limits, as evaluation would."""
    if getattr(exponent, "is_Rational", False):
        coefficient = abs(sympy.S(base).as_coeff_Mul()[0])
        power(coefficient if coefficient.is_Rational and coefficient else sympy.S.One, exponent)
    return base**exponent


def chain(node: ex.Sum | ex.Product, parts: Sequence[Symbolic]) -> Symbolic:
    """The sum or product, given what each of its operands stands for."""
    terms = (
        -part if operator == "-" else 1 / part if operator == "/" else part
        for operator, part in zip(("", *node.operators), parts, strict=True)
    )
    return (sympy.Add if isinstance(node, ex.Sum) else sympy.Mul)(*terms)


def symbolic(node: Expr, meaning: Meaning) -> Symbolic:
    """A formula. Lookups, words and integrals are left to the caller, who knows the case."""
    match node:
        case ex.Number():
            return exact(Fraction(node.digits)) * exact_size(node.unit)
        case ex.Pi():
            return sympy.pi
        case ex.Name():
            return meaning(node.name)
        case ex.Negate():
            return -symbolic(node.operand, meaning)
        case ex.Sum() | ex.Product():
            return chain(node, [symbolic(operand, meaning) for operand in node.operands])
        case ex.Power():
            return _power(symbolic(node.base, meaning), symbolic(node.exponent, meaning))
        case ex.Call():
            found = (symbolic(operand, meaning) for operand in node.operands)
            return FUNCTIONS[node.function].formula(sympy, *spread(*found))
        case ex.Each():
            items = symbolic(node.items, meaning)
            terms = (symbolic(node.body, bound(meaning, node.variable, item)) for item in items)
            return FUNCTIONS[node.function].formula(sympy, *terms)
    raise AssertionError(f"a {type(node).__name__} is no plain formula")


def symbolic_arm(
    variable: Variable, formula: Expr, meaning: Meaning, variables: Mapping[str, Variable]
) -> Symbolic:
    """One of a variable's formulas, with the conversions that an empirical one needs."""
    empirical = variable.empirical
    if empirical is None:
        return symbolic(formula, meaning)

    def bare(name: str) -> Symbolic:
        value, unit = meaning(name), bare_unit(empirical, variables[name].type.shown_in)
        size = exact_size(unit) if unit else 1
        return tuple(item / size for item in value) if type(value) is tuple else value / size

    return symbolic(formula, bare) * exact_size(empirical.gives)
