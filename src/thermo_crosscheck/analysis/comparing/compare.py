"""``compare``: which method should I use here, and how wrong is it?"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Literal, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ...core.equation import Correlation
from ...core.gases import CO2
from ...core.properties import ALL_PROPERTIES, COMPARABLE, PROPERTIES, Property, find_property
from ...core.ranges import Array, checked
from ...files.table import ReadOptions, check_keywords
from ...plugin.inspection.fluids import MixtureSubject, PureSubject, subjects
from ...plugin.switch import HasCorrelation
from ..measured_data import Data, read_data
from . import mixture_cases, pure_cases
from .gathering import Builder, gather
from .judging import Request
from .result import Comparison

Method = str | Correlation | HasCorrelation
Pressure = Array | Literal["saturation"] | None


def as_states(T: ArrayLike | None, P: ArrayLike | None) -> tuple[Array | None, Pressure]:
    """Checked arrays of what is given. ``P`` may be ``"saturation"``."""
    temperatures = None if T is None else np.atleast_1d(checked(T, "T"))
    if isinstance(P, str) and P.lower() in ("sat", "saturation"):
        return temperatures, "saturation"
    pressures = None if P is None else np.atleast_1d(checked(P, "P"))
    shapes = [array.shape for array in (temperatures, pressures) if array is not None]
    if any(0 in shape for shape in shapes):
        raise ValueError("T and P must hold at least one value.")
    try:
        np.broadcast_shapes(*shapes)
    except ValueError:
        raise ValueError(f"T and P must pair up, but their shapes are {shapes[0]} and {shapes[1]}.") from None
    return temperatures, pressures


def check_data_arguments(data: "Data | None", T: ArrayLike | None, options: ReadOptions) -> None:
    check_keywords(options)
    if data is None and (idle := [name for name, value in options.items() if value is not None]):
        raise ValueError(f"Without data, there is no use for {', '.join(idle)}.")
    if data is not None and T is not None:
        raise ValueError("With data, the temperatures are the data's. Leave T out.")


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


def _pure_data_builders(
    subject: PureSubject,
    wanted: Sequence[Property],
    P: Pressure,
    data: Data,
    options: ReadOptions,
    request: Request,
) -> Iterator[Builder]:
    own = [*subject.objects, *(pure_cases.CO2_ONLY if subject.CAS == CO2.CAS else ())]
    quantities = (
        _quantities(own, wanted, PROPERTIES) if wanted else _quantities(subject.objects, (), PROPERTIES)
    )
    for measured in read_data(data, quantities, [subject.CAS], options, MWs=[subject.MW]):
        yield partial(pure_cases.against_data, subject, measured, P, request)


def _mixture_builders(
    mixture: MixtureSubject,
    wanted: Sequence[Property],
    T: Array | None,
    P: Pressure,
    x: Mapping[str, ArrayLike],
    data: "Data | None",
    options: ReadOptions,
    request: Request,
) -> Iterator[Builder]:
    if isinstance(P, str):
        raise ValueError("A mixture has no single saturation pressure. Give P in Pa.")
    quantities = _quantities(mixture.objects, wanted, [q for q in PROPERTIES if q.phase == "gas"])
    if data is not None:
        for measured in read_data(data, quantities, mixture.CASs, options):
            yield partial(mixture_cases.against_data, mixture, measured, P, x, request)
    elif mixture.zs or x:
        for quantity in quantities:
            yield partial(mixture_cases.against_model, mixture, quantity, T, P, x, request)
    else:
        raise ValueError("This object has no composition of its own. Give one, as x={'N2': 0.5, 'Ar': 0.5}.")


def _wanted(property: str | None) -> tuple[Property, ...]:
    if property is None:
        return ()
    return (
        ALL_PROPERTIES if str(property).strip().lower() == "all" else (find_property(property, COMPARABLE),)
    )


def _listed(methods: Method | Iterable[Method] | None) -> list[str | Correlation] | None:
    if methods is None:
        return None
    listed = [methods] if isinstance(methods, str | Correlation | HasCorrelation) else methods
    return [method.correlation if isinstance(method, HasCorrelation) else method for method in listed]


def compare(
    target: object,
    property: str | None = None,
    *,
    T: ArrayLike | None = None,
    P: ArrayLike | None = None,
    x: Mapping[str, ArrayLike] | None = None,
    methods: Method | Iterable[Method] | None = None,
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

    ``data`` is a frame, a table, a ThermoML file, a folder, or a list of those; ``options`` are for reading
    it. Data that lie far from every method raise a ``ValueError`` with the likely cause, unless ``methods``
    are named.
    """
    wanted, request = _wanted(property), Request(_listed(methods), extrapolate)
    temperatures, pressures = as_states(T, P)
    check_data_arguments(data, T, options)
    pure, mixture = subjects(target)
    mixed = bool(x) or data is not None or not pure
    notes = []

    if mixture and (mixture.zs or mixed) and (not wanted or set(wanted) & set(mixture.objects)):
        builders = _mixture_builders(
            mixture, wanted, temperatures, pressures, x or {}, data, options, request
        )
        try:
            return gather(builders, request, target)
        except ValueError as error:
            # A mixture that is no liquid here still has components that can be liquids.
            if mixed or [quantity.phase for quantity in wanted] != ["liquid"]:
                raise
            notes = [f"{error} Its components are compared, each alone."]
    elif x or not pure or (data is not None and len(pure) > 1):
        choices = ", ".join(quantity.name for quantity in ALL_PROPERTIES if quantity.mixture_method)
        raise ValueError(f"x, and a mixture's data, are for these properties of a mixture: {choices}.")
    if data is None:
        return gather(_pure_builders(pure, wanted, temperatures, pressures, request), request, target, notes)
    return gather(_pure_data_builders(pure[0], wanted, pressures, data, options, request), request, target)
