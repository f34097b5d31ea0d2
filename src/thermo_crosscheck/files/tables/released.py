"""What the first release's pickles of a ship's table hold in place of the present reader."""

from collections.abc import Iterator

from .numbers import with_point
from .sources import Rows


class Unused:
    """A role or a kind of unit, which a finished table has no more use for."""


class ReleasedTable:
    """One header, and the way to read the rows under it again. Only pickle makes one."""

    name: str
    header: list[str]
    width: int
    is_frame: bool
    _after: int
    _rows: Rows

    def cells(self, decimal: str) -> Iterator[list[str]]:
        """The header, then each row that is neither empty nor a comment."""
        yield (self.header + [""] * self.width)[: self.width]
        for line, cells in self._rows():
            if line <= self._after or not "".join(cells).strip():
                continue
            is_sample = len(cells) >= len(self.header) and with_point(cells[1], ".")
            if is_sample or not cells[0].startswith("#"):
                even = (cells + [""] * self.width)[: self.width]
                yield [(decimal == "," and "," in cell and with_point(cell, ",")) or cell for cell in even]
