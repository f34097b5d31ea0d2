"""The properties of a state at a given T and P, whichever phase it is in."""

from dataclasses import KW_ONLY, dataclass

from .errors import unknown
from .properties import (
    ALL_PROPERTIES,
    CONDUCTIVITY,
    DENSITY,
    MOLAR_HEAT_CAPACITY,
    VISCOSITY,
    Kind,
    Property,
    find_property,
)


@dataclass(frozen=True, eq=False)
class StateProperty:
    name: str
    kind: Kind
    thermo_reading: str
    """The method of a thermo phase that gives it."""
    coolprop_reading: str
    """The same for CoolProp's ``AbstractState``."""
    _: KW_ONLY
    aliases: tuple[str, ...] = ()
    signed: bool = False
    """Whether it passes through zero."""
    of_two_phases: bool = False
    """Whether a gas and a liquid together have one value of it."""

    def __reduce__(self) -> tuple[object, ...]:
        return state_property_of, (self.kind,)

    @property
    def unit(self) -> str:
        return self.kind.unit

    @property
    def label(self) -> str:
        return f"{self.kind.name} [{self.unit or '-'}]"

    @property
    def single_phase(self) -> tuple[Property, ...]:
        """The gas's and the liquid's property of this kind, where thermo has methods for one."""
        return tuple(quantity for quantity in ALL_PROPERTIES if quantity.phase and quantity.kind == self.kind)

    @property
    def is_transport(self) -> bool:
        return any(quantity.is_transport for quantity in self.single_phase)


SPEED_OF_SOUND = StateProperty(
    "speed-of-sound",
    Kind("speed of sound", "m/s", "m/s", 1.0),
    "speed_of_sound_mass",
    "speed_sound",
    aliases=("sound-speed",),
)
COMPRESSIBILITY = StateProperty(
    "Z",
    Kind("compressibility factor", "", "", 1.0),
    "Z",
    "compressibility_factor",
    aliases=("z", "compressibility", "compressibility-factor", "z-factor"),
)
DENSITY_OF_STATE = StateProperty(
    "density", DENSITY, "rho_mass", "rhomass", aliases=("rho",), of_two_phases=True
)
CP = StateProperty("cp", Kind("isobaric heat capacity", "J/(kg K)", "kJ/(kg K)", 1e-3), "Cp_mass", "cpmass")
STATE_PROPERTIES = (
    DENSITY_OF_STATE,
    COMPRESSIBILITY,
    StateProperty("viscosity", VISCOSITY, "mu", "viscosity", aliases=("mu",)),
    StateProperty("conductivity", CONDUCTIVITY, "k", "conductivity", aliases=("k", "thermal-conductivity")),
    CP,
    SPEED_OF_SOUND,
    StateProperty(
        "joule-thomson",
        Kind("Joule-Thomson coefficient", "K/Pa", "K/bar", 1e5),
        "Joule_Thomson",
        "joule_thomson",
        aliases=("jt", "joule-thomson-coefficient"),
        signed=True,
    ),
)
MOLAR_CP = StateProperty("molar-cp", MOLAR_HEAT_CAPACITY, "Cp", "cpmolar")
"""What ``liquid-heat-capacity`` is read by."""
ENTHALPY = StateProperty(
    "enthalpy", Kind("enthalpy", "J/kg", "kJ/kg", 1e-3), "H_mass", "hmass", aliases=("h",), of_two_phases=True
)
ENTROPY = StateProperty(
    "entropy",
    Kind("entropy", "J/(kg K)", "kJ/(kg K)", 1e-3),
    "S_mass",
    "smass",
    aliases=("s",),
    of_two_phases=True,
)
"""These two have an arbitrary zero, so no percentage can be taken of them, and they are only listed."""


def state_property_of(kind: Kind) -> StateProperty:
    return next(quantity for quantity in (*STATE_PROPERTIES, MOLAR_CP) if quantity.kind == kind)


def find_state_property(
    name: str, among: tuple[StateProperty, ...] = STATE_PROPERTIES
) -> StateProperty | None:
    """
    >>> find_state_property("Speed of sound").unit, find_state_property("gas-density")
    ('m/s', None)
    """
    key = str(name).strip().lower().replace("_", "-").replace(" ", "-").replace("–", "-")
    return next((known for known in among if key in (known.name, *known.aliases)), None)


def find_property_of_T_and_P(name: str) -> StateProperty | Property:
    """A property of a state, or of one phase."""
    if state_property := find_state_property(name):
        return state_property
    choices = [each.name for each in STATE_PROPERTIES] + [each.name for each in ALL_PROPERTIES if each.phase]
    try:
        quantity = find_property(name)
    except ValueError:
        raise unknown("property", name, choices) from None
    if not quantity.phase:
        raise ValueError(
            f"{quantity.name} depends on temperature alone, so use compare for it. "
            f"These depend on pressure too: {', '.join(choices)}."
        )
    return quantity
