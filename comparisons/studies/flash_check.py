"""Whether a flashed state is the equilibrium, judged without the solvers that found it.

Three things are checked: the mass balance, equal fugacities, and a search from many starts for a composition
below the tangent plane. Where no pair is revised, the fugacities are those of plain CoolProp.
"""

import CoolProp.CoolProp as CP
import numpy as np
from chemicals.iapws import iapws11_Psub

import thermo_crosscheck as xc
from thermo_crosscheck.reference.library import names_by_CAS
from thermo_crosscheck.reference.pairs.mixing import mixing

WATER = "7732-18-5"
BELOW_THE_PLANE = -1e-6
"""In RT."""


def _ln_fugacities(phase):
    CASs, present = phase.CASs, np.array(phase.zs) > 0
    if phase.is_ice or len(CASs) == 1 or any(pair.origin != "CoolProp" for pair in mixing(CASs).pairs):
        return np.log(np.array(phase.fugacities())[present])
    plain = CP.AbstractState("HEOS", "&".join(names_by_CAS()[CAS] for CAS in CASs))
    plain.set_mole_fractions(phase.zs)
    plain.specify_phase(CP.iphase_gas)
    plain.update(CP.DmolarT_INPUTS, phase.rho(), phase.T)
    return np.log(np.array(plain.fugacities())[present])


def _trials(state, random):
    """Each component nearly pure, mixtures of the phases, and random compositions round each phase."""
    phases = np.array([phase.zs for phase in state.phases if not phase.is_ice] + [state.zs])
    yield from (0.98 * pure + 0.02 * phases[-1] for pure in np.eye(state.N))
    for spread in (0.3, 0.6, 1.0, 2.0):
        yield from (zs * np.exp(random.normal(0, spread, state.N)) for zs in phases)
    sizes = np.log(state.constants.Tcs)
    yield from (phases[0] * np.exp(power * (sizes - sizes.mean())) for power in (-3, -1, -0.4, 0.4, 1, 3))


def lowest_distance(state, seed=0):
    """Of any composition from the tangent plane, by damped substitution."""
    T, P, first = state.T, state.P, state.phases[0]
    plane, lowest = np.log(first.zs) + first.lnphis(), 0.0
    # The equations give false liquids of what is far below its triple point.
    frozen = np.array([T < 0.88 * fluid.T_triple for fluid in first._system.fluids])
    for zs in _trials(state, np.random.default_rng(seed)):
        for _ in range(25):
            zs = np.maximum(zs / zs.sum(), 1e-60)
            try:
                root = first._system.stable_root(T, P, zs.tolist())
                slopes = np.log(zs) + root.ln_phis - plane
            except xc.NoSuchStateError:
                break
            # Between the gas's branch and the liquid's, the equation has loops that mean nothing.
            on_a_branch = any(root.feed.equation.branch(T, P, root.xs, liquid) for liquid in (False, True))
            if zs[frozen].sum() > 0.2 or not on_a_branch:
                break
            lowest = min(lowest, zs @ slopes)
            zs = zs * np.exp(-0.8 * np.clip(slopes - zs @ slopes, -30, 30))
    return lowest


def faults(state):
    """What is wrong with it, in words."""
    found, phases = [], state.phases
    if abs(np.array(state.betas) @ [phase.zs for phase in phases] / state.zs - 1).max() > 1e-8:
        found.append("the mass balance")
    if min(state.betas) < 0 or state.phase_count > state.N + 1:
        found.append("the phase rule")
    if np.ptp([_ln_fugacities(phase) for phase in phases], axis=0).max() > 1e-7:
        found.append("unequal fugacities")
    if state.N > 1 and lowest_distance(state) < BELOW_THE_PLANE:
        found.append("a phase is missing")
    if WATER in state.CASs and state.T < 273:
        ice = iapws11_Psub(state.T) * np.exp(1.97e-5 * state.P / (8.3145 * state.T))
        if phases[0].fugacities()[state.CASs.index(WATER)] > 1.01 * ice:
            found.append("ice is missing")
    return found
