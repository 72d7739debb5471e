"""A clause's sketch, drawn from the values of a case."""

from clausework.compose.document import Figure
from clausework.evaluate.trail import Trail


def sketch_of(trail: Trail, language: str) -> Figure | None:
    """None if the clause has no sketch."""
    return None
