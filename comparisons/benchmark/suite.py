"""Speed as ratios to peers, side by side in one run: python -m comparisons.benchmark.suite

Each pair is timed in turn several times. The median of the ratios counts, so a drifting clock does not.
"""

import os
import platform
import tempfile
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
import thermo
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc
from comparisons.benchmark import flashes, maps, natural_gas, natural_gas_flashes, whole_programs
from comparisons.benchmark.timing import ratio, seconds
from thermo_crosscheck.analysis.comparing.audit import common_fluids
from thermo_crosscheck.analysis.comparing.grids import default_span
from thermo_crosscheck.analysis.comparing.paper_claims import paper_records
from thermo_crosscheck.analysis.comparing.pure_cases import STEPS
from thermo_crosscheck.core.properties import PROPERTIES, find_property
from thermo_crosscheck.reference import library
from thermo_crosscheck.reference.pure import find_fluid

MILLION = 1_000_000
RANDOM = np.random.default_rng(0)


def calls(obj, T, P, count=300):
    """Calls at a new state each time, so that thermo's cache gives nothing."""
    temperatures = np.linspace(T, T + 0.5, count).tolist()
    if P:
        return lambda: [obj(T, P) for T in temperatures]
    return lambda: [obj(T) for T in temperatures]


def property_object(CAS, quantity):
    return getattr(thermo.Chemical(CAS), find_property(quantity).thermo_class)


def papers_methods():
    ratios = {}
    for record in paper_records():
        if record.status != "unusable" and record.method.startswith("KIM"):
            T, saturated = 0.3 * record.T_range.low + 0.7 * record.T_range.high, record.state == "saturation"
            ours, stock = (property_object(record.CAS, record.quantity) for _ in range(2))
            P = stock.P_dependent and (
                1.02 * PropsSI("P", "T", T, "Q", 0, record.CAS) if saturated else 101325.0
            )
            xc.use(ours, record.method)
            ratios[record.title] = ratio(
                calls(ours, T, P), calls(stock, T, P), 3 if "liquid" in record.quantity else 25
            )
    slowest = max(ratios, key=ratios.get)
    yield (
        "A paper's method through thermo: median of all",
        "thermo's default",
        "≤ 1.1",
        np.median(list(ratios.values())),
    )
    yield f"The slowest: {slowest}", "thermo's default", "≤ 1.1", ratios[slowest]


def after_registering():
    def others():
        chemical = thermo.Chemical("nitrogen")
        objects = [
            (chemical.ViscosityGas, 1e5),
            (chemical.VolumeGas, 1e5),
            (chemical.VaporPressure, None),
            (chemical.HeatCapacityGas, None),
        ]
        # Long runs, since the interpreter specialises thermo's code anew for each side's classes.
        work = [calls(obj, 100.0, P, 10_000) for obj, P in objects]
        return lambda: [each() for each in work]

    def build(name, registered):
        xc.register() if registered else xc.unregister()
        # The first builds after a class has changed are slow on both sides.
        return np.median([seconds(lambda: thermo.Chemical(name)) for _ in range(12)][4:])

    stock = others()
    xc.register()
    yield "Other methods after `register()`", "stock thermo", "≤ 1.05", ratio(others(), stock, 41)
    for name in ("nitrogen", "toluene", "acetic acid"):
        relative = np.median([build(name, True) / build(name, False) for _ in range(80)])
        yield f"`Chemical({name!r})` after `register()`", "stock thermo", "≤ 1.05", relative


def reference_viscosity():
    ours, peer = (property_object("nitrogen", "gas-viscosity") for _ in range(2))
    xc.use(ours, "REFERENCE_EOS")
    peer.method_P = "COOLPROP"
    yield (
        "`REFERENCE_EOS` gas viscosity at 50 bar",
        "thermo's `COOLPROP`",
        "≥ 10",
        1 / ratio(calls(ours, 300.0, 50e5), calls(peer, 300.0, 50e5), 5),
    )


def correlations():
    T = RANDOM.uniform(300, 1000, MILLION)
    bare = {
        "KIM_2004_POWER": lambda: 0.017e-3 * (T / 273) ** 0.68,
        "KIM_2004_QUADRATIC": lambda: 3.19e-6 + 4.95e-8 * T - 1.1e-11 * T**2,
        "KIM_2004_SUTHERLAND": lambda: 0.01665e-3 * np.sqrt(T / 273) * (1 + 103.9 / 273) / (1 + 103.9 / T),
    }
    ours = {name: lambda name=name: xc.correlation("N2", "gas-viscosity", name)(T) for name in bare}
    slowest = max(min(seconds(work) for _ in range(5)) for work in ours.values())
    peer = seconds(lambda: PropsSI("V", "T", T, "P", 101325, "Nitrogen"))
    yield (
        "A correlation on 10⁶ temperatures: slowest of 3 forms",
        "`PropsSI` on the array",
        "≥ 500",
        peer / slowest,
    )
    yield "The same", "the bare NumPy expression", "≤ 2", max(ratio(ours[name], bare[name]) for name in bare)


def corresponding_states():
    mixing, zs = xc.agent("IG-541").ViscosityGasMixture, [0.52, 0.4, 0.08]
    T = np.linspace(280, 320, 100).tolist()
    relative = ratio(
        lambda: [mixing(value, 200e5, zs) for value in T],
        lambda: [PropsSI("V", "T", value, "P", 200e5, "Nitrogen[0.52]&Argon[0.4]&CO2[0.08]") for value in T],
        5,
    )
    yield "`CORRESPONDING_STATES` through thermo, IG-541 at 200 bar", "`PropsSI`", "≥ 8", 1 / relative


def fugacity():
    from PyCO2SYS import constants, gas

    celsius, atm, x = (RANDOM.uniform(*ends, MILLION) for ends in ((0, 35), (0.95, 1.05), (3e-4, 5e-4)))
    T, P = celsius + 273.15, atm * 101325
    relative = ratio(
        lambda: xc.fugacity_co2(T, P, x),
        lambda: gas.fugacity_factor(celsius, 10, constants.RGasConstant_CODATA2018, 0.0, atm),
    )
    yield "Fugacity on 10⁶ rows", "PyCO2SYS's fugacity factor", "≤ 1", relative


def audit():
    outputs = dict(zip(PROPERTIES, ("V", "V", "D", "D", "P", "Cp0molar", "I"), strict=True))
    states = {"1 atm": ("P", 101325), "saturation": ("Q", 0), "ideal gas": ("Dmolar", 1e-6)}
    points = [
        (outputs[quantity], "T", T, *states[quantity.state], fluid.name)
        for fluid in map(find_fluid, common_fluids()[0])
        for quantity in PROPERTIES
        if fluid.has(quantity)
        for T in np.linspace(*default_span(fluid, quantity, quantity.state)[:2], STEPS).tolist()
    ]

    def loop():
        for point in points:
            try:
                PropsSI(*point)
            except ValueError:
                continue

    peer = f"`PropsSI` once at each of its {len(points)} points"
    yield (
        "`audit` of every fluid, all methods",
        peer,
        "≥ 3",
        1 / ratio(lambda: xc.audit(progress=False), loop, 3),
    )


def speeds():
    """A goal with ≤ is our time over the peer's; one with ≥ is the peer's time over ours."""
    measures = (
        flashes.rows,
        natural_gas_flashes.rows,
        natural_gas.rows,
        whole_programs.rows,
        maps.rows,
        papers_methods,
        after_registering,
        reference_viscosity,
        correlations,
        corresponding_states,
        fugacity,
        audit,
    )
    rows = []
    for work, peer, goal, value in (row for measure in measures for row in measure()):
        faster = goal.startswith("≥")
        shown = f"{value:.{0 if value > 100 else 1}f}× as fast" if faster else f"{value:.2f}× the time"
        met = goal and (value >= float(goal[2:]) if faster else value <= float(goal[2:]))
        rows.append((work, peer, shown, goal, "yes" if met else "no" if goal else ""))
    return pd.DataFrame(rows, columns=["Work", "Against", "Measured", "Goal", "Met"])


def growth():
    """The time for a million points over that for a tenth, and the peak memory of the million."""
    power = xc.correlation("N2", "gas-viscosity", "KIM_2004_POWER")
    with tempfile.TemporaryDirectory() as folder:

        def cases(count):
            T, path = RANDOM.uniform(280, 310, count), Path(folder, f"{count}.csv")
            table = pd.DataFrame(
                {"T [K]": T, "P [hPa]": 1013.2, "xCO2 [ppm]": 410.5, "salinity": 35.0, "mu [Pa s]": power(T)}
            )
            table.to_csv(path, index=False, float_format="%.6g")
            return {
                "A correlation": (lambda: power(T), 20),
                "`fugacity_co2`": (lambda: xc.fugacity_co2(T, 101325.0, 4e-4), 20),
                "`fugacity FILE`, read and written": (
                    lambda: xc.fugacity_table(path).write(Path(folder, "out.csv")),
                    1,
                ),
                "`fit --data FILE --form quadratic`": (
                    lambda: xc.fit("N2", "gas-viscosity", "quadratic", path),
                    1,
                ),
            }

        small, rows = cases(MILLION // 10), []
        for name, (work, repeats) in cases(MILLION).items():
            tenth, whole = (min(seconds(job) for _ in range(repeats)) for job in (small[name][0], work))
            tracemalloc.start()
            work()
            rows.append(
                (
                    name,
                    f"{whole:.2g} s",
                    f"{whole / tenth:.1f}",
                    f"{tracemalloc.get_traced_memory()[1] / 2**20:.0f} MiB",
                )
            )
            tracemalloc.stop()
    return pd.DataFrame(
        rows, columns=["Work on 10⁶ points", "Time", "Times that of 10⁵", "Peak memory allocated"]
    )


def machine():
    return (
        f"Measured on {os.cpu_count()} {platform.machine()} cores, with Python {platform.python_version()}, "
        f"thermo {thermo.__version__} and CoolProp {library.version()}."
    )


if __name__ == "__main__":
    print(machine(), speeds().to_string(index=False), growth().to_string(index=False), sep="\n\n")
