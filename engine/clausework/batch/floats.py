"""The range in which floats stand in for exact numbers. Rows beyond it are checked one by one."""

import numpy as np

from clausework.batch.grouping import Array

ORDINARY_POWER = 30
MOST_WHOLE = 1e14
MOST_FAITHFUL_DIGITS = 15
"""Two numbers of this many digits are never one float."""

LARGEST = 10.0**ORDINARY_POWER
SMALLEST = 1 / LARGEST


def is_extreme(values: Array) -> Array:
    sizes = np.abs(values)
    return (sizes > LARGEST) | ((sizes < SMALLEST) & (sizes != 0))
