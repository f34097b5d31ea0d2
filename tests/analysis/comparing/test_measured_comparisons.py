"""``compare`` and ``fit`` on measurements: uncertainties, data sets, and data that cannot be right."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI
from scipy import optimize

import thermo_crosscheck as xc
from thermo_crosscheck.cli import main

T = np.linspace(280, 360, 9)
WATER = PropsSI("V", "T", T, "Q", 0, "Water")
NITROGEN = PropsSI("V", "T", T, "P", 101325, "N2")


def paper(folder, author, year, values, share, P=101325.0):
    """A ThermoML file of nitrogen's viscosity at ``T``, with standard uncertainties of ``share``."""
    rows = "".join(
        f"""<NumValues><VariableValue><nVarNumber>1</nVarNumber><nVarValue>{T}</nVarValue></VariableValue>
        <PropertyValue><nPropNumber>1</nPropNumber><nPropValue>{value}</nPropValue><PropUncertainty>
        <nStdUncertValue>{share * value}</nStdUncertValue></PropUncertainty></PropertyValue></NumValues>"""
        for T, value in zip(T, values, strict=True)
    )
    number = "<RegNum><nOrgNum>1</nOrgNum></RegNum>"
    path = folder / f"{author}.xml"
    path.write_text(
        f"""<DataReport xmlns="http://www.iupac.org/namespaces/ThermoML">
        <Citation><sAuthor>{author}, A.</sAuthor><yrPubYr>{year}</yrPubYr></Citation>
        <Compound>{number}<sCommonName>nitrogen</sCommonName><sFormulaMolec>N2</sFormulaMolec></Compound>
        <PureOrMixtureData><Component>{number}</Component>
        <Property><nPropNumber>1</nPropNumber><Property-MethodID><PropertyGroup><TransportProp>
        <ePropName>Viscosity, Pa*s</ePropName></TransportProp></PropertyGroup></Property-MethodID>
        <PropPhaseID><ePropPhase>Gas</ePropPhase></PropPhaseID>
        <ePresentation>Direct value, X</ePresentation></Property><PhaseID><ePhase>Gas</ePhase></PhaseID>
        <Constraint><ConstraintID><ConstraintType><ePressure>Pressure, kPa</ePressure></ConstraintType>
        </ConstraintID><nConstraintValue>{P / 1000}</nConstraintValue></Constraint>
        <Variable><nVarNumber>1</nVarNumber><VariableID><VariableType>
        <eTemperature>Temperature, K</eTemperature></VariableType></VariableID></Variable>
        {rows}</PureOrMixtureData></DataReport>"""
    )
    return path


@pytest.fixture
def papers(tmp_path):
    """One is 1 % high and says 2 %; the other is 4 % low and says 1 %."""
    return [
        paper(tmp_path, "Abel", 1990, 1.01 * NITROGEN, 0.02),
        paper(tmp_path, "Baker", 2005, 0.96 * NITROGEN, 0.01),
    ]


@pytest.fixture
def run(capsys):
    def command(line):
        with pytest.raises(SystemExit, match=r"^0$"):
            main(line.split())
        return capsys.readouterr()

    return command


def test_each_set_has_its_authors_year_deviation_and_count_within_uncertainty(papers, tmp_path):
    result = xc.compare("N2", "gas-viscosity", data=tmp_path, methods="REFERENCE_EOS")
    sets = result.sets.set_index("set")
    assert sets.bias.to_dict() == pytest.approx(
        {"Abel 1990": 100 / 1.01 - 100, "Baker 2005": 100 / 0.96 - 100}
    )
    assert (list(sets.year), list(sets.within)) == ([1990, 2005], [9, 0])
    assert tuple(result.summary.iloc[0][["n", "within", "n_uncertain"]]) == (18, 9, 18)
    assert "Baker 2005" in repr(result)
    assert "Baker 2005" in result._repr_html_()


def test_the_plot_has_error_bars(papers, tmp_path):
    figure = xc.compare("N2", "gas-viscosity", data=papers[0], methods="KIM_2004").plot(tmp_path / "p.png")
    [bars] = figure.axes[1].containers[0].lines[2]
    assert np.array(bars.get_segments())[:, :, 1] == pytest.approx(np.tile([-2, 2], (9, 1)))


def test_the_command_takes_several_files(papers, run):
    line = f"compare N2 gas-viscosity --data {papers[0]} --data {papers[1]}"
    assert "Abel 1990" in run(line).out
    sets = pd.read_csv(io.StringIO(run(f"{line} --sets --format csv").out))
    assert set(sets.authors) == {"Abel, A.", "Baker, A."}
    assert "Weighted" in run(f"fit N2 gas-viscosity --data {papers[0].parent} --weighted --form power").out


@pytest.mark.parametrize(
    "line",
    [
        "compare nitrogen",
        "compare ethane liquid-heat-capacity --T 250:280:3",
        "compare IG-541 gas-density --T 300 --P 1:300bar:3 --points",
        "compare CO2 density --T 320 --P 100bar",
        "audit Novec649 pentane --property gas-density --property liquid-viscosity",
        "fit N2 vapor-pressure --form sextic",
    ],
)
def test_tables_fit_80_columns(run, line):
    assert max(map(len, run(line).out.splitlines())) <= 80


def test_a_weighted_fit_agrees_with_curve_fit_and_is_saved_as_version_1(tmp_path):
    values = NITROGEN * (1 + 0.01 * np.random.default_rng(2).standard_normal(len(T)))
    sigma = values * np.geomspace(0.001, 0.05, len(T))
    data = pd.DataFrame({"T": T, "viscosity": values, "uncertainty": sigma})
    found = xc.fit("N2", "gas-viscosity", "power", data, weighted=True)
    best, covariance = optimize.curve_fit(lambda T, a, n: a * (T / 273) ** n, T, values, [2e-5, 0.7], sigma)
    assert list(found.coefficients.values()) == pytest.approx(best, rel=1e-5)
    assert list(found.standard_errors.values()) == pytest.approx(np.sqrt(covariance.diagonal()), rel=1e-3)
    assert xc.fit("N2", "gas-viscosity", "power", data).coefficients["n"] != pytest.approx(best[1], rel=1e-2)
    found.save(tmp_path / "fit.json")
    assert json.loads((tmp_path / "fit.json").read_text())["version"] == 1
    assert xc.load_fit(tmp_path / "fit.json") == found
    with pytest.raises(ValueError, match="no uncertainty"):
        xc.fit("N2", "gas-viscosity", "power", data.drop(columns="uncertainty"), weighted=True)


def test_a_pressure_picks_one_isobar_for_a_fit(tmp_path):
    paper(tmp_path, "Abel", 1990, NITROGEN, 0.01)
    paper(tmp_path, "Baker", 2005, PropsSI("V", "T", T, "P", 200e5, "N2"), 0.01, 200e5)
    with pytest.raises(ValueError, match=r"200 bar \(9\)"):
        xc.fit("N2", "gas-viscosity", "cubic", tmp_path)
    found = xc.fit("N2", "gas-viscosity", "cubic", tmp_path, P=200e5)
    assert found(305.0) == pytest.approx(PropsSI("V", "T", 305, "P", 200e5, "N2"), rel=1e-3)
    assert "9 left out: at another pressure." in found.notes
    assert any(note.startswith("Baker 2005: n = 9") for note in found.notes)


@pytest.mark.parametrize(
    ("fluid", "name", "values", "cause"),
    [
        ("water", "liquid-viscosity", 1000 * WATER, "unit is the likely cause: a wrong prefix"),
        ("water", "liquid-density", PropsSI("Dmolar", "T", T, "Q", 0, "Water"), "moles"),
        ("water", "liquid-heat-capacity", PropsSI("Cpmolar", "T", T, "Q", 0, "Water") / 4.184, "calories"),
        ("water", "liquid-conductivity", PropsSI("L", "T", T, "Q", 1, "Water"), "match its gas-conductivity"),
        ("N2", "gas-density", PropsSI("D", "T", T, "P", 40e5, "N2"), "give the pressure"),
        ("water", "surface-tension", PropsSI("I", "T", T, "Q", 0, "Hexane"), "Check that the fluid is water"),
        ("glycerol", "liquid-density", np.full(len(T), 1.25), "unit is the likely cause"),
    ],
)
def test_data_far_from_every_method_get_their_likely_cause_and_no_ranking(fluid, name, values, cause):
    data = pd.DataFrame({"T": T, "value": values})
    with pytest.raises(ValueError, match=f"far from every method.*{cause}"):
        xc.compare(fluid, name, data=data)


def test_named_methods_show_their_deviations_from_such_data_but_are_not_ranked():
    data = pd.DataFrame({"T": T, "value": 1000 * WATER})
    result = xc.compare("water", "liquid-viscosity", data=data, methods=["REFERENCE_EOS", "VDI_PPDS"])
    assert result.summary["rank"].isna().all()
    assert result.summary.bias["REFERENCE_EOS"] == pytest.approx(-99.9)
    with pytest.raises(ValueError, match="far from every method"):
        result.best()


def test_sound_data_pass_the_net_though_the_named_method_or_coolprop_is_far_off():
    dense = pd.DataFrame(
        {"T": [300, 320], "P": 1000e5, "value": PropsSI("D", "T", [300, 320], "P", 1000e5, "N2")}
    )
    assert xc.compare("N2", "gas-density", data=dense, methods="IDEAL").best() == "IDEAL"
    # Martinek et al. 2025.
    pentane = xc.compare("pentane", "liquid-viscosity", data=pd.DataFrame({"T": [153.167], "value": 2310e-6}))
    assert pentane.summary.bias["REFERENCE_EOS"] == pytest.approx(-85, abs=1)
    assert pentane.summary.aape[pentane.best()] < 3


def test_a_mixtures_data_in_the_wrong_unit():
    data = pd.DataFrame({"T": T, "P": 1e5, "value": 1e6 * NITROGEN})
    with pytest.raises(ValueError, match="unit is the likely cause"):
        xc.compare("N2=0.95,Ar=0.05", "gas-viscosity", data=data)


def test_a_liquid_blends_data_need_no_pressure():
    data = pd.DataFrame({"T": T[:4], "value": PropsSI("V", "T", T[:4], "Q", 0, "R410A")})
    summary = xc.compare("R410A", "liquid-viscosity", data=data).summary
    assert summary.n["CORRESPONDING_STATES"] == 4
    assert summary.aape["CORRESPONDING_STATES"] < 5


def test_a_cubic_equation_that_parts_the_liquids_does_not_overrule_a_measurement():
    data = pd.DataFrame({"T": [290.0, 300.0], "P": 1e5, "value": [2.0e-3, 1.6e-3]})
    assert xc.compare("pyridine=0.1,water=0.9", "liquid-viscosity", data=data).summary.n["LINEAR"] == 2
