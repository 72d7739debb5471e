"""A document as typst source. All text goes in as string literals, so none of it is markup."""

from collections.abc import Iterable

from clausework.compose import document as doc
from clausework.compose.breaking import WORD_EM, chunks
from clausework.compose.display import Display, columns_of, display_of
from clausework.compose.drawing import (
    Circle,
    Colour,
    Drawing,
    Label,
    Pen,
    Polyline,
    Shape,
    bar_drawing,
)
from clausework.compose.measure import HEADER_EM
from clausework.write.spelling import (
    anchor_name,
    fits_a_page,
    flowing,
    hex_colour,
    short,
    with_lead,
)
from clausework.write.templating import Spelled, render
from clausework.write.typst_math import formula, string

_STYLES = {"emphasis": "emph", "strong": "strong", "code": "cw-mono"}
_ANCHORS = {"start": "left", "middle": "center", "end": "right"}


def _array(items: Iterable[str]) -> str:
    return f"({''.join(f'{item}, ' for item in items)})"


def _flag(value: bool) -> str:
    return str(value).lower()


def _text(text: str, room: float = WORD_EM) -> str:
    """A line may break at an empty box."""
    return "#box()".join(f"#{string(chunk)};" for chunk in chunks(text, room))


def _field(key: str, text: str) -> Spelled:
    return Spelled(f"[{_text(text, HEADER_EM[key])}]" if text else "none")


def _inline(part: doc.Inline) -> str:
    match part:
        case str():
            return _text(part)
        case doc.Styled():
            return f"#{_STYLES[part.style]}({phrase(part.phrase)});"
        case doc.Link() if part.target.startswith("#"):
            return f"#cw-link({string(anchor_name(part.target[1:]))}, {phrase(part.phrase)});"
        case doc.Link():
            inner = phrase(part.phrase)
            return f"#link({string(part.target)}, {inner});" if part.is_external else f"#{inner};"
        case doc.Bar():
            return f"#{picture(bar_drawing(part.utilisation))};"
    return f"#box({formula(part)});"


def phrase(parts: doc.Phrase) -> str:
    """A content block, `[…]`."""
    return f"[{''.join(map(_inline, flowing(parts)))}]"


def _colour(colour: Colour | None) -> str:
    return f'rgb("{hex_colour(colour)}")' if colour else "none"


def _mm(*lengths: float) -> str:
    return ", ".join(f"{short(length)}mm" for length in lengths)


def _pen(pen: Pen) -> str:
    dash = f", dash: (array: {_array(map(_mm, pen.dash))}, phase: 0pt)" if pen.dash else ""
    stroke = f'(paint: {_colour(pen.stroke)}, thickness: {_mm(pen.width)}, join: "round"{dash})'
    return f"fill: {_colour(pen.fill)}, stroke: {stroke if pen.stroke else 'none'}"


def _shape(shape: Shape) -> str:
    match shape:
        case Polyline():
            points = _array(f"({_mm(*point)})" for point in shape.points)
            return f"cw-path({points}, {_flag(shape.closed)}, {_pen(shape.pen)})"
        case Circle():
            return f"cw-circle({_mm(*shape.centre, shape.radius)}, {_pen(shape.pen)})"
        case Label():
            return (
                f"cw-label({_mm(*shape.at, shape.size)}, {_ANCHORS[shape.anchor]}, "
                f"{short(-shape.angle)}deg, {_colour(shape.colour)}, {phrase(shape.phrase)})"
            )


def picture(drawing: Drawing) -> str:
    shapes = "\n".join(map(_shape, drawing.shapes))
    return f"box(width: {_mm(drawing.width)}, height: {_mm(drawing.height)}, {{\n{shapes}\n}})"


def _anchor(anchor: str) -> str:
    return f"#label({string(anchor_name(anchor))})" if anchor else ""


def _display(display: Display) -> str:
    lines = _array(
        formula(line.box, display.lead, hides_lead=index > 0, hangs=line.hangs, displayed=True)
        for index, line in enumerate(display.lines)
    )
    outcome = string(display.outcome)
    widths = (display.tab and display.end_em - display.tab, display.outcome_em, display.label_em)
    arguments = (
        phrase(display.caption) if display.caption else "none",
        lines,
        f"strong({outcome})" if display.is_broken else outcome,
        string(display.label),
        _array(map(phrase, display.conclusions)),
        *(f"{short(em)}em" for em in widths),
    )
    return f"#cw-step({', '.join(arguments)}){_anchor(display.anchor)}"


def _table(table: doc.Table) -> str:
    shares, scale = columns_of(table)
    columns = _array(f"{share:.4f}fr" for share in shares)
    header = _array(phrase((title,)) for title in table.header)
    cells = "".join(f"\n  {', '.join(map(phrase, row))}," for row in table.rows)
    return f"#cw-table({columns}, {short(scale)}, {header},{cells}\n)"


def _verdict(verdict: doc.Verdict) -> str:
    listings = _array(
        f"({string(listing.title)}, {_array(map(phrase, listing.items))})"
        for listing in verdict.listings
    )
    flags = f"{_flag(verdict.is_alarm)}, {_flag(not fits_a_page(verdict))}"
    return f"#cw-verdict({phrase(verdict.headline)}, {listings}, {flags})"


def block(part: doc.Block) -> str:
    """Markup. It needs `prelude()`."""
    match part:
        case doc.Heading():
            return f"#heading(level: {part.level}, {phrase((part.text,))}){_anchor(part.anchor)}"
        case doc.Paragraph():
            text = phrase(with_lead(part))
            return f"#cw-small({text})" if part.is_small else f"#par({text})"
        case doc.Items():
            items = ", ".join(f"[{blocks(item)}]" for item in part.items)
            return (
                f"#list({items})" if part.start is None else f"#enum(start: {part.start}, {items})"
            )
        case doc.Code():
            lines = _array(map(string, part.text.expandtabs().splitlines()))
            return f'#raw({lines}.join("\\n", default: ""), block: true)'
        case doc.Figure():
            caption = phrase(part.caption) if part.caption else "none"
            return f"#cw-figure({picture(part.drawing)}, {caption})"
        case doc.Table():
            return _table(part)
        case doc.Equation() | doc.Condition():
            return _display(display_of(part))
        case doc.Verdict():
            return _verdict(part)
        case doc.NewPage():
            header = f"cw-header({_field('position', part.position)})"
            return f"#pagebreak(weak: true)\n#set page(header: {header})"


def blocks(parts: Iterable[doc.Block]) -> str:
    return "\n\n".join(map(block, parts))


def prelude(document: doc.Document, pages_before: int = 0, page_count: int = 0) -> str:
    """The page with its header, the fonts, and the functions that blocks call.

    A document that is set in parts has to be told its page numbers.
    """
    numbers = {"pages_before": pages_before, "page_count": page_count}
    return render("prelude.typ", string, document=document, field=_field, **numbers)
