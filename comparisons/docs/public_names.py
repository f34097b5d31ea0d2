"""The tables of docs/api.md, from the signatures and docstrings of the code."""

import dataclasses
import inspect
import re
from functools import cached_property

import pandas as pd
import typer

import thermo_crosscheck as xc
from thermo_crosscheck.cli import app

GROUPS = {
    "Switching": "use everywhere register unregister attach flasher agent ReferenceGas ReferenceLiquid",
    "Values": "state_table equilibrium_speed_of_sound",
    "Measuring the deviation": "impact deviation_map compare audit report fit load_fit",
    "Mixtures": "mixture_viscosity mixture_conductivity mixture_density",
    "Pairs and phase equilibrium": "pair_grades phase_diagram fit_pair",
    "The papers' equations": "correlation catalogue errata",
    "CO2 fugacity": (
        "fugacity_co2 mole_fraction_co2 sea_surface_fugacity fugacity_table weiss_gas WeissVirial"
    ),
    "Flammability": "lower_flammability_limit upper_flammability_limit flash_point LowerFlammabilityLimit",
}
WITH_RESULTS = (
    "use",
    "everywhere",
    "phase_diagram",
    "fit_pair",
    "impact",
    "deviation_map",
    "compare",
    "audit",
    "fit",
    "fugacity_table",
)
FOR_OUR_OWN_USE = {
    "absorb",
    "boundary",
    "figure",
    "kind",
    "on_restore",
    "set_overviews",
    "changes",
    "warned",
    "filled_gap",
    "headline",
    "shown",
    "shown_notes",
    "terms",
    "landmarks",
    "to_record",
    "from_record",
}
ASSIGNED = re.compile(r"\bself\.(\w+)(?=(?:, self\.\w+)*(?:: .*?)? = )")


def summary(documented):
    """The docstring's first paragraph, as Markdown."""
    first = " ".join(inspect.getdoc(documented).split("\n\n")[0].split())
    return re.sub(r":\w+:`", "`", first).replace("``", "`")


def call(name, function):
    """The signature without types. A default that is an object stands as three dots."""

    def bare(parameter):
        plain = isinstance(parameter.default, str | float | int | type | None)
        return parameter.replace(annotation=parameter.empty, default=parameter.default if plain else ...)

    parameters = [
        bare(each) for each in inspect.signature(function).parameters.values() if each.name != "self"
    ]
    return f"`{name}{inspect.Signature(parameters)}`".replace("Ellipsis", "...")


def is_raised(name):
    return inspect.isclass(getattr(xc, name)) and issubclass(getattr(xc, name), Exception)


def functions():
    listed = " ".join(GROUPS.values()).split()
    if missing := [name for name in xc.__all__ if name not in listed and not is_raised(name)]:
        raise ValueError(f"Give these a place in GROUPS: {', '.join(missing)}.")
    parts = []
    for title, names in GROUPS.items():
        entries = {name: getattr(xc, name) for name in names.split()}
        lines = [f"- {call(name, entry)}<br>{summary(entry)}" for name, entry in entries.items()]
        parts += [f"## {title}", "\n".join(lines)]
    return parts


def members(result):
    """A class's attributes, and its methods."""
    if dataclasses.is_dataclass(result):
        attributes = [field.name for field in dataclasses.fields(result)]
    else:
        attributes = ASSIGNED.findall(inspect.getsource(result.__init__))
    methods = []
    for name, member in vars(result).items():
        if name in FOR_OUR_OWN_USE:
            continue
        if isinstance(member, property | cached_property):
            attributes.append(name)
        elif inspect.isfunction(member) and not name.startswith("_"):
            methods.append(call(name, member))
    return [f"`{name}`" for name in dict.fromkeys(attributes) if not name.startswith("_")], methods


def results():
    rows = []
    for name in WITH_RESULTS:
        result = inspect.signature(getattr(xc, name)).return_annotation
        rows.append((f"`{name}`", f"`{result.__name__}`", *map(", ".join, members(result))))
    return pd.DataFrame(rows, columns=["From", "Class", "Attributes", "Methods"])


def raised():
    classes = [getattr(xc, name) for name in xc.__all__ if is_raised(name)]
    classes.sort(key=lambda each: issubclass(each, Warning))
    rows = [(f"`{each.__name__}`", f"`{each.__base__.__name__}`", summary(each)) for each in classes]
    return pd.DataFrame(rows, columns=["Class", "Is a", "Meaning"])


def commands():
    found = typer.main.get_command(app).commands
    rows = [(f"`{name}`", " ".join(each.help.split("\n\n")[0].split())) for name, each in found.items()]
    return pd.DataFrame(rows, columns=["Command", "Does"])
