import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
import thermo
from CoolProp.CoolProp import PropsSI
from scipy.integrate import quad

import thermo_crosscheck as xc
from thermo_crosscheck.analysis.comparing.audit import common_fluids


def on_reference(name, T=298.15, P=101325):
    chemical = thermo.Chemical(name, T=T, P=P)
    xc.use(chemical, "REFERENCE_EOS")
    return chemical


@pytest.mark.parametrize(("name", "T"), [("Nitrogen", 100.0), ("Water", 400.0), ("R134a", 280.0)])
def test_all_seven_properties_follow_coolprop(name, T):
    Psat, c = PropsSI("P", "T", T, "Q", 0, name), on_reference(name if name != "R134a" else "811-97-2")
    for P, viscosity, volume in (
        (Psat / 2, c.ViscosityGas, c.VolumeGas),
        (Psat * 20, c.ViscosityLiquid, c.VolumeLiquid),
    ):
        assert viscosity(T, P) == pytest.approx(PropsSI("V", "T", T, "P", P, name), rel=1e-9)
        assert 1 / volume(T, P) == pytest.approx(PropsSI("Dmolar", "T", T, "P", P, name), rel=1e-9)
    assert c.VaporPressure(T) == pytest.approx(Psat, rel=1e-9)
    assert c.SurfaceTension(T) == pytest.approx(PropsSI("I", "T", T, "Q", 0, name), rel=1e-9)
    assert c.HeatCapacityGas(T) == pytest.approx(PropsSI("Cp0molar", "T", T, "Q", 0, name), rel=1e-9)
    Cp = c.HeatCapacityGas
    assert Cp.T_dependent_property_integral(T, T + 100) == pytest.approx(quad(Cp, T, T + 100)[0])
    assert Cp.T_dependent_property_integral_over_T(T, T + 100) == pytest.approx(
        quad(lambda T: Cp(T) / T, T, T + 100)[0]
    )


def test_it_is_offered_wherever_coolprop_has_the_property(registered):
    def has(output, CAS):
        from thermo_crosscheck.reference.library import names_by_CAS

        name = names_by_CAS()[CAS]
        low, high = PropsSI("Tmin", name), PropsSI("Tcrit", name)
        try:
            return PropsSI(output, "T", low + 0.8 * (high - low), "Q", 0, name) > 0
        except ValueError:
            return False

    fluids = common_fluids()[0]
    assert len(fluids) > 110
    for CAS in fluids:
        chemical = thermo.Chemical(CAS, autocalc=False)
        for obj, output in (
            (chemical.SurfaceTension, "I"),
            (chemical.ViscosityLiquid, "V"),
            (chemical.VaporPressure, "P"),
        ):
            assert ("REFERENCE_EOS" in obj.all_methods) == has(output, CAS), (CAS, output)


@pytest.mark.parametrize(
    ("name", "state", "reason"),
    [
        ("VaporPressure", (200,), "outside its range"),
        ("VaporPressure", (350,), "outside its range"),
        ("SurfaceTension", (310,), "outside its range"),
        ("ViscosityGas", (250, 50e5), "condensed"),
        ("ViscosityGas", (200, 5e5), "condensed"),
        ("VolumeGas", (180, 101325), "below the triple point"),
        ("VolumeLiquid", (250, 1e5), "a gas"),
        ("ViscosityLiquid", (320, 200e5), "above the critical point"),
        ("ViscosityLiquid", (218, 2000e5), "solid"),
    ],
)
def test_it_never_answers_where_the_state_does_not_exist(name, state, reason):
    obj = getattr(on_reference("CO2"), name)
    with pytest.warns(xc.RangeWarning, match=reason):
        assert obj(*state) is None


def test_co2_is_a_gas_below_its_triple_point():
    # B is about -300 cm³/mol at 200 K.
    assert on_reference("CO2").VolumeGas(200, 101325) == pytest.approx(
        8.31446 * 200 / 101325 - 300e-6, rel=2e-3
    )


@pytest.mark.parametrize(("name", "JANAF"), [("N2", "WEBBOOK_SHOMATE"), ("CO2", "JANAF")])
def test_ideal_heat_capacity_holds_beyond_the_equation_of_state(name, JANAF):
    Cp = on_reference(name).HeatCapacityGas
    for T in (100.0, 2500.0, 3500.0):
        assert Cp(T) == pytest.approx(Cp.calculate(T, JANAF), rel=0.007)


def viscosities(objects):
    pure, mixture = objects
    states = zip(np.linspace(300, 600, 150).tolist(), np.linspace(1e5, 200e5, 150).tolist(), strict=True)
    return [(pure.TP_dependent_property(T, P), mixture(T, P, [0.52, 0.4, 0.08])) for T, P in states]


def test_threads_and_processes_give_the_serial_results():
    _, package = thermo.ChemicalConstantsPackage.from_IDs(["N2", "Ar", "CO2"])
    xc.use(package, "CORRESPONDING_STATES")
    xc.use(package.ViscosityGases[0], "REFERENCE_EOS")
    objects = package.ViscosityGases[0], package.ViscosityGasMixture
    serial = viscosities(objects)
    with ThreadPoolExecutor(6) as threads:
        assert list(threads.map(viscosities, [objects] * 12)) == [serial] * 12
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as processes:
        assert processes.submit(viscosities, objects).result() == serial
