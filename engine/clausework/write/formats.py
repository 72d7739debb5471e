"""The file formats of a document, by the ending of the file's name."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from clausework.base.extras import need_extra
from clausework.base.files import ending_of, write_whole
from clausework.compose.document import Document


class Format(NamedTuple):
    """A writer is named, not imported, so that only the one in use is loaded."""

    module: str
    function: str
    stacked: bool = True
    extra: str = ""
    needs: str = ""

    def write(self, document: Document) -> str | bytes:
        writer = getattr(import_module(f"clausework.write.{self.module}"), self.function)
        content: str | bytes = writer(document)
        return content


FORMATS = {
    ".pdf": Format("pdf", "write_pdf"),
    ".html": Format("html", "write_html"),
    ".tex": Format("latex", "write_latex"),
    ".md": Format("markdown", "write_markdown"),
    ".docx": Format("word", "write_word", extra="word", needs="docx"),
    ".txt": Format("text", "write_text", stacked=False),
}


def format_of(path: Path) -> Format:
    chosen = FORMATS[ending_of(path, FORMATS)]
    if chosen.extra:
        need_extra(chosen.extra, f"writing {path.name}", chosen.needs)
    return chosen


def save(path: Path, compose: Callable[[bool], Document]) -> None:
    """`compose` is told whether the format can stack fractions."""
    chosen = format_of(path)
    write_whole(path, chosen.write(compose(chosen.stacked)))
