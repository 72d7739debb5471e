"""Wording that the answers to all design questions share."""

from collections.abc import Iterable
from fractions import Fraction

from clausework.analyse.model import Clause, Variable
from clausework.compose.case import CaseComposer
from clausework.compose.document import Phrase
from clausework.compose.layout import layout_of
from clausework.compose.phrases import Phrases
from clausework.compose.words import name_and_status, say
from clausework.evaluate.trail import Trail
from clausework.explore.trials import Trial
from clausework.syntax.expressions import signed_number
from clausework.syntax.statements import Rule
from clausework.units.digits import rounded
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
    return Phrases(layout_of(clause, "en", stacked=False))


def rule_phrase(clause: Clause, rule: Rule) -> Phrase:
    """`check (148) F / R ≤ 1: tension across the grain`."""
    words = phrases(clause)
    label, text = words.label(rule.label), rule.text.of("en")
    start = f"{_KINDS[rule.kind]} ({label}) " if label else f"{_KINDS[rule.kind]} "
    return (start, words.layout.of(rule.condition), f": {text}" if text else "")


def governing_text(trail: Trail, briefly: bool = False) -> str:
    """In brief, a check that has a number or a text goes without its formula."""
    if not (finding := trail.governing):
        return ""
    start, formula, text = rule_phrase(trail.clause, finding.rule)
    if briefly and finding.rule.kind != "require" and (text or finding.rule.label):
        return plain(str(start).rstrip(), text)
    return plain(start, formula, "" if briefly else text)


def utilisation_text(trail: Trail | None) -> str:
    box = CaseComposer(trail, "en", stacked=False).utilisation() if trail else None
    return plain(box) if box else ""


def place_text(clause: Clause, variable: Variable, place: Fraction | str) -> str:
    layout = phrases(clause).layout
    if isinstance(place, str):
        return layout.word(place)
    return plain(layout.of(signed_number(rounded(place, 12), variable.type.shown_in)))


def open_in_symbols(trials: Iterable[Trial]) -> list[str]:
    """The open conditions of many cases, whose bounds may differ from case to case."""
    found = {f.remainder: t.trail.clause for t in trials if t.trail for f in t.trail.open}
    return [plain(phrases(clause).layout.of(node)) for node, clause in found.items() if node]


def open_texts(trail: Trail) -> list[str]:
    composer = CaseComposer(trail, "en", stacked=False) if trail.open else None
    return [plain(*composer.open_condition(f)) for f in trail.open] if composer else []


def source_line(clause: Clause) -> str:
    """The source, its status, and whether it works with design values."""
    source = clause.source
    name = name_and_status("en", source)
    return f"{name}. {say('en', source.basis)}" if source.basis else name
