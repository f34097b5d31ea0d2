"""The methods that REFERENCE selects, and REFERENCE_EOS for conductivity and the caloric properties."""

import json
import pickle

import pytest
import thermo
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc

NEW = ["gas-conductivity", "liquid-conductivity", "liquid-heat-capacity", "enthalpy-of-vaporization"]


def latent_heat(name, T):
    return PropsSI("Hmolar", "T", T, "Q", 1, name) - PropsSI("Hmolar", "T", T, "Q", 0, name)


def test_the_four_further_properties_are_switched_when_named():
    co2 = thermo.Chemical("CO2", T=270, P=100e5)
    assert set(NEW).isdisjoint(xc.use(co2, "REFERENCE_EOS").switched)
    assert set(NEW) < set(xc.use(co2, "REFERENCE_EOS", properties="all").switched)
    assert co2.kl == pytest.approx(PropsSI("L", "T", 270, "P", 100e5, "CO2"))
    assert co2.Cplm == pytest.approx(PropsSI("Cpmolar", "T", 270, "Q", 0, "CO2"))
    assert co2.Hvapm == pytest.approx(latent_heat("CO2", 270))
    assert co2.ThermalConductivityGas(320, 100e5) == pytest.approx(PropsSI("L", "T", 320, "P", 100e5, "CO2"))


def test_a_liquids_enthalpy_has_no_jump_where_the_reference_ends():
    obj = thermo.Chemical("water").HeatCapacityLiquid
    xc.use(obj, "REFERENCE_EOS")
    rise = PropsSI("Hmolar", "T", 350, "Q", 0, "water") - PropsSI("Hmolar", "T", 273.16, "Q", 0, "water")
    assert obj.T_dependent_property_integral(273.16, 350) == pytest.approx(rise, rel=1e-3)
    with pytest.warns(xc.RangeWarning, match="stands in"):
        assert obj.T_dependent_property_integral(350, 272.16) == pytest.approx(-rise - 76, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "T", "measured"), [("n-pentane", 153.167, 2310e-6), ("cyclopentane", 273.15, 555e-6)]
)
def test_a_disputed_reference_warns_and_the_whole_switch_does_better(registered, name, T, measured):
    """The measurements are from the compilation of Martinek et al. 2025."""
    liquid = thermo.Chemical(name, T=T)
    with xc.use(liquid, "REFERENCE_EOS"), pytest.warns(xc.DisputedWarning):
        assert liquid.mul == pytest.approx(PropsSI("V", "T", T, "P", 101325, liquid.CAS))
    flasher = xc.flasher(name, "PR")
    assert any("REFPROP_FIT" in note for note in xc.use(flasher, "REFERENCE").notes)
    saved = thermo.FlashPureVLS.from_json(json.loads(json.dumps(flasher.as_json())))
    for twin in (flasher, saved, pickle.loads(pickle.dumps(flasher))):
        low, high = (twin.flash(T=T, P=P).mu() for P in (1e5, 200e5))
        assert low == pytest.approx(measured, rel=0.04)
        assert high > 1.01 * low


def test_an_associating_liquid_keeps_thermos_rule():
    brine = thermo.Mixture(["water", "ethanol"], zs=[0.7, 0.3])
    rule = brine.ViscosityLiquidMixture.method
    assert "associating" in xc.use(brine, "REFERENCE").skipped["liquid-viscosity of the mixture"]
    assert brine.ViscosityLiquidMixture.method == rule
    wet = thermo.Mixture(["CO2", "water"], zs=[0.99995, 0.00005], T=288, P=150e5)
    xc.use(wet, "REFERENCE")
    assert wet.mu == pytest.approx(PropsSI("V", "T", 288, "P", 150e5, "CO2"), rel=0.005)


def test_a_liquid_mixtures_own_object_is_switched_only_when_named():
    names, zs = ["R32", "R125"], [0.6976, 0.3024]
    blend = thermo.Mixture(["75-10-5", "354-33-6"], zs=zs, T=280, P=20e5)
    stock = blend.mul
    xc.use(blend, "CORRESPONDING_STATES")
    assert blend.mul == stock
    xc.use(blend, "CORRESPONDING_STATES", properties="liquid-viscosity")
    xc.use(blend, "REFERENCE_EOS", properties="liquid-density")
    assert blend.mul == pytest.approx(PropsSI("V", "T", 280, "P", 20e5, "R410A"), rel=0.05)
    fluid = "&".join(f"{name}[{z}]" for name, z in zip(names, zs, strict=True))
    assert blend.rhol == pytest.approx(PropsSI("D", "T", 280, "P", 20e5, fluid), rel=1e-4)


def test_a_gas_without_a_model_in_coolprop_still_feels_the_pressure():
    monoxide = thermo.Chemical("carbon monoxide", T=300, P=300e5)
    xc.use(monoxide, "REFERENCE")
    with pytest.warns(xc.FallbackWarning):  # It is much like nitrogen.
        assert monoxide.mu == pytest.approx(PropsSI("V", "T", 300, "P", 300e5, "N2"), rel=0.04)


def test_an_ideal_gas_is_quiet_as_far_as_a_table_confirms_it():
    water, methane = (thermo.Chemical(name).HeatCapacityGas for name in ("water", "methane"))
    for obj in (water, methane):
        xc.use(obj, "REFERENCE_EOS")
    assert water(200) == pytest.approx(PropsSI("Cp0molar", "T|gas", 200, "Dmolar", 1e-6, "water"))
    assert methane(1000) == pytest.approx(PropsSI("Cp0molar", "T", 1000, "Dmolar", 1e-6, "methane"))
    with pytest.warns(xc.RangeWarning):
        methane(9000)


@pytest.mark.parametrize("T", [296, 300, 302])
def test_a_dense_blend_is_quiet_on_both_sides_of_its_critical_temperature(T):
    viscosity = xc.flasher(["CO2", "N2"]).flash(T=T, P=150e5, zs=[0.95, 0.05]).mu()
    assert viscosity == pytest.approx(xc.mixture_viscosity("CO2=0.95,N2=0.05", T, 150e5), rel=1e-3)


@pytest.mark.parametrize(
    ("gas", "T"),
    [("N2=0.78,O2=0.2195,water=0.0005", 260), ("N2=0.75,CO2=0.14,water=0.1,CO=0.01", 1400), ("methane", 700)],
)
def test_cold_humid_air_and_hot_gases_are_quiet(gas, T):
    flasher = xc.flasher(gas)
    state = flasher.flash(T=T, P=1e5, zs=flasher.zs)
    assert state.V() == pytest.approx(8.314463 * T / 1e5, rel=2e-3)
    assert state.Cp() == pytest.approx(xc.flasher(gas, "PR").flash(T=T, P=1e5, zs=flasher.zs).Cp(), rel=0.01)
