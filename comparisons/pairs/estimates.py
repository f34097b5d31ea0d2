"""The estimate of a pair that has no measurements.

There are up to three witnesses: similar pairs, Dortmund's UNIFAC and PSRK. The last two are first corrected
by how they err on similar pairs. Each is weighted by how sure it is. A pair that is known is always estimated
without itself, so the estimates of known pairs test the method.
"""

from typing import NamedTuple

import numpy as np

from .similarity import Process
from .witnesses import Liquids

NOISE = 0.03
"""How well the bubble pressures of a known pair are known."""
MODELS = ("UNIFAC", "PSRK")


class Testimony(NamedTuple):
    """What the models say of one pair: for each that applies, its interaction and what that leaves over."""

    liquids: Liquids
    models: dict


def testimony(CASs):
    liquids = Liquids(CASs)
    values = zip(MODELS, (liquids.of_unifac(), liquids.of_psrk()), strict=True)
    return Testimony(liquids, {name: liquids.interaction(each) for name, each in values if each is not None})


class Estimate(NamedTuple):
    liquids: Liquids
    interaction: np.ndarray
    shape: np.ndarray | float
    basis: str
    """The witness that counts most."""
    deviation: float
    """The median error in ln P that is to be expected."""

    def pair(self, densities=()):
        return self.liquids.pair(self.interaction, self.shape, self.deviation, densities)


def _opinions(testimonies, known, index, model=None):
    """One witness's k or l and its standard deviation, for each pair that it applies to."""

    def said(pair):
        return testimonies[pair].models[model][0][index] if model else 0.0

    pairs = [pair for pair, each in testimonies.items() if not model or model in each.models]
    learnt = [pair for pair in pairs if pair in known]
    noises = [NOISE * (1 + 2 * index) / testimonies[pair].liquids.sensitivity for pair in learnt]
    values = [known[pair][index] - said(pair) for pair in learnt]
    means, spreads = Process(learnt, values, noises, sign=1 - 2 * index).predict(pairs)
    return {
        pair: (said(pair) + mean, spread) for pair, mean, spread in zip(pairs, means, spreads, strict=True)
    }


def estimates(testimonies, known):
    """An :class:`Estimate` for each pair of ``testimonies``, from the interactions of the ``known`` ones."""
    names = {"similar pairs": None, **{model: model for model in MODELS}}
    opinions = {
        name: [_opinions(testimonies, known, i, model) for i in (0, 1)] for name, model in names.items()
    }
    found = {}
    for pair, (liquids, models) in testimonies.items():
        witnesses = ["similar pairs", *models]
        means, spreads = np.array([[each[pair] for each in opinions[name]] for name in witnesses]).T
        weights = spreads**-2 / (spreads**-2).sum(axis=1, keepdims=True)
        interaction = (weights * means).sum(axis=1)
        # The witnesses learnt from the same pairs, so together they are no surer than the best.
        variance = spreads[0].min() ** 2 + weights[0] @ (means[0] - interaction[0]) ** 2
        deviation = 0.6745 * np.hypot(liquids.sensitivity * np.sqrt(variance), NOISE)
        shape = models["UNIFAC"][1] if "UNIFAC" in models else 0.0
        found[pair] = Estimate(liquids, interaction, shape, witnesses[weights[0].argmax()], float(deviation))
    return found
