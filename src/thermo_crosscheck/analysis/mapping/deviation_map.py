"""``deviation_map``: where is my model good enough?"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ...core.errors import NoSuchStateError
from ...core.ranges import Array, Range, checked
from ...core.state_properties import find_property_of_T_and_P
from ...plugin.switch import MethodChoice
from ..states.composition import Fractions
from ..states.models import state_models
from .result import DeviationMap

Steps: TypeAlias = int | tuple[int | None, int | None] | None
"""For both axes, or for T and for P."""

PURE_STEPS, MIXTURE_STEPS = 100, 40
_MOST_POINTS = 1_000_000
_LINEAR_UP_TO = 1000
"""Pressures that span more than this factor are spaced logarithmically."""


def _axis(given: ArrayLike, symbol: str, steps: int, logarithmic: bool) -> Array:
    values = np.unique(checked(given, symbol))
    if len(values) < 2 or np.ndim(given) > 1:
        raise ValueError(
            f"{symbol} must be a range (low, high), or a list of values. For one state, use compare."
        )
    if np.size(given) > 2:
        return values
    return np.array((np.geomspace if logarithmic else np.linspace)(values[0], values[1], steps), float)


def _counts(steps: Steps, default: int) -> tuple[int, int]:
    pair = [
        default if count is None else count
        for count in (steps if isinstance(steps, tuple | list) else [steps] * 2)
    ]
    if len(pair) != 2 or not all(isinstance(count, int | np.integer) and count >= 2 for count in pair):
        raise ValueError(
            f"steps must be a whole number of 2 or more, or one for T and one for P; not {steps!r}."
        )
    if max(pair) > _MOST_POINTS:
        raise ValueError(f"A map has at most {_MOST_POINTS} points.")
    return pair[0], pair[1]


@contextmanager
def _progress(total: int, wanted: bool) -> Iterator[Callable[[], object]]:
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    if not (wanted and (console.is_terminal or console.is_jupyter)):
        yield lambda: None
        return
    with Progress(console=console, transient=True) as bar:
        task = bar.add_task("Mapping", total=total)
        yield lambda: bar.advance(task)


def _ends(default: Range) -> tuple[float, float]:
    return default.low, default.high


def deviation_map(
    target: object,
    property: str,
    *,
    T: ArrayLike | None = None,
    P: ArrayLike | None = None,
    methods: MethodChoice | Iterable[MethodChoice] | None = None,
    zs: Fractions | None = None,
    steps: Steps = None,
    log_P: bool | None = None,
    extrapolate: bool = False,
    progress: bool = True,
) -> DeviationMap:
    """The deviation of a property from the reference, over temperature and pressure.

    ``target`` is a fluid, a mixture or a thermo object, which is left as it is. A flasher is mapped as the
    method ``"as is"``, at the mole fractions ``zs``. ``property`` is one of a state (``density``,
    ``viscosity``, ``conductivity``, ``cp``, ``speed-of-sound``, ``joule-thomson``) or of one phase, such as
    ``gas-viscosity``. ``methods`` are ``PR``, ``SRK``, ``IDEAL``, thermo's ``DEFAULT``, or any method or fit
    for one phase; outside its temperatures such a method is left out, unless ``extrapolate``.

    ``T`` [K] and ``P`` [Pa] are each a range ``(low, high)``, cut into ``steps`` (100; 40 for a mixture), or
    a list of three values or more. By default they take in the liquid and the critical region.
    """
    models = state_models(target, find_property_of_T_and_P(property), methods, zs, extrapolate)
    default_T, default_P = map(_ends, models.default_ranges())
    counts = _counts(steps, PURE_STEPS if len(models.CASs) == 1 else MIXTURE_STEPS)
    pressures = default_P if P is None else P
    if log_P is None:
        ends = _axis(pressures, "P", 2, False)
        log_P = bool(ends[-1] > _LINEAR_UP_TO * ends[0]) or (P is None and models.reference.phase == "gas")
    axes = (
        _axis(default_T if T is None else T, "T", counts[0], False),
        _axis(pressures, "P", counts[1], log_P),
    )
    if len(axes[0]) * len(axes[1]) > _MOST_POINTS:
        raise ValueError(f"A map has at most {_MOST_POINTS} points, not {len(axes[0])} × {len(axes[1])}.")
    states = [each.ravel() for each in np.meshgrid(*axes, indexing="ij")]
    with _progress(len(states[0]), progress) as advance:
        evaluation = models.evaluate(states[0], states[1], advance)
    if all(evaluation.reasons):
        [(reason, _)] = Counter(evaluation.reasons).most_common(1)
        raise NoSuchStateError(
            f"{models.title} has no reference {models.quantity.name} at {Range(axes[0][0], axes[0][-1])} and "
            f"{Range(axes[1][0], axes[1][-1], 'Pa')}: {reason}."
        )
    return DeviationMap(models, axes[0], axes[1], log_P, evaluation)
