"""From what a user calls a fluid to its CAS number."""

import re
from contextlib import suppress
from functools import cache, lru_cache

from ...core.errors import unknown
from ...core.gases import GASES, find_gas
from ...core.names.blends import blend_name
from ...core.names.doubtful import refuse_if_doubtful
from ...core.names.refrigerants import REFRIGERANTS, refrigerant_number
from ...core.names.spelling import key, plain
from ...core.names.substances import listed_CAS
from ..library import CAS_by_alias, names_by_CAS
from .stand_ins import chemicals_name
from .synonyms import look_up

_STATE = re.compile(r"^(pure|liquid|gaseous|distilled|deioni[sz]ed) | (gas|vapou?r)$", re.IGNORECASE)


@cache
def _coolprop_names() -> dict[str, str]:
    aliases = {key(alias): CAS for alias, CAS in CAS_by_alias().items()}
    # CoolProp gives this formula to ethanol, and thermo to dimethyl ether.
    aliases.pop("c2h6o", None)
    return aliases | {key(CAS): CAS for CAS in names_by_CAS()}


def _unknown(name: str) -> ValueError:
    if number := refrigerant_number(name):
        digits = re.sub(r"(?<=\d)[a-z].*", "", number)
        isomers = [known for known in REFRIGERANTS if re.fullmatch(rf"r{digits}(\D.*)?", key(known))]
        return unknown("refrigerant", name, isomers or REFRIGERANTS)
    choices = [*(known.lower() for known in names_by_CAS().values()), *(gas.name for gas in GASES)]
    return unknown("fluid", name, [*choices, "air", "Inergen", "Argonite"])


@lru_cache(maxsize=1024)
def identify(name: str) -> tuple[str, str]:
    """The CAS number and common name of one fluid. A name that is in doubt raises ``ValueError``."""
    if gas := find_gas(name):
        return gas.CAS, gas.name
    refuse_if_doubtful(name)
    if blend_name(name):
        raise ValueError(f"{name!r} names a mixture, and one pure fluid is needed here.")
    text = re.sub("(?<=sul)ph", "f", plain(name))
    if CAS := listed_CAS(text) or (not text.isdigit() and _coolprop_names().get(key(text))):
        return CAS, chemicals_name(CAS) or names_by_CAS().get(CAS, text)
    if found := look_up(text):
        return found.CASs, found.common_name.lower()
    if (bare := _STATE.sub("", text)) != text:
        with suppress(ValueError):
            return identify(bare)
    raise _unknown(name)
