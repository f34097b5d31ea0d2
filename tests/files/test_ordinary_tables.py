"""Tables as people keep them, from the file to the comparison. The expected values are CoolProp's."""

from pathlib import Path

import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

import thermo_crosscheck as xc

CASES = Path(__file__).with_name("cases")


def notes(result):
    return " ".join(result.notes)


@pytest.mark.parametrize(
    ("name", "fluid", "quantity", "count"),
    [
        ("unit_row.txt", "water", "liquid-density", 3),
        ("specific_volume.csv", "water", "liquid-density", 3),
        ("kinematic.csv", "water", "liquid-viscosity", 3),
        ("grid.csv", "nitrogen", "gas-density", 9),
        ("transposed.csv", "water", "liquid-density", 3),
        ("side_by_side.csv", "water", "liquid-viscosity", 6),
        ("blank_means_ditto.csv", "nitrogen", "gas-density", 5),
        ("spare_column.csv", "nitrogen", "gas-viscosity", 3),
        ("real_gas_cp.csv", "nitrogen", "cp", 3),
        ("steam_cp_2bar.csv", "water", "heat-capacity", 4),
        ("air_cp.csv", "air", "cp", 3),
        ("air_cp.csv", "air", "heat-capacity", 3),
        ("air_no_pressure.csv", "air", "gas-viscosity", 3),
        ("r410a_vapor_pressure.csv", "R410A", "vapor-pressure", 3),
    ],
)
def test_each_point_is_read_and_lies_near_the_reference(name, fluid, quantity, count):
    [row] = xc.compare(fluid, quantity, data=CASES / name, methods="REFERENCE").table.itertuples()
    assert (row.n, row.max_ape) == (count, approx(0, abs=1))


def test_a_legend_in_comments():
    options = {"columns": {"T": "1", "value": "2"}, "units": {"T": "degC", "value": "kPa"}}
    result = xc.compare("R134a", "vapor-pressure", data=CASES / "comment_legend.txt", **options)
    assert list(result.points.query("method == 'REFERENCE_EOS'").reference) == approx([292.8e3, 571.7e3])


def test_a_row_has_one_phase():
    table = xc.compare("water", "all", data=CASES / "saturated_steam_cp.csv").table
    assert "gas-density" in set(table.property) and not table.property.str.startswith("liquid").any()


def test_an_outlier_is_named_by_its_line():
    assert "line 4 (340 K" in notes(xc.compare("N2", "gas-viscosity", data=CASES / "fill_9999.csv"))


def test_fill_values_of_a_ship_are_flagged():
    assert ["fill value" in flag for flag in xc.fugacity_table(CASES / "ship_fill_values.csv").flags] == [
        False,
        True,
        True,
    ]


def test_air_without_a_pressure_is_at_one_atmosphere():
    result = xc.compare("air", data=CASES / "air_no_pressure.csv")
    assert set(result.points.P) == {101325} and "taken at 1 atm" in notes(result)
    fit = xc.fit("air", "gas-viscosity", "linear", CASES / "air_no_pressure.csv")
    assert fit.correlation(300) == approx(PropsSI("V", "T", 300, "P", 101325, "Air"), rel=0.01)


def test_the_ideal_gas_under_one_bar_stays_the_ideal_gas():
    T = [400.0, 450.0, 500.0]
    ideal = [PropsSI("Cp0molar", "T", each, "P", 1e5, "Water") for each in T]
    data = pd.DataFrame({"T [K]": T, "P [bar]": 1.0, "Cp [J/(mol K)]": ideal})
    [row] = xc.compare("water", "heat-capacity", data=data, methods="REFERENCE_EOS").table.itertuples()
    assert (row.property, row.max_ape) == ("heat-capacity", approx(0, abs=1e-3))


@pytest.mark.parametrize(
    ("ours", "theirs"), [("CO2", "CO2"), ("CH4=0.8,N2=0.2", "Methane[0.8]&Nitrogen[0.2]")]
)
@pytest.mark.parametrize(
    ("quantity", "header", "output"),
    [
        ("speed-of-sound", "Speed of sound [m/s]", "A"),
        ("cp", "Cp [J/(kg K)]", "C"),
        ("joule-thomson", "Joule-Thomson coefficient [K/Pa]", "d(T)/d(P)|Hmolar"),
    ],
)
@pytest.mark.parametrize(("state", "read"), [("P [Pa]", "P"), ("Density [kg/m3]", "D")])
def test_a_state_by_pressure_or_by_density(ours, theirs, quantity, header, output, state, read):
    states = [(280.0, 100e5), (320.0, 30e5), (350.0, 150e5)]
    rows = [[T, *(PropsSI(name, "T", T, "P", P, theirs) for name in (read, output))] for T, P in states]
    result = xc.compare(ours, quantity, data=pd.DataFrame(rows, columns=["T [K]", state, header]))
    assert (result.summary.n["REFERENCE"], result.summary.max_ape["REFERENCE"]) == (3, approx(0, abs=0.01))
    assert result.summary.aape["PR"] > 0.1


def test_saturated_rows_of_both_phases():
    rows = [
        [T, phase, PropsSI("A", "T", T, "Q", Q, "R134a")]
        for T in (260, 300)
        for Q, phase in enumerate(("saturated liquid", "saturated vapor"))
    ]
    data = pd.DataFrame(rows, columns=["T [K]", "Phase", "Speed of sound [m/s]"])
    summary = xc.compare("R134a", "speed-of-sound", data=data).summary
    assert (summary.n["REFERENCE"], summary.max_ape["REFERENCE"]) == (4, approx(0, abs=0.01))


def test_pressures_past_the_equations_range_are_flagged_and_not_blamed_on_a_unit():
    state = {"T [K]": [400.0, 500.0, 600.0], "P [MPa]": [100.0, 150.0, 200.0]}
    density = [
        PropsSI("D", "T|supercritical", T, "P", 1e6 * P, "IsoButane")
        for T, P in zip(*state.values(), strict=True)
    ]
    data = pd.DataFrame({**state, "Density [kg/m3]": density})
    table = xc.compare("isobutane", "density", data=data).table.query("method == 'REFERENCE_EOS'")
    assert (table.n.sum(), table.flagged.sum(), table.max_ape.max()) == (3, 3, approx(0, abs=1e-3))


def test_a_dense_mixture_that_a_paper_calls_a_liquid():
    states = [(280.0, 100e5), (440.0, 300e5)]
    rows = [[T, P, "liquid", PropsSI("D", "T", T, "P", P, "CO2[0.5]&Propane[0.5]")] for T, P in states]
    data = pd.DataFrame(rows, columns=["T [K]", "P [Pa]", "Phase", "Density [kg/m3]"])
    table = xc.compare("CO2=0.5,propane=0.5", "density", data=data, methods="REFERENCE_EOS").table
    assert (table.n.sum(), table.max_ape.max()) == (2, approx(0, abs=0.01))


def test_the_limits(tmp_path):
    wide, nested = tmp_path / "wide.csv", tmp_path / "fit.json"
    wide.write_text("\n".join([",".join(f"c{i}" for i in range(10_000)), *[",".join("1" * 10_000)] * 3]))
    with pytest.raises(ValueError, match="over 1,000 different column names"):
        xc.compare("N2", "gas-viscosity", data=wide)
    nested.write_text("[" * 200_000)
    with pytest.raises(ValueError, match=r"fit\.json"):
        xc.load_fit(nested)


def test_a_grid_with_a_column_of_remarks(tmp_path):
    title, header, *rows = (CASES / "grid.csv").read_text().splitlines()
    path = tmp_path / "grid.csv"
    path.write_text("\n".join([title, f"{header},Remarks", *(f"{row},checked" for row in rows)]))
    [row] = xc.compare("nitrogen", "gas-density", data=path, methods="REFERENCE").table.itertuples()
    assert (row.n, row.max_ape) == (9, approx(0, abs=1))
