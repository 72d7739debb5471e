"""Reads what a user gives for a clause's inputs."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from numbers import Real as PythonNumber
from typing import NamedTuple

from clausework.analyse.model import Clause, ValueType, Variable
from clausework.base import limits
from clausework.base.errors import Diagnostic, InputError, Problems
from clausework.base.suggest import did_you_mean, fold, listing
from clausework.evaluate.effort import check_effort
from clausework.evaluate.formulas import Value
from clausework.evaluate.numbers import Real, in_unit, to_base
from clausework.syntax.names import plain_name
from clausework.units.quantity import DecimalMark, Quantity, read_quantity
from clausework.units.unit import PURE, BadValue, kind_of

_TRUTH_WORDS = {
    "true": "yes",
    "ja": "yes",
    "wahr": "yes",
    "false": "no",
    "nein": "no",
    "falsch": "no",
}

Entry = str | Quantity | tuple[Quantity, ...]
"""An input as it was given: a choice, a quantity with its digits, or a list of them."""


class Case(NamedTuple):
    """A clause with inputs that have been read."""

    clause: Clause
    entries: Mapping[str, Entry]


@dataclass(frozen=True)
class WorkedOut(Quantity):
    """An input that another clause worked out. Only its `digits`, for print, are rounded.

    `value` is in base units. It stays inexact if it was, so that its noise decides nothing.
    """

    value: Real = None

    @cached_property
    def number(self) -> Fraction:
        return in_unit(self.value, self.unit)


def value_of(entry: Entry) -> Value:
    if isinstance(entry, Quantity):
        return entry.value if isinstance(entry, WorkedOut) else to_base(entry.number, entry.unit)
    return entry if isinstance(entry, str) else tuple(map(value_of, entry))


def entry_text(entry: Entry) -> str:
    return "; ".join(map(str, entry)) if isinstance(entry, tuple) else str(entry)


class Oversight(Diagnostic):
    """An input is missing or cannot be read, as opposed to one that cannot be."""


class _Impossible(BadValue):
    pass


def breach(number: Fraction, declared: ValueType) -> str:
    """What a number's type asks of it that it does not do, or nothing."""
    if declared.sign == "positive" and number <= 0:
        return "must be above zero"
    if declared.sign == "nonnegative" and number < 0:
        return "must not be negative"
    if declared.is_integer and number.denominator != 1:
        return "must be a whole number"
    if declared.options and number not in map(Fraction, declared.options):
        return f"must be {declared}"
    return ""


def _as_text(raw: object) -> str:
    if isinstance(raw, bool):
        return "yes" if raw else "no"
    if isinstance(raw, int) and abs(raw) > 10**limits.DIGITS:
        raise BadValue(f"this number has more than {limits.DIGITS} digits", "round it")
    if isinstance(raw, str | PythonNumber | Decimal | Quantity):
        return str(raw).strip()
    raise BadValue(f"cannot read a {type(raw).__name__} as one value")


def _read_choice(raw: object, variable: Variable, clause: Clause) -> str:
    text, declared = _as_text(raw), variable.type
    spoken = {
        fold(word): option for option in declared.options for word in clause.words.get(option, ())
    }
    spoken.pop("", None)
    for word in (
        text,
        spoken.get(fold(text)),
        _TRUTH_WORDS.get(fold(text)),
        text.replace(",", "."),
    ):
        if word and (option := declared.option(word)):
            return option
    raise BadValue(f'"{text[:60]}" is not one of the choices', did_you_mean(text, declared.options))


def _read_number(raw: object, variable: Variable, decimal: DecimalMark) -> Quantity:
    declared, unit = variable.type, variable.type.shown_in
    quantity = read_quantity(_as_text(raw), decimal if isinstance(raw, str) else ".")
    if unit.text and not quantity.unit.text:
        hint = f"write {variable.name}={quantity.digits}{unit.text}"
        raise BadValue("the unit is missing", hint)
    if quantity.unit.dimension != unit.dimension:
        raise BadValue(
            f"{kind_of(quantity.unit.dimension)} was given "
            f"where {kind_of(unit.dimension)} is needed",
            "leave the unit out"
            if unit.dimension == PURE
            else f"give it in {unit.text} or the like",
        )
    number = quantity.number
    if quantity.unit != unit:
        number *= quantity.unit.factor / unit.factor
    if problem := breach(number, declared):
        raise _Impossible(f"{quantity} was given, and it {problem}")
    return quantity


def read_entry(raw: object, variable: Variable, clause: Clause, decimal: DecimalMark) -> Entry:
    """Raises `BadValue`."""
    if variable.type.unit is None:
        return _read_choice(raw, variable, clause)
    if not variable.type.is_list:
        return _read_number(raw, variable, decimal)
    if isinstance(raw, str):
        raw = raw.strip().rstrip(";").split(";")
    items = list(raw) if isinstance(raw, Iterable) and not isinstance(raw, Mapping) else [raw]
    if not 1 <= len(items) <= limits.LIST_LENGTH:
        raise BadValue(
            f"a list has from 1 to {limits.LIST_LENGTH:,} values, and this has {len(items):,}"
        )
    return tuple(_read_number(item, variable, decimal) for item in items)


def meaning(variable: Variable) -> str:
    """`h (depth of the beam)`."""
    return f"{variable.name} ({variable.text.of('en')})" if variable.text else variable.name


def unknown_input(name: str, clause: Clause) -> Diagnostic:
    if name in clause.variables:
        return Diagnostic(f"{name} is worked out by {clause.id}, not given", None, "leave it out")
    hint = did_you_mean(name, clause.inputs, f"its inputs are {listing(clause.inputs)}")
    return Diagnostic(f"{clause.id} has no input {name[:60]}", None, hint)


def missing_inputs(clause: Clause, missing: frozenset[tuple[str, str]]) -> list[Diagnostic]:
    """One message for all. Each is paired with the input whose default needs it, if any."""
    direct = {name for name, default_of in missing if not default_of}
    lines = []
    for name, variable in clause.inputs.items():
        behind = [
            other for other in clause.inputs if (other, name) in missing and other not in direct
        ]
        if name in direct or behind:
            lines.append(f"\n  {meaning(variable)}: {variable.type}")
        if behind:
            lines[-1] += ", or to derive it:"
            lines[-1] += "".join(
                f"\n      {meaning(clause.inputs[n])}: {clause.inputs[n].type}" for n in behind
            )
    if not lines:
        return []
    count = "an input is" if len(lines) == 1 else f"{len(lines)} inputs are"
    hint = f"`clausework show {clause.id}` describes every input"
    return [Oversight(f"{count} missing:{''.join(lines)}", None, hint)]


def _is_blank(raw: object) -> bool:
    if isinstance(raw, list) and len(raw) == 1:
        raw = raw[0]
    return raw is None or (isinstance(raw, str) and not raw.strip())


def read_case(clause: Clause, given: Mapping[str, object], decimal: DecimalMark = None) -> Case:
    """Reports every wrong input at once. None and the empty text stand for "not given" here."""
    problems = Problems()
    entries: dict[str, Entry] = {}
    for written, raw in given.items():
        name = plain_name(str(written).strip())
        if name not in clause.inputs:
            problems.add(unknown_input(name, clause))
        elif name in entries:
            problems.add(Diagnostic(f"{name} is given twice", None, "keep one"))
        elif not _is_blank(raw):
            variable = clause.inputs[name]
            try:
                entries[name] = read_entry(raw, variable, clause, decimal)
            except BadValue as bad:
                hint = bad.hint or f"expected {variable.type}"
                kind = Diagnostic if isinstance(bad, _Impossible) else Oversight
                problems.add(kind(f"input {meaning(variable)}: {bad}", None, hint))
    problems.raise_as(InputError)
    check_effort(clause, entries)
    return Case(clause, entries)
