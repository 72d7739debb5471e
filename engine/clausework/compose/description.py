"""A clause's documentation, straight from its rule file."""

from clausework.analyse.model import Clause, Variable
from clausework.analyse.ordering import resting_on
from clausework.compose import document as doc
from clausework.compose.document import Block, Phrase
from clausework.compose.layout import Layout
from clausework.compose.phrases import Phrases, is_empirical, with_commas
from clausework.compose.provenance import imprint
from clausework.syntax.expressions import Lookup, names_in
from clausework.syntax.statements import Rule

_SIGNS = {"positive": "> 0", "nonnegative": "≥ 0"}


def _code(text: str) -> doc.Styled:
    return doc.Styled("code", (text,))


class Description(Phrases):
    def __init__(self, clause: Clause, language: str, stacked: bool) -> None:
        super().__init__(Layout(clause, language, stacked))

    def blocks(self) -> list[Block]:
        variables = [v for v in self.needed() if not v.has_plain_default]
        confirms = [note for note in self.clause.notes if note.kind == "confirm"]
        sections: dict[str, list[Block]] = {
            "inputs": [self.inputs()] if self.clause.inputs else [],
            "formulas": [block for variable in variables for block in self.equations(variable)],
            "exemptions": self.conditions("exempt", "waive"),
            "limits": self.conditions("require", "advise"),
            "checks": self.conditions("check"),
            "confirm": [
                doc.Paragraph(self.layout.prose(n.text.of(self.language))) for n in confirms
            ],
            "notes": [self.note(n) for n in self.clause.notes if n.text and n.kind != "confirm"],
        }
        head = (doc.Heading(1, self.title), doc.Paragraph((_code(self.clause.id),)))
        return [*head, *self.source(), *self.sections(sections)]

    def needed(self) -> list[Variable]:
        """Without what a used part offers but no case of this clause can need."""
        if self.clause.is_part:
            return list(self.clause.variables.values())
        names = {n for rule in self.clause.rules for n in names_in(rule.condition, rule.guard)}
        for note in self.clause.notes:
            names.update(names_in(note.guard, *(note.subjects if note.kind == "report" else ())))
        names = resting_on(self.clause, names)
        return [variable for variable in self.clause.variables.values() if variable.name in names]

    def inputs(self) -> doc.Table:
        """On paper a name is not its own symbol, so there both are listed."""
        keys = ("name", *["symbol"] * self.layout.stacked, "type", "meaning")
        rows = []
        for name, variable in self.clause.inputs.items():
            cells: dict[str, Phrase] = {
                "name": (_code(name),),
                "symbol": () if self.layout.in_words(name) else (self.layout.symbol(name),),
                "type": self._type(variable),
                "meaning": self.layout.prose(variable.text.of(self.language)),
            }
            rows.append(tuple(cells[key] for key in keys))
        return doc.Table(tuple(map(self.say, keys)), tuple(rows))

    def _type(self, variable: Variable) -> Phrase:
        declared = variable.type
        kind = declared.shown_in.pretty or self.say("integer" if declared.is_integer else "number")
        parts: list[Phrase] = [(" | ".join(declared.options) or kind,)]
        if declared.sign:
            parts.append((_SIGNS[declared.sign],))
        if declared.is_list:
            parts.append((self.say("list"),))
        if not variable.is_required:
            parts.append((self.say("optional"),))
        if variable.has_plain_default:
            parts.append((f"{self.say('default')} ", self.inline.of(variable.arms[0].formula)))
        elif variable.arms:
            parts.append((self.say("default_below"),))
        return with_commas(parts)

    def equations(self, variable: Variable) -> list[doc.Equation]:
        equations = []
        for arm in variable.arms:
            remarks: list[Phrase] = []
            if arm.condition:
                remarks.append((f"{self.say('when')} ", self.inline.of(arm.condition)))
            elif len(variable.arms) > 1:
                remarks.append((self.say("otherwise"),))
            if variable.empirical and is_empirical(variable, arm):
                remarks.append(self.empirical(variable.empirical))
            if isinstance(arm.formula, Lookup):
                origins = dict.fromkeys(self.clause.tables[arm.formula.table].origins)
                remarks += [(origin.of(self.language),) for origin in origins if origin]
            texts = [variable.text] * (arm is variable.arms[0]) + [arm.text]
            meaning = "; ".join(text.of(self.language) for text in texts if text)
            caption, said = self.captioned(meaning, remarks)
            lead, lines = self.layout.symbol(variable.name), (self.layout.of(arm.formula),)
            equations.append(doc.Equation(self.label(arm.label), caption, lead, lines, said))
        return equations

    def conditions(self, *kinds: str) -> list[Block]:
        return [self.condition(rule) for rule in self.clause.rules if rule.kind in kinds]

    def condition(self, rule: Rule) -> doc.Condition:
        guards = [(f"{self.say('when')} ", self.inline.of(rule.guard))] if rule.guard else []
        caption, remarks = self.captioned(self.rule_text(rule), guards)
        layout = self.layout if rule.kind == "check" else self.inline
        return doc.Condition(self.label(rule.label), caption, (layout.of(rule.condition),), remarks)


def compose_description(clause: Clause, language: str, stacked: bool) -> doc.Document:
    description = Description(clause, language, stacked)
    blocks = (*description.blocks(), *description.origin())
    return doc.Document("", language, blocks, imprint=imprint([clause], language))
