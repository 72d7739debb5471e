import subprocess
from html.parser import HTMLParser

import docx
import pytest
from markdown_it import MarkdownIt

from clausework.write.formats import save


class _Text(HTMLParser):
    """What a reader sees of a page, and its tags."""

    def __init__(self, markup):
        super().__init__()
        self.text, self.tags = "", []
        self.feed(markup)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, data):
        if self.lasttag != "style":
            self.text += data


@pytest.fixture(scope="session")
def pdflatex(tool):
    """Compiles a file, and gives the PDF. A line that is too long fails the test."""

    def compile_(path):
        command = [tool("pdflatex", "texlive-science"), "-interaction=nonstopmode"]
        command += ["-no-shell-escape", "-jobname=latex", path.name]
        done = subprocess.run(command, cwd=path.parent, capture_output=True, check=False)
        log = (path.parent / "latex.log").read_text(errors="replace")
        faults = ("!", "Overfull", "Missing character")
        assert [line for line in log.splitlines() if line.startswith(faults)] == []
        assert done.returncode == 0
        return path.parent / "latex.pdf"

    return compile_


@pytest.fixture(scope="session")
def pdftotext(tool):
    def read(path, *options):
        command = [tool("pdftotext", "poppler-utils"), *options, path, "-"]
        return subprocess.run(command, capture_output=True, check=True).stdout.decode()

    return read


@pytest.fixture
def written(tmp_path):
    """Saves a document, given how to compose it, and gives the file."""

    def write(compose, ending):
        path = tmp_path / f"printout{ending}"
        save(path, compose)
        return path

    return write


@pytest.fixture
def visible(pdflatex, pdftotext):
    """A file's text as another program reads it, with single spaces."""

    def read(path):
        if path.suffix in (".pdf", ".tex"):
            text = pdftotext(pdflatex(path) if path.suffix == ".tex" else path, "-raw")
        elif path.suffix == ".docx":
            paragraphs = docx.Document(path).element.xpath("//w:p")
            text = " ".join("".join(p.xpath(".//*[local-name()='t']/text()")) for p in paragraphs)
        else:
            text = path.read_text(encoding="utf-8")
            if path.suffix != ".txt":
                page = _Text(
                    MarkdownIt().enable("table").render(text) if path.suffix == ".md" else text
                )
                assert not {"script", "b", "iframe"} & set(page.tags)
                text = page.text
        return " ".join(text.split())

    return read


@pytest.fixture(scope="module")
def browser_page(tool):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=tool("chromium", "chromium"))
        yield browser.new_page(viewport={"width": 1000, "height": 800})
        browser.close()
