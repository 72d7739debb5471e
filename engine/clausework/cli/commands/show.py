from functools import partial
from pathlib import Path

import click

from clausework.cli import shared


@click.command()
@click.argument("clause")
@shared.output_option
@shared.language_option
@shared.rules_option
def command(
    clause: str, output: Path | None, language: str | None, rules: tuple[Path, ...]
) -> None:
    """Show a clause's inputs, formulas, limits and checks.

    The file may be .pdf, .html, .tex, .md, .docx or .txt.
    """
    from clausework.compose.description import compose_description
    from clausework.write.formats import save

    compose = partial(
        compose_description, shared.open_library(rules).block(clause), language or "en"
    )
    if output:
        save(output, compose)
    else:
        shared.print_document(compose(False))
