"""Regenerate the coefficients of the REVISED methods: python -m comparisons.studies.revise"""

import json
from pathlib import Path

import numpy as np

import thermo_crosscheck as xc
from thermo_crosscheck.analysis.comparing.grids import default_span
from thermo_crosscheck.core.gases import ARGON, CO2, GASES
from thermo_crosscheck.core.properties import PROPERTIES, find_property
from thermo_crosscheck.papers import correlations
from thermo_crosscheck.reference.pure import find_fluid

TARGET = Path(__file__).parents[2] / "src" / "thermo_crosscheck" / "papers" / "revised.json"
FORMS = {
    "gas-viscosity": "extended-log",
    "liquid-viscosity": "sextic",
    "gas-density": "inverse-series",
    "liquid-density": "critical-series",
    "vapor-pressure": "log",
    "heat-capacity": "einstein",
    "surface-tension": "critical-power",
}


def nodes(low, high, count=100):
    """Chebyshev nodes, which keep the largest error small and miss the even steps of a check."""
    inner = (low + high) / 2 - (high - low) / 2 * np.cos(np.pi * (np.arange(count) + 0.5) / count)
    return np.r_[low, inner, high]


def revise(gas, quantity, form, name="REVISED", P=None):
    fluid = find_fluid(gas.CAS)
    low, high, _ = default_span(fluid, quantity, P or quantity.state)
    if quantity.name == "heat-capacity":
        low, high = 100.0, 3500.0
    # The range ends on round numbers, outward at the top so that 0.98 Tc is inside.
    T = nodes(np.ceil(low * 1000 - 1e-6) / 1000, np.ceil(high * 100) / 100)
    return xc.fit(gas.name, quantity.name, form, T=T, P=P, name=name)


def fits():
    for gas in GASES:
        for quantity in PROPERTIES:
            constant = gas is ARGON and quantity.name == "heat-capacity"
            yield revise(gas, quantity, "linear" if constant else FORMS[quantity.name])
    # The 2003 paper has these two for the saturated vapor.
    for name in ("gas-viscosity", "gas-density"):
        assert correlations(CO2.CAS, name)["KIM_2003"].state == "saturation"
        yield revise(CO2, find_property(name), "critical-series", "REVISED_SATURATED", "saturation")


if __name__ == "__main__":
    results = list(fits())
    for result in results:
        print(f"{result.correlation.title}, {result.correlation.T_range}: at most {result.max_ape:.3f} %")
    TARGET.write_text(
        json.dumps([r.correlation.to_record() for r in results], indent=1) + "\n", encoding="utf-8"
    )
