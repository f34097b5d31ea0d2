"""``compare``: which method should I use here, and how wrong is it?"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Unpack

from numpy.typing import ArrayLike

from ..core.gases import CO2
from ..core.notices import quiet
from ..core.properties import (
    ALL_PROPERTIES,
    PROPERTIES,
    SATURATION_PRESSURES,
    VAPOR_PRESSURE,
    Property,
)
from ..core.ranges import Array
from ..core.state_properties import find_state_property
from ..files.tables.table import ReadOptions
from ..plugin.inspection.fluids import MixtureSubject, PureSubject, subjects
from ..plugin.switch import MethodChoice, listed_methods
from ..reference.pure import find_fluid
from .comparing import mixture_cases, pure_cases, state_cases
from .comparing.arguments import (
    Pressure,
    as_states,
    check_data_arguments,
    wanted_properties,
)
from .comparing.combined_cases import Builder, gather
from .comparing.data_cases import data_builders
from .comparing.grids import NoReferenceError
from .comparing.judging import Case, Request
from .comparing.result import Comparison
from .comparing.unjudged_cases import beside_default
from .equilibria.pressure_cases import pressure_builders
from .measured_data import Data


def _quantities(
    own: Collection[Property], wanted: Sequence[Property], usual: Sequence[Property]
) -> list[Property]:
    """What is wanted of an object's ``own`` properties; if nothing is named, the ``usual`` ones."""
    if len(wanted) == 1 and wanted[0] not in own:
        choices = ", ".join(quantity.name for quantity in own)
        raise ValueError(f"There is no {wanted[0].name} to compare here. Choices: {choices}.")
    return [quantity for quantity in wanted or usual if quantity in own] or list(own)


def _pure_case(
    subject: PureSubject, quantity: Property, T: Array | None, P: Pressure, request: Request
) -> Case:
    try:
        return pure_cases.against_reference(subject, quantity, T, P, request)
    except NoReferenceError:
        return beside_default(subject, quantity, T, P, request)


def _pure_builders(
    pure: Sequence[PureSubject], wanted: Sequence[Property], T: Array | None, P: Pressure, request: Request
) -> Iterator[Builder]:
    for subject in pure:
        own = list(subject.objects)
        if subject.CAS == CO2.CAS and (wanted or len(own) > 1):
            own += pure_cases.CO2_ONLY
        quantities = _quantities(own, wanted, [*PROPERTIES, *pure_cases.CO2_ONLY])
        request.papers_only = not wanted and len(quantities) > 1
        # Among properties that have a reference, one that has none is only noted.
        build = (
            _pure_case
            if len(quantities) == 1 or not find_fluid(subject.CAS)
            else pure_cases.against_reference
        )
        for quantity in quantities:
            yield partial(build, subject, quantity, T, P, request)


def _mixture_quantities(mixture: MixtureSubject, wanted: Sequence[Property]) -> list[Property]:
    return _quantities(mixture.objects, wanted, [each for each in PROPERTIES if each.phase == "gas"])


def _not_for_mixtures() -> ValueError:
    choices = ", ".join(quantity.name for quantity in ALL_PROPERTIES if quantity.mixture_method)
    return ValueError(f"x, and a mixture's data, are for these properties of a mixture: {choices}.")


def _mixes(mixture: MixtureSubject, wanted: Sequence[Property]) -> bool:
    return not wanted or not set(wanted).isdisjoint(mixture.objects)


def _against_reference(
    target: object,
    wanted: Sequence[Property],
    T: Array | None,
    P: Pressure,
    x: Mapping[str, ArrayLike],
    request: Request,
) -> Comparison:
    pure, mixture = subjects(target)
    if not (mixture and (mixture.zs or x or not pure) and _mixes(mixture, wanted)):
        if x or not pure:
            raise _not_for_mixtures()
        return gather(_pure_builders(pure, wanted, T, P, request), request, target)
    if not (mixture.zs or x):
        raise ValueError(mixture_cases.NO_COMPOSITION)
    quantities = _mixture_quantities(mixture, wanted)
    alone = ", ".join(quantity.name for quantity in wanted if quantity not in quantities)
    notes = [f"These are for a pure fluid, so compare a component for them: {alone}."] if alone else []
    try:
        return gather(
            [partial(mixture_cases.against_model, mixture, q, T, P, x, request) for q in quantities],
            request,
            target,
            notes,
        )
    except ValueError as error:
        # A mixture that is no liquid here still has components that can be liquids.
        if pure and not x and [quantity.phase for quantity in wanted] == ["liquid"]:
            with suppress(ValueError):
                note = f"Each component is compared alone. As a mixture: {error}"
                return gather(_pure_builders(pure, wanted, T, P, request), request, target, [note])
        raise


def _is_one_fluid(target: object) -> bool:
    # What is not understood here, such as a list of names, is left to whatever reads the target next.
    with quiet(), suppress(ValueError, TypeError):
        return len(subjects(target)[0]) == 1
    return False


def compare(
    target: object,
    property: str | None = None,
    *,
    T: ArrayLike | None = None,
    P: ArrayLike | None = None,
    x: Mapping[str, ArrayLike] | None = None,
    methods: MethodChoice | Iterable[MethodChoice] | None = None,
    data: "Data | None" = None,
    extrapolate: bool = False,
    **options: Unpack[ReadOptions],
) -> Comparison:
    """Set methods beside CoolProp's reference equation, or beside measurements.

    ``target`` is a name, a CAS number, a mixture (``"IG-541"``, ``"N2=0.5,Ar=0.5"``) or a thermo object,
    which is left as it is. With a ``property``, or ``"all"``, every method is judged; without, the papers'
    seven properties are, for the papers' methods and thermo's default.

    Without ``T``, each method is judged over its own range. With ``T``, all are judged on those points: one
    outside a method's range is reported and left out, unless ``extrapolate``. Without ``P``, each is taken
    in the state that it is made for; ``P`` is in Pa, or ``"saturation"``. ``x`` sets or sweeps mole
    fractions of a mixture, by component.

    ``density``, ``viscosity``, ``conductivity``, ``cp``, ``speed-of-sound`` and ``joule-thomson`` are those
    of the stable phase at ``T`` and ``P``. Their methods are ``PR``, ``SRK``, ``IDEAL``, a flasher that is
    the ``target``, and any method for one phase.

    ``data`` is a frame, a table, a ThermoML file, a folder, or a list of those; ``options`` are for reading
    it. Data that lie far from every method raise a ``ValueError`` with the likely cause, unless ``methods``
    are named.
    """
    of_state = None if property is None else find_state_property(property)
    wanted = () if of_state else wanted_properties(property)
    request = Request(None if methods is None else listed_methods(methods), extrapolate)
    temperatures, pressures = as_states(T, P)
    check_data_arguments(data, T, options)
    saturated = [quantity for quantity in wanted if quantity in SATURATION_PRESSURES]
    if saturated and _is_one_fluid(target):
        property, wanted = VAPOR_PRESSURE.name, (VAPOR_PRESSURE,)
    elif saturated or (wanted == (VAPOR_PRESSURE,) and data is not None and not _is_one_fluid(target)):
        if pressures is not None and not isinstance(pressures, str):
            raise ValueError(f"{wanted[0].name} follows from the temperature, so leave the pressure out.")
        quantities = saturated or SATURATION_PRESSURES
        builders = pressure_builders(target, quantities, temperatures, x or {}, data, options, request)
        return gather(builders, request, target)
    if data is not None:
        builders = data_builders(target, property, pressures, x or {}, data, options, request)
        return gather(builders, request, target)
    if not of_state:
        return _against_reference(target, wanted, temperatures, pressures, x or {}, request)
    if isinstance(pressures, str):
        raise ValueError(
            f"At saturation there are two phases, so {of_state.name} has no one value. "
            "Name the gas's or the liquid's property."
        )
    build = partial(
        state_cases.against_reference, target, of_state, temperatures, pressures, x or {}, request
    )
    return gather([build], request, target)
