"""Wording that the answers to all design questions share."""

from clausework.analyse.model import Clause
from clausework.compose.case import CaseComposer
from clausework.compose.document import Phrase
from clausework.compose.layout import Layout
from clausework.compose.phrases import Phrases
from clausework.compose.words import say
from clausework.evaluate.trail import Trail
from clausework.syntax.statements import Rule
from clausework.write.text import plain

VERDICTS = {
    "pass": "pass",
    "fail": "FAIL",
    "outside": "OUTSIDE",
    "not_required": "not required",
    "computed": "computed",
    "refused": "NO RESULT",
    "undecided": "NOT DECIDED",
}
_KINDS = {
    "check": "check",
    "require": "limit of validity",
    "exempt": "exemption",
    "waive": "exemption",
}


def phrases(clause: Clause) -> Phrases:
    return Phrases(Layout(clause, "en", stacked=False))


def rule_phrase(clause: Clause, rule: Rule) -> Phrase:
    """`check (148) F / R ≤ 1: tension across the grain`."""
    words = phrases(clause)
    label, text = words.label(rule.label), rule.text.of("en")
    start = f"{_KINDS[rule.kind]} ({label}) " if label else f"{_KINDS[rule.kind]} "
    return (start, words.layout.of(rule.condition), f": {text}" if text else "")


def governing_text(trail: Trail) -> str:
    finding = trail.governing
    return plain(*rule_phrase(trail.clause, finding.rule)) if finding else ""


def open_texts(trail: Trail) -> list[str]:
    composer = CaseComposer(trail, "en", stacked=False) if trail.open else None
    return [plain(*composer.open_condition(f)) for f in trail.open] if composer else []


def source_line(clause: Clause) -> str:
    """The source, its status, and whether it works with design values."""
    source = clause.source
    name = source.name.of("en") + (f" ({say('en', source.status)})" if source.status else "")
    return f"{name}. {say('en', source.basis)}" if source.basis else name
