"""Checks a table, piece by piece, and lays out the columns of the result."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from clausework.analyse.model import Clause, Variable
from clausework.base.errors import InputError
from clausework.batch.columns import Column
from clausework.batch.grouping import Array
from clausework.batch.headings import heading_of, read_headings, unused_name
from clausework.batch.inputs import Inputs
from clausework.batch.judging import Judge
from clausework.batch.marks import Marks
from clausework.batch.outcomes import refusal
from clausework.batch.results import Results
from clausework.batch.series import picked
from clausework.batch.wording import title_of
from clausework.evaluate.inputs import Entry
from clausework.syntax import expressions as ex

JUDGEMENT = ("verdict", "utilisation", "governing", "message")


class Checked(NamedTuple):
    """`added` are the new columns. `given` are the table's own, renamed where names clash."""

    given: pl.DataFrame
    added: pl.DataFrame
    inputs: Inputs
    results: Results
    marks: Marks

    @property
    def frame(self) -> pl.DataFrame:
        return self.given.hstack(self.added)

    def bare_numbers(self) -> dict[str, pl.Series]:
        """For each input's column of text, the cells that are numbers with no unit of their own."""
        return {
            column.heading: pl.Series(column.plain, nan_to_null=True)
            for column in self.inputs.columns.values()
            if column.plain is not None and self.given[column.heading].dtype == pl.String
        }

    def all_numbers(self) -> set[str]:
        """Those of these columns that have no other cells, but empty ones."""
        numbers = self.bare_numbers().items()
        return {h for h, cells in numbers if cells.null_count() == self.given[h].null_count()}


def _computed(clause: Clause, columns: Collection[str], fixed: Collection[str]) -> list[Variable]:
    """The definitions and defaults that a row of such a table could need, and could have."""
    workable: set[str] = set()
    at_hand = {*columns, *fixed}
    for name, variable in clause.variables.items():
        has_arm = any(at_hand.issuperset(ex.names_in(arm.formula)) for arm in variable.arms)
        if has_arm and name not in fixed:
            workable.add(name)
            at_hand.add(name)
    wanted = set(ex.names_in(*(part for r in clause.rules for part in (r.condition, r.guard))))
    for note in (note for note in clause.notes if note.kind == "report"):
        wanted.update(ex.names_in(note.guard, *note.subjects))
    for name, variable in reversed(clause.variables.items()):
        is_refused_if_empty = variable.is_input and variable.is_required and name not in workable
        if name in wanted and name not in fixed and not is_refused_if_empty:
            wanted.update(variable.references)
    return [v for n, v in clause.variables.items() if n in wanted & workable and not v.type.is_list]


class Checker:
    """`fixed` are inputs for all rows. Raises `InputError` if the headings are wrong."""

    def __init__(
        self, clause: Clause, headings: Sequence[str], fixed: Mapping[str, Entry], marks: Marks
    ) -> None:
        self.clause, self.fixed, self.marks = clause, fixed, marks
        self.sources, self.warnings = read_headings(clause, headings, fixed)
        self.computed = {
            unused_name(heading_of(v, v.name in self.sources), "value", JUDGEMENT): v
            for v in _computed(clause, self.sources, fixed)
        }
        added = {*JUDGEMENT, *self.computed}
        self.renamed = {
            heading: unused_name(heading, "input", {*added, *headings})
            for heading in headings
            if heading in added
        }
        self._judge = Judge(clause, [variable.name for variable in self.computed.values()])
        self._titles = [None, *(title_of(rule, clause) for rule in clause.rules)]

    def check(self, table: pl.DataFrame, flaws: Mapping[int, InputError] | None = None) -> Checked:
        """`flaws` are rows that the file itself has spoilt."""
        self.marks.learn(table[s.heading] for s in self.sources.values() if s.variable.type.unit)
        columns = {
            name: Column(self.clause, source, table[source.heading], self.marks, self._judge.words)
            for name, source in self.sources.items()
        }
        inputs = Inputs(self.clause, columns, self.fixed, table.height)
        results = self._judge.results(inputs)
        if flaws:
            outcomes = list(map(refusal, flaws.values()))
            results.refuse(np.array(list(flaws)), outcomes, np.arange(len(flaws)))
        judgement = (
            picked([outcome.verdict for outcome in results.outcomes], results.outcome),
            pl.Series(results.utilisation, nan_to_null=True),
            picked(self._titles, results.governing),
            results.messages(),
        )
        added = dict(zip(JUDGEMENT, judgement, strict=True))
        for heading, variable in self.computed.items():
            added[heading] = self._series(variable, results.values[variable.name], inputs)
        return Checked(
            table.rename(self.renamed, strict=False),
            pl.DataFrame(added),
            inputs,
            results,
            self.marks,
        )

    def _series(self, variable: Variable, values: Array | None, inputs: Inputs) -> pl.Series:
        declared = variable.type
        kind = (
            pl.String if declared.unit is None else pl.Int64 if declared.is_integer else pl.Float64
        )
        if values is None:
            return pl.Series(dtype=kind).clear(inputs.count)
        if column := inputs.columns.get(variable.name):
            values = np.where(np.isnan(column.values), values, np.nan)
        series = pl.Series(values, nan_to_null=True)
        if declared.unit is None:
            return pl.Series(self._judge.words).gather(series.cast(pl.UInt32))
        return series.cast(kind, strict=False) if declared.is_integer else series
