import html
import re

import pytest
import thermo
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc


def verdict_of(tmp_path, fluid, properties):
    page = xc.report(tmp_path / "report.html", fluid, properties).read_text(encoding="utf-8")
    section = re.search(r'<section class="verdict">.*?</section>', page, re.DOTALL)[0]
    parts = re.findall(r"<h4[^>]*>(.*?)</h4>(.*?)(?=<h4|</section>)", section, re.DOTALL)
    text = {title: html.unescape(re.sub("<.*?>", "", body)).replace("\xa0", " ") for title, body in parts}
    return page, text


def mended(text):
    names = {}
    exec(text["The mend"].strip().split("\nWhere")[0], names)
    return names["fluid"]


def test_a_poor_default_is_named_with_a_line_that_mends_it(tmp_path):
    page, text = verdict_of(tmp_path, "nitrogen", ["gas-viscosity", "enthalpy-of-vaporization"])
    stock, reference = (
        thermo.Chemical("nitrogen", T=300, P=300e5).mug,
        PropsSI("V", "T", 300, "P", 300e5, "N2"),
    )
    assert f"{100 * (1 - stock / reference):.0f} % low at 300 bar" in text["Not good enough everywhere"]
    assert "enthalpy-of-vaporization" in text["Good enough"]
    assert page.index('id="which"') < page.index('id="maps"') < page.index('id="rankings"')
    assert "Huber-IJT-2024-nitrogen" in page and "surface tension of" not in page
    fluid = mended(text)
    fluid.calculate(T=300, P=300e5)
    assert fluid.mug == pytest.approx(reference, rel=1e-8)


def test_the_line_mends_a_compressed_liquids_heat_capacity(tmp_path):
    _, text = verdict_of(tmp_path, "CO2", "liquid-heat-capacity")
    assert "Under pressure" in text["Not good enough everywhere"]
    fluid = mended(text)
    fluid.calculate(T=260, P=200e5)
    assert (fluid.Cp, fluid.Cpl) == pytest.approx([PropsSI("C", "T", 260, "P", 200e5, "CO2")] * 2, rel=1e-4)


def test_no_verdict_rests_on_a_disputed_reference(tmp_path):
    page, text = verdict_of(tmp_path, "pentane", "liquid-viscosity")
    assert list(text) == ["No verdict: the reference is in doubt", "The mend"]
    assert "Nearest of the independent" not in page
    fluid = mended(text)
    fluid.calculate(T=153.167, P=1e5)
    # Measured; from Martinek et al. 2025, doi 10.1021/acs.jced.4c00451.
    assert fluid.mul == pytest.approx(2310e-6, rel=0.03)


def test_a_property_that_coolprop_lacks_leaves_nothing_to_report(tmp_path):
    with pytest.raises(ValueError, match="no gas-conductivity for acetone"):
        xc.report(tmp_path / "report.html", "acetone", "gas-conductivity")
    assert not list(tmp_path.iterdir())
