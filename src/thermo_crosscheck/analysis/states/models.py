"""The reference and the methods for one property of a fluid or mixture, set side by side."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from ...core.equation import AS_PRINTED, Correlation
from ...core.errors import NoSuchStateError, RangeError
from ...core.notices import quiet
from ...core.pair_parameters import FittedPair
from ...core.properties import Property
from ...core.ranges import Array, Range
from ...core.state_properties import StateProperty, state_property_of
from ...plugin.switch import MethodChoice, listed_methods
from ...reference.grades.grading import Grade
from ...reference.pure import find_fluid
from .composition import Fractions, Target, resolve
from .method_names import AS_IS, DEFAULT, Menu
from .outcomes import Evaluation, Method, Outcome, Reading, Status
from .references import MixtureReference, PureReference, Reference

_NO_READING = Reading(math.nan, "", math.nan)
_NAMED = {"gas": "a gas", "liquid": "a liquid", "solid": "a solid"}
_UNJUDGED = "The state command, or state_table, puts thermo's methods side by side."
_MINOR = 0.05
"""Components that make up less than this may freeze within the default range."""
_COOL, _WARM = 280.0, 400.0
_STORAGE_PRESSURE = 300e5


def _rounded(value: float, towards: Callable[[float], int]) -> float:
    """To two figures."""
    step = 10.0 ** (math.floor(math.log10(value)) - 1)
    return round(towards(value / step) * step, 9)


@dataclass
class StateModels:
    title: str
    quantity: StateProperty | Property
    reference: Reference
    methods: dict[str, Method]
    notes: list[str]
    default: str = ""
    """The name under which thermo's default is among the methods, if it is."""

    @property
    def CASs(self) -> list[str]:
        return [fluid.CAS for fluid in self.reference.fluids]

    @property
    def zs(self) -> list[float]:
        return self.reference.zs

    @property
    def grades(self) -> list[Grade]:
        return self.reference.grades

    def default_ranges(self) -> tuple[Range, Range]:
        """The liquid and the critical region, and for a gas that is stored warm, its cylinder too."""
        reference = self.reference
        pairs = list(zip(reference.zs, reference.fluids, strict=True))
        freezing = max(fluid.T_triple for z, fluid in pairs if z > _MINOR / len(pairs))
        coldest = max(freezing, min(0.55 * reference.Tc, _COOL))
        if reference.phase == "liquid":
            coldest, hottest = min(coldest, 0.8 * reference.Tc), reference.Tc
        else:
            hottest = min(max(1.4 * reference.Tc, _WARM), sum(z * fluid.T_max for z, fluid in pairs))
            hottest = max(hottest, 1.2 * coldest)
        highest = _STORAGE_PRESSURE if reference.Tc < 320 else 3 * reference.Pc
        highest = min(highest, *(fluid.P_max for fluid in reference.fluids))
        lowest = 1e4 if reference.phase == "gas" else 1e5
        temperatures = Range(_rounded(coldest, math.ceil), _rounded(hottest, math.floor))
        return temperatures, Range(lowest, _rounded(highest, math.floor), "Pa")

    def _reference_at(self, T: float, P: float) -> tuple[Reading, str]:
        try:
            reading = self.reference.at(T, P)
        except NoSuchStateError as error:
            return _NO_READING, str(error)
        if math.isnan(reading.value):
            return reading, f"the mixture is {_NAMED.get(reading.phase, f'in {reading.phase}')} here"
        return reading, ""

    def _judge(self, method: Method, T: float, P: float, own: Reading) -> tuple[Reading, Status, str]:
        try:
            reading = method(T, P, own)
        except RangeError as error:
            return _NO_READING, Status.OUT_OF_RANGE, str(error)
        except Exception as error:  # A flasher or a method may be the user's own, and raise anything.
            return _NO_READING, Status.FAILED, f"the method fails: {str(error)[:120] or type(error).__name__}"
        if not isinstance(reading.value, float | int):
            return _NO_READING, Status.FAILED, f"the method fails: it gives {reading.value}"
        if reading.phase != own.phase and self.reference.disagrees(T, P, own, reading):
            theirs, ours = (_NAMED.get(each.phase, each.phase) for each in (reading, own))
            reason = f"the two disagree on the phase: the method has {theirs}, the reference {ours}"
            return reading, Status.OTHER_PHASE, reason
        if not math.isfinite(reading.value):
            return _NO_READING, Status.FAILED, f"the method fails: it gives {reading.value}"
        if reading.phase != own.phase and self.reference.quantity.is_transport:
            label = _NAMED.get(reading.phase, reading.phase)
            reading = reading._replace(
                flag=f"the flasher calls the dense fluid {label}, and uses that method"
            )
        return reading, Status.JUDGED, ""

    def evaluate(self, T: Array, P: Array, advance: Callable[[], object] = lambda: None) -> Evaluation:
        """At states given by two flat arrays. ``advance`` is called after each. It gives no warning."""
        result = Evaluation(np.empty(len(T)), [], [], {})
        result.methods = {name: Outcome(np.empty(len(T)), np.empty(0)) for name in self.methods}
        with quiet(), np.errstate(all="ignore"):
            for index, state in enumerate(zip(T.tolist(), P.tolist(), strict=True)):
                own, lacking = self._reference_at(*state)
                result.reference[index] = own.value
                result.phases.append(own.phase)
                result.reasons.append(lacking)
                near_zero = not lacking and self.reference.near_zero(*state, own)
                for name, method in self.methods.items():
                    reading, status, reason = _NO_READING, Status.NO_REFERENCE, lacking
                    if not lacking:
                        reading, status, reason = self._judge(method, *state, own)
                    if near_zero and not reason:
                        status, reason = Status.NEAR_ZERO, "the reference is too near zero for a percentage"
                    result.methods[name].add(reading, status, reason)
                advance()
            for outcome in result.methods.values():
                deviations = 100 * (outcome.values - result.reference) / np.abs(result.reference)
                outcome.deviations = np.where([not why for why in outcome.reasons], deviations, np.nan)
        return result


def _reference(target: Target, quantity: StateProperty | Property) -> Reference:
    read = quantity if isinstance(quantity, StateProperty) else state_property_of(quantity.kind)
    phase = None if isinstance(quantity, StateProperty) else quantity.phase
    found = {CAS: find_fluid(CAS) for CAS in target.fractions}
    if lacking := [target.names[CAS] for CAS, fluid in found.items() if not fluid]:
        raise NoSuchStateError(f"CoolProp has no reference equation for {', '.join(lacking)}. {_UNJUDGED}")
    fluids = [fluid for fluid in found.values() if fluid]
    if len(fluids) > 1:
        return MixtureReference(fluids, list(target.fractions.values()), read, phase)
    if not all(map(fluids[0].has, read.single_phase)):
        raise NoSuchStateError(f"CoolProp has no {read.name} for {target.title}. {_UNJUDGED}")
    return PureReference(fluids, [1.0], read, phase)


def state_models(
    target: object,
    quantity: StateProperty | Property,
    methods: MethodChoice | Iterable[MethodChoice] | None = None,
    zs: Fractions | None = None,
    extrapolate: bool = False,
) -> StateModels:
    """``target`` is a name, a mixture or a thermo object, which is left alone. A flasher is a method too."""
    resolved = resolve(target, zs)
    reference = _reference(resolved, quantity)
    given = listed_methods(() if methods is None else methods)
    for each in given:
        if isinstance(each, FittedPair):
            raise TypeError("A fitted pair is applied with use. Pass that flasher as the target.")
        if not isinstance(each, str | Correlation):
            raise TypeError(
                f"A method is a name or a fit, not {type(each).__name__}. Pass a flasher as the target."
            )
    names = [each if isinstance(each, str) else each.method for each in given]
    fits = [each for each in given if isinstance(each, Correlation)]
    menu = Menu(
        resolved, reference, extrapolate, fits, any(name.upper().endswith(AS_PRINTED) for name in names)
    )
    wanted = [*[AS_IS] * bool(resolved.flasher), *(menu.defaults() if methods is None else names)]
    if not wanted:
        raise ValueError("There is no method to compare.")
    with quiet():
        found = {name.strip().upper(): menu.find(name) for name in wanted}
    default = found[DEFAULT][0] if DEFAULT in found else ""
    notes = list(dict.fromkeys(reference.notes))
    return StateModels(resolved.title, quantity, reference, dict(found.values()), notes, default)
