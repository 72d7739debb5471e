"""Names: `σ_m_d` and `sigma_m_d` are one."""

import unicodedata

_SPELLED = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma tau upsilon phi chi psi omega"
)
_SMALL = dict(zip(_SPELLED.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
GREEK = _SMALL | {name.capitalize(): letter.upper() for name, letter in _SMALL.items()}
_BY_LETTER = {letter: name for name, letter in GREEK.items()}

RESERVED = frozenset(
    {"and", "or", "not", "is", "in", "for", "when", "otherwise", "shown", "empirical", "pi"}
)


def plain_name(name: str) -> str:
    if name.isascii():
        return name
    parts = unicodedata.normalize("NFKC", name).split("_")
    return "_".join(_BY_LETTER.get(part, part) for part in parts)


def symbol_parts(name: str) -> tuple[str, tuple[str, ...]]:
    """The letter and the subscripts that a name prints as: `beta_K` is β with K."""
    base, *subscripts = (GREEK.get(part, part) for part in name.split("_") if part)
    return base, tuple(subscripts)
