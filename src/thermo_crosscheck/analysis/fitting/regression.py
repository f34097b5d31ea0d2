"""Least squares for any form, with standard errors and cross-validation."""

import math
from collections.abc import Sequence

import numpy as np

from ...core.forms import Form
from ...core.ranges import Array

_FOLDS = 10
_STEP = 1e-30


class Regression:
    """A form on some points. ``fixed`` are its leading parameters, which are not fitted.

    Each residual is divided by its point's ``scale``: the value for relative errors, or the uncertainty.
    """

    def __init__(self, form: Form, fixed: Sequence[float], T: Array, y: Array, scale: Array) -> None:
        self.form, self.fixed, self.T, self.y, self.scale = form, tuple(fixed), T, y, scale
        self.count = len(form.parameters) - len(fixed)
        self._weights = 1 / scale

    def predict(self, free: Sequence[complex] | Array, T: Array) -> Array:
        with np.errstate(all="ignore"):
            return np.asarray(self.form.build(np, *self.fixed, *free)(T))

    def _jacobian(self, free: Array) -> Array:
        """By complex steps, which are exact for every form."""
        steps = free + 1j * _STEP * np.eye(self.count)
        return np.transpose([self.predict(step, self.T).imag / _STEP for step in steps])

    def _weighted_jacobian(self, free: Array) -> Array:
        return self._jacobian(free) * self._weights[:, None]

    def _residuals(self, free: Array) -> Array:
        return (self.predict(free, self.T) - self.y) * self._weights

    def solve(self, start: Array | None = None) -> Array:
        """The free coefficients."""
        from scipy.optimize import least_squares

        zeros = np.zeros(self.count)
        if self.form.kind == "linear":
            return _linear_solution(self._weighted_jacobian(zeros), self.y * self._weights)
        if start is None and self.form.start:
            start = np.array(self.form.start(self.T, self.y))
        elif start is None:
            start = _linear_solution(self._jacobian(zeros), np.log(self.y))
        with np.errstate(all="ignore"):
            found = least_squares(
                self._residuals,
                start,
                self._weighted_jacobian,
                method="lm",
                x_scale="jac",
                ftol=1e-14,
                xtol=1e-14,
            )
        if not np.isfinite([*found.x, found.cost]).all():
            raise ValueError(f"The fit of the form {self.form.name} does not converge.")
        return np.asarray(found.x)

    def standard_errors(self, free: Array) -> Array:
        """Infinite where the points do not determine the coefficients."""
        jacobian, residuals = self._weighted_jacobian(free), self._residuals(free)
        norms = np.linalg.norm(jacobian, axis=0)
        if not (np.isfinite(norms).all() and norms.all()):
            return np.full(self.count, math.inf)
        _, singular, directions = np.linalg.svd(jacobian / norms, full_matrices=False)
        if singular[-1] < 1e-14 * singular[0]:
            return np.full(self.count, math.inf)
        variance = residuals @ residuals / (len(self.y) - self.count)
        return np.asarray(np.sqrt(variance * ((directions.T / singular) ** 2).sum(axis=1)) / norms)

    def cross_validated(self, free: Array, weights: Array | None = None) -> float:
        """The mean error [%] at points left out of the fit: every tenth temperature in turn."""
        folds = np.unique(self.T, return_inverse=True)[1] % _FOLDS
        predicted = np.empty_like(self.y)
        for fold in np.unique(folds):
            out = folds == fold
            rest = Regression(self.form, self.fixed, self.T[~out], self.y[~out], self.scale[~out])
            try:
                predicted[out] = self.predict(rest.solve(free), self.T[out])
            except ValueError:
                return math.inf
        error = 100 * float(np.average(np.abs(predicted / self.y - 1), weights=weights))
        return error if math.isfinite(error) else math.inf


def _linear_solution(design: Array, target: Array) -> Array:
    # Columns such as 1 and T⁶ differ by 18 orders of magnitude until they are scaled.
    norms = np.linalg.norm(design, axis=0)
    return np.asarray(np.linalg.lstsq(design / norms, target, rcond=None)[0] / norms)
