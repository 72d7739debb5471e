"""Sets curves on paper as a `Drawing`, which every format spells with its own formulas and fonts.

What lies outside a clause's scope is dotted, and curves differ by their marks as well as in colour.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from clausework.compose.document import Phrase
from clausework.compose.drawing import BLACK, WHITE, Colour, Drawing, Label, Pen, Polyline, Shape
from clausework.compose.drawing import Point as Place
from clausework.compose.words import decimal
from clausework.explore.plotting import Point
from clausework.publish.words import say

_WIDTH, _LEFT, _RIGHT, _TOP, _BOTTOM = 124.0, 17.0, 119.0, 3.0, 68.0
_LETTERS, _LEGEND_LINE = 3.3, 5.0
_COLOURS: tuple[Colour, ...] = (
    *((18, 57, 140), (190, 75, 0), (20, 120, 70), (130, 55, 150)),
    *((120, 100, 0), (0, 120, 140), (170, 30, 70), (60, 60, 60)),
)
# The corners of each mark, and the angle of the first.
_MARKS = ((16, 0), (4, 45), (3, 270), (4, 0), (3, 90), (5, 270), (3, 0), (3, 180))
_GRID = Pen((205, 205, 205), 0.12)
_SHADE = Pen(None, fill=(238, 238, 238))
_DOTS = (0.5, 0.9)


class Line(NamedTuple):
    label: Phrase
    points: Sequence[Point]
    measured: Sequence[tuple[float, float]]


class _Axis:
    """Runs from one round value to another, and starts at zero unless that wastes its room."""

    def __init__(self, values: Sequence[float], start: float, stop: float) -> None:
        low, high = min(values), max(values)
        if high - low <= 1e-9 * max(abs(low), abs(high)):
            low, high = min(low, 0), max(high, 0) or (1 if low == 0 else 0)
        low = 0 if 0 < low < high / 4 else low
        power = 10.0 ** math.floor(math.log10((high - low) / 9))
        step = next(s * power for s in (1, 2, 5, 10, 20) if (high - low) / (s * power) <= 9.001)
        first, last = math.floor(low / step + 1e-3), math.ceil(high / step - 1e-3)
        self.ticks = [count * step for count in range(first, last + 1)]
        self.start, self.stop = start, stop

    def at(self, value: float) -> float:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return self.start + share * (self.stop - self.start)


def _mark(index: int, centre: Place, fill: Colour | None = None) -> Polyline:
    corners, first = _MARKS[index]
    radius = 0.65 + 1.2 / corners
    angles = (math.radians(first + 360 * corner / corners) for corner in range(corners))
    points = [(centre[0] + radius * math.cos(a), centre[1] + radius * math.sin(a)) for a in angles]
    return Polyline(tuple(points), Pen(_COLOURS[index], 0.25, fill=fill), closed=True)


def _runs(points: Sequence[Point]) -> Iterator[tuple[bool, list[Point]]]:
    """Unbroken stretches, each with whether it is outside. A link that is partly outside is."""

    def kind(ends: tuple[Point, Point]) -> bool | None:
        is_gap = any(end.y is None for end in ends)
        return None if is_gap else any(end.verdict == "outside" for end in ends)

    for is_outside, group in groupby(pairwise(points), kind):
        if is_outside is not None:
            links = list(group)
            yield is_outside, [links[0][0], *(end for _, end in links)]


def _outside_ranges(line: Line) -> list[tuple[float, float]]:
    return [(run[0].x, run[-1].x) for is_outside, run in _runs(line.points) if is_outside]


def _box(left: float, top: float, right: float, bottom: float, pen: Pen) -> Polyline:
    return Polyline(((left, top), (right, top), (right, bottom), (left, bottom)), pen, closed=True)


class _Sheet:
    def __init__(self, lines: Sequence[Line], language: str) -> None:
        self.lines, self.language = lines, language
        values = [(p.x, p.y) for line in lines for p in line.points if p.y is not None]
        xs, ys = zip(*values, *(point for line in lines for point in line.measured), strict=True)
        self.x, self.y = _Axis(xs, _LEFT, _RIGHT), _Axis(ys, _BOTTOM, _TOP)
        self.has_tests = any(line.measured for line in lines)
        outside = {
            tuple((round(self.x.at(a), 1), round(self.x.at(b), 1)) for a, b in _outside_ranges(l))
            for l in lines
            if l.points
        }
        self.has_outside = any(outside)
        # Only a range that is outside for every curve can be shaded.
        self.shaded = outside.pop() if len(outside) == 1 else ()

    def frame(self, x_label: Phrase, y_label: Phrase) -> Iterator[Shape]:
        yield from (_box(left, _TOP, right, _BOTTOM, _SHADE) for left, right in self.shaded)
        for tick in self.x.ticks:
            x = self.x.at(tick)
            yield Polyline(((x, _TOP), (x, _BOTTOM)), _GRID)
            yield Label((x, _BOTTOM + 4.2), self._number(tick))
        for tick in self.y.ticks:
            y = self.y.at(tick)
            yield Polyline(((_LEFT, y), (_RIGHT, y)), _GRID)
            yield Label((_LEFT - 1.5, y + 1), self._number(tick), "end")
        yield _box(_LEFT, _TOP, _RIGHT, _BOTTOM, Pen(width=0.2))
        yield Label(((_LEFT + _RIGHT) / 2, _BOTTOM + 9.5), x_label, size=_LETTERS)
        yield Label((4, (_TOP + _BOTTOM) / 2), y_label, angle=90, size=_LETTERS)

    def _number(self, tick: float) -> Phrase:
        return (decimal(self.language, f"{tick:.10g}"),)

    def curve(self, index: int) -> Iterator[Shape]:
        line, colour, count = self.lines[index], _COLOURS[index], len(self.lines)
        next_mark = _LEFT + 20 * (index + 0.5) / count
        for is_outside, run in _runs(line.points):
            places = tuple((self.x.at(p.x), self.y.at(p.y or 0)) for p in run)
            yield Polyline(places, Pen(colour, 0.4, _DOTS if is_outside else ()))
            for place in places if count > 1 and not self.has_tests else ():
                if place[0] >= next_mark:
                    next_mark += 20 * (1 + (place[0] - next_mark) // 20)
                    yield _mark(index, place, WHITE if is_outside else colour)
        yield from (_mark(index, (self.x.at(x), self.y.at(y))) for x, y in line.measured)

    def legend(self, tests: str) -> Iterator[list[Shape]]:
        """The shapes of each row."""
        rows: list[tuple[Phrase, int | None]] = [
            (line.label, index) for index, line in enumerate(self.lines) if line.label
        ]
        rows += [((say(self.language, "outside_scope"),), None)] * self.has_outside
        y = _BOTTOM + 10.5
        for label, index in rows:
            y += _LEGEND_LINE
            ends, shapes = ((_LEFT, y), (_LEFT + 9, y)), list[Shape]()
            if index is None:
                shapes += [_box(_LEFT, y - 1.7, _LEFT + 9, y + 1.7, _SHADE)] * bool(self.shaded)
                shapes.append(Polyline(ends, Pen(BLACK, 0.4, _DOTS)))
            else:
                shapes.append(Polyline(ends, Pen(_COLOURS[index], 0.4)))
                fill = WHITE if self.has_tests else _COLOURS[index]
                shapes += [_mark(index, (_LEFT + 4.5, y), fill)] * (len(self.lines) > 1)
            yield [*shapes, Label((_LEFT + 11, y + 1), label, "start")]
        if self.has_tests:
            y += _LEGEND_LINE
            shown = [index for index, line in enumerate(self.lines) if line.measured][:4]
            marks = (_mark(index, (_LEFT + 1 + 2.4 * n, y)) for n, index in enumerate(shown))
            yield [*marks, Label((_LEFT + 11, y + 1), (tests,), "start")]


def chart_drawing(
    lines: Sequence[Line], x_label: Phrase, y_label: Phrase, tests: str, language: str
) -> Drawing:
    """`tests` says what the measured points are."""
    sheet = _Sheet(lines, language)
    legend = list(sheet.legend(tests))
    shapes = [*sheet.frame(x_label, y_label)]
    shapes += (shape for index in range(len(lines)) for shape in sheet.curve(index))
    shapes += (shape for row in legend for shape in row)
    return Drawing(_WIDTH, _BOTTOM + 13.5 + _LEGEND_LINE * len(legend), tuple(shapes))
