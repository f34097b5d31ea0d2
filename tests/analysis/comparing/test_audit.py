import pandas as pd
import pytest
import thermo

import thermo_crosscheck as xc

FLUIDS = ["water", "methanol", "pentane", "argon", "CO2", "toluene"]


def test_every_fluid():
    result = xc.audit()
    assert len(result.summary.index.levels[0]) > 110
    assert (result.summary["rank"] == 1).groupby(["fluid", "property"]).sum().eq(1).all()
    poor = result.poor_defaults()
    assert (poor.default_aape > poor.best_aape + 1).all()
    # thermo's fit and CoolProp's equation for liquid pentane differ by tens of percent: CoolProp is wrong.
    assert ("pentane", "liquid-viscosity") not in poor.index
    assert ("water", "vapor-pressure") not in poor.index


def test_workers_give_the_serial_results():
    pd.testing.assert_frame_equal(xc.audit(FLUIDS, workers=2).summary, xc.audit(FLUIDS, workers=1).summary)


@pytest.mark.parametrize(
    "quantity", ["gas-viscosity", "liquid-viscosity", "gas-density", "liquid-density", "vapor-pressure"]
)
def test_it_agrees_with_compare_which_calls_thermos_own_coolprop_method(quantity):
    T = [300, 350, 420, 500]
    audited = xc.audit("toluene", quantity, T=T).summary.loc["toluene", quantity]
    compared = xc.compare("toluene", quantity, T=T).summary.loc[audited.index]
    assert audited.n["COOLPROP"] >= 2
    assert list(audited.aape) == pytest.approx(list(compared.aape), abs=1e-5, nan_ok=True)


def test_it_agrees_at_the_triple_point_too():
    audited = xc.audit("argon", "liquid-viscosity").summary.loc["argon", "liquid-viscosity", "COOLPROP"]
    assert audited.failed == xc.compare("argon", "liquid-viscosity").summary.failed["COOLPROP"] == 0


def test_a_failing_method_of_the_users_is_counted_and_the_run_goes_on():
    argon = thermo.Chemical("argon")
    argon.VaporPressure.add_method(lambda T: 1e5 if T < 100 else None, name="MINE")
    row = xc.audit([argon, "N2"], "vapor-pressure", T=[90, 110, 120]).summary.loc[
        "argon", "vapor-pressure", "MINE"
    ]
    assert (row.n, row.failed, row.coverage) == (1, 2, pytest.approx(100 / 3))


def test_bad_input():
    with pytest.raises(ValueError, match="Nearest: water"):
        xc.audit(["watr"])
    with pytest.raises(ValueError, match="no reference equation for sucrose"):
        xc.audit("sucrose")


def test_a_method_that_covers_a_few_points_is_not_the_best():
    """At 1 atm, thermo's COOLPROP has a gas's conductivity only just above the boiling point."""
    poor = xc.audit(["helium", "nitrogen"], "gas-conductivity", progress=False).poor_defaults()
    assert poor.best.to_dict() == {("nitrogen", "gas-conductivity"): "CHUNG"}
