"""What we use of thermo's flashers, which have no annotations of their own."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from thermo import FlashPureVLS, FlashVL, FlashVLN

from .phase import ReferencePhase

STOCK_FLASHERS: tuple[type, ...] = (FlashPureVLS, FlashVLN, FlashVL)
Found: TypeAlias = tuple[
    ReferencePhase | None, list[ReferencePhase], list[None], list[float], dict[str, float]
]
"""thermo's order: gas, liquids, solids, their mole fractions, and how it converged."""


class Flashed(Protocol):
    """thermo's ``EquilibriumState``."""

    T: float
    P: float
    phases: list[object]
    flash_convergence: dict[str, float]

    def value(self, name: str) -> float: ...


class Constants(Protocol):
    """thermo's ``ChemicalConstantsPackage``."""

    N: int
    CASs: list[str]
    names: list[str] | None
    MWs: list[float]
    Hfgs: list[float]
    Gfgs: list[float]
    Sfgs: list[float]


if TYPE_CHECKING:

    class Flasher:
        """What we use of thermo's ``Flash``, which has no annotations."""

        N: int
        constants: Constants
        correlations: object
        settings: object
        gas: ReferencePhase
        liquid: ReferencePhase
        liquids: list[ReferencePhase]
        solids: list[object] | None
        phases: list[object]
        non_json_attributes: Sequence[str]

        def flash(self, *given: object, **specs: object) -> Flashed: ...
        def generate_VF_data(self, *given: Any, **options: Any) -> object: ...
        def _finish_initialization(self) -> None: ...

else:
    Flasher = object
