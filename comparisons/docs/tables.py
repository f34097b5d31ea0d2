"""The content of each generated table in the docs: a frame, a text, or a list of those."""

import chemicals
import pandas as pd

import thermo_crosscheck as xc
from comparisons.benchmark import suite as benchmark
from comparisons.studies import brake
from comparisons.studies import fugacity as fugacity_study
from thermo_crosscheck.analysis.comparing.paper_claims import claims, paper_records
from thermo_crosscheck.core.gases import GASES
from thermo_crosscheck.papers import ha_1999

ERRORS = {"aape": "Mean %", "max_ape": "Max %"}


def code(names):
    return "`" + names + "`"


def pair(row):
    return f"{row.aape:.2f} / {row.max_ape:.2f}"


def headline():
    rows = []
    for quantity in ("gas-viscosity", "gas-density", "vapor-pressure", "heat-capacity", "surface-tension"):
        record = xc.correlation("N2", quantity, "KIM_2004")
        points = xc.compare("N2", quantity, methods=record.method).points
        summary = xc.compare("N2", quantity, T=points["T"]).summary
        cells = [
            pair(row)
            for row in (summary.loc[record.method], summary[summary.default].iloc[0], summary.loc["REVISED"])
        ]
        rows.append((quantity, record.validity, f"{record.r2:.4f}", *cells))
    return pd.DataFrame(
        rows, columns=["Nitrogen", "Range", "Paper's r²", "`KIM_2004`", "thermo's default", "`REVISED`"]
    )


def _by_gas(table, columns):
    parts = []
    for gas in GASES:
        parts += [
            f"### {gas.name.capitalize()}",
            table[table.fluid == gas.name][list(columns)].rename(columns=columns),
        ]
    return parts


def papers():
    table = claims([record for record in paper_records() if record.status != "unusable"]).sort_values(
        "property", kind="stable"
    )
    table = table.assign(
        method=code(table.method) + table.family.map(lambda family: " ★" if family else ""),
        **{name: table[name].map("{:.4f}".format, na_action="ignore") for name in ("claimed_r2", "r2")},
    )
    columns = {"property": "Property", "method": "Method", "range": "Range", "state": "State"}
    return _by_gas(table, {**columns, "claimed_r2": "Claimed r²", "r2": "Measured r²", **ERRORS})


def revised():
    table = claims(paper_records(fitted=True))
    table["state"] += table.method.map(lambda name: "" if name == "REVISED" else f" (`{name}`)")
    columns = {"fluid": "Fluid", "property": "Property", "range": "Range", "state": "State", **ERRORS}
    return table[list(columns)].rename(columns=columns)


def errata():
    parts = []
    for source, rows in xc.errata().groupby("source", sort=False):
        lines = [
            f"- **Eq. {row.equation}**, {row.fluid}, {row.property} ({row.status}). {row.evidence}"
            + (
                f" Printed: `{row.printed}`. Read as: `{row.formula}`."
                if row.printed and row.printed != row.formula
                else ""
            )
            for row in rows.itertuples()
        ]
        parts += [f"## {source}", f"{rows.citation.iloc[0]}.", "\n".join(lines)]
    return parts


def brake_measurements():
    return brake.against_measurements(["BRAKE_VDW", "BRAKE_RK", "WILKE"])


def brake_reproduction():
    return brake.reproduction()


def fugacity():
    return fugacity_study.table().map(lambda value: f"{value:.3f}" if isinstance(value, float) else value)


def safety():
    return f"> **{ha_1999.safety_notice()}**"


def flash_points():
    rows = [
        (a.name, xc.flash_point(a.name) - 273.15, chemicals.T_flash(a.CAS) - 273.15) for a in ha_1999.ALCOHOLS
    ]
    table = pd.DataFrame(rows, columns=["Alcohol", "`flash_point` [°C]", "Tabulated in `chemicals` [°C]"])
    return table.map(lambda value: f"{value:.1f}" if isinstance(value, float) else value)


def speed():
    return [benchmark.speeds().drop(columns=["Goal", "Met"]), benchmark.machine()]


def growth():
    return benchmark.growth()
