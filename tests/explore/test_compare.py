"""A compared case must be the one that `check` gives for inputs converted in the test."""

import json
import pickle

import pytest

import clausework
from clausework.analyse.library import Library
from clausework.explore.matches import check_matches

DIN, ANNEX = "din1052_2004.hole", "din_en1995_na_2013.hole"
DRAFT, OFF_AXIS = "pren1995_2023.hole", "pren1995_2023.eccentric_hole"
KOLB, KOLB_OFF_AXIS = "kolb_epple_1985.hole", "kolb_epple_1985.eccentric_hole"
TIMBER = {"material": "GL24h", "service_class": 1, "load_duration": "medium"}
BEAM = {"h": "800 mm", "b": "180 mm", "V_d": "32 kN", "M_d": "48 kNm"} | TIMBER
ROUND = BEAM | {"shape": "round", "h_d": "160 mm"}
NOTCH = {"h": "600 mm", "b": "160 mm", "V_d": "32 kN"} | TIMBER


def words(inputs):
    return [f"{name}={value}" for name, value in inputs.items()]


def utilisation(clause, inputs):
    return pytest.approx(clausework.load(clause).check(inputs).utilisation, rel=1e-12)


def test_one_hole_under_three_codes(run):
    status, out, _ = run("compare", DIN, ANNEX, DRAFT, *words(ROUND), "--json")
    data = json.loads(out)
    assert status == 3 and data["warnings"] == []
    assert [case["verdict"] for case in data["cases"]] == ["pass", "outside", "pass"]
    assert "h_d ≤ 0.15 · h" in data["cases"][1]["governing"]
    assert data["cases"][2]["carried"]["d"] == "h_d"
    draft = BEAM | {"shape": "round", "d": "160 mm"}
    assert data["cases"][2]["utilisation"] == utilisation(DRAFT, draft)
    assert clausework.compare([DRAFT, DIN], draft).results[DIN].utilisation == utilisation(
        DIN, ROUND
    )


@pytest.mark.parametrize(("moment", "e"), [("48 kNm", -120), ("-48 kNm", 120)])
def test_the_chords_keep_their_places(moment, e):
    high = ROUND | {"h_ro": "200 mm", "M_d": moment}
    results = clausework.compare([DIN, OFF_AXIS], high).results
    assert results[DIN].values["h_ru"] == results[OFF_AXIS].values["h_rl"] == 440
    assert (results[OFF_AXIS].values["h_ru"], results[OFF_AXIS].values["e"]) == (200, e)
    back = clausework.compare([OFF_AXIS, ANNEX], BEAM, M_d=moment, d="160 mm", e=f"{e} mm")
    assert back.results[ANNEX].values["h_ro"] == 200


@pytest.mark.parametrize("centred", [DRAFT, KOLB])
def test_an_eccentric_hole_is_not_compared_as_a_centred_one(run, centred):
    status, out, err = run("compare", DIN, centred, *words(ROUND), "h_ro=200mm")
    assert status == 2 and "NO RESULT" in out and "only if h_ro = h_ru" in err
    assert run("compare", DIN, centred, *words(ROUND), "h_ro=320mm").status == 0


def test_a_later_input_cannot_make_another_detail():
    with pytest.raises(clausework.InputError, match="only if h_ro = h_ru"):
        clausework.compare([DRAFT, DIN], BEAM, shape="round", d="160 mm", h_ro="200 mm")
    with pytest.raises(clausework.InputError, match=r"holes .* cannot be carried over"):
        clausework.compare([DRAFT, DIN], BEAM, shape="round", d="160 mm", holes=2, l_z="800 mm")


def test_a_carried_value_stays_exactly_at_a_limit():
    # The chord is exactly 0.25 h, and reaches the report by way of an irrational distance.
    results = clausework.compare([DIN, KOLB_OFF_AXIS], ROUND, h_ro="200 mm").results
    assert results[KOLB_OFF_AXIS].verdict == "pass"
    assert results[KOLB_OFF_AXIS].values["q_o"] == 200


def test_allowable_stresses_beside_design_values_say_so(run):
    out = " ".join(run("compare", DIN, KOLB, *words(ROUND)).out.split())
    assert "not on one scale" in out and "allowable stresses and service loads in kolb" in out
    assert "Not carried over to kolb_epple_1985.hole: material" in out
    slot = ROUND | {"shape": "rectangular", "a": "300 mm", "Q": "20 kN"}
    comparison = clausework.compare([DIN, KOLB], slot)
    assert "not on one scale" in comparison.warnings[0] and "one scale" in repr(comparison)
    values = comparison.results[KOLB].values
    assert (values["B"], values["b"], values["Q"]) == (180, 160, 20)


def test_a_service_load_never_becomes_a_design_force():
    report = {"shape": "round", "H": "800 mm", "B": "180 mm", "d": "160 mm", "Q": "20 kN"}
    report |= {"M_I": "30 kNm", "M_II": "30 kNm"} | TIMBER
    with pytest.raises(clausework.InputError, match=r"missing:\n  V_d"):
        clausework.compare([KOLB, DIN], report)
    results = clausework.compare([KOLB, DRAFT, DIN], report, V_d="32 kN", M_d="48 kNm").results
    assert results[DIN].utilisation == utilisation(DIN, ROUND)


def test_notches_and_the_crack_factor():
    old, new = "din1052_2004.notch", "en1995_2014.notch"
    notch = NOTCH | {"h_e": "450 mm", "c": "100 mm", "epsilon": "45 deg"}
    expected = utilisation(new, NOTCH | {"h_ef": "450 mm", "x": "100 mm", "i": 1})
    assert clausework.compare([old, new], notch).results[new].utilisation == expected
    with pytest.raises(clausework.InputError, match=r"en1995_2014\.notch\.f_v_d="):
        clausework.compare([old, new], notch, f_v_d="2 MPa")
    both = clausework.compare([old, new], notch | {"f_v_d": "2 MPa", f"{new}.f_v_d": "3 MPa"})
    assert both.results[new].values["f_v_d"] == 3
    back = clausework.compare([new, old], NOTCH, h_ef="450 mm", x="0 mm", i=1, f_v_d="2 MPa")
    assert back.results[old].values["f_v_d"] == pytest.approx(0.67 * 2)
    assert back.results[old].values["epsilon"] == 45


OWN = """
clause first
  input h: positive mm
  input offset: mm = 0 mm
  check h + abs(offset) <= 100 mm
clause second
  input h: positive mm = 1 mm
  input w: optional mm
  check h <= 200 mm
  {}
clause third
  input w: optional mm
  input depth: positive mm
  check depth <= 400 mm
  matches second with depth = h
"""


@pytest.fixture
def own(run, rule_folder):
    def compare(statement, *arguments):
        return run("compare", "--rules", rule_folder(OWN.format(statement)), *arguments)

    return compare


@pytest.mark.parametrize(
    ("statement", "arguments", "message"),
    [
        ("", "own.first own.second h=50mm", "nothing is matched by name alone"),
        ("matches first with w = offset", "own.first own.second h=50mm", "no rule matches it to h"),
        ("matches first with h = h", "own.first own.second h=50mm offset=1mm", "another detail"),
        (
            "matches first with h = 2 * h, w = offset",
            "own.second own.first h=5mm",
            "no rule matches",
        ),
        ("matches first with h = h - 60 mm", "own.first own.second h=50mm", "must be above zero"),
        ("matches first with h = h", "own.first own.second own.third h=5mm w=1mm", "own.third.w="),
        ("matches first with h = h", "own.first own.second hh=50mm", "none of these clauses"),
        ("matches first with h = h", "own.first own.second own.h=50mm", "cannot tell which"),
        ("matches first with h = h", "own.first own.first h=50mm", "two or more different"),
    ],
)
def test_what_cannot_be_carried_is_refused(own, statement, arguments, message):
    status, _, err = own(statement, *arguments.split())
    assert status == 2 and message in err


def test_a_chain_of_own_clauses_in_both_directions(rule_folder):
    folder = rule_folder(OWN.format("matches first with h = h"))
    first, third = (clausework.load(f"own.{name}", folder) for name in ("first", "third"))
    first = pickle.loads(pickle.dumps(first))
    assert clausework.compare([first, third], h="50 mm").results["own.third"].utilisation == 0.125
    back = clausework.compare([third, first], depth="50 mm")
    assert back.results["own.first"].utilisation == 0.5
    assert back.to_dict()["cases"][1]["by_way_of"] == ["own.second"]


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("matches frist with h = h", "did you mean own.first"),
        ("matches first", "by name alone"),
        ("matches second with h = h", "two different clauses"),
        ("matches first with depth = h", "has no input depth"),
        ("matches first with h = w", "unknown name w"),
        ("matches first with h = h^2", "must be a length"),
        ("matches first with h = h, h = offset", "matched twice"),
        ("matches first with h = h when h > 3", "cannot be compared"),
    ],
)
def test_wrong_statements(rule_folder, statement, message):
    library = Library([rule_folder(OWN.format(statement))])
    with pytest.raises(clausework.RuleError, match=message):
        check_matches(library, library.clause("own.second"))


def test_a_clause_in_between_learns_the_sign_of_the_moment():
    report = {"H": "800 mm", "B": "180 mm", "c_o": "250 mm", "c_u": "450 mm", "a": "200 mm"}
    report |= {
        "Q": "20 kN",
        "M_1": "30 kNm",
        "M_3": "30 kNm",
        "V_d": "32 kN",
        "M_d": "-48 kNm",
    } | TIMBER
    assert (
        clausework.compare([KOLB_OFF_AXIS, OFF_AXIS], report).results[OFF_AXIS].values["e"] == 100
    )


@pytest.mark.parametrize("c", [300, 320, 333, 350])
def test_noise_in_a_carried_root_does_not_move_a_hole_off_the_axis(c):
    given = {"shape": "round", "H": "800 mm", "B": "180 mm", "c_o": f"{c} mm", "c_u": f"{c} mm"}
    given |= {"Q": "32 kN", "M_1": "48 kNm", "M_3": "48 kNm"} | TIMBER
    given |= {"V_d": "45 kN", "M_d": "67 kNm"}
    values = clausework.compare([KOLB_OFF_AXIS, DRAFT], given).results[DRAFT].values
    # The two 45° points of a circle lie d / √2 apart in height.
    assert values["d"] == pytest.approx(2**0.5 * (800 - 2 * c), rel=1e-12)
    with pytest.raises(clausework.InputError, match="only if h_ro = h_ru"):
        clausework.compare([KOLB_OFF_AXIS, DRAFT], given, c_u=f"{c}.000000001 mm")
