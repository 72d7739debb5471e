"""`publish` never deletes or replaces what it did not write."""

import pytest

from clausework.base.errors import InputError
from clausework.publish.target import install


def contents(folder):
    files = (p for p in folder.rglob("*") if p.is_file() and not p.name.startswith("."))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_only_its_own_unchanged_files_are_removed(tmp_path):
    (tmp_path / "CNAME").write_bytes(b"mine")
    install({"a.html": b"1", "old/b.html": b"1", "c.html": b"1", "gone/d.html": b"1"}, tmp_path)
    (tmp_path / "old" / "notes.txt").write_bytes(b"mine")
    (tmp_path / "c.html").write_bytes(b"edited")
    install({"a.html": b"2"}, tmp_path)
    assert contents(tmp_path) == {
        "CNAME": b"mine",
        "a.html": b"2",
        "c.html": b"edited",
        "old/notes.txt": b"mine",
    }
    assert not (tmp_path / "gone").exists()


@pytest.mark.parametrize("name", ["index.html", "css"])
def test_a_file_in_the_way_stops_it_before_anything_is_written(tmp_path, name):
    (tmp_path / name).write_bytes(b"mine")
    with pytest.raises(InputError, match=name):
        install({"a.html": b"1", "index.html": b"1", "css/a.css": b"1"}, tmp_path)
    assert contents(tmp_path) == {name: b"mine"}


def test_it_writes_through_no_link(tmp_path):
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "css").symlink_to(tmp_path / "elsewhere")
    with pytest.raises(InputError):
        install({"css/a.css": b"1"}, tmp_path / "site")
    assert contents(tmp_path / "elsewhere") == {}


def test_another_kind_of_file_is_refused(run, office, tmp_path):
    outcome = run("publish", office(), "-o", tmp_path / "book.docx")
    assert (outcome.status, "ends in .tex or .pdf" in outcome.err) == (2, True)


@pytest.mark.parametrize("name", ["thesis.tex", "scan.pdf"])
def test_a_book_replaces_only_a_book(run, office, tmp_path, name):
    path = tmp_path / name
    path.write_bytes(b"mine")
    outcome = run("publish", office(), "-o", path)
    assert (outcome.status, "did not write" in outcome.err) == (2, True)
    assert path.read_bytes() == b"mine"
    path.unlink()
    assert [run("publish", office(), "-o", path).status for _ in range(2)] == [0, 0]


def test_a_site_has_no_file_that_needs_its_address(site, office, tmp_path):
    site(office())
    assert not [name for name in contents(tmp_path / "site") if "sitemap" in name or "404" in name]
