"""Reads a project file."""

import datetime
import re
import tomllib
import unicodedata
from collections.abc import Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from clausework.base import limits
from clausework.base.errors import InputError, SourceFile, Span
from clausework.base.files import read_text
from clausework.base.suggest import did_you_mean
from clausework.compose.printout import Heading
from clausework.compose.words import LANGUAGES
from clausework.units.quantity import DecimalMark

FORMAT = 1
_MOST_BYTES = 20_000_000
_CURLY_QUOTES = "“”„‘’‚«»"
_KEYS = (
    "format",
    "project",
    "author",
    "date",
    "position",
    "lang",
    "paper",
    "decimal",
    "rules",
    "case",
)
_CASE_KEYS = ("title", "position", "clause", "inputs")


class CaseEntry(NamedTuple):
    """A case as the file has it. `span` is the text from its `[[case]]` on."""

    clause: str
    inputs: Mapping[str, object]
    title: str = ""
    position: str = ""
    span: Span | None = None


class Project(NamedTuple):
    heading: Heading
    cases: tuple[CaseEntry, ...]
    rules: tuple[Path, ...] = ()
    decimal: DecimalMark = None


def place_of(key: str, within: Span) -> Span:
    """The line that sets a key. tomllib keeps no positions, so it is searched for."""
    match = re.search(rf'(?m)^[ \t\[]*"?{re.escape(key)}"?[ \t]*[=\]].*', within.text)
    if not match:
        return within.file.line_span(within.line)
    return Span(within.file, within.start + match.start(), within.start + match.end())


def _refuse_pasted_sign(line: Span, index: int) -> None:
    """Names what word processors and web pages put in, if TOML stumbled over that."""
    sign = line.text[index : index + 1]
    if not sign and (closing := re.search(rf"[{_CURLY_QUOTES}]\s*$", line.text)):
        sign, index = closing[0][0], closing.start()
    if sign and sign in _CURLY_QUOTES:
        cause, hint = f"{sign} is a curly quote", 'type straight quotes, as in h = "800 mm"'
    elif not sign.isprintable() and not sign.isascii():
        name = unicodedata.name(sign, f"number {ord(sign)}").lower()
        cause = f"there is an invisible character here ({name})"
        hint = "put a plain space in its place; such characters come in with pasted text"
    elif line.text.lstrip().startswith("```"):
        cause, hint = "this line is a fence of Markdown", "delete it, and the one at the end"
    else:
        return
    raise InputError.of(f"this is not valid TOML: {cause}", line.part(index, index + 1), hint)


def _load(file: SourceFile) -> dict[str, Any]:
    try:
        return tomllib.loads(file.text, parse_float=Decimal)
    except (RecursionError, ArithmeticError):
        message, line = "a value is too large or nested too deeply", 1
        place = ""
    except ValueError as error:
        message, _, place = str(error).partition(" (at ")
        line = int(m[1]) if (m := re.match(r"line (\d+)", place)) else file.text.count("\n") + 1
    if column := re.search(r"column (\d+)", place):
        _refuse_pasted_sign(file.line_span(line), int(column[1]) - 1)
    hint = 'a value with a unit stands in straight double quotes, as in h = "800 mm"'
    if "overwrite" in message or "twice" in message:
        hint = "give each key once, and start each case with [[case]]"
    raise InputError.of(f"this is not valid TOML: {message}", file.line_span(line), hint)


class _Table(NamedTuple):
    """A TOML table, and the part of the file that it stands in."""

    data: Mapping[str, Any]
    span: Span

    def error(self, key: str, message: str, hint: str) -> InputError:
        return InputError.of(message, place_of(key, self.span), hint)

    def allow(self, keys: Sequence[str], otherwise: str = "") -> None:
        for key in self.data:
            if key not in keys:
                raise self.error(key, f"unknown key {key}", did_you_mean(key, keys, otherwise))

    def text(self, key: str, default: str = "") -> str:
        value = self.data.get(key, default)
        if isinstance(value, bool) or not isinstance(value, str | int | Decimal | datetime.date):
            raise self.error(key, f"{key} must be a text", f'write {key} = "…"')
        if isinstance(value, int) and abs(value) > 10**limits.DIGITS:
            raise self.error(key, f"{key} has more than {limits.DIGITS} digits", "put it in quotes")
        return str(value)

    def choice(self, key: str, choices: Sequence[str], default: str) -> str:
        value = self.text(key, default).strip().lower()
        if value != default and value not in choices:
            hint = "write " + " or ".join(f'"{choice}"' for choice in choices)
            raise self.error(key, f'{key} cannot be "{value}"', hint)
        return value


def _cases(top: _Table) -> tuple[CaseEntry, ...]:
    tables, file = top.data.get("case"), top.span.file
    if not tables or not isinstance(tables, list) or not all(isinstance(t, dict) for t in tables):
        hint = "start each case with [[case]]; `clausework new CLAUSE` prints one to fill in"
        raise top.error("case", "this project file has no list of cases", hint)
    starts = [m.start() for m in re.finditer(r"(?m)^[ \t]*\[\[\s*case\s*\]\]", file.text)]
    spans = [Span(file, *ends) for ends in zip(starts, [*starts[1:], len(file.text)], strict=False)]
    cases = []
    for case in map(
        _Table, tables, spans if len(spans) == len(tables) else [top.span] * len(tables)
    ):
        case.allow(_CASE_KEYS, "inputs stand below [case.inputs]")
        inputs = case.data.get("inputs", {})
        if not case.text("clause"):
            raise case.error("clause", "this case names no clause", 'add clause = "source.name"')
        if not isinstance(inputs, dict):
            raise case.error("inputs", "inputs must be a table", "list them below [case.inputs]")
        position = case.text("position", top.text("position"))
        cases.append(
            CaseEntry(case.text("clause").strip(), inputs, case.text("title"), position, case.span)
        )
    return tuple(cases)


def read_project(path: Path) -> Project:
    file = read_text(path, _MOST_BYTES)
    top = _Table(_load(file), Span(file, 0, len(file.text)))
    if (version := top.text("format", str(FORMAT))) != str(FORMAT):
        message = f"this file has format {version}, and this version reads {FORMAT}"
        raise top.error("format", message, "update Clausework")
    top.allow(_KEYS)
    rules = top.data.get("rules", [])
    rules = [rules] if isinstance(rules, str) else rules
    if not isinstance(rules, list) or not all(isinstance(folder, str) for folder in rules):
        raise top.error("rules", "rules must be a list of folders", 'write rules = ["my_rules"]')
    heading = Heading(
        top.text("project"),
        top.text("author"),
        top.text("date"),
        top.choice("lang", LANGUAGES, "en"),
        top.choice("paper", ("a4", "letter"), "a4"),
    )
    marks: dict[str, DecimalMark] = {".": ".", ",": ",", "": None}
    decimal = marks[top.choice("decimal", (".", ","), "")]
    return Project(heading, _cases(top), tuple(path.parent / folder for folder in rules), decimal)
