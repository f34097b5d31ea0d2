"""The attributes common to a switched ``Chemical`` and ``Mixture``, each read from the one state."""

import math
from collections.abc import Callable, Sequence
from typing import ClassVar

from fluids.constants import R

from ...core.errors import NoSuchStateError
from ...core.notices import Once, PhaseWarning
from ...core.properties import (
    GAS_CONDUCTIVITY,
    GAS_VISCOSITY,
    LIQUID_CONDUCTIVITY,
    LIQUID_VISCOSITY,
    REFERENCE,
    Property,
)
from ...mixtures.association import sound_doubt
from ...reference.system import Share, State
from ..phases import ideal_part
from .held import Held, Specification, Substance

GAS, LIQUID = False, True


class Stored:
    """An attribute that thermo stores when it flashes. Here it also follows an assignment to T or P."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, host: "WholeState | None", owner: type | None = None) -> object:
        if host is None:
            return self
        host._current_state()
        return vars(host).get(self.name)

    def __set__(self, host: "WholeState", value: object) -> None:
        vars(host)[self.name] = value


def stored_names(kind: type) -> set[str]:
    return {name for base in kind.__mro__ for name, value in vars(base).items() if isinstance(value, Stored)}


class RealPhase:
    """One phase, as the object's ideal-gas heat capacity and the equation's departures. SI and molar."""

    def __init__(self, state: State, host: "WholeState") -> None:
        self.state, self._host = state, host

    def _ideal_Cp(self) -> float:
        if not self.state.dP_drho > 0:
            raise NoSuchStateError("the fluid is at its critical point, where that has no finite value")
        return ideal_part.heat_capacity(self._host._heat_capacities(), self.state.T, self.state.zs)

    def Cp(self) -> float:
        return self._ideal_Cp() + self.state.Cp_dep

    def Cv(self) -> float:
        return float(self._ideal_Cp() - R + self.state.Cv_dep)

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


def _of_phase(liquid: bool, read: Callable[[RealPhase], float]) -> property:
    def get(host: "WholeState") -> float | None:
        state = host._single(liquid)
        try:
            return read(RealPhase(state, host)) if state else None
        except NoSuchStateError as error:
            host._no_value("caloric", str(error).rstrip("."))
            return None

    return property(get)


def _per_mass(liquid: bool, molar_name: str) -> property:
    def get(host: "WholeState") -> float | None:
        molar, state = getattr(host, molar_name), host._single(liquid)
        return molar / host._kg_per_mol(state.zs) if molar and state else None

    return property(get)


def _volume(liquid: bool) -> property:
    def get(host: "WholeState") -> float | None:
        shares = host._shares(liquid)
        host._warn_of(host._held_state, volumetric=True)
        if len(shares) > 1:
            return sum(s.fraction / s.state.density for s in shares) / sum(s.fraction for s in shares)
        return 1 / shares[0].state.density if shares else None

    return property(get)


def _from_object(quantity: Property) -> property:
    def get(host: "WholeState") -> float | None:
        state = host._single(quantity.phase == "liquid")
        return host._read_transport(quantity, state) if state else None

    return property(get)


def by_phase(
    name: str, gas: str, liquid: str, overall: Callable[["WholeState"], float] | None = None
) -> property:
    """The value of whichever phase the object is in. ``overall`` gives that of several together."""

    def get(host: "WholeState") -> object:
        phase = host.phase
        if phase in ("g", "l"):
            return getattr(host, gas if phase == "g" else liquid)
        if phase == "s":
            # thermo's solid can be far off: its ice weighs over 1100 kg/m³.
            return None
        if overall:
            return overall(host)
        host._no_value("split", f"the fluid is in two phases, so read {gas} and {liquid} in place of {name}")
        return None

    return property(get)


def _overall_volume(host: "WholeState") -> float:
    return host._current_state().equilibrium.volume


class WholeState:
    """Lies between thermo's class and a user's subclass. What it leaves out, thermo derives from the rest."""

    T: float
    P: float
    MW: float
    _held_state: Held
    _warned: Once
    _TWO_PHASES: ClassVar[str]
    """The word for that in thermo's class."""

    def _substance(self) -> Substance:
        raise NotImplementedError

    def _heat_capacities(self) -> Sequence[ideal_part.HeatCapacity]:
        raise NotImplementedError

    def _fractions(self) -> Sequence[float]:
        raise NotImplementedError

    def _kg_per_mol(self, zs: Sequence[float]) -> float:
        raise NotImplementedError

    def _read_transport(self, quantity: Property, state: State) -> float | None:
        raise NotImplementedError

    def _subject(self) -> str:
        raise NotImplementedError

    def _store_state(self) -> None:
        """Write the attributes that thermo keeps of a state."""
        raise NotImplementedError

    def _find_state(self, specification: Specification) -> Held:
        return self._substance().solve(specification, self.P)

    def _take_state(self, held: Held) -> None:
        # The warning comes first: if it is an error, the object stays as it was.
        self._warn_of(held)
        self._held_state, self.T, self.P = held, held.equilibrium.T, held.equilibrium.P
        self._store_state()

    def _move_state(self, specification: Specification) -> None:
        """At its own T and P, a boiling fluid keeps its vapor fraction."""
        stays = self._held_state.is_at(specification.T, specification.P, self._fractions())
        self._take_state(self._held_state.fixed() if stays else self._find_state(specification))

    def _current_state(self) -> Held:
        if not self._held_state.is_at(self.T, self.P, self._fractions()):
            self._take_state(self._find_state(Specification(self.T, self.P)))
        self._warn_of(self._held_state)
        return self._held_state

    def _warn_of(self, held: Held, volumetric: bool = False) -> None:
        if held.doubt and (volumetric or not held.doubt_spares_energies):
            text, category = held.doubt
            topic = "solid" if held.solid else "doubt"
            self._warned.warn(topic, f"{REFERENCE} on {self._subject()}: {text}.", category)

    def _no_value(self, topic: str, reason: str) -> None:
        text = f"{REFERENCE} on {self._subject()} gives None at {self.T:g} K and {self.P:g} Pa: {reason}."
        self._warned.warn(topic, text, PhaseWarning)

    def _phase_name(self) -> str:
        kinds = {share.liquid for share in self._held_state.present}
        return self._TWO_PHASES if len(kinds) > 1 else "s" if not kinds else "l" if LIQUID in kinds else "g"

    def _shares(self, liquid: bool) -> list[Share]:
        shares = self._current_state().phases(liquid)
        if not shares:
            missing = "liquid" if liquid else "gas"
            self._no_value(missing, f"there is no {missing}, the phase being {self._phase_name()!r}")
        return shares

    def _single(self, liquid: bool) -> State | None:
        shares = self._shares(liquid)
        if len(shares) > 1:
            self._no_value("liquids", "there are two liquids, and this object has room for only one")
        return shares[0].state if len(shares) == 1 else None

    phase, Hm, H, Sm, S, Gm, G = (Stored() for _ in range(7))

    Vmg, Vml = _volume(GAS), _volume(LIQUID)
    Cpgm, Cplm = _of_phase(GAS, RealPhase.Cp), _of_phase(LIQUID, RealPhase.Cp)
    Cpg, Cpl = _per_mass(GAS, "Cpgm"), _per_mass(LIQUID, "Cplm")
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
