"""Bars for the deviations of a calculation's outputs, and for their causes."""

import math
import textwrap
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from .canvas import line_style, new_figure, plain, style_axes

_BAR, _MARGIN = 0.24, 0.5
"""Inches for one bar, and for a panel's axis."""
_MOST_ROWS = 12
_DOUBT = "////"
_LEAST_SCALE = 1.0
"""In %, so that a deviation which does not matter does not look large."""
_VISIBLE = 0.005
"""The share of an output's largest cause under which another is not drawn."""


class Row(NamedTuple):
    """One output."""

    name: str
    absolute: bool
    """Whether its figures are in its own unit, and not in %."""
    deviations: Mapping[str, float]
    causes: Mapping[str, float]
    doubtful: Collection[str]
    """The runs in which it rests on a method that was out of its range."""


def _text(value: float, absolute: bool) -> str:
    if absolute or abs(value) >= 1e4:
        return f"{value:+.3g}".replace("-", "−") if value else "0"
    return f"{value:+.{2 if abs(value) < 10 else 1}f} %".replace("-", "−") if abs(value) >= 0.005 else "0 %"


def _visible(causes: Mapping[str, float], failed: Collection[str]) -> dict[str, float]:
    floor = _VISIBLE * max((abs(value) for value in causes.values() if not math.isnan(value)), default=0.0)
    return {name: value for name, value in causes.items() if abs(value) > floor or f"{name} alone" in failed}


def _most_affected(rows: Sequence[Row]) -> list[Row]:
    def size(index: int) -> float:
        row = rows[index]
        return 0.0 if row.absolute else max([0.0, *map(abs, row.deviations.values())])

    return [rows[index] for index in sorted(sorted(range(len(rows)), key=size, reverse=True)[:_MOST_ROWS])]


def _longest(row: Row) -> float:
    figures = (*row.deviations.values(), *row.causes.values())
    return max((abs(value) for value in figures if not math.isnan(value)), default=0.0)


def _bars(
    axes: Axes, values: Mapping[str, float], absolute: bool, colours: Sequence[str], slots: int, gap: str
) -> None:
    """Each bar is named on the axis and has its figure beside it, so that no reading rests on colour."""
    axes.barh(range(len(values)), [0 if math.isnan(v) else v for v in values.values()], 0.72, color=colours)
    for position, value in enumerate(values.values()):
        side = -1 if value < 0 else 1
        axes.annotate(
            gap if math.isnan(value) else _text(value, absolute),
            (0 if math.isnan(value) else value, position),
            (4 * side, 0),
            textcoords="offset points",
            ha="left" if side > 0 else "right",
            va="center",
            fontsize=8.5,
        )
    axes.set_yticks(range(len(values)), [plain(textwrap.fill(name, 32)) for name in values])
    spare = (slots - len(values)) / 2
    axes.set_ylim(len(values) - 0.4 + spare, -0.6 - spare)
    axes.axvline(0, color="black", linewidth=0.8)
    style_axes(axes)
    axes.set_axisbelow(True)
    axes.locator_params(axis="x", nbins=6)
    # An output's name may end in its unit, which is not the bars'.
    axes.xaxis.set_major_formatter(lambda value, _: f"{value:g}{'' if absolute else ' %'}".replace("-", "−"))
    axes.grid(False, axis="y")
    axes.spines["left"].set_visible(False)
    axes.tick_params(labelsize=8.5)
    axes.tick_params(axis="y", length=0)


def draw_impact(
    rows: Sequence[Row],
    titles: tuple[str, str],
    failed: Collection[str],
    on_screen: bool,
) -> Figure:
    """A row of panels for each output. All percentages are on one scale."""
    count_in_all, rows = len(rows), _most_affected(rows)
    causes = [_visible(row.causes, failed) for row in rows]
    longest_percentage = max([_LEAST_SCALE, *(_longest(row) for row in rows if not row.absolute)])
    columns = 2 if any(causes) else 1
    slots = [max(len(row.deviations), len(own), 2) for row, own in zip(rows, causes, strict=True)]
    height = _BAR * sum(slots) + _MARGIN * len(rows) + 0.7
    figure = new_figure(1.0 + 4.6 * columns, height, on_screen)
    grid = figure.subplots(len(rows), columns, squeeze=False, height_ratios=slots)
    for row, own, count, panels in zip(rows, causes, slots, grid, strict=True):
        colours = [line_style(0)["color"]] * len(row.deviations)
        _bars(panels[0], row.deviations, row.absolute, colours, count, "no value")
        for name, bar in zip(row.deviations, panels[0].patches, strict=True):
            if name in row.doubtful:
                bar.set(hatch=_DOUBT, edgecolor="white", linewidth=0)
        if columns == 2:
            colours = ["#7F7F7F" if name == "remainder" else line_style(4)["color"] for name in own]
            _bars(panels[1], own, row.absolute, colours, count, "failed")
        name = f"{textwrap.fill(row.name, 16)}\n(absolute)" if row.absolute else textwrap.fill(row.name, 16)
        panels[0].set_ylabel(plain(name), rotation=0, ha="right", va="center", fontweight="bold", labelpad=10)
        reach = 1.7 * ((_longest(row) or 1.0) if row.absolute else longest_percentage)
        for axes in panels:
            axes.set_xlim(-reach, reach)
    for axes, title in zip(grid[0], titles, strict=False):
        axes.set_title(plain(title), fontsize=10.5)
    if len(rows) < count_in_all:
        figure.suptitle(f"The {len(rows)} of {count_in_all} outputs that deviate most", fontsize=10.5)
    figure.align_ylabels(grid[:, 0])
    if any(name in row.doubtful for row in rows for name in row.deviations):
        hatched = Patch(facecolor=line_style(0)["color"], hatch=_DOUBT, edgecolor="white", linewidth=0)
        figure.legend(
            [hatched],
            ["rests on a method that was out of its range"],
            loc="outside lower center",
            frameon=False,
        )
    return figure
