"""From a unit as people write it to expressions that pint can evaluate."""

import re
import unicodedata
from collections.abc import Iterator, Mapping

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
POWER_OF_TEN = (
    r"(?:10\s*(?:\^|\*\*)\s*(?:[({][-+]?\d\d?[)}]|[-+]?\d\d?(?!\d))"  # 10^-3, 10**(-3)
    r"|10-\d\d?(?!\d)"  # 10-3, whose superscript was lost
    r"|1(?:\.0)?[eE][-+]?\d\d?(?!\d))"
)
"""Text that has been through :func:`normal`. 10-3 is what is left of 10⁻³ once it is pasted."""

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_SIGNS = str.maketrans("μΜ−–‐∙⋅•′", "uu---···'")
_LONGEST = 60


def spellings(table: str) -> dict[str, str]:
    """
    >>> spellings("h hr = hour; s = second")
    {'h': 'hour', 'hr': 'hour', 's': 'second'}
    """
    groups = [group.split("=") for group in table.split(";")]
    return {key: unit.strip() for keys, unit in groups for key in keys.split()}


_WORDS = spellings(
    "kg = kg; g gm gr = g; lb lbs lbm = lb; lbf = lbf; kgf kp = kgf; slug = slug;"
    "mol mole gmol gmole = mol; kmol kmole kgmol kgmole = kmol; lbmol lbmole = (453.59237*mol);"
    "m = m; dm = dm; cm = cm; ft = ft; in = inch; l = liter; ml cc = ml; cuft = (ft**3); gal = gallon;"
    "cum = (m**3); sqm = (m**2); sqcm = (cm**2); sqft = (ft**2); watt = W; usec = us;"
    "s sec = s; h hr = hour; n = N; mn = mN; dyn dyne dynes = dyn;"
    "j = J; kj = kJ; cal = cal; kcal = kcal; btu = Btu; w = W; mw = mW; kw = kW;"
    "pa = Pa; kpa = kPa; gpa = GPa; upa = uPa;"
    # Inside a compound unit, a degree is a difference of temperature.
    "k degk kelvin c degc oc celsius = K; f degf r degr = degR"
)
_TERM = re.compile(r"\s*(?:([*·.×-])|(/|per\b)|([A-Za-z]+)(?:(?:\^|\*\*)?([-+]?\d)(?!\d))?)")


def normal(text: str) -> str:
    """Text with its typographic variants made plain.

    >>> normal("10⁻³ µPa·s at 20 ℃")
    '10^-3 uPa·s at 20 °C'
    """
    if text.isascii():
        return text.strip()
    raised = re.sub("[⁻⁺−-]?[⁰¹²³⁴-⁹]+", lambda run: "^" + run[0].translate(_RAISED), text)
    return unicodedata.normalize("NFKC", re.sub("[º˚]", "°", raised)).translate(_SIGNS).strip()


def exponent_of(power: str) -> int:
    """The exponent of a power of ten.

    >>> [exponent_of(text) for text in ("10^-3", "10-3", "1e6", "1000", "0.01")]
    [-3, -3, 6, 3, -2]
    """
    if found := re.fullmatch(r"(?:10\s*[*^]*|1(?:\.0)?[eE])\s*[({]?([-+]?\d+)[)}]?", power):
        return len(power) - 1 if power.isdigit() else int(found[1])
    return 1 if power == "10" else 2 - len(power)


def key(text: str) -> str:
    """A spelling without its case and punctuation."""
    lower = re.sub(r"\^?-1\b", "", normal(text).lower().replace("°", "deg"))
    return re.sub(r"[\s_*·./()^-]", "", lower)


def _parted(word: str, words: Mapping[str, str]) -> list[str] | None:
    """The units that are run together in a word such as ``kgK``."""
    if not word:
        return []
    for end in range(min(len(word), 7), 0, -1):
        if word[:end] in words and (rest := _parted(word[end:], words)) is not None:
            return [words[word[:end]], *rest]
    return None


def _terms(text: str) -> list[tuple[str, int, int]] | None:
    """Each word, its power, and how many words it stands after a slash: 0 if there is none before it."""

    def inverted(group: re.Match[str]) -> str:
        return " ".join(f"{word}^-1" for word in re.findall("[A-Za-z]+", group[1]))

    text = re.sub(r"(?i)\b(lb|kg|g)[-_ ](mole?)\b", r"\1\2", text)
    text = re.sub(r"(?i)(°|deg(?:rees?)?)[ ._]*(?=[cfkr]\b)", " deg", text)
    text = re.sub(r"[{(]([-+]?\d)[})]", r"\1", text)
    text = re.sub(r"\(([A-Za-z *·.]+)\)\^?-1", inverted, text)
    text, terms, place, after = re.sub(r"[()\[\]_]", " ", text).rstrip(), [], 0, 0
    while place < len(text):
        if not (term := _TERM.match(text, place)):
            return None
        place = term.end()
        if term[2]:
            after = 1
        elif term[3]:
            terms.append((term[3], int(term[4] or 1), after))
            after += after > 0
    return terms


def expressions(text: str, own_words: Mapping[str, str]) -> Iterator[list[tuple[str, int]]]:
    """The products of powers that ``text`` may stand for. Their dimensions tell which one is meant.

    >>> next(expressions("lbm/ft*s", {}))
    [('lb', 1), ('ft', -1), ('s', -1)]
    """
    terms = _terms(text) if len(text) < _LONGEST else None
    if not terms or any(len(word) > 24 for word, _, _ in terms):
        return
    words = {**_WORDS, **own_words}
    # First as engineers write, with all that follows a slash below the line; then as in arithmetic.
    for reach in (len(terms), 1):
        for part in (False, True):
            product = []
            for word, power, after in terms:
                sign = -1 if 0 < after <= reach else 1
                known = words.get(word) or words.get(word.lower())
                *firsts, last = [known] if known else (part and _parted(word.lower(), words)) or [word]
                product += [*((first, sign) for first in firsts), (last, sign * power)]
            yield product
