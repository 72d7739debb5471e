import sys
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from clausework.base.errors import InputError
from clausework.base.files import replacing
from clausework.cli import shared
from clausework.units.quantity import DecimalMark

if TYPE_CHECKING:
    from clausework.batch.checker import Checked, Checker
    from clausework.batch.summary import Summary
    from clausework.batch.tables.pieces import TableFile

_PRINTED_BY_DEFAULT = 10
_SECONDS_BETWEEN_REPORTS = {True: 1, False: 10}
"""By whether standard error is a terminal, where one line is overwritten."""


def _checked(table: "TableFile", checker: "Checker", summary: "Summary") -> Iterator["Checked"]:
    """Shows progress, once a run has lasted long enough to need it."""
    is_terminal, reported, line = sys.stderr.isatty(), time.monotonic(), ""
    for frame, progress, flaws in table.pieces:
        summary.add(piece := checker.check(frame, flaws))
        yield piece
        if progress < 1 and time.monotonic() >= reported + _SECONDS_BETWEEN_REPORTS[is_terminal]:
            reported, line = time.monotonic(), f"{progress:4.0%}  {summary.verdicts.total():,} rows"
            click.echo(line + "\r" * is_terminal, err=True, nl=not is_terminal)
    if is_terminal and line:
        click.echo(" " * len(line) + "\r", err=True, nl=False)
    if not summary.verdicts.total():
        raise InputError.of("the table has no rows below its headings", hint="add a row")


def _print_worst(summary: "Summary", printout: Path | None, language: str) -> None:
    from clausework.compose.printout import CheckedCase, Heading, compose_printout
    from clausework.evaluate.verdict import evaluate
    from clausework.write.formats import save

    word = "Zeile" if language == "de" else "Row"
    cases = [
        CheckedCase(
            evaluate(row.case), ", ".join(filter(None, [f"{word} {row.number}", row.label]))
        )
        for row in summary.worst
    ]
    compose = partial(compose_printout, cases, Heading(language=language))
    if printout:
        save(printout, compose)
    else:
        shared.print_document(compose(False))


@click.command()
@click.argument("clause_id", metavar="CLAUSE")
@click.argument("path", metavar="TABLE", type=shared.PATH)
@click.argument("inputs", nargs=-1, metavar="[NAME=VALUE]...")
@click.option(
    "-o", "--output", type=shared.PATH, help="Write to this .csv, .xlsx or .parquet file."
)
@click.option(
    "--sheet", metavar="NAME", help="The sheet to read, if a workbook has several tables."
)
@click.option(
    "--worst", type=click.IntRange(1), metavar="N", help="Print the N worst rows as hand-checks."
)
@click.option("--printout", type=shared.PATH, help="Write those hand-checks to this file.")
@shared.language_option
@shared.decimal_option
@shared.rules_option
def command(
    clause_id: str,
    path: Path,
    inputs: tuple[str, ...],
    output: Path | None,
    sheet: str | None,
    worst: int | None,
    printout: Path | None,
    language: str | None,
    decimal: DecimalMark,
    rules: tuple[Path, ...],
) -> None:
    """Check every row of a CSV, xlsx or Parquet table.

    A column headed like an input, as in "h [mm]", gives it. NAME=VALUE holds for all rows.
    """
    from clausework.batch.about import about
    from clausework.batch.checker import Checker
    from clausework.batch.marks import Marks
    from clausework.batch.summary import Summary
    from clausework.batch.tables.reading import read_table
    from clausework.batch.tables.writing import write_csv_to, writer_for
    from clausework.evaluate.inputs import read_case

    write = writer_for(output) if output else None
    if printout:
        from clausework.write.formats import format_of

        format_of(printout)
    elif worst and not output:
        message = "the table and the hand-checks cannot both go to standard output"
        raise InputError.of(message, hint="add -o FILE or --printout FILE")
    for target in filter(None, (output, printout)):
        if target.exists() and path.exists() and target.samefile(path):
            raise InputError.of(f"{target} is the table itself", hint="write to another file")
    clause = shared.open_library(rules).clause(clause_id)
    fixed = read_case(clause, shared.read_assignments(inputs), decimal).entries
    table = read_table(path, clause, sheet)
    checker = Checker(clause, table.headings, fixed, Marks(decimal, table.expects_commas))
    for warning in (*table.warnings, *checker.warnings):
        click.echo(f"warning: {warning}", err=True)

    summary = Summary(worst or (_PRINTED_BY_DEFAULT if printout else 0))
    pieces = _checked(table, checker, summary)
    try:
        if output and write:
            with replacing(output) as scratch:
                write(scratch, pieces)
        else:
            write_csv_to(sys.stdout.buffer, pieces)
        if summary.worst:
            _print_worst(summary, printout, language or "en")
    finally:
        # No verdict goes out without these, even if a pipe closes or the printout fails.
        if summary.verdicts.total():
            computed = (variable.name for variable in checker.computed.values())
            click.echo("\n".join(about(clause, fixed, computed)), err=not output)
    click.echo(summary, err=not output)
    if summary.first_refusal:
        raise InputError.of(
            summary.first_refusal, hint="the column `message` tells of every refused row"
        )
    raise SystemExit(shared.exit_status(+summary.verdicts))
