"""The properties that the package knows, and the states at which they are defined."""

import math
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Literal, NamedTuple, TypeAlias

from .errors import unknown
from .ranges import Range

ATMOSPHERE = 101325.0
AVOGADRO = 6.02214076e23
GAS_CONSTANT = 8.31446261815324
REFERENCE_EOS = "REFERENCE_EOS"
"""CoolProp's value, as a method of one property object."""
REFERENCE = "REFERENCE"
"""The whole switch: every property, and the equation of state."""
CORRESPONDING_STATES = "CORRESPONDING_STATES"

State: TypeAlias = Literal["1 atm", "saturation", "ideal gas", "isobar"]
Phase: TypeAlias = Literal["gas", "liquid"]
Selector: TypeAlias = Literal["method", "method_P"]

DILUTE_GAS = Range(0.0, 2e5, "Pa")
"""Where a gas's viscosity and heat capacity count as their 1 atm values."""
NEAR_ATMOSPHERIC = Range(0.8e5, 1.2e5, "Pa")
"""Where a gas density may be carried from 1 atm at constant compressibility factor."""
_BAND = 0.05


class Kind(NamedTuple):
    """A physical quantity, whichever phase has it."""

    name: str
    unit: str
    shown_unit: str
    """The unit that people read."""
    shown_per_SI: float


VISCOSITY = Kind("viscosity", "Pa s", "µPa s", 1e6)
DENSITY = Kind("density", "kg/m³", "kg/m³", 1.0)
CONDUCTIVITY = Kind("conductivity", "W/(m K)", "mW/(m K)", 1e3)
PRESSURE = Kind("pressure", "Pa", "bar", 1e-5)
MOLAR_HEAT_CAPACITY = Kind("heat capacity", "J/(mol K)", "J/(mol K)", 1.0)
MOLAR_ENERGY = Kind("energy", "J/mol", "kJ/mol", 1e-3)
MOLAR_VOLUME = Kind("molar volume", "m³/mol", "cm³/mol", 1e6)
TENSION = Kind("surface tension", "N/m", "mN/m", 1e3)


@dataclass(frozen=True, eq=False)
class Property:
    """All that the package knows of a property, but for its reading from CoolProp."""

    name: str
    kind: Kind
    state: State
    """Where the property is taken if nothing else is said."""
    phase: Phase | None = None
    """Set for the properties that depend on pressure."""
    _: KW_ONLY
    thermo_class: str = ""
    """Empty if thermo has no property object for it."""
    selectors: tuple[Selector, ...] = ("method",)
    """The attributes by which thermo's object chooses a method."""
    thermosteam_path: str = ""
    """Where a thermosteam ``Chemical`` holds the object."""
    mixture_method: str = ""
    """Our best method for a mixture; empty if we leave the mixing to thermo."""
    decides_state: bool = False
    """Whether thermo's ``Chemical`` and ``Mixture`` compute their phase, H or S from it."""

    def __reduce__(self) -> tuple[object, ...]:
        # Properties are compared by identity, so another process must get its own constant.
        return _by_name, (self.name,)

    @property
    def unit(self) -> str:
        return self.kind.unit

    @property
    def is_density(self) -> bool:
        """thermo holds these as molar volumes."""
        return self.kind is DENSITY

    @property
    def is_transport(self) -> bool:
        return self.kind in (VISCOSITY, CONDUCTIVITY)

    @property
    def medium(self) -> Phase | None:
        """The phase that it describes, whether or not it depends on pressure."""
        return "gas" if self.state == "ideal gas" else self.phase

    def in_phase(self, phase: Phase) -> "Property":
        """The same quantity of the gas, or of the liquid."""
        return next(other for other in ALL_PROPERTIES if other.kind is self.kind and other.phase == phase)

    @property
    def thermo_list(self) -> str:
        """The name of thermo's list of one property object for each component."""
        return self.thermo_class + ("es" if self.thermo_class.endswith("Gas") else "s")

    @property
    def label(self) -> str:
        return f"{self.name.replace('-', ' ')} [{self.unit}]"


_BOTH: tuple[Selector, ...] = ("method", "method_P")

GAS_VISCOSITY = Property(
    "gas-viscosity",
    VISCOSITY,
    "1 atm",
    "gas",
    thermo_class="ViscosityGas",
    selectors=_BOTH,
    thermosteam_path="mu.g",
    mixture_method=CORRESPONDING_STATES,
)
LIQUID_VISCOSITY = Property(
    "liquid-viscosity",
    VISCOSITY,
    "saturation",
    "liquid",
    thermo_class="ViscosityLiquid",
    selectors=_BOTH,
    thermosteam_path="mu.l",
    mixture_method=CORRESPONDING_STATES,
)
GAS_DENSITY = Property(
    "gas-density",
    DENSITY,
    "1 atm",
    "gas",
    thermo_class="VolumeGas",
    selectors=("method_P",),
    thermosteam_path="V.g",
    mixture_method=REFERENCE_EOS,
)
LIQUID_DENSITY = Property(
    "liquid-density",
    DENSITY,
    "saturation",
    "liquid",
    thermo_class="VolumeLiquid",
    selectors=_BOTH,
    thermosteam_path="V.l",
    mixture_method=REFERENCE_EOS,
    decides_state=True,
)
VAPOR_PRESSURE = Property(
    "vapor-pressure",
    PRESSURE,
    "saturation",
    thermo_class="VaporPressure",
    thermosteam_path="Psat",
    decides_state=True,
)
HEAT_CAPACITY = Property(
    "heat-capacity",
    MOLAR_HEAT_CAPACITY,
    "ideal gas",
    thermo_class="HeatCapacityGas",
    thermosteam_path="Cn.g",
    decides_state=True,
)
SURFACE_TENSION = Property(
    "surface-tension",
    TENSION,
    "saturation",
    thermo_class="SurfaceTension",
    thermosteam_path="sigma",
)
GAS_CONDUCTIVITY = Property(
    "gas-conductivity",
    CONDUCTIVITY,
    "1 atm",
    "gas",
    thermo_class="ThermalConductivityGas",
    selectors=_BOTH,
    thermosteam_path="kappa.g",
    mixture_method=CORRESPONDING_STATES,
)
LIQUID_CONDUCTIVITY = Property(
    "liquid-conductivity",
    CONDUCTIVITY,
    "saturation",
    "liquid",
    thermo_class="ThermalConductivityLiquid",
    selectors=_BOTH,
    thermosteam_path="kappa.l",
    mixture_method=CORRESPONDING_STATES,
)
LIQUID_HEAT_CAPACITY = Property(
    "liquid-heat-capacity",
    MOLAR_HEAT_CAPACITY,
    "saturation",
    "liquid",
    thermo_class="HeatCapacityLiquid",
    thermosteam_path="Cn.l",
    decides_state=True,
)
ENTHALPY_OF_VAPORIZATION = Property(
    "enthalpy-of-vaporization",
    MOLAR_ENERGY,
    "saturation",
    thermo_class="EnthalpyVaporization",
    thermosteam_path="Hvap",
    decides_state=True,
)
SECOND_VIRIAL = Property("second-virial", MOLAR_VOLUME, "1 atm")
FUGACITY = Property("fugacity", PRESSURE, "1 atm", "gas")
BUBBLE_PRESSURE = Property("bubble-pressure", PRESSURE, "saturation")
DEW_PRESSURE = Property("dew-pressure", PRESSURE, "saturation")
SATURATION_PRESSURES = (BUBBLE_PRESSURE, DEW_PRESSURE)
"""A mixture has these two where a pure fluid has a vapor pressure."""

PROPERTIES = (
    GAS_VISCOSITY,
    LIQUID_VISCOSITY,
    GAS_DENSITY,
    LIQUID_DENSITY,
    VAPOR_PRESSURE,
    HEAT_CAPACITY,
    SURFACE_TENSION,
)
"""The papers' seven, to which a call that names no property keeps."""
ALL_PROPERTIES = (
    *PROPERTIES,
    GAS_CONDUCTIVITY,
    LIQUID_CONDUCTIVITY,
    LIQUID_HEAT_CAPACITY,
    ENTHALPY_OF_VAPORIZATION,
)
"""All that have a property object in thermo."""
COMPARABLE = (*ALL_PROPERTIES, SECOND_VIRIAL, FUGACITY, *SATURATION_PRESSURES)


def _by_name(name: str) -> Property:
    return find_property(name, COMPARABLE)


def find_property(name: str | Property, among: tuple[Property, ...] = ALL_PROPERTIES) -> Property:
    """The property with this name, or with this thermo class name."""
    key = name.name if isinstance(name, Property) else str(name)
    key = key.strip().lower().replace("_", "-").replace(" ", "-").replace("vapour", "vapor")
    key = key.replace("vaporisation", "vaporization").replace("thermal-", "")
    for known in among:
        if key and key.removesuffix("mixture") in (known.name, known.thermo_class.lower()):
            return known
    raise unknown("property", getattr(name, "name", name), [known.name for known in among])


def find_properties(names: str | Iterable[str]) -> tuple[Property, ...]:
    """The properties with one name or several, where ``"all"`` stands for all that thermo has.

    >>> len(find_properties("all"))
    11
    """
    found: list[Property] = []
    for name in [names] if isinstance(names, str) else names:
        found += ALL_PROPERTIES if str(name).strip().lower() == "all" else [find_property(name)]
    return tuple(dict.fromkeys(found))


def pressure_band(quantity: Property, state: State, pressure: float) -> Range:
    """The pressures at which an equation made for ``state``, at ``pressure``, still serves."""
    if quantity.phase is None:
        return Range(0.0, math.inf, "Pa")
    if state == "1 atm":
        return NEAR_ATMOSPHERIC if quantity.is_density else DILUTE_GAS
    # An atmosphere more does not compress a liquid, however low its vapor pressure.
    margin = ATMOSPHERE if quantity.phase == "liquid" else 0.0
    return Range((1 - _BAND) * pressure, (1 + _BAND) * pressure + margin, "Pa")
