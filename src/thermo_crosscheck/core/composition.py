"""Mole fractions: reading them, checking them, and the named fire-suppression agents."""

from collections.abc import Mapping, Sequence

from .errors import unknown

AGENTS: dict[str, dict[str, float]] = {
    "IG-01": {"argon": 1.0},
    "IG-55": {"nitrogen": 0.5, "argon": 0.5},
    "IG-100": {"nitrogen": 1.0},
    "IG-541": {"nitrogen": 0.52, "argon": 0.40, "carbon dioxide": 0.08},
}
"""Nominal compositions of the inert agents."""

_SUM_TOLERANCE = 1e-6


def check_fractions(zs: Sequence[float], count: int) -> None:
    """Raise unless ``zs`` are ``count`` mole fractions that sum to one."""
    if len(zs) != count:
        raise ValueError(f"There are {count} components but {len(zs)} mole fractions.")
    for z in zs:
        if not z >= 0:
            raise ValueError(f"A mole fraction must be a number that is not negative, but one is {z:g}.")
    if not abs(sum(zs) - 1) <= _SUM_TOLERANCE:
        raise ValueError(f"Mole fractions must sum to 1, but these sum to {sum(zs):.7g}.")


def _agent_key(name: str) -> str:
    return name.upper().replace("-", "").replace(" ", "").replace("_", "")


def is_mixture(name: str) -> bool:
    """Whether the text is meant as a mixture, rightly written or not."""
    key = _agent_key(name)
    return "=" in name or (key.startswith("IG") and key[2:].isdigit())


def parse_composition(mixture: str | Mapping[str, float]) -> dict[str, float]:
    """Mole fractions by component, from a mapping, an agent's name or text.

    >>> parse_composition("N2=0.79, O2=0.21")
    {'N2': 0.79, 'O2': 0.21}
    """
    if isinstance(mixture, str) and "=" not in mixture:
        for name, agent in AGENTS.items():
            if _agent_key(name) == _agent_key(mixture):
                return dict(agent)
        raise unknown("agent", mixture, AGENTS, "Or give mole fractions, as in N2=0.5,Ar=0.5.")
    pairs = _split(mixture) if isinstance(mixture, str) else list(mixture.items())
    fractions = {}
    for name, value in pairs:
        if name in fractions:
            raise ValueError(f"{name} is given twice in the mixture.")
        try:
            fractions[name] = float(value)
        except (TypeError, ValueError):
            raise ValueError(f"The mole fraction of {name} is not a number: {value!r}.") from None
    check_fractions(list(fractions.values()), len(fractions))
    return fractions


def _split(text: str) -> Sequence[tuple[str, str]]:
    # Names hold commas (1,3-butadiene), so only the first comma after each value separates.
    name, *rest = text.strip().rstrip(",").split("=")
    pairs = []
    for chunk in rest[:-1]:
        value, _, following = chunk.partition(",")
        pairs.append((name.strip(), value))
        name = following
    return [*pairs, (name.strip(), rest[-1])]
