"""A sweep as a printed table, and in the files that it can be saved to."""

import csv
import io
import re
from datetime import UTC, datetime
from fractions import Fraction
from pathlib import Path

from clausework.base.extras import need_extra
from clausework.base.files import LIKE_A_FORMULA, ending_of, write_whole
from clausework.compose import document as doc
from clausework.compose.case import CaseComposer
from clausework.explore import plotting
from clausework.explore.sweep_charts import sweep_chart
from clausework.explore.sweeping import Cell, Sweep, heading, value_in
from clausework.explore.wording import (
    VERDICTS,
    governing_text,
    open_in_symbols,
    phrases,
    utilisation_text,
)
from clausework.units.digits import rounded

_ENDINGS = (".csv", ".xlsx", *(f".{name}" for name in plotting.FORMATS))
_VERDICT_STYLES = {
    "pass": {"bg_color": "#dff0df"},
    "fail": {"bg_color": "#f6c6c0", "bold": True},
    "outside": {"bg_color": "#fdeab0", "bold": True, "italic": True},
    "refused": {"bg_color": "#d9d9d9", "italic": True},
}


def check_ending(path: Path) -> str:
    ending = ending_of(path, _ENDINGS)
    if ending == ".xlsx":
        need_extra("tables", "writing an .xlsx file", "xlsxwriter")
    return ending


def save_sweep(sweep: Sweep, path: Path, show: str | None) -> None:
    ending = check_ending(path)
    sweep.shown(show)
    if ending in (".csv", ".xlsx"):
        content = (_csv if ending == ".csv" else _workbook)(sweep.columns())
    else:
        content = plotting.draw(sweep_chart(sweep, show), ending[1:])
    write_whole(path, content)


def _plain(cell: Cell) -> float | str | None:
    if isinstance(cell, Fraction):
        return int(cell) if cell.denominator == 1 and abs(cell) < 10**15 else float(cell)
    return cell


def plain_column(cells: list[Cell]) -> list[float | str | None]:
    """Of one type throughout, as a data frame wants it."""
    return [float(cell) if isinstance(cell, Fraction) else cell for cell in cells]


def _inert(cell: Cell) -> float | str | None:
    is_live = isinstance(cell, str) and re.match(LIKE_A_FORMULA, cell)
    return f"'{cell}" if is_live else _plain(cell)


def _csv(columns: list[tuple[str, list[Cell]]]) -> bytes:
    stream = io.StringIO()
    rows = zip(*([name, *cells] for name, cells in columns), strict=True)
    csv.writer(stream, lineterminator="\n").writerows(map(_inert, row) for row in rows)
    return stream.getvalue().encode(errors="replace")


def _workbook(columns: list[tuple[str, list[Cell]]]) -> bytes:
    import xlsxwriter

    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1, tzinfo=UTC)})
        sheet, bold = book.add_worksheet("sweep"), book.add_format({"bold": True})
        styles = {verdict: book.add_format(style) for verdict, style in _VERDICT_STYLES.items()}
        for column, (name, cells) in enumerate(columns):
            sheet.write_string(0, column, name, bold)
            sheet.set_column(column, column, 50 if name in ("governing", "message") else 15)
            for row, cell in enumerate(cells, 1):
                if isinstance(cell, Fraction):
                    sheet.write_number(row, column, float(cell))
                elif cell:
                    style = styles.get(cell) if name == "verdict" else None
                    sheet.write_string(row, column, cell, style)
        sheet.freeze_panes(1, 0)
    return stream.getvalue()


def _printed(cell: Cell, digits: int) -> str:
    return rounded(cell, digits) if isinstance(cell, Fraction) else cell or ""


def sweep_document(sweep: Sweep, show: str | None) -> doc.Document:
    words, shown = phrases(sweep.clause), sweep.shown(show)
    header = [heading(varied.variable) for varied in sweep.varied]
    header += [*([heading(shown)] if shown else []), "utilisation", "verdict", "governing"]
    rows = [header]
    for places, trial in sweep.rows:
        cells = [_printed(place, 12) for place in places]
        cells += [_printed(value_in(trial, shown), 4)] if shown else []
        cells += [utilisation_text(trial.trail), VERDICTS[trial.verdict]]
        rows.append([*cells, governing_text(trial.trail, True) if trial.trail else trial.message])
    filled = [index for index in range(len(header)) if any(row[index] for row in rows[1:])]
    table = doc.Table((), tuple(tuple((row[index],) for index in filled) for row in rows))
    trials = [row.trial for row in sweep.rows]
    blocks: list[doc.Block] = [doc.Heading(1, words.title), *words.source()]
    blocks += [doc.Heading(2, "Cases"), table]
    composers = (CaseComposer(t.trail, "en", stacked=False) for t in trials if t.trail)
    for key, texts in {
        "open_conditions": [f"provided that {text}" for text in open_in_symbols(trials)],
        "confirm": list(dict.fromkeys(text for c in composers for text in c.confirmations())),
        "warnings": sweep.warnings(),
    }.items():
        if texts:
            blocks += [doc.Heading(2, words.say(key)), *(doc.Paragraph((t,)) for t in texts)]
    return doc.Document("", "en", tuple(blocks))
