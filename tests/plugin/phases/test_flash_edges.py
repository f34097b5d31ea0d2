"""Flashes at the edges: wet gas, both dew points, three phases, and critical and triple points."""

import pickle
import warnings

import numpy as np
import pytest
import thermo
from chemicals.iapws import iapws11_Psub
from CoolProp.CoolProp import PropsSI
from pytest import approx
from thermo.unifac import DOUFIP2016, DOUFSG, UNIFAC

import thermo_crosscheck as xc
from comparisons.studies import flash_check, hard_flashes

Y8 = "methane=0.8097,ethane=0.0566,propane=0.0306,pentane=0.0457,heptane=0.0330,decane=0.0244"


def flash(mixture, **specs):
    flasher = xc.flasher(mixture)
    return flasher.flash(zs=flasher.zs, **specs)


def assert_same(first, second):
    assert (second.T, second.P, second.rho()) == approx((first.T, first.P, first.rho()), rel=1e-5)
    present = [
        [(b, p.phase, *p.zs) for b, p in zip(s.betas, s.phases, strict=True) if b > 1e-6]
        for s in (first, second)
    ]
    assert [each[1] for each in present[0]] == [each[1] for each in present[1]]
    for one, other in zip(*present, strict=True):
        assert (one[0], *one[2:]) == approx((other[0], *other[2:]), abs=1e-5)


def assert_found_again(state, pairs=("TP", "PH", "PS", "UV", "TV", "HS")):
    for pair in pairs:
        assert_same(state, state.flasher.flash(zs=state.zs, **{name: state.value(name) for name in pair}))


def test_a_pumps_work():
    water = xc.flasher("water")
    inlet = water.flash(P=0.05e5, VF=0)
    entropy = PropsSI("Smolar", "P", 0.05e5, "Q", 0, "Water")
    work = PropsSI("Hmolar", "P", 1e5, "Smolar", entropy, "Water") - PropsSI(
        "Hmolar", "P", 0.05e5, "Q", 0, "Water"
    )
    assert water.flash(P=1e5, S=inlet.S()).H() - inlet.H() == approx(work, rel=1e-4)
    chemical = thermo.Chemical("water", T=inlet.T, P=0.05001e5)
    xc.use(chemical, "REFERENCE")
    before = chemical.Hm
    chemical.calculate_PS(1e5, chemical.S)
    assert chemical.Hm - before == approx(work, rel=1e-4)


def test_the_gas_is_a_gas_over_an_activity_model():
    constants, package = thermo.ChemicalConstantsPackage.from_IDs(["ethanol", "water"])
    model = UNIFAC.from_subgroups(300, [0.5, 0.5], constants.UNIFAC_Dortmund_groups, DOUFSG, DOUFIP2016, 1)
    ideal = package.HeatCapacityGases
    liquid = thermo.GibbsExcessLiquid(package.VaporPressures, package.VolumeLiquids, ideal, model)
    ours, theirs = (
        thermo.FlashVL(constants, package, gas, liquid)
        for gas in (xc.ReferenceGas(constants, ideal), thermo.IdealGas(ideal, zs=[0.5, 0.5]))
    )
    cold = ours.flash(T=300, P=101325, zs=[0.05, 0.95])
    assert cold.VF == 0 and type(cold.liquid0) is thermo.GibbsExcessLiquid
    for VF in (0, 1):
        assert ours.flash(P=101325, VF=VF, zs=[0.3, 0.7]).T == approx(
            theirs.flash(P=101325, VF=VF, zs=[0.3, 0.7]).T, abs=1
        )


def test_a_flow_of_steam_at_standard_conditions():
    stream = thermo.EquilibriumStream(
        xc.flasher("water"), T=500, P=1e5, zs=[1], Q=1, Q_TP=(288.15, 101325, "g")
    )
    assert stream.n == approx(101325 / (8.3145 * 288.15), rel=1e-3)
    with pytest.warns(xc.PhaseWarning, match="ideal gas stands in"):
        assert xc.ReferenceGas("water", T=288.15, P=101325).rho() == approx(stream.n)


@pytest.mark.parametrize(
    ("gas", "water", "P"),
    [("methane", 20e-6, 10e5), ("N2", 100e-6, 101325), ("H2", 5e-6, 101325), ("argon", 5e-9, 10e5)],
)
def test_a_dew_point_below_freezing_is_over_ice(gas, water, P):
    with pytest.warns(xc.PhaseWarning, match="frost point"):
        frost = flash({gas: 1 - water, "water": water}, P=P, VF=1)
    # The gas's pressure raises the water that it holds, by some percent at 10 bar.
    assert 1 <= water * P / iapws11_Psub(frost.T) < (1.2 if P > 2e5 else 1.02)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert frost.liquid0.is_ice and pickle.loads(pickle.dumps(frost)).liquid0.rho() == frost.liquid0.rho()
        assert frost.flasher.flash(T=frost.T, VF=1, zs=frost.zs).P == approx(P, rel=1e-6)
        assert [
            frost.flasher.flash(T=frost.T + dT, P=P, zs=frost.zs).phase_count for dT in (0.01, -0.01)
        ] == [1, 2]
        mixture = thermo.Mixture([gas, "water"], zs=frost.zs, P=P)
        xc.use(mixture, "REFERENCE")
        assert mixture.Tdew == approx(frost.T)


@pytest.mark.filterwarnings("ignore::thermo_crosscheck.RangeWarning")
@pytest.mark.parametrize("T", [265, 235, 230, 200, 180])
def test_water_keeps_dropping_out(T):
    state = flash("N2=0.78,O2=0.21,water=0.01", T=T, P=101325)
    assert state.gas.zs[2] == approx(iapws11_Psub(T) / 101325, rel=0.03)
    assert_found_again(state, ["PH", "UV"])


@pytest.mark.filterwarnings("ignore::thermo_crosscheck.RangeWarning")
def test_ice_melts_at_one_temperature():
    warm, cold = (flash("N2=0.9,water=0.1", T=T, P=1e5) for T in (273.3, 273.0))
    slush = warm.flasher.flash(P=1e5, H=(warm.H() + cold.H()) / 2, zs=warm.zs)
    assert slush.T == approx(273.15, abs=0.04) and [p.is_ice for p in slush.liquids].count(True) == 1
    assert (warm.H() - cold.H()) / warm.betas[1] == approx(6010, rel=0.04)


def test_air_that_is_nearly_saturated_over_water_still_has_a_density():
    humid = {"N2": 1 - 0.0027, "water": 0.0027}  # At 263.15 K, ice leaves 0.00256 and water 0.00283.
    assert xc.mixture_density(humid, 263.15, 101325) == approx(1.297, abs=0.002)


def test_the_dew_point_of_dense_impure_carbon_dioxide():
    dew = flash("CO2=0.9285,N2=0.07,water=0.0015", P=80e5, VF=1)
    assert dew.T == approx(298.92, abs=0.3)


@pytest.mark.parametrize(
    ("mixture", "T", "low", "high"),
    [("methane=0.95,butane=0.05", 263.15, 18.36, 99.02), (Y8, 350, 1.36, 259.6)],
)
def test_both_dew_points(mixture, T, low, high):
    lower, upper = flash(mixture, T=T, VF=1), flash(mixture, T=T, VF=1, solution="high")
    assert (lower.P / 1e5, upper.P / 1e5) == approx((low, high), rel=4e-3)
    assert flash(mixture, T=T, VF=1, solution="low").P == approx(lower.P)
    for start in (upper, flash(mixture, T=T, P=1.1 * upper.P)):
        assert flash(mixture, T=T + 0.1, VF=1, hot_start=start).P == approx(upper.P, rel=0.01)
    assert [flash(mixture, T=T, P=upper.P * factor).phase_count for factor in (0.9999, 1.0001)] == [2, 1]
    assert flash(mixture, T=T, P=upper.P * 1.0001).VF == 1


def test_a_condensate_near_its_critical_point():
    assert min(flash(Y8, T=290, P=240e5).betas) == approx(0.0497, abs=1e-3)
    fractions = [flash(Y8, T=273.15, P=P).VF for P in np.linspace(190e5, 215e5, 11)]
    assert abs(np.diff(fractions)).max() < 0.02 and fractions[-3] == approx(0.73, abs=0.02)


def test_two_liquids_boil_at_one_pressure():
    bubble = flash("methane=0.5,H2S=0.5", T=200, VF=0)
    assert bubble.phase_count == 3 and flash_check.faults(bubble) == []
    around = [flash("methane=0.5,H2S=0.5", T=200, P=bubble.P * factor).phase for factor in (0.999, 1.001)]
    assert around == ["VL", "LL"]


@pytest.mark.parametrize(
    ("mixture", "specs"),
    [
        ("methane=0.6,propane=0.1,hexane=0.1,decane=0.1,water=0.1", {"P": 200e5, "VF": 0}),
        ("methane=0.2,hexane=0.5,water=0.3", {"T": 320, "VF": 0.1}),
        ("NaturalGasSample", {"P": 101325, "VF": 0}),
        ("R410A", {"T": 280, "VF": 0.4}),
        (Y8, {"T": 300, "VF": 0.9}),
    ],
)
@pytest.mark.filterwarnings("ignore::thermo_crosscheck.RangeWarning")
def test_one_state_whatever_specifies_it(mixture, specs):
    assert_found_again(flash(mixture, **specs))


def test_cold_water_has_several_solutions():
    water = xc.flasher("water")
    assert water.flash(T=360, P=1e5, solution="high").phase == "L"
    cold = water.flash(T=274, P=1e5)
    assert water.flash(T=274, S=cold.S()).P == approx(1e5, rel=1e-4)
    assert water.flash(P=1e5, V=cold.V(), solution="low").T == approx(274)
    assert water.flash(P=1e5, V=cold.V()).T == approx(280.36, abs=0.01)


def test_the_middle_of_three_saturated_vapors():
    pentane = xc.flasher("pentane")
    S = pentane.flash(T=400, VF=1).S()
    found = [pentane.flash(VF=1, S=S, solution=choice).T for choice in ("low", "mid", 1, "high")]
    assert found[0] < 300 and found[1:3] == approx([400, 400]) and found[3] > 460


@pytest.mark.parametrize("fluid", ["Water", "CO2", "Methane", "R134a", "Hydrogen"])
def test_the_critical_and_the_triple_point_are_ordinary_states(fluid):
    flasher = xc.flasher(fluid)
    Tc, Pc, density = (PropsSI(name, fluid) for name in ("Tcrit", "pcrit", "rhomolar_critical"))
    critical = flasher.flash(T=Tc, V=1 / density)
    for pair in ("UV", "PH", "PS", "HS"):
        again = flasher.flash(**{name: critical.value(name) for name in pair})
        assert (again.T, again.P, again.rho()) == approx((Tc, Pc, density), rel=1e-6)
        assert again.phase_count == len(again.betas)
    triple = flasher.flash(T=PropsSI("Tmin", fluid), VF=0.3)
    for name in "HSV":
        assert flasher.flash(VF=0.3, solution="low", **{name: triple.value(name)}).T == approx(triple.T)


needs_derivatives = pytest.mark.skipif(
    not hasattr(thermo.FlashVL, "equilibrium_derivative"), reason="thermo 0.5 has no numerical derivatives"
)


@needs_derivatives
@pytest.mark.parametrize(
    ("fluid", "T", "P", "tolerance"),
    [("water", 300, 1e5, 0.05), ("CO2", 320, 100e5, 1e-5), ("IG-541", 300, 50e5, 1e-5)],
)
def test_thermos_numerical_derivatives(fluid, T, P, tolerance):
    state = flash(fluid, T=T, P=P)
    exact = state.phases[0].dT_dP_S()
    assert state.flasher.equilibrium_derivative(state, "T", "P", "S") == approx(exact, rel=tolerance)


@needs_derivatives
def test_a_numerical_derivative_in_two_phases():
    state = flash("methane=0.7,propane=0.3", T=230, P=30e5)
    below, above = (flash("methane=0.7,propane=0.3", P=P, H=state.H()).T for P in (29.99e5, 30.01e5))
    assert state.flasher.equilibrium_derivative(state, "T", "P", "H") == approx(
        (above - below) / 2e3, rel=1e-4
    )


def test_the_speed_of_sound_at_equilibrium():
    co2 = xc.flasher("CO2")
    boiling = co2.flash(P=40e5, S=co2.flash(T=298.15, P=150e5).S())
    S = PropsSI("S", "T", 298.15, "P", 150e5, "CO2")
    below, above = (PropsSI("D", "P", P, "S", S, "CO2") for P in (39.99e5, 40.01e5))
    assert xc.equilibrium_speed_of_sound(boiling) == approx((2e3 / (above - below)) ** 0.5, rel=1e-4)


def test_what_works_with_a_cubic_equation_works():
    for x in (0.1, 0.5, 0.9):
        ours, cubic = (
            xc.flasher(["methane", "propane"], m).flash(T=400, P=1e5, zs=[x, 1 - x])
            for m in ("REFERENCE", "PR")
        )
        assert ours.Tmc() == approx(cubic.Tmc(), rel=0.06)
    water = xc.flasher("water")
    water.build_VF_interpolators()
    assert water.liq_VF_interpolators[("T", "P")](400) == approx(
        PropsSI("P", "T", 400, "Q", 0, "Water"), rel=1e-3
    )


def test_helium_does_not_freeze():
    with pytest.warns(xc.RangeWarning, match="below the equation's range"):
        xc.flasher("helium").flash(T=2, P=1e5)


@pytest.mark.parametrize("name", hard_flashes.CASES)
def test_random_hard_states_pass_the_independent_check(name):
    rows = hard_flashes.study(count=1 if "GERG" in name else 5, seed=1, names=[name])
    assert rows.found.any() and not rows.faults.sum()


def test_a_boiling_solvent_is_found_by_its_enthalpy():
    state = flash("ethanol=0.4,water=0.6", T=351.6201570067087, P=89437.82735465879)
    assert state.phase == "VL"
    assert_found_again(state)


@pytest.mark.parametrize("name", ["G", "A"])
def test_a_vapor_fraction_with_a_free_energy(name):
    state = flash("methanol", T=400, VF=0.5)
    found = flash("methanol", VF=0.5, hot_start=state, **{name: state.value(name)})
    assert found.T == approx(400, abs=1e-5)


@pytest.mark.parametrize(("fluid", "T"), [("water", 200), ("water", 230), ("methanol", 25)])
def test_far_below_the_triple_point_there_is_no_liquid(fluid, T):
    with pytest.raises(xc.NoSuchStateError, match="far below its triple point"):
        flash(fluid, T=T, P=1e5)


def test_water_that_is_too_cold_to_be_a_liquid_is_ice():
    """thermo's wet-bulb solver asks for it. IAPWS 2006 gives ice 923.8 kg/m³ at 220 K."""
    with pytest.warns(xc.PhaseWarning, match="ice"):
        water = xc.flasher(["N2", "water"]).liquids[0].to(T=220, P=1e5, zs=[0.0, 1.0])
    assert water.rho_mass() == approx(923.8, rel=5e-3)
    heat_of_sublimation = 51.1e3  # Murphy and Koop, Q. J. R. Meteorol. Soc. 131, 1539 (2005).
    assert water.H_dep() == approx(-heat_of_sublimation, rel=5e-3)


@pytest.mark.filterwarnings("ignore::thermo_crosscheck.PairWarning")
@pytest.mark.parametrize(
    ("mixture", "specs"),
    [
        ("octane=0.4,cyclohexane=0.6", {"T": 311.0, "VF": 0.5}),
        ("helium=0.66,isobutane=0.34", {"T": 250.0, "P": 20e5}),
        ("helium=0.56,acetone=0.36,toluene=0.08", {"T": 311.5, "P": 15.7e5}),
    ],
)
def test_a_state_with_much_liquid_is_not_taken_for_a_very_cold_vapor(mixture, specs):
    assert_found_again(flash(mixture, **specs))
