"""A ``Chemical`` on the reference equation."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import thermo

from ...core.errors import NoSuchStateError
from ...core.notices import BypassWarning, FallbackWarning
from ...core.properties import ATMOSPHERE, REFERENCE, Property
from ...reference import ideal_part
from ...reference.equation import equation
from ...reference.system import Equilibrium, State, system
from ..properties.attachment import overrules
from ..protocols import Chemical
from .attributes import Stored, WholeState
from .fluid_state import Specification, Substance, without_phases

_PURE = (1.0,)
_SUPERSATURATION = 1.1
_ENERGIES = ("Hm", "H", "Sm", "S", "Gm", "G")


@lru_cache(maxsize=256)
def _departures(CAS: str, T: float, P: float, liquid: bool) -> tuple[float, float]:
    """Of H and S, in the state that thermo counts from."""
    fluid = system((CAS,))
    if not liquid and not fluid.equilibrium(T, P / _SUPERSATURATION, _PURE).gas:
        # Such as steam at 25 °C and 1 atm, which stands for the ideal gas.
        return 0.0, 0.0
    state = fluid.state(T, P, _PURE, liquid)
    if liquid and not state.is_liquid:
        raise NoSuchStateError(f"they count from the liquid at {T:g} K and {P:g} Pa, and there is none")
    return state.H_dep, state.S_dep


def recompute_heat_of_boiling(chemical: Chemical) -> None:
    if chemical.Tb and (heat := chemical.EnthalpyVaporization.T_dependent_property(chemical.Tb)) is not None:
        chemical.Hvap_Tbm, chemical.Hvap_Tb = heat, heat * 1000 / chemical.MW


def recompute_stock(chemical: Chemical) -> None:
    """The state of a stock ``Chemical``, and the integrals that it computes once to start H and S from."""
    if chemical.autocalc:
        chemical.set_ref(chemical.T_ref, chemical.P_ref, chemical.phase_ref, chemical.H_ref, chemical.S_ref)
        chemical.calculate()


class WholeChemical(WholeState, thermo.Chemical):  # type: ignore[misc]
    _STOCK = thermo.Chemical
    _TWO_PHASES = "two-phase"
    _known_zeros: tuple[object, tuple[float, float]] | None = None
    eos: thermo.eos.GCEOS
    VF = Stored()

    def _substance(self) -> Substance:
        return Substance(system((self.CAS,)), _PURE, [self.HeatCapacityGas], [self.Tm])

    def _heat_capacities(self) -> Sequence[ideal_part.HeatCapacity]:
        return [self.HeatCapacityGas]

    def _fractions(self) -> Sequence[float]:
        return _PURE

    def _kg_per_mol(self, zs: Sequence[float]) -> float:
        return self.MW / 1000

    def _read_transport(self, quantity: Property, state: State) -> float | None:
        value: float | None = getattr(self, quantity.thermo_class)(self.T, self.P)
        return value

    def _is_overruled(self, quantity: Property) -> bool:
        return overrules(getattr(self, quantity.thermo_class))

    def _subject(self) -> str:
        return str(self.name)

    def _twin(self) -> Any:
        is_new, twin = self._stock_twin is None, super()._twin()
        if is_new:
            recompute_heat_of_boiling(twin)
            recompute_stock(twin)
        return twin

    def _move_stock(self, twin: Any, specification: Specification) -> None:
        twin.calculate(specification.T or self.T, specification.P)

    def _store_state(self) -> None:
        held, own = self._held_state, self.__dict__
        own.update(phase=self._phase_name(), VF=None if held.solid else held.equilibrium.vapor_fraction)
        if self.autocalc:
            self.eos = self.eos.to_TP(T=self.T, P=self.P)
        for name in _ENERGIES:  # They cost more than the state, and many loops never read them.
            own.pop(name, None)

    def _store_the_rest(self) -> None:
        self.set_thermo()

    def _origin(self) -> tuple[float, float, bool, float, float]:
        """A fluid state at which the stock class knows H and S: its T, P, whether it is liquid, H and S."""
        phase = getattr(self, "phase_ref", None)
        if phase in ("g", "l"):
            return self.T_ref, self.P_ref, phase == "l", self.H_ref, self.S_ref
        heating = [getattr(self, f"{name}_int_T_ref_s_to_Tm", None) for name in "HS"]
        if phase != "s" or None in (*heating, self.Hfusm):
            raise NoSuchStateError("they have no zero. Call set_ref() with the phase 'g' or 'l'")
        H, S = self.H_ref + heating[0] + self.Hfusm, self.S_ref + heating[1] + self.Hfusm / self.Tm
        return self.Tm, self.P_ref, True, H, S

    def _ideal_entropy(self, T: float, P: float) -> float:
        return ideal_part.unmixed_entropy(self._heat_capacities(), T, P, _PURE, equation((self.CAS,)).R)

    def _zeros(self) -> tuple[float, float]:
        """This object's Hm and Sm of the ideal gas at 298.15 K and 1 atm."""
        T, P, liquid, H, S = origin = self._origin()
        if not self._known_zeros or self._known_zeros[0] != origin:
            (H_dep, S_dep), ideal = _departures(self.CAS, T, P, liquid), self._heat_capacities()
            H -= H_dep + ideal_part.enthalpy(ideal, T, _PURE)
            S -= S_dep + self._ideal_entropy(T, P)
            self._known_zeros = origin, (H, S)
        return self._known_zeros[1]

    def _fluid_at(self, T: float, P: float) -> Equilibrium:
        held = (
            self._held_state if self._held_state.is_at(T, P, _PURE) else self._find_state(Specification(T, P))
        )
        if held.solid:
            raise NoSuchStateError(f"The reference equation has no solid, as {self.name} is at {T:g} K.")
        return held.equilibrium

    def _ideal(self, T: float, P: float) -> tuple[float, float]:
        """Hm and Sm of the ideal gas."""
        (H, S), ideal = self._zeros(), self._heat_capacities()
        return H + ideal_part.enthalpy(ideal, T, _PURE), S + self._ideal_entropy(T, P)

    def _start_of_excess(self) -> tuple[float, float]:
        """The departures of H and S that thermo counts as part of ``calc_H`` and ``calc_S``."""
        if self.phase == "l":
            try:
                return _departures(self.CAS, self.T, ATMOSPHERE, True)
            except NoSuchStateError:  # It is too hot to be even a superheated liquid at 1 atm.
                return _departures(self.CAS, self.T, self.P, True)
        T, P = (self.T_ref, self.P_ref) if self.phase_ref == "g" else (self.Tb or self.T, ATMOSPHERE)
        return _departures(self.CAS, T, P, False)

    def _part(self, name: str, T: float, P: float) -> Any:
        """One of the two parts of H or S, whose sum is exact at any T and P."""
        entropy = name.startswith("calc_S")
        try:
            if name.endswith("excess"):
                found = self._fluid_at(T, P)
                return (found.H_dep, found.S_dep)[entropy] - self._start_of_excess()[entropy]
            if self.phase == "l" and T != self.T:
                text = f"{name} of liquid {self.name} holds at its own T only. At another, add {name}_excess."
                self._warned.warn("part", f"{REFERENCE}: {text}", BypassWarning)
            return self._ideal(T, P)[entropy] + self._start_of_excess()[entropy]
        except NoSuchStateError:
            if not self._gaps:
                raise
        return getattr(self._thermos_own(), name)(T, P)

    def calc_H(self, T: float, P: float) -> Any:
        return self._part("calc_H", T, P)

    def calc_S(self, T: float, P: float) -> Any:
        return self._part("calc_S", T, P)

    def calc_H_excess(self, T: float, P: float) -> Any:
        return self._part("calc_H_excess", T, P)

    def calc_S_excess(self, T: float, P: float) -> Any:
        return self._part("calc_S_excess", T, P)

    def set_ref(self, *arguments: object, **options: object) -> None:
        self._stock_twin = None
        super().set_ref(*arguments, **options)

    def set_thermo(self) -> None:
        own, held = self.__dict__, self._current_state()
        own.update(dict.fromkeys(_ENERGIES))
        # Built with autocalc=False, it has no reference state, nor H and S.
        if held.solid or "phase_ref" not in own:
            return
        T, found, mass = self.T, held.equilibrium, self.MW / 1000
        try:
            H, S = self._ideal(T, self.P)
        except NoSuchStateError as error:
            if not self._gaps:
                self._no_value("zero", f"as to H and S, {str(error).rstrip('.')}")
            return
        H, S = H + found.H_dep, S + found.S_dep
        own.update(Hm=H, Sm=S, Gm=H - T * S, H=H / mass, S=S / mass, G=(H - T * S) / mass)

    def calculate(self, T: float | None = None, P: float | None = None) -> None:
        self._move_state(Specification(T or self.T, P or self.P))

    def _reach(self, **given: float) -> None:
        """``given`` is T or P, and then H or S by mass."""
        try:
            self._take_state(self._find_state(self._molar(**given)).fixed())
        except ValueError as error:
            if not self._gaps:
                raise
            twin = self._thermos_own()
            getattr(twin, f"calculate_{''.join(given)}")(*given.values())
            T, P, doubt = twin.T, twin.P, (str(error).rstrip("."), FallbackWarning)
            self._take_state(without_phases(self._held_state.system, Specification(T, P), T, P, _PURE, doubt))

    def _molar(
        self, T: float | None = None, P: float | None = None, H: float | None = None, S: float | None = None
    ) -> Specification:
        try:
            H_zero, S_zero = self._zeros()
        except NoSuchStateError as error:
            raise ValueError(f"{REFERENCE} cannot solve for H or S of {self.name}: {error}.") from None
        mass = self.MW / 1000
        Hm, Sm = (None if H is None else H * mass - H_zero), (None if S is None else S * mass - S_zero)
        return Specification(T, P, Hm=Hm, Sm=Sm)

    def calculate_PH(self, P: float, H: float) -> float:
        self._reach(P=P, H=H)
        return self.T

    def calculate_PS(self, P: float, S: float) -> float:
        self._reach(P=P, S=S)
        return self.T

    def calculate_TH(self, T: float, H: float) -> float:
        self._reach(T=T, H=H)
        return self.P

    def calculate_TS(self, T: float, S: float) -> float:
        self._reach(T=T, S=S)
        return self.P
