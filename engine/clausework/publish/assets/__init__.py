"""The styles, scripts and preambles that a site or a book is given."""

from pathlib import Path


def asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")
