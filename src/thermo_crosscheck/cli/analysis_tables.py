"""The results of ``compare`` and ``audit`` as text."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..core.user_terms import ShownUnit, UserTerms
from .output import paragraph, percent, show_columns

if TYPE_CHECKING:
    import pandas as pd

    from ..analysis.comparing.audit_result import Audit
    from ..analysis.comparing.result import Comparison

_LONGEST_NAME = 20
"""A fluid with a longer name is shown under CoolProp's."""
_CASE = ["fluid", "property"]
_TRUSTED = ("measured", "reference correlation", "no reference")
_LEGEND = {
    "default": "* thermo's default.",
    "from_reference": "† The reference itself or a fit to it.",
}
_RANKS = (
    "Best first: methods that cover most of the range are ranked on the points that they share, and "
    "narrower ones follow."
)


def _case_columns(table: "pd.DataFrame") -> dict[str, list[str]]:
    """The fluid and property, where they vary, each shown when it changes."""
    names = [name for name in _CASE if table[name].nunique() > 1]
    return {name: list(table[name].where(table[name] != table[name].shift(), "")) for name in names}


def _number(value: float, form: str) -> str:
    return "" if math.isnan(value) else format(value, form)


def _marked(table: "pd.DataFrame") -> list[str]:
    return [
        row["method"] + " *" * row["default"] + " †" * row["from_reference"]
        for row in table.to_dict("records")
    ]


def _show_legend(table: "pd.DataFrame", ranked: bool = False) -> None:
    marks = [text for column, text in _LEGEND.items() if table[column].any()]
    if marks or ranked:
        print()
    for line in filter(None, ["  ".join(marks), _RANKS * ranked]):
        paragraph(line)


def _spans(table: "pd.DataFrame", unit: ShownUnit) -> list[str]:
    return [
        unit.ends(low, high) if low == low else "" for low, high in zip(table.T_min, table.T_max, strict=True)
    ]


def show_summary(
    table: "pd.DataFrame", ranked: bool = True, pressures: str = "", terms: UserTerms | None = None
) -> None:
    rows, columns, T = table.to_dict("records"), _case_columns(table), (terms or UserTerms()).T
    columns["method"] = _marked(table)
    spans = _spans(table, T)
    if own_ranges := len(set(spans)) > 1:
        columns[T.label("T")] = spans
    if table.state.nunique() > 1:
        columns["state"] = list(table.state)
    numbers = {
        "n": [str(n) for n in table.n],
        "mean %": [percent(value) for value in table.aape],
        "max %": [percent(value) for value in table.max_ape],
        "bias %": [percent(value) for value in table.bias],
    }
    if "within" in table:
        counts = zip(table.within, table.n_uncertain, strict=True)
        numbers["within ±u"] = [f"{within:.0f}/{of:.0f}" if of > 0 else "" for within, of in counts]
    if table.r2.notna().any():
        numbers["r²"] = ["< -10" if value < -10 else _number(value, ".4f") for value in table.r2]
    if ranked := ranked and bool(table["rank"].notna().any()):
        if own_ranges and (table.coverage < 100).any():
            numbers["cover %"] = [_number(value, ".0f") for value in table.coverage]
        numbers["rank"] = [str(row["rank"] or "") for row in rows]
    if table.failed.any():
        numbers["failed"] = [str(count or "") for count in table.failed]
    optional = ["failed", "r²", "bias %", "cover %", T.label("T"), "max %"]
    if shared := " and ".join(filter(None, [f"{spans[0]} {T.symbol}" * (not own_ranges), pressures])):
        paragraph(f"At {shared}:")
    headings = [*_CASE, *["state"] * (table.property.nunique() == 1)]
    show_columns({**columns, **numbers}, right=numbers, headings=headings, optional=optional)
    _show_legend(table, ranked)


def show_grades(table: "pd.DataFrame", named: bool = False) -> None:
    """What each baseline is worth, and its source."""
    cases = table.drop_duplicates(_CASE)
    columns = {**_case_columns(cases), "grade": list(cases.grade), "source": list(cases.source)}
    if len(cases) == 1:
        paragraph(
            f"Baseline{f' for {cases.property.iloc[0]}' * named}: "
            f"{cases.grade.iloc[0]} ({cases.source.iloc[0]})."
        )
    else:
        print()
        columns["source"] = [source.replace(",", ", ") for source in columns["source"]]
        show_columns(columns, headings=["fluid"])


def show_frame(frame: "pd.DataFrame", digits: str = ".6g", headings: Sequence[str] = _CASE) -> None:
    """Any frame, less its empty columns."""
    columns = {}
    for name in map(str, frame):
        cells = [
            _number(cell, digits) if isinstance(cell, float) else str(cell)
            for cell in frame[name].fillna(math.nan)
        ]
        if any(cells) and (name not in _CASE or len(set(cells)) > 1):
            columns[name] = cells
    show_columns(columns, right=map(str, frame.select_dtypes("number")), headings=headings)


def _show_points(result: "Comparison") -> None:
    """What all points share is in the title."""
    points = result.points
    fractions = [name for name in map(str, points) if name.startswith("x_")]
    shared = [name for name in ("state", "set", *fractions) if name in points and points[name].nunique() == 1]
    unit = result.kind.unit if len(result.grades) == 1 else "SI units"
    T, P = result.terms.T, result.terms.P
    points = points.assign(T=T.from_si(points["T"].to_numpy()), P=P.from_si(points.P.to_numpy()))
    paragraph(f"T is in {T.symbol}, P in {P.symbol}, values in {unit} and deviations in %.")
    show_frame(points.drop(columns=[*shared, *fractions[1:][-1:]]), headings=[*_CASE, "method", "set"])


def _show_one_state(result: "Comparison") -> None:
    """Where there is one point, the values say more than statistics do."""
    table = result.table
    rows = result.points.set_index("method").loc[table.method]
    first, kind = rows.dropna(subset="reference").iloc[0], result.kind
    terms, unit = result.terms, result.terms.unit_of(kind)
    pressure = "" if math.isnan(first.P) else f" and {terms.P.text(first.P)}"
    paragraph(f"At {terms.T.text(first['T'])}{pressure}{f' ({first.phase})' if 'phase' in first else ''}:")
    shown = [float(unit.from_si(value)) for value in (first.reference, *rows.value)]
    numbers = {
        unit.symbol or "value": [_number(value, ".0f" if 1e6 <= value < 1e9 else ".6g") for value in shown],
        "deviation %": ["", *map(percent, rows.deviation)],
    }
    if "within" in table:
        numbers["within ±u"] = [
            "",
            *(
                ("yes" if row["within"] else "no") if row["n_uncertain"] else ""
                for row in table.to_dict("records")
            ),
        ]
    columns = {"method": [result.baseline, *_marked(table)], **numbers}
    listed = result.baseline in rows.index and rows.value[result.baseline] == first.reference
    show_columns({name: cells[int(listed) :] for name, cells in columns.items()}, right=numbers)
    _show_legend(table)


def _show_advice(result: "Comparison") -> None:
    several = result.table.fluid.nunique() > 1
    for each in result.advice:
        paragraph(result.terms.reword(f"{f'{each.fluid}, ' * several}{each.property}: {each.sentence}"))
    print()


def show_comparison(result: "Comparison", points: bool) -> None:
    _show_advice(result)
    terms = result.terms
    table = result.table.assign(fluid=result.table.fluid.map(terms.name))
    single = table.property.nunique() == 1
    title = ", ".join([*table.fluid.unique(), *table.property.unique()[:single]])
    if table.state.nunique() == 1 and table.state[0] != "given P":
        title += f" ({table.state[0]})"
    paragraph(
        f"{title}: deviation from {result.baseline.replace('REFERENCE_EOS', 'CoolProp (REFERENCE_EOS)')}"
    )
    if one_case := len(result.grades) == 1:
        show_grades(table)
    print()
    if points:
        _show_points(result)
    elif one_case and len(result.points) == len(table) and result.points.reference.nunique() == 1:
        _show_one_state(result)
    else:
        P = result.points.P
        show_summary(
            table, single, terms.P.span(P.min(), P.max()) if (table.state == "given P").all() else "", terms
        )
    if not one_case and len(doubtful := table[~table.grade.isin(_TRUSTED)]):
        show_grades(doubtful, named=True)
    for overview in result.set_overviews():
        cells = {
            str(name): [percent(v) if isinstance(v, float) else str(v) for v in overview[name]]
            for name in overview
        }
        print()
        show_columns({str(overview.index.name): list(overview.index), **cells}, right=list(cells)[1:])
    if result.short_notes:
        print()


def _short_name(name: str, CAS: str) -> str:
    from ..reference.library import names_by_CAS

    return name if len(name) <= _LONGEST_NAME else names_by_CAS()[CAS]


def show_sets(result: "Comparison") -> None:
    from ..analysis.comparing.tables import HEADINGS

    sets = result.sets.drop(columns=["authors", "year", "doi", "file"])
    show_frame(sets.rename(columns={**HEADINGS, "n_uncertain": "of"}), ".3g", headings=["property", "set"])


def show_poor_defaults(result: "Audit", margin: float) -> None:
    poor = result.poor_defaults().reset_index()
    paragraph(
        f"In {len(poor)} of {len(result.defaults)} cases, the mean error of thermo's default is over "
        f"{margin:g} percentage point more than the best method's. "
        "An independent method is no fit to the reference."
    )
    estimated = poor.grade == "estimate"
    poor["fluid"] = list(map(_short_name, poor.fluid, poor.CAS))
    for name, rows in poor.groupby("property", sort=False):
        columns = {
            str(name): [
                fluid + " ‡" * (grade == "estimate")
                for fluid, grade in zip(rows.fluid, rows.grade, strict=True)
            ]
        }
        for role, errors in (("default", "mean %"), ("best", "best %"), ("independent", "its %")):
            columns |= {role: list(rows[role]), errors: [percent(value) for value in rows[f"{role}_aape"]]}
        print()
        show_columns(columns, right=["mean %", "best %", "its %"], optional=["best %", "best"])
    if len(poor):
        print()
        but = ", or with ‡ an estimate, which may itself be off:" if estimated.any() else "."
        paragraph(f"Each is against a reference correlation{but}")
    if estimated.any():
        print()
        sources = poor[estimated].sort_values("property", kind="stable")
        show_columns(
            {name: list(sources[name]) for name in ("property", "fluid", "source")}, headings=["property"]
        )
