"""Conductivity, liquids and the doubts of the mixture models."""

import math

import pytest
import thermo
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc
from comparisons.studies import mixture_transport as study
from thermo_crosscheck.core.notices import DisputedWarning
from thermo_crosscheck.core.properties import (
    GAS_CONDUCTIVITY,
    GAS_CONSTANT,
    GAS_DENSITY,
    GAS_VISCOSITY,
    LIQUID_DENSITY,
    LIQUID_VISCOSITY,
)
from thermo_crosscheck.mixtures.association import donates_hydrogen_bonds
from thermo_crosscheck.mixtures.components import Component, by_CAS, complete, fractions_by_CAS
from thermo_crosscheck.mixtures.dilute import DiluteGas
from thermo_crosscheck.mixtures.models import associating, methods_for, model_for
from thermo_crosscheck.mixtures.pairs import UnlikePair

CS = "CORRESPONDING_STATES"


def evaluate(quantity, mixture, T, P):
    fractions = fractions_by_CAS(mixture)
    known, zs = tuple(map(by_CAS, fractions)), tuple(fractions.values())
    return model_for(quantity, quantity.mixture_method, known, zs).evaluate(T, P)


def test_the_conductivity_of_air_is_within_1_5_percent_of_its_own_reference():
    errors = study.air().abs()
    assert errors[CS].count() == 320
    assert errors[CS].mean() < 1.5
    assert errors[study.THERMO].mean() > 15


@pytest.mark.parametrize("blend", study.REFRIGERANTS)
def test_liquid_refrigerant_blends_are_within_4_percent_of_their_own_equations(blend):
    errors = study.liquid(blend)[CS].abs()
    assert errors.count() == 20
    assert errors.mean() < 4


@pytest.mark.parametrize(
    ("fluid", "T", "P"),
    [
        ("CO2", 305, 75e5),
        ("Helium", 300, 200e5),
        ("Water", 400, 1e5),
        ("Water", 300, 1e5),
        ("R134a", 220, 1e6),
    ],
)
def test_a_pure_fluid_is_the_reference_and_a_trace_moves_it_by_a_trace(fluid, T, P):
    for function, output in ((xc.mixture_conductivity, "L"), (xc.mixture_viscosity, "V")):
        expected = PropsSI(output, "T", T, "P", P, fluid)
        assert function({fluid: 1}, T, P) == pytest.approx(expected, rel=1e-6)
    for quantity, output in ((GAS_CONDUCTIVITY, "L"), (GAS_VISCOSITY, "V")):
        traced, _ = evaluate(quantity, {fluid: 1 - 1e-7, "argon": 1e-7}, T, P)
        assert traced == pytest.approx(PropsSI(output, "T", T, "P", P, fluid), rel=1e-3)


def test_a_gas_mixed_with_itself_is_unchanged():
    gas, zs = Component("", 28.0, 126.0, 34e5, 9e-5, 0.04, None), [0.2, 0.3, 0.5]
    theory = DiluteGas([gas] * 3)
    assert theory.viscosity(300, zs, [18e-6] * 3) == pytest.approx(18e-6)
    heat_capacities = [3.5 * GAS_CONSTANT] * 3
    assert theory.conductivity(300, zs, [0.026] * 3, [18e-6] * 3, heat_capacities) == pytest.approx(0.026)


def test_a_weaker_attraction_does_not_show_in_a_hot_gas(monkeypatch):
    """Hot molecules feel only the repulsive wall, and that is the same for every well depth."""
    pair = [complete(by_CAS(CAS)) for CAS in fractions_by_CAS("R125=0.5,propane=0.5")]
    corrected = DiluteGas(pair)
    monkeypatch.setattr("thermo_crosscheck.mixtures.dilute.unlike_pair", lambda *CASs: UnlikePair())
    cold, hot = (
        corrected.viscosity(T, [0.5, 0.5], [13.0, 8.0])
        / DiluteGas(pair).viscosity(T, [0.5, 0.5], [13.0, 8.0])
        for T in (300, 5000)
    )
    assert cold > 1.01
    assert hot == pytest.approx(1, abs=0.002)


@pytest.mark.parametrize(
    ("first", "second", "T", "ratio"),
    [
        ("H2", "N2", 300, 0.708),
        ("H2", "Ar", 300, 0.695),
        ("H2", "CO2", 300, 0.628),
        ("CH4", "CO2", 350, 0.948),
    ],
)
def test_dilute_conductivity_follows_multicomponent_kinetic_theory(first, second, T, ratio):
    """The equimolar mixture over the mean of the pure gases, from Cantera 3.2 with GRI-Mech 3.0."""
    mean = sum(xc.mixture_conductivity({gas: 1}, T, 1e4) for gas in (first, second)) / 2
    assert xc.mixture_conductivity({first: 0.5, second: 0.5}, T, 1e4) / mean == pytest.approx(ratio, rel=0.02)


def test_steam_with_nitrogen_conducts_better_than_their_mean():
    mean = sum(PropsSI("L", "T", 400, "P", 1e4, gas) for gas in ("Water", "Nitrogen")) / 2
    assert 1.04 < xc.mixture_conductivity("water=0.5,N2=0.5", 400, 1e4) / mean < 1.15


def test_the_conductivity_of_an_agent_in_its_cylinder():
    blend = "Nitrogen[0.52]&Argon[0.4]&CO2[0.08]"
    peer = PropsSI("L", "T", 288, "P", 300e5, blend)
    assert xc.mixture_conductivity("IG-541", 288, 300e5, "COOLPROP_MIXING") == pytest.approx(peer, rel=1e-6)
    assert xc.mixture_conductivity("IG-541", 288, 300e5) == pytest.approx(0.042, rel=0.02)


def test_conductivity_without_a_reference_falls_back_and_says_so():
    with pytest.warns(xc.FallbackWarning, match="no conductivity for carbon monoxide"):
        with_co = xc.mixture_conductivity("H2=0.5,CO=0.5", 300, 100e5)
    assert with_co == pytest.approx(xc.mixture_conductivity("H2=0.5,N2=0.5", 300, 100e5), rel=0.03)


def test_conductivity_is_flagged_in_a_liquid_and_near_the_critical_point():
    with pytest.warns(xc.RangeWarning, match="is a liquid"):
        xc.mixture_conductivity("R410A", 280, 20e5)
    # This mixture's critical point is near 263 K and 68 bar.
    with pytest.warns(xc.RangeWarning, match="near its critical point.*60 %"):
        xc.mixture_conductivity("CH4=0.5,ethane=0.5", 268, 72e5)
    xc.mixture_conductivity("CH4=0.5,ethane=0.5", [268, 350], [10e5, 150e5])


def test_a_hot_hydrocarbon_follows_its_heat_capacity_beyond_its_equation():
    """Cantera's kinetic theory gives propane 0.120 W/(m K) at 1000 K, and CoolProp's polynomial 0.167."""
    assert xc.mixture_conductivity("propane", 1000, 1e4) == pytest.approx(0.120, rel=0.15)


@pytest.mark.parametrize(
    ("first", "second", "like"), [("hexane", "dodecane", "Nonane"), ("butane", "octane", "Hexane")]
)
def test_liquid_alkanes_are_congruent_with_the_one_between_them(first, second, like):
    blend, _ = evaluate(LIQUID_VISCOSITY, {first: 0.5, second: 0.5}, 300, 50e5)
    assert blend == pytest.approx(PropsSI("V", "T", 300, "P", 50e5, like), rel=0.05)


@pytest.mark.parametrize("other", ["cyclohexane", "acetone", "carbon tetrachloride"])
def test_a_solvent_in_heptane_is_near_the_logarithmic_mean(other):
    mean = math.sqrt(math.prod(thermo.Chemical(name, T=298).mul for name in (other, "heptane")))
    blend, _ = evaluate(LIQUID_VISCOSITY, {other: 0.5, "heptane": 0.5}, 298, 1e5)
    assert blend == pytest.approx(mean, rel=0.12)


def test_a_blend_takes_the_better_method_where_coolprop_is_disputed():
    with pytest.warns(DisputedWarning, match="gas viscosity of R22"):
        nearly_r22 = xc.mixture_viscosity("R22=0.999,propane=0.001", 350, 1e5)
    better = thermo.ViscosityGas(CASRN="75-45-6").calculate(350, "REFPROP_FIT")
    assert nearly_r22 == pytest.approx(better, rel=0.01)
    with pytest.warns(DisputedWarning, match="Pentane"):
        cold, compressed = xc.mixture_viscosity("pentane=0.999,hexane=0.001", 153.167, [1e5, 500e5])
    assert cold == pytest.approx(2310e-6, rel=0.05)  # measured; Martinek et al. 2025
    assert compressed > cold


def test_an_associating_liquid_warns_but_not_its_vapor_nor_a_trace():
    with pytest.warns(xc.RangeWarning, match=r"associating liquid \(water, methanol\)"):
        xc.mixture_viscosity("water=0.5,methanol=0.5", 300, 1e5)
    xc.mixture_viscosity("water=0.5,methanol=0.5", 420, 1e5)
    xc.mixture_viscosity("CO2=0.999,water=0.001", 290, 100e5)
    assert associating(["7732-18-5", "107-21-1", "110-54-3"]) == ("water", "ethylene glycol")
    assert associating(["7732-18-5"]) == ()


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        *[(name, True) for name in ("acetic acid", "aniline", "hydrogen fluoride", "glycerol", "formamide")],
        *[(name, False) for name in ("acetone", "pyridine", "difluoromethane", "nitrogen", "nitromethane")],
    ],
)
def test_hydrogen_bonds_are_read_from_the_structure(name, expected):
    assert donates_hydrogen_bonds(thermo.search_chemical(name).InChI) is expected


@pytest.mark.parametrize(
    ("mixture", "T", "bar", "density"),
    [
        ("R125=0.4118,R143a=0.5882", 298.15, 13, 1048.1),
        ("R134a=0.47,R1234yf=0.53", 293.15, 5.95, 31.02),
        ("R125=0.7503,propane=0.2497", 323.15, 25, 147.3),
        ("water=0.1,ethanol=0.9", 350, 1.01325, 747.7),
        ("R125=0.3024,R32=0.6976", 318.15, 30, 948.6),
        ("CO2=0.99,N2=0.01", 294.79, 65, 742.6),
        ("water=1", 293.15, 1, 998.2),
        ("N2=0.7636,O2=0.2049,Ar=0.009,water=0.0225", 293.15, 1.01325, 1.194),
        ("ethanol=0.3277,water=0.6723", 285.15, 1.01325, 903.8),
    ],
)
def test_the_phase_next_to_saturation(mixture, T, bar, density):
    assert xc.mixture_density(mixture, T, bar * 1e5) == pytest.approx(density, rel=3e-4)
    own, other = (LIQUID_DENSITY, GAS_DENSITY) if density > 500 else (GAS_DENSITY, LIQUID_DENSITY)
    assert evaluate(own, mixture, T, bar * 1e5)[1] is None
    assert evaluate(other, mixture, T, bar * 1e5)[1][1] is xc.PhaseWarning


@pytest.mark.parametrize("function", [xc.mixture_density, xc.mixture_viscosity])
def test_a_poor_pair_warns_in_a_dense_gas_but_not_in_a_thin_one(function):
    function("krypton=0.5,R134a=0.5", 450, 1e5)
    with pytest.warns(xc.FallbackWarning, match="(?i)krypton.*may be off by"):
        function("krypton=0.5,R134a=0.5", 450, 200e5)
    with pytest.raises(ValueError, match=r"(?i)not a single phase\..*krypton"):
        function("krypton=0.5,R134a=0.5", 280, 20e5)


def test_a_trace_of_a_missing_pair_is_quiet_and_a_solid_raises():
    flue_gas = xc.mixture_density("N2=0.7399,O2=0.04,CO2=0.12,water=0.1,SO2=0.0001", 420, 1e5)
    assert flue_gas == pytest.approx(0.833, rel=1e-3)
    for function in (xc.mixture_density, xc.mixture_viscosity, xc.mixture_conductivity):
        with pytest.raises(ValueError, match="solid"):
            function("IG-55", 40, 10e5)


@pytest.mark.parametrize("equation", [thermo.PRMIX, thermo.SRKMIX])
@pytest.mark.parametrize(
    ("names", "T"), [(["methane", "decane"], 350), (["hexane", "toluene"], 350), (["CO2", "ethane"], 250)]
)
def test_the_phases_of_a_cubic_flasher_are_taken_as_they_are(equation, names, T):
    constants, package = thermo.ChemicalConstantsPackage.from_IDs(names)
    critical = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas}
    gas, liquid = (
        kind(equation, critical, HeatCapacityGases=package.HeatCapacityGases)
        for kind in (thermo.CEOSGas, thermo.CEOSLiquid)
    )
    state = thermo.FlashVL(constants, package, gas, liquid).flash(T=T, VF=0.3, zs=[0.5, 0.5])
    for quantity, phase in ((GAS_DENSITY, state.gas), (LIQUID_DENSITY, state.liquid0)):
        volume, doubt = evaluate(quantity, dict(zip(names, phase.zs, strict=True)), T, state.P)
        assert doubt is None
        assert volume == pytest.approx(phase.V(), rel=0.25)


def test_the_methods_that_a_mixture_is_offered():
    nitrogen, carbon_monoxide, nitric_oxide = "7727-37-9", "630-08-0", "10102-43-9"
    assert methods_for(GAS_CONDUCTIVITY, [nitrogen, "7440-37-1"]) == (CS, "COOLPROP_MIXING")
    assert methods_for(LIQUID_VISCOSITY, [nitrogen, carbon_monoxide]) == (CS,)
    assert methods_for(GAS_CONDUCTIVITY, [nitrogen, nitric_oxide]) == (CS,)
    assert methods_for(LIQUID_DENSITY, [nitrogen, nitric_oxide]) == ()


def test_a_state_that_merely_lies_near_a_cubic_equations_trivial_solution_is_refused():
    with pytest.raises(ValueError, match="not a single phase"):
        xc.mixture_density("N2=0.74,O2=0.04,CO2=0.12,water=0.1", 250.14642802480708, 12064197.279522369)
