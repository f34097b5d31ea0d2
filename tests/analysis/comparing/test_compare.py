import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import thermo
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc
from thermo_crosscheck.analysis.comparing.statistics import standings, statistics


def test_statistics_by_hand():
    found = statistics(np.array([11.0, 16.0, np.nan]), np.array([10.0, 20.0, 30.0]))
    assert tuple(found) == pytest.approx((2, 15, 20, -5, 2.5, 1 - 17 / 50))


def test_a_narrow_method_cannot_win_by_being_narrow():
    nan = np.nan
    ranks = standings(
        {
            "narrow": np.array([0.0, nan, nan, nan, nan]),
            "spared the hard point": np.array([2.0, 2, 2, 2, nan]),
            "wide": np.array([1.0, 1, 1, 1, 50]),
            "never": np.full(5, nan),
        }
    )
    assert [ranks[name][:2] for name in ("wide", "spared the hard point", "narrow")] == [
        (1, 100),
        (2, 80),
        (3, 20),
    ]
    assert ranks["wide"].common_aape == 1
    assert np.isnan(ranks["never"].rank)


def test_each_method_is_judged_over_its_own_range():
    result = xc.compare("7727-37-9", "ViscosityGas")
    summary = result.summary
    assert {"n", "aape", "max_ape", "bias", "aad", "r2"} <= set(summary)
    assert tuple(summary.loc["KIM_2003", ["T_min", "T_max", "n"]]) == (220, 300, 201)
    assert list(summary.index[summary.default]) == [thermo.Chemical("nitrogen").ViscosityGas.method]
    assert set(summary.index[summary.from_reference]) == {"COOLPROP", "REFPROP_FIT", "REVISED"}
    assert len(result.points) == 201 * len(summary)


def test_an_overview_has_the_papers_and_the_default_for_each_property():
    result = xc.compare("CO2")
    assert len(result.summary.index.levels[0]) == 9
    assert set(result["surface-tension"].summary.index) == {"KIM_2004_LINEAR", "REVISED", "REFPROP_FIT"}
    assert result.summary.max_ape["second-virial", "WEISS_1974"] < 0.5
    assert (
        result.summary.max_ape["fugacity", "WEISS_1974"] < 0.01 < result.summary.max_ape["fugacity", "IDEAL"]
    )
    assert any("unusable" in note for note in result.notes)


def test_like_with_like():
    points = xc.compare("CO2", "gas-viscosity", T=280, methods=["KIM_2003", "KIM_2004"]).points.set_index(
        "method"
    )
    assert points.reference["KIM_2003"] == pytest.approx(PropsSI("V", "T", 280, "Q", 1, "CO2"))
    assert points.reference["KIM_2004_POWER"] == pytest.approx(PropsSI("V", "T", 280, "P", 101325, "CO2"))


def test_a_state_that_does_not_exist_is_reported_and_in_no_statistic():
    result = xc.compare("CO2", "vapor-pressure", T=[200, 250, 310], methods="KIM_2004_LOG")
    assert [reason[:16] for reason in result.points.reason] == ["below the triple", "", "above the critic"]
    assert result.summary.n.item() == 1


def test_given_temperatures_outside_a_range():
    arguments = {"T": [250, 400], "methods": ["KIM_2004_SUTHERLAND", "KIM_2004_POWER"]}
    assert list(xc.compare("N2", "gas-viscosity", **arguments).summary.n) == [2, 1]
    forced = xc.compare("N2", "gas-viscosity", **arguments, extrapolate=True).summary
    assert (forced.n["KIM_2004_SUTHERLAND"], forced.flagged["KIM_2004_SUTHERLAND"]) == (2, 1)


def test_at_pressure():
    summary = xc.compare("N2", "gas-density", T=300, P=300e5).summary
    ideal = 300e5 * 0.0280134 / (8.314462618 * 300)
    assert summary.bias["IDEAL"] == pytest.approx(
        100 * (ideal / PropsSI("D", "T", 300, "P", 300e5, "N2") - 1)
    )
    assert summary.flagged["REVISED"] == 1
    saturated = xc.compare("N2", "gas-density", T=100, P="saturation").points
    assert saturated.reference[0] == pytest.approx(PropsSI("D", "T", 100, "Q", 1, "N2"))


def test_a_users_method_is_judged_its_failures_counted_and_the_object_untouched():
    water = thermo.Chemical("water")

    def mine(T):
        return 1.01 * PropsSI("I", "T", T, "Q", 0, "Water") if T < 350 else 1 / 0

    water.SurfaceTension.add_method(mine, name="MINE")
    offered = set(water.SurfaceTension.all_methods)
    row = xc.compare(water, "surface-tension", T=[300, 320, 400]).summary.loc["MINE"]
    assert (row.n, row.failed, row.aape) == (2, 1, pytest.approx(1))
    assert (water.SurfaceTension.method, water.SurfaceTension.all_methods) == ("MINE", offered)


def test_one_call_selects_the_best():
    n2 = thermo.Chemical("nitrogen", T=100)
    result, stock = xc.compare(n2, "gas-density", T=[90, 100]), n2.rhog
    with result.select_best(independent=True):
        assert n2.VolumeGas.method_P == result.best(independent=True) != "COOLPROP"
        assert n2.rhog == pytest.approx(PropsSI("D", "T", 100, "P", 101325, "N2"), rel=1e-3)
    assert n2.rhog == stock
    with pytest.raises(ValueError, match="made by name"):
        xc.compare("N2", "gas-density").select_best()


def test_every_kind_of_object():
    constants, package = thermo.ChemicalConstantsPackage.from_IDs(["N2", "Ar"])
    by_name = xc.compare("N2", "vapor-pressure", methods="KIM_2004").summary.aape.item()
    assert xc.compare(package.VaporPressures[0], methods="KIM_2004").summary.aape.item() == by_name
    both = xc.compare(package, "vapor-pressure", methods="KIM_2004")
    assert both.summary.aape["nitrogen", "KIM_2004_LOG"] == by_name
    assert len(both.select_best().switched) == 2
    gas = thermo.IdealGas(package.HeatCapacityGases)
    flasher = thermo.FlashVLN(
        constants, package, gas=gas, liquids=[thermo.GibbsExcessLiquid(package.VaporPressures)]
    )
    stream = thermo.Stream(["N2", "Ar"], zs=[0.5, 0.5], T=300, P=1e5, m=1)
    expected = xc.compare("IG-55", "gas-viscosity", T=300, P=200e5).summary.bias["WILKE"]
    for target, x in ((stream, None), (flasher, {"N2": 0.5}), (package.ViscosityGasMixture, {"Ar": 0.5})):
        assert xc.compare(target, "gas-viscosity", T=300, P=200e5, x=x).summary.bias[
            "WILKE"
        ] == pytest.approx(expected)


def test_a_mixture_names_its_baseline():
    result = xc.compare("IG-541", "gas-viscosity", T=288, P=300e5)
    assert result.baseline == "CORRESPONDING_STATES"
    assert result.summary.bias["BROKAW"] == pytest.approx(-40, abs=1)
    assert not result.summary.from_reference["COOLPROP_MIXING"]
    assert xc.compare("IG-541", "gas-density", T=288, P=300e5).summary.bias["LINEAR"] == pytest.approx(
        3, abs=0.5
    )
    measured = pd.DataFrame(
        {
            "x_H2": [0.0, 1.0],
            "T": 300,
            "P": 1e5,
            "mu": [PropsSI("V", "T", 300, "P", 1e5, f) for f in ("CH4", "H2")],
        }
    )
    result = xc.compare("H2=0.5,CH4=0.5", data=measured)
    assert result.baseline == "the data"
    assert result.summary.max_ape["CORRESPONDING_STATES"] < 1e-3


def test_a_sweep_of_composition_leaves_out_two_phases():
    points = xc.compare(
        "CH4=0.5,propane=0.5", "gas-viscosity", T=250, P=30e5, x={"CH4": [0.5, 1]}, methods="WILKE"
    ).points
    assert list(points.x_propane) == [0.5, 0]
    assert list(points.reason) == ["not a single phase", ""]


@pytest.mark.parametrize(
    ("arguments", "keywords", "message"),
    [
        (("nitrogn",), {}, "Nearest: nitrogen"),
        (("N2", "viscosity"), {}, "Nearest: gas-viscosity"),
        (("N2",), {"methods": "KIM_2005"}, "Nearest: KIM_2004"),
        (("N2", "vapor-pressure"), {"methods": "KIM_2003"}, "unusable"),
        (("N2",), {"T": -5}, "positive"),
        (("N2",), {"T": np.nan}, "positive"),
        (("N2",), {"T": []}, "at least one"),
        (("N2",), {"T": 9000}, "2000 K"),
        (("N2", "gas-viscosity"), {"T": 1500, "methods": "KIM_2004"}, "93-1273 K"),
        (("N2", "gas-viscosity"), {"T": [300, 400], "P": [1, 2, 3]}, "pair up"),
        (("N2", "fugacity"), {}, "no fugacity"),
        (("IG-541",), {"x": {"He": 0.5}}, "not in the mixture"),
    ],
)
def test_bad_input(arguments, keywords, message):
    with pytest.raises(ValueError, match=message):
        xc.compare(*arguments, **keywords)


def test_the_plot_shows_values_deviations_and_ranges(tmp_path):
    result = xc.compare("N2", "gas-viscosity", methods="KIM_2003")
    values, deviations, ranges = result.plot().axes
    plt.close("all")
    assert list(values.lines[1].get_ydata()) == list(result.points.value)
    assert list(deviations.lines[0].get_ydata()) == list(result.points.deviation)
    assert list(ranges.lines[0].get_xdata()) == [220, 300]
    with pytest.raises(ValueError, match=r"\.png"):
        result.plot(tmp_path / "plot.docx")
    assert not list(tmp_path.iterdir())


def test_the_best_for_a_mixture_without_data_is_its_baseline():
    blend = xc.agent("IG-541", 288, 300e5, stock=True)
    xc.compare(blend).select_best()
    assert (blend.ViscosityGasMixture.method, blend.VolumeGasMixture.method) == (
        "CORRESPONDING_STATES",
        "REFERENCE_EOS",
    )


def test_a_measurement_beyond_the_reference_is_kept_and_one_in_another_phase_is_not():
    # CoolProp's nitrogen ends at 2000 K and 2.2 GPa, and boils at 77 K under 1 bar.
    data = pd.DataFrame({"T": [2500, 1000, 70, 50], "P": [1e5, 3e9, 1e5, 1e5], "rho": 1.0})
    points = xc.compare("N2", "gas-density", data=data, methods="IDEAL").points
    assert [reason[:9] for reason in points.reason] == ["", "", "condensed", "below the"]
