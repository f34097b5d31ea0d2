"""The brake paper's tables reproduced, and every method beside its measurements.

python -m comparisons.studies.brake
"""

from pathlib import Path

import chemicals
import numpy as np
import pandas as pd
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc
from thermo_crosscheck.papers.kim_2004_brake import brake_rk, brake_vdw

NAMES = {"(C2H5)2O": "diethyl ether", "C4H10": "butane"}
FITTED_VC = {"He": 42.3e-6, "O2": 76.3e-6, "Kr": 89.6e-6, "NH3": 67.7e-6, "diethyl ether": 322.6e-6}
FITTED_RK_CONSTANT = 0.273
"""Both are FITTED TO THE TABLES, to show that the author's unstated constants explain the gaps."""
METHODS = ["CORRESPONDING_STATES", "BRAKE_VDW", "BRAKE_RK", "COOLPROP_MIXING", "BROKAW", "WILKE"]


def tables():
    """Tables 1-3 as printed, less the methane-butane block, whose mole fractions are lost."""
    rows = pd.read_csv(Path(__file__).with_name("brake_tables.csv")).fillna({"note": ""}).replace(NAMES)
    rows = rows[rows.component_2 != "butane"].replace({"T_K": {200: 299}})
    return rows.assign(
        block=(rows.component_1 + " + " + rows.component_2 + np.where(rows.table == 3, ", 5-25 atm", "")),
        misprinted=rows.note.str.contains("reconstruction"),
    )


def calculated(row, as_printed=False, fitted=False):
    """The paper's η_calc [µP] for a row, with the constants in chemicals."""
    names = [row.component_1, row.component_2]
    CASs = [chemicals.CAS_from_any(name) for name in names]
    MWs, Tcs, Pcs, Vcs, Tbs = (
        [getattr(chemicals, f)(CAS) for CAS in CASs] for f in ("MW", "Tc", "Pc", "Vc", "Tb")
    )
    state = (row.T_K, row.P_atm * 101325, [row.x1, 1 - row.x1], MWs, Tcs)
    if row.table == 3:
        return (
            1e7 * brake_rk(*state, Pcs, as_printed=as_printed) * (FITTED_RK_CONSTANT / 0.278 if fitted else 1)
        )
    Vcs = [FITTED_VC.get(name, Vc) if fitted else Vc for name, Vc in zip(names, Vcs, strict=True)]
    return 1e7 * brake_vdw(*state, Vcs, Tbs, as_printed=as_printed)


def deviations(**options):
    """The mean and largest deviation [%] from the paper's η_calc, by block."""
    rows = tables().query("not misprinted")
    errors = [100 * abs(calculated(row, **options) / row.eta_calc_uP - 1) for row in rows.itertuples()]
    return rows.assign(error=errors).groupby("block", sort=False).error.agg(["mean", "max"])


def reproduction():
    variants = {
        "This reading": {},
        "As printed": {"as_printed": True},
        "With constants fitted to the tables": {"fitted": True},
    }
    columns = {
        name: deviations(**options).apply("{0[mean]:.2f} / {0[max]:.1f}".format, axis=1)
        for name, options in variants.items()
    }
    return pd.DataFrame(columns).rename_axis("Mixture").reset_index()


def comparisons():
    """With the measurements that the paper quotes, by mixture."""
    results = {}
    for block, rows in tables().groupby("block", sort=False):
        first, second = rows.component_1.iloc[0], rows.component_2.iloc[0]
        data = pd.DataFrame({"T": rows.T_K, "P": rows.P_atm * 101325, "mu [uP]": rows.eta_obs_uP})
        results[block] = xc.compare({first: 0.5, second: 0.5}, "gas-viscosity", data=data, x={first: rows.x1})
    return results


def against_measurements(methods=METHODS):
    """Each method's mean deviation [%] from those measurements."""
    columns = {
        block: {"n": result.summary.n.max(), **result.summary.aape.reindex(methods)}
        for block, result in comparisons().items()
    }
    return pd.DataFrame(columns).T.astype({"n": int}).rename_axis("Mixture").reset_index()


def against_air():
    """The mean and largest deviation [%] from CoolProp's Air, at 220-600 K and 1-300 bar."""
    T, P = (a.ravel() for a in np.meshgrid(np.linspace(220, 600, 20), np.linspace(1e5, 300e5, 16)))
    data = pd.DataFrame({"T": T, "P": P, "viscosity": PropsSI("V", "T", T, "P", P, "Air")})
    return xc.compare("N2=0.7812,O2=0.2096,Ar=0.0092", "gas-viscosity", data=data).summary


if __name__ == "__main__":
    print(
        "Deviation from the paper's calculated values, mean / largest [%]",
        reproduction().to_string(),
        sep="\n",
    )
    print("\nMean deviation from the measurements [%]", against_measurements().round(1).to_string(), sep="\n")
    print("\nDeviation from CoolProp's Air [%]", against_air()[["n", "aape", "max_ape"]].round(2), sep="\n")
