from pathlib import Path

import click

from clausework.base.errors import Problems, RuleError
from clausework.cli import shared
from clausework.compose.words import name_and_status
from clausework.syntax.parser import parse_block


@click.command()
@click.argument("words", nargs=-1)
@shared.language_option
@shared.rules_option
def command(words: tuple[str, ...], language: str | None, rules: tuple[Path, ...]) -> None:
    """List the clauses, or those whose id or title has all the WORDS."""
    library, language = shared.open_library(rules), language or "en"
    problems = Problems()
    paragraphs = []
    for folder in library.folders.values():
        with problems.collecting():
            source = library.source(folder.id)
            titles = {}
            for section in (s for s in folder.sections(problems) if s.kind == "clause"):
                head = parse_block(section._replace(statements=()), problems).head
                clause_id = f"{folder.id}.{head.name}"
                searched = " ".join((clause_id, *head.text, *source.name)).casefold()
                if all(word in searched for word in " ".join(words).casefold().split()):
                    titles[clause_id] = head.text.of(language)
            if titles:
                width = max(map(len, titles))
                rows = (f"  {name:{width}}  {title}".rstrip() for name, title in titles.items())
                paragraphs.append("\n".join((name_and_status(language, source), *rows)))
    if paragraphs:
        click.echo("\n\n".join(paragraphs))
    else:
        click.echo(f"no clause matches {' '.join(words)}", err=True)
    problems.raise_as(RuleError)
