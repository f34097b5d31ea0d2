"""The verdict on each fluid: where thermo's default is good enough, where it is not, and what mends it."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal

import numpy as np
import pandas as pd

from ..analysis.comparing.judging import Case
from ..analysis.states.method_names import DEFAULT, THERMOS_COOLPROP
from ..analysis.states.models import state_models
from ..core.properties import ATMOSPHERE, REFERENCE, Property
from ..core.ranges import Array
from ..reference.grades.grading import Grade
from ..reference.identifiers.stand_ins import thermo_ID
from ..reference.pure import Fluid, find_fluid

GOOD_ENOUGH = 2.0
"""In %: about the uncertainty of the best viscosity and conductivity correlations."""
_ROOM_TEMPERATURE = 300.0
_PRESSURES = 60


@dataclass(frozen=True)
class Finding:
    quantity: Property
    grade: Grade
    standing: Literal["good", "poor", "open"]
    lines: list[str]


@dataclass(frozen=True)
class Verdict:
    fluid: str
    findings: list[Finding]
    code: str
    """Empty if there is nothing to mend."""

    def of(self, standing: str) -> list[Finding]:
        return [finding for finding in self.findings if finding.standing == standing]


def _off(deviation: float) -> str:
    size = abs(deviation)
    return f"{size:.{int(size < 10)}f} % {'high' if deviation > 0 else 'low'}"


def _unbroken(text: str) -> str:
    """No line ends between a number and its unit."""
    return re.sub(r"(?<=\d) (?=%|K\b|bar\b|atm\b)", "\N{NO-BREAK SPACE}", text)


def _longest_good_stretch(deviations: Array) -> list[int]:
    good = (np.abs(deviations) <= GOOD_ENOUGH).tolist()
    return max(
        (list(run) for fine, run in groupby(range(len(good)), good.__getitem__) if fine), key=len, default=[]
    )


def _over_temperature(case: Case) -> tuple[bool, str]:
    """Whether the default is good enough in the property's own state, and a sentence."""
    default = next((judged for judged in case.judgements if judged.candidate.default), None)
    if default is None or np.isnan(default.deviations).all():
        return False, "thermo's default has no value in the reference's range."
    exists = ~np.isnan(default.grid.baseline)
    T, deviations = default.grid.T[exists], default.deviations[exists]
    worst, covered = int(np.nanargmax(np.abs(deviations))), T[~np.isnan(deviations)]
    name = default.candidate.name + (" at 1 atm" if default.grid.state == "1 atm" else "")
    # A gap of one or two points is a rounding of the range's end.
    beyond = [f"below {covered[0]:.4g} K"] * bool(covered[0] > T[2]) + [f"above {covered[-1]:.4g} K"] * bool(
        covered[-1] < T[-3]
    )
    rest = f" It is extrapolated {' and '.join(beyond)}, where it is not judged." * bool(beyond)
    if abs(deviations[worst]) <= GOOD_ENOUGH:
        within = max(np.ceil(10 * abs(deviations[worst])) / 10, 0.1)
        return True, f"{name} is within {within:.1f} % at {covered[0]:.4g}–{covered[-1]:.4g} K.{rest}"
    stretch, off = _longest_good_stretch(deviations), f"{_off(deviations[worst])} at {T[worst]:.4g} K.{rest}"
    if len(stretch) < 2:
        return False, f"{name} is up to {off}"
    return False, f"{name} is good at {T[stretch[0]]:.4g}–{T[stretch[-1]]:.4g} K, but {off}"


def _isotherm(fluid: Fluid, quantity: Property) -> float:
    """Room temperature if the phase lasts there at any pressure, or else a typical one."""
    if quantity.phase == "gas":
        return min(max(_ROOM_TEMPERATURE, round(1.1 * fluid.Tc, -1)), fluid.T_max)
    if fluid.T_triple < 0.95 * _ROOM_TEMPERATURE < 0.8 * fluid.Tc:
        return _ROOM_TEMPERATURE
    return float(f"{max(0.75 * fluid.Tc, (fluid.T_triple + fluid.Tc) / 2):.3g}")


def _over_pressure(fluid: Fluid, quantity: Property) -> tuple[bool, str, str]:
    """The same along an isotherm, with the method that thermo takes when it is given a pressure."""
    models, T = state_models(fluid.CAS, quantity, DEFAULT), _isotherm(fluid, quantity)
    [name] = models.methods
    if name == THERMOS_COOLPROP:
        return True, "Given a pressure, thermo takes CoolProp's value.", name
    P = np.geomspace(ATMOSPHERE, models.default_ranges()[1].high, _PRESSURES)
    deviations = models.evaluate(np.full(len(P), T), P).methods[name].deviations
    bars, deviations = P[~np.isnan(deviations)] / 1e5, deviations[~np.isnan(deviations)]
    if not len(bars):
        return True, "", name
    poor, worst = np.abs(deviations) > GOOD_ENOUGH, int(np.abs(deviations).argmax())
    if not poor.any():
        return True, f"Under pressure at {T:g} K, {name} is good up to {bars[-1]:.0f} bar.", name
    good = f"good up to {bars[poor.argmax() - 1]:.{int(bars[poor.argmax() - 1] < 3)}f} bar, but " * (
        not poor[0]
    )
    return (
        False,
        f"Under pressure at {T:g} K, {name} is {good}{_off(deviations[worst])} at {bars[worst]:.0f} bar.",
        name,
    )


def _finding(case: Case, fluid: Fluid, graded: Grade) -> Finding:
    quantity = graded.quantity
    holds, under_pressure, method = _over_pressure(fluid, quantity) if quantity.phase else (True, "", "")
    if graded.contradicted:
        route = (
            "But given a pressure, thermo takes CoolProp's value instead."
            if method == THERMOS_COOLPROP
            else f"thermo's default, {method}, may miss the effect of pressure."
        )
        return Finding(quantity, graded, "open", [graded.sentence, route])
    good, text = _over_temperature(case)
    lines = [_unbroken(line) for line in (text, under_pressure) if line]
    return Finding(quantity, graded, "good" if good and holds else "poor", lines)


def _code(name: str, CAS: str) -> str:
    """The whole switch, since no method of a liquid's heat capacity depends on pressure."""
    from chemicals import CAS_from_any

    try:
        known_by_name = CAS_from_any(name) == CAS
    except ValueError:
        known_by_name = False
    ID = json.dumps(name if known_by_name else thermo_ID(CAS), ensure_ascii=False)
    return (
        f'import thermo, thermo_crosscheck as xc\nfluid = thermo.Chemical({ID})\nxc.use(fluid, "{REFERENCE}")'
    )


def verdict(cases: Sequence[Case]) -> Verdict:
    """From one fluid's audit."""
    name, fluid = cases[0].fluid, find_fluid(cases[0].CAS or "")
    assert fluid
    findings = [_finding(case, fluid, case.grade) for case in cases if case.grade]
    all_good = all(finding.standing == "good" for finding in findings)
    return Verdict(name, findings, "" if all_good else _code(name, fluid.CAS))


def on_papers(claims: pd.DataFrame) -> list[str]:
    """A sentence for each paper on the pure gases, from the measured errors of its equations."""
    sentences = []
    for source, rows in claims[claims.method.str.startswith("KIM")].groupby("source"):
        usable = rows[rows.status != "unusable"].dropna(subset="max_ape")
        worst = usable.sort_values("max_ape").iloc[-1]
        unusable = (rows.status == "unusable").sum()
        good = f"{(usable.max_ape <= GOOD_ENOUGH).sum()} of {len(usable)}"
        text = (
            f"{source}: {good} equations are within {GOOD_ENOUGH:g} % over all their printed range. "
            f"The largest error is {worst.max_ape:.{int(worst.max_ape < 10)}f} %, for the "
            f"{worst.property.replace('-', ' ')} of {worst.fluid}."
        )
        sentences.append(_unbroken(text + f" Another {unusable} cannot be used at all." * bool(unusable)))
    return sentences
