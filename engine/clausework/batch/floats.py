"""The range in which floats stand in for exact numbers. Rows beyond it are checked one by one."""

import numpy as np

from clausework.batch.grouping import Array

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
