"""Running a program in this process, as ``python`` would."""

import builtins
import os
import pkgutil
import runpy
import sys
from collections.abc import Callable, Iterator
from contextlib import chdir, contextmanager
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from .notebooks import Display, Notebook


class Program(NamedTuple):
    name: str
    """The path of a script or a notebook, as it was typed, or the name of a module."""
    arguments: tuple[str, ...] = ()
    is_module: bool = False

    @property
    def is_notebook(self) -> bool:
        return not self.is_module and self.name.lower().endswith(".ipynb")

    def check(self) -> list[str]:
        """Raise if the file cannot be run. Otherwise, say what in it will be passed over."""
        if self.is_module:
            return []
        if not os.path.exists(self.name):
            raise FileNotFoundError(f"There is no script or notebook {self.name}.")
        return Notebook(Path(self.name)).notes if self.is_notebook else []


def _is_archive(path: str) -> bool:
    """A folder or a zip file, whose ``__main__.py`` is the program."""
    return pkgutil.get_importer(path) is not None


def import_folder(program: Program) -> str:
    """What Python puts first on ``sys.path``."""
    if program.is_module:
        return os.getcwd()
    path = os.path.abspath(program.name)
    return path if _is_archive(path) else os.path.dirname(os.path.realpath(path))


def forget_shadowed_modules(program: Program) -> None:
    """A file beside the script goes before a library of that name, also one that we have imported."""
    folder = import_folder(program)
    for found in pkgutil.iter_modules([folder]):
        spec = getattr(sys.modules.get(found.name), "__spec__", None)
        if spec and spec.has_location and found.name != "__main__" and not spec.origin.startswith(folder):
            for name in [name for name in sys.modules if name.partition(".")[0] == found.name]:
                del sys.modules[name]


def become_main(program: Program) -> Callable[[Display], None]:
    """Give this process the program's ``argv``, import path and ``__main__``. Call the result to run it."""
    path = "" if program.is_module else os.path.join(os.getcwd(), program.name)
    main = ModuleType("__main__")
    namespace = vars(main)
    namespace.update(__builtins__=builtins, __annotations__={})
    sys.modules["__main__"] = main
    if "__mp_main__" in sys.modules:  # multiprocessing's second name for it
        sys.modules["__mp_main__"] = main
    sys.argv = ["-m" if program.is_module else program.name, *program.arguments]
    if not sys.flags.safe_path:
        sys.path[0] = import_folder(program)
    if program.is_notebook:
        os.chdir(os.path.dirname(path))  # as Jupyter does

    def execute(display: Display) -> None:
        if program.is_notebook:
            Notebook(Path(path)).run(namespace, display)
        elif program.is_module or _is_archive(path):
            # The interpreter's own entry. run_module would take __main__ away again when the module ends.
            run_as_main = vars(runpy)["_run_module_as_main"]
            run_as_main(program.name if program.is_module else "__main__", program.is_module)
        else:
            namespace.update(__file__=path, __cached__=None, __loader__=SourceFileLoader("__main__", path))
            exec(compile(Path(path).read_bytes(), path, "exec", dont_inherit=True), namespace)

    return execute


@contextmanager
def main_restored() -> Iterator[None]:
    """Undo ``become_main``, for a caller that goes on afterwards."""
    argv, path = sys.argv, list(sys.path)
    mains: dict[str, ModuleType] = {
        name: sys.modules[name] for name in ("__main__", "__mp_main__") if name in sys.modules
    }
    try:
        with chdir(os.getcwd()):
            yield
    finally:
        sys.argv, sys.path[:] = argv, path
        sys.modules.update(mains)
