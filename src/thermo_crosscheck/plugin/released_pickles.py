"""The functions that pickles of earlier releases call. ``core/released_names.py`` has their old names."""

from typing import Any

from ..core.notices import quiet
from .layering import Layers, blank
from .phases.flasher_layers import OnReference
from .phases.swap import put_back
from .properties.attaching import kind_of
from .selection import put
from .whole_state.switching import layers_of, leave_reference


class Unused:
    """Stands for a class that only said which layers an object had."""


def blank_property_object(stock: type, layers: object) -> object:
    kind = kind_of(stock)
    assert kind
    return blank(stock, kind.layers)


def blank_chemical(stock: type) -> object:
    return blank(stock, layers_of(stock))


def blank_flasher(stock: type, inner: type) -> object:
    return blank(stock, Layers(OnReference, inner))


def assign(obj: object, name: str, value: object) -> None:
    with quiet():
        setattr(obj, name, value)


def put_selection(obj: Any, selection: dict[str, str | None]) -> None:
    put(selection, None, False, obj)


def put_back_phases(flasher: Any, kind: type, attributes: dict[str, object], touched: set[str]) -> None:
    before: Any = object.__new__(kind)
    vars(before).update(attributes)
    put_back(before, touched, flasher)


def restore_state(target: object, stock: type, arrived: Any, home: Any) -> None:
    leave_reference(arrived, home, target)
