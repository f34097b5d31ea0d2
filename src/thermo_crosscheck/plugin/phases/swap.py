"""Putting a flasher's phases on the reference equation, in place, and putting them back."""

from functools import partial

from thermo import FlashPureVLS, FlashVLN

from ...core.errors import BeyondReferenceError
from ...core.properties import REFERENCE
from ..switch_report import EQUATION_OF_STATE, Switch
from .flash import Solving
from .ideal_part import HeatCapacity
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
_WITH_THEIR_OWN_ZERO = ("coolprop_phase", "iapws_phase", "air_phase")


def _first(flasher: Flasher, name: str) -> list[float] | None:
    return next(
        (found for phase in flasher.phases if (found := getattr(phase, name, None)) is not None), None
    )


def _heat_capacities(flasher: Flasher) -> list[HeatCapacity]:
    for holder in (flasher.correlations, *flasher.phases):
        found: list[HeatCapacity] | None = getattr(holder, "HeatCapacityGases", None)
        if found:
            return found
    raise ValueError("The reference phases need HeatCapacityGases, and this flasher's package has none.")


def _new_phases(flasher: Flasher) -> tuple[ReferenceGas, ReferenceLiquid]:
    if flasher.solids:
        raise ValueError(
            f"The reference equations have no solid, so this flasher cannot be switched to {REFERENCE}. "
            "Build it with solids=[]."
        )
    formation = [_first(flasher, name) for name in ("Hfs", "Gfs", "Sfs")]
    model = flasher.constants, _heat_capacities(flasher), *formation
    try:
        return ReferenceGas(*model), ReferenceLiquid(*model)  # type: ignore[arg-type]
    except BeyondReferenceError as error:
        raise BeyondReferenceError(f"{error}, so this flasher cannot be switched to {REFERENCE}.") from None


def _put_back(flasher: Flasher, kind: type[Flasher], before: dict[str, object], touched: set[str]) -> None:
    held = vars(flasher)
    for name in touched:
        held.pop(name, None)
    held.update({name: before[name] for name in touched & set(before)})
    flasher.__class__ = kind


def _notes(flasher: Flasher, gas: ReferenceGas) -> list[str]:
    notes = [f"{doubt[0]}."] if (doubt := gas._system.approximation()) else []
    if any(type(phase).__module__.endswith(_WITH_THEIR_OWN_ZERO) for phase in flasher.phases):
        notes.append("H and S are now zero for the ideal gas at 298.15 K and 1 atm, unlike the old phases'.")
    return notes


def switch_phases(flasher: Flasher) -> Switch:
    """Give a flasher a ``ReferenceGas`` and a ``ReferenceLiquid``. It selects no property method.

    Raises ``ValueError``, and changes nothing, if CoolProp lacks a component or the flasher has a solid.
    """
    if not isinstance(flasher, STOCK_FLASHERS):
        raise TypeError(f"Expected a FlashPureVLS, FlashVL or FlashVLN, not {type(flasher).__name__}.")
    switch = Switch(REFERENCE, {EQUATION_OF_STATE: REFERENCE})
    if isinstance(flasher, Solving):
        return switch
    gas, liquid = _new_phases(flasher)
    switch.notes += _notes(flasher, gas)
    held, before = vars(flasher), dict(vars(flasher))
    touched = {*_KEPT_FOR_THE_OLD_PHASES, *_SATURATION_TABLES}
    switch.on_restore(partial(_put_back, flasher, type(flasher), before, touched))
    try:
        for name in touched:
            held.pop(name, None)
        # The lists are replaced and never changed, since a copy of the flasher may share them.
        flasher.gas = gas
        if isinstance(flasher, FlashPureVLS | FlashVLN):
            flasher.liquids = [liquid] * max(len(flasher.liquids), 1)
        else:
            held["liquid"] = held["liquid0"] = liquid
        flasher._finish_initialization()
    except BaseException:
        touched.update(held)
        switch.restore()
        raise
    touched.update(name for name in held if name not in before or held[name] is not before[name])
    return switch
