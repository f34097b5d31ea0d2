"""The result of ``compare``."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import pandas as pd

from ...core import notebook
from ...core.notices import DisputedWarning, warn
from ...core.properties import ALL_PROPERTIES, Kind, Property, find_property
from ...core.safe_writing import PathLike
from ...core.state_properties import find_state_property
from ...core.user_terms import UserTerms
from ...plugin.switch import Switch, use
from .advice import Advice, advise, baseline_is_a_method, first_choice
from .judging import Case
from .tables import HEADINGS, point_rows, remarks, set_overview, set_rows, short_remarks

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SHOWN = ["n", "aape", "max_ape", "bias", "r2", "within", "T_min", "T_max", "default", "rank"]


def _best(case: Case, independent: bool) -> str:
    if baseline_is_a_method(case) and not (independent or case.objection):
        return case.baseline
    if best := first_choice(case, independent):
        return best.candidate.name
    # The baseline has no rank against itself, but may be all that was named.
    for judged in case.judgements:
        if case.standing(judged).coverage > 0 and not (independent or case.ranked()):
            return judged.candidate.name
    raise ValueError(f"No method of this kind is ranked. {case.objection}".strip())


class Comparison:
    """Methods set beside a baseline: CoolProp's reference equation, or the user's measurements."""

    def __init__(
        self,
        cases: Sequence[Case],
        target: object = None,
        notes: Sequence[str] = (),
        named: bool = False,
        terms: UserTerms | None = None,
    ) -> None:
        self._cases, self._target, self._notes, self._named = list(cases), target, list(notes), named
        self.terms = terms or UserTerms()
        """The names and units of what people read. The frames keep our own names, and SI units."""

    @cached_property
    def advice(self) -> list[Advice]:
        """For each fluid and property: the method to ``use``, and a ``sentence`` with the default's error."""
        return [advise(case, self._named) for case in self._cases]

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
        frames = [point_rows(case, judged) for case in self._cases for judged in case.judgements]
        return pd.concat(frames, ignore_index=True)

    @cached_property
    def sets(self) -> pd.DataFrame:
        """One row a method and set of measurements, with its authors and year. Empty without data."""
        return pd.DataFrame([row for case in self._cases for row in set_rows(case)])

    @property
    def baseline(self) -> str:
        return ", ".join(dict.fromkeys(case.baseline for case in self._cases))

    @property
    def kind(self) -> Kind:
        """The physical quantity of the first property, with its units."""
        return self._cases[0].quantity.kind

    @property
    def grades(self) -> pd.DataFrame:
        """The baseline's ``grade`` and ``source``, by fluid and property."""
        return self.table.groupby(["fluid", "property"], sort=False)[["grade", "source"]].first()

    @property
    def notes(self) -> list[str]:
        """What was left out, flagged or assumed."""
        own = [note for case in self._cases for note in (*case.notes, *remarks(case))]
        return list(dict.fromkeys([*self._notes, *own]))

    @property
    def short_notes(self) -> list[str]:
        """The notes that the advice does not give, with those on single methods folded together."""
        own = [note for case in self._cases for note in (*case.notes, *short_remarks(case))]
        said = " ".join(each.sentence for each in self.advice)
        return [note for note in dict.fromkeys([*self._notes, *own]) if note not in said]

    def __getitem__(self, property: str) -> "Comparison":
        held = tuple(dict.fromkeys(case.quantity for case in self._cases))
        of_state = find_state_property(property)
        by_phase = tuple(each for each in held if isinstance(each, Property))
        quantity = of_state if of_state in held else find_property(property, by_phase)
        cases = [case for case in self._cases if case.quantity is quantity]
        return Comparison(cases, self._target, (), self._named, self.terms)

    def best(self, *, independent: bool = False) -> str:
        """The top-ranked method. With ``independent``, the best that is not itself a fit to the reference.

        Where the reference is disputed, it warns and names the method that the witnesses support.
        """
        if len(self._cases) > 1:
            raise ValueError(
                "This comparison has several properties or fluids. Take one, as result['gas-viscosity']."
            )
        [case] = self._cases
        name = _best(case, independent)
        if case.objection:
            warn(f"{case.objection} {name} is named on the witnesses' word.", DisputedWarning)
        return name

    def select_best(self, target: object = None, *, independent: bool = False) -> Switch:
        """Select the best method for each property on the object that was compared, or on ``target``.

        A property whose baseline is disputed stays as it is, with a warning.
        """
        target = self._target if target is None else target
        if target is None:
            raise ValueError("The comparison was made by name. Pass the thermo object on which to select.")
        whole = Switch("the best")
        try:
            for case in self._cases:
                label = f"{case.quantity.name} of {case.fluid}"
                if case.objection:
                    whole.skipped[label] = case.objection.rstrip(".")
                    warn(f"No method is selected for the {label}. {case.objection}", DisputedWarning)
                elif case.quantity not in ALL_PROPERTIES:
                    whole.skipped[label] = "thermo has no object on which to select a method for it"
                else:
                    name = _best(case, independent)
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

        return plot_comparison(self.table, self.points, path, self.terms)

    def _title(self) -> str:
        return self.terms.name(f"{', '.join(self.table.fluid.unique())}: deviation in % from {self.baseline}")

    def _answers(self) -> list[str]:
        several = self.table.fluid.nunique() > 1
        lines = [f"{f'{each.fluid}, ' * several}{each.property}: {each.sentence}" for each in self.advice]
        return list(map(self.terms.reword, lines))

    def _shown(self) -> pd.DataFrame:
        return self.summary[[name for name in _SHOWN if name in self.table]]

    def _grade_lines(self) -> list[str]:
        several = self.table.fluid.nunique() > 1
        return [
            f"{f'{self.terms.name(case.fluid)}, ' * several}{case.quantity.name}: "
            f"{case.basis.grade} ({case.basis.source})"
            for case in self._cases
        ]

    def set_overviews(self) -> list[pd.DataFrame]:
        """The mean deviation of each set from the leading methods, if there are sets to tell apart."""
        return [table for case in self._cases if not (table := set_overview(case)).empty]

    def __repr__(self) -> str:
        tables = [
            table.to_string(float_format="{:.4g}".format) for table in (self._shown(), *self.set_overviews())
        ]
        notes = map(self.terms.reword, self.short_notes)
        return "\n".join([*self._answers(), "", self._title(), *self._grade_lines(), *tables, *notes])

    def _repr_html_(self) -> str:
        shown = self._shown().astype({"rank": float}).rename(columns=HEADINGS)
        shown["default"] = shown["default"].map({True: "default", False: ""})
        return notebook.block(
            *map(notebook.paragraph, self._answers()),
            notebook.heading(self._title()),
            notebook.bullets(self._grade_lines()),
            *map(notebook.table, [shown, *self.set_overviews()]),
            notebook.bullets(map(self.terms.reword, self.short_notes)),
        )
