"""The modules that released pickles name, and where their contents are now.

This is the one place that knows the released layout. No entry may ever be removed.
"""

import sys
from importlib import import_module
from types import ModuleType

_PACKAGE = __name__.partition(".")[0]
_PICKLED = {
    "analysis.audit": ("analysis.comparing.audit", {"Audit"}),
    "analysis.fitted": ("analysis.fitting.result", {"Fit"}),
    "plugin.guest": ("plugin.properties.attachment", {"blank"}),
    "plugin.mixture": ("plugin.properties.mixture", {"GasViscosity", "GasVolume", "LiquidViscosity"}),
    "plugin.pressure": ("plugin.properties.pressure", {"ByTemperatureAndPressure"}),
    "plugin.pure": ("plugin.properties.temperature", {"ByTemperature"}),
    "plugin.virial": ("plugin.phases.virial", {"WeissVirial"}),
}


class _Forwarder(ModuleType):
    def __getattr__(self, name: str) -> object:
        module, names = _PICKLED[self.__name__.removeprefix(f"{_PACKAGE}.")]
        if name not in names:
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{_PACKAGE}.{module}"), name)


def forward_released_modules(subpackage: str) -> None:
    """Make the released modules of ``subpackage`` importable. Each loads its successor on first use."""
    for name in (f"{_PACKAGE}.{module}" for module in _PICKLED):
        if name.rpartition(".")[0] == subpackage:
            sys.modules.setdefault(name, _Forwarder(name))
