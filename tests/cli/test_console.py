import io
import sys

import pytest

from tests.cli import test_commands
from thermo_crosscheck.cli import main
from thermo_crosscheck.cli.output import show_columns

run = test_commands.run


def test_redirected_output_is_utf8_whatever_the_code_page(tmp_path, monkeypatch):
    (tmp_path / "f.csv").write_text("site,T [C],P [atm],x [ppm]\nŁeba,25,1,350\n", encoding="utf-8")
    redirected = io.TextIOWrapper(io.BytesIO(), encoding="cp1252", write_through=True)
    monkeypatch.setattr(sys, "stdout", redirected)
    with pytest.raises(SystemExit):
        main(["fugacity", str(tmp_path / "f.csv")])
    assert "Łeba" in redirected.buffer.getvalue().decode("utf-8")


@pytest.mark.parametrize(
    "line",
    ["list", "errata", "flammability EtOH --T 25:300C", "fugacity --T 25C --x 400ppm --salinity 35", "-h"],
)
def test_output_fits_80_columns(run, line):
    assert max(map(len, run(line).out.splitlines())) <= 80


def test_a_wide_table_loses_nothing(capsys):
    columns = {"method": ["A_LONG_METHOD_NAME", "B"], **{f"c{i}": [f"{i}.25e-05", "1"] for i in range(30)}}
    show_columns(columns, right=list(columns)[1:])
    out = capsys.readouterr().out
    assert max(map(len, out.splitlines())) <= 80
    rows = [line.split()[1:] for line in out.splitlines() if line.startswith("A_LONG_METHOD_NAME")]
    assert [cell for row in rows for cell in row] == [f"{i}.25e-05" for i in range(30)]


def test_headings_and_optional_columns_give_way_only_when_needed(capsys):
    for size in (5, 45):
        columns = {"fluid": ["argon", "", "neon"], "a": ["x" * size] * 3, "b": ["y" * size] * 3}
        show_columns(columns, headings=["fluid"], optional=["b"])
    narrow, wide = capsys.readouterr().out.split("\na\n")
    assert "argon  xxxxx  yyyyy" in narrow
    assert [line[:6] for line in wide.splitlines()[1:7]] == [
        "argon:",
        "xxxxxx",
        "xxxxxx",
        "",
        "neon:",
        "xxxxxx",
    ]
    assert "Left out for width: b." in wide


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("flammability ethanol --T 20C", "20 °C is outside the range of HA_1999, 25-300 °C"),
        ("flammability ethanol --T 50:700F", "77-572 °F"),
        ("flammability ethanol --T 100", "write 100degC"),
        ("flammability ethanol --T 25:200:3", "write 25:200degC:3"),
        ("fugacity --T 25", "write 25degC"),
        ("fugacity --T 0:30C", "is a range"),
        ("fugacity --T 25C --P 1,5bar", "comma"),
    ],
)
def test_a_message_speaks_in_the_users_terms(run, line, message):
    assert message in run(line, status=1).err


def test_a_gauge_pressure_is_converted_with_a_note(run):
    printed = run("fugacity --T 25C --P 1barg")
    assert "201325 Pa" in printed.out
    assert "gauge" in printed.err


@pytest.mark.filterwarnings("default::thermo_crosscheck.CrosscheckWarning")
def test_a_rescaled_analysis_is_noted(run):
    printed = run("compare N2=79.01,O2=21 gas-viscosity --T 300 --P 1bar")
    assert (printed.out + printed.err).count("rescaled") == 1
