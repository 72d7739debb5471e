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
    size = floor(abs(number) + Fraction(1, 2))
    return size if number >= 0 else -size


def leading_power(number: Fraction) -> int:
    """The power of ten of the first digit."""
    bits = abs(number.numerator).bit_length() - number.denominator.bit_length()
    power = floor(bits * 0.30103) + 1
    while Fraction(10) ** power > abs(number):
        power -= 1
    return power


def rounded(number: Fraction, significant: int = SIGNIFICANT, how: Rounding = nearest) -> str:
    """`0.4095`, `316`, `1234567` or `656.3e6`. Only a rounded number ends in decimal zeros."""
    if not number:
        return "0"
    power = leading_power(number)
    last = power - significant + 1
    if power in _PLAIN_POWERS:
        last = min(last, 0)
    step = Fraction(10) ** last
    count = how(number / step)
    if count * step != number and abs(count) == 10**significant and last < 0:
        count, last = count // 10, last + 1
    while last < power and count % 10 == 0 and count * Fraction(10) ** last == number:
        count, last = count // 10, last + 1
    shift = 0 if power in _PLAIN_POWERS else power - power % 3
    return f"{Decimal(f'{count}e{last - shift}'):f}" + (f"e{shift}" if shift else "")


def in_full(number: Fraction) -> str | None:
    """Every digit, if there are not too many."""
    digits = rounded(number, 15)
    return digits if Fraction(digits) == number else None
