"""The layers of a thermo flasher that holds a reference phase.

thermo's solvers were made for cubic equations. They miss the narrow envelope of a refrigerant blend, leave a
pure fluid's dome out of a flash at given volume, and cannot tell a trial step from an answer. So the inner
layer hands each flash to the reference's own solvers.
"""

from typing import Any, cast

from ...core.errors import NoSuchStateError
from ...core.notices import FallbackWarning, report_gap, warn
from ...reference.limits import is_deep_frozen
from ...reference.system import common_name
from ..layering import Layered, Layers, json_path, layered_class, put_on, take_off
from .flash import Solving, Watching
from .phase import ReferencePhase
from .thermo_flasher import STOCK_FLASHERS, Flashed, Flasher

OWN_PHASES = "_before_the_switch"
"""Under ``everywhere``, the attribute that holds a copy of the flasher as it was."""


class OnReference(Layered, Flasher):
    """The outer layer."""

    def _finish_initialization(self) -> None:
        # The phases may have been replaced. If one of ours is still there, it brings the layers back.
        take_off(self)
        self._finish_initialization()

    def _custom_as_json(self, saved: dict[str, object], cache: object) -> None:
        saved["py/object"] = json_path(type(self))

    def _custom_from_json(self, *saved: object) -> None:
        put_on(self, _layers_for(self))

    def __repr__(self) -> str:
        # Programs rebuild a flasher from this text, and know no class of ours.
        return repr(vars(self)[OWN_PHASES]) if OWN_PHASES in vars(self) else super().__repr__()

    def flash(self, *given: object, **specs: object) -> Flashed:
        if OWN_PHASES not in vars(self):
            return super().flash(*given, **specs)
        try:
            found = super().flash(*given, **specs)
            # A stream is built in place, by the method that it gives as dest.
            _adapt_for_a_program(found or getattr(specs.get("dest"), "__self__", None))
            return found
        except NoSuchStateError as error:
            reason = str(error).rstrip(".")
        found = cast(Flasher, vars(self)[OWN_PHASES]).flash(*given, **specs)
        names = map(common_name, self.gas.CASs)
        report_gap(f"a flash of {' + '.join(names)}", reason)
        warn(f"{reason}. The flasher's own phases have solved this flash.", FallbackWarning)
        return found


def _adapt_for_a_program(state: Any) -> None:
    """Raises ``NoSuchStateError`` for a state that is mostly a solid, for which we have no equation."""
    for share, phase in zip(state.betas, state.phases, strict=True) if state else ():
        if share > 0.5 and isinstance(phase, ReferencePhase) and is_deep_frozen(phase._state):
            raise NoSuchStateError(f"At {state.T:g} K the fluid is solid, far below its triple point")
    # thermo calls a dense supercritical fluid a liquid, so a program may read it as liquid0.
    gas = getattr(state, "gas", None)
    if gas is not None and not state.liquids and gas.PIP() > 1:
        state.liquid0 = gas


def _layers_for(flasher: Flasher) -> Layers:
    ours_alone = all(isinstance(phase, ReferencePhase) for phase in flasher.phases)
    solves = ours_alone and flasher.gas is not None and flasher.liquids
    return Layers(OnReference, Solving if solves else Watching)


def take_over(flasher: Flasher) -> None:
    """Give a flasher that is being built with a reference phase its layers."""
    ours = [phase for phase in flasher.phases if isinstance(phase, ReferencePhase)]
    listed = list(flasher.constants.CASs)
    for phase in ours:
        if len(listed) != phase.N or (all(listed) and listed != phase.CASs):
            raise ValueError(f"The {type(phase).__name__} is of {phase.CASs}, but the flasher of {listed}.")
        if phase.N != flasher.N:
            raise ValueError("FlashPureVLS is for one component. Use FlashVL for a mixture.")
        phase._once = ours[0]._once
        if phase.HeatCapacityGases is None:
            phase.HeatCapacityGases = getattr(flasher.correlations, "HeatCapacityGases", None)
    if isinstance(flasher, STOCK_FLASHERS) and not isinstance(flasher, OnReference):
        put_on(flasher, _layers_for(flasher))


def allow_loading_flashers() -> None:
    """Let thermo load the JSON of flashers that hold reference phases."""
    for stock in STOCK_FLASHERS:
        json_path(layered_class(stock, Layers(OnReference, Solving), True))
