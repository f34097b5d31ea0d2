"""The mixture models, fed with what thermo's objects know of the components."""

from collections.abc import Sequence

from ...core.errors import NoSuchStateError
from ...core.notices import Doubt
from ...core.properties import Property
from ...mixtures import models
from ...mixtures.components import Known
from ..protocols import Fractions, PureProperty
from .local_method import ANY_TEMPERATURE, Method


def known_constants(CAS: str, obj: PureProperty, Tb: float | None) -> Known:
    own = obj.__dict__
    return (CAS, own.get("MW"), own.get("Tc"), own.get("Pc"), own.get("Zc"), Tb)


def evaluate_model(
    quantity: Property,
    method: str,
    known: tuple[Known, ...],
    zs: Fractions,
    T: float,
    P: float,
    pure: Sequence[PureProperty],
) -> tuple[float, Doubt]:
    """``pure`` holds the components' own objects, which serve where CoolProp has no model."""
    model = models.model_for(quantity, method, known, tuple(zs))
    if not (T > 0 and P > 0):
        raise NoSuchStateError("that is no state")
    return model.evaluate(T, P, (lambda index, T: pure[index].T_dependent_property(T)) if pure else None)


class OneComponentMethod(Method):
    """A mixture's method, on a pure gas."""

    by_pressure = True

    def __init__(self, name: str, quantity: Property) -> None:
        super().__init__(name, ANY_TEMPERATURE)
        self._quantity = quantity

    def at(self, obj: PureProperty, T: float, P: float) -> tuple[float, Doubt]:
        known = known_constants(obj.CASRN, obj, obj.__dict__["_crosscheck"].boiling_points[0])
        return evaluate_model(self._quantity, self.name, (known,), (1.0,), T, P, [obj])
