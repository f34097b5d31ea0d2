"""ThermoML files that are written here, with made-up values."""

import numpy as np
import pytest

import thermo_crosscheck as xc
from thermo_crosscheck.analysis.measured_data import read_data, systems_in
from thermo_crosscheck.core.properties import ALL_PROPERTIES, PROPERTIES, find_property
from thermo_crosscheck.files.tables import sources

NITROGEN, WATER, HYDROGEN, METHANE = "7727-37-9", "7732-18-5", "1333-74-0", "74-82-8"
T, P, VISCOSITY = "Temperature, K", "Pressure, kPa", "Viscosity, Pa*s"


def tag(name, *inside):
    return f"<{name}>{''.join(map(str, inside))}</{name}>"


def number(place):
    return tag("RegNum", tag("nOrgNum", place))


def condition(kind, name, *inside):
    """``name`` may be (name, compound) for a fraction."""
    name, compound = (name, None) if isinstance(name, str) else name
    identity = tag(f"{kind}ID", tag(f"{kind}Type", tag("eAny", name)), number(compound) if compound else "")
    return tag(kind, identity, *inside)


def series(
    name, phases, variables, rows, compounds=(1,), fixed=(), spread="", presentation="Direct value, X"
):
    def row(values):
        cells = [
            tag("VariableValue", tag("nVarNumber", i), tag("nVarValue", v)) for i, v in enumerate(values[:-1])
        ]
        value = tag("PropertyValue", tag("nPropNumber", 1), tag("nPropValue", values[-1]), spread)
        return tag("NumValues", *cells, value)

    return tag(
        "PureOrMixtureData",
        *(tag("Component", number(place)) for place in compounds),
        tag(
            "Property",
            tag("nPropNumber", 1),
            tag("Property-MethodID", tag("PropertyGroup", tag("AnyGroup", tag("ePropName", name)))),
            tag("PropPhaseID", tag("ePropPhase", phases.split("+")[0])),
            tag("ePresentation", presentation),
        ),
        *(tag("PhaseID", tag("ePhase", phase)) for phase in phases.split("+")),
        *(condition("Constraint", what, tag("nConstraintValue", value)) for what, value in fixed),
        *(condition("Variable", what, tag("nVarNumber", i)) for i, what in enumerate(variables)),
        *map(row, rows),
    )


def document(compounds, *blocks):
    """Each compound is "name;formula", and perhaps ";InChI"."""
    fields = ("sCommonName", "sFormulaMolec", "sStandardInChI")
    described = [
        tag("Compound", number(place), *map(tag, fields, compound.split(";")))
        for place, compound in enumerate(compounds, 1)
    ]
    authors = (tag("sAuthor", name) for name in ("Adams, A.[Ann]", "Baker, B.", "Clark, C."))
    citation = tag("Citation", *authors, tag("yrPubYr", 2001), tag("sDOI", "10.0000/made.up"))
    body = "".join([citation, *described, *blocks])
    return f'<?xml version="1.0"?><DataReport xmlns="http://www.iupac.org/namespaces/ThermoML">{body}</DataReport>'


GAS = series(VISCOSITY, "Gas", [T, P], [(300, 100, 17.9e-6), (400, 100, 22.2e-6)])


@pytest.fixture
def xml(saved):
    return lambda compounds, *blocks, name="paper.xml": saved(document(compounds, *blocks), name)


def read(source, name, *CASs):
    [found] = read_data(source, [find_property(name)], CASs)
    return found


def test_constraints_molar_density_uncertainty_and_citation(xml):
    spread = tag("PropUncertainty", tag("nStdUncertValue", 1))
    spread += tag("CombinedUncertainty", tag("nCombExpandUncertValue", 4))
    block = series("Amount density, mol/m3", "Gas", [P], [(1000, 400)], fixed=[(T, 300)], spread=spread)
    found = read(xml(["nitrogen, diatomic;N2"], block), "gas-density", NITROGEN)
    expected = (300, 1e6, 400 * 0.0280134, 4 * 0.0280134)
    assert (found.T[0], found.P[0], found.values[0], found.uncertainties[0]) == pytest.approx(expected)
    [source] = found.sets
    assert (source.label, source.doi, source.uncertainty) == (
        "Adams et al. 2001",
        "10.0000/made.up",
        "expanded",
    )


def test_each_series_goes_to_its_property_or_is_counted(xml):
    pressure = "Vapor or sublimation pressure, kPa"
    path = xml(
        ["water;H2O", "methanol;CH4O"],
        series(pressure, "Liquid+Gas", [T], [(300, 3.5), (310, "n/a")]),
        series("Boiling temperature at pressure P, K", "Liquid+Gas", [P], [(101.325, 373.12)]),
        series(pressure, "Crystal+Gas", [T], [(250, 0.076)] * 3),
        series("Kinematic viscosity, m2/s", "Liquid", [T, P], [(300, 100, 8e-7)] * 4),
        series(
            VISCOSITY,
            "Liquid",
            [T, P],
            [(300, 100, 1.1)] * 5,
            presentation="Ratio with the reference state, X/X(REF)",
        ),
        series("Specific volume, m3/kg", "Liquid+Gas", [T], [(300, 0.001)]),
        series("Mass density, kg/m3", "Liquid", [T, P], [(300, 5000, 999)]),
        series("Mass density, kg/m3", "Liquid", [T, P], [(300, 100, 785)] * 6, compounds=[2]),
        series("Specific heat capacity at constant pressure, J/K/kg", "Liquid", [T, P], [(300, 100, 4000)]),
        series("Molar enthalpy of vaporization or sublimation, kJ/mol", "Liquid+Gas", [T], [(300, 44)]),
    )
    density, vapor = read_data(path, PROPERTIES, [WATER])
    assert (list(vapor.T), list(vapor.values)) == ([300, 373.12], [3500, 101325])
    assert list(density.values) == [1000, 999]
    assert np.isnan(density.P[0]) and density.P[1] == 5e6
    assert [source.label for source in density.sets] == ["Adams et al. 2001", "Adams et al. 2001 (2)"]
    for counted in (
        "impossible number (1)",
        "sublimation pressure (3)",
        "kinematic viscosity (4)",
        "reference state (5)",
        "liquid-heat-capacity (1)",
        "6 points for 1 other system: methanol",
    ):
        assert counted in " ".join(density.notes)
    *_, capacity, enthalpy = read_data(path, ALL_PROPERTIES, [WATER])
    assert (capacity.values[0], enthalpy.values[0]) == pytest.approx((4 * 18.01528, 44e3))
    with pytest.raises(
        ValueError, match=r"no liquid-viscosity for water.*kinematic.*methanol: liquid-density \(6\)"
    ):
        read(path, "liquid-viscosity", WATER)


def test_a_fluid_whose_phase_is_not_named(xml):
    phase = "Fluid (supercritical or subcritical phases)"
    path = xml(
        ["water;H2O"], series("Mass density, kg/m3", phase, [T, P], [(300, 100, 996), (700, 100, 0.31)])
    )
    assert [list(found.values) for found in read_data(path, PROPERTIES, [WATER])] == [[0.31], [996]]


@pytest.mark.parametrize(("fraction", "value"), [("Mole fraction", 0.25), ("Mass fraction", 0.0402024)])
def test_mixtures(xml, fraction, value):
    block = series(
        "Amount density, mol/m3", "Gas", [T, P], [(300, 100, 40)], (2, 1), [((fraction, 1), value)]
    )
    path = xml(["hydrogen;H2", "methane;CH4"], block)
    found = read(path, "gas-density", METHANE, HYDROGEN)
    assert (found.fractions[HYDROGEN][0], found.fractions[METHANE][0]) == pytest.approx(
        (0.25, 0.75), rel=1e-5
    )
    assert found.values[0] == pytest.approx(40e-3 * (0.50397 + 12.03185), rel=1e-5)
    assert systems_in(path) == [(HYDROGEN, METHANE)]
    with pytest.raises(ValueError, match=r"hydrogen \+ methane: gas-density"):
        read(path, "gas-density", METHANE)


@pytest.mark.parametrize(
    ("compound", "CAS"),
    [
        ("ethane, 1,1,1,2-tetrafluoro-;C2H2F4", "811-97-2"),
        ("a name that nobody knows;C2H2F4;InChI=1S/C2H2F4/c3-1-2(4,5)6/h1H2", "811-97-2"),
        ("a name that nobody knows;CO2", "124-38-9"),
    ],
)
def test_compounds_that_are_found(xml, compound, CAS):
    assert len(read(xml([compound], GAS), "gas-viscosity", CAS).T) == 2


@pytest.mark.parametrize(
    ("compound", "CAS", "message"),
    [
        ("nitrogen;O2", NITROGEN, "formula is given as O2"),
        ("2-methylpropane;C4H10", "106-97-8", "2-methylpropane: gas-viscosity"),
        ("a name that nobody knows;C4H10", "106-97-8", "may be an isomer"),
        ("butane;C4H10;InChI=1S/C4H10/c1-4(2)3/h4H,1-3H3", "106-97-8", "no gas-viscosity"),
        ("parahydrogen;H2;InChI=1S/H2/h1H", HYDROGEN, "parahydrogen: gas-viscosity"),
        ("heavy water;D2O", WATER, "heavy water: gas-viscosity"),
    ],
)
def test_compounds_that_are_not_taken_for_another(xml, compound, CAS, message):
    with pytest.raises(ValueError, match=message):
        read(xml([compound], GAS), "gas-viscosity", CAS)


def test_in_a_folder_a_broken_file_is_named_and_the_rest_are_read(xml, saved, tmp_path):
    good = xml(["nitrogen;N2"], GAS, name="a.xml")
    (tmp_path / "more").mkdir()
    (tmp_path / "more" / "b.XML").write_text(good.read_text(), encoding="utf-16")
    saved(good.read_text()[:-40], "cut.xml")
    saved("<html></html>", "page.xml")
    saved("T (K),mu (uPa s)|300,5", "argon.csv")
    result = xc.compare("N2", "gas-viscosity", data=[tmp_path, good], methods="REFERENCE_EOS")
    assert list(result.table.n) == [4]
    for name in ("cut.xml cannot be read", "page.xml cannot be read", "argon.csv"):
        assert name in " ".join(result.notes)
    with pytest.raises(ValueError, match=r"no file .*typo\.xml"):
        read([good, tmp_path / "typo.xml"], "gas-viscosity", NITROGEN)


def test_entities_and_the_size_limit(saved, tmp_path):
    secret = saved("nitrogen", "name.txt")
    for entity in ('"nitrogen"', f'SYSTEM "{secret.as_uri()}"'):
        text = document(["&a;"], GAS).replace("?>", f"?><!DOCTYPE DataReport [<!ENTITY a {entity}>]>")
        with pytest.raises(ValueError, match="XML entities"):
            read(saved(text, "entity.xml"), "gas-viscosity", NITROGEN)
    with (tmp_path / "big.xml").open("wb") as stream:
        stream.truncate(sources.MAX_BYTES + 1)
    with pytest.raises(ValueError, match="limit of 512 MiB"):
        read(tmp_path / "big.xml", "gas-viscosity", NITROGEN)
