"""How a thermo flasher comes to solve with the reference equation, and how it is saved.

thermo's solvers were made for cubic equations. They miss the narrow envelope of a refrigerant blend, leave a
pure fluid's dome out of a flash at given volume, and cannot tell a trial step from an answer. So such a
flasher's class is replaced by a subclass of the same name. thermo's own classes keep their code.
"""

from collections.abc import Callable
from functools import cache
from typing import ClassVar

from ..layering import json_path
from .flash import Solving, Watching
from .phase import ReferencePhase
from .thermo_flasher import STOCK_FLASHERS, Flasher


class Holding(Flasher):
    """A flasher with a reference phase."""

    _stock: ClassVar[type[Flasher]]
    _mixin: ClassVar[type["Holding"]]

    def _finish_initialization(self) -> None:
        # The phases may have been replaced. If one of ours is still there, it brings this class back.
        self.__class__ = stock = self._stock  # type: ignore[assignment]
        _thermos_own(stock)._finish_initialization(self)

    def _custom_as_json(self, saved: dict[str, object], cache: object) -> None:
        saved["py/object"] = json_path(type(self))

    def _custom_from_json(self, *saved: object) -> None:
        self.__class__ = flasher_class(self._stock, _mixin_for(self))

    def __reduce_ex__(self, protocol: object) -> tuple[object, ...]:
        return blank, (self._stock, self._mixin), vars(self)


def _thermos_own(kind: type[Flasher]) -> type[Flasher]:
    return next(base for base in kind.__mro__ if base in STOCK_FLASHERS)


def _flasher_class(stock: type[Flasher], mixin: type[Holding]) -> type[Holding]:
    """In a user's subclass, ours goes below their overrides."""
    members = {"_stock": stock, "_mixin": mixin, "__doc__": stock.__doc__}
    if stock in STOCK_FLASHERS:
        return type(stock.__name__, (Holding, mixin, stock), members)
    return type(stock.__name__, (stock, flasher_class(_thermos_own(stock), mixin)), members)


flasher_class: Callable[[type, type], type[Holding]] = cache(_flasher_class)


def blank(stock: type[Flasher], mixin: type[Holding]) -> Holding:
    """The object that a pickle fills. Saved pickles name this function."""
    return object.__new__(flasher_class(stock, mixin))


def _mixin_for(flasher: Flasher) -> type[Flasher]:
    ours_alone = all(isinstance(phase, ReferencePhase) for phase in flasher.phases)
    return Solving if ours_alone and flasher.gas is not None and flasher.liquids else Watching


def take_over(flasher: Flasher) -> None:
    """Give a flasher that is being built with a reference phase its class."""
    ours = [phase for phase in flasher.phases if isinstance(phase, ReferencePhase)]
    listed = list(flasher.constants.CASs)
    for phase in ours:
        if len(listed) != phase.N or (all(listed) and listed != phase.CASs):
            raise ValueError(f"The {type(phase).__name__} is of {phase.CASs}, but the flasher of {listed}.")
        if phase.N != flasher.N:
            raise ValueError("FlashPureVLS is for one component. Use FlashVL for a mixture.")
        phase._once = ours[0]._once
        if phase.HeatCapacityGases is None:
            phase.HeatCapacityGases = getattr(flasher.correlations, "HeatCapacityGases", None)
    if isinstance(flasher, STOCK_FLASHERS) and not isinstance(flasher, Holding):
        flasher.__class__ = flasher_class(type(flasher), _mixin_for(flasher))


def allow_loading_flashers() -> None:
    """Let thermo load the JSON of flashers that hold reference phases."""
    for stock in STOCK_FLASHERS:
        json_path(flasher_class(stock, Solving))
