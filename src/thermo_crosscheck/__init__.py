"""Extra property methods for thermo, each checked against CoolProp's reference equations.

All values are SI. Importing changes nothing in thermo, and each name loads its module on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .core.errors import NoSuchStateError, RangeError
from .core.notices import (
    BypassWarning,
    CrosscheckWarning,
    DisputedWarning,
    FallbackWarning,
    PairWarning,
    PhaseWarning,
    RangeWarning,
    RescaledWarning,
    UnusableWarning,
)
from .core.version import __version__ as __version__

_MODULES = {
    "analysis.comparing.audit": ("audit",),
    "analysis.compare": ("compare",),
    "analysis.equilibria.fit_pair": ("fit_pair",),
    "analysis.equilibria.phase_diagram": ("phase_diagram",),
    "analysis.pair_grades": ("pair_grades",),
    "analysis.states.state_table": ("state_table",),
    "plugin.whole_program.everywhere": ("everywhere",),
    "analysis.fitting.fit": ("fit",),
    "analysis.fitting.result": ("load_fit",),
    "analysis.seawater": ("fugacity_table",),
    "analysis.impact.impact": ("impact",),
    "analysis.mapping.deviation_map": ("deviation_map",),
    "flammability": ("lower_flammability_limit", "upper_flammability_limit"),
    "mixtures.models": ("mixture_conductivity", "mixture_density", "mixture_viscosity"),
    "papers": ("catalogue", "correlation", "errata"),
    "papers.sop_24": ("fugacity_co2", "mole_fraction_co2", "sea_surface_fugacity"),
    "plugin.agents": ("agent",),
    "plugin.flammability": ("LowerFlammabilityLimit", "flash_point"),
    "plugin.flashers": ("flasher",),
    "plugin.phases.reference": ("ReferenceGas", "ReferenceLiquid"),
    "plugin.phases.sound": ("equilibrium_speed_of_sound",),
    "plugin.registration": ("attach", "register", "unregister"),
    "plugin.switch": ("use",),
    "plugin.phases.virial": ("WeissVirial", "weiss_gas"),
    "reporting.page": ("report",),
}

if TYPE_CHECKING:
    from .analysis.compare import compare as compare
    from .analysis.comparing.audit import audit as audit
    from .analysis.equilibria.fit_pair import fit_pair as fit_pair
    from .analysis.equilibria.phase_diagram import phase_diagram as phase_diagram
    from .analysis.fitting.fit import fit as fit
    from .analysis.fitting.result import load_fit as load_fit
    from .analysis.impact.impact import impact as impact
    from .analysis.mapping.deviation_map import deviation_map as deviation_map
    from .analysis.pair_grades import pair_grades as pair_grades
    from .analysis.seawater import fugacity_table as fugacity_table
    from .analysis.states.state_table import state_table as state_table
    from .flammability import lower_flammability_limit as lower_flammability_limit
    from .flammability import upper_flammability_limit as upper_flammability_limit
    from .mixtures.models import mixture_conductivity as mixture_conductivity
    from .mixtures.models import mixture_density as mixture_density
    from .mixtures.models import mixture_viscosity as mixture_viscosity
    from .papers import catalogue as catalogue
    from .papers import correlation as correlation
    from .papers import errata as errata
    from .papers.sop_24 import fugacity_co2 as fugacity_co2
    from .papers.sop_24 import mole_fraction_co2 as mole_fraction_co2
    from .papers.sop_24 import sea_surface_fugacity as sea_surface_fugacity
    from .plugin.agents import agent as agent
    from .plugin.flammability import LowerFlammabilityLimit as LowerFlammabilityLimit
    from .plugin.flammability import flash_point as flash_point
    from .plugin.flashers import flasher as flasher
    from .plugin.phases.reference import ReferenceGas as ReferenceGas
    from .plugin.phases.reference import ReferenceLiquid as ReferenceLiquid
    from .plugin.phases.sound import equilibrium_speed_of_sound as equilibrium_speed_of_sound
    from .plugin.phases.virial import WeissVirial as WeissVirial
    from .plugin.phases.virial import weiss_gas as weiss_gas
    from .plugin.registration import attach as attach
    from .plugin.registration import register as register
    from .plugin.registration import unregister as unregister
    from .plugin.switch import use as use
    from .plugin.whole_program.everywhere import everywhere as everywhere
    from .reporting.page import report as report
else:

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names:
                globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted(__all__)


__all__ = [
    "BypassWarning",
    "CrosscheckWarning",
    "DisputedWarning",
    "FallbackWarning",
    "NoSuchStateError",
    "PairWarning",
    "PhaseWarning",
    "RangeError",
    "RangeWarning",
    "RescaledWarning",
    "UnusableWarning",
]
__all__ += [name for names in _MODULES.values() for name in names]
