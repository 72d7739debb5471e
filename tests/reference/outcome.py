"""The result of a reference function."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Outcome:
    """Computed values, utilisations, the limits that are broken, and whether a check is waived."""

    values: dict[str, float] = field(default_factory=dict)
    utilisations: dict[str, float] = field(default_factory=dict)
    violated: list[str] = field(default_factory=list)
    exempt: bool = False

    @property
    def utilisation(self) -> float | None:
        """The governing utilisation, or None if nothing is verified."""
        return max(self.utilisations.values(), default=None)

    @property
    def verdict(self) -> str:
        """The first that applies of not_required, outside, fail, pass and computed."""
        if self.exempt:
            return "not_required"
        if self.violated:
            return "outside"
        if not self.utilisations:
            return "computed"
        return "pass" if all(u <= 1 + 1e-12 for u in self.utilisations.values()) else "fail"
