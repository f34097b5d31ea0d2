"""All that touches the internals of thermo and chemicals."""

from importlib import import_module

from ..core.released_names import forward_released_names

# An object from a pickle may be the first to come here, and an assignment to it needs all that `use` needs.
import_module(f"{__name__}.switch")
forward_released_names(__name__)
