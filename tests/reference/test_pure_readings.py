import numpy as np
import pytest
import thermo
from CoolProp.CoolProp import PropsSI

from thermo_crosscheck.core.errors import BeyondReferenceError, NoSuchStateError
from thermo_crosscheck.core.properties import ALL_PROPERTIES, COMPARABLE, SATURATION_PRESSURES, find_property
from thermo_crosscheck.reference.library import names_by_CAS
from thermo_crosscheck.reference.pure import IDEAL_GAS_HOLDS_TO, find_fluid
from thermo_crosscheck.reference.readings import READINGS

WATER, CO2, CO, NITROGEN = "7732-18-5", "124-38-9", "630-08-0", "7727-37-9"


def test_every_property_has_a_reading():
    assert set(COMPARABLE) - set(SATURATION_PRESSURES) <= set(READINGS)


@pytest.mark.parametrize(
    ("name", "output", "at", "state"),
    [
        ("gas-conductivity", "L", "1 atm", ("P", 101325)),
        ("gas-conductivity", "L", "saturation", ("Q", 1)),
        ("liquid-conductivity", "L", "saturation", ("Q", 0)),
        ("liquid-conductivity", "L", 300e5, ("P", 300e5)),
        ("liquid-heat-capacity", "Cpmolar", "saturation", ("Q", 0)),
        ("liquid-heat-capacity", "Cpmolar", 300e5, ("P", 300e5)),
    ],
)
def test_readings_follow_coolprop(name, output, at, state):
    value = find_fluid(WATER).value(find_property(name), 550.0, at)
    assert value == pytest.approx(PropsSI(output, "T", 550, *state, "Water"), rel=1e-9)


def test_enthalpy_of_vaporization_is_that_of_the_steam_tables():
    water, quantity = find_fluid(WATER), find_property("enthalpy-of-vaporization")
    assert water.value(quantity, 373.15, "saturation") / water.MW == pytest.approx(2256.4, abs=0.1)
    with pytest.raises(NoSuchStateError, match="above the critical point"):
        water.value(quantity, 650.0, "saturation")


def test_heat_capacity_along_saturation_is_the_slope_of_the_entropy():
    hot, cold = (PropsSI("Smolar", "T", T, "Q", 0, "CO2") for T in (290.01, 289.99))
    assert find_fluid(CO2).heat_capacity_along_saturation(290.0) == pytest.approx(
        290 * (hot - cold) / 0.02, rel=1e-5
    )


def test_a_fluid_has_a_property_where_coolprop_computes_it():
    assert not find_fluid(CO).has(find_property("gas-conductivity"))
    for CAS in names_by_CAS():
        fluid = find_fluid(CAS)
        T = fluid.T_triple + 0.8 * (fluid.Tc - fluid.T_triple)
        for quantity in ALL_PROPERTIES:
            try:
                computed = fluid.value(quantity, T, "saturation") > 0
            except BeyondReferenceError:
                computed = False
            assert fluid.has(quantity) == computed, (fluid.name, quantity.name)


@pytest.mark.parametrize(("name", "T"), [("liquid-density", 70.0), ("gas-density", 130.0)])
def test_a_solid_is_known_by_the_melting_line(name, T):
    with pytest.raises(NoSuchStateError, match="solid"):
        find_fluid(NITROGEN).value(find_property(name), T, 1e9)


def test_water_is_a_liquid_at_the_ice_point_and_nitrogen_is_none_below_its_triple_point():
    water = find_fluid(WATER)
    # IAPWS at 0 °C.
    assert water.value(find_property("liquid-density"), 273.15, 101325.0) == pytest.approx(999.843, abs=1e-3)
    assert water.value(find_property("liquid-viscosity"), 273.15, 101325.0) == pytest.approx(
        1791.8e-6, rel=1e-4
    )
    assert water.vapor_pressure(273.15) == pytest.approx(611.21, abs=0.01)
    with pytest.raises(NoSuchStateError, match="below the triple"):
        find_fluid(NITROGEN).value(find_property("liquid-density"), 63.14, 101325.0)


@pytest.mark.parametrize(("name", "side"), [("gas-density", -1), ("liquid-density", 1)])
@pytest.mark.parametrize("reduced", [0.7, 0.9997, 0.999987])
def test_a_state_just_beside_saturation_is_not_taken_for_the_saturated_one(name, side, reduced):
    nitrogen = find_fluid(NITROGEN)
    T = reduced * nitrogen.Tc
    P = PropsSI("P", "T", T, "Q", 0, "Nitrogen") * (1 + side * 8e-5)
    density = nitrogen.value(find_property(name), T, P)
    assert density == pytest.approx(PropsSI("D", "T", T, "P", P, "Nitrogen"), rel=1e-6)


@pytest.mark.parametrize("name", IDEAL_GAS_HOLDS_TO)
def test_the_ideal_gas_holds_past_the_equation_of_state_as_far_as_is_claimed(name):
    fluid = find_fluid({name: CAS for CAS, name in names_by_CAS().items()}[name])
    tables, quantity = thermo.HeatCapacityGas(CASRN=fluid.CAS), find_property("heat-capacity")
    # For the elements, thermo has JANAF's values as Shomate's fit.
    JANAF = "JANAF" if "JANAF" in tables.all_methods else "WEBBOOK_SHOMATE"
    for T in np.arange(100.0, IDEAL_GAS_HOLDS_TO[name] + 1, 100).tolist():
        if T >= tables.T_limits[JANAF][0] and not fluid.T_triple <= T <= fluid.T_max:
            assert fluid.value(quantity, T, "ideal gas") == pytest.approx(
                tables.calculate(T, JANAF), rel=0.01
            )
