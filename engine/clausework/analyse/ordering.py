"""Puts variables after all that they refer to."""

from collections.abc import Mapping

from clausework.analyse.model import Variable
from clausework.base.errors import RuleError


def in_order(variables: Mapping[str, Variable]) -> dict[str, Variable]:
    """Keeps the order of the files wherever it can. Not recursive: a chain may be very long."""
    done: dict[str, Variable] = {}
    for start, first in variables.items():
        path = {start: iter(first.references)}
        while path:
            name = next(reversed(path))
            needed = next((other for other in path[name] if other not in done), None)
            if needed is None:
                done[name] = variables[name]
                del path[name]
            elif needed in path:
                circle = [*list(path)[list(path).index(needed) :], needed]
                raise RuleError.of(
                    f"these definitions need each other: {' → '.join(circle)}",
                    variables[needed].span,
                    "make one of them an input",
                )
            else:
                path[needed] = iter(variables[needed].references)
    return done
