"""Chapters: Markdown files that draw formulas, proofs and charts from the rules of any source."""

from pathlib import Path
from typing import NamedTuple

from clausework.base.errors import InputError, Span
from clausework.base.files import is_file_within, read_text
from clausework.compose import document as doc
from clausework.publish import pages
from clausework.publish.directives import Drawer
from clausework.publish.edition import Edition
from clausework.publish.prose import Prose
from clausework.publish.references import no_clause


class Chapter(NamedTuple):
    """`source` is empty for one that lies beside the sources' folders."""

    name: str
    path: Path
    source: str


def chapters_of(edition: Edition) -> list[Chapter]:
    """`chapters/NAME.md`, or in German its twin `NAME.de.md`."""
    folders = {path.resolve(): "" for path in edition.paths if path.is_dir()}
    sources = {folder.path.resolve(): name for name, folder in edition.folders.items()}
    folders |= {p: name for p, name in sources.items() if p in folders or p.parent in folders}
    found: list[Chapter] = []
    for folder, source in folders.items():
        twins: dict[str, Path] = {}
        for path in sorted(folder.glob("chapters/[!.]*.md")):
            if not is_file_within(path, folder):
                raise InputError.of(f"{path} is no file of its folder", hint="put a copy there")
            name = path.stem.removesuffix(".de")
            if name not in twins or (name != path.stem) == (edition.language == "de"):
                twins[name] = path
        found += (Chapter(name, path, source) for name, path in twins.items())
    return found


def chapter_page(edition: Edition, chapter: Chapter) -> pages.Page:
    file = read_text(chapter.path)
    key = f"{pages.slug(chapter.source)}/" * bool(chapter.source)
    key += f"chapter-{pages.slug(chapter.name)}"
    owner = no_clause(edition.library.source(chapter.source) if chapter.source else None)
    drawer = Drawer(edition, file, key, chapter.source)
    blocks = Prose(edition, owner, Span(file, 0, 0), 1, drawer.fence).read(file.text)
    title = chapter.name
    if blocks and isinstance(first := blocks[0], doc.Heading) and first.level == 1:
        title, blocks = first.text, blocks[1:]
    blocks = [
        doc.Heading(2, b.text) if isinstance(b, doc.Heading) and b.level == 1 else b for b in blocks
    ]
    return pages.page_of(key, title, blocks, chapter.source)
