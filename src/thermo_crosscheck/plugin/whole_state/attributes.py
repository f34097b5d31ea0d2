"""The attributes common to a switched ``Chemical`` and ``Mixture``, each read from the one state."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from fluids.constants import R

from ...core.errors import NoSuchStateError
from ...core.properties import (
    ATMOSPHERE,
    GAS_CONDUCTIVITY,
    GAS_DENSITY,
    GAS_VISCOSITY,
    LIQUID_CONDUCTIVITY,
    LIQUID_DENSITY,
    LIQUID_HEAT_CAPACITY,
    LIQUID_VISCOSITY,
    REFERENCE,
    Property,
)
from ...mixtures.association import sound_doubt
from ...reference import ideal_part
from ...reference.system import State
from .holder import GAS, LIQUID, NoValue, StateHolder

FROM_THE_STATE = frozenset({GAS_DENSITY, LIQUID_DENSITY, LIQUID_HEAT_CAPACITY})
"""A switched object takes these from its state, and not from their property objects."""
T_60F = 288.7055555555555
_AIR_DENSITY = 1.2231876628642968
"""kg/m³ at 60 °F, as in thermo's specific gravity."""
_STILL_A_GAS = 0.9
"""The least vapor fraction of a wet gas."""


class Stored:
    """An attribute that thermo stores when it flashes. Here it also follows an assignment to T or P."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, host: StateHolder | None, owner: type | None = None) -> Any:
        if host is None:
            return self
        host._current_state()
        if self.name not in vars(host):
            host._store_the_rest()
        value = vars(host).get(self.name)
        if value is None and host._gaps:
            return host._without_value(self.name, NoValue("", "the reference's state has none"))
        return value

    def __set__(self, host: StateHolder, value: object) -> None:
        vars(host)[self.name] = value


class Computed(Stored):
    """One of thermo's properties. ``read`` may raise ``NoValue``."""

    def __init__(self, read: Callable[[Any], object], quantity: Property | None = None) -> None:
        self._read, self._quantity = read, quantity

    def __get__(self, host: StateHolder | None, owner: type | None = None) -> Any:
        if host is None:
            return self
        try:
            if self._quantity and host._is_overruled(self._quantity):
                return getattr(host._STOCK, self.name).__get__(host)
            return self._read(host)
        except NoValue as gap:
            return host._without_value(self.name, gap)

    def __set__(self, host: StateHolder, value: object) -> None:
        raise AttributeError(f"{self.name} of a {type(host).__name__} cannot be set.")


class RealPhase:
    """One phase, as the object's ideal-gas heat capacity and the equation's departures. SI and molar."""

    def __init__(self, state: State, host: StateHolder) -> None:
        self.state, self._host = state, host

    def _ideal_Cp(self) -> float:
        if not self.state.dP_drho > 0:
            raise NoValue("caloric", "the fluid is at its critical point, where that has no finite value")
        return ideal_part.heat_capacity(self._host._heat_capacities(), self.state.T, self.state.zs)

    def Cp(self) -> float:
        return self._ideal_Cp() + self.state.Cp_dep

    def Cv(self) -> float:
        return float(self._ideal_Cp() - self.state.R + self.state.Cv_dep)

    def expansion(self) -> float:
        self._host._warn_of(self._host._held_state, volumetric=True)
        return self.state.dP_dT / (self.state.density * self.state.dP_drho)

    def joule_thomson(self) -> float:
        return (self.state.T * self.expansion() - 1) / (self.state.density * self.Cp())

    def _isentropic_slope(self) -> float:
        return self.Cp() / self.Cv() * self.state.dP_drho

    def isentropic_exponent(self) -> float:
        return self._isentropic_slope() * self.state.density / self.state.P

    def speed_of_sound(self) -> float:
        if doubt := sound_doubt(self.state):
            self._host._warned.warn("sound", f"{REFERENCE} on {self._host._subject()}: {doubt[0]}.", doubt[1])
        return math.sqrt(self._isentropic_slope() / self._host._kg_per_mol(self.state.zs))


def _of_phase(liquid: bool, read: Callable[[RealPhase], float], quantity: Property | None = None) -> Computed:
    def get(host: StateHolder) -> float:
        try:
            return read(RealPhase(host._single(liquid), host))
        except NoSuchStateError as error:
            raise NoValue("caloric", str(error).rstrip(".")) from None

    return Computed(get, quantity)


def _per_mass(liquid: bool, molar_name: str, quantity: Property | None = None) -> Computed:
    def get(host: StateHolder) -> float | None:
        state, molar = host._single(liquid), getattr(host, molar_name)
        return molar / host._kg_per_mol(state.zs) if molar else None

    return Computed(get, quantity)


def _volume(liquid: bool, per_mass: bool = False) -> Computed:
    def get(host: StateHolder) -> float:
        shares = host._shares(liquid)
        host._warn_of(host._held_state, volumetric=True)
        weights = [share.fraction for share in shares] if len(shares) > 1 else [1.0]
        volume = mass = 0.0
        for weight, (_, state, _) in zip(weights, shares, strict=True):
            volume, mass = volume + weight / state.density, mass + weight * host._kg_per_mol(state.zs)
        return mass / volume if per_mass else volume / sum(weights)

    return Computed(get, LIQUID_DENSITY if liquid else GAS_DENSITY)


def _from_object(quantity: Property) -> Computed:
    def get(host: StateHolder) -> float:
        value = host._read_transport(quantity, host._single(quantity.phase == "liquid"))
        if value is None:  # The object has said why.
            raise NoValue("", f"its {quantity.name} has no value")
        return value

    return Computed(get)


def by_phase(name: str, gas: str, liquid: str, overall: Callable[[Any], float] | None = None) -> Computed:
    """The value of whichever phase the object is in. ``overall`` gives that of several together."""

    def get(host: "WholeState") -> object:
        phase = host.phase
        if host._held_state.solid:
            raise NoValue("", "it is solid")  # thermo's solid can be far off: its ice weighs over 1100 kg/m³.
        if phase in ("g", "l"):
            return getattr(host, gas if phase == "g" else liquid)
        if overall:
            return overall(host)
        raise NoValue("split", f"the fluid is in two phases, so read {gas} and {liquid} in place of {name}")

    return Computed(get)


def _overall_volume(host: "WholeState") -> float:
    found = host._current_state().equilibrium
    if host._is_overruled(GAS_DENSITY) or host._is_overruled(LIQUID_DENSITY):
        return float(found.vapor_fraction * host.Vmg + (1 - found.vapor_fraction) * host.Vml)
    return found.volume


def standard_gas_volume(host: StateHolder, T: float, P: float, zs: Sequence[float]) -> float:
    """Of a gas at standard conditions. As in thermo, a fluid that is liquid there counts as an ideal gas."""
    fluids = host._held_state.system
    with suppress(NoSuchStateError):
        if fluids.equilibrium(T, P, zs).vapor_fraction > _STILL_A_GAS:
            return 1 / fluids.state(T, P, zs, GAS).density
    return float(R * T / P)


def _gas_gravity(host: StateHolder) -> float:
    gases = host._current_state().phases(GAS)
    zs = gases[0].state.zs if gases else host._fractions()
    return host._kg_per_mol(zs) / standard_gas_volume(host, T_60F, ATMOSPHERE, zs) / _AIR_DENSITY


class WholeState(StateHolder):
    """What it leaves out, thermo derives from the rest."""

    @classmethod
    def _stored_names(cls) -> set[str]:
        return {name for base in cls.__mro__ for name, value in vars(base).items() if type(value) is Stored}

    phase, Hm, H, Sm, S, Gm, G = (Stored() for _ in range(7))

    Vmg, Vml = _volume(GAS), _volume(LIQUID)
    rhog, rhol = _volume(GAS, per_mass=True), _volume(LIQUID, per_mass=True)
    SGg = Computed(_gas_gravity, GAS_DENSITY)
    Cpgm, Cplm = _of_phase(GAS, RealPhase.Cp), _of_phase(LIQUID, RealPhase.Cp, LIQUID_HEAT_CAPACITY)
    Cpg, Cpl = _per_mass(GAS, "Cpgm"), _per_mass(LIQUID, "Cplm", LIQUID_HEAT_CAPACITY)
    Cvgm, Cvg = _of_phase(GAS, RealPhase.Cv), _per_mass(GAS, "Cvgm")
    JTg, JTl = _of_phase(GAS, RealPhase.joule_thomson), _of_phase(LIQUID, RealPhase.joule_thomson)
    isobaric_expansion_g = _of_phase(GAS, RealPhase.expansion)
    isobaric_expansion_l = _of_phase(LIQUID, RealPhase.expansion)
    speed_of_sound_g = _of_phase(GAS, RealPhase.speed_of_sound)
    speed_of_sound_l = _of_phase(LIQUID, RealPhase.speed_of_sound)
    isentropic_exponent = _of_phase(GAS, RealPhase.isentropic_exponent)
    mug, mul = _from_object(GAS_VISCOSITY), _from_object(LIQUID_VISCOSITY)
    kg, kl = _from_object(GAS_CONDUCTIVITY), _from_object(LIQUID_CONDUCTIVITY)

    # thermo's versions of these name its own class's attributes, so they would pass over those above.
    Vm = by_phase("Vm", "Vmg", "Vml", _overall_volume)
    rhom = by_phase("rhom", "rhogm", "rholm", lambda host: 1 / _overall_volume(host))
    rho = by_phase("rho", "rhog", "rhol", lambda host: host.MW / 1000 / _overall_volume(host))
    Cp = by_phase("Cp", "Cpg", "Cpl")
    Cpm = by_phase("Cpm", "Cpgm", "Cplm")
    JT = by_phase("JT", "JTg", "JTl")
    isobaric_expansion = by_phase("isobaric_expansion", "isobaric_expansion_g", "isobaric_expansion_l")
    speed_of_sound = by_phase("speed_of_sound", "speed_of_sound_g", "speed_of_sound_l")
    mu = by_phase("mu", "mug", "mul")
    k = by_phase("k", "kg", "kl")
    nu = by_phase("nu", "nug", "nul")
    alpha = by_phase("alpha", "alphag", "alphal")
    Pr = by_phase("Pr", "Prg", "Prl")
