"""Floats that stand in for exact inputs. Rows beyond their range are checked one by one."""

from functools import lru_cache

import numpy as np

from clausework.analyse.model import Variable
from clausework.batch.grouping import Array
from clausework.batch.vocabulary import Vocabulary
from clausework.evaluate import numbers
from clausework.evaluate.inputs import Entry
from clausework.units.quantity import Quantity
from clausework.units.unit import Unit

ORDINARY_POWER = 30
MOST_WHOLE = 1e14
MOST_FAITHFUL_DIGITS = 15
"""Two numbers of this many digits are never one float."""

_LARGEST = 10.0**ORDINARY_POWER
_SMALLEST = 1 / _LARGEST


def is_extreme(values: Array) -> Array:
    is_large = (values > _LARGEST) | (values < -_LARGEST)
    return is_large | ((values < _SMALLEST) & (values > -_SMALLEST) & (values != 0))


def is_ordinary_and_positive(values: Array) -> bool:
    """Of all the values. This is the usual case, and quick to tell."""
    return bool(np.min(values, initial=1) >= _SMALLEST and np.max(values, initial=1) <= _LARGEST)


@lru_cache(maxsize=256)
def _ratio(unit: Unit, to: Unit) -> float:
    return float(numbers.size_of(unit) / numbers.size_of(to))


def converted(values: Array, unit: Unit, to: Unit) -> Array:
    """Divides by 1000 rather than multiply by 0.001, which keeps round numbers round."""
    if (ratio := _ratio(unit, to)) == 1:
        return values
    return values * ratio if ratio > 1 else values / _ratio(to, unit)


def floats_of(entry: Entry, variable: Variable, words: Vocabulary) -> list[float]:
    if isinstance(entry, str):
        return [words.code(entry)]
    items = (entry,) if isinstance(entry, Quantity) else entry
    return [converted(float(item.digits), item.unit, variable.type.shown_in) for item in items]


def is_unusual(values: Array, variable: Variable) -> Array:
    return np.abs(values) > MOST_WHOLE if variable.type.is_integer else is_extreme(values)
