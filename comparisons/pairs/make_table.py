"""Write the table of pairs that the package ships. It takes some five minutes.

python -m comparisons.pairs.make_table BUBBLE_POINTS.csv LIQUID_DENSITIES.csv

The files have the columns CAS_1, CAS_2, T_K, P_Pa and x_1, and then DOI or density_kg_m3. Ours are from the
ThermoML archive of NIST TRC. ``checked.tsv`` gets the pairs that were set against measurements, and
``estimated.tsv`` the others. Their columns are:

- ``basis``: what the pair was set against, or which witness counted most in its estimate.
- ``deviation`` and ``own_deviation``, in %: of the pair that REFERENCE takes, and of CoolProp's own. For a
  fitted pair it is from points that were left out of the fit. For an estimate it is what is to be expected.
- ``stored``: a fingerprint of CoolProp's parameters, by which a user's change to them is noticed.
- ``betaT`` to ``excess``: the revised parameters. They are empty where CoolProp's pair stays.
"""

import math
import sys
from functools import cache
from itertools import combinations
from multiprocessing import Pool
from pathlib import Path

import numpy as np

from thermo_crosscheck.core.errors import NoSuchStateError
from thermo_crosscheck.reference import pairs
from thermo_crosscheck.reference.library import names_by_CAS
from thermo_crosscheck.reference.pairs.parameters import REDUCING, is_combining_rule, stored_pair
from thermo_crosscheck.reference.pairs.table import FILES, fingerprint
from thermo_crosscheck.reference.species import species

from . import in_water, measured_pairs, measurements
from .estimates import Estimate, estimates, testimony
from .in_water import HEAVY_WATER, WATER
from .witnesses import by_volatility, splits

COLUMNS = ["first", "second", "basis", "deviation", "own_deviation", "stored", *REDUCING, "Fij", "excess"]
MEASURED_COLUMNS = [*COLUMNS, "T_min", "T_max", "points", "DOIs"]
REVISED_ABOVE, FOR_GASES_REVISED_ABOVE = 0.05, 0.10
"""The deviations from measurement above which a pair that its authors fitted is revised."""
SCATTER = 0.025
"""What an estimate's expected error exceeds its error by, for the known pairs that are nearly ideal."""
PERMANENT_GAS = 200.0
"""A combining rule of CoolProp's stays if both critical temperatures are lower. It is used for gases."""
ASSOCIATING = ("Water", "HeavyWater", "PropyleneGlycol", "Methanol", "Ethanol", "Ammonia")
"""The excess term is written in the fraction of such a fluid, so that it holds among many components too."""
FAILURES = (NoSuchStateError, OverflowError, ValueError, ZeroDivisionError, np.linalg.LinAlgError)


def stored(CASs):
    return stored_pair(*CASs).ordered(CASs[0])


def is_fitted(pair):
    return pair.origin == "CoolProp" and not is_combining_rule(pair)


def is_aqueous(CASs):
    return WATER in CASs or HEAVY_WATER in CASs


def is_sparingly_soluble(CASs):
    return is_aqueous(CASs) and not all(names_by_CAS()[CAS] in in_water.MISCIBLE for CAS in CASs)


def _testimony(CASs):
    try:
        return testimony(CASs)
    except FAILURES:
        return None


def first_guess(said):
    """From thermo's models alone."""
    for model, deviation in (("UNIFAC", 0.1), ("PSRK", 0.2)):
        if model in said.models:
            interaction, shape = said.models[model]
            return Estimate(said.liquids, interaction, shape if model == "UNIFAC" else 0.0, model, deviation)
    return Estimate(said.liquids, np.zeros(2), 0.0, "similar pairs", 0.5)


def _interaction(said, pair):
    return said.liquids.interaction(said.liquids.of_pair(pair))[0]


def _known_interaction(said, rows, densities):
    """Of a pair that is measured or was fitted by others. None if it is neither, or cannot be trusted."""
    own = stored(said.liquids.CASs)
    try:
        if rows is None:
            return _interaction(said, own) if is_fitted(own) else None
        if not (is_fitted(own) and measured_pairs.deviation(own, rows) < REVISED_ABOVE):
            own = measured_pairs.fitted(rows, first_guess(said), own, densities)
        return _interaction(said, own) if measured_pairs.deviation(own, rows) < 0.1 else None
    except FAILURES:
        return None


def all_estimates(pool, measured, densities, among=None):
    """An estimate for each pair but those of water with a gas or an oil. None is made from its own data."""
    every = [by_volatility(CASs) for CASs in combinations(names_by_CAS(), 2)]
    learnt = {CASs for CASs in every if CASs in measured or is_fitted(stored(CASs))}
    wanted = [
        CASs
        for CASs in every
        if not is_sparingly_soluble(CASs) and (not among or CASs in among or CASs in learnt)
    ]
    said = {CASs: each for CASs, each in zip(wanted, pool.map(_testimony, wanted, 20), strict=True) if each}
    dry = {CASs: each for CASs, each in said.items() if not is_aqueous(CASs)}
    teachers = [CASs for CASs in dry if CASs in learnt]
    tasks = [(dry[CASs], measured.get(CASs), densities.get(CASs, ())) for CASs in teachers]
    found = zip(teachers, pool.starmap(_known_interaction, tasks, 4), strict=True)
    known = {CASs: each for CASs, each in found if each is not None and abs(each).max() < 0.6}
    return {**{CASs: first_guess(each) for CASs, each in said.items()}, **estimates(dry, known)}


def _row(own, basis, deviation, own_deviation, revised=None, **more):
    first = next(
        (CAS for name in ASSOCIATING for CAS in own.CASs if names_by_CAS()[CAS] == name), own.CASs[0]
    )
    row = dict(zip(("first", "second"), own.ordered(first).CASs, strict=True))
    row |= {"basis": basis, "stored": fingerprint(stored_pair(*own.CASs)), **more}
    row |= {"deviation": f"{100 * deviation:.2g}", "own_deviation": f"{100 * min(own_deviation, 1e9):.2g}"}
    if revised:
        revised = revised.ordered(first)
        digits = 8 if revised.Fij or is_fitted(own) or is_sparingly_soluble(own.CASs) else 4
        row |= {name: f"{getattr(revised, name):.{digits}f}".rstrip("0") for name in REDUCING}
        row |= {
            "Fij": revised.Fij or "",
            "excess": " ".join(
                f"{k}_{m}_{t}={n:.{digits // 2 + max(t, 1)}f}" for k, m, t, n in revised.excess
            ),
        }
    return row


def needs_revision(own, rows, estimate):
    limit = FOR_GASES_REVISED_ABOVE if measured_pairs.is_for_gases(own) else REVISED_ABOVE
    if measured_pairs.deviation(own, rows) > (limit if is_fitted(own) else 0.03):
        return True
    return not measured_pairs.is_for_gases(own) and splits(own, estimate.liquids.one_liquid())


def revision(rows, estimate, densities):
    """The fitted pair and its trials on points left out. Both are None if CoolProp's pair stays."""
    own = stored(estimate.liquids.CASs)
    if not needs_revision(own, rows, estimate):
        return None, None

    def fit_to(some):
        return measured_pairs.fitted(some, estimate, own, densities)

    trials = measured_pairs.left_out(rows, fit_to)
    better = measured_pairs.deviation_left_out(trials) < 0.7 * measured_pairs.deviation(own, rows)
    keeps = is_fitted(own) and not better and not splits(own, estimate.liquids.one_liquid())
    return (None, None) if keeps else (fit_to(rows), trials)


def measured_row(rows, estimate, densities):
    own = stored(estimate.liquids.CASs)
    own_deviation, (revised, trials) = (
        measured_pairs.deviation(own, rows),
        revision(rows, estimate, densities),
    )
    deviation = measured_pairs.deviation_left_out(trials) if revised else own_deviation
    facts = {"T_min": round(rows["T"].min()), "T_max": round(rows["T"].max()), "points": len(rows)}
    return _row(
        own, "bubble points", deviation, own_deviation, revised, DOIs=" ".join(sorted(set(rows.DOI))), **facts
    )


def _discrepancy(estimate, own):
    """How far a pair's bubble pressures are from those of the estimate, in the median."""
    liquids = estimate.liquids
    try:
        wanted = liquids.plain + liquids.effects @ estimate.interaction + estimate.shape
        gaps = ((liquids.of_pair(own) - wanted) * liquids.vapor).sum(axis=1)
        return math.expm1(min(float(np.median(abs(gaps))), 20.0))
    except FAILURES:
        return 10.0


def estimated_row(estimate, densities):
    """None for a pair that its authors fitted, and that no witness contradicts."""
    own, expected = stored(estimate.liquids.CASs), math.expm1(estimate.deviation)
    gap = _discrepancy(estimate, own)
    try:
        false_split = gap < 10 and own.origin == "CoolProp" and splits(own, estimate.liquids.one_liquid())
        if is_fitted(own):
            contradicted = false_split or (
                gap > 0.5 and gap > 8 * expected and estimate.basis != "similar pairs"
            )
            if measured_pairs.is_for_gases(own) or not contradicted:
                return None
        elif own.origin == "CoolProp" and not false_split:
            gases = all(species(CAS).Tc < PERMANENT_GAS for CAS in own.CASs)
            if gases or gap < max(0.05, 1.5 * expected):
                # Two independent guesses agree. The scatter of measurements is no error of theirs.
                deviation = max(gap, expected - SCATTER, 0.005)
                return _row(own, estimate.basis, deviation, deviation)
        revised = estimate.pair(densities)
    except FAILURES:
        return None
    if not all(0.4 < value < 3 for value in revised[2:6]):
        return None
    return _row(
        own,
        estimate.basis,
        math.hypot(expected, _discrepancy(estimate, revised)),
        max(gap, expected),
        revised,
    )


@cache
def _light_water(CAS):
    own = stored((WATER, CAS))
    return own, in_water.revised(own)


def water_row(water, CAS):
    """Heavy water takes the parameters of water."""
    own, revised = _light_water(CAS)
    source, best = in_water.source(CAS), revised or own
    own_deviation, deviation = (
        math.hypot(np.median(in_water.henry_deviations(pair)), in_water.TYPICAL_ERRORS[source])
        for pair in (own, best)
    )
    if water == HEAVY_WATER:
        revised = best._replace(CASs=(water, CAS), Fij=0.0)
        return _row(stored((water, CAS)), "similar pairs", deviation + 0.2 + bool(best.Fij), 10.0, revised)
    if source != "G7-04":
        return _row(own, "solubility" if source == "Sander" else "size", deviation, own_deviation, revised)
    facts = {"T_min": in_water.FITTED_AT[0], "T_max": in_water.FITTED_AT[-1], "DOIs": in_water.DOIS[source]}
    return _row(own, "Henry", deviation, own_deviation, revised, **facts)


def write(name, columns, rows):
    lines = ["\t".join(str(row.get(column, "")) for column in columns).rstrip("\t") for row in rows if row]
    (Path(pairs.__file__).parent / name).write_text(
        "\n".join(["\t".join(columns), *sorted(lines), ""]), "utf-8"
    )


def main(bubble_points, liquid_densities):
    (measured, dropped), densities = (
        measurements.bubble_points(bubble_points),
        measurements.densities(liquid_densities),
    )
    print(
        *(
            f"Dropped {DOI} for {' with '.join(map(names_by_CAS().get, CASs))}: {why}"
            for CASs, DOI, why in dropped
        ),
        sep="\n",
    )
    solutes = [CAS for CAS, name in names_by_CAS().items() if name not in in_water.MISCIBLE]
    with Pool() as pool:
        aqueous = pool.starmap(
            water_row, [(water, CAS) for CAS in solutes for water in (WATER, HEAVY_WATER)], 2
        )
        found = all_estimates(pool, measured, densities)
        tasks = [
            (measured[CASs], each, densities.get(CASs, ()))
            for CASs, each in found.items()
            if CASs in measured
        ]
        checked = pool.starmap(measured_row, tasks, 2)
        # A set that no fit comes near is taken to be wrong, and its pair is estimated.
        checked = [row for row in checked if float(row["deviation"]) < 100]
        measured = {by_volatility((row["first"], row["second"])) for row in checked}
        write(FILES[0], MEASURED_COLUMNS, [*checked, *(row for row in aqueous if "DOIs" in row)])
        tasks = [(each, densities.get(CASs, ())) for CASs, each in found.items() if CASs not in measured]
        write(
            FILES[1],
            COLUMNS,
            [*pool.starmap(estimated_row, tasks, 20), *(row for row in aqueous if "DOIs" not in row)],
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
