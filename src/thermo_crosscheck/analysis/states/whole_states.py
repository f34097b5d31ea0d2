"""Models that find a whole state, with its phase: a flasher, or thermo's ``Chemical`` or ``Mixture``."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from thermo.utils import identify_phase

from ...core.errors import NoSuchStateError
from ...core.notices import Notice, collected
from ...core.properties import GAS_CONSTANT, Phase
from ...core.state_properties import StateProperty
from ...mixtures.thermo_objects import thermo_chemical, thermo_mixture

_THERMO_PHASES = {"g": "gas", "l": "liquid", "s": "solid", "l/g": "two phases"}
_CHEMICAL_ATTRIBUTES = {
    "density": "rho{}",
    "Z": "Z{}",
    "cp": "Cp{}",
    "speed-of-sound": "speed_of_sound_{}",
    "joule-thomson": "JT{}",
    "viscosity": "mu{}",
    "conductivity": "k{}",
}
"""With the letter of the phase. Enthalpy and entropy are left out, as their zero is not a flasher's."""
_AT_SATURATION = {"viscosity": "Viscosity", "conductivity": "ThermalConductivity"}


class Specification(NamedTuple):
    """Two of the three are given."""

    T: float | None
    P: float | None
    VF: float | None

    @property
    def given(self) -> dict[str, float]:
        return {name: value for name, value in self._asdict().items() if value is not None}


@dataclass
class FoundState:
    T: float
    P: float
    VF: float
    phase: str
    values: dict[str, float] = field(default_factory=dict)
    """By the name of the property. One that the model lacks is absent."""
    doubts: dict[str, list[Notice]] = field(default_factory=dict)
    """The warnings that each property gave. Those of the state itself are under ``""``."""

    @property
    def one_phase(self) -> Phase | None:
        return "gas" if self.phase == "gas" else "liquid" if self.phase == "liquid" else None

    def read(self, name: str, reading: Callable[[], object]) -> None:
        with collected() as self.doubts[name]:
            try:
                value = reading()
            except Exception:  # thermo raises anything where it has no method.
                return
        if isinstance(value, float | int) and math.isfinite(value):
            self.values[name] = float(value)


StateModel: TypeAlias = Callable[[Specification, Sequence[StateProperty]], FoundState]
"""It may raise anything where it finds no state."""


def by_flasher(
    flasher: Any, zs: Sequence[float], specification: Specification, quantities: Sequence[StateProperty]
) -> FoundState:
    with collected() as doubts:
        flashed = flasher.flash(zs=list(zs), **specification.given)
    # At a bubble or dew point, the phase that is just appearing has no share.
    present = [phase for phase, share in zip(flashed.phases, flashed.betas, strict=True) if share > 0]
    has_gas = any(phase is flashed.gas for phase in present)
    if len(present) == 1:
        name = "gas" if has_gas else "solid" if flashed.solids else "liquid"
    else:
        name = {2: "two phases" if has_gas else "two liquids", 3: "three phases"}.get(len(present), "phases")
    found = FoundState(flashed.T, flashed.P, flashed.VF, name, doubts={"": doubts})
    for quantity in quantities:
        if len(present) == 1 or quantity.of_two_phases:
            owner = present[0] if len(present) == 1 else flashed
            found.read(quantity.name, getattr(owner, quantity.thermo_reading))
    return found


def _read_phase(fluid: Any, found: FoundState, quantities: Sequence[StateProperty]) -> None:
    for quantity in quantities:
        if attribute := _CHEMICAL_ATTRIBUTES.get(quantity.name):
            found.read(quantity.name, partial(getattr, fluid, attribute.format(found.phase[0])))


def _saturated_chemical(
    chemical: Any, specification: Specification, quantities: Sequence[StateProperty]
) -> FoundState:
    T, P, VF = specification
    assert VF is not None
    T = T or chemical.Tsat(P)
    if chemical.Tc and T > chemical.Tc:
        raise NoSuchStateError("it is above thermo's critical point")
    chemical.calculate(T, P or chemical.VaporPressure(T))
    found = FoundState(T, chemical.P, VF, {0.0: "liquid", 1.0: "gas"}.get(VF, "two phases"))
    if not found.one_phase:
        return found
    _read_phase(chemical, found, quantities)
    # Given a pressure, thermo asks CoolProp, which may put the state on the other side of its own line.
    # Without one, a liquid's methods and CoolProp's gas are at saturation.
    for name in {quantity.name for quantity in quantities} & _AT_SATURATION.keys():
        of_phase = getattr(chemical, _AT_SATURATION[name] + found.phase.title())
        if VF == 0 or name not in found.values:
            found.read(name, partial(of_phase.T_dependent_property, T))
    if VF == 0 and (volume := chemical.VolumeLiquid.T_dependent_property(T)):
        found.values |= {"density": chemical.MW / 1000 / volume, "Z": found.P * volume / (GAS_CONSTANT * T)}
    return found


def _by_chemical(
    chemical: Any, specification: Specification, quantities: Sequence[StateProperty]
) -> FoundState:
    T, P, _ = specification
    if T is None or P is None:
        return _saturated_chemical(chemical, specification, quantities)
    chemical.calculate(T, P)
    phase = identify_phase(T, P, chemical.Tm, chemical.Tb, chemical.Tc, chemical.Psat)
    if phase is None:
        raise NoSuchStateError("thermo cannot tell the phase")
    found = FoundState(T, P, float(phase == "g"), _THERMO_PHASES[phase])
    _read_phase(chemical, found, quantities)
    return found


def _by_mixture(
    mixture: Any, specification: Specification, quantities: Sequence[StateProperty]
) -> FoundState:
    mixture.flash_caloric(**specification.given)
    if mixture.status is not True:
        raise NoSuchStateError("thermo's Mixture finds no state")
    phase = {0: "liquid", 1: "gas"}.get(mixture.VF, "two phases")
    found = FoundState(mixture.T, mixture.P, mixture.VF, phase)
    if found.one_phase:
        _read_phase(mixture, found, quantities)
    return found


def thermo_default(fractions: Mapping[str, float]) -> StateModel:
    """What ``thermo.Chemical`` or ``thermo.Mixture`` gives, for mole fractions by CAS number."""
    if len(fractions) == 1:
        return partial(_by_chemical, thermo_chemical(next(iter(fractions))))
    return partial(_by_mixture, thermo_mixture(fractions))
