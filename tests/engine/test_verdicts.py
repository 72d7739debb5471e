import pytest

from clausework import InputError

SIDES = "input E: kN\ninput R: kN\n"


@pytest.mark.parametrize(
    "check", ["E <= R", "R >= E", "E / R <= 1", "1 >= E / R", "0 + E / R <= 1"]
)
@pytest.mark.parametrize(("E", "R"), [(5, -10), (-5, 10), (-20, -10), (-5, -10)])
def test_signs_never_make_a_pass(clause, check, E, R):
    result = clause(f"{SIDES}check {check}").check(E=f"{E} kN", R=f"{R} kN")
    assert (result.verdict, result.utilisation) == ("fail", None)


def test_no_resistance_fails(clause):
    assert clause(f"{SIDES}check E <= R").check(E="5 kN", R="0 kN").verdict == "fail"


@pytest.mark.parametrize("check", ["E <= R", "E / R <= 1"])
@pytest.mark.parametrize("E", ["1.0004", "1.00000004"])
def test_a_utilisation_just_above_one_fails_and_shows_it(clause, check, E):
    result = clause(f"{SIDES}check {check}").check(E=f"{E} kN", R="1 kN")
    assert result.verdict == "fail"
    assert f"utilisation {E}" in str(result)


def test_the_largest_utilisation_counts(clause):
    rule = clause(f"{SIDES}check E <= R\ncheck 3 * E <= R\ncheck 2 * E <= R")
    assert rule.check(E="1 kN", R="4 kN").utilisation == 0.75


SCOPE = """
input x: number
input y: number
input h: optional mm
exempt when x < 1
reject when x < 0 "x cannot be negative"
require x <= 10
require h >= x * 100 mm / 3
advise x <= 5
z: number = y / (x - 20)^2
check z <= 1
"""


@pytest.mark.parametrize(
    ("inputs", "verdict"),
    [
        ({"x": 0.5}, "not_required"),
        ({"x": 0.5, "h": "1 mm"}, "not_required"),
        ({"x": 10, "y": 100}, "pass"),
        ({"x": 10, "y": 101}, "fail"),
        ({"x": 11, "y": 1}, "outside"),
        ({"x": 11, "y": 1000}, "outside"),
        ({"x": 20, "y": 1}, "outside"),
        ({"x": 3, "y": 1, "h": "100 mm"}, "pass"),
        ({"x": 3, "y": 1, "h": "99.99 mm"}, "outside"),
    ],
)
def test_verdicts(clause, inputs, verdict):
    assert clause(SCOPE).check(inputs).verdict == verdict


def test_a_rejection_comes_before_an_exemption(clause):
    with pytest.raises(InputError, match="x cannot be negative"):
        clause(SCOPE).check(x=-1)


def test_an_impossible_definition_is_bad_input_even_outside(clause):
    rule = clause("input x: mm\nrest: positive mm = 5 mm - x\nrequire x <= 2 mm")
    assert rule.check(x="4 mm").verdict == "outside"
    with pytest.raises(InputError, match="rest must be above zero"):
        rule.check(x="5 mm")


def test_outside_still_shows_what_can_be_worked_out(clause):
    assert clause(SCOPE).check(x=11, y=81).values["z"] == 1
    assert "division by zero" in clause(SCOPE).check(x=20, y=1).warnings[-1]


def test_advice_warns_and_leaves_the_verdict(clause):
    assert clause(SCOPE).check(x=5, y=1).warnings == []
    result = clause(SCOPE).check(x=6, y=1)
    assert result.verdict == "pass"
    assert "x ≤ 5" in result.warnings[0]


@pytest.mark.parametrize(
    ("rule", "left"),
    [
        ("require h >= x * 100 mm / 3", "h >= 33.34 mm"),
        ("require x * 100 mm / 3 <= h", "33.34 mm <= h"),
        ("require h <= x * 200 mm / 3", "h <= 66.66 mm"),
        ("require x * 200 mm / 3 > h", "66.66 mm > h"),
        ("require x * 100 mm / 3 <= h <= x * 200 mm / 3", "33.34 mm <= h <= 66.66 mm"),
        ("require x > 0 and h > 2 mm", "h > 2 mm"),
        ("require x > 5 when h < 2 mm", "h >= 2 mm"),
        ("k: number = x * 1 m / h\ncheck k <= 1", "1 * 1 m / h <= 1"),
    ],
)
def test_an_open_condition_has_its_bound_on_the_safe_side(clause, rule, left):
    result = clause(f"input x: number\ninput h: optional mm\ncheck x <= 2\n{rule}").check(x=1)
    (condition,) = result.to_dict()["open"]
    assert (result.verdict, condition["condition"], condition["inputs"]) == ("pass", left, ["h"])
    assert "provided that" in str(result).partition(">> PASS")[2]


def test_a_clause_whose_only_check_is_open_has_not_passed(clause):
    assert clause("input h: optional mm\ncheck h <= 1 m").check().verdict == "computed"


def test_a_default_asks_for_the_optional_inputs_that_it_needs(clause):
    rule = clause("input k: optional number\ninput f: number = 2 * k\ncheck 1 <= f")
    assert rule.check(k=1).utilisation == 0.5
    assert rule.check(f=4).utilisation == 0.25
    with pytest.raises(InputError, match=r"(?s)missing:.*f: .*to derive it:.*k: "):
        rule.check()


def test_notes_print_when_they_touch_the_case(clause):
    rule = clause(
        """
        input wide: yes | no
        a: number = 1
        b: number =
          when wide is yes: a
          otherwise: 2
        erratum "about a" on a
        confirm "only if narrow" when wide is no
        """
    )
    wide, narrow = rule.check(wide=True).to_dict(), rule.check(wide="No").to_dict()
    assert (wide["notes"], wide["confirm"]) == ([{"kind": "erratum", "text": "about a"}], [])
    assert (narrow["notes"], narrow["confirm"]) == ([], ["only if narrow"])


def test_report_works_a_result_out_in_some_cases(clause):
    rule = clause("input x: number\ny: number = 1 / x\nreport y when x > 0")
    assert rule.check(x=2).values["y"] == 0.5
    assert "y" not in rule.check(x=0).values
