"""Which property objects the results of a flasher depend on."""

from collections.abc import Iterator, Sequence

import thermo

from ...core.properties import REFERENCE_EOS
from ..properties.attaching import is_mixture_object
from ..properties.attachment import Attached
from ..properties.listing import READS_METHOD
from ..protocols import Flasher, MixtureProperty, Phase, PropertyObject

IGNORE_COMPONENTS = frozenset(
    {
        "EOS",
        "IDEAL",
        "COSTALD_MIXTURE",
        "COSTALD_MIXTURE_FIT",
        "RACKETT",
        "RACKETT_PARAMETERS",
        thermo.volume.LALIBERTE,
        thermo.viscosity.LALIBERTE_MU,
        thermo.interface.DIGUILIOTEJA,
    }
)
"""thermo's mixture methods that do not read the components' property objects."""
_RULES_ALSO_READ = {
    thermo.interface.WINTERFELDSCRIVENDAVIS: "VolumeLiquids",
    thermo.thermal_conductivity.LINDSAY_BROMLEY: "ViscosityGases",
}
_ESTIMATES_READ = {
    "LUCAS": ("Psat",),
    "COSTALD_COMPRESSED": ("Psat",),
    "PRZEDZIECKI_SRIDHAR": ("Vml",),
    thermo.interface.ALEEM: ("Vml", "Cpl"),
    "CLAPEYRON": ("Psat",),
    **dict.fromkeys(("ELI_HANLEY", "ROWLINSON_POLING", "ROWLINSON_BONDI"), ("Cpgm",)),
    **dict.fromkeys(("DIPPR_9B", "CHUNG", "EUCKEN", "EUCKEN_MOD"), ("Cpgm", "mug")),
    "STIEL_THODOS_DENSE": ("Vmg",),
    "ELI_HANLEY_DENSE": ("Vmg", "Cpgm"),
    "CHUNG_DENSE": ("Vmg", "Cpgm", "mug"),
}
"""The other objects, by attribute, from which thermo's methods for a pure fluid estimate."""
_OWN_EQUATIONS = ("coolprop_phase", "iapws_phase", "air_phase")
_TABULATED_LIQUID_VOLUMES = (298.15, 288.7055555555555)


def _read_by_phase(phase: Phase, package: object) -> Iterator[PropertyObject]:
    lists = set(phase.pure_references)
    if isinstance(phase, thermo.GibbsExcessLiquid):
        lists -= {"HeatCapacityLiquids"}
        lists -= set() if getattr(phase, "use_Hvap_caloric", True) else {"EnthalpyVaporizations"}
        lists -= {"VolumeLiquids"} if getattr(phase, "use_eos_volume", False) else set()
    for name in lists:
        yield from getattr(phase, name, None) or ()
    side = "Gas" if phase.is_gas else "Liquid"
    mixed = (
        {"mu": f"Viscosity{side}", "k": f"ThermalConductivity{side}"}
        if phase.is_gas or phase.is_liquid
        else {}
    )
    for result, name in (mixed | ({"sigma": "SurfaceTension"} if phase.is_liquid else {})).items():
        mixing = getattr(package, f"{name}Mixture", None)
        function = getattr(phase, result, None)
        if mixing is not None and function and not function.__module__.endswith(_OWN_EQUATIONS):
            yield mixing


def _read_by_rule(mixing: MixtureProperty) -> Iterator[PropertyObject]:
    ours = isinstance(mixing, Attached) and mixing._selected()
    if mixing.method not in IGNORE_COMPONENTS:
        yield from (pure for pure in mixing.pure_objs() if not ours or _stands_for_lacking_model(pure))
    if mixing.method in _RULES_ALSO_READ and len(mixing.pure_objs()) > 1:
        yield from getattr(mixing, _RULES_ALSO_READ[mixing.method])


def _stands_for_lacking_model(pure: object) -> bool:
    return not (isinstance(pure, Attached) and REFERENCE_EOS in pure._crosscheck.methods)


def _read_by_estimate(pure: PropertyObject) -> Iterator[PropertyObject]:
    route = getattr(pure, "method_P", None)
    for name in (route, pure.method if route is None or route in READS_METHOD else None):
        for attribute in _ESTIMATES_READ.get(name or "", ()):
            source = getattr(pure, attribute, None)
            source = getattr(source, "__self__", source)
            if isinstance(source, thermo.utils.TDependentProperty):
                yield source


def objects_read(flasher: Flasher, phases: Sequence[Phase]) -> set[int]:
    """The ``id`` of each."""
    package = flasher.correlations
    waiting = [obj for phase in phases for obj in _read_by_phase(phase, package)]
    if flasher.settings.T_liquid_volume_ref not in _TABULATED_LIQUID_VOLUMES:
        waiting += getattr(package, "VolumeLiquids", None) or ()
    read = set()
    while waiting:
        obj = waiting.pop()
        if id(obj) not in read:
            read.add(id(obj))
            waiting += _read_by_rule(obj) if is_mixture_object(obj) else _read_by_estimate(obj)
    return read
