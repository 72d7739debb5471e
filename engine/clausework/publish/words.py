"""The fixed wording of the commentary, by language."""

import tomllib
from pathlib import Path

from clausework.compose import words as printouts
from clausework.units.unit import Unit

_WORDS: dict[str, list[str]] = tomllib.loads(
    Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")
)


def say(language: str, key: str, *fillings: object) -> str:
    """What is not worded here is worded as in printouts."""
    if key not in _WORDS:
        return printouts.say(language, key, *fillings)
    return _WORDS[key][printouts.LANGUAGES.index(language)].format(*fillings)


def unit_note(unit: Unit | None) -> str:
    """What follows the name of a column or an axis."""
    return f" [{unit.pretty}]" if unit and unit.text else ""
