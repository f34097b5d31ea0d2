"""impact leaves the user's objects as they were, and starts each run from there."""

import cProfile
import pickle
import sys

import pytest
import thermo

import thermo_crosscheck as xc


def portrait(obj):
    """Its plain values, and the class and the methods of each of its property objects."""
    held = [item for value in vars(obj).values() for item in (value if type(value) is list else [value])]
    kinds = thermo.utils.TDependentProperty | thermo.utils.MixtureProperty
    methods = [
        (type(each), each.method, getattr(each, "method_P", None), set(each.all_methods))
        for each in held
        if isinstance(each, kinds)
    ]
    return type(obj), list(vars(obj)), [each for each in held if isinstance(each, float | str)], methods


def chemical():
    co2 = thermo.Chemical("CO2", T=320, P=20e5)
    return co2, lambda: co2.calculate(T=co2.T + 30, P=co2.P / 2)


def stream():
    gas = thermo.Stream(["nitrogen", "argon"], zs=[0.5, 0.5], T=320, P=20e5, m=2.0)
    return gas, lambda: gas.flash(T=gas.T + 30, P=gas.P / 2)


@pytest.mark.parametrize("build", [chemical, stream])
def test_each_run_starts_from_the_same_state(build):
    target, move = build()
    density, before = target.rho, portrait(target)

    def calculate():
        move()
        return {"T": target.T, "density": target.rho}

    some = ["heat-capacity", "equation-of-state"]
    result = xc.impact(calculate, target, properties=some, progress=False)
    assert list(result.values.loc["T"]) == [350] * 2 and not result.moves.loc["T"].any()
    assert result.visited.to_numpy().tolist() == [[320, 350, 10e5, 20e5]] * 2
    assert portrait(target) == before and target.rho == density


@pytest.mark.parametrize("build", [chemical, stream])
def test_an_interruption_leaves_no_trace(build):
    target, move = build()
    before, stock = portrait(target), type(target)

    def calculate():
        move()
        if type(target) is not stock:
            raise KeyboardInterrupt
        return target.rho

    with pytest.raises(KeyboardInterrupt):
        xc.impact(calculate, target, progress=False)
    assert portrait(target) == before and sys.getprofile() is None


def test_a_switch_inside_the_function_is_undone():
    flasher = xc.flasher("nitrogen", model="PR")
    before, enthalpy = portrait(flasher.correlations), flasher.flash(T=400, P=50e5).H()

    def calculate():
        first = flasher.flash(T=400, P=50e5).H()
        xc.use(flasher, "KIM_2004")
        xc.use(flasher, "REFERENCE", properties="equation-of-state")
        return first

    result = xc.impact(calculate, flasher, causes=False, progress=False)
    assert result.values.iloc[0, 0] == enthalpy == flasher.flash(T=400, P=50e5).H()
    assert portrait(flasher.correlations) == before and type(flasher) is thermo.FlashPureVLS
    assert b"thermo_crosscheck" not in pickle.dumps(flasher)


def test_a_profiler_goes_on_running():
    gas = thermo.Chemical("nitrogen", T=400)

    def afterwards():
        pass

    with cProfile.Profile() as profile:
        result = xc.impact(lambda: gas.mu, gas.ViscosityGas, "KIM_2004", progress=False)
        afterwards()
    assert afterwards.__code__ in {entry.code for entry in profile.getstats()}
    assert result.deviation.iloc[0, 0] != 0
    assert result.visited.iloc[0, 0] == 400 or "profiler" in result.notes[0]
