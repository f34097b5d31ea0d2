"""The shipped table: the revised parameters, and what is known of each pair's accuracy.

``comparisons/pairs/make_table.py`` writes it, and says what each column holds.
"""

from functools import cache
from importlib.resources import files
from typing import NamedTuple

from ...core.ranges import Range
from .parameters import REDUCING, Pair, named_pair

FILES = ("checked.tsv", "estimated.tsv")


class Entry(NamedTuple):
    """Deviations are fractions of a bubble pressure."""

    revised: Pair | None
    """None where CoolProp's pair stays."""
    basis: str
    """What the pair was set against, or made from."""
    deviation: float
    """Of the pair that REFERENCE takes: measured, or else typical of pairs with this basis."""
    own_deviation: float
    """The same for CoolProp's own parameters, or for the Lorentz-Berthelot rule where it has none."""
    stored: str
    """The :func:`fingerprint` of what CoolProp had when the table was made."""
    T_range: Range | None
    points: int
    DOIs: tuple[str, ...]


def fingerprint(pair: Pair) -> str:
    """A number that changes with any parameter."""
    weighted = sum(weight * value for weight, value in enumerate(pair.parameters.values(), 1))
    return "" if pair.origin == "missing" else f"{weighted:.7f}"


@cache
def _rows() -> dict[tuple[str, str], tuple[list[str], str]]:
    """The lines are left as text, because a program needs a few of some 8500."""
    rows = {}
    for name in FILES:
        header, *lines = files(__package__).joinpath(name).read_text(encoding="utf-8").splitlines()
        columns = header.split("\t")
        for line in lines:
            first, second, _ = line.split("\t", 2)
            rows[first, second] = columns, line
    return rows


@cache
def entry(first: str, second: str) -> Entry | None:
    """The table's row for two CAS numbers, in either order."""
    if not (found := _rows().get((first, second)) or _rows().get((second, first))):
        return None
    row = {column: text for column, text in zip(found[0], found[1].split("\t"), strict=False) if text}
    parameters = {name: float(row[name]) for name in (*REDUCING, "Fij") if name in row}
    for term in row.get("excess", "").split():
        exponents, n = term.split("=")
        parameters[f"excess_{exponents}"] = float(n)
    return Entry(
        named_pair((row["first"], row["second"]), "revised", parameters) if parameters else None,
        row["basis"],
        float(row["deviation"]) / 100,
        float(row["own_deviation"]) / 100,
        row.get("stored", ""),
        Range(float(row["T_min"]), float(row["T_max"])) if "T_min" in row else None,
        int(row.get("points", 0)),
        tuple(row.get("DOIs", "").split()),
    )
