"""A page of the commentary, and the names by which pages and places on them are linked.

An anchor is a page's key, or `key@place`. So it is unique in a book too.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from clausework.analyse.model import Clause
from clausework.compose import document as doc
from clausework.compose.document import Block, Phrase

HOME, INDEX = "index", "index-of-symbols"


@dataclass(frozen=True)
class RuleText(doc.Code):
    """Code in the rule language, which is highlighted."""


class Meaning(NamedTuple):
    """A book gives the page numbers of `places`, and a site their titles."""

    text: str
    places: tuple[doc.Link, ...]


class IndexEntry(NamedTuple):
    symbol: Phrase
    meanings: tuple[Meaning, ...]


class Page(NamedTuple):
    """`source` is set on a source's pages, and `symbols` on the index."""

    key: str
    title: str
    blocks: tuple[Block, ...]
    source: str = ""
    symbols: tuple[IndexEntry, ...] = ()

    @property
    def is_nested(self) -> bool:
        """Whether it comes under its source's own page."""
        return bool(self.source) and self.key != source_key(self.source)


def slug(text: str) -> str:
    return re.sub(r"[^\w.-]+|^\.", "-", text)


def source_key(source_id: str) -> str:
    return f"{slug(source_id)}/index"


def parts_key(source_id: str) -> str:
    return f"{slug(source_id)}/shared-parts"


def page_key(clause: Clause) -> str:
    if clause.is_part:
        return parts_key(clause.source.id)
    is_taken = clause.name.lower() in ("index", "readme")
    return f"{slug(clause.source.id)}/{clause.name}{'-clause' * is_taken}"


def anchor(key: str, place: str) -> str:
    return f"{key}@{slug(place)}"


def clause_anchor(clause: Clause) -> str:
    return anchor(page_key(clause), clause.name) if clause.is_part else page_key(clause)


def equation_anchor(key: str, number: str) -> str:
    return anchor(key, f"eq-{number}")


def linked(target: str, *phrase: doc.Inline) -> doc.Link:
    return doc.Link(f"#{target}", phrase)


def bullets(phrases: Iterable[Phrase]) -> list[Block]:
    items = tuple((doc.Paragraph(phrase),) for phrase in phrases)
    return [doc.Items(items)] if items else []


def _place_for(heading: str) -> str:
    """Themes use it in CSS selectors, where a dot or a leading digit is a fault."""
    place = re.sub(r"\W+", "-", heading.lower()[:60]).strip("-")
    return place if place[:1].isalpha() and place != "top" else f"on-{place}"


def page_of(key: str, title: str, blocks: Iterable[Block], source: str = "") -> Page:
    """Under its title. Every heading gets an anchor, and no anchor stands twice."""
    done: list[Block] = [doc.Heading(1, title, key)]
    taken: set[str] = set()
    for block in blocks:
        if isinstance(block, doc.Heading):
            name = block.anchor or anchor(key, _place_for(block.text))
            block = replace(block, anchor=f"{name}-{len(done)}" if name in taken else name)
        elif isinstance(block, doc.Equation | doc.Condition) and block.anchor in taken:
            block = replace(block, anchor="")
        taken.add(getattr(block, "anchor", ""))
        done.append(block)
    return Page(key, title, tuple(done), source)
