import chemicals
import CoolProp.CoolProp as CP
import pytest
import thermo
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc

HUMID_AIR = {"Nitrogen": 0.7636, "Oxygen": 0.2049, "Argon": 0.009, "Water": 0.0225}
FLUE_GAS = {"Nitrogen": 0.74, "Oxygen": 0.04, "CO2": 0.12, "Water": 0.1}
CASES = [
    ({"R125": 0.4118, "R143a": 0.5882}, 298.15, 13e5, 1048.1),
    ({"R134a": 0.47, "R1234yf": 0.53}, 293.15, 5.95e5, 31.02),
    ({"R125": 0.7503, "Propane": 0.2497}, 323.15, 25e5, 147.3),
    ({"Water": 0.1, "Ethanol": 0.9}, 350, 101325, 747.7),
    ({"R125": 0.3024, "R32": 0.6976}, 318.15, 30e5, 948.6),
    ({"CO2": 0.99, "Nitrogen": 0.01}, 294.79, 65e5, 742.6),
    ({"Water": 1}, 293.15, 1e5, 998.2),
    (HUMID_AIR, 293.15, 101325, 1.194),
    ({"Ethanol": 0.3277, "Water": 0.6723}, 285.15, 101325, 903.8),
]
BLENDS = [
    ({"R125": 0.4118, "R143a": 0.5882}, (240, 280, 320)),
    ({"R134a": 0.47, "R1234yf": 0.53}, (250, 293, 340)),
    ({"R32": 0.6976, "R125": 0.3024}, (240, 280, 320)),
    ({"R32": 0.381, "R125": 0.18, "R134a": 0.439}, (250, 290, 315)),
    ({"R32": 0.83, "R1234yf": 0.17}, (250, 290, 320)),
    ({"R125": 0.7503, "Propane": 0.2497}, (250, 270, 290)),
    ({"Propane": 0.5, "IsoButane": 0.5}, (250, 300, 360)),
    ({"CO2": 0.67, "Ethane": 0.33}, (230, 250, 265)),
    ({"CO2": 0.99, "Nitrogen": 0.01}, (230, 260, 290)),
    ({"CO2": 0.95, "Nitrogen": 0.02, "Oxygen": 0.02, "Argon": 0.01}, (230, 255, 275)),
    ({"Water": 0.1, "Ethanol": 0.9}, (300, 350, 420)),
    ({"Water": 0.79, "Ethanol": 0.21}, (300, 350, 420)),
    ({"Water": 0.5, "Methanol": 0.5}, (300, 350, 420)),
    ({"Methane": 0.9, "Ethane": 0.06, "Propane": 0.02, "Nitrogen": 0.02}, (140, 160, 180)),
    ({"Nitrogen": 0.7812, "Oxygen": 0.2096, "Argon": 0.0092}, (80, 100, 120)),
]


def named(mixture):
    return "&".join(f"{name}[{z}]" for name, z in mixture.items())


def mass_density(state):
    """With the molar masses of chemicals, which differ from CoolProp's in the fifth digit."""
    MWs = [chemicals.MW(CP.get_fluid_param_string(name, "CAS")) for name in state.fluid_names()]
    return state.rhomolar() * chemicals.mixing_simple(state.get_mole_fractions(), MWs) / 1000


def volume_object(mixture, liquid):
    CASs = [CP.get_fluid_param_string(name, "CAS") for name in mixture]
    constants, package = thermo.ChemicalConstantsPackage.from_IDs(CASs)
    volume = package.VolumeLiquidMixture if liquid else package.VolumeGasMixture
    xc.use(volume, "REFERENCE_EOS")
    zs = list(mixture.values())
    return lambda T, P: chemicals.mixing_simple(zs, constants.MWs) / 1000 / volume(T, P, zs)


@pytest.mark.parametrize(("mixture", "T", "P", "density"), CASES)
def test_the_reference_equation_decides_the_phase(mixture, T, P, density):
    assert xc.mixture_density(mixture, T, P) == pytest.approx(density, rel=3e-4)
    in_thermo = volume_object(mixture, liquid=False)
    if density < 500:
        assert in_thermo(T, P) == pytest.approx(density, rel=3e-4)
    else:
        with pytest.warns(xc.PhaseWarning, match="a liquid"):
            assert in_thermo(T, P) == pytest.approx(density, rel=3e-4)


@pytest.mark.parametrize(("mixture", "temperatures"), BLENDS, ids=["+".join(blend) for blend, _ in BLENDS])
def test_one_percent_to_either_side_of_saturation(mixture, temperatures):
    state = CP.AbstractState("HEOS", "&".join(mixture))
    state.set_mole_fractions(list(mixture.values()))
    for T in temperatures:
        for quality, factor, phase in ((0, 1.01, CP.iphase_liquid), (1, 0.99, CP.iphase_gas)):
            state.unspecify_phase()
            state.update(CP.QT_INPUTS, quality, T)
            P, saturated = factor * state.p(), state.rhomass()
            state.specify_phase(phase)
            state.update(CP.PT_INPUTS, P, T)
            assert state.rhomass() == pytest.approx(saturated, rel=0.03)
            assert xc.mixture_density(mixture, T, P) == pytest.approx(mass_density(state), rel=1e-6)


def test_a_gas_object_takes_a_saturated_vapor_quietly_but_not_a_wet_one():
    mixture = {"Propane": 0.5, "IsoButane": 0.5}
    dew, density = (PropsSI(key, "T", 300, "Q", 1, named(mixture)) for key in "PD")
    gas = volume_object(mixture, liquid=False)
    assert gas(300, 1.005 * dew) == pytest.approx(density, rel=0.01)
    with pytest.warns(xc.PhaseWarning, match="not a single phase"):
        gas(300, 1.12 * dew)


@pytest.mark.parametrize(
    ("mixture", "T", "P", "reason"),
    [
        ("N2=0.5,Ar=0.5", 40, 10e5, "solid"),
        ("CO2=0.99,N2=0.01", 190, 100e5, "solid"),
        ("N2=0.99,water=0.01", 200, 1e5, "solid"),
        ("IG-541", 130, 1e5, "solid"),
        ("water=1", 260, 1e5, "solid"),
        ("CO2=1", 200, 2e5, "solid"),
        ("CO2=1", 220, 500e5, "melts at 226"),
        ("R32=0.5,R125=0.5", 900, 300e5, "dense, and above"),
        ("N2=0.97,water=0.03", 293.15, 101325, "not a single phase"),
        ("acetonitrile=0.5,propane=0.5", 266, 0.4e5, "not a single phase"),
    ],
)
def test_out_of_range(mixture, T, P, reason):
    with pytest.raises(ValueError, match=reason):
        xc.mixture_density(mixture, T, P)


@pytest.mark.parametrize(
    ("mixture", "T", "P", "phase"),
    [
        (FLUE_GAS, 2200, 20e5, "gas"),
        ({"Nitrogen": 0.79, "Oxygen": 0.2075, "Water": 0.0025}, 263, 1e5, "gas"),
        ({"Nitrogen": 0.79, "Oxygen": 0.2096, "CO2": 0.0004}, 130, 5e5, "gas"),
        ({"Methane": 0.99999, "n-Decane": 0.00001}, 220, 10e5, "gas"),
        ({"Methane": 0.9995, "Benzene": 0.0005}, 270, 1e5, "gas"),
        ({"CO2": 1}, 200, 1e5, "gas"),
        ({"Water": 0.79, "Ethanol": 0.21}, 285, 1e5, "liquid"),
        ({"Water": 0.79, "Ethanol": 0.21}, 260, 1e5, "liquid"),
        ({"Methane": 0.92, "Ethane": 0.06, "Propane": 0.01, "Butane": 0.01}, 110, 3e5, "liquid"),
    ],
)
def test_in_range_though_a_component_alone_would_not_be(mixture, T, P, phase):
    state = CP.AbstractState("HEOS", "&".join(mixture))
    state.set_mole_fractions(list(mixture.values()))
    state.specify_phase(CP.get_phase_index(f"phase_{phase}"))
    state.update(CP.PT_INPUTS, P, T)
    assert xc.mixture_density(mixture, T, P) == pytest.approx(mass_density(state), rel=1e-6)


@pytest.mark.parametrize(("T", "P"), [(420, 1e5), (550, 300e5)])
def test_a_trace_without_a_pair_moves_the_density_by_a_trace(T, P):
    traced = xc.mixture_density({**FLUE_GAS, "Nitrogen": 0.7399, "SO2": 0.0001}, T, P)
    assert traced == pytest.approx(PropsSI("D", "T|gas", T, "P", P, named(FLUE_GAS)), rel=2e-4)
