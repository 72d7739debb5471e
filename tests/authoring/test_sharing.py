"""What `use` shares never loses a check, a rejection or an input."""

from itertools import permutations

import pytest

from clausework.analyse.library import Library
from clausework.authoring.lint import warnings_for
from clausework.base.errors import InputError

PARTS = """
part strength
  input k: number
  input E: kN
  R: kN = k * 100 kN
  check E <= R
part wind
  input W: kN
  use strength with k = 0.9, E = W
part snow
  input S: kN
  use strength with k = 0.8, E = S
part geometry
  input h: mm
  input h_d: mm
  input b: mm
  ratio: number = h_d / h
  reject when ratio >= 1  "the hole is larger than the beam"
  reject when b > h
  A: mm^2 = (h - h_d)^2
  note "A large hole." on A when ratio > 0.5
part extra
  input N: optional kN
  check N <= 10 kN when N is given
"""


@pytest.mark.parametrize(
    "uses", list(permutations(["use wind as w", "use snow as s", "use strength as g"]))
)
def test_the_order_of_use_lines_decides_nothing(clause, uses):
    loaded = clause("\n".join(uses), PARTS)
    assert set(loaded.inputs) == {"W", "S", "k", "E"}
    result = loaded.check(W="10 kN", S="10 kN", E="80 kN", k=0.6)
    assert len(result.to_dict()["checks"]) == 3
    assert result.utilisation == pytest.approx(80 / 60)
    assert [result.values[name] for name in ("R_w", "R_s")] == [90, 80]


def test_for_keeps_what_is_said_through_a_definition(clause):
    loaded = clause("use geometry for A\ncheck 100 mm^2 <= A", PARTS)
    assert set(loaded.inputs) == {"h", "h_d"}
    with pytest.raises(InputError, match="larger than the beam"):
        loaded.check(h="100 mm", h_d="300 mm")
    assert "A large hole." in str(loaded.check(h="100 mm", h_d="60 mm"))
    assert "A large hole." not in str(loaded.check(h="100 mm", h_d="40 mm"))


def test_a_bound_default_counts_as_given(clause):
    loaded = clause("input N_d: kN = 50 kN\nuse extra with N = N_d", PARTS)
    assert loaded.check().verdict == "fail"


def test_a_binding_that_is_meant_for_both_raises_no_warning(rule_folder):
    text = f"{PARTS}clause c\n  use strength with k = 1\n  use strength with k = k\n"
    assert warnings_for(Library([rule_folder(text)]).block("own.c")) == []


def test_a_word_of_the_choice_is_not_taken_for_a_name(clause):
    loaded = clause("""
        input s: round | square
        input round: yes | no
        check 2 <= 1 when s = round
    """)
    assert loaded.check(s="round", round="yes").verdict == "fail"
