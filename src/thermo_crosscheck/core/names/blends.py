"""The names of mixtures that have a fixed composition."""

import re
from functools import lru_cache

from .refrigerants import refrigerant_number
from .spelling import by_key, key

AGENTS: dict[str, dict[str, float]] = {
    "IG-01": {"argon": 1.0},
    "IG-55": {"nitrogen": 0.5, "argon": 0.5},
    "IG-100": {"nitrogen": 1.0},
    "IG-541": {"nitrogen": 0.52, "argon": 0.40, "carbon dioxide": 0.08},
}
"""Nominal mole fractions of the inert agents."""

_NAMES = by_key(
    {
        "IG-01": "IG-01; Argotec",
        "IG-55": "IG-55; Argonite; ProInert",
        "IG-100": "IG-100; NN100",
        "IG-541": "IG-541; Inergen",
        "Air": "air; dry air; compressed air; liquid air; R729",
        "Amarillo": "Amarillo; Amarillo gas",
        "Ekofisk": "Ekofisk; Ekofisk gas",
        "GulfCoast": "Gulf Coast; Gulf Coast gas; GulfCoastGas(NIST1)",
        "HighCO2": "HighCO2",
        "HighN2": "HighN2",
        "NaturalGasSample": "NaturalGasSample",
        "TypicalNaturalGas": "TypicalNaturalGas",
        "R410A": "Puron",
        "R454B": "Opteon XL41; Puron Advance",
        "R449A": "Opteon XP40",
        "R513A": "Opteon XP10",
        "R448A": "Solstice N40",
        "R507A": "R507",
        "R509A": "R509",
    }
)


@lru_cache(maxsize=1024)
def blend_name(name: str) -> str:
    """The standard spelling, if the name has the form of a blend's or an inert agent's.

    >>> blend_name("r-410a"), blend_name("Inergen"), blend_name("R32")
    ('R410A', 'IG-541', '')
    """
    text = key(name).removesuffix(".mix")
    if number := refrigerant_number(text):
        text = f"r{number}"
    if text in _NAMES:
        return _NAMES[text]
    if re.fullmatch(r"ig\d+", text):
        return f"IG-{text[2:]}"
    return text.upper() if re.fullmatch(r"r[45]\d\d[a-z]?", text) else ""
