"""Each model against measured bubble pressures, by the grade of the pair. It takes some five minutes.

python -m comparisons.studies.bubble_pressures BUBBLE_POINTS.csv LIQUID_DENSITIES.csv

The files are those of comparisons/pairs/make_table.py. A pair that we fit is fitted again to half of its
papers or isotherms, and judged on the other half, both ways round. Each pair is also estimated as if it had
no measurements. A figure is the median, over the pairs, of each pair's median. A refusal counts as a miss.
"""

import sys
from multiprocessing import Pool

import numpy as np
import pandas as pd

import thermo_crosscheck as xc
from comparisons.pairs import make_table, measurements
from thermo_crosscheck.analysis.equilibria.components import components_of
from thermo_crosscheck.analysis.equilibria.models import Models
from thermo_crosscheck.analysis.equilibria.reference_solver import ReferenceSolver
from thermo_crosscheck.core.notices import quiet
from thermo_crosscheck.reference.pairs.grades import LEVELS, pair_grade
from thermo_crosscheck.reference.pairs.mixing import Mixing, mixing
from thermo_crosscheck.reference.system import System

POINTS = 16
OURS, ESTIMATE, COOLPROP = "`REFERENCE`", "Our estimate", "CoolProp's own"
MODELS = {"REFERENCE_EOS": COOLPROP, "PR": "Peng-Robinson", "UNIFAC": "UNIFAC"}


def _misses(solver, rows, count=POINTS):
    for T, P, x in (
        rows[["T", "P", "x"]]
        .iloc[np.unique(np.linspace(0, len(rows) - 1, count).astype(int))]
        .to_numpy()
        .tolist()
    ):
        try:
            yield 100 * abs(solver.saturation([x, 1 - x], False, T).P / P - 1)
        except xc.NoSuchStateError:
            yield np.inf


def _with(pair):
    return ReferenceSolver(System(pair.CASs, Mixing((pair,))))


def judged(CASs, rows, estimate, densities):
    own, shipped = make_table.stored(CASs), mixing(CASs).pair(*CASs).ordered(CASs[0])
    trials = (
        make_table.revision(rows, estimate, densities)[1]
        if estimate and shipped.origin == "revised"
        else None
    )
    trials = trials or [(shipped, rows)]
    misses = {
        OURS: [
            miss for pair, unseen in trials for miss in _misses(_with(pair), unseen, POINTS // len(trials))
        ]
    }
    if estimate and not make_table.is_fitted(own):
        misses[ESTIMATE] = list(_misses(_with(estimate.pair()), rows))
    with quiet():
        models = Models(components_of(list(CASs)))
        for name, column in MODELS.items():
            try:
                misses[column] = list(_misses(models.solver(name), rows))
            except ValueError:  # The model lacks these fluids.
                continue
    return {
        "CASs": CASs,
        "grade": pair_grade(mixing(CASs).pair(*CASs)).level,
        "lacking": not make_table.is_fitted(own),
        "revised": shipped.origin == "revised",
        "points": len(misses[OURS]),
        "refused": np.isinf(misses[OURS]).sum(),
        "estimate refused": np.isinf(misses.get(ESTIMATE, [])).sum(),
        **{column: np.median(each) for column, each in misses.items()},
    }


def study(bubble_points, liquid_densities):
    measured, densities = (
        measurements.bubble_points(bubble_points)[0],
        measurements.densities(liquid_densities),
    )
    with Pool() as pool:
        found = make_table.all_estimates(pool, measured, densities, among=measured)
        tasks = [(CASs, rows, found.get(CASs), densities.get(CASs, ())) for CASs, rows in measured.items()]
        return pd.DataFrame(pool.starmap(judged, tasks, 2))


def table(rows):
    groups = {f"Graded {level}": rows.grade == level for level in LEVELS}
    groups |= {
        "CoolProp has no fitted pair": rows.lacking,
        "CoolProp has one, and we revise it": rows.revised & ~rows.lacking,
    }
    columns = [OURS, ESTIMATE, *MODELS.values()]

    def cell(values):
        return (
            ""
            if not len(values)
            else "refused"
            if np.isinf(np.median(values))
            else f"{np.median(values):.2g}"
            if np.median(values) < 100
            else "over 100"
        )

    lines = [
        {
            "Pairs": name,
            "Count": chosen.sum(),
            **{c: cell(rows[c][chosen].dropna()) * (c != ESTIMATE or "no fitted" in name) for c in columns},
        }
        for name, chosen in groups.items()
        if chosen.any()
    ]
    return pd.DataFrame(lines)


def refusals(rows):
    lacking = rows[rows.lacking]
    return (
        f"`REFERENCE` refuses {100 * rows.refused.sum() / rows.points.sum():.1f} % of the points, "
        f"and the estimates {100 * lacking['estimate refused'].sum() / lacking.points.sum():.1f} %."
    )


if __name__ == "__main__":
    rows = study(*sys.argv[1:3])
    print(table(rows).to_string(index=False), refusals(rows), sep="\n\n")
