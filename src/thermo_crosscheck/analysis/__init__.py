"""Compare, audit and fit, on reference values or on users' data."""

from ..core.released_names import forward_released_names

forward_released_names(__name__)
