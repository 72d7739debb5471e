"""Slips of other calculation tools that no other test shows. Expected by mental arithmetic."""

import pytest

import clausework
from clausework.base.errors import InputError


def step(rule, **inputs):
    return rule.check(inputs).to_dict()["steps"][-1]


@pytest.mark.parametrize("constant", ["0.008", "0.353", "0.35355339"])
@pytest.mark.parametrize("formula", ["{} * a", "{} * a - {} * b"])
def test_a_constant_keeps_its_digits_however_many_the_values_need(clause, constant, formula):
    values = "a: number = 1000 + 1 / 3\nb: number = 1000 + 1 / 7"
    written = formula.replace("{}", constant)
    printed = step(clause(f"{values}\ny: number = {written}"))
    assert printed["formula"] == written
    assert printed["substituted"].count(f"{constant} * 1000") == formula.count("{}")


def test_on_one_line_a_power_of_ten_and_a_unit_stay_in_the_divisor(clause):
    rule = clause("input M: kNm\ninput W: mm^3\ny: N/mm^2 = M / W")
    text = " ".join(str(rule.check(M="5 kNm", W="2.5e6 mm^3")).split())
    assert "5 kNm / (2.5·10⁶ mm³)" in text


def test_each_of_three_candidates_is_shown_and_the_least_is_marked(clause):
    rule = clause("input b: mm\ninput t: mm\ninput d: mm\ny: mm = min(b, 2 * t, 24 * d)")
    text = " ".join(str(rule.check(b="180 mm", t="60 mm", d="4 mm")).split())
    assert "min(180 mm, 120 mm, «96 mm»)" in text


@pytest.mark.parametrize(("limit", "verdict"), [("0.3", "pass"), ("0.2999999999999999", "fail")])
def test_a_sum_of_decimals_meets_its_limit_in_a_batch_too(clause, limit, verdict):
    rule = clause(f"input a: number\ninput b: number\ncheck a + b <= {limit}")
    assert list(rule.batch({"a": [0.1, 0.2], "b": [0.2, 0.1]})["verdict"]) == [verdict] * 2


def test_a_product_meets_its_limit_in_a_batch_too(clause):
    rule = clause("input h: m\ninput d: m\ncheck d <= 0.4 * h")
    frame = rule.batch({"h [m]": [0.7, 0.7], "d [m]": [0.28, 0.2800000001]})
    assert list(frame["verdict"]) == ["pass", "fail"]


def test_slips_in_typing_a_shipped_clause():
    hole = clausework.load("din1052_2004.hole")
    beam = {"h": "800 mm", "b": "180 mm", "V_d": "32 kN", "M_d": "48 kNm", "service_class": 1}
    beam |= {"shape": "Round", "material": "gl 24h", "load_duration": "medium"}
    values = hole.check(beam, h_d="240mm").values
    assert (values["shape"], values["material"]) == ("round", "GL24h")
    with pytest.raises(InputError, match="has no input H"):
        hole.check(beam, h_d="240mm", H="800 mm")
