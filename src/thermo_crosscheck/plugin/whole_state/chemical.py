"""A ``Chemical`` on the reference equation."""

from collections.abc import Sequence
from functools import lru_cache

import thermo

from ...core.errors import NoSuchStateError
from ...core.properties import REFERENCE, Property
from ...reference.system import Equilibrium, State, system
from ..phases import ideal_part
from .attributes import Stored, WholeState
from .held import Specification, Substance

_PURE = (1.0,)
_SUPERSATURATION = 1.1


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


class WholeChemical(WholeState, thermo.Chemical):  # type: ignore[misc]
    _TWO_PHASES = "two-phase"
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

    def _subject(self) -> str:
        return str(self.name)

    def _store_state(self) -> None:
        self.phase = self._phase_name()
        self.VF = None if self._held_state.solid else self._held_state.equilibrium.vapor_fraction
        if self.autocalc:
            self.eos = self.eos.to_TP(T=self.T, P=self.P)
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

    def _zeros(self) -> tuple[float, float]:
        """This object's Hm and Sm of the ideal gas at 298.15 K and 1 atm."""
        T, P, liquid, H, S = self._origin()
        H_dep, S_dep = _departures(self.CAS, T, P, liquid)
        ideal = self._heat_capacities()
        return (
            H - H_dep - ideal_part.enthalpy(ideal, T, _PURE),
            S - S_dep - ideal_part.unmixed_entropy(ideal, T, P, _PURE),
        )

    def _fluid_at(self, T: float, P: float) -> Equilibrium:
        held = (
            self._held_state if self._held_state.is_at(T, P, _PURE) else self._find_state(Specification(T, P))
        )
        if held.solid:
            raise NoSuchStateError(f"The reference equation has no solid, as {self.name} is at {T:g} K.")
        return held.equilibrium

    def calc_H(self, T: float, P: float) -> float:
        return self._zeros()[0] + ideal_part.enthalpy(self._heat_capacities(), T, _PURE)

    def calc_S(self, T: float, P: float) -> float:
        return self._zeros()[1] + ideal_part.unmixed_entropy(self._heat_capacities(), T, P, _PURE)

    def calc_H_excess(self, T: float, P: float) -> float:
        return self._fluid_at(T, P).H_dep

    def calc_S_excess(self, T: float, P: float) -> float:
        return self._fluid_at(T, P).S_dep

    def set_thermo(self) -> None:
        self.Hm = self.H = self.Sm = self.S = self.Gm = self.G = None
        # Built with autocalc=False, it has no reference state, nor H and S.
        if self._current_state().solid or not hasattr(self, "phase_ref"):
            return
        T, P, mass = self.T, self.P, self.MW / 1000
        try:
            H, S = self.calc_H(T, P) + self.calc_H_excess(T, P), self.calc_S(T, P) + self.calc_S_excess(T, P)
        except NoSuchStateError as error:
            self._no_value("zero", f"as to H and S, {str(error).rstrip('.')}")
            return
        self.Hm, self.Sm, self.Gm = H, S, H - T * S
        self.H, self.S, self.G = H / mass, S / mass, (H - T * S) / mass

    def calculate(self, T: float | None = None, P: float | None = None) -> None:
        self._move_state(Specification(T or self.T, P or self.P))

    def _reach(
        self, T: float | None = None, P: float | None = None, H: float | None = None, S: float | None = None
    ) -> None:
        try:
            H_zero, S_zero = self._zeros()
        except NoSuchStateError as error:
            raise ValueError(f"{REFERENCE} cannot solve for H or S of {self.name}: {error}.") from None
        mass = self.MW / 1000
        Hm, Sm = (None if H is None else H * mass - H_zero), (None if S is None else S * mass - S_zero)
        self._take_state(self._find_state(Specification(T, P, Hm=Hm, Sm=Sm)).fixed())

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
