"""The lower flammability limit against temperature."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from .canvas import line_style, new_figure, style_axes


def draw_limits(fuel: str, curves: pd.DataFrame, measured: Mapping[float, float]) -> Figure:
    """``curves`` has a column for each law, by T [K]. Limits are mole fractions."""
    figure = new_figure(6.8, 4.2, on_screen=False)
    axes = figure.subplots()
    celsius = curves.index.to_numpy() - 273.15
    for index, law in enumerate(curves):
        axes.plot(celsius, 100 * curves[law], label=law, **line_style(index))
    points = [T - 273.15 for T in measured], [100 * limit for limit in measured.values()]
    axes.plot(*points, "ko", markerfacecolor="none", label="measured, as listed by Ha (1999)")
    axes.set(xlabel="t [°C]", ylabel="lower limit [vol %]")
    axes.set_title(
        f"{fuel}: the laws overestimate the limit, which is the UNSAFE side", loc="left", fontsize=11
    )
    style_axes(axes)
    axes.legend(frameon=False)
    return figure
