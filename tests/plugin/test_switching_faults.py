"""Switches that once went wrong in silence."""

import copy
import gc

import pandas as pd
import pytest
import thermo
from CoolProp.CoolProp import PropsSI
from pytest import approx

import thermo_crosscheck as xc
from thermo_crosscheck.plugin.hosts import choice


def test_two_switches_are_restored_in_the_order_they_were_made():
    co2 = thermo.Chemical("CO2", T=320, P=100e5)
    stock = co2.rho, co2.Cp
    first, second = xc.use(co2, "REFERENCE"), xc.use(co2, "KIM_2004")
    first.restore()
    second.restore()
    assert (co2.rho, co2.Cp) == stock and type(co2) is thermo.Chemical


def test_a_users_own_method_overrules_the_state():
    water = thermo.Chemical("water")
    xc.use(water, "REFERENCE")
    water.VolumeLiquid.add_method(2e-5)
    assert water.rho == approx(water.MW / 1000 / 2e-5)


def test_the_equation_of_state_alone_keeps_the_phases_own_heat_capacity():
    constants, package = thermo.ChemicalConstantsPackage.from_IDs(["N2"])
    own = thermo.HeatCapacityGas()
    own.add_method(40.0, Tmin=50, Tmax=2000)
    critical = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas}
    gas, liquid = (kind(thermo.PRMIX, critical, [own]) for kind in (thermo.CEOSGas, thermo.CEOSLiquid))
    flasher = thermo.FlashPureVLS(constants, package, gas, [liquid], [])
    xc.use(flasher, "REFERENCE", properties="equation-of-state")
    assert flasher.flash(T=300, P=1e3).Cp() == approx(40, abs=0.01)


def test_the_report_says_that_a_frozen_copy_may_be_switched():
    original = thermo.Chemical("N2", T=400)
    twin = copy.deepcopy(original)
    stock = twin.mu
    gc.freeze()
    try:
        report = xc.use(original, "KIM_2004")
    finally:
        gc.unfreeze()
    assert twin.mu == stock or "gc.freeze()" in repr(report)


def test_thermos_global_package_stays_as_it_is():
    package = thermo.iapws_correlations
    before = [(type(obj), obj.method) for obj in (*package.HeatCapacityGases, *package.VaporPressures)]
    gas, liquid = thermo.IAPWS95Gas(T=300, P=1e5, zs=[1]), thermo.IAPWS95Liquid(T=300, P=1e5, zs=[1])
    flasher = thermo.FlashPureVLS(thermo.iapws_constants, package, gas, [liquid], [])
    with xc.use(flasher, "REFERENCE") as report:
        assert "heat-capacity" in report.switched
        assert flasher.flash(T=400, P=1e5).Cp_mass() == approx(
            PropsSI("C", "T", 400, "P", 1e5, "Water"), 1e-4
        )
        assert [(type(o), o.method) for o in (*package.HeatCapacityGases, *package.VaporPressures)] == before
    assert flasher.correlations is package and flasher.gas is gas


@pytest.mark.parametrize(
    ("fluid", "read"),
    [
        ("water", lambda mixture: mixture.SG),
        ("water", lambda mixture: mixture.rhog_STP),
        ("hexane", lambda mixture: mixture.Hc_volumetric_g()),
    ],
)
def test_a_gas_at_standard_conditions_is_a_gas(fluid, read):
    vapor = thermo.Mixture([fluid], zs=[1], T=400)
    stock = read(vapor)
    xc.use(vapor, "REFERENCE")
    assert read(vapor) == approx(stock, rel=1e-3)


def test_the_excess_enthalpy_of_a_liquid_counts_from_one_atmosphere():
    water = thermo.Chemical("water")
    xc.use(water, "REFERENCE")
    compression = PropsSI("Hmolar", "T", 300, "P", 1e6, "Water") - PropsSI(
        "Hmolar", "T", 300, "P", 1e5, "Water"
    )
    assert abs(water.calc_H_excess(300, 1e6) - compression) < 100


def test_an_absent_component_need_not_be_in_coolprop():
    mixture = thermo.Mixture(["N2", "hexadecane"], zs=[1, 0], T=300, P=200e5)
    xc.use(mixture, "REFERENCE")
    assert mixture.rho == approx(PropsSI("D", "T", 300, "P", 200e5, "N2"), rel=1e-5)


def test_a_registered_object_equals_its_saved_copy(registered):
    viscosity = thermo.ViscosityLiquid(CASRN="64-17-5")
    assert viscosity.__dict__ == thermo.ViscosityLiquid.from_json(viscosity.as_json()).__dict__


def test_a_method_chosen_on_an_agent_takes_effect():
    blend = xc.agent("IG-541", 288, 300e5)
    blend.VolumeGasMixture.method = "IDEAL"
    assert blend.rhog == approx(300e5 * blend.MW / 1000 / (8.314462618 * 288))
    blend, stock = xc.agent("IG-541", 288, 300e5), xc.agent("IG-541", 288, 300e5, stock=True)
    with pytest.warns(xc.RangeWarning):
        for each in (blend, stock):
            xc.use(each, "KIM_2004", properties="gas-density")
        assert blend.rhog == approx(stock.rhog)


def test_an_agent_gives_thermos_number_for_what_its_state_lacks():
    humid, stock = (xc.agent({"N2": 0.97, "water": 0.03}, 350, 1e5, stock=each) for each in (False, True))
    assert humid.mugs == approx(stock.mugs, rel=0.02)
    assert humid.rhogs == approx(stock.rhogs, rel=0.02)
    assert (humid.rhol, humid.mul, humid.Cpl) == approx((stock.rhol, stock.mul, stock.Cpl))


def test_what_we_have_just_built_needs_no_search_of_the_heap(monkeypatch):
    monkeypatch.setattr(choice, "live_instances", lambda kinds: pytest.fail("the heap was searched"))
    assert xc.flasher(["CO2", "N2"]).flash(T=300, P=1e5, zs=[0.5, 0.5]).VF == 1
    assert xc.agent("IG-55").phase == "g"
    with pytest.raises(pytest.fail.Exception):
        xc.use(thermo.Mixture(["N2", "Ar"], zs=[0.5, 0.5]), "KIM_2004")


@pytest.mark.parametrize("model", ["PR", "SRK", "IDEAL"])
def test_a_flasher_takes_thermos_models_by_name(model):
    def flashed(flasher):
        state = flasher.flash(T=250, P=10e5, zs=[0.3, 0.7])
        return state.VF, state.rho(), state.H()

    flasher = xc.flasher(["methane", "propane"], "SRK" if model == "PR" else "PR")
    before = flashed(flasher)
    with xc.use(flasher, model):
        assert flashed(flasher) == approx(flashed(xc.flasher(["methane", "propane"], model)))
    assert flashed(flasher) == before
    with pytest.raises(ValueError, match="method of a flasher"):
        xc.use(thermo.Chemical("N2"), "PR")


def test_a_fitted_pair_lies_over_the_reference_and_outlives_it():
    """The measurements are those of CO2 in methanol at 263.15 K, doi 10.1016/j.fluid.2008.05.002."""
    measured = pd.DataFrame({"T [K]": 263.15, "P [kPa]": [792, 1205, 2046, 2527]})
    measured["x_CO2"] = 0.1234, 0.206, 0.3937, 0.6628
    fit = xc.fit_pair(["CO2", "methanol"], model="REFERENCE", data=measured)
    mixture = thermo.Mixture(["CO2", "methanol"], zs=[0.206, 0.794], T=263.15, P=30e5)
    stock, reference = mixture.Pbubble, xc.use(mixture, "REFERENCE")
    shipped = mixture.Pbubble
    with xc.use(mixture, fit):
        assert mixture.Pbubble == approx(1205e3, rel=0.01) and shipped != approx(1205e3, rel=0.01)
    assert mixture.Pbubble == approx(shipped)
    with xc.use(mixture, fit):
        reference.restore()
        assert mixture.Pbubble == approx(1205e3, rel=0.01)
    assert mixture.Pbubble == stock
