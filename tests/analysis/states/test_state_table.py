import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

import thermo_crosscheck as xc
from thermo_crosscheck.cli import main

OUTPUTS = {"density": "D", "Z": "Z", "cp": "C", "speed-of-sound": "A", "viscosity": "V", "conductivity": "L"}


def command(capsys, *arguments):
    with pytest.raises(SystemExit) as ending:
        main(list(map(str, arguments)))
    printed = capsys.readouterr()
    assert ending.value.code == 0, printed.err
    return printed.out


def test_every_combination_of_T_and_P_is_coolprops():
    table = xc.state_table("CO2", T=[280, 320], P=[10e5, 100e5]).query("method == 'REFERENCE'")
    rows = table[table.property.isin(list(OUTPUTS))]
    assert len(rows) == 4 * len(OUTPUTS)
    for row in rows.itertuples():
        assert row.value == approx(PropsSI(OUTPUTS[row.property], "T", row.T, "P", row.P, "CO2"), rel=1e-4)


def test_the_deviation_is_from_the_reference():
    table = xc.state_table("N2", T=300, P=200e5, properties="density").set_index("method")
    ideal = 200e5 * 0.0280134 / (8.314462618 * 300)
    assert table.deviation["DEFAULT"] == approx(
        100 * (ideal / PropsSI("D", "T", 300, "P", 200e5, "N2") - 1), abs=0.01
    )
    assert "PR" in table.index


@pytest.mark.parametrize(("ours", "theirs"), [("water", "Water"), ("R410A", "R410A.mix")])
@pytest.mark.parametrize("VF", [0, 1])
def test_saturation(ours, theirs, VF):
    table = xc.state_table(ours, T=300, VF=VF, properties="density").query("property == 'density'")
    [row] = table.query("method == 'REFERENCE'").itertuples()
    assert (row.P, row.value) == approx([PropsSI(name, "T", 300, "Q", VF, theirs) for name in "PD"], rel=1e-4)


def test_a_fluid_that_coolprop_lacks_gets_thermos_methods():
    table = xc.state_table("glycerol", T=298.15, properties="density").dropna(subset="value")
    assert table.method.nunique() > 3 and "REFERENCE" not in set(table.method)
    assert table.value.median() == approx(1258, rel=0.03)


def test_the_command_speaks_in_the_users_terms_and_writes_SI(capsys, tmp_path):
    shown = command(capsys, "state", "R134a", "--T", "20C,40C", "--P", "50psia")
    assert "R134a" in shown and "°C" in shown and "psia" in shown and "norflurane" not in shown
    for name, read in (("out.csv", pd.read_csv), ("out.xlsx", pd.read_excel)):
        command(capsys, "state", "R134a", "--T", "20C", "--P", "1bar", "-o", tmp_path / name)
        row = read(tmp_path / name).query("method == 'REFERENCE' and property == 'density'").iloc[0]
        assert (row["T"], row.value) == approx(
            (293.15, PropsSI("D", "T", 293.15, "P", 1e5, "R134a")), rel=1e-4
        )


def test_compare_opens_with_its_advice(capsys):
    first = command(capsys, "compare", "water", "liquid-viscosity", "--T", "20C,40C,60C").splitlines()[0]
    assert first.startswith("liquid-viscosity: Keep thermo's default")
    assert "1013" in command(capsys, "compare", "glycerol", "liquid-viscosity", "--T", "25C")


def test_thermos_mixing_rule_is_not_shown_as_the_reference():
    """Our model does not hold for a liquid with water, so the switched flasher keeps thermo's rule."""
    table = xc.state_table("ethanol=0.3,water=0.7", T=300, P=1e5, properties="viscosity").set_index("method")
    assert table.value["PR"] > 0 and table.deviation.isna().all()
    assert "no reference for the viscosity" in table.note["REFERENCE"]
