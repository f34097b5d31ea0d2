"""The check that this thermo has the internals on which the plugin relies."""

import inspect
from operator import attrgetter

import thermo

TESTED = "thermo 0.5.0 to 0.6.1"

_PARAMETERS = {
    "utils.TDependentProperty.add_correlation": ("name", "model", "Tmin", "Tmax", "select"),
    "utils.TDependentProperty.add_piecewise_method": ("name", "method_names", "T_ranges", "select"),
    "utils.TDependentProperty.as_string": (),
    "utils.TDependentProperty.extrapolate": ("T", "method", "in_range"),
    "utils.TDependentProperty.T_dependent_property_transform": ("T", "transform"),
    "utils.TDependentProperty._custom_as_json": ("d", "cache"),
    "utils.TDependentProperty._custom_from_json": (),
    "utils.TDependentProperty._base_calculate_P": ("T", "P", "method"),
    "utils.MixtureProperty.mixture_property": ("T", "P", "zs", "ws"),
    "utils.MixtureProperty._complete_zs_ws": ("zs", "ws"),
    "utils.MixtureProperty._custom_from_json": (),
    "utils.TDependentProperty.add_method": ("f", "name"),
    "utils.TPDependentProperty.TP_or_T_dependent_property": ("T", "P"),
    "flash.Flash._finish_initialization_base": (),
    "Chemical.set_TP_sources": (),
    "Mixture.set_TP_sources": (),
}
_ATTRIBUTES = (
    "coolprop.has_CoolProp",
    "serialize.object_lookups",
    "utils.TDependentProperty.extra_correlations_internal",
    "utils.TDependentProperty.correlation_models",
    "utils.MixtureProperty._correct_pressure_pure",
)


def check_thermo() -> None:
    """Raise ``RuntimeError``, before anything is changed, if the plugin would not work."""
    misfits = []
    for path, expected in {**_PARAMETERS, **dict.fromkeys(_ATTRIBUTES, ())}.items():
        try:
            found = attrgetter(path)(thermo)
        except AttributeError:
            misfits.append(f"{path} is missing")
            continue
        if expected and not set(expected) <= set(inspect.signature(found).parameters):
            misfits.append(f"{path} takes other arguments")
    if misfits:
        raise RuntimeError(
            f"thermo {thermo.__version__} does not fit thermo-crosscheck, which is tested with {TESTED}: "
            f"{'; '.join(misfits)}. Install one of those versions."
        )
