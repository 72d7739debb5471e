"""Tells which columns of a table are inputs, and notices those that were meant to be."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import NamedTuple

from clausework.analyse.model import Clause, Variable
from clausework.base.errors import Diagnostic, InputError, Problems
from clausework.base.suggest import closest, fold, listing
from clausework.evaluate.inputs import meaning
from clausework.syntax.names import plain_name
from clausework.units.quantity import read_header, read_unit
from clausework.units.unit import BadValue, Unit, kind_of

_NAME_AND_UNIT = re.compile(r"(.+?)(?: in |[ _/,:]+| ?[(\[{])([^ ()\[\]{}]+)[)\]}]?")
_DEFAULT_MARK = " (default)"


class InputColumn(NamedTuple):
    heading: str
    variable: Variable
    unit: Unit | None


class Headings(NamedTuple):
    inputs: dict[str, InputColumn]
    warnings: list[str]


def heading_of(variable: Variable, is_default: bool = False) -> str:
    """`is_default` tells a default's column from the column of the input itself."""
    name, unit = variable.name + _DEFAULT_MARK * is_default, variable.type.shown_in.text
    return f"{name} [{unit}]" if unit else name


def unused_name(name: str, mark: str, taken: Collection[str]) -> str:
    while name in taken:
        name = f"{name} ({mark})"
    return name


def _bracketed(heading: str) -> str:
    """Round brackets about a unit count as square ones."""
    if match := re.fullmatch(r"([^\[\]]+)\(([^()]+)\)", heading := " ".join(heading.split())):
        with suppress(BadValue):
            read_unit(match[2])
            return f"{match[1]}[{match[2]}]"
    return heading


def name_in(heading: str) -> str:
    return plain_name(re.sub(r"\s*\[[^\[\]]*\]$", "", _bracketed(heading[:200])))


def unit_in(heading: str) -> Unit | None:
    with suppress(BadValue):
        return read_header(_bracketed(heading))[1]
    return None


def look_alikes(heading: str, names: Collection[str]) -> list[str]:
    """The names that a heading spells apart from case, joining marks and how its unit is put."""
    spellings = [name_in(heading)]
    if match := _NAME_AND_UNIT.fullmatch(spellings[0]):
        with suppress(BadValue):
            read_unit(match[2])
            spellings.append(plain_name(match[1]))
    folded = {fold(re.sub(r"[,.*]", "", spelling)) for spelling in spellings}
    return [name for name in names if fold(name) in folded]


def _input_column(heading: str, variable: Variable) -> InputColumn:
    declared = variable.type.shown_in
    try:
        unit = read_header(_bracketed(heading))[1]
    except BadValue as bad:
        raise InputError.of(f'column "{heading}": {bad}', hint=bad.hint) from None
    if unit and unit.dimension != declared.dimension:
        raise InputError.of(
            f'column "{heading}": {kind_of(unit.dimension)} was given '
            f"where {kind_of(declared.dimension)} is needed",
            hint=f'head it "{heading_of(variable)}" or the like',
        )
    return InputColumn(heading, variable, unit)


def _doubt_about(heading: str, clause: Clause, lacking: list[str]) -> str:
    """A column that is passed through, although its author may think that it counts."""
    name, unit = name_in(heading), unit_in(heading)
    if name in clause.variables:
        return f'column "{heading}" is not read: {name} is worked out by {clause.id}'
    kindred = [
        other
        for other in lacking
        if unit and unit.text and unit.dimension == clause.inputs[other].type.shown_in.dimension
    ]
    if meant := closest(name, kindred or lacking):
        return f'column "{heading}" is no input, and is only passed through; did you mean {meant}?'
    if silent := [n for n in kindred if clause.inputs[n].arms or not clause.inputs[n].is_required]:
        return (
            f'column "{heading}" is no input, and is only passed through; '
            f"nothing gives {listing(silent, 'or')}"
        )
    return ""


def read_headings(clause: Clause, headings: Sequence[str], fixed: Collection[str]) -> Headings:
    """`fixed` are the inputs that are given once, for all rows."""
    problems = Problems()
    inputs: dict[str, InputColumn] = {}
    others = [heading for heading in headings if name_in(heading) not in clause.inputs]
    named = [name_in(heading) for heading in headings]
    for heading, name in zip(headings, named, strict=True):
        with problems.collecting():
            if name in inputs or name in fixed:
                where = (
                    f'as the column "{inputs[name].heading}"' if name in inputs else "for all rows"
                )
                message = f'{name} is given twice: {where}, and as the column "{heading}"'
                raise InputError.of(message, hint="keep one")
            if name in clause.inputs:
                inputs[name] = _input_column(heading, clause.inputs[name])
    lacking = [name for name in clause.inputs if name not in named and name not in fixed]
    for heading in (heading for heading in others if name_in(heading) not in clause.variables):
        for name in look_alikes(heading, lacking)[:1]:
            variable = clause.inputs[name]
            message = f'column "{heading}" is no input, but looks like {meaning(variable)}'
            hint = f'head it "{heading_of(variable)}"; to pass it through, give it another name'
            problems.add(Diagnostic(message, None, hint))
    problems.raise_as(InputError)
    if not inputs:
        raise InputError.of(
            f"no column is named after an input of {clause.id}",
            hint=f"its inputs are {listing(map(heading_of, clause.inputs.values()))}",
        )
    if {"verdict", "utilisation", "governing"} <= set(headings):
        warning = "this table holds earlier results: the defaults written there now count as given"
        return Headings(inputs, [warning])
    return Headings(inputs, list(filter(None, (_doubt_about(h, clause, lacking) for h in others))))
