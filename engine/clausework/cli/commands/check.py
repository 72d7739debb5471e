from functools import partial
from pathlib import Path

import click

from clausework.base.errors import InputError
from clausework.cli import shared
from clausework.units.quantity import DecimalMark


@click.command()
@click.argument("target", metavar="CLAUSE|PROJECT.toml")
@click.argument("inputs", nargs=-1, metavar="[NAME=VALUE]...")
@shared.output_option
@shared.json_option
@shared.language_option
@shared.decimal_option
@shared.rules_option
def command(
    target: str,
    inputs: tuple[str, ...],
    output: Path | None,
    as_json: bool,
    language: str | None,
    decimal: DecimalMark,
    rules: tuple[Path, ...],
) -> None:
    """Check one case, or all the cases of a project file.

    The file may be .pdf, .html, .tex, .md, .docx or .txt. For example:

    \b
    clausework check din1052_2004.notch_force h=600mm h_e=450mm V_d=36kN
    clausework check project.toml -o calc.pdf
    """
    from clausework.compose.printout import Heading, compose_printout, compose_verdicts
    from clausework.project.checking import check_cases
    from clausework.project.reading import CaseEntry, Project, read_project
    from clausework.write.data import write_json
    from clausework.write.formats import format_of, save

    if output:
        format_of(output)
    if target.lower().endswith(".rule"):
        folder = Path(target).absolute().parent.name
        hint = f"write `clausework check {folder}.NAME --rules {target}`, with the clause's name"
        raise InputError.of(f"{target} is a rule file, not a clause or a project", hint=hint)
    if target.lower().endswith(".toml") or (not inputs and Path(target).is_file()):
        if inputs:
            hint = "put the inputs into the file, or name a clause instead"
            raise InputError.of("a project file takes no inputs from the command line", hint=hint)
        project = read_project(Path(target))
    else:
        project = Project(Heading(), (CaseEntry(target, shared.read_assignments(inputs)),))
    project = project._replace(decimal=decimal or project.decimal)
    heading = project.heading._replace(language=language or project.heading.language)
    cases, errors = check_cases(project, shared.open_library((*project.rules, *rules)))
    compose = partial(compose_printout, cases, heading)

    # A file that lacks a case could be signed as if it were whole.
    if output and not errors:
        save(output, compose)
    if cases and as_json:
        messages = [str(error) for error in errors]
        click.echo(write_json(cases, heading.language, errors=messages), nl=False)
    elif cases and not output:
        shared.print_document(compose(False))
    elif not errors:
        shared.print_document(compose_verdicts(cases, heading.language))
    if errors:
        raise InputError(*errors)
    raise SystemExit(shared.exit_status(case.trail.verdict for case in cases))
