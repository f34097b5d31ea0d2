"""What the gas and the liquid on the reference equation have in common."""

import json
import sys
from collections.abc import Sequence
from contextvars import ContextVar
from types import FrameType
from typing import ClassVar, Self

from thermo import HeatCapacityGas

from ...core.errors import NoSuchStateError
from ...core.notices import Doubt, Once, PhaseWarning, RangeWarning, quiet
from ...core.properties import REFERENCE
from ...mixtures.association import sound_doubt
from ...reference import ideal_part
from ...reference.equilibrium.critical_point import mechanical_critical_point
from ...reference.equilibrium.specified_flash import solve
from ...reference.ideal_part import HeatCapacity
from ...reference.pairs.mixing import Mixing, mixing
from ...reference.state import State, alone
from ...reference.system import System, system
from ..layering import json_path
from .derivatives import Derivatives

IN_A_SOLVER = ContextVar("in_a_solver", default=False)
"""Set while one of thermo's solvers steps through these phases, at states that need not exist."""
_ROUNDED_SUM = 1e-4
_MODEL = ("CASs", "HeatCapacityGases", "Hfs", "Gfs", "Sfs")
_NOT_SAVED = ("_system", "_once", "_solved")
_STALE_AFTER_SWITCH = (
    "_Cp",
    "_Cv",
    "_dCp",
    "_H",
    "_dH",
    "_d2H",
    "_S",
    "_dS",
    "_G",
    "_model_hash",
    "_mu",
    "_k",
)


def mole_fractions(zs: Sequence[float], count: int) -> list[float]:
    """As a list that sums to one. More than rounding is an error."""
    if len(zs) != count:
        raise ValueError(f"There are {count} components but {len(zs)} mole fractions.")
    if count == 1 and zs[0] == 1:
        return [1.0]
    total = sum(zs)
    if not (abs(total - 1) <= _ROUNDED_SUM and min(zs) >= 0):
        raise ValueError(f"Mole fractions must not be negative and must sum to 1, unlike {list(zs)}.")
    return [float(z / total) for z in zs]


def _thermo_asks() -> bool:
    """thermo wants a gas that need not exist, in its solvers and for a flow at standard conditions."""
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__package__") in (__package__, "thermo.phases"):
        frame = frame.f_back
    return bool(frame and str(frame.f_globals.get("__name__")).startswith("thermo."))


class ReferencePhase(Derivatives):
    is_gas: ClassVar[bool]
    is_liquid: ClassVar[bool]
    ideal_gas_basis = True
    pure_references = ("HeatCapacityGases",)
    pure_reference_types = (HeatCapacityGas,)
    model_attributes = _MODEL
    obj_references = ("HeatCapacityGases", "constants", "correlations", "settings", "result")
    non_json_attributes = ("_model_hash", "_model_hash_ignore_phase", *_NOT_SAVED)
    # thermo's flashers take any two phases of one model to be cubic, and ask for these.
    eos_mix = eos_class = None

    CASs: Sequence[str] = ()  # In thermo 0.5 it is a read-only property.
    HeatCapacityGases: Sequence[HeatCapacity] | None
    Hfs: Sequence[float] | None
    Gfs: Sequence[float] | None
    Sfs: Sequence[float] | None
    N: int
    zs: list[float]
    force_phase: str | None
    _system: System
    _once: Once
    _solved: State | None = None
    _saved_density: float | None = None
    _saved_kind = ""

    @property
    def R(self) -> float:  # type: ignore[override]
        """The equation's own gas constant, which thermo's derivatives then use too."""
        return self._state.R

    @property
    def is_ice(self) -> bool:
        """Whether this "liquid" of a flashed state is ice. thermo's flashers have no place for a solid."""
        return self._state.is_ice

    def _on_own_branch(self, T: float, P: float, zs: Sequence[float]) -> State:
        return self._system.liquid(T, P, zs) if self.is_liquid else self._system.gas(T, P, zs)

    @property
    def mixing(self) -> Mixing:
        """The parameters of each pair of components. They were fixed when the phase was built."""
        return self._system.mixing

    @property
    def _state(self) -> State:
        if state := self._solved:
            return state
        if self._saved_density:
            state = self._system.saved_state(self.T, self.P, self._saved_density, self.zs, self._saved_kind)
        else:
            state = self._on_own_branch(self.T, self.P, self.zs)
            self._warn_of(state)
        self._solved = state
        return state

    def _warn(self, doubt: Doubt) -> None:
        if doubt:
            # Being out of range is told once, and each approximation once. Its first sentence names it.
            subject = REFERENCE if issubclass(doubt[1], RangeWarning) else doubt[0].partition(". ")[0]
            self._once.warn(subject, f"{REFERENCE}: {doubt[0]}.", doubt[1])

    def _warn_of(self, state: State) -> None:
        if not IN_A_SOLVER.get():
            if state.kind == "ideal_gas" and not _thermo_asks():
                text = f"At {state.T:g} K and {state.P:g} Pa the fluid is no gas, so the ideal gas stands in"
                self._warn((text, PhaseWarning))
            self._warn(self._system.range_doubt(state, state.is_liquid))
            self._warn(self._system.pair_doubt(alone(state, state.is_liquid)))

    def _in_state(self, state: State, label: str | None = None) -> Self:
        """A label takes the place of thermo's own, which calls a dense gas a liquid."""
        new = object.__new__(type(self))
        new.CASs, new.N, new.HeatCapacityGases = self.CASs, self.N, self.HeatCapacityGases
        new.Hfs, new.Gfs, new.Sfs = self.Hfs, self.Gfs, self.Sfs
        new._system, new._once, new._solved = self._system, self._once, state
        new.T, new.P, new.zs, new.force_phase = state.T, state.P, list(state.zs), label
        return new

    def to(
        self, zs: Sequence[float], T: float | None = None, P: float | None = None, V: float | None = None
    ) -> Self:
        """This phase at two of T, P and V, whether or not it is the stable one there."""
        if T is not None and P is not None:
            state = self._on_own_branch(T, P, zs)
        elif V is None or not V > 0 or (T is None and P is None):
            raise ValueError("Two of T, P and V are needed, each positive.")
        else:
            state = self._at_volume(zs, T, P, V)
        self._warn_of(state)
        # Left to itself, thermo takes cold water for a solid. Two phases of a mixture are for it to sort.
        new = self._in_state(
            state, None if self.N > 1 and not state.kind else "l" if state.is_liquid else "g"
        )
        for name in ("constants", "correlations"):
            if hasattr(self, name):
                setattr(new, name, getattr(self, name))
        return new

    def to_TP_zs(self, T: float, P: float, zs: Sequence[float], other_eos: None = None) -> Self:
        return self.to(zs, T, P)

    def _at_volume(self, zs: Sequence[float], T: float | None, P: float | None, V: float) -> State:
        if T is None:
            assert P is not None
            shares = solve(self._system, (), zs, ("P", P), ("V", V))[0].shares
            if len(shares) == 1:
                return shares[0].state
        elif (state := self._system.state_at_density(T, 1 / V, zs)).P > 0:
            # Between its gas and its liquid, the equation has loops that look like a phase.
            roots = (self._system.state(T, state.P, zs, liquid) for liquid in (False, True))
            if any(abs(root.density * V - 1) < 1e-6 for root in roots):
                return state
        raise NoSuchStateError(f"No single phase has a volume of {V:g} m³/mol here. Use a flasher.")

    def lnphis_at_zs(self, zs: Sequence[float], most_stable: bool = False) -> list[float]:
        # Like thermo's cubic phases it keeps to its branch, which thermo's stability test counts on.
        return list(self._on_own_branch(self.T, self.P, zs).ln_phis)

    def lnphis_G_min(self) -> list[float]:
        return list(self._system.stable_root(self.T, self.P, self.zs).ln_phis)

    lnphis_lowest_Gibbs = lnphis_G_min

    def phi_pures(self) -> list[float]:
        alone = ([float(i == j) for j in range(self.N)] for i in range(self.N))
        with quiet():
            return [self.to(zs, self.T, self.P).phis()[i] for i, zs in enumerate(alone)]

    def _set_mechanical_critical_point(self) -> None:
        point = mechanical_critical_point(self._system.stable_root(self.T, self.P, self.zs).feed)
        self._mechanical_critical_T, self._mechanical_critical_P = point.T, point.P
        self._mechanical_critical_V = 1 / point.density

    @property
    def phase(self) -> str:
        """``"g"`` or ``"l"``, by the state and not the class. Above its critical point a fluid is a gas."""
        return self.force_phase or ("l" if self._state.is_liquid else "g")

    def _heat_capacities(self) -> Sequence[HeatCapacity]:
        if self.HeatCapacityGases is None:
            raise ValueError("This needs the ideal gas's heat capacity: give the phase HeatCapacityGases.")
        return self.HeatCapacityGases

    def H_ideal_gas(self) -> float:
        return ideal_part.enthalpy(self._heat_capacities(), self.T, self.zs)

    def S_ideal_gas(self) -> float:
        unmixed = ideal_part.unmixed_entropy(self._heat_capacities(), self.T, self.P, self.zs, self.R)
        return unmixed + ideal_part.mixing_entropy(self.zs)

    def Cp_ideal_gas(self) -> float:
        return ideal_part.heat_capacity(self._heat_capacities(), self.T, self.zs)

    def H(self) -> float:
        if "_H" not in self.__dict__:
            self._H = self.H_ideal_gas() + self.H_dep()
        return self._H

    def S(self) -> float:
        if "_S" not in self.__dict__:
            self._S = self.S_ideal_gas() + self.S_dep()
        return self._S

    def Cp(self) -> float:
        if "_Cp" not in self.__dict__:
            self._Cp = self.Cp_ideal_gas() + self.Cp_dep()
        return self._Cp

    dH_dT = dH_dT_P = Cp

    def speed_of_sound(self) -> float:
        if doubt := sound_doubt(self._state):
            self._once.warn("sound", f"{REFERENCE}: {doubt[0]}.", doubt[1])
        return super().speed_of_sound()

    def MW(self) -> float:
        # A flasher's own molar masses keep its mass balances closed.
        return super().MW() if hasattr(self, "constants") else self._state.MW

    def forget(self) -> None:
        """Drop all that was read from property objects. A flash never uses what a flasher's phases keep."""
        for name in [name for name in vars(self) if name.startswith(_STALE_AFTER_SWITCH)]:
            delattr(self, name)

    def state_hash(self) -> int:
        with quiet():
            return super().state_hash()

    __hash__ = state_hash

    def __repr__(self) -> str:
        given = {name: getattr(self, name) for name in (*_MODEL, "T", "P", "zs")}
        arguments = ", ".join(f"{name}={value!r}" for name, value in given.items() if value is not None)
        return f"{type(self).__name__}({arguments})"

    def _custom_as_json(self, saved: dict[str, object], cache: object) -> None:
        saved["py/object"] = json_path(type(self))
        saved["_saved_pairs"] = json.dumps(self.mixing.as_json())
        saved.update(self._saved_root())

    def _saved_root(self) -> dict[str, object]:
        state = self._solved
        return {"_saved_density": state.density, "_saved_kind": state.kind} if state else {}

    def _custom_from_json(self, *saved: object) -> None:
        # A phase that was saved without its pairs had CoolProp's own.
        pairs = vars(self).pop("_saved_pairs", None) or mixing(self.CASs, revised=False)
        pairs = Mixing.from_json(json.loads(pairs)) if isinstance(pairs, str) else pairs
        self._system, self._once = system(tuple(self.CASs), pairs), Once()

    def __getstate__(self) -> dict[str, object]:
        slots = {name: getattr(self, name) for name in self.obj_references if hasattr(self, name)}
        saved = {name: value for name, value in vars(self).items() if name not in self.non_json_attributes}
        saved["_saved_pairs"] = self.mixing
        return saved | slots | self._saved_root()

    def __setstate__(self, saved: dict[str, object]) -> None:
        for name, value in saved.items():
            setattr(self, name, value)
        self._custom_from_json()
