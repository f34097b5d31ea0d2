import math

import numpy as np
import pytest
from CoolProp import CoolProp
from hypothesis import given
from hypothesis import strategies as st

import thermo_crosscheck as xc
from thermo_crosscheck.papers import sop_24

L, k, R = 6.02214076e23, 1.380649e-23, 8.31447


def test_worked_examples():
    assert round(sop_24.second_virial(298.15) * 1e6, 1) == -123.2
    assert round(sop_24.air_delta(298.15) * 1e6, 1) == 22.5
    assert round(xc.fugacity_co2(298.15, 101325) / 1000, 3) == 100.816
    assert round(xc.fugacity_co2(298.15, 101325, 350e-6), 4) == 35.3506


@pytest.mark.parametrize("T", [271.15, 273, 290, 313])
def test_against_coolprop_down_to_cold_sea_water(T):
    B = CoolProp.PropsSI("Bvirial", "T", T, "Dmolar", 1e-6, "CO2")
    assert sop_24.second_virial(T, extrapolate=True) == pytest.approx(B, rel=0.005)
    state = CoolProp.AbstractState("HEOS", "CO2")
    state.update(CoolProp.PT_INPUTS, 10 * 101325, T)
    assert xc.fugacity_co2(T, 10 * 101325, extrapolate=True) == pytest.approx(state.fugacity(0), rel=0.0025)


@pytest.mark.parametrize("x", [0.0, 1e-4, 0.3, 1.0])
def test_the_binary_is_the_general_mixture(x):
    T, P, B, delta, B_air = 298.15, 5e5, -123.1952e-6, 22.5183e-6, -8e-6
    cross = delta + (B + B_air) / 2
    general = sop_24.fugacities(T, P, [x, 1 - x], [[B, cross], [cross, B_air]])[0]
    by_hand = x * P * math.exp((B + 2 * (1 - x) ** 2 * delta) * P / (R * T))
    assert general == pytest.approx(by_hand)
    assert xc.fugacity_co2(T, P, x) == pytest.approx(by_hand, rel=1e-5)
    assert sop_24.delta_from_cross(cross, B, B_air) == pytest.approx(delta)


def test_the_simple_rules():
    assert sop_24.fugacity_ideal(101325, [0.5, 1]).tolist() == [50662.5, 101325]
    assert sop_24.fugacity_lewis_randall(298.15, 101325, 0.5) == pytest.approx(50408, abs=0.5)
    assert sop_24.mixture_second_virial([0.5, 0.5], [[-4, -2], [-2, -8]]) == -4


@given(st.floats(273, 313), st.floats(1e3, 1e6), st.floats(0, 1))
def test_the_inverse(T, P, x):
    assert xc.mole_fraction_co2(T, P, xc.fugacity_co2(T, P, x)) == pytest.approx(x, rel=1e-12)


def test_hard_spheres_and_the_square_well():
    sigma, width, depth, T = 3.41e-10, 1.53, 119 * k, np.array([200.0, 400.0])
    b = 2 * math.pi * L * sigma**3 / 3

    def well(r):
        return math.inf if r < sigma else -depth if r < width * sigma else 0.0

    assert sop_24.second_virial_from_potential(300, lambda r: math.inf if r < sigma else 0) == pytest.approx(
        b, rel=1e-7
    )
    exact = b * (1 - (width**3 - 1) * np.expm1(depth / (k * T)))
    assert sop_24.second_virial_from_potential(T, well) == pytest.approx(exact, rel=1e-6)


def test_sea_surface_value_of_a_ship_record():
    # R. Wanninkhof, RV Atlantis, 19 April 2012, 19:00:45 UTC, reported as 376.43 µatm.
    f = xc.sea_surface_fugacity(27.55 + 273.15, 100930, 394.227e-6, 35.17, 27.4844 + 273.15)
    assert f / 0.101325 == pytest.approx(376.43, abs=0.01)
    assert sop_24.water_vapor_pressure(298.15, 0) == pytest.approx(
        CoolProp.PropsSI("P", "T", 298.15, "Q", 0, "Water"), rel=2e-3
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((272, 1e5), "273-313 K"),
        ((300, 5e6), "up to 1013250 Pa"),
        ((300, -1), "positive"),
        ((300, 1e5, 350), "between 0 and 1"),
    ],
)
def test_bad_states(arguments, message):
    with pytest.raises(ValueError, match=message):
        xc.fugacity_co2(*arguments)
