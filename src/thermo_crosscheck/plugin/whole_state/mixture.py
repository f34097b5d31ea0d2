"""A ``Mixture`` or ``Stream`` on the reference equation."""

import math
from collections.abc import Sequence

import thermo
from chemicals.utils import normalize, zs_to_ws

from ...core.errors import NoSuchStateError
from ...core.notices import BypassWarning, quiet, warn
from ...core.properties import LIQUID_CONDUCTIVITY, REFERENCE, Property
from ...reference.system import Equilibrium, Share, State, system
from ..phases import ideal_part
from .attributes import GAS, LIQUID, Stored, WholeState, by_phase
from .held import Specification, Substance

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


def _on_envelope(sought: str, VF: float) -> property:
    """The T at which the mixture has this vapor fraction at its own P, or the P at its own T."""

    def get(host: WholeState) -> object:
        given = Specification(P=host.P, VF=VF) if sought == "T" else Specification(T=host.T, VF=VF)
        try:
            found = host._find_state(given)
        except NoSuchStateError:
            host._no_value("envelope", f"it has no {'dew' if VF else 'bubble'} point with {given}")
            return None
        host._warn_of(found)
        return getattr(found.equilibrium, sought)

    return property(get)


class WholeMixture(WholeState, thermo.Mixture):  # type: ignore[misc]
    _TWO_PHASES = "l/g"
    VF, V_over_F, x, quality, xs, ys, wsl, wsg, MWl, MWg = (Stored() for _ in range(10))
    Hm_reactive, H_reactive, Sm_reactive, S_reactive, Gm_reactive, G_reactive = (Stored() for _ in range(6))
    Tbubble, Pbubble = _on_envelope("T", 0.0), _on_envelope("P", 0.0)
    Tdew, Pdew = _on_envelope("T", 1.0), _on_envelope("P", 1.0)
    SG = by_phase("SG", "SGg", "SGl", lambda host: host.rho / _WATER_DENSITY)

    def _substance(self) -> Substance:
        return Substance(system(tuple(self.CASs)), tuple(self.zs), self.HeatCapacityGases, self.Tms)

    def _heat_capacities(self) -> Sequence[ideal_part.HeatCapacity]:
        return list(self.HeatCapacityGases)

    def _fractions(self) -> Sequence[float]:
        return list(self.zs)

    def _kg_per_mol(self, zs: Sequence[float]) -> float:
        return float(sum(z * MW for z, MW in zip(zs, self.MWs, strict=True)) / 1000)

    def _read_transport(self, quantity: Property, state: State) -> float | None:
        mixing, zs = getattr(self, f"{quantity.thermo_class}Mixture"), list(state.zs)
        if quantity is LIQUID_CONDUCTIVITY and mixing.method in _RULES_FOR_PURE_LIQUIDS:
            # They take 1e-4 W/(m K) for a dissolved gas, and 10 ppm of that spoil the liquid's value.
            zs = [z if self.T < (Tc or math.inf) else 0.0 for z, Tc in zip(zs, self.Tcs, strict=True)]
            if sum(zs) < 1 - _DISSOLVED and not self._held_state.pure:
                self._no_value(
                    "dissolved", f"thermo's {mixing.method} rule cannot mix a dissolved gas into kl"
                )
                return None
            zs = normalize(zs) if any(zs) else list(state.zs)
        value: float | None = mixing(self.T, self.P, zs, zs_to_ws(zs, self.MWs))
        return value

    def _subject(self) -> str:
        return " + ".join(self.names)

    def _store_state(self) -> None:
        self.status, self.phase = True, self._phase_name()
        self._store_phases()
        self._store_energies()
        for name in _KEPT_BY_PACKAGE:
            setattr(self.property_package, name, getattr(self, name))
        for chemical in self.Chemicals:
            chemical.calculate(self.T, self.P)

    def _store_phases(self) -> None:
        held, phase = self._held_state, self._phase_name()
        shares = held.equilibrium.shares
        # As in the stock class, a missing phase has no mole fractions, but a molar mass and mass fractions.
        ys, xs = (
            _pooled(held.phases(kind)) if len(shares) > 1 and held.phases(kind) else list(self.zs)
            for kind in (GAS, LIQUID)
        )
        self.ys, self.xs = (ys if "g" in phase else None), (xs if "l" in phase else None)
        self.wsg, self.wsl = zs_to_ws(ys, self.MWs), zs_to_ws(xs, self.MWs)
        self.MWg, self.MWl = 1000 * self._kg_per_mol(ys), 1000 * self._kg_per_mol(xs)
        if phase == self._TWO_PHASES:
            VF = held.equilibrium.vapor_fraction
            quality = VF * self._kg_per_mol(ys) / self._kg_per_mol(self.zs)
        else:
            VF = quality = float(phase == "g")
        self.VF = self.V_over_F = VF
        self.x = self.quality = quality

    def _store_energies(self) -> None:
        H, S = (None, None) if self._held_state.solid else self._energies(self._held_state.equilibrium)
        H_formation, G_formation = self._formation(self.Hfgms), self._formation(self.Gfgms)
        H_reactive = None if H is None or H_formation is None else H + H_formation
        S_reactive = None
        if S is not None and H_formation is not None and G_formation is not None:
            S_reactive = S + (H_formation - G_formation) / ideal_part.T_ZERO
        for suffix, enthalpy, entropy in (("", H, S), ("_reactive", H_reactive, S_reactive)):
            gibbs = None if enthalpy is None or entropy is None else enthalpy - self.T * entropy
            for symbol, molar in (("H", enthalpy), ("S", entropy), ("G", gibbs)):
                setattr(self, f"{symbol}m{suffix}", molar)
                setattr(self, f"{symbol}{suffix}", None if molar is None else molar * 1000 / self.MW)

    def _energies(self, found: Equilibrium) -> tuple[float, float]:
        ideal, zs = self._heat_capacities(), self._fractions()
        mixing = sum(share.fraction * ideal_part.mixing_entropy(share.state.zs) for share in found.shares)
        return (
            ideal_part.enthalpy(ideal, found.T, zs) + found.H_dep,
            ideal_part.unmixed_entropy(ideal, found.T, found.P, zs) + mixing + found.S_dep,
        )

    def _formation(self, values: Sequence[float | None]) -> float | None:
        terms = [z * value for z, value in zip(self._fractions(), values, strict=True) if value is not None]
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
        self._move_state(deciding_pair(Specification(T, P, VF, Hm, Sm)))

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
    specs: tuple[float | None, ...]
    Q, Qgs, Qls, energy, energy_reactive = (Stored() for _ in range(5))
    ng, ngs, mg, mgs, Qg, nl, nls, ml, mls, Ql = (Stored() for _ in range(10))

    def _store_state(self) -> None:
        super()._store_state()
        self.set_extensive_flow()
        self.set_extensive_properties()

    def set_extensive_flow(self, n: float | None = None) -> None:
        # The stock method leaves the last state's flows wherever it has none for this one.
        self.Q = self.Qls = None
        self.ng = self.mg = self.Qg = self.nl = self.ml = self.Ql = 0.0
        self.ngs, self.mgs, self.nls, self.mls = ([0.0] * self.N for _ in range(4))
        # It asks for each component's density as a liquid, whatever the phase.
        with quiet():
            super().set_extensive_flow(n)

    def set_extensive_properties(self) -> None:
        self.energy, self.energy_reactive = (
            None if H is None else H * self.m for H in (self.H, self.H_reactive)
        )

    def flash(self, *arguments: float | None, **given: float | None) -> None:
        specs = self.specs
        try:
            super().flash(*arguments, **given)
        except BaseException:
            self.specs = specs
            raise

    def calculate(self, T: float | None = None, P: float | None = None) -> None:
        self.flash(T=T or self.T, P=P or self.P)

    def __add__(self, other: object) -> object:
        return _unswitched(super().__add__(other), "sum")

    def __sub__(self, other: object) -> object:
        return _unswitched(super().__sub__(other), "difference")


def _unswitched(stream: object, name: str) -> object:
    warn(
        f"The {name} of two streams is a new Stream on thermo's own models. "
        f"Switch it with use(stream, {REFERENCE!r}).",
        BypassWarning,
    )
    return stream
