"""Puts a site or a book in place. What `publish` did not write is never replaced or deleted."""

import hashlib
import json
import logging
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from clausework.base.errors import InputError
from clausework.base.files import is_file_within, write_whole
from clausework.base.suggest import listing

RECORD = ".clausework-site.json"
"""The digests that each file of ours may have. It has two while it is being replaced."""


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _recorded(folder: Path) -> dict[str, list[str]]:
    with suppress(FileNotFoundError, ValueError):
        record = json.loads((folder / RECORD).read_bytes())
        if isinstance(record, dict):
            return {name: known for name, known in record.items() if isinstance(known, list)}
    return {}


def _holds(folder: Path, name: str, digests: list[str]) -> bool:
    path = folder / name
    is_plain = is_file_within(path, folder) and not path.is_symlink()
    return is_plain and _digest(path.read_bytes()) in digests


def _is_free(folder: Path, name: str) -> bool:
    path = folder / name
    above = (folder / parent for parent in Path(name).parents[:-1])
    is_blocked = any(p.is_symlink() or (p.exists() and not p.is_dir()) for p in above)
    return not (is_blocked or path.is_symlink() or path.exists())


def _install(files: Mapping[str, bytes], folder: Path) -> None:
    before = _recorded(folder)
    after = {name: [_digest(content)] for name, content in files.items()}
    either = {name: before.get(name, []) + after.get(name, []) for name in before | after}
    taken = [n for n in files if not _is_free(folder, n) and not _holds(folder, n, either[n])]
    taken += [RECORD] * (folder / RECORD).is_symlink()
    if taken:
        raise InputError.of(
            f"in {folder}, publish did not write {listing(taken)} as it is now",
            hint="nothing was changed; move it away, or choose another folder",
        )
    folder.mkdir(parents=True, exist_ok=True)
    write_whole(folder / RECORD, json.dumps(either))
    for name, content in files.items():
        if not _holds(folder, name, after[name]):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            write_whole(folder / name, content)
    for name in before.keys() - after.keys():
        if _holds(folder, name, before[name]):
            (folder / name).unlink()
            if (parent := (folder / name).parent) != folder and not any(parent.iterdir()):
                parent.rmdir()
    write_whole(folder / RECORD, json.dumps(after, indent=0))


def _is_book(path: Path) -> bool:
    """By its cover, which for a PDF may have been set by pdflatex."""
    if path.suffix.lower() == ".tex":
        return b"\\cwcover{" in path.read_bytes()
    from pypdf import PdfReader
    from pypdf.errors import DependencyError, PyPdfError

    logging.getLogger("pypdf").setLevel(logging.ERROR)
    with suppress(PyPdfError, DependencyError, LookupError, ValueError):
        return "Clausework" in PdfReader(path).pages[0].extract_text()
    return False


def check_place_for_book(path: Path) -> None:
    """Raises `InputError` if a file that is not ours is in the way."""
    # A file that cannot be read is reported when it is written.
    with suppress(OSError):
        if path.is_file() and path.stat().st_size and not _is_book(path):
            hint = "nothing was changed; move it away, or choose another name"
            raise InputError.of(f"publish did not write {path}", hint=hint)


def install(files: Mapping[str, bytes], folder: Path) -> None:
    try:
        _install(files, folder)
    except OSError as error:
        hint = "name a folder that you may write to"
        raise InputError.of(f"cannot write {folder}: {error.strerror}", hint=hint) from None
