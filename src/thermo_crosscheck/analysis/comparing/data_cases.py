"""From a user's data to the cases of a comparison: which properties are read, and how each is judged."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from numpy.typing import ArrayLike
from thermo.flash import Flash

from ...core.gases import CO2
from ...core.properties import CORRESPONDING_STATES, PROPERTIES, REFERENCE, REFERENCE_EOS, Property
from ...core.state_properties import find_state_property
from ...files.tables.table import ReadOptions
from ...plugin.inspection.fluids import subjects
from ..measured_data import Data, read_data
from . import mixture_cases, pure_cases, state_cases
from .arguments import Pressure, wanted_properties
from .combined_cases import Builder
from .judging import Request


def _among(own: Sequence[Property], wanted: Sequence[Property], usual: Sequence[Property]) -> list[Property]:
    if len(wanted) == 1 and wanted[0] not in own:
        choices = ", ".join(quantity.name for quantity in own)
        raise ValueError(f"There is no {wanted[0].name} to compare here. Choices: {choices}.")
    return [quantity for quantity in wanted or usual if quantity in own] or list(own)


def data_builders(
    target: object,
    property: str | None,
    P: Pressure,
    x: Mapping[str, ArrayLike],
    data: Data,
    options: ReadOptions,
    request: Request,
) -> Iterator[Builder]:
    """One builder for each property that is wanted and that ``data`` holds."""
    of_state = None if property is None else find_state_property(property)
    wanted = of_state.single_phase if of_state else wanted_properties(property)
    if of_state and not wanted:
        raise ValueError(f"Measurements of {of_state.name} are not read.")
    names = {name.upper() for name in request.names}
    with_models = of_state and (isinstance(target, Flash) or names & {"PR", "SRK", REFERENCE})
    own = Request([REFERENCE_EOS, CORRESPONDING_STATES]) if with_models else request
    pure, mixture = subjects(target)
    builders: list[Builder]
    if mixture and (not wanted or not set(wanted).isdisjoint(mixture.objects)):
        quantities = _among(list(mixture.objects), wanted, [q for q in PROPERTIES if q.phase == "gas"])
        found = read_data(data, quantities, mixture.CASs, options, has_pressure=P is not None)
        builders = [partial(mixture_cases.against_data, mixture, one, P, x, own) for one in found]
    elif x or len(pure) != 1:
        raise ValueError("x is for a mixture, and a mixture's data are for the properties that mix.")
    else:
        [subject] = pure
        extra = pure_cases.CO2_ONLY if wanted and subject.CAS == CO2.CAS else ()
        quantities = _among([*subject.objects, *extra], wanted, PROPERTIES)
        found = read_data(
            data, quantities, [subject.CAS], options, MWs=[subject.MW], has_pressure=P is not None
        )
        builders = [partial(pure_cases.against_data, subject, one, P, own) for one in found]
    for build in builders:
        yield partial(state_cases.beside_data, build, target, request) if with_models else build
