"""Design strengths in N/mm², X_d = k_mod X_k / gamma_M.

Strength classes follow EN 338:2016 and EN 14080:2013, k_mod EN 1995-1-1 Table 3.1, and glue lines
DIN EN 1995-1-1/NA Table NA.12. `annex` is "german" or "recommended". No size factor k_h is applied.
"""

DURATIONS = ("permanent", "long", "medium", "short", "instantaneous")
K_MOD = {
    1: (0.6, 0.7, 0.8, 0.9, 1.1),
    2: (0.6, 0.7, 0.8, 0.9, 1.1),
    3: (0.5, 0.55, 0.65, 0.7, 0.9),
}
GAMMA_M = {
    "german": {"solid": 1.3, "glulam": 1.3, "lvl": 1.3, "connections": 1.3},
    "recommended": {"solid": 1.3, "glulam": 1.25, "lvl": 1.2, "connections": 1.3},
}
_SOFTWOOD_SHEAR = {14: 3.0, 16: 3.2, 18: 3.4, 20: 3.6, 22: 3.8}
# Strength class: (product, f_m_k, f_t_90_k, f_v_k).
CLASSES = {
    f"C{f_m}": ("solid", f_m, 0.4, _SOFTWOOD_SHEAR.get(f_m, 4.0))
    for f_m in (14, 16, 18, 20, 22, 24, 27, 30, 35, 40, 45, 50)
} | {f"GL{f_m}{layup}": ("glulam", f_m, 0.5, 3.5) for f_m in range(20, 33, 2) for layup in "hc"}
# Stress area in mm² of a metric threaded rod, by diameter.
STRESS_AREA = {
    6: 20.1, 8: 36.6, 10: 58.0, 12: 84.3, 14: 115.0, 16: 157.0,
    18: 192.0, 20: 245.0, 22: 303.0, 24: 353.0, 27: 459.0, 30: 561.0,
}  # fmt: skip


def k_mod(*, service_class, load_duration):
    """The same for solid timber, glulam, LVL and plywood."""
    return K_MOD[service_class][DURATIONS.index(load_duration)]


def gamma_M(*, material, annex="german"):
    """Partial factor of a strength class."""
    return GAMMA_M[annex][CLASSES[material][0]]


def k_cr(*, material, annex="german"):
    """Crack factor of EN 1995-1-1 6.1.7 (2)."""
    product, _, _, f_v_k = CLASSES[material]
    return {"german": {"solid": 2.0, "glulam": 2.5}[product] / f_v_k, "recommended": 0.67}[annex]


def _design(f_k, gamma, service_class, load_duration):
    return k_mod(service_class=service_class, load_duration=load_duration) * f_k / gamma


def f_m_d(*, material, service_class, load_duration, annex="german"):
    """Bending strength."""
    gamma = gamma_M(material=material, annex=annex)
    return _design(CLASSES[material][1], gamma, service_class, load_duration)


def f_t_90_d(*, material, service_class, load_duration, annex="german"):
    """Tensile strength across the grain."""
    gamma = gamma_M(material=material, annex=annex)
    return _design(CLASSES[material][2], gamma, service_class, load_duration)


def f_v_d(*, material, service_class, load_duration, annex="german", cracked=True):
    """Shear strength, times k_cr. Pass cracked=False only where the clause applies k_cr itself."""
    f_v_k = CLASSES[material][3] * (k_cr(material=material, annex=annex) if cracked else 1)
    return _design(f_v_k, gamma_M(material=material, annex=annex), service_class, load_duration)


def f_k1_d(*, l_ad, service_class, load_duration):
    """Bond strength of a glued-in rod. The table stops at l_ad = 1000 mm."""
    if not 0 < l_ad <= 1000:
        raise ValueError(f"no bond strength for l_ad = {l_ad} mm")
    f_k = 4.0 if l_ad <= 250 else 5.25 - 0.005 * l_ad if l_ad <= 500 else 3.5 - 0.0015 * l_ad
    return _design(f_k, 1.3, service_class, load_duration)


def f_k2_d(*, service_class, load_duration):
    """Bond strength of a glued-on plate."""
    return _design(0.75, 1.3, service_class, load_duration)


def f_k3_d(*, service_class, load_duration):
    """Bond strength of a glued-on plate whose shear is spread evenly (apex zones)."""
    return _design(1.5, 1.3, service_class, load_duration)
