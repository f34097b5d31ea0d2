"""One phase of the reference equation: its values, its roots, and the pairs that CoolProp lacks."""

import math
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor

import CoolProp.CoolProp as CP
import numpy as np
import pytest

import thermo_crosscheck as xc
from thermo_crosscheck.core.errors import BeyondReferenceError
from thermo_crosscheck.reference.helmholtz import Assembled, Parts, ReducingFunctions
from thermo_crosscheck.reference.pairs.mixing import Mixing, mixing
from thermo_crosscheck.reference.pairs.parameters import Term
from thermo_crosscheck.reference.system import system


def system_of(names):
    """With CoolProp's own pairs."""
    CASs = tuple(CP.get_fluid_param_string(name, "CAS") for name in names.split("&"))
    return system(CASs, mixing(CASs, revised=False))


def assembled(names):
    fluids = system_of(names)
    return Assembled(Parts(fluids.CASs, fluids.mixing), ReducingFunctions(fluids.CASs, fluids.mixing))


def coolprop_at(names, zs, T, density):
    state = CP.AbstractState("HEOS", names)
    state.set_mole_fractions(zs)
    state.specify_phase(CP.iphase_gas)
    state.update(CP.DmolarT_INPUTS, density, T)
    return state


STATES = [
    ("CO2", [1.0], 320.0, 100e5, False),
    ("Water", [1.0], 300.0, 1e5, True),
    ("Methane&Ethane&Nitrogen", [0.8, 0.15, 0.05], 250.0, 80e5, False),
    ("Nitrogen&CO2", [0.8, 0.2], 300.0, 1e3, False),
    ("Water&Ethanol", [0.6, 0.4], 300.0, 1e5, True),
]
WITH_MISSING_PAIRS = ("Nitrogen&CO2&SO2&Water", [0.6, 0.25, 0.05, 0.1], 500.0, 200e5, False)


@pytest.mark.parametrize(("names", "zs", "T", "P", "liquid"), STATES)
def test_every_value_is_coolprops(names, zs, T, P, liquid):
    ours = system_of(names).state(T, P, zs, liquid)
    theirs = coolprop_at(names, zs, T, ours.density)
    first, second = theirs.first_partial_deriv, theirs.second_partial_deriv
    by_T, by_density = (CP.iT, CP.iDmolar), (CP.iDmolar, CP.iT)
    expected = {
        "P": theirs.p(),
        "H_dep": theirs.hmolar_residual(),
        "S_dep": theirs.smolar_residual() + theirs.gas_constant() * math.log(theirs.compressibility_factor()),
        "Cp_dep": theirs.cpmolar() - theirs.cp0molar(),
        "Cv_dep": theirs.cvmolar() - theirs.cp0molar() + theirs.gas_constant(),
        "dP_dT": first(CP.iP, *by_T),
        "dP_drho": first(CP.iP, *by_density),
        "d2P_dT2": second(CP.iP, *by_T, *by_T),
        "d2P_drho2": second(CP.iP, *by_density, *by_density),
        "d2P_dTdrho": second(CP.iP, *by_T, *by_density),
    }
    assert {name: getattr(ours, name) for name in expected} == pytest.approx(expected, rel=1e-6, abs=1e-3)
    assert np.exp(ours.ln_phis) == pytest.approx(theirs.fugacity_coefficients(), rel=1e-6)


@pytest.mark.parametrize(("names", "zs", "T", "P", "liquid"), [*STATES, WITH_MISSING_PAIRS])
@pytest.mark.parametrize("excess", [(), (Term(0, 0, 0, 0.3), Term(1, 2, 1, 0.5), Term(2, 1, 2, -0.4))])
def test_derivatives_agree_with_differences(names, zs, T, P, liquid, excess):
    own, step = system_of(names), 1e-4
    fluids = system(own.CASs, Mixing(tuple(pair._replace(excess=excess) for pair in own.mixing.pairs)))
    state = fluids.state(T, P, zs, liquid)

    def slope(at):
        return np.subtract(*(fluids.state(*at(shift), liquid).ln_phis for shift in (step, -step))) / (
            2 * step
        )

    assert np.multiply(state.dlnphis_dT, T) == pytest.approx(slope(lambda s: (T + s * T, P, zs)), rel=1e-5)
    assert np.multiply(state.dlnphis_dP, P) == pytest.approx(slope(lambda s: (T, P + s * P, zs)), rel=1e-5)
    for row, axis in zip(state.dlnphis_dns, np.eye(len(zs)), strict=True):
        assert row == pytest.approx(slope(lambda s, axis=axis: (T, P, zs + s * axis)), rel=1e-4, abs=1e-6)
    warmer, colder = (fluids.state_at_density(T + shift, state.density, zs) for shift in (0.005, -0.005))
    assert state.dCv_dep_dT == pytest.approx((warmer.Cv_dep - colder.Cv_dep) / 0.01, rel=1e-5)


@pytest.mark.parametrize("name", ["CO2", "Water", "Nitrogen", "R134a", "Ethanol", "n-Decane", "Hydrogen"])
def test_no_root_lies_between_the_spinodals(name):
    """Each equation has false loops there. A branch that has ended gives the other branch's root."""
    fluids, (triple, critical) = system_of(name), (CP.PropsSI(key, name) for key in ("Ttriple", "Tcrit"))
    for T in np.linspace(triple + 1, 0.98 * critical, 12).tolist():
        liquid, vapor = (CP.PropsSI("Dmolar", "T", T, "Q", quality, name) for quality in (0, 1))
        for P in np.geomspace(10, 2 * CP.PropsSI("pcrit", name), 12).tolist():
            for branch in (False, True):
                density = fluids.state(T, P, [1], branch).density
                anchor = min(liquid, vapor, key=lambda end: abs(end - density))
                way = np.linspace(anchor, density, 8).tolist()
                assert all(fluids.state_at_density(T, passed, [1]).dP_drho > 0 for passed in way)


def test_a_metastable_root_is_given_when_asked_for():
    water = system_of("Water")
    assert water.state(374.0, 1e5, [1], True).density == pytest.approx(
        CP.PropsSI("Dmolar", "T|liquid", 374.0, "P", 1e5, "Water"), rel=1e-8
    )
    assert water.stable_root(374.0, 1e5, [1]).density == pytest.approx(
        CP.PropsSI("Dmolar", "T", 374.0, "P", 1e5, "Water"), rel=1e-8
    )


def test_an_absent_component_changes_nothing_and_is_at_infinite_dilution():
    fluids = system_of("Nitrogen&SO2&CO2")
    absent, traced = (fluids.state(300.0, 50e5, [0.7, z, 0.3], False) for z in (0, 1e-10))
    assert absent.density == system_of("Nitrogen&CO2").state(300.0, 50e5, [0.7, 0.3], False).density
    assert absent.zs == [0.7, 0, 0.3]
    assert absent.ln_phis == pytest.approx(traced.ln_phis, abs=1e-8)
    assert fluids.approximation(absent.zs) is None
    assert fluids.missing_pairs(traced.zs) == [("nitrogen", "sulfur dioxide")]


def test_the_assembled_equation_is_coolprops_where_it_has_every_pair():
    names, zs = "Methane&Nitrogen&CO2&Water&Ethane", [0.4, 0.2, 0.2, 0.1, 0.1]
    ours, theirs = assembled(names), coolprop_at(names, zs, 450.0, 9000.0)
    ours.set_mole_fractions(zs)
    ours.update(CP.DmolarT_INPUTS, 9000.0, 450.0)
    for name in ("fugacities", "alphar", "d2alphar_dDelta_dTau", "d3alphar_dTau3", "T_reducing"):
        assert getattr(ours, name)() == pytest.approx(getattr(theirs, name)(), rel=1e-10)


def test_a_missing_pair_follows_lorentz_and_berthelot():
    first, second = (CP.AbstractState("HEOS", name) for name in ("Nitrogen", "SO2"))
    T1, T2 = first.T_reducing(), second.T_reducing()
    V1, V2 = 1 / first.rhomolar_reducing(), 1 / second.rhomolar_reducing()
    ours = assembled("Nitrogen&SO2")
    ours.set_mole_fractions([0.7, 0.3])
    assert ours.T_reducing() == pytest.approx(0.49 * T1 + 0.09 * T2 + 0.42 * math.sqrt(T1 * T2))
    cross = (math.cbrt(V1) + math.cbrt(V2)) ** 3 / 8
    assert 1 / ours.rhomolar_reducing() == pytest.approx(0.49 * V1 + 0.09 * V2 + 0.42 * cross)


def test_a_missing_pair_is_named_and_coolprop_is_left_as_it_was():
    names, zs, T, P, liquid = WITH_MISSING_PAIRS

    def users_coolprop():
        lists = (CP.get_global_param_string(key) for key in ("mixture_binary_pairs_list", "FluidsList"))
        return [*lists, CP.get_config_as_json_string()]

    before = users_coolprop()
    system_of(names).state(T, P, zs, liquid)
    assert users_coolprop() == before
    with pytest.raises(ValueError, match="binary pair"):
        CP.AbstractState("HEOS", names)
    text, category = system_of(names).approximation(zs)
    assert "sulfur dioxide" in text and "Lorentz-Berthelot" in text
    assert category is xc.PairWarning


def test_a_component_that_coolprop_lacks_is_named():
    with pytest.raises(BeyondReferenceError, match="CoolProp lacks acetonitrile"):
        system(("7727-37-9", "75-05-8"))


@pytest.mark.parametrize(
    ("T", "P", "zs"),
    [
        (0, 1e5, [1, 0]),
        (300, math.nan, [1, 0]),
        (300, 1e5, [1]),
        (300, 1e5, [2, -1]),
        (300, 1e5, [math.nan, 1]),
    ],
)
def test_bad_input(T, P, zs):
    with pytest.raises(ValueError, match=r"positive and finite|2 mole fractions"):
        system_of("Nitrogen&CO2").equilibrium(T, P, zs)


def test_an_equilibrium_pickles():
    found = system_of("Methane&Propane").equilibrium(250.0, 30e5, [0.5, 0.5])
    assert pickle.loads(pickle.dumps(found)).H_dep == found.H_dep


@pytest.mark.parametrize("names", ["Methane&Propane", "Nitrogen&SO2"])
def test_threads_do_not_disturb_each_other(names):
    def flash(z):
        found = system_of(names).equilibrium(260.0, 30e5, [z, 1 - z])
        return found.volume, found.H_dep

    fractions, interval = np.linspace(0.05, 0.95, 40).tolist(), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            together = list(pool.map(flash, fractions))
    finally:
        sys.setswitchinterval(interval)
    assert together == list(map(flash, fractions))
