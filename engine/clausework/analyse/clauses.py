"""Assembles one clause from its own statements and the clauses that it uses."""

import re
from collections.abc import Callable
from dataclasses import replace

from clausework.analyse.checking import Checker
from clausework.analyse.declarations import FindTable, declare, with_source
from clausework.analyse.dimensions import UnknownName
from clausework.analyse.merging import merge, without_repeats
from clausework.analyse.model import Clause, Source, Table, Variable
from clausework.analyse.ordering import in_order
from clausework.analyse.sources import single_properties, texts_by_subject
from clausework.analyse.tables import analyse_table
from clausework.analyse.uses import Intake, take_in
from clausework.base import limits
from clausework.base.errors import Diagnostic, Problems, RuleError, Span
from clausework.base.files import read_beside
from clausework.syntax import statements as st
from clausework.syntax.expressions import Name, names_in
from clausework.syntax.slips import code_only

FindClause = Callable[[str, Span], Clause]


class ClauseBuilder:
    """`problems` holds the syntax errors of the block, and gets those of the analysis."""

    def __init__(
        self,
        block: st.Block,
        source: Source,
        find_clause: FindClause,
        find_table: FindTable,
        problems: Problems,
    ) -> None:
        self.block = block
        self.source = source
        self.find_clause = find_clause
        self.find_shared_table = find_table
        self.problems = problems
        self.id = f"{source.id}.{block.head.name}"
        self.own: dict[str, Variable] = {}
        self.intakes: dict[Span, Intake] = {}
        self.used: dict[str, Clause] = {}
        self.tables: dict[str, Table] = {}
        self.variables: dict[str, Variable] = {}
        self.aliases: dict[str, str] = {}

    def build(self) -> Clause:
        self._declare()
        self._take_in_uses()
        self._merge()
        is_incomplete = bool(self.problems.found)
        checks = Problems()
        rules, notes, proofs = self._check(checks)
        self.problems.add(*(d for d in checks.found if not (is_incomplete and self._may_follow(d))))
        self.problems.raise_as(RuleError)

        properties = single_properties(
            self.block.statements, ("section", "sketch", "word"), "clause"
        )
        sketch = properties.get("sketch")
        used = self.used.values()
        words = {word: text for clause in used for word, text in clause.words.items()}
        files = [self.block.span.file, self.source.file]
        files += [file for clause in used for file in clause.files]
        files += [file for table in self.tables.values() for file in table.files]
        return Clause(
            id=self.id,
            source=self.source,
            text=self.block.head.text,
            section=properties["section"].text.of("en") if "section" in properties else "",
            sketch=read_beside(sketch.text.of("en"), sketch.span) if sketch else None,
            variables=in_order(self.variables),
            inputs={name: v for name, v in self.variables.items() if v.is_input},
            aliases=self.aliases,
            rules=without_repeats(rules),
            notes=without_repeats([*notes, *self._results(rules, notes)]),
            proofs=tuple(proofs),
            tables=self.tables,
            words=words | self.source.words | texts_by_subject(self.block.statements, "word"),
            uses=tuple(self.used),
            files=tuple(dict.fromkeys(filter(None, files))),
            block=self.block,
        )

    def _may_follow(self, diagnostic: Diagnostic) -> bool:
        """A name may be unknown only because the statement that declares it is wrong."""
        if not isinstance(diagnostic, UnknownName) or diagnostic.span is None:
            return False
        text = code_only(self.block.span.text)
        lost_a_use = len(re.findall(r"\n[ \t]*use\s", text)) > len(self.intakes)
        name = re.escape(diagnostic.span.text)
        return lost_a_use or bool(re.search(rf"(?<!\w){name}\s*(:|=(?!=))", text))

    def find_table(self, reference: str, span: Span) -> Table:
        table = self.tables.get(f"{self.id}.{reference}") or self.tables.get(reference)
        table = table or self.find_shared_table(reference, span)
        return self.tables.setdefault(table.id, table)

    def _declare(self) -> None:
        for table in (s for s in self.block.statements if isinstance(s, st.Table)):
            with self.problems.collecting():
                table_id = f"{self.id}.{table.name}"
                if table_id in self.tables:
                    raise RuleError.of(
                        f"two tables are called {table.name}", table.span, "rename one"
                    )
                self.tables[table_id] = analyse_table(table_id, table)
        for item in (s for s in self.block.statements if isinstance(s, st.Definition)):
            with self.problems.collecting():
                if item.name in self.own:
                    labels = ((self.own[item.name].span, "first here"), (item.span, "and again"))
                    hint = "rename one, or choose between two formulas with `when` arms"
                    raise RuleError.of(f"{item.name} is declared twice", item.span, hint, labels)
                self.own[item.name] = declare(item, self.source.name.of("en"), self.find_table)

    def _take_in_uses(self) -> None:
        taken = {name: variable.span for name, variable in self.own.items()}
        uses = [s for s in self.block.statements if isinstance(s, st.Use)]
        # A use with a suffix gives way to the names of those without.
        for use in sorted(uses, key=lambda use: bool(use.suffix)):
            with self.problems.collecting():
                used = self.find_clause(use.reference, use.span)
                intake = take_in(use, used, taken, self.source.name.of("en"))
                for variable in (*intake.variables, *intake.bound):
                    if not variable.is_input or variable.name not in taken:
                        taken[variable.name] = variable.span
                if len(taken) + len(intake.rules) + len(intake.notes) > limits.NAMES_IN_A_CLAUSE:
                    message = f"this clause has over {limits.NAMES_IN_A_CLAUSE:,} names and rules"
                    raise RuleError.of(message, use.span, "split it")
                self.intakes[use.span] = intake
                self.used[used.id] = used
                self.tables |= used.tables
                self.aliases |= intake.aliases

    def _merge(self) -> None:
        places: dict[str, None] = {}
        incoming: list[Variable] = []
        bound: list[Variable] = []
        for item in self.block.statements:
            if isinstance(item, st.Definition) and item.name in self.own:
                places[item.name] = None
            elif isinstance(item, st.Use) and (intake := self.intakes.get(item.span)):
                places |= dict.fromkeys(v.name for v in (*intake.bound, *intake.variables))
                incoming += intake.variables
                bound += intake.bound
        merged: dict[str, Variable] = {}
        for variable in incoming:
            if variable.is_input and variable.name in self.own:
                # The clause's own declaration settles the default.
                variable = replace(variable, arms=())
            self._add(merged, variable, is_own=False)
        for variable in bound:
            if variable.name in self.own:
                hint = "remove the binding, or keep them apart with `use … as`"
                message = f"{variable.name} is bound here, and declared elsewhere in this clause"
                self.problems.add(Diagnostic(message, variable.span, hint))
            self.own[variable.name] = variable
        for variable in self.own.values():
            self._add(merged, variable, is_own=True)
        self.variables = {name: merged[name] for name in places}
        for alias in self.aliases.keys() & self.variables.keys():
            hint = "rename it, or choose another suffix"
            message = f"{alias} is also the name that `use … as` gives to {self.aliases[alias]}"
            self.problems.add(Diagnostic(message, self.variables[alias].span, hint))

    def _add(self, merged: dict[str, Variable], variable: Variable, is_own: bool) -> None:
        with self.problems.collecting():
            earlier = merged.get(variable.name)
            merged[variable.name] = merge(earlier, variable, is_own) if earlier else variable

    def _check(self, problems: Problems) -> tuple[list[st.Rule], list[st.Note], list[st.Rule]]:
        checker = Checker(self.variables, self.aliases, self.find_table)
        for name, variable in self.own.items():
            if self.variables[name].span == variable.span:
                with problems.collecting():
                    self.variables[name] = checker.variable(self.variables[name])
        rules: list[st.Rule] = []
        notes: list[st.Note] = []
        proofs: list[st.Rule] = []
        for item in self.block.statements:
            with problems.collecting():
                if isinstance(item, st.Rule):
                    label = with_source(item.label, self.source.name.of("en"))
                    rule = checker.rule(replace(item, label=label))
                    (proofs if rule.kind == "prove" else rules).append(rule)
                elif isinstance(item, st.Note):
                    notes.append(checker.note(item))
                elif isinstance(item, st.Use) and (intake := self.intakes.get(item.span)):
                    rules += intake.rules
                    notes += intake.notes
        return rules, notes, proofs

    def _results(self, rules: list[st.Rule], notes: list[st.Note]) -> list[st.Note]:
        """A clause's definitions that nothing needs are its results, and are always worked out."""
        if self.block.head.kind == "part":
            return []
        needed = {name for variable in self.variables.values() for name in variable.references}
        for rule in rules:
            needed.update(() if rule.kind == "reject" else names_in(rule.condition, rule.guard))
        for note in notes:
            needed.update(subject.name for subject in note.subjects if note.kind == "report")
        wanted = [s.name for s in self.block.statements if isinstance(s, st.Definition)]
        results = (n for n in wanted if n not in needed and not self.variables[n].is_input)
        subjects = tuple(map(Name, results))
        return [st.Note("report", st.NO_TEXT, subjects, None, self.block.head.span)] * bool(
            subjects
        )
