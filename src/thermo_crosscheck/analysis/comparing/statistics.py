"""How far values lie from a baseline, and the ranking of methods."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ...core.ranges import Array, Mask

WIDE = 0.75
"""A method is ranked on its error if it covers this share of what the widest method covers."""


class Statistics(NamedTuple):
    n: int
    aape: float
    """The mean absolute deviation, in percent of the baseline."""
    max_ape: float
    bias: float
    """The mean signed deviation, in percent."""
    aad: float
    """The mean absolute deviation, in the property's unit."""
    r2: float
    """1 − SS(residual)/SS(total)."""


def deviation(values: Array, baseline: Array) -> Array:
    """In percent."""
    return 100 * (values - baseline) / np.abs(baseline)


def statistics(values: Array, baseline: Array) -> Statistics:
    """Over the points at which both are numbers."""
    both = ~np.isnan(values + baseline)
    values, baseline = values[both], baseline[both]
    n = len(values)
    if not n:
        return Statistics(0, *[math.nan] * 5)
    percent, residual, spread = deviation(values, baseline), values - baseline, baseline - baseline.sum() / n
    size, total = np.abs(percent), float(spread @ spread)
    # A constant, such as argon's heat capacity, has no variance to explain.
    varies = total > 1e-20 * float(baseline @ baseline)
    with np.errstate(over="ignore"):
        r2 = 1 - float(residual @ residual) / total if varies else math.nan
    aad = float(np.abs(residual).sum()) / n
    return Statistics(n, float(size.sum()) / n, float(size.max()), float(percent.sum()) / n, aad, r2)


class Standing(NamedTuple):
    rank: float = math.nan
    coverage: float = math.nan
    """The percentage of the points at which the method has a value."""
    common_aape: float = math.nan
    """On the points that all wide methods cover. A narrow method has none."""


def standings(deviations: Mapping[str, Array]) -> dict[str, Standing]:
    """Rank methods from their deviations on one set of points, NaN where they have no value.

    Wide methods are ranked on the points that they share. Narrow ones follow by coverage, so that none
    wins by being narrow.
    """
    covered = {name: ~np.isnan(values) for name, values in deviations.items()}
    coverage = {name: float(mask.mean()) if mask.size else 0.0 for name, mask in covered.items()}
    errors = {
        name: float(np.abs(deviations[name][covered[name]]).mean()) for name in covered if coverage[name]
    }
    order = sorted(errors, key=lambda name: (-coverage[name], errors[name]))
    wide: list[str] = []
    common: Mask | bool = True
    for name in order:
        shared = covered[name] & common
        if coverage[name] >= WIDE * coverage[order[0]] and shared.any():
            wide, common = [*wide, name], shared
    scores = {name: float(np.abs(deviations[name][common]).mean()) for name in wide}
    ranked = [*sorted(wide, key=scores.__getitem__), *(name for name in order if name not in scores)]
    ranks = {name: rank for rank, name in enumerate(ranked, 1)}
    return {
        name: Standing(ranks.get(name, math.nan), 100 * share, scores.get(name, math.nan))
        for name, share in coverage.items()
    }
