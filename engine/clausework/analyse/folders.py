"""Finds the folders of rules, and the blocks in them, reading no more than is asked for."""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from clausework.base.errors import ClauseworkError, InputError, Problems, RuleError, SourceFile
from clausework.base.files import is_file_within, read_text
from clausework.syntax.outline import Section
from clausework.syntax.parser import BLOCKS, sections

DEFINING = ("clause", "part")
_OPENING = re.compile(rf"^[^\S\n]*+({'|'.join(BLOCKS)})\b(?=\s*+(\w*))", re.MULTILINE)


def _rule_files(folder: Path) -> list[Path]:
    found = (p for p in folder.glob("*.[rR][uU][lL][eE]") if not p.name.startswith("."))
    return sorted(path for path in found if path.is_file() or path.is_symlink())


class Folder:
    """One source. `chosen` are the files that were asked for; the others only serve them."""

    def __init__(self, path: Path, chosen: list[Path] | None = None) -> None:
        self.path = path
        self.id = Path(os.path.abspath(path)).name  # noqa: PTH100 - a link keeps its own name
        self.chosen = chosen or _rule_files(path)
        self._named = set(chosen or ())
        self._files: dict[Path, SourceFile] = {}
        self._sections: dict[Path, dict[tuple[str, str], list[Section]]] = {}
        self._openings: dict[Path, set[tuple[str, str]]] = {}

    @cached_property
    def _all(self) -> list[Path]:
        return _rule_files(self.path)

    def put(self, file: SourceFile) -> None:
        """Takes an editor's unsaved text in place of the file's."""
        self._files[file.path] = file
        self._sections.pop(file.path, None)
        self._openings.pop(file.path, None)

    def file(self, path: Path) -> SourceFile:
        if path not in self._files:
            if path not in self._named and not is_file_within(path, self.path):
                hint = "put a copy in its place; a rule folder reads nothing outside itself"
                raise InputError.of(f"{path} is a link to no file of its folder", hint=hint)
            self._files[path] = read_text(path)
        return self._files[path]

    def _index(self, path: Path) -> dict[tuple[str, str], list[Section]]:
        if path not in self._sections:
            index: dict[tuple[str, str], list[Section]] = {}
            for section in sections(self.file(path)):
                index.setdefault((section.kind, section.name), []).append(section)
            self._sections[path] = index
        return self._sections[path]

    def sections_of(self, path: Path) -> list[Section]:
        found = (section for same in self._index(path).values() for section in same)
        return sorted(found, key=lambda section: section.head.start)

    def sections(self, problems: Problems) -> list[Section]:
        found = []
        for path in self.chosen:
            with problems.collecting():
                found += (own := self.sections_of(path))
                problems.add(*(own[0].faults if own else ()))
        return found

    def find(self, kinds: tuple[str, ...], name: str = "") -> Section | None:
        keys = [(kind, name) for kind in kinds]
        found = self._find_in(self.chosen, keys) or self._find_in(
            set(self._all).difference(self.chosen), keys
        )
        if len(found) > 1:
            labels = ((found[0].head, "first here"), (found[1].head, "and again"))
            message = f"this folder has {kinds[0]} {name}".rstrip() + " twice"
            raise RuleError.of(message, found[1].head, "rename or remove one", labels)
        return found[0] if found else None

    def _find_in(self, paths: Iterable[Path], keys: list[tuple[str, str]]) -> list[Section]:
        likely = (p for p in paths if p in self._sections or self._opened_in(p).intersection(keys))
        return [
            s for path in sorted(likely) for key in keys for s in self._index(path).get(key, [])
        ]

    def _opened_in(self, path: Path) -> set[tuple[str, str]]:
        """The blocks that a file seems to have. This look is much cheaper than its outline."""
        if path not in self._openings:
            found = []
            with suppress(ClauseworkError):  # reported by `sections`, when nothing is found
                found = _OPENING.findall(self.file(path).text)
            self._openings[path] = {(kind, name * (kind != "source")) for kind, name in found}
        return self._openings[path]


def folders_in(path: Path) -> list[Folder]:
    """A folder of sources, one source's folder, or one file."""
    try:
        if path.is_file():
            return [Folder(path.parent, [path])]
        inner = sorted(p for p in path.iterdir() if p.is_dir() and not p.name.startswith("."))
        found = [folder for folder in map(Folder, (path, *inner)) if folder.chosen]
    except (OSError, ValueError) as error:
        hint = "name a .rule file, a folder of them, or a folder of such folders"
        if path.name == Path.cwd().name:
            hint = "you are in that folder already: write . for it, or go one folder up"
        message = f"cannot read the rules in {path}: {getattr(error, 'strerror', error)}"
        raise InputError.of(message, hint=hint) from None
    if not found:
        hint = "a rule file's name ends in .rule"
        if misnamed := next(path.glob("*.rule.txt"), None):
            hint += f": rename {misnamed.name} to {misnamed.stem}"
        raise InputError.of(f"there are no rule files in {path}", hint=hint)
    return found
