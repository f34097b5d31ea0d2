"""All that touches CoolProp, which is imported on first use."""

from ..core.released_names import forward_released_names

forward_released_names(__name__)
