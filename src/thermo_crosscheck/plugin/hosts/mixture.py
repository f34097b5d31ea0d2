"""thermo's ``Mixture`` and ``Stream``."""

from collections.abc import Iterable

import thermo

from ...core.properties import Phase, Property
from ..properties.attachment import is_held_elsewhere
from ..protocols import Constants, Mixture
from ..whole_state.switching import has_whole_state, is_boiling, refresh_state
from .package import PackageHost
from .stateful import StatefulHost


class MixtureHost(StatefulHost[Mixture], PackageHost[Mixture]):
    @property
    def constants(self) -> Constants:
        return self.target

    def state(self) -> tuple[float, float] | None:
        T, P = getattr(self.target, "T", None), getattr(self.target, "P", None)
        return (T, P) if T and P else None

    def gas_fractions(self) -> list[float]:
        return list(self.target.zs)

    def fractions_in(self, phase: Phase | None) -> list[float] | None:
        if not (phase and has_whole_state(self.target)):
            return None
        return vars(self.target).get("ys" if phase == "gas" else "xs")

    def knows_its_owners(self) -> bool:
        # A component's object is in the mixture's list too. A copy of the component would be a third holder.
        copied = any(is_held_elsewhere(each, "SurfaceTension", 2) for each in self.target.Chemicals)
        return not copied and super().knows_its_owners()

    def holders(self) -> Iterable[object]:
        return [self.target, *self.target.Chemicals]

    def _recompute(self, quantities: set[Property]) -> None:
        mixture, state = self.target, self.state()
        if has_whole_state(mixture):
            refresh_state(mixture)
        if state is None or has_whole_state(mixture):
            return
        if any(quantity.decides_state for quantity in quantities):
            boiling = is_boiling(mixture)  # T and P do not fix the state of a boiling pure fluid.
            mixture.flash_caloric(P=state[1], **({"VF": mixture.VF} if boiling else {"T": state[0]}))
            if mixture.status is not True:
                mixture.T, mixture.P = state
                raise ValueError(f"thermo cannot flash the mixture with this method: {mixture.status}")
        if isinstance(mixture, thermo.Stream):
            self.target.set_extensive_flow()
            self.target.set_extensive_properties()

    def notes(self, quantities: set[Property]) -> list[str]:
        all_gas = getattr(self.target, "phase", "g") == "g"
        if all_gas or has_whole_state(self.target) or not any(p.phase == "gas" for p in quantities):
            return []
        return [
            f"thermo's flash of this mixture gives the phase {self.target.phase!r}, so mug and rhog are "
            "those of its gas part alone. That flash uses Raoult's law, which is unreliable at high pressure."
        ]
