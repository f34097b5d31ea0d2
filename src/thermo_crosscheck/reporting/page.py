"""``report``: one self-contained HTML page."""

import math
from pathlib import Path
from typing import Any

import jinja2
import thermo

from ..analysis.comparing.audit import audit_cases, one_or_many
from ..analysis.comparing.compare import compare
from ..analysis.comparing.paper_claims import claims, paper_records
from ..analysis.comparing.result import Comparison
from ..analysis.flammability_chart import limits_figure
from ..core.gases import CO2, GASES
from ..core.properties import ATMOSPHERE
from ..core.safe_writing import PathLike, check_output, whole_file
from ..core.version import __version__
from ..papers import equations, errata, ha_1999
from ..plugin.inspection.fluids import PureSubject, subjects
from ..reference import library
from . import sections


def _number(value: Any, digits: int = 2) -> str:
    if value is None or math.isnan(value):
        return ""
    return f"{round(value, digits) + 0.0:.{digits}f}" if abs(value) < 1e4 else f"{value:.1e}"


def _rankings(fluids: list[PureSubject]) -> tuple[list[dict[str, Any]], list[str]]:
    cases, notes = audit_cases(fluids)
    rankings = []
    for case in cases:
        comparison = Comparison([case])
        if comparison.table.n.any():
            rankings.append(sections.ranking(comparison, paper_records([case.CAS or ""])))
    if not rankings:
        raise ValueError(f"There is nothing to report. {' '.join(notes[:1])}")
    return rankings, notes


def _other_papers() -> dict[str, Any]:
    """The three papers that are not about a pure gas's seven properties."""
    blend, fugacity = compare("IG-541", "gas-viscosity"), compare(CO2.name, "fugacity", P=ATMOSPHERE)
    return {
        "blend": {
            "rows": blend.table.to_dict("records"),
            "image": sections.comparison_image(blend.table, blend.points),
        },
        "fugacity": sections.comparison_image(fugacity.table, fugacity.points),
        "limits": sections.image(limits_figure("methanol")),
        "safety": ha_1999.safety_notice(),
    }


def report(path: PathLike, fluids: Any = None) -> Path:
    """Write one HTML page for the papers, or for ``fluids``: names or thermo objects. Returns its path."""
    target = check_output(path)
    named = [gas.CAS for gas in GASES] if fluids is None else one_or_many(fluids)
    chosen = list({subject.CAS: subject for fluid in named for subject in subjects(fluid)[0]}.values())
    rankings, notes = _rankings(chosen)
    records, mistakes = paper_records([subject.CAS for subject in chosen]), errata()
    if fluids is not None:
        mistakes = mistakes[mistakes.fluid.isin([subject.name for subject in chosen])]
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["number"] = _number
    page = environment.get_template("report.html").render(
        names=[subject.name for subject in chosen],
        versions={
            "thermo-crosscheck": __version__,
            "thermo": thermo.__version__,
            "CoolProp": library.version(),
        },
        rankings=rankings,
        notes=notes,
        claims=claims(records).to_dict("records"),
        figures=sections.paper_figures(records),
        others=_other_papers() if fluids is None else None,
        errata=mistakes.to_dict("records"),
        sources={e.source for e in equations() if e.source.label in set(mistakes.source)},
    )
    with whole_file(target) as scratch:
        scratch.write_text(page, encoding="utf-8")
    return target
