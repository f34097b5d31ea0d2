import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc
from comparisons.studies import brake

NATURAL_GAS = {
    "methane": 0.88, "ethane": 0.05, "propane": 0.015, "butane": 0.003, "isobutane": 0.003, "pentane": 0.001,
    "isopentane": 0.001, "hexane": 0.0005, "nitrogen": 0.025, "CO2": 0.02, "He": 0.0005, "H2": 0.001,
}  # fmt: skip


def test_air_is_within_1_1_percent_of_its_own_reference():
    summary = brake.against_air()
    assert summary.n["CORRESPONDING_STATES"] == 320
    assert summary.aape["CORRESPONDING_STATES"] < 1.1
    assert summary.aape["WILKE"] > 10


def test_the_measurements_in_the_brake_paper():
    errors = brake.against_measurements().set_index("Mixture").CORRESPONDING_STATES
    assert errors[["N2 + H2", "O2 + He", "CO2 + CH4", "N2 + H2, 5-25 atm"]].max() < 1.5


@pytest.mark.parametrize(
    ("fluid", "T", "P"), [("Nitrogen", 200, 300e5), ("CO2", 320, 100e5), ("Helium", 300, 1e5)]
)
def test_a_pure_gas_is_the_reference(fluid, T, P):
    assert xc.mixture_viscosity({fluid: 1}, T, P) == pytest.approx(
        PropsSI("V", "T", T, "P", P, fluid), rel=1e-6
    )


def test_coolprops_own_values():
    blend = "Nitrogen[0.52]&Argon[0.4]&CO2[0.08]"
    assert xc.mixture_density("IG-541", 288, 300e5) == pytest.approx(
        PropsSI("D", "T", 288, "P", 300e5, blend), rel=1e-5
    )
    peer = xc.mixture_viscosity("IG-541", 288, [1e5, 300e5], "COOLPROP_MIXING")
    assert peer == pytest.approx([PropsSI("V", "T", 288, "P", P, blend) for P in (1e5, 300e5)], rel=1e-6)
    assert xc.mixture_viscosity("IG-541", 288, 300e5) == pytest.approx(32e-6, rel=0.02)


def test_a_natural_gas_at_250_k_and_200_bar():
    viscosity = xc.mixture_viscosity(NATURAL_GAS, 250, 200e5)
    # Heavier and nearer its critical point than methane, so somewhat more viscous.
    assert 1 < viscosity / PropsSI("V", "T", 250, "P", 200e5, "Methane") < 1.3
    assert xc.mixture_viscosity(dict(reversed(NATURAL_GAS.items())), 250, 200e5) == pytest.approx(
        viscosity, rel=1e-9
    )


@pytest.mark.parametrize("method", ["CORRESPONDING_STATES", "BRAKE_RK", "BRAKE_VDW", "COOLPROP_MIXING"])
def test_order_and_zero_fractions_change_nothing(method):
    plain = xc.mixture_viscosity("H2=0.3,CH4=0.7", 300, 1e5, method)
    assert xc.mixture_viscosity("CH4=0.7,CO=0,H2=0.3", 300, 1e5, method) == pytest.approx(plain, rel=1e-10)


def test_a_component_without_a_reference_viscosity_falls_back_and_says_so():
    with pytest.warns(xc.FallbackWarning, match="carbon monoxide"):
        with_co = xc.mixture_viscosity("H2=0.4,CO=0.4,CH4=0.2", 300, 100e5)
    # CO and N2 have the same mass and nearly the same viscosity.
    assert with_co == pytest.approx(xc.mixture_viscosity("H2=0.4,N2=0.4,CH4=0.2", 300, 100e5), rel=0.02)


def test_a_component_that_coolprop_lacks_takes_a_cubic_equation():
    with pytest.warns(xc.FallbackWarning, match="Peng-Robinson"):
        traced = xc.mixture_viscosity({"nitrogen": 0.999, "nitric oxide": 0.001}, 300, 200e5)
    assert traced == pytest.approx(PropsSI("V", "T", 300, "P", 200e5, "Nitrogen"), rel=0.02)


def test_two_phases_are_flagged():
    assert 0 < PropsSI("Q", "T", 250, "P", 30e5, "Methane[0.5]&Propane[0.5]") < 1
    with pytest.raises(ValueError, match="not a single phase"):
        xc.mixture_viscosity("CH4=0.5,propane=0.5", 250, 30e5)


@pytest.mark.parametrize(
    ("name", "k1", "k2"),
    [
        ("IG-01", 0.56119, 0.0020545),
        ("IG-100", 0.79968, 0.00293),
        ("IG-55", 0.6598, 0.00242),
        ("IG-541", 0.65799, None),
    ],
)
def test_agents_have_the_specific_volumes_of_en_15004(name, k1, k2):
    for celsius in (0, 20, 50) if k2 else (0,):
        volume = 1 / xc.agent(name, 273.15 + celsius, 101300).rhog
        assert volume == pytest.approx(k1 + (k2 or 0) * celsius, rel=1e-3)


@pytest.mark.parametrize(
    ("mixture", "method", "message"),
    [
        ("N2=0.5,Ar=0.4", "BRAKE_RK", "sum to 0.9"),
        ("N2=1.2,Ar=-0.2", "BRAKE_RK", "not negative"),
        ({"N2": np.nan, "Ar": 1}, "BRAKE_RK", "not negative"),
        ("N2=0.5,nitrogen=0.5", "BRAKE_RK", "twice"),
        ("N2=half,Ar=0.5", "BRAKE_RK", "not a number"),
        ("IG-54", "BRAKE_RK", "Nearest: IG-541"),
        ("IG-541", "BRAKE", "Nearest: BRAKE_RK"),
    ],
)
def test_bad_input(mixture, method, message):
    with pytest.raises(ValueError, match=message):
        xc.mixture_viscosity(mixture, 300, 1e5, method)
