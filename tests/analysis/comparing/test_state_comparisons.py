"""``compare`` on the properties of whichever phase is stable."""

import numpy as np
import pandas as pd
import pytest
import thermo
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc


@pytest.mark.parametrize(
    ("name", "output"),
    [
        ("density", "D"),
        ("viscosity", "V"),
        ("conductivity", "L"),
        ("cp", "C"),
        ("speed-of-sound", "A"),
        ("joule-thomson", "d(T)/d(P)|Hmass"),
    ],
)
def test_the_reference_is_coolprops_in_either_phase(name, output):
    points = xc.compare("CO2", name, T=[280, 320], P=[60e5, 100e5], methods="PR").points
    expected = [PropsSI(output, "T", 280, "P", 60e5, "CO2"), PropsSI(output, "T", 320, "P", 100e5, "CO2")]
    assert list(points.reference) == pytest.approx(expected, rel=1e-6)
    assert list(points.phase) == ["liquid", "gas"]


def test_it_is_an_ordinary_comparison(tmp_path):
    result, co2 = xc.compare("CO2", "density", T=320, P=100e5), thermo.Chemical("CO2")
    cubic = thermo.PR(co2.Tc, co2.Pc, co2.omega, T=320, P=100e5)
    density = co2.MW / 1000 / getattr(cubic, f"V_{cubic.phase}")
    assert result.points.set_index("method").value["PR"] == pytest.approx(density, rel=1e-3)
    assert result.best() == result["density"].best() == "PR"
    assert result.summary.grade["SRK"] == "reference correlation"
    result.plot(tmp_path / "one.png")


def test_a_point_where_the_two_disagree_on_the_phase_is_in_no_mean():
    # Water boils at 3537 Pa, and at about 3000 Pa by Peng and Robinson.
    result = xc.compare("water", "density", T=300, P=[3300, 1e5], methods="PR")
    assert "disagree on the phase" in result.points.reason[0]
    assert result.summary.n["PR"] == 1
    assert result.summary.aape["PR"] == pytest.approx(15, abs=1)


def test_a_users_flasher_over_its_composition():
    flasher = xc.flasher(["CO2", "N2"], model="PR")
    points = xc.compare(flasher, "density", T=320, P=100e5, x={"N2": [0.05, 0.5]}).points
    own = [flasher.flash(T=320, P=100e5, zs=[1 - x, x]).rho_mass() for x in (0.05, 0.5)]
    assert (set(points.method), list(points.value)) == ({"as is"}, pytest.approx(own))
    assert points.reference[1] == pytest.approx(
        PropsSI("D", "T", 320, "P", 100e5, "CO2[0.5]&Nitrogen[0.5]"), rel=1e-4
    )
    with pytest.raises(ValueError, match="Give one, as x="):
        xc.compare(flasher, "density", T=320, P=100e5)


def test_what_is_not_given_is_the_objects_own_or_is_swept():
    own = xc.compare(thermo.Chemical("N2", T=250, P=80e5), "density", methods="PR").points
    assert (list(own["T"]), list(own.P)) == ([250], [80e5])
    swept = xc.compare("N2", "density", T=250, methods="PR").points
    assert swept["T"].nunique() == 1 < swept.P.nunique()


def test_equations_of_state_against_measurements():
    P = np.array([50e5, 300e5])
    data = pd.DataFrame({"T": 300, "P": P, "rho": 1.01 * PropsSI("D", "T", 300, "P", P, "N2")})
    summary = xc.compare("N2", "density", data=data, methods=["PR", "IDEAL"]).summary
    assert summary.bias["REFERENCE_EOS"] == pytest.approx(100 / 1.01 - 100, abs=1e-3)
    ideal = P * 0.0280134 / (8.314462618 * 300)
    assert summary.max_ape["IDEAL"] == pytest.approx(100 * (ideal[1] / data.rho[1] - 1), rel=1e-3)
    assert "TSONOPOULOS" in xc.compare("N2", "density", data=data).summary.index


@pytest.mark.parametrize(
    ("arguments", "keywords", "message"),
    [
        (("CO2", "cp"), {}, "give T and P"),
        (("CO2", "density"), {"T": 280, "P": "saturation"}, "two phases"),
        (("CO2", "density"), {"T": 100, "P": 1e5}, "triple point"),
        (("CO2", "density"), {"T": 300, "P": 1e5, "x": {"N2": 0.5}}, "x is for a mixture"),
        (("CO2", "density"), {"T": 300, "P": 1e5, "methods": "SRKK"}, "Nearest: SRK"),
        (("CO2", "speed-of-sond"), {}, "speed-of-sound"),
    ],
)
def test_bad_input(arguments, keywords, message):
    with pytest.raises(ValueError, match=message):
        xc.compare(*arguments, **keywords)
