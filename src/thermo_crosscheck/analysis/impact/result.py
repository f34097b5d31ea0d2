"""The result of ``impact``."""

from typing import NamedTuple

import pandas as pd

from .bench import Bench, Plan, Run

AS_IS = "as is"


class Runs(NamedTuple):
    whole: dict[str, Run]
    alone: dict[str, Run]
    again: Run
    baseline: str
    explained: str | None


class Impact:
    def __init__(self, runs: Runs, plans: dict[str, Plan], bench: Bench) -> None:
        self.values = pd.DataFrame({label: run.values for label, run in runs.whole.items()}, dtype=float)
        base = self.values[runs.baseline]
        self.deviation = 100 * self.values.sub(base, axis=0).div(base, axis=0)
        alone = pd.DataFrame({label: run.values for label, run in runs.alone.items()}, dtype=float)
        self.causes = 100 * alone.sub(self.values[AS_IS], axis=0).div(base, axis=0)
        self.failures = {label: run.failure for label, run in runs.whole.items() if run.failure}
        self._runs = runs
