"""Wording for syntax errors: the usual slips first, then what the parser expected."""

import re
from collections.abc import Callable

from clausework.base.errors import Diagnostic, Span
from clausework.base.suggest import closest, did_you_mean, listing

_TERMINALS = {
    "NAME": "a name",
    "NUMBER": "a number",
    "TEXT": "a text in double quotes",
    "TERM": "a unit or a choice",
    "REFERENCE": "the name of a clause or table",
    "SUFFIX": "a short name",
    "COMPARISON": "a comparison",
    "PLUS": "an operator",
    "ROW": "a row between bars",
    "$END": "the end of the statement",
}
_IMPLIED = {"MINUS", "TIMES", "SLASH", "CIRCUMFLEX", "GERMAN_TEXT", "UNIT", "LABEL", "DOT"}
_NOT_CODE = re.compile(r'"(?:\\"|[^"\n])*+"|#[^\n]*|^\s*\|[^\n]*', re.MULTILINE)

# A pattern that must touch the place of the error, what is wrong, and the remedy.
_SLIPS = (
    (r"\*\*", "** is not an operator", "write a power with ^, as in h^2"),
    (r"[0-9],[0-9]", "a number in a rule has a decimal point, not a comma", "write 0.5, not 0,5"),
    (r"=<|=>|==|<>", "this is not a comparison", "write <=, >=, = or !="),
    (r"[²³⁴]", "a raised digit belongs to a unit only", "write a power with ^, as in h^2"),
    (r"[“”„'‘’]", "a text needs straight double quotes", 'write it "like this"'),
    (r'"', "this text is not closed on its line", 'end it with ", and start the next line with "'),
    (r"(?<![\w)])\.[0-9]", "a number starts with a digit", "write 0.5, not .5"),
)


def code_only(text: str) -> str:
    """The text with its quoted texts, comments and table rows blanked out."""
    return _NOT_CODE.sub(lambda match: " " * len(match[0]), text)


def _unbalanced(code: str) -> int | None:
    opened = []
    for match in re.finditer(r"[()]", code):
        if match[0] == "(":
            opened.append(match.start())
        elif not opened:
            return match.start()
        else:
            opened.pop()
    return opened[-1] if opened else None


def explain(
    statement: Span, position: int, expected: set[str], literal: Callable[[str], str | None]
) -> Diagnostic:
    """`expected` names terminals, and `literal` gives the text of those that are fixed words."""
    text, code = statement.text, code_only(statement.text)

    def at(start: int, end: int) -> Span:
        return Span(statement.file, statement.start + start, statement.start + end)

    for pattern, message, hint in _SLIPS:
        for match in re.finditer(pattern, code):
            if match.start() <= position < match.end():
                return Diagnostic(message, at(*match.span()), hint)
    if (bracket := _unbalanced(code)) is not None:
        problem = "is never closed" if code[bracket] == "(" else "closes nothing"
        hint = "add the missing )" if code[bracket] == "(" else "remove it, or add the missing ("
        return Diagnostic(f"this bracket {problem}", at(bracket, bracket + 1), hint)

    keywords = sorted(filter(None, map(literal, expected - _IMPLIED)))
    wanted = [phrase for name, phrase in _TERMINALS.items() if name in expected]
    hint = "expected " + listing([*wanted, *(f"`{word}`" for word in keywords)], "or")
    found = re.compile(r"\w+|\S").match(text, position)
    if not found:
        end = len(code.rstrip())
        return Diagnostic("this statement ends too early", at(end, end + 1), hint)
    word, span = found[0], at(*found.span())
    before = code[:position].rstrip()
    if re.fullmatch(r"(\[.*\])?\s*", before):
        return _bad_start(word, code[found.end() :], span, keywords)
    if word.isalpha() and len(word) > 2 and (keyword := closest(word, keywords)):
        return Diagnostic(f"unknown word {word}", span, f"did you mean {keyword}?")
    if "\n" in text[len(before) : position] and word[0].isalpha() and "$END" in expected:
        hint = "a new statement must be indented exactly as far as the one above it"
        return Diagnostic("this line is indented as if it continued the one above", span, hint)
    if "TIMES" in expected and (word[0].isalnum() or word == "("):
        hint = "multiplication is always written: put * between them"
        return Diagnostic(f"an operator is missing before {word}", span, hint)
    return Diagnostic(f"unexpected {word if word.isprintable() else ascii(word)}", span, hint)


def _bad_start(word: str, rest: str, span: Span, keywords: list[str]) -> Diagnostic:
    if rest.lstrip().startswith("="):
        return Diagnostic(f"{word} has no type", span, f"give its unit, as in {word}: mm = …")
    if word in ("when", "otherwise", "shown", "empirical", "given", "expect", "from", "rows"):
        hint = "indent it deeper than the statement that it continues"
        return Diagnostic(f"a statement cannot start with {word}", span, hint)
    hint = f"start with {listing(keywords, 'or')}"
    if "clause" in keywords:
        hint += ", or indent the line below its clause"
    return Diagnostic(f"unknown statement {word}", span, did_you_mean(word, keywords, hint))
