"""What the report says, as plain data for its template."""

import base64
import io
from collections.abc import Collection, Hashable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib import rc_context
from matplotlib.figure import Figure

from ..analysis.comparing.judging import Case
from ..analysis.comparing.paper_claims import by_figure, paper_records, verify
from ..analysis.comparing.result import Comparison
from ..analysis.comparing.statistics import standings
from ..analysis.mapping.deviation_map import deviation_map
from ..analysis.mapping.result import CONTOURS, DeviationMap
from ..analysis.states.method_names import DEFAULT
from ..core.equation import Correlation
from ..core.properties import Property
from ..core.state_properties import MOLAR_CP, STATE_PROPERTIES
from ..plotting.deviations import draw_comparison
from ..plugin.flashers import flasher
from ..reference.identifiers.stand_ins import chemicals_name

_BANDS = 3
_DRAWN = 5
"""The top ranks that a deviation plot shows, besides the default and the papers' best forms."""
_MAP_STEPS = 50


class Band(NamedTuple):
    method: str
    low: float
    high: float
    max_ape: float


@dataclass(frozen=True)
class Ranking:
    """One fluid and property, from all its methods on one grid."""

    case: Case
    rows: list[dict[Hashable, object]]
    bands: list[Band]
    image: str


class Map(NamedTuple):
    area: DeviationMap
    image: str


class PaperFigure(NamedTuple):
    source: str
    number: int
    title: str
    remark: str
    image: str | None


def image(figure: Figure) -> str:
    """The figure as a data URI."""
    drawing = io.BytesIO()
    # Left to savefig, the layout costs a whole extra drawing.
    if engine := figure.get_layout_engine():
        engine.execute(figure)
        figure.set_layout_engine(None)
    with rc_context({"svg.hashsalt": "thermo-crosscheck"}):
        figure.savefig(drawing, format="svg", metadata={"Date": None, "Creator": None})
    return f"data:image/svg+xml;base64,{base64.b64encode(drawing.getvalue()).decode()}"


def comparison_image(table: pd.DataFrame, points: pd.DataFrame) -> str:
    # Measuring the labels to place them would take as long as all the rest, and these figures are alike.
    with rc_context({"axes.titley": 1.0}):
        figure = draw_comparison(table, points[points.method.isin(table.method)])
    figure.set_layout_engine(None)
    figure.subplots_adjust(left=0.1, right=0.72, bottom=0.09, top=0.94, hspace=0.1)
    return image(figure)


def _bands(table: pd.DataFrame, points: pd.DataFrame) -> list[Band]:
    """The best independent method in each third of the range. The ranked methods are on one grid."""
    independent = table.method[~table.from_reference & table["rank"].notna()]
    ranked = points[points.reference.notna() & points.method.isin(independent)]
    deviations = ranked.pivot(index="T", columns="method", values="deviation")
    bands: list[Band] = []
    for low, high in pairwise(np.linspace(table.T_min.min(), table.T_max.max(), _BANDS + 1)):
        within = deviations.loc[low:high]
        ranks = standings({name: within[name].to_numpy() for name in independent})
        if best := next((name for name, standing in ranks.items() if standing.rank == 1), None):
            judged = within[best].dropna().abs()
            band = Band(best, judged.index.min(), judged.index.max(), judged.max())
            if bands and bands[-1].method == best:
                earlier = bands.pop()
                band = band._replace(low=earlier.low, max_ape=max(earlier.max_ape, band.max_ape))
            bands.append(band)
    return bands


def ranking(case: Case) -> Ranking | None:
    """None if no method has a value."""
    comparison = Comparison([case])
    table, points = comparison.table[comparison.table.n > 0], comparison.points
    if table.empty:
        return None
    papers = table.method.isin([record.method for record in paper_records([case.CAS or ""]) if record.family])
    drawn = table[(table["rank"] <= _DRAWN).fillna(False) | table.default | papers]
    bands = [] if case.objection else _bands(table, points)
    rows = table.astype({"rank": float}).to_dict("records")
    return Ranking(case, rows, bands, comparison_image(drawn, points))


def _has_cubic(CAS: str) -> bool:
    if not chemicals_name(CAS):
        return False
    try:
        flasher(CAS, model="PR")
    except ValueError:  # thermo lacks the critical point.
        return False
    return True


def maps(CAS: str, quantities: Collection[Property]) -> list[Map]:
    """thermo's default for each kind of property, beside a cubic equation's density or a paper."""
    drawn = []
    for mapped in (*STATE_PROPERTIES, MOLAR_CP):
        if names := [quantity.name for quantity in mapped.single_phase if quantity in quantities]:
            papers = [
                record.family
                for record in paper_records([CAS])
                if record.family and record.quantity in names and record.status != "unusable"
            ]
            methods = [DEFAULT, *(papers if mapped.is_transport else ["PR"] * _has_cubic(CAS))]
            name = mapped.name if len(names) > 1 else names[0]
            area = deviation_map(CAS, name, methods=methods, steps=_MAP_STEPS, progress=False)
            if area.summary.max_ape.max() > CONTOURS[0]:
                drawn.append(Map(area, image(area.figure())))
    return drawn


def paper_figures(records: list[Correlation]) -> list[PaperFigure]:
    """The papers' figures, with the reference in place of their data points."""
    figures = []
    for group in by_figure([record for record in records if record.figure]):
        first, comparison = group[0], verify(group)
        figures.append(
            PaperFigure(
                first.source.label,
                int(first.figure),
                f"{first.quantity.replace('-', ' ')} of {first.fluid}, at {first.state}",
                first.evidence if first.status == "unusable" else "",
                comparison_image(comparison.table, comparison.points) if comparison.table.n.any() else None,
            )
        )
    return sorted(figures, key=lambda figure: (figure.source, figure.number))
