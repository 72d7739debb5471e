"""Cuts a file into blocks and statements by indentation alone."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from clausework.base.errors import RuleError, SourceFile, Span

# A line, where a commentary block counts as part of the line that opens it.
_LINE = re.compile(
    r"(?P<indent>[^\S\n]*)"
    r'(?P<code>(?:de)?"""(?s:.*?)"""[^\n]*|(?P<unclosed>(?:de)?""")|[^\n]*)(?:\n|\Z|(?<="""))'
)
_HEAD = re.compile(r"(\w*)(?:\s+(\w+))?")
_TEXT_ALONE = re.compile(r'(de)?"(?!"")')
COMMENTARY = re.compile(r'(de)?"""(.*?)"""(.*)', re.DOTALL)


class Section(NamedTuple):
    """A block before it is parsed: the keyword and name at the margin, and its statements."""

    kind: str
    name: str
    head: Span
    statements: tuple[Span, ...]

    @property
    def span(self) -> Span:
        return Span(self.head.file, self.head.start, (self.head, *self.statements)[-1].end)


def _lines(file: SourceFile) -> Iterator[tuple[int, Span]]:
    """The indentation and the span of each line that says something."""
    for match in _LINE.finditer(file.text):
        span = Span(file, match.start("code"), match.start("code") + len(match["code"].rstrip()))
        if match["unclosed"]:
            raise RuleError.of("this commentary is never closed", span, 'end it with """')
        if match["code"] and not match["code"].startswith("#"):
            yield len(match["indent"].expandtabs(4)), span


def outline(file: SourceFile) -> list[Section]:
    blocks: list[list[Span]] = []
    margin = depth = None
    for indent, span in _lines(file):
        if margin is None or indent <= margin:
            blocks.append([span])
            margin, depth = indent if margin is None else margin, None
            continue
        block = blocks[-1]
        continues = (
            file.text.startswith("table", block[0].start)
            or (depth is not None and indent > depth)
            or _TEXT_ALONE.match(file.text, span.start)
        )
        if continues and not COMMENTARY.match(span.text) and not _is_commentary(block[-1]):
            block[-1] = Span(file, block[-1].start, span.end)
        else:
            block.append(span)
            depth = indent
    return [_section(head, tuple(statements)) for head, *statements in blocks]


def _is_commentary(span: Span) -> bool:
    return span.file.text.startswith(('"""', 'de"""'), span.start)


def _section(head: Span, statements: tuple[Span, ...]) -> Section:
    match = _HEAD.match(head.text)
    assert match, "every part of the pattern is optional"
    return Section(match[1], "" if match[1] == "source" else match[2] or "", head, statements)
