"""Which phase is the gas. A dense fluid above its critical temperature is one."""

from collections.abc import Sequence

from ..equation import Equation
from ..roots import Root
from ..state import Equilibrium, Feed, Share, State
from .coexistence import Phases
from .critical_point import boils_on_expansion

_ALIKE = 0.5
"""In mole fraction. Near a critical point both phases are dense, but they are alike."""
_DENSEST_VAPOR = 1.7


def _is_liquid(equation: Equation, T: float, xs: list[float], delta: float) -> bool:
    """For a phase alone. The exact test is dear, so it is made only where the estimates leave doubt."""
    estimate = equation.estimated_Tc(xs)
    if delta <= 1 or T > min(1.25 * estimate, equation.highest_Tc):
        return False
    if T < max(0.75 * estimate, min(0.97 * equation.of(xs).T_reducing(), estimate)):
        return True
    return boils_on_expansion(equation, T, xs, delta)


def _gas_among(equation: Equation, T: float, roots: Sequence[Root]) -> Root | None:
    fluid = [root for root in roots if not root.model.is_ice]
    lightest = min(
        fluid, key=lambda root: (root.delta > 1 and T < equation.estimated_Tc(root.xs), root.delta)
    )
    if lightest.delta <= 1:
        return lightest
    # Water beside it does not change what a phase is called.
    water = equation.water
    others = [
        r for r in fluid if r is not lightest and (water is None or r.xs[water] - lightest.xs[water] < _ALIKE)
    ]
    if others:
        warmth = T / equation.of(lightest.xs).T_reducing()
        alike = any(max(abs(x - y) for x, y in zip(lightest.xs, r.xs, strict=True)) < _ALIKE for r in others)
        if warmth > (1.0 if alike else 1.12) or (alike and lightest.delta < _DENSEST_VAPOR):
            return lightest
    return None if _is_liquid(equation, T, lightest.xs, lightest.delta) else lightest


def state_of(feed: Feed, T: float, P: float, root: Root) -> State:
    own = feed._replace(equation=feed.equation.ice) if root.model.is_ice else feed
    return State(own, T, P, root.density, root.xs)


def labelled(feed: Feed, phases: Phases) -> Equilibrium:
    T, P, betas, roots = phases
    if len(roots) == 1:
        betas, roots = [1.0], [roots[0]._replace(xs=feed.xs)]
    gas = None if all(root.model.is_ice for root in roots) else _gas_among(feed.equation, T, roots)
    shares = [
        Share(beta, state_of(feed, T, P, r), r is not gas) for beta, r in zip(betas, roots, strict=True)
    ]
    if shares[1:]:
        shares.sort(key=lambda share: (share.liquid, share.state.density * share.state.MW))
    return Equilibrium(T, P, tuple(shares))


def phases_of(found: Equilibrium) -> Phases:
    """Back from a result to what the solvers work with."""
    T, P, shares = found
    roots = [state.feed.equation.root_at(T, P, state.xs, state.delta) for _, state, _ in shares]
    return Phases(T, P, [share.fraction for share in shares], roots)
