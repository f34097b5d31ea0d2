"""ReferenceGas and ReferenceLiquid on their own."""

import json
import pickle
from functools import cache

import pytest
import thermo
from CoolProp.CoolProp import PropsSI
from thermo import HeatCapacityGas

import thermo_crosscheck as xc

IDS = ["CO2", "nitrogen", "methane"]
STATES = [
    (xc.ReferenceGas, 300.0, 40e5, [0.5, 0.3, 0.2]),
    (xc.ReferenceLiquid, 250.0, 150e5, [0.9, 0.04, 0.06]),
    (xc.ReferenceGas, 350.0, 1e5, [0.6, 0.0, 0.4]),
]


@cache
def package():
    return thermo.ChemicalConstantsPackage.from_IDs(IDS)


def build(kind, T, P, zs):
    return kind(*package(), T=T, P=P, zs=zs)


def read(phase, name):
    value = phase.value(name)
    return value if isinstance(value, list) else [value]


def difference(phase, name, by, held):
    """A central difference, at constant T, P or V."""
    step = 1e-5 * phase.value(by)
    above, below = (
        read(phase.to(phase.zs, **{by: phase.value(by) + change, held: phase.value(held)}), name)
        for change in (step, -step)
    )
    return [(high - low) / (2 * step) for high, low in zip(above, below, strict=True)]


# The derivative, what it is of, by what, and what is held.
DERIVATIVES = """
    Cp H T P          dH_dP H P T         dH_dT_V H T V        dH_dP_V H P V         dH_dV_T H V T
    dH_dV_P H V P     dS_dT S T P         dS_dP S P T          dS_dT_V S T V         dS_dP_V S P V
    Cv U T V          dG_dT G T P         V G P T              dP_dT P T V           dP_dV P V T
    d2P_dT2 dP_dT T V d2P_dV2 dP_dV V T   d2P_dTdV dP_dT V T   d2H_dT2 Cp T P        d2H_dTdP Cp P T
    d2H_dP2 dH_dP P T d2S_dP2 dS_dP P T   dCv_dT_P Cv T P      dCv_dP_T Cv P T       d2H_dT2_V dH_dT_V T V
    dlnphis_dT lnphis T P                 dlnphis_dP lnphis P T
    dfugacities_dT fugacities T P         dfugacities_dP fugacities P T
    dspeed_of_sound_dT_P speed_of_sound T P                    dspeed_of_sound_dP_T speed_of_sound P T
""".split()  # noqa: SIM905


@pytest.mark.parametrize("state", STATES)
def test_derivatives_agree_with_differences(state):
    phase = build(*state)
    for name, *arguments in zip(*[iter(DERIVATIVES)] * 4, strict=True):
        assert read(phase, name) == pytest.approx(difference(phase, *arguments), rel=2e-4, abs=0), name


@pytest.mark.parametrize("state", STATES[:2])
def test_derivatives_by_amount_agree_with_differences(state):
    phase, step = build(*state), 1e-5
    for index in range(3):
        above, below = (
            phase.to_TP_zs(phase.T, phase.P, [z + change * (i == index) for i, z in enumerate(phase.zs)])
            for change in (step, -step)
        )
        for name in ("V", "H", "S"):
            slope = (above.value(name) - below.value(name)) / (2 * step)
            assert phase.value(f"d{name}_dns")[index] == pytest.approx(slope, rel=1e-4)
        for name in ("lnphis", "fugacities"):
            slopes = [(a - b) / (2 * step) for a, b in zip(above.value(name), below.value(name), strict=True)]
            column = [row[index] for row in phase.value(f"d{name}_dns")]
            assert column == pytest.approx(slopes, rel=1e-4)
    assert max(phase.value(f"{name}_phi_consistency") for name in ("H", "S", "V", "G_dep")) < 1e-5


@pytest.mark.parametrize(
    ("name", "T", "P", "kind"),
    [("CO2", 320, 100e5, xc.ReferenceGas), ("Water", 300, 1e5, xc.ReferenceLiquid)],
)
def test_a_pure_phase_is_coolprops(name, T, P, kind):
    phase = kind(name, xc.flasher(name).correlations, T=T, P=P)
    keys = {
        "rho_mass": "D",
        "Cp": "CPMOLAR",
        "Cv": "CVMOLAR",
        "speed_of_sound_mass": "A",
        "Joule_Thomson": "d(T)/d(P)|Hmolar",
        "mu": "V",
        "k": "L",
    }
    for ours, theirs in keys.items():
        assert phase.value(ours) == pytest.approx(PropsSI(theirs, "T", T, "P", P, name), rel=1e-5), ours


def test_the_zero_and_the_ideal_part_are_thermos():
    zs = [0.5, 0.3, 0.2]
    ours, ideal = build(xc.ReferenceGas, 500, 1e-2, zs), thermo.IdealGas(package()[1].HeatCapacityGases)
    for name in ("H", "S", "Cp"):
        assert ours.value(name) == pytest.approx(ideal.to_TP_zs(500, 1e-2, zs).value(name), rel=1e-7)
    assert ours.H_reactive() == pytest.approx(ours.H() - 0.5 * 393.5e3 - 0.2 * 74.6e3, rel=1e-3)


def test_an_absent_component_is_at_infinite_dilution():
    absent, trace = (build(xc.ReferenceLiquid, 250, 100e5, [1 - z, z, 0.0]) for z in (0.0, 1e-9))
    assert absent.lnphis() == pytest.approx(trace.lnphis(), abs=1e-4)
    assert absent.rho() == pytest.approx(PropsSI("DMOLAR", "T", 250, "P", 100e5, "CO2"), rel=1e-9)


def test_each_class_keeps_to_its_branch_while_it_has_one():
    gas, liquid = (kind("water", T=372, P=1e5) for kind in (xc.ReferenceGas, xc.ReferenceLiquid))
    assert (gas.phase, liquid.phase) == ("g", "l")
    assert gas.lnphis_G_min() == pytest.approx(liquid.lnphis())
    assert liquid.to_TP_zs(700, 1e5, [1.0]).phase == "g"
    with pytest.raises(xc.NoSuchStateError, match="No single phase"):
        gas.to([1.0], T=500, V=18e-3 / 320)


def test_saving_and_repr():
    gas = build(*STATES[0])
    at_volume = gas.to(gas.zs, T=310.0, V=4e-4)
    names = {"ReferenceGas": xc.ReferenceGas, "HeatCapacityGas": HeatCapacityGas}
    for phase in (gas, at_volume):
        loaded = thermo.Phase.from_json(json.loads(json.dumps(phase.as_json())))
        for copy in (loaded, pickle.loads(pickle.dumps(phase))):
            assert copy == phase
            assert (copy.V(), copy.H()) == (phase.V(), phase.H())
        assert eval(repr(phase), names).H() == pytest.approx(phase.H(), rel=1e-9)
    liquid = build(*STATES[1])
    assert gas.model_hash() == at_volume.model_hash() != liquid.model_hash()
    assert gas.model_hash(ignore_phase=True) == liquid.model_hash(ignore_phase=True)


def test_the_constructor_takes_what_a_user_has_at_hand():
    constants, correlations = package()
    ideal = correlations.HeatCapacityGases
    spellings = [(constants.CASs, ideal), (IDS, correlations), (constants, ideal), (None, ideal)]
    assert len({xc.ReferenceGas(*arguments, T=400).H() for arguments in spellings}) == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"CASs": ["water", "glycerol"]}, "CoolProp lacks glycerol"),
        ({"CASs": IDS, "zs": [0.5, 0.5]}, "3 components but 2"),
        ({"CASs": IDS, "zs": [0.5, 0.5, 0.5]}, "sum to 1"),
        ({"CASs": "water", "T": -3}, "T"),
        ({}, "components"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        xc.ReferenceGas(**arguments)


def test_heat_capacities_in_another_order_or_missing_are_refused():
    with pytest.raises(ValueError, match="HeatCapacityGases are of"):
        xc.ReferenceGas(IDS[::-1], package()[1])
    with pytest.raises(ValueError, match="give the phase HeatCapacityGases"):
        xc.ReferenceGas("water").H()


def test_a_phase_out_of_range_warns():
    with pytest.warns(xc.RangeWarning, match="solid"):
        xc.ReferenceLiquid(["N2", "argon"]).to_TP_zs(40, 10e5, [0.5, 0.5])


def test_a_pure_fluids_mechanical_critical_point_is_its_critical_point():
    phase = xc.ReferenceGas("nitrogen")
    assert (phase.Tmc(), phase.Pmc()) == pytest.approx((126.192, 33.958e5), rel=1e-4)


def test_the_speed_of_sound_of_an_associating_liquid_is_flagged():
    spirit = xc.flasher("water=0.5,ethanol=0.5")
    liquid, vapor = (spirit.flash(T=T, P=1e5, zs=spirit.zs) for T in (298.15, 400))
    assert liquid.rho_mass() > 800 and vapor.speed_of_sound_mass() > 300  # neither warns
    with pytest.warns(xc.RangeWarning, match="speed of sound of an associating liquid"):
        speed = liquid.speed_of_sound_mass()
    assert speed < 0.7 * min(PropsSI("A", "T", 298.15, "P", 1e5, name) for name in ("Water", "Ethanol"))

    mixture = thermo.Mixture(["water", "ethanol"], zs=[0.5, 0.5], T=298.15, P=1e5)
    with xc.use(mixture, "REFERENCE"), pytest.warns(xc.RangeWarning, match="associating liquid"):
        assert mixture.speed_of_sound == pytest.approx(speed, rel=1e-3)
    points = xc.compare(
        "water=0.5,ethanol=0.5", "speed-of-sound", T=[298.15, 400], P=1e5, methods="PR"
    ).points
    assert points.reference.isna().tolist() == [True, False]
