"""What the hosts of thermo's ``Chemical`` and ``Mixture`` share: each object holds one state of its own."""

from ..switch_report import Switch
from ..whole_state import UNREAD, has_whole_state, switch_state
from .base import Host, Slot, Target


class StatefulHost(Host[Target]):
    def unread(self, slots: list[Slot]) -> dict[str, str]:
        if not has_whole_state(self.target):
            return {}
        reason = "the reference equation's state gives that value"
        return {slot.label: reason for slot in slots if slot.quantity in UNREAD}

    def left_behind(self) -> str:
        if has_whole_state(self.target):
            return ""
        return "the phase, Cp, JT, H and S stay with thermo's own models"

    def switch_equation(self) -> Switch:
        return switch_state(self.target)
