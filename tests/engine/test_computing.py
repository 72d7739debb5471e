"""Small cases that calculation tools get wrong. The expected values are mental arithmetic."""

import pytest

from clausework import InputError, RuleError


@pytest.mark.parametrize(
    "condition",
    [
        "0.28 m <= 0.4 * 0.7 m",
        "0.1 + 0.2 <= 0.3",
        "sqrt(0.16) <= 0.4",
        "sqrt(2) * sqrt(2) <= 2",
        "sqrt(2) * sqrt(2) >= 2",
        "sin(30 deg) >= 0.5",
        "8^(1/3) >= 2",
        "3 * sqrt(1/9) >= 1",
        "pi * 1 rad <= 180 deg",
        "floor(sqrt(3)^2) >= 3",
    ],
)
def test_exact_at_a_limit(clause, condition):
    assert clause(f"check {condition}").check().verdict == "pass"
    assert clause(f"check {condition.replace('= ', ' ')}").check().verdict == "fail"


@pytest.mark.parametrize(
    ("definition", "expected"),
    [
        ("mm = sqrt(400 mm^2)", 20),
        ("number = 600 mm / 6 m", 0.1),
        ("number = sqrt(60 mm / 6 m)", 0.1),
        ("number = ln(1 m / 100 cm)", 0),
        ("number = 4^(500 mm / 1 m)", 2),
        ("mm = min(50 mm, 0.1 * 0.4 m)", 40),
        ("number = 300 kN/m / (12 cm^2/m * 200 GPa)", 0.00125),
        ("deg = atan(1 m / 1000 mm)", 45),
        ("deg = acos(0.5) + asin(-1)", -30),
        ("number = cos(60°)", 0.5),
        ("number = cos(90 deg)", 0),
        ("number = cos(pi / 2 * 1 rad)", 0),
        ("number = (2^3)^2", 64),
        ("number = 2^3^2", 512),
        ("number = -2^2", -4),
        ("number = 10^-2", 0.01),
        ("number = 8 / 4 / 2 - 3 - 1", -3),
        ("number = ceil(2.1) + floor(-2.1) + exp(0) + cot(45 deg)", 2),
        ("% = 1 / 8", 12.5),
    ],
)
def test_values(clause, definition, expected):
    assert clause(f"x: {definition}").check().values["x"] == expected


def test_radians(clause):
    cosine = clause("input alpha: deg\nx: number = cos(alpha)")
    assert cosine.check(alpha="1.0472 rad").values["x"] == pytest.approx(0.5, abs=1e-5)


@pytest.mark.parametrize(
    ("formula", "x"),
    [
        ("sqrt(x)", -4),
        ("x^0.2", -4),
        ("ln(x)", -4),
        ("ln(x)", 0),
        ("1 / x", 0),
        ("x / x", 0),
        ("x^-1", 0),
        ("tan(x * 1 deg)", 90),
        ("tan(x * 1 deg)", -270),
        ("asin(x) / 1 deg", 2),
        ("x^x^x^x", 9),
        ("exp(x)", 1000),
    ],
)
def test_an_undefined_value_names_equation_and_value(clause, formula, x):
    with pytest.raises(InputError, match=rf"y, Eq. \(7\).*x = {x}\)"):
        clause(f"input x: number\n[7] y: number = {formula}").check(x=x)


def test_names_that_are_units_or_built_ins_elsewhere(clause):
    names = ["m", "t", "N", "h", "E", "I", "lambda", "S", "Q", "gamma", "beta", "e", "section"]
    rule = "".join(f"input {name}: number\n" for name in names)
    result = clause(f"{rule}total: number = {' + '.join(names)}").check(dict.fromkeys(names, 2))
    assert result.values["total"] == 26


def test_a_glued_unit_or_a_variable(clause):
    rule = "input m: number\nq: {} = {}"
    assert clause(rule.format("kN", "10 kN / m")).check(m=4).values["q"] == 2.5
    assert clause(rule.format("kN/m", "m * 10 (kN/m)")).check(m=4).values["q"] == 40
    with pytest.raises(RuleError, match="could be a unit"):
        clause(rule.format("kN/m", "10 kN/m"))


def test_greek_letters_and_their_names_are_one(clause):
    assert clause("input σ_m_d: MPa\nx: MPa = sigma_m_d").check(σ_m_d="2 MPa").values["x"] == 2


def test_empirical_formulas_convert_their_values(clause):
    rule = "input t: m\ninput h: mm\nR: kN = (t * h)^0.8\n  empirical mm gives N"
    for h in ("1 m", "1000 mm"):
        assert clause(rule).check(t="10 cm", h=h).values["R"] == 10
    with pytest.raises(RuleError, match="empirical"):
        clause(rule.partition("\n  emp")[0])


def test_lists(clause):
    rule = clause(
        """
        input xs: list of positive mm
        least: mm = min(xs, 250 mm)
        n: integer = count(xs)
        total: mm^2 = sum(x^2 for x in xs)
        """
    )
    for xs in ("200mm;30cm", ["0.2 m", "300 mm"]):
        values = rule.check(xs=xs).values
        assert (values["least"], values["n"], values["total"]) == (200, 2, 130000)


def test_an_arm_that_does_not_hold_may_be_undefined(clause):
    rule = "input x: number\nz: number = 1 / x\ny: number =\n  when x = 0: 1\n  otherwise: z"
    assert clause(rule).check(x=0).values["y"] == 1
    assert clause(rule).check(x=4).values["y"] == 0.25


@pytest.mark.parametrize(("x", "message"), [(1, "more than one"), (3, "none of")])
def test_exactly_one_arm_must_hold(clause, x, message):
    with pytest.raises(InputError, match=message):
        clause("input x: number\ny: number =\n  when x <= 1: 1\n  when 1 <= x < 2: 2").check(x=x)


def test_units_are_checked_on_every_arm_without_inputs(clause):
    with pytest.raises(RuleError, match="length"):
        clause("input x: number\ny: mm =\n  when x > 0: 1 mm\n  otherwise: 1 kN")


def test_order_is_free_and_a_cycle_is_named(clause):
    assert clause("b: number = a + 1\na: number = 1").check().values["b"] == 2
    with pytest.raises(RuleError, match="a → b → a"):
        clause("a: number = b\nb: number = a")


TABLE = """
input x: mm
table t
  from "a book"
  by x {}
  rows
    | x [cm] | y [kN] |
    | {}     | 10     |
    | {}     | 30     |
y: kN = t(x).y
"""


@pytest.mark.parametrize(
    ("layout", "found", "refused"),
    [
        (("", 1, 2), {10: 10, 20: 30}, [9, 15, 21]),
        (("interpolated", 1, 2), {10: 10, 12: 14, 20: 30}, [9.99, 20.01]),
        (("", "0..1", ">1..2"), {0: 10, 10: 10, 10.01: 30, 20: 30}, [-1, 20.01]),
        (("", "0..<1", "1..2"), {9.99: 10, 10: 30}, [21]),
    ],
)
def test_a_table_gives_what_it_declares_and_never_a_neighbour(clause, layout, found, refused):
    rule = clause(TABLE.format(*layout))
    assert {x: rule.check(x=f"{x} mm").values["y"] for x in found} == found
    for x in refused:
        with pytest.raises(InputError, match="has no row"):
            rule.check(x=f"{x} mm")


def test_rows_that_overlap_are_refused(clause):
    with pytest.raises(RuleError, match="both of these rows"):
        clause(TABLE.format("", "0..1", "1..2"))


def test_a_row_as_an_input_from_a_csv_file(clause, rule_folder):
    rule_folder("grade,f [MPa],from\nGL24h,24,A\nGL28c,,B\n", "grades.csv")
    rule = clause(
        "input material: row of grades\nf: MPa = material.f",
        'table grades\n  by grade\n  rows "grades.csv"',
    )
    result = rule.check(material="gl 24h")
    assert (result.values["f"], result.to_dict()["steps"][0]["origin"]) == (24, "A")
    with pytest.raises(InputError, match="no value of f"):
        rule.check(material="GL28c")
