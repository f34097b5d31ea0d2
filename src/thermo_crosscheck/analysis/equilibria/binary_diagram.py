"""The P-x-y or T-x-y diagram of a binary: each model's lines as tables, and the measurements that belong."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from ...core.errors import NoSuchStateError
from ...core.ranges import Array, Mask
from ...files.equilibria.points import Equilibria
from .binary_lines import Branch, End, Section
from .diagram_result import CRITICAL_POINT
from .measured_points import ISOTHERM_WIDTH, groups
from .tie_lines import Solver, TieLine

Held: TypeAlias = Literal["T", "P"]
_ISOBAR_WIDTH = 0.01
"""In ln P."""
_MOST_PANELS = 6
_PURE = 1e-11
_UNFINISHED = {
    End.OPEN: "its lines are still apart at {P:.4g} Pa, and are not followed further",
    End.FROZEN: "its lines end at {T:.5g} K, where the liquid would freeze",
    End.LOST: "its lines could not be followed beyond {T:.5g} K and {P:.4g} Pa",
}


class Tables(NamedTuple):
    points: pd.DataFrame
    summary: pd.DataFrame
    notes: list[str]


def _first(zs: Sequence[float]) -> float:
    return float(round(zs[0])) if min(zs) < _PURE else float(zs[0])


def _row(tie: TieLine) -> dict[str, float]:
    return {"T": tie.T, "P": tie.P, "x": _first(tie.xs), "y": _first(tie.ys)}


def _notable(branch: Branch, names: Sequence[str]) -> Iterator[tuple[str, TieLine]]:
    for end in (branch.ties[0], branch.ties[-1]):
        if min(end.xs) < _PURE and min(end.ys) < 1e-4:
            pure = names[end.xs[1] > 0.5]
            yield f"pure {pure}", end._replace(ys=end.xs)
    yield from (("azeotrope", tie) for tie in branch.azeotropes())
    last = branch.ties[-1]
    if branch.end is End.CRITICAL:
        yield CRITICAL_POINT, last
    if branch.end is End.TWO_LIQUIDS and last.other_liquid:
        yield from (("three phases", last._replace(xs=xs)) for xs in (last.xs, last.other_liquid))


def _remarks(solver: Solver, branches: Sequence[Branch]) -> Iterator[str]:
    for branch in branches:
        if branch.end in _UNFINISHED:
            yield _UNFINISHED[branch.end].format(**_row(branch.ties[-1]))
        if branch.end is End.TWO_LIQUIDS:
            yield "the liquid splits in two, and the level line joins the three phases"
    inner = [tie for branch in branches if branch.end is not End.FROZEN for tie in branch.ties[1:-1]]
    if doubt := next(filter(None, map(solver.doubt, inner)), ""):
        yield f"some points are in doubt: {doubt}"


def binary_tables(
    solvers: Mapping[str, Solver], names: Sequence[str], held: Held, values: Sequence[float]
) -> Tables:
    points: list[dict[str, object]] = []
    summary: list[dict[str, object]] = []
    remarks: dict[str, list[str]] = {}
    for value in values:
        where = f"{value:g} {'K' if held == 'T' else 'Pa'}"
        for method, solver in solvers.items():
            branches = (Section(solver, T=value) if held == "T" else Section(solver, P=value)).branches()
            for line, branch in enumerate(branches):
                points += [{"method": method, "line": line, **_row(tie)} for tie in branch.ties]
                summary += [
                    {"method": method, "point": name, **_row(tie)} for name, tie in _notable(branch, names)
                ]
            for text in (
                _remarks(solver, branches) if branches else [f"no liquid and vapor coexist at {where}"]
            ):
                remarks.setdefault(text, []).append(method)
    notes = [f"{', '.join(dict.fromkeys(methods))}: {text}." for text, methods in remarks.items()]
    if not points:
        Tcs = " and ".join(f"{Tc:.5g} K" for Tc in next(iter(solvers.values())).Tcs)
        advice = f"Their critical temperatures are {Tcs}." if held == "T" else "Try another pressure."
        raise NoSuchStateError(f"No liquid and vapor of {' and '.join(names)} coexist at {where}. {advice}")
    return Tables(
        pd.DataFrame(points), pd.DataFrame(summary, columns=["method", "point", "T", "P", "x", "y"]), notes
    )


def _scaled(held: Held, values: Array) -> Array:
    """In units of the width of one isotherm or isobar."""
    return np.asarray(values / ISOTHERM_WIDTH if held == "T" else np.log(values) / _ISOBAR_WIDTH)


def _series(data: Equilibria, held: Held) -> list[float]:
    """The data's isotherms or isobars, those with the most rows first."""
    values = getattr(data, held)
    index = groups(_scaled(held, values))
    return [
        float(np.median(values[index == each])) for each in np.argsort(-np.bincount(index), kind="stable")
    ]


def sections_of(data: Equilibria) -> tuple[Held, list[float]]:
    """The isotherms or the isobars that the data were measured on, whichever are fewer."""
    held: Held = "T" if len(_series(data, "T")) <= len(_series(data, "P")) else "P"
    return held, sorted(_series(data, held)[:_MOST_PANELS])


def rows_on(data: Equilibria, held: Held, values: Sequence[float]) -> tuple[Mask, Array]:
    """The rows that lie on one of the isotherms or isobars, and for each row the nearest of these."""
    apart = np.abs(_scaled(held, getattr(data, held))[:, None] - _scaled(held, np.array(values)))
    if not (rows := apart.min(axis=1) <= 1).any():
        unit = "K" if held == "T" else "Pa"
        asked, own = (
            ", ".join(f"{v:g} {unit}" for v in each) for each in (values, sorted(_series(data, held)[:8]))
        )
        raise NoSuchStateError(
            f"{data.source} has no point at {asked}. It has points at {own}. "
            f"Choose one of those, or leave {held} out."
        )
    return rows, np.array(values)[apart.argmin(axis=1)]
