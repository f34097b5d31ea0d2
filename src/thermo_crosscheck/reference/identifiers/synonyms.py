"""Look a name up in ``chemicals``, and believe the answer only where the name can mean nothing else.

Its synonyms come from PubChem's depositors, so LPG is alanine and R-744 a platinum salt. It reduces a
written-out formula to a count of atoms, so C2H5OH is dimethyl ether.
"""

import re
from functools import cache
from typing import Protocol

from ...core.names.doubtful import AmbiguousNameError, ambiguous, no_fixed_composition
from ...core.names.refrigerants import atoms_of, refrigerant_number
from ...core.names.spelling import key
from ..library import names_by_CAS

_IDENTIFIER = re.compile(r"(cas\W*)?\d+ ?- ?\d\d ?- ?\d|(inchi|inchikey|smiles|pubchem)=.+", re.IGNORECASE)
_LOCANTS = re.compile(r"^(?:(?:\d+(?:,\d+)*|[omp]|cis|trans)-)+")
_SYSTEMATIC = re.compile(
    r"(ane|ene|yne|ol|one|al|ide|ate|ite|ine|ole|ose|ile|ium|oxy|an|acid|ether|ester|hyde|form)\b|yl|oro"
)
_MIXED = re.compile(r"\b(gas|oils?|spirits?|fuel|naphtha|petroleum|solution|mixture|mixed)\b|(an|en)es$")
_POLYMER = re.compile(r"poly|resin|rubber|latex|plastic|silicone|\bwax")
_HYDRIDE = re.compile(r"(C|Si|Ge|B|As)H\d|H\d(S|Se|Te|P|Si|Sb)")
_LONGEST_ABBREVIATION = 4


class Record(Protocol):
    CASs: str
    common_name: str
    iupac_name: str
    formula: str
    smiles: str


def _search(text: str) -> Record | None:
    from chemicals.identifiers import search_chemical

    try:
        found: Record | None = search_chemical(text)
    except ValueError:
        return None
    return found or None


@cache
def _industrial() -> frozenset[str]:
    """The CAS numbers of the DIPPR list and of CoolProp's fluids."""
    from chemicals.identifiers import dippr_compounds

    return frozenset({*dippr_compounds(), *names_by_CAS()})


def _isomers(formula: str) -> list[Record]:
    """The industrial substances with this formula, CoolProp's first; or, with none, all of them."""
    from chemicals.identifiers import get_pubchem_db

    every = [record for record in get_pubchem_db() if record.formula == formula]
    common = [record for record in every if record.CASs in _industrial()] or every
    return sorted(common, key=lambda r: (r.CASs not in names_by_CAS(), len(r.common_name), r.common_name))


def _atoms(text: str) -> dict[str, float]:
    """Empty unless the text is a formula."""
    from chemicals.elements import nested_formula_parser, periodic_table

    symbols = re.findall(r"[A-Z][a-z]?", text)
    if not re.fullmatch(r"(?:[A-Z][a-z]?|[\d()=-])+", text) or not all(s in periodic_table for s in symbols):
        return {}
    try:
        return dict(nested_formula_parser(re.sub("[=-]", "", text)))
    except (ValueError, IndexError):
        return {}


def _choices(records: list[Record]) -> list[str]:
    return [f"{record.common_name.lower()} ({record.CASs})" for record in records]


def _by_formula(text: str, found: Record) -> Record:
    from chemicals.identifiers import get_pubchem_db

    if _atoms(found.formula).get("C", 0) < 2:
        return found
    # A formula that writes its carbons one by one tells the isomer.
    if len(re.findall("C(?![a-z])", text)) > 1:
        named: Record | None = get_pubchem_db().search_name(text) or get_pubchem_db().search_name(
            text.lower()
        )
        if named and named.formula == found.formula:
            return named
    isomers = _isomers(found.formula)
    if len(isomers) > 1:
        raise ambiguous(text, _choices(isomers))
    return isomers[0] if isomers else found


def _check_position_is_given(text: str, found: Record) -> None:
    """Dichlorobenzene is any of three, though butanol is by custom 1-butanol."""

    def prefixed(record: Record) -> list[str]:
        names = (record.common_name.lower(), record.iupac_name.lower())
        return [name for name in names if name != text.lower() == _LOCANTS.sub("", name)]

    names = prefixed(found)
    if names and not any(name.startswith("1-") for name in names):
        siblings = [record for record in _isomers(found.formula) if prefixed(record)]
        if len(siblings) > 1:
            raise ambiguous(text, _choices(siblings))


def _reads_as_its_name(lower: str, found: Record) -> bool:
    """Whether the synonym is a chemical name, or shares a stem with one as glycerin does with glycerol."""
    own = f"{found.common_name} {found.iupac_name}".lower()
    # PubChem files a polymer under its monomer, and an element under its hydride.
    if _POLYMER.search(lower) and not _POLYMER.search(own):
        return False
    if _HYDRIDE.fullmatch(found.formula):
        return bool(re.search(r"hydr|meth?an|[ai]ne$", lower))
    words = re.findall(f"[a-z]{{{_LONGEST_ABBREVIATION + 1},}}", lower)
    if any(_SYSTEMATIC.search(word) for word in words) or (words and re.search(r"\bacid\b", lower)):
        return True
    stems = [word.removeprefix("di")[:_LONGEST_ABBREVIATION] for word in words]
    return found.CASs in _industrial() and any(stem in own for stem in stems)


def _by_synonym(text: str, found: Record) -> Record:
    lower = text.lower()
    if key(re.sub(r"\W+gas\W*$", "", lower)) in (key(found.common_name), key(found.iupac_name)):
        return found
    if _MIXED.search(lower):
        raise no_fixed_composition(text)
    _check_position_is_given(text, found)
    # F-12, Fron 123 and the like are believed where the number spells the formula.
    number = re.fullmatch(r"[a-z]*?(\d{2,4}[a-z]*)", key(text))
    if _reads_as_its_name(lower, found) or (number and atoms_of(number[1]) == _atoms(found.formula) != {}):
        return found
    raise AmbiguousNameError(
        f"{text!r} is an abbreviation or a trade name that is not known here. chemicals lists it under "
        f"{_choices([found])[0]}: if you mean that, give its CAS number, and otherwise the full name."
    )


def _by_refrigerant_number(text: str, number: str) -> Record | None:
    for spelling in (text, *(f"{prefix}{number}" for prefix in ("R", "HFC-", "HCFC-", "CFC-", "Freon "))):
        found = _search(spelling)
        if found and atoms_of(number) and _atoms(found.formula) == atoms_of(number):
            return found
    return None


def look_up(text: str) -> Record | None:
    """The substance, or ``None`` if there is none. Raises ``AmbiguousNameError`` if it is in doubt."""
    # chemicals takes an empty name for vanadium, and a small number for an element.
    if not text or text.isdigit():
        return None
    if number := refrigerant_number(text):
        return _by_refrigerant_number(text, number)
    # A formula typed in lower case, such as c4h10.
    formula = text.upper() if re.fullmatch(r"(?:[chnofs]\d*)+", text) and not text.isalpha() else text
    found = _search(formula) or _search(text)
    if found is None or _IDENTIFIER.fullmatch(text):
        return found
    if found.smiles == text and (len(text) > 3 or re.fullmatch("C+O?", text)):
        return found
    if _atoms(formula) and _atoms(formula) == _atoms(found.formula):
        return _by_formula(text, found)
    if key(text) in (key(found.common_name), key(found.iupac_name)):
        return found
    if key(text) == key(found.formula):
        return _by_formula(text, found)
    return _by_synonym(text, found)
