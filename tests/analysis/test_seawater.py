import csv
import json
import math

import openpyxl
import pytest

import thermo_crosscheck as xc

HEADER = "Cruise,DATE,xCO2_EQU_ppm,xCO2_ATM_ppm,PRES_EQU_hPa,PRES_ATM@SSP_hPa,TEMP_EQU_C,SST_C,SAL_permil"
SHIP = f"""# Ship: Test,,,
PI: none

{HEADER}
=1+1,01112018,400,-999,1013.25,1020,25,24,35
B,01112018,-999,410,1013.25,1020,25,24,35
,,,,,,,,
C,01112018,400,-999,1013.25,1020,-1.5,-1.9,34
D,01112018,400,-999,1013.25,1020,77,24,35,extra
"""
# By hand at 25 °C: the water vapor is 0.03066 atm, and the fugacity coefficient 35.3506/35.46375.
EXPECTED = 400 * (1 - 0.03066) * 35.3506 / 35.46375 * math.exp(-0.0423)


@pytest.fixture
def ship(tmp_path):
    (tmp_path / "ship.csv").write_text(SHIP)
    return tmp_path / "ship.csv"


def test_every_row_and_column_is_kept(ship):
    result = xc.fugacity_table(ship)
    frame = result.frame()
    assert list(frame) == [*HEADER.split(","), "column 10", "fCO2_calc_uatm", "fCO2_calc_flag"]
    assert list(frame.Cruise) == ["=1+1", "B", "C", "D"]
    assert frame.fCO2_calc_uatm[0] == pytest.approx(EXPECTED, abs=0.005)
    assert list(frame.fCO2_calc_uatm.notna()) == [True, False, True, False]
    assert "1 skipped, as x is missing: line 6." in result.notes


def test_cold_water_is_computed_and_flagged(ship):
    assert "outside the printed range" in xc.fugacity_table(ship).flags[2]
    ship.write_text(SHIP.replace("-1.9", "-2.5"))
    assert "skipped, as T_sea is outside" in xc.fugacity_table(ship).flags[2]


def test_air_with_options_for_the_missing_columns(ship):
    ship.write_text("station;xCO2 (ppm)\n1;350,0\n")
    with pytest.raises(ValueError, match="--T"):
        xc.fugacity_table(ship)
    result = xc.fugacity_table(ship, T=298.15, P=101325)
    assert result.fugacity[0] == pytest.approx(35.3506, abs=5e-5)
    assert list(result.rows())[1][:2] == ["1", "350.0"]


def test_text_stays_text_in_each_format(ship, tmp_path):
    result = xc.fugacity_table(ship)
    for suffix in ("csv", "json", "xlsx"):
        result.write(tmp_path / f"out.{suffix}")
    first = list(csv.reader((tmp_path / "out.csv").read_text().splitlines()))[1]
    assert first[:4] == ["'=1+1", "01112018", "400", "-999"]
    record = json.loads((tmp_path / "out.json").read_text())[0]
    assert (record["DATE"], record["fCO2_calc_uatm"]) == ("01112018", pytest.approx(EXPECTED, abs=0.005))
    cell = openpyxl.load_workbook(tmp_path / "out.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_output_is_whole_or_absent_and_never_over_the_input(ship, tmp_path):
    result, output = xc.fugacity_table(ship), tmp_path / "out.csv"
    (tmp_path / "link.csv").symlink_to(ship)
    for path in (ship, tmp_path / "link.csv"):
        with pytest.raises(ValueError, match="over the input"):
            result.write(path)
    output.write_text("earlier")
    ship.write_text(SHIP + "E,1,400,,1000,,20,20,35\n")
    with pytest.raises(ValueError, match="changed"):
        result.write(output)
    assert output.read_text() == "earlier"
    assert {path.name for path in tmp_path.iterdir()} == {"ship.csv", "link.csv", "out.csv"}
