"""One key for the many ways to type a name."""

import re
import unicodedata

_DASHES = dict.fromkeys([*range(0x2010, 0x2016), 0x2212], "-")
_INVISIBLE = dict.fromkeys(map(ord, "®™\u00ad\u200b\ufeff"))


def plain(name: object) -> str:
    """The name without subscripts, typographic dashes, trade marks or spare spaces."""
    text = unicodedata.normalize("NFKC", str(name).translate(_INVISIBLE))
    return " ".join(text.translate(_DASHES).split())


def key(name: object) -> str:
    """The name in lower case, without spaces, hyphens or brackets."""
    return re.sub(r"[\s_()-]", "", plain(name).lower())


def by_key(table: dict[str, str]) -> dict[str, str]:
    """Turns ``{meaning: "name; name"}`` round."""
    return {key(name): meaning for meaning, names in table.items() for name in names.split(";")}
