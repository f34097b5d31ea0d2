"""The result of ``phase_diagram``."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

import pandas as pd

from ...core import notebook
from ...core.safe_writing import PathLike
from ...core.user_terms import UserTerms, number_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

CRITICAL_POINT, CRICONDENTHERM, CRICONDENBAR = "critical point", "cricondentherm", "cricondenbar"


@dataclass(frozen=True, repr=False, eq=False)
class PhaseDiagram:
    """The tables are in SI units. ``x`` and ``y`` are the first component's mole fractions."""

    kind: Literal["P-x-y", "T-x-y", "envelope"]
    fluid: str
    components: tuple[str, ...]
    points: pd.DataFrame
    """A row for each point of each ``line`` of each ``method``, in the order in which they are joined."""
    summary: pd.DataFrame
    """A row for each notable ``point`` of each ``method``: critical points, azeotropes and so on."""
    measured: pd.DataFrame
    """The measurements that are drawn."""
    grade: str
    """Of the reference's weakest pair. It is empty without the reference."""
    notes: list[str]
    landmarks: dict[str, tuple[float, float]] = field(default_factory=dict)
    terms: UserTerms = field(default_factory=UserTerms)
    """The names and units in which it is shown."""

    @property
    def critical_point(self) -> tuple[float, float] | None:
        """T and P on the reference, or on the first model if CoolProp lacks a fluid. It may be None."""
        return self.landmarks.get(CRITICAL_POINT)

    @property
    def cricondentherm(self) -> tuple[float, float] | None:
        """Likewise the envelope's point of highest temperature."""
        return self.landmarks.get(CRICONDENTHERM)

    @property
    def cricondenbar(self) -> tuple[float, float] | None:
        """Likewise the envelope's point of highest pressure."""
        return self.landmarks.get(CRICONDENBAR)

    @property
    def title(self) -> str:
        fluid = self.terms.name(self.fluid)
        if self.kind == "envelope":
            return f"{'Phase envelope' if self.components[1:] else 'Saturation line'} of {fluid}"
        held = "T" if self.kind == "P-x-y" else "P"
        values = ", ".join(map(getattr(self.terms, held).text, self.points[held].unique()))
        return f"{self.kind} diagram of {fluid} at {values}"

    def plot(self, path: PathLike | None = None) -> "Figure":
        """The lines of every model, with the measurements on top. With ``path``, the figure is saved."""
        from ...plotting.canvas import save
        from ...plotting.phase_diagrams import Drawing, draw_binary, draw_envelope

        drawing = Drawing(self.title, self.points, self.summary, self.measured, self.grade, self.terms)
        if self.kind == "envelope":
            return save(draw_envelope(drawing, path is None), path)
        held = "T" if self.kind == "P-x-y" else "P"
        return save(draw_binary(drawing, held, self.components[0], path is None), path)

    def shown(self) -> pd.DataFrame:
        """The summary as text, in the units that people read."""
        table, T, P = self.summary, self.terms.T, self.terms.P
        columns = {"method": list(table.method), "point": list(map(self.terms.name, table.point))}
        columns[T.label("T")] = [f"{T.from_si(value):.2f}" for value in table["T"]]
        columns[P.label("P")] = [P.number(value, 4) for value in table.P]
        for name in [name for name in ("x", "y") if name in table]:
            label = f"{name} {self.terms.name(self.components[0])}"
            columns[label] = [f"{z:.6f}" if 0.9995 < z < 1 else number_text(z, 4) for z in table[name]]
        return pd.DataFrame(columns)

    def shown_notes(self) -> list[str]:
        return list(map(self.terms.reword, self.notes))

    def __repr__(self) -> str:
        table = [self.shown().to_string(index=False)] * (not self.summary.empty)
        return "\n".join([self.title, *table, *self.shown_notes()])

    def _repr_html_(self) -> str:
        table = notebook.table(self.shown(), index=False)
        return notebook.block(notebook.heading(self.title), table, notebook.bullets(self.shown_notes()))
