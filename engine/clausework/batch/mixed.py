"""A column from Python's own values, which need not all be of one kind."""

import math
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from numbers import Number

import numpy as np
import polars as pl


def _text(cell: object) -> str:
    if isinstance(cell, Number):
        # A further zero keeps 1.125 from being read as a number with its thousands parted.
        digits = str(cell)
        return digits + "0" * bool(re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", digits))
    if isinstance(cell, Iterable) and not isinstance(cell, str | bytes):
        return ";".join(map(_text, cell))
    return str(cell)


def series_of(cells: Sequence[object]) -> pl.Series:
    """Cells of several kinds become text. NaN is an empty cell."""
    kinds = set(map(type, cells)) - {type(None)}
    if any(issubclass(kind, float | np.floating) for kind in kinds):
        cells = [None if isinstance(c, float | np.floating) and math.isnan(c) else c for c in cells]
        kinds = set(map(type, cells)) - {type(None)}
    if kinds and kinds != {int} and kinds <= {int, float, np.float64}:
        with suppress(OverflowError):
            return pl.Series([None if c is None else float(c) for c in cells], dtype=pl.Float64)  # type: ignore[arg-type]
    if len(kinds) == 1 and not kinds & {list, tuple, np.ndarray}:
        with suppress(TypeError, ValueError, OverflowError, pl.exceptions.PolarsError):
            if (series := pl.Series(cells)).dtype != pl.Object:
                return series
    return pl.Series([None if cell is None else _text(cell) for cell in cells], dtype=pl.String)
