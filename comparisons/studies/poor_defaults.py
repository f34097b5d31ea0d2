"""Where thermo's default is far from the best method, over every fluid and property."""

import thermo_crosscheck as xc

COLUMNS = {
    "fluid": "Fluid",
    "property": "Property",
    "default": "Default",
    "default_aape": "Mean %",
    "independent": "Best independent method",
    "independent_aape": "Its mean %",
    "grade": "Against",
}


def worst():
    result = xc.audit(properties="all", workers=1, progress=False)
    poor = result.poor_defaults().reset_index()
    table = poor.drop_duplicates("property").head(8)
    table = table.assign(default="`" + table.default + "`", independent="`" + table.independent + "`")
    fluids, gases = len(result.summary.index.levels[0]), (poor.property == "gas-density").sum()
    return [
        f"Over {fluids} fluids and all eleven properties, the default is far from the best in {len(poor)} of "
        f"{len(result.defaults)} cases.\nOf those, {gases} are the ideal gas's density, and "
        f"{(poor.grade == 'estimate').sum()} are against an estimate.\n"
        f"In {len(result.disputes)} cases there is no verdict. The worst, one for a property:",
        table[list(COLUMNS)].rename(columns=COLUMNS),
    ]
