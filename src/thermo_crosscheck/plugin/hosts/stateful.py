"""What the hosts of thermo's ``Chemical`` and ``Mixture`` share: each object holds one state of its own."""

from ...core.properties import REFERENCE
from ..properties.attachment import overrules
from ..request import Equation
from ..switch_report import Switch
from ..whole_state.attributes import FROM_THE_STATE
from ..whole_state.switching import has_whole_state, switch_state
from .base import Host, Slot, Target


class StatefulHost(Host[Target]):
    def unread(self, slots: list[Slot]) -> dict[str, str]:
        if not has_whole_state(self.target):
            return {}
        reason = "the reference equation's state gives that value"
        lost = (slot for slot in slots if slot.quantity in FROM_THE_STATE and not overrules(slot.obj))
        return {slot.label: reason for slot in lost}

    def left_behind(self) -> str:
        if has_whole_state(self.target):
            return ""
        return "the phase, Cp, JT, H and S stay with thermo's own models"

    def switch_equation(self, switch: Switch, equation: Equation) -> None:
        if equation.name != REFERENCE:
            raise equation.needs_flasher(self.target)
        switch_state(self.target, switch, equation.pairs)
