"""Numbers and quantities as people type them. What could mean two things is refused."""

import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Literal

from clausework.base import limits
from clausework.units.unit import LOWERED, NUMBER, BadValue, Unit, parse_unit

DecimalMark = Literal[".", ","] | None

_QUANTITY = re.compile(
    r"(?P<sign>[-+]?) ?(?P<digits>[.,]?[0-9](?:[0-9.,'’]| (?=[0-9]{3}(?![0-9])))*)"
    r"(?:[eE](?P<power>[-+]?[0-9]+)"
    r"| ?[*·×x] ?10(?:\^(?P<ten>[-+]?[0-9]+)|(?P<raised>[⁻⁰¹²³⁴-⁹]+)))?"
    r" ?(?P<unit>.*)"
)
_MINUS_SIGNS = str.maketrans("−–", "--")
_HEADER = re.compile(r"(?P<name>.*?)\s*\[(?P<unit>[^\[\]]*)\]")


@lru_cache(maxsize=4096)
def exact_value(digits: str) -> Fraction:
    """Decimal reads text several times as fast, but not the ratios that a search makes."""
    return Fraction(digits) if "/" in digits else Fraction(*Decimal(digits).as_integer_ratio())


@dataclass(frozen=True)
class Quantity:
    """A number with the digits that it was written with, in plain form: `-2.50e6`."""

    digits: str
    unit: Unit = NUMBER

    @cached_property
    def number(self) -> Fraction:
        return exact_value(self.digits)

    @property
    def last_power(self) -> int:
        mantissa, _, power = self.digits.lower().partition("e")
        return int(power or 0) - len(mantissa.partition(".")[2])

    @property
    def last_digit(self) -> Fraction:
        """What one unit of the last digit written is worth."""
        return Fraction(10) ** self.last_power

    def __str__(self) -> str:
        return f"{self.digits} {self.unit.text}".rstrip()


def check_size(digits: str) -> None:
    """Refuses a plain number that is past the limits."""
    mantissa, _, power = digits.lower().partition("e")
    if sum(map(str.isdigit, mantissa)) > limits.DIGITS:
        raise BadValue(f"this number has more than {limits.DIGITS} digits", "round it")
    if len(power) > 5 or abs(int(power or 0)) > limits.POWER_OF_TEN:
        raise BadValue(
            "this number's power of ten is out of range",
            f"stay between 1e-{limits.POWER_OF_TEN} and 1e{limits.POWER_OF_TEN}",
        )


def _plain_digits(digits: str, decimal: DecimalMark) -> str:
    if re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", digits):
        mark = digits[-4]
        if (mark == "," and decimal is None) or (mark == "." and decimal == ","):
            whole, small = digits.replace(mark, ""), digits.replace(mark, decimal or ".")
            raise BadValue(
                f"{digits} is ambiguous: its {'comma' if mark == ',' else 'point'} could be a "
                "decimal mark or part the thousands",
                f"write {whole} or {small}",
            )
    for mark in (",", ".") if decimal == "," else (".",) if decimal else (".", ","):
        match = re.fullmatch(
            rf"([0-9]*|[1-9][0-9]{{0,2}}((?!\{mark})[ '’.,])[0-9]{{3}}(?:\2[0-9]{{3}})*)"
            rf"(?:\{mark}([0-9]*))?",
            digits,
        )
        if match:
            whole = re.sub(r"\D", "", match[1]) or "0"
            return f"{whole}.{match[3]}" if match[3] else whole
    raise BadValue(f"cannot read the number {digits}", f"write it like 1234{decimal or '.'}5")


def read_quantity(text: str, decimal: DecimalMark = None) -> Quantity:
    """Reads `600mm`, `0,6 m`, `6e2 mm`, `−3 kN` or `12`. `decimal` fixes the decimal mark."""
    tidy = " ".join(text.translate(_MINUS_SIGNS).split())
    if len(tidy) > 4 * limits.DIGITS:
        raise BadValue("this value is too long", f"a number has at most {limits.DIGITS} digits")
    match = _QUANTITY.fullmatch(tidy)
    if not match:
        raise BadValue(f'"{tidy}" is not a number')
    digits = match["sign"].strip("+") + _plain_digits(match["digits"], decimal)
    if power := match["power"] or match["ten"] or (match["raised"] or "").translate(LOWERED):
        if not re.fullmatch(r"[-+]?[0-9]+", power):
            raise BadValue(f"cannot read the power of ten in {tidy}", "write it like 2.5e6")
        digits += f"e{int(power)}"
    check_size(digits)
    if match["unit"] in ("-", "1"):  # "no unit" in a heading, but here a sign or a lost digit
        raise BadValue(f"cannot read the number {tidy}", "write it like -1234.5")
    return Quantity(digits, read_unit(match["unit"]))


def read_unit(text: str) -> Unit:
    """A unit outside a formula, where spaces can do no harm: `kN m`, `N / mm²`, `-`."""
    tidy = re.sub(r" ?([*/·]) ?", r"\1", " ".join(text.split())).replace(" ", "*")
    return NUMBER if tidy in ("-", "–", "1") else parse_unit(tidy)


def read_header(text: str) -> tuple[str, Unit | None]:
    """Splits a column's heading, `h [mm]`, into its name and its unit."""
    match = _HEADER.fullmatch(text.strip()[:200])
    return (match["name"], read_unit(match["unit"])) if match else (text.strip(), None)
