"""Wet gases, condensates, three phases and 21 components, each through every pair of specifications.

python -m comparisons.studies.hard_flashes [STATES FOR EACH MIXTURE]

A third of the states are at a random T and P. The others have a vapor fraction, on either branch of the line.
Each is checked by flash_check.py, and must then be found again from each other pair of its values.
"""

import sys
import warnings
from typing import NamedTuple

import numpy as np
import pandas as pd

import thermo_crosscheck as xc
from comparisons.studies.flash_check import faults

PAIRS = ("TP", "PH", "PS", "UV", "TV", "PV", "TS", "HS")
COLDEST = 180.0
"""Below this, the heavy components have long been frozen."""
GERG_21 = (
    "methane=0.77824,N2=0.02,CO2=0.06,ethane=0.08,propane=0.03,isobutane=0.0015,butane=0.003,"
    "isopentane=0.0005,pentane=0.00165,hexane=0.00215,heptane=0.00088,octane=0.00024,nonane=0.00015,"
    "decane=0.00009,H2=0.004,O2=0.005,carbon monoxide=0.002,water=0.0001,H2S=0.0025,helium=0.007,argon=0.001"
)
Y8 = "methane=0.8097,ethane=0.0566,propane=0.0306,pentane=0.0457,heptane=0.0330,decane=0.0244"


class Case(NamedTuple):
    mixture: str
    T: tuple[float, float]
    bar: tuple[float, float]


CASES = {
    "dried gas": Case("methane=0.94998,ethane=0.05,water=0.00002", (185, 260), (2, 100)),
    "humid air": Case("N2=0.78,O2=0.21,water=0.01", (200, 330), (0.5, 50)),
    "wet CO2": Case("CO2=0.9285,N2=0.07,water=0.0015", (240, 320), (10, 150)),
    "lean condensate": Case("methane=0.95,butane=0.05", (190, 275), (10, 140)),
    "rich condensate": Case(Y8, (260, 440), (20, 270)),
    "sour gas": Case("methane=0.5,H2S=0.5", (190, 310), (20, 140)),
    "wet oil": Case("methane=0.3,propane=0.1,hexane=0.2,decane=0.2,water=0.2", (280, 480), (2, 150)),
    "GERG-2008's 21": Case(GERG_21, (240, 330), (5, 140)),
}


def random_specs(case, random, index):
    T, P = random.uniform(*case.T), 1e5 * np.exp(random.uniform(*np.log(case.bar)))
    if index % 3 == 0:
        return {"T": T, "P": P}
    VF = random.choice([0, 1, 1, random.uniform(), random.uniform(0.9, 1)])
    return {**({"T": T} if index % 2 else {"P": P}), "VF": VF, "solution": random.choice([None, "high"])}


def _present(state):
    return [(beta, phase) for beta, phase in zip(state.betas, state.phases, strict=True) if beta > 1e-5]


def is_same(first, second, pair):
    # T and P do not fix the shares where a binary has three phases.
    if pair == "TP" and first.phase_count > first.N:
        return True
    one, other = (
        [[beta, ord(phase.phase), *phase.zs] for beta, phase in _present(s)] for s in (first, second)
    )
    near = np.allclose((second.T, second.P), (first.T, first.P), rtol=1e-5, atol=0)
    return near and len(one) == len(other) and np.allclose(one, other, rtol=0, atol=1e-4)


def judged(flasher, specs):
    try:
        state = flasher.flash(zs=flasher.zs, **specs)
    except xc.NoSuchStateError:
        return {"found": False, "faults": ["refused"] * ("VF" not in specs)}
    if state.T < COLDEST:
        return {"found": False, "faults": []}
    wrong = faults(state)
    for pair in PAIRS:
        try:
            again = flasher.flash(zs=flasher.zs, **{name: state.value(name) for name in pair})
            wrong += [f"another state by {pair}"] * (not is_same(state, again, pair))
        except xc.NoSuchStateError:
            wrong.append(f"refused by {pair}")
    return {"found": True, "phases": state.phase_count, "T": state.T, "P": state.P, "faults": wrong}


def study(count=45, seed=0, names=CASES):
    rows = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for name in names:
            flasher, random = xc.flasher(CASES[name].mixture), np.random.default_rng([seed, len(name)])
            for index in range(count):
                specs = random_specs(CASES[name], random, index)
                rows.append({"mixture": name, "specs": specs, **judged(flasher, specs)})
    return pd.DataFrame(rows)


def table(rows=None):
    rows = study() if rows is None else rows
    found = rows[rows.found].assign(faulty=rows.faults.map(bool))
    summary = found.groupby("mixture", sort=False).agg(
        States=("found", "size"),
        **{
            "In two phases": ("phases", lambda n: (n == 2).sum()),
            "In more": ("phases", lambda n: (n > 2).sum()),
        },
        **{"With a fault": ("faulty", "sum")},
    )
    return summary.rename_axis("Mixture").reset_index()


if __name__ == "__main__":
    rows = study(*map(int, sys.argv[1:]))
    print(table(rows).to_string(index=False))
    for row in rows[rows.faults.map(bool)].itertuples():
        print(row.mixture, row.specs, f"{row.T:.6g} K, {row.P:.6g} Pa:", "; ".join(row.faults))
