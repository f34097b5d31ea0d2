"""``report``: one self-contained HTML page."""

import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import jinja2
import thermo

from ..analysis.compare import compare
from ..analysis.comparing.audit import audit_cases, one_or_many
from ..analysis.comparing.paper_claims import claims, paper_records
from ..analysis.flammability_chart import limits_figure
from ..core.gases import CO2, GASES
from ..core.properties import ATMOSPHERE, PROPERTIES, Property, find_properties
from ..core.safe_writing import PathLike, check_output, whole_file
from ..core.version import __version__
from ..papers import equations, errata, ha_1999
from ..plugin.inspection.fluids import PureSubject, subjects
from ..reference import library
from . import sections
from .verdicts import GOOD_ENOUGH, Verdict, on_papers, verdict


def _number(value: float | None, digits: int = 2) -> str:
    if value is None or math.isnan(value):
        return ""
    return f"{round(value, digits) + 0.0:.{digits}f}" if abs(value) < 1e4 else f"{value:.1e}"


class _Chapter(NamedTuple):
    """All that is said of one fluid."""

    name: str
    verdict: Verdict | None
    maps: list[sections.Map]
    rankings: list[sections.Ranking]
    notes: list[str]


def _chapter(subject: PureSubject, quantities: Sequence[Property]) -> _Chapter:
    cases, notes = audit_cases([subject], quantities)
    rankings = [ranked for case in cases if (ranked := sections.ranking(case))]
    maps = sections.maps(subject.CAS, [case.grade.quantity for case in cases if case.grade])
    return _Chapter(subject.name, verdict(cases) if cases else None, maps, rankings, notes)


def _other_papers() -> dict[str, object]:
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


def report(path: PathLike, fluids: object = None, properties: str | Iterable[str] | None = None) -> Path:
    """Write one HTML page for the papers, or for ``fluids``: names or thermo objects. Returns its path.

    ``properties`` are names, or ``"all"``; by default, the papers' seven.
    """
    quantities = PROPERTIES if properties is None else find_properties(properties)
    target = check_output(path)
    named = [gas.CAS for gas in GASES] if fluids is None else one_or_many(fluids)
    chosen = list({subject.CAS: subject for fluid in named for subject in subjects(fluid)[0]}.values())
    chapters = [_chapter(subject, quantities) for subject in chosen]
    if not any(chapter.rankings for chapter in chapters):
        notes = [note for chapter in chapters for note in chapter.notes]
        raise ValueError(f"There is nothing to report. {' '.join(notes[:1])}")
    records, mistakes = paper_records([subject.CAS for subject in chosen]), errata()
    if properties is not None:
        names = [quantity.name for quantity in quantities]
        left_out = {quantity.name for quantity in PROPERTIES}.difference(names)
        records = [record for record in records if record.quantity not in left_out]
        mistakes = mistakes[~mistakes.property.isin(left_out)]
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
    claimed = claims(records)
    page = environment.get_template("report.html").render(
        names=[subject.name for subject in chosen],
        versions={
            "thermo-crosscheck": __version__,
            "thermo": thermo.__version__,
            "CoolProp": library.version(),
        },
        chapters=chapters,
        good_enough=GOOD_ENOUGH,
        on_papers=on_papers(claimed) if fluids is None and records else [],
        claims=claimed.to_dict("records"),
        figures=sections.paper_figures(records),
        others=_other_papers() if fluids is None else None,
        errata=mistakes.to_dict("records"),
        sources={e.source for e in equations() if e.source.label in set(mistakes.source)},
    )
    with whole_file(target) as scratch:
        scratch.write_text(page, encoding="utf-8")
    return target
