"""One published figure, beside ours."""

from dataclasses import dataclass

AGREES, KNOWN, FAILS = "agrees", "known", "fails"


@dataclass(frozen=True)
class Case:
    """`tolerance` is relative, and follows from the rounding of the printed figure or its inputs.

    A known difference has a `reason`, and the value `recomputed` independently from the paper's
    inputs, which ours must then match instead.
    """

    source: str
    name: str
    unit: str
    ours: float
    printed: float
    tolerance: float
    reason: str = ""
    recomputed: float | None = None

    @property
    def difference(self) -> float:
        """Ours over the printed figure, less one. Where that figure is zero, ours itself."""
        return self.ours / self.printed - 1 if self.printed else self.ours

    @property
    def status(self) -> str:
        if self._is_near(self.printed):
            return AGREES
        if self.reason and self.recomputed is not None and self._is_near(self.recomputed):
            return KNOWN
        return FAILS

    def _is_near(self, target: float) -> bool:
        return abs(self.ours - target) <= self.tolerance * abs(target)


def rounding(figure: float, last_digit: float) -> float:
    """The tolerance of a figure whose last printed digit is worth `last_digit`."""
    return last_digit / 2 / abs(figure)
