"""The properties that the package knows, and the states at which they are defined."""

import math
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from .errors import unknown
from .ranges import Range

ATMOSPHERE = 101325.0
AVOGADRO = 6.02214076e23
GAS_CONSTANT = 8.31446261815324
REFERENCE_EOS = "REFERENCE_EOS"

State: TypeAlias = Literal["1 atm", "saturation", "ideal gas", "isobar"]
Phase: TypeAlias = Literal["gas", "liquid"]

DILUTE_GAS = Range(0.0, 2e5, "Pa")
"""Where a gas's viscosity and heat capacity count as their 1 atm values."""
NEAR_ATMOSPHERIC = Range(0.8e5, 1.2e5, "Pa")
"""Where a gas density may be carried from 1 atm at constant compressibility factor."""
_BAND = 0.05


@dataclass(frozen=True, eq=False)
class Property:
    name: str
    unit: str
    thermo_class: str
    state: State
    """Where the property is taken if nothing else is said."""
    phase: Phase | None = None
    """Set for the properties that depend on pressure."""

    def __reduce__(self) -> tuple[Any, ...]:
        # Properties are compared by identity, so another process must get its own constant.
        return _by_name, (self.name,)

    @property
    def is_density(self) -> bool:
        """thermo holds these as molar volumes."""
        return self.unit == "kg/m³"

    @property
    def label(self) -> str:
        return f"{self.name.replace('-', ' ')} [{self.unit}]"


GAS_VISCOSITY = Property("gas-viscosity", "Pa s", "ViscosityGas", "1 atm", "gas")
LIQUID_VISCOSITY = Property("liquid-viscosity", "Pa s", "ViscosityLiquid", "saturation", "liquid")
GAS_DENSITY = Property("gas-density", "kg/m³", "VolumeGas", "1 atm", "gas")
LIQUID_DENSITY = Property("liquid-density", "kg/m³", "VolumeLiquid", "saturation", "liquid")
VAPOR_PRESSURE = Property("vapor-pressure", "Pa", "VaporPressure", "saturation")
HEAT_CAPACITY = Property("heat-capacity", "J/(mol K)", "HeatCapacityGas", "ideal gas")
SURFACE_TENSION = Property("surface-tension", "N/m", "SurfaceTension", "saturation")
PROPERTIES = (
    GAS_VISCOSITY,
    LIQUID_VISCOSITY,
    GAS_DENSITY,
    LIQUID_DENSITY,
    VAPOR_PRESSURE,
    HEAT_CAPACITY,
    SURFACE_TENSION,
)

# thermo has no property object for these two.
SECOND_VIRIAL = Property("second-virial", "m³/mol", "", "1 atm")
FUGACITY = Property("fugacity", "Pa", "", "1 atm", "gas")
COMPARABLE = (*PROPERTIES, SECOND_VIRIAL, FUGACITY)


def _by_name(name: str) -> Property:
    return find_property(name, COMPARABLE)


def find_property(name: str | Property, among: tuple[Property, ...] = PROPERTIES) -> Property:
    """The property with this name, or with this thermo class name."""
    key = name.name if isinstance(name, Property) else str(name)
    key = key.strip().lower().replace("_", "-").replace(" ", "-").replace("vapour", "vapor")
    for known in among:
        if key and key.removesuffix("mixture") in (known.name, known.thermo_class.lower()):
            return known
    raise unknown("property", getattr(name, "name", name), [known.name for known in among])


def pressure_band(quantity: Property, state: State, pressure: float) -> Range:
    """The pressures at which an equation made for ``state``, at ``pressure``, still serves."""
    if quantity.phase is None:
        return Range(0.0, math.inf, "Pa")
    if state == "1 atm":
        return NEAR_ATMOSPHERIC if quantity.is_density else DILUTE_GAS
    # An atmosphere more does not compress a liquid, however low its vapor pressure.
    margin = ATMOSPHERE if quantity.phase == "liquid" else 0.0
    return Range((1 - _BAND) * pressure, (1 + _BAND) * pressure + margin, "Pa")
