"""The answer with which a comparison opens: the method to use, and how far off the default is."""

import math
from typing import NamedTuple

import numpy as np

from ...core.equation import AS_PRINTED
from ...core.properties import ALL_PROPERTIES, REFERENCE, SATURATION_PRESSURES
from ..states.method_names import AS_IS, THERMOS_COOLPROP
from .judging import UNGRADED, Case, Judgement

GOOD_ENOUGH = 2.0
"""In %: about the uncertainty of the best viscosity and conductivity correlations."""
_TIE = 0.1
"""In percentage points. A smaller gain is no reason to leave the default."""


def first_choice(case: Case, independent: bool = False) -> Judgement | None:
    """The top-ranked method that can be selected."""
    return next(
        (
            judged
            for judged in case.ranked()
            if not (
                judged.candidate.name.endswith(AS_PRINTED)
                or (independent and judged.candidate.from_reference)
            )
        ),
        None,
    )


def baseline_is_a_method(case: Case) -> bool:
    """A mixture's baseline is the one to use: none of thermo's methods is fitted to it."""
    return bool(case.components and case.quantity in ALL_PROPERTIES and not case.judgements[0].grid.data)


def rounded(percent: float) -> str:
    """
    >>> [rounded(value) for value in (0.004, 0.437, 4.4, 25.62, 2076.8)]
    ['0.00 %', '0.44 %', '4.4 %', '26 %', '2077 %']
    """
    return "" if math.isnan(percent) else f"{percent:.{2 if percent < 1 else 1 if percent < 10 else 0}f} %"


class Error(NamedTuple):
    """One method's deviations in %."""

    method: str = ""
    mean: float = math.nan
    most: float = math.nan
    signed: float | None = None
    """Where there is a single point."""

    @classmethod
    def of(cls, judged: Judgement | None) -> "Error":
        if not judged:
            return cls()
        found = judged.deviations[~np.isnan(judged.deviations)]
        if not found.size:
            return cls(judged.candidate.name)
        size, single = np.abs(found), float(found[0]) if found.size == 1 else None
        return cls(judged.candidate.name, float(size.mean()), float(size.max()), single)

    def __str__(self) -> str:
        if math.isnan(self.mean):
            return "has no value here"
        if self.most < 0.005:
            return "is within 0.01 %"
        if self.signed is not None:
            return f"is {rounded(self.mean)} {'high' if self.signed > 0 else 'low'}"
        return f"is {rounded(self.mean)} off on average, and {rounded(self.most)} at most"


class Advice(NamedTuple):
    fluid: str
    property: str
    use: str
    """Empty where there is no verdict."""
    sentence: str
    nearest: Error = Error()
    default: Error = Error()


def _default(case: Case) -> Judgement | None:
    return next((j for j in case.judgements if j.candidate.default or j.candidate.name == AS_IS), None)


def _as_good(case: Case, default: Judgement, best: Judgement) -> bool:
    ours, theirs = case.standing(default), case.standing(best)
    return default is best or ours.common_aape <= theirs.common_aape + _TIE


def _default_sentence(case: Case, default: Error) -> str:
    if not default.method:
        return ""
    if default.method == AS_IS:
        return f"Your flasher {default}."
    if default.method == THERMOS_COOLPROP and default.most < _TIE and not case.judgements[0].grid.data:
        return "thermo's default takes CoolProp's value here."
    if case.quantity in SATURATION_PRESSURES:
        return f"{default.method} {default}."
    return f"thermo's default, {default.method}, {default}."


def _no_verdict(case: Case) -> Advice:
    if case.basis.grade == UNGRADED:
        text = (
            f"There is no reference, so no verdict. Methods stand beside thermo's default, {case.baseline}."
        )
    elif case.grade and case.grade.better_method:
        text = (
            f"Use {REFERENCE}, which takes {case.grade.better_method}. "
            "Data contradict CoolProp here, so no deviation from it is a verdict."
        )
        return Advice(case.fluid, case.quantity.name, REFERENCE, text)
    else:
        text = f"No verdict. {case.objection}"
    return Advice(case.fluid, case.quantity.name, "", text)


def advise(case: Case, named: bool) -> Advice:
    """``named`` tells that the user chose the methods, so that a better one may be missing."""
    if case.objection:
        return _no_verdict(case)
    case = case.widened() if case.widened else case
    best, usual = first_choice(case), _default(case)
    nearest, default = Error.of(best or case.judgements[0]), Error.of(usual)
    use, about_default = nearest.method, _default_sentence(case, default)
    measured, estimate = bool(case.judgements[0].grid.data), case.basis.grade == "estimate"
    if named or not best:
        among = " is the nearest of those named. It" * (len(case.judgements) > 1 and bool(best))
        parts = [f"{use}{among} {nearest}.", about_default * (default.method != use)]
    elif not measured and (baseline_is_a_method(case) or (nearest.mean > GOOD_ENOUGH and not estimate)):
        use = case.baseline if baseline_is_a_method(case) else REFERENCE
        other = f"The nearest other method, {nearest.method}, {nearest}." * (best is not usual)
        parts = [f"Use {use}.", about_default, other * (not baseline_is_a_method(case))]
    elif usual and _as_good(case, usual, best):
        use, nearest = default.method, default
        whose = (
            "your flasher"
            if use == AS_IS
            else use
            if case.quantity in SATURATION_PRESSURES
            else f"thermo's default, {use}"
        )
        parts = [f"Keep {whose}. It {default}."]
    else:
        parts = [f"Use {use}, which {nearest}.", about_default]
    parts.append("The reference is itself an estimate." * estimate)
    return Advice(case.fluid, case.quantity.name, use, " ".join(filter(None, parts)), nearest, default)
