"""``compare``: which method should I use here, and how wrong is it?"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Unpack

from numpy.typing import ArrayLike
from thermo.flash import Flash

from ...core.gases import CO2
from ...core.properties import (
    ALL_PROPERTIES,
    CORRESPONDING_STATES,
    PROPERTIES,
    REFERENCE,
    REFERENCE_EOS,
    Property,
)
from ...core.ranges import Array
from ...core.state_properties import find_state_property
from ...files.tables.table import ReadOptions
from ...plugin.inspection.fluids import MixtureSubject, PureSubject, subjects
from ...plugin.switch import MethodChoice, listed_methods
from ..measured_data import Data, read_data
from . import mixture_cases, pure_cases, state_cases
from .arguments import (
    Pressure,
    as_states,
    check_data_arguments,
    measured_as,
    wanted_properties,
)
from .combined_cases import Builder, gather
from .judging import Request
from .result import Comparison


def _quantities(
    own: Collection[Property], wanted: Sequence[Property], usual: Sequence[Property]
) -> list[Property]:
    """What is wanted of an object's ``own`` properties; if nothing is named, the ``usual`` ones."""
    if len(wanted) == 1 and wanted[0] not in own:
        choices = ", ".join(quantity.name for quantity in own)
        raise ValueError(f"There is no {wanted[0].name} to compare here. Choices: {choices}.")
    return [quantity for quantity in wanted or usual if quantity in own] or list(own)


def _pure_builders(
    pure: Sequence[PureSubject], wanted: Sequence[Property], T: Array | None, P: Pressure, request: Request
) -> Iterator[Builder]:
    for subject in pure:
        own = list(subject.objects)
        if subject.CAS == CO2.CAS and (wanted or len(own) > 1):
            own += pure_cases.CO2_ONLY
        quantities = _quantities(own, wanted, [*PROPERTIES, *pure_cases.CO2_ONLY])
        request.papers_only = not wanted and len(quantities) > 1
        for quantity in quantities:
            yield partial(pure_cases.against_reference, subject, quantity, T, P, request)


def _mixture_quantities(mixture: MixtureSubject, wanted: Sequence[Property]) -> list[Property]:
    return _quantities(mixture.objects, wanted, [each for each in PROPERTIES if each.phase == "gas"])


def _not_for_mixtures() -> ValueError:
    choices = ", ".join(quantity.name for quantity in ALL_PROPERTIES if quantity.mixture_method)
    return ValueError(f"x, and a mixture's data, are for these properties of a mixture: {choices}.")


def _mixes(mixture: MixtureSubject, wanted: Sequence[Property]) -> bool:
    return not wanted or not set(wanted).isdisjoint(mixture.objects)


def _data_builders(
    target: object,
    wanted: Sequence[Property],
    P: Pressure,
    x: Mapping[str, ArrayLike],
    data: Data,
    options: ReadOptions,
    request: Request,
) -> Iterator[Builder]:
    pure, mixture = subjects(target)
    if mixture and _mixes(mixture, wanted):
        for measured in read_data(
            data, _mixture_quantities(mixture, wanted), mixture.CASs, options, has_pressure=P is not None
        ):
            yield partial(mixture_cases.against_data, mixture, measured, P, x, request)
    elif x or len(pure) != 1:
        raise _not_for_mixtures()
    else:
        [subject] = pure
        own = [*subject.objects, *(pure_cases.CO2_ONLY if wanted and subject.CAS == CO2.CAS else ())]
        quantities = _quantities(own, wanted, PROPERTIES)
        for measured in read_data(
            data, quantities, [subject.CAS], options, MWs=[subject.MW], has_pressure=P is not None
        ):
            yield partial(pure_cases.against_data, subject, measured, P, request)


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


def _asks_for_models(target: object, request: Request) -> bool:
    """Whether equations of state are to be judged, and not thermo's methods for one phase."""
    return isinstance(target, Flash) or any(
        name.upper() in ("PR", "SRK", REFERENCE) for name in request.names
    )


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
    wanted, request = (
        () if of_state else wanted_properties(property),
        Request(None if methods is None else listed_methods(methods), extrapolate),
    )
    temperatures, pressures = as_states(T, P)
    check_data_arguments(data, T, options)
    if data is not None:
        wanted = measured_as(of_state) if of_state else wanted
        with_models = of_state and _asks_for_models(target, request)
        own = Request([REFERENCE_EOS, CORRESPONDING_STATES]) if with_models else request
        builders = _data_builders(target, wanted, pressures, x or {}, data, options, own)
        if with_models:
            builders = (partial(state_cases.beside_data, build, target, request) for build in builders)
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
