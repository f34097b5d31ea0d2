"""The phases that a feed forms at T and P, as the reference equation itself decides."""

import math
from functools import lru_cache
from itertools import count

from ...core.errors import NoSuchStateError
from ..equation import Equation
from ..limits import is_solid
from ..roots import Root, normalized
from ..state import Equilibrium, Feed, Share, State
from .coexistence import Phases
from .critical_point import critical_temperature
from .phase_labels import labelled
from .phase_split import Split, divide
from .stability import TangentPlane, is_supercooled

_FAR_FROM_DEW = 0.2
"""A gas whose components' activities sum to less than this is stable, even if they attract each other."""
_SCANNED_PRESSURES = [1e5 * 10 ** (step / 5) for step in range(16)]
_TESTS_BEFORE_SCAN = 50
_SUPERCOOLED_WATER = 250.0
_MOST_HEAT = 40.0
"""In units of R Tc. It is about twice the largest heat of vaporization."""


def _one_phase(feed: Feed, T: float, P: float, density: float, liquid: bool) -> Equilibrium:
    return Equilibrium(T, P, (Share(1.0, State(feed, T, P, density, feed.xs), liquid),))


def density_on_branch(feed: Feed, T: float, P: float, liquid: bool, near: float | None = None) -> float:
    equation, xs = feed.equation, feed.xs
    return equation.delta(T, P, xs, liquid, near) * equation.of(xs).rhomolar_reducing()


def flash_pure(feed: Feed, T: float, P: float) -> Equilibrium:
    """CoolProp's vapor pressure is that of the equation, to rounding, so it settles the phase."""
    equation = feed.equation
    fluid, residual = equation.fluids[0], equation.of(feed.xs)
    reducing, delta = residual.rhomolar_reducing(), None
    ideal = P / (equation.R * T * reducing)
    if T >= fluid.Tc:
        liquid = False
        delta = equation.solve(residual, T, P, _supercritical_start(ideal, fluid.Tc / T), 1.0)
    elif T >= fluid.T_triple:
        boiling, liquid_density, vapor_density = fluid.saturated(T)
        if liquid := P > boiling:
            start = liquid_density / reducing
            delta = equation.solve(residual, T, P, start, 0.5, start * (1 - 1e-9))
        else:
            Z = 1 - (1 - boiling / (vapor_density * equation.R * T)) * (P / boiling) ** (1 + ideal * 4)
            delta = equation.solve(residual, T, P, ideal / Z, 0.1)
    else:
        liquid = P > fluid.P_triple or math.log(P) > fluid.ln_freezing_fugacity(T, P)
        delta = _supercooled(feed, T, P) if liquid else None
    return _one_phase(
        feed, T, P, delta * reducing if delta else density_on_branch(feed, T, P, liquid), liquid
    )


def _supercooled(feed: Feed, T: float, P: float) -> float:
    """The liquid's δ below the triple point. Further down, an equation's roots have absurd energies."""
    equation, fluid = feed.equation, feed.equation.fluids[0]
    if delta := equation.branch(T, P, feed.xs, True):
        state = State(feed, T, P, delta * equation.of(feed.xs).rhomolar_reducing(), feed.xs)
        if abs(state.H_dep) < _MOST_HEAT * equation.R * fluid.Tc:
            return delta
    raise NoSuchStateError(f"{fluid.name} is solid, far below its triple point ({fluid.T_triple:g} K)")


def _supercritical_start(ideal: float, tau: float) -> float:
    """A rough δ, from that of the ideal gas."""
    dense = (1.2 + 0.9 * tau) * ideal**0.25 if tau > 0.6 else 1.5 * ideal**0.4
    return min(ideal / max(1 - 1.4 * ideal * (tau**3 - 0.06), 0.3), dense, 4.0)


def stable_root(equation: Equation, T: float, P: float, zs: list[float]) -> Root:
    """The one phase of lower Gibbs energy."""
    gas = equation.branch(T, P, zs, False)
    return _lower_root(equation, T, P, zs, equation.root_at(T, P, zs, gas) if gas else None)


def _lower_root(equation: Equation, T: float, P: float, zs: list[float], gas: Root | None) -> Root:
    if not gas:
        return equation.root(T, P, zs, True)
    if gas.delta > 1.3 or T > 1.15 * equation.of(zs).T_reducing():
        return gas
    if equation.is_frozen(T, zs):
        return gas if _activity(equation, T, P, gas) < 1 else equation.root(T, P, zs, True)
    delta = equation.branch(T, P, zs, True)
    liquid = equation.root_at(T, P, zs, delta) if delta else gas
    return liquid if liquid.gibbs < gas.gibbs else gas


def _activity(equation: Equation, T: float, P: float, gas: Root) -> float:
    """The sum of each fugacity over the vapor pressure. It is about 1 at the dew point."""
    pairs = zip(gas.ln_fugacities, equation.fluids, strict=True)
    return P * sum([math.exp(min(ln_f - fluid.ln_vapor_pressure(T), 300.0)) for ln_f, fluid in pairs])


def _settle(equation: Equation, T: float, P: float, zs: list[float], split: Split) -> Split:
    """Adds phases until no other would form."""
    for _ in range(8):
        trial = TangentPlane(equation, T, P, [root for _, root in split]).new_phase()
        if not trial:
            return split
        before = sum([beta * root.gibbs for beta, root in split])
        following = divide(T, P, zs, [*split, (0.0, trial.root)])
        gain = before - sum([beta * root.gibbs for beta, root in following])
        if len(following) <= len(split) and gain < 1e-12:
            if trial.distance > -1e-5:
                return split
            break
        split = following
    raise NoSuchStateError("the stable phases were not found")


def _beside_ice(equation: Equation, water: int, T: float, P: float, zs: list[float]) -> Split:
    """A cold feed with much water may have no root as one phase. So it starts with its water frozen."""
    dry = normalized([z * (index != water) for index, z in enumerate(zs)])
    ice = equation.ice.root(T, P, normalized([float(index == water) for index in range(len(zs))]), True)
    return divide(T, P, zs, [(1 - zs[water], stable_root(equation, T, P, dry)), (zs[water], ice)])


def _from_scratch(equation: Equation, T: float, P: float, zs: list[float]) -> Split:
    delta = equation.branch(T, P, zs, False)
    gas = equation.root_at(T, P, zs, delta) if delta else None
    if gas and gas.delta < 0.3 and _activity(equation, T, P, gas) < _FAR_FROM_DEW:
        return [(1.0, gas)]
    if equation.water is not None and T < _SUPERCOOLED_WATER and zs[equation.water] > 0.01:
        return _settle(equation, T, P, zs, _beside_ice(equation, equation.water, T, P, zs))
    root = _lower_root(equation, T, P, zs, gas)
    if root.delta > 1 and equation.is_frozen(T, zs) and T < min(fluid.T_triple for fluid in equation.fluids):
        return [(1.0, root)]
    return _settle(equation, T, P, zs, [(1.0, root)])


class _Ceiling:
    """A temperature above which a feed is one phase. It is lowered once the feed is much used."""

    def __init__(self, equation: Equation, zs: tuple[float, ...]) -> None:
        self._equation, self._zs, self._tests = equation, list(zs), count(1)
        self._T = equation.never_splits_above

    def is_below(self, T: float) -> bool:
        if T <= self._T and next(self._tests) == _TESTS_BEFORE_SCAN:
            self._T = min(self._T, 1.02 * self._top_of_envelope() + 10)
        return T > self._T

    def _splits(self, T: float, P: float) -> bool:
        try:
            root = stable_root(self._equation, T, P, self._zs)
        except NoSuchStateError:
            return True
        return bool(TangentPlane(self._equation, T, P, [root]).new_phase())

    def _top_of_envelope(self) -> float:
        # The scan would miss a narrow envelope, but that ends at its critical point.
        critical = critical_temperature(self._equation, tuple(self._zs))
        low, high = max(critical or 0.0, self._equation.estimated_Tc(self._zs)), self._T
        while high - low > 8:
            middle = (low + high) / 2
            if any(self._splits(middle, P) for P in _SCANNED_PRESSURES):
                low = middle
            else:
                high = middle
        return high


_ceiling = lru_cache(maxsize=512)(_Ceiling)


def _labelled(feed: Feed, T: float, P: float, split: Split) -> Equilibrium:
    return labelled(feed, Phases(T, P, [beta for beta, _ in split], [root for _, root in split]))


def _follow(feed: Feed, T: float, P: float, near: Equilibrium) -> Split:
    """The phases of a neighbouring state, brought to equilibrium here."""
    split = [
        (fraction, state.feed.equation.root(T, P, state.xs, state.delta > 1, state.delta))
        for fraction, state, _ in near.shares
    ]
    return divide(T, P, feed.xs, split)


def flash_mixture(feed: Feed, T: float, P: float, near: Equilibrium | None = None) -> Equilibrium:
    equation, zs = feed.equation, feed.xs
    if P <= _SCANNED_PRESSURES[-1] and _ceiling(equation, tuple(zs)).is_below(T):
        return _one_phase(feed, T, P, density_on_branch(feed, T, P, False), False)
    if near and len(near.shares) > 1:
        try:
            split = _follow(feed, T, P, near)
            if split[1:] and not any(is_supercooled(equation, T, root) for _, root in split):
                return _labelled(feed, T, P, _settle(equation, T, P, zs, split))
        except NoSuchStateError:
            pass
    try:
        return _labelled(feed, T, P, _from_scratch(equation, T, P, zs))
    except NoSuchStateError:
        # The equations go astray among solids. The state is given as one phase, and is out of range.
        state = State(feed, T, P, density_on_branch(feed, T, P, False), zs)
        if not is_solid(state, state.is_liquid):
            raise
        return _one_phase(feed, T, P, state.density, state.is_liquid)
