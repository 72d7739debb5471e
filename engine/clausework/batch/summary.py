"""What a whole table came to: how many of each verdict, and its worst rows."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from clausework.batch.checker import Checked
from clausework.batch.outcomes import REFUSED, VERDICTS, Outcome
from clausework.evaluate.inputs import Case


class BadRow(NamedTuple):
    """Rows count from 1, below the headings. Sorted, the worst comes first."""

    rank: tuple[float, ...]
    number: int
    label: str
    case: Case


def _gravity(outcome: Outcome) -> int:
    if outcome.verdict == "fail":
        return 3 if outcome.contenders else 4  # No resistance at all is worst.
    return {"outside": 2, "pass": 1}.get(outcome.verdict, 0)


class Summary:
    """Keeps `most` rows: those that fail, then those outside, then the rest, by utilisation."""

    def __init__(self, most: int) -> None:
        self.most = most
        self.verdicts: Counter[str] = Counter()
        self.with_open_conditions = 0
        self.first_refusal = ""
        self.worst: list[BadRow] = []

    def add(self, piece: Checked) -> None:
        results, before = piece.results, self.verdicts.total()
        counts = np.bincount(results.outcome, minlength=len(results.outcomes)).tolist()
        for outcome, count in zip(results.outcomes, counts, strict=True):
            self.verdicts[outcome.verdict] += count
            self.with_open_conditions += count * outcome.is_open
        if self.verdicts[REFUSED] and not self.first_refusal:
            row = int((piece.added["verdict"] == REFUSED).arg_true()[0])
            self.first_refusal = f"row {before + row + 1}: {piece.added['message'][row]}"
        if self.most and results.count:
            self._keep_worst(piece, before)

    def _keep_worst(self, piece: Checked, before: int) -> None:
        results = piece.results
        is_judged = np.array([o.verdict != REFUSED for o in results.outcomes])[results.outcome]
        gravity = np.array(list(map(_gravity, results.outcomes)))[results.outcome]
        ratios = np.nan_to_num(results.utilisation, nan=-1)
        order = np.lexsort((-ratios, -gravity))
        rows = order[is_judged[order]][: self.most]
        first = piece.given.to_series(0)
        is_label = all(column.cells.name != first.name for column in piece.inputs.columns.values())
        for row in rows.tolist():
            case = piece.inputs.case(row)
            label = f"{first.name} {first[row]}" if is_label and first[row] is not None else ""
            self.worst.append(BadRow((-gravity[row], -ratios[row]), before + row + 1, label, case))
        self.worst = sorted(self.worst)[: self.most]

    def __str__(self) -> str:
        total = self.verdicts.total()
        counts = ", ".join(f"{self.verdicts[v]:,} {v}" for v in VERDICTS if self.verdicts[v])
        still_open = f"; {self.with_open_conditions:,} with open conditions"
        return f"{total:,} row{'s' * (total != 1)}: {counts}" + still_open * bool(
            self.with_open_conditions
        )
