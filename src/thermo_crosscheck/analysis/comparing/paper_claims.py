"""The papers' own claims, checked against the reference."""

from collections import defaultdict
from collections.abc import Collection

import pandas as pd

from ...core.equation import AS_PRINTED, Correlation
from ...core.properties import COMPARABLE, find_property
from ...papers import equations
from ...plugin.inspection.fluids import subjects
from .judging import Request
from .pure_cases import against_reference
from .result import Comparison


def paper_records(CASs: Collection[str] | None = None, fitted: bool = False) -> list[Correlation]:
    """The correlations for which the reference has a value: the papers', or with ``fitted`` our own."""
    names = {quantity.name for quantity in COMPARABLE}
    return [
        e
        for e in equations()
        if isinstance(e, Correlation)
        and e.quantity in names
        and (e.status == "fitted") == fitted
        and (CASs is None or e.CAS in CASs)
    ]


def _selectable(record: Correlation) -> str:
    return record.method + AS_PRINTED * (record.status == "unusable")


def verify(records: list[Correlation]) -> Comparison:
    """Correlations for one fluid and property, each over its own range and in its own state."""
    [subject], _ = subjects(records[0].CAS)
    quantity = find_property(records[0].quantity, COMPARABLE)
    return Comparison(
        [against_reference(subject, quantity, None, None, Request([*map(_selectable, records)]))]
    )


def by_figure(records: list[Correlation]) -> list[list[Correlation]]:
    """Grouped as the papers plot them: by source, fluid and property."""
    groups = defaultdict(list)
    for record in records:
        groups[record.source, record.CAS, record.quantity].append(record)
    return list(groups.values())


def claims(records: list[Correlation]) -> pd.DataFrame:
    """Each claimed r² beside the r² and the relative errors that are measured against the reference."""
    rows = []
    for group in by_figure(records):
        summary = verify(group).table.set_index("method")
        for record in group:
            measured = summary.loc[_selectable(record), ["n", "r2", "aape", "max_ape"]].to_dict()
            rows.append(
                {
                    "source": record.source.label,
                    "fluid": record.fluid,
                    "property": record.quantity,
                    "method": record.method,
                    "family": record.family,
                    "range": record.validity,
                    "state": record.state,
                    "status": record.status,
                    "claimed_r2": record.r2,
                    **measured,
                }
            )
    return pd.DataFrame(rows)
