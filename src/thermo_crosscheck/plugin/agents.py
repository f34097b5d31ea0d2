"""A thermo ``Mixture`` of a fire-suppression agent, in one call."""

from collections.abc import Mapping
from typing import Any

import thermo

from ..core.notices import PhaseWarning, warn
from ..core.properties import ATMOSPHERE, REFERENCE_EOS
from ..core.ranges import checked
from ..mixtures.components import fractions_by_CAS
from ..mixtures.models import CORRESPONDING_STATES
from .switch import use


def agent(
    name: str | Mapping[str, float], T: float = 293.15, P: float = ATMOSPHERE, *, stock: bool = False
) -> Any:
    """A ``Mixture`` of IG-01, IG-55, IG-100 or IG-541, or of any mole fractions.

    Its gas viscosity is ``CORRESPONDING_STATES`` and its gas density ``REFERENCE_EOS``. With ``stock``
    it keeps thermo's defaults.
    """
    fractions = fractions_by_CAS(name)
    mixture = thermo.Mixture(
        list(fractions), zs=list(fractions.values()), T=checked(T, "T"), P=checked(P, "P")
    )
    if not stock:
        notes = use(mixture, CORRESPONDING_STATES).notes
        if REFERENCE_EOS in mixture.VolumeGasMixture.all_methods:
            mixture.VolumeGasMixture.method = REFERENCE_EOS
        if mixture.phase != "g":
            warn(f"{notes[-1]} mixture_viscosity() and mixture_density() do without it.", PhaseWarning)
    return mixture
