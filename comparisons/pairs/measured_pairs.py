"""The fit of a pair to its bubble points, and its test on the points that were left out."""

import math
from itertools import product

import numpy as np

from thermo_crosscheck.reference.pair_fitting.observations import BubblePoint, Density, Trial
from thermo_crosscheck.reference.pair_fitting.regression import SHAPES, errors, fit, with_terms
from thermo_crosscheck.reference.pairs.excess import T_UNIT
from thermo_crosscheck.reference.pairs.parameters import citation, is_combining_rule

from .measurements import folds
from .witnesses import SPREADS, fit_flexibly, splits

MOST_POINTS = 40
CRYOGENIC = 200.0
PLAIN_IS_ENOUGH = 0.015
LOST = 2e4
"""The miss of a point at which a pair has no bubble pressure is above this."""


def _points(rows, most, tolerance):
    chosen = rows.iloc[np.unique(np.linspace(0, len(rows) - 1, most).astype(int))]
    return [BubblePoint(T, P, x, tolerance) for T, P, x in chosen[["T", "P", "x"]].to_numpy().tolist()]


def misses(pair, rows, most=150):
    """Of the bubble pressures, as fractions. A point that is not found misses by a great deal."""
    return abs(np.expm1(errors(pair, _points(rows, most, 1.0))[0]))


def deviation(pair, rows, most=150):
    """The median. Where a pair fits a third of the points, those past its critical point are not counted."""
    found = misses(pair, rows, most)
    if (found < 0.03).mean() > 1 / 3:
        found = found[found < LOST]
    return float(np.median(found))


def is_for_gases(stored):
    """Whether its authors fitted it to the densities of gases too. Its reducing functions are then kept."""
    cited = citation(stored.CASs) or citation(stored.CASs[::-1]) or ""
    fitted = stored.origin == "CoolProp" and not is_combining_rule(stored)
    return fitted and (bool(stored.Fij) or cited.startswith(("Kunz", "Gernert", "Herrig", "Lemmon")))


def _fitted_beside_gas(stored, observations, warmest):
    """Only an excess term is added. If the liquids are cryogenic, it must fade before the gas is warm."""
    cold, trial = warmest < CRYOGENIC, Trial(stored)
    powers = (3, 4, 5, 6) if cold else (0, 1)
    start = with_terms(stored._replace(origin="revised"), [(k, m, t) for k, m in SHAPES[:2] for t in powers])
    states = product((230.0, 270.0, 330.0), (100e5, 300e5), (0.1, 0.3, 0.6)) if cold else ()
    gases = [Density(*state, trial.phase(*state, True).density, 1e-4) for state in states]
    spreads = {term.name: 0.3 * (warmest / T_UNIT if cold else 1) ** term.t for term in start.excess}
    return fit(start, [*observations, *gases], spreads)


def fitted(rows, estimate, stored, densities=()):
    """The estimate is the start, and holds the pair where the points say nothing."""
    liquids = estimate.liquids
    points = _points(rows, MOST_POINTS, 0.012 * math.sqrt(max(min(len(rows), MOST_POINTS) / 15, 1)))
    limits = liquids.one_liquid()
    if is_for_gases(stored):
        return _fitted_beside_gas(stored, [*points, *limits], rows["T"].max())
    prior, estimated, vapors = liquids.observations(
        estimate.interaction, estimate.shape, 0.1 + 4 * estimate.deviation
    )
    observations = [*points, *prior, *(densities or estimated), *vapors]
    start = estimate.pair(densities)
    best = fit(start, observations, SPREADS | {term.name: 0.5 for term in start.excess}, 0.2)
    first = deviation(best, rows, MOST_POINTS)
    if first < PLAIN_IS_ENOUGH and not splits(best, limits):
        return best
    other = fit_flexibly(best, observations, limits, 0.2)
    return other if splits(best, limits) or deviation(other, rows, MOST_POINTS) < 0.75 * first else best


def left_out(rows, fit_to):
    """For each fold, the pair that ``fit_to`` makes of the other rows, and the rows that it has not seen."""
    return [(fit_to(rows[~unseen]), rows[unseen]) for unseen in folds(rows)]


def deviation_left_out(trials):
    return float(np.median(np.concatenate([misses(pair, rows) for pair, rows in trials])))
