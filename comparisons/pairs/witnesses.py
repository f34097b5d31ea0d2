"""What thermo's models say of a pair, in terms that can be compared between pairs.

Each pair has a set of typical liquid states. There a model's ln φ is written as Peng-Robinson's, plus k times
the effect of a kij, plus l times the effect of a kij that is lopsided in the mole fractions. The two numbers
are the pair's *interaction*. Unlike β and γ, they hardly depend on the sizes of the molecules.
"""

import math
import re
from functools import cache
from typing import NamedTuple

import numpy as np
from CoolProp.CoolProp import get_fluid_param_string
from thermo import PRMIX, PSRK, unifac

from thermo_crosscheck.core.errors import NoSuchStateError
from thermo_crosscheck.reference.library import names_by_CAS
from thermo_crosscheck.reference.pair_fitting.observations import Density, Fugacities, OneLiquid, Trial
from thermo_crosscheck.reference.pair_fitting.regression import SHAPES, errors, fit, with_terms
from thermo_crosscheck.reference.pairs.parameters import Pair, reducing_state
from thermo_crosscheck.reference.species import species

FRACTIONS = (0.03, 0.15, 0.35, 0.55, 0.75, 0.92)
TOLERANCE = 0.02
KIJ = 0.1
ROOM, WINTER = 293.15, 265.0
METHANOL = "67-56-1"
LIQUID_UP_TO = 0.93
"""Of Tc. Above it a fluid is a dissolved gas, and its ln φ is not measured from its own liquid."""
SPREADS = {"betaT": 0.3, "gammaT": 0.5, "betaV": 0.03, "gammaV": 0.06}
POLAR_SHAPES = (*SHAPES, (0, 7), (7, 0))
"""The steep ones are for an alcohol, whose hydrogen bonds break as it is diluted."""

# thermo assigns groups by a table that lacks these fluids.
PSRK_GASES = {
    "Ethylene": 109, "Ammonia": 111, "CarbonMonoxide": 112, "Hydrogen": 113, "ParaHydrogen": 113,
    "OrthoHydrogen": 113, "HydrogenSulfide": 114, "Nitrogen": 115, "Argon": 116, "CarbonDioxide": 117,
    "Methane": 118, "Oxygen": 119, "Deuterium": 120, "ParaDeuterium": 120, "OrthoDeuterium": 120,
    "SulfurDioxide": 121, "NitrousOxide": 123, "SulfurHexafluoride": 124, "Helium": 125, "Neon": 126,
    "Krypton": 127, "Xenon": 128, "HydrogenChloride": 130, "CarbonylSulfide": 133, "Fluorine": 142,
    "Chlorine": 143,
}  # fmt: skip
ESTERS = {
    "MethylLinoleate": {1: 2, 2: 11, 6: 2, 22: 1},
    "MethylLinolenate": {1: 2, 2: 9, 6: 3, 22: 1},
}


def vapor_pressure(CAS, T):
    return math.exp(species(CAS).ln_vapor_pressure(T))


def by_volatility(CASs):
    return tuple(sorted(CASs, key=lambda CAS: (species(CAS).Tc, CAS)))


@cache
def _groups(CAS, model):
    name = names_by_CAS()[CAS]
    if model == "PSRK" and name in PSRK_GASES:
        return {PSRK_GASES[name]: 1}
    return ESTERS.get(name) or unifac.UNIFAC_group_assignment_DDBST(CAS, model)


def activity_model(CASs, model="MODIFIED_UNIFAC"):
    """Dortmund's UNIFAC or PSRK's, if it has every group and every interaction of the two fluids."""
    subgroups, table, version = (
        (unifac.PSRKSG, unifac.PSRKIP, 0) if model == "PSRK" else (unifac.DOUFSG, unifac.DOUFIP2016, 1)
    )
    groups = [_groups(CAS, model) for CAS in CASs]
    if not all(groups) or any(group not in subgroups for each in groups for group in each):
        return None
    mains = {subgroups[group].main_group_id for each in groups for group in each}
    if any(b not in table.get(a, ()) for a in mains for b in mains - {a}):
        return None
    return unifac.UNIFAC.from_subgroups(300.0, [0.5, 0.5], groups, subgroups, table, version)


def _known_to_mix(CASs):
    """UNIFAC splits these at room temperature, where they mix.

    Ethanol first splits from dodecane at 286 K, and from decane and lighter ones below about 260 K. Water
    splits from tetrahydrofuran only above 345 K.
    """
    names = {names_by_CAS()[CAS]: CAS for CAS in CASs}
    if names.pop("Ethanol", None):
        [other] = names.values()
        is_hydrocarbon = set(
            re.findall("[A-Z][a-z]?", get_fluid_param_string(names_by_CAS()[other], "formula"))
        ) == {"C", "H"}
        return is_hydrocarbon and species(other).Tc > 360
    return names.keys() == {"Water", "Tetrahydrofuran"}


def _constants(CASs):
    fluids = [species(CAS) for CAS in CASs]
    return {name + "s": [getattr(fluid, name) for fluid in fluids] for name in ("Tc", "Pc", "omega")}


def _read(eos, liquid=True):
    """ln φ of both fluids, and the molar volume."""
    if hasattr(eos, "V_l") if liquid else not hasattr(eos, "V_g"):
        return [*eos.lnphis_l, eos.V_l]
    return [*eos.lnphis_g, eos.V_g]


class Liquids:
    """The typical liquid states of a pair. The first fluid is the more volatile."""

    def __init__(self, CASs):
        self.CASs = light, heavy = by_volatility(CASs)
        self._constants, solvent = _constants(self.CASs), species(heavy)
        middle = max(min(310.0, 0.78 * solvent.Tc), 0.46 * solvent.Tc)
        self.Ts = [0.88 * middle, middle, 1.15 * middle]
        self.states = [state for T in self.Ts for state in self._isotherm(T)]
        T, _, x = np.array(self.states).T
        self.dissolved = T > LIQUID_UP_TO * species(light).Tc
        volatility = np.array([vapor_pressure(light, t) / vapor_pressure(heavy, t) for t in T])
        y = x * volatility / (1 - x + x * volatility)
        self.vapor = np.column_stack([y, 1 - y])
        # A bubble pressure feels each fluid as far as it is in the vapor. A dew point feels the other one.
        self.weights = np.hypot(self.vapor, 0.15 * np.column_stack([x, 1 - x]) + 0.03)
        self.plain, self._volumes = self._measured_from_pure(lambda *state: self._cubic(0.0, *state))
        shifted, volumes = self._measured_from_pure(lambda *state: self._cubic(KIJ, *state))
        self._swelling, by_k = (volumes - self._volumes) / KIJ, (shifted - self.plain) / KIJ
        gibbs = x * by_k[:, 0] + (1 - x) * by_k[:, 1]
        by_l = by_k * (2 * x - 1)[:, None] + 2 * gibbs[:, None] * np.column_stack([1 - x, -x])
        self.effects = np.stack([by_k, by_l], axis=-1)
        self.sensitivity = float(np.sqrt(np.mean((self.vapor * by_k).sum(axis=1) ** 2)))
        """The typical change in ln P for a unit of k."""

    def _cubic(self, kij, T, P, x, liquid=True):
        kijs = [[0.0, kij], [kij, 0.0]]
        return _read(PRMIX(**self._constants, kijs=kijs, zs=[x, 1 - x], T=T, P=P), liquid)

    def _isotherm(self, T):
        """Each state is near its bubble pressure, or above it."""
        light = species(self.CASs[0])
        boiling, floor = vapor_pressure(light.CAS, T), 1.5 * vapor_pressure(self.CASs[1], T)
        if T < LIQUID_UP_TO * light.Tc:
            return [(T, max(1.1 * boiling, 1e5), x) for x in FRACTIONS]
        if T < 1.15 * light.Tc:
            return [(T, max((0.4 + 0.8 * x) * boiling, floor), x) for x in FRACTIONS]
        P = floor + 1e5
        henry = P * math.exp(self._cubic(KIJ, T, P, 1e-6)[0])
        most = min(0.6, 25e6 / henry)
        return [(T, floor + 1.3 * most * x * henry, most * x) for x in FRACTIONS]

    def _measured_from_pure(self, model):
        """A model's ln φ at each state, less that of the pure liquids; and its excess volumes."""
        pure = cache(model)
        values = np.array([model(*state) for state in self.states])
        for row, (T, P, x), dissolved in zip(values, self.states, self.dissolved, strict=True):
            row[1:] -= np.array(pure(T, P, 0.0)[1:]) * (1, 1 - x)
            if not dissolved:
                row[::2] -= np.array(pure(T, P, 1.0)[::2]) * (1, x)
        return values[:, :2], values[:, 2]

    def of_pair(self, pair):
        """The reference equation's ln φ, with these parameters."""
        trial = Trial(pair.ordered(self.CASs[0]))

        def model(T, P, x):
            phase = trial.phase(T, P, x, True)
            return [*phase.ln_phis, 1 / phase.density]

        return self._measured_from_pure(model)[0]

    def of_unifac(self):
        """NaN where a fluid is a dissolved gas."""
        if self.dissolved[len(FRACTIONS)] or not (model := activity_model(self.CASs)):
            return None
        values = np.log([model.to_T_xs(T, [x, 1 - x]).gammas() for T, _, x in self.states])
        return np.where(self.dissolved[:, None], np.nan, values)

    def of_psrk(self):
        if not (activities := activity_model(self.CASs, "PSRK")):
            return None
        soave = [[0.0, 0.0, 0.48 + 1.574 * w - 0.176 * w * w, 1.0] for w in self._constants["omegas"]]

        def gibbs(T, P, x):
            zs = [x + 1e-12, 1 - x + 1e-12]
            ge_model = activities.to_T_xs(T, zs)
            eos = PSRK(**self._constants, zs=zs, alpha_coeffs=soave, ge_model=ge_model, T=T, P=P)
            return eos.lnphi_l if hasattr(eos, "V_l") else eos.lnphi_g

        def model(T, P, x):
            # thermo's PSRK has only the ln φ of the whole phase.
            whole = gibbs(T, P, x)
            slope = (gibbs(T, P, x + 1e-6) - whole) / 1e-6 if 0 < x < 1 else 0.0
            return [whole + (1 - x) * slope, whole - x * slope, 0.0]

        return self._measured_from_pure(model)[0]

    def interaction(self, values):
        """The k and l that come nearest to a model's values, and what they leave over."""
        weights = np.where(np.isnan(values), 0.0, self.weights)
        wanted = np.nan_to_num(values - self.plain)
        rows = (self.effects * weights[..., None]).reshape(-1, 2)
        # A gas that hardly dissolves shows only k − l, so l is held back.
        ridge = np.diag([0.0, 0.02 * (rows[:, 0] ** 2).sum()])
        found = np.linalg.solve(rows.T @ rows + ridge, rows.T @ (wanted * weights).ravel())
        return found, np.where(weights > 0, wanted - self.effects @ found, 0.0)

    def start(self):
        """The pair that van der Waals's one-fluid rule gives at both ends, as a first guess."""
        (T1, V1), (T2, V2) = map(reducing_state, self.CASs)
        T12, V12 = math.sqrt(T1 * T2), (math.cbrt(V1) + math.cbrt(V2)) ** 3 / 8
        ends = [T + V12 / V * (T12 - T) for T, V in ((T1, V1), (T2, V2))]
        return Pair(self.CASs, "revised", math.sqrt(ends[1] / ends[0]), math.sqrt(ends[0] * ends[1]) / T12)

    def observations(self, interaction, shape=0.0, tolerance=TOLERANCE):
        """What the reference must give to have this interaction: fugacities, densities and vapors."""
        trial, fugacities, densities = Trial(self.start()), [], []
        pure = cache(lambda T, P, x: trial.phase(T, P, x, True))
        values = self.plain + self.effects @ interaction + shape
        # Peng-Robinson's kij swells a liquid about twice too much.
        volumes = self._volumes + 0.5 * interaction[0] * self._swelling
        for index, (T, P, x) in enumerate(self.states):
            ln_phis, volume = values[index] + (0, pure(T, P, 0.0).ln_phis[1]), volumes[index]
            volume += (1 - x) / pure(T, P, 0.0).density
            if self.dissolved[index]:
                volume += x * _volume_shift(self.CASs[0])
            else:
                ln_phis[0] += pure(T, P, 1.0).ln_phis[0]
                volume += x / pure(T, P, 1.0).density
            fugacities.append(
                Fugacities(T, P, x, ln_phis.tolist(), (tolerance / self.weights[index]).tolist())
            )
            if T == self.Ts[1] and index % len(FRACTIONS) in (1, 3, 4):
                densities.append(Density(T, P, x, 1 / volume, 0.003 if self.dissolved[index] else 0.0015))
        return fugacities, densities, [self._vapor(trial, interaction[0]), *self._methanol_vapors()]

    def _methanol_vapors(self):
        """Methanol's equation, read at a mixture's reduced state, can condense a vapor far too early."""
        for T in self.Ts if METHANOL in self.CASs else ():
            if T < LIQUID_UP_TO * species(self.CASs[0]).Tc:
                light, heavy = (vapor_pressure(CAS, T) for CAS in self.CASs)
                for share in (0.25, 0.5, 0.8):
                    P, y = share * (light + heavy), light / (light + heavy)
                    *ln_phis, _ = self._cubic(0.0, T, P, y, liquid=False)
                    yield Fugacities(T, P, y, ln_phis, [0.03 * share] * 2, liquid=False)

    def _vapor(self, trial, kij):
        """The heavy fluid as a trace in the other's gas, which keeps the cross virial coefficient sound."""
        T, light = self.Ts[1], self.CASs[0]
        P = min(0.5 * vapor_pressure(light, T), 3e6)
        first, second, _ = self._cubic(kij, T, P, 1.0, liquid=False)
        size = 0.3 * abs(second) + 0.005
        return Fugacities(T, P, 1.0, [first, second], [math.inf, size], liquid=False)

    def one_liquid(self):
        """The isotherms on which the liquid must not split: those where UNIFAC's does not, or should not."""
        if _known_to_mix(self.CASs):
            boiling = vapor_pressure(self.CASs[0], self.Ts[1])
            cold = [WINTER] * (species(self.CASs[1]).Tc < 625)
            return [OneLiquid(T, max(1.1 * boiling, 1e5)) for T in (*cold, ROOM, self.Ts[1])]
        if not (model := activity_model(self.CASs)):
            return []
        light, xs, found = species(self.CASs[0]), np.linspace(0.02, 0.98, 25), []
        for T in (*self.Ts[:2], *[ROOM] * (self.Ts[0] < ROOM < self.Ts[1])):
            if T < LIQUID_UP_TO * light.Tc:
                activities = [x * model.to_T_xs(T, [x, 1 - x]).gammas()[0] for x in xs]
                if (np.diff(activities) > 0).all():
                    found.append(OneLiquid(T, max(1.1 * vapor_pressure(light.CAS, T), 1e5)))
        return found

    def pair(self, interaction, shape=0.0, expected=0.0, densities=()):
        """The reference's pair with this interaction. It has an excess term only if it needs one.

        It need not follow the interaction more closely than that is ``expected`` to be right.
        """
        fugacities, estimated, vapors = self.observations(interaction, shape)
        others = [*(densities or estimated), *vapors]
        plain = fit(self.start(), [*fugacities, *others], SPREADS, 0.5)
        misfit = TOLERANCE * np.sqrt(2 * np.mean(errors(plain, fugacities)[0] ** 2))
        limits = self.one_liquid()
        if misfit < max(0.05, expected) and not splits(plain, limits):
            return plain
        return fit_flexibly(plain, [*fugacities, *others], limits, 0.5)


class _Weighted(NamedTuple):
    observation: OneLiquid
    weight: float

    def rows(self, trial):
        try:
            rows = self.observation.rows(trial)
        except NoSuchStateError:  # To lose the liquid must not be a way out of the limit.
            rows = [(1e4, np.zeros(4 + len(trial.pair.excess)))]
        return [(self.weight * error, self.weight * slopes) for error, slopes in rows]


def splits(pair, limits, allowed=12):
    return bool(limits) and errors(pair, limits)[0].max(initial=0.0) > allowed


def fit_flexibly(pair, observations, limits, precision):
    """With an excess term. The ``limits`` are given more weight until the liquid no longer splits."""
    exponents = [(k, m, 1) for k, m in POLAR_SHAPES] + [(k, m, 0) for k, m in SHAPES[:2]]
    pair = with_terms(pair, exponents)
    spreads = {"betaT": 0.03, "gammaT": 0.05, "betaV": 0.05, "gammaV": 0.05}
    spreads |= {term.name: 0.5 for term in pair.excess}
    for weight in (1, 3, 10, 30, 100):
        pair = fit(pair, [*observations, *(_Weighted(each, weight) for each in limits)], spreads, precision)
        if not splits(pair, limits, 6):
            break
    return pair


@cache
def _volume_shift(CAS):
    """What Peng-Robinson's liquid lacks in molar volume."""
    fluid = species(CAS)
    T = max(0.8 * fluid.Tc, fluid.T_triple)
    P, density, _ = fluid.saturated(T)
    return 1 / density - PRMIX(**_constants([CAS]), zs=[1.0], T=T, P=P).V_l
