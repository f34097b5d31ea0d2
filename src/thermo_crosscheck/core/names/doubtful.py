"""Names that mean no one substance, though a database may offer one for them."""

import re
from collections.abc import Iterable

from .spelling import by_key, key, plain


class AmbiguousNameError(ValueError):
    """The name may mean several substances, or a mixture of no fixed composition."""


_EXAMPLE_OF = by_key(
    {
        "propane=60%,butane=40%": "LPG; LP gas; GPL; autogas; liquefied petroleum gas; NGL; MAPP; MAPP gas",
        "C1=90%,C2=7%,C3=3%": "natural gas; NG; LNG; CNG; RNG; SNG; liquefied natural gas; "
        "compressed natural gas; shale gas; sour gas; sweet gas; fuel gas; biomethane; firedamp; gas",
        "CH4=60%,CO2=40%": "biogas; landfill gas; digester gas; sewage gas",
        "H2=50%,CO=50%": "syngas; synthesis gas; water gas; town gas; coal gas; producer gas",
        "N2=74%,CO2=12%,H2O=10%,O2=4%": "flue gas; exhaust; exhaust gas",
        "N2=77%,O2=21%,H2O=2%": "humid air; moist air; wet air",
        "He=79%,O2=21%": "heliox; nitrox; trimix",
        "NO=90%,NO2=10%": "NOx; SOx; nitrogen oxides",
        "isooctane=90%,heptane=10%": "gasoline; petrol; naphtha; benzine; benzin; petroleum ether; ligroin; "
        "petroleum; alkane; isododecane; avgas; E10; E85; condensate",
        "dodecane=80%,toluene=20%": "diesel; biodiesel; kerosene; kerosine; paraffin; jet fuel; Jet A; "
        "Jet A-1; JP-8; RP-1; crude; crude oil; oil; fuel; white spirit; turpentine",
        "benzene=40%,toluene=40%,p-xylene=20%": "BTX; BTEX",
        "water=70wt%,MEG=30wt%": "antifreeze; coolant; brine; seawater; vinegar; formalin; bleach; "
        "aqua ammonia; ammonia water; muriatic acid; battery acid; rubbing alcohol; "
        "denatured alcohol; spirit",
    }
)
_MEANINGS = by_key(
    {
        "diethanolamine; diethylamine": "DEA",
        "triethanolamine; triethylamine": "TEA",
        "diisopropanolamine; diisopropylamine": "DIPA",
        "dimethylamine; dimethylacetamide": "DMA",
        "tetrafluoroethylene; 2,2,2-trifluoroethanol": "TFE",
        "hexamethyldisiloxane; hexamethyldisilazane": "HMDS",
        "o-xylene; m-xylene; p-xylene": "xylene; xylenes; xylol",
        "2-methylpyridine; 3-methylpyridine; 4-methylpyridine": "picoline",
        "o-cresol; m-cresol; p-cresol": "cresol; cresols",
        "cis-2-butene; trans-2-butene": "2-butene; but-2-ene",
        "1-butene; cis-2-butene; trans-2-butene; isobutene": "butylene; butenes",
        "1,1-dichloroethylene; cis-1,2-dichloroethylene; trans-1,2-dichloroethylene": "dichloroethylene",
    }
)
# Case alone tells these from a gas, and an atom's symbol is often typed for its molecule.
_SYMBOLS = {
    "Co": "carbon monoxide (CO); cobalt",
    "No": "nitric oxide (NO); nobelium",
    "Hf": "hydrogen fluoride (HF); hafnium",
    "H": "hydrogen (H2); atomic hydrogen",
    "N": "nitrogen (N2); atomic nitrogen",
    "O": "oxygen (O2); atomic oxygen",
    "F": "fluorine (F2); atomic fluorine",
    "Cl": "chlorine (Cl2); atomic chlorine",
}
_CHOICES_SHOWN = 8


def ambiguous(name: object, choices: Iterable[str]) -> AmbiguousNameError:
    listed = list(choices)
    more = f"; and {len(listed) - _CHOICES_SHOWN} more" if len(listed) > _CHOICES_SHOWN else ""
    return AmbiguousNameError(
        f"{name!r} may mean several substances: {'; '.join(listed[:_CHOICES_SHOWN])}{more}. "
        "Give the name or the CAS number of one."
    )


def no_fixed_composition(name: object, example: str = "C1=90%,C2=7%,C3=3%") -> AmbiguousNameError:
    return AmbiguousNameError(
        f"{name!r} is a mixture of no fixed composition. Give its composition, in the form {example}."
    )


def refuse_if_doubtful(name: object) -> None:
    if example := _EXAMPLE_OF.get(key(name)):
        raise no_fixed_composition(name, example)
    if re.fullmatch(r"c\d+(\+|plus)", key(name)):
        raise no_fixed_composition(name, "C6=60%,C7=30%,C8=10%")
    if meanings := _SYMBOLS.get(plain(name)) or _MEANINGS.get(key(name)):
        raise ambiguous(name, meanings.split("; "))
