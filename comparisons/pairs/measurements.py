"""The measured bubble points and liquid densities, by pair, and the screening of them.

A set is one paper's points for one pair. It is dropped if

1. its pure fluids are over 5 % from their vapor pressures, in the median;
2. a fifth of its points lie below the vapor pressures of both fluids by over 10 %, though one of them is ten
   times the more volatile. It then gives a partial pressure;
3. its pressure falls as the liquid gains a fluid that is five times the more volatile. It then gives the
   other component's fraction.
"""

import math
from collections import defaultdict

import numpy as np
import pandas as pd

from thermo_crosscheck.reference.library import names_by_CAS
from thermo_crosscheck.reference.pair_fitting.observations import Density
from thermo_crosscheck.reference.species import species

from .witnesses import by_volatility, vapor_pressure

WATER, AMMONIA = "7732-18-5", "7664-41-7"
AQUEOUS_AMMONIA = {0.10: 957.5, 0.20: 922.9, 0.30: 892.0}
"""kg/m³ at 20 °C by mass fraction, from the International Critical Tables, vol. 3 (1928)."""
MOST_DENSITIES = 8


def _by_pair(path):
    """With ``x`` for the more volatile fluid."""
    table, frames = pd.read_csv(path), defaultdict(list)
    for CASs, rows in table.groupby(["CAS_1", "CAS_2"]):
        if set(CASs) <= set(names_by_CAS()):
            pair = by_volatility(CASs)
            frames[pair].append(
                rows.assign(T=rows.T_K, P=rows.P_Pa, x=rows.x_1 if pair == CASs else 1 - rows.x_1)
            )
    return {pair: pd.concat(parts, ignore_index=True) for pair, parts in frames.items()}


def fault(pair, rows):
    """Why a set is dropped; empty if it is kept."""
    light, heavy = (np.array([vapor_pressure(CAS, T) for T in rows["T"]]) for CAS in pair)
    x, P, T = (rows[name].to_numpy() for name in "xPT")
    ends = [*(P / heavy)[x == 0], *(P / light)[(x == 1) & (T < species(pair[0]).Tc)]]
    if ends and abs(np.median(ends) - 1) > 0.05:
        return "its pure fluids are off"
    if ((P < 0.9 * heavy) & (light > 10 * heavy)).mean() > 0.2:
        return "it gives a partial pressure"
    isotherms = [own for _, own in rows[light > 5 * heavy].groupby(rows["T"].round()) if own.x.nunique() > 2]
    if (
        isotherms
        and np.median(
            [own.x.corr(own.P, method="spearman") for own in isotherms if own.P.nunique() > 2] or [0]
        )
        < -0.5
    ):
        return "it gives the other fraction"
    return ""


def bubble_points(path):
    """By pair, the rows that are kept. And for each set that is dropped, its pair, DOI and fault."""
    kept, dropped = {}, []
    for pair, rows in _by_pair(path).items():
        faults = {DOI: fault(pair, own) for DOI, own in rows.groupby("DOI")}
        dropped += [(pair, DOI, why) for DOI, why in faults.items() if why]
        rows = rows[(rows.DOI.map(faults) == "") & (rows.x > 0) & (rows.x < 1)]
        if len(rows) >= 4:
            kept[pair] = rows[["T", "P", "x", "DOI"]].reset_index(drop=True)
    return kept, dropped


def _density(pair, T, P, x, per_mass):
    light, heavy = (species(CAS).MW / 1000 for CAS in pair)
    return Density(T, P, x, per_mass / (x * light + (1 - x) * heavy), 0.002)


def densities(path):
    """By pair, a few measurements near the middle of the range of fractions."""
    found = {}
    for pair, rows in _by_pair(path).items():
        rows = rows[rows.x.between(0.1, 0.9)].sort_values("x")
        chosen = rows.iloc[:: max(1, math.ceil(len(rows) / MOST_DENSITIES))]
        found[pair] = [_density(pair, row.T, row.P, row.x, row.density_kg_m3) for row in chosen.itertuples()]
    pair = AMMONIA, WATER
    fractions = {w / 17.031 / (w / 17.031 + (1 - w) / 18.015): value for w, value in AQUEOUS_AMMONIA.items()}
    found[pair] = [*found.get(pair, ()), *(_density(pair, 293.15, 2e5, *each) for each in fractions.items())]
    return found


def folds(rows):
    """Two masks of rows to leave out in turn: by paper, else by isotherm, else by composition."""
    for groups in (rows.DOI, (rows["T"] / 3).round(), rows.x):
        first = groups.isin(sorted(groups.unique())[::2])
        if 0.15 < first.mean() < 0.85:
            return first, ~first
    first = pd.Series(rows.index % 2 == 0, rows.index)
    return first, ~first
