"""From a ThermoML file to its series of measurements, as the file states them."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element

import numpy as np

from ...core.ranges import Array
from ..measurements import Coverage, DataSet
from ..tables.sources import first_bytes
from ..wanted_fluid import Compound

_MAX_NESTING = 50
"""The format itself needs about ten levels."""
_UNCERTAINTIES: dict[str, Coverage] = {
    "nCombExpandUncertValue": "expanded",
    "nCombStdUncertValue": "standard",
    "nExpandUncertValue": "expanded",
    "nStdUncertValue": "standard",
}
"""The first that a series has is taken. A combined one includes the uncertainty of T and P."""


class Condition(NamedTuple):
    """A variable or a constraint, with its value in each row."""

    name: str
    """With its unit, as in ``Temperature, K``."""
    phase: str
    compound: Compound | None
    values: Array


@dataclass(frozen=True)
class Series:
    """One property of one system."""

    origin: DataSet
    compounds: tuple[Compound, ...]
    name: str
    """With its unit, as in ``Viscosity, Pa*s``."""
    phase: str
    compound: Compound | None
    """The one whose fraction is measured."""
    phases: frozenset[str]
    """All that are present, in equilibrium."""
    presentation: str
    conditions: tuple[Condition, ...]
    values: Array
    """NaN where the file gives a limit, or no number."""
    uncertainties: Array

    @property
    def is_direct(self) -> bool:
        """Whether the values are the property itself, and no ratio or difference."""
        return self.presentation in ("", "Direct value, X")


def is_xml(path: Path) -> bool:
    start = first_bytes(path).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return path.suffix.lower() == ".xml" or bool(re.match(rb"<(\?xml|!|(\w+:)?DataReport)", start))


def _text(element: Element, path: str) -> str:
    return " ".join((element.findtext(path) or "").split())


def _number(text: str | None) -> float:
    try:
        value = float(text or "nan")
    except ValueError:
        return math.nan
    return value if math.isfinite(value) else math.nan


def _citation(element: Element, source: str) -> DataSet:
    # The archive adds given names in brackets: "Jeong, K.[Keesin]".
    authors = [(author.text or "").partition("[")[0].strip() for author in element.findall("sAuthor")]
    year = _text(element, "yrPubYr") or _text(element, "TRCRefID/yrYrPub")
    known_year = int(year) if re.fullmatch("[0-9]{4}", year) else None
    return DataSet(source, tuple(filter(None, authors)), known_year, _text(element, "sDOI"))


def _keys(element: Element) -> list[tuple[str, str]]:
    """The numbers by which a file refers to a compound."""
    paths = ("RegNum/nOrgNum", "RegNum/nCASRNum", "nCompIndex")
    return [(path, number) for path in paths if (number := _text(element, path))]


def _compound(element: Element) -> Compound:
    tags = ("sCommonName", "sIUPACName", "sCASName")
    names = [" ".join((name.text or "").split()) for tag in tags for name in element.findall(tag)]
    digits = _text(element, "RegNum/nCASRNum").replace("-", "")
    return Compound(
        tuple(filter(None, names)),
        _text(element, "sFormulaMolec"),
        _text(element, "sStandardInChI"),
        _text(element, "sStandardInChIKey"),
        f"{digits[:-3]}-{digits[-3:-1]}-{digits[-1]}" if digits else "",
    )


class _Block:
    """A ``PureOrMixtureData`` element."""

    def __init__(self, element: Element, compounds: dict[tuple[str, str], Compound]) -> None:
        self._element, self._compounds = element, compounds
        self._rows = element.findall("NumValues")

    def _referred(self, element: Element) -> Compound | None:
        keys = _keys(element)
        if keys and keys[0] not in self._compounds:
            raise ValueError(f"it refers to compound {keys[0][1]}, which it does not describe")
        return self._compounds[keys[0]] if keys else None

    def _cells(self, tag: str, number_tag: str) -> dict[str, dict[int, Element]]:
        """The cells of each variable or property, by row."""
        cells: dict[str, dict[int, Element]] = {}
        for index, row in enumerate(self._rows):
            for cell in row.findall(tag):
                cells.setdefault(_text(cell, number_tag), {})[index] = cell
        return cells

    def _condition(self, element: Element, values: Array) -> Condition:
        identity = element.find(f"{element.tag}ID")
        if identity is None:
            raise ValueError(f"a {element.tag} does not say what it is")
        phase = _text(element, "VarPhaseID/eVarPhase") or _text(element, "ConstraintPhaseID/eConstraintPhase")
        return Condition(_text(identity, f"{element.tag}Type/*"), phase, self._referred(identity), values)

    def _conditions(self) -> Iterator[Condition]:
        for constraint in self._element.findall("Constraint"):
            value = _number(constraint.findtext("nConstraintValue"))
            yield self._condition(constraint, np.full(len(self._rows), value))
        cells = self._cells("VariableValue", "nVarNumber")
        for variable in self._element.findall("Variable"):
            values = np.full(len(self._rows), np.nan)
            for index, cell in cells.get(_text(variable, "nVarNumber"), {}).items():
                values[index] = _number(cell.findtext("nVarValue"))
            yield self._condition(variable, values)

    def series(self, origin: DataSet) -> Iterator[Series]:
        referred = [self._referred(component) for component in self._element.findall("Component")]
        compounds = tuple(compound or Compound(()) for compound in referred)
        phases = {_text(phase, "ePhase") for phase in self._element.findall("PhaseID")} - {""}
        conditions, all_cells = tuple(self._conditions()), self._cells("PropertyValue", "nPropNumber")
        for measured in self._element.findall("Property"):
            cells = all_cells.get(_text(measured, "nPropNumber"), {})
            rows, phase = np.array(list(cells), np.intp), _text(measured, "PropPhaseID/ePropPhase")
            coverage, uncertainties = _uncertainties(list(cells.values()))
            yield Series(
                replace(origin, uncertainty=coverage),
                compounds,
                _text(measured, "Property-MethodID/PropertyGroup/*/ePropName") or "An unnamed property",
                phase or (min(phases) if len(phases) == 1 else ""),
                next(map(self._referred, measured.findall("Property-MethodID")), None),
                frozenset({*phases, phase} - {""}),
                _text(measured, "ePresentation"),
                tuple(condition._replace(values=condition.values[rows]) for condition in conditions),
                np.array([_number(cell.findtext("nPropValue")) for cell in cells.values()]),
                uncertainties,
            )


def _uncertainties(cells: list[Element]) -> tuple[Coverage, Array]:
    for tag, coverage in _UNCERTAINTIES.items():
        stated = [next(cell.iter(tag), None) for cell in cells]
        values = np.array([math.nan if one is None else _number(one.text) for one in stated])
        if (values > 0).any():
            return coverage, np.where(values > 0, values, np.nan)
    return "", np.full(len(cells), np.nan)


def _read(path: Path) -> Iterator[Series]:
    from defusedxml.ElementTree import iterparse

    origin, tag = DataSet(path.name), ""
    compounds: dict[tuple[str, str], Compound] = {}
    with path.open("rb") as stream:
        events = iterparse(stream, events=("start", "end"))
        depth = 0
        for event, element in events:
            if event == "start":
                tag = element.tag = element.tag.rpartition("}")[2]
                if not depth and tag != "DataReport":
                    raise ValueError(f"its root is <{tag[:40]}>, where ThermoML has <DataReport>")
                if (depth := depth + 1) > _MAX_NESTING:
                    raise ValueError(f"its elements are nested more than {_MAX_NESTING} deep")
                continue
            depth -= 1
            if depth != 1:
                continue
            if element.tag == "Citation":
                origin = _citation(element, path.name)
            elif element.tag == "Compound":
                compounds |= dict.fromkeys(_keys(element), _compound(element))
            elif element.tag in ("PureOrMixtureData", "ReactionData"):
                yield from _Block(element, compounds).series(origin)
            element.clear()


def read_series(path: Path) -> list[Series]:
    """All that a file holds. A file that is broken anywhere gives nothing."""
    from defusedxml import DefusedXmlException

    first_bytes(path)
    try:
        return list(_read(path))
    except DefusedXmlException:
        reason = "it defines XML entities, which ThermoML has no use for and which can be unsafe"
    except SyntaxError as error:
        reason = f"it is not well-formed XML ({error})"
    except (ValueError, LookupError) as error:
        reason = str(error)
    raise ValueError(f"{path} cannot be read as ThermoML: {reason}.")
