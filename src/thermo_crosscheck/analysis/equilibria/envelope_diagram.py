"""The phase envelope of one composition: each model's lines as tables, and the measurements that belong."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from ...core.errors import NoSuchStateError
from ...core.ranges import Mask
from ...files.equilibria.points import Equilibria
from ...reference.equilibrium.phase_envelope import Boundary
from .binary_diagram import Tables
from .components import Components
from .diagram_result import CRICONDENBAR, CRICONDENTHERM, CRITICAL_POINT
from .measured_points import fractions
from .tie_lines import Solver

_SAME_FRACTION = 0.02
"""As a share of the fraction or of its complement, whichever is less."""


def landmarks(boundary: Boundary) -> dict[str, tuple[float, float]]:
    found = {
        CRITICAL_POINT: boundary.critical,
        CRICONDENTHERM: boundary.cricondentherm,
        CRICONDENBAR: boundary.cricondenbar,
    }
    return {name: (float(point[0]), float(point[1])) for name, point in found.items() if point}


def _remarks(solver: Solver, boundary: Boundary, is_mixture: bool) -> Iterator[str]:
    if not boundary.lines:
        yield "no envelope is found"
    elif not solver.has_critical_point:
        yield "this kind of model has no critical point, so its lines do not meet"
    elif is_mixture and (
        lacking := [n for n in (CRITICAL_POINT, CRICONDENTHERM, CRICONDENBAR) if n not in landmarks(boundary)]
    ):
        yield f"the envelope does not close, and no {' or '.join(lacking)} is found"


def envelope_tables(
    solvers: Mapping[str, Solver], boundaries: Mapping[str, Boundary], components: Components
) -> Tables:
    frames, summary = [], []
    remarks: dict[str, list[str]] = {}
    for method, solver in solvers.items():
        boundary = boundaries[method]
        for index, line in enumerate(boundary.lines):
            frames.append(
                pd.DataFrame({"method": method, "line": index, "kind": line.kind, "T": line.T, "P": line.P})
            )
        summary += [(method, name, *point) for name, point in landmarks(boundary).items()]
        for text in _remarks(solver, boundary, len(components.CASs) > 1):
            remarks.setdefault(text, []).append(method)
    if not frames:
        raise NoSuchStateError(f"No phase envelope of {components.composition} is found.")
    notes = [f"{', '.join(methods)}: {text}." for text, methods in remarks.items()]
    return Tables(
        pd.concat(frames, ignore_index=True),
        pd.DataFrame(summary, columns=["method", "point", "T", "P"]),
        notes,
    )


def rows_of_composition(data: Equilibria, components: Components) -> Mask:
    """The rows whose liquid or vapor is the mixture itself."""
    zs = np.array(components.zs)
    slack = _SAME_FRACTION * np.minimum(zs, 1 - zs) + 1e-4
    both = [np.abs(fractions(data, components, dew) - zs) <= slack for dew in (False, True)]
    return np.asarray(both[0].all(axis=1) | both[1].all(axis=1))
