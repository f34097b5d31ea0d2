"""From a user's object to its host."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, TypeAlias, cast

import thermo
from thermo.flash import Flash

from ...core.properties import ALL_PROPERTIES
from ..properties.attaching import kind_of
from ..properties.copies import PRIVATE
from ..protocols import PropertyObject
from .base import Host, LoneObjectHost
from .chemical import ChemicalHost
from .flasher import FlasherHost
from .heap import live_instances
from .mixture import MixtureHost
from .package import PackageHost
from .thermosteam import ThermosteamHost, steam_classes

AnyHost: TypeAlias = Host[Any]

HOSTS: dict[type, Callable[..., AnyHost]] = {
    thermo.Chemical: ChemicalHost,
    thermo.Mixture: MixtureHost,
    thermo.PropertyCorrelationsPackage: PackageHost,
    Flash: FlasherHost,
}


def host_of(target: object) -> AnyHost:
    # The wrappers of thermo.units do not pass an assignment on.
    if type(target).__module__ in ("fluids.units", "thermo.units"):
        target = vars(target)["wrapped"]
    for stock, host in HOSTS.items():
        if isinstance(target, stock):
            return host(target)
    if isinstance(target, steam_classes("Chemical", "Chemicals")):
        return ThermosteamHost(target)
    if kind_of(type(target)):
        return LoneObjectHost(cast(PropertyObject, target))
    hint = ""
    if isinstance(target, steam_classes("Stream", "Thermo")):
        hint = " Switch its .chemicals."
    elif hasattr(target, "flasher"):
        hint = " A flashed state keeps its values: switch its flasher and flash again."
    raise TypeError(
        "Expected a Chemical, Mixture, Stream, PropertyCorrelationsPackage or flasher, thermosteam's "
        f"Chemical or Chemicals, or one of {', '.join(p.thermo_class for p in ALL_PROPERTIES)} or their "
        f"mixture objects; not {type(target).__name__}.{hint}"
    )


def living_hosts(candidates: Iterable[object] | None = None) -> list[AnyHost]:
    """The hosts of these containers, or of all that there are. Those still being built are left out."""
    if candidates is None:
        candidates = [*live_instances(tuple(HOSTS)), *live_instances(steam_classes("Chemical"))]
    hosts = []
    for candidate in candidates:
        if PRIVATE in getattr(candidate, "__dict__", ()):
            continue
        with suppress(AttributeError):
            host = host_of(candidate)
            host.slots(ALL_PROPERTIES)
            hosts.append(host)
    return hosts
