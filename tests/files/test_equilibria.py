"""Tables and ThermoML of vapor-liquid equilibria, with made-up values."""

import numpy as np
import pytest

from thermo_crosscheck.analysis.measured_data import read_equilibria

from .test_thermoml import T, document, number, series

CO2, N2, R32, R125 = "124-38-9", "7727-37-9", "75-10-5", "354-33-6"


@pytest.mark.parametrize(
    "table",
    [
        "T (K),P (bar),x,y|250,50,0.95,0.45",
        "T/K,p/MPa,x1,y1,u(y1)|250,5,0.95,0.45,0.01",
        "T/K,p/MPa,x2,y2|250,5,0.05,0.55",
        "T/K,p/MPa,x1 exp,y1 exp,p calc/MPa,y1 calc|250,5,0.95,0.45,5.1,0.44",
        "T (K),P (bar),x_N2,y_N2|250,50,0.05,0.55",
        "T (K),P (bar),y (CO2),x (CO2),x (N2)|250,50,0.45,0.95,0.05",
        "T (K),P (bar),CO2 in liquid (mol%),CO2 in vapor (mol%)|250,50,95,45",
        "T (K),P (bar),Liquid mole fraction,Vapour mole fraction|250,50,0.95,0.45",
        "T (K),P (bar),100 x1,100 y1|250,50,95,45",
        "VLE of nitrogen (1) + carbon dioxide (2) at 250 K|P (bar),x1,y1|50,0.05,0.55",
        "CO2 (2) + N2 (1)|P (bar),x1,y1|T = 250 K|50,0.05,0.55",
        "nitrogen-CO2 system|T (K),x,y|P = 5 MPa|250,0.05,0.55",
        "T (K),P (bar),x1,y1|methane + CO2|250,40,0.1,0.5|N2 + CO2|250,50,0.05,0.55",
        "name_1,name_2,T_K,P_Pa,x_1,y_1|Nitrogen,CO2,250,5e6,0.05,0.55|Nitrogen,Oxygen,90,2e5,0.4,0.7",
        "System,T (K),P (bar),x,y|N2 + CO2,250,50,0.05,0.55|N2 + O2,90,2,0.4,0.7",
    ],
)
def test_one_tie_line_in_many_spellings(saved, table):
    found = read_equilibria(saved(table), [CO2, N2])
    assert (*found.T, *found.P, *found.x[0], *found.y[0]) == pytest.approx((250, 5e6, 0.95, 0.05, 0.45, 0.55))


def test_a_phase_that_is_not_given_and_a_state_that_the_user_gives(saved):
    path = saved("P (bar),x,y|50,0.95,|60,,0.4|70,,|80,1.004,0.3|90,-0.2,0.3")
    with pytest.raises(ValueError, match="--T"):
        read_equilibria(path, [CO2, N2])
    found = read_equilibria(path, [CO2, N2], T=250)
    assert (list(found.T), list(found.lines)) == ([250] * 3, [2, 3, 5])
    assert np.isnan(found.y[0]).all() and np.isnan(found.x[1]).all()
    assert "'x' is taken as the fraction of carbon dioxide" in " ".join(found.notes)


def test_mass_fractions_and_options(saved):
    path = saved("T (K),P (bar),w_CO2,top|250,50,0.5,0.45")
    found = read_equilibria(path, [CO2, N2], {"columns": {"y_N2": "top"}})
    assert (found.x[0, 0], found.y[0, 0]) == pytest.approx((28.0134 / (28.0134 + 44.0095), 0.55))


@pytest.mark.parametrize(
    ("table", "sides"),
    [
        ("T (C),P (kPa)|0,801|0,798", ["", ""]),
        ("T (C),Vapor pressure (kPa)|0,801|0,798", ["", ""]),
        ("T (C),Bubble pressure (kPa),Dew pressure (kPa)|0,801,798", ["bubble", "dew"]),
        ("T (C),Liquid pressure (kPa),Vapor pressure (kPa)|0,801,798", ["bubble", "dew"]),
        ("T (C),P (kPa),|,Liquid,Vapor|0,801,798", ["bubble", "dew"]),
        ("T (C),P (kPa),Type|0,801,bubble|0,798,dew", ["bubble", "dew"]),
    ],
)
def test_a_blends_table(saved, table, sides):
    found = read_equilibria(saved(table), [R32, R125])
    assert (list(found.P), list(found.side)) == ([801e3, 798e3], sides)
    assert np.isnan([found.x, found.y]).all()


def test_the_one_composition_of_a_dew_point_is_the_vapors(saved):
    found = read_equilibria(saved("T (K),x1,P bubble (bar),P dew (bar)|250,0.9,80,21"), [CO2, N2])
    assert (found.x[0, 0], found.y[1, 0]) == (0.9, 0.9)
    assert np.isnan([found.y[0], found.x[1]]).all()


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("T (K),P (bar),x1,y1|250,50,95,45", "may be in %"),
        ("T (K),P (bar),z1|250,50,0.9", "which phase"),
        ("T (K),P (bar),CO2 (%)|250,50,95", "by mass"),
        ("methane + ethane|T (K),P (bar),x1|250,50,0.4", "another system"),
    ],
)
def test_what_is_in_doubt_is_refused(saved, table, message):
    with pytest.raises(ValueError, match=message):
        read_equilibria(saved(table), [CO2, N2])


def test_thermoml_series_are_joined_by_their_variables(saved):
    def of_liquid(name, phases, rows):
        block = series(name, phases, [T, ("Mole fraction", 1)], rows, compounds=(1, 2))
        block = block.replace("</PropertyGroup>", f"</PropertyGroup>{number(1)}")
        return block.replace(
            "</Variable>", "<VarPhaseID><eVarPhase>Liquid</eVarPhase></VarPhaseID></Variable>"
        )

    paper = document(
        ["nitrogen;N2", "carbon dioxide;CO2"],
        of_liquid("Vapor or sublimation pressure, kPa", "Liquid+Gas", [(250, 0.05, 5000), (250, 0.1, 7000)]),
        of_liquid("Mole fraction", "Gas+Liquid", [(250, 0.1, 0.6), (260, 0.1, 0.5)]),
        of_liquid("Mole fraction", "Crystal+Liquid", [(200, 0.1, 0.6)] * 3),
    )
    found = read_equilibria(saved(paper, "paper.xml"), [CO2, N2])
    assert (list(found.P), list(found.x[:, 1])) == ([5e6, 7e6], [0.05, 0.1])
    assert np.isnan(found.y[0]).all() and list(found.y[1]) == pytest.approx([0.4, 0.6])
    assert "(crystal + liquid) (3)" in found.notes[0] and "a composition (1)" in found.notes[0]
