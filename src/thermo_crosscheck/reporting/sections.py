"""What the report says, as plain data for its template."""

import base64
import io
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import rc_context
from matplotlib.figure import Figure

from ..analysis.comparing.paper_claims import by_figure, verify
from ..analysis.comparing.result import Comparison
from ..analysis.comparing.statistics import standings
from ..core.equation import Correlation
from ..plotting.deviations import draw_comparison

_BANDS = 3
_DRAWN = 5
"""The top ranks that a deviation plot shows, besides the default and the papers' best forms."""


def image(figure: Figure) -> str:
    """The figure as a data URI."""
    drawing = io.BytesIO()
    with rc_context({"svg.hashsalt": "thermo-crosscheck"}):
        figure.savefig(drawing, format="svg", metadata={"Date": None, "Creator": None})
    return f"data:image/svg+xml;base64,{base64.b64encode(drawing.getvalue()).decode()}"


def comparison_image(table: pd.DataFrame, points: pd.DataFrame) -> str:
    return image(draw_comparison(table, points[points.method.isin(table.method)]))


def _first(rows: pd.DataFrame) -> Any:
    return rows.to_dict("records")[0] if len(rows) else None


def _bands(table: pd.DataFrame, points: pd.DataFrame) -> list[dict[str, Any]]:
    """The best independent method in each third of the range. The points are on one grid."""
    independent = table.method[~table.from_reference]
    deviations = points[points.reference.notna()].pivot(index="T", columns="method", values="deviation")
    bands: list[dict[str, Any]] = []
    for low, high in pairwise(np.linspace(table.T_min.min(), table.T_max.max(), _BANDS + 1)):
        within = deviations.loc[low:high]
        ranks = standings({name: within[name].to_numpy() for name in independent})
        if best := next((name for name, standing in ranks.items() if standing.rank == 1), None):
            judged = within[best].dropna().abs()
            band = {
                "method": best,
                "low": judged.index.min(),
                "high": judged.index.max(),
                "max_ape": judged.max(),
            }
            if bands and bands[-1]["method"] == best:
                earlier = bands.pop()
                band |= {"low": earlier["low"], "max_ape": max(earlier["max_ape"], band["max_ape"])}
            bands.append(band)
    return bands


def ranking(comparison: Comparison, records: list[Correlation]) -> dict[str, Any]:
    """One fluid and property, from all its methods on one grid."""
    table, points = comparison.table, comparison.points
    table = table[table.n > 0]
    papers = table.method.isin([record.method for record in records if record.family])
    drawn = table[(table["rank"] <= _DRAWN) | table.default | papers]
    return {
        "fluid": table.fluid.iloc[0],
        "property": table.property.iloc[0],
        "rows": table.to_dict("records"),
        "default": _first(table[table.default]),
        "best": _first(table),
        "bands": _bands(table, points),
        "image": comparison_image(drawn, points),
    }


def paper_figures(records: list[Correlation]) -> list[dict[str, Any]]:
    """The papers' figures, with the reference in place of their data points."""
    figures = []
    for group in by_figure([record for record in records if record.figure]):
        first, comparison = group[0], verify(group)
        table, points = comparison.table, comparison.points
        exists = table.n.any()
        figures.append(
            {
                "source": first.source.label,
                "number": int(first.figure),
                "title": f"{first.quantity.replace('-', ' ')} of {first.fluid}, at {first.state}",
                "remark": first.evidence if first.status == "unusable" else "",
                "image": comparison_image(table, points) if exists else None,
            }
        )
    return sorted(figures, key=lambda figure: (figure["source"], figure["number"]))
