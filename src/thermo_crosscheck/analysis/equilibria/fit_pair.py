"""``fit_pair``: tune a cubic equation's kij, or the reference's own pair, and say what that gains."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Unpack, cast, get_args

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares

from ...core.errors import NoSuchStateError, unknown
from ...core.notices import PairWarning, quiet, warn
from ...core.pair_parameters import FittedPair, PairModel
from ...core.properties import REFERENCE
from ...core.ranges import Array, Range, checked
from ...core.user_terms import UserTerms
from ...files.tables.table import ReadOptions
from ...plugin.phases.named_models import CUBICS, cubic_arguments, model_phases
from ...plugin.phases.thermo_model import ThermoModel
from ...reference.pair_fitting.regression import fit_to_bubble_points
from ...reference.pairs.mixing import mixing
from ..comparing.arguments import check_data_arguments
from ..comparing.statistics import statistics
from ..measured_data import Data, read_equilibria
from .components import components_of, names_typed
from .fit_samples import Sample, folds, from_data, from_reference
from .measured_points import with_sides
from .models import Models
from .pair_fit import Deviation, PairFit
from .thermo_solver import ThermoSolver
from .tie_lines import Solver, TieLine

_LEAST_POINTS, _MOST_POINTS, _SCANNED_POINTS = 3, 120, 8
_KIJ_LIMITS = (-0.9, 0.9)
_KIJ_SCAN = (-0.3, -0.15, -0.05, 0.05, 0.12, 0.2, 0.35, 0.5)
_SCATTER = 0.01
"""In ln P. Larger deviations count by their size and not by its square, so that an outlier has little say."""
_MISS = 0.5
"""The deviation in ln P that stands for a point at which the model has no pressure."""
_ROUGH = 10.0
"""In %."""
_ANY_T = Range(1.0, 1e4)

Parameters = dict[str, float]


def _thinned(samples: Sequence[Sample], count: int) -> list[Sample]:
    return [
        samples[index] for index in np.unique(np.linspace(0, len(samples) - 1, count).round().astype(int))
    ]


@dataclass
class _Tuning:
    """One model for one pair, with parameters that can be changed."""

    models: Models
    model: PairModel
    CASs: tuple[str, str]
    """In the order that the parameters are for."""
    previous: Parameters
    _near: dict[Sample, TieLine] = field(default_factory=dict)

    def pair(self, parameters: Parameters, span: Range = _ANY_T) -> FittedPair:
        return FittedPair(self.model, self.CASs, parameters, span)

    def solver(self, parameters: Parameters) -> Solver:
        return self.models.solver(self.model, [self.pair(parameters)])

    def _residuals(self, kij: float, samples: Sequence[Sample]) -> Array:
        phases = model_phases(self.model, *self.models.packages, [self.pair({"kij": kij})])
        solver = ThermoSolver(ThermoModel(self.models.packages[0], *phases))
        residuals = np.full(len(samples), _MISS)
        for index, sample in enumerate(samples):
            T, P, zs, dew, upper = sample.point
            with suppress(NoSuchStateError):
                found = (
                    solver.upper_dew_point(zs, T)
                    if upper
                    else solver.of_one_liquid(zs, dew, T, near=self._near.get(sample))
                )
                self._near[sample], residuals[index] = found, math.log(found.P / P)
        return residuals

    def _kij(self, samples: Sequence[Sample], start: float | None) -> float:
        if start is None:
            few = _thinned(samples, _SCANNED_POINTS)
            start = min(
                (self.previous["kij"], *_KIJ_SCAN), key=lambda kij: np.abs(self._residuals(kij, few)).sum()
            )

        def residuals(shifted: Array) -> Array:
            """The variable is 1 + kij, because the tolerances are relative."""
            return self._residuals(float(shifted[0]) - 1, samples)

        found = least_squares(
            residuals,
            [1 + np.clip(start, *_KIJ_LIMITS)],
            bounds=(1 + _KIJ_LIMITS[0], 1 + _KIJ_LIMITS[1]),
            loss="soft_l1",
            f_scale=_SCATTER,
            diff_step=[1e-4],
            xtol=2e-5,
            ftol=1e-5,
            max_nfev=25,
        )
        return round(float(found.x[0]) - 1, 5)

    def fitted(self, samples: Sequence[Sample], near: Parameters | None = None) -> Parameters:
        """``near`` only shortens the search for kij."""
        samples = _thinned(samples, _MOST_POINTS)
        if self.model != REFERENCE:
            return {"kij": self._kij(samples, near["kij"] if near else None)}
        rows = [(*sample.point[:2], sample.point.zs[0], sample.vapor) for sample in samples]
        T, P, x, y = np.array(rows).T
        x, y = (x, y) if self.CASs == self.models.components.CASs else (1 - x, 1 - y)
        return fit_to_bubble_points(mixing(self.CASs).pair(*self.CASs), T, P, x, y).parameters


def _tuning(models: Models, model: PairModel) -> _Tuning:
    first, second = models.components.CASs
    if model == REFERENCE:
        models.solver(REFERENCE)
        pair = mixing((first, second)).pair(first, second)
        return _Tuning(models, model, pair.CASs, pair.parameters)
    own: Any = getattr(models.components.flasher, "gas", None)
    if getattr(own, "eos_class", None) is CUBICS[model]:
        kijs = own.eos_mix.kijs
    else:
        kijs = cubic_arguments(models.packages[0], model)["kijs"]
    return _Tuning(models, model, (first, second), {"kij": float(kijs[0][1])})


def _solved(solver: Solver, samples: Sequence[Sample]) -> list[TieLine | None]:
    def attempt(sample: Sample) -> TieLine | None:
        with suppress(NoSuchStateError):
            return sample.point.solve(solver)
        return None

    return list(map(attempt, samples))


def _deviation(samples: Sequence[Sample], ties: Sequence[TieLine | None]) -> Deviation:
    P, y = np.array([(tie.P, tie.ys[0]) if tie else (math.nan, math.nan) for tie in ties]).T
    found = statistics(P, np.array([sample.point.P for sample in samples]))
    vapor = 100 * statistics(y, np.array([sample.vapor for sample in samples]) + 1e-300).aad
    return Deviation(found.n, found.aape, found.max_ape, found.bias, vapor, len(samples) - found.n)


def _left_out(tuning: _Tuning, samples: list[Sample], best: Parameters) -> tuple[Deviation, str]:
    index, unit = folds(samples)
    tested: list[Sample] = []
    ties: list[TieLine | None] = []
    for fold in np.unique(index):
        kept, left = (
            [samples[row] for row in np.flatnonzero(rows)] for rows in (index != fold, index == fold)
        )
        tested += left
        ties += _solved(tuning.solver(tuning.fitted(kept, best)), left)
    note = f"For the row 'left out', each {unit} is predicted by a fit that did not include it."
    return _deviation(tested, ties), note


def _verdicts(model: str, before: Deviation, after: Deviation, left_out: Deviation, split: int) -> list[str]:
    notes = {
        f"{model} has no pressure at {after.failed} of the points, which are in no mean.": after.failed,
        f"With this fit, {model} splits the liquid in two at {split} of the points.": split,
        f"Even when fitted, {model} describes this pair only roughly. Try a narrower range.": (
            after.aape > _ROUGH
        ),
        "The fit is no better on points left out than the old parameters, so there is no reason to use it.": (
            left_out.aape >= before.aape and left_out.failed >= before.failed
        ),
    }
    return [note for note, applies in notes.items() if applies]


def _pressures(P: ArrayLike | None) -> Range | None:
    if P is None:
        return None
    if len(values := np.unique(checked(P, "P"))) < 2:
        raise ValueError("P is the range of pressures to fit over, so give its two ends.")
    return Range(float(values[0]), float(values[-1]), "Pa")


def _reference_samples(models: Models, T: Array | None, P: Range | None) -> tuple[list[Sample], list[str]]:
    try:
        reference = models.solver(REFERENCE)
    except NoSuchStateError as error:
        raise NoSuchStateError(f"{error}, so give measurements to fit to, with data= or --data.") from None
    with quiet():
        samples, notes = from_reference(reference, models.components, T, P)
    if pair := models.weakest_pair((sample.point.zs, sample.point.T) for sample in samples):
        notes.append(f"{pair}{' The fit copies that error, so fit to measurements if you can.' * pair.poor}")
        if pair.poor:
            warn(notes[-1], PairWarning)
    return samples, notes


def fit_pair(
    target: object,
    model: str = "PR",
    *,
    T: ArrayLike | None = None,
    P: ArrayLike | None = None,
    data: "Data | None" = None,
    **options: Unpack[ReadOptions],
) -> PairFit:
    """Fit the interaction parameters of two fluids to bubble pressures.

    ``model`` is ``"PR"`` or ``"SRK"``, whose kij is fitted to the reference or to ``data``; or
    ``"REFERENCE"``, whose pair is fitted to ``data``. ``target`` is two names, or a flasher of two
    components, whose constants are then used. With a composition, as ``"R410A"``, its own bubble and dew
    pressures are fitted.

    ``T`` and ``P`` are ranges, and choose among the rows of ``data``. The reference is taken on five
    isotherms across ``T``, or on each of a longer list, up to 300 bar and short of the critical point.

    A kij minimises about the mean absolute deviation in ln P, over at most 120 evenly chosen points. The
    deviations that are reported are over all the points.
    """
    check_data_arguments(data, None, options)
    if (name := str(model).upper()) not in get_args(PairModel):
        raise unknown("model", model, get_args(PairModel))
    models = Models(components := components_of(target))
    if len(components.CASs) != 2:
        raise ValueError(
            f"A pair is two components, and {components.title} has {len(components.CASs)}. Name two."
        )
    if name == REFERENCE and data is None:
        raise ValueError("The reference cannot be fitted to itself. Give measurements, with data= or --data.")
    temperatures, pressures = None if T is None else np.unique(checked(T, "T")), _pressures(P)
    tuning = _tuning(models, cast(PairModel, name))
    old = tuning.solver(tuning.previous)
    if data is None:
        baseline, (samples, notes) = REFERENCE, _reference_samples(models, temperatures, pressures)
    else:
        stated = float(temperatures[0]) if temperatures is not None and len(temperatures) == 1 else None
        measured = with_sides(read_equilibria(data, components.CASs, options, T=stated), components, old)
        baseline, (samples, notes) = (
            measured.source,
            from_data(measured, components, temperatures, pressures, old),
        )
    if name == REFERENCE and (dews := sum(sample.point.dew for sample in samples)):
        notes.append(
            f"{dews} dew points are not used, because the reference's pair is fitted to bubble points."
        )
        samples = [sample for sample in samples if not sample.point.dew]
    if len(samples) < _LEAST_POINTS:
        advice = "Widen the range." if data is None else ""
        count = (
            f"{baseline} gives {len(samples)} points of {components.title}, and a fit needs {_LEAST_POINTS}."
        )
        raise ValueError(" ".join([count, *notes, advice]).strip())
    with quiet():
        best = tuning.fitted(samples)
        ties = _solved(tuning.solver(best), samples)
        before, after = _deviation(samples, _solved(old, samples)), _deviation(samples, ties)
        left_out, how = _left_out(tuning, samples, best)
    split = sum(bool(tie and tie.other_liquid) for tie in ties)
    notes = [*_verdicts(name, before, after, left_out, split), *notes, how]
    span = Range(min(sample.point.T for sample in samples), max(sample.point.T for sample in samples))
    first, second = (components.names[components.CASs.index(CAS)] for CAS in tuning.CASs)
    terms = UserTerms(names=names_typed(target))
    return PairFit(
        tuning.pair(best, span),
        (first, second),
        baseline,
        tuning.previous,
        before,
        after,
        left_out,
        notes,
        terms,
    )
