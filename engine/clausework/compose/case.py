"""One case of a printout: inputs, steps, limits, checks, notes and the verdict."""

from clausework.compose import boxes as bx
from clausework.compose import document as doc
from clausework.compose.boxes import Box
from clausework.compose.conclusion import Conclusion
from clausework.compose.document import Block, Phrase
from clausework.compose.layout import EQUALS
from clausework.compose.lines import StepLines
from clausework.compose.phrases import is_empirical, with_commas
from clausework.compose.sketch import sketch_of
from clausework.compose.substitution import Precision, is_literal
from clausework.evaluate.trail import Finding, Found, Step
from clausework.syntax import expressions as ex
from clausework.syntax.expressions import Expr
from clausework.units.quantity import Quantity


def _distinct(boxes: list[Box]) -> tuple[Box, ...]:
    # Comparing stops at the first difference, where hashing would go through all of a formula.
    return tuple(box for index, box in enumerate(boxes) if box not in boxes[:index])


def _has_governing(line: Expr) -> bool:
    return any(isinstance(node, ex.Call) and node.governing is not None for node in ex.walk(line))


class CaseComposer(Conclusion):
    def blocks(self, title: str, position: str = "", anchor: str = "") -> list[Block]:
        blocks: list[Block] = [doc.Heading(1, title or self.title, anchor)]
        subtitles = [f"{self.say('position')} {position}"] * bool(position)
        subtitles += [self.title] * (title not in ("", self.title))
        if subtitles:
            blocks.append(doc.Paragraph((" · ".join(subtitles),)))
        blocks += self.source()
        if self.layout.stacked and (sketch := sketch_of(self.trail, self.language)):
            blocks.append(sketch)
        notes = [*self.clause.source.notes, *self.trail.notes]
        sections: dict[str, list[Block]] = {
            "inputs": self._inputs(),
            "calculation": self._steps(),
            "exemptions": self._conditions("exempt", "waive"),
            "limits": self._conditions("require", "advise"),
            "checks": self._conditions("check"),
            "notes": [
                self.note(note)
                for note in notes
                if note.kind != "confirm" and (note in self.trail.notes or note.kind != "note")
            ],
        }
        return [*blocks, *self.sections(sections), *self.origin(), self.verdict()]

    def _is_plain(self, step: Step) -> bool:
        """A bare default has its line among the inputs, and a fixed word shows where it decides."""
        is_constant = len(step.variable.arms) == 1 and is_literal(step.arm.formula)
        return is_constant and (step.variable.is_input or isinstance(step.value, str))

    def _input(self, name: str) -> dict[str, Phrase]:
        forms, entry = [self.evidence.value(name)], self.trail.entries.get(name, "")
        if not isinstance(entry, str):
            typed = (entry,) if isinstance(entry, Quantity) else entry
            given = [self.inline.of(ex.signed_number(q.digits, q.unit)) for q in typed]
            forms.insert(0, bx.joined(given, self.inline.separator))
        value: Phrase = (bx.joined(list(_distinct(forms)), EQUALS),)
        if name not in self.trail.entries:
            value += (f" ({self.say('default')})",)
        meaning, words = self.clause.inputs[name].text.of(self.language), self.layout.in_words(name)
        symbol: Phrase = (self.layout.symbol(name),)
        if not self.layout.stacked:
            return {"symbol": (name,) if words else symbol, "value": value, "meaning": (meaning,)}
        return {
            "meaning": self.layout.prose(meaning or words),
            "symbol": () if words else symbol,
            "value": value,
        }

    def _inputs(self) -> list[Block]:
        derived = [
            step.variable.name
            for step in self.trail.steps
            if step.variable.is_input and not self._is_plain(step)
        ]
        names = [n for n in self.clause.inputs if n in self.trail.values and n not in derived]
        rows = [self._input(name) for name in names]
        blocks: list[Block] = []
        if rows:
            cells = tuple(tuple(row.values()) for row in rows)
            blocks.append(doc.Table(tuple(map(self.say, rows[0])), cells))
        if derived:
            symbols = with_commas((self.layout.symbol(name),) for name in derived)
            blocks.append(doc.Paragraph((f"{self.say('derived')} ", *symbols), is_small=True))
        return blocks

    def _steps(self) -> list[Block]:
        """The underline is explained where it first appears."""
        steps = [(s, self.lines.step(s)) for s in self.trail.steps if not self._is_plain(s)]
        first = next((s for s, (line, _, _) in steps if line and _has_governing(line)), None)
        return [self._step(s, lines, self.layout.stacked and s is first) for s, lines in steps]

    def _step(self, step: Step, worked: StepLines, explains_underline: bool) -> Block:
        variable, arm, _, found = step
        substituted, candidates, result = worked
        middle = [self.layout.of(line) for line in (substituted, candidates) if line]
        remarks = [self._arm(step)] if any(a.condition for a in variable.arms) else []
        lines = [] if found else [self.layout.written(arm.formula)]
        if found:
            remarks.append(self._row(arm.formula, found))
        if variable.empirical and is_empirical(variable, arm):
            remarks.append(self.empirical(variable.empirical))
            if unit := variable.empirical.gives.pretty:
                middle = [bx.row(bx.bracketed(box), bx.Upright(f" {unit}")) for box in middle]
        if substituted is None:
            remarks.append((self.say("no_line"),))
        if explains_underline:
            remarks.append((self.say("underlined"),))
        meaning = variable.text.of(self.language)
        is_said = meaning == self.layout.in_words(variable.name)
        texts = ("" if is_said else meaning, arm.text.of(self.language))
        caption, said = self.captioned("; ".join(filter(None, texts)), remarks)
        forms = _distinct([*lines, *middle, self.layout.of(result)])
        lead = self.layout.symbol(variable.name)
        return doc.Equation(self.label(arm.label), caption, lead, forms, said)

    def _arm(self, step: Step) -> Phrase:
        if step.arm.condition:
            return self._because(step.arm.condition)
        others = [arm.condition for arm in step.variable.arms if arm.condition]
        return self.evidence.why(others, are_true=False) or (self.say("otherwise"),)

    def _because(self, condition: Expr) -> Phrase:
        """The facts that make it hold, or the condition itself where the case leaves it open."""
        facts = self.evidence.why([condition], are_true=True)
        return facts or (f"{self.say('when')} ", *self.evidence.with_numbers(condition))

    def _row(self, lookup: Expr, found: Found) -> Phrase:
        keys: list[Phrase] = []
        for key in ex.children(lookup):
            forms = [
                self.inline.of(key),
                self.inline.of(self.lines.substitution.line(key, Precision())),
            ]
            # A choice such as "glulam" speaks for itself.
            value = self.trail.values.get(key.name) if isinstance(key, ex.Name) else None
            if isinstance(value, str) and value not in ("yes", "no"):
                del forms[0]
            keys.append((bx.joined(list(_distinct(forms)), EQUALS),))
        origins = dict.fromkeys(found.table.origins[row].of(self.language) for row in found.rows)
        origin = "; ".join(filter(None, origins)) or found.table.text.of(self.language)
        how = self.say("interpolated" if found.interpolation else "table")
        return (f"{how} {self.say('for')} ", *with_commas(keys), f" ({origin or found.table.id})")

    def _conditions(self, *kinds: str) -> list[Block]:
        return [self._condition(finding) for finding in self.trail.of_kind(*kinds)]

    def _condition(self, finding: Finding) -> doc.Condition:
        rule, outcome = finding.rule, self.say(finding.state)
        layout = self.layout if rule.kind == "check" else self.inline
        worked = self.lines.condition(rule.condition)
        filled = [chain] if (chain := worked.chained) else dict.fromkeys(worked)
        lines = [layout.written(rule.condition), *map(layout.of, filled)]
        if choices := self.evidence.choices(rule.condition):
            lines.append(choices)
        guards = [rule.guard] if rule.guard and not isinstance(rule.guard, ex.IsGiven) else []
        caption, remarks = self.captioned(self.rule_text(rule), map(self._because, guards))
        conclusions: list[Phrase] = []
        if finding.defect:
            conclusions.append((self.say(finding.defect),))
        if ratio := self.lines.utilisation(finding):
            forms = [self.inline.of(n) for n in (ratio.substituted, ratio.result) if n]
            bar: Phrase = (doc.Bar(float(finding.utilisation or 0)), " ") * self.layout.stacked
            conclusions.append((*bar, f"{self.say('utilisation')}: ", bx.joined(forms, EQUALS)))
        if rule.kind == "check" and self.trail.verdict == "outside" and finding.state == "holds":
            outcome = self.say("no_proof")
        is_waiver = rule.kind in ("exempt", "waive")
        if is_waiver and finding.state != "not_computed":
            outcome = self.say("applies" if finding.state == "holds" else "does_not_apply")
        return doc.Condition(
            self.label(rule.label),
            caption,
            _distinct(lines),
            remarks,
            outcome,
            finding.state == "violated" and not is_waiver,
            tuple(conclusions),
        )
