"""``mixture_density`` on 10,000 states of one natural gas, against pyaga8's GERG-2008.

python -m comparisons.benchmark.natural_gas

Each repeat has a slightly different composition, so nothing is remembered from the one before. Our time
includes the test for a second phase, which pyaga8 does not make.
"""

import warnings
from functools import partial

import numpy as np

import thermo_crosscheck as xc
from comparisons.benchmark.timing import seconds
from comparisons.studies.natural_gases import GASES

STATES = 10_000
PYAGA8_NAMES = {"butane": "n_butane", "pentane": "n_pentane"}


def by_pyaga8(fractions, T, P):
    """[kg/m³]"""
    import pyaga8

    composition, equation, molar = pyaga8.Composition(), pyaga8.Gerg2008(), []
    for name, fraction in fractions.items():
        setattr(composition, PYAGA8_NAMES.get(name, name.replace(" ", "_")), fraction)
    equation.set_composition(composition)
    for equation.temperature, equation.pressure in zip(T.tolist(), (P / 1000).tolist(), strict=True):
        equation.calc_density(0)
        molar.append(equation.d)
    equation.calc_molar_mass()
    return np.array(molar) * equation.mm


def time_ratio(fractions, coldest, repeats=5):
    random, ratios = np.random.default_rng(0), []
    for repeat in range(repeats):
        T, P = random.uniform(coldest, coldest + 80, STATES), random.uniform(1e5, 120e5, STATES)
        shift = 1e-4 * repeat
        gas = fractions | {"methane": fractions["methane"] - shift, "ethane": fractions["ethane"] + shift}
        ours, peer = (seconds(partial(work, gas, T, P)) for work in (xc.mixture_density, by_pyaga8))
        ratios.append(ours / peer)
    return np.median(ratios)


def rows():
    for count, fractions in GASES.items():
        # The richest gas has its dew point at up to 310 K.
        coldest = 315 if count == 21 else 270
        with warnings.catch_warnings(action="ignore", category=xc.CrosscheckWarning):
            value = time_ratio(fractions, coldest)
        yield f"`mixture_density`, 10⁴ states of a gas of {count} components", "pyaga8", "≤ 10", value


if __name__ == "__main__":
    for work, _, goal, value in rows():
        print(f"{work:60} {value:5.2f}  {goal}")
