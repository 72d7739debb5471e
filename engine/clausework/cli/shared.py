"""Options, arguments and exit statuses that several commands have in common."""

import json
import os
import shutil
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from clausework.analyse.library import Library
from clausework.base.errors import InputError

if TYPE_CHECKING:
    from clausework.compose.document import Document

FAILED, BAD_INPUT, OUTSIDE = 1, 2, 3

PATH = click.Path(path_type=Path)

rules_option = click.option(
    "--rules",
    type=PATH,
    multiple=True,
    help="Your own rules: a file, a folder, or a folder of folders.",
)
output_option = click.option(
    "-o", "--output", type=PATH, help="Write to this file, in the format that its name ends in."
)
language_option = click.option(
    "--lang",
    "language",
    type=click.Choice(["en", "de"], case_sensitive=False),
    help="The language of the output. The default is en.",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
decimal_option = click.option(
    "--decimal",
    type=click.Choice([".", ","]),
    help="The decimal mark of the inputs, where a number such as 1,200 leaves doubt.",
)


def exit_status(verdicts: Iterable[str]) -> int:
    found = set(verdicts)
    return OUTSIDE if "outside" in found else FAILED if "fail" in found else 0


def open_library(rules: Iterable[Path]) -> Library:
    library = Library(rules)
    for name in library.replaced:
        path = library.own[name].path
        click.echo(f"warning: {path} takes the place of the shipped source {name}", err=True)
    return library


def read_assignments(words: Sequence[str]) -> dict[str, str]:
    """`name=value` arguments."""
    given: dict[str, str] = {}
    for word in words:
        name, equals, value = word.partition("=")
        if not equals or not name.strip():
            hint = 'write each input as h=800mm, or with its space in quotes, "h=800 mm"'
            raise InputError.of(f"expected name=value, not {word}", hint=hint)
        if name in given or not value.strip():
            problem = "is given twice" if name in given else "has no value"
            raise InputError.of(f"{name} {problem}", hint="give it once, as in h=800mm")
        given[name] = value
    return given


def print_document(document: "Document") -> None:
    from clausework.write.text import WIDTH, write_text

    is_terminal = sys.stdout.isatty()
    width = max(60, min(WIDTH, shutil.get_terminal_size().columns)) if is_terminal else WIDTH
    colour = is_terminal and "NO_COLOR" not in os.environ
    click.echo(write_text(document, width, colour), nl=False)


def print_json(data: object) -> None:
    click.echo(json.dumps(data, indent=2, allow_nan=False))
