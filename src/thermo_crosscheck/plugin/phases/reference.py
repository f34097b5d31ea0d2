"""``ReferenceGas`` and ``ReferenceLiquid``: thermo phases on CoolProp's reference equations."""

import sys
from collections.abc import Mapping, Sequence
from types import FrameType
from typing import Protocol

from thermo.flash import Flash

from ...core.notices import Once
from ...core.properties import (
    ATMOSPHERE,
    GAS_CONDUCTIVITY,
    GAS_VISCOSITY,
    LIQUID_CONDUCTIVITY,
    LIQUID_VISCOSITY,
)
from ...core.ranges import checked
from ...reference.ideal_part import T_ZERO, HeatCapacity
from ...reference.identifiers.identify import identify
from ...reference.pairs.mixing import Mixing
from ...reference.pairs.mixing import mixing as best_mixing
from ...reference.system import system
from ..layering import json_path
from .flasher_layers import allow_loading_flashers, take_over
from .phase import ReferencePhase, mole_fractions
from .thermo_flasher import Constants
from .transport import transport


class Package(Protocol):
    """thermo's ``PropertyCorrelationsPackage``."""

    HeatCapacityGases: Sequence[HeatCapacity]


def _numbers(components: str | Sequence[str | None]) -> list[str]:
    if isinstance(components, Mapping):
        raise TypeError("A reference phase takes its components' names or CAS numbers, and no eos_kwargs.")
    names = [components] if isinstance(components, str) else list(components)
    if not all(names):
        raise ValueError(f"The reference equation needs each component's CAS number, not {names}.")
    return [identify(str(name))[0] for name in names]


def _listed(values: Sequence[float] | None) -> list[float] | None:
    return None if values is None else [value if value is None else float(value) for value in values]


class _Public(ReferencePhase):
    """A phase of a pure fluid or a mixture on CoolProp's reference equation, for any thermo flasher.

    ``CASs`` are CAS numbers or names, or a ``ChemicalConstantsPackage``, which also gives ``Hfs``, ``Gfs``
    and ``Sfs``. ``HeatCapacityGases`` give the ideal-gas part; they may be given as their package, or be left
    for the flasher to supply. Where the gas has no root, the ideal gas stands in, with a warning. Where the
    liquid has none, it takes the gas's, as thermo's cubic phases do.

    Raises ``NoSuchStateError`` if CoolProp lacks a component.

    >>> round(ReferenceLiquid("water", T=300, P=1e5).rho_mass(), 1)
    996.6
    """

    def __init__(
        self,
        CASs: str | Sequence[str] | Constants | None = None,
        HeatCapacityGases: Sequence[HeatCapacity] | Package | None = None,
        Hfs: Sequence[float] | None = None,
        Gfs: Sequence[float] | None = None,
        Sfs: Sequence[float] | None = None,
        T: float | None = T_ZERO,
        P: float | None = ATMOSPHERE,
        zs: Sequence[float] | None = None,
        mixing: Mixing | None = None,
    ) -> None:
        given = getattr(HeatCapacityGases, "HeatCapacityGases", HeatCapacityGases)
        # The package's own list is kept, as thermo's phases keep it.
        self.HeatCapacityGases = ideal = given if isinstance(given, list | None) else list(given)  # type: ignore[arg-type]
        named = [obj.CASRN for obj in ideal or ()]
        self.CASs = _numbers(named if CASs is None else getattr(CASs, "CASs", CASs))  # type: ignore[arg-type]
        if not self.CASs:
            raise ValueError("Give the components, as CASs.")
        self.N, self._once = len(self.CASs), Once()
        self._system = system(tuple(self.CASs), mixing or best_mixing(self.CASs))
        if ideal is not None and (
            len(ideal) != self.N or (named != self.CASs and set(named) == set(self.CASs))
        ):
            raise ValueError(f"The components are {self.CASs}, but the HeatCapacityGases are of {named}.")
        self.Hfs, self.Gfs, self.Sfs = (
            _listed(getattr(CASs, name, None) if values is None else values)
            for name, values in (("Hfgs", Hfs), ("Gfgs", Gfs), ("Sfgs", Sfs))
        )
        self.T = float(checked(T_ZERO if T is None else T, "T"))
        self.P = float(checked(ATMOSPHERE if P is None else P, "P"))
        self.zs = [1 / self.N] * self.N if zs is None else mole_fractions(zs, self.N)

    @property
    def T_MIN_FLASH(self) -> float:
        # thermo does not show a phase its flasher, but each flasher asks for this as it is being built.
        # Were that to change, thermo's own solvers would serve.
        frame: FrameType | None = sys._getframe(1)
        for _ in range(2):
            if frame and frame.f_code is Flash._finish_initialization_base.__code__:
                take_over(frame.f_locals["self"])
                break
            frame = frame and frame.f_back
        return 1e-300

    def mu(self) -> float | None:
        if "_mu" not in self.__dict__:
            self._mu = transport(self, GAS_VISCOSITY if self.phase == "g" else LIQUID_VISCOSITY)
        return self._mu

    def k(self) -> float | None:
        if "_k" not in self.__dict__:
            self._k = transport(self, GAS_CONDUCTIVITY if self.phase == "g" else LIQUID_CONDUCTIVITY)
        return self._k


class ReferenceGas(_Public):
    __doc__ = _Public.__doc__
    is_gas, is_liquid = True, False


class ReferenceLiquid(_Public):
    __doc__ = _Public.__doc__
    is_gas, is_liquid = False, True


def allow_loading() -> None:
    """Let thermo load the JSON of these phases, and of flashers and states that hold them."""
    json_path(ReferenceGas)
    json_path(ReferenceLiquid)
    allow_loading_flashers()
