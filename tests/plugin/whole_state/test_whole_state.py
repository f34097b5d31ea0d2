"""``switch_state`` alone, against CoolProp's own flash. The ideal-gas part is thermo's, a fit to the same."""

import copy
import pickle

import CoolProp.CoolProp as CP
import pytest
import thermo
from pytest import approx

import thermo_crosscheck as xc
from thermo_crosscheck.plugin.whole_state.switching import refresh_state, switch_state

CO2_N2 = "CO2&Nitrogen", [0.9, 0.1]
NAMES = ["phase", "T", "P", "rho", "Z", "Cp", "Cvg", "JT", "mu", "k", "H", "S", "G", "U"]
FLOWS = ["VF", "xs", "ys", "Q", "n", "m", "energy", "ng", "Qg", "Ql"]


def coolprop(names, zs, pair, first, second):
    state = CP.AbstractState("HEOS", names)
    state.set_mole_fractions(zs)
    state.update(pair, first, second)
    return state


def at(names, zs, T, P):
    return coolprop(names, zs, CP.PT_INPUTS, P, T)


def switched(target):
    switch_state(target)
    return target


def blend(kind=thermo.Mixture, **given):
    return kind(["CO2", "nitrogen"], zs=[0.9, 0.1], **given)


def values(target, names=(*NAMES, *FLOWS)):
    return {name: getattr(target, name, "missing") for name in names}


def assert_is(target, right, rel=2e-3):
    assert (target.rhom, target.Z) == approx((right.rhomolar(), right.compressibility_factor()), rel=2e-5)
    assert target.rho == approx(right.rhomass(), rel=1e-4)
    assert target.isobaric_expansion == approx(right.isobaric_expansion_coefficient(), rel=1e-5)
    assert (target.Cp, target.Cpm) == approx((right.cpmass(), right.cpmolar()), rel=rel)
    assert target.JT == approx(right.first_partial_deriv(CP.iT, CP.iP, CP.iHmolar), rel=rel)
    assert target.speed_of_sound == approx(right.speed_sound(), rel=rel)
    if target.phase == "g":
        assert (target.Cvg, target.Cvgm) == approx((right.cvmass(), right.cvmolar()), rel=rel)
        exponent = right.keyed_output(CP.iisentropic_expansion_coefficient)
        assert target.isentropic_exponent == approx(exponent, rel=rel)


@pytest.mark.parametrize("kind", [thermo.Chemical, lambda name: thermo.Mixture([name])])
@pytest.mark.parametrize(
    ("name", "states"),
    [
        ("CO2", [(320, 100e5, "g"), (280, 100e5, "l"), (304.5, 74.5e5, "g"), (290, 53e5, "g")]),
        ("water", [(300, 1e5, "l"), (372.7, 1e5, "l"), (372.8, 1e5, "g"), (700, 300e5, "g")]),
        ("hydrogen", [(288, 700e5, "g"), (20, 2e5, "l")]),
        ("propane", [(250, 1e5, "g"), (369, 50e5, "l")]),
    ],
)
def test_a_pure_fluid_is_in_one_real_state(kind, name, states):
    fluid, first = switched(kind(name)), None
    for T, P, phase in states:
        (fluid.calculate if isinstance(fluid, thermo.Chemical) else fluid.flash_caloric)(T=T, P=P)
        right = at(name, [1.0], T, P)
        assert fluid.phase == phase
        assert_is(fluid, right)
        now = [(fluid.H, right.hmass()), (fluid.S, right.smass()), (fluid.U, right.umass())]
        first = first or now
        for (ours, theirs), (our_first, their_first) in zip(now, first, strict=True):
            assert ours - our_first == approx(theirs - their_first, rel=2e-3)


@pytest.mark.parametrize(("T", "P", "phase"), [(280, 150e5, "l"), (330, 120e5, "g"), (280, 20e5, "g")])
def test_a_mixture_is_in_one_real_state(T, P, phase):
    mixture = switched(blend(T=T, P=P))
    assert (mixture.phase, mixture.VF) == (phase, phase == "g")
    assert_is(mixture, at(*CO2_N2, T, P))


def test_a_stream_in_two_phases():
    stream, right = switched(blend(thermo.Stream, m=2.0, T=300, P=1e5)), at(*CO2_N2, 260, 50e5)
    warm, right_warm = values(stream), at(*CO2_N2, 300, 1e5)
    stream.flash(T=260, P=50e5)
    assert (stream.phase, stream.VF) == ("l/g", approx(right.Q(), rel=1e-5))
    assert stream.xs == approx(right.mole_fractions_liquid(), rel=1e-5)
    assert stream.ys == approx(right.mole_fractions_vapor(), rel=1e-5)
    assert (stream.rhom, stream.Q) == approx((right.rhomolar(), 2 / right.rhomass()), rel=1e-4)
    assert (stream.Qg + stream.Ql, stream.mg, stream.ml) == approx((stream.Q, 2 * stream.x, 2 - 2 * stream.x))
    assert stream.energy - warm["energy"] == approx(2 * (right.hmass() - right_warm.hmass()), rel=1e-4)
    assert stream.S - warm["S"] == approx(right.smass() - right_warm.smass(), rel=1e-4)
    with pytest.warns(xc.PhaseWarning, match="two phases"):
        assert [stream.Cp, stream.mu, stream.speed_of_sound] == [None] * 3
    stream.calculate(T=300)
    assert (stream.phase, stream.P, stream.ml, stream.Qg) == ("g", 50e5, 0, approx(stream.Q))


@pytest.mark.parametrize(("T", "P"), [(260, 50e5), (320, 90e5), (250, 120e5)])
def test_every_specification_of_a_stream_leads_back_to_the_state(T, P):
    stream = switched(blend(thermo.Stream, m=2.0, T=T, P=P))
    was = values(stream, ["T", "P", "H", "Hm", "S", "Sm", "energy", "VF", "Q"])
    pairs = [("P", "H"), ("P", "Hm"), ("P", "S"), ("P", "Sm"), ("P", "energy"), ("T", "S")]
    for pair in pairs + [("T", "VF"), ("P", "VF")] * (0 < was["VF"] < 1):
        stream.flash(T=400, P=1e5)
        stream.flash(**{name: was[name] for name in pair})
        assert values(stream, was) == approx(was, rel=1e-5), pair


def test_bubble_and_dew_points():
    mixture = switched(blend(T=260, P=50e5))
    assert mixture.Pbubble == approx(coolprop(*CO2_N2, CP.QT_INPUTS, 0, 260).p(), rel=1e-5)
    assert mixture.Tdew == approx(coolprop(*CO2_N2, CP.PQ_INPUTS, 50e5, 1).T(), rel=1e-6)


@pytest.mark.parametrize("VF", [0, 0.3, 1])
def test_a_boiling_pure_fluid_keeps_its_vapor_fraction(VF):
    water, right = thermo.Mixture(["water"], P=1e5, VF=VF), coolprop("Water", [1.0], CP.PQ_INPUTS, 1e5, VF)
    before = values(water, ["T", "phase", "rho", "H"])
    with switch_state(water):
        water.flash_caloric(T=water.T, P=water.P)
        assert (water.T, water.VF, water.rho) == approx((right.T(), VF, right.rhomass()), rel=1e-5)
        assert (water.rhol, water.rhog) == approx((958.63, 0.59034), rel=1e-4)  # IAPWS-95 at 1 bar
    assert values(water, before) == before


def test_a_chemical_throttled_into_two_phases():
    co2, inlet = switched(thermo.Chemical("CO2", T=290, P=100e5)), at("CO2", [1.0], 290, 100e5)
    H, S = co2.H, co2.S
    right = coolprop("CO2", [1.0], CP.HmassP_INPUTS, inlet.hmass(), 30e5)
    assert co2.calculate_PH(30e5, H) == approx(right.T())
    co2.calculate()
    assert (co2.phase, co2.H) == ("two-phase", approx(H))
    assert (co2.VF, co2.rho) == approx((right.Q(), right.rhomass()), rel=1e-3)
    assert co2.calculate_PS(100e5, S) == approx(290)
    co2.calculate(P=80e5)
    assert (co2.calculate_TS(290, S), co2.calculate_TH(290, H)) == approx((100e5, 100e5), rel=1e-5)


@pytest.mark.parametrize(
    "build",
    [
        lambda: thermo.Chemical("nitrogen", T=400, P=1e5),
        lambda: thermo.Chemical("water", T=330, P=101325),
        lambda: thermo.Chemical("methyl palmitate", T=330, P=101325),
        lambda: blend(T=400, P=1e3),
    ],
)
def test_enthalpy_and_entropy_keep_the_stock_zero(build):
    stock, ours = build(), switched(build())
    assert (ours.Hm, ours.Sm) == approx((stock.Hm, stock.Sm), rel=5e-3)


def test_a_zero_of_the_users_choice():
    water = switched(thermo.Chemical("water", T=400, P=1e5))
    water.set_ref(273.16, 611.655, "l", 0.011, 0)
    water.calculate()
    right = at("Water", [1.0], 400, 1e5)
    assert (water.H, water.S) == approx((right.hmass(), right.smass()), rel=1e-4)


def test_the_ideal_gas_part_is_the_objects_own():
    argon, right = switched(thermo.Chemical("argon", T=400, P=100e5)), at("Argon", [1.0], 400, 100e5)
    Hm = argon.Hm
    argon.HeatCapacityGas.add_correlation("mine", "constant", 100, 900, value=right.cp0molar() + 10)
    refresh_state(argon)
    assert (argon.Cpm, argon.Hm) == approx((right.cpmolar() + 10, Hm + 10 * (400 - 298.15)), rel=1e-4)


def test_a_stream_keeps_what_it_was_specified_by():
    inlet = switched(blend(thermo.Stream, m=1.0, T=320, P=150e5))
    outlet = blend(thermo.Stream, m=1.0, P=70e5, H=inlet.H)
    before = values(outlet, ["T", "H", "Q"])
    right = coolprop(*CO2_N2, CP.HmassP_INPUTS, at(*CO2_N2, 320, 150e5).hmass(), 70e5)
    with switch_state(outlet):
        assert outlet.T == approx(right.T(), abs=0.01)
    assert values(outlet, before) == before


def test_an_assigned_temperature_is_followed():
    stream = switched(blend(thermo.Stream, m=1.0, T=330, P=150e5))
    stream.T = 280
    assert (stream.Q, stream.phase) == (approx(1 / at(*CO2_N2, 280, 150e5).rhomass(), rel=1e-4), "l")


def test_a_phase_that_is_not_there_has_no_values():
    water = switched(thermo.Chemical("water"))
    with pytest.warns(xc.PhaseWarning, match="no gas"):
        assert [water.rhog, water.Cpg, water.Cvg, water.mug, water.Prg] == [None] * 5


@pytest.mark.parametrize("kind", [thermo.Chemical, lambda name, **at: thermo.Mixture([name], **at)])
def test_a_solid_is_not_given_a_liquids_values(kind):
    ice = kind("water", T=250, P=1e5)
    assert "solid" in switch_state(ice).out_of_range["equation-of-state"]
    with pytest.warns(xc.RangeWarning, match="solid"):
        assert (ice.phase, ice.H, ice.rho, ice.Cp, ice.mu) == ("s", None, None, None, None)


def test_carbon_dioxide_below_its_triple_point():
    co2 = thermo.Chemical("CO2", T=200, P=1e5)
    assert co2.phase == "s"
    assert (switched(co2).phase, co2.rho) == ("g", approx(2.70, rel=5e-3))
    co2.calculate(T=290, P=60e5)
    with pytest.raises(ValueError, match="solid"):
        co2.calculate_PH(1e5, co2.H)
    assert (co2.T, co2.P) == (290, 60e5)


@pytest.mark.parametrize(
    "given", [{"T": 400, "VF": 0.5}, {"T": 300}, {"T": -1, "P": 1e5}, {"P": 1e5, "H": 1e12}]
)
def test_a_flash_that_fails_raises_and_changes_nothing(given):
    stream = switched(blend(thermo.Stream, m=1.0, T=330, P=150e5))
    before = values(stream, [*NAMES, "specs"])
    with pytest.raises(ValueError):
        stream.flash(**given)
    assert values(stream, before) == before


def test_a_missing_component_is_named_and_nothing_changes():
    mixture = thermo.Mixture(["water", "glycerol"], zs=[0.5, 0.5])
    before = dict(vars(mixture))
    with pytest.raises(ValueError, match="CoolProp lacks glycerol"):
        switch_state(mixture)
    assert type(mixture) is thermo.Mixture and vars(mixture) == before


BUILDERS = [
    lambda **at: thermo.Chemical("CO2", **at),
    blend,
    lambda **at: blend(thermo.Stream, m=2.0, **at),
]


@pytest.mark.parametrize("build", BUILDERS)
def test_restoring_gives_the_stock_object_at_the_present_state(build):
    target, fresh = build(T=250, P=150e5), build(T=350, P=60e5)
    with switch_state(target):
        with switch_state(target):
            target.T, target.P = 350, 60e5
        assert target.Cp > 1.2 * fresh.Cp
    assert type(target) is type(fresh) and vars(target).keys() == vars(fresh).keys()
    assert values(target) == values(fresh)


@pytest.mark.parametrize("build", BUILDERS)
@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_a_copy_is_switched_and_goes_its_own_way(build, duplicate):
    target = build(T=330, P=120e5)
    with switch_state(target):
        before, twin = values(target), duplicate(target)
        assert values(twin) == before
        twin.T = 400
        assert twin.rho < 0.6 * before["rho"] and values(target) == before
    twin.T = 330
    assert values(twin) == before


def test_the_switch_reaches_no_other_object():
    first, second = (blend(thermo.Stream, m=1.0, T=330, P=120e5) for _ in range(2))
    before = values(second)
    switch_state(first)
    assert values(second) == before
    assert type(type(first)(["CO2"], m=1.0)) is thermo.Stream
    with pytest.warns(xc.BypassWarning, match="sum"):
        assert (first + second).rho == approx(before["rho"])


class Labelled:
    def __init_subclass__(cls, *, label):
        cls.label = label


class Fouled(Labelled, thermo.Chemical, label="fouled"):
    @property
    def k(self):
        return super().k / 2

    @property
    def Cp(self):
        return 2 * super().Cp


def test_a_subclass_keeps_its_overrides():
    co2 = pickle.loads(pickle.dumps(switched(Fouled("CO2", T=320, P=100e5))))
    assert isinstance(co2, Fouled)
    assert (co2.Cp, co2.k) == approx((2 * at("CO2", [1.0], 320, 100e5).cpmass(), co2.kg / 2), rel=1e-3)
