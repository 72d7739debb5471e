"""Writes results piece by piece, in the format that the file's name ends in."""

from collections.abc import Callable, Iterable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO

import polars as pl

from clausework.base.extras import need_extra
from clausework.base.files import LIKE_A_FORMULA, ending_of
from clausework.batch.checker import JUDGEMENT, Checked

Writer = Callable[[Path, Iterable[Checked]], None]

_SIGNED_VALUES = r"^\s*[-+]($|[0-9.,' ]+([eE][-+]?[0-9]+)?[ \w°%/^·²³]*(;[-+0-9.,;\w ]*)?$)"


def _inert(texts: pl.Series) -> pl.Series:
    """An apostrophe keeps a spreadsheet from running a text as a formula."""
    risky = texts.str.contains(LIKE_A_FORMULA)
    if not risky.any():
        return texts
    rows = risky.arg_true()
    rows = rows.filter(~texts.gather(rows).str.contains(_SIGNED_VALUES))
    return texts.clone().scatter(rows, "'" + texts.gather(rows)) if len(rows) else texts


def as_flat(cells: pl.Series) -> pl.Series:
    """What CSV and workbooks have no cell for becomes text."""
    kind, cells = cells.dtype, cells.alias("")  # polars would take a name such as * for a pattern.
    if kind.is_numeric() or kind in (pl.String, pl.Boolean, pl.Date, pl.Datetime, pl.Time):
        return cells
    if isinstance(kind, pl.List | pl.Array) and not kind.inner.is_nested():
        return cells.cast(pl.List(pl.String)).list.join(";")
    return pl.Series([None if c is None else str(c) for c in cells.to_list()], dtype=pl.String)


def write_csv_to(stream: IO[bytes], pieces: Iterable[Checked]) -> None:
    for index, piece in enumerate(pieces):
        safe = {*JUDGEMENT, *piece.all_numbers()}
        frame = piece.frame
        columns = [
            _inert(cells) if cells.dtype == pl.String and heading not in safe else cells
            for heading, cells in zip(frame.columns, map(as_flat, frame), strict=True)
        ]
        if index == 0:
            headings = _inert(pl.Series(frame.columns))
            pl.DataFrame([headings.to_list()], orient="row").write_csv(stream, include_header=False)
        pl.DataFrame(columns).write_csv(stream, include_header=False)


def _write_csv(path: Path, pieces: Iterable[Checked]) -> None:
    with path.open("wb") as stream:
        write_csv_to(stream, pieces)


def _write_parquet(path: Path, pieces: Iterable[Checked]) -> None:
    """An input's column of text becomes numbers if, in the end, all its cells were bare ones."""
    with TemporaryDirectory(prefix=".clausework", dir=path.parent) as folder:
        parts: list[Path] = []
        stays_text: set[str] = set()
        for piece in pieces:
            frame, numbers = piece.frame, piece.bare_numbers()
            stays_text |= numbers.keys() - piece.all_numbers()
            twins = {heading: f"\0{heading}" for heading in numbers}
            parts.append(Path(folder, f"{len(parts)}.parquet"))
            both = frame.with_columns(**{twins[h]: cells for h, cells in numbers.items()})
            both.write_parquet(parts[-1], compression="lz4")
        chosen = {h: twins[h] if h in twins.keys() - stays_text else h for h in frame.columns}
        table = pl.scan_parquet(parts, glob=False, hive_partitioning=False)
        places = both.columns
        table.select(pl.nth(places.index(old)).alias(h) for h, old in chosen.items()).sink_parquet(
            path
        )


def _write_xlsx(path: Path, pieces: Iterable[Checked]) -> None:
    from clausework.batch.tables.sheets import write_workbook

    write_workbook(path, pieces)


_WRITERS: dict[str, Writer] = {".csv": _write_csv, ".xlsx": _write_xlsx, ".parquet": _write_parquet}


def writer_for(path: Path) -> Writer:
    suffix = ending_of(path, _WRITERS)
    if suffix == ".xlsx":
        need_extra("tables", "writing a workbook", "xlsxwriter")
    return _WRITERS[suffix]
