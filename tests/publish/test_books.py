import re
import subprocess

import pytest
from pypdf import PdfReader

from clausework.analyse.library import Library
from clausework.base.files import shipped
from clausework.publish.books import latex_book
from clausework.publish.contents import all_pages
from clausework.publish.edition import Edition

TITLE = r"50 % & more_{x} <b> #1 $x$ \relax α"


def compiled(tool, path, runs):
    command = [tool("pdflatex", "texlive-latex-base"), "-interaction=nonstopmode", path.name]
    for _ in range(runs):
        done = subprocess.run(command, cwd=path.parent, capture_output=True, check=False)
        log = done.stdout.decode(errors="replace")
        assert done.returncode == 0, re.findall(r"(?m)^!.*\n.*\n.*", log)[:3]
    return log


@pytest.mark.parametrize("kind", ["tex", "pdf"])
def test_contents_and_index_give_the_right_pages(run, tool, office, tmp_path, kind):
    folder = office('"Shear" de"Schub"', f'"Shear {TITLE}"')
    assert run("publish", folder, "-o", tmp_path / f"book.{kind}", "--lang", "de").status == 0
    if kind == "tex":
        assert "undefined" not in compiled(tool, tmp_path / "book.tex", runs=2)
    command = [tool("pdftotext", "poppler-utils"), "-layout", tmp_path / "book.pdf", "-"]
    pages = subprocess.check_output(command, text=True).split("\f")
    assert "Inhalt" in pages[1]
    assert TITLE in " ".join(pages[1].split())
    number = int(re.search(r"Biegung\W+(\d+)", pages[1])[1])
    first = 1 if kind == "tex" else -1  # LaTeX does not count the cover and the contents
    assert "A joist breaks" in pages[first + number]
    assert "Verzeichnis der Formelzeichen" in pages[-2]
    number = int(re.search(r"shear stress\s+(\d+)", pages[-2])[1])
    assert "Formelzeichen" in pages[first + number]
    assert "shear force" in pages[first + number]
    assert PdfReader(tmp_path / "book.pdf").outline


def test_the_whole_library_compiles_in_german(tool, tmp_path):
    """Its English pages are built with the manual."""
    edition = Edition(Library(), [shipped("rules")], "de")
    (tmp_path / "book.tex").write_text(latex_book(edition, all_pages(edition)), encoding="utf-8")
    log = compiled(tool, tmp_path / "book.tex", runs=1)
    assert "Missing character" not in (tmp_path / "book.log").read_text(errors="replace")
    assert "multiply defined" not in log
