"""The state of a user's objects, kept so that it can be put back exactly and in place."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from operator import is_
from typing import TypeVar

import numpy as np
import thermo
from thermo.flash import Flash
from thermo.property_package import PropertyPackage

from ...core.properties import ALL_PROPERTIES
from ..hosts.choice import AnyHost
from ..hosts.thermosteam import ThermosteamHost, streams_of
from ..layering import set_class
from ..properties.attachment import Attachment
from ..protocols import SteamStream

Key = TypeVar("Key")

_FOLLOWED = (
    thermo.Chemical,
    thermo.Mixture,
    thermo.PropertyCorrelationsPackage,
    thermo.BulkSettings,
    thermo.utils.TDependentProperty,
    thermo.utils.MixtureProperty,
    Flash,
    PropertyPackage,
    Attachment,
)
"""The parts of a target that can change. Others, such as an equation of state, are only ever replaced."""


def _refill_list(held: list[object], items: list[object]) -> None:
    if len(held) != len(items) or not all(map(is_, held, items)):
        held[:] = items


def _refill_set(held: set[object], items: set[object]) -> None:
    if held != items:
        held &= items
        held |= items


def _refill_dict(held: dict[Key, object], items: dict[Key, object]) -> None:
    if list(held) != list(items):
        held.clear()
    held.update(items)


def _reset_object(obj: object, kind: type, attributes: dict[str, object]) -> None:
    if type(obj) is not kind:
        set_class(obj, kind)
    _refill_dict(vars(obj), attributes)


def _streams_of(hosts: Sequence[AnyHost]) -> list[SteamStream]:
    """thermosteam keeps the state in streams, which are no part of the chemicals that get switched."""
    own = {id(each) for host in hosts if isinstance(host, ThermosteamHost) for each in host.chemicals}
    return streams_of(own)


class Snapshot:
    """thermo's ``copy`` gives the object itself, and flashing back to a state does not give the same bits."""

    def __init__(self, hosts: Sequence[AnyHost]) -> None:
        self._undo: list[Callable[[], object]] = []
        self._seen: set[int] = set()
        for host in hosts:
            for obj in (host.target, *(slot.obj for slot in host.slots(ALL_PROPERTIES))):
                self._keep(obj)
        self._undo += [partial(stream.set_data, stream.get_data()) for stream in _streams_of(hosts)]

    def _keep(self, value: object) -> None:
        if value is None or isinstance(value, float | str | int) or id(value) in self._seen:
            return
        self._seen.add(id(value))
        inner: Iterable[object] = ()
        if type(value) is list:
            self._undo.append(partial(_refill_list, value, list(value)))
            inner = value if value and isinstance(value[0], _FOLLOWED) else ()
        elif type(value) is dict:
            self._undo.append(partial(_refill_dict, value, dict(value)))
        elif type(value) is set:
            self._undo.append(partial(_refill_set, value, set(value)))
        elif isinstance(value, np.ndarray) and value.flags.writeable:
            self._undo.append(partial(np.copyto, value, value.copy()))
        elif isinstance(value, _FOLLOWED):
            self._undo.append(partial(_reset_object, value, type(value), dict(vars(value))))
            inner = vars(value).values()
            if isinstance(value, Attachment):  # It keeps these in a slot.
                self._undo.append(partial(setattr, value, "methods", value.methods))
        for each in inner:
            self._keep(each)

    def restore(self) -> None:
        """It may be called again."""
        for undo in self._undo:
            undo()
