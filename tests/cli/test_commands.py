import io
import json
import subprocess
import sys

import pandas as pd
import pytest

import thermo_crosscheck as xc
from thermo_crosscheck.cli import main


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def command(line, status=0):
        with pytest.raises(SystemExit) as ending:
            main(line.split())
        printed = capsys.readouterr()
        assert ending.value.code == status, printed.err
        return printed

    return command


def test_the_main_job(run):
    lines = run("compare nitrogen").out.splitlines()
    assert next(line for line in lines if "KIM_2004_LINEAR" in line).split()[1:6] == [
        "70-110",
        "saturation",
        "201",
        "11.17",
        "22.78",
    ]
    assert sum(" * " in line for line in lines) == 7


@pytest.mark.parametrize(
    "line",
    [
        "compare CO2",
        "compare IG-55 --points",
        "list",
        "errata",
        "fugacity --T 300",
        "flammability ethanol",
        "audit argon",
    ],
)
def test_csv_and_json_hold_the_same_table(run, line):
    from_csv = pd.read_csv(io.StringIO(run(f"{line} --format csv").out))
    records = json.loads(run(f"{line} --format json").out, parse_constant=pytest.fail)
    assert (len(records), list(records[0])) == (len(from_csv), list(from_csv))
    assert run(line).out.count("\n") > 3


def test_units_ranges_methods_and_a_plot(run, tmp_path):
    out = run(
        "compare N2 gas-viscosity --T 0:20degC:3 --P 1:2bar:2 --method KIM_2004 --points --format csv "
        "--plot p.png"
    ).out
    points = pd.read_csv(io.StringIO(out))
    assert set(zip(points["T"], points.P, strict=True)) == {
        (T, P) for T in (273.15, 283.15, 293.15) for P in (1e5, 2e5)
    }
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")
    assert (
        "baseline is CORRESPONDING_STATES"
        in run("compare H2=0.5,CH4=0.5 gas-viscosity --x H2=0:1 --plot x.svg").out
    )


def test_fugacity(run, tmp_path):
    assert "35.3506 Pa" in run("fugacity --T 25degC --P 1atm --x 350ppm").out
    assert "outside the range" in run("fugacity --T -1.8degC --x 400ppm --salinity 35").err
    (tmp_path / "air.csv").write_text("T [C],P [atm],x [ppm]\n25,1,350\n")
    assert run("fugacity air.csv").out.splitlines()[1].startswith("25,1,350,348.88")
    run("fugacity air.csv -o out.tsv")
    assert "25\t1\t350\t348.88" in (tmp_path / "out.tsv").read_text()


def test_flammability_says_that_it_is_unsafe(run, tmp_path):
    out = run("flammability ethanol --T 100degC --plot l.png").out
    assert all(text in out for text in ("3.25", "3.31", "3.01", "IEC", "UNSAFE", "+8.0 %"))
    assert (tmp_path / "l.png").exists()
    assert "UNSAFE" in run("flammability ethanol --format json").err


def test_fit_saves_what_compare_takes(run, tmp_path):
    assert "cross-validated" in run("fit N2 gas-viscosity --form sutherland --T 250:400 -o mine.json").out
    assert xc.load_fit(tmp_path / "mine.json").max_ape < 0.2
    assert "FIT_SUTHERLAND" in run("compare N2 gas-viscosity --method mine.json").out
    assert run("fit Ar heat-capacity --format csv").out.startswith("coefficient,value,standard_error")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("compare nitrogn", "Nearest: nitrogen"),
        ("compare N2 viscosty", "Nearest: gas-viscosity"),
        ("compare N2 --method KIM_2040", "Nearest: KIM_2004"),
        ("compare N2 --T -5", "positive"),
        ("compare N2 --T nan", "not a temperature"),
        ("compare N2 gas-viscosity --T 5000", "2000 K"),
        ("compare N2=0.5,Ar=0.4", "sum to 0.9"),
        ("compare N2 --data none.csv", "no file none.csv"),
        ("compare N2 --plot no/p.png", "no folder"),
        ("list xenon", "Choices"),
        ("fugacity --T 350", "273-313 K. Pass --extrapolate"),
        ("fugacity --T 300 --x 350", "between 0 and 1"),
        ("flammability isopropanol", "does not cover"),
        ("fit N2 gas-viscosity --form quartic", "Nearest: quadratic"),
        ("report watr", "Nearest: water"),
    ],
)
def test_bad_input_gets_one_message(run, tmp_path, line, message):
    printed = run(line, status=1)
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert message in printed.err
    assert not list(tmp_path.iterdir())


def test_the_light_commands_load_neither_coolprop_nor_matplotlib(tmp_path):
    (tmp_path / "air.csv").write_text("T [C],P [atm],x [ppm]\n25,1,350\n")
    script = """
import contextlib, sys
import thermo_crosscheck as xc
from thermo_crosscheck.cli import main
xc.correlation("CO2", "gas-viscosity")([300.0])
for line in ("--help", "compare --help", "list", "errata", "fugacity --T 25degC", "fugacity air.csv"):
    try:
        main(line.split())
    except SystemExit as ending:
        assert ending.code == 0
print({"CoolProp", "matplotlib", "thermo"} & set(sys.modules))
"""
    result = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, check=True)
    assert result.stdout.splitlines()[-1] == b"set()"
