"""What users have saved opens whole. Commit 3ba41e0 wrote the samples, but for those under ``REFERENCE``."""

import gzip
import json
import pickle
from pathlib import Path

import pytest
import thermo
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc

STORED = Path(__file__).parents[1] / "stored"
MY_FIT_AT_546_K = 2e-5 * 2**0.5
IMPURE_CO2 = "CO2[0.97]&Nitrogen[0.03]"


def opened(stem, form, kind=None):
    saved = gzip.decompress((STORED / f"{stem}_v1.{form}.gz").read_bytes())
    if form == "pickle":
        return pickle.loads(saved)
    xc.register()
    return kind.from_json(json.loads(saved))


# thermo's own JSON and pickles change between its versions.
pytestmark = pytest.mark.skipif(thermo.__version__ < "0.6.1", reason="written with thermo 0.6.1")


@pytest.mark.parametrize("form", ["pickle", "json"])
def test_a_flasher(form):
    thermo.Chemical("N2")
    flasher = opened("flasher", form, thermo.FlashVL)
    package = flasher.correlations
    assert package.ViscosityGasMixture.method == "CORRESPONDING_STATES"
    assert [pure.method[:9] for pure in package.HeatCapacityGases] == ["KIM_2004_", "REFERENCE"]
    state = flasher.flash(T=400, P=50e5, zs=[1e-12, 1 - 1e-12])
    assert state.mu() == pytest.approx(PropsSI("V", "T", 400, "P", 50e5, "CO2"), rel=1e-6)


@pytest.mark.parametrize("form", ["pickle", "json"])
def test_a_package_with_a_fit(form):
    thermo.Chemical("N2")
    nitrogen, co2 = opened("package", form, thermo.PropertyCorrelationsPackage).ViscosityGases
    assert (nitrogen.method, co2.method) == ("MY_FIT", "KIM_2004_OFFSET_POWER")
    assert nitrogen(546, 1e5) == pytest.approx(MY_FIT_AT_546_K)
    assert co2(400, 1e5) == pytest.approx(xc.correlation("CO2", "gas-viscosity", co2.method)(400))


def test_our_own_objects_in_a_pickle():
    saved = opened("others", "pickle")
    assert saved["fit"](546) == pytest.approx(MY_FIT_AT_546_K)
    assert saved["virial gas"].phis()[0] == pytest.approx(xc.weiss_gas(x=4e-4).phis()[0])
    assert saved["limit"](350) == xc.LowerFlammabilityLimit("ethanol")(350)
    assert saved["audit"].poor_defaults().empty
    assert "argon" in repr(saved["audit"].summary)
    assert saved["correlation"](400) == xc.correlation("N2", "gas-viscosity", "KIM_2004_POWER")(400)
    assert saved["chemical"].mug == pytest.approx(PropsSI("V", "T", 400, "P", 101325, "N2"))


@pytest.mark.parametrize("form", ["pickle", "json"])
def test_a_flasher_on_the_reference_equation(form):
    flasher = opened("reference_flasher", form, thermo.FlashVL)
    assert flasher.correlations.ThermalConductivityGasMixture.method == "CORRESPONDING_STATES"
    state = flasher.flash(T=288, P=150e5, zs=[0.97, 0.03])
    assert state.rho_mass() == pytest.approx(PropsSI("D", "T", 288, "P", 150e5, IMPURE_CO2), rel=1e-4)


def test_a_chemical_and_a_stream_with_their_whole_state():
    saved = opened("whole_state", "pickle")
    assert saved["chemical"].Cp == pytest.approx(PropsSI("C", "T", 320, "P", 100e5, "CO2"), rel=1e-4)
    assert saved["stream"].Q == pytest.approx(10 / PropsSI("D", "T", 288, "P", 150e5, IMPURE_CO2), rel=1e-4)
