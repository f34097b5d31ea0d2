"""Putting chemicals on the reference: the mark on each, and the methods of thermosteam's that look for it."""

import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial, wraps
from typing import Any

from ...core.notices import Once, quiet
from ...core.properties import REFERENCE
from ..changes import EQUATION_OF_STATE
from ..switch_report import Switch
from . import equilibrium, mixture
from .chemicals import Chemical, mark, why_left
from .mixture import Stock


def _quietly(stock: Stock, *arguments: object, **options: object) -> object:
    with quiet():
        return stock(*arguments, **options)


def _replacements() -> Iterator[tuple[type, str, Callable[..., object]]]:
    """Each class, the name of its method, and what stands in for that."""
    mixtures, solvers = sys.modules["thermosteam.mixture"], sys.modules["thermosteam.equilibrium"]
    for kind in filter(
        None, (getattr(mixtures, f"{name}Mixture", None) for name in ("Ideal", "GibbsExcess", "EOS"))
    ):
        for name in ("H", "S", "Cn", "V"):
            yield kind, name, partial(mixture.value, name)
        for held in ("H", "S"):
            yield kind, f"solve_T_at_{held}P", partial(mixture.solve_T, held)
            yield kind, f"xsolve_T_at_{held}P", partial(mixture.solve_T_of_phases, held)
    # These ask for values at the ends of every range, which are no part of any result.
    yield sys.modules["thermosteam"].Chemical, "reset_free_energies", _quietly
    yield from ((kind, "__new__", _quietly) for kind in (solvers.BubblePoint, solvers.DewPoint))
    yield solvers.VLE, "__call__", equilibrium.vle
    for name in ("LLE", "SLE", "VLLE"):
        yield getattr(solvers, name), "__call__", partial(equilibrium.left_to_thermosteam, name.lower())
    for fixed, free in ("TP", "PT"):
        yield solvers.BubblePoint, f"solve_{free}y", partial(equilibrium.saturation, 0.0, fixed)
        yield solvers.DewPoint, f"solve_{free}x", partial(equilibrium.saturation, 1.0, fixed)
    for kind, liquid in ((solvers.LiquidFugacities, True), (solvers.GasFugacities, False)):
        yield kind, "__call__", partial(equilibrium.fugacities, liquid, True)
        yield kind, "unweighted", partial(equilibrium.fugacities, liquid, False)


def _replaced(ours: Callable[..., object], stock: Stock) -> object:
    if hasattr(stock, "_on_reference") or isinstance(stock, mixture.Volume):
        return stock  # An earlier switch has done it.
    if not callable(stock):
        return mixture.Volume(stock)

    @wraps(stock)
    def method(*arguments: Any, **options: Any) -> object:
        return ours(stock, *arguments, **options)

    vars(method)["_on_reference"] = True
    return method


def switch_chemicals(chemicals: Sequence[Chemical], switch: Switch) -> None:
    """Put the H, S, Cn and V of every stream of these chemicals on the reference, and its equilibria."""
    warned, any_switched, changes = Once(), False, switch.changes
    for chemical in chemicals:
        label = EQUATION_OF_STATE if len(chemicals) == 1 else f"{EQUATION_OF_STATE} of {chemical.ID}"
        if reason := why_left(chemical):
            switch.skipped[label] = f"{reason}, so it keeps thermosteam's enthalpy and entropy"
        else:
            changes.make(chemical, EQUATION_OF_STATE, partial(mark, switch, warned))
            switch.switched[label], any_switched = REFERENCE, True
    for kind, name, ours in _replacements() if any_switched else ():
        changes.wrap(kind, name, partial(_replaced, ours))
