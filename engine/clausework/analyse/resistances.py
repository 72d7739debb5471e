"""Finds the resistances in a check that is written as a ratio, such as `E / R <= 1`."""

from collections.abc import Mapping

from clausework.analyse.model import Variable
from clausework.syntax import expressions as ex
from clausework.syntax.expressions import Expr
from clausework.units.unit import PURE


def _ratio_behind(variable: Variable) -> list[Expr]:
    """The one formula of a pure number that may be a utilisation."""
    is_plain = not variable.is_input and not variable.empirical and len(variable.arms) == 1
    is_pure = variable.type.shown_in.dimension == PURE
    return [variable.arms[0].formula] if is_plain and is_pure else []


def divisors(demand: Expr, variables: Mapping[str, Variable]) -> list[Expr]:
    """What the terms of a demand are divided by. Inside `abs` the author has allowed for signs."""
    found: list[Expr] = []
    followed: set[str] = set()
    terms = [demand]
    while terms:
        match term := terms.pop():
            case ex.Name(name=name) if name not in followed:
                followed.add(name)
                terms += _ratio_behind(variables[name])
            case ex.Sum() | ex.Call(function="sqrt" | "max" | "sum"):
                terms += term.operands
            case ex.Power():
                terms.append(term.base)
            case ex.Product():
                for operator, operand in zip(("*", *term.operators), term.operands, strict=True):
                    if operator == "/":
                        found.append(operand)
                    elif not isinstance(operand, ex.Name):  # a named factor is no utilisation
                        terms.append(operand)
    return found
