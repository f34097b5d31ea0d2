"""Trade names, abbreviations and written-out formulas that mean one substance."""

import re

from .refrigerants import refrigerant_CAS
from .spelling import by_key, key, plain

_FIRE_AGENTS = {
    "431-89-0": "FM-200; FE-227; Solkaflam 227; MH-227; heptafluoropropane; CF3CHFCF3",
    "354-33-6": "FE-25; Ecaro-25; NAF S 125",
    "75-46-7": "FE-13",
    "690-39-1": "FE-36; CF3CH2CF3",
    "2837-89-0": "FE-241",
    "756-13-8": "Novec 1230; Novec 649; 3M Novec 1230; FK-5-1-12; FK-5-1-12mmy2; Sapphire 1230; C6F12O",
    "75-63-8": "Halon 1301",
    "353-59-3": "Halon 1211; BCF",
    "124-73-2": "Halon 2402",
    "74-97-5": "Halon 1011",
    "74-83-9": "Halon 1001",
    "56-23-5": "Halon 104",
    "2314-97-8": "Triodide; Halon 13001",
    "355-25-9": "CEA-410; FC-3-1-10",
    "76-19-7": "CEA-308; FC-2-1-8",
}
_WORKING_FLUIDS = {
    "76-13-1": "Freon TF",
    "75-73-0": "FC-14",
    "76-16-4": "FC-116",
    "115-25-3": "FC-C318; C4F8; c-C4F8",
    "355-42-0": "FC-72; FC-5-1-14",
    "375-03-1": "Novec 7000; HFE-7000",
    "163702-07-6": "Novec 7100; HFE-7100",
    "754-12-1": "Opteon yf; Solstice yf",
    "29118-24-9": "Solstice ze",
    "102687-65-0": "Solstice zd",
    "811-97-2": "tetrafluoroethane; CH2FCF3; CF3CH2F",
    "75-37-6": "difluoroethane; CH3CHF2; CHF2CH3; C2H4F2",
    "420-46-2": "CH3CF3; CF3CH3; C2H3F3",
    "8004-13-5": "Dowtherm; Dowtherm A; Therminol VP-1",
}
_GASES = {
    "7727-37-9": "LN2; GN2; LIN; liquid nitrogen; Stickstoff; azote",
    "7782-44-7": "LOX; LO2; GOX; liquid oxygen; Sauerstoff",
    "1333-74-0": "LH2; GH2; liquid hydrogen; Wasserstoff",
    "7440-37-1": "LAr; liquid argon; argon gas",
    "7440-59-7": "He4; helium-4; LHe; liquid helium; helium gas",
    "14762-55-1": "He3",
    "124-38-9": "sCO2; LCO2; dry ice; carbonic acid gas",
    "7732-18-5": "steam; water vapor; water vapour; Wasser; eau; agua; aqua",
    "10024-97-2": "laughing gas",
    "10102-43-9": "NO",
    "10102-44-0": "NO2",
    "7664-39-3": "HF",
    "75-15-0": "CS2",
    "2099490000-00-0": "p-H2",
}
_HYDROCARBONS = {
    "74-82-8": "marsh gas; methane gas",
    "74-98-6": "propane gas",
    "74-85-1": "olefiant gas",
    "115-07-1": "C3H6",
    "75-28-5": "iC4; isoC4; iC4H10; isoC4H10",
    "78-78-4": "iC5; isoC5; iC5H12; isoC5H12",
    "463-82-1": "neoC5; neoC5H12",
    "107-83-5": "iC6; iC6H14",
    "540-84-1": "iC8; iC8H18",
    "106-99-0": "butadiene",
    "100-42-5": "C8H8",
    "108-87-2": "MCH",
}
_SOLVENTS = {
    "67-56-1": "MeOH; CH3OH",
    "64-17-5": "EtOH; C2H5OH; CH3CH2OH; alcohol",
    "71-23-8": "PrOH; n-PrOH; 1-PrOH; n-C3H7OH; CH3CH2CH2OH",
    "67-63-0": "IPA; i-PrOH; 2-PrOH; i-C3H7OH; (CH3)2CHOH; CH3CHOHCH3",
    "71-36-3": "BuOH; n-BuOH; 1-BuOH; n-C4H9OH; CH3CH2CH2CH2OH; CH3(CH2)3OH",
    "71-41-0": "PeOH; n-PeOH; 1-PeOH; n-C5H11OH; CH3(CH2)4OH",
    "111-27-3": "HexOH; n-HexOH; 1-HexOH; n-C6H13OH; CH3(CH2)5OH",
    "107-21-1": "MEG; EG; C2H6O2; HOCH2CH2OH",
    "111-46-6": "DEG",
    "112-27-6": "TEG",
    "57-55-6": "MPG",
    "141-43-5": "MEA",
    "105-59-9": "MDEA",
    "115-10-6": "CH3OCH3; (CH3)2O",
    "60-29-7": "Et2O; C2H5OC2H5; (C2H5)2O",
    "123-91-1": "dioxane",
    "1634-04-4": "MTBE",
    "637-92-3": "ETBE",
    "994-05-8": "TAME",
    "108-20-3": "DIPE",
    "5614-37-9": "CPME",
    "75-21-8": "EO; EtO",
    "67-64-1": "CH3COCH3; (CH3)2CO",
    "78-93-3": "MEK",
    "108-10-1": "MIBK",
    "75-07-0": "CH3CHO",
    "75-50-3": "(CH3)3N",
    "64-19-7": "AcOH; HOAc; HAc; CH3COOH; CH3CO2H",
    "107-31-3": "HCOOCH3",
    "141-78-6": "EtOAc; CH3COOC2H5",
    "75-05-8": "MeCN; ACN",
    "68-12-2": "DMF",
    "127-19-5": "DMAc",
    "67-68-5": "DMSO",
    "872-50-4": "NMP",
    "75-09-2": "DCM",
    "107-06-2": "EDC",
    "75-01-4": "VCM",
    "79-01-6": "TCE",
    "127-18-4": "PERC; PCE",
    "76-05-1": "TFA",
    "920-66-1": "HFIP",
    "57-14-7": "UDMH",
    "60-34-4": "MMH",
    "584-84-9": "TDI",
    "101-68-8": "MDI",
    "128-37-0": "BHT",
    "7647-14-5": "salt; table salt; NaCl",
    "110-80-5": "cellosolve",
    "110-71-4": "glyme",
    "624-92-0": "DMDS",
    "78-10-4": "TEOS",
    "117-81-7": "DOP",
    "84-74-2": "DBP",
    "118-96-7": "TNT",
    "60-00-4": "EDTA",
    "680-31-9": "HMPA",
    "96-48-0": "GBL",
    "95-50-1": "ODCB",
    "7439-97-6": "quicksilver",
    "1310-73-2": "caustic soda",
    "1310-58-3": "caustic potash",
}
_NORMAL_ALKANES = """
    74-82-8 74-84-0 74-98-6 106-97-8 109-66-0 110-54-3 142-82-5 111-65-9 111-84-2 124-18-5
    1120-21-4 112-40-3 629-50-5 629-59-4 629-62-9 544-76-3 629-78-7 593-45-3 629-92-5 112-95-8
"""
# An isomer of these is in common use, so their formulas need the n-.
_BRANCHED_TOO = (4, 5, 6, 8)


def _alkanes() -> dict[str, str]:
    return {
        CAS: f"C{n}; nC{n}; nC{n}H{2 * n + 2}"
        + f"; C{n}H{2 * n + 2}" * (n not in _BRANCHED_TOO)
        + f"; CH3(CH2){n - 2}CH3; CH3{'CH2' * (n - 2)}CH3" * (n > 2)
        for n, CAS in enumerate(_NORMAL_ALKANES.split(), start=1)
    }


CAS_BY_KEY = {
    name: CAS
    for table in (_FIRE_AGENTS, _WORKING_FLUIDS, _GASES, _HYDROCARBONS, _SOLVENTS, _alkanes())
    for name, CAS in by_key(table).items()
}


def listed_CAS(name: object) -> str | None:
    """The CAS number of a refrigerant number, a trade name or a common abbreviation."""
    # As written, these are nobelium, hafnium and caesium.
    if re.fullmatch(r"(No|Hf|Cs)\d?", plain(name)):
        return None
    return CAS_BY_KEY.get(key(name)) or refrigerant_CAS(name)
