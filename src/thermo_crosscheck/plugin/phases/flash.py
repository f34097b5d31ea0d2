"""The flashes of a thermo flasher that holds reference phases."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from thermo import EquilibriumState

from ...core.errors import NoSuchStateError, unknown
from ...core.notices import quiet
from ...reference.state import Equilibrium, Share
from . import ideal_part
from .phase import IN_A_SOLVER, ReferencePhase, mole_fractions
from .specifications import Fixed, Specification, Wanted, solve
from .thermo_flasher import Flashed, Flasher, Found

Saturated: TypeAlias = tuple[float, ReferencePhase, ReferencePhase, int, float]
Ranking: TypeAlias = Callable[[Flashed], float]
Choice: TypeAlias = str | Ranking | None


class _TwoLiquids(NoSuchStateError):
    """Carries a state past thermo's vapor-fraction flash, which has room for one liquid."""

    def __init__(self, found: Equilibrium) -> None:
        super().__init__("There are two liquids at this vapor fraction. Call flash() for it.")
        self.found = found


class Watching(Flasher):
    """With phases of other models beside ours, thermo solves. Only its answer may warn."""

    def flash(self, *given: object, **specs: object) -> Flashed:
        dest = specs.pop("dest", None)
        token = IN_A_SOLVER.set(True)
        try:
            found = super().flash(*given, **specs)
        finally:
            IN_A_SOLVER.reset(token)
        for phase in found.phases:
            if isinstance(phase, ReferencePhase):
                phase._warn_of(phase._state)
        if not callable(dest):
            return found
        kept = "flash_specs flash_convergence constants correlations settings flasher"
        names = f"T P zs gas liquids solids betas {kept}".split()
        built: Flashed = dest(**{name: getattr(found, name) for name in names})
        return built


class Solving(Flasher):
    """With reference phases alone, the reference equation's own solver finds as many as there are."""

    def flash(self, *given: object, **specs: object) -> Flashed:
        try:
            return super().flash(*given, **specs)
        except _TwoLiquids as several:
            named = {name: specs.get(name) for name in ("zs", "T", "P", "VF")}
            named.update(zip(named, given, strict=False))
            asked = {name: value for name, value in named.items() if value is not None}
            return self._built(several.found, asked["zs"], specs.get("dest"), flash_specs=asked)

    def _answer(self, found: Equilibrium) -> Found:
        gas, shares = self.gas, found.shares
        if doubt := gas._system.doubt(found):
            gas._warn(doubt)
            gas._warn(gas._system.pair_doubt(found))
        vapor, liquids, fractions = None, [], []
        for fraction, state, liquid in shares:
            if liquid:
                liquids.append(self.liquids[0]._in_state(state, "l"))
            else:
                vapor = gas._in_state(state, "g")
            fractions.append(fraction)
        return vapor, liquids, [], fractions, {"iterations": 0, "err": 0.0}

    def flash_TPV(
        self,
        T: float | None,
        P: float | None,
        V: float | None,
        zs: Sequence[float],
        solution: Choice = None,
        hot_start: Flashed | None = None,
        solution_target: float | None = None,
    ) -> Found:
        if T is None or P is None:
            fixed: tuple[Fixed, float] = ("P", P) if P is not None else ("T", T or 0.0)
            return self._specified(zs, fixed, ("V", float(V or 0.0)), hot_start)
        if V is not None:
            raise ValueError("Give two of T, P and V, not all three.")
        if solution is not None and self.N == 1:
            # The choice is between the stable phase and a metastable one.
            rank = _ranking(solution, solution_target, "T")
            states = (self.gas._system.state(T, P, zs, liquid) for liquid in (False, True))
            options = [Equilibrium(T, P, (Share(1.0, state, state.is_liquid),)) for state in states]
            return self._answer(self._best(options, zs, rank))
        try:
            found = self.gas._system.equilibrium(T, P, mole_fractions(zs, self.N))
        except NoSuchStateError as error:
            raise NoSuchStateError(
                f"The reference equation gave no state at {T:g} K and {P:g} Pa: {error}."
            ) from None
        return self._answer(found)

    def _built(self, found: Equilibrium, zs: object, dest: object = None, **more: object) -> Flashed:
        gas, liquids, solids, fractions, convergence = self._answer(found)
        more |= {name: getattr(self, name) for name in ("constants", "correlations", "settings")}
        build: Callable[..., Flashed] = dest if callable(dest) else EquilibriumState
        phases = gas, liquids, solids, fractions
        return build(found.T, found.P, zs, *phases, flash_convergence=convergence, flasher=self, **more)

    def _best(self, options: list[Equilibrium], zs: Sequence[float], rank: Ranking) -> Equilibrium:
        with quiet():
            return min(options, key=lambda option: rank(self._built(option, zs)))

    def _specified(
        self,
        zs: Sequence[float],
        fixed: tuple[Fixed, float],
        wanted: tuple[Wanted, float],
        hot_start: Flashed | None,
        rank: Ranking | None = None,
    ) -> Found:
        zs, gas = mole_fractions(zs, self.N), self.gas
        ideal = () if wanted[0] == "V" else gas._heat_capacities()
        options = solve(gas._system, ideal, zs, fixed, wanted, None if hot_start is None else hot_start.T)
        found = self._best(options, zs, rank) if rank and len(options) > 1 else options[0]
        if ideal:
            # The search held back the heat capacities' warnings.
            ideal_part.enthalpy(ideal, found.T, zs)
        return self._answer(found)

    def flash_TPV_HSGUA(
        self,
        fixed_val: float,
        spec_val: float,
        fixed_var: Fixed = "P",
        spec: Wanted = "H",
        iter_var: str = "T",
        zs: Sequence[float] = (1.0,),
        solution: Choice = None,
        hot_start: Flashed | None = None,
        spec_fun: Callable[[Flashed], float] | None = None,
        solution_target: float | None = None,
    ) -> Found:
        fixed = fixed_var, float(fixed_val)
        if spec_fun:
            spec_val = self._consistent(zs, fixed, spec, spec_val, spec_fun)
        rank = None if solution is None else _ranking(solution, solution_target, iter_var)
        gas, liquids, solids, fractions, convergence = self._specified(
            zs, fixed, (spec, spec_val), hot_start, rank
        )
        # For a mixture, thermo puts the gas last here, and does not move its fraction with it.
        if gas is not None and self.N > 1:
            return None, [gas, *liquids], solids, fractions, convergence
        return gas, liquids, solids, fractions, convergence

    def _consistent(
        self,
        zs: Sequence[float],
        fixed: tuple[Fixed, float],
        name: Wanted,
        guess: float,
        wanted_of: Callable[[Flashed], float],
    ) -> float:
        """The value that ``wanted_of`` asks of the state that has it, as a stagnation enthalpy does."""
        from scipy.optimize import root_scalar

        gas, zs = self.gas, mole_fractions(zs, self.N)

        def excess(value: float) -> float:
            found = solve(gas._system, gas._heat_capacities(), zs, fixed, (name, value))[0]
            return wanted_of(self._built(found, zs)) - value

        with quiet():
            first = excess(guess)
            if abs(first) < 1e-6:
                return guess
            root = root_scalar(excess, x0=guess, x1=guess + 0.1 * first, method="secant", xtol=1e-5)
        if not root.converged:
            raise NoSuchStateError(f"No state was found whose {name} is what spec_fun asks.")
        return float(root.root)

    def _saturated(
        self, zs: Sequence[float] | None, VF: float | None, T: float | None, P: float | None
    ) -> Saturated:
        zs = mole_fractions((1.0,) if zs is None else zs, self.N)
        try:
            found = self.gas._system.saturation(zs, 0.5 if VF is None else float(VF), T, P)
        except NoSuchStateError as error:
            raise NoSuchStateError(f"The reference equation has no such state: {error}.") from None
        if len(found.shares) > 2:
            raise _TwoLiquids(found)
        gas, (liquid,), *_ = self._answer(found)
        assert gas
        return found.T if T is None else found.P, liquid, gas, 0, 0.0

    def flash_TVF(
        self, T: float, VF: float | None = None, zs: Sequence[float] | None = None, **hints: object
    ) -> Saturated:
        return self._saturated(zs, VF, T, None)

    def flash_PVF(
        self, P: float, VF: float | None = None, zs: Sequence[float] | None = None, **hints: object
    ) -> Saturated:
        return self._saturated(zs, VF, None, P)

    def flash_VF_HSGUA(
        self,
        VF: float,
        spec_val: float,
        spec_var: Wanted = "H",
        solution: Choice = None,
        **hints: object,
    ) -> tuple[float, float, ReferencePhase, ReferencePhase, int, float, float, int]:
        if self.N > 1 or spec_var not in "HSU":
            raise ValueError("A vapor fraction goes with T or P, or for a pure fluid with H, S or U.")
        wanted = Specification(self.gas._system, self.gas._heat_capacities(), [1.0], spec_var, spec_val)
        with quiet():
            options = wanted.all_at_vapor_fraction(VF)
        if not options:
            raise NoSuchStateError(f"No state with a vapor fraction of {VF:g} has {spec_var} = {spec_val:g}.")
        T = self._best(options, [1.0], _ranking(solution or "high", None, "T")).T
        P, liquid, gas, _, _ = self._saturated(None, VF, T, None)
        return T, P, liquid, gas, 0, 0.0, 0.0, 0


def _ranking(solution: Choice, target: float | None, free: str) -> Ranking:
    """thermo's ``solution`` argument, as a function that is least for the state meant."""
    if callable(solution):
        return solution
    name = {"low": free, "high": f"-{free}"}.get(str(solution), str(solution))
    known = ("T", "P", "V", "rho", "H", "S", "G", "U", "A")
    if name.removeprefix("-") not in known:
        raise unknown("solution", solution, ("low", "high", *known))
    if target is not None:
        return lambda state: abs(state.value(name) - target)
    return lambda state: state.value(name.removeprefix("-")) * (-1 if name.startswith("-") else 1)
