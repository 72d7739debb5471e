"""A site's menu and a page's contents, as mkdocs takes them. Themes read their titles as HTML."""

from collections.abc import Mapping
from html import escape
from itertools import groupby
from typing import Any

from mkdocs.structure.toc import AnchorLink, TableOfContents

from clausework.compose import document as doc
from clausework.publish import web
from clausework.publish.pages import Page
from clausework.publish.words import say

Entries = list[dict[str, Any]]


def menu(pages: Mapping[str, Page], language: str, is_whole_site: bool) -> Entries:
    """`pages` are by their paths. In another's site, they all come under one entry."""
    home, *others, index = pages
    first, last = {say(language, "overview"): home}, {say(language, "symbols"): index}
    chapters: Entries = []
    sources: Entries = []
    for source, group in groupby(others, lambda path: pages[path].source):
        links = [{escape(pages[path].title): path} for path in group]
        if source:
            ((title, path),) = links[0].items()
            sources.append({title: [{say(language, "overview"): path}, *links[1:]]})
        else:
            chapters += links
    if not is_whole_site:
        return [{say(language, "library"): [first, *chapters, *sources, last]}]
    groups = {"chapters": chapters}
    if len(sources) == 1:
        (groups["clauses"],) = sources[0].values()
    else:
        groups["sources"] = sources
    return [first, *({say(language, key): group} for key, group in groups.items() if group), last]


def contents_of(page: Page) -> TableOfContents:
    top, *others = (
        AnchorLink(escape(block.text), web.place_of(block.anchor), block.level)
        for block in page.blocks
        if isinstance(block, doc.Heading)
    )
    for link in others:
        is_inner = link.level > 2 and top.children
        (top.children[-1] if is_inner else top).children.append(link)
    return TableOfContents([top])
