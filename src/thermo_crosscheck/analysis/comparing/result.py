"""The result of ``compare``."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import pandas as pd

from ...core.equation import AS_PRINTED
from ...core.properties import PROPERTIES, REFERENCE_EOS, find_property
from ...core.safe_writing import PathLike
from ...mixtures.models import CORRESPONDING_STATES
from ...plugin.switch import Switch, use
from .judging import Case, Judgement

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _point_rows(case: Case, judged: Judgement) -> pd.DataFrame:
    grid = judged.grid
    return pd.DataFrame(
        {
            "fluid": case.fluid,
            "property": case.quantity.name,
            "method": judged.candidate.name,
            "T": grid.T,
            "P": [point.P for point in grid.points],
            **{f"x_{name}": [point.zs[i] for point in grid.points] for i, name in enumerate(case.components)},
            "state": grid.state,
            "value": judged.values,
            "reference": grid.baseline,
            "deviation": judged.deviations,
            "reason": judged.reasons,
            "flag": judged.flags,
        }
    )


def _remarks(case: Case) -> list[str]:
    """The points that are in no statistic or are flagged, with methods that share a cause together."""
    methods: dict[str, list[str]] = {}
    for judged in case.judgements:
        total = len(judged.reasons)
        for reason, count in Counter(filter(None, judged.reasons)).most_common(2):
            methods.setdefault(f"{count} of {total} points left out: {reason}", []).append(
                judged.candidate.name
            )
        if flags := list(filter(None, judged.flags)):
            text = f"{len(flags)} of {total} points judged, but flagged: {flags[-1]}"
            methods.setdefault(text, []).append(judged.candidate.name)
    everyone = len(case.judgements)
    return [
        f"{case.quantity.name}, {'every method' if len(names) == everyone > 1 else ', '.join(names)}: {text}."
        for text, names in methods.items()
    ]


class Comparison:
    """Methods set beside a baseline: CoolProp's reference equation, or the user's measurements."""

    def __init__(self, cases: Sequence[Case], target: Any = None, notes: Sequence[str] = ()) -> None:
        self._cases, self._target, self._notes = list(cases), target, list(notes)

    @cached_property
    def table(self) -> pd.DataFrame:
        """The summary, with fluid, property and method as plain columns."""
        rows = [{**row, "baseline": case.baseline} for case in self._cases for row in case.summary_rows()]
        return pd.DataFrame(rows).astype({"rank": "Int64"})

    @property
    def summary(self) -> pd.DataFrame:
        """One row a method, best first. The index has the property and fluid too, if there are several."""
        single = [level for level in ("fluid", "property") if self.table[level].nunique() == 1]
        table = self.table.drop(columns=single)
        return table.set_index([level for level in ("fluid", "property", "method") if level not in single])

    @cached_property
    def points(self) -> pd.DataFrame:
        """One row a method and state. A row with a ``reason`` is in no statistic; ``deviation`` is in %."""
        frames = [_point_rows(case, judged) for case in self._cases for judged in case.judgements]
        return pd.concat(frames, ignore_index=True)

    @property
    def baseline(self) -> str:
        return ", ".join(dict.fromkeys(case.baseline for case in self._cases))

    @property
    def notes(self) -> list[str]:
        """What was left out, flagged or assumed."""
        own = [note for case in self._cases for note in (*case.notes, *_remarks(case))]
        return list(dict.fromkeys([*self._notes, *own]))

    def __getitem__(self, property: str) -> "Comparison":
        quantity = find_property(property, tuple(dict.fromkeys(case.quantity for case in self._cases)))
        return Comparison([case for case in self._cases if case.quantity is quantity], self._target)

    def best(self, *, independent: bool = False) -> str:
        """The top-ranked method. With ``independent``, the best that is not itself a fit to the reference."""
        if len(self._cases) > 1:
            raise ValueError(
                "This comparison has several properties or fluids. Take one, as result['gas-viscosity']."
            )
        [case] = self._cases
        # A mixture's baseline has no stand-in among the methods, as COOLPROP is for a pure fluid's.
        if case.components and case.baseline in (REFERENCE_EOS, CORRESPONDING_STATES) and not independent:
            return case.baseline
        for row in case.summary_rows():
            excluded = row["method"].endswith(AS_PRINTED) or (independent and row["from_reference"])
            if row["rank"] > 0 and not excluded:
                return str(row["method"])
        raise ValueError("No method of this kind is ranked.")

    def select_best(self, target: Any = None, *, independent: bool = False) -> Switch:
        """Select the best method for each property on the object that was compared, or on ``target``."""
        target = self._target if target is None else target
        if target is None:
            raise ValueError("The comparison was made by name. Pass the thermo object on which to select.")
        whole = Switch("the best")
        try:
            for case in self._cases:
                if case.quantity in PROPERTIES:
                    name = Comparison([case]).best(independent=independent)
                    record = next(
                        (j.candidate.record for j in case.judgements if j.candidate.name == name), None
                    )
                    method = record if record and record.status == "fitted" else name
                    whole.absorb(use(target, method, properties=case.quantity.name, component=case.CAS))
        except BaseException:
            whole.restore()
            raise
        return whole

    def plot(self, path: PathLike | None = None) -> "Figure":
        """Values above, deviations below, and each method's range. With ``path``, the figure is saved."""
        from ...plotting.deviations import plot_comparison

        return plot_comparison(self.table, self.points, path)

    def __repr__(self) -> str:
        shown = self.summary[["n", "aape", "max_ape", "bias", "r2", "T_min", "T_max", "default", "rank"]]
        title = f"{', '.join(self.table.fluid.unique())}: deviation in % from {self.baseline}"
        return "\n".join([title, shown.to_string(float_format="{:.4g}".format), *self.notes])
