"""Making and saving a figure."""

import math
import re
from pathlib import Path
from typing import NotRequired, TypedDict

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, Locator, LogLocator, MaxNLocator, NullFormatter, NullLocator

from ..core.safe_writing import PathLike, check_output, whole_file
from ..core.user_terms import ShownUnit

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


class _RoundInUnit(Locator):
    """Ticks at round numbers of the unit that is shown."""

    def __init__(self, unit: ShownUnit) -> None:
        self._unit = unit

    def __call__(self) -> list[float]:
        assert isinstance(self.axis, Axis)
        low, high = sorted(self._unit.from_si(end) for end in self.axis.get_view_interval())
        if self.axis.get_scale() == "log" and high > 10 * low > 0:
            ticks = LogLocator(subs=(1,) if high > 300 * low else (1, 2, 5), numticks=10).tick_values(
                low, high
            )
        else:
            count = min(max(self.axis.get_tick_space(), 3), 9)
            ticks = MaxNLocator(count, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high)
        return [tick * self._unit.scale + self._unit.offset for tick in ticks if low <= tick <= high]


def show_in_unit(axis: Axis, unit: ShownUnit | float) -> None:
    """Tick an axis in a unit that people read, or in so many units per SI unit. Call it after ``set_scale``.

    The data stay in SI, so that users can add their own.
    """
    shown = unit if isinstance(unit, ShownUnit) else ShownUnit("", 1 / unit)
    if axis.get_scale() != "symlog":
        axis.set_major_locator(_RoundInUnit(shown))
    if shown.offset or abs(math.log10(shown.scale) - round(math.log10(shown.scale))) > 1e-9:
        axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(lambda value, _: re.sub("^-", "−", shown.number(value, 9))))
    axis.set_minor_formatter(NullFormatter())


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
