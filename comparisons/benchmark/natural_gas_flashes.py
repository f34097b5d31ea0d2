"""Two phases, new compositions and saturation points, for natural gases of 2 to 21 components.

python -m comparisons.benchmark.natural_gas_flashes

Each figure is the median over a few states of our time over the peer's. The two are timed in turn.
"""

import math
import warnings
from contextlib import suppress
from functools import partial

import CoolProp.CoolProp as CP
import numpy as np

import thermo_crosscheck as xc
from comparisons.benchmark.flashes import PEER
from comparisons.benchmark.timing import seconds
from comparisons.studies.natural_gases import AMARILLO, GERG_2008

RICH_GASES = {
    2: {"methane": 0.7, "propane": 0.3},
    5: {"methane": 0.75, "ethane": 0.1, "propane": 0.08, "butane": 0.04, "nitrogen": 0.03},
    10: AMARILLO,
    # Dried, since ice would be a third phase that the peer does not look for.
    21: GERG_2008 | {"water": 1e-9, "methane": GERG_2008["methane"] + GERG_2008["water"] - 1e-9},
}
STATES = [(T, P) for T in (200.0, 215.0, 230.0, 260.0) for P in (15e5, 30e5, 50e5)]
ONE_PHASE = [(T, P) for T in (320.0, 350.0) for P in (5e5, 50e5, 120e5)]
SATURATED = [
    {"VF": VF, **given} for VF in (0, 1) for given in ({"T": 180.0}, {"T": 230.0}, {"P": 10e5}, {"P": 30e5})
]


def relative(ours, peer, repeats=5):
    times = np.min([[seconds(ours), seconds(peer)] for _ in range(repeats)], axis=0)
    return times[0] / times[1]


def two_phases(ours, cubic, zs):
    for T, P in STATES:
        flashes = [partial(flasher.flash, T=T, P=P, zs=zs) for flasher in (ours, cubic)]
        if all(flash().phase_count == 2 for flash in flashes):
            yield relative(*flashes)


def new_compositions(ours, cubic, zs):
    random = np.random.default_rng(0)

    def flash(flasher, T, P):
        amounts = zs * random.uniform(0.9, 1.1, len(zs))
        flasher.flash(T=T, P=P, zs=(amounts / amounts.sum()).tolist())

    for state in ONE_PHASE:
        yield relative(partial(flash, ours, *state), partial(flash, cubic, *state))


def saturation_points(ours, _, zs):
    """Only where CoolProp finds the point that we find, within the 2 % that revised pairs may move it."""
    plain = CP.AbstractState("HEOS", "&".join(ours.constants.CASs))
    plain.set_mole_fractions(zs)
    for specs in SATURATED:
        VF = specs["VF"]
        inputs = (CP.QT_INPUTS, VF, specs["T"]) if "T" in specs else (CP.PQ_INPUTS, specs["P"], VF)
        with suppress(ValueError):
            plain.update(*inputs)
            found = ours.flash(zs=zs, **specs)
            if math.isclose(found.T * found.P, plain.T() * plain.p(), rel_tol=0.02):
                yield relative(partial(ours.flash, zs=zs, **specs), partial(plain.update, *inputs))


def energy_and_volume(ours, _, zs):
    for T, P in STATES[::2]:
        if (state := ours.flash(T=T, P=P, zs=zs)).phase_count > 1:
            by_UV = partial(ours.flash, U=state.U(), V=state.V(), zs=zs)
            yield relative(by_UV, partial(ours.flash, P=P, H=state.H(), zs=zs), 3)


MEASURES = (
    ("(T, P), two phases", PEER, "≤ 2", two_phases),
    ("(T, P), one phase at a new composition", PEER, "≤ 0.5", new_compositions),
    ("Bubble and dew points", "CoolProp's own", "≤ 3", saturation_points),
    ("(U, V), two phases", "our (P, H) of that state", "≤ 2", energy_and_volume),
)


def rows():
    for work, peer, goal, measure in MEASURES:
        for count, gas in RICH_GASES.items():
            flashers = [xc.flasher(list(gas), method) for method in ("REFERENCE", "PR")]
            with warnings.catch_warnings(action="ignore"):
                ratios = list(measure(*flashers, list(gas.values())))
            if ratios:
                yield f"{work}, {count} components", peer, goal, np.median(ratios)


if __name__ == "__main__":
    for work, _, goal, value in rows():
        print(f"{work:60} {value:5.2f}  {goal}")
