"""The flashes of a thermo flasher that holds reference phases."""

from collections.abc import Callable, Sequence
from inspect import signature
from operator import mul
from typing import Any, TypeAlias

from thermo import EquilibriumState
from thermo.flash import Flash
from thermo.phase_identification import sort_phases

from ...core.errors import NoSuchStateError, unknown
from ...core.notices import quiet
from ...reference import ideal_part
from ...reference.equilibrium.specifications import Name
from ...reference.equilibrium.specified_flash import solve, solve_saturated
from ...reference.state import Equilibrium, Share, alone
from .phase import IN_A_SOLVER, ReferencePhase, mole_fractions
from .thermo_flasher import Flashed, Flasher, Found

Saturated: TypeAlias = tuple[float, ReferencePhase, ReferencePhase, int, float]
Ranking: TypeAlias = Callable[[Flashed], float]
Choice: TypeAlias = str | int | Ranking | None

_ARGUMENTS = list(signature(Flash.flash).parameters)[1:]
_OPTIONS = frozenset({"zs", "solution", "hot_start", "retry", "dest", "solution_target"})
_RANKED_BY = ("T", "P", "V", "rho", "H", "S", "G", "U", "A")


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

    def flash(self, *given: object, **specs: Any) -> Flashed:
        """thermo's own has room for one liquid at a vapor fraction, and takes neither (H, S) nor (V, VF)."""
        named = {**dict(zip(_ARGUMENTS, given, strict=False)), **specs} if given else specs
        if named.get("VF") is None and (named.get("T") or named.get("P")):
            return super().flash(*given, **specs)
        zs = named.get("zs") if named.get("zs") is not None or self.N > 1 else [1.0]
        values = self._molar({k: v for k, v in named.items() if v is not None and k not in _OPTIONS}, zs)
        if zs is None or not values or not ("VF" in values or set(values) == {"H", "S"}):
            return super().flash(*given, **specs)
        choice = named.get("solution"), named.get("solution_target"), named.get("hot_start")
        fractions = mole_fractions(zs, self.N)
        if "VF" in values:
            found = self._saturated(fractions, dict(values), *choice)
        else:
            found = self._specified(fractions, ("S", values["S"]), ("H", values["H"]), *choice)
        return self._built(found, zs, named.get("dest"), flash_specs={"zs": zs, **values})

    def _molar(self, given: dict[str, Any], zs: Any) -> dict[str, float]:
        """Two specifications. It is empty for any others, and thermo then says what is wrong with them."""
        values = {}
        for name, value in given.items() if len(given) == 2 and zs is not None else ():
            symbol, _, basis = name.partition("_")
            if symbol not in ("T", "P", "VF", "V", "rho", "H", "S", "U") or basis not in (
                "",
                "mass",
                "reactive",
            ):
                return {}
            mass = sum(map(mul, zs, self.constants.MWs)) / 1000 if basis == "mass" else 1.0
            if basis == "reactive":
                value -= sum(map(mul, zs, self.constants.Hfgs))
            values["V" if symbol == "rho" else symbol] = float(
                mass / value if symbol == "rho" else value * mass
            )
        return values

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

    def _built(self, found: Equilibrium, zs: object, dest: object = None, **more: object) -> Flashed:
        gas, liquids, solids, fractions, convergence = self._answer(found)
        if liquids[1:]:
            by_phase = dict(zip(map(id, filter(None, [gas, *liquids])), fractions, strict=True))
            liquids, _ = sort_phases(liquids, solids, self.constants, self.settings)
            fractions = [by_phase[id(phase)] for phase in filter(None, [gas, *liquids])]
        more |= {name: getattr(self, name) for name in ("constants", "correlations", "settings")}
        build: Callable[..., Flashed] = dest if callable(dest) else EquilibriumState
        phases = gas, liquids, solids, fractions
        return build(found.T, found.P, zs, *phases, flash_convergence=convergence, flasher=self, **more)

    def _chosen(
        self,
        options: list[Equilibrium],
        free: str,
        solution: Choice,
        target: float | None,
        near: Flashed | None,
    ) -> Equilibrium:
        """By thermo's ``solution``, or else the nearest to its ``hot_start``, or else the first."""
        in_order = sorted(options, key=lambda option: getattr(option, free))
        if solution is None:
            goal = target if target is not None else near and getattr(near, free)
            return min(options, key=lambda option: abs(getattr(option, free) - goal)) if goal else options[0]
        if isinstance(solution, int) or solution == "mid":
            index = max(len(options) - 2, 0) if solution == "mid" else int(solution)
            if options[1:] and not -len(options) <= index < len(options):
                raise ValueError(
                    f"There are {len(options)} solutions, so solution={solution} is none of them."
                )
            return in_order[index] if options[1:] else options[0]
        rank = _ranking(solution, target, free)
        if not options[1:]:
            return options[0]
        with quiet():
            return min(options, key=lambda option: rank(self._built(option, option.zs)))

    def _specified(
        self,
        zs: Sequence[float],
        fixed: tuple[Name, float],
        wanted: tuple[Name, float],
        solution: Choice = None,
        target: float | None = None,
        hot_start: Flashed | None = None,
    ) -> Equilibrium:
        gas, every = self.gas, not (solution is None and target is None and hot_start is None)
        ideal = () if wanted[0] == "V" else gas._heat_capacities()
        options = solve(gas._system, ideal, zs, fixed, wanted, hot_start.T if hot_start else None, every)
        found = self._chosen(options, "P" if fixed[0] == "T" else "T", solution, target, hot_start)
        if ideal:
            # The search held back the heat capacities' warnings.
            ideal_part.enthalpy(ideal, found.T, zs)
        return found

    def _saturated(
        self,
        zs: Sequence[float],
        values: dict[str, Any],
        solution: Choice = None,
        target: float | None = None,
        hot_start: Flashed | None = None,
    ) -> Equilibrium:
        VF, system = values.pop("VF"), self.gas._system
        ((name, value),) = values.items()
        if not 0 <= VF <= 1:
            raise ValueError(f"Specified vapor fraction ({VF}) is not between 0 and 1")
        if name not in ("T", "P"):
            if self.N > 1:
                raise ValueError(
                    "A vapor fraction goes with T or P, or for a pure fluid with V, S or an energy."
                )
            ideal = () if name == "V" else self.gas._heat_capacities()
            options = solve_saturated(system, ideal, VF, (name, value))[::-1]  # type: ignore[arg-type]
            return self._chosen(options, "T", solution, target, hot_start)
        free = "P" if name == "T" else "T"
        try:
            if solution is None and target is None:
                found = system.saturation(zs, VF, **values, near=_neighbour(hot_start))
                if not hot_start or abs(getattr(found, free) / getattr(hot_start, free) - 1) < _NEARBY[free]:
                    return found
            return self._chosen(system.saturations(zs, VF, **values), free, solution, target, hot_start)
        except NoSuchStateError as error:
            raise NoSuchStateError(f"The reference equation has no such state: {error}.") from None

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
        zs, system = mole_fractions(zs, self.N), self.gas._system
        if T is None or P is None:
            fixed: tuple[Name, float] = ("P", P) if P is not None else ("T", T or 0.0)
            wanted: tuple[Name, float] = "V", float(V or 0.0)
            return self._answer(self._specified(zs, fixed, wanted, solution, solution_target, hot_start))
        if V is not None:
            raise ValueError("Give two of T, P and V, not all three.")
        try:
            found = system.equilibrium(T, P, zs)
        except NoSuchStateError as error:
            raise NoSuchStateError(
                f"The reference equation gave no state at {T:g} K and {P:g} Pa: {error}."
            ) from None
        if solution is not None and not isinstance(solution, int) and solution != "mid" and self.N == 1:
            # The choice is between the stable phase, which wins a tie, and a metastable one.
            other = system.state(T, P, zs, not found.shares[0].liquid)
            found = self._chosen([found, alone(other, other.is_liquid)], "T", solution, solution_target, None)
        return self._answer(found)

    def flash_TPV_HSGUA(
        self,
        fixed_val: float,
        spec_val: float,
        fixed_var: Name = "P",
        spec: Name = "H",
        iter_var: str = "T",
        zs: Sequence[float] = (1.0,),
        solution: Choice = None,
        hot_start: Flashed | None = None,
        spec_fun: Callable[[Flashed], float] | None = None,
        solution_target: float | None = None,
    ) -> Found:
        fixed, zs = (fixed_var, float(fixed_val)), mole_fractions(zs, self.N)
        if spec_fun:
            spec_val = self._consistent(zs, fixed, spec, spec_val, spec_fun)
        found = self._specified(zs, fixed, (spec, spec_val), solution, solution_target, hot_start)
        gas, liquids, solids, fractions, convergence = self._answer(found)
        # For a mixture, thermo puts the gas last here, and does not move its fraction with it.
        if gas is not None and self.N > 1:
            return None, [gas, *liquids], solids, fractions, convergence
        return gas, liquids, solids, fractions, convergence

    def _consistent(
        self,
        zs: Sequence[float],
        fixed: tuple[Name, float],
        name: Name,
        guess: float,
        wanted_of: Callable[[Flashed], float],
    ) -> float:
        """The value that ``wanted_of`` asks of the state that has it, as a stagnation enthalpy does."""
        from scipy.optimize import root_scalar

        def excess(value: float) -> float:
            return wanted_of(self._built(self._specified(zs, fixed, (name, value)), zs)) - value

        with quiet():
            first = excess(guess)
            if abs(first) < 1e-6:
                return guess
            root = root_scalar(excess, x0=guess, x1=guess + 0.1 * first, method="secant", xtol=1e-5)
        if not root.converged:
            raise NoSuchStateError(f"No state was found whose {name} is what spec_fun asks.")
        return float(root.root)

    def _one_liquid(
        self, zs: Sequence[float] | None, VF: float | None, name: str, value: float, solution: Choice = None
    ) -> tuple[Equilibrium, ReferencePhase, ReferencePhase]:
        """For thermo's lower methods, which have room for no more."""
        values = {"VF": 0.5 if VF is None else float(VF), name: value}
        found = self._saturated(mole_fractions((1.0,) if zs is None else zs, self.N), values, solution)
        if len(found.shares) > 2:
            raise NoSuchStateError("There are two liquids at this vapor fraction. Call flash() for it.")
        gas, (liquid,), *_ = self._answer(found)
        assert gas
        return found, liquid, gas

    def flash_TVF(
        self, T: float, VF: float | None = None, zs: Sequence[float] | None = None, **hints: object
    ) -> Saturated:
        found, liquid, gas = self._one_liquid(zs, VF, "T", T)
        return found.P, liquid, gas, 0, 0.0

    def flash_PVF(
        self, P: float, VF: float | None = None, zs: Sequence[float] | None = None, **hints: object
    ) -> Saturated:
        found, liquid, gas = self._one_liquid(zs, VF, "P", P)
        return found.T, liquid, gas, 0, 0.0

    def flash_VF_HSGUA(
        self, VF: float, spec_val: float, spec_var: str = "H", solution: Choice = None, **hints: object
    ) -> tuple[float, float, ReferencePhase, ReferencePhase, int, float, float, int]:
        found, liquid, gas = self._one_liquid(None, VF, spec_var, spec_val, solution)
        return found.T, found.P, liquid, gas, 0, 0.0, 0.0, 0

    def generate_VF_data(
        self, Pmin: float | None = None, Pmax: float | None = None, *more: Any, **options: Any
    ) -> Any:
        """thermo would start at 0.01 Pa, where the fluid is solid, and end at a critical point of its own."""
        (fluid,) = self.gas._system.fluids
        lowest, highest = fluid.vapor_pressure(fluid.T_triple) * (1 + 1e-9), fluid.Pc * (1 - 1e-6)
        with quiet():
            return super().generate_VF_data(Pmin or lowest, min(Pmax or highest, highest), *more, **options)


_NEARBY = {"T": 0.002, "P": 0.02}
"""A solution this close to a ``hot_start`` is taken without a search for others."""


def _neighbour(start: Any) -> Equilibrium | None:
    """A state of thermo's as one of ours, if it is on the reference."""
    phases = getattr(start, "phases", ())
    if not (phases and all(isinstance(phase, ReferencePhase) for phase in phases)):
        return None
    shares = (Share(beta, p._state, p is not start.gas) for beta, p in zip(start.betas, phases, strict=True))
    return Equilibrium(start.T, start.P, tuple(shares))


def _ranking(solution: Choice, target: float | None, free: str) -> Ranking:
    """thermo's ``solution`` argument, as a function that is least for the state meant."""
    if callable(solution):
        return solution
    name = {"low": free, "high": f"-{free}"}.get(str(solution), str(solution))
    if name.removeprefix("-") not in _RANKED_BY:
        raise unknown("solution", solution, ("low", "mid", "high", *_RANKED_BY))
    if target is not None:
        return lambda state: abs(state.value(name.removeprefix("-")) - target)
    return lambda state: state.value(name.removeprefix("-")) * (-1 if name.startswith("-") else 1)
