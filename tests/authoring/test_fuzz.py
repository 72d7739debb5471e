"""Seeded mutations of our own files: the outcome is a result or a message, and nothing else.

`FUZZ_ROUNDS=100 pytest tests/authoring/test_fuzz.py` runs a hundred times as many.
"""

import os
import re
from contextlib import suppress
from pathlib import Path
from random import Random

import pytest

from clausework.analyse.folders import Folder
from clausework.analyse.library import Library
from clausework.authoring.assistance import meaning_at, offers_at
from clausework.authoring.drafts import Draft
from clausework.authoring.formatting import formatted
from clausework.base.errors import ClauseworkError, Problems, SourceFile
from clausework.base.files import read_text, shipped
from clausework.compose.printout import CheckedCase, Heading, compose_printout
from clausework.syntax.parser import keywords
from clausework.units.quantity import read_quantity
from clausework.units.unit import BadValue
from clausework.verify.examples import examples_of, run_example
from clausework.verify.suite import read_folders
from clausework.write.data import write_json
from clausework.write.text import write_text

FIRST = int(os.environ.get("FUZZ_FIRST", 0))
ROUNDS = range(FIRST, FIRST + int(os.environ.get("FUZZ_ROUNDS", 1)))
LIBRARY = sorted(shipped("rules").glob("*/*.rule"))
WRONG = sorted(Path(__file__).with_name("wrong").glob("*.rule"))

PIECE = re.compile(r'"""(?s:.*?)"""|"[^"\n]*"|[0-9]+(?:\.[0-9]+)?|\w+|\s+|[<>]=|.')
NUMBERS = ["0", "1", "2", "0.5", "90", "1000", "1e100", "1e-100", "9" * 30, "1e999999999", "9^9^9"]
SIGNS = ["+", "-", "*", "/", "^", "<", "<=", "=", "!=", ">=", ">"]
ODD = [*'()[]|,;:."#\\\t\n²−°%σ٣\u200b\u00a0\u2028\f', '"""', "\n  ", "..", "pi", "sqrt(", "rad"]


def mutated(text, random):
    """Half of the changes swap like for like, so that many mutants get as far as evaluation."""
    pieces = PIECE.findall(text)
    code = [i for i, piece in enumerate(pieces) if piece.strip() and piece[0] != '"']
    names = [piece for piece in pieces if piece.isidentifier()] or ["x"]
    for _ in range(random.choice((1, 1, 2, 4))):
        index = random.choice(code)
        if random.random() < 0.5:
            old = pieces[index]
            alike = NUMBERS if old[:1].isdigit() else SIGNS if old in SIGNS else names
            pieces[index] = random.choice(alike)
        else:
            index = random.randrange(len(pieces))
            old, odd = pieces[index], random.choice(random.choice((ODD, keywords(), pieces)))
            pieces[index] = random.choice(("", odd, old + odd, f"{old} {odd} ", old * 2, old[1:]))
    return "".join(pieces)


def exercise(file):
    library, folder, problems = Library(), Folder(file.path.parent, [file.path]), Problems()
    folder.put(file)
    library.folders[folder.id] = folder
    for clause in read_folders(library, [folder], problems):
        for example in examples_of(clause)[:2]:
            with problems.collecting():
                for run in run_example(clause, example)[:1]:
                    cases = [CheckedCase(run.trail)] if run.trail else []
                    write_json(cases, "en")
                    write_text(compose_printout(cases, Heading(), False)) if cases else None
    assert all(str(found) for found in problems.found)
    try:
        tidy = formatted(file)
    except ClauseworkError as error:
        assert "would change" not in str(error)
    else:
        assert formatted(SourceFile(file.path, tidy)) == tidy


@pytest.mark.parametrize("seed", ROUNDS)
@pytest.mark.parametrize(("paths", "count"), [(LIBRARY, 30), (WRONG, 150)], ids=["right", "wrong"])
def test_rule_files(paths, count, seed, tmp_path):
    random = Random(seed)
    for path in random.choices(paths, k=count):
        place = path if paths is LIBRARY else tmp_path / path.name
        file = SourceFile(place, mutated(read_text(path).text, random))
        try:
            exercise(file)
        except Exception as error:
            error.add_note(f"in this mutant of {path.name}:\n{file.text}")
            raise


@pytest.mark.parametrize("seed", ROUNDS)
def test_the_editors_questions(seed, tmp_path):
    random = Random(seed)
    for path in random.choices(WRONG, k=20):
        text = mutated(read_text(path).text, random)
        draft = Draft(SourceFile(tmp_path / "office" / "own" / path.name, text), [], [])
        assert all(map(str, draft.diagnostics()))
        for offset in random.choices(range(len(text) + 1), k=3):
            meaning = meaning_at(draft, offset)
            assert meaning is None or meaning.word.start <= offset <= meaning.word.end
            assert all(offer.word for offer in offers_at(draft, offset))


@pytest.mark.parametrize("seed", ROUNDS)
def test_csv_files(seed, rule_folder):
    random = Random(seed)
    rows = "\n".join(read_text(shipped("rules") / "materials/k_mod.csv").text.split("\n")[:7])
    folder = rule_folder('table t\n  by product, service_class, load_duration\n  rows "t.csv"')
    for _ in range(60):
        (folder / "t.csv").write_text(mutated(rows, random), encoding="utf-8")
        library, problems = Library([folder]), Problems()
        read_folders(library, library.own.values(), problems)
        assert all(found.span and found.hint for found in problems.found)


@pytest.mark.parametrize("seed", ROUNDS)
def test_values(seed):
    random = Random(seed)
    typed = ["600mm", "0,6 m", "−3 kN", "1.2e3 N/mm²", "25°", "1 200,5 kN·m", "2.5·10⁶ mm^3", "5 %"]
    for _ in range(1500):
        text = mutated(random.choice(typed), random)
        with suppress(BadValue):
            quantity = read_quantity(text, random.choice((None, ".", ",")))
            again = read_quantity(str(quantity), ".")
            assert (again.number, again.unit) == (quantity.number, quantity.unit), text
