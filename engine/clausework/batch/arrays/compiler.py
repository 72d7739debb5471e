"""Compiles a whole clause, for one pattern of given inputs."""

import re
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from clausework.analyse.dimensions import bare_unit
from clausework.analyse.model import Clause, Variable, demand_and_capacity
from clausework.analyse.resistances import divisors
from clausework.batch.arrays import guards
from clausework.batch.arrays.chunk import Chunk, Site, declared_name, item_name
from clausework.batch.arrays.conditions import Conditions
from clausework.batch.arrays.formulas import weakest_sign
from clausework.batch.arrays.guards import FALSE, TRUE
from clausework.batch.arrays.lookups import Finder
from clausework.batch.arrays.program import (
    ONE,
    NotCompilable,
    Program,
    Term,
    combined,
    ordinary,
    worst,
    written,
)
from clausework.batch.grouping import Array
from clausework.batch.inputs import Presence
from clausework.evaluate import numbers
from clausework.evaluate.symbolic import Symbolic
from clausework.syntax import expressions as ex
from clausework.syntax.expressions import Expr
from clausework.syntax.statements import Arm, Rule
from clausework.units.unit import NUMBER, Unit

_IS_SMALL_AND_WHOLE = re.compile(r"-?[0-9]{1,9}").fullmatch
_BREACHES = {"positive": np.less_equal, "nonnegative": np.less}


Side = tuple[int, Expr]
"""A side of a comparison, in the rule that has this place among the clause's rules."""


class Arrays(NamedTuple):
    """`values` are in their declared units. `sides` are in base units once times their scale."""

    values: dict[str, Array]
    utilisations: dict[int, Array]
    sides: dict[Side, tuple[Array, float]]


class Compiled:
    """`size` is the number of arrays that the function holds at its end."""

    def __init__(self, program: Program, symbols: Arrays) -> None:
        sides = [symbol for symbol, _ in symbols.sides.values()]
        self.symbols, self.size = symbols, len(symbols.values) + len(sides)
        self.function = program.function(
            [*symbols.values.values(), *symbols.utilisations.values(), *sides]
        )

    def run(self, chunk: Chunk) -> Arrays:
        results = iter(self.function(chunk))
        return Arrays(
            {name: next(results) for name in self.symbols.values},
            {rule: next(results) for rule in self.symbols.utilisations},
            {side: (next(results), scale) for side, (_, scale) in self.symbols.sides.items()},
        )


def compile_clause(clause: Clause, pattern: tuple[Presence, ...]) -> Compiled:
    """Raises `NotCompilable`."""
    return _Compiler(clause, Program()).compiled(pattern)


def _read_input(name: str, item: int, chunk: Chunk) -> Array:
    return chunk.inputs.item(name, item, chunk.rows)


def _is_filled(name: str, chunk: Chunk, values: Array) -> Array:
    chunk.record(name, filled := values == values)
    return filled


def _one(unit: Unit) -> Expr:
    return ex.Number("1", unit)


class _Compiler(Conditions):
    """`taken` has for each name's arms the rows that take them."""

    def __init__(self, clause: Clause, program: Program) -> None:
        super().__init__(clause, program)
        self.taken: dict[str, dict[Arm, Symbolic]] = {}

    def compiled(self, pattern: tuple[Presence, ...]) -> Compiled:
        present = {presence.name: presence for presence in pattern}
        for name, variable in self.clause.variables.items():
            self.owner = variable.references
            if name in present:
                self._input(variable, present[name])
            elif variable.type.is_list:
                self._list(variable)
            elif term := self._definition(variable):
                self.terms[name] = term
        values = {name: t.symbol for name, t in self.terms.items() if name in self.clause.variables}
        symbols = Arrays(values, {}, {})
        for index, rule in enumerate(self.clause.rules):
            self.sides.clear()
            if (utilisation := self._rule(rule)) is not None:
                symbols.utilisations[index] = utilisation
            for node, side in self.sides.items():
                symbols.sides[index, node] = side.symbol, float(side.scale)
        for note in self.clause.notes:
            if note.guard and note.kind in ("report", "confirm"):
                self.owner = ex.names_in(note.guard)
                self.truth(note.guard)
        return Compiled(self.program, symbols)

    def _input(self, variable: Variable, presence: Presence) -> None:
        name, declared = variable.name, variable.type
        is_whole = declared.is_integer or all(map(_IS_SMALL_AND_WHOLE, declared.options or [""]))
        is_exact = declared.unit is None or (is_whole and declared.unit == NUMBER)
        scale, error = numbers.size_of(declared.shown_in), {} if is_exact else combined()
        terms = [
            ordinary(self.program.call(partial(_read_input, name, i)), scale, error, declared.sign)
            for i in range(presence.length)
        ]
        self.given[name] = self.everywhere
        if declared.is_list:
            names = [item_name(name, index) for index in range(presence.length)]
            self.terms.update(zip(names, terms, strict=True))
            self.lists[name] = tuple(map(ex.Name, names))
            return
        self.terms[name] = term = terms[0]
        if presence.has_gaps:
            filled = self.given[name] = self.program.call(partial(_is_filled, name), term.symbol)
            with self.only_for(empty := self.program.call(lambda _, rows: ~rows, filled)):
                if default := self._definition(variable):
                    self.terms[name] = self._merged([(filled, term), (empty, default)])

    def _list(self, variable: Variable) -> None:
        """A list cannot be calculated, but it can stand for another."""
        others = [arm.formula for arm in variable.arms if self.has_values(arm.formula)]
        if not others:
            self._definition(variable)  # Its conditions decide which list is asked for.
            return
        assert isinstance(others[0], ex.Name)
        own, other = variable.type, self.clause.variables[others[0].name].type
        is_stricter = own.sign not in ("", other.sign) or own.is_integer > other.is_integer
        if variable.arms[0].condition or len(variable.arms) > 1 or is_stricter or own.options:
            raise NotCompilable
        self.lists[variable.name] = self.lists[others[0].name]

    def _definition(self, variable: Variable) -> Term | None:
        arms = sorted(variable.arms, key=lambda arm: arm.condition is None)
        taken = [self.active] * len(arms)
        if truths := [self.truth(arm.condition) for arm in arms if arm.condition]:
            site = Site(self.clause, self.owner, self.owner)
            guard = partial(guards.choose, site, len(truths) < len(arms))
            taken = self.program.call(guard, self.active, *truths, results=len(arms))
        found = []
        for rows, arm in zip(taken, arms, strict=True):
            if self.has_values(arm.formula):
                self.taken.setdefault(variable.name, {})[arm] = rows
                with self.only_for(rows):
                    found.append((rows, self._arm(variable, arm.formula)))
        if not found:
            return None
        term = self._merged(found) if truths else found[0][1]
        if len(term.error) > 2:
            term = replace(term, error={self.program.assign(written(term.error)): 1})
        return term

    def _merged(self, arms: list[tuple[Symbolic, Term]]) -> Term:
        terms = [term for _, term in arms]
        symbol = self.program.call(guards.merge, *(s for r, t in arms for s in (r, t.symbol)))
        error, reach = worst(term.error for term in terms), max(term.reach for term in terms)
        return Term(symbol, terms[0].scale, error, reach, weakest_sign(terms))

    def _arm(self, variable: Variable, formula: Expr) -> Term:
        declared = variable.type
        if isinstance(formula, ex.Lookup):
            term = self._lookup(formula, variable)
        elif declared.unit is None:
            side = self.side(formula)
            assert side
            term = side
        else:
            term = self.of(formula := self._as_calculated(variable, formula))
        site = self.site(formula)
        if declared.unit is None:
            codes = [
                self.words.code(word) if (word := declared.option(w)) else np.nan
                for w in self.words
            ]
            guard = partial(guards.fit_words, site, np.array([*codes, np.nan]))
            return replace(term, symbol=self.program.call(guard, self.active, term.symbol))
        term = self.bounded(self.program.scaled(term, numbers.size_of(declared.unit)), 20)
        if declared.options or (declared.is_integer and term.error):
            guard = partial(guards.fit_type, site, formula, declared)
            term = replace(term, symbol=self.program.call(guard, self.active, term.symbol))
        if declared.sign and term.sign not in (declared.sign, "positive"):
            guard = partial(guards.demand, site, _BREACHES[declared.sign])
            symbol = self.program.call(guard, self.active, term.symbol)
            term = replace(term, symbol=symbol, sign=declared.sign)
        return term

    def _as_calculated(self, variable: Variable, formula: Expr) -> Expr:
        """With lists spelled out, and the conversions of an empirical formula written in."""
        formula = self.spelled_out(formula, self.lists)
        if not (empirical := variable.empirical):
            return formula

        def bare(node: Expr) -> Expr:
            if not isinstance(node, ex.Name):
                return ex.map_children(node, bare)
            declared = self.clause.variables[declared_name(node.name)].type
            unit = bare_unit(empirical, declared.shown_in)
            return ex.Product((node, _one(unit)), ("/",)) if unit else node

        return ex.Product((bare(formula), _one(empirical.gives)), ("*",))

    def _lookup(self, node: ex.Lookup, variable: Variable) -> Term:
        if variable.empirical:
            raise NotCompilable
        table = self.clause.tables[node.table]
        keys = []
        for name, operand in zip(table.keys, node.operands, strict=True):
            key = self.side(operand)
            assert key
            keys.append(
                self.program.scaled(key, numbers.size_of(table.columns[name].unit or NUMBER))
            )
        finder = Finder(node, table, self.site(node), self.words)
        arguments = (part for key in keys for part in (key.symbol, written(key.error)))
        value, error = self.program.call(finder, self.active, *arguments, results=2)
        unit = table.columns[node.column].unit
        if unit is None:
            return ordinary(value, ONE, {})
        self.program.call(guards.leave_extremes, self.active, value)
        if table.interpolated:
            return self.refined(node, value, error, numbers.size_of(unit), keys)
        return ordinary(value, numbers.size_of(unit), combined())

    def _rule(self, rule: Rule) -> Symbolic | None:
        """Gives a check's utilisation."""
        self.owner = ex.names_in(rule.condition, rule.guard)
        if rule.kind == "reject":
            site = self.site(rule.condition)
            truth = self.truth(rule.condition)
            self.program.call(lambda chunk, truths: chunk.fault(site, truths == TRUE), truth)
            return None
        rows = self.everywhere
        if rule.guard:
            rows = self.program.call(lambda _, truths: truths != FALSE, self.truth(rule.guard))
        with self.only_for(rows):
            self.truth(rule.condition)
            return self._utilisation(rule.condition) if rule.kind == "check" else None

    def _utilisation(self, check: Expr) -> Symbolic | None:
        """The signs count too, even in a check that is open: some make it fail."""
        assert isinstance(check, ex.Compare)
        sides = demand_and_capacity(check.operands, check.operators[0])
        demand, capacity = map(self.sides.get, sides)
        for term in (demand, capacity, *(self._divisors(sides[0]) if demand else [])):
            if term and term.sign != "positive":
                self.program.call(partial(guards.record_sign, object()), term.symbol)
        if demand is None or capacity is None:
            return None
        capacity = self.program.scaled(capacity, demand.scale)
        return self.program.call(lambda _, e, r: e / r, demand.symbol, capacity.symbol)

    def _divisors(self, demand: Expr) -> list[Term | None]:
        """Each is worked out for the rows of its own arm: in others it may have no value."""
        terms = []
        found = divisors(demand, self.clause.variables, lambda name: self.taken.get(name, {}))
        for formula, place in found:
            with self.only_for(self.taken[place[0]][place[1]] if place else self.active):
                terms.append(self.side(formula))
        return terms
