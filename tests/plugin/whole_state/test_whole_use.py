"""``use(obj, "REFERENCE")`` on a ``Chemical``, ``Mixture`` or ``Stream``, and ``agent``, against CoolProp."""

import copy
import pickle

import pytest
import thermo
from CoolProp.CoolProp import PropsSI
from pytest import approx

import thermo_crosscheck as xc

OUTPUTS = {
    "rho": "D",
    "Z": "Z",
    "Cp": "C",
    "JT": "d(T)/d(P)|H",
    "mu": "V",
    "k": "L",
    "Pr": "Prandtl",
    "speed_of_sound": "A",
}
KINDS = [
    thermo.Chemical,
    lambda name, **at: thermo.Mixture([name], **at),
    lambda name, **at: thermo.Stream([name], m=1.0, **at),
]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("name", "T", "P"),
    [("CO2", 320, 100e5), ("CO2", 280, 200e5), ("methane", 300, 300e5), ("water", 500, 26.5e5)],
)
def test_every_value_of_a_pure_fluid_is_coolprops(kind, name, T, P):
    fluid = kind(name, T=T, P=P)
    before = fluid.rho, fluid.Cp, fluid.k, getattr(fluid, "H", None)
    right = {ours: PropsSI(theirs, "T", T, "P", P, name) for ours, theirs in OUTPUTS.items()}
    right |= {"nu": right["mu"] / right["rho"], "alpha": right["k"] / (right["rho"] * right["Cp"])}
    with xc.use(fluid, "REFERENCE") as switch:
        assert {"equation-of-state"} < switch.switched.keys() and "solid properties" in switch.skipped
        for each in (fluid, pickle.loads(pickle.dumps(fluid))):
            assert {ours: getattr(each, ours) for ours in right} == approx(right, rel=1e-4)
    assert (fluid.rho, fluid.Cp, fluid.k, getattr(fluid, "H", None)) == before


@pytest.mark.parametrize("kind", KINDS[:2])
@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy])
def test_copies_and_their_original_are_switched_apart(kind, duplicate):
    original, right = kind("CO2", T=320, P=100e5), PropsSI("V", "T", 320, "P", 100e5, "CO2")
    stock, earlier = (original.rho, original.mu), duplicate(original)
    with xc.use(original, "REFERENCE"):
        later = duplicate(original)
        assert (earlier.rho, earlier.mu) == stock
    assert (original.rho, original.mu) == stock
    assert later.mu == approx(right)
    with xc.use(original, "KIM_2004"):
        xc.use(duplicate(original), "REFERENCE")
    assert (original.rho, original.mu) == stock


def test_both_phases_of_a_boiling_fluid():
    propane = thermo.Mixture(["propane"], P=20e5, VF=0.4)
    xc.use(propane, "REFERENCE")
    for suffix, quality in (("l", 0), ("g", 1)):
        for name in ("rho", "Cp", "mu", "k", "Pr"):
            right = PropsSI(OUTPUTS[name], "P", 20e5, "Q", quality, "Propane")
            assert getattr(propane, name + suffix) == approx(right, rel=1e-4)


def test_a_papers_heat_capacity_inside_the_switch():
    nitrogen, paper = thermo.Chemical("nitrogen", T=400, P=200e5), thermo.Chemical("nitrogen", T=400)
    xc.use(paper, "KIM_2004")
    real, ideal = (PropsSI(name, "T", 400, "P", 200e5, "Nitrogen") for name in ("Cpmolar", "Cp0molar"))
    with xc.use(nitrogen, "REFERENCE"):
        H = nitrogen.H
        with xc.use(nitrogen, "KIM_2004", properties="heat-capacity"):
            assert nitrogen.Cpm == approx(paper.Cpgm + real - ideal, rel=1e-5)
            assert nitrogen.H != approx(H, rel=1e-4)
        assert (nitrogen.Cpm, nitrogen.H) == approx((real, H))


def test_a_dense_gas_without_a_reference_viscosity_says_so():
    neon = thermo.Chemical("neon", T=100, P=300e5)
    dilute = neon.mu
    xc.use(neon, "REFERENCE")
    with pytest.warns(xc.FallbackWarning, match="no viscosity"):
        assert neon.mu > 1.5 * dilute


def test_dissolved_air_does_not_spoil_the_conductivity_of_water():
    wet = thermo.Mixture(["nitrogen", "water"], zs=[0.5, 0.5], T=300, P=1e5)
    xc.use(wet, "REFERENCE", properties="equation-of-state")
    assert wet.kl == approx(PropsSI("L", "T", 300, "P", 1e5, "Water"), rel=0.01)


def test_an_agent_is_in_one_real_state():
    blend, name = xc.agent("IG-541", 288, 300e5), "Nitrogen[0.52]&Argon[0.4]&CO2[0.08]"
    for ours in ("rho", "Cp", "JT", "speed_of_sound"):
        assert getattr(blend, ours) == approx(PropsSI(OUTPUTS[ours], "T", 288, "P", 300e5, name), rel=1e-4)
    assert blend.k == approx(PropsSI("L", "T", 288, "P", 300e5, name), rel=0.05)
    assert blend.constants.N == 3
    with pytest.warns(xc.PhaseWarning, match="no bubble point.*thermo's own"):
        assert blend.Pbubble == xc.agent("IG-541", 288, 300e5, stock=True).Pbubble


def test_dense_carbon_dioxide_with_nitrogen_is_one_phase():
    blend, name = xc.agent("CO2=0.97,N2=0.03", 288, 150e5), "CO2[0.97]&Nitrogen[0.03]"
    assert (blend.phase, blend.rho) == ("l", approx(894.6, abs=0.05))
    assert blend.mu == approx(PropsSI("V", "T", 288, "P", 150e5, name), rel=0.06)
    with pytest.warns(xc.RangeWarning, match="liquid"):
        assert blend.k == approx(PropsSI("L", "T", 288, "P", 150e5, name), rel=0.06)


def test_a_stock_agent_is_thermos_own():
    blend = xc.agent("IG-55", 288, 300e5, stock=True)
    stock = thermo.Mixture(["nitrogen", "argon"], zs=[0.5, 0.5], T=288, P=300e5)
    assert (type(blend), blend.rho, blend.Cp) == (thermo.Mixture, stock.rho, stock.Cp)


def test_an_agent_with_a_component_that_coolprop_lacks():
    blend = xc.agent("N2=0.99,acetonitrile=0.01")
    assert blend.ViscosityGasMixture.method == "CORRESPONDING_STATES"
    with pytest.warns(xc.PhaseWarning, match="Raoult.*CoolProp lacks acetonitrile"):
        xc.agent("N2=0.5,acetonitrile=0.5")


def test_a_missing_pair_warns_where_it_matters():
    blend = xc.agent("N2=0.9,R1234yf=0.1")
    assert (blend.phase, blend.Cp) == ("g", approx(xc.agent("N2=0.9,R1234yf=0.1", stock=True).Cp, rel=5e-3))
    assert blend.Z == approx(1, abs=0.01)
    with pytest.warns(xc.FallbackWarning, match="pair of"):
        assert xc.agent("krypton=0.5,SO2=0.5", 450, 200e5).Z < 1


@pytest.mark.parametrize("names", [["water"], ["propane"], ["propane", "butane"]])
@pytest.mark.parametrize("VF", [0, 0.5, 1])
def test_a_saturated_stream_stays_so_and_comes_back(names, VF):
    stream = thermo.Stream(names, zs=[1.0] * len(names), P=2e5, VF=VF, m=1.0)
    before = stream.T, stream.VF, stream.H, stream.Q
    with xc.use(stream, "REFERENCE"):
        assert (stream.P, stream.VF) == (2e5, approx(VF))
    assert (stream.T, stream.VF, stream.H, stream.Q) == approx(before)


@pytest.mark.parametrize("kind", [*KINDS, lambda name, **at: xc.flasher(name, model="PR")])
def test_the_half_switch_says_what_stays_behind(kind):
    def remarks():
        with xc.use(target, "REFERENCE_EOS") as switch:
            assert "of ," not in repr(switch)
            return [note for note in switch.notes if '"REFERENCE"' in note]

    target = kind("CO2", T=320, P=100e5)
    [remark] = remarks()
    assert "phase" in remark and "Cp" in remark
    with xc.use(target, "REFERENCE"):
        assert remarks() == []
