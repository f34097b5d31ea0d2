"""The ``state`` command."""

from typing import Annotated

from . import options
from .options import option
from .output import Format, save_data, show_data, show_notes, working
from .state_tables import show_states, state_notes

_RANGE_POINTS = 11


def state(
    fluid: options.Fluid,
    T: options.Temperature = None,
    P: options.Pressure = None,
    VF: Annotated[
        str | None,
        option(
            "--VF",
            "FRACTION",
            "The vapor fraction by moles, with either --T or --P: 0 for the saturated liquid, 1 for the "
            "saturated vapor, or 0,1 for both.",
            "--vapor-fraction",
            "--vf",
        ),
    ] = None,
    property: Annotated[
        list[str] | None,
        option(
            "--property",
            "NAME",
            "Show only density, Z, enthalpy, entropy, cp, speed-of-sound, viscosity, conductivity or "
            "joule-thomson. May be repeated.",
        ),
    ] = None,
    method: Annotated[
        list[str] | None,
        option(
            "--method",
            "NAME",
            "What stands beside the reference: DEFAULT, PR, SRK, IDEAL, a method's name, or a saved fit's "
            ".json file. May be repeated.",
        ),
    ] = None,
    extrapolate: options.Extrapolate = False,
    output: options.Output = None,
    form: options.Form = Format.table,
) -> None:
    """Print a fluid's properties at a state.

    The reference stands beside thermo's default, Peng-Robinson and each paper that applies. Without --T or
    --P, the state is at 25 °C or 1 atm. Lists and ranges give every combination.

    \b
    Examples:
      thermo-crosscheck state CO2 --T 25C --P 100bar
      thermo-crosscheck state R410A --T 5C --VF 0,1
      thermo-crosscheck state air --T 0:100C -o air.xlsx
    """
    from ..files.writer import check_table_output
    from .typed_values import SATURATION, vapor_fractions

    if VF is None and (P or "").lower() not in SATURATION:
        T, P = T or "25C", P or "1atm"
    states = options.temperatures(T, _RANGE_POINTS), options.pressures(P, _RANGE_POINTS)
    fractions = None if VF is None else vapor_fractions(VF, _RANGE_POINTS)
    if output:
        check_table_output(output)
    with working(), options.user_terms(T, P, fluid) as terms:
        from ..analysis.states.state_table import state_table

        table = state_table(
            fluid,
            *states,
            fractions,
            properties=options.names(property),
            methods=options.methods(method),
            extrapolate=extrapolate,
        )
    if form is Format.table:
        show_states(table, terms)
    else:
        show_data(table, form)
    show_notes(state_notes(table), form, terms)
    if output:
        save_data(table, output)
