"""Runs the commands, programs and rule snippets that the docs show, page by page."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FENCE = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
RUNNABLE = [
    page for page in PAGES if re.search("```(rule|console|python)", page.read_text("utf-8"))
]


def squeezed(text):
    return " ".join(text.split())


def run_session(run, session):
    for entry in re.split(r"(?m)^\$ ", session.replace("\\\n", " "))[1:]:
        command, *shown = entry.splitlines()
        program, *arguments = shlex.split(command, comments=True)
        assert program == "clausework", f"put `{command}` into an sh block"
        outcome = run(*arguments)
        assert outcome.status != 2 or any("error:" in line for line in shown), outcome.err
        for line in shown:
            for piece in line.split("…"):
                assert squeezed(piece) in squeezed(outcome.out + outcome.err), command


@pytest.mark.parametrize("page", RUNNABLE, ids=lambda page: page.name)
def test_page(page, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "docs" / "examples", "docs/examples")
    names = {}
    for number, (language, title, body) in enumerate(FENCE.findall(page.read_text("utf-8"))):
        path = Path(title or f"snippet_{number}/snippet.rule")
        if title or language == "rule":
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(body, encoding="utf-8")
        if language == "rule":
            outcome = run("test", path)
            assert outcome.status == 0, outcome.err
        elif language == "console":
            run_session(run, body)
        elif language == "python":
            exec(body, names)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", FENCE.sub("", page.read_text("utf-8")))
    targets = re.findall(r"\]\((?!\w+:|#)([^)#]+)", prose)
    generated = ("library/",)
    assert [
        t for t in targets if not (page.parent / t).exists() and not t.startswith(generated)
    ] == []


def test_ci_runs_the_test_command_of_the_readme():
    (command,) = re.findall(
        r"(?m)^pip install .*pytest.*$", (ROOT / "README.md").read_text("utf-8")
    )
    assert command in (ROOT / ".ci" / "run").read_text("utf-8")
