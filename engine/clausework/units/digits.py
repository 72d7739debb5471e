"""Rounds a number for print. Values themselves are never rounded."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from math import floor

SIGNIFICANT = 4
_PLAIN_POWERS = range(-6, 7)

Rounding = Callable[[Fraction], int]


def nearest(number: Fraction) -> int:
    """Halves go away from zero, as they do by hand."""
    above, below = number.numerator, number.denominator
    size = (2 * abs(above) + below) // (2 * below)
    return size if above >= 0 else -size


def _over_power(number: Fraction, power: int) -> tuple[int, int]:
    """The number over a power of ten, as two integers, which are far quicker than a Fraction."""
    if power < 0:
        return number.numerator * 10**-power, number.denominator
    return number.numerator, number.denominator * 10**power


def leading_power(number: Fraction) -> int:
    """The power of ten of the first digit."""
    bits = abs(number.numerator).bit_length() - number.denominator.bit_length()
    power = floor(bits * 0.30103) + 1
    while True:
        above, below = _over_power(number, power)
        if abs(above) >= below:
            return power
        power -= 1


def rounded(number: Fraction, significant: int = SIGNIFICANT, how: Rounding = nearest) -> str:
    """`0.4095`, `316`, `1234567` or `656.3e6`. Only a rounded number ends in decimal zeros."""
    if not number:
        return "0"
    power = leading_power(number)
    last = power - significant + 1
    if power in _PLAIN_POWERS:
        last = min(last, 0)
    above, below = _over_power(number, last)
    count = how(Fraction(above, below))
    is_exact = count * below == above
    if not is_exact and abs(count) == 10**significant and last < 0:
        count, last = count // 10, last + 1
    while is_exact and last < power and count % 10 == 0:
        count, last = count // 10, last + 1
    shift = 0 if power in _PLAIN_POWERS else power - power % 3
    return f"{Decimal(f'{count}e{last - shift}'):f}" + (f"e{shift}" if shift else "")


def in_full(number: Fraction) -> str | None:
    """Every digit, if there are not too many."""
    digits = rounded(number, 15)
    return digits if Fraction(digits) == number else None
