"""The revised pairs against measurements, and the grades."""

import pickle
import subprocess
import sys
import warnings

import CoolProp.CoolProp as CP
import pytest
import thermo
from pytest import approx
from thermo.unifac import DOUFIP2016, DOUFSG, UNIFAC

import thermo_crosscheck as xc

HENRY = {
    "helium": (13850, 14261, 13438, 10890),
    "argon": (2812, 3966, 5635, 6416),
    "H2": (6137, 7096, 7833, 7314),
    "N2": (6302, 8560, 11342, 11806),
    "O2": (3066, 4364, 6223, 7015),
    "carbon monoxide": (4109, 5691, 7731, 8199),
    "CO2": (97, 166, 317, 496),
    "H2S": (34, 54, 96, 150),
    "methane": (2733, 3948, 5709, 6453),
    "ethane": (1668, 2985, 5427, 6834),
}
"""In MPa at 280, 298.15, 330 and 370 K, from IAPWS G7-04."""
unwarned = pytest.mark.filterwarnings("ignore::thermo_crosscheck.PairWarning")


def flash(names, zs, **specs):
    return xc.flasher(names).flash(zs=zs, **specs)


# Measurements from the ThermoML archive. They were among the data of the fits, so this guards the table.
# Those for toluene and for nonane lie some 6 % from their neighbours in the same papers.
@pytest.mark.parametrize(
    ("names", "T", "x", "kPa"),
    [
        (["ammonia", "water"], 313.13, 0.4, 309),
        (["CO2", "methanol"], 263.15, 0.206, 1205),
        (["N2", "SO2"], 413.15, 0.044, 9508),
        (["methane", "toluene"], 253.15, 0.145, 6078),
        (["butane", "nonane"], 270, 0.262, 24.75),
        (["R152a", "R245fa"], 333.15, 0.387, 819.5),
    ],
)
@unwarned
def test_a_revised_bubble_pressure(names, T, x, kPa):
    assert flash(names, [x, 1 - x], T=T, VF=0).P / 1e3 == approx(kPa, rel=0.08)


@pytest.mark.parametrize("gas", HENRY)
def test_gases_dissolve_in_water(gas):
    for T, henry in zip((280, 298.15, 330, 370), HENRY[gas], strict=True):
        state = flash([gas, "water"], [0.5, 0.5], T=T, P=3e5)
        assert state.gas.fugacities()[0] / state.liquid0.zs[0] / 1e6 == approx(henry, rel=0.15)


@pytest.mark.parametrize("gas", ["Methane", "Nitrogen", "CO2", "Hydrogen"])
def test_the_water_in_a_gas_stays_coolprops(gas):
    ours = flash([gas, "water"], [0.9, 0.1], T=320, P=70e5).gas
    plain = CP.AbstractState("HEOS", f"{gas}&Water")
    plain.set_mole_fractions(ours.zs)
    plain.specify_phase(CP.iphase_gas)
    plain.update(CP.PT_INPUTS, 70e5, 320)
    assert ours.rho() == approx(plain.rhomolar(), rel=2e-4)
    assert ours.phis()[1] == approx(plain.fugacity_coefficient(1), rel=0.01)


@pytest.mark.parametrize(
    "oil", ["hexane", "heptane", "nonane", "isobutane", "isopentane", "toluene", "decane"]
)
@unwarned
def test_water_and_oil_make_two_liquids(oil):
    state = flash([oil, "water"], [0.5, 0.5], T=298.15, P=20e5)
    assert state.phase == "LL" and all(max(liquid.zs) > 0.99 for liquid in state.liquids)


@unwarned
def test_water_and_heptane_boil_together():
    bubble = flash(["heptane", "water"], [0.5, 0.5], P=101325, VF=0)
    assert sum(CP.PropsSI("P", "T", bubble.T, "Q", 0, name) for name in ("Heptane", "Water")) == approx(
        101325, rel=0.02
    )


@pytest.mark.parametrize(
    "mixture",
    [
        "ethanol=0.5,hexane=0.5",
        "ethanol=0.5,heptane=0.5",
        "ethanol=0.5,toluene=0.5",
        "acetone=0.3,water=0.7",
        "ethanol=0.3,decane=0.7",
        "tetrahydrofuran=0.4,water=0.6",
    ],
)
@unwarned
def test_liquids_that_mix_make_one(mixture):
    flasher = xc.flasher(mixture)
    assert flasher.flash(T=298.15, P=101325, zs=flasher.zs).phase == "L"


def test_aqueous_ammonia_is_a_liquid():
    state = flash(["ammonia", "water"], [0.2607, 0.7393], T=293.15, P=101325)
    assert state.phase == "L" and state.rho_mass() == approx(910, rel=0.01)  # IAPWS 2001


def test_grades():
    table = xc.pair_grades(["CO2", "N2", "water"]).set_index(["first", "second"])
    assert list(table.columns[:3]) == ["grade", "source", "deviation"]
    assert table.grade["CO2", "N2"] == "good" and table.T_min["CO2", "N2"] < 250 < table.T_max["CO2", "N2"]
    assert xc.pair_grades(["H2", "water"], "REFERENCE_EOS").grade[0] == "poor"
    assert xc.pair_grades(["hexane", "octane"]).grade[0] == "estimate"
    assert (
        xc.deviation_map("ammonia=0.3,water=0.7", "density", T=(290, 300), P=(5e5, 9e5), steps=3).grade
        == "fair"
    )


POOR = ["SF6", "methanol"]


def test_a_poor_pair_warns_where_it_bears_on_the_result():
    assert xc.pair_grades(POOR).grade[0] in ("estimate", "poor")
    assert flash(POOR, [0.5, 0.5], T=400, P=1e4).VF == 1
    with pytest.warns(xc.PairWarning, match="methanol.*may be off by"):
        flash(POOR, [0.01, 0.99], T=300, VF=0)
    flasher = xc.flasher(POOR, "PR")
    result = xc.impact(
        lambda: flasher.flash(T=300, VF=0, zs=[0.01, 0.99]).P, flasher, causes=False, progress=False
    )
    assert result.deviation.isna().all(axis=None) and "your own model may be the better" in repr(
        result
    ).replace("\n ", "").replace("  ", " ")


def test_flue_gas_gains_no_warning():
    flue = "N2=0.72,CO2=0.12,water=0.11,O2=0.04,argon=0.009,SO2=0.001"
    assert xc.mixture_density(flue, 420, 101325) == approx(101325 * 0.02917 / (8.3145 * 420), rel=5e-3)
    assert xc.flasher(flue).flash(T=420, P=101325, zs=xc.flasher(flue).zs).VF == 1


def test_an_activity_model_stays_where_a_pair_is_poor():
    constants, package = thermo.ChemicalConstantsPackage.from_IDs(["acetone", "water"])
    model = UNIFAC.from_subgroups(300, [0.5, 0.5], constants.UNIFAC_Dortmund_groups, DOUFSG, DOUFIP2016, 1)
    ideal = package.HeatCapacityGases
    liquid = thermo.GibbsExcessLiquid(package.VaporPressures, package.VolumeLiquids, ideal, model)
    flasher = thermo.FlashVL(constants, package, thermo.IdealGas(ideal, zs=[0.5, 0.5]), liquid)
    before = [flasher.flash(P=1e5, VF=0, zs=[x, 1 - x]).T for x in (1e-6, 0.4)]
    with xc.use(flasher, "REFERENCE") as switch:
        assert "keeps its activity model" in repr(switch)
        assert isinstance(flasher.gas, xc.ReferenceGas) and type(flasher.liquid.GibbsExcessModel) is UNIFAC
        pure, mixed = (flasher.flash(P=1e5, VF=0, zs=[x, 1 - x]).T for x in (1e-6, 0.4))
        # A real gas's fugacity is up to 4 % below the ideal gas's here, which is worth 1 K.
        assert (pure, mixed) == (approx(before[0], abs=0.4), approx(before[1], abs=1))
    assert flasher.liquid is liquid


def test_a_new_flasher_follows_coolprops_library_and_an_old_one_stays():
    program = """
import pickle, CoolProp.CoolProp as CP, thermo_crosscheck as xc
def bubble(flasher): return flasher.flash(T=250, VF=0, zs=[0.3, 0.7]).P
old = xc.flasher(["methane", "propane"])
before, saved = bubble(old), pickle.dumps(old)
CP.set_mixture_binary_pair_data("74-82-8", "74-98-6", "gammaT", 1.05)
assert bubble(old) == bubble(pickle.loads(saved)) == before
plain = CP.PropsSI("P", "T", 250, "Q", 0, "Methane[0.3]&Propane[0.7]")
assert abs(bubble(xc.flasher(["methane", "propane"])) / plain - 1) < 1e-6 < abs(plain / before - 1)
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_the_users_coolprop_stays_as_it_was():
    before = CP.PropsSI("D", "T", 500, "P", 1e6, "Methane[0.5]&Water[0.5]")
    state = pickle.loads(pickle.dumps(flash(["methane", "water"], [0.5, 0.5], T=300, P=1e6)))
    assert state.liquid0.zs[0] == approx(2.4e-4, rel=0.1)
    assert CP.PropsSI("D", "T", 500, "P", 1e6, "Methane[0.5]&Water[0.5]") == before


@pytest.mark.parametrize(("T", "P"), [(250, 70e5), (290, 150e5), (350, 300e5)])
def test_the_cryogenic_revision_of_hydrogen_with_methane_leaves_the_gas_alone(T, P):
    plain = CP.PropsSI("D", "T", T, "P", P, "Methane[0.8]&Hydrogen[0.2]")
    assert xc.mixture_density("CH4=0.8,H2=0.2", T, P) == approx(plain, rel=3e-4)


@pytest.mark.parametrize(
    ("other", "T", "x", "kPa"), [("benzene", 331.56, 0.676, 101.3), ("toluene", 336.9, 0.88, 101.3)]
)
@unwarned
def test_methanol_boils_with_a_hydrocarbon(other, T, x, kPa):
    """At or near the azeotropes. The vapor is lost if the pair makes methanol's equation too cold."""
    assert flash(["methanol", other], [x, 1 - x], T=T, VF=0).P / 1e3 == approx(kPa, rel=0.05)


def test_neighbouring_alkanes_gain_no_warning():
    boiling = [CP.PropsSI("P", "T", 350, "Q", 0, name) for name in ("Hexane", "Heptane")]
    assert flash(["hexane", "heptane"], [0.5, 0.5], T=350, VF=0).P == approx(sum(boiling) / 2, rel=0.03)


def test_a_pair_that_hardly_touches_a_saturation_point_gives_no_warning():
    """Warnings are errors here. Helium hardly dissolves, and warm hydrogen is on CoolProp's own pair."""
    dew = xc.flasher(["helium", "O2"]).flash(P=1e5, VF=1, zs=[0.8, 0.2])
    assert dew.T == approx(CP.PropsSI("T", "P", 0.2e5, "Q", 1, "Oxygen"), abs=0.1)
    bubble = xc.flasher(["methane", "H2"]).flash(T=170, VF=0, zs=[0.97, 0.03])
    assert bubble.P == approx(CP.PropsSI("P", "T", 170, "Q", 0, "Methane[0.97]&Hydrogen[0.03]"), rel=0.02)


@pytest.mark.parametrize("alkane", ["butane", "hexane", "heptane", "octane"])
def test_ethanol_mixes_with_petrol_at_the_ice_point(alkane):
    flasher = xc.flasher(["ethanol", alkane])
    with warnings.catch_warnings(action="ignore"):
        assert {flasher.flash(T=273.15, P=5e5, zs=[x, 1 - x]).phase for x in (0.2, 0.35, 0.5, 0.7)} == {"L"}
