"""From the names of models, a user's flasher and fitted pairs to the solvers of their equilibria."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ...core.errors import NoSuchStateError, unknown
from ...core.pair_parameters import FittedPair
from ...core.properties import REFERENCE, REFERENCE_EOS
from ...plugin.flashers import flasher
from ...plugin.phases.named_models import IDEAL, THERMO_MODELS, model_phases
from ...plugin.phases.reference import ReferenceGas, ReferenceLiquid
from ...plugin.phases.thermo_model import ThermoModel
from ...reference.pair_uncertainty import Bearing, ResultKind, weakest
from ...reference.pairs.grades import LEVELS
from ...reference.pairs.mixing import mixing
from ...reference.system import system
from ..states.method_names import AS_IS
from .components import Components
from .reference_solver import ReferenceSolver
from .thermo_solver import ThermoSolver
from .tie_lines import Solver

MODELS = (REFERENCE, REFERENCE_EOS, *THERMO_MODELS)


def _name_or_pair(method: object) -> str | FittedPair:
    found = getattr(method, "pair", method)
    if isinstance(found, str):
        return AS_IS if found.strip().lower() == AS_IS else found.strip().upper()
    if not isinstance(found, FittedPair):
        raise ValueError(
            f"A method here is a model's name or a fitted pair, not a {type(method).__name__}. "
            "To include a flasher, give it in place of the components."
        )
    return found


@dataclass
class Models:
    components: Components
    notes: list[str] = field(default_factory=list)

    @cached_property
    def packages(self) -> tuple[Any, Any]:
        """thermo's constants and correlations. A user's flasher lends its own to every model."""
        source: Any = self.components.flasher or flasher(list(self.components.CASs), IDEAL)
        return source.constants, source.correlations

    def _as_is(self) -> Solver:
        own: Any = self.components.flasher
        if own.gas is None or not own.liquids:
            raise NoSuchStateError("The flasher needs a gas and a liquid to have bubble and dew points.")
        if isinstance(own.gas, ReferenceGas) and isinstance(own.liquids[0], ReferenceLiquid):
            return ReferenceSolver(own.gas._system)
        return ThermoSolver(ThermoModel(own.constants, own.gas, own.liquids[0]))

    def solver(self, name: str, pairs: Sequence[FittedPair] = ()) -> Solver:
        """Raises ``NoSuchStateError`` if the model does not have these fluids."""
        CASs = self.components.CASs
        if name == AS_IS and self.components.flasher:
            return self._as_is()
        if name in (REFERENCE, REFERENCE_EOS):
            return ReferenceSolver(system(CASs, mixing(CASs, revised=name == REFERENCE, fits=pairs)))
        if name not in MODELS:
            raise unknown("model", name, MODELS)
        return ThermoSolver(ThermoModel(self.packages[0], *model_phases(name, *self.packages, pairs)))

    def _fitted(self, pairs: Sequence[FittedPair]) -> dict[str, Solver]:
        """The fits for one model are applied together."""
        if not all(pair.positions(self.components.CASs) for pair in pairs):
            raise ValueError(f"A fit is for a pair of fluids that is not in {self.components.title}.")
        if len({(pair.model, frozenset(pair.CASs)) for pair in pairs}) < len(pairs):
            raise ValueError("Two fits are for the same pair and model. Compare them one at a time.")
        return {pair.method: self.solver(pair.model, pairs) for pair in pairs}

    def chosen(self, methods: object, usual: Sequence[str]) -> dict[str, Solver]:
        """A user's flasher comes first. A ``usual`` model that lacks these fluids is left out with a note."""
        several = isinstance(methods, Iterable) and not isinstance(methods, str)
        listed: Any = usual if methods is None else methods if several else [methods]
        asked = list(map(_name_or_pair, listed))
        found = {AS_IS: self._as_is()} if self.components.flasher else {}
        for name in (each for each in asked if isinstance(each, str)):
            try:
                found[name] = self.solver(name)
            except NoSuchStateError as error:
                if methods is not None:
                    raise NoSuchStateError(f"{name} cannot be used. {str(error).rstrip('.')}.") from None
                if name != REFERENCE_EOS:
                    self.notes.append(f"{name} is left out. {str(error).rstrip('.')}.")
        found |= self._fitted([each for each in asked if isinstance(each, FittedPair)])
        if not found:
            raise ValueError(" ".join([f"There is no model for {self.components.title}.", *self.notes]))
        return found

    @cached_property
    def has_revised_pair(self) -> bool:
        """Whether ``REFERENCE`` differs from CoolProp's own equation."""
        return mixing(self.components.CASs) != mixing(self.components.CASs, revised=False)

    def weakest_pair(
        self,
        feeds: Iterable[tuple[Sequence[float] | None, float | None]],
        kind: ResultKind = "equilibrium",
        revised: bool = True,
    ) -> Bearing | None:
        """The reference's weakest pair that bears on any of ``feeds``, which are mole fractions with a T."""
        CASs = self.components.CASs
        pairs = mixing(CASs, revised=revised)
        found = filter(None, (weakest(pairs, CASs, zs, kind, T) for zs, T in feeds))
        return max(found, key=lambda each: (each.poor, LEVELS.index(each.level), each.error), default=None)
