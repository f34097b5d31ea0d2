"""One run of a user's function or script, and what each way of running it must offer."""

import math
import traceback
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from ...core.notices import Notice, PairWarning, RangeWarning
from ...plugin.switch_report import Switch
from ...plugin.watching.ranges import Excursion
from ...plugin.watching.visits import Point, Visits
from ...plugin.whole_program.reach import Reach
from ..programs.tracebacks import users_line

AS_IS = "as is"
ROUNDING = 1e-10
"""An output smaller than this in every run is taken for the residual of a solver."""
SHOWN_PERCENT = 0.005
"""A smaller deviation is printed as 0.00 %."""
_MOST_LISTED = 8


def listed(names: Iterable[object]) -> str:
    unique = list(dict.fromkeys(map(str, names)))
    rest = len(unique) - _MOST_LISTED
    return ", ".join(unique[:_MOST_LISTED]) + f" and {rest} more" * (rest > 0)


class Seen(NamedTuple):
    """What watching a run has shown. The flags and the names of classes are those of ``Visits``."""

    points: set[Point]
    watched: bool
    used: bool
    stale: bool
    strangers: set[str]
    holders: set[str]
    out_of_range: list[Excursion]

    @classmethod
    def of(cls, visits: Visits, excursions: Iterable[Excursion]) -> "Seen":
        first: dict[object, Excursion] = {}
        for each in excursions:
            first.setdefault((each.property, each.method) if each.property else each, each)
        flags = visits.watched, visits.used, visits.stale
        return cls(visits.points, *flags, visits.strangers, visits.holders, list(first.values()))


@dataclass
class Run:
    values: dict[Hashable, float] = field(default_factory=dict)
    failure: str = ""
    line: str = ""
    """The user's own line at which it failed."""
    traceback: str = ""
    switches: list[Switch | Reach] = field(default_factory=list)
    seen: Seen | None = None
    remarks: list[str] = field(default_factory=list)
    poor_pairs: list[str] = field(default_factory=list)
    """A sentence for each pair of fluids whose reference is poor, and which bears on the run."""
    is_partial: bool = False
    """Whether it used something that its switch did not reach."""
    beyond_target: set[Hashable] = field(default_factory=set)
    """The outputs that come from objects which the function builds, and which are no target."""

    def fail(self, error: BaseException) -> None:
        self.failure = f"{type(error).__name__}: {error}".removesuffix(": ")
        self.line = users_line(error)
        self.traceback = "".join(traceback.format_exception(error))

    def note_switches(self, notices: Iterable[Notice]) -> None:
        """Call it after the user's code, in which a switch learns what it does not reach."""
        for notice in {notice.kind: notice for notice in notices}.values():
            if not issubclass(notice.category, RangeWarning):
                (self.poor_pairs if notice.category is PairWarning else self.remarks).append(notice.message)
        for switch in self.switches:
            self.is_partial |= bool(switch.unreached)
            self.remarks += [
                f"no switch reaches {what}: {why.rstrip('.')}." for what, why in switch.unreached.items()
            ]

    def changes_from(self, other: "Run", tolerance: float = 0.0) -> dict[Hashable, float]:
        """By output, how far two runs are apart; NaN if only one has a number."""
        found = {}
        for name in {**other.values, **self.values}:
            a, b = (run.values.get(name, math.nan) for run in (self, other))
            same = math.isclose(a, b, rel_tol=tolerance, abs_tol=ROUNDING if tolerance else 0.0)
            if not (same or (math.isnan(a) and math.isnan(b))):
                found[name] = abs(a - b)
        return found


class Runner(Protocol):
    """Runs a function or a script. Methods go by their labels."""

    @property
    def units(self) -> dict[Hashable, str]: ...

    def parts(self, label: str) -> list[list[str]]:
        """The properties that a method switches, in groups that are first tried together."""

    def run(self, label: str, parts: Sequence[str] = (), *, watch: bool = False) -> Run:
        """``label`` may be ``AS_IS``. With ``parts``, only those are switched."""
