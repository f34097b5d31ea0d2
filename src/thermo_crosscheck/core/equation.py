"""The record of an equation: the one place from which every route and table reads it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, Self, TypeAlias, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from . import taylor
from .curves import Curve, Piecewise
from .errors import RangeError
from .forms import Function, find_form
from .properties import ATMOSPHERE, State, find_property
from .ranges import Range, Values, blockwise, checked

REFERENCE_LIBRARY = "CoolProp"
"""A fit to the reference is saved with this name and a version for its source."""
AS_PRINTED = "_AS_PRINTED"

Status: TypeAlias = Literal["printed", "corrected", "unusable", "misprinted", "fitted"]
"""``misprinted`` marks the printed form of a corrected equation."""


@dataclass(frozen=True)
class Source:
    label: str
    citation: str


@dataclass(frozen=True, kw_only=True)
class Equation:
    source: Source
    number: str
    """Where the source has it."""
    figure: str = ""
    """The source's figure that sets it beside data."""
    method: str
    fluid: str
    quantity: str
    unit: str
    """The unit in which the formula is written. Evaluating it gives SI."""
    state: str
    status: Status = "printed"
    evidence: str = ""
    r2: float | None = None
    """The r² that the source claims."""

    @property
    def formula(self) -> str:
        raise NotImplementedError

    @property
    def printed_formula(self) -> str:
        """The formula as the source prints it, where that differs."""
        raise NotImplementedError

    @property
    def validity(self) -> str:
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class Relation(Equation):
    """An equation in more than temperature, computed by a plain function."""

    function: Callable[..., Values]
    text: str
    limits: str = ""
    misprint: str = ""

    @property
    def formula(self) -> str:
        return self.text

    @property
    def printed_formula(self) -> str:
        return self.misprint

    @property
    def validity(self) -> str:
        return self.limits


class FitRecord(TypedDict):
    """Saved files hold this, so its keys must not change."""

    method: str
    fluid: str
    CAS: str
    property: str
    state: State
    pressure: float
    Tmin: float
    Tmax: float
    form: str
    coefficients: dict[str, float]
    fitted_to: str


@dataclass(frozen=True, kw_only=True)
class Correlation(Equation):
    """A property of one fluid as a function of temperature. Call it on a float or an array, in K."""

    CAS: str
    state: State
    curve: Curve | Piecewise
    T_range: Range
    pressure: float = ATMOSPHERE
    """Of the states ``1 atm`` and ``isobar``."""
    printed: Curve | None = None
    printed_unit: str = ""
    family: str = ""
    """A shorter method name that selects this equation among its paper's forms."""

    @property
    def formula(self) -> str:
        return str(self.curve)

    @property
    def printed_formula(self) -> str:
        return str(self.printed or "")

    @property
    def validity(self) -> str:
        return str(self.T_range)

    @property
    def fitted_to_reference(self) -> bool:
        return self.status == "fitted" and REFERENCE_LIBRARY in self.source.citation.split()

    @property
    def title(self) -> str:
        return f"{self.method} for the {self.quantity.replace('-', ' ')} of {self.fluid}"

    def __call__(self, T: ArrayLike, *, extrapolate: bool = False) -> Values:
        """The value in SI units. Raises ``ValueError`` outside the range, unless ``extrapolate``."""
        function, title = self.curve.function(np), self.title

        def evaluate(block: Values) -> Values:
            return function(checked(block, "T", self.T_range, title, extrapolate))

        return blockwise(evaluate, self._temperatures(T, extrapolate))

    def _temperatures(self, T: ArrayLike, extrapolate: bool) -> Values:
        if isinstance(T, np.ndarray) and T.dtype == np.float64 and T.ndim and not extrapolate:
            return T  # Checked block by block, while each is in the cache.
        floats = checked(T, "T")
        curve = self.curve
        if extrapolate and isinstance(curve, Curve) and curve.form.needs_Tc:
            Tc = curve.coefficients[0]
            if np.any(floats >= Tc):
                raise RangeError(f"{self.title} has no value at or above the critical point, {Tc:g} K.")
        return floats

    def derivative(self, T: float, order: int = 1) -> float:
        """The exact temperature derivative."""
        return taylor.derivative(self.curve.piece(T).function, T, order)

    def scalar(self) -> Function:
        """The fastest function of one float. It checks nothing."""
        return self.curve.function(math)

    def as_printed(self) -> "Correlation | None":
        """The form on the page, for an equation that is corrected or unusable."""
        if self.status not in ("corrected", "unusable"):
            return None
        return replace(
            self,
            method=self.method + AS_PRINTED,
            curve=self.printed or self.curve,
            unit=self.printed_unit or self.unit,
            status="misprinted" if self.status == "corrected" else "unusable",
            printed=None,
            family=self.family and self.family + AS_PRINTED,
        )

    def to_record(self) -> FitRecord:
        """A fitted correlation as plain data."""
        assert isinstance(self.curve, Curve)
        return {
            "method": self.method,
            "fluid": self.fluid,
            "CAS": self.CAS,
            "property": self.quantity,
            "state": self.state,
            "pressure": self.pressure,
            "Tmin": self.T_range.low,
            "Tmax": self.T_range.high,
            "form": self.curve.form.name,
            "coefficients": dict(zip(self.curve.form.parameters, self.curve.coefficients, strict=True)),
            "fitted_to": self.source.citation,
        }

    @classmethod
    def from_record(cls, record: FitRecord) -> Self:
        form = find_form(record["form"])
        quantity = find_property(record["property"])
        coefficients = tuple(float(record["coefficients"][name]) for name in form.parameters)
        T_range = Range(float(record["Tmin"]), float(record["Tmax"]))
        if not all(map(math.isfinite, coefficients)) or not 0 < T_range.low < T_range.high < math.inf:
            raise ValueError("its coefficients or its range are not valid numbers")
        if record["state"] not in ("1 atm", "saturation", "ideal gas", "isobar"):
            raise ValueError(f"its state {record['state']!r} is unknown")
        return cls(
            source=Source("fit", str(record["fitted_to"])),
            number="",
            method=str(record["method"]),
            fluid=str(record["fluid"]),
            CAS=str(record["CAS"]),
            quantity=quantity.name,
            unit=quantity.unit,
            state=record["state"],
            pressure=checked(record["pressure"], "its pressure"),
            status="fitted",
            evidence=f"Fitted to {record['fitted_to']}.",
            curve=Curve(form, coefficients),
            T_range=T_range,
        )
