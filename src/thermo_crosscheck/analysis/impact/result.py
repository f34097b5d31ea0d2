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
from .display import change_text, counted, leading_rows, shortened, span, value_text
from .run import AS_IS, ROUNDING, SHOWN_PERCENT, Run, listed
from .runs import MAYBE_UNREACHED, UNREPEATABLE, Runs

if TYPE_CHECKING:
    from matplotlib.figure import Figure

REMAINDER = "remainder"
_DWARFED = 10.0
"""A baseline is near zero beside differences of so many times its size."""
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


def _movement(values: list[float]) -> float:
    """How far the runs are apart, as a share of the largest. The numbers that no run moves have 0."""
    finite = [value for value in values if math.isfinite(value)]
    largest = max(map(abs, finite), default=0.0)
    return (max(finite) - min(finite)) / largest if largest >= ROUNDING else 0.0


def _by_movement(runs: Runs) -> dict[Hashable, bool]:
    """A script's outputs, those that move most first, and for each whether it moves enough to be seen."""
    sizes = {
        name: _movement([run.values.get(name, math.nan) for run in runs.whole.values()])
        * (runs.no_verdict.get(name) != UNREPEATABLE)
        for name in runs.outputs
    }
    return {name: 100 * sizes[name] >= SHOWN_PERCENT for name in sorted(sizes, key=lambda name: -sizes[name])}


class Impact:
    """A calculation's answers under each method. Each table has a row for each output."""

    def __init__(
        self, runs: Runs, units: dict[Hashable, str], families: Mapping[Hashable, str] | None = None
    ) -> None:
        self.baseline, self.explained = runs.baseline, runs.explained
        self.units = units
        """Of the outputs that came as pint quantities, or were printed with a unit."""
        self.no_verdict = runs.no_verdict
        """By output, why it has no deviation and no causes."""
        moving = dict.fromkeys(runs.outputs, True) if families is None else _by_movement(runs)
        outputs = pd.Index(list(moving), tupleize_cols=False)
        self.values = _frame(runs.whole, outputs)
        """The columns are "as is", and then each method. A script's rows begin with those that move most."""
        known = _finite(self.values).mul(
            [math.nan if name in self.no_verdict else 1.0 for name in moving], axis=0
        )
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
        self._lines = {label: run.line for label, run in failed.items() if run.line}
        self.tracebacks = {label: run.traceback for label, run in failed.items() if run.traceback}
        self.switches = {label: runs.whole[label].switches for label in runs.whole if label != AS_IS}
        """For each method, what ``use`` reported of each target, or what ``everywhere`` reported."""
        self._rows: list[int] | None = None
        """Those of a script that are shown."""
        self._counts: list[str] = []
        if families is not None:
            self._choose_rows(moving, families)
        self.notes = runs.notes()
        if self._is_tangled():
            self.notes.append("A remainder is left where switches overlap, or act only together.")
        if small_ones := [name for name in self._shown(self.values).index if name in set(self.near_zero)]:
            self.notes.append(
                f"Near zero or of both signs, so given as absolute differences: {listed(small_ones)}."
            )

    def __setstate__(self, state: dict[str, object]) -> None:
        # The first releases stored none of these.
        vars(self).update({"no_verdict": {}, "_lines": {}, "_rows": None, "_counts": [], **state})

    def _choose_rows(self, moving: dict[Hashable, bool], families: Mapping[Hashable, str]) -> None:
        if len(self.values.columns.difference(list(self.failures))) < 2:  # There is nothing to compare.
            self._rows = leading_rows([families[name] for name in moving])
            return
        movers = [families[name] for name, moves in moving.items() if moves]
        self._rows = leading_rows(movers)
        complete = self.values.drop(columns=list(self.failures), errors="ignore").notna().all(axis=1)
        still = [self.no_verdict.get(name) for name, whole in complete.items() if whole and not moving[name]]
        if hidden := len(movers) - len(self._rows):
            self._counts.append(
                f"{counted(hidden, 'more number', 'moves', 'move')}, and .values has them all."
            )
        if unmoved := len(still) - still.count(UNREPEATABLE):
            doubt = " That is no finding where they rest on something that was not switched."
            self._counts.append(
                f"{counted(unmoved, 'number', 'does', 'do')} not move.{doubt * (MAYBE_UNREACHED in still)}"
            )

    def _shown(self, table: pd.DataFrame) -> pd.DataFrame:
        return table if self._rows is None else table.iloc[self._rows]

    @property
    def _labels(self) -> list[str]:
        names, units = self._shown(self.values).index, self.units
        short = [str(name) if self._rows is None else shortened(name) for name in names]
        return [
            f"{text} [{units[name]}]" if units.get(name) else text
            for name, text in zip(names, short, strict=True)
        ]

    def _in_words(self, percent: pd.DataFrame, absolute: pd.DataFrame) -> pd.DataFrame:
        percent, absolute = self._shown(percent), self._shown(absolute)
        cells = {name: list(map(change_text, percent[name], absolute[name])) for name in percent}
        table = pd.DataFrame(cells, index=self._labels)
        return table.loc[[name not in self.no_verdict for name in percent.index]]

    @property
    def _has_deviations(self) -> bool:
        return bool(self._shown(self.difference).drop(columns=self.baseline).notna().to_numpy().any())

    def _mattering(self) -> list[str]:
        """The switches that move some output by enough to be seen, or that failed."""
        # Near zero, a move is weighed against the largest one.
        moves = self._shown(self.moves)
        shares = 100 * moves.div(moves.abs().max(axis=1), axis=0)
        seen = (self._shown(self.causes).fillna(shares).abs() >= SHOWN_PERCENT).any()
        return [str(part) for part, shows in seen.items() if shows or f"{part} alone" in self.failures]

    def _is_tangled(self) -> bool:
        if REMAINDER not in self._mattering():
            return False
        sizes = self._shown(self.moves).abs()
        return bool((sizes[REMAINDER] > _LARGE_SHARE * sizes.max(axis=1)).any())

    def _tables(self) -> Iterator[tuple[str, pd.DataFrame]]:
        if self._labels:
            yield "Values", self._shown(self.values).map(value_text).set_axis(self._labels)
        if self._has_deviations:
            shown = self._in_words(self.deviation, self.difference).drop(columns=self.baseline)
            yield f"Deviation from {self.baseline}", shown
        if self._has_deviations and (parts := self._mattering()):
            title = f"From {AS_IS} to {self.explained}: each switch alone"
            yield title, self._in_words(self.causes[parts], self.moves[parts])

    def _sentences(self) -> list[str]:
        low, high = self.visited.min(), self.visited.max()
        axes = (("T", 1.0, "K"), ("P", 1e-5, "bar"))
        ends = [(low[f"{x}_min"] * scale, high[f"{x}_max"] * scale, unit) for x, scale, unit in axes]
        spans = [span(*each) for each in ends if not math.isnan(each[0])]
        return self._counts + [f"Visited: {' and '.join(spans)}."] * bool(spans)

    def _lists(self) -> Iterator[tuple[str, list[str]]]:
        excursions = [
            f"{run}: {' for '.join(filter(None, [method, subject]))}: {reason}."
            for run, subject, method, reason in self.out_of_range.itertuples(index=False)
        ]
        failures = [
            f"{label}: {reason}" + (f" (in {self._lines[label]})" if label in self._lines else "")
            for label, reason in self.failures.items()
        ]
        sections = {"Failed": failures, "Out of range": excursions, "Notes": self.notes}
        return ((title, lines) for title, lines in sections.items() if lines)

    def remarks(self) -> list[str]:
        """All that is printed under the tables: failures, methods out of range, and notes."""
        return [f"{title.removesuffix('s')}: {line}" for title, lines in self._lists() for line in lines]

    def to_frame(self) -> pd.DataFrame:
        """A row for each output, with its values, and its deviations and causes in %."""
        names = self.values.index
        parts = [
            pd.DataFrame(
                {"output": names, "unit": [self.units.get(name, "") for name in names]}, index=names
            ),
            self.values,
            self.deviation.drop(columns=self.baseline).add_prefix("deviation of "),
            self.causes.add_prefix("caused by "),
            pd.DataFrame({"no verdict": [self.no_verdict.get(name, "") for name in names]}, index=names),
        ]
        return pd.concat([part.reset_index(drop=True) for part in parts], axis=1)

    def _doubtful(self, row: int) -> set[str]:
        """The runs in which this output rests on a method that was out of its range."""
        moved = self.moves.abs().gt(ROUNDING * self.values[AS_IS].abs(), axis=0)
        values, runs = self.values.iloc[row], set()
        for run, subject in zip(self.out_of_range["run"], self.out_of_range["property"], strict=True):
            part = subject.partition(" of ")[0]
            if part in moved and moved[part].any():
                rests_on_it = moved[part].iloc[row]
            else:  # The causes do not show what rests on it, so all that this run moves is in doubt.
                rests_on_it = values[run] != values[self.baseline if run == AS_IS else AS_IS]
            runs |= {run} if rests_on_it else set()
        return runs

    def figure(self, on_screen: bool = False) -> "Figure":
        """The plot, neither shown nor saved."""
        from ...plotting.impact import Row, draw_impact

        if not self._has_deviations:
            reasons = [*(f"{label} failed: {why}" for label, why in self.failures.items()), *self.notes]
            raise ValueError(" ".join(["There is no deviation to plot.", *reasons[:1]]))
        parts, rows = self._mattering(), []
        for index, label in zip(self._rows or range(len(self.values)), self._labels, strict=True):
            if (name := self.values.index[index]) in self.no_verdict:
                continue
            absolute = name in self.near_zero
            offsets, moves = (self.difference, self.moves) if absolute else (self.deviation, self.causes)
            by_run, by_part = offsets.drop(columns=self.baseline).iloc[index], moves[parts].iloc[index]
            figures = ({str(key): value for key, value in each.items()} for each in (by_run, by_part))
            rows.append(Row(label, absolute, next(figures), next(figures), self._doubtful(index)))
        titles = f"Deviation from {self.baseline}", f"From {AS_IS} to {self.explained}: each switch alone"
        return draw_impact(rows, titles, set(self.failures), on_screen)

    def plot(self, path: PathLike | None = None) -> "Figure":
        """Each output's deviations, and beside them their causes. With ``path``, the figure is saved."""
        from ...plotting.canvas import save

        return save(self.figure(on_screen=path is None), path)

    def __repr__(self) -> str:
        blocks = [f"{title}\n{table.to_string(line_width=_WIDTH)}" for title, table in self._tables()]
        blocks += filter(None, ["\n".join(textwrap.fill(each, _WIDTH) for each in self._sentences())])
        wrap = textwrap.TextWrapper(_WIDTH, "- ", "  ", break_on_hyphens=False).fill
        blocks += ["\n".join([title, *map(wrap, lines)]) for title, lines in self._lists()]
        return "\n\n".join(blocks)

    def _repr_html_(self) -> str:
        return notebook.block(
            *(notebook.heading(title) + notebook.table(table) for title, table in self._tables()),
            *map(notebook.paragraph, self._sentences()),
            *(notebook.heading(title) + notebook.bullets(lines) for title, lines in self._lists()),
        )
