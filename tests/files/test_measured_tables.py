"""Small tables of water and nitrogen, each with one thing that a reader could pass over."""

import numpy as np
import openpyxl
import pandas as pd
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from thermo_crosscheck.analysis.measured_data import read_data
from thermo_crosscheck.core.properties import ALL_PROPERTIES, PROPERTIES, find_property

WATER, NITROGEN, HYDROGEN, METHANE = "7732-18-5", "7727-37-9", "1333-74-0", "74-82-8"
ATM = 101325


def read(source, name="liquid-viscosity", CASs=(WATER,), has_pressure=False, **options):
    [found] = read_data(source, [find_property(name)], CASs, options, has_pressure=has_pressure)
    return found


def assert_water(found):
    assert list(found.T) == pytest.approx([293.15, 313.15])
    assert list(found.values) == pytest.approx([1.002e-3, 0.653e-3], rel=1e-4)


@pytest.mark.parametrize(
    "header",
    [
        "T°C,Dyn. Viscosity (cps)",
        "TempC,Water viscosity (cP)",
        "Temp ºC,Viscosity of H2O [mPa-sec]",
        "Bath temperature (degrees C),Water (cP)",
        "Temperature T in °C,Viscosity η in mPa s",
        "t / °C,10^3 η/(Pa·s)",
        "t/°C,10³·η/Pa s",
        "t/°C,1000 η/(Pa s)",
        "t/°C,η/(10⁻³ Pa s)",
        "t/°C,η/10-3 Pa s",
        "t/°C,η×10³ (Pa s)",
        "t/°C,Viscosity × 10^-3 (Pa s)",
        "t/°C,Viscosity (x10^3 Pa.s)",
        "t/°C,Viscosity (Pa s × 10^-3)",
        "t/°C,mu*1000 [Pa s]",
        "t/°C,mu_1e-3_Pa_s",
        "t/°C,10^2 η/(g/cm*s)",
        "T (C),u (mPa s)",
        "T (C),value (cP)",
        'T (C),"Viscosity (measured, cP)"',
        "T (C),Viscosity (cP) (exp.)",
        "T,Viscosity|°C,10^-3 Pa s",
        "T,Viscosity|°C,×10⁻³ Pa s",
        "T (C),Viscosity (Pa s)|,x10^-3",
        "Temperature,Viscosity|t,η|(°C),(cP)",
        "Viscosity of water|T (C),mu (cP)",
    ],
)
def test_headers(saved, header):
    assert_water(read(saved(f"{header}|20,1.002|40,0.653")))


@pytest.mark.parametrize(
    ("cell", "uncertainty"),
    [
        ("1.002 ± 0.005", 5e-6),
        ("1.002+/-0.005", 5e-6),
        ("1.002(3)", 3e-6),
        ("1.0020(15)", 1.5e-6),
        ("1.002 (0.004)", 4e-6),
        ("1.002 ± 0.5 %", 5.01e-6),
        ("(10.02 ± 0.05)×10^-1", 5e-6),
        ("10.02(3)e-1", 3e-6),
        ("1.002e0 ± 5e-3", 5e-6),
        ("1.002(3) cP", 3e-6),
        ("1002×10⁻³", None),
        ("1002 x 10-3", None),
        ("0.1002D+01", None),
        ("1002 µPa s", None),
        ("1.002 00", None),
    ],
)
def test_cells(saved, cell, uncertainty):
    found = read(saved(f"T (C),mu (cP)|20,{cell}|40,0.653"))
    assert_water(found)
    assert (found.uncertainties if uncertainty is None else found.uncertainties[0]) == pytest.approx(
        uncertainty
    )


@pytest.mark.parametrize(
    "cell",
    ["0.8²", "0.8₂", "0.8*", "0.8p", "<0.8", "0.7-0.9", "(0.8)", "8 ± 0.1e-1", "0.8 cSt", "80%", "0.8①"],
)
def test_a_cell_with_a_part_that_is_not_understood_is_counted(saved, cell):
    found = read(saved(f"T (C),mu (cP)|20,1.002|30,{cell}|40,0.653"))
    assert_water(found)
    assert any(cell in note and "line 3" in note for note in found.notes)


@pytest.mark.parametrize(
    ("table", "note"),
    [
        ("T (C),mu (cP)|20,1.002||T (C),mu (cP)|40,0.653", "header again (line 4)"),
        ("T (C),mu (cP)|20,1.002|mu (uPa s),T (K)|653,313.15", ""),
        ("T,mu|C,cP|20,1.002|T,mu|K,uPa s|313.15,653", ""),
        ("T,mu|C,cP|20,1.002|K,uPa s|313.15,653", ""),
        ("T (C),mu (cP)|20,1.002|40,0.653|T (C),rho (kg/m3)|20,998", "1 row skipped (line 5)"),
        ("T (C),rho (kg/m3)|20,998|T (C),mu (cP)|20,1.002|40,0.653", "1 row skipped (line 2)"),
        ("T (C),mu (cP)|20,1.002|40,0.653||Time,Voltage|5,0.3", "1 row skipped (line 6)"),
        ("10,1.306|T (C),mu (cP)|20,1.002|40,0.653", "1 line above the header"),
        ("Run,T (C),mu (cP)|1,20,1.002|2,40,0.653|Average,30,0.83|Std. Dev.,14,0.2|max,40,1", "summary"),
        ("T (C),mu (cP),Note|20,1.002,|40,0.653,|30,0.83,Mean (n=2)", "summary"),
        ("Stat,T (C),mu (cP)|mean,20,1.002|SD,0.1,0.002|mean,40,0.653|SD,0.1,0.001", "summary"),
        ("Run,T (C),mu (cP)|#1,20,1.002|# 2,30,5|#3,40,0.653", "1 line of comment"),
        ("Fluid,T (C),mu (cP)|Water,20,1.002|,40,0.653|Acetone,20,0.32|,40,0.27", "another fluid (Acetone)"),
        ("Sample,T (C),mu (cP)|water 1,20,1.002|DI water,40,0.653|brine,20,1.2", "another fluid (brine)"),
        ("CAS,T (C),mu (cP)|7732-18-5,20,1.002|7732-18-5,40,0.653|67-64-1,20,0.3", "another fluid"),
        ("Sample,T (C),mu (cP)|C1,20,1.002|C2,40,0.653", "passed over: 'Sample'"),
        ("T (C),mu (cP)|Water|20,1.002|40,0.653|Ethanol|20,1.2", "another fluid ('Ethanol')"),
        ("Acetone|T (C),mu (cP)|20,0.32||Water|T (C),mu (cP)|20,1.002|40,0.653", "another fluid"),
        ("T (C),mu (cP)|20,1.002|40,0.653|10 % NaCl solution|20,1.2", "another fluid"),
        ("T (C),mu (cP)|20,1.002|after cleaning|40,0.653", "holds no number: line 3"),
        ("T (C),Acetone (cP),Water (cP)|20,0.32,1.002|40,0.27,0.653", "passed over: 'Acetone (cP)'"),
        (",Acetone,Water|T (C),mu (cP),mu (cP)|20,0.32,1.002|40,0.27,0.653", "passed over: 'Acetone mu"),
        ("x_ethanol,T (C),mu (cP)|0,20,1.002|0,40,0.653|0.2,20,2.8", "it holds ethanol"),
        ("Glycerol (wt%),T (C),mu (cP)|0,20,1.002|0,40,0.653|10,20,1.3", "it holds Glycerol"),
        ("T (C),T (K),mu (cP)|20,293.15,1.002|40,313.15,0.653", "passed over: 'T (C)'"),
        ("T (F),T (C),mu (cP),mu (Pa s)|68,20,1.002,0.0010|104,40,0.653,0.0007", "'mu (Pa s)'"),
        ("t (s),T (°C),mu (cP)|5,20,1.002|9,40,0.653", "passed over: 't (s)'"),
        ("T/K,u(T)/K,η/mPa s|293.15,0.01,1.002|313.15,0.01,0.653", "passed over: 'u(T)/K'"),
        ("T (C),mu calc (cP),mu exp (cP)|20,1,1.002|40,0.6,0.653", "passed over: 'mu calc (cP)'"),
        ("T (C),Kinematic viscosity (cSt),Viscosity (cP)|20,1.004,1.002|40,0.658,0.653", "'Kinematic"),
        (
            ",Liquid,,Vapor,|T (C),rho (g/l),mu (cP),rho (g/l),mu (cP)"
            "|20,998,1.002,0.02,0.01|40,992,0.653,0.05,0.01",
            "",
        ),
        ("T (C),mu (cP),|,Vapor,Liquid|20,0.01,1.002|40,0.01,0.653", ""),
        ("T (C),η″ (cP),η′ (cP)|20,0.01,1.002|40,0.01,0.653", ""),
        ("T (C),mu (cP),State|20,1.002,Sat. liq.|20,0.01,vapor|40,0.653,subcooled", "phase is not liquid"),
        ("T (C),mu (cP)|Liquid|20,1.002|40,0.653|Vapor|20,0.01", "phase is not liquid"),
        ("T (C),Value,Unit|20,1.002,cP|20,998,kg/m3|40,653,uPa s", "such as 'kg/m3'"),
        ("T,mu|20 °C,1.002 cP|104 °F,0.653 cP", ""),
        ("T (C)  mu (mPa s)|20  1.002 ± 0.005|40  0.653 ± 0.004", ""),
    ],
)
def test_each_row_and_column_is_used_or_counted(saved, table, note):
    found = read(saved(table))
    assert_water(found)
    assert note in " ".join(found.notes)


@pytest.mark.parametrize(
    ("headers", "cells", "expected", "coverage"),
    [
        ("U/mPa·s", "0.005", 5e-6, "expanded"),
        ("u(η)/µPa s", "5", 5e-6, "standard"),
        ("10^3 u(η)/Pa s", "0.005", 5e-6, "standard"),
        ("SD", "0.005", 5e-6, "standard"),
        ("Std. dev. (cP)", "0.005", 5e-6, "standard"),
        ("±", "±0.005", 5e-6, ""),
        ("Uncertainty (%)", "0.5", 5.01e-6, ""),
        ("Uncertainty", "0.5%", 5.01e-6, ""),
        ("100 ur(η)", "0.5", 5.01e-6, "standard"),
        ("U (k=2) [cP]", "0.005", 5e-6, "expanded"),
        ("rho (g/l),visc_err", "998,0.005", 5e-6, ""),
        ("rho (g/l),SD", "998,0.5", None, ""),
        ("u(P)", "0.005", None, ""),
        ("SD (K)", "0.005", None, ""),
        ("Error (%)", "-0.3", None, ""),
    ],
)
def test_uncertainty_columns(saved, headers, cells, expected, coverage):
    found = read(saved(f"T (C),mu (cP),{headers}|20,1.002,{cells}|40,0.653"))
    assert_water(found)
    assert (found.uncertainties if expected is None else found.uncertainties[0]) == pytest.approx(expected)
    assert found.sets[0].uncertainty == coverage


@pytest.mark.parametrize(
    ("table", "P"),
    [
        ("T (C),P_barg,rho (kg/m3)|20,9,11.5", 9e5 + ATM),
        ("T (C),Gauge pressure (kPa),rho (kg/m3)|20,900,11.5", 9e5 + ATM),
        ("T (C),P (bar) gauge,rho (kg/m3)|20,9,11.5", 9e5 + ATM),
        ("T,P,rho|C,psig,kg/m3|20,0,1.16", ATM),
        ("T (C),P (barg),P (bara),rho (kg/m3)|20,9,10,11.5", 10e5),
        ("T (C),Pabs (bar),rho (kg/m3)|20,10,11.5", 10e5),
        ("T (C),Inlet pressure (Psi Abs.),rho (kg/m3)|20,100,7.9", 689475.7),
        ("T (C),P (kg/cm2),rho (kg/m3)|20,10,11.3", 980665),
        ("T (C),10^-5 p/Pa,rho (kg/m3)|20,10,11.5", 10e5),
        ("T (C),P (100 kPa),rho (kg/m3)|20,10,11.5", 10e5),
        ("T (C),Density at 10 bar (kg/m3)|20,11.5", 10e5),
        ("T (C),rho_10bar (kg/m3)|20,11.5", 10e5),
        ("Nitrogen at 10 bar|T (C),rho (kg/m3)|20,11.5", 10e5),
        ("# P = 1.0 MPa|T (C),rho (kg/m3)|20,11.5", 10e5),
        ("Pressure (barg),9|T (C),rho (kg/m3)|20,11.5", 9e5 + ATM),
        ("P (bar),rho (kg/m3)|T = 20 °C|10,11.5", 10e5),
        ("Run at 50 bar|T (C),P (bar),rho (kg/m3)|20,10,11.5", 10e5),
    ],
)
def test_pressures(saved, table, P):
    found = read(saved(table), "gas-density", [NITROGEN])
    assert (found.T[0], found.P[0]) == pytest.approx((293.15, P))
    assert ("gauge" in " ".join(found.notes)) == (P % 1e5 == ATM - 1e5)


def test_isobars_in_blocks(saved):
    table = "P = 1 bar|T (K),rho (kg/m3)|300,1.12|350,0.96|P (bar):,10|300,11.2|20 bar,|300,22.5"
    assert list(read(saved(table), "gas-density", [NITROGEN]).P) == [1e5, 1e5, 10e5, 20e5]


@pytest.mark.parametrize(
    ("table", "message", "remedy"),
    [
        (
            "T (C),PT-101 (bar),mu (cP)|20,5,1.002|40,5,0.653",
            "may be the pressure.*--column P=2",
            {"columns": {"P": "2"}},
        ),
        ("T (C),dP (kPa),mu (cP)|20,5,1.002|40,5,0.653", "--column P=none", {"columns": {"P": "none"}}),
        ("T (C),P2,mu (cP)|20,5,1.002|40,5,0.653", "may be the pressure.*--P", {"has_pressure": True}),
        ("T (C),P_g (bar),mu (cP)|20,5,1.002|40,5,0.653", "gauge or an absolute", {"units": {"P": "barg"}}),
        ("From 1 to 50 bar|T (C),mu (cP)|20,1.002|40,0.653", "Line 1.*--P", {"has_pressure": True}),
        (
            "T (C),T (K),mu (cP)|20,298,1.002|40,313,0.653",
            "--column T=.*do not agree",
            {"columns": {"T": "1"}},
        ),
        (
            "T (C),mu 1 (cP),mu 2 (cP)|20,1,1.002|40,1,0.653",
            "may be 'mu 1.*--column value=",
            {"columns": {"value": "mu 2"}},
        ),
        ("T (C),Acetone viscosity (cP)|20,1.002|40,0.653", "--column value=", {"columns": {"value": "2"}}),
        (
            "Fluid,T (C),mu (cP)|acetone,20,1.002|acetone,40,0.653",
            "--column fluid=none",
            {"columns": {"fluid": "none"}},
        ),
        ("Fluid,T (C),mu (cP)|A,20,1.002|Q7,40,0.653", "--column fluid=none", {"columns": {"fluid": "none"}}),
        ("Toluene|T (C),mu (cP)|20,1.002|40,0.653", "--column fluid=none", {"columns": {"fluid": "none"}}),
        ("x1,T (C),mu (cP)|0.2,20,1.002|0.4,40,0.653", "--column x=none", {"columns": {"x": "none"}}),
        (
            "T (C),10^-3 η/Pa s|20,1.002|40,0.653",
            "multiply or divide.*--unit value=",
            {"units": {"value": "cP"}},
        ),
        ("T (C),Viscosity (cSt)|20,1.002|40,0.653", "kinematic", {"units": {"value": "cP"}}),
        ("T (C),Viscosity (?Pa s)|20,1.002|40,0.653", "--unit value=", {"units": {"value": "cP"}}),
    ],
)
def test_a_doubtful_table_is_refused_with_the_option_that_settles_it(saved, table, message, remedy):
    with pytest.raises(ValueError, match=message):
        read(saved(table))
    assert_water(read(saved(table), **remedy))


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("103 η/Pa s", "may be a factor"),
        ("ln(η/Pa s)", "logarithm"),
        ("1/η (Pa s)", "inverse"),
        ("mu thousands (Pa s)", "factor"),
    ],
)
def test_naming_a_column_drops_no_part_of_its_header(saved, header, message):
    with pytest.raises(ValueError, match=message):
        read(saved(f"T (C),{header}|20,1.002"), columns={"value": "2"})


@pytest.mark.parametrize(
    ("name", "header", "cell", "expected"),
    [
        ("liquid-viscosity", "mu (lbm/ft*s)", 1, 0.45359237 / 0.3048),
        ("liquid-viscosity", "mu (lb/ft-hr)", 3600, 0.45359237 / 0.3048),
        ("liquid-density", "rho (kgmole/m3)", 50, 900.764),
        ("liquid-density", "rho (lb-mole/ft3)", 1, 453.59237 / 0.3048**3 * 0.01801528),
        ("liquid-heat-capacity", "Cp (Btu/lbm*R)", 1, 4186.8 * 0.01801528),
        ("liquid-heat-capacity", "Specific heat (kJ/kg·°C)", 4, 4000 * 0.01801528),
        ("liquid-heat-capacity", '"Cp,m/(J·K⁻¹·mol⁻¹)"', 75, 75),
        ("heat-capacity", "Cp (J/mol K)", 33.6, 33.6),
        ("heat-capacity", "Ideal gas heat capacity (J/g/K)", 2, 2 * 18.01528),
        ("liquid-conductivity", "k (W/mK)", 0.6, 0.6),
        ("liquid-conductivity", "λ/mW·m⁻¹·K⁻¹", 600, 0.6),
        ("gas-conductivity", "Therm. Cond. (Btu/hr-ft-F)", 0.01, 0.01730735),
        ("enthalpy-of-vaporization", "ΔvapH/(kJ/mol)", 44, 44e3),
        ("enthalpy-of-vaporization", "Latent heat of vaporisation (kJ/kg)", 2000, 2000 * 18.01528),
        ("enthalpy-of-vaporization", "h_fg (Btu/lb)", 1000, 2326 * 18.01528),
        ("vapor-pressure", "Vapor pressure (Pa)", "10³", 1000),
        ("surface-tension", "σ (mJ/m2)", 72, 0.072),
    ],
)
def test_properties_and_units(saved, name, header, cell, expected):
    assert read(saved(f"T (degrees F),{header}|68,{cell}"), name).values[0] == pytest.approx(
        expected, rel=1e-6
    )


def names_and_counts(source, quantities=PROPERTIES, CASs=(WATER,)):
    found = read_data(source, quantities, CASs)
    return {one.quantity.name: len(one.T) for one in found}, " ".join(found[0].notes)


def test_with_no_property_named_the_others_are_listed_and_one_bad_unit_stops_no_other(saved):
    path = saved("T (C),P (bar),rho (kg/m3),k (W/m K),mu (furlong)|20,1,998,0.6,1")
    counts, notes = names_and_counts(path)
    assert counts == {"liquid-density": 1}
    assert "'k (W/m K)' (name gas-conductivity or liquid-conductivity" in notes
    assert "'furlong' is no unit" in notes
    assert names_and_counts(path, ALL_PROPERTIES)[0] == {"liquid-density": 1, "liquid-conductivity": 1}


@pytest.mark.parametrize(
    ("table", "CAS", "expected"),
    [
        ("T (K),P (MPa),rho (kg/m3)|300,0.0035368,996.51|350,0.041682,973.70", WATER, {"liquid-density": 2}),
        ("T (K),P (MPa),rho (kg/m3)|300,0.0035368,0.02559|350,0.041682,0.2603", WATER, {"gas-density": 2}),
        ("T (K),P (bar),rho (kg/m3)|300,1,996|400,1,0.55", WATER, {"gas-density": 1, "liquid-density": 1}),
        ("T (K),P (bar),mu (cP)|300,1,3.8|350,1,1.1", "62-53-3", {"liquid-viscosity": 2}),
        ("T (K),Psat (kPa),rho (kg/m3)|300,3.54,996.5", WATER, {"liquid-density": 1, "vapor-pressure": 1}),
        ("T (K),P (kPa)|300,3.54|350,41.7", WATER, {"vapor-pressure": 2}),
    ],
)
def test_a_row_is_of_one_phase(saved, table, CAS, expected):
    assert names_and_counts(saved(table), CASs=[CAS])[0] == expected


def test_rounded_vapor_pressures_do_not_turn_a_liquid_into_a_gas(saved):
    assert read(saved("T (K),P (kPa),rho (kg/m3)|300,3.5,996.5|350,41.7,973.7"), "liquid-density").saturated


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("T (C),P (bar),Cp (J/g*K)|20,1,4.184|40,1,4.179", "liquid-heat-capacity"),
        ("T (C),Cp (J/g*K)|20,4.184|40,4.179", "liquid-heat-capacity"),
        ("T (C),P (bar),k (W/m K)|20,1,0.6|40,2,0.63", "liquid-conductivity"),
        ("T (C),P (bar),Sound speed (m/s)|20,10,1480|40,20,1530", "not taken for one"),
    ],
)
def test_what_is_not_among_the_seven_is_not_taken_for_one(saved, table, message):
    with pytest.raises(ValueError, match=message):
        names_and_counts(saved(table))


def test_the_vapors_enthalpy_is_not_that_of_vaporization(saved):
    with pytest.raises(ValueError, match="--column value="):
        read(saved("T (C),h_liq (kJ/kg),h_vap (kJ/kg)|20,84,2537"), "enthalpy-of-vaporization")


def mixture(source, name="gas-viscosity", **options):
    return read(source, name, (HYDROGEN, METHANE), **options)


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *(
            (header, 0.25)
            for header in ("xH2", "x_H2", "x(H2)", "y H2", "XH2", "xh2", "H2", "x_hydrogen [-]")
        ),
        *((header, 0.25) for header in ("H2 mole fraction", "Mole fraction of hydrogen", "xH2 (mol/mol)")),
        *((header, 25) for header in ("H2 (mol%)", "H2 [%]", "%H2", "H2 vol%", "100 x(H2)", "x_H2 (%)")),
        ("xH2", "25%"),
        # 0.25 mol of H2 are 0.50397 g, and 0.75 mol of CH4 are 12.03185 g.
        ("w_H2", 0.0402024),
        ("H2 (wt%)", 4.02024),
        ("mass fraction CH4", 0.9597976),
    ],
)
def test_fractions(saved, header, cell):
    found = mixture(saved(f"T (K),P (bar),{header},mu (uPa s)|300,1,{cell},11"))
    assert found.fractions[HYDROGEN][0] == pytest.approx(0.25, rel=1e-5)


@pytest.mark.parametrize(
    ("header", "cell", "remedy"),
    [
        ("x1", 0.25, {"columns": {"x_H2": "x1"}}),
        ("x", 0.25, {"columns": {"x_hydrogen": "3"}}),
        ("Mole fraction", 0.25, {"columns": {"x_H2": "3"}}),
        ("Composition (%)", 25, {"columns": {"x_H2": "3"}}),
        ("xH2", 25, {"units": {"x_H2": "%"}}),
    ],
)
def test_a_doubtful_fraction(saved, header, cell, remedy):
    path = saved(f"T (K),P (bar),{header},mu (uPa s)|300,1,{cell},11")
    with pytest.raises(ValueError, match=r"--(column|unit) x_"):
        mixture(path)
    assert mixture(path, **remedy).fractions[HYDROGEN][0] == 0.25


def test_a_mixtures_blocks_and_molar_density(saved):
    found = mixture(saved("T (K),P (bar),rho (mol/m3)|xH2 = 1|300,1,40|xH2 = 0|300,1,40"), "gas-density")
    assert list(found.values) == pytest.approx([40 * 2.01588e-3, 40 * 16.04246e-3])


def test_a_frame_with_its_state_in_the_index():
    frame = pd.DataFrame({"T": [300.0], "P": [1e6], "molar density": [400.0]}).set_index(["T", "P"])
    found = read(frame, "gas-density", [NITROGEN])
    assert (found.P[0], found.values[0]) == pytest.approx((1e6, 400 * 0.0280134))


def test_raised_type_in_a_workbook(tmp_path):
    def raised(before, power, after=""):
        return CellRichText(before, TextBlock(InlineFont(vertAlign="superscript"), power), after)

    book = openpyxl.Workbook()
    for row in (["T (C)", raised("10", "3", " η/Pa s")], [20, 1.002], [40, raised("653×10", "-3")]):
        book.active.append(row)
    book.save(tmp_path / "data.xlsx")
    assert_water(read(tmp_path / "data.xlsx"))


def test_several_tables_are_joined(saved):
    found = read(
        [saved("T (C),mu (cP)|20,1.002", "a.csv"), saved("T (C),P (bar),mu (cP)|40,2,0.653", "b.csv")]
    )
    assert_water(found)
    assert np.isnan(found.P[0]) and found.P[1] == 2e5
    assert [found.sets[index].label for index in found.set_index] == ["a.csv", "b.csv"]
