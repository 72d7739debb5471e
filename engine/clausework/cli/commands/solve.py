from pathlib import Path

import click

from clausework.cli import shared
from clausework.units.quantity import DecimalMark


@click.command()
@click.argument("clause")
@click.argument("inputs", nargs=-1, metavar="[NAME=VALUE]...")
@click.option("--for", "name", required=True, metavar="NAME", help="The input to find limits of.")
@shared.json_option
@shared.decimal_option
@shared.rules_option
def command(
    clause: str,
    inputs: tuple[str, ...],
    name: str,
    as_json: bool,
    decimal: DecimalMark,
    rules: tuple[Path, ...],
) -> None:
    """Find how far one input may go, and what governs there."""
    from clausework.explore.solution_report import SolutionReport
    from clausework.explore.solving import solve

    given = shared.read_assignments(inputs)
    solution = solve(shared.open_library(rules).clause(clause), name, given, decimal)
    if as_json:
        shared.print_json(SolutionReport(solution).data())
    else:
        shared.print_document(SolutionReport(solution).document())
    raise SystemExit(shared.exit_status([solution.verdict]))
