"""The result of ``audit``."""

from dataclasses import dataclass

import pandas as pd

from ...core import notebook

FAR = 1.0
"""thermo's default is far from the best if its mean error is this many percentage points more."""
DEFAULTS_COLUMNS = [
    "fluid",
    "property",
    *(column for role in ("default", "best", "independent") for column in (role, f"{role}_aape")),
    "default_coverage",
    "grade",
    "source",
    "CAS",
]
_LISTED_IN_FULL = 5


@dataclass(repr=False)
class Audit:
    summary: pd.DataFrame
    """By fluid, property and method, best first, with the columns of a comparison's summary."""
    defaults: pd.DataFrame
    """By fluid and property: thermo's default beside the best method, on the points that both cover.

    Where witnesses contradict the reference, there is no best.
    """
    notes: list[str]
    """What could not be audited."""
    disputes: tuple[str, ...] = ()
    """Each reference that witnesses contradict, and how. No default is called poor by it."""
    _lacking: frozenset[str] = frozenset()
    """The notes that only say that CoolProp has no model."""

    def poor_defaults(self, margin: float = FAR) -> pd.DataFrame:
        """Where the default's mean error is ``margin`` percentage points over the best's, worst first."""
        gap = (self.defaults.default_aape - self.defaults.best_aape).sort_values(ascending=False)
        return self.defaults.loc[gap[gap > margin].index]

    def remarks(self) -> list[str]:
        """What limits the verdicts, then the notes in brief."""
        lines = [f"No verdict: {dispute}" for dispute in self.disputes]
        if "grade" not in self.defaults:
            lines.append("This audit was made without grading the references. Run it again to trust it.")
        elif estimates := int((self.poor_defaults().grade == "estimate").sum()):
            lines.insert(0, f"In {estimates} of these cases the reference is itself an estimate.")
        if len(self._lacking) <= _LISTED_IN_FULL:
            return [*lines, *self.notes]
        folded = f"{len(self._lacking)} cases are left out because CoolProp has no model for the property."
        return [*lines, *(note for note in self.notes if note not in self._lacking), folded]

    def _headline(self) -> str:
        count = f"{len(self.poor_defaults())} of {len(self.defaults)}"
        return f"thermo's default is far from the best in {count} cases."

    def __repr__(self) -> str:
        poor = self.poor_defaults()
        table = [poor.to_string(float_format="{:.3g}".format)] if len(poor) else []
        return "\n".join([self._headline(), *table, *self.remarks()])

    def _repr_html_(self) -> str:
        poor = self.poor_defaults().drop(columns=["default_coverage", "CAS"], errors="ignore")
        poor = poor.rename(columns=lambda name: name.replace("_aape", ": mean %"))
        return notebook.block(
            notebook.heading(self._headline()),
            notebook.table(poor) if len(poor) else "",
            notebook.bullets(self.remarks()),
        )
