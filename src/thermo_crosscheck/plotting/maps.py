"""A map's figure: for each method, its deviation over temperature and pressure."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.contour import ContourSet
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.patheffects import withStroke
from numpy.typing import NDArray

from ..core.ranges import Array, Mask
from ..core.user_terms import UserTerms
from ..reference.equilibrium.phase_envelope import Boundary
from .canvas import new_figure, plain

# Blue and orange, each darkening outward, stay apart in every kind of colour blindness.
_BANDS = ("#2166AC", "#6BAED6", "#C6DBEF", "#FFFFF5", "#FEE0B6", "#FDAE5B", "#C9560A")
_COLOURS = ListedColormap(_BANDS)
_NO_REFERENCE = "#C8C8C8"
_OTHER_PHASE = "#4D004B"
_HATCHES = {
    "near_zero": ("reference near zero", "...."),
    "out_of_range": ("outside the method's range", "///"),
    "failed": ("the method fails", "xxx"),
}
_HALO = [withStroke(linewidth=3.2, foreground="white")]
_LABEL_BOX = {"boxstyle": "round,pad=0.12", "facecolor": "white", "linewidth": 0}
_MOST_COLUMNS = 3
_LABEL_ROOM = 0.09
"""Of a panel's width."""
_ONE_PHASE = ("gas", "liquid")
_SMOOTH = 4.0
"""Neighbours that differ by fewer percentage points have no jump between them."""


class Panel(NamedTuple):
    """One method. The arrays have a row for each temperature."""

    method: str
    deviations: Array
    other_phase: Mask
    near_zero: Mask
    out_of_range: Mask
    failed: Mask
    within: Mapping[int, float]
    """The percentage of the area within each contour."""


def _beside_a_jump(phases: NDArray[np.str_], deviations: Array, supercritical: Mask) -> Mask:
    """The points that have another phase for a neighbour. No contour may be interpolated across that."""
    changes = phases[:-1] != phases[1:]
    # Above the critical pressure gas and liquid are one phase, though a model may switch methods there.
    renamed = supercritical & np.isin(phases[:-1], _ONE_PHASE) & np.isin(phases[1:], _ONE_PHASE)
    beside = np.zeros(phases.shape, bool)
    beside[:-1] |= changes & ~(renamed & (np.abs(np.diff(deviations, axis=0)) < _SMOOTH))
    beside[:, :-1] |= phases[:, :-1] != phases[:, 1:]
    return beside


def _edges(values: Array, logarithmic: bool = False) -> Array:
    middles = np.sqrt(values[1:] * values[:-1]) if logarithmic else (values[1:] + values[:-1]) / 2
    return np.concatenate([values[:1], middles, values[-1:]])


def _label_contours(axes: Axes, lines: ContourSet) -> None:
    """Where contours crowd, only the first label stays."""
    to_axes, kept = axes.transData + axes.transAxes.inverted(), list[Array]()
    labels = axes.clabel(
        lines, fmt=lambda level: f"{level:+g} %".replace("-", "−"), fontsize=7.5, inline=False
    )
    for label in list(labels):
        place = to_axes.transform(label.get_position())
        crowded = any(np.hypot(*(place - other)) < _LABEL_ROOM for other in kept)
        if crowded or np.abs(place - 0.5).max() > 0.48:
            label.set_visible(False)
        else:
            label.set(color="black", bbox=_LABEL_BOX, clip_on=True)
            kept.append(place)


def _draw_deviations(axes: Axes, T: Array, P: Array, panel: Panel, jump: Mask, scale: BoundaryNorm) -> None:
    levels = sorted(sign * level for level in panel.within for sign in (-1, 1))
    edges = _edges(T), _edges(P, axes.get_yscale() == "log")
    # The cells fill in where the smooth bands end: beside a change of phase, and beside a blank.
    axes.pcolormesh(*edges, panel.deviations.T, cmap=_COLOURS, norm=scale, rasterized=True)
    smooth = np.ma.masked_invalid(np.where(jump, np.nan, panel.deviations).T)
    if smooth.count():
        axes.contourf(T, P, smooth, levels, colors=_BANDS, extend="both")
        if crossed := [level for level in levels if smooth.min() < level < smooth.max()]:
            lines = axes.contour(T, P, smooth, crossed, colors="0.15", linewidths=0.6, linestyles="solid")
            _label_contours(axes, lines)
    for name, (_, hatch) in _HATCHES.items():
        if (mask := getattr(panel, name)).any():
            axes.pcolormesh(
                *edges, np.where(mask, 0, np.nan).T, cmap=ListedColormap(["white"]), rasterized=True
            )
            axes.contourf(T, P, mask.T.astype(float), [0.5, 1.5], colors="none", hatches=[hatch])
    if panel.other_phase.any():
        colour = ListedColormap([_OTHER_PHASE])
        axes.pcolormesh(*edges, np.where(panel.other_phase, 0, np.nan).T, cmap=colour, rasterized=True)
        # A lone cell would hide under the saturation line.
        rows, columns = np.nonzero(panel.other_phase)
        axes.plot(T[rows], P[columns], "s", color=_OTHER_PHASE, markersize=4, markeredgewidth=0, zorder=5)


def _draw_boundary(axes: Axes, boundary: Boundary, terms: UserTerms) -> None:
    for line in boundary.lines:
        axes.plot(
            terms.T.from_si(line.T),
            terms.P.from_si(line.P),
            color="black",
            linewidth=1.5,
            path_effects=_HALO,
            zorder=4,
        )
    if boundary.critical:
        T, P = boundary.critical
        axes.plot(
            terms.T.from_si(T),
            terms.P.from_si(P),
            "o",
            color="white",
            markeredgecolor="black",
            markeredgewidth=1.5,
            zorder=6,
        )


def _key(T: Array, P: Array, panels: Sequence[Panel], boundary: Boundary) -> list[Artist]:
    def in_view(line_T: Array | float, line_P: Array | float) -> bool:
        return bool(np.any((T[0] <= line_T) & (line_T <= T[-1]) & (P[0] <= line_P) & (line_P <= P[-1])))

    key: list[Artist] = []
    if any(in_view(line.T, line.P) for line in boundary.lines):
        key.append(Line2D([], [], color="black", label=boundary.name))
    if boundary.critical and in_view(*boundary.critical):
        key.append(
            Line2D([], [], linestyle="", marker="o", color="black", mfc="white", label="critical point")
        )
    if any(panel.other_phase.any() for panel in panels):
        key.append(Patch(color=_OTHER_PHASE, label="they disagree on the phase"))
    for name, (label, hatch) in _HATCHES.items():
        if any(getattr(panel, name).any() for panel in panels):
            key.append(Patch(facecolor="white", edgecolor="black", hatch=hatch, linewidth=0.5, label=label))
    first = panels[0]
    explained = first.other_phase | first.near_zero | first.out_of_range | first.failed
    if (np.isnan(first.deviations) & ~explained).any():
        key.append(Patch(color=_NO_REFERENCE, label="no reference value"))
    return key


def draw_map(
    heading: tuple[str, str],
    T: Array,
    P: Array,
    log_P: bool,
    phases: NDArray[np.str_],
    panels: Sequence[Panel],
    boundary: Boundary,
    on_screen: bool,
    terms: UserTerms,
) -> Figure:
    """``heading`` is a title and the line under it; ``phases`` are the reference's."""
    columns = 2 if len(panels) == 4 else min(len(panels), _MOST_COLUMNS)
    rows, width = math.ceil(len(panels) / columns), 2.0 + 4.0 * columns
    figure = new_figure(width, 1.3 + 3.6 * rows, on_screen)
    grid = figure.subplots(rows, columns, sharey=True, squeeze=False).ravel().tolist()
    for unused in grid[len(panels) :]:
        unused.remove()
    levels = sorted(sign * level for level in panels[0].within for sign in (-1, 1))
    scale = BoundaryNorm(levels, len(_BANDS), extend="both")
    shown_T, shown_P = terms.T.from_si(T), terms.P.from_si(P)
    supercritical = P > (boundary.critical[1] if boundary.critical else math.inf)
    for index, (axes, panel) in enumerate(zip(grid, panels, strict=False)):
        axes.set(
            facecolor=_NO_REFERENCE,
            xlabel=terms.T.label("T"),
            ylabel="" if index % columns else terms.P.label("P"),
        )
        if log_P and shown_P[0] > 0:
            axes.set_yscale("log")
            axes.yaxis.set_major_formatter("{x:g}")
        axes.set(xlim=(shown_T[0], shown_T[-1]), ylim=(shown_P[0], shown_P[-1]))
        jump = _beside_a_jump(phases, panel.deviations, supercritical)
        _draw_deviations(axes, shown_T, shown_P, panel, jump, scale)
        _draw_boundary(axes, boundary, terms)
        shares = " / ".join(f"{share:.1f}" for share in panel.within.values())
        within = f"within {' / '.join(map(str, panel.within))} %: {shares} % of the area"
        axes.set_title(f"{plain(panel.method)}\n{within}", loc="left", fontsize=9.5)
    bar = figure.colorbar(
        ScalarMappable(scale, _COLOURS), ax=grid[: len(panels)], ticks=levels, aspect=20 * rows, pad=0.02
    )
    bar.set_label("deviation [%]")
    lines = [part for line in heading for part in textwrap.wrap(line, int(12 * width))]
    figure.suptitle(plain("\n".join(lines)), x=0.01, ha="left", fontsize=10.5)
    if key := _key(T, P, panels, boundary):
        figure.legend(
            handles=key, loc="outside lower center", ncols=1 + 2 * columns, frameon=False, fontsize=8.5
        )
    return figure
