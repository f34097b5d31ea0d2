"""What a switch did, and the way back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

from ..core import notebook
from .changes import EQUATION_OF_STATE as EQUATION_OF_STATE
from .changes import Changes
from .protocols import Gaps


class Report:
    """Lists under headings, and the changes that they tell of. As a context manager it restores on exit."""

    notes: list[str]
    changes: Changes

    def restore(self) -> None:
        """Put back what was there before. Switches may be restored in any order, and more than once."""
        self.changes.undo()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.restore()

    def _sections(self) -> Mapping[str, Sequence[str]]:
        raise NotImplementedError

    def __repr__(self) -> str:
        lines = []
        for title, entries in self._sections().items():
            lines += [f"{title}:", *(f"  {entry}" for entry in entries)] if entries else []
        return "\n".join([*lines, *(f"Note: {note}" for note in self.notes)])

    def _repr_html_(self) -> str:
        sections = {**self._sections(), "Notes": self.notes}
        return notebook.block(
            *(notebook.heading(title) + notebook.bullets(lines) for title, lines in sections.items() if lines)
        )


@dataclass(repr=False)
class Switch(Report):
    """What ``use`` did, by property. As a context manager it puts the earlier selection back on exit."""

    method: str
    switched: dict[str, str] = field(default_factory=dict)
    """The method now selected."""
    skipped: dict[str, str] = field(default_factory=dict)
    """Why a property was left as it was."""
    out_of_range: dict[str, str] = field(default_factory=dict)
    """Why a switched method does not hold at the object's present state."""
    unread: dict[str, str] = field(default_factory=dict)
    """Why a switched property does not reach a flasher's or a mixture's results."""
    notes: list[str] = field(default_factory=list)
    unreached: dict[str, str] = field(default_factory=dict)
    """Why some of the object's calculations pass the switch by."""
    poor_pairs: list[str] = field(default_factory=list)
    """For each pair of components on which the reference is poor, how far off it may be."""
    lasting_notes: list[str] = field(default_factory=list, compare=False)
    """Those of the notes that ``everywhere`` repeats."""
    changes: Changes = field(default_factory=Changes, compare=False)
    gaps: Gaps = None

    def on_restore(self, undo: Callable[[], object]) -> None:
        """Have ``restore`` call ``undo``, before all that was given earlier."""
        self.changes.before_undoing.append(undo)

    def absorb(self, later: "Switch") -> None:
        """Take in a later switch, so that both are reported and restored as one."""
        for name in ("switched", "skipped", "out_of_range", "unread", "unreached"):
            getattr(self, name).update(getattr(later, name))
        self.notes += later.notes
        self.poor_pairs += later.poor_pairs
        self.on_restore(later.restore)

    def __setstate__(self, saved: dict[str, Any]) -> None:
        # Earlier releases kept a list of functions, and had fewer fields.
        steps = saved.pop("_undo", [])
        vars(self).update(vars(Switch("")), **saved)
        self.changes.after_undoing += steps

    def _sections(self) -> Mapping[str, Sequence[str]]:
        return {
            "Switched": _lines(self.switched),
            "Not switched": _lines(self.skipped),
            "Out of range at the present state": _lines(self.out_of_range),
            "Switched, but not read": _lines(self.unread),
            "Not reached": _lines(self.unreached),
            "Poor pairs": self.poor_pairs,
        }


def _lines(entries: dict[str, str]) -> list[str]:
    """One line for the components of a property that fare alike."""
    components: dict[tuple[str, str], list[str]] = {}
    for label, text in entries.items():
        quantity, _, component = label.partition(" of ")
        components.setdefault((quantity, text), []).append(component)
    # A lone component has no name in its label, and its mixture's object is then not worth a mention.
    return [
        f"{quantity} of {', '.join(names)}: {text}" if all(names) else f"{quantity}: {text}"
        for (quantity, text), names in components.items()
    ]
