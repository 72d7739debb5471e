"""A checked case."""

from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from clausework.base.errors import InputError

if TYPE_CHECKING:
    from clausework.compose.document import Document
    from clausework.evaluate.trail import Trail

StrPath = str | PathLike[str]


class Number(float):
    """An unrounded value, in the unit that its rule declares."""

    unit: str

    def __new__(cls, value: float, unit: str = "") -> Self:
        number = super().__new__(cls, value)
        number.unit = unit
        return number

    @property
    def value(self) -> float:
        return float(self)

    def __repr__(self) -> str:
        return f"{self.value!r} {self.unit}".rstrip()


class Result:
    """A checked case. `str(result)` is its hand-check."""

    def __init__(self, trail: "Trail") -> None:
        self._trail = trail

    @property
    def verdict(self) -> str:
        """`pass`, `fail`, `outside`, `not_required` or `computed`."""
        return self._trail.verdict

    @property
    def utilisation(self) -> float | None:
        """The largest over the checks, or None if there is no meaningful one."""
        utilisation = self._trail.utilisation
        return None if utilisation is None else float(utilisation)

    @cached_property
    def values(self) -> dict[str, Any]:
        """What the case needed, by name: a number with `.unit`, a list of them, or a word."""
        from clausework.write.data import value_data

        values = {}
        for name in self._trail.values:
            value, unit = value_data(self._trail, name).values()
            if isinstance(value, list):
                value = [Number(item, unit) for item in value]
            values[name] = value if isinstance(value, str | list) else Number(value, unit)
        return values

    @property
    def open(self) -> list[str]:
        """The conditions that the verdict rests on, since their inputs were not given."""
        return [condition["text"] for condition in self.to_dict()["open"]]

    @property
    def warnings(self) -> list[str]:
        return list(self.to_dict()["warnings"])

    def to_dict(self) -> dict[str, Any]:
        """The case as `--json` gives it."""
        from clausework.compose.printout import CheckedCase
        from clausework.write.data import case_data

        return case_data(CheckedCase(self._trail))

    def save(self, path: StrPath, *, lang: str = "en") -> None:
        """Writes the hand-check in the format that the file's name ends in."""
        from clausework.write.formats import save

        save(Path(path), lambda stacked: self._document(lang, stacked))

    def _document(self, language: str, stacked: bool) -> "Document":
        from clausework.compose.printout import CheckedCase, Heading, compose_printout
        from clausework.compose.words import LANGUAGES

        if language not in LANGUAGES:
            raise InputError.of(f"there is no language {language}", hint='write "en" or "de"')
        return compose_printout([CheckedCase(self._trail)], Heading(language=language), stacked)

    def _repr_html_(self) -> str:
        from clausework.write.html import write_fragment

        return write_fragment(self._document("en", stacked=True))

    def __str__(self) -> str:
        from clausework.write.text import write_text

        return write_text(self._document("en", stacked=False))

    def __repr__(self) -> str:
        still_open = f", {len(self._trail.open)} open" if self._trail.open else ""
        return (
            f"<{self._trail.clause.id}: {self.verdict}, utilisation {self.utilisation}{still_open}>"
        )
