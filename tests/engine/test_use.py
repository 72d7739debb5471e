import pytest

from clausework import InputError, RuleError, load

CORNER = """
clause corner
  input M: kNm
  input h: positive mm
  double: kNm = 2 * M
  [1] F: kN = double / h
  exempt when M < 1 kNm
  require h <= 1 m
  check F <= 10 kN
"""


def test_inputs_steps_limits_and_checks_come_along(clause):
    rule = clause("use corner", CORNER)
    assert rule.check(M="2 kNm", h="500 mm").utilisation == 0.8
    assert rule.check(M="2 kNm", h="2 m").verdict == "outside"
    assert rule.check(M="0.5 kNm").verdict == "not_required"


def test_one_clause_twice(clause):
    rule = clause(
        """
        input H: mm
        use corner as top with h = H / 4
        use corner as bottom with h = H / 2 renumber [1] as [2]
        both: kNm = double_top + double_bottom
        """,
        CORNER,
    )
    result = rule.check(M="2 kNm", H="1 m")
    assert [result.values[name] for name in ("F_top", "F_bottom", "both")] == [16, 8, 8]
    assert (result.verdict, result.utilisation) == ("fail", 1.6)
    labels = {step["name"]: step["label"] for step in result.to_dict()["steps"]}
    assert (labels["F_top"], labels["F_bottom"]) == ("1", "2")


def test_a_bound_input_keeps_its_sign(clause):
    with pytest.raises(InputError, match="above zero"):
        clause("input H: mm\nuse corner with h = H - 1 m", CORNER).check(M="2 kNm", H="1 m")


def test_a_used_exemption_does_not_waive_the_own_checks(clause):
    rule = clause("use corner\ncheck M <= 0.1 kNm", CORNER)
    assert rule.check(M="0.5 kNm").verdict == "fail"


def test_for_takes_formulas_without_limits(clause):
    rule = clause("use corner for F\ncheck F <= 4 kN", CORNER)
    assert rule.check(M="2 kNm", h="2 m").utilisation == 0.5


def test_a_definition_takes_the_place_of_an_input(clause):
    rule = clause("use corner\nh: mm = 250 mm", CORNER)
    assert rule.inputs == ("M",)
    assert rule.check(M="1 kNm").utilisation == 0.8


def test_an_optional_input_cannot_leave_a_used_check_open(clause):
    with pytest.raises(InputError, match="missing"):
        clause("input H: optional mm\nuse corner with h = H", CORNER).check(M="2 kNm")


def test_what_comes_in_twice_stands_once(clause):
    rule = clause(
        "use left\nuse right", CORNER + "part left\n  use corner\npart right\n  use corner"
    )
    assert len(rule.check(M="2 kNm", h="1 m").to_dict()["checks"]) == 1


@pytest.mark.parametrize("statement", ["F: kN = 1 kN", "input h: kN", "input F: kN"])
def test_a_name_cannot_mean_two_things(clause, statement):
    with pytest.raises(RuleError):
        clause(f"use corner\n{statement}", CORNER)


def test_a_user_can_build_on_the_library(clause):
    rule = clause("use din1052_2004.notch_force\ncheck F_t_90_d <= 13 kN")
    # Eq. 162 with alpha = 1/2: 1.3 * 10 kN * (3/4 - 2/8) = 6.5 kN
    assert rule.check(h="400 mm", h_e="200 mm", V_d="10 kN").utilisation == 0.5


def test_rules_may_be_a_file_a_source_or_a_folder_of_sources(rule_folder):
    folder = rule_folder(CORNER)
    for rules in (folder / "test.rule", folder, [str(folder.parent)]):
        assert load("own.corner", rules).check(M="2 kNm", h="1 m").utilisation == 0.4
