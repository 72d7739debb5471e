"""A sweep as a chart: curves over one input, or a field of verdicts over two."""

from fractions import Fraction

from clausework.analyse.model import Variable
from clausework.base.errors import InputError
from clausework.evaluate.inputs import entry_text
from clausework.explore.plotting import Chart, Curve, Field, Point
from clausework.explore.stretches import stretches
from clausework.explore.sweeping import Sweep, value_in
from clausework.explore.trials import Axis, Trial
from clausework.explore.varying import Place, Varied
from clausework.explore.wording import open_in_symbols, phrases, place_text, source_line
from clausework.write.text import plain

_CURVE_STEPS = 125
_FIELD_STEPS = 50
_MOST_CURVES = 8
_HAIR = Fraction(1, 10**7)


def sweep_chart(sweep: Sweep, show: str | None) -> Chart | Field:
    shown = sweep.shown(show)
    along, *others = sorted(sweep.varied, key=lambda v: (not v.is_numeric, not v.is_open_range))
    if not along.is_numeric:
        hint = "vary a number as well, or write a table"
        raise InputError.of("a chart needs a number to run along", hint=hint)
    title, note = phrases(sweep.clause).title, _note(sweep)
    value = _label(sweep, shown) if shown else "utilisation"
    if others and others[0].is_numeric and len(others[0].spread(_FIELD_STEPS)) > _MOST_CURVES:
        x_label, y_label = (_label(sweep, varied.variable) for varied in sweep.varied)
        lines: dict[float, list[Point]] = {}
        for (x, y), trial in sorted(sweep.grid(_FIELD_STEPS), key=lambda row: row.places):
            lines.setdefault(float(y), []).append(_point(x, trial, shown))
        return Field(x_label, y_label, value, list(lines), list(lines.values()), title, note)
    curves = []
    for places in [(place,) for place in others[0].spread(_FIELD_STEPS)] if others else [()]:
        axis = Axis(sweep.case_at(others, places), along.variable)
        points = [_point(x, axis.trial(x), shown) for x in _places(axis, along)]
        label = _assignment(sweep, others[0].variable, *places) if others else ""
        curves.append(Curve(points, label))
    limit = None if shown else 1.0
    return Chart(_label(sweep, along.variable), value, curves, (), title, note, limit)


def _places(axis: Axis, along: Varied) -> list[Fraction]:
    """With a point on each side of every boundary, so that no narrow range is stepped over."""
    places = {Fraction(place) for place in along.spread(_CURVE_STEPS)}
    if along.is_open_range:
        for stretch in stretches(axis, min(places), max(places)):
            hair = 0 if stretch.low == stretch.high else _HAIR * (stretch.high - stretch.low)
            near = (stretch.low + hair, stretch.probe, stretch.high - hair)
            places.update(filter(axis.admits, near))
    return sorted(places)


def _point(place: Place, trial: Trial, shown: Variable | None) -> Point:
    value = value_in(trial, shown) if shown else trial.utilisation
    return Point(float(place), None if value is None else float(value), trial.verdict)


def _label(sweep: Sweep, variable: Variable) -> str:
    symbol = plain(phrases(sweep.clause).layout.symbol(variable.name))
    unit, text = variable.type.shown_in.pretty, variable.text.of("en")
    return ": ".join(filter(None, (f"{symbol} [{unit}]" if unit else symbol, text)))


def _assignment(sweep: Sweep, variable: Variable, place: Place) -> str:
    return f"{variable.name} = {place_text(sweep.clause, variable, place)}"


def _note(sweep: Sweep) -> str:
    """What a reader of the chart alone must know: source, inputs and open conditions."""
    given = (f"{name} = {entry_text(entry)}" for name, entry in sweep.case.entries.items())
    still_open = open_in_symbols(row.trial for row in sweep.rows)
    provided = f"Provided that {'; '.join(still_open)}" if still_open else ""
    return "\n".join(filter(None, (source_line(sweep.clause), ", ".join(given), provided)))
