"""Giving a flasher the phases of another equation of state, in place, and giving it its own back."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import partial
from typing import Any

import thermo
from thermo import FlashPureVLS, FlashVLN

from ...core.errors import BeyondReferenceError
from ...core.properties import REFERENCE
from ...reference.pair_uncertainty import weakest
from ...reference.pairs.mixing import Mixing, mixing
from ..changes import EQUATION_OF_STATE, Undo
from ..layering import set_class, take_off
from ..properties.copies import PRIVATE, private_copy_of
from ..request import Equation
from ..switch_report import Switch
from .activity_models import keeps_activity_model, poor_pairs, under_real_gas
from .flash import Solving
from .flasher_layers import OWN_PHASES
from .named_models import CUBICS, model_phases
from .reference import ReferenceGas, ReferenceLiquid
from .thermo_flasher import STOCK_FLASHERS, Flasher

_KEPT_FOR_THE_OLD_PHASES = ("eos_pure_STP", "ceos_gas_liquid_compatible", "VF_interpolators_built")
_SATURATION_TABLES = (
    "liq_VF_interpolators",
    "gas_VF_interpolators",
    "liq_VF_data",
    "gas_VF_data",
    "props_VF_data",
    "VF_data_base_props",
    "VF_data_base_idxs",
    "VF_data_spline_kwargs",
)
_PLAIN_REFERENCE = Equation(REFERENCE)
_WITH_THEIR_OWN_ZERO = ("coolprop_phase", "iapws_phase", "air_phase")


def _first(holders: Collection[object], name: str) -> Any:
    return next((found for each in holders if (found := getattr(each, name, None)) is not None), None)


def _ideal_part(flasher: Flasher, equation: Equation) -> dict[str, Any]:
    """What the new phases take over from the old, as arguments."""
    package, phases = flasher.correlations, flasher.phases
    # The package's heat capacities know their fluids, so they can be switched. A phase's own need not.
    holders = [package, *phases] if equation.with_heat_capacity else [*phases, package]
    if not (heat_capacities := _first(holders, "HeatCapacityGases")):
        raise ValueError(f"{equation.name} needs HeatCapacityGases, and this flasher's package has none.")
    formation = {name: _first(phases, name) for name in ("Hfs", "Gfs", "Sfs")}
    given = {name: values for name, values in formation.items() if values is not None}
    return {"HeatCapacityGases": heat_capacities, **given}


def _own_cubic(flasher: Flasher) -> dict[str, Any] | None:
    """The arguments of the flasher's cubic equation. An activity model's gas has none that fit a liquid."""
    cubic = next((phase for phase in flasher.phases if isinstance(phase, thermo.CEOSLiquid)), None)
    return None if cubic is None else dict(cubic.eos_kwargs)


def _thermos_phases(flasher: Flasher, equation: Equation) -> tuple[Any, Any]:
    name, constants, ideal = equation.name, flasher.constants, _ideal_part(flasher, equation)
    own = _own_cubic(flasher)
    if name not in CUBICS and not getattr(flasher.correlations, "VaporPressures", None):
        raise ValueError(f"{name} needs VaporPressures, and this flasher's package has none.")
    if name not in CUBICS or own is None:
        return model_phases(name, constants, flasher.correlations, equation.pairs, **ideal)
    arguments = {key: own.get(key) or getattr(constants, key) for key in ("Tcs", "Pcs", "omegas")}
    kijs = arguments["kijs"] = [list(row) for row in own.get("kijs") or [[0.0] * flasher.N] * flasher.N]
    for pair in equation.pairs:
        first, second = pair.positions(constants.CASs) or (0, 0)
        kijs[first][second] = kijs[second][first] = pair.parameters["kij"]
    ideal["zs"] = [1 / flasher.N] * flasher.N
    return thermo.CEOSGas(CUBICS[name], arguments, **ideal), thermo.CEOSLiquid(
        CUBICS[name], arguments, **ideal
    )


def _new_phases(flasher: Flasher, equation: Equation) -> tuple[Any, list[Any]]:
    if flasher.solids:
        raise ValueError(
            f"This flasher cannot be switched to {equation.name}, which has no solid. "
            "Build it with solids=[]."
        )
    if equation.name != REFERENCE:
        gas, liquid = _thermos_phases(flasher, equation)
        return gas, [liquid] * max(len(flasher.liquids), 1)
    try:
        given = {"mixing": _mixing(flasher, equation), **_ideal_part(flasher, equation)}
        gas, liquid = ReferenceGas(flasher.constants, **given), ReferenceLiquid(flasher.constants, **given)
    except BeyondReferenceError as error:
        raise BeyondReferenceError(f"{error}, so this flasher cannot be switched to {REFERENCE}.") from None
    if keeps_activity_model(flasher, gas.mixing):
        return gas, [under_real_gas(flasher, each) for each in flasher.liquids]
    return gas, [liquid] * max(len(flasher.liquids), 1)


def _mixing(flasher: Flasher, equation: Equation) -> Mixing:
    """A flasher that is on the reference already keeps the pairs that it has."""
    own = _first(flasher.phases, "mixing") or mixing([CAS or "" for CAS in flasher.constants.CASs or ()])
    return own.with_fits(equation.pairs)


def put_back(before: Flasher, touched: Collection[str], flasher: Flasher) -> None:
    """Make the attributes that a swap has touched, and the class, those of the copy ``before``."""
    held = vars(flasher)
    for name in touched:
        held.pop(name, None)
    held.update({name: value for name, value in vars(before).items() if name in touched})
    set_class(flasher, type(before))


def back_to_own_phases(flasher: Flasher) -> None:
    """For a copy of a flasher that ``everywhere`` has switched."""
    before = vars(flasher)[OWN_PHASES]
    put_back(before, {*vars(flasher), *vars(before)} - {PRIVATE}, flasher)


@dataclass(frozen=True)
class _Swap:
    equation: Equation
    keeps_own: bool

    def __call__(self, flasher: Flasher) -> Undo | None:
        if isinstance(flasher, Solving) and self.equation.name == REFERENCE and not self.equation.pairs:
            return None
        gas, liquids = _new_phases(flasher, self.equation)
        held, before = vars(flasher), private_copy_of(flasher)
        touched = {*_KEPT_FOR_THE_OLD_PHASES, *_SATURATION_TABLES}
        try:
            for name in touched:
                held.pop(name, None)
            take_off(flasher)
            # The lists are replaced and never changed, since a copy of the flasher may share them.
            flasher.gas = gas
            if isinstance(flasher, FlashPureVLS | FlashVLN):
                flasher.liquids = liquids
            else:
                held["liquid"] = held["liquid0"] = liquids[0]
            flasher._finish_initialization()
        except BaseException:
            put_back(before, {*touched, *held}, flasher)
            raise
        if self.keeps_own and OWN_PHASES not in held:
            held[OWN_PHASES] = before
            held["non_json_attributes"] = (*flasher.non_json_attributes, OWN_PHASES, "non_json_attributes")
        touched.update(name for name in held if held[name] is not vars(before).get(name, touched))
        return partial(put_back, before, touched)


def _notes(flasher: Flasher, equation: Equation) -> list[str]:
    notes = []
    if any(type(phase).__module__.endswith(_WITH_THEIR_OWN_ZERO) for phase in flasher.phases):
        notes.append("H and S are now zero for the ideal gas at 298.15 K and 1 atm, unlike the old phases'.")
    if equation.name in CUBICS and flasher.N > 1:
        source = "the flasher's own" if _own_cubic(flasher) else "ChemSep's for PR, or zero where it has none"
        notes.append(f"The kij are {source}{', but for the fitted pair' if equation.pairs else ''}.")
    return notes


def switch_phases(
    flasher: Flasher, switch: Switch | None = None, equation: Equation = _PLAIN_REFERENCE
) -> Switch:
    """Give a flasher the gas and the liquid of an equation of state. It selects no property method.

    Raises ``ValueError``, and changes nothing, if CoolProp lacks a component or the flasher has a solid.
    """
    if not isinstance(flasher, STOCK_FLASHERS):
        raise TypeError(f"Expected a FlashPureVLS, FlashVL or FlashVLN, not {type(flasher).__name__}.")
    switch = switch or Switch(equation.name)
    notes = _notes(flasher, equation)
    switch.changes.make(flasher, EQUATION_OF_STATE, _Swap(equation, bool(switch.gaps)))
    switch.switched[EQUATION_OF_STATE] = equation.name
    switch.notes += notes
    if equation.name == REFERENCE:
        _report_pairs(flasher, switch)
    return switch


def _report_pairs(flasher: Flasher, switch: Switch) -> None:
    pairs = flasher.gas.mixing
    if not isinstance(flasher, Solving):
        names = "; ".join(" and ".join(each.grade.names) for each in poor_pairs(pairs))
        switch.switched[EQUATION_OF_STATE] = f"{REFERENCE}, for the gas"
        switch.skipped["the liquid's model"] = f"the reference is not sure enough of {names}"
        note = f"The liquid keeps its activity model, because the reference is not sure enough of {names}."
        switch.notes.append(note)
        switch.lasting_notes.append(note)
    elif switch.gaps:
        return  # The pairs that bear on a flash warn there.
    elif poor := poor_pairs(pairs):
        switch.poor_pairs += map(str, poor)
    elif bearing := weakest(pairs, flasher.gas.CASs):
        switch.notes.append(str(bearing) if flasher.N == 2 else f"The weakest pair: {bearing}")
