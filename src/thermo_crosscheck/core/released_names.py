"""The modules that released pickles name, and where their contents are now.

This is the one place that knows the released layout. No entry may ever be removed.
"""

import sys
from importlib import import_module
from types import ModuleType

_PACKAGE = __name__.partition(".")[0]
_PICKLED = {
    "analysis.audit": {"Audit": "analysis.comparing.audit.Audit"},
    "analysis.fitted": {"Fit": "analysis.fitting.result.Fit"},
    "plugin.guest": {"blank": "plugin.properties.subclassing.blank"},
    "plugin.mixture": dict.fromkeys(
        ("GasViscosity", "GasVolume", "LiquidViscosity"), "plugin.properties.mixture.OfMixture"
    ),
    "plugin.pressure": {"ByTemperatureAndPressure": "plugin.properties.pressure.ByTemperatureAndPressure"},
    "plugin.pure": {"ByTemperature": "plugin.properties.temperature.ByTemperature"},
    "plugin.virial": {"WeissVirial": "plugin.phases.virial.WeissVirial"},
}


class _Forwarder(ModuleType):
    def __getattr__(self, name: str) -> object:
        names = _PICKLED[self.__name__.removeprefix(f"{_PACKAGE}.")]
        if name not in names:
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        module, _, successor = names[name].rpartition(".")
        return getattr(import_module(f"{_PACKAGE}.{module}"), successor)


def forward_released_modules(subpackage: str) -> None:
    """Make the released modules of ``subpackage`` importable. Each loads its successor on first use."""
    for name in (f"{_PACKAGE}.{module}" for module in _PICKLED):
        if name.rpartition(".")[0] == subpackage:
            sys.modules.setdefault(name, _Forwarder(name))
