import CoolProp.CoolProp as CP
import pytest

import thermo_crosscheck as xc
from thermo_crosscheck.core.composition import is_mixture
from thermo_crosscheck.mixtures.components import fractions_by_CAS
from thermo_crosscheck.reference.identifiers.blends import coolprop_blends

N2, O2, AR, CO2, R32, R125 = "7727-37-9", "7782-44-7", "7440-37-1", "124-38-9", "75-10-5", "354-33-6"


@pytest.mark.parametrize(
    "mixture",
    [
        "N2=79%,O2=21%",
        "N2=79,O2=21",
        "N2 = 79 mol %, O2 = 21 mol %",
        "N2=79 vol%; O2=21 vol%",
        "N2=0,79;O2=0,21",
        "N2=0.79 O2=0.21",
        "N2:0.79, O2:0.21",
        "Nitrogen[0.79]&Oxygen[0.21]",
        "O2=210000ppm,N2=balance",
        "N2=0.7900005,O2=0.21",
        {"N2": 79, "O2": 21},
        {"R-728": "79 %", "R-732": "21 %"},
    ],
)
def test_by_mole(mixture):
    assert fractions_by_CAS(mixture) == pytest.approx({N2: 0.79, O2: 0.21}, abs=1e-6)


@pytest.mark.parametrize(
    "mixture",
    [
        "R410A",
        "r-410a",
        "R410A.mix",
        "R32=50wt%,R125=50wt%",
        "R32=50 mass %, R125=50 % w/w",
        "R32=0.5,R125=0.5 by mass",
        "R32=50%,R125=50% (by weight)",
        "mass: R32=0.5,R125=0.5",
        {"R32": "50 wt%", "R125": "50 wt%"},
        {"R32": 0.5, "R125": 0.5, "basis": "mass"},
    ],
)
def test_by_mass(mixture):
    z = 120.02 / (120.02 + 52.024)
    assert fractions_by_CAS(mixture) == pytest.approx({R32: z, R125: 1 - z}, abs=1e-5)


def test_blends_as_components():
    assert fractions_by_CAS("Inergen=50%,N2=50%") == pytest.approx({N2: 0.76, AR: 0.2, CO2: 0.04})
    assert fractions_by_CAS("R410A=80wt%,R32=20wt%") == pytest.approx(
        fractions_by_CAS("R32=60wt%,R125=40wt%"), abs=1e-5
    )


def test_every_named_blend_of_coolprop():
    for name in coolprop_blends():
        assert is_mixture(name)
        assert sum(fractions_by_CAS(name).values()) == pytest.approx(1)


@pytest.mark.parametrize(
    ("name", "MW"), [("R-401A", 94.4), ("R438A", 99.1), ("R515B", 117.5), ("R507", 98.9)]
)
def test_a_blend_has_its_published_molar_mass(name, MW):
    assert sum(1000 * z * CP.PropsSI("M", CAS) for CAS, z in fractions_by_CAS(name).items()) == pytest.approx(
        MW, abs=0.06
    )


@pytest.mark.parametrize(
    ("ours", "coolprops", "P"),
    [
        ("C1=0.9,C2=0.07,C3=0.03", "Methane[0.9]&Ethane[0.07]&Propane[0.03]", 50e5),
        ("air", "Air.mix", 1e5),
        ("R513A", "R513A.mix", 1e5),
        ("Argonite", "Nitrogen[0.5]&Argon[0.5]", 1e5),
        ("nitrogen", "Nitrogen", 1e5),
    ],
)
def test_density_by_name(ours, coolprops, P):
    assert xc.mixture_density(ours, 300, P) == pytest.approx(
        CP.PropsSI("D", "T", 300, "P", P, coolprops), 1e-4
    )


@pytest.mark.parametrize(("text", "total"), [("N2=0.79009,O2=0.21", 1.00009), ("N2=78.5,O2=21", 0.995)])
def test_a_near_whole_is_rescaled_with_a_warning(text, total):
    with pytest.warns(xc.RescaledWarning, match="rescaled"):
        assert fractions_by_CAS(text)[O2] == pytest.approx(0.21 / total)


@pytest.mark.parametrize(
    ("mixture", "message"),
    [
        ("N2=78.4,O2=21", "sum to 99.4 %"),
        ("N2=0.79%,O2=0.21%", "sum to 1 %"),
        ("N2=79mol%,O2=21wt%", "one basis"),
        ("N2=79kg,O2=21kg", "not a number"),
        ("N2=inf,O2=1", "sum to inf"),
        ("CO2=0.5,N2=balance", "its unit"),
        ("CO2=1,000ppm;N2=balance", "not a number"),
        ("ethanol=40vol%,water=60vol%", "gases alone"),
        ("R744=0.5,CO2=0.5", "twice"),
        ("LPG=0.1,air=0.9", "no fixed composition"),
        ("R410", "R410A, R410B"),
        ({"N2": 1, "basis": "energy"}, "mole, mass or volume"),
    ],
)
def test_bad_compositions(mixture, message):
    with pytest.raises(ValueError, match=message):
        fractions_by_CAS(mixture)
