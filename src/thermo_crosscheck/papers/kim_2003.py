"""Kim, Yeo, Lee and Row (2003): argon, nitrogen and CO2 from 220 to 300 K."""

from ..core.curves import Curve
from ..core.equation import Correlation, Source, Status
from ..core.forms import CUBIC, OFFSET_POWER, Form, power_series
from ..core.gases import ARGON, CO2, NITROGEN, Gas
from ..core.properties import (
    GAS_DENSITY,
    GAS_VISCOSITY,
    LIQUID_DENSITY,
    LIQUID_VISCOSITY,
    VAPOR_PRESSURE,
    Property,
)
from ..core.ranges import Range

SOURCE = Source(
    "Kim 2003",
    "J.-D. Kim, M.-S. Yeo, Y.-W. Lee and K.-H. Row, Empirical Equations for Thermodynamic Physical "
    "Properties of Inert Gas (2003, in Korean)",
)

_TO_SI = {"bar": 1e5, "kg/m³": 1.0, "cP": 1e-3, "mP": 1e-4, "µP": 1e-7}
_PLOTTED = ("8", "9", "10", "12", "13", "14", "15", "17", "18", "19", "20")
"""The equations of Figs. 1 to 11."""
_PROPORTIONAL = power_series(1)
_HANDBOOK_NOTE = "It follows a handbook equation (thermo's DIPPR_PERRY_8E) carried past the critical point."


def _equation(
    gas: Gas,
    quantity: Property,
    unit: str,
    form: Form,
    coefficients: tuple[float, ...],
    number: str,
    r2: float,
    status: Status = "printed",
    *,
    printed: tuple[float, ...] | None = None,
    evidence: str = "",
) -> Correlation:
    return Correlation(
        source=SOURCE,
        number=f"{number}, Table 1",
        figure=str(_PLOTTED.index(number) + 1),
        method="KIM_2003",
        fluid=gas.name,
        CAS=gas.CAS,
        quantity=quantity.name,
        unit=unit,
        # The paper treats CO2 as a liquefied gas, so its vapor is saturated too.
        state="saturation" if gas is CO2 else quantity.state,
        curve=Curve(form, coefficients, _TO_SI[unit]),
        T_range=Range(220, 300),
        status=status,
        printed=Curve(form, printed, _TO_SI[unit]) if printed else None,
        evidence=evidence,
        r2=r2,
    )


# fmt: off
EQUATIONS = (
    _equation(ARGON, VAPOR_PRESSURE, "bar", CUBIC, (-47877.64, 647.9094, -2.9444, 4.5307e-3), "8", 0.9999,
              "unusable", printed=(-478.7764, 647.9094, -2.9444, 4.5307e-3),
              evidence="The whole range lies above the critical point, 150.7 K, and the constant is printed "
                       f"100 times too small. {_HANDBOOK_NOTE}"),
    _equation(NITROGEN, VAPOR_PRESSURE, "bar", CUBIC, (-104960, 1429.2, -6.5383, 1.0130e-2), "9", 0.9999,
              "unusable",
              evidence=f"The whole range lies above the critical point, 126.2 K. {_HANDBOOK_NOTE}"),
    _equation(CO2, VAPOR_PRESSURE, "bar", CUBIC, (-312.06, 4.4901, -2.2325e-2, 3.8564e-5), "10", 0.9999,
              "corrected", printed=(-312.06, 4.4901, -2.2325e-2, 3.8564e-6),
              evidence="The cubic term is printed ten times too small, which gives negative pressures."),

    _equation(ARGON, GAS_DENSITY, "kg/m³", _PROPORTIONAL, (2.1166,), "12", 0.9996, "unusable",
              evidence="It rises with temperature, at no stated pressure."),
    _equation(NITROGEN, GAS_DENSITY, "kg/m³", _PROPORTIONAL, (2139.0,), "13", 0.9946, "unusable",
              evidence="It rises with temperature, at no stated pressure, from 470 t/m³ at 220 K."),
    _equation(CO2, LIQUID_DENSITY, "kg/m³", CUBIC, (12320, -133.77, 0.54531, -7.6242e-4), "14", 0.9986,
              evidence="Taken from Table 1. Eq. 14 has 1337.7 for 133.77, which gives negative densities."),
    _equation(CO2, GAS_DENSITY, "kg/m³", CUBIC, (-2850.9, 38.126, -0.16868, 2.4782e-4), "15", 0.9749,
              "unusable",
              evidence="It falls with temperature up to 240 K and is 67 % off on average. No change of one "
                       "digit repairs it."),

    _equation(ARGON, GAS_VISCOSITY, "mP", OFFSET_POWER, (0.2101, 0.74527, -0.0364), "17", 0.9999,
              evidence="The unit is mP, though the symbol list says cP."),
    _equation(NITROGEN, GAS_VISCOSITY, "µP", OFFSET_POWER, (165.9223, 0.6983, -0.0139), "18", 0.9992,
              evidence="The unit is µP, though the symbol list says cP."),
    _equation(CO2, LIQUID_VISCOSITY, "cP", OFFSET_POWER, (0.1055, -4.1007, -0.0965), "19", 0.9984,
              "corrected", printed=(0.0155, -4.1007, -0.0965),
              evidence="A conjecture. The printed 0.0155 is the vapor's value and is 86 % off; 0.1055 has "
                       "the same digits, and the reference has 0.1007 cP at 273 K."),
    _equation(CO2, GAS_VISCOSITY, "cP", OFFSET_POWER, (0.0155, 2.0572, -0.0165), "20", 0.9562,
              evidence="It is for saturated vapor. At 1 atm it is up to 24 % off."),
)
# fmt: on
