"""Telling the user how far a long series of runs has come."""

import sys
import threading
import time
from typing import Self

_PATIENCE = 3.0
"""Seconds before anything is shown."""


class Progress:
    """On standard error: one line that a terminal or notebook rewrites, and a line a run in a log."""

    def __init__(self, total: int, wanted: bool) -> None:
        self.total, self._wanted = total, wanted
        self._begun, self._label, self._start, self._shown = 0, "", time.monotonic(), 0
        self._rewrites = (sys.stderr is not None and sys.stderr.isatty()) or "ipykernel" in sys.modules
        # The first run may itself be the long one.
        self._timer = threading.Timer(_PATIENCE, self._show)
        self._timer.daemon = True

    def __enter__(self) -> Self:
        if self._wanted:
            self._timer.start()
        return self

    def __exit__(self, *exception: object) -> None:
        if self._wanted:
            self._timer.cancel()
            self._timer.join()
        if self._shown and self._rewrites:
            print(f"\r{'':{self._shown}}\r", end="", file=sys.stderr, flush=True)

    def begin(self, label: str) -> None:
        self._begun, self._label = self._begun + 1, label
        if self._shown:
            self._show()

    def _show(self) -> None:
        elapsed = time.monotonic() - self._start
        text = f"impact: run {self._begun} of {self.total} ({self._label}), {elapsed:.0f} s so far"
        line = f"\r{text:{self._shown}}" if self._rewrites else f"{text}\n"
        self._shown = max(self._shown, len(text))
        print(line, end="", file=sys.stderr, flush=True)
