"""Some fluids together on their reference equation: the way in to states and to equilibria between them."""

import math
from collections.abc import Sequence
from functools import lru_cache

from ..core.errors import BeyondReferenceError, NoSuchStateError
from ..core.notices import Doubt
from . import limits
from .equation import equation
from .equilibrium import tp_flash as flash
from .equilibrium.bubble_dew import Saturation, saturate_pure
from .equilibrium.phase_envelope import Boundary, phase_envelope, saturation_line
from .identifiers.identify import identify
from .library import names_by_CAS
from .pair_uncertainty import Bearing, weakest, weakest_in
from .pairs.mixing import Mixing
from .pairs.mixing import mixing as best_mixing
from .power_series import T_TRIPLE, WATER
from .pure import Fluid, find_fluid
from .roots import SCARCEST
from .state import Equilibrium, Feed, Share, State

__all__ = ["Equilibrium", "Share", "State", "System", "common_name", "system"]


def common_name(CAS: str, otherwise: str = "") -> str:
    try:
        return identify(CAS)[1]
    except ValueError:
        return otherwise or f"component {CAS!r}"


def _check(T: float, other: float, symbol: str = "P") -> None:
    if not (0 < T < math.inf and 0 < other < math.inf):
        raise ValueError(f"T and {symbol} must be positive and finite, not {T:g} and {other:g}.")


class System:
    """SI and molar. Nothing here warns; a state that the equation lacks is a ``NoSuchStateError``."""

    def __init__(self, CASs: tuple[str, ...], mixing: Mixing) -> None:
        if lacking := [common_name(CAS) for CAS in CASs if CAS not in names_by_CAS()]:
            raise BeyondReferenceError(f"CoolProp lacks {', '.join(lacking)}")
        if len(set(CASs)) < len(CASs) or not CASs:
            raise ValueError("The reference equation needs at least one component, and each only once.")
        self.CASs, self.mixing = CASs, mixing.among(CASs)
        self._pure = Feed(equation(CASs, self.mixing), [1.0], (0,), CASs) if len(CASs) == 1 else None

    def __reduce__(self) -> tuple[object, ...]:
        return system, (self.CASs, self.mixing)

    @property
    def fluids(self) -> list[Fluid]:
        return [fluid for CAS in self.CASs if (fluid := find_fluid(CAS))]

    def _feed(self, zs: Sequence[float]) -> Feed:
        CASs = self.CASs
        if self._pure and len(zs) == 1:
            return self._pure
        total = sum(zs)
        if len(zs) != len(CASs) or not (0 < total < math.inf and min(zs) >= 0):
            raise ValueError(f"{len(CASs)} mole fractions are needed, none negative, not {list(zs)}.")
        present = [index for index, z in enumerate(zs) if z > SCARCEST]
        own = CASs if len(present) == len(CASs) else tuple(CASs[index] for index in present)
        xs = [float(zs[index] / total) for index in present]
        return Feed(equation(own, self.mixing), xs, present, CASs, self.mixing)

    def state(
        self, T: float, P: float, zs: Sequence[float], liquid: bool, near: State | None = None
    ) -> State:
        """On the liquid or the gas branch, stable or not; on the other where that one does not reach."""
        _check(T, P)
        feed = self._feed(zs)
        density = flash.density_on_branch(feed, T, P, liquid, near.delta if near else None)
        return State(feed, T, P, density, feed.xs)

    def gas(self, T: float, P: float, zs: Sequence[float]) -> State:
        """On the gas branch, stable or not. Where that does not reach, the ideal gas stands in."""
        _check(T, P)
        feed = self._feed(zs)
        if not (delta := feed.equation.branch(T, P, feed.xs, False)):
            return State(
                feed._replace(equation=feed.equation.ideal_gas), T, P, P / (feed.equation.R * T), feed.xs
            )
        return State(feed, T, P, delta * feed.equation.of(feed.xs).rhomolar_reducing(), feed.xs)

    def liquid(self, T: float, P: float, zs: Sequence[float]) -> State:
        """On the liquid branch, stable or not. Where cold water has none, it is ice, as in a flash."""
        _check(T, P)
        feed = self._feed(zs)
        if feed.equation.CASs == (WATER,) and T < T_TRIPLE and not feed.equation.branch(T, P, feed.xs, True):
            feed = feed._replace(equation=feed.equation.ice)
        return State(feed, T, P, flash.density_on_branch(feed, T, P, True), feed.xs)

    def saved_state(self, T: float, P: float, density: float, zs: Sequence[float], kind: str = "") -> State:
        """``kind`` is that of :attr:`State.kind`."""
        feed = self._feed(zs)
        own = feed._replace(equation=getattr(feed.equation, kind)) if kind else feed
        return State(own, T, P, density, feed.xs)

    def stable_root(self, T: float, P: float, zs: Sequence[float]) -> State:
        """As one phase, on the branch of lower Gibbs energy."""
        _check(T, P)
        feed = self._feed(zs)
        if len(feed.xs) == 1:
            return flash.flash_pure(feed, T, P).shares[0].state
        return State(feed, T, P, flash.stable_root(feed.equation, T, P, feed.xs).density, feed.xs)

    def state_at_density(self, T: float, density: float, zs: Sequence[float]) -> State:
        """The bare equation, with no test of the phase."""
        _check(T, density, "the density")
        feed = self._feed(zs)
        residual = feed.equation.at(T, density, feed.xs)
        Z = 1 + density / residual.rhomolar_reducing() * residual.dalphar_dDelta()
        return State(feed, T, Z * density * feed.equation.R * T, density, feed.xs)

    def equilibrium(
        self, T: float, P: float, zs: Sequence[float], near: Equilibrium | None = None
    ) -> Equilibrium:
        """The stable phases. A neighbouring state ``near`` only makes the search shorter."""
        _check(T, P)
        feed = self._feed(zs)
        if len(feed.xs) == 1:
            return flash.flash_pure(feed, T, P)
        return flash.flash_mixture(feed, T, P, _if_alike(near, feed))

    def _saturation_feed(
        self, zs: Sequence[float], fraction: float, T: float | None, P: float | None
    ) -> Feed:
        if (T is None) == (P is None) or not 0 <= fraction <= 1:
            raise ValueError("Saturation needs a vapor fraction from 0 to 1, and either T or P.")
        _check(1.0 if T is None else T, 1.0 if P is None else P)
        return self._feed(zs)

    def _naming_the_pair(self, error: NoSuchStateError, zs: Sequence[float]) -> NoSuchStateError:
        """A state may be missing only because a pair is wrong."""
        bearing = weakest(self.mixing, self.CASs, zs)
        doubtful = bearing and (bearing.grade.is_weak or bearing.grade.revised)
        return (
            NoSuchStateError(f"{error}. {str(bearing.grade).rstrip('.')}") if bearing and doubtful else error
        )

    def saturation(
        self,
        zs: Sequence[float],
        vapor_fraction: float,
        T: float | None = None,
        P: float | None = None,
        near: Equilibrium | None = None,
    ) -> Equilibrium:
        """A gas and its liquids in these proportions, at T or at P.

        Of several such states it is the first as the gas is compressed or cooled, or the one next to
        ``near``.
        """
        feed = self._saturation_feed(zs, vapor_fraction, T, P)
        if len(feed.xs) == 1:
            return saturate_pure(feed, vapor_fraction, T, P)
        try:
            return Saturation(feed, vapor_fraction, T, P).first(_if_alike(near, feed))
        except NoSuchStateError as error:
            raise self._naming_the_pair(error, zs) from None

    def saturations(
        self, zs: Sequence[float], vapor_fraction: float, T: float | None = None, P: float | None = None
    ) -> list[Equilibrium]:
        """Every such state, from the lowest P or T."""
        feed = self._saturation_feed(zs, vapor_fraction, T, P)
        if len(feed.xs) == 1:
            return [saturate_pure(feed, vapor_fraction, T, P)]
        try:
            return Saturation(feed, vapor_fraction, T, P).every()
        except NoSuchStateError as error:
            raise self._naming_the_pair(error, zs) from None

    def envelope(self, zs: Sequence[float], highest: float) -> Boundary:
        """The saturation line or the phase envelope, up to the pressure ``highest``."""
        equation, xs, *_ = self._feed(zs)
        return phase_envelope(equation, xs, highest) if xs[1:] else saturation_line(equation.fluids[0])

    def missing_pairs(self, zs: Sequence[float] | None = None) -> list[tuple[str, str]]:
        """The pairs that have no parameters, among the components that are present."""
        pairs = (self.mixing if zs is None else self._feed(zs).equation.mixing).pairs
        ordered = [sorted(pair.CASs, key=self.CASs.index) for pair in pairs if pair.origin == "missing"]
        return [(common_name(first), common_name(second)) for first, second in ordered]

    def approximation(self, zs: Sequence[float] | None = None) -> Doubt:
        """A warning if a weak pair bears on the equilibria of this feed, or of any feed."""
        bearing = weakest(self.mixing, self.CASs, zs, only_weak=True)
        return bearing.doubt if bearing else None

    def bearing(self, found: Equilibrium, only_weak: bool = False) -> Bearing | None:
        """The weakest pair that bears on this very state."""
        if self._pure or not found.shares:
            return None
        gas, liquids = found.gas, [share.state.zs for share in found.liquids if not share.state.is_ice]
        ys = gas.state.zs if gas else None
        if not (ys or liquids):
            return None
        options = {"only_weak": only_weak, "at_dew": found.vapor_fraction == 1}
        return weakest_in(self.mixing, self.CASs, found.T, found.P, ys, liquids, **options)

    def pair_doubt(self, found: Equilibrium) -> Doubt:
        """A warning if that pair is too poor for the state to be a reference."""
        bearing = self.bearing(found, only_weak=True)
        return bearing.doubt if bearing else None

    range_doubt = staticmethod(limits.range_doubt)
    is_solid = staticmethod(limits.is_solid)

    def doubt(self, equilibrium: Equilibrium) -> Doubt:
        """Why not to trust it: it is out of range, or else a weak pair bears on it."""
        for fraction, state, liquid in equilibrium.shares:
            # A trace that condenses is of no account, but the first drop at a dew point sets the state.
            if not 0 < fraction < limits.TRACE and (doubt := limits.range_doubt(state, liquid)):
                return doubt
        gas = equilibrium.gas
        at_dew = gas and gas.fraction == 1 and equilibrium.liquids and not self._pure
        return (limits.frost_doubt(gas.state) if gas and at_dew else None) or self.pair_doubt(equilibrium)


def _if_alike(near: Equilibrium | None, feed: Feed) -> Equilibrium | None:
    return near if near and near.shares[0].state.feed.equation.CASs == feed.equation.CASs else None


@lru_cache(maxsize=256)
def system(CASs: tuple[str, ...], mixing: Mixing | None = None) -> System:
    """Without ``mixing``, the pairs are those of ``REFERENCE`` when these fluids were first asked for."""
    return System(CASs, mixing or best_mixing(CASs))
