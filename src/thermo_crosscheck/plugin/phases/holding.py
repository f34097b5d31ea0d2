"""How a thermo flasher comes to solve with the reference equation, and how it is saved.

thermo's solvers were made for cubic equations. They miss the narrow envelope of a refrigerant blend, leave a
pure fluid's dome out of a flash at given volume, and cannot tell a trial step from an answer. So such a
flasher's class is replaced by a subclass of the same name. thermo's own classes keep their code.
"""

from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, ClassVar, Protocol, TypeAlias

from thermo import FlashPureVLS, FlashVL, FlashVLN

from ..properties.subclassing import json_path
from .phase import ReferencePhase

STOCK_FLASHERS: tuple[type, ...] = (FlashPureVLS, FlashVLN, FlashVL)
Found: TypeAlias = tuple[
    ReferencePhase | None, list[ReferencePhase], list[None], list[float], dict[str, float]
]
"""thermo's order: gas, liquids, solids, their mole fractions, and how it converged."""


class Flashed(Protocol):
    """thermo's ``EquilibriumState``."""

    T: float
    phases: list[object]
    flash_convergence: dict[str, float]

    def value(self, name: str) -> float: ...


class Constants(Protocol):
    """thermo's ``ChemicalConstantsPackage``."""

    N: int
    CASs: list[str]
    Hfgs: list[float]
    Gfgs: list[float]
    Sfgs: list[float]


if TYPE_CHECKING:

    class Flasher:
        """What we use of thermo's ``Flash``, which has no annotations."""

        N: int
        constants: Constants
        correlations: object
        settings: object
        gas: ReferencePhase
        liquid: ReferencePhase
        liquids: list[ReferencePhase]
        solids: list[object] | None
        phases: list[object]

        def flash(self, *given: object, **specs: object) -> Flashed: ...
        def _finish_initialization(self) -> None: ...

else:
    Flasher = object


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

    def __reduce_ex__(self, protocol: object) -> tuple[object, ...]:
        return blank, (self._stock, self._mixin), vars(self)


def _thermos_own(kind: type[Flasher]) -> type[Flasher]:
    return next(base for base in kind.__mro__ if base in STOCK_FLASHERS)


def _flasher_class(stock: type[Flasher], mixin: type[Holding]) -> type[Holding]:
    """In a user's subclass, ours goes below their overrides."""
    members = {"_stock": stock, "_mixin": mixin, "__doc__": stock.__doc__}
    if stock in STOCK_FLASHERS:
        return type(stock.__name__, (mixin, stock), members)
    return type(stock.__name__, (stock, flasher_class(_thermos_own(stock), mixin)), members)


flasher_class: Callable[[type, type], type[Holding]] = cache(_flasher_class)


def blank(stock: type[Flasher], mixin: type[Holding]) -> Holding:
    """The object that a pickle fills. Saved pickles name this function."""
    return object.__new__(flasher_class(stock, mixin))
