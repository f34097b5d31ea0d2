"""SOP 24 and Ha (1999) inside thermo and chemicals."""

import json
import pickle

import chemicals
import pytest
import thermo
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc
from thermo_crosscheck.flammability import tabulated_limits
from thermo_crosscheck.papers.ha_1999 import ALCOHOLS


def test_weiss_is_a_gas_volume_method(registered):
    co2 = thermo.Chemical("CO2", T=298.15)
    co2.VolumeGas.method_P = "WEISS_1974"
    assert co2.Vmg == pytest.approx(8.314462618 * 298.15 / 101325 - 123.2e-6, abs=1e-8)
    assert co2.rhog == pytest.approx(PropsSI("D", "T", 298.15, "P", 101325, "CO2"), rel=1e-4)
    with pytest.warns(xc.RangeWarning, match="273-313 K"):
        co2.VolumeGas(400, 1e5)


@pytest.mark.parametrize(("x", "printed", "digits"), [(1.0, 100816, 0), (350e-6, 35.3506, 4)])
def test_virial_gas_gives_the_worked_examples(x, printed, digits):
    assert round(xc.weiss_gas(298.15, 101325, x).fugacities()[0], digits) == printed


@pytest.mark.parametrize("x", [1.0, 0.4, 350e-6])
def test_virial_gas_at_other_states_and_its_derivatives(x):
    start = xc.weiss_gas(x=x)
    gas, colder, warmer = (start.to(T=T, P=3e5, zs=start.zs) for T in (280.0, 279.99, 280.01))
    assert gas.fugacities()[0] == pytest.approx(xc.fugacity_co2(280, 3e5, x), rel=2e-5)
    for value, slope in (("B", "dB_dT"), ("dB_dT", "d2B_dT2"), ("C", "dC_dT"), ("V", "dV_dT")):
        numerical = (getattr(warmer, value)() - getattr(colder, value)()) / 0.02
        assert getattr(gas, slope)() == pytest.approx(numerical, rel=1e-6, abs=0)
    slope = (warmer.lnphis()[0] - colder.lnphis()[0]) / 0.02
    by_paper = (xc.fugacity_co2(280.01, 3e5, x) / xc.fugacity_co2(279.99, 3e5, x) - 1) / 0.02
    # thermo's mixing rule for C cannot give B² exactly in mid-composition, which leaves terms in P².
    assert slope == pytest.approx(by_paper, rel=2e-3)
    mixed = sum(z * (a - b) for z, a, b in zip(gas.zs, warmer.lnphis(), colder.lnphis(), strict=True)) / 0.02
    assert gas.H_dep() == pytest.approx(-gas.R * 280**2 * mixed, rel=1e-5)


def test_virial_gas_is_saved_and_guards_its_range(registered):
    gas = xc.weiss_gas(x=350e-6)
    for twin in (
        thermo.VirialGas.from_json(json.loads(json.dumps(gas.as_json()))),
        pickle.loads(pickle.dumps(gas)),
    ):
        assert twin.to(T=280.0, P=1e5, zs=gas.zs).fugacities()[0] == pytest.approx(
            xc.fugacity_co2(280, 1e5, 350e-6)
        )
    with pytest.warns(xc.RangeWarning, match="273-313 K"):
        gas.to(T=400.0, P=1e5, zs=gas.zs)
    with pytest.raises(ValueError, match="is for CO2"):
        xc.WeissVirial(["124-38-9", "74-82-8"], [304, 190], [7e6, 4e6], [1e-4, 1e-4], [0.2, 0.01])


def test_ha_is_a_method_of_chemicals():
    xc.register()
    assert "HA_1999" in chemicals.LFL_methods(CASRN="67-56-1")
    assert chemicals.LFL(CASRN="67-56-1", method="HA_1999") == pytest.approx(0.0633, abs=5e-5)
    assert chemicals.UFL(CASRN="67-56-1", method="HA_1999") == pytest.approx(0.3690, abs=5e-5)
    assert "HA_1999" not in chemicals.LFL_methods(CASRN="67-63-0")
    xc.unregister()
    assert "HA_1999" not in chemicals.UFL_methods(CASRN="67-56-1")


def test_use_sets_a_chemicals_limits():
    methanol = thermo.Chemical("methanol")
    stock = methanol.LFL
    with xc.use(methanol, "HA_1999"):
        assert methanol.LFL == pytest.approx(0.0633, abs=5e-5)
    assert stock == methanol.LFL
    with pytest.raises(ValueError, match="does not cover 'isopropanol'"):
        xc.use(thermo.Chemical("isopropanol"), "HA_1999")


def test_the_hosts_impossible_limit_is_dropped():
    assert all(0 < limit < 1 for limit in tabulated_limits("111-87-5", "LFL").values())


def test_the_lower_limit_as_a_property_object(registered):
    limit = xc.LowerFlammabilityLimit("methanol")
    assert (limit.method, limit(573.15)) == ("HA_1999", pytest.approx(0.0495, abs=5e-5))
    limit.method = "ZABETAKIS"
    assert limit(573.15) == pytest.approx(0.0533, abs=5e-5)
    assert limit.solve_property(0.0583) == pytest.approx(473.15, abs=1)
    namespace = {"LowerFlammabilityLimit": xc.LowerFlammabilityLimit}
    for twin in (
        limit.from_json(json.loads(json.dumps(limit.as_json()))),
        pickle.loads(pickle.dumps(limit)),
        eval(repr(limit), namespace),
    ):
        assert twin(400) == limit(400)
    with pytest.warns(xc.RangeWarning, match="no value"):
        assert limit(3000) is None


@pytest.mark.parametrize("alcohol", ALCOHOLS, ids=lambda alcohol: alcohol.name)
def test_flash_points(alcohol):
    assert xc.flash_point(alcohol.name) == pytest.approx(chemicals.T_flash(alcohol.CAS), abs=6.5)


def test_the_flash_point_takes_the_chemicals_own_vapor_pressure():
    ethanol = thermo.Chemical("ethanol")
    ethanol.VaporPressure.add_method(lambda T: 101325 * 0.035 * 2 ** ((T - 298.15) / 10), Tmin=200, Tmax=500)
    assert xc.flash_point(ethanol) == pytest.approx(298.15)
