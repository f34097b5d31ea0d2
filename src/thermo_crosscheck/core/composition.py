"""Compositions as people write them: fractions or percent, by mole or by mass."""

import re
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

from .names.blends import blend_name
from .names.spelling import key, plain

MixtureSpec: TypeAlias = str | Mapping[str, float | str]
"""A name, text such as ``N2=79%,O2=21%``, or amounts by name."""
Basis: TypeAlias = Literal["mole", "mass", "volume"]

_SUM_TOLERANCE = 1e-6
RESCALED_WITHIN = 0.005
"""How far from the whole an analysis may sum, whether it is typed or in a file."""
_BASES: dict[str, Basis] = {
    **dict.fromkeys(("mol", "mole", "moles", "molar", "mol/mol"), "mole"),
    **dict.fromkeys(("mass", "wt", "weight", "w", "w/w", "m/m", "kg/kg"), "mass"),
    **dict.fromkeys(("vol", "volume", "v", "v/v"), "volume"),
}
_SCALES = {"%": 1e-2, "percent": 1e-2, "ppm": 1e-6, "ppb": 1e-9}
_BALANCE = ("balance", "bal", "rest")
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"


class Composition(NamedTuple):
    fractions: dict[str, float]
    """By each component's name as it was given."""
    basis: Basis = "mole"
    note: str = ""
    """What the user must be told, if the fractions are rescaled."""


class _Amount(NamedTuple):
    number: float
    scale: float | None = None
    basis: Basis | None = None


def check_fractions(zs: Sequence[float], count: int) -> None:
    """Raise unless ``zs`` are ``count`` mole fractions that sum to one."""
    if len(zs) != count:
        raise ValueError(f"There are {count} components but {len(zs)} mole fractions.")
    for z in zs:
        if not z >= 0:
            raise ValueError(f"A mole fraction must be a number that is not negative, but one is {z:g}.")
    if not abs(sum(zs) - 1) <= _SUM_TOLERANCE:
        raise ValueError(f"Mole fractions must sum to 1, but these sum to {sum(zs):.7g}.")


def is_mixture(name: str) -> bool:
    """Whether the text is meant as a mixture, rightly written or not."""
    return "=" in _with_equals(name) or bool(blend_name(name))


def parse_composition(mixture: MixtureSpec) -> Composition:
    """The fractions in a mapping or in text. A name alone is the whole.

    >>> parse_composition("R32=50wt%, R125=50wt%")
    Composition(fractions={'R32': 0.5, 'R125': 0.5}, basis='mass', note='')
    """
    if isinstance(mixture, str) and "=" not in _with_equals(mixture):
        return Composition({mixture: 1.0})
    if not (isinstance(mixture, str) or hasattr(mixture, "items")):
        raise ValueError(f"A mixture is a name, text such as N2=0.5,Ar=0.5, or a mapping; not {mixture!r}.")
    amounts: dict[str, _Amount] = {}
    bases: set[Basis | None] = set()
    balance = []
    for name, value in _split(mixture) if isinstance(mixture, str) else mixture.items():
        if name in amounts:
            raise ValueError(f"{name} is given twice in the mixture.")
        if str(name).strip().lower() == "basis":
            bases.add(_basis(value))
        elif isinstance(value, str) and value.strip(" .").lower() in _BALANCE:
            balance.append(name)
            amounts[name] = _Amount(0.0, 1.0)
        else:
            amounts[name] = _amount(name, value)
    stated = sorted(filter(None, bases | {amount.basis for amount in amounts.values()}))
    if "mass" in stated and len(stated) > 1:
        raise ValueError(f"The composition is partly by {' and partly by '.join(stated)}. Use one basis.")
    fractions, note = (_with_balance(amounts, balance), "") if balance else _as_whole(amounts)
    return Composition(fractions, stated[-1] if stated else "mole", note)


def _with_equals(text: str) -> str:
    """Cantera's ``A:0.5, B:0.5`` and CoolProp's ``A[0.5]&B[0.5]``, as ``A=0.5``."""
    text = plain(text)
    if "=" in text:
        return text
    text = re.sub(rf"\[({_NUMBER})\](?:&|$)", r"=\1,", text)
    return re.sub(r"(?<=[A-Za-z)])(\d*) ?: ?(?=[\d.])", r"\1=", text)


def _split(text: str) -> list[tuple[str, float | str]]:
    text = _with_equals(re.sub(r"\s*[\r\n]+\s*", ";", text.strip())).rstrip(",; ")
    pairs: list[tuple[str, float | str]] = []
    if heading := re.match(r"([A-Za-z/ ]+):", text):
        pairs, text = [("basis", heading[1])], text[heading.end() :]
    name, *rest = text.split("=")
    for chunk in rest[:-1]:
        # Names hold commas (1,3-butadiene), so only the first comma after each value separates.
        value, _, following = chunk.partition(next((mark for mark in ";," if mark in chunk), "\0"))
        if not following:
            value, _, following = chunk.strip().rpartition(" ")
        pairs.append((name.strip(), value.rstrip(",")))
        name = following
    if not rest:
        raise ValueError(f"{text!r} is no composition. Write it as in N2=0.5,Ar=0.5.")
    return [*pairs, (name.strip(), rest[-1])]


def _basis_word(text: object) -> str:
    return re.sub(r"^by|fractions?$|basis$", "", key(text).replace(".", ""))


def _basis(text: object) -> Basis:
    if _basis_word(text) not in _BASES:
        raise ValueError(f"The basis of a composition is mole, mass or volume, not {text!r}.")
    return _BASES[_basis_word(text)]


def _amount(name: str, value: float | str) -> _Amount:
    try:
        amount = _Amount(float(value))
    except (TypeError, ValueError):
        found = re.fullmatch(
            rf"({_NUMBER})(.*)", re.sub(r"(?<=\d),(?=\d+(?!\d))", ".", plain(value), count=1)
        )
        unit = found[2].lower() if found else ""
        mark = next((mark for mark in _SCALES if mark in unit), "")
        word = _basis_word(unit.replace(mark, "", 1).lstrip(", "))
        # In 1,000 ppm the comma may well mark thousands.
        if not found or (word and word not in _BASES) or re.match(r"[1-9]\d*,\d{3} ?pp", plain(value)):
            raise ValueError(
                f"The fraction of {name} is not a number: {value!r}. Write 0.21, 21%, 21wt% or 400ppm."
            ) from None
        amount = _Amount(float(found[1]), _SCALES.get(mark), _BASES.get(word))
    if not amount.number >= 0:
        raise ValueError(f"A fraction must be a number that is not negative, but one is {amount.number:g}.")
    return amount


def _scaled(amounts: Mapping[str, _Amount], bare: float) -> dict[str, float]:
    return {name: amount.number / (1 / (amount.scale or bare)) for name, amount in amounts.items()}


def _with_balance(amounts: Mapping[str, _Amount], balance: list[str]) -> dict[str, float]:
    if len(balance) > 1:
        raise ValueError(f"Only one component can be the balance, not {' and '.join(balance)}.")
    # With no total to go by, a bare 0.5 could be a fraction or a percentage.
    if any(amount.scale is None for amount in amounts.values()):
        raise ValueError("Beside a balance, give each amount its unit, as in CO2=400ppm,O2=21%,N2=balance.")
    fractions = _scaled(amounts, 1.0)
    total = sum(fractions.values())
    if total > 1:
        raise ValueError(f"There is no balance: the other components sum to {100 * total:.7g} %.")
    return fractions | {balance[0]: 1 - total}


def _as_whole(amounts: Mapping[str, _Amount]) -> tuple[dict[str, float], str]:
    """Bare numbers are fractions or percentages, whichever makes the whole."""
    readings = {bare: _scaled(amounts, bare) for bare in (1.0, 0.01)}
    bare = min(readings, key=lambda bare: abs((total := sum(readings[bare].values())) - 1) / (total + 1))
    fractions, total = readings[bare], sum(readings[bare].values())
    if abs(total - 1) <= _SUM_TOLERANCE:
        return fractions, ""
    in_percent = bare != 1 or any(amount.scale for amount in amounts.values())
    shown, whole = (f"{100 * total:.7g} %", "100 %") if in_percent else (f"{total:.7g}", "1")
    if not abs(total - 1) <= RESCALED_WITHIN + 1e-12:
        raise ValueError(
            f"The fractions must sum to 1 or to 100 %, within {100 * RESCALED_WITHIN:g} %, "
            f"but these sum to {shown}."
        )
    rescaled = {name: fraction / total for name, fraction in fractions.items()}
    return rescaled, f"The composition sums to {shown}, and is rescaled to {whole}."
