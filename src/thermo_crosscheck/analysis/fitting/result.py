"""The result of ``fit``, and its file."""

import json
import math
import re
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path
from typing import Any, cast

from numpy.typing import ArrayLike

from ...core import notebook
from ...core.equation import Correlation, FitRecord
from ...core.ranges import Values
from ...core.safe_writing import PathLike, whole_file
from ..equilibria import pair_fit

FORMAT = "thermo-crosscheck fit"
FORMAT_VERSION = 1
_STATISTICS = ("r2", "aape", "aad", "max_ape", "cv_aape")
_MAX_BYTES = 2**20
_MAX_NESTING = 20


def _for_json(values: dict[str, float]) -> dict[str, float | None]:
    return {name: value if math.isfinite(value) else None for name, value in values.items()}


def _from_json(values: dict[str, float | None], absent: float) -> dict[str, float]:
    return {name: absent if value is None else float(value) for name, value in values.items()}


@dataclass(frozen=True, repr=False)
class Fit:
    """A fitted correlation. Call it on T, or pass it to ``use`` or ``compare``. Errors are in %."""

    correlation: Correlation
    standard_errors: dict[str, float]
    n: int
    r2: float
    aape: float
    aad: float
    max_ape: float
    cv_aape: float
    """The mean error at points that were left out of the fit."""
    relative: bool
    alternatives: dict[str, float] = field(default_factory=dict)
    """The cross-validated error of each form that ``form="auto"`` tried."""
    notes: list[str] = field(default_factory=list)
    weighted: bool = False
    """Whether each point counted by its uncertainty, in the fit and in ``cv_aape``."""

    @property
    def name(self) -> str:
        return self.correlation.method

    @property
    def form(self) -> str:
        return self.correlation.to_record()["form"]

    @property
    def coefficients(self) -> dict[str, float]:
        """For a value in SI units."""
        return self.correlation.to_record()["coefficients"]

    @property
    def statistics(self) -> dict[str, float | None]:
        return {"n": self.n, **_for_json({name: getattr(self, name) for name in _STATISTICS})}

    def __call__(self, T: ArrayLike, *, extrapolate: bool = False) -> Values:
        return self.correlation(T, extrapolate=extrapolate)

    def to_record(self) -> dict[str, object]:
        return {
            "format": FORMAT,
            "version": FORMAT_VERSION,
            **self.correlation.to_record(),
            "standard_errors": _for_json(self.standard_errors),
            "statistics": self.statistics,
            "relative": self.relative,
            **({"weighted": True} if self.weighted else {}),
            "alternatives": _for_json(self.alternatives),
            "notes": self.notes,
        }

    def save(self, path: PathLike) -> None:
        """Write a JSON file that :func:`load_fit` opens."""
        with whole_file(path) as scratch:
            scratch.write_text(json.dumps(self.to_record(), indent=2) + "\n", encoding="utf-8")

    def _lines(self) -> tuple[str, str, str]:
        """What it is, its formula, and how well it fits."""
        record = self.correlation
        state = f"{record.pressure:g} Pa" if record.state == "isobar" else record.state
        return (
            f"{record.title}, {record.T_range}, {state}. {record.evidence}",
            f"{record.formula}  [{record.unit}]",
            f"n = {self.n}, r² = {self.r2:.6f}, AAPE = {self.aape:.3g} %, largest = {self.max_ape:.3g} %, "
            f"cross-validated = {self.cv_aape:.3g} %, AAD = {self.aad:.3g} {record.unit}",
        )

    def _error_of(self, name: str) -> str:
        return f"± {self.standard_errors[name]:.2g}" if name in self.standard_errors else "(not fitted)"

    def __repr__(self) -> str:
        title, formula, errors = self._lines()
        terms = [
            f"  {name} = {value:.8g} {self._error_of(name)}" for name, value in self.coefficients.items()
        ]
        return "\n".join([title, formula, *terms, errors, *self.notes])

    def _repr_html_(self) -> str:
        import pandas as pd

        title, formula, errors = self._lines()
        terms = pd.DataFrame(
            [(name, f"{value:.8g}", self._error_of(name)) for name, value in self.coefficients.items()],
            columns=["coefficient", "value", "standard error"],
        )
        return notebook.block(
            notebook.heading(title),
            notebook.paragraph(formula),
            notebook.table(terms, index=False),
            notebook.paragraph(errors),
            notebook.bullets(self.notes),
        )


def _nesting(text: bytes) -> int:
    """The depth of JSON's brackets, which Python's parser would follow until its stack is full."""
    tokens = re.findall(rb'"(?:[^"\\]|\\.)*+"?|([\[\]{}])', text)
    return max(accumulate(1 if token in b"[{" else -1 for token in tokens if token), default=0)


def load_fit(path: PathLike) -> Any:
    """Open a file that the result of ``fit`` or of ``fit_pair`` has saved. It gives that result again."""
    try:
        if Path(path).stat().st_size > _MAX_BYTES:
            raise ValueError("it is too large")
        text = Path(path).read_bytes()
        if _nesting(text.replace(b"\0", b"")) > _MAX_NESTING:
            raise ValueError(f"its brackets are nested more than {_MAX_NESTING} deep")
        record = json.loads(text)
        if isinstance(record, dict) and record.get("format") == pair_fit.FORMAT:
            return pair_fit.PairFit.from_record(record)
        if not isinstance(record, dict) or record.get("format") != FORMAT:
            raise ValueError(f'it lacks "format": "{FORMAT}"')
        if record["version"] > FORMAT_VERSION:
            raise ValueError(f"its format version, {record['version']}, needs a newer thermo-crosscheck")
        return Fit(
            Correlation.from_record(cast(FitRecord, record)),
            _from_json(record["standard_errors"], math.inf),
            int(record["statistics"]["n"]),
            **_from_json({name: record["statistics"][name] for name in _STATISTICS}, math.nan),
            relative=bool(record["relative"]),
            alternatives=_from_json(record["alternatives"], math.inf),
            notes=list(record["notes"]),
            weighted=bool(record.get("weighted")),
        )
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else str(error).rstrip(".")
        raise ValueError(f"{path} cannot be opened as a fit: {cause}.") from None
