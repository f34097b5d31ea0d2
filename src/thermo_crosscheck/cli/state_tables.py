"""The result of ``state_table`` as text."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from ..core.properties import REFERENCE
from ..core.state_properties import ENTHALPY, ENTROPY, STATE_PROPERTIES
from .output import paragraph, show_columns

if TYPE_CHECKING:
    import pandas as pd

    from ..core.user_terms import ShownUnit, UserTerms

_SHOWN_IN_FULL = 3
"""More states than this, with more properties than this, are shown in brief."""
_WHOLE_MODELS = {
    "as is": "",
    "DEFAULT": "DEFAULT is what thermo's Chemical or Mixture gives.",
    "PR": "PR is a Peng-Robinson flasher.",
    "SRK": "",
    "IDEAL": "",
}
_KINDS = {quantity.name: quantity.kind for quantity in (*STATE_PROPERTIES, ENTHALPY, ENTROPY)}
_SATURATED = {0: "saturated liquid", 1: "saturated vapor"}
_STATE = ["T", "P", "VF"]


def _unit(name: str, terms: "UserTerms") -> "ShownUnit":
    from ..core.user_terms import ShownUnit

    own = {"saturation-temperature": terms.T, "saturation-pressure": terms.P, "vapor-fraction": ShownUnit("")}
    return own[name] if name in own else terms.unit_of(_KINDS[name])


def _label(name: str, terms: "UserTerms") -> str:
    short = {"saturation-temperature": "temperature", "saturation-pressure": "pressure", "cp": "Cp"}
    return _unit(name, terms).label(short.get(name, name.replace("-of-", " of ").replace("r-f", "r f")))


def _number(value: float, unit: "ShownUnit") -> str:
    return "" if math.isnan(value) else unit.aligned(value)


def _gap(row: "pd.Series[float]", unit: "ShownUnit") -> str:
    """The deviation from the reference; for what has an arbitrary zero, the difference."""
    if not math.isnan(row.deviation):
        return f"{_signed(row.deviation, 1 if abs(row.deviation) < 99.9 else 0)} %"
    if math.isnan(row.difference):
        return ""
    difference = row.difference / unit.scale
    return _signed(difference, 3 if abs(difference) < 1 else 1)


def _signed(value: float, decimals: int) -> str:
    return f"{value:+.{decimals}f}" if round(value, decimals) else f"{0:.{decimals}f}"


def _cells(rows: "list[pd.Series[float] | None]", units: "list[ShownUnit]") -> list[str]:
    """Values with their deviations, which line up."""
    pairs = [
        ("", "")
        if row is None
        else (_number(row.value, unit), _gap(row, unit) * (str(row.method) != REFERENCE))
        for row, unit in zip(rows, units, strict=True)
    ]
    width = max(len(gap) for _, gap in pairs)
    return [f"{value} {f'({gap})' * bool(gap):>{width + 2}}" if width else value for value, gap in pairs]


def _state_names(states: "pd.DataFrame", names: set[str], terms: "UserTerms") -> tuple[str, list[str]]:
    """What all states share, and what tells each from the others."""
    parts = []
    if "saturation-temperature" not in names:
        parts.append([terms.T.text(T) for T in states["T"]])
    if "saturation-pressure" not in names:
        parts.append([terms.P.text(P) for P in states.P])
    if len(parts) == 1:
        parts.append([_SATURATED.get(VF, f"vapor fraction {VF:g}") for VF in states.VF])
    shared = ", ".join(part[0] for part in parts if len(set(part)) == 1)
    own = [", ".join(each) for each in zip(*(part for part in parts if len(set(part)) > 1), strict=True)]
    return shared, own or [""] * len(states)


def _show_grid(heading: str, table: "pd.DataFrame", key: str, terms: "UserTerms") -> None:
    """A row for each value of the column ``key``, and a column for each method."""
    lines = table.drop_duplicates(key)
    units = [_unit(name, terms) for name in lines.property]
    by_property = key == "property"
    columns = {heading: [_label(name, terms) if by_property else name for name in lines[key]]}
    for method, rows in table.groupby("method", sort=False):
        own = {row[key]: row for _, row in rows.iterrows()}
        columns[str(method)] = _cells([own.get(name) for name in lines[key]], units)
        if by_property:
            columns[str(method)].insert(0, rows.phase.iloc[0])
    if by_property:
        columns[heading].insert(0, "phase")
        columns = {name: _under_values(cells) for name, cells in columns.items()}
    else:
        columns = {heading: columns.pop(heading), "phase": list(lines.phase), **columns}
    show_columns(columns, right=set(table.method))


def _under_values(cells: list[str]) -> list[str]:
    """The phase, which is the first cell, ends where the values do."""
    gap = max(len(cell) - cell.rfind(" (") if cell.endswith(")") else 0 for cell in cells)
    fits = len(cells[0]) + gap <= max(map(len, cells))
    return [cells[0] + " " * gap * fits, *cells[1:]]


def _show_list(table: "pd.DataFrame", terms: "UserTerms") -> None:
    """A row for each property and method."""
    units = [_unit(name, terms) for name in table.property]
    labels = [_label(name, terms) for name in table.property]
    columns = {
        "": [label * (label != before) for label, before in zip(labels, ["", *labels], strict=False)],
        "method": list(table.method),
        "value": _cells([row for _, row in table.iterrows()], units),
    }
    show_columns(columns, right=["value"])


def _show_one(state: "pd.DataFrame", terms: "UserTerms") -> None:
    known = state[state.value.notna()]
    whole = known.method.isin([REFERENCE, *_WHOLE_MODELS])
    _show_grid(
        "",
        state[state.method.isin(known.method[whole]) & state.property.isin(known.property)],
        "property",
        terms,
    )
    if not whole.all():
        print()
        _show_list(known[~whole], terms)


def _show_brief(table: "pd.DataFrame", terms: "UserTerms") -> None:
    """The leading method's values, and the largest deviation of each of the others."""
    method = table.method.iloc[0]
    leading, lines = table[table.method == method], table.drop_duplicates("state")
    values = leading.pivot(index="state", columns="property", values="value").reindex(lines.state)
    columns = {"state": list(lines.state), "phase": list(lines.phase)}
    for name in leading.dropna(subset="value").property.unique():
        columns[_label(name, terms)] = [_number(value, _unit(name, terms)) for value in values[name]]
    paragraph(f"By {method}:")
    show_columns(columns, right=list(columns)[2:])
    others = table[(table.method != method) & table.difference.notna()]
    if len(others):
        size = others.deviation.fillna(others.difference).abs()
        worst = others.loc[size.groupby([others.property, others.method], sort=False).idxmax()]
        names = list(worst.property.unique())
        gaps = {"": [_label(name, terms) for name in names]}
        for other, rows in worst.groupby("method", sort=False):
            own = {row.property: _gap(row, _unit(row.property, terms)) for _, row in rows.iterrows()}
            gaps[str(other)] = [own.get(name, "") for name in names]
        print()
        paragraph("The largest deviation from it:")
        show_columns(gaps, right=list(gaps)[1:])
    print()
    paragraph("For every method's values, add --property NAME, or save them with -o FILE.")


def show_states(table: "pd.DataFrame", terms: "UserTerms") -> None:
    fluid, names = terms.name(table.attrs["fluid"]), set(table.property)
    states = table.drop_duplicates(_STATE)
    shared, own = _state_names(states, names, terms)
    table = table.merge(states[_STATE].assign(state=own), on=_STATE, how="left")
    # A state that has no values is in the notes.
    table = table[table.groupby("state").value.transform("count") > 0]
    if len(states) == 1 or len(states) <= _SHOWN_IN_FULL < len(names):
        for name, state in table.groupby("state", sort=False):
            paragraph(", ".join(filter(None, [fluid, shared, str(name)])))
            print()
            _show_one(state, terms)
            print()
        return
    paragraph(", ".join(filter(None, [fluid, shared])))
    print()
    if len(names) > _SHOWN_IN_FULL:
        _show_brief(table, terms)
        print()
        return
    for name, rows in table.groupby("property", sort=False):
        paragraph(f"{_label(str(name), terms)}:")
        _show_grid("state", rows, "state", terms)
        print()


def _legend(table: "pd.DataFrame") -> Iterator[str]:
    if table.attrs["reference"]:
        yield f"{REFERENCE} is {table.attrs['reference']}."
    yield from (text for method, text in _WHOLE_MODELS.items() if text and (table.method == method).any())
    if table.property.isin([ENTHALPY.name, ENTROPY.name]).any():
        yield "Enthalpy and entropy are zero for a pure ideal gas at 25 °C and 1 atm."


def _unjudged(rows: "pd.DataFrame") -> str:
    names = rows.property[rows.value.notna()].unique()
    what = "" if len(names) > _SHOWN_IN_FULL else f" for {' or '.join(names)}"
    return f" So no deviation is given{what}." * bool(len(names))


def state_notes(table: "pd.DataFrame") -> list[str]:
    """What the columns are, and each reason for a missing or doubtful value, once for a method."""
    notes = list(table.attrs["notes"])
    noted = table[table.note != ""]
    for method, rows in noted.groupby("method", sort=False):
        if method == REFERENCE or method in _WHOLE_MODELS:
            causes = rows.groupby("note", sort=False)
            texts = [f"{note}{_unjudged(same)}" for note, same in causes]
        else:
            texts = list(dict.fromkeys(f"{method}, {row.property}: {row.note}." for row in rows.itertuples()))
        notes += texts[:_SHOWN_IN_FULL]
        if len(texts) > _SHOWN_IN_FULL:
            notes.append(
                f"{method} has {len(texts) - _SHOWN_IN_FULL} more such notes. -o FILE saves them all."
            )
    return [" ".join(_legend(table)), *(f"Note: {note}" for note in notes)]
