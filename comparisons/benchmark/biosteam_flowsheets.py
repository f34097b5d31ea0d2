"""A flowsheet's time on the reference, over its time on BioSTEAM's Peng-Robinson package.

python -m comparisons.benchmark.biosteam_flowsheets

It needs BioSTEAM, and so Python 3.12 or later. The flowsheet is that of co2_liquefaction.py.
"""

import warnings

import thermo_crosscheck as xc
from comparisons.benchmark.timing import ratio, seconds

PEER = "BioSTEAM's Peng-Robinson package"


def rows():
    from comparisons.studies.co2_liquefaction import FEED, build

    for name, feed in (("CO2 with 1 % N2", FEED), ("pure CO2", {"CO2": 100.0})):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            _, cubic = build("PR", feed)
            seconds(cubic)  # Numba compiles on the first run.
            chemicals, ours = build(None, feed)
            with xc.use(chemicals, "REFERENCE"):
                seconds(ours)
                yield f"BioSTEAM: liquefying {name}, with a recycle", PEER, "≤ 2", ratio(ours, cubic, 3)


if __name__ == "__main__":
    for work, _, goal, value in rows():
        print(f"{work:60} {value:5.2f}  {goal}")
