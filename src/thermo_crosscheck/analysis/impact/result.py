"""The result of ``impact``."""

import math
import textwrap
from collections.abc import Hashable, Iterator, Mapping
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ...core import notebook
from ...core.safe_writing import PathLike
from ...plugin.watching.visits import Point
from .runs import AS_IS, ROUNDING, Runs
from .single_run import Run

if TYPE_CHECKING:
    from matplotlib.figure import Figure

REMAINDER = "remainder"
_DWARFED = 10.0
"""A baseline is near zero beside differences of so many times its size."""
_SHOWN_PERCENT = 0.005
_LARGE_SHARE = 0.2
_WIDTH = 80


def _frame(runs: Mapping[str, Run], outputs: pd.Index) -> pd.DataFrame:
    columns = {label: [run.values.get(name, math.nan) for name in outputs] for label, run in runs.items()}
    return pd.DataFrame(columns, index=outputs, dtype=float)


def _finite(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.where(np.isfinite(frame))


def _is_near_zero(base: float, others: list[float]) -> bool:
    """An output has no scale but the one that the other runs give it."""
    others = [value for value in others if math.isfinite(value)]
    if not (math.isfinite(base) and others):
        return base == 0
    tiny = max(map(abs, [base, *others])) < ROUNDING
    crosses = any(np.sign(value) != np.sign(base) for value in others)
    return tiny or crosses or min(abs(value - base) for value in others) > _DWARFED * abs(base)


def _extent(points: set[Point]) -> list[float]:
    axes = [point.T for point in points], [point.P for point in points if point.P]
    return [end(axis, default=math.nan) for axis in axes for end in (min, max)]


def _span(low: float, high: float, unit: str) -> str:
    ends = (np.format_float_positional(end, 5, fractional=False, trim="-") for end in (low, high))
    return f"{'-'.join(dict.fromkeys(ends))} {unit}"


def _value(value: float) -> str:
    return "" if math.isnan(value) else f"{value:.0f}" if 1e5 <= abs(value) < 1e9 else f"{value:.5g}"


def _change(percent: float, absolute: float) -> str:
    if math.isnan(percent):
        return "" if math.isnan(absolute) else f"{absolute:+.3g}" if absolute else "0"
    if abs(percent) < _SHOWN_PERCENT:
        return "0.00 %"
    return f"{percent:+.2f} %" if abs(percent) < 1e4 else f"{percent:+.2g} %"


class Impact:
    """A calculation's answers under each method. Each table has a row for each output."""

    def __init__(self, runs: Runs, units: dict[Hashable, str]) -> None:
        self.baseline, self.explained = runs.baseline, runs.explained
        self.units = units
        """Of the outputs that came as pint quantities."""
        names = {name: None for run in runs.whole.values() for name in run.values}
        outputs = pd.Index(list(names), tupleize_cols=False)
        self.values = _frame(runs.whole, outputs)
        """The columns are "as is", and then each method."""
        known = _finite(self.values) * (math.nan if runs.unreached else 1.0)
        base, others = known[self.baseline], known.drop(columns=self.baseline).to_numpy().tolist()
        small = np.array([_is_near_zero(*row) for row in zip(base, others, strict=True)], dtype=bool)
        self.near_zero: list[Hashable] = list(outputs[small])
        """The outputs that have no percentages. ``difference`` and ``moves`` hold their figures."""
        self.difference = known.sub(base, axis=0)
        """From the baseline, in each output's own unit."""
        self.deviation = 100 * self.difference.div(base.mask(small), axis=0) + 0.0
        """The same in % of the baseline."""

        self.moves = _finite(_frame(runs.alone, outputs)).sub(known[AS_IS], axis=0)
        """From "as is", by each switch alone. With the remainder they add up to the method ``explained``."""
        if runs.alone and self.explained:
            self.moves[REMAINDER] = known[self.explained] - known[AS_IS] - self.moves.sum(axis=1)
        self.causes = 100 * self.moves.div(base.mask(small), axis=0) + 0.0
        """The same in % of the baseline."""

        self.visited = pd.DataFrame(
            [_extent(runs.points(label)) for label in runs.whole],
            index=list(runs.whole),
            columns=["T_min", "T_max", "P_min", "P_max"],
        )
        """A row for each run, in K and Pa."""
        self.out_of_range = pd.DataFrame(
            [
                (label, *each)
                for label, run in runs.whole.items()
                if run.seen
                for each in run.seen.out_of_range
            ],
            columns=["run", "property", "method", "reason"],
        )
        """The methods that were read outside their range, at a state that the run visited."""
        single = {f"{part} alone": run for part, run in runs.alone.items()}
        failed = {label: run for label, run in {**runs.whole, **single}.items() if run.failure}
        self.failures = {label: run.failure for label, run in failed.items()}
        self.tracebacks = {label: run.traceback for label, run in failed.items() if run.traceback}
        self.switches = {label: runs.whole[label].switches for label in runs.plans}
        """For each method, what ``use`` reported of each target."""
        self.notes = runs.notes()
        if self._is_tangled():
            self.notes.append("A remainder is left where switches overlap, or act only together.")
        if self.near_zero:
            listed = ", ".join(map(str, self.near_zero))
            self.notes.append(f"Near zero or of both signs, so given as absolute differences: {listed}.")

    @property
    def _labels(self) -> list[str]:
        units = self.units
        return [f"{name} [{units[name]}]" if units.get(name) else str(name) for name in self.values.index]

    def _in_words(self, percent: pd.DataFrame, absolute: pd.DataFrame) -> pd.DataFrame:
        cells = {name: list(map(_change, percent[name], absolute[name])) for name in percent}
        return pd.DataFrame(cells, index=self._labels)

    def _mattering(self) -> list[str]:
        """The switches that move some output by enough to be seen, or that failed."""
        # Near zero, a move is weighed against the largest one.
        shares = 100 * self.moves.div(self.moves.abs().max(axis=1), axis=0)
        seen = (self.causes.fillna(shares).abs() >= _SHOWN_PERCENT).any()
        return [str(part) for part, moves in seen.items() if moves or f"{part} alone" in self.failures]

    def _is_tangled(self) -> bool:
        if REMAINDER not in self._mattering():
            return False
        return bool((self.moves[REMAINDER].abs() > _LARGE_SHARE * self.moves.abs().max(axis=1)).any())

    def _tables(self) -> Iterator[tuple[str, pd.DataFrame]]:
        if not self.values.empty:
            yield "Values", self.values.map(_value).set_axis(self._labels)
        if self.difference.drop(columns=self.baseline).notna().to_numpy().any():
            shown = self._in_words(self.deviation, self.difference).drop(columns=self.baseline)
            yield f"Deviation from {self.baseline}", shown
        if parts := self._mattering():
            title = f"From {AS_IS} to {self.explained}: each switch alone"
            yield title, self._in_words(self.causes[parts], self.moves[parts])

    def _visited_line(self) -> list[str]:
        low, high = self.visited.min(), self.visited.max()
        axes = (("T", 1.0, "K"), ("P", 1e-5, "bar"))
        ends = [(low[f"{x}_min"] * scale, high[f"{x}_max"] * scale, unit) for x, scale, unit in axes]
        spans = [_span(*each) for each in ends if not math.isnan(each[0])]
        return [f"Visited: {' and '.join(spans)}."] if spans else []

    def _lists(self) -> Iterator[tuple[str, list[str]]]:
        excursions = [
            f"{run}: {' for '.join(filter(None, [method, subject]))}: {reason}."
            for run, subject, method, reason in self.out_of_range.itertuples(index=False)
        ]
        failures = [f"{label}: {reason}" for label, reason in self.failures.items()]
        sections = {"Failed": failures, "Out of range": excursions, "Notes": self.notes}
        return ((title, lines) for title, lines in sections.items() if lines)

    def figure(self, on_screen: bool = False) -> "Figure":
        """The plot, neither shown nor saved."""
        from ...plotting.impact import Row, draw_impact

        if not self.difference.drop(columns=self.baseline).notna().to_numpy().any():
            reasons = [*(f"{label} failed: {why}" for label, why in self.failures.items()), *self.notes]
            raise ValueError(" ".join(["There is no deviation to plot.", *reasons[:1]]))
        doubtful, parts, rows = set(self.out_of_range["run"]), self._mattering(), []
        for index, (name, label) in enumerate(zip(self.values.index, self._labels, strict=True)):
            absolute = name in self.near_zero
            offsets, moves = (self.difference, self.moves) if absolute else (self.deviation, self.causes)
            offsets = offsets.drop(columns=self.baseline)
            by_run, by_part = offsets.iloc[index].items(), moves[parts].iloc[index].items()
            rows.append(Row(label, absolute, {str(k): v for k, v in by_run}, {str(k): v for k, v in by_part}))
        titles = f"Deviation from {self.baseline}", f"From {AS_IS} to {self.explained}: each switch alone"
        return draw_impact(rows, titles, doubtful, set(self.failures), on_screen)

    def plot(self, path: PathLike | None = None) -> "Figure":
        """Each output's deviations, and beside them their causes. With ``path``, the figure is saved."""
        from ...plotting.canvas import save

        return save(self.figure(on_screen=path is None), path)

    def __repr__(self) -> str:
        blocks = [f"{title}\n{table.to_string(line_width=_WIDTH)}" for title, table in self._tables()]
        blocks += self._visited_line()
        wrap = textwrap.TextWrapper(_WIDTH, "- ", "  ", break_on_hyphens=False).fill
        blocks += ["\n".join([title, *map(wrap, lines)]) for title, lines in self._lists()]
        return "\n\n".join(blocks)

    def _repr_html_(self) -> str:
        return notebook.block(
            *(notebook.heading(title) + notebook.table(table) for title, table in self._tables()),
            *map(notebook.paragraph, self._visited_line()),
            *(notebook.heading(title) + notebook.bullets(lines) for title, lines in self._lists()),
        )
