"""Refrigerant numbers (ASHRAE 34, ISO 817)."""

import re

from .spelling import key

_NUMBERS = """
    10=56-23-5 11=75-69-4 12=75-71-8 12B1=353-59-3 13=75-72-9 13B1=75-63-8 13I1=2314-97-8 14=75-73-0
    20=67-66-3 21=75-43-4 22=75-45-6 23=75-46-7 30=75-09-2 31=593-70-4 32=75-10-5 40=74-87-3 41=593-53-3
    50=74-82-8 112=76-12-0 113=76-13-1 114=76-14-2 114B2=124-73-2 115=76-15-3 116=76-16-4 123=306-83-2
    123a=354-23-4 124=2837-89-0 124a=354-25-6 125=354-33-6 133a=75-88-7 134=359-35-3 134a=811-97-2
    140a=71-55-6 141b=1717-00-6 142b=75-68-3 143=430-66-0 143a=420-46-2 150=107-06-2 152=624-72-6
    152a=75-37-6 160=75-00-3 161=353-36-6 170=74-84-0 218=76-19-7 225ca=422-56-0 225cb=507-55-1
    227ea=431-89-0 236cb=677-56-5 236ea=431-63-0 236fa=690-39-1 245ca=679-86-7 245cb=1814-88-6
    245fa=460-73-1 290=74-98-6 365mfc=406-58-6 3-1-10=355-25-9 4-1-12=678-26-2 5-1-14=355-42-0
    43-10mee=138495-42-8 C270=75-19-4 C318=115-25-3 E143a=421-14-7 E170=115-10-6 E347mcc=375-03-1
    600=106-97-8 600a=75-28-5 601=109-66-0 601a=78-78-4 601b=463-82-1 610=60-29-7 611=107-31-3
    630=74-89-5 631=75-04-7
    702=1333-74-0 704=7440-59-7 717=7664-41-7 718=7732-18-5 720=7440-01-9 728=7727-37-9 732=7782-44-7
    740=7440-37-1 744=124-38-9 744A=10024-97-2 764=7446-09-5 784=7439-90-9 846=2551-62-4
    1110=127-18-4 1113=79-38-9 1114=116-14-3 1120=79-01-6 1123=359-11-5 1130(E)=156-60-5 1130(Z)=156-59-2
    1132a=75-38-7 1132(E)=1630-78-0 1140=75-01-4 1141=75-02-5 1150=74-85-1 1216=116-15-4
    1224yd(Z)=111512-60-8 1233zd(E)=102687-65-0 1234yf=754-12-1 1234ze(E)=29118-24-9 1234ze(Z)=29118-25-0
    1243zf=677-21-4 1270=115-07-1 1336mzz(E)=66711-86-2 1336mzz(Z)=692-49-9
"""
REFRIGERANTS = {f"R{entry.partition('=')[0]}": entry.partition("=")[2] for entry in _NUMBERS.split()}
"""The CAS number of each pure refrigerant."""

_CAS_BY_NUMBER = {key(name[1:]): CAS for name, CAS in REFRIGERANTS.items()}
# Only one isomer of each of these is sold, and the trade leaves its letters off.
_SHORT = {"1234ze": "1234zee", "1233zd": "1233zde", "1224yd": "1224ydz", "227": "227ea", "318": "c318"}
_PREFIX = (
    "refrigerant|freon|genetron|suva|forane|klea|solkane|solstice|opteon|arcton|frigen"
    "|hcfc|hcfo|hcc|hco|hfc|hfo|hfa|hf(?=e)|hc|cfc|pfc|fic|r"
)
_DESIGNATION = re.compile(rf"(trans|cis|e|z)?(?:{_PREFIX}){{1,2}}([ce]?\d{{2,4}}(?:[a-z]{{1,5}}\d?)?)")
_GEOMETRY = {None: "", "trans": "e", "e": "e", "cis": "z", "z": "z"}


def refrigerant_number(name: object) -> str:
    """What follows the prefix, in lower case, if the name has the form of a refrigerant's.

    >>> refrigerant_number("HFO-1234ze(E)"), refrigerant_number("Freon 12"), refrigerant_number("radon")
    ('1234zee', '12', '')
    """
    found = _DESIGNATION.fullmatch(key(name))
    return found[2] + _GEOMETRY[found[1]] if found else ""


def refrigerant_CAS(name: object) -> str | None:
    number = refrigerant_number(name)
    return _CAS_BY_NUMBER.get(_SHORT.get(number, number))


def atoms_of(number: str) -> dict[str, int]:
    """The formula that the number of an open-chain halocarbon spells. Empty for the other series."""
    found = re.fullmatch(r"(1(?=\d{3}))?([0-3]?)(\d)(\d)[a-z]*", number)
    if not found:
        return {}
    double_bonds, carbons, hydrogens, fluorines = (int(digit or 0) for digit in found.groups())
    atoms = {"C": carbons + 1, "H": hydrogens - 1, "F": fluorines}
    atoms["Cl"] = 2 * atoms["C"] + 2 - 2 * double_bonds - atoms["H"] - atoms["F"]
    return {element: count for element, count in atoms.items() if count}
