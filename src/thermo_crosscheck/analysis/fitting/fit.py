"""``fit``: regress a form to the reference or to the user's data."""

import math
import re
from dataclasses import replace
from typing import Unpack

import numpy as np
from numpy.typing import ArrayLike

from ...core.curves import Curve
from ...core.equation import Correlation, Source
from ...core.forms import FORMS, Form, find_form
from ...core.properties import Property, find_properties
from ...core.ranges import Array, Range
from ...files.tables.table import ReadOptions
from ...mixtures.components import by_CAS, complete
from ...plugin.inspection.fluids import PureSubject, subjects
from ...reference.pure import find_fluid
from ..comparing.arguments import as_states, check_data_arguments
from ..comparing.statistics import statistics
from ..measured_data import Data
from .regression import Regression
from .result import Fit
from .samples import Sample, from_data, from_reference

_ABOUT_AS_GOOD = 1.25
"""A simpler form is preferred if its cross-validated error is within this factor of the least."""
_NEGLIGIBLE = 0.02
"""In %, and allowed on top of that. Few measurements are so accurate."""
_EXACT = 1e-11


def _fixed(form: Form, subject: PureSubject, sample: Sample) -> list[float]:
    if not form.needs_Tc:
        return []
    Tc = (find_fluid(subject.CAS) or complete(by_CAS(subject.CAS))).Tc
    if sample.T.max() >= Tc:
        raise ValueError(f"The form {form.name} holds only below the critical point, {Tc:g} K.")
    return [Tc]


def _agreement(sample: Sample, fitted: Array, count: int) -> list[str]:
    """How the curve lies among the measurements: within their uncertainties, and set by set."""
    data, notes = sample.data, []
    if data and data.uncertainties is not None and (stated := int(np.isfinite(data.uncertainties).sum())):
        within = int((np.abs(fitted - sample.y) <= data.uncertainties).sum())
        notes.append(f"The fit is within the uncertainty at {within} of {stated} points.")
    if sample.sigma is not None:
        chi2 = float((((fitted - sample.y) / sample.sigma) ** 2).sum()) / (len(fitted) - count)
        notes.append(f"Weighted by 1/u². χ² is {chi2:.3g} for each degree of freedom.")
    if data and (len(data.sets) > 1 or data.sets[0].authors):
        for index, each in enumerate(data.sets):
            found = statistics(fitted[data.set_index == index], sample.y[data.set_index == index])
            notes.append(f"{each.label}: n = {found.n}, mean {found.aape:.3g} %, bias {found.bias:+.3g} %.")
    return notes


def _regress(form: Form, subject: PureSubject, quantity: Property, sample: Sample, relative: bool) -> Fit:
    fixed = _fixed(form, subject, sample)
    scale = sample.y if relative else np.full(len(sample.y), sample.y.mean())
    regression = Regression(form, fixed, sample.T, sample.y, scale if sample.sigma is None else sample.sigma)
    if (distinct := len(np.unique(sample.T))) <= regression.count:
        raise ValueError(
            f"Too few points: the form {form.name} has {regression.count} coefficients and needs at least "
            f"{regression.count + 1} different temperatures, not {distinct}."
        )
    free = regression.solve()
    record = Correlation(
        source=Source("fit", sample.source),
        number="",
        method=f"FIT_{form.name.upper().replace('-', '_')}",
        fluid=subject.name,
        CAS=subject.CAS,
        quantity=quantity.name,
        unit=quantity.unit,
        state=sample.state,
        pressure=sample.pressure,
        status="fitted",
        evidence=f"Fitted to {sample.source}.",
        curve=Curve(form, (*fixed, *free.tolist())),
        T_range=Range(float(sample.T.min()), float(sample.T.max())),
    )
    fitted = regression.predict(free, sample.T)
    found = statistics(fitted, sample.y)
    errors = dict(zip(form.parameters[len(fixed) :], regression.standard_errors(free).tolist(), strict=True))
    notes = [*_agreement(sample, fitted, regression.count), *sample.notes]
    cv = regression.cross_validated(free, None if sample.sigma is None else sample.y / sample.sigma)
    if not np.all(regression.predict(free, np.linspace(*record.T_range[:2], 1001)) > 0):
        notes.append("The fitted curve is not positive over all its range. Choose another form.")
        cv = math.inf
    figures = found.n, found.r2, found.aape, found.aad, found.max_ape, cv
    return Fit(record, errors, *figures, relative, {}, notes, weighted=sample.sigma is not None)


def _best(subject: PureSubject, quantity: Property, sample: Sample, relative: bool) -> Fit:
    fits, failures = [], []
    for form in FORMS:
        if (not form.ideal_gas_only or quantity.state == "ideal gas") and (
            not form.needs_Tc or sample.state == "saturation"
        ):
            try:
                fits.append(_regress(form, subject, quantity, sample, relative))
            except ValueError as error:
                failures.append(error)
    if not fits:
        raise failures[0]
    fits.sort(key=lambda fit: fit.cv_aape)
    least = fits[0].cv_aape
    # Values that were computed from a form get that form back.
    good_enough = _EXACT if least < _EXACT else _ABOUT_AS_GOOD * least + _NEGLIGIBLE
    simplest = min((f for f in fits if f.cv_aape <= good_enough), key=lambda f: len(f.standard_errors))
    return replace(simplest, alternatives={fit.form: fit.cv_aape for fit in fits})


def fit(
    fluid: object,
    property: str,
    form: str = "auto",
    data: "Data | None" = None,
    *,
    T: ArrayLike | None = None,
    P: ArrayLike | None = None,
    relative: bool = True,
    weighted: bool = False,
    name: str | None = None,
    **options: Unpack[ReadOptions],
) -> Fit:
    """Regress a form to CoolProp's reference equation, or to ``data``, which is as for ``compare``.

    ``form="auto"`` tries each form and keeps the simplest that is about as good as the best. The error
    that is minimised is relative, unless ``relative=False``; with ``weighted``, it is in units of the
    uncertainty. For the reference, ``T`` is ``(low, high)`` or the points themselves. ``P`` is one pressure
    in Pa, or ``"saturation"``: of data at several pressures, it picks those rows. ``name`` is the method's.
    """
    quantity, *others = find_properties([property])
    if others:
        raise ValueError("A fit is for one property. Name it, as gas-viscosity.")
    if weighted and (data is None or not relative):
        raise ValueError(
            "A weighted fit needs data with uncertainties, and is neither relative nor absolute."
        )
    chosen = None if str(form).lower() == "auto" else find_form(form)
    if name is not None and not re.fullmatch(r"\w[\w .-]*", name):
        raise ValueError(f"{name!r} is no method name. Use letters, digits and underscores.")
    temperatures, pressures = as_states(T, P)
    check_data_arguments(data, T, options)
    if isinstance(pressures, np.ndarray) and pressures.size > 1:
        raise ValueError("The forms depend on temperature alone, so P must be one pressure.")
    pure, mixture = subjects(fluid)
    if mixture and (data is None or not mixture.zs):
        raise ValueError("fit is for a pure fluid, or for the measurements of a blend such as air.")
    if data is None:
        sample = from_reference(pure[0], quantity, temperatures, pressures)
    else:
        if mixture:
            pure = [PureSubject(fluid if isinstance(fluid, str) else " + ".join(mixture.names), "", {})]
        sample = from_data(pure[0], quantity, data, pressures, options, weighted, mixture)
    arguments = (pure[0], quantity, sample, relative)
    result = _regress(chosen, *arguments) if chosen else _best(*arguments)
    return replace(result, correlation=replace(result.correlation, method=name)) if name else result
