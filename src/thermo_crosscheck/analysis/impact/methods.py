"""The methods of an ``impact`` call: their labels, and the single switches that each consists of."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from ...core.equation import Correlation
from ...core.pair_parameters import FittedPair
from ...core.properties import (
    ALL_PROPERTIES,
    PROPERTIES,
    REFERENCE,
    SURFACE_TENSION,
    Property,
    find_properties,
)
from ...plugin.switch import MethodChoice, listed_methods
from ...plugin.switch_report import EQUATION_OF_STATE
from .run import AS_IS

Method: TypeAlias = str | Correlation | FittedPair

_MODELS = ("PR", "SRK", "IDEAL")


def _name(method: Method) -> str:
    if isinstance(method, FittedPair):
        return f"{method.model} fit"
    return method if isinstance(method, str) else method.method


def labelled(methods: MethodChoice | Iterable[MethodChoice]) -> dict[str, Method]:
    """Each method once, under its column's name."""
    found: dict[str, Method] = {}
    for method in listed_methods(methods if isinstance(methods, Iterable) else [methods]):
        if not isinstance(method, Method):
            raise TypeError(f"A method must be a name or a fit, not {type(method).__name__}.")
        if isinstance(method, str) and method.upper() in (REFERENCE, *_MODELS):
            method = method.upper()
        if method not in found.values():
            labels = (_name(method), *(f"{_name(method)} ({number})" for number in range(2, len(found) + 3)))
            found[next(label for label in labels if label not in (AS_IS, *found))] = method
    if not found:
        raise ValueError(f'Give at least one method, such as "{REFERENCE}".')
    return found


def grouped_parts(method: Method, properties: list[str] | None) -> list[list[str]]:
    """What a method may switch on objects that are not known yet.

    Many programs read no transport property, or none of a liquid. One run shows that for a whole group.
    """
    if isinstance(method, Correlation):
        return [[method.quantity]]
    if isinstance(method, FittedPair) or method in _MODELS:
        return [[EQUATION_OF_STATE]]
    whole = method == REFERENCE
    quantities: Sequence[Property] = ALL_PROPERTIES if whole else PROPERTIES
    if properties is not None:
        names = [name.strip().lower().replace("_", "-").replace(" ", "-") for name in properties]
        quantities = find_properties([name for name in names if name != EQUATION_OF_STATE])
        whole = whole and not {EQUATION_OF_STATE, "all"}.isdisjoint(names)
    groups = {EQUATION_OF_STATE: [EQUATION_OF_STATE]} if whole else {}
    for each in quantities:
        transport = each.is_transport or each is SURFACE_TENSION
        group = "transport" if transport else each.name if each.medium == "gas" else "liquid"
        groups.setdefault(group, []).append(each.name)
    return list(groups.values())
