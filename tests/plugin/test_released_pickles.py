"""Each kind of result that a release could pickle opens whole. The commit in a file's name wrote it."""

import lzma
import pickle
from pathlib import Path

import pytest
import thermo
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc

pytestmark = pytest.mark.skipif(thermo.__version__ < "0.6.1", reason="written with thermo 0.6.1")
both_releases = pytest.mark.parametrize("release", ["3ba41e0", "5b51cbc"])
IMPURE_CO2 = "CO2[0.97]&Nitrogen[0.03]"


def opened(name, release="5b51cbc"):
    saved = (Path(__file__).parents[1] / "stored" / f"results_{release}.pickle.xz").read_bytes()
    return pickle.loads(pickle.loads(lzma.decompress(saved))[name])


@both_releases
def test_a_chemical_and_its_switch(release):
    nitrogen, switch = opened("chemical and switch", release)
    assert "gas-viscosity: KIM_2004_QUADRATIC" in repr(switch)
    assert nitrogen.mug == pytest.approx(xc.correlation("N2", "gas-viscosity", "KIM_2004_QUADRATIC")(400))
    switch.restore()
    stock = thermo.Chemical("N2", T=400)
    assert (nitrogen.mug, nitrogen.H) == pytest.approx((stock.mug, stock.H), rel=1e-9)


@both_releases
def test_a_lone_object_and_flammability_limits(release):
    viscosity, switch = opened("object and switch", release)
    assert viscosity.method == "KIM_2004_QUADRATIC"
    switch.restore()
    assert viscosity.method == thermo.Chemical("N2").ViscosityGas.method
    ethanol, switch = opened("limits and switch", release)
    assert ethanol.LFL_source == "HA_1999"
    switch.restore()
    assert ethanol.LFL == thermo.Chemical("ethanol").LFL


@both_releases
def test_an_agent_an_audit_and_a_fit(release):
    density = PropsSI("D", "T", 288, "P", 300e5, "Nitrogen[0.52]&Argon[0.40]&CO2[0.08]")
    assert opened("agent", release).rhog == pytest.approx(density, rel=1e-4)
    assert "0 of 1 cases" in repr(opened("audit", release))
    assert opened("fit", release)(400) == pytest.approx(PropsSI("V", "T", 400, "P", 101325, "N2"), rel=2e-3)


def test_a_mixture_and_a_flasher_with_their_methods():
    mixture, switch = opened("mixture and switch")
    assert mixture.ViscosityGasMixture.method == "CORRESPONDING_STATES"
    switch.restore()
    assert mixture.mug == thermo.Mixture(["N2", "Ar"], zs=[0.5, 0.5], T=300, P=200e5).mug
    flasher, switch = opened("flasher and switch")
    assert flasher.correlations.VaporPressures[1].method == "REFERENCE_EOS"
    switch.restore()
    assert flasher.correlations.VaporPressures[1].method == thermo.Chemical("CO2").VaporPressure.method


def test_whole_states_and_their_switches():
    co2, switch = opened("whole chemical and switch")
    assert co2.rho == pytest.approx(PropsSI("D", "T", 320, "P", 100e5, "CO2"), rel=1e-5)
    switch.restore()
    assert type(co2) is thermo.Chemical and co2.rho == thermo.Chemical("CO2", T=320, P=100e5).rho
    stream, switch = opened("whole stream and switch")
    assert stream.Q == pytest.approx(10 / PropsSI("D", "T", 288, "P", 150e5, IMPURE_CO2), rel=1e-4)
    switch.restore()
    assert stream.Q == thermo.Stream(["CO2", "N2"], zs=[0.97, 0.03], T=288, P=150e5, m=10).Q


def test_a_switched_flasher_and_a_flashed_state():
    flasher, switch = opened("whole flasher and switch")
    density = PropsSI("D", "T", 288, "P", 150e5, IMPURE_CO2)
    assert flasher.flash(T=288, P=150e5, zs=[0.03, 0.97]).rho_mass() == pytest.approx(density, rel=1e-4)
    switch.restore()
    assert type(flasher) is thermo.FlashVL and type(flasher.gas) is thermo.CEOSGas
    state = opened("flashed state")
    assert state.VF == pytest.approx(PropsSI("Q", "T", 250, "P", 60e5, "CO2[0.8]&Nitrogen[0.2]"), abs=1e-4)
    assert state.gas.rho_mass() < state.liquid0.rho_mass()


def test_an_impact_and_a_map():
    impact, deviations = opened("impact"), opened("map")
    assert impact.values.loc["rho", "REFERENCE"] == pytest.approx(
        PropsSI("D", "T", 320, "P", 100e5, "CO2"), rel=1e-5
    )
    assert "rho" in repr(impact) and "density" in repr(deviations)
    assert impact.plot() and deviations.plot()
