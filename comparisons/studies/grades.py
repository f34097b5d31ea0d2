"""The grades of CoolProp's transport models: python -m comparisons.studies.grades"""

import pandas as pd

from thermo_crosscheck.core.properties import ALL_PROPERTIES
from thermo_crosscheck.reference.grades.grading import grade
from thermo_crosscheck.reference.library import names_by_CAS


def _grades():
    every = (grade(CAS, q) for CAS in names_by_CAS() for q in ALL_PROPERTIES if q.is_transport)
    return [graded for graded in every if graded]


def _label(graded):
    return "estimate, contradicted" if graded.contradicted and not graded.disputed else graded.level


def counts():
    grades = _grades()
    table = pd.crosstab([g.quantity.name for g in grades], [_label(g) for g in grades])
    order = ["reference correlation", "estimate", "estimate, contradicted", "disputed"]
    return table.reindex(columns=order, fill_value=0).rename_axis("Fluids").reset_index()


def contradicted():
    rows = []
    for graded in sorted((g for g in _grades() if g.contradicted), key=lambda g: not g.disputed):
        temperatures, deviations = zip(*graded.deviations, strict=True)
        rows.append(
            {
                "Fluid": graded.fluid,
                "Property": graded.quantity.name,
                "Grade": graded.level,
                "CoolProp's model": graded.general_method,
                "Its deviation [%]": f"{min(deviations):+.0f} to {max(deviations):+.0f}",
                "Over [K]": f"{temperatures[0]:.0f}-{temperatures[-1]:.0f}",
                "From": f"`{graded.better_method}`",
                "Other witnesses": len(graded.witnesses) - 1,
            }
        )
    return pd.DataFrame(rows)


if __name__ == "__main__":
    print(counts().to_string(index=False), contradicted().to_string(index=False), sep="\n\n")
