"""What test_thermosteam.py runs. The one argument is the order in which the two packages are set up."""

import importlib
import pickle
import sys
import warnings

import pytest
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc


def values(chemical):
    found = [chemical.Psat(350), chemical.Hvap(350), chemical.sigma(300), chemical.Psat.method]
    for phase, T in (("l", 300), ("g", 450)):
        found += [getattr(chemical, name)(phase, T, 101325) for name in ("mu", "V", "kappa", "Cn", "H", "S")]
    return found


def stream_values(stream):
    return stream.mu, stream.rho, stream.kappa, stream.Cn, stream.H, stream.S


def check_registering_changes_nothing(tmo):
    xc.unregister()
    stock = [values(tmo.Chemical(name)) for name in ("Water", "Ethanol", "Hexane")]
    xc.register()
    assert [values(tmo.Chemical(name)) for name in ("Water", "Ethanol", "Hexane")] == stock
    water = tmo.Chemical("Water")
    water.mu.l.hook = lambda T, P: 7.0
    assert "liquid-viscosity" in xc.use(water, "REFERENCE").unread
    assert water.mu("l", 300, 1e5) == 7.0


def check_a_chemical(tmo):
    co2 = tmo.Chemical("CO2")
    stock = co2.mu("g", 320, 100e5)
    with xc.use(co2, "REFERENCE") as switch:
        assert "activity model" in repr(switch)
        for chemical in (co2, pickle.loads(pickle.dumps(co2))):
            assert chemical.mu("g", 320, 100e5) == pytest.approx(PropsSI("V", "T", 320, "P", 100e5, "CO2"))
        assert 1 / co2.V("g", 320, 100e5) == pytest.approx(PropsSI("Dmolar", "T", 320, "P", 100e5, "CO2"))
        assert co2.Psat(280) == pytest.approx(PropsSI("P", "T", 280, "Q", 0, "CO2"))
        with pytest.warns(xc.RangeWarning, match="stands in"):
            assert co2.Psat(350) > 7.4e6
    assert co2.mu("g", 320, 100e5) == stock
    with xc.use(co2, "KIM_2004_POWER"):
        assert co2.mu("g", 273, 1e5) == pytest.approx(1.43e-5)


def check_a_stream_that_exists_already(tmo):
    chemicals = tmo.Chemicals(
        ["Water", "Ethanol", tmo.Chemical("N2", phase="g"), tmo.Chemical("Glucose", phase="s")]
    )
    tmo.settings.set_thermo(chemicals)
    steam, gas = tmo.Stream(None, Water=1, T=500, phase="g"), tmo.Stream(None, N2=1, T=1298.15, phase="g")
    stock = stream_values(steam), stream_values(gas)
    with xc.use(chemicals, "REFERENCE") as switch:
        assert any("Glucose" in label for label in switch.skipped)
        assert steam.rho == pytest.approx(PropsSI("D", "T", 500, "P", 101325, "Water"), rel=1e-4)
        assert steam.mu == pytest.approx(PropsSI("V", "T", 500, "P", 101325, "Water"))
        switched = steam.H
        assert switched != pytest.approx(stock[0][4], rel=1e-6)
        fresh = tmo.Thermo(chemicals.tuple, cache=False)
        assert tmo.Stream(None, Water=1, T=500, phase="g", thermo=fresh).H == pytest.approx(
            switched, rel=1e-12
        )
    assert (stream_values(steam), stream_values(gas)) == stock
    with xc.use(chemicals.N2, "KIM_2004", properties="heat-capacity"):
        terms = enumerate((0.05952, 1.33e-5, -2.072e-9), 1)
        assert gas.H == pytest.approx(460.67 * sum(c * (1298.15**p - 298.15**p) / p for p, c in terms))
    assert stream_values(gas) == stock[1]


def check_vle(tmo):
    chemicals = tmo.Chemicals(["CO2", "Ethanol"])
    tmo.settings.set_thermo(chemicals)
    pure, blend = tmo.Stream(None, CO2=1), tmo.Stream(None, CO2=1, Ethanol=1)

    def boiled():
        pure.vle(P=20e5, V=0.5)
        blend.vle(P=20e5, V=0.1)
        return pure.T, blend.T

    stock = boiled()
    with warnings.catch_warnings(action="ignore"):
        with xc.use(chemicals, "KIM_2003"):
            T, of_blend = boiled()
            assert 3.8564e-5 * T**3 - 2.2325e-2 * T**2 + 4.4901 * T - 312.06 == pytest.approx(20)
            assert of_blend != pytest.approx(stock[1], abs=1e-3)
        with xc.use(chemicals, "REFERENCE"):
            assert boiled()[0] == pytest.approx(PropsSI("T", "P", 20e5, "Q", 0, "CO2"))
            # Measured: doi 10.1021/je034243t. thermosteam has no groups for CO2, and gives 25 bar.
            measured = tmo.Stream(None, CO2=0.455, Ethanol=0.545)
            assert measured.bubble_point_at_T(291.15).P == pytest.approx(42.8e5, rel=0.1)
            blend.vle(T=350, P=5e5)
            assert 0.4 < blend.vapor_fraction < 0.7
    assert boiled() == pytest.approx(stock, rel=1e-6)


def check_an_assignment_reaches_a_stream(tmo):
    n2 = xc.attach(tmo.Chemical("N2"))
    tmo.settings.set_thermo([n2])
    gas = tmo.Stream(None, N2=1, T=273, phase="g")
    assert gas.mu != pytest.approx(0.017e-3)
    n2.mu.g.method = "KIM_2004_POWER"
    assert gas.mu == pytest.approx(0.017e-3)


def check_copies_are_apart(tmo):
    original = tmo.Chemical("N2")
    twin = original.copy("Twin", "7727-37-9")
    stock = twin.mu("g", 273, 1e5)
    with xc.use(original, "KIM_2004_POWER"):
        later = original.copy("Later", "7727-37-9")
        assert twin.mu("g", 273, 1e5) == stock
        with xc.use(twin, "REFERENCE"):
            assert twin.mu("g", 273, 1e5) == pytest.approx(PropsSI("V", "T", 273, "P", 1e5, "N2"))
            assert original.mu("g", 273, 1e5) == pytest.approx(0.017e-3)
    assert (original.mu("g", 273, 1e5), later.mu("g", 273, 1e5)) == pytest.approx((stock, 0.017e-3))


def check_compare(tmo):
    summary = xc.compare(tmo.Chemical("N2"), "gas-viscosity").summary
    assert summary.aape["KIM_2004_QUADRATIC"] == pytest.approx(2.08, abs=0.01)
    several = xc.compare(tmo.Chemicals(["Water", "Ethanol"]), "vapor-pressure").table
    assert set(several.fluid) == {"water", "ethanol"}


if __name__ == "__main__":
    order = sys.argv[1]
    if order == "plugin first":
        xc.register()
        xc.use(importlib.import_module("thermo").Chemical("N2"), "REFERENCE")
    host = importlib.import_module("thermosteam")
    warnings.simplefilter("error", xc.CrosscheckWarning)
    checks = [check for name, check in list(globals().items()) if name.startswith("check_")]
    for check in checks:
        xc.unregister() if order == "unregistered" else xc.register()
        check(host)
    print(f"{len(checks)} checks passed")
