"""The reference flasher's time over that of thermo's Peng-Robinson flasher.

python -m comparisons.benchmark.flashes

The states are those of flash_proof.py, a fifth of them in two phases. Each is flashed by both in turn.
"""

import warnings
from functools import partial

import numpy as np

from comparisons.benchmark.timing import seconds
from comparisons.studies.flash_proof import CUBIC, OURS, SYSTEMS, attempt, flasher, random_states

PEER = "thermo's Peng-Robinson flasher"


def times(name, count, repeats):
    """For each pair of specifications, our time and the cubic's at each state."""
    zs, models = list(SYSTEMS[name].fractions.values()), [flasher(name, model) for model in (OURS, CUBIC)]
    found = {"(T, P)": [], "(P, H)": []}
    for state in random_states(name, count):
        H = models[0].flash(zs=zs, **state.specs).H()
        for pair, specs in (("(T, P)", {"T": state.T}), ("(P, H)", {"H": H})):
            flashes = [partial(model.flash, zs=zs, P=state.P, **specs) for model in models]
            if attempt(flashes[1]):
                found[pair].append(np.min([[seconds(flash) for flash in flashes] for _ in range(repeats)], 0))
    return found


def rows(count=60):
    for kind, goal, pure in (("Mixture", "≤ 1.0", False), ("Pure", "≤ 1.5", True)):
        names = [name for name, system in SYSTEMS.items() if (len(system.fractions) == 1) == pure]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            measured = [times(name, 4 * count if pure else count, 5 if pure else 2) for name in names]
        for pair in measured[0]:
            ours, cubic = np.concatenate([found[pair] for found in measured]).T
            yield f"{kind} flash at {pair}, median", PEER, goal, np.median(ours) / np.median(cubic)
            slowest = [np.mean(each[each >= np.quantile(each, 0.99)]) for each in (ours, cubic)]
            yield f"{kind} flash at {pair}, slowest 1 %", "its slowest 1 %", "", slowest[0] / slowest[1]


if __name__ == "__main__":
    for work, _, goal, value in rows():
        print(f"{work:40} {value:5.2f}  {goal}")
