"""A mixture of fixed composition: its phase and its density."""

from collections.abc import Sequence
from enum import Enum
from functools import cached_property, lru_cache
from typing import NamedTuple

from ..core.composition import check_fractions
from ..core.errors import BeyondReferenceError
from ..core.notices import Doubt
from ..core.properties import GAS_CONSTANT
from ..reference.pair_uncertainty import ResultKind, weakest
from ..reference.pairs.mixing import Mixing, mixing
from ..reference.pure import Fluid, find_fluid
from ..reference.system import Equilibrium, State, System, common_name, system
from .components import Component, Known, complete
from .cubic import PengRobinson, peng_robinson

_SATURATED = 0.003
"""A phase that another model calls saturated may be this far, in pressure, into the other phase."""
_JUST_INSIDE = 0.02
"""Or this far into the two-phase region."""
_NEARLY_ALL = 0.999
"""Or it may shed the rest of its moles as another phase."""
_TRACE = 1e-4
"""A gas is one phase if nothing but components below this mole fraction would condense."""


class Phase(Enum):
    """A dense fluid above its critical temperature is a gas. The values are for messages."""

    GAS = "a gas"
    LIQUID = "a liquid"
    SPLIT = "not a single phase"


_KINDS: dict[Phase, ResultKind] = {Phase.GAS: "gas", Phase.LIQUID: "liquid", Phase.SPLIT: "equilibrium"}


class Condition(NamedTuple):
    """A blend at T and P. Where it splits, the density [mol/m³] is that which it would have as one phase."""

    phase: Phase
    density: float
    doubt: Doubt = None
    """Why the state is out of the equation's range."""
    state: State | None = None


@lru_cache(maxsize=256)
def has_revised_pairs(CASs: tuple[str, ...]) -> bool:
    """Whether ``REFERENCE`` differs from CoolProp's own equation for these fluids."""
    return any(pair.origin == "revised" for pair in mixing(CASs).pairs)


@lru_cache(maxsize=256)
def _coolprops_pairs(CASs: tuple[str, ...]) -> Mixing:
    return mixing(CASs, revised=False)


class Blend:
    """Components with a zero mole fraction are left out, so that they change nothing.

    The pairs are those of ``REFERENCE``, or CoolProp's own if not ``revised``.
    """

    def __init__(self, known: Sequence[Known], zs: Sequence[float], revised: bool = True) -> None:
        check_fractions(zs, len(known))
        total, self._revised = sum(zs), revised
        self.present = [index for index, z in enumerate(zs) if z > 0]
        self.zs = [float(zs[index] / total) for index in self.present]
        self.components = tuple(complete(known[index]) for index in self.present)
        self.MW = sum(z * c.MW for z, c in zip(self.zs, self.components, strict=True))
        self._last: tuple[tuple[float, float, Phase | None], Condition] | None = None

    @cached_property
    def fluids(self) -> list[Fluid | None]:
        return [find_fluid(component.CAS) for component in self.components]

    @cached_property
    def reference(self) -> tuple[System, list[float]] | str:
        """The reference equation with its mole fractions, or the reason that there is none."""
        # A flowsheet may hold one chemical under two names.
        fractions: dict[str, float] = {}
        for z, component in zip(self.zs, self.components, strict=True):
            fractions[component.CAS] = fractions.get(component.CAS, 0.0) + z
        CASs = tuple(fractions)
        try:
            fluids = system(CASs) if self._revised else system(CASs, _coolprops_pairs(CASs))
        except BeyondReferenceError as error:
            return str(error)
        return fluids, list(fractions.values())

    @property
    def lacking(self) -> str:
        """Names the components that CoolProp lacks, if there are any."""
        return self.reference if isinstance(self.reference, str) else ""

    @cached_property
    def fallback(self) -> str:
        """Why the phase is in doubt: CoolProp lacks a component, or a poor pair bears on the equilibria."""
        if isinstance(self.reference, str):
            return f"{self.reference}, so the density is from the Peng-Robinson cubic equation"
        fluids, zs = self.reference
        return doubt[0] if (doubt := fluids.approximation(zs)) else ""

    def pair_doubt(self, found: Condition, T: float) -> Doubt:
        """A warning if a poor pair bears on the density of this very state."""
        if isinstance(self.reference, str):
            return None
        fluids, zs = self.reference
        # A gas's error goes with its density, for which the ideal gas's pressure stands.
        P = found.density * GAS_CONSTANT * T
        bearing = weakest(fluids.mixing, fluids.CASs, zs, _KINDS[found.phase], T, P, only_weak=True)
        return bearing.doubt if bearing else None

    @cached_property
    def _cubic(self) -> PengRobinson:
        return peng_robinson(self.components)

    def at(self, T: float, P: float, prefer: Phase | None = None) -> Condition:
        """The stable phase. One that is preferred is also taken on the envelope, and just inside it."""
        last = self._last
        if last and last[0] == (T, P, prefer):
            return last[1]
        if isinstance(self.reference, str):
            condition = self._by_cubic(T, P, prefer)
        else:
            condition = _by_reference(*self.reference, T, P, prefer)
        if prefer is Phase.GAS and condition.phase is Phase.LIQUID and self._is_dense_phase(P):
            condition = condition._replace(phase=Phase.GAS)
        self._last = (T, P, prefer), condition
        return condition

    def _is_dense_phase(self, P: float) -> bool:
        """Over its pseudo-critical pressure a mixture has one root, which may as well be called a gas."""
        return len(self.zs) > 1 and P > sum(z * c.Pc for z, c in zip(self.zs, self.components, strict=True))

    def density(self, T: float, P: float, phase: Phase) -> float:
        """On the gas or the liquid branch, stable or not; on the other where that one does not reach."""
        if isinstance(self.reference, str):
            return self._cubic.molar_density(T, P, self.zs, phase is Phase.LIQUID)
        fluids, zs = self.reference
        return fluids.state(T, P, zs, phase is Phase.LIQUID).density

    def _cubic_phase(self, T: float, P: float) -> Phase:
        if self._cubic.splits(T, P, self.zs):
            return Phase.SPLIT
        pairs = list(zip(self.zs, self.components, strict=True))
        Tc, Vc = sum(z * c.Tc for z, c in pairs), sum(z * c.Vc for z, c in pairs)
        dense = self._cubic.molar_density(T, P, self.zs) * Vc > 1
        return Phase.LIQUID if dense and T < Tc else Phase.GAS

    def _by_cubic(self, T: float, P: float, prefer: Phase | None) -> Condition:
        phase = self._cubic_phase(T, P)
        if prefer and phase is not prefer and self._cubic_phase(T, _towards(prefer, phase, P)) is prefer:
            phase = prefer
        branch = prefer if phase is Phase.SPLIT else phase
        return Condition(phase, self._cubic.molar_density(T, P, self.zs, branch and branch is Phase.LIQUID))


def _towards(wanted: Phase, found: Phase, P: float) -> float:
    """The pressure at which a state that is nearly in the wanted phase would be in it."""
    margin = _JUST_INSIDE if found is Phase.SPLIT else _SATURATED
    return P * (1 + margin if wanted is Phase.LIQUID else 1 - margin)


def _phase_of(equilibrium: Equilibrium) -> Phase:
    if len(equilibrium.shares) > 1:
        return Phase.SPLIT
    return Phase.LIQUID if equilibrium.shares[0].liquid else Phase.GAS


def _is_nearly(wanted: Phase, found: Equilibrium, fluids: System, zs: list[float]) -> bool:
    if any(share.fraction > _NEARLY_ALL for share in found.shares) and len(found.shares) > 1:
        return max(found.shares, key=lambda share: share.fraction).liquid == (wanted is Phase.LIQUID)
    return _phase_of(fluids.equilibrium(found.T, _towards(wanted, _phase_of(found), found.P), zs)) is wanted


def _only_traces_condense(found: Equilibrium, fluids: System, zs: list[float]) -> bool:
    # Air that is saturated over water lasts below 0 °C, though ice would be the stable phase.
    only_ice = found.gas and all(share.state.is_ice for share in found.liquids)
    if only_ice and not fluids.is_solid(fluids.state(found.T, found.P, zs, False), False):
        return True
    if min(zs) > _TRACE or found.vapor_fraction < _NEARLY_ALL:
        return False
    return _phase_of(fluids.equilibrium(found.T, found.P, [z * (z > _TRACE) for z in zs])) is Phase.GAS


def _by_reference(fluids: System, zs: list[float], T: float, P: float, prefer: Phase | None) -> Condition:
    found = fluids.equilibrium(T, P, zs)
    phase, state = _phase_of(found), found.shares[0].state
    if prefer and phase is not prefer and _is_nearly(prefer, found, fluids, zs):
        phase, state = prefer, fluids.state(T, P, zs, prefer is Phase.LIQUID)
    elif phase is Phase.SPLIT and _only_traces_condense(found, fluids, zs):
        phase, state = Phase.GAS, fluids.state(T, P, zs, False)
    elif phase is Phase.SPLIT:
        state = fluids.state(T, P, zs, prefer is Phase.LIQUID) if prefer else fluids.stable_root(T, P, zs)
        return Condition(phase, state.density, None, state)
    return Condition(phase, state.density, fluids.range_doubt(state, phase is Phase.LIQUID), state)


def name_of(component: Component) -> str:
    return common_name(component.CAS)


@lru_cache(maxsize=512)
def blend(known: tuple[Known, ...], zs: tuple[float, ...], revised: bool = True) -> Blend:
    return Blend(known, zs, revised)
