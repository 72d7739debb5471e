from pathlib import Path

import click

from clausework.base.extras import need_extra
from clausework.cli import shared


@click.command()
@shared.rules_option
# Many editors add this flag by themselves.
@click.option("--stdio", is_flag=True, hidden=True, expose_value=False)
def command(rules: tuple[Path, ...]) -> None:
    """Run the language server for an editor.

    It speaks over standard input and output.
    """
    need_extra("editor", "the language server", "pygls")
    from clausework.authoring.server import RuleServer

    shared.open_library(rules)
    RuleServer(rules).start_io()
