"""All that touches the internals of thermo and chemicals."""

from ..core.released_names import forward_released_modules

forward_released_modules(__name__)
