"""What a switch did, and the way back."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Self

from ..core import notebook

EQUATION_OF_STATE = "equation-of-state"
"""Stands beside the properties' names, for the phases of a flasher or the state of a chemical."""


@dataclass(repr=False)
class Switch:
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
    _undo: list[Callable[[], None]] = field(default_factory=list)

    def on_restore(self, undo: Callable[[], None]) -> None:
        """Have ``restore`` call ``undo``, before all that was given earlier."""
        self._undo.append(undo)

    def restore(self) -> None:
        """Put back the selection that was there before."""
        while self._undo:
            self._undo.pop()()

    def absorb(self, later: "Switch") -> None:
        """Take in a later switch, so that both are reported and restored as one."""
        for name in ("switched", "skipped", "out_of_range", "unread"):
            getattr(self, name).update(getattr(later, name))
        self.notes += later.notes
        self.on_restore(later.restore)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.restore()

    def _sections(self) -> dict[str, list[str]]:
        sections = {
            "Switched": self.switched,
            "Not switched": self.skipped,
            "Out of range at the present state": self.out_of_range,
            "Switched, but not read": self.unread,
        }
        return {title: _lines(entries) for title, entries in sections.items() if entries}

    def __repr__(self) -> str:
        lines = []
        for title, entries in self._sections().items():
            lines += [f"{title}:", *(f"  {entry}" for entry in entries)]
        return "\n".join([*lines, *(f"Note: {note}" for note in self.notes)])

    def _repr_html_(self) -> str:
        sections = {**self._sections(), "Notes": self.notes}
        return notebook.block(
            *(notebook.heading(title) + notebook.bullets(lines) for title, lines in sections.items() if lines)
        )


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
