"""The ``REVISED`` methods: compact forms fitted to CoolProp's reference equations.

They are no independent evidence. ``comparisons/studies/revise.py`` writes the coefficients.
"""

import json
from dataclasses import replace
from importlib.resources import files

from ..core.equation import Correlation, Source

_RECORDS = json.loads(files(__package__).joinpath("revised.json").read_text(encoding="utf-8"))
SOURCE = Source("this package", "Fitted to the reference equations in CoolProp")
EQUATIONS = tuple(replace(Correlation.from_record(record), source=SOURCE) for record in _RECORDS)
