"""Compiles a condition to an array of three-valued truths."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial, reduce

import numpy as np

from clausework.analyse.model import Clause
from clausework.analyse.ordering import resting_on
from clausework.batch.arrays import guards
from clausework.batch.arrays.formulas import Formulas
from clausework.batch.arrays.guards import FALSE, TRUE, UNKNOWN
from clausework.batch.arrays.program import ONE, NotCompilable, Program, Term, combined, written
from clausework.batch.vocabulary import Vocabulary
from clausework.evaluate.symbolic import Symbolic
from clausework.syntax import expressions as ex
from clausework.syntax.expressions import Expr


class Conditions(Formulas):
    """A name with no term has no value in any row. `lists` has the names of each list's items.

    `given` says in which rows an input is given. `sides` keeps what has been compared.
    """

    def __init__(self, clause: Clause, program: Program) -> None:
        super().__init__(clause, program)
        self.words = Vocabulary(clause)
        self.lists: dict[str, tuple[ex.Name, ...]] = {}
        self.given: dict[str, Symbolic] = {}
        self.sides: dict[Expr, Term] = {}
        self._tested_definitions: set[str] = set()
        self._choices: dict[tuple[str, tuple[str, ...]], Symbolic] = {}

    @contextmanager
    def only_for(self, rows: Symbolic) -> Iterator[None]:
        outer, self.active = self.active, rows
        yield
        self.active = outer

    def has_values(self, node: Expr) -> bool:
        return all(name in self.terms or name in self.lists for name in ex.names_in(node))

    def spelled_out(self, node: Expr, lists: dict[str, tuple[ex.Name, ...]]) -> Expr:
        """With each list replaced by its items."""
        if isinstance(node, ex.Each):
            assert isinstance(node.items, ex.Name)
            body = self.spelled_out(node.body, {})
            terms = (ex.rename(body, {node.variable: i.name}) for i in lists[node.items.name])
            return ex.Call(node.function, tuple(terms))
        node = ex.map_children(node, lambda child: self.spelled_out(child, lists))
        if isinstance(node, ex.Call) and lists:
            spread = (
                lists.get(o.name, [o]) if isinstance(o, ex.Name) else [o] for o in node.operands
            )
            return replace(node, operands=tuple(item for items in spread for item in items))
        return node

    def side(self, node: Expr) -> Term | None:
        if not self.has_values(node):
            return None
        if isinstance(node, ex.Word):
            return Term(self.program.constant(self.words.code(node.word)), ONE, {}, 0)
        term = self.of(self.spelled_out(node, self.lists))
        self.sides.setdefault(node, term)
        return term

    def truth(self, node: Expr) -> Symbolic:
        match node:
            case ex.Compare():
                sides = [(operand, self.side(operand)) for operand in node.operands]
                return self._joined("and", list(map(self._link, sides, node.operators, sides[1:])))
            case ex.Junction():
                return self._joined(node.operator, [self.truth(o) for o in node.operands])
            case ex.Not():
                return self._negated(self.truth(node.operand))
        assert isinstance(node, ex.Member | ex.IsGiven)
        truth = self._member(node) if isinstance(node, ex.Member) else self._is_given(node.operand)
        return self._negated(truth) if node.negated else truth

    def _joined(self, operator: str, truths: list[Symbolic]) -> Symbolic:
        if len(truths) == 1:
            return truths[0]
        join = np.minimum if operator == "and" else np.maximum
        return self.program.call(lambda _, *parts: reduce(join, parts), *truths)

    def _negated(self, truth: Symbolic) -> Symbolic:
        return self.program.call(lambda _, truths: TRUE - truths, truth)

    def _link(
        self, before: tuple[Expr, Term | None], operator: str, after: tuple[Expr, Term | None]
    ) -> Symbolic:
        (first, left), (second, right) = before, after
        if left is None or right is None:
            return self.program.constant(UNKNOWN)
        right = self.program.scaled(right, left.scale)
        error = combined(left.error, right.error) if left.error or right.error else {}
        link = ex.Compare((first, second), (operator,))
        guard = partial(guards.compare, self.site(link), link)
        return self.program.call(guard, self.active, left.symbol, right.symbol, written(error))

    def _member(self, node: ex.Member) -> Symbolic:
        operand, term = node.operand, self.side(node.operand)
        if term is None:
            return self.program.constant(UNKNOWN)
        if isinstance(operand, ex.Name) and self.clause.variables[operand.name].type.unit is None:
            if (key := (operand.name, node.options)) not in self._choices:
                guard = partial(guards.is_among, tuple(map(self.words.code, node.options)), key)
                self._choices[key] = self.program.call(guard, term.symbol)
            return self._choices[key]
        options = map(ex.signed_number, node.options)
        return self._joined(
            "or", [self._link((operand, term), "=", (o, self.of(o))) for o in options]
        )

    def _is_given(self, operand: Expr) -> Symbolic:
        assert isinstance(operand, ex.Name)
        name = operand.name
        if name in self.given:
            return self.program.call(lambda _, given: given * TRUE, self.given[name])
        if name not in self.clause.inputs:
            # Here a definition without a value is "not given", where `check` may find it unknown.
            # That does no harm, unless a second such test rests on the first.
            if self._tested_definitions & (resting_on(self.clause, [name]) - {name}):
                raise NotCompilable
            self._tested_definitions.add(name)
        if name in self.clause.inputs or not self.has_values(operand):
            return self.program.constant(FALSE)
        term = self.of(self.lists[name][0] if name in self.lists else operand)
        return self.program.call(lambda _, values: (values == values) * TRUE, term.symbol)
