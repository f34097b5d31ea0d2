"""What ``everywhere`` did. Programs silence warnings and swallow exceptions, so this is the record."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from ...core.notices import Notice, PairWarning
from ..changes import Changes
from ..switch_report import Report


@dataclass(repr=False)
class Reach(Report):
    """It fills while the program runs. As a context manager it makes all thermo's own again on exit."""

    method: str
    switched: dict[str, int] = field(default_factory=dict)
    """How many objects were switched, by their class and their fluids."""
    left: dict[str, str] = field(default_factory=dict)
    """Why objects stayed thermo's."""
    unreached: dict[str, str] = field(default_factory=dict)
    """What the program used that no switch can reach, and what follows from that."""
    fallbacks: dict[str, str] = field(default_factory=dict)
    """The values that thermo gave in place of the method, and why the method had none."""
    poor_pairs: list[str] = field(default_factory=list)
    """For each pair of fluids on which the reference is poor, how far off a result may be."""
    warnings: list[str] = field(default_factory=list)
    """The first warning of each kind, whether or not the program let it show."""
    notes: list[str] = field(default_factory=list)
    changes: Changes = field(default_factory=Changes, compare=False)
    _excluder: Callable[[object], None] | None = field(default=None, compare=False)
    _heard: set[str] = field(default_factory=set, compare=False)

    def exclude(self, target: object) -> None:
        """Make one object thermo's own again. Use it for an object that was built inside the block."""
        if self._excluder:
            self._excluder(target)

    def warned(self, notice: Notice) -> None:
        if (kind := notice.kind) not in self._heard:
            self._heard.add(kind)
            (self.poor_pairs if notice.category is PairWarning else self.warnings).append(notice.message)

    def filled_gap(self, what: str, why: str) -> None:
        self.fallbacks.setdefault(what, why)

    def __getstate__(self) -> object:
        return {**vars(self), "changes": Changes(), "_excluder": None}

    def _sections(self) -> Mapping[str, Sequence[str]]:
        counted = [what + f" ({count} objects)" * (count > 1) for what, count in self.switched.items()]
        return {
            f"Switched to {self.method}": counted or ["nothing"],
            "Left as thermo's": _with_reasons(self.left),
            "Not reached": _with_reasons(self.unreached),
            "thermo's own value was given for": _with_reasons(self.fallbacks),
            "Poor pairs": self.poor_pairs,
            "Warnings": self.warnings,
        }


def _with_reasons(entries: dict[str, str]) -> list[str]:
    return [f"{what}: {why.rstrip('.')}." for what, why in entries.items()]
