"""The layout tree of a formula. Brackets and fractions are decided; a writer only spells it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Symbol:
    """`zul F_α`: an upright prefix, a letter, and upright subscripts parted by commas."""

    base: str
    subscripts: tuple[str, ...] = ()
    prefix: str = ""


@dataclass(frozen=True)
class Numeral:
    """`2,5·10⁶ mm³` has the digits `2,5`, the power `6` and the unit `mm³`."""

    digits: str
    power: str = ""
    unit: str = ""


@dataclass(frozen=True)
class Operator:
    """`kind` says how it is spaced. A line may break before an infix, relation or word."""

    sign: str
    kind: str = "infix"  # or: prefix, relation, separator, word, arrow, opening, closing


@dataclass(frozen=True)
class Upright:
    """A function's name or a unit on its own. With `is_prose`, a choice or a name in words."""

    text: str
    is_prose: bool = False


@dataclass(frozen=True)
class Row:
    items: tuple["Box", ...]


@dataclass(frozen=True)
class Fence:
    opening: str
    body: "Box"
    closing: str


@dataclass(frozen=True)
class Fraction:
    above: "Box"
    below: "Box"


@dataclass(frozen=True)
class Raised:
    base: "Box"
    exponent: "Box"


@dataclass(frozen=True)
class Root:
    body: "Box"


@dataclass(frozen=True)
class Large:
    """A sum or integral sign with what stands below and above it."""

    sign: str
    below: "Box"
    above: "Box | None" = None


@dataclass(frozen=True)
class Governing:
    """The candidate that decides a min or max."""

    body: "Box"


@dataclass(frozen=True)
class Stack:
    """The lines of a part that is too wide for one, flush left."""

    lines: tuple["Box", ...]


Box = (
    Symbol
    | Numeral
    | Operator
    | Upright
    | Row
    | Fence
    | Fraction
    | Raised
    | Root
    | Large
    | Governing
    | Stack
)


def items_of(box: Box) -> tuple[Box, ...]:
    return box.items if isinstance(box, Row) else (box,)


def row(*items: Box) -> Box:
    """Rows inside rows are flattened, so that every operator of a line is at its top level."""
    flat: list[Box] = []
    for item in items:
        flat += item.items if isinstance(item, Row) else (item,)
    return flat[0] if len(flat) == 1 else Row(tuple(flat))


def continues(box: Box) -> bool:
    """Whether it starts with an operator whose left side stands on the line before."""
    first = items_of(box)[0]
    return isinstance(first, Operator) and first.kind in ("infix", "relation")


def bracketed(body: Box) -> Box:
    return Fence("(", body, ")")


def joined(items: list[Box], between: Operator) -> Box:
    return row(*[part for item in items for part in (between, item)][1:])
