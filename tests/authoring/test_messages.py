"""One wrong file for each message. `UPDATE_SNAPSHOTS=1 pytest …` writes the texts anew."""

import os
import shutil
from pathlib import Path

import pytest

from clausework.analyse.library import Library
from clausework.authoring.lint import warnings_for
from clausework.base.errors import Problems
from clausework.verify.suite import read_folders

WRONG = Path(__file__).with_name("wrong")


@pytest.fixture
def alone(tmp_path, monkeypatch):
    """Copies a wrong file, with its CSV file, to a folder of its own."""
    monkeypatch.chdir(tmp_path)

    def copy(name):
        Path("own").mkdir()
        for path in WRONG.glob(f"{name}.*"):
            shutil.copy(path, "own")
        return Path("own")

    return copy


@pytest.mark.parametrize("name", sorted(path.stem for path in WRONG.glob("*.rule")))
def test_the_whole_message(name, alone):
    library, problems = Library([alone(name)]), Problems()
    clauses = read_folders(library, library.own.values(), problems)
    found = problems.in_order()
    assert bool(found) != name.startswith("warning_")
    found = found or [warning for clause in clauses for warning in warnings_for(clause)]
    assert all(diagnostic.span and diagnostic.hint for diagnostic in found)
    text = "\n\n".join(map(str, found)).replace(f"own{os.sep}", "") + "\n"
    snapshot = WRONG / f"{name}.txt"
    if os.environ.get("UPDATE_SNAPSHOTS"):
        snapshot.write_text(text, encoding="utf-8")
    assert text == snapshot.read_text(encoding="utf-8")


def test_one_run_reports_each_error_once(alone, run):
    outcome = run("test", alone("many_errors"))
    lines = [line.split(":")[1] for line in outcome.err.splitlines() if ": error: " in line]
    assert (outcome.status, lines) == (2, ["2", "6", "9", "10", "11", "13", "18"])


@pytest.mark.parametrize("stray", ["check h <= 1 mm", "chekc h <= 1 mm", "clase other"])
def test_a_stray_line_at_the_margin_stops_every_clause_of_its_file(stray, rule_folder, run):
    folder = rule_folder(f"clause c\n  input h: mm\n  check h <= 9 m\n\nclause d\n{stray}\n")
    outcome = run("check", "own.c", "h=1m", "--rules", folder)
    assert (outcome.status, outcome.out) == (2, "")
    assert "left margin" in outcome.err
