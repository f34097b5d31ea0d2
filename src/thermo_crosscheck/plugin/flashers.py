"""A thermo flasher in one call."""

from collections.abc import Iterable, Mapping
from typing import Any

import thermo
from thermo.bulk import default_settings

from ..core.composition import is_mixture
from ..core.errors import BeyondReferenceError, unknown
from ..core.properties import REFERENCE
from ..mixtures.components import fractions_by_CAS
from ..mixtures.thermo_objects import thermo_mixture
from ..reference.identifiers.identify import identify
from ..reference.identifiers.stand_ins import chemicals_name
from ..reference.system import system
from .phases.named_models import model_phases
from .phases.reference import ReferenceGas, ReferenceLiquid
from .switch import use_on_new

MODELS = (REFERENCE, "PR", "SRK", "IDEAL")


def _components(
    components: str | Mapping[str, float] | Iterable[str],
) -> tuple[list[str], list[float] | None]:
    """The CAS numbers, and the mole fractions if they were given."""
    if isinstance(components, str | Mapping):
        fractions = fractions_by_CAS(components)
        return list(fractions), list(fractions.values())
    names = list(components)
    if not names or not all(isinstance(name, str) for name in names):
        raise ValueError(f"A flasher needs the names of its components, not {names}.")
    if len(names) == 1 and is_mixture(names[0]):
        return _components(names[0])
    found = [identify(name) for name in names]
    if twice := {name for CAS, name in found if found.count((CAS, name)) > 1}:
        raise ValueError(f"{', '.join(sorted(twice))} is given twice.")
    return [CAS for CAS, _ in found], None


def _packages(CASs: list[str]) -> tuple[thermo.ChemicalConstantsPackage, thermo.PropertyCorrelationsPackage]:
    """With CoolProp's constants for a fluid of which thermo has none."""
    if all(map(chemicals_name, CASs)):
        constants, package = thermo.ChemicalConstantsPackage.from_IDs(CASs)
        if all(constants.Tcs) and all(constants.Pcs):
            return constants, package
    mixture = thermo_mixture(dict.fromkeys(CASs, 1 / len(CASs)))
    return mixture.constants, thermo.PropertyCorrelationsPackage(mixture.constants)


def flasher(
    components: str | Mapping[str, float] | Iterable[str],
    model: str = REFERENCE,
    *,
    settings: thermo.BulkSettings = default_settings,
) -> Any:
    """thermo's ``FlashPureVLS`` for one component, or its ``FlashVL`` for several.

    ``components`` is a name, a list of names, a blend's name, or a composition such as ``"N2=0.5,Ar=0.5"``.
    The mole fractions of a blend or a composition are kept as the flasher's ``zs``, to pass to ``flash``.

    ``model`` is ``"REFERENCE"``; ``"PR"`` or ``"SRK"``, with ChemSep's kij for Peng-Robinson where it has
    them; or ``"IDEAL"``, the ideal gas with Raoult's law. The last three keep thermo's default methods.

    >>> blend = flasher("IG-541")
    >>> round(blend.flash(T=288.15, P=300e5, zs=blend.zs).rho_mass(), 1)
    413.3
    """
    name = str(model).upper()
    if name not in MODELS:
        raise unknown("model", model, MODELS)
    CASs, zs = _components(components)
    if name == REFERENCE:
        try:
            system(tuple(CASs))
        except BeyondReferenceError as error:
            raise BeyondReferenceError(f'{error}. Choose model="PR", "SRK" or "IDEAL".') from None
    constants, package = _packages(CASs)
    fractions = zs or [1 / len(CASs)] * len(CASs)
    if name == REFERENCE:
        gas, liquid = (kind(constants, package, zs=fractions) for kind in (ReferenceGas, ReferenceLiquid))
    else:
        gas, liquid = model_phases(name, constants, package, zs=fractions)
    if len(CASs) == 1:
        built = thermo.FlashPureVLS(constants, package, gas, [liquid], [], settings)
    else:
        built = thermo.FlashVL(constants, package, gas, liquid, settings)
    if zs:
        built.zs = zs
    if name == REFERENCE:
        use_on_new(built, REFERENCE)
    return built
