from pathlib import Path

import click

from clausework.cli import shared
from clausework.units.quantity import DecimalMark


@click.command()
@click.argument("clause")
@click.argument("inputs", nargs=-1, metavar="[NAME=VALUE]...")
@click.option(
    "--vary",
    required=True,
    multiple=True,
    metavar="NAME=FROM..TO",
    help='Once or twice. Also NAME=FROM..TO:STEP, or "NAME=A;B;C".',
)
@click.option("--show", metavar="NAME", help="Draw or print this value, not the utilisation.")
@shared.output_option
@shared.decimal_option
@shared.rules_option
def command(
    clause: str,
    inputs: tuple[str, ...],
    vary: tuple[str, ...],
    show: str | None,
    output: Path | None,
    decimal: DecimalMark,
    rules: tuple[Path, ...],
) -> None:
    """Vary one or two inputs, for a table or a chart.

    The file may be .csv, .xlsx, .svg, .pdf or .png. Without one, the table is printed.
    """
    from clausework.explore.sweep_tables import check_ending, save_sweep, sweep_document
    from clausework.explore.sweeping import Sweep

    if output:
        check_ending(output)
    varied, given = shared.read_assignments(vary), shared.read_assignments(inputs)
    sweep = Sweep(shared.open_library(rules).clause(clause), varied, given, decimal)
    if output:
        save_sweep(sweep, output, show)
        for warning in sweep.warnings():
            click.echo(f"warning: {warning}", err=True)
    else:
        shared.print_document(sweep_document(sweep, show))
    raise SystemExit(shared.exit_status(row.trial.verdict for row in sweep.rows))
