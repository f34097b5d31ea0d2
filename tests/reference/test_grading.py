import numpy as np
import pytest
import thermo
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc
from thermo_crosscheck.core.properties import (
    ALL_PROPERTIES,
    GAS_VISCOSITY,
    LIQUID_CONDUCTIVITY,
    LIQUID_VISCOSITY,
    VISCOSITY,
)
from thermo_crosscheck.reference.grades import grading
from thermo_crosscheck.reference.grades.grading import grade
from thermo_crosscheck.reference.grades.revised_transport import anchored, anchored_kind
from thermo_crosscheck.reference.library import CAS_by_alias, names_by_CAS
from thermo_crosscheck.reference.pure import find_fluid
from thermo_crosscheck.reference.transport import TransportEquation


def CAS(name):
    return CAS_by_alias()[name.lower()]


@pytest.mark.parametrize(
    "name", ["water", "nitrogen", "CO2", "argon", "hydrogen", "helium", "R134a", "SF6", "ethylene"]
)
def test_reference_correlations_stand_whatever_the_handbooks_say(name):
    assert {grade(CAS(name), quantity).level for quantity in ALL_PROPERTIES} == {"reference correlation"}
    assert anchored_kind(CAS(name), VISCOSITY) is None


def test_an_estimate_that_the_witnesses_bear_out_is_kept():
    graded = grade(CAS("R12"), LIQUID_VISCOSITY)
    assert (graded.level, graded.source, graded.contradicted) == ("estimate", "Klein-IJR-1997", False)
    assert "estimate by extended corresponding states" in graded.sentence
    assert anchored(CAS("R12"), LIQUID_VISCOSITY) is None


def test_one_witness_contradicts_but_does_not_dispute():
    graded = grade(CAS("R124"), GAS_VISCOSITY)
    assert (graded.level, graded.better_method) == ("estimate", "REFPROP_FIT")


def test_no_model_has_no_grade():
    assert grade(CAS("CO"), GAS_VISCOSITY) is None
    assert grade(CAS("H2S"), LIQUID_CONDUCTIVITY) is None
    assert grade("50-78-2", GAS_VISCOSITY) is None


# Measurements from Martinek et al. 2025, doi 10.1021/acs.jced.4c00451.
@pytest.mark.parametrize(
    ("name", "T", "measured", "within"),
    [
        ("n-pentane", 153.167, 2310e-6, 0.03),
        ("cyclopentane", 273.15, 555e-6, 0.01),
        ("R143a", 273.15, 157.9e-6, 0.015),
        ("R22", 200.671, 512.8e-6, 0.055),
    ],
)
def test_a_disputed_liquid_is_brought_near_its_measurement(name, T, measured, within):
    graded = grade(CAS(name), LIQUID_VISCOSITY)
    assert graded.disputed and graded.contradicted_at(T)
    assert graded.source in graded.sentence and "REFPROP_FIT" in graded.sentence
    value = anchored(CAS(name), LIQUID_VISCOSITY).value(LIQUID_VISCOSITY, T, "saturation")
    assert value == pytest.approx(measured, rel=within)


def test_pressure_adds_what_it_adds_in_coolprop_and_the_other_phase_is_untouched():
    pentane = anchored(CAS("n-pentane"), LIQUID_VISCOSITY)
    rise = pentane.value(LIQUID_VISCOSITY, 300, 5e7) - pentane.value(LIQUID_VISCOSITY, 300, 1e5)
    assert rise == pytest.approx(np.ptp(PropsSI("V", "T", 300, "P", [1e5, 5e7], "n-Pentane")), rel=1e-6)
    gas = pentane.value(GAS_VISCOSITY, 400, 5e5)
    assert gas == pytest.approx(PropsSI("V", "T", 400, "P", 5e5, "n-Pentane"), rel=1e-8)
    with pytest.raises(xc.NoSuchStateError, match="a gas at this pressure"):
        pentane.value(LIQUID_VISCOSITY, 400, 1e5)


def test_the_gas_is_the_better_method_at_one_atmosphere():
    r22 = anchored(CAS("R22"), GAS_VISCOSITY)
    better = thermo.ViscosityGas(CASRN=CAS("R22")).calculate(320.0, "REFPROP_FIT")
    assert r22.value(GAS_VISCOSITY, 320.0, "1 atm") == pytest.approx(better, rel=1e-8)
    equation = TransportEquation(find_fluid(CAS("R22")), GAS_VISCOSITY, r22)
    assert equation.dilute(320.0) == pytest.approx(better, rel=5e-3)


def test_every_correction_is_positive_and_has_no_step():
    grades = [grade(number, quantity) for number in names_by_CAS() for quantity in ALL_PROPERTIES]
    cases = {(CAS(graded.fluid), graded.quantity.kind) for graded in grades if graded and graded.contradicted}
    assert 5 < len(cases) < 20
    for number, kind in cases:
        fluid, model = find_fluid(number), anchored_kind(number, kind)
        around = [(1.05 * fluid.Tc, density / fluid.Vc) for density in np.linspace(0.01, 2.2, 200)]
        along = np.linspace(0.9 * fluid.Tc, 1.3 * fluid.T_max, 200)
        # Any smooth value shows a step of the correction, and CoolProp's own solver has gaps.
        typical = 5e-5 if kind is VISCOSITY else 5e-2
        for path in (around, [(T, 1.0) for T in along], [(T, 2 / fluid.Vc) for T in along]):
            values = np.array([model.correct(typical, *point) for point in path])
            assert values.min() > 0 and np.abs(np.diff(values)).max() < 0.02 * typical, (fluid.name, kind)


def test_a_grade_does_not_depend_on_what_the_user_registers_or_selects():
    before = grade(CAS("n-pentane"), LIQUID_VISCOSITY)
    xc.register()
    thermo.Chemical("pentane").ViscosityLiquid.add_method(lambda T: 1.0, name="REFPROP_FIT_2")
    grading.witnesses.cache_clear()
    assert grade.__wrapped__(CAS("n-pentane"), LIQUID_VISCOSITY) == before
