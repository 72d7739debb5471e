"""Chapters in a rule folder, and pages of someone's own mkdocs site."""

import json
import re

import pytest
from mkdocs.commands.build import build
from mkdocs.config import load_config
from mkdocs.exceptions import Abort

CHAPTER = """\
# Joists

See [[own.beam]], where $W = b * h^2 / 6$.

```clausework
formulas own.beam 3 W
limits own.beam h
proofs own.derivation 1
example own.beam
charts own.beam
figure Two rules
  own.beam: chart "bending"
    plot M_R / W over h
    vary h from 100 mm to 300 mm
    given b = 60 mm, f = 20 N/mm^2, M = 6 kNm
  own.shear: chart "shear"
    plot tau over h
    vary h from 100 mm to 300 mm
    given b = 60 mm, V = 20 kN
```
"""
DRAWN = ("(3)", "section modulus", "no lateral buckling", "W is I over h/2", "PASS", "Two rules.")


def write_chapter(folder, text, name="joists.md"):
    (folder / "chapters").mkdir(exist_ok=True)
    (folder / "chapters" / name).write_text(text, encoding="utf-8")
    return folder


def test_a_chapter_draws_from_the_rules_and_has_a_german_twin(site, office):
    folder = write_chapter(write_chapter(office(), CHAPTER), "# Balken\n", "joists.de.md")
    page = site(folder)("own/chapter-joists")
    assert [piece for piece in DRAWN if piece not in page] == []
    assert page.count("<figure>") == 2
    assert '<h1 id="top">Balken</h1>' in site(folder, "--lang", "de")("own/chapter-joists")


@pytest.mark.parametrize(
    ("old", "new", "place", "message"),
    [
        ("3 W", "33 W", "6:19", "no formula 33"),
        ("limits", "limit", "7:1", "did you mean limits?"),
        ("derivation 1", "derivation 2", "8:23", "none is number 2"),
        ("example own.beam", "example own.shear", "9:9", "has no example"),
        ("own.shear:", "own.sheer:", "16:3", "did you mean own.shear?"),
        ("plot tau", "plot V", "17:10", "not a force"),
        ("plot tau over", "plot tau", "17:", "error"),
    ],
)
def test_a_broken_chapter_names_its_place(run, office, tmp_path, old, new, place, message):
    folder = write_chapter(office(), CHAPTER.replace(old, new))
    outcome = run("publish", folder, "-o", tmp_path / "book.tex")
    assert outcome.status == 2
    assert f"joists.md:{place}" in outcome.err
    assert message in outcome.err


@pytest.fixture
def own_site(office, tmp_path):
    def make(page):
        office()
        (tmp_path / "docs").mkdir()
        (tmp_path / "docs" / "index.md").write_text(page, encoding="utf-8")
        (tmp_path / "mkdocs.yml").write_text(
            "site_name: Lectures\ntheme: readthedocs\nnav: [index.md]\n"
            "validation: {anchors: warn}\n"
            "plugins: [search, clausework: {paths: [own], folder: codes}]\n"
        )
        build(load_config(str(tmp_path / "mkdocs.yml"), strict=True))
        return tmp_path / "site"

    return make


def test_the_plugin_works_under_another_theme(own_site):
    more = (
        "\n`[[own.nothing]]`, [[wiki]] and [it](codes/own/beam.md#eq-3)\n\n"
        "| a |\n| - |\n| `x \\| y` |\n\n"
        '```rule title="a/b.rule"\nclause c\n```\n'
    )
    site = own_site(CHAPTER + more)
    page = (site / "index.html").read_text(encoding="utf-8")
    assert [piece for piece in DRAWN if piece not in page] == []
    assert '<a href="codes/own/beam/">Bending (Office rules)</a>' in page
    assert re.search("where <span[^>]*><math>", page)
    assert "<code>[[own.nothing]]</code>, [[wiki]]" in page
    assert re.search('a/b.rule</div><pre><code[^>]*><span class="keyword">clause', page)
    assert "<code>x | y</code>" in page
    assert 'href="../shear/"' in (site / "codes/own/beam/index.html").read_text(encoding="utf-8")
    entries = json.loads((site / "search/search_index.json").read_bytes())["docs"]
    assert "codes/own/beam/#eq-3" in [entry["location"] for entry in entries]


def test_a_broken_reference_in_a_sites_own_page_names_its_line(own_site, caplog):
    with pytest.raises(Abort):
        own_site("---\ntitle: A\n---\n\n# A\n\nSee [[own.bean]].\n")
    assert "index.md:7:5: error: unknown clause own.bean" in caplog.text
