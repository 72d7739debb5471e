"""The printout of one or more cases."""

import datetime
from collections.abc import Sequence
from typing import NamedTuple

from clausework.compose import document as doc
from clausework.compose.case import CaseComposer
from clausework.compose.measure import HEADER_EM, shortened
from clausework.compose.provenance import imprint, rule_files, toml_lines
from clausework.compose.words import say
from clausework.evaluate.trail import Trail

_SHORT_SUMMARY = 8
"""Up to so many cases, the first one starts on the summary's page."""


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


def _project_file(cases: Sequence[CheckedCase], heading: Heading) -> doc.Attachment:
    """Checked with the same rules, it gives the same printout."""
    clauses = [case.trail.clause for case in cases]
    lines = [f"# {imprint(clauses, 'en')}"]
    lines += [f"# {digest}  {ascii(name)[1:-1]}" for name, digest in rule_files(clauses)]
    keys = ("project", "author", "date", "lang", "paper")
    lines += toml_lines(dict(zip(keys, heading, strict=True)))
    for trail, title, position in cases:
        about = {"title": title, "position": position, "clause": trail.clause.id}
        lines += ["", "[[case]]", *toml_lines(about), "", "[case.inputs]"]
        lines += toml_lines(trail.entries)
    text = "\n".join(lines) + "\n"
    return doc.Attachment("project.toml", text, say(heading.language, "attachment"))


def _summary_row(
    case: CheckedCase, composer: CaseComposer, anchor: str, stacked: bool
) -> dict[str, doc.Phrase]:
    source = case.trail.clause.source.name.of(composer.language)
    row: dict[str, doc.Phrase] = {
        "position": (case.position,) if case.position else (),
        "case": (doc.Link(f"#{anchor}", (case.title or f"{composer.title} ({source})",)),),
    }
    if not stacked:
        return row | {"verdict": composer.headline()}
    utilisation = composer.utilisation_in_words()
    bar = doc.Bar(float(case.trail.utilisation or 0))
    is_alarm = case.trail.verdict in doc.ALARMS
    headline = composer.headline(with_utilisation=False)
    return row | {
        "utilisation": (bar, " ", *utilisation) if utilisation else (),
        "verdict": (doc.Styled("strong", headline),) if is_alarm else headline,
    }


def _summary(rows: list[dict[str, doc.Phrase]], language: str) -> list[doc.Block]:
    keys = [key for key in rows[0] if any(row[key] for row in rows)]
    header = tuple(say(language, key) for key in keys)
    table = doc.Table(header, tuple(tuple(row[key] for key in keys) for row in rows))
    return [doc.Heading(1, say(language, "summary")), table]


def compose_verdicts(cases: Sequence[CheckedCase], language: str) -> doc.Document:
    """Each verdict under its case's title, for the terminal when the printout goes to a file."""
    blocks: list[doc.Block] = []
    for case in cases:
        composer = CaseComposer(case.trail, language, stacked=False)
        blocks += [doc.Heading(1, case.title or composer.title), composer.verdict()]
    return doc.Document("", language, tuple(blocks))


def compose_printout(cases: Sequence[CheckedCase], heading: Heading, stacked: bool) -> doc.Document:
    language = heading.language
    today = datetime.date.today().strftime("%d.%m.%Y" if language == "de" else "%Y-%m-%d")
    heading = heading._replace(date=heading.date or today)

    def in_header(key: str, text: str) -> str:
        return shortened(text, HEADER_EM[key]) if stacked else text

    # What is too long for the header stands in full on the first page.
    fields = {"project": heading.project, "author": heading.author, "date": heading.date}
    blocks: list[doc.Block] = [
        doc.Paragraph((text,), say(language, key))
        for key, text in fields.items()
        if in_header(key, text) != text
    ]
    composers = [CaseComposer(case.trail, language, stacked) for case in cases]
    anchors = [f"case-{number}" for number in range(1, len(cases) + 1)]
    each = list(zip(cases, composers, anchors, strict=True))
    if len(cases) > 1:
        blocks += _summary([_summary_row(*one, stacked) for one in each], language)
    is_short = 0 < len(cases) <= _SHORT_SUMMARY
    for index, (case, composer, anchor) in enumerate(each):
        if index or not is_short:
            blocks.append(doc.NewPage(in_header("position", case.position)))
        blocks += composer.blocks(case.title, case.position, anchor)
    positions = {case.position for case in (cases[:1] if is_short else cases)}
    return doc.Document(
        in_header("project", heading.project),
        language,
        tuple(blocks),
        author=in_header("author", heading.author),
        date=in_header("date", heading.date),
        position=in_header("position", positions.pop()) if len(positions) == 1 else "",
        paper=heading.paper,
        imprint=imprint((case.trail.clause for case in cases), language),
        attachment=_project_file(cases, heading),
    )
