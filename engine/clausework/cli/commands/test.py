from pathlib import Path

import click

from clausework.analyse.folders import folders_in
from clausework.base.files import shipped
from clausework.cli import shared


@click.command()
@click.argument("paths", nargs=-1, type=shared.PATH, metavar="[PATH]...")
@click.option("--strict", is_flag=True, help="Fail on a warning too, such as missing coverage.")
@shared.rules_option
def command(paths: tuple[Path, ...], strict: bool, rules: tuple[Path, ...]) -> None:
    """Run the examples, test series and proofs of the rules in PATH, or of the shipped library."""
    from clausework.authoring.lint import warnings_for
    from clausework.explore.matches import check_matches
    from clausework.verify.suite import run_suite

    paths = paths or rules or (shipped("rules"),)
    library = shared.open_library((*paths, *rules))
    names = dict.fromkeys(folder.id for path in paths for folder in folders_in(path))
    report = run_suite(library, [library.folders[name] for name in names])
    for clause in report.clauses:
        with report.errors.collecting():
            check_matches(library, clause)
    errors, counts = report.errors.in_order(), report.counts
    # A part is judged in each clause that uses it, and one warning about it is enough.
    slips = {(w.span, w.hint): w for clause in report.clauses for w in warnings_for(clause)}
    report.warnings += slips.values()
    # Coverage means little while some clauses cannot be read.
    warnings = report.warnings + [goal.missed() for goal in report.missed if not errors]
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
