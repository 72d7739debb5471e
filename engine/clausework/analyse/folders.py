"""Finds the folders of rules, and the blocks in them, reading no more than is asked for."""

import os
import re
from pathlib import Path

from clausework.base.errors import ClauseworkError, InputError, Problems, RuleError, SourceFile
from clausework.base.files import is_file_within, read_text
from clausework.syntax.outline import Section
from clausework.syntax.parser import sections

DEFINING = ("clause", "part")


def _rule_files(folder: Path) -> list[Path]:
    found = (p for p in folder.glob("*.[rR][uU][lL][eE]") if not p.name.startswith("."))
    return sorted(path for path in found if is_file_within(path, folder))


class Folder:
    """One source. `chosen` are the files that were asked for; the others only serve them."""

    def __init__(self, path: Path, chosen: list[Path] | None = None) -> None:
        self.path = path
        self.id = Path(os.path.abspath(path)).name  # noqa: PTH100 - a link keeps its own name
        self.chosen = chosen or _rule_files(path)
        self._files: dict[Path, SourceFile] = {}
        self._sections: dict[Path, list[Section]] = {}

    def put(self, file: SourceFile) -> None:
        """Takes an editor's unsaved text in place of the file's."""
        self._files[file.path] = file
        self._sections.pop(file.path, None)

    def file(self, path: Path) -> SourceFile:
        if path not in self._files:
            self._files[path] = read_text(path)
        return self._files[path]

    def sections_of(self, path: Path) -> list[Section]:
        if path not in self._sections:
            self._sections[path] = sections(self.file(path))
        return self._sections[path]

    def sections(self, problems: Problems) -> list[Section]:
        found = []
        for path in self.chosen:
            with problems.collecting():
                found += self.sections_of(path)
        return found

    def find(self, kinds: tuple[str, ...], name: str = "") -> Section | None:
        found = self._find_in(self.chosen, kinds, name) or self._find_in(
            [path for path in _rule_files(self.path) if path not in self.chosen], kinds, name
        )
        if len(found) > 1:
            labels = ((found[0].head, "first here"), (found[1].head, "and again"))
            message = f"this folder has {kinds[0]} {name}".rstrip() + " twice"
            raise RuleError.of(message, found[1].head, "rename or remove one", labels)
        return found[0] if found else None

    def _find_in(self, paths: list[Path], kinds: tuple[str, ...], name: str) -> list[Section]:
        opening = re.compile(rf"\n\s*?(?:{'|'.join(kinds)})\b\s*{re.escape(name)}")
        found = []
        for path in paths:
            try:
                text = self.file(path).text
            except ClauseworkError:
                continue  # reported by `sections`, when nothing is found
            if name in text and opening.search(re.sub(r"\n\s+", "\n", f"\n{text}")):
                found += [s for s in self.sections_of(path) if s.kind in kinds and s.name == name]
        return found


def folders_in(path: Path) -> list[Folder]:
    """A folder of sources, one source's folder, or one file."""
    try:
        if path.is_file():
            return [Folder(path.parent, [path])]
        inner = sorted(p for p in path.iterdir() if p.is_dir() and not p.name.startswith("."))
        found = [folder for folder in map(Folder, (path, *inner)) if folder.chosen]
    except (OSError, ValueError) as error:
        raise InputError.of(
            f"cannot read the rules in {path}: {getattr(error, 'strerror', error)}",
            hint="name a .rule file, a folder of them, or a folder of such folders",
        ) from None
    if not found:
        hint = "a rule file's name ends in .rule"
        raise InputError.of(f"there are no rule files in {path}", hint=hint)
    return found
