"""A stream's enthalpy, entropy, heat capacity and volume, and the temperature that gives an H or an S.

Each public function stands in for a method of thermosteam's ``Mixture``, which it takes as ``stock``.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from operator import getitem
from typing import Any, Literal, NamedTuple, TypeAlias

from ...core.errors import NoSuchStateError
from ...core.notices import PhaseWarning, quiet
from ...core.properties import ATMOSPHERE, GAS_CONSTANT
from ...reference import imposed_phase
from ...reference.imposed_phase import Departures
from ...reference.system import System
from .chemicals import Chemical, ideal_gas_zero, is_switched, mix_on_the_equation, system_of, warn_of

Mixture: TypeAlias = Any
Flows: TypeAlias = Any
"""The moles of each chemical, as a sequence or as thermosteam's sparse vector."""
Name: TypeAlias = Literal["H", "S", "Cn", "V"]
Stock: TypeAlias = Callable[..., Any]

_SOLVENT = 0.9
"""Above this mole fraction, a liquid's component follows its own equation through the critical point."""
_TRACE = 1e-10
"""Below this mole fraction, a component is too scarce to take part in the departures."""


class _Part(NamedTuple):
    """Chemicals of one phase that share an equation."""

    chemicals: list[Chemical]
    moles: list[float]
    liquid: bool
    solute: bool = False


def _chemicals_of(mixture: Mixture) -> Sequence[Chemical]:
    """Empty for a mixture that the user has put together from functions."""
    return getattr(mixture, "chemicals", None) or getattr(getattr(mixture, "Hvap", None), "chemicals", ())


def _present(flows: Flows) -> list[tuple[int, float]]:
    return sorted(flows.dct.items()) if hasattr(flows, "dct") else [(i, n) for i, n in enumerate(flows) if n]


def _divide(mixture: Mixture, phase: str, flows: Flows) -> tuple[list[_Part], dict[int, float]]:
    """The parts of a phase that are on the reference, and the moles that thermosteam keeps, by index."""
    chemicals, present = _chemicals_of(mixture), _present(flows)
    gas, liquid, rest = _Part([], [], False), _Part([], [], True), {}
    for index, moles in present:
        chemical = chemicals[index] if chemicals else None
        own_phase = chemical and moles > 0 and is_switched(chemical) and (chemical.locked_state or phase)
        if own_phase in ("g", "l", "L"):
            part = gas if own_phase == "g" else liquid
            part.chemicals.append(chemical)
            part.moles.append(moles)
        else:
            rest[index] = moles
    whole = sum(liquid.moles) + sum(
        [n for i, n in rest.items() if chemicals and not chemicals[i].locked_state]
    )
    liquids = [liquid]
    if not (sum(liquid.moles) > _SOLVENT * whole and mix_on_the_equation(liquid.chemicals)):
        pairs = zip(liquid.chemicals, liquid.moles, strict=True)
        liquids = [_Part([chemical], [moles], True, moles < _SOLVENT * whole) for chemical, moles in pairs]
    return [part for part in (gas, *liquids) if part.moles], rest


@lru_cache(maxsize=256)
def _departures(
    system: System, T: float, P: float, xs: tuple[float, ...], liquid: bool, solute: bool
) -> Departures:
    return imposed_phase.liquid(system, T, P, xs, solute) if liquid else imposed_phase.gas(system, T, P, xs)


def _ideal_gas(name: Name, chemical: Chemical, T: float, P: float) -> float:
    Cp = getattr(chemical.Cn, "g", chemical.Cn)
    if name == "Cn":
        return float(Cp(T))
    H, S = ideal_gas_zero(chemical)
    if name == "H":
        return float(H + Cp.T_dependent_property_integral(chemical.T_ref, T))
    S -= GAS_CONSTANT * math.log(P / chemical.P_ref)
    return float(S + Cp.T_dependent_property_integral_over_T(chemical.T_ref, T))


def _mixing_entropy(moles: Sequence[float]) -> float:
    total = sum(moles)
    return -GAS_CONSTANT * sum([n * math.log(n / total) for n in moles if n > 0])


def _warn(name: Name, part: _Part, found: Departures, T: float, P: float) -> None:
    source = found.source
    warn_of(System.range_doubt(source, part.liquid), part.chemicals)
    # Units pass through unstable states on their way to a flash, but read the volume of the last alone.
    if name == "V" and (source.P > 1.05 * P if part.liquid else source.T > T + 1):
        phase, other = ("liquid", "boil") if part.liquid else ("gas", "condense")
        text = f"the stream's phase is {phase}, but at {T:g} K and {P:g} Pa it would {other}. Call vle"
        warn_of((text, PhaseWarning), part.chemicals)


def _of_part(name: Name, part: _Part, T: float, P: float, alone: bool) -> float:
    total = sum(part.moles)
    xs = tuple([n / total if n > _TRACE * total else 0.0 for n in part.moles])
    found = _departures(system_of(part.chemicals), T, P, xs, part.liquid, part.solute)
    if alone:
        _warn(name, part, found, T, P)
    if name == "V":
        return total * found.V
    ideal = sum(
        [n * _ideal_gas(name, each, T, P) for each, n in zip(part.chemicals, part.moles, strict=True)]
    )
    if name == "S":
        return ideal + total * found.S + _mixing_entropy(part.moles)
    return ideal + total * (found.H if name == "H" else found.Cp)


def _only(moles: dict[int, float], flows: Flows) -> list[float]:
    return [moles.get(index, 0.0) for index in range(len(flows))]


def value(
    name: Name, stock: Stock, mixture: Mixture, phase: str, mol: Flows, T: float, P: float | None = None
) -> float:
    """For all of ``mol``, in thermosteam's units and from its zero."""
    P = ATMOSPHERE if P is None else P
    parts, rest = _divide(mixture, phase, mol)
    if not parts:
        return stock(mixture, phase, mol, T, P)  # type: ignore[no-any-return]
    total = sum([_of_part(name, part, T, P, len(parts) == 1 and not rest) for part in parts])
    if rest:
        total += stock(mixture, phase, _only(rest, mol), T, P)
    if name == "S":
        total += _mixing_entropy([sum(rest.values()), *[sum(part.moles) for part in parts]])
    # A package with heats of mixing keeps them, but for what the equation or `stock` has mixed already.
    if (excess := getattr(mixture, f"{name}E", None)) and phase in "lL":
        chemicals = list(_chemicals_of(mixture))
        mixed = [dict(zip(map(chemicals.index, part.chemicals), part.moles, strict=True)) for part in parts]
        total += excess(mol, T, P) - sum([excess(_only(each, mol), T, P) for each in (rest, *mixed)])
    return total


class Volume:
    """Takes the place of the slot in which most packages keep their function for V."""

    def __init__(self, slot: Any) -> None:
        self._slot = slot

    def __get__(self, mixture: Mixture, owner: type | None = None) -> object:
        return self if mixture is None else _BoundVolume(mixture, self._slot.__get__(mixture))

    def __set__(self, mixture: Mixture, model: object) -> None:
        self._slot.__set__(mixture, model.stock if isinstance(model, _BoundVolume) else model)


class _BoundVolume:
    def __init__(self, mixture: Mixture, stock: Stock) -> None:
        self._mixture, self.stock = mixture, stock

    def __call__(self, phase: str, mol: Flows, T: float, P: float) -> float:
        return value("V", lambda _, *state: self.stock(*state), self._mixture, phase, mol, T, P)

    def __getattr__(self, name: str) -> object:
        return getattr(self.stock, name)

    def __reduce_ex__(self, protocol: Any) -> Any:
        return getitem, ([self.stock], 0)  # It is saved as thermosteam's own function.


def _steps(T: float, newton_step: Callable[[float], float]) -> Iterator[tuple[float, float]]:
    """Newton's method, kept within a bracket. Near a critical point thermosteam's own solver is lost."""
    low, high, last = 0.0, math.inf, math.inf
    for _ in range(80):
        step = newton_step(T)
        yield T, step
        low, high = (T, high) if step > 0 else (low, T)
        following = min(max(T + step, 0.6 * T), 2 * T)
        if low and high < math.inf and not (low < following < high and abs(step) < 0.7 * last):
            following = (low + high) / 2
        if following < 1 or following == T:
            return
        T, last = following, abs(step)


def solve_T_of_phases(
    name: Name,
    stock: Stock,
    mixture: Mixture,
    phase_mol: Iterable[tuple[str, Flows]],
    wanted: float,
    T_guess: float,
    P: float,
) -> float:
    """Where no temperature gives it, this raises, and thermosteam tries a stream's other phase."""
    phases = tuple(phase_mol)
    if not any(_divide(mixture, phase, mol)[0] for phase, mol in phases):
        return stock(mixture, phases, wanted, T_guess, P)  # type: ignore[no-any-return]
    total = getattr(mixture, f"x{name}")

    def newton_step(T: float) -> float:
        return float((wanted - total(phases, T, P)) / mixture.xCn(phases, T, P) * (T if name == "S" else 1))

    with quiet():
        for T, step in _steps(T_guess, newton_step):
            if abs(step) < 1e-8:
                return T + step
    if abs(step) < 1e-3:
        return T
    raise NoSuchStateError(f"No temperature gives these phases {name} = {wanted:g} at {P:g} Pa. Call vle.")


def solve_T(
    name: Name,
    stock: Stock,
    mixture: Mixture,
    phase: str,
    mol: Flows,
    wanted: float,
    T_guess: float,
    P: float,
) -> float:
    def of_one(mixture: Mixture, phases: object, *rest: float) -> object:
        return stock(mixture, phase, mol, *rest)

    return solve_T_of_phases(name, of_one, mixture, [(phase, mol)], wanted, T_guess, P)
