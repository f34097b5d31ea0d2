"""The names that released pickles hold, and where their successors are.

This is the one place that knows the layouts of earlier releases. No entry may ever be removed.
"""

import sys
from functools import partial
from importlib import import_module
from types import ModuleType

_PACKAGE = __name__.partition(".")[0]
_OLD = "plugin.released_pickles"
_UNUSED = f"{_OLD}.Unused"
_PICKLED: dict[str, dict[str, str]] = {
    "analysis.audit": {"Audit": "analysis.comparing.audit_result.Audit"},
    "analysis.fitted": {"Fit": "analysis.fitting.result.Fit"},
    "analysis.tables": {},
    "analysis.tables.headers": {"Role": "files.tables.released.Unused"},
    "analysis.tables.sources": {
        name: f"files.tables.sources.{name}" for name in ("_text_rows", "frame_rows")
    },
    "analysis.tables.table": {"Table": "files.tables.released.ReleasedTable"},
    "analysis.tables.units": {"Kind": "files.tables.released.Unused"},
    "plugin.guest": {"blank": f"{_OLD}.blank_property_object"},
    "plugin.hosts": {
        "Host": "plugin.hosts.base.LoneObjectHost",
        "ChemicalHost": "plugin.hosts.chemical.ChemicalHost",
        "FlasherHost": "plugin.hosts.flasher.FlasherHost",
        "MixtureHost": "plugin.hosts.mixture.MixtureHost",
        "PackageHost": "plugin.hosts.package.PackageHost",
    },
    "plugin.mixture": dict.fromkeys(("GasViscosity", "GasVolume", "LiquidViscosity"), _UNUSED),
    "plugin.phases.holding": {"blank": f"{_OLD}.blank_flasher"},
    "plugin.phases.swap": {"_put_back": f"{_OLD}.put_back_phases"},
    "plugin.pressure": {"ByTemperatureAndPressure": _UNUSED},
    "plugin.properties.mixture": {"OfMixture": _UNUSED},
    "plugin.properties.pressure": {"ByTemperatureAndPressure": _UNUSED},
    "plugin.properties.subclassing": {"blank": f"{_OLD}.blank_property_object"},
    "plugin.properties.temperature": {"ByTemperature": _UNUSED},
    "plugin.pure": {"ByTemperature": _UNUSED},
    "plugin.selection": {"_put": f"{_OLD}.put_selection"},
    "plugin.switch": {"_assign": f"{_OLD}.assign"},
    "plugin.virial": {"WeissVirial": "plugin.phases.virial.WeissVirial"},
    "plugin.whole_state.classes": {"blank": f"{_OLD}.blank_chemical"},
    "plugin.whole_state.held": {
        name: f"plugin.whole_state.fluid_state.{name}" for name in ("Specification", "load")
    },
    "plugin.whole_state.switching": {"_restore": f"{_OLD}.restore_state"},
    "reference.envelope": {
        name: f"reference.equilibrium.phase_envelope.{name}" for name in ("Boundary", "Line")
    },
}


def _successor(old_module: str, name: str) -> object:
    if name not in _PICKLED[old_module]:
        raise AttributeError(f"module '{_PACKAGE}.{old_module}' has no attribute {name!r}")
    module, _, successor = _PICKLED[old_module][name].rpartition(".")
    return getattr(import_module(f"{_PACKAGE}.{module}"), successor)


def forward_released_names(subpackage: str) -> None:
    """Let pickle find the old names in ``subpackage``. Those of its modules that remain must be loaded."""
    for old_module in _PICKLED:
        if (name := f"{_PACKAGE}.{old_module}").startswith(f"{subpackage}."):
            module = sys.modules.setdefault(name, ModuleType(name))
            vars(module)["__getattr__"] = partial(_successor, old_module)
