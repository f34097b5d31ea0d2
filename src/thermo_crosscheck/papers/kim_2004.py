"""Kim, Jin, Han and Row (2004): argon, nitrogen and CO2 at 1 atm or at saturation."""

from dataclasses import replace

from ..core.curves import Curve, Piecewise
from ..core.equation import Correlation, Source
from ..core.forms import (
    CUBIC,
    INVERSE,
    LINEAR,
    LOG,
    OFFSET_POWER,
    POWER,
    QUADRATIC,
    SUTHERLAND,
    Form,
    power_series,
)
from ..core.gases import ARGON, CO2, GASES, NITROGEN, Gas
from ..core.properties import (
    GAS_DENSITY,
    GAS_VISCOSITY,
    HEAT_CAPACITY,
    SURFACE_TENSION,
    VAPOR_PRESSURE,
    Property,
)
from ..core.ranges import Range

SOURCE = Source(
    "Kim 2004",
    "J.-D. Kim, Y. Jin, S. K. Han and K. H. Row, Verification and Revision of Empirical Equation for "
    "Physical Properties of Inert Gases (2004, in Korean)",
)
FAMILY = "KIM_2004"

_CP_UNIT = "460.67 J/(mol K)"
_MISPRINTED_UNITS = {HEAT_CAPACITY: "kJ/(kmol K)"}
_TO_SI = {"cP": 1e-3, "kg/m³": 1.0, "MPa": 1e6, "kPa": 1e3, "N/m": 1.0, _CP_UNIT: 460.67}
_UNITS = {GAS_VISCOSITY: "cP", VAPOR_PRESSURE: "MPa", HEAT_CAPACITY: _CP_UNIT}
_FIGURES = {  # for argon, nitrogen and CO2
    GAS_VISCOSITY: ("1", "2", "3"),
    GAS_DENSITY: ("4", "5", "6"),
    VAPOR_PRESSURE: ("7", "8", "9"),
    HEAT_CAPACITY: ("", "10", "11"),
    SURFACE_TENSION: ("12", "12", "12"),
}

_OFFSET_NOTE = "Eq. 13 puts the offset outside the prefactor. Table 1, which has the numbers, puts it inside."
_KPA_NOTE = "The unit is kPa, though the symbol list says MPa. The range starts below the triple point."
_CONDENSED_NOTE = "The range starts below the temperature at which the gas condenses at 1 atm."
_CP_NOTE = (
    "The printed unit, kJ/(kmol K), is wrong by a factor 460.67 for both gases. The inferred cause: the "
    "source tables are in Btu/(lbmol °F), and taking 1 °F as 255.928 K gives just 1.8 × 255.928."
)


def _equation(
    gas: Gas,
    quantity: Property,
    form: Form,
    coefficients: tuple[float, ...],
    T_range: tuple[float, float],
    number: str,
    r2: float,
    *,
    best: bool = False,
    printed: tuple[Form, tuple[float, ...]] | None = None,
    evidence: str = "",
) -> Correlation:
    """``best`` marks the form with the lowest mean deviation from the reference over its range."""
    unit = "kPa" if form is LOG else _UNITS.get(quantity, quantity.unit)
    scale = printed_scale = _TO_SI[unit]
    printed_unit = _MISPRINTED_UNITS.get(quantity, "")
    if printed_unit:
        printed, printed_scale = printed or (form, coefficients), 1.0
        evidence = f"{evidence} {_CP_NOTE}".strip()
    return Correlation(
        source=SOURCE,
        number=number,
        figure=_FIGURES[quantity][GASES.index(gas)],
        method=f"{FAMILY}_{form.name.upper().replace('-', '_')}",
        family=FAMILY if best else "",
        fluid=gas.name,
        CAS=gas.CAS,
        quantity=quantity.name,
        unit=unit,
        state=quantity.state,
        curve=Curve(form, coefficients, scale),
        T_range=Range(*T_range),
        status="corrected" if printed else "printed",
        printed=Curve(*printed, printed_scale) if printed else None,
        printed_unit=printed_unit,
        evidence=evidence,
        r2=r2,
    )


def _co2_sutherland() -> Correlation:
    equation = _equation(CO2, GAS_VISCOSITY, SUTHERLAND, (0.01367, 254), (293, 1000), "19", 0.9997)
    below = equation.curve.piece(293)
    return replace(
        equation,
        curve=Piecewise(below, 573.0, replace(below, coefficients=(0.01367, 213))),
        evidence="The two branches do not meet: the value drops 3 % at 573 K.",
    )


# fmt: off
EQUATIONS = (
    _equation(ARGON, GAS_VISCOSITY, POWER, (0.0216, 0.72), (53, 1273), "14", 0.9983),
    _equation(ARGON, GAS_VISCOSITY, SUTHERLAND, (0.02085, 142), (293, 1100), "15", 0.9999, best=True),
    _equation(ARGON, GAS_VISCOSITY, OFFSET_POWER, (0.02085, 0.819906, -0.054), (53, 1273), "13, Table 1",
              0.9956, evidence=_OFFSET_NOTE),
    _equation(ARGON, GAS_VISCOSITY, QUADRATIC, (0.001481, 7.53e-5, -2.3e-8), (53, 1273), "12, Table 1",
              0.9994),
    _equation(NITROGEN, GAS_VISCOSITY, POWER, (0.017, 0.68), (93, 1273), "16", 0.9972),
    _equation(NITROGEN, GAS_VISCOSITY, SUTHERLAND, (0.01665, 103.9), (293, 1273), "17", 0.9913),
    _equation(NITROGEN, GAS_VISCOSITY, OFFSET_POWER, (0.01665, 0.751, -0.04689), (93, 1273), "13, Table 1",
              0.9966, evidence=_OFFSET_NOTE),
    _equation(NITROGEN, GAS_VISCOSITY, QUADRATIC, (0.00319, 4.95e-5, -1.1e-8), (93, 1273), "12, Table 1",
              0.9957, best=True),
    _equation(CO2, GAS_VISCOSITY, POWER, (0.0143, 0.82), (173, 1273), "18", 0.9978, best=True),
    _co2_sutherland(),
    _equation(CO2, GAS_VISCOSITY, OFFSET_POWER, (0.01367, 0.8299, 0.0032965), (173, 1273), "13, Table 1",
              0.9978, evidence=_OFFSET_NOTE),
    _equation(CO2, GAS_VISCOSITY, QUADRATIC, (0.000269, 5.29e-5, -1.3e-8), (173, 1273), "12, Table 1",
              0.9998, printed=(QUADRATIC, (0.000269, 52.9, -13.0)),
              evidence="Both powers of ten lost their exponents. Those of the argon and nitrogen rows fit."),

    _equation(ARGON, GAS_DENSITY, QUADRATIC, (9.384, -0.04835, 7.51e-5), (84, 294.11), "20, Table 1",
              0.9999, printed=(QUADRATIC, (9.384, -0.004835, -7.51e-5)),
              evidence="One zero too many and a wrong sign. So read, it meets the paper's inverse form "
                       f"at both ends of the range to four digits. {_CONDENSED_NOTE}"),
    _equation(ARGON, GAS_DENSITY, INVERSE, (493.005, -0.01628), (84, 294.11), "21, Table 1", 0.9999,
              best=True, evidence=_CONDENSED_NOTE),
    _equation(NITROGEN, GAS_DENSITY, QUADRATIC, (6.677, -0.04156, 8.24e-5), (90, 180), "20, Table 1",
              0.9946, best=True),
    _equation(NITROGEN, GAS_DENSITY, INVERSE, (316.3233, 0.1924), (90, 180), "21, Table 1", 0.9415),
    _equation(CO2, GAS_DENSITY, QUADRATIC, (3.8954, -0.0079, 4.54e-6), (194.685, 1100), "20, Table 1",
              0.9825),
    _equation(CO2, GAS_DENSITY, CUBIC, (5.0808, -0.01583, 1.95e-5, -8.2e-9), (194.685, 1100), "20, Table 1",
              0.9963, printed=(power_series(0, 1, 1, 3), (5.0808, -0.01583, 1.95e-5, -8.2e-9)),
              evidence="The third term is printed with T for T², which gives negative densities."),
    _equation(CO2, GAS_DENSITY, INVERSE, (548.6299, -0.02215), (194.685, 1100), "21, Table 1", 0.9991,
              best=True),

    _equation(ARGON, VAPOR_PRESSURE, QUADRATIC, (10.5083, -0.2298, 0.001271), (84, 149.6), "22, Table 2",
              0.9992),
    _equation(ARGON, VAPOR_PRESSURE, LOG, (-3.238676, -1024.471, 30.47255, 4.649743e-5), (81.15, 149.664),
              "23, Table 2", 0.9999, best=True, printed=(LOG, (-3.238676, -1024.471, 3.047255, 4.649743e-5)),
              evidence=f"The constant's decimal point is one place off: 10¹² too low. {_KPA_NOTE}"),
    _equation(NITROGEN, VAPOR_PRESSURE, QUADRATIC, (5.1458, -0.1413, 0.000979), (70, 110), "22, Table 2",
              0.9992, printed=(QUADRATIC, (5.1458, -0.1413, 0.000797)),
              evidence="Transposed digits, which give negative pressures. Regressing the reference gives "
                       "0.0009795."),
    _equation(NITROGEN, VAPOR_PRESSURE, LOG, (-4.504804, -976.0456, 36.32287, 8.363507e-5), (54.15, 125.72),
              "23, Table 2", 0.9999, best=True, evidence=_KPA_NOTE),
    _equation(CO2, VAPOR_PRESSURE, QUADRATIC, (37.0964, -0.3419, 0.000802), (218, 304.21), "22, Table 2",
              0.9997, best=True, printed=(QUADRATIC, (37.0964, -0.3419, 0.00082)),
              evidence='The last coefficient is printed "0.0008.2". Read as 0.00082, it is 62 % off.'),
    _equation(CO2, VAPOR_PRESSURE, LOG, (-24.03761, -7062.404, 166.3861, 3.368548e-5), (154, 304.15),
              "23, Table 2", 0.9983,
              evidence=f"{_KPA_NOTE} One curve runs through both sublimation and boiling."),

    _equation(NITROGEN, HEAT_CAPACITY, QUADRATIC, (0.05952, 1.33e-5, -2.072e-9), (110, 3500), "24, Table 2",
              0.9926, best=True),
    _equation(CO2, HEAT_CAPACITY, QUADRATIC, (0.063078, 6.66e-5, -1.5e-8), (110, 3000), "24, Table 2",
              0.9847, printed=(power_series(0, 2, 2), (0.063078, 6.66e-5, -1.5e-8)),
              evidence="The second term is printed with T² for T."),
    _equation(CO2, HEAT_CAPACITY, CUBIC, (0.052414, 1.09e-4, -5.1e-8, 8.1e-12), (110, 3000), "24, Table 2",
              0.9984, best=True, printed=(power_series(0, 1, -8, 3), (0.052414, 1.09e-4, -51.0, 8.1e-12)),
              evidence="The third term's exponent slipped from the ten to the T."),

    _equation(ARGON, SURFACE_TENSION, LINEAR, (0.0315, -0.000218), (84, 140.12), "9, Table 2", 0.9995,
              best=True, evidence="The text gives r² = 0.9984 and Table 2 gives 0.9995."),
    _equation(NITROGEN, SURFACE_TENSION, LINEAR, (0.024755, -0.0002), (70, 110), "9, Table 2", 0.9997,
              best=True, evidence="The slope is printed to one digit, which leaves the line too high."),
    _equation(CO2, SURFACE_TENSION, LINEAR, (0.047714, -0.000159), (259.7, 298), "9, Table 2", 0.9979,
              best=True),
)
# fmt: on
