"""A user's measurements for a fluid or mixture: the file readers, given the chemistry that they lack."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..core import properties
from ..core.composition import is_mixture
from ..core.errors import NoSuchStateError
from ..core.gases import find_gas
from ..core.names.substances import listed_CAS
from ..core.notices import quiet
from ..core.properties import Property
from ..core.ranges import Array, Mask
from ..core.wilson import wilson_slope
from ..files.collection import Data as Data
from ..files.collection import list_sources, read_measurements, read_phase_equilibria
from ..files.equilibria.points import Equilibria
from ..files.measured.reader import Request
from ..files.measurements import OF_STATE, Measurements
from ..files.tables.table import ReadOptions
from ..files.thermoml.document import read_series
from ..files.wanted_fluid import Component, Compound
from ..mixtures.components import fractions_by_CAS
from ..reference.identifiers.identify import identify
from ..reference.library import CAS_by_alias
from ..reference.pure import Fluid, find_fluid
from ..reference.state_values import state_value

_NEAR_SATURATION = 1.1
"""Within this factor of the vapor pressure, the value tells the phase better than the pressure does."""
_NEAR_ESTIMATE = 3.0
"""The same, where the vapor pressure is estimated from the critical point."""
_LEAST_FOR_A_LIQUID = {properties.DENSITY: 250.0, properties.VISCOSITY: 4e-5, properties.CONDUCTIVITY: 0.05}
"""Between the gas and the liquid, for the heavy fluids that have no reference equation."""
_TERMINAL_ATOMS = {"H", "F", "Cl", "Br", "I"}


class _Record(NamedTuple):
    """What ``chemicals`` knows of a substance."""

    name: str
    MW: float
    formula: str
    InChI: str
    InChI_key: str
    synonyms: frozenset[str]


@lru_cache(maxsize=1024)
def _record(CAS: str) -> _Record:
    from chemicals.identifiers import search_chemical

    with suppress(ValueError):
        if CAS:
            found = search_chemical(CAS)
            names = frozenset(name.lower() for name in (found.common_name, *found.synonyms))
            identity = found.formula, found.InChI or "", found.InChI_key or ""
            return _Record(found.common_name.lower(), found.MW, *identity, names)
    fluid = find_fluid(CAS)
    name = fluid.name.lower() if fluid else CAS or "the fluid"
    return _Record(name, fluid.MW if fluid else np.nan, "", "", "", frozenset({name}))


@lru_cache(maxsize=4096)
def _CAS_of(name: str) -> str | None:
    try:
        return identify(name)[0]
    except ValueError:
        return None


def _is_common(name: str) -> bool:
    """Whether a name is known without the large database, which takes seconds to load."""
    from chemicals.identifiers import pubchem_db

    if re.fullmatch(r"(?i)no|c\d+", name):
        return False  # an answer, or the number of a sample
    spelled_out = len(name) > 4 and pubchem_db.search_name(name.lower(), autoload=False)
    return bool(find_gas(name) or listed_CAS(name) or name.lower() in CAS_by_alias() or spelled_out)


@lru_cache(maxsize=4096)
def _substances(name: str, thorough: bool) -> frozenset[str] | None:
    if not 1 < len(name) < 100:
        return None
    if is_mixture(name):
        with suppress(ValueError), quiet():
            return frozenset(fractions_by_CAS(name))
        return None
    if len(parts := re.split(r"\s*[+/]\s*", name)) > 1 and all(parts):
        found = [_substances(part, thorough) for part in parts]
        return frozenset().union(*filter(None, found)) if all(found) else None
    CAS = _CAS_of(name) if thorough or _is_common(name) else None
    return frozenset({CAS}) if CAS else None


@lru_cache(maxsize=4096)
def _atoms(formula: str) -> dict[str, float]:
    from chemicals.elements import nested_formula_parser

    try:
        return dict(nested_formula_parser(formula.replace(" ", "")))
    except (ValueError, IndexError, KeyError):
        return {}


def _spellings(name: str) -> Iterator[str]:
    """An index name is inverted, as in "ethane, pentafluoro-", or qualified, as in "nitrogen, diatomic"."""
    yield name
    parent, _, rest = name.partition(", ")
    if rest.endswith("-") and ", " not in rest:
        yield from (rest[:-1] + parent, rest + parent)
    elif rest.lower() in ("diatomic", "molecular", "normal"):
        yield parent


def _by_name(compound: Compound) -> Iterator[str]:
    """The substances that a compound's names stand for, less those that its formula rules out."""
    for CAS in filter(None, (_CAS_of(text) for name in compound.names for text in _spellings(name))):
        if _fits(compound.formula, _record(CAS).formula):
            yield CAS


def _fits(formula: str, other: str) -> bool:
    return not (_atoms(formula) and _atoms(other)) or _atoms(formula) == _atoms(other)


def _spin(names: Sequence[str]) -> set[str]:
    """Ortho- and parahydrogen share their formula and InChI with normal hydrogen."""
    return set(re.findall(r"(ortho|para)[- ]?(?:hydrogen|deuterium)", " ".join(names).lower()))


def _is(compound: Compound, CAS: str) -> bool:
    record = _record(CAS)
    if not _fits(compound.formula, record.formula):
        if compound.names and compound.names[0].lower() == record.name:
            raise ValueError(f"{compound} is passed over, as its formula is given as {compound.formula}.")
        return False
    if _spin(compound.names) != _spin([record.name]):
        return False
    if compound.CAS == CAS:
        return True
    InChI = compound.InChI.partition("/")[2]
    for given, known, mark in ((InChI, record.InChI, "/[bt]"), (compound.InChI_key, record.InChI_key, "-")):
        if given and known:
            # Databases differ in how much stereochemistry they give, so there the name decides.
            if given == known or re.split(mark, given)[0] != re.split(mark, known)[0]:
                return given == known
            break
    if named := next(_by_name(compound), None) or _CAS_of(compound.CAS):
        return named == CAS
    atoms = _atoms(compound.formula)
    if not (atoms and record.formula):
        return False
    skeleton = sum(count for atom, count in atoms.items() if atom not in _TERMINAL_ATOMS)
    if skeleton <= 1 or sum(atoms.values()) <= 3:
        return True  # It has no isomers.
    raise ValueError(
        f"{compound} is passed over: it has the formula of {record.name}, but may be an isomer, as its "
        "name is unknown."
    )


def _saturated_value(fluid: Fluid, quantity: Property, T: float) -> float:
    if quantity not in OF_STATE:
        return fluid.value(quantity, T, "saturation")
    assert quantity.phase
    density = fluid.value(properties.GAS_DENSITY.in_phase(quantity.phase), T, "saturation")
    return state_value(fluid, OF_STATE[quantity], T, 1000 * density / fluid.MW)


def _saturated(fluid: Fluid, quantity: Property, T: Array) -> Array:
    """A property's size along the saturation curve, interpolated so that a million rows cost no more."""
    inside = (T >= fluid.T_triple) & (T <= fluid.Tc)
    nodes = np.unique(T[inside])
    if len(nodes) > 400:
        nodes = np.linspace(nodes[0], nodes[-1], 400)
    logs = np.full(len(nodes), np.nan)
    for index, node in enumerate(nodes.tolist()):
        with suppress(NoSuchStateError):
            logs[index] = np.log(abs(_saturated_value(fluid, quantity, node)))
    if not len(nodes):
        return np.full(len(T), np.nan)
    return np.where(inside, np.exp(np.interp(T, nodes, logs)), np.nan)


class Sought:
    """The fluid or mixture whose measurements are wanted. It is the readers' ``Subject``."""

    def __init__(
        self, CASs: Sequence[str], MWs: Sequence[float] | None = None, zs: Sequence[float] | None = None
    ) -> None:
        masses = MWs or [_record(CAS).MW for CAS in CASs]
        self.MW = float(np.dot(zs, masses)) if zs else np.nan
        self.components = [
            Component(CAS, _record(CAS).name, MW) for CAS, MW in zip(CASs, masses, strict=True)
        ]

    def substances(self, name: str, thorough: bool = False) -> frozenset[str] | None:
        own = (part for part in self.components if name.lower() in (part.name, part.CAS))
        if part := next(own, None):
            return frozenset({part.CAS})
        return _substances(name.strip(), thorough)

    def match(self, compound: Compound) -> str | None:
        doubt = None
        for component in self.components:
            try:
                if _is(compound, component.CAS):
                    return component.CAS
            except ValueError as error:
                doubt = error
        if doubt:
            raise doubt
        return None

    @cached_property
    def _fluid(self) -> Fluid | None:
        return None if self.components[1:] else find_fluid(self.components[0].CAS)

    def saturation_pressures(self, T: Array) -> Array:
        return (
            _saturated(self._fluid, properties.VAPOR_PRESSURE, T) if self._fluid else np.full(len(T), np.nan)
        )

    def _boiling(self, T: Array) -> tuple[Array, float]:
        """The pressure that parts gas from liquid, NaN if unknown, and the factor by which it may be off."""
        if fluid := self._fluid:
            curve = self.saturation_pressures(np.clip(T, fluid.T_triple, fluid.Tc))
            return np.where(T > fluid.Tc, np.inf, curve), _NEAR_SATURATION
        import chemicals

        CAS = self.components[0].CAS
        Tc, Pc, omega = (find(CAS) if CAS else None for find in (chemicals.Tc, chemicals.Pc, chemicals.omega))
        if self.components[1:] or not (Tc and Pc and omega):
            return np.full(len(T), np.nan), _NEAR_ESTIMATE
        return np.where(T > Tc, np.inf, Pc * np.exp(wilson_slope(omega) * (1 - Tc / T))), _NEAR_ESTIMATE

    def _distances(self, quantity: Property, T: Array, values: Array) -> Array:
        """How far each value is from the gas's and from the liquid's, as a logarithm. NaN if unknown."""
        both = [q for q in (*properties.ALL_PROPERTIES, *OF_STATE) if q.kind is quantity.kind and q.medium]
        if (fluid := self._fluid) and (quantity in OF_STATE or all(map(fluid.has, both))):
            typical = np.array([_saturated(fluid, each, T) for each in both])
        else:
            least = np.nan if self.components[1:] else _LEAST_FOR_A_LIQUID.get(quantity.kind, np.nan)
            typical = np.array([[least / 2], [least * 2]])
        with np.errstate(all="ignore"):
            return np.asarray(np.abs(np.log(np.abs(values) / typical)))

    def phases_by_density(self, T: Array, P: Array | None, densities: Array) -> tuple[Mask, Mask]:
        gas, liquid = np.ones((2, len(T)), bool)
        if self._fluid:
            rows = gas & (
                True if P is None else abs(P / self.saturation_pressures(T) - 1) < _NEAR_SATURATION - 1
            )
            to_gas, to_liquid = self._distances(properties.GAS_DENSITY, T[rows], densities[rows])
            clear = np.minimum(to_gas, to_liquid) < np.log(_NEAR_SATURATION)
            gas[rows], liquid[rows] = ~(clear & (to_gas > to_liquid)), ~(clear & (to_gas < to_liquid))
        return gas, liquid

    def phases(self, quantity: Property, T: Array, P: Array | None, values: Array) -> tuple[Mask, Mask]:
        with np.errstate(all="ignore"):
            boiling, factor = self._boiling(T)
            excess = np.where(np.isinf(boiling), 0.0, np.nan if P is None else P / boiling)
            gas, liquid = ~(excess > factor), ~(excess < 1 / factor)
        if quantity.kind is properties.MOLAR_HEAT_CAPACITY and self._fluid:
            gas[:] = True  # Tables give the ideal gas's at 1 bar even where the fluid is a liquid.
        if (unsure := gas & liquid).any():
            to_gas, to_liquid = self._distances(quantity, T[unsure], values[unsure])
            gas[unsure], liquid[unsure] = ~(to_gas > to_liquid), ~(to_gas < to_liquid)
        return gas, liquid


def read_data(
    data: Data,
    quantities: Sequence[Property],
    CASs: Sequence[str],
    options: ReadOptions | None = None,
    *,
    MWs: Sequence[float] | None = None,
    zs: Sequence[float] | None = None,
    has_pressure: bool = False,
) -> list[Measurements]:
    """The measurements of a fluid or mixture, one entry for each of ``quantities`` that ``data`` holds.

    ``data`` is a frame, a table, a ThermoML file, a folder of ThermoML files, or a list of those.
    ``has_pressure`` says that the user gives the pressure for a table that has none.
    """
    return read_measurements(data, Request(quantities, Sought(CASs, MWs, zs), has_pressure), options or {})


def read_equilibria(
    data: Data,
    CASs: Sequence[str],
    options: ReadOptions | None = None,
    *,
    T: float | None = None,
    P: float | None = None,
) -> Equilibria:
    """The measured bubble and dew points of a mixture, with their fractions in the order of ``CASs``.

    ``T`` or ``P`` serves a table that does not give its own. It picks no rows.
    """
    return read_phase_equilibria(data, Sought(CASs), options or {}, T, P)


def systems_in(data: Data) -> list[tuple[str, ...]]:
    """The CAS numbers of each fluid and mixture in some ThermoML files, as far as they can be identified."""

    def CAS_of(compound: Compound) -> str:
        with suppress(ValueError):
            return next((CAS for CAS in _by_name(compound) if _is(compound, CAS)), "")
        return ""

    files = [source for source in list_sources(data)[0] if isinstance(source, Path)]
    systems = {series.compounds for path in files for series in read_series(path)}
    return sorted({CASs for system in systems if (CASs := tuple(sorted(map(CAS_of, system)))) and all(CASs)})
