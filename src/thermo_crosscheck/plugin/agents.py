"""A thermo ``Mixture`` of a fire-suppression agent, in one call."""

import thermo

from ..core.composition import MixtureSpec
from ..core.errors import NoSuchStateError
from ..core.notices import PhaseWarning, quiet, warn
from ..core.properties import ATMOSPHERE, CORRESPONDING_STATES, REFERENCE
from ..core.ranges import checked
from ..mixtures.components import fractions_by_CAS
from ..mixtures.thermo_objects import thermo_mixture
from .switch import use_on_new


def agent(
    name: MixtureSpec, T: float = 293.15, P: float = ATMOSPHERE, *, stock: bool = False
) -> thermo.Mixture:
    """A ``Mixture`` of IG-01, IG-55, IG-100, IG-541, another named blend, or any mole fractions.

    Its whole state is on ``REFERENCE``, and what that state lacks, such as the density of a liquid that is
    not there, is thermo's own value. If CoolProp lacks a component, only its viscosity is switched, to
    ``CORRESPONDING_STATES``. With ``stock`` it keeps thermo's defaults.
    """
    mixture = thermo_mixture(fractions_by_CAS(name), float(checked(T, "T")), float(checked(P, "P")))
    if stock:
        return mixture
    try:
        # What is doubtful warns when it is read.
        with quiet():
            use_on_new(mixture, REFERENCE, gaps="lasting")
    except NoSuchStateError as error:
        use_on_new(mixture, CORRESPONDING_STATES)
        if mixture.phase != "g":
            warn(
                f"The phase {mixture.phase!r} is from Raoult's law, which is unreliable at high pressure, "
                f"and mug and rhog are those of the gas part alone. {error}",
                PhaseWarning,
            )
    return mixture
