import copy

import pytest
import thermo
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc


def test_it_reports_what_was_switched_what_was_not_and_what_is_out_of_range():
    n2 = thermo.Chemical("nitrogen", T=400)
    switch = xc.use(n2, "KIM_2004")
    assert switch.switched["gas-viscosity"] == n2.ViscosityGas.method == "KIM_2004_QUADRATIC"
    assert set(switch.skipped) == {"liquid-viscosity", "liquid-density"}
    assert set(switch.out_of_range) == {"gas-density", "vapor-pressure", "surface-tension"}
    assert "90-180 K" in repr(switch)
    assert n2.mug == pytest.approx((0.00319 + 4.95e-5 * 400 - 1.1e-8 * 400**2) * 1e-3)
    assert "unusable" in xc.use(n2, "KIM_2003").skipped["vapor-pressure"]


def test_it_reaches_a_liquid():
    co2 = thermo.Chemical("CO2", T=273, P=35.5e5)
    before = co2.mul, co2.rhol
    with xc.use(co2, "KIM_2003"):
        assert co2.mul == pytest.approx(0.1055e-3 * (1 - 0.0965))
        assert co2.rhol == pytest.approx(-7.6242e-4 * 273**3 + 0.54531 * 273**2 - 133.77 * 273 + 12320)
    assert (co2.mul, co2.rhol) == before


def test_nested_blocks_restore_after_an_exception():
    n2 = thermo.Chemical("nitrogen", T=400, P=50e5)
    stock = n2.mug
    with xc.use(n2, "REFERENCE_EOS"):
        with pytest.raises(KeyError), xc.use(n2, "KIM_2004"):
            raise KeyError
        assert n2.mug == pytest.approx(PropsSI("V", "T", 400, "P", 50e5, "Nitrogen"))
    assert n2.mug == stock


def test_a_switch_never_reaches_another_object(registered):
    first, second = thermo.Chemical("nitrogen"), thermo.Chemical("nitrogen")
    blend = thermo.Mixture(["nitrogen", "argon"], zs=[0.5, 0.5])
    before = second.mug, blend.mug
    xc.use(first, "KIM_2004")
    assert (second.mug, blend.mug, thermo.Chemical("nitrogen").mug) == (*before, before[0])


def test_thermos_copy_is_the_object_itself_as_the_docs_warn():
    obj = xc.attach(thermo.Chemical("nitrogen").ViscosityGas)
    assert copy.deepcopy(obj) is obj


def test_the_phase_and_enthalpy_follow():
    n2 = thermo.Chemical("nitrogen", T=76, P=70_000)
    assert n2.phase == "g"
    xc.use(n2, "KIM_2004_QUADRATIC", properties="vapor-pressure")  # 62 kPa at 76 K, for the true 86
    assert n2.phase == "l"
    hot = thermo.Chemical("nitrogen", T=1298.15)
    xc.use(hot, "KIM_2004", properties="heat-capacity")
    rise = 460.67 * sum(
        c * (1298.15**p - 298.15**p) / p for p, c in enumerate((0.05952, 1.33e-5, -2.072e-9), 1)
    )
    assert hot.Hm == pytest.approx(rise, rel=1e-3)


def test_an_unknown_method_changes_nothing():
    n2 = thermo.Chemical("nitrogen")
    with pytest.raises(ValueError, match="Nearest: KIM_2004"):
        xc.use(n2, "KIM2004")
    with pytest.raises(ValueError, match="unusable"):
        xc.use(n2.VaporPressure, "KIM_2003")
    with pytest.raises(TypeError, match="not str"):
        xc.use("nitrogen", "KIM_2004")
    assert n2.mug == thermo.Chemical("nitrogen").mug


def test_thermos_own_methods_and_one_component():
    blend = thermo.Mixture(["nitrogen", "argon"], zs=[0.5, 0.5])
    assert xc.use(blend, "LUCAS_GAS", component="Ar").switched == {"gas-viscosity of argon": "LUCAS_GAS"}


def test_a_wrapper_with_units():
    import thermo.units

    u = thermo.units.u
    n2 = thermo.units.Chemical("nitrogen", T=273 * u.K)
    xc.use(n2, "KIM_2004_POWER")
    assert n2.mug.m_as("Pa*s") == pytest.approx(0.017e-3)
