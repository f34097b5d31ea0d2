"""impact: the answers, their causes, and what is said beside them."""

import functools
import itertools
import math
import pickle
import time

import numpy as np
import pandas as pd
import pint
import pytest
import thermo
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc
from thermo_crosscheck.analysis.impact import progress

impact = functools.partial(xc.impact, causes=False, progress=False)


def co2_density(T, P):
    """With thermo's molar mass, which is 7 ppm under CoolProp's."""
    return PropsSI("Dmolar", "T", T, "P", P, "CO2") * 0.0440095


@pytest.fixture(scope="module")
def flasher():
    return xc.flasher("CO2", model="PR")


@pytest.fixture
def viscosity():
    return thermo.Chemical("nitrogen").ViscosityGas


@pytest.fixture(scope="module")
def valve(flasher):
    def calculate():
        inlet = flasher.flash(T=350, P=100e5)
        outlet = flasher.flash(H=inlet.H(), P=30e5)
        return {"density": inlet.rho_mass(), "outlet T": outlet.T, "kinematic": inlet.mu() / inlet.rho_mass()}

    return calculate(), xc.impact(calculate, flasher, ["REFERENCE", "KIM_2004"], progress=False)


def test_the_answers_stand_side_by_side(valve):
    stock, result = valve
    density = co2_density(350, 100e5)
    enthalpy, mu = (PropsSI(name, "T", 350, "P", 100e5, "CO2") for name in "HV")
    expected = [density, PropsSI("T", "H", enthalpy, "P", 30e5, "CO2"), mu / density]
    assert list(result.values) == ["as is", "REFERENCE", "KIM_2004"]
    assert result.values["as is"].to_dict() == stock
    assert list(result.values["REFERENCE"]) == pytest.approx(expected, rel=1e-5)
    assert result.deviation.loc["density", "as is"] == pytest.approx(100 * (stock["density"] / density - 1))
    assert not result.deviation["REFERENCE"].any()


def test_causes_are_the_single_switches_and_add_up(valve):
    stock, result = valve
    density = co2_density(350, 100e5)
    causes = result.causes.loc["density"]
    assert causes["equation-of-state"] == pytest.approx(100 * (1 - stock["density"] / density))
    assert causes.drop("equation-of-state").abs().max() < 1e-9
    assert list(result.causes.sum(axis=1)) == pytest.approx(list(-result.deviation["as is"]))


def test_the_remainder_of_a_product_is_its_cross_term():
    gas = thermo.Chemical("nitrogen", T=400)
    result = impact(
        lambda: {"mu": gas.mug, "Cp": gas.Cpg, "both": gas.mug * gas.Cpg}, gas, "KIM_2004", causes=True
    )
    change = result.values["KIM_2004"] - result.values["as is"]
    assert result.moves.loc["both", "remainder"] == pytest.approx(change["mu"] * change["Cp"], rel=1e-6)
    assert result.moves.loc["both", "gas-viscosity"] == pytest.approx(change["mu"] * gas.Cpg)


def test_single_switches_are_parts_of_the_whole_one():
    # A liquid mixture's own object has this method, but only a call that names the property reaches it.
    blend = thermo.Mixture(["hexane", "octane"], zs=[0.5, 0.5], T=300)
    result = impact(lambda: blend.rhol, blend, "REFERENCE_EOS", causes=True)
    assert result.causes.loc["value", "liquid-density"] == pytest.approx(-result.deviation.iloc[0, 0])


def test_another_method_can_be_taken_apart_or_none(flasher):
    def mu():
        return flasher.flash(T=400, P=1e5).mu()

    result = impact(mu, flasher, ["KIM_2004", "REFERENCE"], causes="KIM_2004")
    row = result.deviation.loc["value"]
    assert result.causes.loc["value", "gas-viscosity"] == pytest.approx(row["KIM_2004"] - row["as is"])
    assert impact(mu, flasher, causes=False).causes.empty


def test_only_the_final_states_count_as_visited(valve):
    _, result = valve
    for run, row in result.visited.iterrows():
        assert list(row) == [result.values.loc["outlet T", run], 350, 30e5, 100e5]
    assert result.out_of_range[["run", "property"]].to_numpy().tolist() == [["KIM_2004", "gas-viscosity"]]
    assert any("gas-density" in note and "no effect" in note for note in result.notes)


def test_a_solvers_trial_step_is_not_out_of_range():
    blend = thermo.Mixture(["nitrogen", "argon"], zs=[0.5, 0.5], T=400, P=1e5)

    def heat():
        blend.flash_caloric(P=1e5, Hm=blend.Hm + 3000)
        return blend.T

    result = impact(heat, blend, "KIM_2004")
    assert result.visited.loc["KIM_2004", "T_max"] == result.values.loc["value", "KIM_2004"]
    assert result.out_of_range.empty
    with xc.use(blend, "KIM_2004", properties="heat-capacity"), pytest.warns(xc.RangeWarning):
        heat()


def test_a_vapor_pressure_above_the_critical_point_is_listed_if_it_is_read():
    co2 = thermo.Chemical("CO2", T=400)
    listed = impact(lambda: co2.Psat, co2, "KIM_2004").out_of_range
    assert listed[["run", "property"]].to_numpy().tolist() == [
        ["as is", "vapor-pressure"],
        ["KIM_2004", "vapor-pressure"],
    ]
    assert impact(lambda: co2.calculate(T=410) or co2.mu, co2, "KIM_2004").out_of_range.empty


def test_the_reference_has_a_range_too(flasher):
    listed = impact(lambda: flasher.flash(T=2500, P=1000e5).rho(), flasher).out_of_range
    assert listed.iloc[:, :3].to_numpy().tolist() == [["REFERENCE", "equation-of-state", "REFERENCE"]]


def test_a_package_as_target_leaves_its_flashers_equation(flasher):
    result = impact(lambda: flasher.flash(T=350, P=100e5).rho(), flasher.correlations)
    assert result.deviation.isna().to_numpy().all() and "holds the target" in " ".join(result.notes)


def test_out_of_range_is_listed_for_thermos_methods_and_after_a_warning_was_given(viscosity):
    with xc.use(viscosity, "KIM_2004"), pytest.warns(xc.RangeWarning):
        viscosity.T_dependent_property(2500)
    result = impact(lambda: viscosity.T_dependent_property(2500), viscosity, ["DIPPR_PERRY_8E", "KIM_2004"])
    assert {"DIPPR_PERRY_8E", "KIM_2004"} <= set(result.out_of_range["run"])
    assert result.out_of_range["reason"].str.contains("2500 K").all()
    assert "Visited: 2500 K." in repr(result)
    assert impact(lambda: viscosity(400, 1e5), viscosity, ["DIPPR_PERRY_8E", "KIM_2004"]).out_of_range.empty


def test_without_the_reference_the_last_method_is_the_baseline(viscosity):
    fits = [xc.fit("nitrogen", "gas-viscosity", form, T=(300, 600)) for form in ("power", "sutherland")]
    result = impact(lambda: viscosity(400, 1e5), viscosity, ["KIM_2004", *fits])
    assert list(result.values.iloc[0, 2:]) == pytest.approx([fit.correlation(400) for fit in fits])
    assert result.baseline == result.values.columns[-1]


def test_a_method_that_only_one_target_has():
    gas, water = thermo.Chemical("nitrogen", T=400), thermo.Chemical("water")
    result = impact(lambda: {"gas": gas.mu, "water": water.mu}, [gas, water, gas.ViscosityGas], "KIM_2004")
    assert result.values.loc["gas", "KIM_2004"] == pytest.approx(
        xc.correlation("N2", "gas-viscosity", "KIM_2004")(400)
    )
    assert result.deviation.loc["water", "as is"] == 0
    assert any("leaves target 2 (Chemical)" in note for note in result.notes)


def test_as_is_keeps_an_earlier_switch():
    co2 = thermo.Chemical("CO2", T=320, P=100e5)
    with xc.use(co2, "REFERENCE"):
        result = impact(lambda: co2.rho, co2)
        assert co2.rho == result.values.loc["value", "as is"]
    assert list(result.values.iloc[0]) == pytest.approx([co2_density(320, 100e5)] * 2)
    assert any("came with REFERENCE" in note for note in result.notes)


def test_what_a_function_may_return(viscosity):
    units = pint.UnitRegistry()

    def outputs():
        mu, ours = viscosity(400, 1e5), viscosity.method.startswith("KIM")
        varying = {"only ours": 1} if ours else {}
        quantity = (mu * units("Pa s")).to("cP" if ours else "uPa s")
        return {("a", 1): np.float32(2), "array": np.array([mu]), "none": None, "mu": quantity, **varying}

    result = impact(outputs, viscosity, "KIM_2004")
    values = result.values.T
    assert list(values["mu"]) == pytest.approx(list(values["array"] * 1e6))
    assert values["none"].isna().all() and list(values["only ours"].isna()) == [True, False]
    assert "mu [" in repr(result) and any("only ours" in note for note in result.notes)
    series = impact(lambda: pd.Series({T: viscosity(T, 1e5) for T in (400, 500)}), viscosity)
    assert list(series.values.index) == [400, 500]


def test_an_output_near_zero_has_a_difference_and_no_percentage(viscosity):
    exact = PropsSI("V", "T", 400, "P", 1e5, "N2")

    def outputs():
        mu = viscosity(400, 1e5)
        return {"mu": mu, "negative": -mu, "zero": 0.0, "excess": (mu - exact) * 1e6 + 1e-5}

    result = impact(outputs, viscosity, ["KIM_2004", "REFERENCE"])
    assert result.near_zero == ["zero", "excess"]
    assert result.deviation.loc[result.near_zero].isna().to_numpy().all()
    assert result.deviation.loc["negative"].equals(result.deviation.loc["mu"])
    excess = (xc.correlation("N2", "gas-viscosity", "KIM_2004")(400) - exact) * 1e6
    assert result.difference.loc["excess", "KIM_2004"] == pytest.approx(excess)
    assert f"{excess:+.3g}\n" in repr(result)


@pytest.mark.parametrize("failing", ["KIM_2004", "REFERENCE"])
def test_a_failed_run_stands_beside_the_others(viscosity, failing):
    def fussy():
        if viscosity.method.startswith(failing):
            raise RuntimeError("no <convergence>")
        return viscosity(400, 1e5)

    result = impact(fussy, viscosity, ["KIM_2004", "REFERENCE"])
    assert result.failures == {failing: "RuntimeError: no <convergence>"}
    assert "in fussy" in result.tracebacks[failing]
    assert list(result.values.columns[result.values.isna().iloc[0]]) == [failing]
    assert math.isnan(result.deviation.iloc[0, 0]) == (failing == "REFERENCE")
    assert "no <convergence>" in repr(result) and "no &lt;convergence&gt;" in result._repr_html_()


def test_when_every_run_fails(viscosity):
    result = impact(lambda: 1 / 0, viscosity)
    assert list(result.failures) == ["as is", "REFERENCE"] and "ZeroDivisionError" in repr(result)
    with pytest.raises(ValueError, match="ZeroDivisionError"):
        result.plot()


def test_a_fluid_without_a_reference_still_has_its_other_methods():
    glycerol = thermo.Chemical("glycerol")
    result = impact(lambda: glycerol.mu, glycerol, ["VDI_PPDS", "REFERENCE"])
    assert "CoolProp lacks glycerol" in result.failures["REFERENCE"]
    assert result.values.iloc[0].notna().tolist() == [True, True, False]


def test_a_function_that_passes_the_target_by_gets_no_zero(flasher):
    earlier = flasher.flash(T=350, P=100e5)
    cached = functools.cache(lambda: flasher.flash(T=350, P=100e5).rho_mass())
    for function, said in [
        (lambda: thermo.Chemical("CO2").rho, "uses a Chemical that is no target"),
        (earlier.rho_mass, "flashed earlier"),
        (cached, "does not seem to read"),
    ]:
        result = impact(function, flasher)
        assert result.deviation.isna().to_numpy().all() and said in " ".join(result.notes)


def test_a_plain_attribute_counts_as_a_reading():
    co2 = thermo.Chemical("CO2", T=320, P=50e5)
    result = impact(lambda: co2.H, co2)
    assert abs(result.difference.iloc[0, 0]) > 100 and list(result.visited.iloc[0]) == [320, 320, 50e5, 50e5]


def test_a_function_that_is_not_repeatable(viscosity):
    calls = itertools.count()
    result = impact(lambda: {"steady": viscosity(400, 1e5), "drifting": next(calls)}, viscosity)
    [note] = [note for note in result.notes if "not repeatable" in note]
    assert "drifting" in note and "steady" not in note


def test_bad_input_is_refused_before_any_run(viscosity):
    def never():
        pytest.fail("It ran.")

    for arguments, options, error, text in [
        ((never, viscosity, ["REFERENCE", "KIM_2040"]), {}, ValueError, "Nearest: .*KIM_2004"),
        ((never, viscosity, []), {}, ValueError, "at least one method"),
        ((never, viscosity, 3), {}, TypeError, "name or a fit"),
        ((never, viscosity), {"properties": "viscocity"}, ValueError, "Unknown property"),
        ((never, viscosity), {"causes": "KIM_2004"}, ValueError, "for causes"),
        ((never, []), {}, ValueError, "at least one target"),
        ((never, "nitrogen"), {}, TypeError, "not str"),
        ((1.0, viscosity), {}, TypeError, "without calling it"),
        ((lambda gas: 1.0, viscosity), {}, TypeError, "without arguments"),
        ((lambda: {"phase": "g"}, viscosity), {}, TypeError, "'phase' is of type str"),
        ((lambda: pd.Series([1, 2], ["a", "a"]), viscosity), {}, TypeError, "two outputs"),
    ]:
        with pytest.raises(error, match=text):
            impact(*arguments, **options)


def test_only_a_long_run_shows_progress(viscosity, monkeypatch, capsys):
    monkeypatch.setattr(progress, "_PATIENCE", 600)
    xc.impact(lambda: viscosity(400, 1e5), viscosity)
    assert capsys.readouterr() == ("", "")
    monkeypatch.setattr(progress, "_PATIENCE", 0)
    xc.impact(lambda: time.sleep(0.05) or viscosity(400, 1e5), viscosity)
    assert "run 3 of 3" in capsys.readouterr().err


def test_the_plot_draws_the_tables(valve, tmp_path):
    result = pickle.loads(pickle.dumps(valve[1]))
    deviations, causes = result.plot(tmp_path / "impact.png").axes[:2]
    assert [bar.get_width() for bar in deviations.patches] == list(result.deviation.iloc[0, [0, 2]])
    # Only the viscosity rests on a method that was out of its range.
    hatched = [[bool(bar.get_hatch()) for bar in axes.patches] for axes in deviations.figure.axes[::2]]
    assert hatched == [[False, False], [False, False], [False, True]]
    assert [label.get_text() for label in causes.get_yticklabels()] == ["equation-of-state"]
    assert (tmp_path / "impact.png").stat().st_size and max(map(len, repr(result).splitlines())) <= 80
