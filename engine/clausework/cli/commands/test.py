from pathlib import Path

import click

from clausework.base.files import shipped
from clausework.cli import shared


@click.command()
@click.argument("paths", nargs=-1, type=shared.PATH, metavar="[PATH]...")
@click.option("--strict", is_flag=True, help="Fail on a warning too, such as missing coverage.")
@shared.rules_option
def command(paths: tuple[Path, ...], strict: bool, rules: tuple[Path, ...]) -> None:
    """Run the examples, test series and proofs of rules.

    With no PATH, those of the shipped library.
    """
    from clausework.authoring.review import review

    paths = paths or rules or (shipped("rules"),)
    report = review(shared.open_library((*paths, *rules)), paths)
    errors, warnings, counts = report.errors.in_order(), report.warnings, report.counts
    for diagnostic in (*errors, *report.failures, *warnings):
        click.echo(f"{diagnostic}\n", err=True)

    for title, safety in report.safeties:
        click.echo(f"{title}:\n  {safety}")
    published = f"{counts['published']} published values ({counts['misprints']} of them misprinted)"
    covered = len(report.goals) - len(report.missed)
    lines = {
        "clauses": str(counts["clauses"]),
        "examples": f"{counts['examples']}, with {counts['cases']} cases",
        "compared": f"{published}, {counts['other values']} other values",
        "proofs": ", ".join(f"{counts[o]} {o}" for o in ("proved", "refuted", "undecided")),
        "coverage": f"{covered} of {len(report.goals)} arms and sides of limits, "
        + ("incomplete" if report.missed or errors else "complete"),
        "result": f"errors {len(errors)}, failures {len(report.failures)}, "
        f"warnings {len(warnings)}",
    }
    click.echo("\n".join(f"{name + ':':10}{line}" for name, line in lines.items()))
    if errors:
        raise SystemExit(shared.BAD_INPUT)
    raise SystemExit(shared.FAILED if report.failures or (strict and warnings) else 0)
