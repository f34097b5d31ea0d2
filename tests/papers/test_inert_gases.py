"""The 2003 and 2004 equations against CoolProp, which is called directly here."""

import numpy as np
import pytest
from CoolProp import CoolProp

import thermo_crosscheck as xc
from thermo_crosscheck.core.equation import Correlation
from thermo_crosscheck.papers import equations

# The mean and largest deviation [%] from CoolProp 8.1.0, as they were measured before this code was written.
DEVIATIONS = """
Ar  gas-viscosity    KIM_2004_POWER        3.2  32
Ar  gas-viscosity    KIM_2004_SUTHERLAND   3.0  5.1
Ar  gas-viscosity    KIM_2004_OFFSET_POWER 4.9  11
Ar  gas-viscosity    KIM_2004_QUADRATIC    3.1  9.2
N2  gas-viscosity    KIM_2004_POWER        2.6  30
N2  gas-viscosity    KIM_2004_SUTHERLAND   2.5  5.7
N2  gas-viscosity    KIM_2004_OFFSET_POWER 3.3  7.1
N2  gas-viscosity    KIM_2004_QUADRATIC    2.1  23
CO2 gas-viscosity    KIM_2004_POWER        2.0  10
CO2 gas-viscosity    KIM_2004_SUTHERLAND   3.7  6.8
CO2 gas-viscosity    KIM_2004_OFFSET_POWER 3.3  5.6
CO2 gas-viscosity    KIM_2004_QUADRATIC    2.1  4.6
Ar  gas-density      KIM_2004_QUADRATIC    8.8  17
Ar  gas-density      KIM_2004_INVERSE      0.41 2.4
N2  gas-density      KIM_2004_QUADRATIC    1.5  7.6
N2  gas-density      KIM_2004_INVERSE      1.8  4.9
CO2 gas-density      KIM_2004_QUADRATIC    14   43
CO2 gas-density      KIM_2004_CUBIC        5.3  29
CO2 gas-density      KIM_2004_INVERSE      0.82 2.2
Ar  vapor-pressure   KIM_2004_QUADRATIC    13   146
Ar  vapor-pressure   KIM_2004_LOG          0.11 0.19
N2  vapor-pressure   KIM_2004_QUADRATIC    9.0  35
N2  vapor-pressure   KIM_2004_LOG          0.24 0.37
CO2 vapor-pressure   KIM_2004_QUADRATIC    2.6  23
CO2 vapor-pressure   KIM_2004_LOG          3.9  15
N2  heat-capacity    KIM_2004_QUADRATIC    0.76 3.5
CO2 heat-capacity    KIM_2004_QUADRATIC    3.1  11
CO2 heat-capacity    KIM_2004_CUBIC        0.97 3.4
Ar  surface-tension  KIM_2004_LINEAR       4.2  29
N2  surface-tension  KIM_2004_LINEAR       11   23
CO2 surface-tension  KIM_2004_LINEAR       7.0  44
CO2 vapor-pressure   KIM_2003              0.60 2.2
CO2 liquid-density   KIM_2003              0.49 1.7
CO2 gas-density      KIM_2003_AS_PRINTED   67   78
CO2 liquid-viscosity KIM_2003              3.6  16
CO2 gas-viscosity    KIM_2003              4.4  12
Ar  gas-viscosity    KIM_2003              3.2  4.3
N2  gas-viscosity    KIM_2003              0.99 2.0
"""
ROWS = [line.split() for line in DEVIATIONS.strip().splitlines()]
RECORDS = [e for e in equations() if isinstance(e, Correlation)]
OUTPUTS = {
    "viscosity": "viscosity",
    "density": "rhomass",
    "pressure": "p",
    "tension": "surface_tension",
    "capacity": "cp0molar",
}


def reference(record, T):
    """CoolProp's value in the record's own state, or NaN where that does not exist."""
    state = CoolProp.AbstractState("HEOS", record.CAS)
    if record.state == "saturation":
        if not state.Ttriple() <= T <= state.T_critical():
            return np.nan
        state.update(CoolProp.QT_INPUTS, int(record.quantity.startswith("gas")), T)
    else:
        condensation = {"argon": 87.302, "nitrogen": 77.354, "carbon dioxide": 194.685}[record.fluid]
        if record.state == "1 atm" and T < condensation:
            return np.nan
        state.specify_phase(CoolProp.iphase_gas)
        state.update(CoolProp.PT_INPUTS, 101325 if record.state == "1 atm" else 1, T)
    return getattr(state, OUTPUTS[record.quantity.split("-")[1]])()


def errors(record, T=None):
    T = np.linspace(*record.T_range[:2], 201) if T is None else T
    found = np.abs(record(T) / [reference(record, value) for value in T] - 1) * 100
    return found[~np.isnan(found)]


def to_its_digits(text):
    return pytest.approx(float(text), abs=0.65 * 10 ** -len(text.partition(".")[2]))


@pytest.mark.parametrize(("gas", "quantity", "method", "mean", "largest"), ROWS)
def test_deviation_from_coolprop(gas, quantity, method, mean, largest):
    found = errors(xc.correlation(gas, quantity, method))
    assert (found.mean(), found.max()) == (to_its_digits(mean), to_its_digits(largest))
    summary = xc.compare(gas, quantity, methods=method).summary.loc[method]
    assert (summary.n, summary.aape, summary.max_ape) == pytest.approx(
        (len(found), found.mean(), found.max()), abs=0.002
    )


def test_every_usable_equation_is_in_that_table():
    usable = [e for e in RECORDS if e.method.startswith("KIM") and e.status != "unusable"]
    assert len(usable) == len(ROWS) - 1


def test_the_branches_of_co2_sutherland():
    record = xc.correlation("CO2", "gas-viscosity", "KIM_2004_SUTHERLAND")
    assert errors(record, np.linspace(293, 573, 201)).mean() == to_its_digits("0.7")
    assert errors(record, np.linspace(573.001, 1000, 201)).mean() == to_its_digits("5.7")
    assert record(573.001) / record(573.0) == pytest.approx(0.97, abs=0.005)


@pytest.mark.parametrize("record", [e for e in RECORDS if e.family], ids=lambda e: e.title)
def test_the_short_name_selects_the_form_with_the_least_mean_deviation(record):
    forms = [
        e for e in RECORDS if (e.source, e.CAS, e.quantity) == (record.source, record.CAS, record.quantity)
    ]
    assert xc.correlation(record.fluid, record.quantity, "KIM_2004") is min(
        forms, key=lambda e: errors(e).mean()
    )


@pytest.mark.parametrize("record", [e for e in RECORDS if e.status == "corrected"], ids=lambda e: e.title)
def test_each_printed_form_is_far_off(record):
    assert errors(xc.correlation(record.fluid, record.quantity, record.method + "_AS_PRINTED")).mean() > 50


def test_an_unusable_equation_is_evaluable_with_a_warning():
    with pytest.warns(xc.UnusableWarning, match="470 t/m³"):
        assert xc.correlation("N2", "gas-density", "KIM_2003")(220) == pytest.approx(2139.0 * 220)


@pytest.mark.parametrize("record", [e for e in RECORDS if e.status == "fitted"], ids=lambda e: e.title)
def test_revised_holds_half_a_percent_over_the_papers_ranges(record):
    # The fits are on Chebyshev nodes, so these are other points but for the two ends.
    found = errors(record, np.linspace(*record.T_range[:2], 601))
    assert len(found) >= 600
    assert found.max() < 0.5
    Tc = CoolProp.PropsSI("Tcrit", record.CAS)
    for paper in RECORDS:
        if (paper.CAS, paper.quantity, paper.state) == (record.CAS, record.quantity, record.state):
            T = np.array([T for T in np.linspace(*paper.T_range[:2], 201) if reference(paper, T) > 0])
            assert record.T_range.holds(T[T < 0.98 * Tc] if record.state == "saturation" else T).all()


def test_each_gas_and_property_has_a_revised_method():
    assert len({(e.CAS, e.quantity) for e in RECORDS if e.method == "REVISED"}) == 3 * 7


def test_floats_and_arrays():
    power = xc.correlation("carbon dioxide", "ViscosityGas", "kim_2004_power")
    assert type(power(546)) is float
    assert power([[273.0], [546.0]]) == pytest.approx(np.array([[14.3e-6], [14.3e-6 * 2**0.82]]))
    assert power(np.array([])).shape == (0,)


@pytest.mark.parametrize("T", [172, 1274.0, [300, 1274], np.r_[np.full(50_000, 300.0), 1274]])
def test_out_of_range_names_the_range(T):
    power = xc.correlation("CO2", "gas-viscosity", "KIM_2004_POWER")
    with pytest.raises(ValueError, match="173-1273 K"):
        power(T)
    assert power(T, extrapolate=True) == pytest.approx(14.3e-6 * (np.array(T) / 273) ** 0.82)


@pytest.mark.parametrize("T", [-1, 0, np.nan, np.inf, np.array([300, np.nan]), "hot"])
@pytest.mark.parametrize("extrapolate", [False, True])
def test_impossible_temperatures(T, extrapolate):
    with pytest.raises(ValueError, match="T must be"):
        xc.correlation("N2", "gas-viscosity")(T, extrapolate=extrapolate)


@pytest.mark.parametrize(
    ("arguments", "nearest"),
    [
        (("nitrogn", "gas-viscosity"), "nitrogen"),
        (("N2", "gas-viscocity"), "gas-viscosity"),
        (("N2", "gas-viscosity", "KIM_2004_POWR"), "KIM_2004_POWER"),
    ],
)
def test_unknown_names_get_the_nearest(arguments, nearest):
    with pytest.raises(ValueError, match=f"Nearest: {nearest}"):
        xc.correlation(*arguments)


def test_catalogue_and_errata():
    table, errata = xc.catalogue(), xc.errata()
    assert set(table.source) == {"Kim 2003", "Kim 2004", "W. Kim 2004", "SOP 24", "Ha 1999", "this package"}
    assert table[table.source.str.startswith("Kim")].r2.between(0.9, 1).all()
    assert (errata.status == "unusable").sum() == 5
    assert (errata.status == "corrected").sum() == (table.status == "corrected").sum()
    assert (errata[errata.status == "corrected"].printed != "").all()
