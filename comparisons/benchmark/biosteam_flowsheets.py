"""A flowsheet's time on the reference, over its time on BioSTEAM's Peng-Robinson package.

python -m comparisons.benchmark.biosteam_flowsheets

It needs BioSTEAM, and so Python 3.12 or later. The flowsheet is that of co2_liquefaction.py. The package
finds no vapor in an adiabatic drum, and stops after one pass. So only the cooled drum is the same work.
"""

import warnings

import pandas as pd

import thermo_crosscheck as xc
from comparisons.benchmark.timing import ratio, seconds

DRUMS = {"Held at 250 K, where both solve the recycle": 250.0, "Adiabatic, where only `REFERENCE` does": None}


def table():
    from comparisons.studies.co2_liquefaction import build

    rows = []
    for name, T_drum in DRUMS.items():
        with warnings.catch_warnings(action="ignore"):
            _, cubic = build("PR", T_drum)
            seconds(cubic)  # Numba compiles on the first run.
            chemicals, ours = build(None, T_drum)
            with xc.use(chemicals, "REFERENCE"):
                rows.append((name, f"{ratio(ours, cubic, 5):.2g}×"))
    return pd.DataFrame(rows, columns=["The drum", "Time, over that of the Peng-Robinson package"])


if __name__ == "__main__":
    print(table().to_string(index=False))
