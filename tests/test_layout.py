import ast
from pathlib import Path

import thermo_crosscheck as xc

PACKAGE = Path(xc.__file__).parent
LAYERS = [
    "core",
    "papers",
    "files",
    "flammability",
    "reference",
    "mixtures",
    "plugin",
    "plotting",
    "analysis",
    "reporting",
    "cli",
]


def imports(path):
    """The layers and the libraries that a module imports."""
    package = path.relative_to(PACKAGE).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else ()
            yield (*base, *(node.module or node.names[0].name).split("."))[0]


def test_imports_run_downward_and_only_the_reference_touches_coolprop():
    for path in PACKAGE.rglob("*.py"):
        layer, found = path.relative_to(PACKAGE).parts[0].removesuffix(".py"), set(imports(path))
        if not layer.startswith("__"):
            assert not found & set(LAYERS[LAYERS.index(layer) + 1 :]), path
            assert layer == "reference" or "CoolProp" not in found, path


def test_every_public_name_loads():
    assert [getattr(xc, name).__name__ for name in xc.__all__] == xc.__all__
