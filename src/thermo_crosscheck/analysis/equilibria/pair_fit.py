"""The result of ``fit_pair``, and its file."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from ...core import notebook
from ...core.pair_parameters import FittedPair
from ...core.ranges import Range
from ...core.safe_writing import PathLike, whole_file
from ...core.user_terms import UserTerms

if TYPE_CHECKING:
    import pandas as pd

FORMAT = "thermo-crosscheck pair fit"
FORMAT_VERSION = 1
STAGES = ("before", "after", "left out")
_HEADINGS = {"n": "points", "aape": "mean %", "max_ape": "max %", "bias": "bias %", "vapor": "vapor, mol %"}


class Deviation(NamedTuple):
    """Of the bubble and dew pressures, in %, over the ``n`` points at which the model has one."""

    n: int
    aape: float
    max_ape: float
    bias: float
    vapor: float
    """The mean error of the vapor's composition in mole percent. It is NaN if no vapor is known."""
    failed: int


def _number(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError(f"{value!r} is not a number")
    return value


def _numbers(values: Mapping[str, Any]) -> dict[str, float]:
    return {name: float(_number(value)) for name, value in values.items()}


@dataclass(frozen=True, repr=False)
class PairFit:
    """Pass it to ``use`` or ``everywhere``, or among the methods of ``compare`` or ``phase_diagram``."""

    pair: FittedPair
    names: tuple[str, str]
    baseline: str
    """``REFERENCE``, or the source of the data."""
    previous: dict[str, float]
    """The parameters before the fit."""
    before: Deviation
    after: Deviation
    left_out: Deviation
    """Each point by a fit that did not see it."""
    notes: list[str]
    terms: UserTerms = field(default_factory=UserTerms, compare=False)
    """The names and units in which it is shown. They are not saved."""

    @property
    def model(self) -> str:
        return self.pair.model

    @property
    def method(self) -> str:
        """Its name in a comparison or a diagram."""
        return f"{self.model} fitted"

    @property
    def parameters(self) -> dict[str, float]:
        return dict(self.pair.parameters)

    @property
    def _stages(self) -> dict[str, Deviation]:
        return dict(zip(STAGES, (self.before, self.after, self.left_out), strict=True))

    @property
    def summary(self) -> "pd.DataFrame":
        """The deviations before the fit, after it, and at points that were left out of it."""
        import pandas as pd

        return pd.DataFrame(list(self._stages.values()), pd.Index(STAGES, name="stage"))

    def to_record(self) -> dict[str, object]:
        return {
            "format": FORMAT,
            "version": FORMAT_VERSION,
            "model": self.model,
            "CASs": list(self.pair.CASs),
            "names": list(self.names),
            "parameters": self.parameters,
            "T_range": list(self.pair.T_range[:2]),
            "baseline": self.baseline,
            "previous": self.previous,
            "deviations": {
                stage: {name: None if math.isnan(value) else value for name, value in found._asdict().items()}
                for stage, found in self._stages.items()
            },
            "notes": self.notes,
        }

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> "PairFit":
        if record["version"] > FORMAT_VERSION:
            raise ValueError(f"its format version, {record['version']}, needs a newer thermo-crosscheck")

        def deviation(stage: str) -> Deviation:
            stored = [record["deviations"][stage][name] for name in Deviation._fields]
            return Deviation._make(math.nan if value is None else _number(value) for value in stored)

        (first, second), (low, high) = map(str, record["CASs"]), map(_number, record["T_range"])
        pair = FittedPair(record["model"], (first, second), _numbers(record["parameters"]), Range(low, high))
        first, second = map(str, record["names"])
        before, after, left_out = map(deviation, STAGES)
        baseline, notes = str(record["baseline"]), list(map(str, record["notes"]))
        return cls(
            pair, (first, second), baseline, _numbers(record["previous"]), before, after, left_out, notes
        )

    def save(self, path: PathLike) -> None:
        """Write a JSON file that ``load_fit`` opens."""
        with whole_file(path) as scratch:
            scratch.write_text(json.dumps(self.to_record(), indent=2) + "\n", encoding="utf-8")

    def headline(self) -> list[str]:
        """What was fitted, and each parameter that changed."""
        span, names = (
            self.terms.T.span(*self.pair.T_range[:2], 5),
            " + ".join(map(self.terms.name, self.names)),
        )
        changed = {name: value for name, value in self.parameters.items() if value != self.previous.get(name)}
        return [
            f"{self.model} for {names}, fitted to {self.baseline} at {span}",
            *(
                f"{name} = {value:.4f} (it was {self.previous.get(name, 0.0):.4f})"
                for name, value in (changed or self.parameters).items()
            ),
        ]

    def shown(self) -> "pd.DataFrame":
        """The summary as text, without the columns that say nothing."""
        table = self.summary.dropna(axis="columns", how="all")
        table = table if table.failed.any() else table.drop(columns="failed")
        text = table.map(lambda v: str(v) if isinstance(v, int) else "" if math.isnan(v) else f"{v:.2f}")
        return text.rename(columns=_HEADINGS).rename_axis("pressure's deviation").reset_index()

    def shown_notes(self) -> list[str]:
        return list(map(self.terms.reword, self.notes))

    def __repr__(self) -> str:
        return "\n".join([*self.headline(), self.shown().to_string(index=False), *self.shown_notes()])

    def _repr_html_(self) -> str:
        title, *parameters = self.headline()
        return notebook.block(
            notebook.heading(title),
            *map(notebook.paragraph, parameters),
            notebook.table(self.shown(), index=False),
            notebook.bullets(self.shown_notes()),
        )
