"""The tree of a formula or condition. Trees compare by what they say, not where they stand."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain

from clausework.base.errors import NOWHERE, Span
from clausework.units.unit import NUMBER, Unit


@dataclass(frozen=True)
class Node:
    span: Span = field(default=NOWHERE, compare=False, repr=False, kw_only=True)


@dataclass(frozen=True)
class Number(Node):
    """A literal with the digits that it was written with. It has no sign."""

    digits: str
    unit: Unit = NUMBER


@dataclass(frozen=True)
class Pi(Node):
    pass


@dataclass(frozen=True)
class Name(Node):
    name: str


@dataclass(frozen=True)
class Word(Node):
    """One of the choices of a type, such as `round`."""

    word: str


@dataclass(frozen=True)
class Negate(Node):
    operand: "Expr"


@dataclass(frozen=True)
class Sum(Node):
    """A chain, read from the left. `operators[i]` stands between operands i and i + 1."""

    operands: tuple["Expr", ...]
    operators: tuple[str, ...]


@dataclass(frozen=True)
class Product(Node):
    operands: tuple["Expr", ...]
    operators: tuple[str, ...]


@dataclass(frozen=True)
class Power(Node):
    base: "Expr"
    exponent: "Expr"


@dataclass(frozen=True)
class Call(Node):
    """`governing` marks the argument that decides a `min` or `max` in a substituted line."""

    function: str
    operands: tuple["Expr", ...]
    governing: int | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Each(Node):
    """`sum(body for variable in items)`."""

    function: str
    body: "Expr"
    variable: str
    items: "Expr"


@dataclass(frozen=True)
class Integral(Node):
    body: "Expr"
    variable: str
    lower: "Expr"
    upper: "Expr"


@dataclass(frozen=True)
class Lookup(Node):
    """`table(operands).column`. With no table, `row.column`, which analysis resolves."""

    table: str
    operands: tuple["Expr", ...]
    column: str


@dataclass(frozen=True)
class Compare(Node):
    operands: tuple["Expr", ...]
    operators: tuple[str, ...]


@dataclass(frozen=True)
class Member(Node):
    """`operand is option`, or `operand in (options)`."""

    operand: "Expr"
    options: tuple[str, ...]
    negated: bool = False


@dataclass(frozen=True)
class IsGiven(Node):
    operand: "Expr"
    negated: bool = False


@dataclass(frozen=True)
class Junction(Node):
    """Conditions joined by `and` or by `or`."""

    operator: str
    operands: tuple["Expr", ...]


@dataclass(frozen=True)
class Not(Node):
    operand: "Expr"


Condition = Compare | Member | IsGiven | Junction | Not
Atom = Number | Pi | Name | Word
Expr = Atom | Negate | Sum | Product | Power | Call | Each | Integral | Lookup | Condition


def children(node: Expr) -> tuple[Expr, ...]:
    match node:
        case Name() | Number():
            return ()
        case Sum() | Product() | Call() | Lookup() | Compare() | Junction():
            return node.operands
        case Negate() | Not() | Member() | IsGiven():
            return (node.operand,)
        case Power():
            return (node.base, node.exponent)
        case Each():
            return (node.body, node.items)
        case Integral():
            return (node.body, node.lower, node.upper)
    return ()


def map_children(node: Expr, change: Callable[[Expr], Expr]) -> Expr:
    match node:
        case Sum() | Product() | Compare():  # The commonest, and `replace` is slow.
            return type(node)(tuple(map(change, node.operands)), node.operators, span=node.span)
        case Call():
            return Call(
                node.function, tuple(map(change, node.operands)), node.governing, span=node.span
            )
        case Lookup() | Junction():
            return replace(node, operands=tuple(map(change, node.operands)))
        case Negate() | Not() | Member() | IsGiven():
            return replace(node, operand=change(node.operand))
        case Power():
            return Power(change(node.base), change(node.exponent), span=node.span)
        case Each():
            return replace(node, body=change(node.body), items=change(node.items))
        case Integral():
            body, lower, upper = map(change, children(node))
            return replace(node, body=body, lower=lower, upper=upper)
    return node


def walk(node: Expr) -> Iterator[Expr]:
    """Each node, in the order of reading."""
    waiting = [node]
    while waiting:
        yield (node := waiting.pop())
        waiting += reversed(children(node))


def _free_names(node: Expr) -> tuple[str, ...]:
    """A rule's formula is asked for its names in every case, so a node remembers them."""
    known = vars(node)
    if "names" not in known:
        parts = [_free_names(child) for child in children(node)]
        if isinstance(node, Each | Integral):
            parts[0] = tuple(name for name in parts[0] if name != node.variable)
        own = (node.name,) if isinstance(node, Name) else ()
        known["names"] = own or tuple(dict.fromkeys(chain.from_iterable(parts)))
    names: tuple[str, ...] = known["names"]
    return names


def names_in(*nodes: Expr | None) -> tuple[str, ...]:
    """The names that the trees take from outside, in the order of reading."""
    if len(nodes) == 1 and nodes[0]:
        return _free_names(nodes[0])
    return tuple(dict.fromkeys(chain.from_iterable(map(_free_names, filter(None, nodes)))))


def rename(node: Expr, names: Mapping[str, str]) -> Expr:
    if not names:
        return node
    if isinstance(node, Name):
        return replace(node, name=names[node.name]) if node.name in names else node
    if isinstance(node, Each) and node.variable in names:
        inner = {old: new for old, new in names.items() if old != node.variable}
        return replace(node, body=rename(node.body, inner), items=rename(node.items, names))
    return map_children(node, lambda child: rename(child, names))


def signed_number(digits: str, unit: Unit = NUMBER) -> Expr:
    return Negate(Number(digits[1:], unit)) if digits.startswith("-") else Number(digits, unit)
