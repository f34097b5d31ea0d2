"""``impact``: run a user's function as it is, and under each method."""

import inspect
from collections.abc import Callable, Iterable

from ...core.equation import Correlation
from ...core.errors import unknown
from ...core.properties import REFERENCE
from ...plugin.switch import MethodChoice, listed_methods
from .progress import Progress
from .result import Impact
from .runs import AS_IS, Runs
from .single_run import Bench, Plan


def _check_function(calculate: object) -> None:
    if not callable(calculate):
        raise TypeError(
            f"calculate must be a function, not {type(calculate).__name__}. Pass it without calling it."
        )
    try:
        inspect.signature(calculate).bind()
    except TypeError as error:
        raise TypeError(f"calculate is called without arguments, but it is {error}.") from None
    except ValueError:  # Some built-in functions have no signature.
        return


def _labelled(methods: MethodChoice | Iterable[MethodChoice]) -> dict[str, str | Correlation]:
    """Each method once, under its column's name."""
    found: dict[str, str | Correlation] = {}
    for record in listed_methods(methods if isinstance(methods, Iterable) else [methods]):
        if not isinstance(record, str | Correlation):
            raise TypeError(f"A method must be a name or a fit, not {type(record).__name__}.")
        if isinstance(record, str) and record.upper() == REFERENCE:
            record = REFERENCE
        if record not in found.values():
            name = record if isinstance(record, str) else record.method
            labels = (name, *(f"{name} ({number})" for number in range(2, len(found) + 3)))
            found[next(label for label in labels if label not in (AS_IS, *found))] = record
    if not found:
        raise ValueError(f'Give at least one method, such as "{REFERENCE}".')
    return found


def _plans(bench: Bench, methods: dict[str, str | Correlation]) -> dict[str, Plan]:
    plans = {label: bench.plan(label, method) for label, method in methods.items()}
    for plan in plans.values():
        # A fluid without a reference is no slip of the user's, and the other methods still tell something.
        if not plan.parts and not (plan.is_reference and len(plans) > 1):
            raise next(iter(plan.lacking.values()))
    return plans


def impact(
    calculate: Callable[[], object],
    target: object,
    methods: MethodChoice | Iterable[MethodChoice] = REFERENCE,
    *,
    properties: str | Iterable[str] | None = None,
    causes: bool | str = True,
    progress: bool = True,
) -> Impact:
    """Run ``calculate`` as it is and under each method, and set the answers side by side.

    ``calculate`` takes no arguments, reads ``target``, and returns a number, or a mapping or Series of
    numbers. ``target`` is anything that ``use`` takes, or a list of such. ``methods`` and ``properties`` are
    as for ``use``. The baseline is ``REFERENCE`` if it is among the methods, else the last one.

    ``causes`` takes the baseline apart, at one more run for each property. Give a method's name to take that
    one apart, or ``False`` to spare the runs. Each run starts from the state in which the targets came, and
    they are left in it. A run that fails is reported; a method that no target has raises ``ValueError``.
    """
    _check_function(calculate)
    targets = list(target) if isinstance(target, list | tuple | set | frozenset) else [target]
    if not targets:
        raise ValueError("Give at least one target: the object that the function reads.")
    named = None if properties is None else [properties] if isinstance(properties, str) else list(properties)
    labelled = _labelled(methods)
    baseline = REFERENCE if REFERENCE in labelled else list(labelled)[-1]
    explained = causes if isinstance(causes, str) else baseline if causes else None
    if explained is not None and explained not in labelled:
        raise unknown("method for causes:", explained, labelled)

    bench = Bench(calculate, targets, named)
    plans = _plans(bench, labelled)
    parts = plans[explained].single_switches if explained else []
    # A switch of one part is that part alone, and needs no second run.
    apart = parts if len(parts) > 1 else []
    with Progress(len(plans) + len(apart) + 2, progress) as shown:
        # Watching slows Python down, so it spares the first run, which may import and compile.
        shown.begin(AS_IS)
        whole = {AS_IS: bench.run(None, strict=True)}
        for label, plan in plans.items():
            shown.begin(label)
            whole[label] = bench.run(plan, watch=True)
        alone = {}
        if explained and not (whole[AS_IS].failure or whole[explained].failure or whole[baseline].failure):
            alone = dict.fromkeys(parts, whole[explained])
            for part in apart:
                shown.begin(f"{part} alone")
                alone[part] = bench.run(plans[explained], part)
        # Last, so that whatever else the function writes to is left with the user's own answer.
        shown.begin(f"{AS_IS}, again")
        again = bench.run(None, watch=True)
    whole[AS_IS].seen = again.seen
    runs = Runs(plans, whole, alone, again, baseline, explained, bench.first_states(), bench.selected())
    return Impact(runs, bench.outputs.units)
