"""Digits and brackets of the printed lines, as `--json` spells them."""

import pytest


def step(clause, definition, declarations="", **inputs):
    return clause(f"{declarations}\ny: {definition}").check(inputs).to_dict()["steps"][-1]


ABC = "input a: number\ninput b: number\ninput c: number"


@pytest.mark.parametrize(
    "formula",
    ["a - (b - c)", "a / (b * c)", "(a + b) * c", "-(a + b)", "(a^b)^c", "a^b^c", "b * a / a"],
)
def test_a_formula_prints_as_written(clause, formula):
    printed = step(clause, f"number = {formula}", ABC, a=2, b=3, c=2)
    assert printed["formula"] == formula
    assert printed["substituted"] == formula.translate(str.maketrans("abc", "232"))


@pytest.mark.parametrize(
    ("definition", "declared", "x", "substituted", "result"),
    [
        ("mm^2 = x^2", "mm", "-3 mm", "(-3 mm)^2", "9 mm^2"),
        ("number = 2 - x", "number", -5, "2 - (-5)", "7"),
        ("number = 2 * x", "number", -5, "2 * (-5)", "-10"),
        ("number = 2 - x * 3", "number", -5, "2 - (-5) * 3", "17"),
        ("number = x^(1/3)", "number", 27, "27^(1 / 3)", "3"),
        ("mm = 0.3530001 * x", "mm", "100.00 mm", "0.3530001 * 100.00 mm", "35.30 mm"),
        ("m = x / 2", "m", "0.08 mm", "0.00008 m / 2", "0.00004 m"),
        ("N = x + 7 N", "N", "1234560 N", "1234560 N + 7 N", "1234567 N"),
        ("number = 0.7 - 7 * x", "number", 0.1, "0.7 - 7 * 0.1", "0"),
        ("number = cos(x)", "deg", "90°", "cos(90 deg)", "0"),
        ("number = -cos(x)", "deg", "90°", "-cos(90 deg)", "0"),
        ("number = x * 0.99999", "number", 10, "10 * 0.99999", "10.00"),
    ],
)
def test_numbers(clause, definition, declared, x, substituted, result):
    printed = step(clause, definition, f"input x: {declared}", x=x)
    assert (printed["substituted"], printed["result"]) == (substituted, result)


def test_a_difference_gets_the_digits_that_it_needs(clause):
    printed = step(clause, "number = a - b", "a: number = 1000 + 0.4\nb: number = 1000 + 0.1")
    assert (printed["substituted"], printed["result"]) == ("1000.4 - 1000.1", "0.3")


def test_a_step_that_no_decimal_reaches_shows_a_fraction(clause):
    printed = step(clause, "number = floor(3 * third)", "third: number = 1 / 3")
    assert (printed["substituted"], printed["result"]) == ("floor(3 * (1 / 3))", "1")


def test_a_broken_limit_never_prints_as_equal(clause):
    rule = clause("input x: mm\ny: mm = x / 3\nrequire y <= 100 mm")
    (limit,) = rule.check(x="300.001 mm").to_dict()["requirements"]
    assert (limit["result"], limit["holds"]) == ("100.0003 mm <= 100 mm", False)


def test_an_empirical_step_has_bare_numbers(clause):
    printed = step(clause, "kN = sqrt(h)\n  empirical mm gives N", "input h: m", h="0.4 m")
    assert [printed[key] for key in ("substituted", "gives", "result")] == [
        "sqrt(400)",
        "N",
        "0.02 kN",
    ]
