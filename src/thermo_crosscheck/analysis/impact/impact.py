"""``impact``: run a user's function or script as it is, and under each method."""

import inspect
import os
from collections.abc import Callable, Iterable, Sequence
from typing import Literal

from ...core.errors import unknown
from ...core.properties import REFERENCE
from ...core.safe_writing import PathLike
from ...plugin.switch import MethodChoice
from ...plugin.switch_report import EQUATION_OF_STATE
from ..programs.execution import Program
from .methods import labelled
from .progress import Progress
from .result import Impact
from .run import AS_IS, Run, Runner
from .runs import Runs
from .script_runs import script_runner
from .with_target import TargetRunner
from .without_target import FunctionRunner, Switches

_THE_SAME = 1e-5


def _check_function(calculate: object) -> None:
    if not callable(calculate):
        raise TypeError(
            f"calculate must be a function or the path of a script, not {type(calculate).__name__}. "
            "Pass a function without calling it."
        )
    try:
        inspect.signature(calculate).bind()
    except TypeError as error:
        raise TypeError(f"calculate is called without arguments, but it is {error}.") from None
    except ValueError:  # Some built-in functions have no signature.
        return


def _targets(target: object) -> list[object]:
    targets = list(target) if isinstance(target, list | tuple | set | frozenset) else [target]
    if not targets:
        raise ValueError("Give at least one target, or leave it out to switch every object.")
    if any(isinstance(each, str) for each in targets):
        raise TypeError(f"A target is a thermo object, not str. For a method, write methods={target!r}.")
    return targets


def _single_switches(runner: Runner, label: str, as_is: Run, whole: Run, shown: Progress) -> dict[str, Run]:
    groups = runner.parts(label)
    parts = [part for group in groups for part in group]
    # A switch of one part is that part alone, and needs no second run.
    if len(parts) == 1:
        return {parts[0]: whole}
    shown.total += len(groups)
    alone: dict[str, Run] = {}
    for group in groups:
        shown.begin(f"{', '.join(group)} alone" if len(group) == 1 else f"{len(group)} properties together")
        run = runner.run(label, group)
        if len(group) == 1 or not (run.failure or run.changes_from(as_is)):
            alone |= dict.fromkeys(group, run)
            continue
        shown.total += len(group)
        for part in group:
            shown.begin(f"{part} alone")
            alone[part] = runner.run(label, [part])
    if state := alone.get(EQUATION_OF_STATE):
        # The equation of state sets the density too. What it does anyway is not counted twice.
        for part, run in alone.items():
            moved = run.changes_from(as_is).keys()
            if run is not state and moved and moved.isdisjoint(run.changes_from(state, _THE_SAME)):
                alone[part] = as_is
    return alone


def _all_runs(
    runner: Runner,
    form: Literal["target", "function", "script"],
    labels: list[str],
    causes: bool | str,
    progress: bool,
) -> Runs:
    baseline = REFERENCE if REFERENCE in labels else labels[-1]
    explained = causes if isinstance(causes, str) else baseline if causes else None
    if explained is not None and explained not in labels:
        raise unknown("method for causes:", explained, labels)
    with Progress(len(labels) + 2, progress) as shown:
        whole = {}
        for label in (AS_IS, *labels):
            shown.begin(label)
            # Watching slows Python down, so it spares the first run, which may import and compile.
            whole[label] = runner.run(label, watch=label != AS_IS)
        alone = {}
        if (
            explained
            and not any(whole[label].failure for label in (AS_IS, explained, baseline))
            # A script's runs are slow, and there is nothing to explain if none of its numbers moves.
            and (form != "script" or whole[explained].changes_from(whole[AS_IS]))
        ):
            alone = _single_switches(runner, explained, whole[AS_IS], whole[explained], shown)
        # Last, so that whatever else the calculation writes to is left with the user's own answer.
        shown.begin(f"{AS_IS}, again")
        again = runner.run(AS_IS, watch=True)
    whole[AS_IS].seen = again.seen
    return Runs(form, whole, alone, again, baseline, explained)


def _of_script(program: Program, switches: Switches, causes: bool | str, progress: bool) -> Impact:
    passed_over = program.check()
    with script_runner(program, switches) as runner:
        runs = _all_runs(runner, "script", list(switches.calls), causes, progress)
    runs.remarks += [*passed_over, *runner.outputs.notes(runs.whole[AS_IS], runs.whole[runs.baseline])]
    result = Impact(runs, runner.units, runner.outputs.families)
    result.notes.append(
        f"{os.path.basename(program.name)} ran {runner.count} times, and wrote whatever it writes each time. "
        "The last run was unswitched."
    )
    return result


def impact(
    calculate: Callable[[], object] | PathLike,
    target: object = None,
    methods: MethodChoice | Iterable[MethodChoice] = REFERENCE,
    *,
    properties: str | Iterable[str] | None = None,
    causes: bool | str = True,
    progress: bool = True,
    exclude: object = (),
    args: Sequence[object] = (),
) -> Impact:
    """Run a function, a script or a notebook as it is and under each method, and compare the answers.

    A function takes no arguments, and returns a number, or a mapping or Series of numbers. Without ``target``
    it runs under ``everywhere``, which takes ``exclude``. Otherwise only ``target`` is switched: anything
    that ``use`` takes, or a list of such. Each run starts from the state in which the thermo objects came,
    and they are left in it.

    A script or a notebook is given by its path, with its arguments in ``args``. **It runs several times, and
    writes whatever it writes each time.** Each run is a fresh process, and the last is unswitched. Its
    outputs are the numbers that it prints, and those that it leaves in its top-level variables.

    ``methods`` and ``properties`` are as for ``use``. The baseline is ``REFERENCE`` if it is among the
    methods, and otherwise the last one. ``causes`` takes the baseline apart, at about one more run for each
    property. Give a method's name to take that one apart, or ``False`` to spare the runs.

    A run that fails is reported in the result. An unknown method raises ``ValueError``, as does one that no
    target has.
    """
    named = None if properties is None else [properties] if isinstance(properties, str) else list(properties)
    excluded = tuple(exclude) if isinstance(exclude, list | tuple | set | frozenset) else (exclude,)
    targets = None if target is None else _targets(target)
    chosen = labelled(methods)
    if isinstance(calculate, str | os.PathLike):
        if targets or not all(isinstance(each, str) for each in excluded):
            raise TypeError(
                "A script runs in a process of its own, where your objects do not exist. "
                "Leave out the target, and exclude fluids by name."
            )
        if isinstance(args, str):
            raise TypeError(f"args takes a list of words, such as {args.split()!r}.")
        program = Program(os.fspath(calculate), tuple(map(str, args)))
        return _of_script(program, Switches(chosen, named, excluded), causes, progress)

    _check_function(calculate)
    if args:
        raise TypeError("args is for a script. For a function, write impact(lambda: function(arguments)).")
    if targets is None:
        runner = FunctionRunner(calculate, Switches(chosen, named, excluded))
        return Impact(_all_runs(runner, "function", list(chosen), causes, progress), runner.units)
    if excluded:
        raise TypeError("With a target, only that is switched. Leave out either the target or exclude.")
    targeted = TargetRunner(calculate, targets, chosen, named)
    runs = _all_runs(targeted, "target", list(chosen), causes, progress)
    runs.first_states, runs.remarks = targeted.first_states(), list(targeted.notes())
    return Impact(runs, targeted.units)
