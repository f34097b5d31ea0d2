"""Putting a ``Chemical``, ``Mixture`` or ``Stream`` on the reference equation, and taking it off again."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import thermo

from ...core.errors import BeyondReferenceError, NoSuchStateError
from ...core.notices import FallbackWarning, Once, quiet
from ...core.pair_parameters import FittedPair
from ...core.properties import REFERENCE
from ...reference.pairs.mixing import mixing
from ...reference.pure import find_fluid
from ...reference.system import System, system
from ..changes import EQUATION_OF_STATE, Changes, Undo
from ..layering import Layered, Layers, cover, put_on, stock_class, take_off, view
from ..protocols import Gaps
from ..switch_report import Switch
from .chemical import WholeChemical, recompute_stock
from .fluid_state import Specification, is_pure, without_phases
from .holder import MARK, OUR_ATTRIBUTES, Saving
from .mixture import WholeMixture, WholeStream, deciding_pair

_INNER_LAYERS = {thermo.Stream: WholeStream, thermo.Mixture: WholeMixture, thermo.Chemical: WholeChemical}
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


def layers_of(stock: type) -> Layers:
    return Layers(Saving, next(inner for base, inner in _INNER_LAYERS.items() if issubclass(stock, base)))


def _layered(target: object) -> Any:
    return view(target, layers_of(type(target)))


def cover_classes(changes: Changes) -> None:
    """Until ``changes`` are undone, a switched object can keep thermo's own class."""
    for base in reversed(_INNER_LAYERS):
        cover(changes, base, MARK, layers_of)


def has_whole_state(target: object) -> bool:
    return MARK in getattr(target, "__dict__", ())


def refresh_state(target: object) -> None:
    """Meet the object's last specification again, after a change to its property objects."""
    if not has_whole_state(target):
        return
    whole = _layered(target)
    whole._stock_twin = whole._known_zeros = None
    if "T" in vars(whole):
        specification = whole._current_state().specification
        caloric = specification.Hm is not None or specification.Sm is not None
        whole._take_state(whole._find_or_stand_in(specification) if caloric else whole._held_state)


def _system_of(target: Any, fits: Sequence[FittedPair]) -> System:
    """A component that CoolProp lacks is left out, if there is none of it."""
    shares = (
        [(target, 1.0)]
        if isinstance(target, thermo.Chemical)
        else zip(target.Chemicals, target.zs, strict=True)
    )
    chemicals = [chemical for chemical, z in shares if z or find_fluid(chemical.CAS)]
    if lacking := [chemical.name for chemical in chemicals if not find_fluid(chemical.CAS)]:
        raise BeyondReferenceError(
            f"CoolProp lacks {', '.join(lacking)}, so this {type(target).__name__} has no reference equation."
        )
    CASs = tuple(chemical.CAS for chemical in chemicals)
    return system(CASs, mixing(CASs, fits=fits))


def is_boiling(mixture: thermo.Mixture) -> bool:
    """Whether a stock ``Mixture`` is a pure fluid at saturation, if only with a vapor fraction of 0 or 1."""
    if not (mixture.phase and is_pure(mixture.zs)):
        return False
    pure, T, P = mixture.Chemicals[mixture.zs.index(max(mixture.zs))], mixture.T, mixture.P
    return mixture.phase == "l/g" or (
        T < (pure.Tc or 0) and math.isclose(pure.VaporPressure(T) or 0, P, rel_tol=_SAME)
    )


def _was_typed(value: float) -> bool:
    """A solver's result has all sixteen digits."""
    return float(f"{value:.10g}") == value


def _stock_state(target: thermo.Chemical | thermo.Mixture) -> Specification:
    """T and P, unless the object was flashed on its vapor fraction, of which thermo keeps no record."""
    T, P = getattr(target, "T", None), getattr(target, "P", None)
    if not (T and P):
        raise ValueError(f"This {type(target).__name__} has no state to switch. Flash it at T and P first.")
    if not isinstance(target, thermo.Mixture) or getattr(target, "status", None) is not True:
        return Specification(T, P)
    if is_boiling(target) or (target.xs is not None and target.ys is not None and _was_typed(target.VF)):
        by_T = _was_typed(T) and not _was_typed(P)
        return Specification(T=T, VF=target.VF) if by_T else Specification(P=P, VF=target.VF)
    return Specification(T, P)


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


def _forget_state(target: object) -> None:
    for name in (*_layered(target)._stored_names(), *OUR_ATTRIBUTES):
        vars(target).pop(name, None)


def leave_reference(arrived: Specification | None, home: Specification | None, target: Any) -> None:
    """``home`` is the stock state before the switch, to which an object that has not moved returns."""
    take_off(target)
    if not has_whole_state(target):
        return
    whole, own = _layered(target), vars(target)
    held, T, P = whole._held_state, own.get("T"), own.get("P")
    if not held.is_at(T, P, whole._fractions()):
        now = Specification(T, P)
    else:
        now = home if home and held.specification == arrived else held.coordinates()
    _forget_state(target)
    with quiet():
        if isinstance(target, thermo.Chemical):
            recompute_stock(target)
        elif T and P:
            _flash_stock(target, now, (T, P), now is not home)


def _flash_stock(mixture: thermo.Mixture, state: Specification, TP: tuple[float, float], moved: bool) -> None:
    mixture.flash_caloric(**state.given())
    if mixture.status is not True:
        mixture.flash_caloric(*TP)
    if isinstance(mixture, thermo.Stream) and "n" in vars(mixture) and mixture.status is True:
        if moved:
            mixture.specs = (state.T, state.P, state.VF, None, None, None, None, None)
        mixture.set_extensive_flow()
        mixture.set_extensive_properties()


def _enter(gaps: Gaps, fits: Sequence[FittedPair], notes: list[str], target: Any) -> Undo | None:
    """Under ``everywhere``, an object that is still being built has no state yet."""
    if has_whole_state(target):
        return None
    fluids, before = _system_of(target, fits), dict(vars(target))
    stateless = gaps == "passing" and not (before.get("T") and before.get("P"))
    home = None if stateless else _stock_state(target)
    wanted = home and (_own_specification(target) or home)
    nowhere = without_phases(fluids, Specification(), math.nan, math.nan, ())
    vars(target).update({MARK: nowhere, "_warned": Once(), **({"_gaps": gaps} if gaps == "passing" else {})})
    if not wanted:
        return partial(leave_reference, None, None)
    whole = _layered(target)
    try:
        with quiet():
            try:
                held = whole._find_or_stand_in(wanted)
            except NoSuchStateError as error:
                if wanted.T and wanted.P:
                    raise
                held = whole._find_state(Specification(target.T, target.P))
                notes.append(f"{error} T and P are kept instead.")
            whole._take_state(held)
    except BaseException:
        _forget_state(target)
        vars(target).update(before)
        raise
    return partial(leave_reference, held.specification, wanted if wanted.VF is not None else home)


@dataclass(frozen=True)
class _Enter:
    gaps: Gaps
    fits: Sequence[FittedPair]
    notes: list[str]

    def __call__(self, target: Any) -> Undo | None:
        was_whole, had_layers, gaps = (
            has_whole_state(target),
            isinstance(target, Layered),
            vars(target).get("_gaps"),
        )
        undo = _enter(self.gaps, self.fits, self.notes, target)
        earlier = vars(target)[MARK].system if was_whole and self.fits else None
        if earlier:
            _change_system(target, system(earlier.CASs, earlier.mixing.with_fits(self.fits)))
        if self.gaps == "lasting" or not gaps:
            vars(target)["_gaps"] = self.gaps
        if self.gaps != "passing":
            put_on(target, layers_of(stock_class(target)))
        return partial(_step_back, had_layers, gaps, earlier) if was_whole else undo


def _change_system(target: Any, fluids: System) -> None:
    whole = _layered(target)
    held = whole._held_state = replace(whole._held_state, system=fluids)
    if held.specification.given():
        with quiet():
            whole._take_state(whole._find_or_stand_in(held.specification))


def _step_back(had_layers: bool, gaps: Gaps, fluids: System | None, target: Any) -> None:
    """To an earlier switch of the state, which still holds."""
    if fluids:
        _change_system(target, fluids)
    vars(target)["_gaps"] = gaps
    if not had_layers:
        take_off(target)
    with quiet():
        refresh_state(target)


def end_passing_state(target: Any) -> None:
    """For a copy of an object that ``everywhere`` has switched. Only ``use`` gives an object layers."""
    if isinstance(target, Layered):
        _step_back(True, None, None, target)
    else:
        leave_reference(None, None, target)


def switch_state(target: object, switch: Switch | None = None, fits: Sequence[FittedPair] = ()) -> Switch:
    """Have the reference equation decide the phase, the volume and all departures from the ideal gas.

    It selects no property method. Raises ``ValueError``, and changes nothing, if CoolProp lacks a component.
    """
    if not isinstance(target, thermo.Chemical | thermo.Mixture):
        raise TypeError(f"Expected a Chemical, Mixture or Stream, not {type(target).__name__}.")
    switch, own = switch or Switch(REFERENCE), vars(target)
    phase, is_new, notes = own.get("phase"), not has_whole_state(target), list[str]()
    switch.changes.make(target, EQUATION_OF_STATE, _Enter(switch.gaps, fits, notes))
    switch.switched[EQUATION_OF_STATE] = REFERENCE
    if switch.gaps == "passing":
        return switch
    switch.notes += notes
    if phase not in (None, own["phase"]):
        switch.notes.append(f"The phase is {own['phase']!r}, where thermo had {phase!r}.")
    if is_new and own.get("flow_spec", ("",))[0] == "Q":
        switch.notes.append("The stream keeps its mass flow, so Q changes with the density.")
    if isinstance(target, thermo.Chemical):
        switch.skipped.update(_LEFT_IN_CHEMICAL)
    else:
        switch.skipped.update(_LEFT_IN_STREAM if isinstance(target, thermo.Stream) else _LEFT_IN_MIXTURE)
    with quiet():
        held = target._current_state()
    if bearing := held.system.bearing(held.equilibrium):
        (switch.poor_pairs if bearing.poor else switch.notes).append(str(bearing))
    if (doubt := held.doubt) and not issubclass(doubt[1], FallbackWarning):
        switch.out_of_range[EQUATION_OF_STATE] = doubt[0]
    return switch
