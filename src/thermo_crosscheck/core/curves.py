"""A form with its coefficients."""

from dataclasses import dataclass

import numpy as np

from .forms import Form, Function, Namespace


@dataclass(frozen=True)
class Curve:
    form: Form
    coefficients: tuple[float, ...]
    scale: float = 1.0
    """From the unit of the coefficients to SI."""

    def function(self, m: Namespace) -> Function:
        """The SI value as a function of T, on the math namespace ``m``."""
        scale = self.scale
        if self.form.kind == "linear" and not self.form.needs_Tc:
            return self.form.build(m, *[scale * coefficient for coefficient in self.coefficients])
        unscaled = self.form.build(m, *self.coefficients)
        return unscaled if scale == 1 else lambda T: scale * unscaled(T)

    def piece(self, T: float) -> "Curve":
        """The smooth curve that holds at ``T``."""
        return self

    def integral(self, T1: float, T2: float, over_T: bool) -> float | None:
        """The integral of the value, or of the value over T. None if the form has no closed one."""
        primitive = self.form.antiderivative
        if primitive is None:
            return None
        upper, lower = (primitive(T, over_T, *self.coefficients) for T in (T2, T1))
        return self.scale * (upper - lower)

    def __str__(self) -> str:
        numbers = [f"{coefficient:.8g}" for coefficient in self.coefficients]
        text = self.form.text.format(**dict(zip(self.form.parameters, numbers, strict=True)))
        return text.replace("+ -", "- ").replace("- -", "+ ")


@dataclass(frozen=True)
class Piecewise:
    """``below`` up to and at the joint, ``above`` past it."""

    below: Curve
    joint: float
    above: Curve

    def function(self, m: Namespace) -> Function:
        below, above, joint = self.below.function(m), self.above.function(m), self.joint
        if m is np:
            return lambda T: np.where(T <= joint, below(T), above(T))
        return lambda T: below(T) if T <= joint else above(T)

    def piece(self, T: float) -> Curve:
        return self.below if T <= self.joint else self.above

    def __str__(self) -> str:
        return f"{self.below} to {self.joint:g} K, then {self.above}"
