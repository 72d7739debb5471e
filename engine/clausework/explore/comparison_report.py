"""A comparison as a document, and as plain data for `--json`."""

from collections.abc import Sequence
from typing import Any

from clausework.base.suggest import listing
from clausework.compose import document as doc
from clausework.compose.case import CaseComposer
from clausework.compose.printout import CheckedCase
from clausework.evaluate.inputs import entry_text
from clausework.explore.comparing import Column
from clausework.explore.wording import VERDICTS, governing_text, phrases, utilisation_text
from clausework.syntax.spelling import spell
from clausework.write.data import FORMAT, case_data

_BASES = {
    "design": "design values",
    "allowable": "allowable stresses and service loads",
    "": "a basis that is not stated",
}


def basis_warning(columns: Sequence[Column]) -> str:
    by_basis: dict[str, list[str]] = {}
    for column in columns:
        clause = column.detail.clause
        by_basis.setdefault(clause.source.basis, []).append(clause.id)
    if len(by_basis) == 1:
        return ""
    parts = (f"{_BASES[basis]} in {listing(ids)}" for basis, ids in by_basis.items())
    return f"These utilisations are not on one scale: {'; '.join(parts)}."


def _left_text(column: Column) -> str:
    return f"Not carried over to {column.detail.clause.id}: {listing(column.left)}."


def warnings(columns: Sequence[Column]) -> list[str]:
    left = (_left_text(column) for column in columns if column.left)
    return [*filter(None, [basis_warning(columns)]), *left]


def _summary_row(column: Column) -> tuple[str, ...]:
    trail = column.trail
    if trail is None:
        return column.detail.clause.id, VERDICTS["refused"], "", "see the error"
    verdict = VERDICTS[trail.verdict] + (f", {len(trail.open)} open" if trail.open else "")
    return trail.clause.id, verdict, utilisation_text(trail), governing_text(trail, briefly=True)


def _carried(column: Column) -> dict[str, str]:
    """Each input that the case took from another clause, with its formula there."""
    used = column.trail.entries if column.trail else ()
    held = column.detail.held.items()
    return {name: spell(item.formula) for name, item in held if item.formula and name in used}


def _section(column: Column) -> list[doc.Block]:
    assert column.trail
    clause = column.detail.clause
    words = phrases(clause)
    blocks: list[doc.Block] = [doc.Heading(2, f"{clause.id}: {words.title}"), *words.source()]
    by_origin: dict[str, dict[str, str]] = {}
    for name, formula in _carried(column).items():
        by_origin.setdefault(column.detail.held[name].origin, {})[name] = formula
    for origin, formulas in by_origin.items():
        items = [
            f"{name} = {formula} = {entry_text(column.detail.held[name].entry)}"
            for name, formula in formulas.items()
            if name != formula
        ]
        if same := [name for name, formula in formulas.items() if name == formula]:
            items.append(f"under the same name: {', '.join(same)}")
        lead = f"By way of {origin}" if origin in column.by_way_of else f"From {origin}"
        blocks += [doc.Paragraph((f"{lead}:",)), doc.Items(tuple(map(_item, items)))]
    blocks += [doc.Paragraph((text,)) for text in column.texts]
    return [*blocks, CaseComposer(column.trail, "en", stacked=False).verdict()]


def _item(text: str) -> tuple[doc.Block, ...]:
    return (doc.Paragraph((text,)),)


def comparison_document(columns: Sequence[Column]) -> doc.Document:
    """The table comes last, where a terminal leaves it in view."""
    blocks = [block for column in columns if column.trail for block in _section(column)]
    rows = [("clause", "verdict", "utilisation", "governing"), *map(_summary_row, columns)]
    table = doc.Table((), tuple(tuple((cell,) for cell in row) for row in rows))
    blocks += [doc.Heading(1, "Comparison"), table]
    blocks += [doc.Paragraph((warning,), "Warning") for warning in warnings(columns)]
    return doc.Document("", "en", tuple(blocks))


def comparison_data(columns: Sequence[Column]) -> dict[str, Any]:
    cases = [
        case_data(CheckedCase(column.trail))
        | {
            "governing": governing_text(column.trail),
            "carried": _carried(column),
            "not_carried": list(column.left),
            "by_way_of": list(column.by_way_of),
            "remarks": list(column.texts),
        }
        for column in columns
        if column.trail
    ]
    errors = [str(column.error) for column in columns if column.error]
    return {"format": FORMAT, "warnings": warnings(columns), "errors": errors, "cases": cases}
