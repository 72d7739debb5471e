"""A clause after analysis: flat, with everything that it uses taken in and every name resolved."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from clausework.base.errors import Diagnostic, SourceFile, Span
from clausework.base.suggest import fold, listing
from clausework.syntax.expressions import Expr, names_in
from clausework.syntax.statements import (
    NO_TEXT,
    Arm,
    Block,
    Empirical,
    Note,
    Rule,
    Text,
)
from clausework.units.unit import NUMBER, Unit, kind_of

STATUSES = ("current", "draft", "withdrawn", "research")
BASES = ("design", "allowable")


@dataclass(frozen=True)
class Source:
    """One folder of rules: a standard, a report, or an office's own collection."""

    id: str
    name: Text
    title: Text = NO_TEXT
    authors: str = ""
    year: str = ""
    status: str = ""
    basis: str = ""
    notes: tuple[Note, ...] = ()
    commentary: tuple[Text, ...] = ()
    words: dict[str, Text] = field(default_factory=dict)
    omitted: dict[str, Text] = field(default_factory=dict)
    file: SourceFile | None = None


class Interval(NamedTuple):
    """A cell such as `>250..500`."""

    low: Fraction
    high: Fraction
    includes_low: bool
    includes_high: bool

    def contains(self, number: Fraction) -> bool:
        above = self.low < number or (self.includes_low and self.low == number)
        return above and (number < self.high or (self.includes_high and number == self.high))


class Cell(NamedTuple):
    """`value` is a word, or a number or range in the column's unit. An empty cell has none."""

    text: str
    value: str | Fraction | Interval | None


class TableColumn(NamedTuple):
    """A column of words has no unit."""

    unit: Unit | None
    cells: tuple[Cell, ...]

    @property
    def words(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(cell.text for cell in self.cells if cell.text))


@dataclass(frozen=True, eq=False)
class Table:
    """`origins` says for each row where it comes from. `interpolated` names one of the keys."""

    id: str
    text: Text
    keys: tuple[str, ...]
    interpolated: str
    columns: dict[str, TableColumn]
    origins: tuple[Text, ...]
    files: tuple[SourceFile, ...]
    span: Span


class ValueType(NamedTuple):
    """A number with a unit, or with no unit, one of the words in `options`.

    A type such as `1 | 2 | 3` has both. `table` is set for `row of`.
    """

    unit: Unit | None
    sign: str = ""
    is_integer: bool = False
    is_list: bool = False
    options: tuple[str, ...] = ()
    table: str = ""

    @property
    def shown_in(self) -> Unit:
        return self.unit or NUMBER

    def option(self, word: str) -> str | None:
        """The choice that a word means, in any letter case and spacing."""
        if word in self.options:
            return word
        alike = [option for option in self.options if fold(option) == fold(word)]
        return alike[0] if len(alike) == 1 else None

    def __str__(self) -> str:
        if self.unit is None or self.options:
            return f"one of {listing(self.options, 'or')}"
        kind = "a whole number" if self.is_integer else kind_of(self.unit.dimension)
        if self.unit.text and self.unit.text not in kind.split():
            kind += f" in {self.unit.text}"
        kind += {"positive": ", above zero", "nonnegative": ", not negative"}.get(self.sign, "")
        return f"a list, each {kind}" if self.is_list else kind


@dataclass(frozen=True)
class Variable:
    """An input, whose arms are its default, or a definition.

    `is_required` marks an input that is not optional, and a definition that stands in for one.
    What it lacks is asked for, and never left as an open condition.
    """

    name: str
    type: ValueType
    is_input: bool
    is_required: bool
    arms: tuple[Arm, ...]
    empirical: Empirical | None
    shown: str
    text: Text
    span: Span

    @cached_property
    def references(self) -> tuple[str, ...]:
        return names_in(*(part for arm in self.arms for part in (arm.condition, arm.formula)))

    @property
    def has_plain_default(self) -> bool:
        """Such a default stands beside its input, and is no formula of its own."""
        return self.is_input and len(self.arms) == 1 and not self.references


def demand_and_capacity(operands: tuple[Expr, ...], operator: str) -> tuple[Expr, Expr]:
    """The sides of a check, the one that must be the smaller first."""
    left, right = operands
    return (left, right) if operator.startswith("<") else (right, left)


@dataclass(frozen=True, eq=False)
class Clause:
    """`variables` come after all that they refer to, and otherwise in the order of the files.

    `rules` and `notes` include those of used clauses. `proofs` and `block` are its own.
    `aliases` gives the variable behind each name made by `use … as`.
    `doubts` are warnings about its `use` lines, which the flat clause no longer shows.
    """

    id: str
    source: Source
    text: Text
    section: str
    sketch: SourceFile | None
    variables: dict[str, Variable]
    inputs: dict[str, Variable]
    aliases: dict[str, str]
    rules: tuple[Rule, ...]
    notes: tuple[Note, ...]
    proofs: tuple[Rule, ...]
    tables: dict[str, Table]
    words: dict[str, Text]
    uses: tuple[str, ...]
    files: tuple[SourceFile, ...]
    block: Block
    doubts: tuple[Diagnostic, ...] = ()

    @property
    def is_part(self) -> bool:
        return self.block.head.kind == "part"

    @property
    def name(self) -> str:
        return self.block.head.name

    @cached_property
    def types(self) -> dict[str, ValueType]:
        return {name: variable.type for name, variable in self.variables.items()}

    def trees(self) -> Iterator[Expr]:
        """Every formula and condition that a case may work out."""
        for variable in self.variables.values():
            for arm in variable.arms:
                yield from filter(None, (arm.condition, arm.formula))
        for rule in self.rules:
            yield from filter(None, (rule.condition, rule.guard, *rule.waivers))
        for note in self.notes:
            yield from filter(None, (*note.subjects, note.guard, *note.waivers))
