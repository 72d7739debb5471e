"""Data frames and dicts of arrays, for the Python API."""

import sys
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import polars as pl

from clausework.analyse.model import Clause
from clausework.base.errors import InputError
from clausework.batch.checker import Checker
from clausework.batch.grouping import Array
from clausework.batch.headings import name_in
from clausework.batch.marks import Marks
from clausework.batch.mixed import series_of
from clausework.evaluate.inputs import read_case

_SAMPLE = 1000
_MOST_CHOICES = 8


def _from_characters(texts: Array) -> pl.Series:
    """A column of a few choices is converted choice by choice, not cell by cell."""
    choices = np.unique(texts[:_SAMPLE]).tolist()
    if len(choices) <= _MOST_CHOICES:
        places = np.zeros(len(texts), np.uint8)
        for place, choice in enumerate(choices, 1):
            places += (texts == choice) * np.uint8(place)
        if places.all():
            return pl.Series([None, *choices], dtype=pl.String).gather(places)
    return pl.Series(texts.tolist(), dtype=pl.String)


def _from_pandas(cells: Any) -> Array:
    is_plain = isinstance(cells.dtype, np.dtype) and cells.dtype != object
    return cells.to_numpy() if is_plain else cells.to_numpy(object, na_value=None)


def _series(heading: str, cells: Any) -> pl.Series:
    """Outside polars, NaN is the way to leave a cell empty."""
    if isinstance(cells, pl.Series):
        return cells
    if (
        isinstance(cells, str | bytes | Mapping)
        or not isinstance(cells, Iterable)
        or getattr(cells, "ndim", 1) == 0
    ):
        hint = "give what holds for every row as a keyword, as in batch(table, b='180 mm')"
        raise InputError.of(f'"{heading}" is one value, not a column', hint=hint)
    if hasattr(cells, "isna"):
        cells = _from_pandas(cells)
    if isinstance(cells, np.ma.MaskedArray):
        cells = cells.tolist()
    if isinstance(cells, np.ndarray) and cells.ndim == 1:
        if cells.dtype.kind in "fiub":
            return pl.Series(
                np.ascontiguousarray(cells, cells.dtype.newbyteorder("=")), nan_to_null=True
            )
        if cells.dtype.kind == "U" and cells.itemsize:
            return _from_characters(cells)
    return series_of(cells.tolist() if isinstance(cells, np.ndarray) else list(cells))


def _frame(columns: Iterable[tuple[str, Any]]) -> pl.DataFrame:
    series = [_series(heading, cells).alias(heading) for heading, cells in columns]
    for other in series[1:]:
        if len(other) != len(series[0]):
            raise InputError.of(
                f'column "{other.name}" has {len(other):,} rows, '
                f'and column "{series[0].name}" has {len(series[0]):,}',
                hint="give what holds for every row as a keyword",
            )
    return pl.DataFrame(series)


def _checker(clause: Clause, headings: Iterable[object], named: Mapping[str, object]) -> Checker:
    checker = Checker(clause, list(map(str, headings)), read_case(clause, named).entries, Marks())
    for warning in checker.warnings:
        warnings.warn(warning, stacklevel=5)
    return checker


def _check_pandas(clause: Clause, table: Any, named: Mapping[str, object]) -> Any:
    """The frame's own columns and index stay as they are."""
    checker = _checker(clause, table.columns, named)
    columns = ((str(h), cells) for h, cells in table.items() if name_in(str(h)) in clause.inputs)
    added = checker.check(_frame(columns)).added
    return table.rename(columns=checker.renamed).assign(**{c.name: c.to_numpy() for c in added})


def _check_polars(clause: Clause, table: Any, named: Mapping[str, object]) -> pl.DataFrame:
    if isinstance(table, Mapping):
        table = _frame((str(heading), cells) for heading, cells in table.items())
    frame = table.lazy().collect() if isinstance(table, pl.LazyFrame) else table
    return _checker(clause, frame.columns, named).check(frame).frame


def check_frame(clause: Clause, table: Any, named: Mapping[str, object]) -> Any:
    """A pandas frame gives a pandas frame. Any other table gives a polars frame."""
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(table, pandas.DataFrame):
        return _check_pandas(clause, table, named)
    if isinstance(table, pl.DataFrame | pl.LazyFrame | Mapping):
        return _check_polars(clause, table, named)
    raise InputError.of(
        f"cannot read a {type(table).__name__} as a table",
        hint='give a polars or pandas frame, or a dict of columns such as {"h [mm]": [600, 800]}',
    )
