"""The printout of one or more cases."""

from collections.abc import Sequence
from typing import NamedTuple

from clausework.compose import document as doc
from clausework.compose.case import CaseComposer
from clausework.compose.words import say
from clausework.evaluate.trail import Trail


class CheckedCase(NamedTuple):
    trail: Trail
    title: str = ""
    position: str = ""


class Heading(NamedTuple):
    """What a project file says about the whole printout."""

    project: str = ""
    author: str = ""
    date: str = ""
    language: str = "en"
    paper: str = "a4"


def compose_printout(cases: Sequence[CheckedCase], heading: Heading, stacked: bool) -> doc.Document:
    composers = [CaseComposer(case.trail, heading.language, stacked) for case in cases]
    blocks: list[doc.Block] = []
    if len(cases) > 1:
        header = tuple(say(heading.language, key) for key in ("case", "verdict"))
        rows = tuple(
            ((case.title or composer.title,), composer.verdict().headline)
            for case, composer in zip(cases, composers, strict=True)
        )
        blocks += [doc.Heading(1, say(heading.language, "summary")), doc.Table(header, rows)]
    for case, composer in zip(cases, composers, strict=True):
        blocks += composer.blocks(case.title)
    return doc.Document(heading.project, heading.language, tuple(blocks))
