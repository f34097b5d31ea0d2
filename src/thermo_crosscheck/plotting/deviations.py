"""A comparison's figure: values above, deviations below, then each method's range."""

import math
import textwrap

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.ticker import LogLocator, NullFormatter

from ..core.properties import COMPARABLE, find_property
from ..core.safe_writing import PathLike
from ..core.state_properties import find_state_property
from ..core.user_terms import ShownUnit, UserTerms
from .canvas import line_style, new_figure, plain, save, show_in_unit, style_axes

_MAX_DRAWN = 3000
_LINEAR_UP_TO, _FLATTENED = 40.0, 8.0
_NEGLIGIBLE = 0.01
"""In %. Rounding errors are not blown up to fill the panel."""
_DOUBTFUL = ("estimate", "disputed")
_SET_MARKERS = "os^DvP<>"


def _abscissa(points: pd.DataFrame, terms: UserTerms) -> tuple[str, str, ShownUnit, bool]:
    """The column to plot along, its label and unit, and whether it is the only one that varies."""
    judged = points.dropna(axis="columns", how="all")
    fractions = [name for name in judged if str(name).startswith("x_") and judged[name].nunique() > 1]
    free = ["T", *(["P"] if (judged.state == "given P").all() else []), *map(str, fractions[:1])]
    counts = {name: judged[name].nunique() for name in free}
    column = max(counts, key=counts.__getitem__)
    unit = {"T": terms.T, "P": terms.P}.get(column, ShownUnit(""))
    label = unit.label(column if unit.symbol else f"mole fraction of {terms.name(column[2:])}")
    return column, label, unit, sum(count > 1 for count in counts.values()) == 1


def _held(points: pd.DataFrame, terms: UserTerms) -> str:
    """The temperature and the given pressure, where all points share them."""
    held = [terms.T.text(points["T"].iloc[0])] * (points["T"].nunique() == 1)
    held += [terms.P.text(points.P.iloc[0])] * (
        points.P.nunique() == 1 and bool((points.state == "given P").all())
    )
    return f" at {' and '.join(held)}" if held else ""


def _mark(axes: Axes, rows: pd.DataFrame, marker: str, label: str) -> None:
    axes.plot(
        rows.x, rows.reference, f"k{marker}", markerfacecolor="none", markersize=5, zorder=3, label=label
    )


def _draw_baseline(axes: Axes, points: pd.DataFrame, name: str, as_lines: bool) -> None:
    for index, (state, rows) in enumerate(points.groupby("state", sort=False)):
        unique = rows.drop_duplicates(["x", "reference"]).sort_values("x")
        label = plain(f"{name}, {state}" if points.state.nunique() > 1 else name)
        if as_lines:
            grey = ("0.8", "#e6d8b5")[index % 2]
            axes.plot(unique.x, unique.reference, color=grey, linewidth=6, zorder=1, label=label)
        else:
            _mark(axes, unique, "o", label)


def _draw_measurements(values: Axes, deviations: Axes, points: pd.DataFrame, name: str) -> None:
    """A marker for each set. Among the deviations, the error bars stand on zero."""
    keys = [key for key in ("x", "reference", "uncertainty", "set") if key in points]
    unique = points.drop_duplicates(keys).dropna(subset="reference").sort_values("x")
    apart = "set" in unique and unique["set"].nunique() <= len(_SET_MARKERS)
    sets = unique.groupby("set", sort=True) if apart else [(name, unique)]
    for marker, (label, rows) in zip(_SET_MARKERS, sets, strict=False):
        _mark(values, rows, marker, plain(str(label)))
    if "uncertainty" in unique and len(stated := unique.dropna(subset="uncertainty")):
        values.errorbar(
            stated.x, stated.reference, stated.uncertainty, fmt="none", ecolor="k", elinewidth=0.8
        )
        share = 100 * stated.uncertainty / stated.reference.abs()
        deviations.errorbar(
            stated.x, 0 * share, share, fmt="none", ecolor="0.6", capsize=2, zorder=0, label="uncertainty"
        )


def _scale_axes(values: Axes, deviations: Axes, points: pd.DataFrame, leader: str) -> None:
    """The baseline is kept in view, and so is the method ``leader``."""
    shown = pd.concat([points.reference, points.value[points.method == leader]])
    low, high = shown.min(), shown.max()
    # One wild method must not flatten the rest.
    if low > 0 and points.value.min() > 2 * high:
        values.set_yscale("log")
    elif low > 0 and high / low > 100:
        values.set_yscale("log")
        values.set_ylim(low / 2, high * 2)
    elif low > 0 and not points.value.dropna().between(0, 2 * high).all():
        values.set_ylim(0, 1.5 * high)
    sizes = points.deviation.abs().groupby(points.method).max().dropna()
    largest, good = sizes.max(), max(sizes.quantile(0.25, "higher"), 0.1)
    # Useless methods must not flatten the good ones, so the scale is straight only as far as those reach.
    if largest > _FLATTENED * good or largest > _LINEAR_UP_TO:
        straight = min(10.0 ** math.ceil(math.log10(good)), 10.0)
        deviations.set_yscale("symlog", linthresh=straight, linscale=1.5)
        ticks = [straight / 2, *(straight * 10.0**power for power in range(6))]
        deviations.set_yticks([*(-tick for tick in ticks[::-1]), 0, *ticks])
        ceiling = max(1e3, 10 * points.deviation.abs().min())
        ends = (
            min(1.5 * points.deviation.min(), -straight / 2),
            max(1.5 * points.deviation.max(), straight / 2),
        )
        deviations.set_ylim(*np.clip(ends, -ceiling, ceiling))
    elif not largest > _NEGLIGIBLE and "uncertainty" not in points:
        deviations.set_ylim(-_NEGLIGIBLE, _NEGLIGIBLE)
    show_in_unit(deviations.yaxis, 1.0)
    deviations.axhline(0, color="black", linewidth=0.8, zorder=1)


def _draw_case(panel: SubFigure, table: pd.DataFrame, points: pd.DataFrame, terms: UserTerms) -> None:
    name, baseline = table.property.iloc[0], table.baseline.iloc[0]
    of_state = find_state_property(name)
    kind, what = (
        (of_state.kind, of_state.kind.name)
        if of_state
        else (find_property(name, COMPARABLE).kind, name.replace("-", " "))
    )
    column, label, unit, as_lines = _abscissa(points, terms)
    points = points.assign(x=unit.from_si(points[column].to_numpy()))
    points = (
        points.groupby("method").sample(frac=_MAX_DRAWN * len(table) / len(points), random_state=0)
        if len(points) > _MAX_DRAWN * len(table)
        else points
    )
    has_ranges = column == "T" and ((table.valid_min > 0) | np.isfinite(table.valid_max)).any()
    heights = [3, 2.4, *([0.16 * len(table) + 0.1] if has_ranges else [])]
    values, deviations, *ranges = panel.subplots(len(heights), sharex=True, height_ratios=heights)
    grade = table.grade.iloc[0]
    if grade == "measured":
        _draw_measurements(values, deviations, points, baseline)
    else:
        _draw_baseline(values, points, baseline + f" ({grade})" * (grade in _DOUBTFUL), as_lines)
    for index, row in enumerate(table.to_dict("records")):
        own = points[points.method == row["method"]].sort_values("x")
        dots = line_style(index)
        dots["linestyle"], dots["marker"] = "none", ".x+1"[index // 7 % 4]
        style = line_style(index) if as_lines and row["n"] >= 3 else dots
        name = plain(row["method"]) + " (default)" * row["default"] + " †" * row["from_reference"]
        values.plot(own.x, own.value, linewidth=1.3, label=name, **style)
        deviations.plot(own.x, own.deviation, linewidth=1.3, **(dots if grade == "measured" else style))
        for axes in ranges:
            ends = np.clip(
                unit.from_si(np.array([row["valid_min"], row["valid_max"]])), points.x.min(), points.x.max()
            )
            axes.plot(ends, [-index, -index], linewidth=3, solid_capstyle="butt", **line_style(index))
    _scale_axes(values, deviations, points, table.method.iloc[0] if grade == "disputed" else "")
    values.set_title(
        plain(textwrap.fill(f"{terms.name(table.fluid.iloc[0])}: {what}{_held(points, terms)}", 60)),
        loc="left",
        fontsize=11,
    )
    values.set_ylabel(terms.unit_of(kind).label(what))
    show_in_unit(values.yaxis, 1 / terms.unit_of(kind).scale)
    deviations.set_ylabel("deviation [%]")
    for axes in ranges:
        axes.set(yticks=[], ylim=(-len(table) + 0.3, 0.7), ylabel="valid\nrange")
    [deviations, *ranges][-1].set_xlabel(label)
    if column == "T" and not unit.offset and points.x.max() > 15 * points.x.min():
        values.set_xscale("log")
        values.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        values.xaxis.set_major_formatter("{x:g}")
        values.xaxis.set_minor_formatter(NullFormatter())
    for axes in (values, deviations, *ranges):
        style_axes(axes)
    footnote = "† from the reference itself" if table.from_reference.any() else None
    panel.legend(
        loc="outside right upper",
        frameon=False,
        fontsize=8,
        title=footnote,
        title_fontsize=8,
        alignment="left",
    )


def draw_comparison(
    table: pd.DataFrame, points: pd.DataFrame, on_screen: bool = False, terms: UserTerms | None = None
) -> Figure:
    """One panel for each fluid and property."""
    cases = list(table.groupby(["fluid", "property"], sort=False))
    columns = 1 if len(cases) == 1 else 2
    rows, most = math.ceil(len(cases) / columns), max(len(case) for _, case in cases)
    figure = new_figure(8.4 * columns, (5 + 0.1 * most) * rows, on_screen)
    panels = figure.subfigures(rows, columns, squeeze=False).ravel()
    for panel, ((fluid, name), case) in zip(panels, cases, strict=False):
        _draw_case(
            panel, case, points[(points.fluid == fluid) & (points.property == name)], terms or UserTerms()
        )
    return figure


def plot_comparison(
    table: pd.DataFrame, points: pd.DataFrame, path: PathLike | None, terms: UserTerms
) -> Figure:
    return save(draw_comparison(table, points, path is None, terms), path)
