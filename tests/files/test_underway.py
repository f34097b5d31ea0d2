"""Ships' and moorings' records. Unless said, each has water at 10 °C and 35 psu, equilibrated at 11 °C."""

import math

import openpyxl
import pytest

import thermo_crosscheck as xc

# By hand from Weiss (1974) and Weiss and Price (1980): the fugacity coefficient and water vapor in atm.
AT_11 = 400 * 0.996198 * (1 - 0.012697)
AT_10 = 400 * 0.996149 * (1 - 0.011878)
CARRIED = AT_11 * math.exp(-0.0423)
IN_AIR = 400 * 0.996198


def microatmospheres(source, **options):
    return list(xc.fugacity_table(source, **options).fugacity / 0.101325)


@pytest.mark.parametrize(
    "header",
    [
        "Temp [degC],Temperature of Equilibration [degC],Pressure in Equilibrator [hPa],P_sal [psu],"
        "xCO2 [umol mol-1]",
        "Water Temperature [°C],Equilibrator Temperature [°C],Equilibrator Pressure (absolute) [hPa],"
        "Practical Salinity [psu],CO₂ Mole Fraction [μmol mol-1]",
        "Temp [°C],Tequ [°C],Pequ [hPa],Sal,xCO2water_equ_dry [µmol/mol]",
        "SST [deg.C],Tequ [deg.C],Pequ [hPa],sal,xCO2 (dry) (umol/mol)",
        "Intake_Temp_C,TEMP_EQU_C,PRES_EQU_hPa,TSG_SAL,xCO2_EQU_ppm",
        "TSGtemp (C),EquTemp (C),EquPress (mbar),TSGsal,10^6 xCO2",
    ],
)
def test_the_archives_names(saved, header):
    others = "PPPP [hPa],NCEP_SLP [hPa],WOA_SSS,GVCO2 [umol/mol],Licor temp (C),Time (s)"
    path = saved(f"{header},{others}|10,11,1013.25,35,400,1000,990,33,410,40,7")
    assert microatmospheres(path) == pytest.approx([CARRIED], abs=0.005)
    assert "Columns passed over: PPPP, NCEP_SLP" in repr(xc.fugacity_table(path))


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (
            "SST (C),Licor Atm Pressure (hPa),xCO2 SW (wet) (ppm),xCO2 SW (dry) (ppm),Sal"
            "|10,1013.25,1,400,35",
            AT_10,
        ),
        ("SST (C),Pressure (dbar),Patm (hPa),xCO2 (ppm),Sal|10,9,1013.25,400,35", AT_10),
        (f"SST (C),P (hPa),xCO2 wet (ppm),Sal|10,1013.25,{400 * (1 - 0.011878)},35", AT_10),
        ("SST (C),Tequ (C),Pequ (hPa),xCO2water_SST_dry (ppm),Sal|10,11,1013.25,400,35", AT_10),
        ("Air temperature (C),Barometric pressure (hPa),CO2 air (ppm),Wind (m/s)|11,1013.25,400,5", IN_AIR),
        ("T (C),P (barg),CO2 (ppm),time_s|11,0,400 ± 2,5", IN_AIR),
    ],
)
def test_moorings_and_air(saved, table, expected):
    assert microatmospheres(saved(table)) == pytest.approx([expected], abs=0.005)


def test_a_header_after_a_long_preamble(saved):
    cruises = "Expocode\tPlatform\tDays|" + "06AQ\tPolarstern\t31|" * 900
    path = saved(f"{cruises}|Tequ [deg.C]\tPequ [hPa]\txCO2 [ppm]|11\t1013.25\t400")
    assert microatmospheres(path) == pytest.approx([IN_AIR], abs=0.005)


def test_joined_logs_keep_every_row_and_column(saved):
    first, second = "T (C),P (hPa),xCO2 (ppm)", "xCO2 (ppm),T (K),P (hPa)"
    result = xc.fugacity_table(
        saved(f"{first}|11,1013.25,400|{second}|800,284.15,1013.25|{first}|11,1013.25,200")
    )
    assert list(result.fugacity / 0.101325) == pytest.approx([IN_AIR, 2 * IN_AIR, IN_AIR / 2], abs=0.01)
    assert [row[:4] for row in result.rows()] == [
        ["T (C)", "P (hPa)", "xCO2 (ppm)", "T (K)"],
        ["11", "1013.25", "400", ""],
        ["", "1013.25", "800", "284.15"],
        ["11", "1013.25", "200", ""],
    ]


def test_standards_and_summaries_are_kept_and_flagged(saved):
    rows = "|".join(f"{kind},11,1013.25,400,35" for kind in ("STD1", "ATM", "EQU", "Mean"))
    result = xc.fugacity_table(saved(f"Type,equ temp (C),equ press (hPa),CO2 um/m,Sal|{rows}"))
    assert [flag[:23] for flag in result.flags] == [
        *["skipped, as its Type is"] * 2,
        "",
        "skipped, as it is a sum",
    ]


@pytest.mark.parametrize(
    ("table", "message", "remedy", "expected"),
    [
        (
            "equ temp [C],equ press [hPa],licor press [hPa],CO2 [ppm]|11,0.25,1013,400",
            "no equilibrator has.*P_ambient=NAME.*licor press",
            {"columns": {"P_ambient": "licor"}},
            IN_AIR,
        ),
        (
            "Tequ [C],Pequ (relative) [hPa],Patm [hPa],CO2 [ppm]|11,13.25,1000,400",
            "--column P_ambient=3",
            {"columns": {"P_ambient": "3"}},
            IN_AIR,
        ),
        (
            "Tequ [C],Pequ (relative) [hPa],CO2 [ppm]|11,1013.25,400",
            "hPa_abs",
            {"units": {"P": "hPa_abs"}},
            IN_AIR,
        ),
        ("T [C],P [hPa],CO2 [ppm]|11,0,400", "hPa_gauge", {"units": {"P": "hPa_gauge"}}, IN_AIR),
        ("T [C],P [Pa],CO2 [ppm]|11,1013.25,400", "no equilibrator has", {"units": {"P": "hPa"}}, IN_AIR),
        ("T [C],P [kPa],CO2 [ppm]|11,1013.25,400", "no equilibrator has", {"units": {"P": "hPa"}}, IN_AIR),
        ("T [C],P [atm],CO2 [ppm],Sal|11,2,400,35", "no equilibrator has", {"P": 101325}, AT_11),
        (
            "T [C],P [atm],CO2 [ppm],WOA_SSS|11,1,400,35",
            "may be the salinity",
            {"columns": {"salinity": "4"}},
            AT_11,
        ),
        ("Salinity: 35|T [C],P [atm],CO2 [ppm]|11,1,400", "Line 1.*--salinity", {"salinity": 35}, AT_11),
        (
            "Tequ [C],Bow [°C],P [atm],CO2 [ppm],S|11,10,1,400,35",
            "--column T_sea=2",
            {"columns": {"T_sea": "2"}},
            CARRIED,
        ),
        (
            "SST [C],T2 [C],P [atm],CO2 [ppm],S|10,11,1,400,35",
            "--column T=",
            {"columns": {"T": "T2"}},
            CARRIED,
        ),
        (
            "SST [C],Tequ [C],PPPP [atm],CO2 [ppm],S|10,11,1,400,35",
            "may be 'PPPP",
            {"columns": {"P": "3"}},
            CARRIED,
        ),
    ],
)
def test_a_doubtful_record_is_refused_with_the_option_that_settles_it(
    saved, table, message, remedy, expected
):
    with pytest.raises(ValueError, match=message):
        xc.fugacity_table(saved(table))
    assert microatmospheres(saved(table), **remedy) == pytest.approx([expected], abs=0.005)


def test_a_laboratorys_pressures_are_no_equilibrators(saved):
    assert not any(xc.fugacity_table(saved("T [C],P [bar],xCO2 [%]|11,5,100|11,0.01,100")).flags)


def test_a_cell_in_percent_format(tmp_path):
    book = openpyxl.Workbook()
    for row in (["T (C)", "P (atm)", "CO2 (%)"], [11, 1, 0.0004], [11, 1, 0.04]):
        book.active.append(row)
    book.active["C2"].number_format, book.active["C3"].number_format = "0.00%", '0.00"%"'
    book.save(tmp_path / "in.xlsx")
    assert microatmospheres(tmp_path / "in.xlsx") == pytest.approx([IN_AIR] * 2, abs=0.005)
    xc.fugacity_table(tmp_path / "in.xlsx").write(tmp_path / "out.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "out.xlsx").active["C2"]
    assert (cell.value, cell.number_format[-1]) == (pytest.approx(0.0004), "%")


def test_ten_thousand_columns_of_one_name(saved):
    header, row = xc.fugacity_table(
        saved(f"T [C],P [atm],x [ppm]{',a' * 10000}|11,1,400{',1' * 10000}")
    ).rows()
    assert header[3:6] == ["a", "a_2", "a_3"]
    assert len(set(header)) == len(row) == 10005
