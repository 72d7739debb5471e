"""Checks the cases of a project, and says of each error where in the file it arose."""

import re

from clausework.analyse.library import Library
from clausework.base.errors import ClauseworkError, Diagnostic, InputError
from clausework.compose.printout import CheckedCase
from clausework.evaluate.inputs import read_case
from clausework.evaluate.verdict import evaluate
from clausework.project.reading import CaseEntry, Project, place_of


def _located(diagnostic: Diagnostic, case: CaseEntry, number: int) -> Diagnostic:
    """Names the case, and points at the line of the input that the message is about."""
    if case.span is None:
        return diagnostic
    title = f' "{case.title}"' if case.title else ""
    about = re.search(r"\binput (\w+)", diagnostic.message)
    key = about[1] if about and about[1] in case.inputs else "clause"
    span = diagnostic.span or place_of(key, case.span)
    message = f"case {number}{title}: {diagnostic.message}"
    return Diagnostic(message, span, diagnostic.hint, diagnostic.labels)


def check_cases(project: Project, library: Library) -> tuple[list[CheckedCase], list[Diagnostic]]:
    """One bad case does not stop the others."""
    checked: list[CheckedCase] = []
    errors: list[Diagnostic] = []
    for number, case in enumerate(project.cases, 1):
        try:
            trail = evaluate(read_case(library.clause(case.clause), case.inputs, project.decimal))
            checked.append(CheckedCase(trail, case.title, case.position))
        except InputError as error:
            errors += [_located(diagnostic, case, number) for diagnostic in error.diagnostics]
        except ClauseworkError as error:
            errors += error.diagnostics
    return checked, list(dict.fromkeys(errors))
