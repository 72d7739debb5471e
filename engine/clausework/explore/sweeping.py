"""A case checked at many values of one or two inputs, as a table."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import product
from math import prod
from typing import NamedTuple

from clausework.analyse.model import Clause, Variable
from clausework.base.errors import InputError
from clausework.base.suggest import did_you_mean
from clausework.evaluate.inputs import Case, read_case
from clausework.evaluate.numbers import in_unit
from clausework.explore.trials import Trial, attempt, with_entries, without
from clausework.explore.varying import MOST_CASES, Place, Varied, read_varied
from clausework.explore.wording import governing_text, open_texts
from clausework.syntax.names import plain_name
from clausework.units.quantity import DecimalMark

_TABLE_STEPS = {1: 25, 2: 12}

Cell = Fraction | str | None


class Row(NamedTuple):
    places: tuple[Place, ...]
    trial: Trial


def heading(variable: Variable) -> str:
    unit = variable.type.shown_in.text
    return f"{variable.name} [{unit}]" if unit else variable.name


def value_in(trial: Trial, variable: Variable) -> Cell:
    value = trial.trail.values.get(variable.name) if trial.trail else None
    if value is None or isinstance(value, str):
        return value
    return None if isinstance(value, tuple) else in_unit(value, variable.type.shown_in)


class Sweep:
    """A varied input takes the place of a value that is given for it."""

    def __init__(
        self,
        clause: Clause,
        vary: Mapping[str, object],
        given: Mapping[str, object],
        decimal: DecimalMark = None,
    ) -> None:
        self.clause = clause
        self.varied = [read_varied(clause, name, raw, decimal) for name, raw in vary.items()]
        names = {varied.variable.name for varied in self.varied}
        if len(names) != len(vary) or len(names) not in _TABLE_STEPS:
            hint = "for more, write the cases into a table for `clausework batch`"
            raise InputError.of("a sweep varies one input, or two different ones", hint=hint)
        self.case = read_case(clause, without(given, *names), decimal)

    def case_at(self, varied: Sequence[Varied], places: Sequence[Place]) -> Case:
        pairs = zip(varied, places, strict=True)
        return with_entries(self.case, {v.variable.name: v.entry(place) for v, place in pairs})

    def grid(self, most_steps: int) -> list[Row]:
        """The first input changes fastest."""
        axes = [varied.spread(most_steps) for varied in self.varied]
        if (count := prod(map(len, axes))) > MOST_CASES:
            message = f"this sweep has {count:,} cases, and the limit is {MOST_CASES:,}"
            raise InputError.of(message, hint="take larger steps, or use `clausework batch`")
        cases = (places[::-1] for places in product(*reversed(axes)))
        rows = [Row(places, attempt(self.case_at(self.varied, places))) for places in cases]
        errors = [row.trial for row in rows if row.trial.error]
        lacking = [trial for trial in errors if trial.lacks_inputs]
        if (lacking or len(errors) == len(rows)) and (error := (lacking or errors)[0].error):
            raise error
        return rows

    @cached_property
    def rows(self) -> list[Row]:
        return self.grid(_TABLE_STEPS[len(self.varied)])

    @cached_property
    def computed(self) -> list[Variable]:
        trails = (row.trial.trail for row in self.rows if row.trial.trail)
        names = {step.variable.name for trail in trails for step in trail.steps}
        variables = self.clause.variables.values()
        return [v for v in variables if v.name in names and not v.type.is_list]

    def shown(self, name: str | None) -> Variable | None:
        """The value that is asked for. None stands for the utilisation, if there is one."""
        numeric = {v.name: v for v in self.computed if v.type.unit}
        if name in (None, "utilisation"):
            has_check = any(r.trial.trail and r.trial.trail.of_kind("check") for r in self.rows)
            return None if has_check or not numeric else list(numeric.values())[-1]
        assert name is not None
        wanted = self.clause.aliases.get(plain_name(name), plain_name(name))
        if wanted not in numeric:
            hint = did_you_mean(name, ["utilisation", *numeric])
            raise InputError.of(f"these cases work out no number called {name}", hint=hint)
        return numeric[wanted]

    def warnings(self) -> list[str]:
        trails = [row.trial.trail for row in self.rows if row.trial.trail]
        unused = (n for n in trails[0].unused if all(n in trail.unused for trail in trails))
        warnings = [f"the input {name} is not used in these cases" for name in unused]
        if refused := [row.trial for row in self.rows if row.trial.error]:
            warnings.append(f"{len(refused)} of the cases have no result: {refused[0].message}")
        return warnings

    def columns(self) -> list[tuple[str, list[Cell]]]:
        """Those of `batch`: inputs, verdict, utilisation, governing, message, computed values."""
        trials = [row.trial for row in self.rows]
        trails = [trial.trail for trial in trials]
        columns: list[tuple[str, list[Cell]]] = [
            (heading(varied.variable), [row.places[index] for row in self.rows])
            for index, varied in enumerate(self.varied)
        ]
        return [
            *columns,
            ("verdict", [trial.verdict for trial in trials]),
            ("utilisation", [trial.utilisation for trial in trials]),
            ("governing", [governing_text(trail) if trail else "" for trail in trails]),
            ("message", ["; ".join(open_texts(t.trail)) if t.trail else t.message for t in trials]),
            *((heading(v), [value_in(trial, v) for trial in trials]) for v in self.computed),
        ]
