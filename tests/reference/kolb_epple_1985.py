"""Holes in glulam beams, after Kolb and Epple (FMPA Stuttgart, 1985), in N and mm.

Allowable-stress design. Forces and moments count by their magnitude. The report writes l_v for
two lengths: here `l_v` carries the tension across the grain (section 5.6), and `l_end` is the
distance from the beam end to the hole (section 7). A limit whose optional input is missing is
not checked. Values are computed outside the limits too, since Table 5 runs past them.
"""

import math

from .outcome import Outcome

SIGMA_B_ZUL = 14.0
TAU_ZUL = 1.2
SIGMA_Z_ZUL = 0.2
XI = 0.008  # Eq. 12
PLYWOOD_SIGMA_ZUL = 2.0
GLUE_TAU_ZUL = 1.5


def _shear_share(x: float, H: float) -> float:
    """Share of Q carried between an edge and the depth x: Eq. 1 integrated (sheet 24)."""
    return 3 * (x / H) ** 2 - 2 * (x / H) ** 3


def _opening(
    shape: str, H: float, a: float | None, b: float | None, d: float | None
) -> tuple[float, float, float]:
    """Length, depth, and the depth e between the points where the hole cracks."""
    if shape == "rectangular" and a is not None and b is not None:
        length, depth, e = a, b, b
    elif shape == "round" and d is not None:
        length, depth, e = d, d, d / math.sqrt(2)
    else:
        raise ValueError("a hole is rectangular, with a and b, or round, with d")
    if length <= 0 or not 0 < depth < H:
        raise ValueError("the hole must have a size and leave two chords")
    return length, depth, e


def _below(value: float | None, bound: float) -> bool:
    """Whether a given value falls short of a bound by more than rounding noise."""
    return value is not None and value < bound and not math.isclose(value, bound)


def _geometry_limits(H: float, chord: float, a: float | None, l_end: float | None) -> list[str]:
    """The three limits that open section 7; `chord` is the smaller clear chord."""
    violated = []
    if _below(chord, 0.25 * H):
        violated.append("chord >= 0.25 H")
    if a is not None and _below(H, a):
        violated.append("a <= H")
    if _below(l_end, H):
        violated.append("l_end >= H")
    return violated


def _plate_limits(t: float, plies: int | None, a_1: float | None, length: float) -> list[str]:
    """Section 7.3.5: two equal plates of 10 mm and five plies at least, and their overhang."""
    violated = []
    if _below(t / 2, 10):
        violated.append("t / 2 >= 10 mm")
    if _below(plies, 5):
        violated.append("plies >= 5")
    if _below(a_1, 0.25 * length):
        violated.append("a_1 >= 0.25 a")
    return violated


def hole(
    *,
    shape: str,
    H: float,
    B: float,
    Q: float,
    M_II: float,
    M_I: float | None = None,
    a: float | None = None,
    b: float | None = None,
    d: float | None = None,
    l_end: float | None = None,
    moment_lever: str = "c",
) -> Outcome:
    """Centred hole without reinforcement: Eq. 1-3, 11-13, 16, 17 and sheets 29-31.

    M_I acts at the centre of the hole, M_II at the corner (or 45° point) with the larger moment.

    Judgements:
    - l_v = H - c has no equation in the text; it is read off Table 5.
    - beta_K stays at 1.05 below a/b = 1 (Table 3) and follows Eq. 13 past the table's end at 3.
      It raises the bending and shear stresses of section II, not Z, as on the sheets.
    - Eq. 11 divides by c (section 5.2). `moment_lever="chord"` divides by the clear chord, as
      sheet 31 does; the two differ for round holes only.
    - The limit of 0.25 H applies to the clear chord, also where the hole is round.
    - Every stress at the hole is checked. The support and midspan lines of the sheets are not.
    """
    length, depth, e = _opening(shape, H, a, b, d)
    Q, M_II = abs(Q), abs(M_II)
    chord = (H - depth) / 2
    c = (H - e) / 2
    k_1 = 0.5 - _shear_share(c, H)
    k_2 = 4 * c * (H - c) / H**2
    l_v = H - c
    beta_K = 1.0 if shape == "round" else 0.88 + 0.17 * max(length / depth, 1.0)
    I_I = B * (H**3 - depth**3) / 12
    I_II = B * (H**3 - e**3) / 12
    tau_V = 1.5 * Q / (B * H)
    Z_Q = k_1 * Q
    Z_M = XI * M_II / {"c": c, "chord": chord}[moment_lever]
    values = {
        "c": c,
        "e": e,
        "k_1": k_1,
        "k_2": k_2,
        "l_v": l_v,
        "beta_K": beta_K,
        "I_V": B * H**3 / 12,
        "I_I": I_I,
        "I_II": I_II,
        "tau_V": tau_V,
        "tau_chord": 1.5 * (Q / 2) / (B * chord),
        "tau_star": tau_V * k_2 * beta_K,
        "sigma_II_a": beta_K * M_II * H / (2 * I_II),
        "sigma_II_i": beta_K * M_II * e / (2 * I_II),
        "Z_Q": Z_Q,
        "Z_M": Z_M,
        "Z": Z_Q + Z_M,
        "sigma_z": (Z_Q + Z_M) / (0.5 * B * l_v),
    }
    allowable = {
        "sigma_z": SIGMA_Z_ZUL,
        "sigma_II_a": SIGMA_B_ZUL,
        "tau_chord": TAU_ZUL,
        "tau_star": TAU_ZUL,
    }
    if M_I is not None:
        values["sigma_I_a"] = abs(M_I) * H / (2 * I_I)
        allowable["sigma_I_a"] = SIGMA_B_ZUL
    return Outcome(
        values=values,
        utilisations={name: values[name] / limit for name, limit in allowable.items()},
        violated=_geometry_limits(H, chord, length, l_end),
        exempt=False,
    )


def eccentric_hole(
    *,
    H: float,
    B: float,
    c_o: float,
    c_u: float,
    Q: float,
    M_1: float,
    M_3: float,
    shape: str = "rectangular",
    a: float | None = None,
    l_end: float | None = None,
) -> Outcome:
    """Hole off the beam axis: Eq. 4-10, sheet 25 and section 7.3.2.

    Corner 1 lies on the lower chord c_u, corner 3 on the upper chord c_o. For a round hole both
    reach to the 45° points.

    Judgements:
    - Eq. 6 and 7 are printed for c_o/c_u = 0.5. For any ratio, Eq. 1 is integrated from the
      hole's edge to the dividing line x_1 of Eq. 5.
    - Eq. 4, which the report rejects, is only reported (`x_1_inertia`), with its missing H.
    - Each corner divides its moment by its own chord, as three of summary 3's four forces do.
    - Both corners take l_v from the smaller chord, as section 7.3.2 does for corner 1.
    - The report gives no bending check for this case, so there is none here.
    """
    if min(c_o, c_u) <= 0 or c_o + c_u >= H:
        raise ValueError("the chords must be positive and leave a hole")
    Q = abs(Q)
    x_1 = c_o / (c_o + c_u) * H
    k_corner_1 = _shear_share(H - x_1, H) - _shear_share(c_u, H)
    k_corner_3 = _shear_share(x_1, H) - _shear_share(c_o, H)
    Z_M_1 = XI * abs(M_1) / c_u
    Z_M_3 = XI * abs(M_3) / c_o
    Z_1 = k_corner_1 * Q + Z_M_1
    Z_3 = k_corner_3 * Q + Z_M_3
    c = min(c_o, c_u)
    l_v = H - c
    sigma_z = max(Z_1, Z_3) / (0.5 * B * l_v)
    crown = {"rectangular": 0.0, "round": (H - c_o - c_u) * (math.sqrt(2) - 1) / 2}[shape]
    tau_chord = 1.5 * Q / (B * (c_o + c_u - 2 * crown))
    return Outcome(
        values={
            "x_1": x_1,
            "x_1_inertia": c_o**3 / (c_o**3 + c_u**3) * H,
            "Z_Q_1": k_corner_1 * Q,
            "Z_Q_3": k_corner_3 * Q,
            "Z_Q_symmetric": (0.5 - _shear_share(c, H)) * Q,
            "Z_M_1": Z_M_1,
            "Z_M_3": Z_M_3,
            "Z_1": Z_1,
            "Z_3": Z_3,
            "l_v": l_v,
            "sigma_z": sigma_z,
            "tau_chord": tau_chord,
        },
        utilisations={"sigma_z": sigma_z / SIGMA_Z_ZUL, "tau_chord": tau_chord / TAU_ZUL},
        violated=_geometry_limits(H, c - crown, a, l_end),
        exempt=False,
    )


def interaction(*, sigma_B: float, sigma_z: float, tau: float) -> Outcome:
    """The simple and the extended Norris criterion: section 5.4, Eq. 14 and 15.

    Judgements:
    - Stresses count by magnitude, so the mixed term of Eq. 15 always relieves. Table 4 agrees:
      no test has a larger ratio under Eq. 15 than under Eq. 14.
    - The utilisations are the left sides as printed. Their roots, which grow in step with the
      load, are the values `eta_simple` and `eta_extended`.
    """
    bending = abs(sigma_B) / SIGMA_B_ZUL
    tension = abs(sigma_z) / SIGMA_Z_ZUL
    simple = bending**2 + tension**2 + (tau / TAU_ZUL) ** 2
    extended = simple - bending * tension
    sides = {"norris_simple": simple, "norris_extended": extended}
    return Outcome(
        values={**sides, "eta_simple": math.sqrt(simple), "eta_extended": math.sqrt(extended)},
        utilisations=sides,
        violated=[],
        exempt=False,
    )


def plywood(
    *,
    Z: float,
    t: float,
    a_1: float,
    H: float,
    shape: str = "rectangular",
    a: float | None = None,
    b: float | None = None,
    d: float | None = None,
    l_end: float | None = None,
    plies: int | None = None,
) -> Outcome:
    """Plywood glued to both faces of a centred hole: section 7.3.1, with the limits of 7.3.5.

    t is the thickness of both plates together, a_1 their overhang beside the hole.

    Judgements:
    - At a round hole the stressed width starts at the 45° point, so it exceeds a_1 by (d - e)/2.
      The text is silent; the stresses of summary 4 reproduce only this way.
    - A width beyond 0.6 l_v is not counted, but is no violation. The guideline's a_1 >= 0.25 a
      stays in force, with d for a.
    - The glue line is 0.5 b high as printed. The example equates this with the chord, which is
      never smaller within the limits.
    """
    length, depth, e = _opening(shape, H, a, b, d)
    l_v = (H + e) / 2
    a_1_ef = min(a_1 + (depth - e) / 2, 0.6 * l_v)
    sigma_z = abs(Z) / (t * a_1_ef)
    tau_a = abs(Z) / (2 * a_1_ef * 0.5 * depth)
    return Outcome(
        values={"l_v": l_v, "a_1_ef": a_1_ef, "sigma_z": sigma_z, "tau_a": tau_a},
        utilisations={"sigma_z": sigma_z / PLYWOOD_SIGMA_ZUL, "tau_a": tau_a / GLUE_TAU_ZUL},
        violated=_geometry_limits(H, (H - depth) / 2, length, l_end)
        + _plate_limits(t, plies, a_1, length),
        exempt=False,
    )


def plywood_simplified(
    *,
    H: float,
    B: float,
    Q: float,
    t: float,
    shape: str = "rectangular",
    a: float | None = None,
    b: float | None = None,
    d: float | None = None,
    a_1: float | None = None,
    l_end: float | None = None,
    plies: int | None = None,
) -> Outcome:
    """Total plywood thickness without a stress analysis: section 7.3.5, empirical in N/mm².

    Judgements:
    - The formula's b is the beam width B, not the hole depth: the text calls its result at
      1.2 N/mm² 63 % of the width.
    - tau_Q is taken on the gross section at the centre of the hole, as in the guideline that the
      formula imitates, and is itself checked against 1.2 N/mm².
    - The hole may take 0.4 H only. The other limits of section 7 stay in force.
    """
    length, depth, _ = _opening(shape, H, a, b, d)
    tau_Q = 1.5 * abs(Q) / (B * H)
    t_req = (0.15 + 0.4 * tau_Q) * B
    violated = ["b <= 0.4 H"] if _below(0.4 * H, depth) else []
    violated += _geometry_limits(H, (H - depth) / 2, length, l_end)
    violated += _plate_limits(t, plies, a_1, length)
    return Outcome(
        values={"tau_Q": tau_Q, "t_req": t_req},
        utilisations={"t": t_req / t, "tau_Q": tau_Q / TAU_ZUL},
        violated=violated,
        exempt=False,
    )


def glued_rod(
    *, d_e: float, l_ad: float = 125.0, Z: float | None = None, nu: float | None = None
) -> Outcome:
    """Pull-out load of one ribbed bar set in epoxy: section 6.3, empirical in mm.

    Judgements:
    - F_max is a mean failure load and the report names no safety factor. There is a utilisation
      only if the caller supplies one as `nu`.
    - The line was fitted at a glued length of 125 mm; any other length is a violation.
    """
    F_max = (10.75 + 2.5 * d_e) * 1000
    values = {"F_max": F_max, "tau_max": F_max / (math.pi * d_e * l_ad)}
    utilisations = {}
    if Z:
        values["safety"] = F_max / abs(Z)
    if Z is not None and nu is not None:
        utilisations["Z"] = nu * abs(Z) / F_max
    violated = []
    if not 8 <= d_e <= 20:
        violated.append("8 mm <= d_e <= 20 mm")
    if not math.isclose(l_ad, 125):
        violated.append("l_ad = 125 mm")
    return Outcome(values=values, utilisations=utilisations, violated=violated, exempt=False)
