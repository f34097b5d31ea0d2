"""Answers in the example notebooks of thermo and fluids, each worked out again with plain CoolProp."""

from collections.abc import Callable
from typing import NamedTuple

from CoolProp.CoolProp import PropsSI


class Answer(NamedTuple):
    notebook: str
    """Part of its file name."""
    name: str
    expression: str
    """In the variables that the notebook leaves."""
    by_coolprop: Callable[[], float]


def throttled(output, fluid, T, P, outlet):
    return PropsSI(output, "H", PropsSI("H", "T", T, "P", P, fluid), "P", outlet, fluid)


def work(fluid, inlet, outlet, efficiency=1.0):
    """Of a compressor, in J/mol."""
    H, S = (PropsSI(name, *inlet, fluid) for name in ("Hmolar", "Smolar"))
    return (PropsSI("Hmolar", "Smolar", S, "P", outlet, fluid) - H) / efficiency


ANSWERS = [
    Answer(
        "7.1 Smooth", "Water's viscosity", "water.mu.m", lambda: PropsSI("V", "T", 303.15, "P", 2e5, "Water")
    ),
    Answer("7.10 Piping", "Steam's density", "rho.m", lambda: PropsSI("D", "T", 723.15, "P", 40e5, "Water")),
    Answer("7.11 Flat", "Water's density", "rho.m", lambda: PropsSI("D", "T", 353.15, "P", 2e5, "Water")),
    Answer("Example 14.2 ", "Throttled N2", "T2_PR", lambda: throttled("T", "N2", 300, 200e5, 1e5)),
    Answer("Example 14.3 ", "Work on R22", "delta_H_ideal", lambda: work("R22", ("T", 300, "P", 1e5), 5e5)),
    Answer("Problem 14.02", "Work on O2", "actual_power", lambda: work("O2", ("T", 298.15, "P", 1e5), 10e5)),
    Answer(
        "Problem 14.05", "Work on R134a", "delta_H_ideal", lambda: work("R134a", ("T", 278.15, "Q", 1), 10e5)
    ),
    Answer(
        "Problem 14.06", "Throttled NH3", "state_2.VF", lambda: throttled("Q", "Ammonia", 323.15, 100e5, 10e5)
    ),
    Answer(
        "Problem 14.13",
        "A steam turbine",
        "expander_duty",
        lambda: work("Water", ("T", 623.15, "P", 100e5), 1e5),
    ),
    Answer(
        "Problem 14.14",
        "Work on R12",
        "compressing_duty",
        lambda: work("R12", ("T", 253.15, "Q", 1), PropsSI("P", "T", 303.15, "Q", 1, "R12")),
    ),
    Answer(
        "Problem 14.15",
        "Joule-Thomson of CH4",
        "res.Joule_Thomson()",
        lambda: PropsSI("d(T)/d(P)|Hmolar", "T", 300, "P", 30e5, "Methane"),
    ),
    Answer(
        "Problem 14.16",
        "Work on NH3",
        "specific_power",
        lambda: work("Ammonia", ("T", 373.15, "P", 5e5), 10e5, 0.8 * 0.9),
    ),
]
