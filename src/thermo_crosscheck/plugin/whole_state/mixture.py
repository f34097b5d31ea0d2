"""A ``Mixture`` or ``Stream`` on the reference equation."""

import math
from collections.abc import Sequence
from operator import mul
from typing import Any, TypeVar

import thermo
from chemicals.utils import normalize, zs_to_ws

from ...core.errors import BeyondReferenceError, NoSuchStateError
from ...core.notices import BypassWarning, PhaseWarning, quiet, warn
from ...core.properties import ATMOSPHERE, GAS_DENSITY, LIQUID_CONDUCTIVITY, REFERENCE, Property
from ...reference import ideal_part
from ...reference.system import Equilibrium, Share, State
from ..properties.attachment import Attached, overrules
from .attributes import T_60F, Computed, Stored, WholeState, by_phase, standard_gas_volume
from .fluid_state import Specification, Substance
from .holder import GAS, LIQUID, MARK, NoValue

Value = TypeVar("Value")

_PAIRS = (("T", "Sm"), ("P", "Sm"), ("P", "Hm"), ("T", "P"), ("T", "VF"), ("P", "VF"))
"""What the stock class flashes on. Of more than two values, it takes the first pair."""
_KEPT_BY_PACKAGE = ("status", "T", "P", "zs", "phase", "V_over_F", "xs", "ys", "Hm", "Sm", "Gm")
_RULES_FOR_PURE_LIQUIDS = ("DIPPR_9H", "FILIPPOV", "LINEAR")
_DISSOLVED = 0.01
"""The mole fraction of gas that a liquid's conductivity may leave out."""
_WATER_DENSITY = 999.016
"""kg/m³ at 60 °F, as in thermo's specific gravity."""


def deciding_pair(given: Specification) -> Specification:
    values = given.given()
    for pair in _PAIRS:
        if all(name in values for name in pair):
            return Specification(**{name: values[name] for name in pair})
    raise ValueError(
        f"A flash needs T and P, VF or S with T or P, or H with P; it was given {str(given) or 'nothing'}."
    )


def _pooled(shares: list[Share]) -> list[float]:
    """The mole fractions of these phases together."""
    if len(shares) == 1:
        return list(shares[0].state.zs)
    total = sum(share.fraction for share in shares)
    amounts = ([share.fraction * z for z in share.state.zs] for share in shares)
    return [sum(column) / total for column in zip(*amounts, strict=True)]


def _on_envelope(sought: str, VF: float) -> Computed:
    """The T at which the mixture has this vapor fraction at its own P, or the P at its own T."""

    def get(host: WholeState) -> object:
        given = Specification(P=host.P, VF=VF) if sought == "T" else Specification(T=host.T, VF=VF)
        try:
            found = host._find_state(given)
        except NoSuchStateError:
            reason = f"it has no {'dew' if VF else 'bubble'} point with {given}"
            if host._gaps:  # Raoult's law gives a number all the same.
                text = f"{REFERENCE} on {host._subject()}: {reason}. Any value is thermo's own."
                host._warned.warn("envelope", text, PhaseWarning)
            raise NoValue("envelope", reason) from None
        host._warn_of(found)
        return getattr(found.equilibrium, sought)

    return Computed(get)


class WholeMixture(WholeState, thermo.Mixture):  # type: ignore[misc]
    _STOCK = thermo.Mixture
    _TWO_PHASES = "l/g"
    status = Stored()
    VF, V_over_F, x, quality, xs, ys, wsl, wsg, MWl, MWg = (Stored() for _ in range(10))
    Hm_reactive, H_reactive, Sm_reactive, S_reactive, Gm_reactive, G_reactive = (Stored() for _ in range(6))
    Tbubble, Pbubble = _on_envelope("T", 0.0), _on_envelope("P", 0.0)
    Tdew, Pdew = _on_envelope("T", 1.0), _on_envelope("P", 1.0)
    SG = by_phase("SG", "SGg", "SGl", lambda host: host.rho / _WATER_DENSITY)

    def _of_known(self, values: Sequence[Value]) -> list[Value]:
        """Without the components that CoolProp lacks. They can be switched only where they are absent."""
        known = self._held_state.system.CASs
        return list(values) if len(known) == self.N else [values[self.CASs.index(CAS)] for CAS in known]

    def _of_all(self, zs: Sequence[float]) -> list[float]:
        if len(zs) == self.N:
            return list(zs)
        given = dict(zip(self._held_state.system.CASs, zs, strict=True))
        return [given.get(CAS, 0.0) for CAS in self.CASs]

    def _substance(self) -> Substance:
        zs = self._fractions()
        if len(zs) < self.N and not math.isclose(sum(zs), sum(self.zs), rel_tol=1e-12):
            raise BeyondReferenceError(f"CoolProp lacks a component of {self._subject()}.")
        return Substance(
            self._held_state.system, tuple(zs), self._heat_capacities(), self._of_known(self.Tms)
        )

    def _heat_capacities(self) -> Sequence[ideal_part.HeatCapacity]:
        return self._of_known(self.HeatCapacityGases)

    def _fractions(self) -> Sequence[float]:
        return self._of_known(self.zs)

    def _kg_per_mol(self, zs: Sequence[float]) -> float:
        return float(sum(map(mul, self._of_all(zs), self.MWs)) / 1000)

    def _is_overruled(self, quantity: Property) -> bool:
        mixing = getattr(self, f"{quantity.thermo_class}Mixture")
        if isinstance(mixing, Attached) and (mixing._crosscheck.overrules or mixing._selected()):
            return mixing._crosscheck.overrules
        return any(map(overrules, getattr(self, quantity.thermo_list)))

    def _move_stock(self, twin: Any, specification: Specification) -> None:
        twin.zs, twin.ws = self.zs, self.ws
        twin.flash_caloric(**specification.given())

    def _read_transport(self, quantity: Property, state: State) -> float | None:
        mixing, zs = getattr(self, f"{quantity.thermo_class}Mixture"), self._of_all(state.zs)
        if quantity is LIQUID_CONDUCTIVITY and mixing.method in _RULES_FOR_PURE_LIQUIDS:
            # They take 1e-4 W/(m K) for a dissolved gas, and 10 ppm of that spoil the liquid's value.
            zs = [z if self.T < (Tc or math.inf) else 0.0 for z, Tc in zip(zs, self.Tcs, strict=True)]
            if sum(zs) < 1 - _DISSOLVED and not self._held_state.pure:
                raise NoValue(
                    "dissolved", f"thermo's {mixing.method} rule cannot mix a dissolved gas into kl"
                )
            zs = normalize(zs) if any(zs) else self._of_all(state.zs)
        value: float | None = mixing(self.T, self.P, zs, zs_to_ws(zs, self.MWs))
        return value

    def _subject(self) -> str:
        return " + ".join(self.names)

    def _store_state(self) -> None:
        own = self.__dict__
        own.update(status=True, phase=self._phase_name())
        self._store_phases()
        self._store_energies()
        for name in _KEPT_BY_PACKAGE:
            setattr(self.property_package, name, own[name])
        for chemical in self.Chemicals:
            chemical.calculate(self.T, self.P)

    def _store_phases(self) -> None:
        held, own = self._held_state, self.__dict__
        phase, split = own["phase"], len(held.equilibrium.shares) > 1
        # As in the stock class, a missing phase has no mole fractions, but a molar mass and mass fractions.
        ys, xs = (
            self._of_all(_pooled(held.phases(kind))) if split and held.phases(kind) else list(self.zs)
            for kind in (GAS, LIQUID)
        )
        own.update(
            ys=ys if "g" in phase else None, wsg=zs_to_ws(ys, self.MWs), MWg=1000 * self._kg_per_mol(ys)
        )
        own.update(
            xs=xs if "l" in phase else None, wsl=zs_to_ws(xs, self.MWs), MWl=1000 * self._kg_per_mol(xs)
        )
        if phase == self._TWO_PHASES:
            VF = held.equilibrium.vapor_fraction
            quality = VF * self._kg_per_mol(ys) / self._kg_per_mol(self.zs)
        else:
            VF = quality = float(phase == "g")
        own.update(VF=VF, V_over_F=VF, x=quality, quality=quality)

    def _store_energies(self) -> None:
        H, S = (None, None) if self._held_state.solid else self._energies(self._held_state.equilibrium)
        H_formation, G_formation = self._formation(self.Hfgms), self._formation(self.Gfgms)
        H_reactive = None if H is None or H_formation is None else H + H_formation
        S_reactive = None
        if S is not None and H_formation is not None and G_formation is not None:
            S_reactive = S + (H_formation - G_formation) / ideal_part.T_ZERO
        own = self.__dict__
        for suffix, enthalpy, entropy in (("", H, S), ("_reactive", H_reactive, S_reactive)):
            gibbs = None if enthalpy is None or entropy is None else enthalpy - self.T * entropy
            for symbol, molar in (("H", enthalpy), ("S", entropy), ("G", gibbs)):
                own[f"{symbol}m{suffix}"] = molar
                own[f"{symbol}{suffix}"] = None if molar is None else molar * 1000 / self.MW

    def _energies(self, found: Equilibrium) -> tuple[float, float]:
        ideal, zs = self._heat_capacities(), self._fractions()
        H = ideal_part.enthalpy(ideal, found.T, zs) + found.H_dep
        return H, ideal_part.entropy_of_phases(ideal, found, zs) + found.S_dep

    def _formation(self, values: Sequence[float | None]) -> float | None:
        terms = [z * value for z, value in zip(self.zs, values, strict=True) if value is not None]
        return sum(terms) if len(terms) == len(values) else None

    def flash_caloric(
        self,
        T: float | None = None,
        P: float | None = None,
        VF: float | None = None,
        Hm: float | None = None,
        Sm: float | None = None,
        H: float | None = None,
        S: float | None = None,
    ) -> None:
        """Where the stock class keeps an error in ``status``, this raises it and stays as it was."""
        mass = self.MW / 1000
        Hm, Sm = (Hm if H is None else H * mass), (Sm if S is None else S * mass)
        given = Specification(T, P, VF, Hm, Sm)
        try:
            pair = deciding_pair(given)
        except ValueError as error:
            if self._gaps != "passing":
                raise
            self._take_state(self._stand_in(given, error))
        else:
            self._move_state(pair)

    def _gas_volume(self, T: float, P: float) -> Any:
        if self._is_overruled(GAS_DENSITY):
            return self.VolumeGasMixture(T=T, P=P, zs=self.zs, ws=self.ws)
        return standard_gas_volume(self, T, P, self._fractions())

    Vmg_STP = Computed(lambda host: host._gas_volume(298.15, ATMOSPHERE))

    def Hc_volumetric_g(self, T: float = T_60F, P: float = ATMOSPHERE) -> Any:
        return self.Hcm / self._gas_volume(T, P)

    def Hc_volumetric_g_lower(self, T: float = T_60F, P: float = ATMOSPHERE) -> Any:
        return self.Hcm_lower / self._gas_volume(T, P)

    @property
    def API(self) -> object:
        try:
            return super().API
        except UnboundLocalError:  # thermo's way of failing where there is no liquid at 60 °F.
            return None

    @property
    def constants(self) -> object:
        # thermo gathers them with each component's parachor, whether or not it could be a liquid here.
        with quiet():
            return super().constants


class WholeStream(thermo.Stream, WholeMixture):  # type: ignore[misc]
    _STOCK = thermo.Stream
    specs: tuple[float | None, ...]
    Q, Qgs, Qls, energy, energy_reactive = (Stored() for _ in range(5))
    ng, ngs, mg, mgs, Qg, nl, nls, ml, mls, Ql = (Stored() for _ in range(10))

    def _store_state(self) -> None:
        super()._store_state()
        if "n" in vars(self):  # While it is being built, it has no flow yet.
            self.set_extensive_flow()
            self.set_extensive_properties()

    def _move_stock(self, twin: Any, specification: Specification) -> None:
        super()._move_stock(twin, specification)
        if "n" in vars(self) and twin.status is True:
            twin.set_extensive_flow(self.n)
            twin.set_extensive_properties()

    def set_extensive_flow(self, n: float | None = None) -> None:
        if n is not None and n != vars(self).get("n"):
            self._stock_twin = None
        # The stock method leaves the last state's flows wherever it has none for this one.
        self.Q = self.Qls = None
        self.ng = self.mg = self.Qg = self.nl = self.ml = self.Ql = 0.0
        self.ngs, self.mgs, self.nls, self.mls = ([0.0] * self.N for _ in range(4))
        # It asks for each component's density as a liquid, whatever the phase.
        with quiet():
            super().set_extensive_flow(n)

    def set_extensive_properties(self) -> None:
        self._current_state()
        own = self.__dict__
        for energy, H in (("energy", own["H"]), ("energy_reactive", own["H_reactive"])):
            own[energy] = None if H is None or "m" not in own else H * self.m

    def flash(self, *arguments: float | None, **given: float | None) -> None:
        specs = vars(self).get("specs", ())  # It has none while it is being built.
        try:
            super().flash(*arguments, **given)
        except BaseException:
            self.specs = specs
            raise

    def calculate(self, T: float | None = None, P: float | None = None) -> None:
        self.flash(T=T or self.T, P=P or self.P)

    def __add__(self, other: object) -> object:
        return _told(super().__add__(other), "sum")

    def __sub__(self, other: object) -> object:
        return _told(super().__sub__(other), "difference")


def _told(stream: object, name: str) -> object:
    if MARK not in vars(stream):
        warn(
            f"The {name} of two streams is a new Stream on thermo's own models. "
            f"Switch it with use(stream, {REFERENCE!r}), or all streams with everywhere({REFERENCE!r}).",
            BypassWarning,
        )
    return stream
