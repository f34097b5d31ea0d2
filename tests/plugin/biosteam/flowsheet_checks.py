"""BioSTEAM's units on the reference. test_flowsheets.py runs these in a process of their own."""

import pickle

import biosteam as bst
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

import thermo_crosscheck as xc
from comparisons.studies import co2_liquefaction

both_packages = pytest.mark.parametrize("package", [None, "PR"])


@pytest.fixture(autouse=True)
def _empty_flowsheet():
    bst.main_flowsheet.clear()


def set_thermo(names, package=None):
    bst.settings.set_thermo(names, pkg=package, cache=False)
    return bst.settings.chemicals


def simulated(unit):
    unit.simulate()
    return unit


def compression(fluid, T, P, outlet):
    feed = bst.Stream(**{fluid: 1.0}, T=T, P=P, phase="g")
    return simulated(bst.IsentropicCompressor(ins=feed, P=outlet, eta=1)).outs[0].H - feed.H


def isentropic_work(fluid, T, P, outlet):
    H, S = (PropsSI(name, "T", T, "P", P, fluid) for name in ("Hmolar", "Smolar"))
    return PropsSI("Hmolar", "P", outlet, "Smolar", S, fluid) - H


@both_packages
@pytest.mark.parametrize("state", [("H2", 298.15, 20e5, 350e5), ("CO2", 313.15, 60e5, 150e5)])
def test_a_compressor(state, package):
    chemicals = set_thermo([state[0]], package)
    stock = compression(*state)
    with xc.use(chemicals, "REFERENCE"):
        assert compression(*state) == approx(isentropic_work(*state), rel=1e-3)
    assert compression(*state) == approx(stock, rel=1e-9)


@both_packages
def test_a_refrigerator(package):
    with xc.use(set_thermo(["CO2"], package), "REFERENCE"):
        vapor = bst.Stream(CO2=1)
        vapor.vle(T=263.15, V=1)
        hot = simulated(bst.IsentropicCompressor(ins=vapor, P=100e5, eta=1)).outs[0]
        cooled = simulated(bst.HXutility(ins=hot, T=308.15, rigorous=True)).outs[0]
        wet = simulated(bst.IsenthalpicValve(ins=cooled, P=vapor.P, vle=True)).outs[0]
        assert wet.T == approx(263.15, abs=1e-3)
        assert (vapor.H - wet.H) / (hot.H - vapor.H) == approx(2.542, rel=1e-3)


@both_packages
def test_a_linde_cycle(package):
    with xc.use(set_thermo(["N2"], package), "REFERENCE"):
        feed, back = bst.Stream(N2=1, T=280, P=200e5, phase="g"), bst.Stream(N2=1, T=270.45, P=1e5, phase="g")
        liquid = bst.Stream(N2=1)
        liquid.vle(P=1e5, V=0)
        share = (back.H - feed.H) / (back.H - liquid.H)
        cold = feed.copy()
        cold.vle(
            P=200e5,
            H=feed.H
            - (1 - share)
            * (
                back.H
                - PropsSI("Hmolar", "P", 1e5, "Q", 1, "N2")
                + PropsSI("Hmolar", "P", 1e5, "Q", 0, "N2")
                - liquid.H
            ),
        )
        valve = simulated(bst.IsenthalpicValve(ins=cold, P=1e5, vle=True))
        drum = simulated(bst.Flash(ins=valve.outs[0], P=1e5, Q=0))
        assert (share, drum.outs[1].F_mol) == approx((0.069, 0.069), rel=0.01)


@both_packages
def test_vle_of_light_gases(package):
    with xc.use(set_thermo(["N2", "CO2"], package), "REFERENCE"):
        stream = bst.Stream(N2=0.2, CO2=0.8)
        stream.vle(T=250, P=60e5)
        assert stream.vapor_fraction == approx(
            PropsSI("Q", "T", 250, "P", 60e5, "N2[0.2]&CO2[0.8]"), abs=1e-5
        )


def test_a_broth_barely_moves_and_the_report_says_what_is_left():
    chemicals = set_thermo(["Water", "Ethanol", bst.Chemical("Glucose", phase="l"), "CO2"])
    reaction = bst.Reaction("Glucose -> 2 Ethanol + 2 CO2", "Glucose", 1.0)

    def results():
        broth = bst.Stream(Water=90, Ethanol=8, Glucose=2, T=300)
        cold = broth.H
        broth.T = 350
        beer = bst.Stream(Water=90, Ethanol=10)
        beer.vle(P=101325, V=0.2)
        return broth.H - cold, broth.rho, reaction.dH, beer.T, beer.imol["g", "Ethanol"]

    stock = results()
    with xc.use(chemicals, "REFERENCE") as switch:
        assert results() == approx(stock, rel=5e-3)
        assert bst.Stream(Water=1, T=298.15).H == approx(0, abs=1e-6)
    assert "CoolProp lacks" in switch.skipped["equation-of-state of Glucose"]
    assert switch.switched["equation-of-state of Water"] == "REFERENCE"
    assert "activity model" in switch.unreached["vle (Ethanol, Water)"]


def test_everywhere_and_impact_reach_later_packages():
    state = "CO2", 313.15, 60e5, 150e5

    def work():
        set_thermo(["CO2"])
        return compression(*state)

    stock = work()
    with xc.everywhere() as reach:
        assert work() == approx(isentropic_work(*state), rel=1e-3)
    assert "thermosteam's CO2" in reach.switched and work() == approx(stock)
    set_thermo(["CO2"])
    for target in (None, bst.settings.chemicals):
        result = xc.impact(lambda: compression(*state), target, causes=False, progress=False)
        assert result.deviation["as is"].iloc[0] == approx(
            100 * (stock / isentropic_work(*state) - 1), abs=0.2
        )


def test_impact_gives_no_verdict_on_what_the_activity_model_decides():
    chemicals = set_thermo(["Water", "Ethanol"])

    def boiled():
        beer = bst.Stream(Water=90, Ethanol=10)
        beer.vle(P=101325, V=0.2)
        return {"vapor": beer.imol["g"].sum()}

    result = xc.impact(boiled, chemicals, causes=False, progress=False)
    assert "vapor" in result.no_verdict and "vle (Ethanol, Water)" in repr(result)


def test_a_flowsheet_with_a_recycle_is_coolprops():
    results = co2_liquefaction.study()
    assert results.REFERENCE.to_numpy() == approx(results["CoolProp alone"].to_numpy(), rel=1e-3)


def test_everywhere_reaches_packages_that_are_loaded_or_extended():
    def heat(package):
        return bst.Stream(CO2=1, T=320, P=100e5, phase="g", thermo=package).H

    departure = PropsSI("Hmolar", "T", 320, "P", 100e5, "CO2") - PropsSI(
        "Hmolar", "T", 298.15, "P", 101325, "CO2"
    )
    saved = pickle.dumps(bst.Thermo(["CO2"], cache=False))
    with xc.everywhere("REFERENCE") as reach:
        loaded = pickle.loads(saved)
        extended = bst.Thermo(["AceticAcid"], cache=False).extended([bst.Chemical("CO2", cache=False)])
        again = pickle.loads(pickle.dumps(loaded))
        for package in (loaded, again, extended):
            assert heat(package) == approx(departure, rel=1e-4)
    assert heat(loaded) == heat(again) > 0
    assert again.chemicals.CO2.mu.g.method == loaded.chemicals.CO2.mu.g.method != "REFERENCE_EOS"
    assert "CoolProp lacks it" in reach.left["thermosteam's AceticAcid"]
