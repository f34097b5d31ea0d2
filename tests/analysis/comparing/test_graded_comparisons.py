"""The four properties beyond the papers', and comparisons whose reference is itself in doubt."""

import pickle

import numpy as np
import pandas as pd
import pytest
import thermo
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc

ADDED = {"gas-conductivity", "liquid-conductivity", "liquid-heat-capacity", "enthalpy-of-vaporization"}


def test_a_call_that_names_no_property_keeps_to_the_papers_seven():
    assert set(xc.compare("toluene", T=400).table.property).isdisjoint(ADDED)
    assert set(xc.audit("toluene", T=400).defaults.reset_index().property).isdisjoint(ADDED)
    assert set(xc.compare("IG-55", T=300).table.property) == {"gas-viscosity", "gas-density"}


def test_all_reaches_eleven_and_the_audit_agrees_with_thermos_own_coolprop_method():
    T = [300, 420, 500]
    compared = xc.compare("toluene", "all", T=T).summary
    audited = xc.audit("toluene", "all", T=T).summary.loc["toluene"]
    assert len(compared.index.levels[0]) == len(audited.index.levels[0]) == 11
    assert list(audited.aape) == pytest.approx(list(compared.aape[audited.index]), abs=1e-5, nan_ok=True)


def test_a_lone_object_needs_no_name_and_its_best_method_can_be_selected():
    obj = thermo.Chemical("toluene").ThermalConductivityLiquid
    result = xc.compare(obj, T=[300, 350])
    assert result.points.reference[0] == pytest.approx(PropsSI("L", "T", 300, "Q", 0, "Toluene"))
    with result.select_best(independent=True):
        assert obj.method == result.best(independent=True) != "REFPROP_FIT"


def test_each_liquid_method_is_judged_against_the_heat_capacity_that_it_means():
    result = xc.compare("ethane", "liquid-heat-capacity", T=280)
    points = result.points.set_index("method")
    hot, cold = (PropsSI("Smolar", "T", T, "Q", 0, "Ethane") for T in (280.01, 279.99))
    assert points.reference["ZABRANSKY_SPLINE_SAT"] == pytest.approx(280 * (hot - cold) / 0.02, rel=1e-5)
    assert points.reference["VDI_TABULAR"] == pytest.approx(PropsSI("Cpmolar", "T", 280, "Q", 0, "Ethane"))
    assert abs(points.deviation["ZABRANSKY_SPLINE_SAT"]) < 3
    assert pd.isna(result.summary["rank"]["ZABRANSKY_SPLINE_SAT"])
    assert "Cσ" in result.summary.state["ZABRANSKY_SPLINE_SAT"]
    audited = xc.audit("ethane", "liquid-heat-capacity", T=280).summary.droplevel([0, 1])
    assert audited.bias["ZABRANSKY_SPLINE_SAT"] == pytest.approx(points.deviation["ZABRANSKY_SPLINE_SAT"])


def test_against_a_measured_cp_the_reference_follows_the_pressure_and_c_sigma_is_flagged():
    T = np.array([150.0, 280.0])
    data = pd.DataFrame(
        {"T": T, "P": 100e5, "Cp [J/(mol K)]": PropsSI("Cpmolar", "T", T, "P", 100e5, "Ethane")}
    )
    summary = xc.compare("ethane", "liquid-heat-capacity", data=data).summary
    assert summary.max_ape["REFERENCE_EOS"] < 1e-6
    assert summary.flagged["ZABRANSKY_SPLINE_SAT"] == 1


@pytest.mark.parametrize(
    ("name", "output", "state"),
    [
        ("gas-conductivity", "L", ("P", 101325)),
        ("liquid-conductivity", "L", ("Q", 0)),
        ("liquid-heat-capacity", "Cpmolar", ("Q", 0)),
    ],
)
def test_fits(name, output, state):
    found = xc.fit("nitrogen", name, "cubic", T=(80, 100))
    assert found(91.3) == pytest.approx(PropsSI(output, "T", 91.3, *state, "Nitrogen"), rel=1e-3)


def test_a_fit_to_the_enthalpy_of_vaporization_is_selectable():
    water = thermo.Chemical("water", T=373.15)
    with xc.use(water, xc.fit("water", "enthalpy-of-vaporization", "critical-series", T=(300, 600))):
        assert water.Hvap == pytest.approx(2256.4e3, rel=5e-4)
    with pytest.raises(ValueError, match="one property"):
        xc.fit("water", "all")


@pytest.mark.parametrize("fluid", ["pentane", "cyclopentane", "R143a"])
def test_a_disputed_reference_gives_no_verdict(fluid):
    audit = xc.audit(fluid, "liquid-viscosity")
    assert audit.poor_defaults().empty
    assert list(audit.defaults[["best", "grade"]].iloc[0]) == ["", "disputed"]
    assert "disputed" in repr(pickle.loads(pickle.dumps(audit)))
    # Measurements put REFPROP_FIT within 3 % for each of these, and CoolProp 10 to 85 % low.
    ranks = audit.summary["rank"].droplevel([0, 1])
    assert ranks["REFPROP_FIT"] == 1 < ranks["COOLPROP"]


@pytest.mark.parametrize("P", [None, 50e5])
def test_nothing_is_selected_on_the_word_of_a_disputed_reference(P):
    pentane = thermo.Chemical("pentane")
    result = xc.compare(pentane, "liquid-viscosity", T=[160, 200, 250], P=P)
    before = pentane.ViscosityLiquid.method, pentane.ViscosityLiquid.method_P
    with pytest.warns(xc.DisputedWarning, match="No method is selected"):
        switch = result.select_best()
    assert (pentane.ViscosityLiquid.method, pentane.ViscosityLiquid.method_P) == before
    assert list(switch.skipped) == ["liquid-viscosity of pentane"]
    with pytest.warns(xc.DisputedWarning, match="witnesses"):
        best = result.best()
    assert result.summary.bias[best] > 50


def test_the_grade_and_the_source_are_shown():
    water, propene = (xc.compare(name, "liquid-viscosity", T=300) for name in ("water", "propene"))
    assert list(water.grades.iloc[0]) == ["reference correlation", "Huber-JPCRD-2009"]
    assert "Huber-JPCRD-2009" in repr(water)
    assert not any("estimate" in note for note in water.notes)
    assert "is an estimate" in propene.notes[0]
    assert propene.best()
    assert "estimate" in repr(xc.audit("propene", "liquid-viscosity"))
    assert "disputed" in xc.fit("pentane", "liquid-viscosity", "log", T=(250, 300)).notes[-1]


def test_a_liquid_blend_is_taken_at_its_bubble_point():
    points = xc.compare("R410A", "liquid-density", T=270, methods="LINEAR").points
    assert points.P[0] == pytest.approx(PropsSI("P", "T", 270, "Q", 0, "R410A"), rel=2e-3)
    assert points.reference[0] == pytest.approx(PropsSI("D", "T", 270, "Q", 0, "R410A"), rel=2e-3)


def test_a_mixtures_conductivity():
    result = xc.compare("air", "gas-conductivity", T=300, P=200e5)
    assert result.points.reference[0] == pytest.approx(PropsSI("L", "T", 300, "P", 200e5, "Air"), rel=0.03)
    assert result.summary.bias["LINDSAY_BROMLEY"] < -20
    assert set(result.table.grade) == {"estimate"}


def test_our_model_ranks_no_rule_for_an_associating_liquid():
    result = xc.compare("water=0.8,ethanol=0.2", "liquid-viscosity", T=293.15)
    assert result.summary["rank"].isna().all()
    with pytest.raises(ValueError, match="associating"):
        result.best()


def test_a_mixture_that_is_no_liquid_has_its_components_compared():
    result = xc.compare("IG-55", "liquid-density")
    assert set(result.table.fluid) == {"nitrogen", "argon"}
    assert "alone" in result.notes[0]


def test_a_component_that_chemicals_has_no_constants_for():
    result = xc.compare("N2=0.5,parahydrogen=0.5", "gas-viscosity", T=300)
    assert 0.9e-5 < result.points.reference[0] < 1.8e-5


def test_results_display_as_html_with_the_users_text_escaped():
    argon = thermo.Chemical("argon")
    argon.VaporPressure.add_method(lambda T: 1e5, name="<b>MINE")
    compared = xc.compare(argon, "vapor-pressure", T=90)._repr_html_()
    assert "&lt;b&gt;MINE" in compared
    assert "<b>" not in compared
    assert "REFPROP_FIT" in xc.audit("methanol", "surface-tension")._repr_html_()
    assert "<td>C</td>" in xc.fit("N2", "gas-viscosity", "sutherland", T=(250, 400))._repr_html_()


def test_axes_are_labelled_in_the_units_that_people_read(tmp_path):
    values = xc.compare("N2", "gas-viscosity", methods="KIM_2003").plot(tmp_path / "p.svg").axes[0]
    assert "µPa s" in values.get_ylabel()
    assert "16" in [label.get_text() for label in values.get_yticklabels()]
    assert not values.yaxis.get_offset_text().get_text()
