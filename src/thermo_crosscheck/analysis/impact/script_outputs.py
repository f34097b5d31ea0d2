"""From a script's variables and printed lines to outputs that mean the same in every run."""

import math
from collections.abc import Hashable, Iterator

from .printed_numbers import Line, last_digit, named, paired, read_lines, values_beside
from .run import Run, listed
from .script_variables import MOST_NUMBERS, Number, Variables

_MOST_LINES = 10_000
"""Of a longer output, half of this many are read at each end."""
_QUOTED = 3


def _converted(number: Number, unit: str) -> float:
    if number.unit == unit:
        return number.value
    import pint

    try:
        return float(pint.get_application_registry().Quantity(number.value, number.unit).m_as(unit))  # type: ignore[no-untyped-call]
    except (pint.PintError, AttributeError):
        return math.nan


def _quoted(texts: list[str]) -> str:
    unique = list(dict.fromkeys(texts))
    rest = len(unique) - _QUOTED
    return "; ".join(f'"{text[:80]}"' for text in unique[:_QUOTED]) + f" and {rest} more" * (rest > 0)


class ScriptOutputs:
    """The first run that succeeds gives the outputs their names and units."""

    def __init__(self) -> None:
        self._known: dict[str, Number] = {}
        self._lines: list[Line] | None = None
        self._printed: list[list[Number]] = []
        self._cut: dict[str, None] = {}

    @property
    def units(self) -> dict[Hashable, str]:
        return {name: number.unit for name, number in self._known.items() if number.unit}

    @property
    def families(self) -> dict[Hashable, str]:
        return {name: number.family for name, number in self._known.items()}

    def read(self, run: Run, variables: Variables, printed: str) -> None:
        lines = read_lines(printed)
        if len(lines) > _MOST_LINES:
            lines = lines[: _MOST_LINES // 2] + lines[-_MOST_LINES // 2 :]
            self._cut[f"Only the first and the last {_MOST_LINES // 2} printed lines were read."] = None
        if variables.sampled:
            self._cut[f"Of {listed(variables.sampled)}, at most {MOST_NUMBERS} numbers were read."] = None
        is_first = self._lines is None
        if self._lines is None:
            self._lines, self._printed = lines, named(lines, {number.name for number in variables.numbers})
            self._known = {number.name: number for numbers in self._printed for number in numbers}
        self._read_printed(run, self._lines, lines)
        self._read_variables(run, variables.numbers, is_first)

    def _read_printed(self, run: Run, first: list[Line], lines: list[Line]) -> None:
        pairs = paired(first, lines)
        for own, other in pairs.items():
            names = (number.name for number in self._printed[own])
            run.values.update(zip(names, values_beside(first[own], lines[other]), strict=True))
        for verb, these, those in (("also prints", lines, first), ("does not print", first, lines)):
            wordings = {line.wording for line in those}
            if odd := [line.text for line in these if line.wording not in wordings and line.has_words]:
                run.remarks.append(f"the script {verb} {_quoted(odd)}.")

    def _read_variables(self, run: Run, numbers: list[Number], is_first: bool) -> None:
        resized = []
        for number in numbers:
            if is_first or not number.sizes:
                self._known.setdefault(number.name, number)
            if (known := self._known.get(number.name)) and known.sizes == number.sizes:
                run.values[number.name] = _converted(number, known.unit)
            elif known:
                resized.append(number.family.partition("[]")[0])
        if resized:
            run.remarks.append(f"the length of {listed(resized)} differs, so the items are not compared.")

    def notes(self, as_is: Run, baseline: Run) -> Iterator[str]:
        yield from self._cut
        steps = {
            number.name: last_digit(text)
            for line, numbers in zip(self._lines or (), self._printed, strict=True)
            for number, text in zip(numbers, line.numbers, strict=True)
        }
        changes = baseline.changes_from(as_is)
        # Where that step is a small share of the number, its rounding misleads nobody.
        if coarse := [
            name
            for name, step in steps.items()
            if changes.get(name, math.inf) < 2.5 * step and step > 0.005 * abs(as_is.values[name])
        ]:
            yield f"Printed with too few digits to show how far they move: {listed(coarse)}."
