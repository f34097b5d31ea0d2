import re

import thermo

import thermo_crosscheck as xc


def test_the_papers_report(tmp_path):
    page = xc.report(path=tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(link.startswith(("#", "data:")) for link in re.findall(r'(?:href|src)="([^"]*)"', page))
    for source, figures in (("Kim 2003", 11), ("Kim 2004", 12)):
        assert all(f"{source}, Fig. {number}:" in page for number in range(1, figures + 1))
    row = re.search(
        r"<td>argon</td><td>vapor-pressure</td><td><code>KIM_2004_QUADRATIC.*?</tr>", page, re.DOTALL
    )
    assert re.findall(r">([\d.]+)<", row[0]) == ["0.9992", "0.9975", "13.23", "145.97"]
    assert "UNSAFE" in page


def test_a_chosen_fluid_with_a_users_text(tmp_path):
    tension = thermo.Chemical("water").SurfaceTension
    tension.add_method(lambda T: 0.05, name="<script>$x_$</script>")
    page = xc.report(tmp_path / "water.html", tension).read_text(encoding="utf-8")
    assert "&lt;script&gt;" in page
    assert "<script>" not in page
    assert "Errata" not in page
