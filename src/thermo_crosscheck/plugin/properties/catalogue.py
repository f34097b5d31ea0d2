"""Which of our methods there are for a fluid, or a mixture, and a property."""

from collections.abc import Collection, Mapping
from functools import cache, lru_cache

from ...core.equation import AS_PRINTED, Correlation
from ...core.properties import COMPARABLE, SECOND_VIRIAL, Property, find_property
from ...mixtures import models
from ...papers import correlations
from ...reference.grades.revised_transport import anchored
from ...reference.pure import find_fluid
from .correlation_methods import CorrelationMethod, GasVolumeMethod, VirialVolumeMethod
from .local_method import ANY_TEMPERATURE, Method
from .model_methods import OneComponentMethod
from .reference_methods import REFERENCE_CORRECTED, CorrectedMethod, ReferenceMethod


def _is_gas_volume(quantity: Property) -> bool:
    return quantity.is_density and quantity.phase == "gas"


def from_correlation(correlation: Correlation) -> Method:
    if correlation.quantity == SECOND_VIRIAL.name:
        return VirialVolumeMethod(correlation)
    gas_volume = _is_gas_volume(find_property(correlation.quantity, COMPARABLE))
    return GasVolumeMethod(correlation) if gas_volume else CorrelationMethod(correlation)


def offered(CAS: str, quantity: Property, as_printed: bool) -> list[Method]:
    records = list(correlations(CAS, quantity.name).values())
    if _is_gas_volume(quantity):
        records += correlations(CAS, SECOND_VIRIAL.name).values()
    # An unusable equation is offered under its printed name alone.
    methods = [
        from_correlation(r) for r in records if r.status != "unusable" or r.method.endswith(AS_PRINTED)
    ]
    fluid = find_fluid(CAS)
    if fluid and fluid.has(quantity):
        methods.append(ReferenceMethod(fluid, quantity))
    if quantity.is_transport and quantity.phase == "gas":
        names = [name for name in models.METHODS[quantity] if name != models.COOLPROP_MIXING]
        methods += [OneComponentMethod(name, quantity) for name in names]
    return [method for method in methods if as_printed or not method.name.endswith(AS_PRINTED)]


@cache
def corrected_method(CAS: str, quantity: Property) -> Method | None:
    fluid, corrected = find_fluid(CAS), anchored(CAS, quantity)
    return CorrectedMethod(fluid, quantity, corrected) if fluid and corrected else None


def on_demand(CAS: str, quantity: Property, names: Collection[str | None]) -> list[Method]:
    """Those of ``names`` that are listed only once asked for, since it takes time to learn if they exist."""
    method = corrected_method(CAS, quantity) if REFERENCE_CORRECTED in names else None
    return [method] if method else []


@lru_cache(maxsize=1024)
def mixture_methods(quantity: Property, CASs: tuple[str, ...], as_printed: bool) -> Mapping[str, Method]:
    return {name: Method(name, ANY_TEMPERATURE) for name in models.methods_for(quantity, CASs, as_printed)}
