"""Loops that build and read thermo's objects under ``everywhere``, over their time on stock thermo.

python -m comparisons.benchmark.whole_programs
"""

import numpy as np
import thermo

import thermo_crosscheck as xc
from comparisons.benchmark.timing import seconds


def read(fluid):
    return fluid.rho, fluid.mu, fluid.Cp, fluid.k


def chemicals():
    return [read(thermo.Chemical("CO2", T=300.0 + i, P=1e6)) for i in range(200)]


def streams():
    gas = ["methane", "ethane"]
    return [read(thermo.Stream(gas, zs=[0.9, 0.1], T=300.0 + i, P=1e6, m=1)) for i in range(200)]


def calculate():
    chemical = thermo.Chemical("CO2")
    for i in range(20_000):
        chemical.calculate(300 + i / 200, 1e6)


def rows(repeats=9):
    loops = {
        "Building and reading 200 `Chemical`s under `everywhere`": chemicals,
        "The same with `Stream`s": streams,
        "`calculate` on a switched `Chemical`": calculate,
    }
    for name, loop in loops.items():
        times = []
        for _ in range(repeats):
            stock = seconds(loop)
            with xc.everywhere("REFERENCE"):
                times.append((seconds(loop), stock))
        ours, stock = np.min(times, axis=0)
        yield name, "stock thermo", "≤ 1.5", ours / stock


if __name__ == "__main__":
    for work, _, goal, value in rows():
        print(f"{work:60} {value:5.2f}  {goal}")
