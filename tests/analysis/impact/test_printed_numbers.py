"""The names that printed numbers get from their line's words."""

import pytest

from thermo_crosscheck.analysis.impact.printed_numbers import named, read_lines


@pytest.mark.parametrize(
    ("printed", "names"),
    [
        ("air mu 1.8537e-05 k 0.0260 Cp 1005.0", ["air mu", "k", "Cp"]),
        ("Outlet T: 280.06 VF 0.96", ["Outlet T", "VF"]),
        ("Cp = 1.2 kJ/(kg K) mu = 1e-5 Pa s", ["Cp [kJ/(kg K)]", "mu [Pa s]"]),
        ("JT 3.9e-6 373.1 Cp 47.1", ["JT", "JT (2)", "Cp"]),
        ("Pump 2 needs 3.5 kW", ["Pump", "Pump 2: needs [kW]"]),
        ("T=300 K Z=0.9\nT=310 K Z=0.8", ["T [K]", "T=300 K: Z", "T (2) [K]", "T=310 K: Z"]),
        ("from 300 K to 400 K", ["from … K to 400 K", "from 300 K to … K"]),
    ],
)
def test_several_numbers_on_a_line(printed, names):
    numbers = [number for line in named(read_lines(printed), set()) for number in line]
    assert [number.name + f" [{number.unit}]" * bool(number.unit) for number in numbers] == names
