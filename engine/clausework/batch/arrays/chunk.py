"""The rows that the array function is working on, and its way back to exact arithmetic."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from clausework.analyse.model import Clause
from clausework.batch.grouping import Array, Groups, group_rows
from clausework.batch.inputs import Inputs
from clausework.evaluate.inputs import Case
from clausework.evaluate.workings import Workings

_STATES = 3
_STATES_IN_A_WORD = 20


def item_name(name: str, index: int) -> str:
    """What one value of a list is called. No rule can spell this."""
    return f"{name}#{index}"


def resting_on(clause: Clause, names: Iterable[str]) -> set[str]:
    """The names, and all that their values rest on."""
    wanted = {name.partition("#")[0] for name in names}
    for name, variable in reversed(clause.variables.items()):
        if name in wanted:
            wanted.update(variable.references)
    return wanted


@dataclass(eq=False)
class Site:
    """A place in a clause, which depends on `names`. A message about it may quote `quoted`."""

    clause: Clause
    names: tuple[str, ...]
    quoted: tuple[str, ...]

    @cached_property
    def behind(self) -> Clause:
        """The clause, cut down to what this place rests on."""
        wanted = resting_on(self.clause, self.names)
        variables = {n: v for n, v in self.clause.variables.items() if n in wanted}
        return replace(self.clause, variables=variables)


class Fault(NamedTuple):
    """In a signature: the row has no result at this site, or is rejected there."""

    site: Site


Signature = frozenset[tuple[object, int]]


class Chunk:
    """`rows` are the chunk's places among all the `inputs`. `answers` outlives the chunk."""

    def __init__(
        self, inputs: Inputs, rows: slice | Array, answers: dict[tuple[object, ...], float]
    ) -> None:
        self.inputs = inputs
        self.rows = rows
        self.places = np.arange(rows.start, rows.stop) if isinstance(rows, slice) else rows
        self.count = len(self.places)
        self.answers = answers
        self.states: dict[object, Array] = {}
        self.unusual = inputs.unusual[rows].copy()

    def spread(self, array: Array) -> Array:
        return array if np.ndim(array) else np.full(self.count, array)

    def record(self, key: object, states: Array) -> None:
        """Adds a state from 0 to 2 to each row's signature."""
        self.states[key] = self.spread(states).view(np.uint8)

    def fault(self, site: Site, rows: Array) -> None:
        if rows.any():
            self.record(Fault(site), rows)

    def exactly(self, site: Site, rows: Array, ask: Callable[[Workings], float]) -> Array:
        """Asks the exact engine, once for each distinct set of the inputs behind the site."""
        names = [name for name in self.inputs.columns if name in site.behind.variables]
        places = self.places[rows]
        groups = self.inputs.alike(names, places)
        answers = []
        for cells in self.inputs.cells(names, places[groups.leaders]):
            if (key := (site, *cells)) not in self.answers:
                workings = Workings(Case(site.behind, self.inputs.entries(names, cells)))
                for name, value in list(workings.values.items()):
                    if isinstance(value, tuple):
                        workings.values.update((item_name(name, i), v) for i, v in enumerate(value))
                self.answers[key] = ask(workings)
            answers.append(self.answers[key])
        return np.array(answers)[groups.of_row]

    def by_signature(self) -> Groups:
        varying = [s for s in (self.unusual, *self.states.values()) if s.min() != s.max()]
        words = []
        for start in range(0, len(varying), _STATES_IN_A_WORD):
            word = np.zeros(self.count, np.uint32)
            for states in varying[start : start + _STATES_IN_A_WORD]:
                word *= _STATES
                word += states
            words.append(word)
        return group_rows(words, self.count)

    def signatures(self, rows: Array) -> list[Signature]:
        columns = {key: states[rows].tolist() for key, states in self.states.items()}
        return [
            frozenset((key, states[index]) for key, states in columns.items() if states[index])
            for index in range(len(rows))
        ]
