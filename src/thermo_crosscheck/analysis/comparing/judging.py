"""Methods evaluated on grids, and the rows of a summary."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...core.equation import AS_PRINTED, Correlation
from ...core.errors import unknown
from ...core.notices import quiet
from ...core.pair_parameters import FittedPair
from ...core.properties import CORRESPONDING_STATES, REFERENCE, REFERENCE_EOS, Property
from ...core.ranges import Array, Mask
from ...core.state_properties import StateProperty
from ...files.measurements import DataSet
from ...plugin.inspection.method_functions import Candidate
from ...plugin.properties.reference_methods import REFERENCE_CORRECTED
from ...reference.grades.grading import Grade
from .grids import Grid
from .statistics import Standing, deviation, standings, statistics

Row: TypeAlias = dict[str, object]
Rows: TypeAlias = NDArray[np.intp] | slice
UNGRADED = "no reference"
"""The grade of a baseline that is only thermo's default."""
_STANDS_FOR_REFERENCE = (REFERENCE, REFERENCE_CORRECTED, CORRESPONDING_STATES, REFERENCE_EOS)
"""What a switch to ``REFERENCE`` selects: the first of these that an object has."""


@dataclass
class Judgement:
    """One method on one grid."""

    candidate: Candidate
    grid: Grid
    values: Array
    """NaN where there is a reason."""
    reasons: list[str]
    flags: list[str]
    """Why a point that is judged lies outside what the method is made for."""
    failures: list[str]
    """Those of the reasons that are the method's own failure."""
    outside: int
    """The points that are left out for lying outside the method's range."""

    @cached_property
    def deviations(self) -> Array:
        return deviation(self.values, self.grid.baseline)

    def against_uncertainty(self, rows: Rows = slice(None)) -> Row:
        """How many of the judged points have an uncertainty, and at how many the method lies within it."""
        if not self.grid.data or self.grid.data.uncertainties is None:
            return {}
        excess = np.abs(self.values[rows] - self.grid.baseline[rows]) - self.grid.data.uncertainties[rows]
        return {"within": int((excess <= 0).sum()), "n_uncertain": int(np.isfinite(excess).sum())}


def _evaluated(candidate: Candidate, grid: Grid, tried: Mask) -> tuple[Array, dict[int, str]]:
    """The values, and why the method fails at some positions."""
    if candidate.values:
        with suppress(Exception):  # Then each point is tried alone, for its own reason.
            return candidate.values(grid.T[tried], grid.P[tried]), {}
    points = list(compress(grid.points, tried.tolist()))
    values: list[float] = []
    failures, remaining = {}, iter(points)
    while len(values) < len(points):
        try:
            values.extend(map(candidate.value, remaining))  # It keeps what came before a failure.
            if len(values) < len(points):
                raise StopIteration  # as the method did, which ends a map in silence
        except Exception as error:  # A method may be the user's own, and raise anything.
            failures[len(values)] = str(error)[:120] or type(error).__name__
            values.append(math.nan)
    numbers = np.array(values, float)
    for position in np.flatnonzero(~np.isfinite(numbers)).tolist():
        failures.setdefault(position, f"it gives {numbers[position]}")
        numbers[position] = math.nan
    return numbers, failures


def judge(candidate: Candidate, grid: Grid, extrapolate: bool = False, flag: bool = True) -> Judgement:
    """Without ``flag``, no doubt about the pressure is looked for."""
    outside = f"outside the method's range, {candidate.limits}"
    exists, inside = ~np.isnan(grid.baseline), candidate.limits.holds(grid.T)
    tried = exists & (inside | extrapolate)
    values, reasons, flags = np.full(len(tried), math.nan), list(grid.reasons), [""] * len(tried)
    for index in np.flatnonzero(exists & ~tried).tolist():
        reasons[index] = outside
    with quiet(), np.errstate(all="ignore"):
        values[tried], failures = _evaluated(candidate, grid, tried)
        for index in np.flatnonzero(~np.isnan(values)).tolist() if flag else ():
            flags[index] = candidate.doubt(grid.points[index]) if inside[index] else outside
    indices = np.flatnonzero(tried)
    for position, cause in failures.items():
        reasons[indices[position]] = f"the method fails: {cause}"
    failed = [reasons[indices[position]] for position in failures]
    return Judgement(candidate, grid, values, reasons, flags, failed, int((exists & ~tried).sum()))


def rank(judgements: Sequence[Judgement], *baselines: str) -> dict[str, Standing]:
    """Rank judgements that share a grid. ``baselines`` are the baseline's own names, which get no rank."""
    deviations = {j.candidate.name: j.deviations[~np.isnan(j.grid.baseline)] for j in judgements}
    own = {name: deviations.pop(name) for name in baselines if name in deviations}
    unranked = {name: standing._replace(rank=math.nan) for name, standing in standings(own).items()}
    return standings(deviations) | unranked


class Basis(NamedTuple):
    """What a baseline is worth, and where it comes from."""

    grade: str
    source: str

    @classmethod
    def measured(cls, sets: Sequence[DataSet]) -> "Basis":
        labels = [each.label for each in sets]
        return cls("measured", "; ".join(labels) if len(labels) <= 3 else f"{len(labels)} data sets")


@dataclass
class Case:
    """The methods for one fluid and property."""

    fluid: str
    quantity: Property | StateProperty
    baseline: str
    basis: Basis
    judgements: list[Judgement]
    standings: Mapping[str, Standing]
    components: Sequence[str] = ()
    notes: list[str] = field(default_factory=list)
    CAS: str | None = None
    """Of a pure fluid."""
    grade: Grade | None = None
    """Of the baseline, if that is CoolProp's value for a pure fluid."""
    objection: str = ""
    """Why no verdict may rest on the baseline, if none may."""
    widened: "Callable[[], Case] | None" = None
    """The same with more methods, if those listed do not settle which to use."""

    @property
    def has_poor_pair(self) -> bool:
        return self.objection.startswith("The pair of")

    def standing(self, judged: Judgement) -> Standing:
        return self.standings.get(judged.candidate.name, Standing())

    def ranked(self) -> list[Judgement]:
        """Best first."""
        placed = [judged for judged in self.judgements if self.standing(judged).rank > 0]
        return sorted(placed, key=lambda judged: self.standing(judged).rank)

    def in_order(self) -> list[Judgement]:
        """The ranked methods, then the others."""
        return [*self.ranked(), *(j for j in self.judgements if not self.standing(j).rank > 0)]

    def summary_rows(self) -> list[Row]:
        return [self._summary_row(judged) for judged in self.in_order()]

    def _summary_row(self, judged: Judgement) -> Row:
        candidate, T = judged.candidate, judged.grid.T
        return {
            "fluid": self.fluid,
            "property": self.quantity.name,
            "method": candidate.name,
            **statistics(judged.values, judged.grid.baseline)._asdict(),
            "T_min": T.min(),
            "T_max": T.max(),
            "valid_min": candidate.limits.low,
            "valid_max": candidate.limits.high,
            "state": judged.grid.state,
            "default": candidate.default,
            "from_reference": candidate.from_reference,
            "failed": len(judged.failures),
            "flagged": len(judged.flags) - judged.flags.count(""),
            **self.standing(judged)._asdict(),
            **judged.against_uncertainty(),
            **self.basis._asdict(),
        }


@dataclass
class Request:
    """The user's choices, as they apply to each case."""

    methods: Sequence[str | Correlation | FittedPair] | None = None
    extrapolate: bool = False
    papers_only: bool = False
    """For an overview: the papers' methods and thermo's default."""
    offered: set[str] = field(default_factory=set)
    """Every name that a case has had, for the error about one that none has."""
    unusable: list[str] = field(default_factory=list)
    """Why an equation of the papers is not among those names."""

    @property
    def names(self) -> list[str]:
        return [method if isinstance(method, str) else method.method for method in self.methods or ()]

    @property
    def as_printed(self) -> bool:
        return any(name.upper().endswith(AS_PRINTED) for name in self.names)

    def fits(self, CAS: str, quantity: Property) -> list[Correlation]:
        records = [method for method in self.methods or () if isinstance(method, Correlation)]
        return [record for record in records if (record.CAS, record.quantity) == (CAS, quantity.name)]

    def choose(self, candidates: Sequence[Candidate], *baselines: str) -> list[Candidate]:
        aliases = {c.name: {c.name, c.record.family if c.record else ""} - {""} for c in candidates}
        reference = next((c for name in _STANDS_FOR_REFERENCE for c in candidates if c.name == name), None)
        self.offered.update(*aliases.values(), [REFERENCE] * bool(reference))
        if self.methods is not None:
            wanted = {name.upper() for name in self.names}
            chosen = [c for c in candidates if wanted & {alias.upper() for alias in aliases[c.name]}]
            if REFERENCE in wanted and reference and reference.name != REFERENCE:
                chosen.append(replace(reference, name=REFERENCE))
            return chosen
        usable = [c for c in candidates if c.name not in baselines and not c.name.endswith(AS_PRINTED)]
        return [c for c in usable if c.default or c.record] if self.papers_only else usable

    def check_names(self) -> None:
        for name in self.names:
            if name.upper() not in {offered.upper() for offered in self.offered}:
                raise unknown("method", name, self.offered, " ".join(self.unusable))
