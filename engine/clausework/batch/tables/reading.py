"""Opens a table of any format, which its first bytes give away."""

from collections.abc import Iterator
from pathlib import Path

import polars as pl

from clausework.analyse.model import Clause
from clausework.base.errors import InputError
from clausework.base.extras import need_extra
from clausework.batch.tables.pieces import ROWS_IN_A_PIECE, Piece, TableFile
from clausework.batch.tables.text_files import read_text_table

_ZIP, _PARQUET, _OLD_OFFICE = b"PK\x03\x04", b"PAR1", b"\xd0\xcf\x11\xe0"


def _not_parquet(path: Path, error: Exception) -> InputError:
    reason = str(error).partition("\n")[0]
    return InputError.of(f"cannot read {path} as Parquet: {reason}", hint="save it again")


def _parquet_pieces(path: Path, table: pl.LazyFrame) -> Iterator[Piece]:
    try:
        count = table.select(pl.len()).collect().item() or 1
        for start in range(0, count, ROWS_IN_A_PIECE):
            frame = table.slice(start, ROWS_IN_A_PIECE).collect()
            yield Piece(frame, (start + frame.height) / count)
    except pl.exceptions.PolarsError as error:
        raise _not_parquet(path, error) from None


def _read_parquet(path: Path) -> TableFile:
    try:
        table = pl.scan_parquet(path.resolve(), glob=False, hive_partitioning=False)
        return TableFile(table.collect_schema().names(), _parquet_pieces(path, table))
    except pl.exceptions.PolarsError as error:
        raise _not_parquet(path, error) from None


def read_table(path: Path, clause: Clause, sheet: str | None = None) -> TableFile:
    try:
        if path.exists() and not path.is_file():
            raise InputError.of(f"{path} is not a file", hint="name a CSV, xlsx or Parquet file")
        with path.open("rb") as stream:
            start = stream.read(4)
        if start == _OLD_OFFICE:
            message = f"{path} is an old .xls workbook, or one with a password"
            raise InputError.of(message, hint="save it as xlsx, without a password")
        if start == _ZIP:
            need_extra("tables", "reading a workbook", "python_calamine")
            from clausework.batch.tables.workbooks import read_workbook

            return read_workbook(path, clause, sheet)
        if sheet is not None:
            raise InputError.of(f"{path} is no workbook", hint="leave out --sheet")
        return _read_parquet(path) if start == _PARQUET else read_text_table(path, clause)
    except OSError as error:
        message = f"cannot read {path}: {error.strerror or error}"
        raise InputError.of(message, hint="check the path") from None
