"""The viscosity of gas mixtures by our model, by CoolProp's rule and by thermo's, against measurements.

python -m comparisons.studies.gas_viscosity FOLDER

The measurements belong to their authors and are not shipped here. FOLDER holds any of these files:

- s10765-006-0051-4.xml and s10765-009-0579-1.xml, from NIST's ThermoML archive.
- r407_viscosity.csv, with the columns x_R32, x_R125, x_R134a, "T (K)", "P (Pa)" and "viscosity (Pa s)". It is
  the archive's s10765-006-0052-3.xml, which names R143a where R134a is meant.
- The files of Owuna et al. and Betken et al. in "Viscosity Code/Experimental Data/Hythane" of the GitHub
  repository victorigi99/Master-thesis-Hydrogen_EOS-and-viscosity-models.
- h2_ch4_viscosity.csv, with the columns x_H2, T_K, P_MPa and mu_uPa_s: Chuang et al. and Kestin et al.,
  from the same repository.
"""

import sys
import warnings
from pathlib import Path

import pandas as pd

import thermo_crosscheck as xc
from comparisons.docs.update import markdown
from comparisons.studies import brake

METHODS = {"CORRESPONDING_STATES": "This model", "COOLPROP_MIXING": "CoolProp", "BROKAW": "thermo"}
HYDROGEN_BLEND = "H2=0.5,CH4=0.5"
UNSEEN = {
    "Owuna et al.": {"(1,3)": 0.1, "(2,3)": 0.2, "(3,3)": 0.5},
    "Betken et al.": {"(2,2)": 0.896},
}
"""The mole fraction of hydrogen in each file. These were first read after the model's last change."""
SEEN = (
    ("H2 + CH4 (Chuang et al., Kestin et al.)", HYDROGEN_BLEND, "h2_ch4_viscosity.csv"),
    ("R125 + propane (Yokoyama et al.)", "R125=0.5,propane=0.5", "s10765-006-0051-4.xml"),
    ("R22 + R142b (Takahashi et al.)", "R22=0.5,R142b=0.5", "s10765-009-0579-1.xml"),
    ("R407C and R407E (Yokoyama et al.)", "R407C", "r407_viscosity.csv"),
)


def hydrogen_blend(path, hydrogen):
    columns = ["T_K", "P_MPa", "mu_uPa_s"]
    return pd.read_csv(path, skiprows=6, usecols=[0, 1, 2], names=columns).dropna().assign(x_H2=hydrogen)


def comparisons(folder):
    """Each blend's name, whether its data shaped the model, and the comparison with them."""
    for authors, files in UNSEEN.items():
        paths = {folder / f"{authors} {number}.csv": hydrogen for number, hydrogen in files.items()}
        if all(path.exists() for path in paths):
            data = pd.concat([hydrogen_blend(*file) for file in paths.items()], ignore_index=True)
            yield f"H2 + CH4 ({authors})", False, xc.compare(HYDROGEN_BLEND, "gas-viscosity", data=data)
    for name, mixture, file in SEEN:
        if (folder / file).exists():
            yield name, True, xc.compare(mixture, "gas-viscosity", data=folder / file)
    for name, result in brake.comparisons().items():
        yield f"{name} (in Kim 2004)", True, result


def span(values):
    return "-".join(dict.fromkeys(f"{value:.0f}" for value in (values.min(), values.max())))


def table(folder):
    """The mean and the largest deviation, in %."""
    rows = []
    for name, shaped, result in comparisons(Path(folder)):
        errors = result.summary.reindex(list(METHODS)).dropna(subset="aape")
        rows.append(
            {
                "Blend": name,
                "Shaped the model": "yes" if shaped else "**no**",
                "Points": int(errors.n.iloc[0]),
                "K": span(result.points["T"]),
                "bar": span(result.points["P"] / 1e5),
                **{METHODS[row.Index]: f"{row.aape:.1f} / {row.max_ape:.1f}" for row in errors.itertuples()},
            }
        )
    return pd.DataFrame(rows).fillna("no value")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with warnings.catch_warnings(action="ignore", category=xc.CrosscheckWarning):
        print(markdown(table(sys.argv[1])))
