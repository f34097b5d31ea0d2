import pytest

from comparisons.studies import brake
from thermo_crosscheck.papers import kim_2004_brake as paper

NITROGEN = ([1.0], [28.0134], [126.192])
# The mean and largest deviation [%] from the paper's tables, as measured before this code was written.
EXPECTED = {
    "N2 + H2": (0.36, 0.87),
    "O2 + He": (8.7, 16),
    "CO2 + CH4": (0.09, 0.20),
    "Kr + CO2": (0.90, 1.9),
    "NH3 + diethyl ether": (5.6, 9.7),
    "H2S + diethyl ether": (6.0, 9.7),
    "N2 + H2, 5-25 atm": (1.9, 2.3),
}


def test_the_papers_tables():
    found = brake.deviations()
    assert list(found.index) == list(EXPECTED)
    for block, expected in EXPECTED.items():
        assert tuple(found.loc[block]) == pytest.approx(expected, rel=0.04, abs=0.006), block


def test_the_printed_forms_miss_the_tables():
    found = brake.deviations(as_printed=True)
    assert tuple(found.loc["N2 + H2, 5-25 atm"]) == pytest.approx((3.3, 7.3), abs=0.06)
    assert found["mean"].iloc[:-1].between(22, 34).all()


def test_the_range_ends_where_the_data_end():
    with pytest.raises(ValueError, match="outside the range of BRAKE_RK"):
        paper.brake_rk(300, 100e5, *NITROGEN, [3.3958e6])
    with pytest.raises(ValueError, match="outside the range of BRAKE_VDW"):
        paper.brake_vdw(300, 5e5, *NITROGEN, [89.4e-6], [77.355])
    with pytest.raises(ValueError, match="sum to 1"):
        paper.brake_rk(300, 1e5, [0.9], *NITROGEN[1:], [3.3958e6])


def test_the_critical_viscosity():
    assert paper.critical_viscosity(25, 100, 64e-6) == pytest.approx(68.3 * 50 / 16 * 1e-7)


def test_the_reduced_form_has_the_constants_of_its_record():
    def F(Tr, Pr, Vr):
        kinetic = 6.85 * Tr / (Vr - 0.297) - 5.01 / (Tr**0.5 * Vr * (Vr + 0.297)) - Pr
        return kinetic * Vr**2 / ((Vr - 0.297) * (1 + 0.6 / Tr) * Tr**0.5)

    assert paper.reduced_viscosity(2, 1.5, 4.5) == pytest.approx(F(2, 1.5, 4.5) / F(1, 1, 1), rel=2e-3)
