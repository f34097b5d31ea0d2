"""Bubble pressures, diagrams and fitted pairs, for pairs that are CoolProp's own."""

import pickle
from pathlib import Path

import CoolProp.CoolProp as CP
import pandas as pd
import pytest
import thermo
from pytest import approx

import thermo_crosscheck as xc

STORED = Path(__file__).parents[2] / "stored"


def bubble(T, x, names="CO2&Nitrogen"):
    state = CP.AbstractState("HEOS", names)
    state.set_mole_fractions([x, 1 - x])
    state.update(CP.QT_INPUTS, 0, T)
    return state.p(), state.mole_fractions_vapor()[0]


def by_peng_robinson(T, x, kij):
    """With thermo alone."""
    constants, package = thermo.ChemicalConstantsPackage.from_IDs(["CO2", "nitrogen"])
    given = {
        "Tcs": constants.Tcs,
        "Pcs": constants.Pcs,
        "omegas": constants.omegas,
        "kijs": [[0, kij], [kij, 0]],
    }
    phases = [
        kind(thermo.PRMIX, given, package.HeatCapacityGases) for kind in (thermo.CEOSGas, thermo.CEOSLiquid)
    ]
    return thermo.FlashVL(constants, package, *phases).flash(T=T, VF=0, zs=[x, 1 - x]).P


@pytest.fixture(scope="module")
def measured():
    rows = [[T, x, *bubble(T, x)] for T in (230, 250, 270) for x in (0.9, 0.94, 0.98)]
    return pd.DataFrame(rows, columns=["T [K]", "x_CO2", "P [Pa]", "y_CO2"])


@pytest.mark.parametrize("quantity", ["bubble-pressure", "dew-pressure"])
def test_models_are_ranked_on_a_table(measured, quantity):
    summary = xc.compare(["CO2", "N2"], quantity, data=measured).summary
    assert summary.index[0] == "REFERENCE" and summary.n["REFERENCE"] == 9
    assert summary.max_ape["REFERENCE"] < 0.01 < 1 < summary.aape["PR"] < summary.aape["IDEAL"]


def test_a_flasher_is_judged_against_the_reference():
    flasher = xc.flasher(["CO2", "N2"], "PR")
    point = (
        xc.compare(flasher, "bubble-pressure", T=250, x={"N2": 0.05}).points.set_index("method").loc["as is"]
    )
    assert (point.reference, point.value) == approx(
        (bubble(250, 0.95)[0], by_peng_robinson(250, 0.95, -0.0122)), rel=1e-4
    )


def test_a_p_x_y_diagram(measured, tmp_path):
    diagram = xc.phase_diagram(["CO2", "N2"], T=250, data=measured)
    line = diagram.points.query("method == 'REFERENCE' and 0.88 < x < 1")
    assert len(line) > 3 and len(diagram.measured) == 3
    for row in line.itertuples():
        assert (row.P, row.y) == approx(bubble(250, row.x), rel=1e-4)
    assert diagram.plot(tmp_path / "pxy.png").axes[0].get_ylabel() == "P [bar]"


def test_the_azeotrope_of_ethanol_and_water():
    summary = xc.phase_diagram(["ethanol", "water"], P=101325, methods=["REFERENCE", "UNIFAC"]).summary
    found = summary[summary.point == "azeotrope"]
    assert list(found["T"]) == approx([351.3] * 2, abs=0.2) and list(found.x) == approx([0.894] * 2, abs=0.01)


def test_an_envelopes_notable_points():
    diagram = xc.phase_diagram("CH4=0.8,ethane=0.2")
    state = CP.AbstractState("HEOS", "Methane&Ethane")
    state.set_mole_fractions([0.8, 0.2])
    [critical] = [point for point in state.all_critical_points() if point.stable]
    state.build_phase_envelope("")
    theirs = state.get_phase_envelope_data()
    assert diagram.critical_point == approx((critical.T, critical.p), rel=1e-3)
    assert (diagram.cricondentherm[0], diagram.cricondenbar[1]) == approx(
        (max(theirs.T), max(theirs.p)), rel=2e-3
    )


def test_a_kij_is_found_again_saved_and_applied(tmp_path):
    rows = [[T, x, by_peng_robinson(T, x, 0.04)] for T in (230, 250) for x in (0.94, 0.96, 0.98)]
    fit = xc.fit_pair(["CO2", "N2"], "PR", data=pd.DataFrame(rows, columns=["T [K]", "x_CO2", "P [Pa]"]))
    assert fit.parameters["kij"] == approx(0.04, abs=1e-4) and fit.left_out.aape < 0.05 < 5 < fit.before.aape
    fit.save(tmp_path / "pair.json")
    loaded, flasher = xc.load_fit(tmp_path / "pair.json"), xc.flasher(["N2", "CO2"], "PR")
    with xc.use(flasher, loaded):
        assert flasher.flash(T=230, VF=0, zs=[0.06, 0.94]).P == approx(rows[0][2], rel=1e-3)
    with xc.everywhere(loaded):
        assert xc.flasher(["CO2", "N2"], "PR").flash(T=230, VF=0, zs=[0.94, 0.06]).P == approx(
            rows[0][2], rel=1e-3
        )
    assert flasher.flash(T=230, VF=0, zs=[0.06, 0.94]).P == approx(
        by_peng_robinson(230, 0.94, -0.0122), rel=1e-4
    )


def test_the_references_pair_follows_data_and_a_saved_flasher_keeps_it(measured):
    shifted = measured[["T [K]", "x_CO2"]].assign(
        **{
            "P [Pa]": [
                by_peng_robinson(T, x, 0.02) for T, x in measured[["T [K]", "x_CO2"]].to_numpy().tolist()
            ]
        }
    )
    fit, flasher = xc.fit_pair(["CO2", "N2"], "REFERENCE", data=shifted), xc.flasher(["CO2", "N2"])
    assert fit.left_out.aape < 0.5 * fit.before.aape
    with xc.use(flasher, fit):
        saved = pickle.dumps(flasher)
    assert pickle.loads(saved).flash(T=250, VF=0, zs=[0.94, 0.06]).P == approx(shifted["P [Pa]"][4], rel=0.02)
    assert flasher.flash(T=250, VF=0, zs=[0.94, 0.06]).P == approx(bubble(250, 0.94)[0], rel=1e-5)


def test_the_stored_pair_fit_opens():
    fit = xc.load_fit(STORED / "pair_fit_v1.json")
    assert (fit.model, fit.names, fit.parameters["kij"]) == ("PR", ("carbon dioxide", "nitrogen"), -0.01635)
