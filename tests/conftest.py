import os
import shutil
import textwrap
from typing import NamedTuple

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

import clausework
from clausework.cli import commands

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def run():
    """Runs the command line in this process. A traceback fails the test."""

    def run(*arguments):
        result = CliRunner().invoke(commands, [str(a) for a in arguments], catch_exceptions=False)
        return Outcome(result.exit_code, result.stdout, result.stderr)

    return run


@pytest.fixture
def rule_folder(tmp_path):
    """Writes a rule file, or any other, into a source called `own`, and gives the folder."""

    def write(text, name="test.rule"):
        folder = tmp_path / "own"
        folder.mkdir(exist_ok=True)
        (folder / name).write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
        return folder

    return write


@pytest.fixture
def clause(rule_folder):
    """Loads `own.c`, given its statements, and any further blocks in `more`."""

    def load(statements, more=""):
        body = textwrap.indent(textwrap.dedent(statements).strip("\n"), "  ")
        folder = rule_folder(f"clause c\n{body}\n{textwrap.dedent(more)}")
        return clausework.load("own.c", rules=folder)

    return load


@pytest.fixture(scope="session")
def tool():
    """The path of a program. Without it the test is skipped, except in CI, where it fails."""

    def find(program, package):
        if path := shutil.which(program):
            return path
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"install {package} for {program}")

    return find
