"""A switched object's class, which is a subclass of its own and has the same name::

Saving -> the user's subclass, if any -> WholeChemical, WholeMixture or WholeStream -> thermo's class
"""

import types
from functools import cache
from typing import ClassVar

import thermo

from ...core.notices import Once
from .attributes import WholeState
from .chemical import WholeChemical
from .mixture import WholeMixture, WholeStream

_LAYERS = ((thermo.Stream, WholeStream), (thermo.Mixture, WholeMixture), (thermo.Chemical, WholeChemical))


class Saving:
    """Pickle finds a class by its name, under which it would find the stock one."""

    _stock: ClassVar[type]

    def __init_subclass__(cls) -> None:
        """Keeps the hook of a user's class from running for a subclass that is not the user's."""

    def __new__(cls, *arguments: object, **options: object) -> "Saving":
        # type(obj)(...) builds a new object, and the switch reaches no other.
        built: Saving = cls._stock(*arguments, **options)
        return built

    def __reduce_ex__(self, protocol: object) -> tuple[object, ...]:
        state = self.__getstate__()
        # A copy gives its own warnings.
        return blank, (self._stock,), {**state, "_warned": Once()} if isinstance(state, dict) else state


@cache
def whole_class(stock: type) -> type[WholeState]:
    base, layer = next(pair for pair in _LAYERS if issubclass(stock, pair[0]))
    bases = (Saving, layer) if stock is base else (Saving, stock, layer)
    attributes = {"_stock": stock, "__doc__": stock.__doc__, "__module__": stock.__module__}
    return types.new_class(stock.__name__, bases, {}, lambda own: own.update(attributes))


def blank(stock: type) -> WholeState:
    """The object that a pickle fills. Saved pickles name this function."""
    return object.__new__(whole_class(stock))
