"""A liquid and the vapor in equilibrium with it, and what a model's solver must offer to find them."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from ...reference.equilibrium.phase_envelope import Boundary

HIGHEST_PRESSURE = 1e8
"""In Pa. A line that is still open here is not followed further."""


class TieLine(NamedTuple):
    T: float
    P: float
    xs: Sequence[float]
    ys: Sequence[float]
    contrast: float
    """The logarithm of the liquid's reduced density over the vapor's. It is zero at a critical point."""
    other_liquid: Sequence[float] | None = None
    """The mole fractions of a second liquid, if the model would form one."""
    solution: object = None
    """The solver's own record, from which it starts at a neighbouring state."""


class Solver(Protocol):
    """Where there is no answer, or none is found, each method raises ``NoSuchStateError``."""

    Tcs: Sequence[float]
    triple_points: Sequence[float]
    has_critical_point: bool
    """An activity model has none, so it gives a liquid at any temperature."""
    forms_two_liquids: bool
    """Whether a liquid that splits gives the state of three phases, or is only marked."""

    def saturation(
        self,
        zs: Sequence[float],
        dew: bool,
        T: float | None = None,
        P: float | None = None,
        near: TieLine | None = None,
    ) -> TieLine:
        """The bubble or dew point, at T or at P. Of two dew points, it is the one at the lower pressure."""

    def upper_dew_point(self, zs: Sequence[float], T: float) -> TieLine:
        """The second dew point of a retrograde gas."""

    def tie_line(self, guess: TieLine) -> TieLine:
        """The two phases of a binary at the T and P of ``guess``."""

    def envelope(self, zs: Sequence[float]) -> Boundary: ...

    def doubt(self, found: TieLine) -> str:
        """Why this point lies outside what the model is made for; empty if it does not."""


def usual_temperatures(solver: Solver, zs: Sequence[float], dew: bool) -> tuple[float, float]:
    """From about the atmospheric boiling point, and above freezing, to just short of the line's warm end."""
    kind = "dew" if dew else "bubble"
    ends = [float(line.T.max()) for line in solver.envelope(zs).lines if line.kind == kind]
    high = 0.98 * max(ends, default=sum(z * Tc for z, Tc in zip(zs, solver.Tcs, strict=True)))
    freezing = max(T for z, T in zip(zs, solver.triple_points, strict=True) if z > 0.05 or z == max(zs))
    return min(max(0.6 * high, freezing), 0.95 * high), high
