"""``mixture_density`` on arrays that are long enough to be interpolated."""

import chemicals
import CoolProp.CoolProp as CP
import numpy as np
import pytest

import thermo_crosscheck as xc
from thermo_crosscheck.mixtures.components import fractions_by_CAS
from thermo_crosscheck.mixtures.density_table import tabulated_densities
from thermo_crosscheck.reference.system import system

GAS = {"Methane": 0.85, "Ethane": 0.07, "Propane": 0.03, "Nitrogen": 0.03, "CarbonDioxide": 0.02}
NARROW = {"Methane": 0.8, "Ethane": 0.2}


def coolprop(fractions):
    state = CP.AbstractState("HEOS", "&".join(fractions))
    state.set_mole_fractions(list(fractions.values()))
    return state


def coolprop_densities(fractions, T, P):
    state = coolprop(fractions)
    state.specify_phase(CP.iphase_supercritical)
    # The molar masses are those of thermo, which differ from CoolProp's in the fifth digit.
    MW = sum(z * chemicals.MW(CAS) for CAS, z in fractions_by_CAS(fractions).items()) / 1000
    return [state.update(CP.PT_INPUTS, *point) or MW * state.rhomolar() for point in zip(P, T, strict=True)]


def scattered(T, bar, count=2000):
    random = np.random.default_rng(1)
    return random.uniform(*T, count), 1e5 * random.uniform(*bar, count)


@pytest.mark.parametrize(
    ("T", "bar"),
    [((250, 350), (0.01, 200)), ((280, 280), (1, 150)), ((240, 650), (70, 70)), ((300, 300), (5, 5))],
)
def test_a_natural_gas_is_interpolated_within_1e_5_of_coolprop(T, bar):
    T, P = scattered(T, bar)
    fractions = fractions_by_CAS(GAS)
    assert np.isfinite(tabulated_densities(system(tuple(fractions)), list(fractions.values()), T, P)).all()
    assert xc.mixture_density(GAS, T, P)[:150] == pytest.approx(
        coolprop_densities(GAS, T[:150], P[:150]), rel=1e-5
    )


def test_a_grid_across_saturation_and_the_critical_point_keeps_its_shape_and_its_phases():
    T, P = np.linspace(250, 400, 40)[:, None], np.linspace(1e5, 200e5, 50)
    expected = CP.PropsSI("D", "T", np.repeat(T, 50), "P", np.tile(P, 40), "CO2").reshape(40, 50)
    assert xc.mixture_density("CO2", T, P) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("fractions", "dew"), [(GAS, 190), (GAS, 220), (GAS, 229), (NARROW, 226), (NARROW, 231)]
)
def test_one_state_just_inside_the_dew_line_is_found_among_thousands(fractions, dew):
    state = coolprop(fractions)
    state.update(CP.QT_INPUTS, 1, dew)
    T, P = scattered((235, 300), (1, 150))
    T[777], P[777] = dew + 0.05, state.p()
    assert np.isfinite(xc.mixture_density(fractions, T, P)).all()
    T[777] -= 0.1
    with pytest.raises(ValueError, match=f"At {T[777]:g} K .* not a single phase"):
        xc.mixture_density(fractions, T, P)
    one_phase = xc.mixture_density(fractions, T[777], P[777], extrapolate=True)
    assert xc.mixture_density(fractions, T, P, extrapolate=True)[777] == pytest.approx(one_phase, rel=1e-5)


def test_water_that_condenses_in_one_corner_is_found():
    """At 290 K water's vapor pressure is 1.9 kPa, so 0.1 % of it condenses from about 20 bar."""
    T, P = scattered((290, 400), (1, 60))
    with pytest.raises(ValueError, match="not a single phase"):
        xc.mixture_density("CH4=0.999,water=0.001", T, P)
    assert np.isfinite(xc.mixture_density("CH4=0.999,water=0.001", T, P / 4)).all()


def test_one_state_beyond_the_equations_range_is_refused():
    T, P = scattered((300, 500), (1, 300))
    T[5], P[5] = 800, 300e5
    with pytest.raises(ValueError, match=r"At 800 K .* above the reference equation's temperatures"):
        xc.mixture_density(NARROW, T, P)


def test_an_empty_array_gives_an_empty_array():
    assert xc.mixture_density(GAS, [], 1e5).shape == (0,)
