"""The interaction of a pair, from those of pairs of similar fluids: a Gaussian process over pairs.

Two fluids are similar if their critical constants and their atoms are. Two pairs are similar if their fluids
are, in either order. How much each descriptor counts is found by maximum likelihood.
"""

import math
import re
from collections import Counter
from functools import cache

import numpy as np
from scipy.linalg import cho_factor, cho_solve
from scipy.optimize import minimize

from thermo_crosscheck.reference.library import coolprop, names_by_CAS
from thermo_crosscheck.reference.species import species

# The mass, and roughly the share in the molar refraction [cm³/mol], of each atom.
ATOMS = {
    "C": (12.011, 2.4), "F": (18.998, 1.0), "Cl": (35.453, 5.9), "I": (126.904, 13.9), "O": (15.999, 1.8),
    "N": (14.007, 2.3), "S": (32.065, 7.5), "Si": (28.086, 6.0), "He": (4.003, 0.5), "Ne": (20.18, 1.0),
    "Ar": (39.948, 4.1), "Kr": (83.798, 6.3), "Xe": (131.293, 10.2),
}  # fmt: skip
HYDROXYLS = {"Methanol": 1, "Ethanol": 1, "PropyleneGlycol": 2, "Ammonia": 0.5}
ACIDS = ("CarbonDioxide", "SulfurDioxide", "HydrogenSulfide", "HydrogenChloride")
BASES = ("Ammonia",)


def _descriptors(CAS):
    fluid = species(CAS)
    name, volume = fluid.name, 1e6 * fluid.Vc
    smiles = coolprop().get_fluid_param_string(name, "SMILES").replace("c", "C").replace("N/A", "")
    atoms = Counter(re.findall("Cl|Si|He|Ne|Ar|Kr|Xe|[CFIONS]", smiles))
    H = round((fluid.MW - sum(ATOMS[atom][0] * n for atom, n in atoms.items())) / 1.008) if atoms else 2
    halogens, heavy = atoms["F"] + atoms["Cl"] + atoms["I"], max(atoms.total(), 1)
    outer = max(H + halogens, 1)
    double = len(re.findall(r"C\d?\(?=C|=C|#C", smiles))
    aromatic = 3 * ("c1" in coolprop().get_fluid_param_string(name, "SMILES"))
    refraction = 1.1 * H + sum(ATOMS[atom][1] * n for atom, n in atoms.items()) + 1.7 * (double + aromatic)
    acceptors = atoms["O"] * (H > 0 and not atoms["Si"]) + 2 * (name in BASES)
    return [
        math.log(fluid.Tc),
        math.log(volume),
        fluid.omega,
        math.log(fluid.Tc / volume),
        math.log(refraction / volume),
        math.log(fluid.Tc * volume) - 1.5 * math.log(refraction),
        atoms["F"] / outer,
        (halogens - atoms["F"]) / outer,
        4 * H * halogens / outer**2,
        (double + aromatic) / heavy,
        math.sqrt(acceptors / volume),
        math.sqrt(HYDROXYLS.get(name, 0) / volume),
        atoms["Si"] / heavy,
        float(name in ACIDS),
    ]


@cache
def _fluids():
    """The index of each fluid, the squared differences of their descriptors, and how gas-like each is."""
    CASs = list(names_by_CAS())
    table = np.array([_descriptors(CAS) for CAS in CASs])
    table /= table.std(axis=0)
    lightness = np.array([100 / max(species(CAS).Tc, 20) for CAS in CASs])
    return {CAS: i for i, CAS in enumerate(CASs)}, (table[:, None] - table[None]) ** 2, lightness


def _likeness(settings):
    """The covariance of each two fluids. The settings are logarithms."""
    _, differences, lightness = _fluids()
    size, common, own, light, *weights = np.exp(settings)
    distance = np.sqrt(5 * differences @ np.square(weights))
    matern = (1 + distance + distance**2 / 3) * np.exp(-distance)
    scale = np.sqrt(size) * (1 + light * lightness)
    return (common + matern + own * np.eye(len(scale))) * np.outer(scale, scale)


def _indices(pairs):
    return np.array([[_fluids()[0][CAS] for CAS in pair] for pair in pairs]).T


class Process:
    """Learns one number of a pair. ``sign`` is −1 for a number that changes its sign with the order."""

    def __init__(self, pairs, values, noises, sign=1, settings=None):
        self.sign, self._places = sign, {pair: index for index, pair in enumerate(pairs)}
        # A fluid has no interaction with itself.
        selves = [(CAS, CAS) for CAS in names_by_CAS()] if sign == 1 else []
        self._known = _indices([*pairs, *selves])
        self._values = np.append(values, np.zeros(len(selves)))
        self._noises = np.append(np.square(noises), np.full(len(selves), 1e-6))
        self.settings = self._tuned() if settings is None else settings
        self._fluids = _likeness(self.settings[1:])
        self._inverse = np.linalg.inv(self._covariance(self.settings))
        self._weights = self._inverse @ self._values

    def _between(self, fluids, first, second):
        (a, b), (c, d) = first, second
        return fluids[a][:, c] * fluids[b][:, d] + self.sign * fluids[a][:, d] * fluids[b][:, c]

    def _covariance(self, settings):
        between = self._between(_likeness(settings[1:]), self._known, self._known)
        return between + np.diag(math.exp(settings[0]) * self._noises)

    def _unlikelihood(self, settings):
        factor = cho_factor(self._covariance(settings))
        inverse = cho_solve(factor, np.eye(len(self._values)))
        weights = inverse @ self._values
        by_entry, fluids = (inverse - np.outer(weights, weights)) / 2, _likeness(settings[1:])
        a, b = self._known
        A, B = np.eye(len(fluids))[self._known]
        straight = A.T @ (by_entry * fluids[b][:, b]) @ A + B.T @ (by_entry * fluids[a][:, a]) @ B
        by_fluids = straight + 2 * self.sign * A.T @ (by_entry * fluids[b][:, a]) @ B
        slopes = [math.exp(settings[0]) * by_entry.diagonal() @ self._noises]
        for step in 1e-6 * np.eye(len(settings) - 1):
            slopes.append((by_fluids * (_likeness(settings[1:] + step) - fluids)).sum() / 1e-6)
        return self._values @ weights / 2 + np.log(factor[0].diagonal()).sum(), np.array(slopes)

    def _tuned(self):
        start = np.log([1.0, 0.05, 0.3, 0.01, 0.3] + [0.15] * _fluids()[1].shape[-1])

        def objective(settings):
            value, slopes = self._unlikelihood(settings)
            return value + ((settings - start) ** 2).sum() / 2, slopes + settings - start

        # Unbounded, it may call everything noise, learn nothing, and be sure of that.
        bounds = [(None, 0.0)] + [(None, None)] * (len(start) - 1)
        return minimize(
            objective, start, jac=True, method="L-BFGS-B", bounds=bounds, options={"maxiter": 30}
        ).x

    def predict(self, pairs):
        """The means and standard deviations. A pair that was learnt from is predicted without itself."""
        a, b = wanted = _indices(pairs)
        cross = self._between(self._fluids, wanted, self._known)
        prior = self._fluids[a, a] * self._fluids[b, b] + self.sign * self._fluids[a, b] ** 2
        means, variances = cross @ self._weights, prior - ((cross @ self._inverse) * cross).sum(axis=1)
        for row, pair in enumerate(pairs):
            if (i := self._places.get(pair)) is not None:
                means[row] = self._values[i] - self._weights[i] / self._inverse[i, i]
                variances[row] = 1 / self._inverse[i, i] - math.exp(self.settings[0]) * self._noises[i]
        return means, np.sqrt(np.maximum(variances, 1e-8))
