"""CoolProp's fluids by name, and its reusable states."""

import threading
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from CoolProp.CoolProp import AbstractState

# CoolProp marks spin isomers with a letter; chemicals gives them numbers of their own.
_SPIN_ISOMERS = {
    "1333-74-0p": "2099490000-00-0",
    "1333-74-0o": "2099479000-00-0",
    "7782-39-0p": "2099458000-00-0",
    "7782-39-0o": "2099453000-00-0",
}
_STATES_PER_THREAD = 512


@cache
def coolprop() -> ModuleType:
    """CoolProp's low-level module. Importing it takes seconds."""
    return import_module("CoolProp.CoolProp")


def version() -> str:
    return str(coolprop().get_global_param_string("version"))


@cache
def names_by_CAS() -> dict[str, str]:
    """CoolProp's name for each pure fluid that it has. Blends such as R410A have no CAS number."""
    names = sorted(coolprop().get_global_param_string("FluidsList").split(","), key=str.lower)
    numbers = [coolprop().get_fluid_param_string(name, "CAS") for name in names]
    return {
        _SPIN_ISOMERS.get(CAS, CAS): name
        for CAS, name in zip(numbers, names, strict=True)
        if not CAS.lower().endswith(".ppf")
    }


@cache
def CAS_by_alias() -> dict[str, str]:
    """CAS numbers by each of CoolProp's names and aliases, in lower case."""
    return {
        alias.lower(): CAS
        for CAS, name in names_by_CAS().items()
        for alias in [*coolprop().get_aliases(name), name]
    }


class _States(threading.local):
    def __init__(self) -> None:
        self.by_key: dict[tuple[str, bool], AbstractState] = {}


_states = _States()


def state(names: str, single_phase: bool = False) -> "AbstractState":
    """This thread's state of a fluid, or of a mixture ``A&B``. States are mutable, so none is shared.

    A ``single_phase`` state evaluates its equation at any T and density, without a phase test.
    """
    held = _states.by_key
    try:
        return held[names, single_phase]
    except KeyError:
        if len(held) >= _STATES_PER_THREAD:
            del held[next(iter(held))]
        new = coolprop().AbstractState("HEOS", names)
        if single_phase:
            new.specify_phase(coolprop().iphase_gas)
        held[names, single_phase] = new
        return new
