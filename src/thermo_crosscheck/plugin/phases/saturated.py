"""The stable state with a given vapor fraction."""

from ...reference.system import System

saturated = System.saturation
