"""What the exact engine says of one row, in a form that serves all rows of its signature."""

import re
from dataclasses import dataclass
from typing import Literal, NamedTuple

from clausework.base.errors import Diagnostic, InputError
from clausework.batch.arrays.compiler import Side
from clausework.units.unit import Unit

REFUSED = "refused"
VERDICTS = ("pass", "fail", "outside", "not_required", "computed", REFUSED)
SLOT = "\0"
"""Stands in a message for a bound's digits. No rule file can hold this character."""

BETWEEN = " | "
NO_RULE = -1


class Bound(NamedTuple):
    """The known side of an open condition, and the way in which it is safe to round it."""

    side: Side
    unit: Unit
    rounding: Literal["up", "down", "nearest"]


@dataclass(frozen=True, eq=False)
class Outcome:
    """Rules are named by their place in the clause.

    The largest utilisation among `contenders` is the row's. It governs, unless the row is outside.
    `quoted` names the inputs whose values the message depends on.
    """

    verdict: str
    message: str
    bounds: tuple[Bound, ...] = ()
    shown: frozenset[str] = frozenset()
    contenders: frozenset[int] = frozenset()
    is_exceeded: bool = False
    is_open: bool = False
    governing: int = NO_RULE
    quoted: tuple[str, ...] = ()


def _one_line(diagnostic: Diagnostic) -> str:
    first, *rest = (line.strip() for line in diagnostic.message.split("\n"))
    text = f"{first} {'; '.join(rest)}".replace(":; ", ": ").strip()
    return f"{text}; {diagnostic.hint}" if diagnostic.hint else text


def refusal(error: InputError) -> Outcome:
    return Outcome(REFUSED, BETWEEN.join(map(_one_line, error.diagnostics)).replace(SLOT, ""))


def without_values(refused: Outcome) -> Outcome:
    """`… but is h - h_d = -20 mm (h = 600 mm, h_d = 620 mm)` becomes `… (h - h_d)`."""
    message = re.sub(r" \(\w+ = [^()]*\)(?=; check )", "", refused.message)
    return Outcome(REFUSED, re.sub(r", but is ([^=|]+) = [^=|]+?(?=; check )", r" (\1)", message))
