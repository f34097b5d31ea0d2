"""The names under which people give a temperature, a pressure and each property."""

from functools import cache

from ...core import properties
from ...core.properties import Property
from .. import units
from ..measurements import OF_STATE
from ..tables.headers import Role, words_of

_PLACES = words_of(
    "inlet outlet in out upstream downstream cell sample fluid system process line static test operating "
    "vessel "
    "tank reactor chamber bath actual equilibrium mean avg average corrected corr"
)
TEMPERATURE = Role(
    "T",
    "temperature",
    units.TEMPERATURE,
    ("t|temp|temperature|temperatur|température|temperatura|온도|t90|θ|ϑ",),
    places=_PLACES | {"bulk", "boiling"},
)
PRESSURE = Role(
    "P",
    "pressure",
    units.PRESSURE,
    ("p|pres|press|pressure|druck|pression|presión|압력",),
    places=_PLACES | {"total"},
)
PHASE = Role("phase", "phase", None, ("phase|phases", "state|physical state|state of matter"))
FLUID = Role(
    "fluid",
    "fluid",
    None,
    (
        "fluid|substance|compound|component|chemical|species|refrigerant|solvent|mixture|blend|medium|"
        "liquid|gas|material",
        "cas|casrn|formula",
    ),
    plain=words_of("name no number working"),
)

_VAPORIZATION = "|".join(
    f"{latent}{heat} {change}"
    for latent in ("", "latent ", "specific ")
    for heat in ("heat", "enthalpy", "h", "δh", "dh", "delta h")
    for change in (
        "vaporization",
        "vaporisation",
        "vapourisation",
        "vapourization",
        "evaporation",
        "vap",
        "evap",
    )
)
_NAMES = {
    properties.VISCOSITY: "viscosity|visc|mu|eta|η|viskosität|viscosité|viscosidad|점도|shear viscosity",
    properties.DENSITY: "density|dens|rho|ρ|dichte|densité|densidad|밀도|amount density",
    properties.CONDUCTIVITY: (
        "thermal conductivity|therm conductivity|thermal cond|therm cond|heat conductivity|conductivity|cond|"
        "k|lambda|λ|kappa|κ|wärmeleitfähigkeit|열전도도|열전도율"
    ),
    properties.MOLAR_HEAT_CAPACITY: (
        "cp|heat capacity|specific heat|specific heat capacity|spec heat|wärmekapazität|열용량|비열"
    ),
    properties.MOLAR_ENERGY: (
        f"{_VAPORIZATION}|vaporization enthalpy|vaporisation enthalpy|evaporation enthalpy|latent heat|hfg|"
        "δvap h|δvap hm|delta vap h|δhv|dhv|verdampfungsenthalpie|증발열|증발잠열"
    ),
    properties.PRESSURE: (
        "vapor pressure|vapour pressure|saturation pressure|sat pressure|pressure sat|saturated pressure|"
        "vap pressure|vap press|vapor press|psat|pvap|ps|pv|dampfdruck|증기압|포화압력"
    ),
    properties.TENSION: "surface tension|surf tension|sigma|σ|gamma|γ|oberflächenspannung|표면장력",
    properties.MOLAR_VOLUME: "b|second virial|second virial coefficient|2nd virial coefficient",
}
_STATE_NAMES = {
    "cp": _NAMES[properties.MOLAR_HEAT_CAPACITY],
    "speed-of-sound": (
        "speed sound|sound speed|sound spd|sound velocity|velocity sound|sonic velocity|sonic speed|sos|"
        "ultrasonic velocity|acoustic velocity|w|c|u|a|schallgeschwindigkeit|음속"
    ),
    "joule-thomson": "joule thomson|joule thompson|jt|j t|mu jt|mu j t|mu",
    "Z": "z|compressibility factor|compression factor|z factor|compressibility",
}
_OWN_NAMES = {
    "gas-viscosity": "mug",
    "liquid-viscosity": "mul",
    "gas-density": "rhog",
    "liquid-density": "rhol",
    "gas-conductivity": "kg",
    "liquid-conductivity": "kl",
    "heat-capacity": "cp0|cpg|cpgm|cpig|cpid",
    "liquid-heat-capacity": "cpl|cplm",
}
IDEAL = words_of("ideal ig id 0")
_PLAIN = {
    properties.MOLAR_HEAT_CAPACITY: IDEAL | words_of("isobaric constant const pressure p m"),
    properties.MOLAR_ENERGY: words_of("m"),
}
_STATE_PLAIN = {
    "cp": words_of("isobaric constant const pressure p m real"),
    "joule-thomson": words_of("coefficient coeff coef"),
}
KINEMATIC_VISCOSITY = Role(
    "value",
    "kinematic viscosity",
    units.KINEMATIC_VISCOSITY,
    (f"{_NAMES[properties.VISCOSITY]}|nu|ν|v|kv",),
    words_of("kinematic kin kinem kinematische cinématique"),
    _PLACES,
)
VOLUME = Role(
    "value",
    "specific volume",
    units.SPECIFIC_VOLUME,
    ("volume|vol|v|vm",),
    words_of("specific spec sp m"),
    _PLACES,
)


@cache
def value_role(quantity: Property, key: str = "value") -> Role:
    what, kind = quantity.name.replace("-", " "), units.KIND_BY_SI_UNIT[quantity.unit]
    if quantity in OF_STATE:
        plain = _STATE_PLAIN.get(quantity.name, frozenset())
        return Role(
            key, what, kind, (_STATE_NAMES[quantity.name],), plain, _PLACES, unit_optional=not quantity.unit
        )
    names = "f|fugacity" if quantity is properties.FUGACITY else _NAMES[quantity.kind]
    return Role(
        key,
        what,
        kind,
        ("|".join(filter(None, [names, _OWN_NAMES.get(quantity.name)])),),
        _PLAIN.get(quantity.kind, frozenset()) - (IDEAL if quantity.phase else set()),
        _PLACES,
    )


@cache
def vague_role(quantity: Property) -> Role:
    """Names that count only where no column has a better one. A u may be a µ, or an uncertainty."""
    role = value_role(quantity)
    return Role(
        role.key, role.what, role.kind, ("value|u" if quantity.kind is properties.VISCOSITY else "value",)
    )
