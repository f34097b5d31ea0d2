"""One value that a state must have: T, P, V, H, S or U. SI and molar, with thermo's zero of H and S.

G and A go only with a pure fluid's vapor fraction, whose search needs no slopes.
"""

import math
from collections.abc import Sequence
from typing import Literal, TypeAlias

import numpy as np

from ...core.properties import GAS_CONSTANT as R
from ...core.ranges import Array
from .. import ideal_part
from ..ideal_part import T_ZERO, HeatCapacity
from ..roots import Slopes
from ..state import Equilibrium, State
from .coexistence import FIRST_SHARE, LN_P, LN_T, Condition, Held, Phases

Name: TypeAlias = Literal["T", "P", "V", "H", "S", "U", "G", "A"]

UNITS = {"T": "K", "P": "Pa", "V": "m³/mol", "S": "J/(mol K)", **dict.fromkeys("HUGA", "J/mol")}


class Specification:
    """Its miss is in units of R T₀ for an energy and of R for the entropy, and is relative for the others."""

    def __init__(self, ideal: Sequence[HeatCapacity], zs: Sequence[float], name: Name, value: float) -> None:
        if name in "TPV" and not 0 < value < math.inf:
            raise ValueError(f"{name} must be positive and finite, not {value:g}.")
        if not math.isfinite(value):
            raise ValueError(f"{name} must be a finite number, not {value}.")
        self.ideal, self.zs, self.name, self.value = ideal, zs, name, value
        self._ideal_H, self._ideal_Cp = (T_ZERO, 0.0), (math.nan, 0.0)

    def __str__(self) -> str:
        return f"{self.name} = {self.value:g} {UNITS[self.name]}"

    def _enthalpy(self, T: float) -> float:
        if self._ideal_H[0] != T:
            self._ideal_H = T, ideal_part.enthalpy(self.ideal, T, self.zs)
        return self._ideal_H[1]

    def _heat_capacity(self, T: float) -> float:
        if self._ideal_Cp[0] != T:
            self._ideal_Cp = T, ideal_part.heat_capacity(self.ideal, T, self.zs)
        return self._ideal_Cp[1]

    def _entropy(self, found: Equilibrium) -> float:
        return ideal_part.entropy_of_phases(self.ideal, found, self.zs) + found.S_dep

    def miss(self, found: Equilibrium) -> float:
        T, P, _ = found
        if self.name in "HUGA":
            work = P * found.volume if self.name in "UA" else 0.0
            heat = T * self._entropy(found) if self.name in "GA" else 0.0
            return (self._enthalpy(T) + found.H_dep - work - heat - self.value) / (R * T_ZERO)
        if self.name == "S":
            return (self._entropy(found) - self.value) / R
        return math.log((found.volume if self.name == "V" else T if self.name == "T" else P) / self.value)

    def gradient(self, state: State) -> tuple[float, float]:
        """Of the miss in one phase, by ln T and by ln ρ."""
        name, T, density = self.name, state.T, state.density
        if name in "TV":
            return (1.0, 0.0) if name == "T" else (0.0, -1.0)
        heating = T * state.dP_dT / density
        if name == "P":
            return heating * density / state.P, density * state.dP_drho / state.P
        Cv = self._heat_capacity(T) - state.R + state.Cv_dep
        if name == "S":
            return Cv / R, -heating / (R * T)
        if name == "U":
            return T * Cv / (R * T_ZERO), (state.P / density - heating) / (R * T_ZERO)
        return (T * Cv + heating) / (R * T_ZERO), (state.dP_drho - heating) / (R * T_ZERO)

    def isobaric_slope(self, state: State) -> float:
        """By T."""
        by_T, by_density = self.gradient(state)
        return by_T / state.T - by_density * state.dP_dT / (state.density * state.dP_drho)

    def isothermal_slope(self, state: State) -> float:
        """By ln P."""
        return self.gradient(state)[1] * state.P / (state.density * state.dP_drho)

    @property
    def condition(self) -> Condition:
        return self if self.name not in "TP" else Held(LN_T if self.name == "T" else LN_P)

    def linearized(self, phases: Phases, xs: Array, slopes: list[Slopes], row: Array) -> float:
        """For several phases, from the partial molar quantities in units of RT."""
        T, P, betas, roots = phases
        name, Zs = self.name, [P / (root.density * R * T) for root in roots]
        Z = sum([beta * each for beta, each in zip(betas, Zs, strict=True)])
        terms = list(zip(betas, Zs, slopes, strict=True))
        swelling = sum([beta * each * own.ln_V_by_ln_T for beta, each, own in terms])
        shrinking = sum([beta * each * own.ln_V_by_ln_P for beta, each, own in terms])
        if name == "V":
            partial, by_T, by_P, scale = (
                1 + np.array([own.by_ln_P for own in slopes]),
                swelling,
                shrinking,
                1 / Z,
            )
        else:
            partial, scale = -np.array([own.by_ln_T for own in slopes]), 1.0 if name == "S" else T / T_ZERO
            by_T = self._heat_capacity(T) / R + sum([beta * own.Cp_dep for beta, _, own in terms])
            by_P = -swelling if name == "S" else Z - swelling
            if name == "S":
                partial -= np.log(xs) + [root.ln_phis for root in roots]
            elif name == "U":
                partial -= 1 + np.array([own.by_ln_P for own in slopes])
                by_T, by_P = by_T - swelling, by_P - Z - shrinking
        parts = partial * xs
        by_share = parts.sum(axis=1)
        row[:FIRST_SHARE], row[FIRST_SHARE : FIRST_SHARE + len(roots)] = (by_T, by_P), by_share
        row[FIRST_SHARE + len(roots) :] = (parts * np.array(betas)[:, None]).ravel()
        row *= scale
        total = float(by_share @ betas)
        if name == "V":
            return math.log(Z * R * T / (P * self.value)) if Z > 0 else math.nan
        if name == "S":
            return total + (ideal_part.unmixed_entropy(self.ideal, T, P, self.zs, R) - self.value) / R
        return total * scale + (self._enthalpy(T) - self.value) / (R * T_ZERO)
