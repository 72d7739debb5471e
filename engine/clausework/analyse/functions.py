"""Each function of the language, once: its units, its mathematics, its domain and its print."""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple

UnitRule = Literal["keeps", "counts", "halves", "pure", "of_angle", "to_angle"]
Style = Literal["call", "root", "bars", "floor", "ceiling", "sigma"]


class Domain(NamedTuple):
    """`holds` takes sympy and the argument, and gives a truth value or a sympy condition."""

    holds: Callable[[Any, Any], Any]
    needs: str


class Function(NamedTuple):
    """`formula` takes sympy and the arguments, and gives a sympy expression.

    Values, proofs and array functions all come from it. Angles are in degrees. sympy is handed
    in, so that reading a rule does not pay for its import. `picks` finds the argument that governs.
    """

    units: UnitRule
    formula: Callable[..., Any]
    domain: Domain | None = None
    takes_many: bool = False
    picks: Callable[..., Any] | None = None
    is_rational: bool = False
    style: Style = "call"
    printed: str = ""


def _many(formula: Callable[..., Any], units: UnitRule = "keeps", **more: Any) -> Function:
    return Function(units, formula, takes_many=True, is_rational=True, **more)


def _of_angle(name: str, domain: Domain | None = None) -> Function:
    return Function("of_angle", lambda sp, x: getattr(sp, name)(x * sp.pi / 180), domain)


def _to_angle(name: str, domain: Domain | None = None) -> Function:
    return Function(
        "to_angle",
        lambda sp, x: getattr(sp, name)(x) * 180 / sp.pi,
        domain,
        printed=f"arc{name[1:]}",
    )


_UNIT_RANGE = Domain(lambda sp, x: sp.Abs(x) <= 1, "a value from -1 to 1")
_NO_RIGHT_ANGLE = Domain(lambda sp, x: sp.Ne(sp.Mod(x, 180), 90), "an angle other than 90°")
_NO_STRAIGHT_ANGLE = Domain(lambda sp, x: sp.Ne(sp.Mod(x, 180), 0), "an angle other than 0°")

FUNCTIONS: dict[str, Function] = {
    "min": _many(lambda sp, *xs: sp.Min(*xs), picks=min),
    "max": _many(lambda sp, *xs: sp.Max(*xs), picks=max),
    "sum": _many(lambda sp, *xs: sp.Add(*xs), style="sigma"),
    "count": _many(lambda sp, *xs: sp.Integer(len(xs)), "counts"),
    "abs": Function("keeps", lambda sp, x: abs(x), is_rational=True, style="bars"),
    "floor": Function("pure", lambda sp, x: sp.floor(x), is_rational=True, style="floor"),
    "ceil": Function("pure", lambda sp, x: sp.ceiling(x), is_rational=True, style="ceiling"),
    "sqrt": Function(
        "halves",
        lambda sp, x: sp.sqrt(x),
        Domain(lambda sp, x: x >= 0, "a value that is not negative"),
        style="root",
    ),
    "exp": Function(
        "pure",
        lambda sp, x: sp.exp(x),
        Domain(lambda sp, x: sp.Abs(x) <= 230, "a value from -230 to 230"),
    ),
    "ln": Function(
        "pure", lambda sp, x: sp.log(x), Domain(lambda sp, x: x > 0, "a value above zero")
    ),
    "sin": _of_angle("sin"),
    "cos": _of_angle("cos"),
    "tan": _of_angle("tan", _NO_RIGHT_ANGLE),
    "cot": _of_angle("cot", _NO_STRAIGHT_ANGLE),
    "asin": _to_angle("asin", _UNIT_RANGE),
    "acos": _to_angle("acos", _UNIT_RANGE),
    "atan": _to_angle("atan"),
}
