"""The value of a formula whose names all have values."""

from collections import ChainMap
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, TypeAlias

from clausework.analyse.dimensions import bare_unit
from clausework.analyse.model import Variable
from clausework.evaluate import numbers
from clausework.evaluate.numbers import Real
from clausework.syntax import expressions as ex
from clausework.syntax.conditions import SIGNS
from clausework.syntax.expressions import Expr
from clausework.syntax.statements import Empirical
from clausework.units.quantity import exact_value
from clausework.units.unit import Unit

Value: TypeAlias = Any
"""A Real in base units, a tuple of them, or a word."""


def holds(left: Value, operator: str, right: Value) -> bool:
    order = int(left != right) if isinstance(left, str) else numbers.order(left, right)
    return order in SIGNS[operator]


@lru_cache(maxsize=4096)
def _literal(digits: str, unit: Unit) -> Real:
    return numbers.to_base(exact_value(digits), unit)


def with_local(values: Mapping[str, Value], name: str, value: Value) -> Mapping[str, Value]:
    return ChainMap({name: value}, values)  # type: ignore[arg-type]


def spread(*values: Value) -> list[Value]:
    """With each list's items in its place."""
    return [item for value in values for item in (value if isinstance(value, tuple) else (value,))]


def arguments_of(node: ex.Call | ex.Each, values: Mapping[str, Value]) -> list[Real]:
    """With lists spread out."""
    if isinstance(node, ex.Each):
        items = calculate(node.items, values)
        return [calculate(node.body, with_local(values, node.variable, item)) for item in items]
    return spread(*(calculate(operand, values) for operand in node.operands))


def calculate(node: Expr, values: Mapping[str, Value]) -> Value:
    """Raises `Undefined` where there is no real result."""
    match node:
        case ex.Name():
            return values[node.name]
        case ex.Number():
            return _literal(node.digits, node.unit)
        case ex.Product() | ex.Sum():
            result = calculate(node.operands[0], values)
            for operator, operand in zip(node.operators, node.operands[1:], strict=True):
                value = calculate(operand, values)
                if operator == "*":
                    result = numbers.bounded(result * value)
                elif operator == "/":
                    result = numbers.divide(result, value)
                else:
                    result = numbers.add(result, value if operator == "+" else -value)
            return result
        case ex.Power():
            return numbers.power(calculate(node.base, values), calculate(node.exponent, values))
        case ex.Call() | ex.Each():
            return numbers.apply(node.function, arguments_of(node, values))
        case ex.Negate():
            return -calculate(node.operand, values)
        case ex.Pi():
            return numbers.PI
        case ex.Word():
            return node.word
    raise AssertionError(f"analysis lets no {type(node).__name__} into a formula")


def bare_values(
    formula: Expr,
    empirical: Empirical | None,
    values: Mapping[str, Value],
    variables: Mapping[str, Variable],
) -> Mapping[str, Value]:
    """The values as an empirical formula takes them: bare numbers in its listed units."""
    if empirical is None:
        return values
    bare = {}
    for name in ex.names_in(formula):
        value = values[name]
        if unit := bare_unit(empirical, variables[name].type.shown_in):
            size = numbers.size_of(unit)
            value = (
                tuple(item / size for item in value) if isinstance(value, tuple) else value / size
            )
        bare[name] = value
    return bare
