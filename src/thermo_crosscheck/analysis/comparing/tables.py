"""A judged case as rows and remarks: point by point, and by set of measurements."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from ...core.properties import CORRESPONDING_STATES, REFERENCE, REFERENCE_EOS
from ...files.measurements import DataSet
from .judging import Case, Judgement, Row, Rows
from .statistics import statistics

HEADINGS = {
    "aape": "mean %",
    "max_ape": "max %",
    "bias": "bias %",
    "r2": "r²",
    "within": "within ±u",
    "T_min": "from [K]",
    "T_max": "to [K]",
}
"""The summary's columns as people read them."""
_NAMED = 4


def _measured_columns(judged: Judgement) -> dict[str, object]:
    data, columns = judged.grid.data, dict[str, object]()
    if data and data.uncertainties is not None:
        columns["uncertainty"] = data.uncertainties
    if data and (len(data.sets) > 1 or data.sets[0].authors):
        columns["set"] = np.array([each.label for each in data.sets], object)[data.set_index]
    return columns


def point_rows(case: Case, judged: Judgement) -> pd.DataFrame:
    grid = judged.grid
    return pd.DataFrame(
        {
            "fluid": case.fluid,
            "property": case.quantity.name,
            "method": judged.candidate.name,
            "T": grid.T,
            "P": grid.P,
            **{f"x_{name}": [point.zs[i] for point in grid.points] for i, name in enumerate(case.components)},
            "state": grid.state,
            **({"phase": grid.phases} if grid.phases else {}),
            "value": judged.values,
            "reference": grid.baseline,
            "deviation": judged.deviations,
            "reason": judged.reasons,
            "flag": judged.flags,
            **_measured_columns(judged),
        }
    )


def _sets(case: Case) -> Iterator[tuple[DataSet, Rows]]:
    if data := case.judgements[0].grid.data:
        order = np.argsort(data.set_index, kind="stable")
        ends = np.cumsum(np.bincount(data.set_index, minlength=len(data.sets)))
        yield from zip(data.sets, np.split(order, ends[:-1]), strict=True)


def set_rows(case: Case) -> Iterator[Row]:
    methods = case.in_order()
    for each, rows in _sets(case):
        for judged in methods:
            found = statistics(judged.values[rows], judged.grid.baseline[rows])
            yield {
                "property": case.quantity.name,
                "set": each.label,
                "method": judged.candidate.name,
                **{name: getattr(found, name) for name in ("n", "aape", "max_ape", "bias")},
                **judged.against_uncertainty(rows),
                "authors": "; ".join(each.authors),
                "year": each.year,
                "doi": each.doi,
                "file": each.source,
            }


def set_overview(case: Case) -> pd.DataFrame:
    """Each set's mean deviation from our reference or else the best method, and from thermo's default.

    It is empty for one nameless set, of which the summary says it all.
    """
    methods = case.in_order()
    if "set" not in _measured_columns(methods[0]):
        return pd.DataFrame()
    ours = (REFERENCE, REFERENCE_EOS, CORRESPONDING_STATES)
    leading = next((j for name in ours for j in methods if j.candidate.name == name), methods[0])
    shown = [leading, *(j for j in methods if j.candidate.default and j is not leading)]
    rows = {}
    for each, own in _sets(case):
        found = [statistics(j.values[own], j.grid.baseline[own]) for j in shown]
        T = leading.grid.T[own]
        rows[each.label] = {
            "T [K]": "-".join(dict.fromkeys(f"{end:.4g}" for end in (T.min(), T.max()))),
            "n": max(one.n for one in found),
            **{f"{j.candidate.name} mean %": one.aape for j, one in zip(shown, found, strict=True)},
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis(f"{case.quantity.name} set")


def remarks(case: Case) -> list[str]:
    """The points that are in no statistic or are flagged, with methods that share a cause together."""
    methods: dict[str, list[str]] = {}
    for judged in case.judgements:
        total, reasons = len(judged.reasons), Counter(filter(None, judged.reasons))
        reasons -= Counter(judged.failures)
        commonest = reasons.most_common(2)
        texts = [f"{count} of {total} points left out: {reason}" for reason, count in commonest]
        if rest := reasons.total() - sum(count for _, count in commonest):
            texts.append(f"{rest} more left out for other reasons, which the points give")
        if judged.failures:
            texts.append(f"{len(judged.failures)} of {total} points left out: {judged.failures[0]}")
        if flags := list(filter(None, judged.flags)):
            texts.append(f"{len(flags)} of {total} points judged, but flagged: {flags[-1]}")
        for text in texts:
            methods.setdefault(text, []).append(judged.candidate.name)
    everyone = len(case.judgements)
    return [
        f"{case.quantity.name}, {'every method' if len(names) == everyone > 1 else ', '.join(names)}: {text}."
        for text, names in methods.items()
    ]


def _listed(judgements: Sequence[Judgement]) -> str:
    names = [judged.candidate.name for judged in judgements]
    more = len(names) - _NAMED
    return ", ".join(names) if more < 2 else f"{', '.join(names[:_NAMED])} and {more} more"


def short_remarks(case: Case) -> list[str]:
    """The same in a few lines. Only what holds for every method keeps its reason."""
    every = remarks(case)
    shared = [remark for remark in every if remark.startswith(f"{case.quantity.name}, every method")]
    if len(every) - len(shared) <= 1:
        return every
    own = [j for j in case.judgements if j.outside or j.failures or j.reasons != j.grid.reasons]
    flagged = [judged for judged in case.judgements if any(judged.flags)]
    parts = [
        f"Some points are left out for {_listed(own)}." * bool(own),
        f"Some points are in doubt for {_listed(flagged)}." * bool(flagged),
    ]
    if not (own or flagged):
        return every
    return [
        *shared,
        " ".join([f"{case.quantity.name}:", *filter(None, parts), "The points give the reasons."]),
    ]
