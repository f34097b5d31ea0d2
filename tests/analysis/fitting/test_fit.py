import json

import numpy as np
import pandas as pd
import pytest
import thermo
from CoolProp.CoolProp import PropsSI
from scipy import optimize, stats

import thermo_crosscheck as xc
from comparisons.studies import revise
from thermo_crosscheck.core.forms import PAPER_FORMS

T = np.linspace(300, 900, 25)
NOISE = 1 + 0.01 * np.random.default_rng(1).standard_normal(len(T))
EXACT = {
    "linear": (1e-5 + 3e-8 * T, [1e-5, 3e-8]),
    "quadratic": (3e-6 + 5e-8 * T - 1e-11 * T**2, [3e-6, 5e-8, -1e-11]),
    "cubic": (3e-6 + 5e-8 * T - 3e-11 * T**2 + 2e-14 * T**3, [3e-6, 5e-8, -3e-11, 2e-14]),
    "inverse": (-6e-3 / T + 4e-5, [-6e-3, 4e-5]),
    "power": (1.7e-5 * (T / 273) ** 0.68, [1.7e-5, 0.68]),
    "offset-power": (1.7e-5 * ((T / 273) ** 0.75 - 0.05), [1.7e-5, 0.75, -0.05]),
    "sutherland": (1.7e-5 * np.sqrt(T / 273) * (1 + 104 / 273) / (1 + 104 / T), [1.7e-5, 104]),
    "log": (np.exp(0.5 * np.log(T) - 60 / T - 13.6 + 1e-7 * T**2), [0.5, -60, -13.6, 1e-7]),
}


def fit_to(values, form, T=T, **keywords):
    return xc.fit("N2", "gas-viscosity", form, pd.DataFrame({"T": T, "viscosity": values}), **keywords)


@pytest.mark.parametrize("form", [form.name for form in PAPER_FORMS])
def test_each_of_the_papers_forms_recovers_its_coefficients_and_auto_finds_it(form):
    values, coefficients = EXACT[form]
    assert list(fit_to(values, form).coefficients.values()) == pytest.approx(coefficients, rel=1e-6, abs=0)
    assert fit_to(values, "auto").form == form


def test_absolute_errors_agree_with_linregress():
    values = EXACT["linear"][0] * NOISE
    found, expected = fit_to(values, "linear", relative=False), stats.linregress(T, values)
    assert (found.coefficients["b"], found.standard_errors["b"], found.r2) == pytest.approx(
        (expected.slope, expected.stderr, expected.rvalue**2), rel=1e-9, abs=0
    )


def test_relative_errors_agree_with_curve_fit():
    values = EXACT["power"][0] * NOISE
    best, covariance = optimize.curve_fit(
        lambda T, a, n: a * (T / 273) ** n, T, values, [2e-5, 0.7], sigma=values
    )
    found, errors = fit_to(values, "power"), np.abs(best[0] * (T / 273) ** best[1] - values)
    assert list(found.coefficients.values()) == pytest.approx(best, rel=1e-5)
    assert list(found.standard_errors.values()) == pytest.approx(np.sqrt(covariance.diagonal()), rel=1e-3)
    assert (found.aape, found.max_ape, found.aad) == pytest.approx(
        (100 * (errors / values).mean(), 100 * (errors / values).max(), errors.mean()), rel=1e-3
    )


def test_cross_validation_by_hand():
    # Each point against the line through the other two: 0 for 1, 2.5 for 2, and 3 for 4.
    found = fit_to(np.array([1, 2, 4]) * 1e-5, "linear", T=[300, 400, 500])
    assert found.cv_aape == pytest.approx((100 + 25 + 25) / 3)


@pytest.mark.parametrize(
    ("form", "T"), [("cubic", [300, 400, 500, 600]), ("linear", [300, 300, 400, 400]), ("auto", [300, 400])]
)
def test_too_few_points(form, T):
    with pytest.raises(ValueError, match="Too few points"):
        fit_to(2e-5, form, T=T)


def test_a_fit_to_the_reference_is_selectable_and_comparable():
    found = xc.fit("nitrogen", "gas-density", "inverse-series", T=(250, 400), P=40e5, name="MINE")
    n2 = thermo.Chemical("nitrogen", T=333.3, P=40e5)
    with xc.use(n2, found):
        assert n2.VolumeGas.method_P == "MINE"
        assert n2.rhog == pytest.approx(PropsSI("D", "T", 333.3, "P", 40e5, "N2"), rel=1e-3)
        with pytest.warns(xc.RangeWarning, match="4e"):
            n2.VolumeGas(300, 1e5)
    row = xc.compare("N2", "gas-density", methods=[found, "IDEAL"]).summary.loc["MINE"]
    assert row.from_reference
    assert row.max_ape < 0.1
    with pytest.raises(ValueError, match="does not belong"):
        xc.use(thermo.Chemical("argon"), found)


def test_data_that_are_not_a_function_of_temperature_are_refused():
    with pytest.raises(ValueError, match="one isobar"):
        xc.fit("N2", "gas-density", "linear", pd.DataFrame({"T": T, "P": 1e3 * T, "rho": 1.0}))


def test_data_in_the_wrong_unit_get_a_remark():
    assert "from the reference" in fit_to(EXACT["power"][0] * 1000, "power").notes[-1]


def test_save_and_load(tmp_path):
    found, path = fit_to(EXACT["sutherland"][0] * NOISE, "auto"), tmp_path / "fit.json"
    found.save(path)
    assert xc.load_fit(path) == found
    record = json.loads(path.read_text())
    for damaged, message in (
        ({**record, "version": 2}, "newer"),
        ({**record, "coefficients": {}}, "it lacks"),
        ({**record, "Tmin": -1}, "not valid"),
        ([], "format"),
    ):
        path.write_text(json.dumps(damaged))
        with pytest.raises(ValueError, match=message):
            xc.load_fit(path)


def test_the_shipped_coefficients_are_what_the_command_regenerates():
    for found in revise.fits():
        shipped = xc.correlation(found.correlation.CAS, found.correlation.quantity, found.name)
        points = np.linspace(*shipped.T_range[:2], 7)[1:-1]
        assert found(points) == pytest.approx(shipped(points), rel=1e-4), shipped.title
