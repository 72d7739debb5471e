"""Units: their dimensions, exact factors and spellings, from `units.toml`."""

import re
import tomllib
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from pathlib import Path

from clausework.base import limits
from clausework.base.suggest import did_you_mean

_DATA = tomllib.loads(Path(__file__).with_name("units.toml").read_text(encoding="utf-8"))
_BASE: list[str] = _DATA["base"]
SYMBOLS: tuple[str, ...] = (*_BASE, *_DATA["units"], *_DATA["over_pi"])

RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹·⋅", "-0123456789**")
_FACTOR = re.compile(r"([^\W\d_]+|[°%‰])(?:\^?(-?[0-9]{1,3}))?")

Dimension = tuple[int, ...]
"""The exponent of each base unit."""

PURE: Dimension = (0,) * len(_BASE)


class BadValue(ValueError):
    """A unit or number cannot be read. The caller knows its place."""

    def __init__(self, message: str, hint: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint


@dataclass(frozen=True)
class Unit:
    """One of this unit is `factor / pi^over_pi` in base units. `text` is its plain spelling."""

    text: str
    dimension: Dimension
    factor: Fraction = Fraction(1)
    over_pi: int = 0

    def __hash__(self) -> int:
        return hash(self.text)

    @cached_property
    def pretty(self) -> str:
        """As it is printed: `N/mm²`."""
        raised = re.sub(r"\^(-?\d+)", lambda match: match[1].translate(RAISED), self.text)
        return raised.replace("*", "·").replace("deg", "°")

    def times(self, other: "Unit", power: int = 1) -> "Unit":
        return Unit(
            self.text,
            combine(self.dimension, other.dimension, power),
            self.factor * other.factor**power,
            self.over_pi + other.over_pi * power,
        )


NUMBER = Unit("", PURE)


def combine(left: Dimension, right: Dimension, power: int = 1) -> Dimension:
    return tuple(a + power * b for a, b in zip(left, right, strict=True))


@cache
def _named(symbol: str) -> Unit:
    if symbol in _BASE:
        return Unit(symbol, tuple(int(symbol == base) for base in _BASE))
    over_pi = symbol in _DATA["over_pi"]
    factor, _, of = _DATA["over_pi" if over_pi else "units"][symbol].partition(" ")
    return Unit(symbol, PURE, Fraction(factor), int(over_pi)).times(parse_unit(of))


def _split(symbol: str) -> list[str]:
    """A symbol, or the force and the length of a moment written as one word."""
    if symbol in SYMBOLS:
        return [symbol]
    for cut in range(1, min(len(symbol), 4)):
        force, length = symbol[:cut], symbol[cut:]
        if (
            force in SYMBOLS
            and length in SYMBOLS
            and _named(force).dimension == _named("N").dimension
            and _named(length).dimension == _named("m").dimension
        ):
            return [force, length]
    if symbol in ("in", "t", "h"):
        word = {"in": "inch", "t": "tonne", "h": "hour"}[symbol]
        raise BadValue(f"unknown unit {symbol}", f"if you mean the {word}, write {word}")
    known = [*SYMBOLS, "kNm", "Nmm"]
    raise BadValue(
        f"unknown unit {symbol}",
        did_you_mean(symbol, known, "units are written like mm, kN, kNm, N/mm^2 or deg"),
    )


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """Reads `kNm`, `kN·m`, `N/mm²`, `N/mm2`, `N/mm^2` or `1/m`. The empty text is a pure number."""
    if not text:
        return NUMBER
    plain = text.translate(LOWERED)
    pieces = re.split(r"([*/])", plain[1:] if plain.startswith("1/") else f"*{plain}")[1:]
    unit, spelled = NUMBER, ""
    for operator, piece in zip(pieces[::2], pieces[1::2], strict=True):
        match = _FACTOR.fullmatch(piece)
        if not match or len(pieces) > 2 * limits.UNIT_EXPONENT:
            raise BadValue(f"cannot read the unit {text[:40]}", "write it like N/mm^2 or kNm")
        if operator == "*" and "/" in spelled:
            raise BadValue(f"the unit {text} can be read in two ways", "put each * before the /")
        symbol, power = _DATA["spellings"].get(match[1], match[1]), int(match[2] or 1)
        if not 0 < abs(power) <= limits.UNIT_EXPONENT:
            raise BadValue(
                f"the exponent in the unit {text} is out of range",
                f"use 1 to {limits.UNIT_EXPONENT}",
            )
        if not spelled and operator == "/":
            operator, power = "*", -power
        sign = 1 if operator == "*" else -1
        *force, last = _split(symbol)
        # In kNm², as engineers write it, only the length is squared.
        for factor in force:
            unit = unit.times(_named(factor), sign if power > 0 else -sign)
        unit = unit.times(_named(last), sign * power)
        spelled += (operator if spelled else "") + symbol + (f"^{power}" if power != 1 else "")
    return replace(unit, text=spelled)


ANGLE: Dimension = _named("deg").dimension


@cache
def _kinds() -> dict[Dimension, tuple[Unit, str]]:
    named = ((parse_unit(text), kind) for text, kind in _DATA["kinds"].items())
    return {PURE: (NUMBER, "a pure number")} | {u.dimension: (u, kind) for u, kind in named}


def usual_unit(dimension: Dimension) -> Unit:
    """A unit to show a value in, where the rule declares none."""
    if dimension in _kinds():
        return _kinds()[dimension][0]
    length, mass, time, angle, temperature = dimension
    powers = {"N": mass, "mm": length - mass, "s": time + 2 * mass, "deg": angle, "K": temperature}
    unit = NUMBER
    for symbol, power in powers.items():
        unit = unit.times(_named(symbol), power)
    text = "*".join(s if p == 1 else f"{s}^{p}" for s, p in powers.items() if p)
    return replace(unit, text=text)


def kind_of(dimension: Dimension) -> str:
    """`a force`, `a length`, or failing that, `a value in N*s`."""
    if dimension in _kinds():
        return _kinds()[dimension][1]
    return f"a value in {usual_unit(dimension).text}"
