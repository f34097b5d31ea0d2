"""Tables 1-8 of the paper. A None stands for a misprint that the errata list."""

import numpy as np
import pytest

import thermo_crosscheck as xc
from thermo_crosscheck.papers import ha_1999 as ha

N = np.arange(1, 7)
LOWER = np.array([6.7, 3.5, 2.1, 1.7, 1.2, 1.2]) / 100


def assert_table(computed, printed, tolerance):
    pairs = [(value, entry) for value, entry in zip(computed, printed, strict=True) if entry is not None]
    assert [value for value, _ in pairs] == pytest.approx([entry for _, entry in pairs], abs=tolerance)


def test_table_1():
    heats, reported = ha.heat_of_combustion(N) / 4184, np.array([a.heat_kcal for a in ha.ALCOHOLS])
    assert_table(heats, [150.96, 296.28, 441.60, 586.93, 732.25, 877.57], 0.011)
    # The table's own columns give 0.3105, where it prints 0.3180.
    assert 100 * np.abs(heats / reported - 1).mean() == pytest.approx(0.3105, abs=0.001)
    assert np.abs(heats - reported).mean() == pytest.approx(0.935, abs=0.003)


def test_tables_2_to_4():
    assert_table(100 * ha.lower_limit(N), [6.33, None, 2.20, 1.66, 1.33, 1.11], 0.006)
    assert_table(100 * ha.lower_limit(N, quadratic=True), [7.67, 3.21, 2.10, 1.60, 1.32, 1.15], 0.006)
    assert_table(100 * ha.upper_limit(N, quadratic=False), [None, 19.36, 15.05, 12.31, 10.41, 9.02], 0.006)
    assert_table(100 * ha.upper_limit(N), [36.90, 18.66, 13.48, 11.24, 10.20, 9.90], 0.011)
    assert_table(100 * ha.upper_from_lower_limit(LOWER), [39.45, None, 13.01, 11.38, 9.96, 9.96], 0.011)
    assert 100 * ha.upper_from_lower_limit(0.067, as_printed=True) == pytest.approx(24.5, abs=0.05)


def test_eq_9_follows_from_eqs_4_and_5():
    assert ha.heat_from_lower_limit(ha.lower_limit(N)) == pytest.approx(ha.heat_of_combustion(N), rel=1e-3)


def test_table_5():
    flames, Cst = [2286, 2352, 2391, 2414, 2422, 2504], [0.133, 0.099, 0.087, 0.083, 0.078, 0.075]
    Y = [0.073, 0.053, 0.041, 0.042, 0.034, 0.039]
    assert_table(100 * ha.stoichiometric_fraction(N), [12.28, 6.54, 4.46, 3.38, 2.72, 2.28], 0.011)
    assert_table(ha.flame_temperature(N, [a.heat for a in ha.ALCOHOLS]), [*flames[:5], None], 1.01)
    assert_table(ha.unburnt_parameter(flames, Cst), [None, 0.0144, 0.0124, 0.0114, 0.0109, 0.0101], 0.0003)
    assert_table(ha.limit_flame_temperature(flames, Cst, Y), [1389, 1398, 1285, 1366, 1223, 1444], 3.1)
    assert_table(ha.mass_fraction(N, LOWER), Y, 0.003)


@pytest.mark.parametrize(
    ("fuel", "celsius", "zabetakis", "own"),
    [
        (
            "methanol",
            [25, 100, 200, 250, 300],
            [6.70, 6.33, 5.83, 5.58, 5.33],
            [6.70, 6.22, 5.59, 5.27, 4.95],
        ),
        ("ethanol", [25, 100, 200, 250, 300], [3.50, 3.31, 3.05, 2.92, 2.79], [3.50, 3.25, 2.92, 2.75, 2.59]),
        ("n-butanol", [25, 100, 200, 225], [1.70, 1.60, 1.47, 1.44], [1.70, 1.58, 1.42, 1.38]),
    ],
)
def test_tables_6_to_8(fuel, celsius, zabetakis, own):
    T = np.array(celsius) + 273.15
    assert_table(100 * xc.lower_flammability_limit(fuel, T, law="ZABETAKIS"), zabetakis, 0.006)
    assert_table(100 * xc.lower_flammability_limit(fuel, T), own, 0.006)


def test_eqs_14_to_16_agree():
    heat, limit = 1.2e6, 1351.15
    Cp = ha.limit_heat_capacity(298.15, 0.035, heat, limit)
    assert ha.ha_law(473.15, 0.035, limit) == pytest.approx(Cp * (limit - 473.15) / heat)
    assert ha.ha_law(473.15, 0.035, limit) == pytest.approx(ha.ha_law(473.15, 0.035), rel=1e-4)


def test_the_notice_gives_the_unsafe_errors():
    # From the tables: 1.58/1.56 to 5.59/4.81, and 1.60/1.56 to 2.79/2.29.
    assert "UNSAFE" in ha.safety_notice()
    assert "HA_1999 by 1-16 %, ZABETAKIS by 3-22 %" in ha.safety_notice()


@pytest.mark.parametrize(
    ("basis", "limit"), [("measured", 0.035), ("correlation", 0.0327), ("chemicals", 0.031), (0.03, 0.03)]
)
def test_the_limit_at_25_is_the_users_choice(basis, limit):
    assert xc.lower_flammability_limit("64-17-5", basis=basis) == pytest.approx(limit, abs=5e-5)


@pytest.mark.parametrize(
    "fuel", ["2-propanol", "isobutanol", "tert-butanol", "1-heptanol", "111-87-5", "methane", ""]
)
def test_other_fuels_are_refused_by_name(fuel):
    for limit in (xc.lower_flammability_limit, xc.upper_flammability_limit):
        with pytest.raises(ValueError, match=f"does not cover '{fuel}'"):
            limit(fuel)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"T": 600}, "298.15-573.15 K"),
        ({"T": 1500, "extrapolate": True}, "between 0 and 1"),
        ({"basis": 3.3}, "0.033"),
        ({"basis": "mesured"}, "Nearest: measured"),
        ({"law": "zab"}, "ZABETAKIS"),
    ],
)
def test_no_impossible_limit_is_passed_on(keywords, message):
    with pytest.raises(ValueError, match=message):
        xc.lower_flammability_limit("ethanol", **keywords)


def test_the_upper_limit_holds_at_25_alone():
    assert xc.upper_flammability_limit("methanol") == 0.36
    with pytest.raises(ValueError, match="unsafe"):
        xc.upper_flammability_limit("methanol", 400)
    with pytest.raises(ValueError, match="1-6"):
        ha.upper_limit(7)
