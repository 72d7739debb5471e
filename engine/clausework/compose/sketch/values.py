"""A case's values: as numbers for a template, and as lettering."""

from contextlib import suppress

from clausework.analyse.model import Variable
from clausework.base.suggest import did_you_mean
from clausework.compose import boxes as bx
from clausework.compose.layout import EQUALS, layout_of
from clausework.compose.sketch.markup import Element
from clausework.compose.substitution import Precision, substitution_of
from clausework.evaluate.numbers import Real, fraction
from clausework.evaluate.trail import Trail
from clausework.units.unit import Unit, kind_of, parse_unit

MM, DEGREES = parse_unit("mm"), parse_unit("deg")
_DRAWN_IN = {unit.dimension: unit for unit in (MM, DEGREES)}

Plain = str | float | tuple[float, ...]


def _plain(value: Real, declared: Unit) -> Plain:
    if isinstance(value, str):
        return value
    factor = float(_DRAWN_IN.get(declared.dimension, declared).factor)
    if isinstance(value, tuple):
        return tuple(float(fraction(item)) / factor for item in value)
    return float(value.p / value.q if value.is_Rational else value) / factor


class Values:
    """Lengths are in mm and angles in degrees. All else is in the unit that the rule declares."""

    def __init__(self, trail: Trail, language: str) -> None:
        self.language = language
        self._clause = trail.clause
        self._layout = layout_of(trail.clause, language, stacked=False)
        self._substitution = substitution_of(trail)
        # A choice that was given shapes the picture, even where no formula asks for it.
        self.for_template: dict[str, Plain] = {
            name: entry for name, entry in trail.entries.items() if isinstance(entry, str)
        }
        for name, value in trail.values.items():
            with suppress(OverflowError):
                self.for_template[name] = _plain(value, self._clause.variables[name].type.shown_in)
        for alias, name in self._clause.aliases.items():
            if name in self.for_template:
                self.for_template[alias] = self.for_template[name]

    def _variable(self, element: Element) -> Variable:
        name, variables = element.text_of("of"), self._clause.variables
        if variable := variables.get(self._clause.aliases.get(name, name)):
            return variable
        hint = did_you_mean(name, variables, "name one of its inputs or definitions")
        raise element.error(f"{self._clause.id} has no value called {name[:60]}", hint)

    def _index(self, element: Element, items: tuple[float, ...]) -> int:
        item = element.number("item")
        if not (item.is_integer() and 0 <= item < len(items)):
            hint = f"count from 0 to {len(items) - 1}"
            raise element.error(f"{element.text_of('of')} has no item {item:g}", hint)
        return int(item)

    def size(self, element: Element, unit: Unit) -> float | None:
        """The length or angle that an element stands for, if the case has it."""
        variable = self._variable(element)
        if variable.type.unit is None or variable.type.unit.dimension != unit.dimension:
            raise element.error(
                f"<{element.tag}> shows {kind_of(unit.dimension)}, "
                f"but {variable.name} is {variable.type}",
                "use <label> for other values",
            )
        value = self.for_template.get(variable.name)
        if isinstance(value, tuple):
            return value[self._index(element, value)]
        return value if isinstance(value, float) else None

    def lettering(self, element: Element) -> bx.Box:
        """`h = 800 mm` as the printout has it, or the symbol alone."""
        name = self._variable(element).name
        symbol, value = self._layout.symbol(name), self.for_template.get(name)
        if value is None or name not in self._substitution.trail.values:
            return symbol
        index = self._index(element, value) if isinstance(value, tuple) else 0
        printed = self._substitution.items(name, Precision())[index]
        return bx.row(symbol, EQUALS, self._layout.of(printed))
