import copy
import math
import pickle
import threading
import warnings

import pytest
import thermo
from CoolProp.CoolProp import PropsSI
from pytest import approx

import thermo_crosscheck as xc

DENSE_CO2 = PropsSI("D", "T", 320, "P", 100e5, "CO2")
LNG = "Methane[0.9]&Ethane[0.07]&Propane[0.03]"


def dense_co2():
    return thermo.Chemical("CO2", T=320, P=100e5)


def pressure_loss(density):
    P = 120e5
    for _ in range(10):
        P -= 0.015 * 5000 / 0.3 * (25 / (math.pi * 0.15**2)) ** 2 / (2 * density(P))
    return 120e5 - P


def test_streams_that_are_built_in_a_loop():
    with xc.everywhere("REFERENCE") as reach:
        loss = pressure_loss(lambda P: thermo.Stream(["methane"], zs=[1], T=280, P=P, m=25).rho)
    assert loss == approx(pressure_loss(lambda P: PropsSI("D", "T", 280, "P", P, "Methane")), rel=1e-4)
    assert reach.switched["Stream of methane"] == 10


def test_an_object_meets_its_specification_on_the_reference():
    with xc.everywhere():
        lng = thermo.Mixture(["methane", "ethane", "propane"], zs=[0.9, 0.07, 0.03], P=101325, VF=0)
        assert (lng.VF, lng.rho) == (0, approx(PropsSI("D", "P", 101325, "Q", 0, LNG), rel=1e-4))
        dense = thermo.Mixture(["methane"], zs=[1], T=300, P=200e5)
        for name in "HS":
            expanded = thermo.Mixture(["methane"], zs=[1], P=50e5, **{name: getattr(dense, name)})
            value = PropsSI(name, "T", 300, "P", 200e5, "Methane")
            assert expanded.T == approx(PropsSI("T", "P", 50e5, name, value, "Methane"), abs=0.01)
        hydrogen = thermo.Stream(["H2"], zs=[1], T=300, P=700e5, Q=1)
        assert (hydrogen.Q, hydrogen.m) == approx((1, PropsSI("D", "T", 300, "P", 700e5, "H2")), rel=1e-4)


def test_old_objects_sums_copies_and_units_are_switched_and_come_back():
    from thermo import units

    old, stock = dense_co2(), dense_co2().rho
    saved = pickle.dumps(old)
    with xc.everywhere():
        half = thermo.Stream(["CO2"], zs=[1], T=320, P=100e5, m=1)
        made = [old, half + half, copy.copy(old), copy.deepcopy(half), pickle.loads(saved)]
        made.append(pickle.loads(pickle.dumps(old)))
        wrapped = units.Chemical("CO2", T=320 * units.u.K, P=100 * units.u.bar)
        assert [each.rho for each in made] == approx([DENSE_CO2] * 6, rel=1e-5)
        assert wrapped.rho.magnitude == approx(DENSE_CO2, rel=1e-5)
        assert {type(each) for each in made} == {thermo.Chemical, thermo.Stream}
    assert [each.rho for each in made] + [wrapped.rho.magnitude] == approx([stock] * 7)
    assert type(made[-1].ViscosityGas) is type(old.ViscosityGas) is thermo.ViscosityGas
    assert old.ViscosityGas.all_methods == dense_co2().ViscosityGas.all_methods


def test_flashers_old_new_and_copied():
    def vapor(flasher):
        return flasher.flash(T=250, P=60e5, zs=[0.8, 0.2]).VF

    old = xc.flasher(["CO2", "N2"], "PR")
    stock, gas = vapor(old), old.gas
    with xc.everywhere():
        flashers = [old, xc.flasher(["CO2", "N2"], "PR"), copy.deepcopy(old), pickle.loads(pickle.dumps(old))]
        right = PropsSI("Q", "T", 250, "P", 60e5, "CO2[0.8]&Nitrogen[0.2]")
        assert list(map(vapor, flashers)) == approx([right] * 4, abs=1e-5)
    assert list(map(vapor, flashers)) == [stock] * 4 and old.gas is gas
    with xc.everywhere("SRK") as reach:
        assert vapor(old) == approx(vapor(xc.flasher(["CO2", "N2"], "SRK"))) != stock
        thermo.Chemical("argon")
    assert "method of a flasher" in reach.left["Chemical of argon"]


def test_thermos_classes_are_its_own_after_an_exception():
    kinds = thermo.Chemical, thermo.Mixture, thermo.Stream, thermo.FlashVL, thermo.PRMIX, thermo.CEOSGas
    before = [dict(vars(kind)) for kind in kinds]
    with pytest.raises(KeyError), xc.everywhere(), xc.everywhere("KIM_2004"):
        raise KeyError
    assert [dict(vars(kind)) for kind in kinds] == before


def test_what_the_state_lacks_is_thermos_and_is_recorded():
    def read(water):
        return water.isentropic_exponent, water.Cpg, water.mug

    stock = read(thermo.Chemical("water"))
    ice = thermo.Chemical("water", T=250).rho
    with xc.everywhere() as reach:
        assert read(thermo.Chemical("water")) == approx(stock)
        assert thermo.Chemical("water", T=250).rho == ice
    assert "no gas" in reach.fallbacks["mug of water"]
    assert "solid" in reach.fallbacks["the state of water"]


def test_what_cannot_be_switched_is_left_and_listed():
    stock = thermo.Mixture(["water", "glycerol"], zs=[0.5, 0.5]).rho
    with xc.everywhere() as reach:
        assert thermo.Mixture(["water", "glycerol"], zs=[0.5, 0.5]).rho == stock
        thermo.Stream(["water"], zs=[1], m=1)
        thermo.PRMIX(T=300, P=1e5, zs=[1], Tcs=[190.6], Pcs=[46e5], omegas=[0.011])
    assert reach.left["Mixture of water + glycerol"] == "CoolProp lacks glycerol"
    assert list(reach.unreached) == ["PRMIX"]
    assert "hold water" in repr(reach) and "will not balance" in repr(reach)
    assert repr(pickle.loads(pickle.dumps(reach))) == repr(reach)


def test_a_phase_is_unreached_only_if_it_is_used_without_its_flasher():
    constants, package = thermo.ChemicalConstantsPackage.from_IDs(["N2"])
    critical = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas}
    with xc.everywhere() as reach:
        gas = thermo.CEOSGas(thermo.PRMIX, critical, package.HeatCapacityGases)
        liquid = thermo.CEOSLiquid(thermo.PRMIX, critical, package.HeatCapacityGases)
        thermo.FlashPureVLS(constants, package, gas, [liquid], []).flash(T=300, P=1e5)
        assert not reach.unreached
        gas.to(T=300, P=1e5, zs=[1])
    assert list(reach.unreached) == ["CEOSGas"]


def test_objects_and_fluids_can_be_excluded():
    kept, stock = dense_co2(), dense_co2().rho
    methane = thermo.Chemical("methane", P=200e5).rho
    with xc.everywhere(exclude=[kept, "CH4"]) as reach:
        late, other = dense_co2(), dense_co2()
        reach.exclude(late)
        assert [kept.rho, copy.copy(kept).rho, late.rho] == [stock] * 3
        assert other.rho == approx(DENSE_CO2, rel=1e-5)
        assert thermo.Chemical("methane", P=200e5).rho == methane
    assert reach.left["Chemical of methane"] == "methane is excluded"


def test_a_paper_and_a_fit():
    fit = xc.fit("argon", "gas-viscosity", T=(300, 500))
    with xc.everywhere("KIM_2004") as reach:
        viscosity = thermo.Chemical("N2", T=400).mu
        thermo.Chemical("decane")
    assert viscosity == approx((0.00319 + 4.95e-5 * 400 - 1.1e-8 * 400**2) * 1e-3)
    assert reach.left["Chemical of decane"] == "it has no method KIM_2004"
    with xc.everywhere(fit):
        assert thermo.Chemical("argon", T=400).mu == approx(fit(400))


def test_silenced_warnings_are_in_the_record():
    with warnings.catch_warnings(), xc.everywhere("KIM_2004") as reach:
        warnings.simplefilter("ignore")
        assert all(thermo.Chemical("N2", T=T).mu for T in (2100, 2200))
    assert len(reach.warnings) == 1 and "outside" in reach.warnings[0]


def test_it_holds_in_other_threads():
    found = []
    with xc.everywhere():
        thread = threading.Thread(target=lambda: found.append(dense_co2().rho))
        thread.start()
        thread.join()
    assert found == [approx(DENSE_CO2, rel=1e-5)]


def test_our_own_comparisons_still_see_thermos_default():
    outside = xc.state_table("CO2", T=320, P=100e5)
    with xc.everywhere():
        assert xc.state_table("CO2", T=320, P=100e5).equals(outside)


@pytest.mark.parametrize(
    "arguments", [{"method": "REFERNCE"}, {"properties": "colour"}, {"exclude": "xyzzy"}]
)
def test_a_slip_is_refused_and_changes_nothing(arguments):
    stock = dense_co2().rho
    with pytest.raises(ValueError):
        xc.everywhere(**arguments)
    assert dense_co2().rho == stock


def test_streams_with_units_are_added_and_copied():
    from thermo.units import Stream, u

    with xc.everywhere("REFERENCE"):
        first, second = (Stream("CO2", T=320 * u.K, P=100 * u.bar, m=1 * u.kg / u.s) for _ in range(2))
        assert (first + second).rho.m == approx(DENSE_CO2, rel=1e-4)
        assert copy.copy(first).rho.m == approx(DENSE_CO2, rel=1e-4)


def test_a_dense_fluid_that_thermo_calls_a_liquid_can_be_read_as_one():
    flasher = xc.flasher("CO2", model="PR")
    assert flasher.flash(T=320, P=200e5).gas is None
    with xc.everywhere("REFERENCE"):
        stream = thermo.EquilibriumStream(flasher, T=320, P=200e5, zs=[1.0], n=1.0)
        for state in (flasher.flash(T=320, P=200e5), stream):
            assert state.liquid0.rho_mass() == approx(PropsSI("D", "T", 320, "P", 200e5, "CO2"), rel=1e-4)
        assert not hasattr(flasher.flash(T=320, P=1e5), "liquid0")


def test_objects_are_rebuilt_from_their_repr():
    constants, package = thermo.ChemicalConstantsPackage.from_IDs(["CO2"])
    arguments = thermo.PRMIX, {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas}
    gas, liquid = (
        kind(*arguments, package.HeatCapacityGases) for kind in (thermo.CEOSGas, thermo.CEOSLiquid)
    )
    flasher = thermo.FlashPureVLS(constants, package, gas, [liquid], [])
    before = repr(flasher), repr(package.ViscosityGasMixture)
    with xc.everywhere("REFERENCE"):
        assert (repr(flasher), repr(package.ViscosityGasMixture)) == before
        rebuilt = eval(repr(flasher), dict(vars(thermo)))
        assert rebuilt.flash(T=320, P=100e5).rho_mass() == approx(DENSE_CO2, rel=1e-4)


@pytest.mark.parametrize(("fluid", "T"), [("water", 200), ("N2=0.3,O2=0.3,water=0.4", 40)])
def test_a_flash_far_below_the_triple_point_stays_thermos(fluid, T):
    flasher = xc.flasher(fluid, model="PR")
    stock = flasher.flash(T=T, P=1e6, zs=flasher.zs).rho()
    with xc.everywhere("REFERENCE") as reach, warnings.catch_warnings(record=True) as given:
        warnings.simplefilter("always")
        assert flasher.flash(T=T, P=1e6, zs=flasher.zs).rho() == approx(stock)
    assert xc.FallbackWarning in [each.category for each in given]
    assert "a flash of" in repr(reach)


def test_a_state_that_the_reference_lacks_is_thermos():
    def states():
        frozen = thermo.Chemical("benzene", T=250)
        boiling = thermo.Mixture(["methane", "ethane"], zs=[0.9, 0.1], T=300, VF=0.5)
        return frozen.phase, frozen.rho, frozen.Cp, boiling.phase, boiling.P

    stock = states()
    with xc.everywhere("REFERENCE") as reach, pytest.warns(xc.FallbackWarning):
        assert states() == approx(stock)
    assert "the state of benzene" in repr(reach) and "the state of methane + ethane" in repr(reach)
