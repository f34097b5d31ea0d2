"""P-x-y and T-x-y diagrams, and phase envelopes."""

import math
import textwrap
from itertools import cycle
from typing import Any, NamedTuple

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..core.properties import REFERENCE
from ..core.user_terms import UserTerms
from .canvas import line_style, new_figure, plain, show_in_unit, style_axes

_NOTABLE = {"critical point": "*", "cricondentherm": ">", "cricondenbar": "^", "azeotrope": "D"}
_DASHES = {"bubble": "-", "dew": "--", "saturation": "-"}
_SET_MARKERS = "osvP<hX"


class Drawing(NamedTuple):
    """The tables are those of a ``PhaseDiagram``."""

    title: str
    points: pd.DataFrame
    summary: pd.DataFrame
    measured: pd.DataFrame
    grade: str
    terms: UserTerms

    @property
    def colours(self) -> dict[str, str]:
        return {name: line_style(index)["color"] for index, name in enumerate(self.points.method.unique())}

    @property
    def markers(self) -> dict[str, str]:
        return dict(zip(self.measured["set"].unique(), cycle(_SET_MARKERS), strict=False))


def _width(method: object) -> float:
    """The reference is broad, so that it shows under a model that agrees with it."""
    return 2.6 if method == REFERENCE else 1.3


def _mark(axes: Axes, across: Any, up: Any, marker: str, filled: bool) -> None:
    axes.plot(across, up, f"k{marker}", markersize=4.5, markerfacecolor="k" if filled else "white", zorder=4)


def _mark_notable(axes: Axes, rows: pd.DataFrame, across: str, up: str, colours: dict[str, str]) -> None:
    for row in rows[rows.point.isin(_NOTABLE)].to_dict("records"):
        marker, colour = _NOTABLE[row["point"]], colours[row["method"]]
        size = 12 if marker == "*" else 6
        axes.plot(
            row[across], row[up], marker, color=colour, markersize=size, markeredgecolor="white", zorder=3
        )


def _finish(figure: Figure, drawing: Drawing, kinds: list[str], filled_means: str) -> Figure:
    """The title and the key."""
    entries: list[tuple[str, dict[str, Any]]] = []
    for name, colour in drawing.colours.items():
        graded = f" (pair: {drawing.grade})" * (name == REFERENCE and bool(drawing.grade))
        entries.append((name + graded, {"color": colour, "linewidth": _width(name)}))
    entries += [(f"{kind} line", {"color": "0.4", "linestyle": _DASHES[kind]}) for kind in kinds]
    if (drawing.summary.point == "three phases").any():
        entries.append(("three phases", {"color": "0.4", "linestyle": ":"}))
    marks = [
        (name, marker, "0.4") for name, marker in _NOTABLE.items() if (drawing.summary.point == name).any()
    ]
    labels = list(drawing.markers.items())[: len(_SET_MARKERS)]
    marks += [(textwrap.fill(label, 28), marker, "k") for label, marker in labels]
    entries += [
        (name, {"marker": marker, "color": colour, "linestyle": "none"}) for name, marker, colour in marks
    ]
    entries += [(filled_means, {"linestyle": "none"})] * bool(labels and filled_means)
    handles = [Line2D([], [], label=plain(label), **style) for label, style in entries]
    figure.legend(handles=handles, loc="outside right center", frameon=False, fontsize=9)
    width = int(10 * figure.get_figwidth())
    figure.suptitle(plain(textwrap.fill(drawing.title, width)), x=0.02, ha="left", fontsize=11)
    return figure


def _draw_section(axes: Axes, drawing: Drawing, held: str, value: float) -> None:
    up, colours = "P" if held == "T" else "T", drawing.colours
    points, summary = (table[table[held] == value] for table in (drawing.points, drawing.summary))
    for (method, _), line in points.groupby(["method", "line"], sort=False):
        for column, kind in (("x", "bubble"), ("y", "dew")):
            axes.plot(
                line[column], line[up], _DASHES[kind], color=colours[str(method)], linewidth=_width(method)
            )
    for (method, _), rows in summary[summary.point == "three phases"].groupby(["method", up]):
        ends = pd.concat([rows.x, rows.y]).agg(["min", "max"])
        axes.plot(ends, rows[up].iloc[[0, 0]], ":", color=colours[str(method)], linewidth=_width(method))
    _mark_notable(axes, summary, "x", up, colours)
    measured = (
        drawing.measured[drawing.measured.drawn_at == value] if len(drawing.measured) else drawing.measured
    )
    for label, rows in measured.groupby("set"):
        for column in "xy":
            _mark(axes, rows[column], rows[up], drawing.markers[str(label)], column == "x")
    # Room is left at the sides, since a nearly pure phase would hide behind the frame.
    low, high = axes.get_xlim()
    axes.set_xlim((-0.015, 1.015) if high - low > 0.5 else (max(low, -0.015), min(high, 1.015)))
    show_in_unit(axes.yaxis, getattr(drawing.terms, up))
    axes.set_ylabel(getattr(drawing.terms, up).label(up))
    style_axes(axes)


def draw_binary(drawing: Drawing, held: str, first: str, on_screen: bool) -> Figure:
    """A panel for each value of ``held``, which is T or P. ``first`` is the component along the axis."""
    values = drawing.points[held].unique().tolist()
    columns = 1 if len(values) == 1 else 2 if len(values) in (2, 4) else 3
    rows = math.ceil(len(values) / columns)
    size = (8.4, 5.2) if columns == 1 else (4.2 * columns + 2.2, 3.8 * rows + 0.4)
    figure = new_figure(*size, on_screen)
    for index, value in enumerate(values):
        axes = figure.add_subplot(rows, columns, index + 1)
        _draw_section(axes, drawing, held, value)
        axes.set_xlabel(plain(f"mole fraction of {drawing.terms.name(first)}"))
        if columns > 1:
            axes.set_title(getattr(drawing.terms, held).text(value), fontsize=10)
    return _finish(figure, drawing, ["bubble", "dew"], "filled: liquid\nopen: vapor")


def draw_envelope(drawing: Drawing, on_screen: bool) -> Figure:
    figure, colours = new_figure(8.4, 5.2, on_screen), drawing.colours
    axes = figure.add_subplot()
    for (method, _), line in drawing.points.groupby(["method", "line"], sort=False):
        axes.plot(
            line["T"],
            line.P,
            _DASHES[line.kind.iloc[0]],
            color=colours[str(method)],
            linewidth=_width(method),
        )
    _mark_notable(axes, drawing.summary, "T", "P", colours)
    for label, rows in drawing.measured.groupby("set"):
        _mark(axes, rows["T"], rows.P, drawing.markers[str(label)], True)
    axes.set(xlabel=drawing.terms.T.label("T"), ylabel=drawing.terms.P.label("P"), ylim=(0, None))
    show_in_unit(axes.xaxis, drawing.terms.T)
    show_in_unit(axes.yaxis, drawing.terms.P)
    style_axes(axes)
    return _finish(figure, drawing, [kind for kind in _DASHES if (drawing.points.kind == kind).any()], "")
