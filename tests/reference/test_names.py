"""Names as engineers type them. CAS numbers are from the registry, and R-numbers from ASHRAE 34."""

import re

import chemicals
import CoolProp.CoolProp as CP
import pytest
from chemicals.elements import simple_formula_parser

import thermo_crosscheck as xc
from thermo_crosscheck.core.names.doubtful import AmbiguousNameError
from thermo_crosscheck.core.names.refrigerants import REFRIGERANTS, atoms_of, refrigerant_number
from thermo_crosscheck.mixtures.components import by_CAS, complete
from thermo_crosscheck.mixtures.thermo_objects import thermo_chemical, thermo_mixture
from thermo_crosscheck.reference.identifiers.identify import identify
from thermo_crosscheck.reference.library import names_by_CAS


def test_every_coolprop_fluid_is_known_by_each_name_and_number():
    numbered = 0
    for CAS, fluid in names_by_CAS().items():
        for alias in {fluid, CAS, *CP.get_aliases(fluid)} - {"C2H6O"}:
            spellings = [alias]
            if re.match(r"R[CE]?\d", alias):
                numbered += 1
                number = alias[1:]
                spellings += [f"R-{number}", f"r {number.lower()}", f"R\u2011{number}", f"Freon {number}"]
            assert {identify(spelling)[0] for spelling in spellings} == {CAS}, alias
    assert numbered > 60


def test_each_halocarbon_has_the_formula_that_its_number_spells():
    spelled = {name: atoms_of(refrigerant_number(name)) for name in REFRIGERANTS}
    checked = [name for name, atoms in spelled.items() if atoms and not re.search(r"\d[BI]\d|-|mzz\(E", name)]
    for name in checked:
        assert simple_formula_parser(chemicals.search_chemical(REFRIGERANTS[name]).formula) == spelled[name]
    assert len(checked) > 55


@pytest.mark.parametrize(
    ("CAS", "names"),
    [
        ("124-38-9", "R-744; r744; CO₂; dry ice; Carbon Dioxide"),
        ("74-82-8", "R-50; C1; ch4; methane gas"),
        ("354-33-6", "R-125; HFC-125; HFC 125; FE-25; R\u2013125"),
        ("431-89-0", "FM-200; FM200®; HFC-227ea; R227EA"),
        ("75-63-8", "Halon 1301; R-13B1"),
        ("756-13-8", "Novec 1230; Novec™ 649; FK-5-1-12"),
        ("29118-24-9", "HFO-1234ze(E); R-1234ze; trans-R1234ze"),
        ("29118-25-0", "R-1234ze(Z); cis-HFO-1234ze"),
        ("66711-86-2", "R1336mzz(E); HFO-1336mzz-E"),
        ("1630-78-0", "R1132(E); R-1132E"),
        ("359-35-3", "R-134"),
        ("1649-08-7", "HCFC-132b"),
        ("10024-97-2", "R-744A; N2O"),
        ("106-97-8", "C4; nC4; n-C4; R-600; n-C4H10; CH3(CH2)2CH3"),
        ("75-28-5", "iC4; i-C4; R-600a; HC-600a; iso-butane"),
        ("124-18-5", "C10; nC10; C10H22"),
        ("630-08-0", "CO; co"),
        ("64-17-5", "EtOH; C2H5OH; CH3CH2OH; ethyl alcohol; grain alcohol; CCO"),
        ("64-19-7", "CH3COOH; glacial acetic acid"),
        ("71-43-2", "C6H6; benzol"),
        ("56-81-5", "glycerin; glycerine"),
        ("71-36-3", "butanol; n-butanol"),
        ("7783-06-4", "hydrogen sulphide; H2S"),
        ("7704-34-9", "sulphur"),
        ("7732-18-5", "steam; distilled water; R-718"),
        ("7727-37-9", "IG-100; dinitrogen; LN2"),
        ("7440-48-4", "cobalt"),
    ],
)
def test_spellings(CAS, names):
    assert {name: identify(name)[0] for name in names.split("; ")} == dict.fromkeys(names.split("; "), CAS)


@pytest.mark.parametrize(
    ("names", "message"),
    [
        ("LPG; biogas; Natural Gas; gasoline; syngas; flue gas; hexanes; C7+; coal naphtha", "composition"),
        ("C2H6O; c2h6o", "(?=.*ethanol)(?=.*dimethyl ether)"),
        ("C4H10", "butane.*isobutane"),
        ("C3H7OH; C3H8O", "isopropanol"),
        ("xylene; C8H10", "m-xylene"),
        ("dichlorobenzene", "1,4-dichlorobenzene"),
        ("Co", "carbon monoxide.*cobalt"),
        ("DEA", "diethanolamine"),
        ("AMP; EMC; polystyrene; hostalit; sulfur, molten", "give its CAS number"),
    ],
)
def test_a_doubtful_name_is_refused_with_the_choices(names, message):
    for name in names.split("; "):
        with pytest.raises(AmbiguousNameError, match=message):
            identify(name)


@pytest.mark.parametrize(
    ("name", "message"),
    [("R1336mzz", r"mzz\(E\), R1336mzz\(Z\)"), ("R-999", "Unknown refrigerant"), ("air", "names a mixture")],
)
def test_what_is_not_one_known_fluid(name, message):
    with pytest.raises(ValueError, match=message):
        identify(name)


@pytest.mark.parametrize("fluid", ["R1336mzz(E)", "R1132(E)", "ParaHydrogen"])
def test_coolprop_stands_in_where_chemicals_lacks_the_fluid(fluid):
    CAS, Tc = identify(fluid)[0], pytest.approx(CP.PropsSI("Tcrit", fluid))
    assert complete(by_CAS(CAS)).Tc == Tc
    assert thermo_chemical(CAS).eos.Tc == Tc
    assert thermo_mixture({CAS: 0.5, "7727-37-9": 0.5}).Tcs[0] == Tc


def test_the_papers_take_the_same_names():
    assert xc.correlation("R-744", "gas-viscosity").fluid == "carbon dioxide"
    assert xc.lower_flammability_limit("EtOH") == pytest.approx(0.035)
