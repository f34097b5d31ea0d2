"""``compare``: which method should I use here, and how wrong is it?"""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any, Literal, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ...core.equation import Correlation
from ...core.errors import NoSuchStateError, RangeError
from ...core.gases import CO2
from ...core.properties import COMPARABLE, FUGACITY, SECOND_VIRIAL, Property, find_property
from ...core.ranges import Array, checked
from ...files.measurements import MeasuredTable
from ...files.table import ReadOptions, check_keywords
from ...plugin.inspection.fluids import MixtureSubject, PureSubject, subjects
from ...plugin.switch import HasCorrelation
from . import mixture_cases, pure_cases
from .judging import Case, Request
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


def check_data_arguments(data: Any, T: ArrayLike | None, options: ReadOptions) -> None:
    check_keywords(options)
    if data is None and (idle := [name for name, value in options.items() if value is not None]):
        raise ValueError(f"Without data, there is no use for {', '.join(idle)}.")
    if data is not None and T is not None:
        raise ValueError("With data, the temperatures are the data's. Leave T out.")


def _quantities(subject: PureSubject | MixtureSubject, wanted: Property | None) -> list[Property]:
    own = list(subject.objects)
    if isinstance(subject, PureSubject) and subject.CAS == CO2.CAS and (wanted or len(own) > 1):
        own += [SECOND_VIRIAL, FUGACITY]
    if wanted and wanted not in own:
        raise ValueError(
            f"There is no {wanted.name} to compare here. Choices: {', '.join(p.name for p in own)}."
        )
    return [wanted] if wanted else own


def _nothing_judged(cases: list[Case]) -> RangeError:
    reasons = [
        f"{case.quantity.name} ({judged.candidate.name}): {judged.reasons[0]}"
        for case in cases
        for judged in case.judgements[:1]
    ]
    hint = " --extrapolate, or extrapolate=True, judges a method anyway." * any(
        "method's range" in r for r in reasons
    )
    return RangeError(f"No point can be compared for {cases[0].fluid}. {'; '.join(reasons)}.{hint}")


def _gather(builders: list[Callable[[], Case]], request: Request, target: Any) -> Comparison:
    """What cannot be compared is an error if it is all that was asked for, and a note otherwise."""
    cases, failures = [], []
    for build in builders:
        try:
            cases.append(build())
        except NoSuchStateError as error:
            failures.append(error)
    if not cases:
        raise NoSuchStateError(f"{failures[0]} Measurements can take its place: see data= or --data.")
    request.check_names(" ".join(note for case in cases for note in case.notes if "unusable" in note))
    cases = [case for case in cases if case.judgements]
    judged = [case for case in cases if any(np.isfinite(j.values).any() for j in case.judgements)]
    if not judged:
        raise _nothing_judged(cases) if cases else ValueError("There is no method to compare.")
    empty = [case for case in cases if not any(case is other for other in judged)]
    notes = [f"No {case.quantity.name} of {case.fluid}: {case.judgements[0].reasons[0]}." for case in empty]
    return Comparison(
        judged, None if isinstance(target, str | Mapping) else target, [*map(str, failures), *notes]
    )


def compare(
    target: Any,
    property: str | None = None,
    *,
    T: ArrayLike | None = None,
    P: ArrayLike | None = None,
    x: Mapping[str, ArrayLike] | None = None,
    methods: Method | Iterable[Method] | None = None,
    data: Any = None,
    extrapolate: bool = False,
    **options: Unpack[ReadOptions],
) -> Comparison:
    """Set methods beside CoolProp's reference equation, or beside ``data``: a path or a frame.

    ``target`` is a name, a CAS number, a mixture (``"IG-541"``, ``"N2=0.5,Ar=0.5"``) or a thermo object,
    which is left as it is. With a ``property``, every method is judged; without, each property is, for the
    papers' methods and thermo's default.

    Without ``T``, each method is judged over its own range. With ``T``, all are judged on those points: one
    outside a method's range is reported and left out, unless ``extrapolate``. Without ``P``, each is taken
    in the state that it is made for; ``P`` is in Pa, or ``"saturation"``. ``x`` sets or sweeps mole
    fractions of a mixture, by component. ``options`` are for reading ``data``.
    """
    wanted = None if property is None else find_property(property, COMPARABLE)
    temperatures, pressures = as_states(T, P)
    check_data_arguments(data, T, options)
    listed = [methods] if isinstance(methods, str | Correlation | HasCorrelation) else methods
    chosen = (
        None if listed is None else [m.correlation if isinstance(m, HasCorrelation) else m for m in listed]
    )
    pure, mixture = subjects(target)
    request = Request(chosen, extrapolate)
    builders: list[Callable[[], Case]] = []

    if mixture and (mixture.zs or x or data is not None or not pure) and wanted in (None, *mixture.objects):
        if isinstance(pressures, str):
            raise ValueError("A mixture has no single saturation pressure. Give P in Pa.")
        if not (mixture.zs or x or data is not None):
            raise ValueError(
                "This object has no composition of its own. Give one, as x={'N2': 0.5, 'Ar': 0.5}."
            )
        if data is None:
            for quantity in _quantities(mixture, wanted):
                arguments = (mixture, quantity, temperatures, pressures, x or {}, request)
                builders.append(partial(mixture_cases.against_model, *arguments))
        else:
            for measured in MeasuredTable(data, _quantities(mixture, wanted), options).read(None):
                builders.append(
                    partial(mixture_cases.against_data, mixture, measured, pressures, x or {}, request)
                )
    elif x or not pure or (data is not None and len(pure) > 1):
        raise ValueError("x, and a mixture's data, are for the gas-viscosity or gas-density of a mixture.")
    elif data is None:
        for subject in pure:
            quantities = _quantities(subject, wanted)
            request.papers_only = len(quantities) > 1
            builders += [
                partial(pure_cases.against_reference, subject, quantity, temperatures, pressures, request)
                for quantity in quantities
            ]
    else:
        quantities = _quantities(pure[0], wanted) if wanted else list(pure[0].objects)
        for measured in MeasuredTable(data, quantities, options).read(pure[0].MW):
            builders.append(partial(pure_cases.against_data, pure[0], measured, pressures, request))
    return _gather(builders, request, target)
