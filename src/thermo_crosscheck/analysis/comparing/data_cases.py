"""From a user's data to the cases of a comparison: which properties are read, and how each is judged."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from numpy.typing import ArrayLike
from thermo.flash import Flash

from ...core.gases import CO2
from ...core.properties import (
    CORRESPONDING_STATES,
    HEAT_CAPACITY,
    PROPERTIES,
    REFERENCE,
    REFERENCE_EOS,
    Property,
)
from ...core.state_properties import CP, find_state_property
from ...files.measurements import IN_PHASES, OF_STATE, Measurements, NoMeasurementsError
from ...files.tables.table import ReadOptions
from ...plugin.inspection.fluids import MixtureSubject, PureSubject, subjects
from ...reference.pure import find_fluid
from ..measured_data import Data, read_data
from . import mixture_cases, pure_cases, state_cases
from .arguments import Pressure, wanted_properties
from .combined_cases import Builder
from .judging import Request
from .measured_states import in_reference_phases, is_of_real_gas, with_pressures


def _among(own: Sequence[Property], wanted: Sequence[Property], usual: Sequence[Property]) -> list[Property]:
    if len(wanted) == 1 and wanted[0] not in own:
        choices = ", ".join(quantity.name for quantity in own)
        raise ValueError(f"There is no {wanted[0].name} to compare here. Choices: {choices}.")
    return [quantity for quantity in wanted or usual if quantity in own] or list(own)


def _as_real_gas(data: Measurements, subject: PureSubject, P: Pressure) -> Measurements:
    """A gas's molar heat capacity as ``cp``, if the values are the real gas's and not the ideal gas's."""
    fluid = find_fluid(subject.CAS)
    pressures = data.P if data.P is not None or isinstance(P, str) else P
    if data.quantity is not HEAT_CAPACITY or not (fluid and is_of_real_gas(data, fluid, pressures)):
        return data
    per_mass = 1000 / subject.MW
    note = f"The heat capacity in {data.source} is the real gas's, so it is compared as cp."
    return replace(
        data,
        quantity=IN_PHASES[CP][0],
        values=data.values * per_mass,
        uncertainties=None if data.uncertainties is None else data.uncertainties * per_mass,
        notes=[note, *data.notes],
    )


def _of_mixture(
    mixture: MixtureSubject, wanted: Sequence[Property], data: Data, options: ReadOptions, has_pressure: bool
) -> list[Measurements]:
    read = partial(
        read_data, data, CASs=mixture.CASs, options=options, zs=mixture.zs, has_pressure=has_pressure
    )
    # thermo has no methods for a mixture's heat capacity that differ from those of its components.
    if wanted == (HEAT_CAPACITY,):
        return read(IN_PHASES[CP])
    if set(wanted) <= set(OF_STATE) and wanted:
        return read(wanted)
    if wanted and set(wanted).isdisjoint(mixture.objects):
        choices = ", ".join(dict.fromkeys(each.name for each in (*mixture.objects, *OF_STATE)))
        raise ValueError(f"A mixture's data can be for these properties: {choices}, or bubble-pressure.")
    try:
        return read(_among(list(mixture.objects), wanted, [q for q in PROPERTIES if q.phase == "gas"]))
    except NoMeasurementsError:
        with suppress(NoMeasurementsError):
            if len(wanted) != 1:
                return read(IN_PHASES[CP])
        raise


def _of_pure_fluid(
    subject: PureSubject, wanted: Sequence[Property], data: Data, options: ReadOptions, P: Pressure
) -> list[Measurements]:
    extra = pure_cases.CO2_ONLY if wanted and subject.CAS == CO2.CAS else ()
    of_state = [quantity for quantity in wanted if quantity in OF_STATE]
    quantities = of_state or _among([*subject.objects, *extra], wanted, PROPERTIES)
    found = read_data(data, quantities, [subject.CAS], options, MWs=[subject.MW], has_pressure=P is not None)
    return [_as_real_gas(one, subject, P) for one in found]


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
    wanted = (
        (of_state.single_phase or IN_PHASES[of_state]) if of_state else tuple(wanted_properties(property))
    )
    names = {name.upper() for name in request.names}
    with_models = of_state and (isinstance(target, Flash) or names & {"PR", "SRK", REFERENCE})
    own = Request([REFERENCE_EOS, CORRESPONDING_STATES]) if with_models else request
    pure, mixture = subjects(target)
    if mixture and len(pure) == 1 and wanted and set(wanted).isdisjoint(mixture.objects):
        mixture = None
    if mixture:
        found = _of_mixture(mixture, wanted, data, options, P is not None)
    elif x:
        raise ValueError("x is for a mixture.")
    else:
        found = _of_pure_fluid(pure[0], wanted, data, options, P)
    if P is None:
        found = [with_pressures(one, mixture or pure[0], x) for one in found]
    if mixture and len(wanted) != 1:
        found = in_reference_phases(found, mixture, x)
    build: Builder
    for one in (one for one in found if one.quantity not in OF_STATE):
        if mixture:
            build = partial(mixture_cases.against_data, mixture, one, P, x, own)
        else:
            build = partial(pure_cases.against_data, pure[0], one, P, own)
        yield partial(state_cases.beside_data, build, target, request) if with_models else build
    if in_phases := [one for one in found if one.quantity in OF_STATE]:
        yield partial(state_cases.against_data, target, mixture or pure[0], in_phases, P, x, request)
