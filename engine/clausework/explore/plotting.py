"""Draws charts from plain numbers. The same chart always gives the same bytes.

A verdict shows in the kind of line and hatching, never in colour alone. All texts are set as
they are: `$` starts no formula.
"""

import io
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from itertools import cycle, groupby, pairwise
from math import nan
from typing import Any, NamedTuple

from clausework.compose.words import LANGUAGES

FORMATS = ("svg", "pdf", "png")


class Point(NamedTuple):
    """`y` is None where there is no value. `verdict` is a case's, or `refused` for bad input."""

    x: float
    y: float | None
    verdict: str = "computed"


class Curve(NamedTuple):
    """Its points in the order in which they are joined."""

    points: Sequence[Point]
    label: str = ""


class Measured(NamedTuple):
    """Test results as (x, y), drawn as marks with no line."""

    points: Sequence[tuple[float, float]]
    label: str = ""


class Chart(NamedTuple):
    """`limit` is a level line, such as a utilisation of 1. `note` stands under the title."""

    x_label: str
    y_label: str
    curves: Sequence[Curve]
    measured: Sequence[Measured] = ()
    title: str = ""
    note: str = ""
    limit: float | None = None
    language: str = "en"


class Field(NamedTuple):
    """Verdicts over two inputs. `rows[j][i]` lies at `ys[j]`, and its `y` is the value there."""

    x_label: str
    y_label: str
    value_label: str
    ys: Sequence[float]
    rows: Sequence[Sequence[Point]]
    title: str = ""
    note: str = ""
    language: str = "en"


class _Look(NamedTuple):
    dashes: Any
    hatch: str
    fill: str
    words: tuple[str, str]


_LOOKS = {
    "pass": _Look("solid", "", "white", ("passes", "Nachweis erfüllt")),
    "computed": _Look("solid", "", "white", ("computed", "berechnet")),
    "not_required": _Look("dashdot", "..", "#e8f1f8", ("not required", "nicht erforderlich")),
    "fail": _Look((0, (4, 2)), "xx", "#fbe3df", ("fails", "Nachweis nicht erfüllt")),
    "outside": _Look((0, (1, 2)), "//", "#fdf3d7", ("outside the scope", "außerhalb der Grenzen")),
    "refused": _Look("none", "", "#c8c8c8", ("no result", "kein Ergebnis")),
}
_COLOURS = ("#12395b", "#b34700", "#1b7048", "#7a3b8f", "#6b5b00", "#333333")
_MARKERS = "os^Dv<>PX"
_SETTINGS: Any = {
    "text.parse_math": False,
    "font.size": 9,
    "svg.hashsalt": "clausework",
    "pdf.fonttype": 42,
    "hatch.linewidth": 0.5,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-6, 9),
}
_UNDATED: dict[str, Any] = {
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    "png": {"Software": None},
}
_MOST_DOTTED_POINTS = 25

_Legend = list[tuple[Any, str]]


def draw(chart: Chart | Field, file_format: str) -> bytes:
    """`file_format` is one of `FORMATS`."""
    from matplotlib import style
    from matplotlib.figure import Figure

    stream = io.BytesIO()
    with style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(6.5, 4.6 if chart.note else 4.0), layout="constrained")
        axes = figure.add_subplot()
        legend = _field(axes, chart) if isinstance(chart, Field) else _chart(axes, chart)
        axes.set_xlabel(_wrapped(chart.x_label, 90))
        axes.set_ylabel(_wrapped(chart.y_label, 48))
        axes.set_title(_wrapped(chart.note, 110), loc="left", fontsize=7)
        if chart.title:
            figure.suptitle(_wrapped(chart.title, 70), fontsize=10, fontweight="bold")
        if chart.language == "de":
            _with_decimal_commas(axes)
        if legend:
            handles, labels = zip(*legend, strict=True)
            columns = max(1, min(4, 90 // (max(map(len, labels)) + 8)))
            # matplotlib would drop a label that starts with an underscore.
            texts = [f" {_wrapped(label, 80)}" for label in labels]
            place: Any = "outside lower center"
            figure.legend(handles, texts, loc=place, ncols=columns, frameon=False, handlelength=3)
        figure.savefig(stream, format=file_format, dpi=200, metadata=_UNDATED[file_format])
    return stream.getvalue()


def _wrapped(text: str, width: int) -> str:
    lines = ("".join(c if c.isprintable() else " " for c in line) for line in text.split("\n"))
    return "\n".join(textwrap.fill(line, width, max_lines=4, placeholder=" …") for line in lines)


def _with_decimal_commas(axes: Any) -> None:
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(lambda v, _: f"{v:.10g}".replace(".", ",").replace("-", "−"))


def _words(verdict: str, language: str) -> str:
    return _LOOKS[verdict].words[LANGUAGES.index(language)]


def _chart(axes: Any, chart: Chart) -> _Legend:
    from matplotlib.lines import Line2D

    legend: _Legend = []
    is_alone = len(chart.curves) == 1
    marks = cycle(_MARKERS)
    for curve, colour in zip(chart.curves, cycle(_COLOURS)):
        marker = "" if is_alone else next(marks)
        _curve(axes, curve.points, colour, marker)
        if curve.label:
            legend.append((Line2D([], [], color=colour, marker=marker, markersize=4), curve.label))
    for measured in chart.measured:
        xs, ys = ([point[index] for point in measured.points] for index in (0, 1))
        (dots,) = axes.plot(xs, ys, next(marks), color="black", markerfacecolor="white", zorder=4)
        if measured.label:
            legend.append((dots, measured.label))
    if chart.limit is not None:
        axes.axhline(chart.limit, color="black", linewidth=0.8)
        values = [p.y for curve in chart.curves for p in curve.points if p.y is not None]
        # A curve that runs off to infinity would flatten the part that matters.
        if values and not chart.measured and 0 <= min(values) < 2 * chart.limit < max(values) / 2:
            axes.set_ylim(0, 3 * chart.limit)
    axes.grid(color="#dddddd", linewidth=0.5)
    axes.set_axisbelow(True)
    if not any(point.y is not None for curve in chart.curves for point in curve.points):
        axes.set_yticks(axes.get_yticks() if chart.measured else [])
    verdicts = {point.verdict for curve in chart.curves for point in curve.points}
    if is_alone and _is_ordered(chart.curves[0].points):
        for verdict, start, stop in _stretches(chart.curves[0].points):
            if verdict not in ("pass", "computed"):
                axes.axvspan(start, stop, zorder=0, **_shading(verdict))
        axes.margins(x=0.03 if chart.measured else 0)
        return legend + _shading_legend(verdicts, chart.language)
    if verdicts - {"computed", "refused"}:
        legend += [
            (Line2D([], [], color="black", linestyle=look.dashes), _words(verdict, chart.language))
            for verdict, look in _LOOKS.items()
            if verdict in verdicts and verdict != "refused"
        ]
    return legend


def _curve(axes: Any, points: Sequence[Point], colour: str, marker: str) -> None:
    """A stretch between two verdicts is drawn as the worse one."""
    order = list(_LOOKS)
    links = groupby(pairwise(points), lambda ends: max((p.verdict for p in ends), key=order.index))
    for verdict, group in links:
        run = list(group)
        xs, ys = _coordinates([run[0][0], *(end for _, end in run)])
        axes.plot(xs, ys, color=colour, linestyle=_LOOKS[verdict].dashes, linewidth=1.6)
    valued = [point for point in points if point.y is not None]
    is_sparse = len(valued) <= _MOST_DOTTED_POINTS
    if marker or is_sparse:
        for point in valued[:: 1 if is_sparse else len(valued) // 8]:
            face = "white" if point.verdict in ("fail", "outside") else colour
            axes.plot(point.x, point.y, marker or "o", color=colour, mfc=face, markersize=4)


def _coordinates(points: Sequence[Point]) -> tuple[list[float], list[float]]:
    return [p.x for p in points], [nan if p.y is None else p.y for p in points]


def _is_ordered(points: Sequence[Point]) -> bool:
    xs = [point.x for point in points]
    return len(set(xs)) > 1 and xs in (sorted(xs), sorted(xs, reverse=True))


def _edges(places: Sequence[float]) -> list[float]:
    return [places[0], *((a + b) / 2 for a, b in pairwise(places)), places[-1]]


def _stretches(points: Sequence[Point]) -> Iterator[tuple[str, float, float]]:
    """Runs of one verdict. Each reaches halfway to the next point."""
    edges, start = _edges([point.x for point in points]), 0
    for verdict, run in groupby(point.verdict for point in points):
        stop = start + len(list(run))
        yield verdict, edges[start], edges[stop]
        start = stop


def _shading(verdict: str, frame: float = 0) -> dict[str, Any]:
    look = _LOOKS[verdict]
    return {"facecolor": look.fill, "hatch": look.hatch, "edgecolor": "#8c8c8c", "lw": frame}


def _shading_legend(verdicts: set[str], language: str) -> _Legend:
    from matplotlib.patches import Patch

    if verdicts <= {"computed"}:
        return []
    return [
        (Patch(**_shading(verdict, 0.5)), _words(verdict, language))
        for verdict in _LOOKS
        if verdict in verdicts
    ]


def _field(axes: Any, field: Field) -> _Legend:
    from matplotlib.lines import Line2D
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    cells: dict[str, list[Any]] = {}
    for row, (low, high) in zip(field.rows, pairwise(_edges(field.ys)), strict=True):
        for verdict, start, stop in _stretches(row):
            corners = [(start, low), (stop, low), (stop, high), (start, high), (start, low)]
            cells.setdefault(verdict, []).append(Path(corners, closed=True))
    for verdict, paths in cells.items():
        axes.add_patch(PathPatch(Path.make_compound_path(*paths), zorder=0, **_shading(verdict)))
    xs = [point.x for point in field.rows[0]]
    axes.set(xlim=(min(xs), max(xs)), ylim=(min(field.ys), max(field.ys)))
    legend = _shading_legend(set(cells), field.language)
    if len({point.y for row in field.rows for point in row} - {None}) > 1:
        values = [_coordinates(row)[1] for row in field.rows]
        lines = axes.contour(xs, field.ys, values, levels=8, colors=_COLOURS[0], linewidths=0.9)
        mark = "," if field.language == "de" else "."
        for label in axes.clabel(lines, fmt=lambda level: f"{level:g}".replace(".", mark)):
            label.set_bbox({"facecolor": "white", "linewidth": 0, "pad": 1})
        legend.append((Line2D([], [], color=_COLOURS[0], linewidth=0.9), field.value_label))
    return legend
