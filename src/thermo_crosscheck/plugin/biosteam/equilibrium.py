"""``vle``, bubble and dew points and fugacities, from the reference equation where its pairs are good.

Each public function stands in for a method of thermosteam's, which it takes as ``stock``. Where that method
has to answer, the switch is told.
"""

import math
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from typing import Any, Literal, TypeAlias

import numpy as np

from ...core.errors import NoSuchStateError
from ...core.notices import quiet
from ...core.properties import ATMOSPHERE
from ...reference.equilibrium.specified_flash import solve
from ...reference.system import Equilibrium, System
from .chemicals import (
    Chemical,
    ideal_gas_zero,
    is_switched,
    report_unreached,
    system_of,
    warn_of,
    why_not_flashed,
)
from .mixture import Stock

Solver: TypeAlias = Any
"""thermosteam's ``VLE``, ``BubblePoint`` and their like."""

_AT_SATURATION = 1e-8
"""This close to its vapor pressure, a pure stream keeps the phases that it has, as in thermosteam."""
_in_thermosteam = ContextVar("in_thermosteam", default=False)
"""While one of its own solvers runs, all that it calls must be on its own model too."""


def _either(
    route: str, chemicals: Sequence[Chemical], reason: str, ours: Callable[[], Any], stock: Callable[[], Any]
) -> Any:
    if _in_thermosteam.get() or not any(map(is_switched, chemicals)):
        return stock()
    if not (reason := reason or why_not_flashed(chemicals)):
        try:
            return ours()
        except NoSuchStateError as error:
            reason = f"the reference equation has no such state ({str(error).rstrip('.')})"
    report_unreached(route, chemicals, reason)
    token = _in_thermosteam.set(True)
    try:
        with quiet():  # Its solvers start from the ends of every range.
            return stock()
    finally:
        _in_thermosteam.reset(token)


def _in_stream(solver: Solver) -> list[Chemical]:
    """Those that bear on an equilibrium. A solid, or a solute that counts for no moles, does not."""
    imol, chemicals = solver.imol, solver.chemicals.tuple
    present = {index for phase, mol in imol if phase in "lLg" for index in mol.nonzero_keys()}
    found = [chemicals[index] for index in sorted(present)]
    return [each for each in found if each.locked_state in (None, "g") or each.N_solutes]


class _Flash:
    """One call of ``vle``, whose answer is written into the stream."""

    def __init__(self, vle: Solver) -> None:
        vle._setup()
        self._vle, self.chemicals, self._total = vle, vle._vle_chemicals, float(vle._F_mol_vle)
        self.system, self._zs = system_of(self.chemicals), vle._z_norm.tolist()

    def _write(self, found: Equilibrium) -> Equilibrium:
        vle, gas = self._vle, found.gas
        vapor = vle._mol_vle * bool(gas)
        if gas and found.liquids:
            # The smaller of a component's two flows is computed, so that a trace keeps its digits.
            liquid = self._total * sum(share.fraction * np.array(share.state.zs) for share in found.liquids)
            vapor = self._total * gas.fraction * np.array(gas.state.zs)
            vapor = np.where(vapor < liquid, vapor, vle._mol_vle - liquid)
        vle._vapor_mol[vle._index], vle._liquid_mol[vle._index] = vapor, vle._mol_vle - vapor
        vle.thermal_condition.T, vle.thermal_condition.P = found.T, found.P
        return found

    def at_T_and_P(self, T: float, P: float) -> Equilibrium:
        found, (fluid, *others) = self.system.equilibrium(T, P, self._zs), self.system.fluids
        boils = not others and fluid.T_triple <= T < fluid.Tc
        if boils and math.isclose(P, fluid.vapor_pressure(T), rel_tol=_AT_SATURATION):
            self._vle.thermal_condition.T, self._vle.thermal_condition.P = T, P
            return found
        return self._write(found)

    def at_vapor_fraction(self, V: float, T: float | None, P: float | None) -> Equilibrium:
        return self._write(self.system.saturation(self._zs, V, T, P))

    def at_energy(
        self, name: Literal["H", "S"], wanted: float, T: float | None, P: float | None
    ) -> Equilibrium:
        """The stream's own H or S must be met, which may hold solids, or count a liquid as its pure parts."""
        vle, ideal = self._vle, [chemical.Cn.g for chemical in self.chemicals]
        zeros = [ideal_gas_zero(chemical)[name == "S"] for chemical in self.chemicals]
        molar = wanted / self._total - float(np.dot(self._zs, zeros))
        tolerance, before, guess = 1e-5 if name == "H" else 1e-7, None, vle.thermal_condition.T
        for _ in range(30):
            options = solve(
                self.system, ideal, self._zs, ("P", P) if P else ("T", T or 0.0), (name, molar), guess
            )
            found = self._write(max(options, key=lambda option: len(option.shares)))
            with quiet():
                miss = (getattr(vle.mixture, f"x{name}")(vle.imol, found.T, found.P) - wanted) / self._total
            if abs(miss) < tolerance:
                return found
            slope = (miss - before[1]) / (molar - before[0]) if before else 1.0
            before, molar, guess = (molar, miss), molar - miss / max(slope, 0.1), found.T
        raise NoSuchStateError(f"the stream's {name} was not met")


def vle(stock: Stock, solver: Solver, **given: Any) -> None:
    specs = {name: value for name, value in given.items() if value is not None and value is not False}
    reacts = [specs.pop(name, None) for name in ("gas_conversion", "liquid_conversion")]
    chemicals, by_weight = _in_stream(solver), specs.pop("wt", False)
    if len(chemicals) > 1 and by_weight and 0 < specs.get("V", specs.get("B", 0)) < math.inf:
        reason = "the vapor fraction is by weight"
    elif any(reacts):
        reason = "a reaction takes part"
    else:
        reason = next((f"{each.ID} is locked to a phase" for each in chemicals if each.locked_state), "")
    # With x or y it asks for a bubble or a dew point, and it has its own words for what is no specification.
    known = len(specs) == 2 and set(specs) <= set("TPVBHSQ") and not set(specs).isdisjoint("TP")
    if not known or all(chemical.locked_state for chemical in chemicals):
        stock(solver, **given)
        return
    if "Q" in specs:
        specs["H"] = specs.pop("Q") + solver.mixture.xH(solver.imol, *solver.thermal_condition)
        given = {**given, "Q": None, "H": specs["H"]}
    if (B := specs.pop("B", None)) is not None:
        specs["V"] = 1.0 if B == math.inf else B / (1 + B)

    def ours() -> None:
        flash, T, P = _Flash(solver), specs.get("T"), specs.get("P")
        if "V" in specs:
            found = flash.at_vapor_fraction(min(max(specs["V"], 0.0), 1.0), T, P)
        elif T and P:
            found = flash.at_T_and_P(T, P)
        else:
            name: Literal["H", "S"] = "H" if "H" in specs else "S"
            found = flash.at_energy(name, specs[name], T, P)
        warn_of(flash.system.doubt(found), chemicals)

    _either("vle", chemicals, reason, ours, lambda: stock(solver, **given))


def _incipient(
    system: System, zs: list[float], V: float, T: float | None, P: float | None
) -> tuple[float, Any]:
    """The other of T and P, and the composition of the first bubble or drop."""
    found = system.saturation(zs, V, T, P)
    first = found.shares[0] if V == 0 else found.shares[-1]
    return found.P if T else found.T, np.array(first.state.zs)


def saturation(
    V: float, fixed: str, stock: Stock, solver: Solver, z: Any, *arguments: Any, **options: Any
) -> Any:
    """A bubble point if ``V`` is 0, and a dew point if it is 1. ``fixed`` is "T" or "P"."""
    names = (fixed, "conversion", "lle", "full") if V == 0 else (fixed, "conversion", "guess", "lle")
    given = dict(zip(names, arguments, strict=False)) | options
    chemicals = [chemical for chemical, moles in zip(solver.chemicals, z, strict=True) if moles > 0]
    reacts = any(value for name, value in given.items() if name.endswith("conversion"))

    def theirs() -> Any:
        return stock(solver, z, *arguments, **options)

    def ours() -> Any:
        system, present = system_of(chemicals), np.asarray(z) > 0
        T, P = (given[fixed], None) if fixed == "T" else (None, given[fixed])
        critical = system.fluids[0]
        # thermosteam's exchangers tell a dense gas from a liquid by this convention.
        if len(chemicals) == 1 and (T >= critical.Tc if T else P and P >= critical.Pc):
            return critical.Pc if T else critical.Tc, present * 1.0
        other, incipient = np.asarray(z)[present].tolist(), np.zeros(len(z))
        other, incipient[present] = _incipient(system, other, V, T, P)
        return other, incipient

    reason = "a reaction takes part" if reacts else "it may have two liquids" if given.get("lle") else ""
    return _either("dew point" if V else "bubble point", chemicals, reason, ours, theirs)


def fugacities(
    liquid: bool, weighted: bool, stock: Stock, model: Solver, zs: Any, T: float, *rest: Any, **options: Any
) -> Any:
    """Rigorous columns solve with these, and must agree with the bubble points that they start from."""
    given = dict(zip(("P", "reduce"), rest, strict=False)) | options

    def ours() -> Any:
        P, xs = given.get("P", ATMOSPHERE), np.maximum(zs, 1e-30).tolist()
        phis = np.exp(system_of(model.chemicals).state(T, P, xs, liquid).ln_phis)
        return phis * (zs if weighted else 1.0) * (1.0 if given.get("reduce") else P)

    return _either("fugacities", model.chemicals, "", ours, lambda: stock(model, zs, T, *rest, **options))


def left_to_thermosteam(route: str, stock: Stock, solver: Solver, *arguments: Any, **options: Any) -> Any:
    def theirs() -> Any:
        return stock(solver, *arguments, **options)

    return _either(route, _in_stream(solver), f"the switch does not reach {route}", theirs, theirs)
