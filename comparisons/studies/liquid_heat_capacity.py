"""Which heat capacity each of thermo's methods for a liquid gives: Cp, or Cσ along the saturation line.

The two part only above the boiling point, so a method is measured where CoolProp has them 3 % apart or more.
"""

from contextlib import suppress

import numpy as np
import pandas as pd

from thermo_crosscheck.analysis.comparing.audit import common_fluids
from thermo_crosscheck.core.properties import LIQUID_HEAT_CAPACITY, REFERENCE_EOS
from thermo_crosscheck.plugin.inspection.fluids import subjects
from thermo_crosscheck.plugin.inspection.method_functions import Point, pure_candidates
from thermo_crosscheck.reference.pure import find_fluid

APART = 1.03


def deviations(CAS):
    fluid, [subject] = find_fluid(CAS), subjects(CAS)[0]
    methods = pure_candidates(
        subject.objects[LIQUID_HEAT_CAPACITY], LIQUID_HEAT_CAPACITY, 0, False, False, ()
    )
    for T in np.linspace(max(fluid.T_triple, 0.7 * fluid.Tc), 0.98 * fluid.Tc, 15).tolist():
        Cp, C_sigma = (
            fluid.value(LIQUID_HEAT_CAPACITY, T, "saturation"),
            fluid.heat_capacity_along_saturation(T),
        )
        for method in methods:
            if Cp > APART * C_sigma and method.limits.holds(T) and method.name != REFERENCE_EOS:
                with suppress(ValueError, TypeError):
                    value = method.value(Point(T, np.nan))
                    yield method.name, CAS, 100 * abs(value / Cp - 1), 100 * abs(value / C_sigma - 1)


def table():
    """The median, over the fluids, of each method's mean deviation."""
    rows = [row for CAS in common_fluids()[0] for row in deviations(CAS)]
    means = pd.DataFrame(rows, columns=["method", "fluid", "Cp", "Cσ"]).groupby(["method", "fluid"]).mean()
    by_method = means.groupby("method")
    result = by_method.median().add_prefix("From ").add_suffix(", %")
    result.insert(0, "Fluids", by_method.size())
    return result.rename(index="`{}`".format).rename_axis("Method").reset_index()


if __name__ == "__main__":
    print(table().to_string(index=False, float_format="{:.2f}".format))
