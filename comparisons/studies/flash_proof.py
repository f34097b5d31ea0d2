"""The reference flasher against CoolProp's own flash, on random states.

python -m comparisons.studies.flash_proof

Where the two differ, the answer of lower Gibbs energy is right. Both energies are CoolProp's.
"""

import sys
import warnings
from functools import cache
from typing import NamedTuple

import CoolProp.CoolProp as CP
import numpy as np
import pandas as pd
import thermo

import thermo_crosscheck as xc
from thermo_crosscheck.reference.pairs.mixing import mixing

AGREEMENT = 1e-4
ROUND_TRIP = 0.01
"""In K."""
OURS, CUBIC, THEIRS = "`REFERENCE`", "Peng-Robinson", "thermo's CoolProp phases"


class System(NamedTuple):
    fractions: dict[str, float]
    """By CoolProp's names."""
    T: tuple[float, float]
    P: tuple[float, float]
    boils: tuple[float, float]
    """The temperatures of its two-phase states."""


NATURAL_GAS = {"Methane": 0.85, "Ethane": 0.07, "Propane": 0.03, "Nitrogen": 0.03, "CarbonDioxide": 0.02}
SYSTEMS = {
    "CO2": System({"CarbonDioxide": 1.0}, (230, 500), (1e5, 5e7), (220, 303)),
    "water": System({"Water": 1.0}, (280, 900), (1e4, 5e7), (280, 645)),
    "IG-541": System({"Nitrogen": 0.52, "Argon": 0.40, "CarbonDioxide": 0.08}, (220, 450), (1e5, 4e7), ()),
    "air": System({"Nitrogen": 0.7812, "Oxygen": 0.2096, "Argon": 0.0092}, (85, 350), (1e5, 3e7), (85, 130)),
    "CO2 with 5 % N2": System({"CarbonDioxide": 0.95, "Nitrogen": 0.05}, (225, 400), (5e5, 3e7), (225, 295)),
    "natural gas": System(NATURAL_GAS, (190, 400), (1e5, 3e7), (190, 212)),
    "methane with 20 % H2": System({"Methane": 0.8, "Hydrogen": 0.2}, (150, 400), (1e5, 5e7), (120, 175)),
    "R410A": System({"R32": 0.6976, "R125": 0.3024}, (230, 400), (1e5, 1e7), (230, 340)),
    "R407C": System({"R32": 0.3811, "R125": 0.1796, "R134a": 0.4393}, (230, 400), (1e5, 1e7), (230, 350)),
    "ethanol and water": System({"Ethanol": 0.4, "Water": 0.6}, (290, 600), (1e4, 1e7), (320, 500)),
}


class State(NamedTuple):
    T: float
    P: float
    VF: float | None = None
    """For a boiling pure fluid, which T and P do not fix."""

    @property
    def specs(self):
        return {"T": self.T, "P": self.P} if self.VF is None else {"T": self.T, "VF": self.VF}


def coolprop_state(fractions):
    state = CP.AbstractState("HEOS", "&".join(fractions))
    state.set_mole_fractions(list(fractions.values()))
    return state


def random_states(name, count, seed=0):
    """Of each nine, two are drawn between the bubble and dew points, with CoolProp's saturation solver."""
    system, random = SYSTEMS[name], np.random.default_rng([seed, list(SYSTEMS).index(name)])
    coolprop, states = coolprop_state(system.fractions), []
    while len(states) < count:
        if system.boils and len(states) % 9 in (1, 5):
            T, VF = random.uniform(*system.boils), random.uniform(0.02, 0.98)
            pure = len(system.fractions) == 1
            try:
                coolprop.update(CP.QT_INPUTS, VF, T)
            except ValueError:
                continue
            states.append(State(T, coolprop.p(), VF if pure else None))
        else:
            states.append(State(random.uniform(*system.T), float(np.exp(random.uniform(*np.log(system.P))))))
    return states


@cache
def flasher(name, model):
    fractions = SYSTEMS[name].fractions
    built = xc.flasher(list(fractions), "REFERENCE" if model == OURS else "PR")
    own = mixing(built.constants.CASs, revised=False)
    if model == OURS and own != built.gas.mixing:  # CoolProp can only check its own pairs.
        gas, liquid = (
            kind(built.constants, built.correlations, mixing=own)
            for kind in (xc.ReferenceGas, xc.ReferenceLiquid)
        )
        return thermo.FlashVL(built.constants, built.correlations, gas, liquid)
    if model != THEIRS:
        return built
    zs, fluids = list(fractions.values()), "&".join(fractions)
    gas, liquid = (
        kind("HEOS", fluids, T=300.0, P=1e5, zs=zs) for kind in (thermo.CoolPropGas, thermo.CoolPropLiquid)
    )
    if len(zs) == 1:
        return thermo.FlashPureVLS(built.constants, built.correlations, gas, [liquid], [])
    return thermo.FlashVL(built.constants, built.correlations, gas, liquid)


def gibbs(fractions, T, P, phases):
    """G/RT of phases, each given as its share, molar density and mole fractions."""
    coolprop, total = coolprop_state(fractions), 0.0
    coolprop.specify_phase(CP.iphase_gas)
    for share, density, zs in phases:
        coolprop.set_mole_fractions(list(zs))
        coolprop.update(CP.DmolarT_INPUTS, density, T)
        total += share * (coolprop.helmholtzmolar() + P / density)
    return total / (coolprop.gas_constant() * T)


class Answer(NamedTuple):
    density: float
    enthalpy: float
    """Less that of the hot, dilute gas."""
    phases: list


def hot_and_dilute(system):
    return State(system.T[1] + 30, 1e3)


def by_coolprop(system, state):
    """From a new state each time, since a used one remembers its last answer."""
    coolprop = coolprop_state(system.fractions)
    hot = hot_and_dilute(system)
    coolprop.specify_phase(CP.iphase_gas)
    coolprop.update(CP.PT_INPUTS, hot.P, hot.T)
    zero = coolprop.hmolar()
    coolprop.unspecify_phase()
    if state.VF is None:
        coolprop.update(CP.PT_INPUTS, state.P, state.T)
    else:
        coolprop.update(CP.QT_INPUTS, state.VF, state.T)
    phases = [(1.0, coolprop.rhomolar(), system.fractions.values())]
    if 0 < (VF := coolprop.Q()) < 1 and state.VF is None:
        phases = [
            (VF, coolprop.saturated_vapor_keyed_output(CP.iDmolar), coolprop.mole_fractions_vapor()),
            (1 - VF, coolprop.saturated_liquid_keyed_output(CP.iDmolar), coolprop.mole_fractions_liquid()),
        ]
    return Answer(coolprop.rhomass(), coolprop.hmolar() - zero, phases)


def attempt(work, *arguments, **specs):
    try:
        return work(*arguments, **specs)
    except xc.CrosscheckWarning:
        raise
    except Exception:  # thermo's solvers fail with errors of many kinds.
        return None


def round_trip(model, flashed, name):
    """How far T is off after a flash at P and H or S; NaN if it raises."""
    back = attempt(model.flash, P=flashed.P, zs=flashed.zs, **{name: flashed.value(name)})
    return np.nan if back is None else abs(back.T - flashed.T)


def judge(name, state, theirs, model):
    system, solver = SYSTEMS[name], attempt(flasher, name, model)
    zs, row = list(system.fractions.values()), {"system": name, "model": model, "T": state.T, "P": state.P}
    flashed = solver and attempt(solver.flash, zs=zs, **state.specs)
    if flashed is None:
        return row | {"solved": False}
    row |= {"solved": True, "phases": flashed.phase_count}
    row |= {f"P{spec}": round_trip(solver, flashed, spec) for spec in "HS"}
    if theirs is None:
        return row
    zero = solver.flash(zs=zs, **hot_and_dilute(system).specs).H()
    row["density"] = abs(flashed.rho_mass() / theirs.density - 1)
    row["enthalpy"] = abs((flashed.H() - zero) / theirs.enthalpy - 1)
    if model == OURS and max(row["density"], row["enthalpy"]) > AGREEMENT:
        ours = [
            (share, phase.rho(), phase.zs) for share, phase in zip(flashed.betas, flashed.phases, strict=True)
        ]
        energies = [gibbs(system.fractions, state.T, state.P, phases) for phases in (ours, theirs.phases)]
        row["gibbs"] = energies[0] - energies[1]
    return row


def study(count=2000, models=(OURS, CUBIC, THEIRS), seed=0):
    """A row for each state and model. ``gibbs`` is ours less CoolProp's, in RT, where the two differ."""
    rows = []
    for name, system in SYSTEMS.items():
        for state in random_states(name, count // len(SYSTEMS), seed):
            theirs = attempt(by_coolprop, system, state)
            rows += [judge(name, state, theirs, model) for model in models]
    columns = ["system", "model", "T", "P", "solved", "phases", "PH", "PS", "density", "enthalpy", "gibbs"]
    return pd.DataFrame(rows, columns=columns)


def summary(rows):
    table = {}
    for model, own in rows.groupby("model", sort=False):
        solved = own[own.solved]
        compared = solved.dropna(subset="density")
        trips = solved[["PH", "PS"]].to_numpy()
        table[model] = {
            "States solved": len(solved),
            "Density and enthalpy within 0.01 % of CoolProp": (
                (compared.density <= AGREEMENT) & (compared.enthalpy <= AGREEMENT)
            ).sum(),
            "Density: median deviation [%]": f"{100 * compared.density.median():.2g}",
            "Enthalpy: median deviation [%]": f"{100 * compared.enthalpy.median():.2g}",
            "(P, H) and (P, S) round trips within 0.01 K": f"{(trips <= ROUND_TRIP).sum()} of {trips.size}",
            "Round trips that raise": np.isnan(trips).sum(),
            "Round trips that return a wrong state": (trips > ROUND_TRIP).sum(),
        }
    return pd.DataFrame(table).rename_axis("").reset_index()


def verdict(rows):
    ours = rows[rows.model == OURS]
    disputed, agreed = ours.gibbs.dropna(), ours[ours.gibbs.isna()]
    failed = (ours.solved & ours.density.isna()).sum()
    agreement = (
        f"The two flashes differ on {len(disputed)} states. Ours has the lower Gibbs energy on "
        f"{(disputed < 0).sum()} of them. On the others"
        if len(disputed)
        else "The two flashes find the same phases at every state, and"
    )
    return (
        f"Of the {len(ours)} states, {(ours.phases > 1).sum()} have two phases. {agreement} the largest "
        f"deviation is {100 * agreed.density.max():.2g} % in density and {100 * agreed.enthalpy.max():.2g} % "
        "in enthalpy." + f" CoolProp's flash fails on {failed} states." * bool(failed)
    )


def tables(count=2000):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        rows = study(count)
    differing = rows[rows.gibbs.notna()]
    if len(differing):
        print(differing.to_string(), file=sys.stderr)
    return [summary(rows), verdict(rows)]


if __name__ == "__main__":
    table, sentence = tables(*map(int, sys.argv[1:]))
    print(table.to_string(index=False), sentence, sep="\n\n")
