"""A trail as plain data, for `--json`. Keys that are here stay, in every later release."""

import json
from collections.abc import Sequence
from typing import Any

from clausework.compose.case import CaseComposer
from clausework.compose.printout import CheckedCase
from clausework.evaluate.numbers import in_unit
from clausework.evaluate.trail import Finding, Step, Trail
from clausework.syntax.expressions import Expr
from clausework.syntax.spelling import spell
from clausework.syntax.statements import Label
from clausework.write.text import plain

FORMAT = 1

Data = dict[str, Any]


def _spelled(node: Expr | None) -> str | None:
    return spell(node) if node else None


def _label(label: Label | None) -> str:
    return label.number if label else ""


def value_data(trail: Trail, name: str) -> Data:
    """Unrounded, in the unit that the rule declares."""
    value, declared = trail.values[name], trail.clause.variables[name].type
    kind = int if declared.is_integer else float
    if isinstance(value, tuple):
        value = [kind(in_unit(item, declared.shown_in)) for item in value]
    elif not isinstance(value, str):
        value = kind(in_unit(value, declared.shown_in))
    return {"value": value, "unit": declared.shown_in.text}


def _step(step: Step, composer: CaseComposer) -> Data:
    lines = composer.lines.step(step)
    data = {
        "name": step.variable.name,
        "label": _label(step.arm.label),
        "formula": spell(step.arm.formula),
        "substituted": _spelled(lines.substituted or lines.result),
        "result": spell(lines.result),
        "description": step.variable.text.of(composer.language),
    }
    if step.variable.empirical and lines.substituted:
        data["gives"] = step.variable.empirical.gives.text
    if step.arm.condition:
        data["when"] = spell(step.arm.condition)
    if step.found:
        data["origin"] = step.found.table.origins[step.found.rows[0]].of(composer.language)
    return data


def _finding(finding: Finding, composer: CaseComposer) -> Data:
    rule, lines = finding.rule, composer.lines.condition(finding.rule.condition)
    data: Data = {
        "label": _label(rule.label),
        "description": rule.text.of(composer.language),
        "formula": spell(rule.condition),
        "substituted": spell(lines.substituted),
        "result": spell(lines.sides),
        "holds": {"holds": True, "violated": False}.get(finding.state),
    }
    if rule.kind == "check":
        data["utilisation"] = None if finding.utilisation is None else float(finding.utilisation)
    return data


def _open(finding: Finding, composer: CaseComposer) -> Data:
    assert finding.remainder
    return {
        "label": _label(finding.rule.label),
        "condition": spell(composer.lines.condition(finding.remainder).sides),
        "inputs": list(finding.absent),
        "text": plain(*composer.open_condition(finding)),
    }


def case_data(case: CheckedCase, language: str = "en") -> Data:
    trail = case.trail
    composer = CaseComposer(trail, language, stacked=False)
    notes = (*trail.clause.source.notes, *trail.notes)
    return {
        "clause": trail.clause.id,
        "title": case.title,
        "position": case.position,
        "status": trail.clause.source.status,
        "basis": trail.clause.source.basis,
        "verdict": trail.verdict,
        "utilisation": None if trail.utilisation is None else float(trail.utilisation),
        "reasons": [plain(*reason) for reason in composer.reasons()],
        "values": {name: value_data(trail, name) for name in trail.values},
        "steps": [_step(s, composer) for s in trail.steps if not isinstance(s.value, str | tuple)],
        "checks": [_finding(finding, composer) for finding in trail.of_kind("check")],
        "requirements": [_finding(finding, composer) for finding in trail.of_kind("require")],
        "open": [_open(finding, composer) for finding in trail.open],
        "confirm": composer.confirmations(),
        "notes": [
            {"kind": n.kind, "text": n.text.of(language)} for n in notes if n.kind != "confirm"
        ],
        "warnings": [plain(*warning) for warning in composer.warnings()],
    }


def write_json(cases: Sequence[CheckedCase], language: str = "en", **more: Any) -> str:
    """ASCII only, so that it passes through a pipe of any encoding unharmed."""
    data = {"format": FORMAT, **more, "cases": [case_data(case, language) for case in cases]}
    return json.dumps(data, indent=2, allow_nan=False) + "\n"
