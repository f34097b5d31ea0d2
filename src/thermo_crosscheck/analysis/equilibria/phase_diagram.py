"""``phase_diagram``: where does this mixture boil, by the reference and by my model?"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Literal, Unpack

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...core.errors import NoSuchStateError
from ...core.notices import PairWarning, quiet, warn
from ...core.properties import REFERENCE, REFERENCE_EOS
from ...core.ranges import Mask, checked
from ...core.user_terms import UserTerms
from ...files.equilibria.points import Equilibria
from ...files.tables.table import ReadOptions
from ..comparing.arguments import check_data_arguments
from ..measured_data import Data, read_equilibria
from ..states.composition import Fractions
from .binary_diagram import Held, binary_tables, rows_on, sections_of
from .components import Components, components_of, names_typed
from .diagram_result import CRITICAL_POINT, PhaseDiagram
from .envelope_diagram import envelope_tables, landmarks, rows_of_composition
from .measured_points import fractions, points_of, swap_notes
from .models import Models
from .tie_lines import Solver

_MOST_SECTIONS = 12


def _measured(data: Equilibria | None, rows: Mask | None, components: Components) -> pd.DataFrame:
    if data is None or rows is None:
        return pd.DataFrame(columns=["T", "P", "x", "y", "set"])
    x, y = (fractions(data, components, dew)[:, 0] for dew in (False, True))
    labels = np.array([each.label for each in data.sets], object)[data.set_index]
    return pd.DataFrame({"T": data.T, "P": data.P, "x": x, "y": y, "set": labels})[rows].reset_index(
        drop=True
    )


def _data_notes(data: Equilibria, rows: Mask, others: str) -> list[str]:
    left_out = f"{(~rows).sum()} of the {len(rows)} points in {data.source} are {others}, and are not drawn."
    return [*data.notes, *[left_out] * (not rows.all())]


def _grade(
    models: Models, shown: Iterable[str], zs: Sequence[float] | None, temperatures: Sequence[float]
) -> tuple[str, list[str]]:
    """The grade of the first reference that is shown, and a note on each. A poor pair is a warning too."""
    levels, notes = [], []
    for name in [name for name in (REFERENCE, REFERENCE_EOS) if name in shown]:
        if pair := models.weakest_pair([(zs, T) for T in temperatures], revised=name == REFERENCE):
            levels.append(pair.level)
            notes.append(f"{name}: {pair}")
            if pair.poor:
                warn(notes[-1], PairWarning)
    return next(iter(levels), ""), notes


def _binary(
    models: Models,
    solvers: Mapping[str, Solver],
    held: Held,
    values: Sequence[float],
    data: Equilibria | None,
    terms: UserTerms,
) -> PhaseDiagram:
    components, rows, notes = models.components, None, []
    measured = _measured(None, None, components)
    if data:
        rows, nearest = rows_on(data, held, values)
        notes = _data_notes(data, rows, f"at other {'temperatures' if held == 'T' else 'pressures'}")
        bubble_points = points_of(data.take(rows), components, False)[1]
        notes += swap_notes(bubble_points, data, components.names, next(iter(solvers.values())))
        measured = _measured(data, rows, components).assign(drawn_at=nearest[rows])
    if components.zs and not components.flasher:
        notes.append(
            f"With a given {held}, every composition is drawn. Leave {held} out for the envelope of this one."
        )
    with quiet():
        points, summary, remarks = binary_tables(solvers, components.names, held, values)
    grade, on_pairs = _grade(models, solvers, None, [points["T"].min(), points["T"].max()])
    leader = REFERENCE if REFERENCE in solvers else next(iter(solvers))
    critical = summary[(summary.method == leader) & (summary.point == CRITICAL_POINT)]
    marks = (
        {CRITICAL_POINT: (float(critical["T"].iloc[0]), float(critical.P.iloc[0]))} if len(critical) else {}
    )
    notes = [*on_pairs, *models.notes, *remarks, *notes]
    kind: Literal["P-x-y", "T-x-y"] = "P-x-y" if held == "T" else "T-x-y"
    return PhaseDiagram(
        kind, components.title, components.names, points, summary, measured, grade, notes, marks, terms
    )


def _envelope(
    models: Models, solvers: Mapping[str, Solver], data: Equilibria | None, terms: UserTerms
) -> PhaseDiagram:
    components, rows, notes = models.components, None, []
    assert components.zs
    if data:
        if not (rows := rows_of_composition(data, components)).any():
            raise ValueError(
                f"{data.source} has no liquid or vapor of {components.composition}. To draw the data of a "
                f"binary, name the two components without fractions, as {','.join(components.names[:2])}."
            )
        notes = _data_notes(data, rows, "of other compositions")
    traced = dict(solvers)
    with quiet(), suppress(NoSuchStateError):
        traced = {REFERENCE: models.solver(REFERENCE), **solvers}
    with quiet():
        boundaries = {name: solver.envelope(components.zs) for name, solver in traced.items()}
    points, summary, remarks = envelope_tables(solvers, boundaries, components)
    grade, on_pairs = _grade(models, traced, components.zs, [points["T"].median()])
    marks = landmarks(next(iter(boundaries.values())))
    measured, notes = _measured(data, rows, components), [*on_pairs, *models.notes, *remarks, *notes]
    return PhaseDiagram(
        "envelope",
        components.composition,
        components.names,
        points,
        summary,
        measured,
        grade,
        notes,
        marks,
        terms,
    )


def _sections(T: ArrayLike | None, P: ArrayLike | None) -> tuple[Held, list[float]] | None:
    if T is not None and P is not None:
        raise ValueError("Give T for a P-x-y diagram, or P for a T-x-y diagram, but not both.")
    held: Held = "P" if T is None else "T"
    if (given := P if T is None else T) is None:
        return None
    values = np.unique(checked(given, held)).tolist()
    if not 0 < len(values) <= _MOST_SECTIONS:
        raise ValueError(
            f"Each {held} gets a diagram of its own, so give 1 to {_MOST_SECTIONS}, not {len(values)}."
        )
    return held, values


def phase_diagram(
    target: object,
    *,
    T: ArrayLike | None = None,
    P: ArrayLike | None = None,
    methods: object = None,
    data: "Data | None" = None,
    zs: Fractions | None = None,
    **options: Unpack[ReadOptions],
) -> PhaseDiagram:
    """A binary's P-x-y diagram at ``T``, its T-x-y diagram at ``P``, or the envelope of one composition.

    ``target`` is a list of names, a composition (``"CH4=0.95,butane=0.05"``), a blend, or a thermo object.
    A flasher is drawn too, as ``"as is"``, and ``zs`` gives it a composition. ``T`` or ``P`` may be a list.

    ``methods`` are among ``REFERENCE``, ``REFERENCE_EOS`` (CoolProp's own pairs), ``PR``, ``SRK``, ``IDEAL``,
    ``UNIFAC`` and the results of ``fit_pair``. The default is ``REFERENCE``, with ``PR`` or the flasher.

    ``data`` is a T-P-x-y table, a frame or a ThermoML file, and ``options`` are for reading it. Its points
    are drawn if they are within 0.5 K of ``T``, within 1 % of ``P``, or of the envelope's composition. For
    two names with neither ``T`` nor ``P``, the data's own isotherms or isobars are drawn.
    """
    check_data_arguments(data, None, options)
    components, sections = components_of(target, zs), _sections(T, P)
    if sections and len(components.CASs) != 2:
        raise ValueError(
            f"A diagram at one {sections[0]} is for two components, and {components.title} has "
            f"{len(components.CASs)}. Leave {sections[0]} out for the envelope of one composition."
        )
    if not (sections or components.zs or (data is not None and len(components.CASs) == 2)):
        raise ValueError(
            "Give two components with T for a P-x-y diagram, or with P for a T-x-y diagram. For an envelope, "
            "give a composition such as CH4=0.95,butane=0.05."
        )
    models = Models(components if sections or data is not None else components.present())
    solvers = models.chosen(methods, [REFERENCE] if components.flasher else [REFERENCE, "PR"])
    terms, measured = UserTerms(names=names_typed(target)), None
    if data is not None:
        stated = {sections[0]: sections[1][0]} if sections and len(sections[1]) == 1 else {}
        measured = read_equilibria(data, components.CASs, options, **stated)
        sections = sections or (None if components.zs else sections_of(measured))
    return (
        _binary(models, solvers, *sections, measured, terms)
        if sections
        else _envelope(models, solvers, measured, terms)
    )
