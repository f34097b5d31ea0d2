"""Our methods behave as thermo's own do, and thermo's silent failures are closed."""

import math
import warnings

import matplotlib.pyplot as plt
import numpy as np
import pytest
import thermo
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

import thermo_crosscheck as xc
from thermo_crosscheck.analysis.comparing.paper_claims import paper_records
from thermo_crosscheck.core.gases import find_gas
from thermo_crosscheck.core.properties import PROPERTIES, find_property

RECORDS = [
    record
    for record in paper_records() + paper_records(fitted=True)
    if record.status != "unusable" and record.quantity != "second-virial"
]
BY_TEMPERATURE = [record for record in RECORDS if record.quantity != "gas-density"]
each_record = pytest.mark.parametrize("record", RECORDS, ids=lambda record: record.title)


def selected(record):
    obj = getattr(thermo.Chemical(record.CAS, autocalc=False), find_property(record.quantity).thermo_class)
    xc.use(obj, record.method)
    return obj


def inside(record, share):
    """A temperature in the range at which the state exists."""
    gas, (low, high, _) = find_gas(record.CAS), record.T_range
    if record.state == "saturation":
        low, high = max(low, gas.T_triple), min(high, gas.T_critical)
    low = max(low, gas.T_condensation) if record.state == "1 atm" else low
    return low + share * (high - low)


def sutherland(T):
    return 0.01665e-3 * math.sqrt(T / 273) * (1 + 103.9 / 273) / (1 + 103.9 / T)


@each_record
@settings(max_examples=3)
@given(share=st.floats(0.01, 0.99))
def test_array_scalar_and_thermo_routes_agree(record, share):
    obj, T = selected(record), inside(record, share)
    P = (
        xc.correlation(record.CAS, "vapor-pressure", "REVISED")(T)
        if record.state == "saturation" and T < 0.98 * find_gas(record.CAS).T_critical
        else 101325
    )
    value = obj(T, P) if record.quantity == "gas-density" else obj.T_dependent_property(T)
    if "density" in record.quantity:
        value = obj.MW / 1000 / value
    # A saturated vapor's volume is scaled by the pressure, which REVISED gives within 0.1 %.
    assert value == pytest.approx(record(T), rel=1e-3 if record.method == "REVISED_SATURATED" else 1e-12)
    assert record(np.array([T, T]))[1] == pytest.approx(record(T), rel=1e-14)


@settings(max_examples=150)
@given(st.sampled_from(BY_TEMPERATURE), st.floats(0.05, 0.35), st.floats(0.5, 0.9))
def test_derivatives_and_integrals_agree_with_numerical_ones(record, first, second):
    obj, T, end = selected(record), inside(record, first), inside(record, second)
    f, step = obj.T_dependent_property, T * 1e-4
    for order in (1, 2, 3):
        lower = f if order == 1 else lambda T, order=order: obj.T_dependent_property_derivative(T, order - 1)
        numerical = (lower(T + step) - lower(T - step)) / (2 * step)
        assert obj.T_dependent_property_derivative(T, order) == pytest.approx(
            numerical, rel=1e-4, abs=1e-6 * f(T) / T**order
        )
    joints = [573.0] if T < 573 < end else None
    assert obj.T_dependent_property_integral(T, end) == pytest.approx(
        quad(f, T, end, points=joints)[0], rel=1e-7, abs=0
    )
    over_T = quad(lambda T: f(T) / T, T, end, points=joints)[0]
    assert obj.T_dependent_property_integral_over_T(T, end) == pytest.approx(over_T, rel=1e-7, abs=0)


def test_a_derivative_does_not_spike_at_a_joint():
    obj = selected(xc.correlation("CO2", "gas-viscosity", "KIM_2004_SUTHERLAND"))
    assert obj.T_dependent_property_derivative(573.0) == pytest.approx(
        obj.T_dependent_property_derivative(572.9), rel=1e-3
    )


def test_listed_and_chosen_like_thermos_own(registered):
    n2 = thermo.Chemical("nitrogen", T=400)
    viscosity = n2.ViscosityGas
    assert {"KIM_2004_SUTHERLAND", "KIM_2003", "REFERENCE_EOS", "REVISED"} <= viscosity.all_methods
    assert "KIM_2004_SUTHERLAND" in viscosity.valid_methods(400)
    assert "KIM_2003" not in viscosity.valid_methods(400)
    assert "KIM_2004_INVERSE" in n2.VolumeGas.valid_methods_P(100, 101325)
    built = thermo.ViscosityGas(CASRN="7727-37-9", method="KIM_2004_SUTHERLAND")
    assert built(400, 1e5) == pytest.approx(sutherland(400))
    volume = thermo.VolumeGas(CASRN="7727-37-9", MW=28.0134, method_P="KIM_2004_INVERSE")
    assert volume(100, 101325) == pytest.approx(0.0280134 / (316.3233 / 100 + 0.1924))
    with pytest.raises(ValueError, match="Nearest: KIM_2004_SUTHERLAND"):
        viscosity.method = "KIM_2004_SUTHERLND"
    with pytest.raises(ValueError, match=r"\.method_P"):
        n2.VolumeGas.method = "KIM_2004_INVERSE"


def test_solve_property_and_plots(registered):
    n2 = thermo.Chemical("nitrogen")
    n2.ViscosityGas.method = "KIM_2004_SUTHERLAND"
    assert n2.ViscosityGas.solve_property(sutherland(500)) == pytest.approx(500)
    n2.VaporPressure.method = "REFERENCE_EOS"
    assert n2.VaporPressure.solve_property(101325) == pytest.approx(77.355, abs=1e-3)
    n2.ViscosityGas.plot_T_dependent_property(Tmin=300, Tmax=600, methods=["KIM_2004_SUTHERLAND"], show=False)
    T, drawn = plt.gca().lines[0].get_data()
    assert list(drawn) == pytest.approx([sutherland(value) for value in T])
    plt.close("all")
    n2.VolumeGas.plot_isobar(101325, Tmin=95, Tmax=170, methods_P=["KIM_2004_INVERSE"], show=False)
    assert plt.gca().lines[0].get_ydata()[0] == pytest.approx(0.0280134 / (316.3233 / 95 + 0.1924))
    plt.close("all")


def test_a_switch_at_an_unchanged_state_takes_effect(registered):
    n2 = thermo.Chemical("nitrogen", T=400, P=101325)
    stock = n2.mug
    n2.ViscosityGas.method = "KIM_2004_SUTHERLAND"
    assert n2.mug == pytest.approx(sutherland(400), rel=1e-12)
    n2.ViscosityGas.method = "REFPROP_FIT"
    assert n2.mug == stock


def test_a_bypassed_assignment_warns(registered):
    co2 = thermo.Chemical("CO2", T=273, P=35.5e5)
    with pytest.warns(xc.BypassWarning, match="method_P = 'COOLPROP'"):
        co2.ViscosityLiquid.method = "KIM_2003"
    co2.ViscosityLiquid.method_P = "NEGLECT_P"
    assert co2.mul == pytest.approx(0.1055e-3 * (1 - 0.0965))


def test_out_of_range_extrapolates_and_warns_once_for_each_method_and_object():
    def warnings_of(obj, *temperatures):
        with warnings.catch_warnings(record=True, action="always") as caught:
            assert all(obj(T) > 0 for T in temperatures)
        return [(w.category, w.filename) for w in caught]

    record = xc.correlation("CO2", "vapor-pressure", "KIM_2003")
    obj = selected(record)
    assert warnings_of(obj, 250) == []
    assert warnings_of(obj, 350, 360, 210) == [(xc.RangeWarning, __file__)]
    obj.method = "KIM_2004_QUADRATIC"
    assert len(warnings_of(obj, 350, 360)) == len(warnings_of(selected(record), 350)) == 1


@pytest.mark.parametrize(
    "route",
    [
        lambda o: o(250, 1e5),
        lambda o: o.T_dependent_property(250),
        lambda o: o.T_dependent_property_derivative(250),
        lambda o: o.TP_dependent_property_derivative_T(250, 1e5),
        lambda o: o.T_dependent_property_integral(250, 400),
        lambda o: o.calculate(250, o.method),
        lambda o: o.solve_property(sutherland(250)),
        lambda o: o(400, 50e5),
    ],
)
def test_no_route_leaves_the_range_in_silence(route):
    obj = selected(xc.correlation("N2", "gas-viscosity", "KIM_2004_SUTHERLAND"))
    with pytest.raises(xc.RangeWarning):
        route(obj)  # The suite turns our warnings into errors, which thermo must not swallow.
    with pytest.warns(xc.RangeWarning):
        assert route(obj) > 0


def test_a_cold_gas_does_not_jump_to_thermos_floor():
    obj = selected(xc.correlation("N2", "gas-viscosity", "KIM_2004_POWER"))
    with pytest.warns(xc.RangeWarning):
        assert 0.98 * obj(93.0, 1e4) < obj(92.0, 1e4) < obj(93.0, 1e4) < 1e-5


def test_an_impossible_value_is_never_passed_on():
    obj = thermo.Chemical("N2").VaporPressure
    xc.use(obj, "KIM_2004_QUADRATIC_AS_PRINTED", as_printed=True)
    with pytest.warns(xc.RangeWarning, match="impossible"):
        assert obj(90) is None
    with pytest.warns(xc.RangeWarning, match="no value"):
        assert selected(xc.correlation("N2", "vapor-pressure"))(math.nan) is None


def test_a_range_that_starts_in_the_solid_or_liquid_warns():
    with pytest.warns(xc.PhaseWarning, match="no liquid"):
        selected(xc.correlation("CO2", "vapor-pressure", "KIM_2004_LOG"))(180)
    with pytest.warns(xc.PhaseWarning, match="condensed"):
        selected(xc.correlation("Ar", "gas-viscosity", "KIM_2004_POWER"))(60, 101325)


def test_gas_density_is_carried_at_constant_compressibility():
    obj = selected(xc.correlation("N2", "gas-density", "KIM_2004_INVERSE"))
    at_end = 0.0280134 / (316.3233 / 180 + 0.1924)
    assert obj(180, 0.9e5) == pytest.approx(at_end * 101325 / 0.9e5)
    assert obj.TP_dependent_property_derivative_P(180, 1e5) == pytest.approx(-at_end * 101325 / 1e10)
    assert obj.TP_dependent_property_derivative_T(150, 1e5) == pytest.approx(
        (obj(150.01, 1e5) - obj(149.99, 1e5)) / 0.02
    )
    with pytest.warns(xc.RangeWarning, match="80000-120000 Pa"):
        assert obj(180, 5e5) == pytest.approx(at_end * 101325 / 5e5)
    assert obj(360, 101325) == pytest.approx(2 * at_end)


def test_a_users_method_keeps_its_name():
    obj = thermo.Chemical("N2").ViscosityGas
    obj.add_method(lambda T: 1e-5, name="REVISED")
    assert xc.attach(obj).T_dependent_property(300) == 1e-5


def test_each_property_has_only_its_own_methods(registered):
    n2 = thermo.Chemical("nitrogen")
    having = [p.name for p in PROPERTIES if "KIM_2004_SUTHERLAND" in getattr(n2, p.thermo_class).all_methods]
    assert having == ["gas-viscosity"]
    assert "KIM_2003" not in thermo.Chemical("oxygen").ViscosityGas.all_methods
