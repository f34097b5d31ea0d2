"""Making and saving a figure."""

from pathlib import Path
from typing import NotRequired, TypedDict

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter

from ..core.safe_writing import PathLike, check_output, whole_file

# Okabe and Ito's colours, which stay apart for colour-blind readers.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#7F7F7F")
_DASHES = ("-", "--", "-.", ":")


class LineStyle(TypedDict):
    color: str
    linestyle: str
    marker: NotRequired[str]


def line_style(index: int) -> LineStyle:
    round_, colour = divmod(index, len(_COLOURS))
    return {"color": _COLOURS[colour], "linestyle": _DASHES[round_ % len(_DASHES)]}


def style_axes(axes: Axes) -> None:
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)


def show_in_unit(axis: Axis, per_SI: float) -> None:
    """Label the ticks in a unit that people read. The data stay in SI, so that users can add their own."""

    def label(value: float, _: int) -> str:
        shown = value * per_SI
        if axis.get_scale() == "log" and not 1e-4 <= shown < 1e6:
            return f"{shown:.3g}"
        return np.format_float_positional(round(shown, 12) + 0.0, 9, fractional=False, trim="-").replace(
            "-", "−"
        )

    low, high = axis.get_view_interval()
    axis.set_major_formatter(FuncFormatter(label))
    # A logarithmic axis within one decade may have no major tick.
    narrow = axis.get_scale() == "log" and high < 10 * low
    axis.set_minor_formatter(FuncFormatter(label) if narrow else NullFormatter())


def plain(text: str) -> str:
    """Text that Matplotlib will not take for mathematics."""
    return text.replace("$", r"\$")


def check_plot_output(path: PathLike, source: PathLike | None = None) -> None:
    if check_output(path, source).suffix.lower()[1:] not in FigureCanvasBase.get_supported_filetypes():
        raise ValueError(f"Cannot tell the format of {path}. End its name with .png, .svg or .pdf.")


def new_figure(width: float, height: float, on_screen: bool) -> Figure:
    """Only a figure for the screen is given to pyplot, which keeps it until it is closed."""
    if not on_screen:
        return Figure((width, height), layout="constrained")
    from matplotlib import pyplot

    return pyplot.figure(figsize=(width, height), layout="constrained")


def save(figure: Figure, path: PathLike | None) -> Figure:
    if path is not None:
        check_plot_output(path)
        with whole_file(path) as scratch:
            figure.savefig(scratch, dpi=110, format=Path(path).suffix.lower()[1:])
    return figure
