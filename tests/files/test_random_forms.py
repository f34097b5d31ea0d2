"""One table, written in random mixes of the forms that people use: it reads the same, or is refused."""

import csv
import random
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from thermo_crosscheck.analysis.measured_data import read_data
from thermo_crosscheck.core.properties import GAS_VISCOSITY

ROWS = [(293.15, 2.5e5, 17.62e-6), (323.15, 12.5e5, 19.11e-6), (373.15, 47.5e5, 21.73e-6)]
ATM, PSI, POUND, FOOT = 101325, 6894.757293168, 0.45359237, 0.3048
RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")

# For each column: its names, and its units with the size of each and its zero.
NAMES = [
    ["T", "t", "Temp", "Temperature", "Cell temperature", "T_exp"],
    ["P", "p", "Pressure", "Inlet pressure", "Press."],
    ["Viscosity", "Dyn. Viscosity", "η", "mu", "η_mean", "Nitrogen viscosity", "Gas viscosity"],
]
UNITS = [
    [
        ("K", 1, 0),
        ("°C", 1, 273.15),
        ("degC", 1, 273.15),
        ("degrees F", 5 / 9, 459.67 * 5 / 9),
        ("°R", 5 / 9, 0),
    ],
    [
        *[
            ("bar", 1e5, 0),
            ("bar abs", 1e5, 0),
            ("MPa", 1e6, 0),
            ("Psi Abs.", PSI, 0),
            ("kg/cm2", 98066.5, 0),
        ],
        *[("barg", 1e5, ATM), ("psig", PSI, ATM), ("kPa(g)", 1e3, ATM)],
    ],
    [
        *[("µPa·s", 1e-6, 0), ("cps", 1e-3, 0), ("Pa-sec", 1, 0), ("g/cm*s", 0.1, 0), ("N·s·m⁻²", 1, 0)],
        *[("lbm/ft*s", POUND / FOOT, 0), ("lb/ft-hr", POUND / FOOT / 3600, 0)],
    ],
]
HEADERS = ["{} ({})", "{} [{}]", "{}/({})", "{}, {}", "{} in {}", "{} / {}"]
FACTORS = ["10^{n} {name}/({unit})", "{name}×10{raised} ({unit})", "{name} (10^-{n} {unit})"]
DOUBTFUL_NAMES = ["PT-7", "P2", "Gauge 2", "p_x"]
EXTRAS = [("t (s)", "12"), ("u(T)/K", "0.01"), ("Operator", "Kim"), ("U (%)", "0.5"), ("Flow (l/min)", "2")]


def cell(value, pick):
    digits, power = f"{value:.6e}".split("e")
    power = str(int(power))
    forms = [f"{value:.7g}"] * 4 + [f"{digits}×10^{power}", f"{digits}×10{power.translate(RAISED)}"]
    return pick([*forms, f"{digits}(3)e{power}", f"({digits} ± 0.01)e{power}", f"{value:.7g} ± 1 %"])


def column(place, dice):
    """A header and its cells."""
    name, (unit, size, zero) = dice.choice(NAMES[place]), dice.choice(UNITS[place])
    header = dice.choice(HEADERS).format(name, unit)
    if place == 2 and dice.random() < 0.3:
        n = dice.choice([3, 5, 6])
        header = dice.choice(FACTORS).format(n=n, name=name, unit=unit, raised=str(n).translate(RAISED))
        size /= 10**n
    elif place == 1 and dice.random() < 0.1:
        header = f"{dice.choice(DOUBTFUL_NAMES)} ({unit})"
    return [header, *(cell((row[place] - zero) / size, dice.choice) for row in ROWS)]


def table(dice):
    columns = [column(place, dice) for place in range(3)]
    if dice.random() < 0.2:
        columns.append(column(0, dice))
    columns += [[header, *[text] * 3] for header, text in dice.sample(EXTRAS, dice.randrange(3))]
    dice.shuffle(columns)
    header, *rows = map(list, zip(["Fluid", "N2", "nitrogen", "N2"], *columns, strict=True))
    strays = [["argon", *rows[0][1:]], ["Mean", *rows[1][1:]], header, [], ["# checked"], ["after lunch"]]
    for stray in dice.sample(strays, dice.randrange(4)):
        rows.insert(dice.randrange(len(rows) + 1), stray)
    return [*dice.choice([[], [["Run 7"], []]]), header, *rows]


def write(path, dice):
    delimiter, rows = dice.choice(",;\t"), table(dice)
    if delimiter != "," and dice.random() < 0.5:
        rows = [[re.sub(r"(?<=\d)\.(?=\d)", ",", text) for text in row] for row in rows]
    with path.open("w", encoding=dice.choice(["utf-8", "utf-8-sig", "utf-16"]), newline="") as stream:
        csv.writer(stream, delimiter=delimiter).writerows(rows)


def is_read(path, seed):
    """False if the table is refused."""
    write(path, random.Random(seed))
    try:
        [found] = read_data(path, [GAS_VISCOSITY], ["7727-37-9"])
    except ValueError as error:
        assert "--" in str(error), "A refusal names the option that settles it."
        return False
    assert found.P is not None
    assert np.column_stack([found.T, found.P, found.values]) == pytest.approx(np.array(ROWS), rel=1e-5)
    return True


@settings(max_examples=150)
@given(st.integers(0, 2**32))
def test_it_never_gives_another_number(tmp_path_factory, seed):
    is_read(tmp_path_factory.getbasetemp() / "forms.csv", seed)


def test_most_are_read(tmp_path):
    assert sum(is_read(tmp_path / "forms.csv", seed) for seed in range(50)) >= 38
