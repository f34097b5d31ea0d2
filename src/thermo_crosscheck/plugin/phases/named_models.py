"""thermo's own gas and liquid phases, by the name of the model."""

from collections.abc import Iterable
from itertools import permutations
from typing import Any

import thermo

from ...core.errors import NoSuchStateError, unknown
from ...core.pair_parameters import FittedPair

CUBICS = {"PR": thermo.PRMIX, "SRK": thermo.SRKMIX}
IDEAL = "IDEAL"
UNIFAC = "UNIFAC"
THERMO_MODELS = (*CUBICS, IDEAL, UNIFAC)


def cubic_arguments(
    constants: thermo.ChemicalConstantsPackage, model: str, pairs: Iterable[FittedPair] = ()
) -> dict[str, Any]:
    """The kij are ChemSep's for Peng-Robinson, or zero where it has none, unless ``pairs`` holds one."""
    from thermo.interaction_parameters import IPDB

    critical = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas}
    for name, *values in zip(constants.names, *critical.values(), strict=True):
        if None in values:
            raise NoSuchStateError(
                f"{model} needs the critical point and acentric factor of {name}: thermo has none."
            )
    kijs = IPDB.get_ip_asymmetric_matrix("ChemSep PR", constants.CASs, "kij")
    for pair in pairs:
        if pair.model == model and (places := pair.positions(constants.CASs)):
            first, second = places
            kijs[first][second] = kijs[second][first] = pair.parameters["kij"]
    return {**critical, "kijs": kijs}


def dortmund_unifac(constants: thermo.ChemicalConstantsPackage) -> Any:
    """thermo takes a missing pair of groups as ideal in silence, so that is refused here."""
    from thermo import unifac

    groups = constants.UNIFAC_Dortmund_groups
    if lacking := [name for name, own in zip(constants.names, groups, strict=True) if not own]:
        raise NoSuchStateError(f"UNIFAC has no groups for {', '.join(lacking)}.")
    subgroups, parameters = unifac.DOUFSG, unifac.DOUFIP2016
    main = {subgroups[key].main_group_id: subgroups[key].main_group for own in groups for key in own}
    for first, second in permutations(main, 2):
        if second not in parameters.get(first, ()):
            raise NoSuchStateError(
                f"UNIFAC has no parameters for the groups {main[first]} and {main[second]}."
            )
    return unifac.UNIFAC.from_subgroups(
        298.15, [1 / len(groups)] * len(groups), groups, subgroups, parameters, version=1
    )


def model_phases(
    model: str,
    constants: thermo.ChemicalConstantsPackage,
    package: thermo.PropertyCorrelationsPackage,
    pairs: Iterable[FittedPair] = (),
    **given: Any,
) -> tuple[Any, Any]:
    """The gas and the liquid. ``IDEAL`` and ``UNIFAC`` have an ideal gas, and no Poynting factor.

    ``given`` replaces what both phases would take from the packages, such as ``HeatCapacityGases`` or ``zs``.
    """
    if model not in THERMO_MODELS:
        raise unknown("model", model, THERMO_MODELS)
    shared = {
        "HeatCapacityGases": package.HeatCapacityGases,
        "Hfs": constants.Hfgs,
        "Gfs": constants.Gfgs,
        "Sfs": constants.Sfgs,
        "zs": [1 / constants.N] * constants.N,
        **given,
    }
    if model in CUBICS:
        arguments = CUBICS[model], cubic_arguments(constants, model, pairs)
        return thermo.CEOSGas(*arguments, **shared), thermo.CEOSLiquid(*arguments, **shared)
    liquid = thermo.GibbsExcessLiquid(
        package.VaporPressures,
        package.VolumeLiquids,
        GibbsExcessModel=dortmund_unifac(constants) if model == UNIFAC else None,
        EnthalpyVaporizations=package.EnthalpyVaporizations,
        **shared,
    )
    return thermo.IdealGas(**shared), liquid
