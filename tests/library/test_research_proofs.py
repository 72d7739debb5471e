"""A proof stands on the rules' own definitions: one changed coefficient must refute it."""

import shutil

import pytest

from clausework.analyse.library import Library
from clausework.base.files import shipped
from clausework.verify.proofs import run_proof

KOLB, DIN, EUROCODE = "kolb_epple_1985", "din1052_2004", "en1995_2014"
HANGER, STIFFENER = "ehlbeck_goerlacher_1984", "moehler_freiseis_1983"

# Each proof is its block and the start of its title.
EQ_2 = f"{KOLB}.hole_derivation", "Eq. 2 is the integral"
EQ_17 = f"{KOLB}.hole_derivation", "Eq. 17"
EQ_6 = f"{KOLB}.eccentric_derivation", "Eq. 6 is the integral"
EQ_7 = f"{KOLB}.eccentric_derivation", "Eq. 7 is the integral"
PRINTED_6 = f"{KOLB}.eccentric_derivation", "Eq. 6 as printed"
PRINTED_7 = f"{KOLB}.eccentric_derivation", "Eq. 7 as printed"
EQ_152 = f"{KOLB}.din_hole", "DIN Eq. 152 is"
EQ_153 = f"{KOLB}.din_hole", "DIN Eq. 153 is"
ROUND_152 = f"{KOLB}.din_hole", "DIN Eq. 152 for a round"
ROUND_153 = f"{KOLB}.din_hole", "DIN Eq. 153 for a round"
EQ_154 = f"{KOLB}.din_reinforcement", "The bracket of DIN Eq. 154"
EQ_162 = f"{KOLB}.din_reinforcement", "The bracket of DIN Eq. 162"
EQ_147 = f"{EUROCODE}.din_taper", "DIN Eq. 147"
EQ_6_6 = f"{HANGER}.joist_hanger", "Eq. 6.6 follows"
EQ_5_4 = f"{HANGER}.joist_hanger", "Eq. 6.4 keeps"
EQ_1B = f"{STIFFENER}.ultimate_load", "Eq. 1b"

CHANGES = {
    "Kolb 1": (KOLB, "= 4 * tau_max", "= 5 * tau_max", [EQ_2, EQ_6, EQ_7, EQ_154, EQ_162]),
    "Kolb 2": (KOLB, "1 / 2 - 3 * (c / H)", "1 / 2 - 3.01 * (c / H)", [EQ_2, EQ_152]),
    "Kolb 5": (KOLB, "c_o / (c_o + c_u) * H", "c_o / (c_o + 2 * c_u) * H", [PRINTED_6, PRINTED_7]),
    "Kolb 6": (KOLB, "(3 * (x_1 / H)^2", "(3.01 * (x_1 / H)^2", [EQ_6, PRINTED_6]),
    "Kolb 7": (KOLB, "(3 * (1 - x_1 / H)^2", "(3.01 * (1 - x_1 / H)^2", [EQ_7, PRINTED_7]),
    "Kolb 12": (KOLB, "number = 0.008", "number = 0.009", [EQ_153]),
    "Kolb 17": (KOLB, "= 4 / H^2", "= 4.1 / H^2", [EQ_17]),
    "DIN 152": (DIN, "(3 - h_d_ef^2", "(3.01 - h_d_ef^2", [EQ_152]),
    "DIN 152, round": (DIN, "round: 0.7 * h_d", "round: 0.71 * h_d", [ROUND_152]),
    "DIN 153": (DIN, "0.008 * abs(M_d)", "0.009 * abs(M_d)", [EQ_153]),
    "DIN 153, round": (DIN, "min(h_ro + 0.15 * h_d,", "min(h_ro + 0.14 * h_d,", [ROUND_153]),
    "DIN 154": (DIN, "(1 - 3 * alpha^2", "(1 - 3.01 * alpha^2", [EQ_154]),
    "DIN 162": (DIN, "(3 * (1 - alpha)^2", "(3.01 * (1 - alpha)^2", [EQ_162]),
    "DIN 147": (DIN, "1.1 / (tan(epsilon)", "1.2 / (tan(epsilon)", [EQ_147]),
    "Eurocode 6.62": (EUROCODE, "1.1 * i^1.5", "1.1 * i^1.4", [EQ_147]),
    "hanger 5.4": (HANGER, "number = 2.5 * H_N", "number = 2.6 * H_N", [EQ_5_4]),
    "hanger 6.3": (HANGER, "= (F_par / F_par_zul)^2", "= (F_par / F_par_zul)^3", [EQ_6_6]),
    "hanger 6.4": (HANGER, "kN = 0.4 * F_par_zul", "kN = 0.41 * F_par_zul", [EQ_6_6]),
    "hanger 6.6": (HANGER, "(2.5 * H_N / H * sin", "(2.4 * H_N / H * sin", [EQ_6_6]),
    "stiffener 1b": (STIFFENER, "t_w * (a + 2.5", "t_w * (a + 2.6", [EQ_1B]),
}
PROOFS = sorted({proof for *_, proofs in CHANGES.values() for proof in proofs})
SHIPPED = Library()


def outcome(library, block, title):
    clause = library.block(block)
    (rule,) = (rule for rule in clause.proofs if rule.text.en.startswith(title))
    return run_proof(clause, rule).outcome


@pytest.mark.parametrize(("block", "title"), PROOFS)
def test_the_shipped_rules_are_proved(block, title):
    assert outcome(SHIPPED, block, title) == "proved"


@pytest.mark.parametrize("change", CHANGES)
def test_a_changed_coefficient_refutes_the_proof(change, tmp_path):
    source, right, wrong, proofs = CHANGES[change]
    copy = shutil.copytree(shipped("rules") / source, tmp_path / source)
    texts = {path: path.read_text(encoding="utf-8") for path in copy.glob("*.rule")}
    assert any(right in text for text in texts.values())
    for path, text in texts.items():
        path.write_text(text.replace(right, wrong), encoding="utf-8")
    library = Library([copy])
    assert [outcome(library, *proof) for proof in proofs] == ["refuted"] * len(proofs)
