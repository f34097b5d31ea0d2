"""Putting a ``Chemical``, ``Mixture`` or ``Stream`` on the reference equation, and taking it off again."""

import math
from functools import partial

import thermo

from ...core.errors import BeyondReferenceError, NoSuchStateError
from ...core.notices import FallbackWarning, Once, quiet
from ...core.properties import GAS_DENSITY, LIQUID_DENSITY, LIQUID_HEAT_CAPACITY, REFERENCE
from ...reference.pure import find_fluid
from ..switch_report import EQUATION_OF_STATE, Switch
from .attributes import WholeState, stored_names
from .classes import whole_class
from .held import Specification, is_pure
from .mixture import deciding_pair

UNREAD = frozenset({GAS_DENSITY, LIQUID_DENSITY, LIQUID_HEAT_CAPACITY})
"""A switched object takes these from its state, whichever method their property objects have."""

_SAME = 1e-6
_SOLID = {"solid properties": "the reference equation has no solid, so rhos, Cps and the like stay thermo's"}
_LEFT_IN_CHEMICAL = {**_SOLID, "eos": "it stays a cubic equation, which no other attribute reads"}
_LEFT_IN_MIXTURE = {
    **_SOLID,
    "property_package": "it is told each state, but its own flash stays as it was",
    "values by component": "Cpgs, rhols and the like are of each fluid alone, not of this state",
}
_LEFT_IN_STREAM = {
    **_LEFT_IN_MIXTURE,
    "Qgs and Qls": "they are the flows of each component alone, as an ideal gas and as a liquid",
    "+ and -": "they give a new Stream, which is not switched",
}


def has_whole_state(target: object) -> bool:
    return isinstance(target, WholeState)


def refresh_state(target: object) -> None:
    """Meet the object's last specification again, after a change to its property objects."""
    if isinstance(target, WholeState):
        specification = target._current_state().specification
        caloric = specification.Hm is not None or specification.Sm is not None
        target._take_state(target._find_state(specification) if caloric else target._held_state)


def _check_components(target: thermo.Chemical | thermo.Mixture) -> None:
    chemicals = [target] if isinstance(target, thermo.Chemical) else target.Chemicals
    if lacking := [chemical.name for chemical in chemicals if not find_fluid(chemical.CAS)]:
        raise BeyondReferenceError(
            f"CoolProp lacks {', '.join(lacking)}, so this {type(target).__name__} has no reference equation."
        )


def is_boiling(mixture: thermo.Mixture) -> bool:
    """Whether a stock ``Mixture`` is a pure fluid at saturation, if only with a vapor fraction of 0 or 1."""
    if not (mixture.phase and is_pure(mixture.zs)):
        return False
    pure, T, P = mixture.Chemicals[mixture.zs.index(max(mixture.zs))], mixture.T, mixture.P
    return mixture.phase == "l/g" or (
        T < (pure.Tc or 0) and math.isclose(pure.VaporPressure(T) or 0, P, rel_tol=_SAME)
    )


def _stock_state(target: thermo.Chemical | thermo.Mixture) -> Specification:
    """T and P, but for a pure fluid that boils, whose state they do not fix."""
    T, P = getattr(target, "T", None), getattr(target, "P", None)
    if not (T and P):
        raise ValueError(f"This {type(target).__name__} has no state to switch. Flash it at T and P first.")
    boils = isinstance(target, thermo.Mixture) and is_boiling(target)
    return Specification(P=P, VF=target.VF) if boils else Specification(T, P)


def _own_specification(target: thermo.Chemical | thermo.Mixture) -> Specification | None:
    """What a ``Stream`` was last flashed on, unless it has been moved since. The other classes keep none."""
    if not (isinstance(target, thermo.Stream) and target.status is True):
        return None
    T, P, VF, H, Hm, S, Sm, energy = target.specs
    mass = target.MW / 1000
    H = H if energy is None else energy / target.m
    pair = deciding_pair(
        Specification(T, P, VF, Hm if H is None else H * mass, Sm if S is None else S * mass)
    )
    met = (math.isclose(getattr(target, k), v, rel_tol=_SAME, abs_tol=1e-3) for k, v in pair.given().items())
    return pair if all(met) else None


def _become_stock(target: WholeState, stock: type) -> None:
    for name in (*stored_names(type(target)), "_held_state", "_warned"):
        vars(target).pop(name, None)
    target.__class__ = stock


def _restore(
    target: thermo.Chemical | thermo.Mixture, stock: type, arrived: Specification, home: Specification
) -> None:
    """``home`` is the stock state before the switch, to which an object that has not moved returns."""
    held = target._held_state
    if not held.is_at(target.T, target.P, target._fractions()):
        now = Specification(target.T, target.P)
    else:
        now = home if held.specification == arrived else held.coordinates()
    _become_stock(target, stock)
    with quiet():
        if isinstance(target, thermo.Chemical):
            target.calculate()
            return
        target.flash_caloric(**now.given())
        if target.status is not True:
            target.T, target.P = held.equilibrium[:2]
        if isinstance(target, thermo.Stream):
            if now is not home:
                target.specs = (now.T, now.P, now.VF, None, None, None, None, None)
            target.set_extensive_flow()
            target.set_extensive_properties()


def _enter(target: thermo.Chemical | thermo.Mixture, switch: Switch) -> None:
    _check_components(target)
    stock: type = type(target)
    before = dict(vars(target))
    home = _stock_state(target)
    wanted = _own_specification(target) or home
    target.__class__ = whole_class(stock)
    try:
        try:
            held = target._find_state(wanted)
        except NoSuchStateError as error:
            if wanted.T and wanted.P:
                raise
            held = target._find_state(Specification(target.T, target.P))
            switch.notes.append(f"{error} T and P are kept instead.")
        target._warned = Once()
        target._take_state(held)
    except BaseException:
        _become_stock(target, stock)
        vars(target).update(before)
        raise
    home = wanted if wanted.VF is not None else home
    switch.on_restore(partial(_restore, target, stock, held.specification, home))
    if before.get("phase") not in (None, target.phase):
        switch.notes.append(f"The phase is {target.phase!r}, where thermo had {before['phase']!r}.")
    if getattr(target, "flow_spec", ("",))[0] == "Q":
        switch.notes.append("The stream keeps its mass flow, so Q changes with the density.")


def switch_state(target: object) -> Switch:
    """Have the reference equation decide the phase, the volume and all departures from the ideal gas.

    It selects no property method. Raises ``ValueError``, and changes nothing, if CoolProp lacks a component.
    """
    if not isinstance(target, thermo.Chemical | thermo.Mixture):
        raise TypeError(f"Expected a Chemical, Mixture or Stream, not {type(target).__name__}.")
    switch = Switch(REFERENCE, {EQUATION_OF_STATE: REFERENCE})
    with quiet():
        if not has_whole_state(target):
            _enter(target, switch)
        doubt = target._current_state().doubt
    if isinstance(target, thermo.Chemical):
        switch.skipped.update(_LEFT_IN_CHEMICAL)
    else:
        switch.skipped.update(_LEFT_IN_STREAM if isinstance(target, thermo.Stream) else _LEFT_IN_MIXTURE)
    if doubt and doubt[1] is FallbackWarning:
        switch.notes.append(f"{doubt[0]}.")
    elif doubt:
        switch.out_of_range[EQUATION_OF_STATE] = doubt[0]
    return switch
