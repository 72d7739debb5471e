import re
from pathlib import Path
from random import Random

import pytest

from clausework.authoring.formatting import formatted
from clausework.base.errors import SourceFile
from clausework.base.files import read_text, shipped

UNTIDY = '''

# About this file
format  1
table  grades   "Grades"
        by grade
        rows
        |grade|f_y [N/mm^2]|
           # the usual one
        | S235   |235| # thin plates
clause beam "A beam"
 de"Ein Träger"
    input shape:round|square "shape"
    input h : positive mm          "depth"   # aligned
    input α:deg=30 °



# at the margin
    """
      A list:

          - indented
      """
    [1]k:number= "factor"
            when shape  is  round and h>=1m :-h/( 2*h )^ - 2 * 1 mm^-1* h
            [2] otherwise:min( 1,  cos (α)
                    -((0.50)) ,
                    -1 )
    check k<=1 "a  # b"
    example "One"
       given h=2m,shape=round
       expect k - 3
      # still about the example
# about the next one
part empty'''

TIDY = '''\
# About this file
format 1


table grades   "Grades"
  by grade
  rows
    | grade | f_y [N/mm^2] |
    # the usual one
    | S235  | 235          |  # thin plates


clause beam "A beam"
    de"Ein Träger"
  input shape: round | square  "shape"
  input h: positive mm           "depth"   # aligned
  input α: deg = 30°

  # at the margin
  """
  A list:

      - indented
  """
  [1] k: number =  "factor"
    when shape is round and h >= 1 m: -h / (2 * h)^-2 * 1 mm^-1 * h
    [2] otherwise: min(1, cos(α)
      - ((0.50)),
      -1)
  check k <= 1  "a  # b"
  example "One"
    given h = 2 m, shape = round
    expect k -3
  # still about the example


# about the next one
part empty
'''.replace('grades   "', 'grades    "')

LIBRARY = sorted(shipped("rules").glob("*/*.rule"))


def fmt(text):
    return formatted(SourceFile(Path("test.rule"), text))


def test_the_style():
    assert fmt(UNTIDY) == TIDY
    assert fmt(TIDY) == TIDY


@pytest.mark.parametrize("text", ["", "# only a comment\n"])
def test_a_file_without_rules_stays(text):
    assert fmt(text) == text


def test_the_library_is_formatted(run):
    outcome = run("fmt", "--check", shipped("rules"))
    assert outcome.status == 0, f"{outcome.out}{outcome.err}run `clausework fmt rules`"


def test_wider_indentation_and_stray_spaces_are_undone():
    for path in Random(0).sample(LIBRARY, 12):
        tidy = formatted(read_text(path))
        pieces = tidy.split('"""')
        pieces[::2] = [
            re.sub(r"(?m)^ +", lambda indent: indent[0] * 2, code).replace("\n\n", " \n\t\n\n")
            for code in pieces[::2]
        ]
        assert fmt('"""'.join(pieces)) == tidy, path


def test_check_changes_nothing_and_a_second_run_finds_nothing(run, rule_folder):
    path = rule_folder(UNTIDY) / "test.rule"
    before = path.read_bytes()
    outcome = run("fmt", "--check", path.parent)
    assert (outcome.status, path.read_bytes()) == (1, before)
    assert f"would format {path}" in outcome.out
    assert run("fmt", path).status == 0
    assert path.read_text(encoding="utf-8") == TIDY
    assert run("fmt", "--check", path).status == 0


def test_windows_line_ends_are_kept_and_an_old_encoding_becomes_utf_8(run, tmp_path):
    path = tmp_path / "a.rule"
    path.write_bytes('clause a "Träger"\r\n   k:number=1\r\n'.encode("cp1252"))
    run("fmt", path)
    assert path.read_bytes() == 'clause a "Träger"\r\n  k: number = 1\r\n'.encode()


@pytest.mark.parametrize("line", ["k:number=min(1,5)", "k:number=(1", "k:mm=2 h", "\bk"])
def test_a_wrong_file_is_left_alone_and_the_others_are_formatted(run, rule_folder, line):
    wrong = f"clause a\n  {line}\n"
    rule_folder(wrong, "a.rule")
    folder = rule_folder("clause b\n    k:number=1", "b.rule")
    outcome = run("fmt", folder)
    assert outcome.status == 2
    assert "a.rule:2:" in outcome.err
    assert (folder / "a.rule").read_text() == wrong
    assert (folder / "b.rule").read_text() == "clause b\n  k: number = 1\n"


def test_a_layout_that_would_read_differently_is_never_written(run, rule_folder, monkeypatch):
    monkeypatch.setattr("clausework.authoring.spacing._NO_SPACE_BEFORE", ("/",))
    monkeypatch.setattr("clausework.authoring.spacing._NO_SPACE_AFTER", ("/",))
    text = "clause a\n  q: kN = 10 kN / m\n"
    folder = rule_folder(text)
    assert "would change how it reads" in run("fmt", folder).err
    assert (folder / "test.rule").read_text() == text
