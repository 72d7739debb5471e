"""The verdict of a case in words, with its reasons and with what is still open."""

from clausework.compose import boxes as bx
from clausework.compose import document as doc
from clausework.compose.boxes import Box
from clausework.compose.document import Phrase
from clausework.compose.evidence import Evidence
from clausework.compose.layout import layout_of
from clausework.compose.lines import Lines
from clausework.compose.phrases import Phrases, with_commas
from clausework.compose.substitution import Precision, literal
from clausework.evaluate.trail import Finding, Trail
from clausework.syntax import expressions as ex
from clausework.syntax.conditions import negation
from clausework.units.unit import NUMBER


class Conclusion(Phrases):
    def __init__(self, trail: Trail, language: str, stacked: bool) -> None:
        super().__init__(layout_of(trail.clause, language, stacked))
        self.trail = trail
        self.lines = Lines(trail)
        self.evidence = Evidence(self.lines, self.inline)

    def _about(self, finding: Finding, *phrase: doc.Inline) -> Phrase:
        """A rule in a list beside the verdict, with its number and its description."""
        label, text = self.label(finding.rule.label), finding.rule.text.of(self.language)
        parts = (
            f"({label}) " if label else "",
            *phrase,
            ": " * bool(text),
            *self.layout.prose(text),
        )
        return tuple(part for part in parts if part != "")

    def open_condition(self, finding: Finding) -> Phrase:
        assert finding.remainder
        left = self.lines.condition(finding.remainder).sides
        bound: Phrase = (self.inline.of(left),)
        match left:
            # "Not this choice, or that bound" is how a guard is stored, but not how it is said.
            case ex.Junction("or", (ex.Member() as other, needed)) if finding.rule.guard:
                when = f" {self.say('when')} "
                bound = (self.inline.of(needed), when, self.inline.of(negation(other)))
        phrase = self._about(finding, f"{self.say('provided')} ", *bound)
        if set(finding.absent) <= set(ex.names_in(finding.remainder)):
            return phrase
        absent = with_commas((self.layout.symbol(name),) for name in finding.absent)
        return (*phrase, f" ({self.say('not_given_list')} ", *absent, ")")

    def _reason(self, finding: Finding, prefix: str) -> Phrase:
        phrase = self._about(finding, prefix, *self.evidence.with_numbers(finding.rule.condition))
        # With a defect the comparison itself may read as true.
        return (*phrase, f". {self.say(finding.defect)}") if finding.defect else phrase

    def reasons(self) -> list[Phrase]:
        """Why the verdict is not a plain pass."""
        kinds, state = {
            "outside": (("require",), "violated"),
            "fail": (("check",), "violated"),
            "not_required": (("exempt", "waive"), "holds"),
        }.get(self.trail.verdict, ((), ""))
        prefix = f"{self.say('not_met')} " if state == "violated" else ""
        return [
            self._reason(finding, prefix)
            for finding in self.trail.of_kind(*kinds)
            if finding.state == state
        ]

    def _unused(self, together: bool) -> list[Phrase]:
        names = self.trail.unused
        if not together or len(names) < 2:
            return [self.layout.prose(self.say("unused", name)) for name in names]
        listed = ((self.layout.symbol(name) if self.layout.stacked else name,) for name in names)
        return [(f"{self.say('all_unused')} ", *with_commas(listed), ".")]

    def warnings(self, unused_together: bool = False) -> list[Phrase]:
        advice = [
            self._about(
                f, f"{self.say('not_followed')} ", *self.evidence.with_numbers(f.rule.condition)
            )
            for f in self.trail.of_kind("advise")
            if f.state == "violated"
        ]
        gaps = [self.layout.prose(self.say("gap", *gap)) for gap in self.trail.gaps]
        return [*advice, *gaps, *self._unused(unused_together)]

    def confirmations(self) -> list[str]:
        notes = (*self.clause.source.notes, *self.trail.notes)
        return list(dict.fromkeys(n.text.of(self.language) for n in notes if n.kind == "confirm"))

    def utilisation(self) -> Box | None:
        value = self.trail.utilisation
        return None if value is None else self.inline.of(literal(value, NUMBER, Precision()))

    def utilisation_in_words(self) -> Phrase:
        """Outside a clause's scope its utilisation says nothing, so there is none."""
        if (box := self.utilisation()) is None or self.trail.verdict == "outside":
            return ()
        return (box.digits if isinstance(box, bx.Numeral) and not box.power else box,)

    def headline(self, with_utilisation: bool = True) -> Phrase:
        parts: list[Phrase] = [(self.say(self.trail.verdict),)]
        if with_utilisation and (utilisation := self.utilisation_in_words()):
            parts.append((f"{self.say('with_utilisation')} ", *utilisation))
        if self.trail.open:
            parts.append((self.say("with_open"),))
        return with_commas(parts)

    def verdict(self) -> doc.Verdict:
        listings: dict[str, list[Phrase]] = {
            "because": self.reasons(),
            "open_conditions": [self.open_condition(finding) for finding in self.trail.open],
            "confirm": [self.layout.prose(text) for text in self.confirmations()],
            "warnings": self.warnings(unused_together=True),
        }
        return doc.Verdict(
            self.trail.verdict,
            self.headline(),
            tuple(doc.Listing(self.say(k), tuple(items)) for k, items in listings.items() if items),
        )
