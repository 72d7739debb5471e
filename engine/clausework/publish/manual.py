"""A site's own pages: their code is highlighted, and they may draw from the rules.

What is made here is kept out of the site's Markdown, which would alter it, and put in afterwards.
"""

import re
from collections.abc import Callable

from markdown_it import MarkdownIt

from clausework.base.errors import Problems, RuleError, SourceFile, Span
from clausework.publish import web
from clausework.publish.directives import Drawer
from clausework.publish.edition import Edition
from clausework.publish.prose import Prose
from clausework.publish.references import MATHS, REFERENCE, no_clause

_TITLE = re.compile(r'title="([^"]*)"')
_TERMS = re.compile(rf"\\.|(?P<ticks>`+)(?:(?!\n\n).)*?(?P=ticks)|{REFERENCE}|{MATHS}", re.DOTALL)
_KEPT = re.compile(r"<p>cwkept([0-9]+)x</p>|cwkept([0-9]+)x")


class ManualPage:
    """`takes_titles` is for sites whose own Markdown cannot read a fence's `title="…"`."""

    def __init__(
        self, edition: Edition, file: SourceFile, address: web.Address, takes_titles: bool
    ) -> None:
        self.edition, self.file, self.address = edition, file, address
        self.takes_titles = takes_titles
        self._kept: list[str] = []
        self._problems = Problems()

    def markdown(self) -> str:
        """With a placeholder for each piece of ours. Raises `RuleError` if one is broken."""
        tokens = MarkdownIt("commonmark").enable("table").parse(self.file.text)
        lines = self.file.text.split("\n")
        # A dollar sign may mean anything on a page that does not draw from the rules.
        has_maths = any(t.type == "fence" and t.info.strip() == "clausework" for t in tokens)
        done: set[int] = set()
        for before, token in zip([None, *tokens], tokens, strict=False):
            if not token.map or token.map[0] in done:
                continue
            first, last = token.map
            if token.type == "fence":
                text = self._fence(token.info.strip(), token.content, first, last)
                margin = re.split("[`~]", lines[first])[0]
                text = text and f"\n{margin}{text}\n"
            elif token.type == "inline" and before and before.type != "heading_open":
                text = self._terms(first, last, has_maths)
            else:
                continue
            done.add(first)
            if text:
                lines[first:last] = [text, *["\0"] * (last - first - 1)]
        self._problems.raise_as(RuleError)
        return "\n".join(line for line in lines if line != "\0")

    def restored(self, markup: str) -> str:
        def kept(match: re.Match[str]) -> str:
            index = int(match[1] or match[2])
            piece = self._kept[index] if index < len(self._kept) else match[0]
            return f"<p>{piece}</p>" if match[1] and piece.startswith("<span") else piece

        return _KEPT.sub(kept, markup)

    def _keep(self, make: Callable[[], str]) -> str:
        with self._problems.collecting():
            self._kept.append(make())
        return f"cwkept{len(self._kept) - 1}x"

    def _fence(self, info: str, content: str, first: int, last: int) -> str:
        language, title = (*info.split(), "")[0], _TITLE.search(info)
        if info == "clausework":
            drawer = Drawer(self.edition, self.file, "manual")
            return self._keep(
                lambda: web.fragment(drawer.fence(first, last), self.address, self.edition.language)
            )
        if language == "rule" or (self.takes_titles and (title or language == "console")):
            return self._keep(lambda: web.code(content, language, title[1] if title else ""))
        return ""

    def _terms(self, first: int, last: int, has_maths: bool) -> str:
        span = Span(self.file, self.file.line_starts[first], self.file.line_span(last).end)
        prose = Prose(self.edition, no_clause(), span)

        def change(match: re.Match[str]) -> str:
            if match["ticks"] and span.text.lstrip().startswith("|"):
                # GitHub needs a bar in a table's code escaped, and mkdocs would show the escape.
                return match[0].replace("\\|", "|")
            target = match["target"] or ""
            name = re.split("[.#]", target)[0]
            is_reference = name in self.edition.library.folders or re.match(r"[\w-]+\.\w", target)
            if not is_reference and not (match["formula"] and has_maths):
                return match[0]
            place = span.part(*match.span())
            return self._keep(lambda: web.inline(prose.term(match[0], place), self.address))

        return _TERMS.sub(change, span.text)
