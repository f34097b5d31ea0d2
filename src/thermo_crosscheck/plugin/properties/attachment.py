"""What we keep on one of thermo's property objects, and the helpers that all our mixins share."""

import copy
import sys
import weakref
from collections.abc import Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, TypeAlias, TypedDict

from ...core.equation import AS_PRINTED, Correlation, FitRecord
from ...core.errors import unknown
from ...core.notices import Doubt, Once
from ...core.properties import REFERENCE, Property, Selector
from ...reference.system import common_name
from ..protocols import Saved
from .local_method import Method

if TYPE_CHECKING:
    from ..protocols import PropertyObject
else:
    PropertyObject = object

Selection: TypeAlias = Mapping[str, Any]
"""thermo's ``method`` and ``method_P``, or a mixture object's ``method`` and ``correct_pressure_pure``."""

FORMAT_VERSION = 1
_NO_METHODS: Mapping[str, Method] = MappingProxyType({})


class GapFiller(NamedTuple):
    """The selection before a switch, which answers without a warning where ours has no value."""

    selection: Selection
    passing: bool


class Settings(TypedDict, total=False):
    """The part of an attachment that is saved."""

    version: int
    as_printed: bool
    fits: list[FitRecord]
    stand_in: bool
    boiling_points: Sequence[float | None]
    gap_filler: GapFiller
    overrules: bool


class Attachment:
    """Values are replaced and never changed in place, so that a new attachment costs next to nothing."""

    __slots__ = ("__dict__", "direct", "methods")  # Each call reads these two.

    fits: Mapping[str, Correlation] = MappingProxyType({})
    as_printed = False
    stand_in = False
    """Whether thermo's default answers, with a warning, where the reference does not. Flashes need that."""
    gap_filler: GapFiller | None = None
    overrules = False
    """Whether its method was chosen over the density or heat capacity of a switched chemical's state."""
    passing = False
    """Whether our methods are to go again when ``everywhere`` ends."""
    boiling_points: Sequence[float | None] = (None,)
    owners: tuple[weakref.ref[object], ...] | None = None
    """The containers to refresh after an assignment; None until they have been looked for."""
    built_under: object = None
    """The registration under which it was built. While that holds, each new owner says so."""
    displaced: tuple[str | None, str | None] | None = None
    """``method`` and ``method_P`` as they were before an assignment to the first moved the second."""

    def __init__(self) -> None:
        self.methods = _NO_METHODS
        self.direct = False
        """Whether one of our methods may be called without going through a user's subclass."""

    def __eq__(self, other: object) -> bool:
        """thermo's own tests compare the attributes of an object with those of its saved copy."""
        return isinstance(other, Attachment) and self.methods.keys() == other.methods.keys()

    __hash__ = object.__hash__

    @cached_property
    def once(self) -> Once:
        return Once()

    def settings(self, selected: Sequence[str] | None = None) -> Settings:
        """What must be saved, as plain data. With ``selected``, only what those methods depend on."""

        def matters(part: str) -> bool:
            return selected is None or any(part in name for name in selected)

        saved: Settings = {}
        if self.as_printed and matters(AS_PRINTED):
            saved["as_printed"] = True
        if self.fits:
            saved["fits"] = [fit.to_record() for fit in self.fits.values()]
        if self.stand_in and matters(REFERENCE):
            saved["stand_in"] = True
        if any(self.boiling_points) and matters("BRAKE_VDW"):
            saved["boiling_points"] = self.boiling_points
        if self.gap_filler and selected is None:
            saved["gap_filler"] = self.gap_filler
        if self.overrules and selected is None:
            saved["overrules"] = True
        return {"version": FORMAT_VERSION, **saved} if saved else {}

    def load(self, settings: Settings) -> None:
        if settings.get("version", FORMAT_VERSION) > FORMAT_VERSION:
            raise ValueError("This object was saved by a newer thermo-crosscheck. Upgrade to load it.")
        self.as_printed |= settings.get("as_printed", False)
        self.stand_in |= settings.get("stand_in", False)
        self.boiling_points = settings.get("boiling_points", self.boiling_points)
        self.gap_filler = settings.get("gap_filler", self.gap_filler)
        self.overrules |= settings.get("overrules", False)
        if records := settings.get("fits"):
            self.fits = {**self.fits, **{r["method"]: Correlation.from_record(r) for r in records}}


class Attached(PropertyObject):
    """A base of every attached object. It overrides nothing of thermo's."""

    _stock: ClassVar[type]
    _quantity: ClassVar[Property]
    _subclassed: ClassVar[bool]
    """Whether that is a user's subclass, whose code no short cut of ours may pass by."""
    _selectors: ClassVar[tuple[Selector, ...]] = ("method",)
    _crosscheck: Attachment

    def _selected(self) -> list[str]:
        """Our methods that are selected."""
        ours, own = self._crosscheck.methods, self.__dict__
        return [name for selector in self._selectors if (name := own.get(f"_{selector}", "")) in ours]

    def _subject(self) -> str:
        CAS = self.__dict__.get("CASRN")
        return self._stock.__name__ if CAS is None else f"{self._stock.__name__}({CAS})"

    def _fluid_name(self) -> str:
        CASs = self.__dict__.get("CASs") or [self.__dict__.get("CASRN") or ""]
        return " + ".join(common_name(CAS, "a fluid") for CAS in CASs)

    def _unavailable(self, name: object, choices: set[str], hint: str = "") -> ValueError:
        if str(name).endswith(AS_PRINTED) and not self._crosscheck.as_printed:
            hint = (
                "Printed forms are offered after register(as_printed=True) or attach(obj, as_printed=True)."
            )
        return unknown("method", name, choices, f"It is not available for {self._subject()}. {hint}")

    def _warn(self, method: str, doubt: Doubt) -> None:
        if doubt:
            self._crosscheck.once.warn(method, f"{method} on {self._subject()}: {doubt[0]}.", doubt[1])

    def _no_value(self, method: str, doubt: Doubt) -> float | None:
        """thermo's way of failing, but never in silence."""
        assert doubt
        if self.RAISE_PROPERTY_CALCULATION_ERROR:
            raise RuntimeError(f"{method} on {self._subject()} has no value: {doubt[0]}.")
        self._warn(method, (f"no value, so thermo gets None: {doubt[0]}", doubt[1]))
        return None

    def _withdraw(self, state: Saved) -> None:
        """Take from ``state`` all that only the plugin understands."""
        del state["_crosscheck"]


def overrules(obj: object) -> bool:
    return isinstance(obj, Attached) and obj._crosscheck.overrules


def is_held_elsewhere(holder: object, name: str, known: int = 1) -> bool:
    """Whether an attribute of ``holder`` has more than the ``known`` references. A copy would add one."""
    once = {name: object()}
    return sys.getrefcount(vars(holder)[name]) - sys.getrefcount(once[name]) + 1 > known


def detach(obj: object) -> None:
    """Give ``obj`` its own of all that we change. thermosteam's copies share it with their original."""
    if isinstance(obj, Attached) and not is_held_elsewhere(obj, "_crosscheck"):
        return
    own = obj.__dict__
    own.update({key: value.copy() for key, value in own.items() if type(value) in (dict, set)})
    if isinstance(obj, Attached):
        given = obj._crosscheck.once
        obj._crosscheck = copy.copy(obj._crosscheck)
        obj._crosscheck.once = Once(given)


def clear_cache(obj: object) -> None:
    """Forget the last value, which thermo would give again after a switch at the same state."""
    own = obj.__dict__
    if "extrapolation_coeffs" not in own:
        own["TP_zs_ws_cached"] = [None] * 4
        return
    own.update(T_cached=None, extrapolation_coeffs={})
    if "TP_cached" in own:
        own["TP_cached"] = None
