"""The speed of sound in a state of several phases."""

import math
from typing import Any

from ...core.notices import quiet

_PRESSURE_STEP = 1e-5


def equilibrium_speed_of_sound(state: Any) -> float:
    """The speed of sound [m/s] in a flashed state whose phases stay in equilibrium as the wave passes.

    It is √(∂P/∂ρ) at constant entropy, and sets the choked flow of the homogeneous equilibrium model. In
    boiling CO2 it is some 60 m/s. thermo's ``speed_of_sound_mass()`` gives 460 m/s there, which is only
    the average over the phases. At a bubble or dew point, the value is that of an expansion.
    """
    if getattr(state, "flasher", None) is None:
        raise TypeError(f"Expected the result of a flash, not {type(state).__name__}.")
    if state.phase_count == 1:
        return float(state.phases[0].speed_of_sound_mass())
    step = _PRESSURE_STEP * state.P
    with quiet():
        near, far = (
            state.flasher.flash(
                P=state.P - count * step, S=state.S(), zs=state.zs, hot_start=state
            ).rho_mass()
            for count in (1, 2)
        )
    return math.sqrt(2 * step / (3 * state.rho_mass() - 4 * near + far))
