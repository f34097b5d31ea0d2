"""thermo's ``Chemical``, ``Mixture`` and ``Stream``, with their whole state on the reference equation."""

from .switching import UNREAD, has_whole_state, is_boiling, refresh_state, switch_state

__all__ = ["UNREAD", "has_whole_state", "is_boiling", "refresh_state", "switch_state"]
