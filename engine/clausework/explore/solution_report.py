"""A solution as a document, and as plain data for `--json`."""

from fractions import Fraction
from itertools import groupby, pairwise
from typing import Any

from clausework.compose import boxes as bx
from clausework.compose import document as doc
from clausework.compose.case import CaseComposer
from clausework.compose.document import Block, Phrase
from clausework.compose.lines import gives
from clausework.compose.printout import CheckedCase
from clausework.compose.substitution import Precision, Substitution, literal, precisions
from clausework.evaluate.formulas import calculate
from clausework.evaluate.trail import Finding
from clausework.explore.solving import End, Range, Solution
from clausework.explore.stretches import Stretch, search_bounds
from clausework.explore.trials import ACCEPTED
from clausework.explore.wording import VERDICTS, phrases, rule_phrase
from clausework.syntax import expressions as ex
from clausework.syntax.expressions import Expr
from clausework.syntax.spelling import spell
from clausework.units.digits import rounded
from clausework.units.unit import ANGLE
from clausework.write.data import FORMAT, case_data
from clausework.write.text import plain

_LIMIT_DIGITS = 6
_MOST_ROWS = 12


class SolutionReport:
    def __init__(self, solution: Solution) -> None:
        self.solution = solution
        self.variable = solution.axis.variable
        self.clause = solution.axis.case.clause
        self.words = phrases(self.clause)
        self.layout = self.words.layout
        symbol: bx.Box = self.layout.symbol(self.variable.name)
        self.subject = bx.Fence("|", symbol, "|") if solution.is_magnitude else symbol

    def document(self) -> doc.Document:
        solution = self.solution
        title = f"{self.words.title}: limits of {plain(self.layout.symbol(self.variable.name))}"
        blocks: list[Block] = [doc.Heading(1, title), *self.words.source()]
        for found in solution.ranges:
            low, high = (end.value if end else None for end in (found.low, found.high))
            span = self._span(low, high)
            blocks += [doc.Heading(2, f"{plain(*span)}: {VERDICTS[found.verdict]}")]
            blocks += self._range(found)
        if not solution.ranges:
            blocks += [doc.Heading(2, "What stands in the way"), self._obstacles()]
        if notes := self.notes():
            blocks += [doc.Heading(2, "Notes"), *(doc.Paragraph((note,)) for note in notes)]
        return doc.Document("", "en", (*blocks, self._verdict()))

    def _number(self, number: Fraction, digits: int = 20) -> bx.Box:
        unit = self.variable.type.shown_in
        return self.layout.of(ex.signed_number(rounded(number, digits), unit))

    def _span(self, low: Fraction | None, high: Fraction | None, digits: int = 20) -> Phrase:
        if low is None:
            if high is None:
                return ("any ", self.subject)
            return (self.subject, " ≤ ", self._number(high, digits))
        if high is None or low == high:
            return (self.subject, " ≥ " if high is None else " = ", self._number(low, digits))
        return (self._number(low, digits), " ≤ ", self.subject, " ≤ ", self._number(high, digits))

    def _range(self, found: Range) -> list[Block]:
        blocks: list[Block] = [doc.Paragraph(self._provided(f), "Open") for f in found.open]
        for end in filter(None, (found.low, found.high)):
            blocks.append(doc.Paragraph(self._cause(end), "Above" if end.is_upper else "Below"))
            if formula := self.solution.formula(end):
                lines = tuple(map(self.layout.of, dict.fromkeys(self._lines(formula, end))))
                lead = bx.row(self.subject, bx.Upright(" at the limit"))
                blocks.append(doc.Equation("", "", lead, lines))
        return blocks or [doc.Paragraph(("No check or limit bounds it.",))]

    def _provided(self, finding: Finding) -> Phrase:
        """In symbols, since the bound may change across the range."""
        assert finding.remainder
        return ("provided that ", self.layout.of(finding.remainder))

    def _cause(self, end: End) -> Phrase:
        start = f"{VERDICTS[end.beyond.verdict]}"
        if end.rule is None:
            reason = self._obstacle(end.beyond)
            return (f"{start}: ", *reason) if reason else (start,)
        leaves = end.inside.verdict == "not_required"
        return (
            start,
            ", past the " if leaves else ", by the ",
            *rule_phrase(self.clause, end.rule),
        )

    def _obstacle(self, stretch: Stretch) -> Phrase:
        trial = stretch.trial
        if trial is None:
            return ("the search could not settle these values",)
        if trial.error:
            example = self._number(stretch.probe, _LIMIT_DIGITS)
            return ("at ", example, f", for example, {trial.message}")
        is_broken = trial.governing and trial.verdict not in ACCEPTED
        return rule_phrase(self.clause, trial.governing) if is_broken and trial.governing else ()

    def _lines(self, formula: Expr, end: End) -> tuple[Expr, ...]:
        """The formula, with its numbers, and worked out, so that the second gives the third."""
        inside = end.inside.trial.trail if end.inside.trial else None
        assert inside
        unit = self.variable.type.shown_in
        result = literal(calculate(formula, inside.values), unit, Precision(_LIMIT_DIGITS))
        lines = (Substitution(inside).line(formula, precision) for precision in precisions())
        return formula, next((line for line in lines if gives(line, result)), result), result

    def _obstacles(self) -> doc.Table:
        low, high = search_bounds(self.solution.axis)
        rows = []
        for _, group in groupby(self.solution.stretches, lambda s: s.trial and s.trial.governing):
            run = list(group)
            start, stop = run[0].low, run[-1].high
            span = self._span(None if start == low else start, None if stop == high else stop, 4)
            rows.append((span, self._obstacle(run[len(run) // 2])))
        return doc.Table(("Values", "Not met"), tuple(rows[:_MOST_ROWS]))

    def notes(self) -> list[str]:
        solution, name, notes = self.solution, self.variable.name, []
        gaps = (
            a.high and a.high.beyond.verdict not in ACCEPTED for a, _ in pairwise(solution.ranges)
        )
        if any(gaps):
            notes.append("The ranges are separate: values between them do not pass.")
        if any(stretch.verdict == "undecided" for stretch in solution.stretches):
            notes.append("The search could not settle every value. Others may pass as well.")
        if self.variable.type.shown_in.dimension == ANGLE:
            notes.append("Angles were searched up to a full turn.")
        if solution.was_given:
            notes.append(f"The value given for {name} was set aside.")
        trails = [s.trial.trail for s in solution.stretches if s.trial and s.trial.trail]
        if all(name in trail.unused for trail in trails):
            notes.append(f"The input {name} is not used in this case.")
        return notes

    def _verdict(self) -> doc.Verdict:
        solution, answer = self.solution, self.solution.answer
        if not solution.ranges:
            return doc.Verdict(solution.verdict, ("NO value of ", self.subject, " passes"), ())
        if answer is None:
            trials = (s.trial for s in reversed(solution.stretches) if s.verdict in ACCEPTED)
            trail = next(trial.trail for trial in trials if trial and trial.trail)
            listings: dict[str, list[Phrase]] = {
                "open_conditions": [self._provided(f) for r in solution.ranges for f in r.open],
                "confirm": [(t,) for t in CaseComposer(trail, "en", False).confirmations()],
            }
            return doc.Verdict(
                solution.verdict,
                ("No check or limit bounds ", self.subject),
                tuple(doc.Listing(self.words.say(k), tuple(v)) for k, v in listings.items() if v),
            )
        verdict = CaseComposer(answer.trail, "en", stacked=False).verdict()
        which = "Largest " if answer.is_upper else "Smallest "
        headline = (which, self.subject, " = ", self._number(answer.value), ": ", *verdict.headline)
        return doc.Verdict(verdict.verdict, headline, verdict.listings)

    def data(self) -> dict[str, Any]:
        solution, answer = self.solution, self.solution.answer
        return {
            "format": FORMAT,
            "name": self.variable.name,
            "value": answer and self._plain(answer.value),
            "unit": self.variable.type.shown_in.text,
            "end": answer and ("upper" if answer.is_upper else "lower"),
            "governing": answer and self._governing(answer),
            "magnitude": solution.is_magnitude,
            "ranges": [
                {
                    "verdict": found.verdict,
                    "lower": found.low and self._end_data(found.low),
                    "upper": found.high and self._end_data(found.high),
                    "open": [plain(*self._provided(finding)) for finding in found.open],
                }
                for found in solution.ranges
            ],
            "notes": self.notes() if solution.ranges else [*self._why_not(), *self.notes()],
            "cases": [case_data(CheckedCase(answer.trail))] if answer else [],
        }

    def _why_not(self) -> list[str]:
        rows = (f"{plain(*span)}: {plain(*reason)}" for span, reason in self._obstacles().rows)
        return [f"No value of {self.variable.name} passes.", *rows]

    def _plain(self, number: Fraction) -> float:
        return int(number) if self.variable.type.is_integer else float(number)

    def _governing(self, end: End) -> str:
        return plain(*(rule_phrase(self.clause, end.rule) if end.rule else self._cause(end)))

    def _end_data(self, end: End) -> dict[str, Any]:
        formula = self.solution.formula(end)
        lines = map(spell, self._lines(formula, end)) if formula else (None,) * 3
        return {
            "value": self._plain(end.value),
            "limit": self._plain(end.limit),
            "beyond": end.beyond.verdict,
            "governing": self._governing(end),
            "label": end.rule.label.number if end.rule and end.rule.label else "",
            **dict(zip(("formula", "substituted", "result"), lines, strict=True)),
        }
