"""Checks a clause's own statements, and resolves their words, aliases and tables."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import TypeVar

from clausework.analyse.declarations import FindTable, is_numeral
from clausework.analyse.dimensions import Dimensions
from clausework.analyse.model import Table, TableColumn, ValueType, Variable
from clausework.analyse.renaming import renamed
from clausework.base import limits
from clausework.base.errors import RuleError, Span
from clausework.base.suggest import did_you_mean, fold, listing
from clausework.syntax import expressions as ex
from clausework.syntax.expressions import Expr
from clausework.syntax.statements import Arm, Note, Rule
from clausework.units.unit import PURE, Dimension, kind_of

T = TypeVar("T")


def _option(word: str, declared: ValueType, span: Span) -> str:
    if option := declared.option(word):
        return option
    hint = did_you_mean(word, declared.options)
    raise RuleError.of(f"{word} is not one of the choices", span, hint)


def _all(steps: Iterable[Callable[[], T]]) -> tuple[T, ...]:
    """The result of every step, or else the errors of all that fail."""
    results, errors = [], list[RuleError]()
    for step in steps:
        try:
            results.append(step())
        except RuleError as error:
            errors.append(error)
        if len(errors) >= limits.ERRORS:
            break
    if errors:
        raise RuleError(*(found for error in errors for found in error.diagnostics))
    return tuple(results)


class Checker:
    """Each method gives back its argument resolved, or raises `RuleError`."""

    def __init__(
        self,
        variables: Mapping[str, Variable],
        aliases: Mapping[str, str],
        find_table: FindTable,
    ) -> None:
        self.types = {name: variable.type for name, variable in variables.items()}
        self.aliases = aliases
        self.find_table = find_table
        self.dimensions = Dimensions(self.types)

    def variable(self, variable: Variable) -> Variable:
        if variable.empirical:
            self._check_empirical(variable)
        return replace(variable, arms=_all(partial(self._arm, a, variable) for a in variable.arms))

    def rule(self, rule: Rule) -> Rule:
        condition, guard = _all([partial(self._claim, rule), partial(self._guard, rule.guard)])
        assert condition
        return replace(rule, condition=condition, guard=guard)

    def _guard(self, node: Expr | None) -> Expr | None:
        return node and self.condition(node)

    def _claim(self, rule: Rule) -> Expr | None:
        condition = self.condition(rule.condition, in_proof=rule.kind == "prove")
        operators = condition.operators if isinstance(condition, ex.Compare) else ()
        if rule.kind == "check" and operators == ("=",):
            hint = "write <= between the action and the resistance"
            raise RuleError.of("a check is an inequality, not an equation", condition.span, hint)
        if rule.kind == "check" and (len(operators) != 1 or operators == ("!=",)):
            hint = "write one check for each inequality, as in `check E_d <= R_d`, or use `require`"
            raise RuleError.of("a check compares two values", condition.span, hint)
        if rule.kind == "prove" and set(operators) != {"="}:
            hint = "write `prove left = right`"
            raise RuleError.of("a proof needs an equation", condition.span, hint)
        return condition

    def note(self, note: Note) -> Note:
        subjects = tuple(replace(s, name=self.aliases.get(s.name, s.name)) for s in note.subjects)
        for subject in subjects:
            self.dimensions.type_of(subject)
        return replace(note, subjects=subjects, guard=self._guard(note.guard))

    def condition(self, node: Expr, in_proof: bool = False) -> Expr:
        return self._condition(renamed(node, self.aliases), Dimensions(self.types, None, in_proof))

    def _condition(self, node: Expr, dimensions: Dimensions) -> Expr:
        match node:
            case ex.Junction():
                steps = (partial(self._condition, child, dimensions) for child in node.operands)
                return replace(node, operands=_all(steps))
            case ex.Not():
                return replace(node, operand=self._condition(node.operand, dimensions))
            case ex.Compare() if self._is_choice(node.operands[0]):
                return self._compare_choices(node)
            case ex.Compare():
                dimensions.common(node.operands, "compared")
                return node
            case ex.Member():
                return self._member(node)
            case ex.IsGiven(operand=ex.Name() as name):
                dimensions.type_of(name)
                return node
        hint = "write a comparison such as `h_d <= 0.4 * h`, or a test such as `shape is round`"
        raise RuleError.of("a condition is needed here", node.span, hint)

    def _is_choice(self, node: Expr) -> bool:
        return isinstance(node, ex.Name) and self.dimensions.type_of(node).unit is None

    def _compare_choices(self, node: ex.Compare) -> Expr:
        left, right, *_ = node.operands
        if node.operators in (("=",), ("!=",)) and isinstance(right, ex.Name):
            assert isinstance(left, ex.Name)
            ours = self.types[left.name].options
            if right.name in ours or right.name not in self.types:
                negated = node.operators == ("!=",)
                return self._member(ex.Member(left, (right.name,), negated, span=node.span))
            if self._is_choice(right):
                theirs = self.types[right.name].options
                alike = set(map(fold, ours)) & set(map(fold, theirs))
                if not alike or len(alike) > len(set(ours) & set(theirs)):
                    problem = "spell a choice differently" if alike else "have no choice in common"
                    message = f"{left.name} and {right.name} {problem}"
                    raise RuleError.of(message, node.span, "declare both with the same words")
                return node
        hint = "test a choice with `is`, `is not` or `in (…)`"
        raise RuleError.of("a choice has no size to compare", node.span, hint)

    def _member(self, node: ex.Member) -> Expr:
        if isinstance(node.operand, ex.Name):
            declared = self.dimensions.type_of(node.operand)
            if declared.options:
                options = tuple(_option(word, declared, node.span) for word in node.options)
                return replace(node, options=options)
            if declared.is_integer and not declared.is_list and all(map(is_numeral, node.options)):
                return node
        message = "`is` and `in` test a choice or a whole number by its name"
        raise RuleError.of(message, node.span, "compare other values with =, <= or >=")

    def _check_empirical(self, variable: Variable) -> None:
        assert variable.empirical
        units = variable.empirical.units
        if len({unit.dimension for unit in units}) < len(units):
            message = "`empirical` lists two units of one kind"
            raise RuleError.of(message, variable.span, "keep one, and convert the other by hand")
        plain = [arm for arm in variable.arms if not isinstance(arm.formula, ex.Lookup)]
        if not variable.arms or len(plain) < len(variable.arms) or variable.type.is_list:
            message = "only a formula can be empirical"
            raise RuleError.of(message, variable.span, "remove `empirical`")
        if variable.empirical.gives.dimension != variable.type.shown_in.dimension:
            raise RuleError.of(
                f"{variable.name} is {kind_of(variable.type.shown_in.dimension)}, but its formula "
                f"gives {kind_of(variable.empirical.gives.dimension)}",
                variable.span,
                "end the mark with the unit of the source's result, as in `empirical mm gives N`",
            )

    def _arm(self, arm: Arm, variable: Variable) -> Arm:
        condition, formula = _all(
            [partial(self._guard, arm.condition), partial(self._formula, arm.formula, variable)]
        )
        assert formula
        return replace(arm, condition=condition, formula=formula)

    def _formula(self, formula: Expr, variable: Variable) -> Expr | None:
        formula, declared = renamed(formula, self.aliases), variable.type
        if isinstance(formula, ex.Lookup):
            formula = self._lookup(formula, variable)
        elif declared.unit is None:
            formula = self._choice(formula, declared)
        elif declared.is_list:
            if not (isinstance(formula, ex.Name) and self.dimensions.type_of(formula).is_list):
                hint = "give the name of an input declared as `list of`"
                raise RuleError.of("a list cannot be calculated", formula.span, hint)
            self._fits(self.types[formula.name].shown_in.dimension, variable, formula)
        else:
            self._fits(Dimensions(self.types, variable.empirical).of(formula), variable, formula)
        return formula

    def _fits(self, found: Dimension, variable: Variable, formula: Expr) -> None:
        needed = PURE if variable.empirical else variable.type.shown_in.dimension
        if found != needed:
            sides = ((formula, found), (ex.Name(variable.name), needed))
            raise RuleError.of(
                f"{variable.name} must be {kind_of(needed)}, but this gives {kind_of(found)}",
                formula.span,
                self.dimensions.hint_for(sides),
            )

    def _choice(self, node: Expr, declared: ValueType) -> Expr:
        """A word of the type, or the name of another choice."""
        if isinstance(node, ex.Name):
            if node.name in declared.options or node.name not in self.types:
                return ex.Word(_option(node.name, declared, node.span), span=node.span)
            if self._is_choice(node):
                return node
        if isinstance(node, ex.Number) and declared.option(node.span.text):
            return ex.Word(_option(node.span.text, declared, node.span), span=node.span)
        raise RuleError.of("a choice is needed here", node.span, f"write {declared}")

    def _table_of(self, node: ex.Lookup) -> Table:
        if node.table:
            return self.find_table(node.table, node.span)
        (row,) = node.operands
        assert isinstance(row, ex.Name)
        if table := self.dimensions.type_of(row).table:
            return self.find_table(table, node.span)
        hint = f"declare it as `input {row.name}: row of TABLE`"
        raise RuleError.of(f"{row.name} is not a row of a table", row.span, hint)

    def _lookup(self, node: ex.Lookup, variable: Variable) -> Expr:
        table = self._table_of(node)
        if len(node.operands) != len(table.keys):
            message = f"this table is looked up by {listing(table.keys)}"
            raise RuleError.of(message, node.span, "give one value for each, in that order")
        if node.column not in table.columns:
            hint = did_you_mean(node.column, table.columns)
            raise RuleError.of(f"the table has no column {node.column}", node.span, hint)
        column = table.columns[node.column]
        if column.unit and variable.type.unit and not variable.type.is_list:
            if not all(isinstance(cell.value, Fraction | None) for cell in column.cells):
                raise RuleError.of("this column holds ranges", node.span, "take another column")
            self._fits(column.unit.dimension, variable, node)
        elif column.unit or variable.type.unit or table.interpolated:
            message = f"the column {node.column} does not give {variable.type}"
            hint = "change the type, or take another column"
            if not column.unit and variable.type.unit:
                word = next((w for w in column.words if not is_numeral(w.lstrip("-"))), "")
                hint = f'its cell "{word}" is no number: mend or empty it, or {hint}'
            raise RuleError.of(message, node.span, hint)
        keys = tuple(
            self._key(operand, table.columns[key], table)
            for operand, key in zip(node.operands, table.keys, strict=True)
        )
        return replace(node, table=table.id, operands=keys)

    def _key(self, node: Expr, column: TableColumn, table: Table) -> Expr:
        if (
            isinstance(node, ex.Name)
            and self.types.get(node.name, ValueType(None)).table == table.id
        ):
            return node
        if column.unit is None:
            return self._choice(node, ValueType(None, options=column.words))
        if (found := self.dimensions.of(node)) != column.unit.dimension:
            message = f"this key must be {kind_of(column.unit.dimension)}, not {kind_of(found)}"
            raise RuleError.of(message, node.span, "check the order of the keys")
        return node
