"""The statements of a rule file, as they were written."""

from dataclasses import dataclass
from typing import NamedTuple

from clausework.base.errors import Span
from clausework.syntax.expressions import Expr, Name
from clausework.units.unit import Unit


class Text(NamedTuple):
    """A text and its German twin. Either may be empty."""

    en: str = ""
    de: str = ""

    def __bool__(self) -> bool:
        return bool(self.en or self.de)

    def of(self, language: str) -> str:
        return (self.de or self.en) if language == "de" else (self.en or self.de)


NO_TEXT = Text()


class Label(NamedTuple):
    """An equation number. Analysis adds the title of the source that numbered it."""

    number: str
    source: str = ""

    def seen_from(self, source: str) -> str:
        """The number, after its own source's title if that is another."""
        return self.number if self.source == source else f"{self.source}, {self.number}"


class Head(NamedTuple):
    """The first line of a `clause`, `part`, `source` or `format`."""

    kind: str
    name: str
    text: Text
    span: Span


class Type(NamedTuple):
    """`terms` is one unit or several choices. `table` is set by `row of`."""

    optional: bool
    is_list: bool
    sign: str
    terms: tuple[str, ...]
    table: str
    span: Span


class Empirical(NamedTuple):
    units: tuple[Unit, ...]
    gives: Unit


@dataclass(frozen=True)
class Arm:
    """A formula and when it holds. A lone formula and `otherwise` have no condition."""

    label: Label | None
    condition: Expr | None
    formula: Expr
    text: Text
    span: Span


class Definition(NamedTuple):
    """An input, whose arms are its default, or a definition. `span` is that of the name."""

    name: str
    is_input: bool
    type: Type
    arms: tuple[Arm, ...]
    empirical: Empirical | None
    shown: str
    text: Text
    span: Span


@dataclass(frozen=True)
class Rule:
    """A `check`, `require`, `advise`, `exempt`, `reject` or `prove`.

    Analysis fills `waivers` with the `exempt` rules of used clauses that lift this one.
    """

    kind: str
    label: Label | None
    condition: Expr
    guard: Expr | None
    text: Text
    span: Span
    waivers: frozenset[Expr] = frozenset()


@dataclass(frozen=True)
class Note:
    """A `confirm`, `note`, `erratum` or `interpretation`, or with no text, a `report`."""

    kind: str
    text: Text
    subjects: tuple[Name, ...]
    guard: Expr | None
    span: Span
    waivers: frozenset[Expr] = frozenset()


class Binding(NamedTuple):
    name: str
    formula: Expr
    span: Span


class Use(NamedTuple):
    reference: str
    suffix: str
    only: tuple[Name, ...]
    bindings: tuple[Binding, ...]
    renumbering: tuple[tuple[str, str], ...]
    span: Span


class Matches(NamedTuple):
    """How this clause's inputs follow from another clause's names, for the same detail."""

    reference: str
    bindings: tuple[Binding, ...]
    guard: Expr | None
    text: Text
    span: Span


class Property(NamedTuple):
    """`section "11.3"`, `status draft`. `word` and `omit` have `subjects`."""

    key: str
    text: Text
    span: Span
    subjects: tuple[str, ...] = ()


class Commentary(NamedTuple):
    text: Text
    span: Span


class Origin(NamedTuple):
    """Where values come from: `from` a publication, or `calculated` independently."""

    is_published: bool
    text: Text


class Rows(NamedTuple):
    """The name of a CSV file, or else the lines between bars."""

    file: str
    lines: tuple[Span, ...]
    span: Span


class KeyColumn(NamedTuple):
    name: str
    interpolated: bool
    span: Span


class Table(NamedTuple):
    name: str
    text: Text
    origin: Origin | None
    keys: tuple[KeyColumn, ...]
    rows: Rows
    span: Span


class Column(NamedTuple):
    """`column NAME`: a value that differs from row to row."""

    name: str
    span: Span


class Given(NamedTuple):
    """`value` is text as it would be typed on the command line."""

    name: str
    value: str | Column
    span: Span


class Misprint(NamedTuple):
    printed: str
    reason: Text


class Expectation(NamedTuple):
    name: str
    value: str | Column
    within: str | None
    misprint: Misprint | None
    span: Span


class Ratio(NamedTuple):
    measured: Column | Name
    reference: Column | Name | None


class Example(NamedTuple):
    """An `example`, or with a ratio, a `series` of tests."""

    text: Text
    origin: Origin | None
    rows: Rows | None
    givens: tuple[Given, ...]
    expectations: tuple[Expectation, ...]
    ratio: Ratio | None
    factor: str | None
    span: Span


class Plot(NamedTuple):
    y: Expr
    x: Expr


class Vary(NamedTuple):
    name: Name
    start: Expr
    stop: Expr


class Points(NamedTuple):
    y: Column
    x: Column
    text: Text


class Chart(NamedTuple):
    text: Text
    plot: Plot
    vary: Vary
    curves: Given | None
    givens: tuple[Given, ...]
    rows: Rows | None
    points: Points | None
    span: Span


Statement = (
    Definition | Rule | Note | Use | Matches | Property | Commentary | Table | Example | Chart
)


class Block(NamedTuple):
    """A head with the statements below it. `lost` are those that do not parse."""

    head: Head
    statements: tuple[Statement, ...]
    span: Span
    lost: tuple[Span, ...] = ()
