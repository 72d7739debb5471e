"""The fixed wording of printouts, by language."""

import tomllib
from pathlib import Path

from clausework.analyse.model import Source

LANGUAGES = ("en", "de")

_WORDS: dict[str, list[str]] = tomllib.loads(
    Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")
)


def say(language: str, key: str, *fillings: object) -> str:
    return _WORDS[key][LANGUAGES.index(language)].format(*fillings)


def name_and_status(language: str, source: Source) -> str:
    status = f" ({say(language, source.status)})" if source.status else ""
    return source.name.of(language) + status


def decimal(language: str, digits: str) -> str:
    """A number's digits with the language's decimal mark and a true minus."""
    return digits.replace(".", "," if language == "de" else ".").replace("-", "−")
