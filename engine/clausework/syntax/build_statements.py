"""Turns lark's tree of a statement into ours."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from lark import Token

from clausework.base.errors import RuleError, Span
from clausework.syntax import statements as st
from clausework.syntax.build_expressions import ExpressionBuilder, unquote
from clausework.syntax.expressions import Expr, Name
from clausework.syntax.names import RESERVED, plain_name

T = TypeVar("T")


class _Keyed(NamedTuple):
    """A piece of a statement that only its keyword tells from the others."""

    keyword: str
    value: Any


def _text(items: Iterable[Any]) -> st.Text:
    """Texts in a row are one text, so that a long one can run over several lines."""
    tokens = [item for item in items if isinstance(item, Token)]
    en, de = ([unquote(t) for t in tokens if t.type == kind] for kind in ("TEXT", "GERMAN_TEXT"))
    return st.Text(" ".join(en), " ".join(de))


def _label(token: Token | None) -> st.Label | None:
    return st.Label(token[1:-1].strip()) if token and token[1:-1].strip() else None


def _at_most_one(found: list[T], keyword: str, span: Span) -> T | None:
    if len(found) > 1:
        raise RuleError.of(f"`{keyword}` stands twice in this statement", span, "keep one")
    return found[0] if found else None


def _one(items: Iterable[Any], kind: type[T], span: Span, keyword: str = "") -> T | None:
    found = [item for item in items if isinstance(item, kind)]
    return _at_most_one(found, keyword or kind.__name__.lower(), span)


def _all_keyed(items: Iterable[Any], keyword: str) -> list[Any]:
    return [item.value for item in items if isinstance(item, _Keyed) and item.keyword == keyword]


def _keyed(items: Iterable[Any], keyword: str, span: Span) -> Any:
    return _at_most_one(_all_keyed(items, keyword), keyword, span)


def _givens(items: Iterable[Any]) -> tuple[st.Given, ...]:
    givens: dict[str, st.Given] = {}
    for given in (given for line in _all_keyed(items, "given") for given in line):
        if givens.setdefault(given.name, given) is not given:
            raise RuleError.of(f"{given.name} is given twice", given.span, "keep one")
    return tuple(givens.values())


class StatementBuilder(ExpressionBuilder):
    def clause(self, span: Span, kind: Token, name: Token, *texts: Token) -> st.Head:
        return st.Head(str(kind), str(name), _text(texts), self.span_of(name))

    def source(self, span: Span, *texts: Token) -> st.Head:
        return st.Head("source", "", _text(texts), span)

    def format(self, span: Span, version: Token) -> st.Head:
        return st.Head("format", str(version), st.NO_TEXT, span)

    def input(self, span: Span, name: Token, kind: st.Type, *rest: Any) -> st.Definition:
        return self.definition(span, None, name, kind, *rest)._replace(is_input=True)

    def definition(
        self, span: Span, label: Token | None, name: Token, kind: st.Type, *rest: Any
    ) -> st.Definition:
        at = self.span_of(name)
        if plain_name(name) in RESERVED:
            raise RuleError.of(f"{name} is a word of the language", at, "choose another name")
        pairs = _all_keyed(rest, "arm")
        arms = [replace(arm, label=arm.label or _label(label)) for arm, _ in pairs]
        trailers = [*rest, *(trailer for _, after in pairs for trailer in after)]
        text = _text(rest)
        # A text after the last arm describes the whole, unless the arms have texts of their own.
        if arms and not text and not any(arm.text for arm in arms[:-1]):
            text, arms[-1] = arms[-1].text, replace(arms[-1], text=st.NO_TEXT)
        _at_most_one([arm for arm in arms if arm.condition is None], "otherwise", at)
        empirical = _one(trailers, st.Empirical, at)
        shown = _keyed(trailers, "shown", at) or ""
        return st.Definition(
            plain_name(str(name)), False, kind, tuple(arms), empirical, shown, text, at
        )

    def formula(self, span: Span, formula: Expr) -> _Keyed:
        return self.arm(span, None, None, formula)

    def arm(
        self, span: Span, label: Token | None, condition: Expr | None, formula: Expr, *rest: Any
    ) -> _Keyed:
        return _Keyed("arm", (st.Arm(_label(label), condition, formula, _text(rest), span), rest))

    def otherwise(self, span: Span) -> None:
        return None

    def shown(self, span: Span, text: Token) -> _Keyed:
        return _Keyed("shown", unquote(text).strip())

    def empirical(self, span: Span, *terms: Any) -> st.Empirical:
        gives = self.unit(terms[-1] or Token("TERM", "number"))
        return st.Empirical(tuple(map(self.unit, terms[:-1])), gives)

    def type(self, span: Span, optional: Any, is_list: Any, sign: Any, *terms: Token) -> st.Type:
        words = tuple(map(str, terms))
        return st.Type(bool(optional), bool(is_list), str(sign or ""), words, "", span)

    def row_type(self, span: Span, optional: Token | None, table: Token) -> st.Type:
        return st.Type(bool(optional), False, "", (), str(table), span)

    def rule(self, span: Span, label: Token | None, kind: str, what: Expr, *rest: Any) -> st.Rule:
        guard = _keyed(rest, "when", span)
        return st.Rule(str(kind), _label(label), what, guard, _text(rest), span)

    waiver = rule

    def prove(self, span: Span, label: Token | None, claim: Expr, *rest: Any) -> st.Rule:
        return self.rule(span, label, "prove", claim, *rest)

    def note(self, span: Span, kind: str, *rest: Any) -> st.Note:
        subjects = _keyed(rest, "on", span) or ()
        return st.Note(str(kind), _text(rest), subjects, _keyed(rest, "when", span), span)

    def report(self, span: Span, names: tuple[Name, ...], guard: _Keyed | None) -> st.Note:
        return self.note(span, "report", self.subjects(span, names), guard)

    def guard(self, span: Span, condition: Expr) -> _Keyed:
        return _Keyed("when", condition)

    def subjects(self, span: Span, names: tuple[Name, ...]) -> _Keyed:
        return _Keyed("on", names)

    def names(self, span: Span, *names: Token) -> tuple[Name, ...]:
        return tuple(Name(plain_name(str(name)), span=self.span_of(name)) for name in names)

    def use(self, span: Span, reference: Token, suffix: Token | None, *rest: Any) -> st.Use:
        only, bindings, renumbering = (part or () for part in rest)
        at = self.span_of(reference)
        return st.Use(
            str(reference), plain_name(str(suffix or "")), only, bindings, renumbering, at
        )

    def bindings(self, span: Span, *bindings: st.Binding) -> tuple[st.Binding, ...]:
        return bindings

    def binding(self, span: Span, name: Token, formula: Expr) -> st.Binding:
        return st.Binding(plain_name(str(name)), formula, self.span_of(name))

    def renumbering(self, span: Span, *labels: Token) -> tuple[tuple[str, str], ...]:
        numbers = [label[1:-1].strip() for label in labels]
        return tuple(zip(numbers[::2], numbers[1::2], strict=True))

    def matches(self, span: Span, reference: Token, bindings: Any, *rest: Any) -> st.Matches:
        guard, at = _keyed(rest, "when", span), self.span_of(reference)
        return st.Matches(str(reference), bindings or (), guard, _text(rest), at)

    def property(self, span: Span, key: Token, *values: Token) -> st.Property:
        text = st.Text(str(values[0])) if values[0].type == "TERM" else _text(values)
        return st.Property(str(key), text, span)

    def word(self, span: Span, word: Token, *texts: Token) -> st.Property:
        return st.Property("word", _text(texts), span, (str(word),))

    def omit(self, span: Span, *tokens: Token) -> st.Property:
        numbers = tuple(token[1:-1].strip() for token in tokens if token.type == "LABEL")
        return st.Property("omit", _text(tokens), span, numbers)

    def table(self, span: Span, name: Token, *rest: Any) -> st.Table:
        at = self.span_of(name)
        keys, rows = _keyed(rest, "by", at), _one(rest, st.Rows, at)
        if not keys or not rows:
            raise RuleError.of(
                f"the table {name} needs both `by` and `rows`",
                at,
                'name its key columns with `by`, and add `rows "file.csv"` or rows between bars',
            )
        return st.Table(str(name), _text(rest), _one(rest, st.Origin, at, "from"), keys, rows, at)

    def key_columns(self, span: Span, *columns: st.KeyColumn) -> _Keyed:
        return _Keyed("by", columns)

    def key_column(self, span: Span, name: Token, interpolated: Token | None) -> st.KeyColumn:
        return st.KeyColumn(plain_name(str(name)), bool(interpolated), span)

    def origin(self, span: Span, kind: Token, *texts: Token) -> st.Origin:
        return st.Origin(kind == "from", _text(texts))

    def rows_file(self, span: Span, name: Token) -> st.Rows:
        return st.Rows(unquote(name), (), span)

    def rows_inline(self, span: Span, *lines: Token) -> st.Rows:
        return st.Rows("", tuple(map(self.span_of, lines)), span)

    def example(self, span: Span, kind: Token, *rest: Any) -> st.Example:
        ratio, factor = _one(rest, st.Ratio, span), _keyed(rest, "factor", span)
        rows = _one(rest, st.Rows, span)
        expected = tuple(item for item in rest if isinstance(item, st.Expectation))
        if kind == "series" and not (ratio and rows):
            hint = 'add `rows "tests.csv"` and `ratio column F_test / F_allowed`'
            raise RuleError.of("a series needs `rows` and a `ratio`", span, hint)
        if kind == "example" and (ratio or factor):
            raise RuleError.of("only a series has a ratio or a factor", span, "write `series`")
        if kind == "example" and not expected:
            hint = "add a line such as `expect verdict pass`"
            raise RuleError.of("this example expects nothing", span, hint)
        origin = _one(rest, st.Origin, span, "from")
        return st.Example(_text(rest), origin, rows, _givens(rest), expected, ratio, factor, span)

    def givens(self, span: Span, *givens: st.Given) -> _Keyed:
        return _Keyed("given", givens)

    def given(self, span: Span, name: Token, *values: Any) -> st.Given:
        value = values[0] if isinstance(values[0], st.Column) else "; ".join(values)
        return st.Given(plain_name(str(name)), value, span)

    def expectation(self, span: Span, name: Token, *rest: Any) -> st.Expectation:
        value, within, misprint = rest
        return st.Expectation(plain_name(str(name)), value, within, misprint, span)

    def misprint(self, span: Span, printed: str, *texts: Token) -> st.Misprint:
        return st.Misprint(printed, _text(texts))

    def ratio(self, span: Span, measured: Any, reference: Any) -> st.Ratio:
        return st.Ratio(measured, reference)

    def factor(self, span: Span, digits: Token) -> _Keyed:
        self.number(span, digits, None)
        return _Keyed("factor", str(digits))

    def chart(self, span: Span, *rest: Any) -> st.Chart:
        plot, vary = _one(rest, st.Plot, span), _one(rest, st.Vary, span)
        if not plot or not vary:
            hint = "add lines such as `plot k over h` and `vary h from 100 mm to 900 mm`"
            raise RuleError.of("a chart needs `plot` and `vary`", span, hint)
        curves, rows = _keyed(rest, "curves", span), _one(rest, st.Rows, span)
        points = _one(rest, st.Points, span)
        return st.Chart(_text(rest), plot, vary, curves, _givens(rest), rows, points, span)

    def plot(self, span: Span, y: Expr, x: Expr) -> st.Plot:
        return st.Plot(y, x)

    def vary(self, span: Span, name: Token, start: Expr, stop: Expr) -> st.Vary:
        return st.Vary(self.names(span, name)[0], start, stop)

    def curves(self, span: Span, given: st.Given) -> _Keyed:
        return _Keyed("curves", given)

    def points(self, span: Span, y: st.Column, x: st.Column, *texts: Token) -> st.Points:
        return st.Points(y, x, _text(texts))

    def column(self, span: Span, name: Token) -> st.Column:
        return st.Column(plain_name(str(name)), span)

    def literal(self, span: Span, *tokens: Token) -> str:
        if tokens[0].type == "TEXT":
            return unquote(tokens[0])
        return "".join(f" {t.strip('()')}" if t.type == "UNIT" else t for t in tokens)
