"""A Jupyter notebook's cells, run in order without Jupyter."""

import ast
import json
import linecache
import re
import textwrap
from collections.abc import Callable
from pathlib import Path

Display = Callable[[int, str, object], None]
"""Takes the number of a code cell, the expression that ends it, and the value of that."""

_TIMED = re.compile(r"%time(?:it)?\s+(?:-[nrp]\s*\d+\s+|-[tcqo]\s+)*(.+)")
_IPYTHONS_OWN = re.compile(r"(\w+\s*=\s*)?[%!].*|\?.*|[\w.]+\?\??")
_WRAPPING = ("%%time", "%%capture", "%%prun")
"""The cell magics whose cell is plain Python."""
_HARMLESS = ("%matplotlib", "%config", "%load_ext", "%reload_ext", "%autoreload")


def _sources(path: Path) -> list[str]:
    try:
        notebook = json.loads(path.read_bytes())
        language = notebook.get("metadata", {}).get("kernelspec", {}).get("language", "python").lower()
        sources = ["".join(cell["source"]) for cell in notebook["cells"] if cell["cell_type"] == "code"]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise ValueError(
            f"Cannot read {path} as a notebook. Open it in Jupyter, and save it again."
        ) from None
    if not language.startswith("python"):
        raise ValueError(f"{path} is a notebook in {language}. Only Python can be run.")
    return sources


def _faulty_line(lines: list[str]) -> int | None:
    """The index of the first line that is no Python."""
    try:
        ast.parse("\n".join(lines))
    except SyntaxError as error:
        return min(error.lineno or 1, len(lines)) - 1
    return None


class Notebook:
    """``%time`` and ``%timeit`` run their statement once. IPython's other commands are passed over."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._passed_over: list[str] = []
        self._cells = [self._as_python(source) for source in _sources(path)]

    @property
    def notes(self) -> list[str]:
        lines = [line for line in dict.fromkeys(self._passed_over) if not line.startswith(_HARMLESS)]
        return [f"These lines of the notebook need IPython, and were not run: {'; '.join(lines)}"] * bool(
            lines
        )

    def _as_python(self, source: str) -> str:
        lines = textwrap.dedent(source).split("\n")
        first = next((line for line in lines if line.strip()), "")
        if first.startswith(_WRAPPING):
            lines[lines.index(first)] = ""
        elif first.startswith("%%"):
            self._passed_over.append(f"{first} and its cell")
            return ""
        # Only the parser can tell a magic from a line that goes on with "% 2", or that is part of a string.
        while (index := _faulty_line(lines)) is not None:
            text = lines[index].strip()
            if not _IPYTHONS_OWN.fullmatch(text):
                break
            if not (timed := _TIMED.fullmatch(text)):
                self._passed_over.append(text)
            lines[index] = lines[index].replace(text, timed[1] if timed else "pass")
        return "\n".join(lines)

    def run(self, namespace: dict[str, object], display: Display) -> None:
        namespace["display"] = lambda *values, **_: print(*values, sep="\n")
        for number, source in enumerate(self._cells, 1):
            name = f"{self._path}, code cell {number}"
            linecache.cache[name] = (len(source), None, source.splitlines(keepends=True), name)
            cell = ast.parse(source, name)
            last = cell.body[-1] if cell.body and not source.rstrip().endswith(";") else None
            if isinstance(last, ast.Expr):
                cell.body.pop()
            exec(compile(cell, name, "exec", dont_inherit=True), namespace)
            if isinstance(last, ast.Expr):
                value = eval(compile(ast.Expression(last.value), name, "eval", dont_inherit=True), namespace)
                if value is not None:
                    display(number, ast.unparse(last.value), value)
