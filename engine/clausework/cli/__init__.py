"""The command line. Each command is a module in `commands`, loaded only when it runs."""

import atexit
import codecs
import gc
import io
import sys
import unicodedata
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from clausework.base.errors import ClauseworkError
from clausework.base.suggest import did_you_mean
from clausework.base.version import __version__
from clausework.cli.shared import BAD_INPUT
from clausework.syntax.names import GREEK
from clausework.units.unit import LOWERED

_PLAIN_SIGNS = {
    **{letter: name for name, letter in GREEK.items()},
    **{"≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "·": "*", "√": "sqrt", "→": "->", "°": " deg"},
    **{"«": "[", "»": "]", "…": "...", "∥": "||", "∈": "in", "⌊": "floor(", "⌋": ")"},
    **{"⌈": "ceil(", "⌉": ")"},
}


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """Stands in for a sign that the output's encoding lacks, keeping the line's meaning."""
    assert isinstance(error, UnicodeEncodeError)
    text, sign = error.object, error.object[error.start]
    if sign in _PLAIN_SIGNS:
        return _PLAIN_SIGNS[sign], error.start + 1
    if ord(sign) in LOWERED:
        goes_on = error.start > 0 and ord(text[error.start - 1]) in LOWERED
        return "^" * (not goes_on) + sign.translate(LOWERED), error.start + 1
    base = unicodedata.normalize("NFKD", sign).encode("ascii", "ignore").decode()
    return base or sign.encode("ascii", "backslashreplace").decode(), error.start + 1


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        modules = Path(__file__).with_name("commands").glob("[a-z]*.py")
        return sorted(module.stem for module in modules)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in (known := self.list_commands(ctx)):
            ctx.fail(f"unknown command {cmd_name}; {did_you_mean(cmd_name, known)}")
        command: click.Command = import_module(f"clausework.cli.commands.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except ClauseworkError as error:
            click.echo(str(error), err=True)
            ctx.exit(BAD_INPUT)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="clausework")
def commands() -> None:
    """Checks structural details against design codes, and shows the whole calculation.

    Exit status: 0 pass, not required or computed; 1 fail; 2 bad input or a bad rule; 3 outside
    the clause's scope.
    """


def main() -> None:
    # Searching sympy's many objects for cycles, at import and at exit, costs a third of a check.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    codecs.register_error("spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell_out")
    commands(prog_name="clausework")
