"""The phases that the reference equation forms, against CoolProp's own solvers and the Gibbs energy."""

import math

import CoolProp.CoolProp as CP
import numpy as np
import pytest

from thermo_crosscheck.core.errors import NoSuchStateError
from thermo_crosscheck.reference.equilibrium.critical_point import critical_temperature
from thermo_crosscheck.reference.pairs.mixing import mixing
from thermo_crosscheck.reference.system import system

NATURAL_GAS = ("Methane&Ethane&Propane&Nitrogen&CO2", [0.85, 0.07, 0.03, 0.03, 0.02])


def system_of(names):
    """With CoolProp's own pairs, so that plain CoolProp can check it."""
    CASs = tuple(CP.get_fluid_param_string(name, "CAS") for name in names.split("&"))
    return system(CASs, mixing(CASs, revised=False))


def coolprop(names, zs):
    state = CP.AbstractState("HEOS", names)
    state.set_mole_fractions(zs)
    return state


def assert_coexist(names, zs, found):
    """By CoolProp's own pressures and fugacities at each phase's density."""
    fugacities = []
    for _, state, _ in found.shares:
        theirs = coolprop(names, state.zs)
        theirs.specify_phase(CP.iphase_gas)
        theirs.update(CP.DmolarT_INPUTS, state.density, found.T)
        assert theirs.p() == pytest.approx(found.P, rel=1e-6)
        fugacities.append(theirs.fugacities())
    assert np.allclose(fugacities, fugacities[0], rtol=1e-7, atol=0)
    assert sum(share.fraction * np.array(share.state.zs) for share in found.shares) == pytest.approx(zs)


@pytest.mark.parametrize("name", ["CO2", "Water", "Nitrogen", "R134a", "Helium"])
def test_a_pure_fluid_is_coolprops(name):
    random, theirs = np.random.default_rng(1), CP.AbstractState("HEOS", name)
    for reduced_T, reduced_P in zip(
        random.uniform(0.8, 1.2, 60), 10 ** random.uniform(-2, 0.6, 60), strict=True
    ):
        T, P = float(reduced_T * theirs.T_critical()), float(reduced_P * theirs.p_critical())
        theirs.update(CP.PT_INPUTS, P, T)
        (share,) = system_of(name).equilibrium(T, P, [1]).shares
        assert share.state.density == pytest.approx(theirs.rhomolar(), rel=1e-8)
        assert share.liquid == (theirs.phase() in (CP.iphase_liquid, CP.iphase_supercritical_liquid))


@pytest.mark.parametrize(
    ("names", "zs", "T", "P"),
    [
        ("Methane&Propane", [0.5, 0.5], 250.0, 30e5),
        ("CO2&Nitrogen", [0.9, 0.1], 270.0, 50e5),
        ("Water&Ethanol", [0.7, 0.3], 360.0, 1e5),
        (*NATURAL_GAS, 205.0, 40e5),
    ],
)
def test_a_split_is_coolprops(names, zs, T, P):
    fluids, theirs = system_of(names), coolprop(names, zs)
    theirs.update(CP.PT_INPUTS, P, T)
    found = fluids.equilibrium(T, P, zs)
    assert (found.vapor_fraction, 1 / found.volume) == pytest.approx(
        (theirs.Q(), theirs.rhomolar()), rel=1e-5
    )
    assert fluids.saturation(zs, theirs.Q(), T=T).P == pytest.approx(P, rel=1e-5)
    assert fluids.saturation(zs, theirs.Q(), P=P).T == pytest.approx(T, rel=1e-6)
    nearby = fluids.equilibrium(T + 0.5, P, zs)
    assert fluids.equilibrium(T, P, zs, nearby).volume == pytest.approx(found.volume, rel=1e-8)


@pytest.mark.parametrize(
    ("names", "coldest", "hottest"),
    [
        ("CO2&Nitrogen", 220, 305),
        ("CO2&Water", 280, 500),
        ("Methane&n-Decane", 250, 600),
        ("Methane&HydrogenSulfide", 190, 370),
        ("R125&Propane", 240, 360),
        ("Helium&Nitrogen", 70, 140),
    ],
)
def test_no_composition_lies_below_the_tangent_plane(names, coldest, hottest):
    fluids, random = system_of(names), np.random.default_rng(2)
    trials = [[x, 1 - x] for x in (0.001, *np.linspace(0.02, 0.98, 13).tolist(), 0.999)]
    for z, T, P in random.uniform((0, coldest, 5e5), (1, hottest, 150e5), (25, 3)).tolist():
        found = fluids.equilibrium(T, P, [z, 1 - z])
        assert_coexist(names, [z, 1 - z], found)
        plane = np.log(found.shares[0].state.zs) + found.shares[0].state.ln_phis
        for xs in trials:
            assert xs @ (np.log(xs) + fluids.stable_root(T, P, xs).ln_phis - plane) > -1e-8


def test_water_and_oil_form_two_liquids_with_or_without_a_gas():
    names, zs = "Methane&n-Hexane&Water", [0.2, 0.5, 0.3]
    three, two = (system_of(names).equilibrium(300.0, P, zs) for P in (10e5, 200e5))
    assert [share.liquid for share in three.shares] == [False, True, True]
    assert [share.liquid for share in two.shares] == [True, True]
    for found in (three, two):
        assert_coexist(names, zs, found)
        assert found.liquids[1].state.zs[2] > 0.99


def test_two_liquids_boil_together_at_about_the_sum_of_their_vapor_pressures():
    names, zs = "n-Hexane&Water", [0.5, 0.5]
    found = system_of(names).saturation(zs, 0.2, T=330.0)
    assert (found.vapor_fraction, len(found.liquids)) == (pytest.approx(0.2), 2)
    assert_coexist(names, zs, found)
    both = sum(CP.PropsSI("P", "T", 330, "Q", 0, name) for name in names.split("&"))
    assert found.P == pytest.approx(both, rel=0.03)
    assert system_of(names).saturation(zs, 0, P=found.P).T == pytest.approx(330.0)


def test_a_wet_gas_has_the_dew_point_of_what_condenses_first():
    fluids = system_of("Methane&n-Hexane&Water")
    for zs, first in (([0.969, 0.03, 0.001], 1), ([0.96, 0.03, 0.01], 2)):
        dew = fluids.saturation(zs, 1, P=10e5)
        assert dew.liquids[0].state.zs[first] > 0.9
        assert [len(fluids.equilibrium(dew.T + dT, 10e5, zs).shares) for dT in (0.01, -0.01)] == [1, 2]


@pytest.mark.parametrize(
    ("names", "zs"), [("R32&R125", [0.7, 0.3]), ("CO2&Nitrogen", [0.9, 0.1]), NATURAL_GAS]
)
def test_the_envelope_holds_to_within_a_kelvin_of_the_critical_point(names, zs):
    fluids = system_of(names)
    T = critical_temperature(fluids.stable_root(300.0, 1e5, zs).feed.equation, tuple(zs)) - 1
    for vapor_fraction, outwards in ((0, 1e-4), (1, -1e-4)):
        edge = fluids.saturation(zs, vapor_fraction, T=T)
        assert_coexist(names, zs, edge)
        outside, inside = (fluids.equilibrium(T, edge.P * (1 + shift), zs) for shift in (outwards, -outwards))
        assert (len(outside.shares), outside.vapor_fraction, len(inside.shares)) == (1, vapor_fraction, 2)
    with pytest.raises(NoSuchStateError, match="no state with a vapor fraction of 0"):
        fluids.saturation(zs, 0, T=T + 2)


def test_the_critical_point_is_coolprops():
    names, zs = "Methane&Ethane", [0.5, 0.5]
    (theirs,) = (point for point in coolprop(names, zs).all_critical_points() if point.stable and point.p > 0)
    equation = system_of(names).stable_root(300.0, 1e5, zs).feed.equation
    assert critical_temperature(equation, tuple(zs)) == pytest.approx(theirs.T, abs=0.02)


@pytest.mark.parametrize(("names", "zs", "T"), [("Water&Ethanol", [0.8, 0.2], 620.0), (*NATURAL_GAS, 225.0)])
def test_a_much_used_feed_still_splits_near_the_top_of_its_envelope(names, zs, T):
    fluids = system_of(names)
    P = 1.002 * fluids.saturation(zs, 1, T=T).P
    assert {len(fluids.equilibrium(T, P, zs).shares) for _ in range(55)} == {2}


def test_a_frozen_trace_does_not_hide_the_liquid_that_forms():
    dry = system_of("Methane&Propane").equilibrium(190.0, 10e5, [0.9, 0.1])
    fluids = system_of("Methane&Propane&Water&n-Decane")
    wet = fluids.equilibrium(190.0, 10e5, [0.9, 0.1, 1e-5, 1e-5])
    assert 0 < dry.vapor_fraction < 1
    assert wet.vapor_fraction == pytest.approx(dry.vapor_fraction, abs=1e-4)
    assert fluids.doubt(wet) is None


def test_a_pure_fluid_boils_only_between_its_triple_and_critical_points():
    carbon_dioxide = system_of("CO2")
    wet = carbon_dioxide.saturation([1], 0.3, P=30e5)
    assert 1 / wet.volume == pytest.approx(CP.PropsSI("Dmolar", "P", 30e5, "Q", 0.3, "CO2"), rel=1e-9)
    for given in ({"T": 200.0}, {"T": 305.0}, {"P": 1e5}, {"P": 80e5}):
        with pytest.raises(NoSuchStateError, match="triple and critical"):
            carbon_dioxide.saturation([1], 0.3, **given)
    with pytest.raises(ValueError, match="vapor fraction from 0 to 1"):
        carbon_dioxide.saturation([1], math.nan, T=280.0)
