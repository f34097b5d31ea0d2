"""From the rows of a table to the measurements of each property."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ...core.properties import COMPARABLE, DILUTE_GAS, MOLAR_VOLUME, VAPOR_PRESSURE, Property
from ...core.ranges import Array, Mask, Values
from ..measurements import OF_STATE, DataSet, Measurements, NoMeasurementsError, join
from ..tables.block import Block, Numbers
from ..tables.columns import DoubtError, Found, Header
from ..tables.headers import Role
from ..tables.layout import Layout
from ..tables.sources import Source
from ..tables.table import ReadOptions, Table
from ..wanted_fluid import Subject, completed, is_subject, molar_mass
from . import fractions, rows, titles_and_comments, uncertainties
from .column_choice import Selection, held_in
from .roles import FLUID, IDEAL, KINEMATIC_VISCOSITY, PHASE, PRESSURE, TEMPERATURE, VOLUME, value_role
from .states import condition, fill_dittos, kept_rows, unsound

_ROUNDING = 0.02
"""A table whose pressures are all this near the vapor pressure is a rounded saturation table."""
_FAR = 1.5
"""A pressure that is this factor from the vapor pressure is not meant to be it."""
_SAMPLE = 200


@dataclass(frozen=True)
class Request:
    quantities: Sequence[Property]
    subject: Subject
    has_pressure: bool = False
    """Whether the user gives a pressure for a table that has none."""


class _Reader:
    """Reads the rows under one header."""

    def __init__(self, request: Request, layout: Layout, keys: dict[str, str], header: Header) -> None:
        self._request, self._layout, self._header, self._subject = request, layout, header, request.subject
        if not header.positions(TEMPERATURE) and header.suspects(TEMPERATURE):
            raise header.lacks(TEMPERATURE)
        self._columns = Selection(header, request.quantities, request.has_pressure)
        self._fraction_columns = fractions.FractionColumns(header, request.subject, keys)

    def __call__(self, block: Block) -> tuple[list[Measurements], list[ValueError]]:
        self._block, self._faults = block, block.faults(self._layout.text_lines)
        self._numbers: dict[tuple[int, Role], Numbers] = {}
        self._data = ~np.any(list(self._faults.values()), axis=0)
        states = [column for column in (self._columns.T, self._columns.P) if column]
        fill_dittos(block, [*states, *self._fraction_columns.columns], self._data)
        self._composition = self._fraction_columns.read(block, self._layout, self._data)
        has_fractions = bool(self._composition.fractions)
        if not self._composition.is_numbered:
            self._faults |= rows.other_fluids(block, self._layout, self._subject, self._data, has_fractions)
        self._faults |= self._composition.faults
        self._phases = rows.phases(block, self._layout, self._data)
        found, errors = [], list(self._columns.errors)
        for quantity, column in self._columns.values.items():
            try:
                found += self._measurements(quantity, column)
            except ValueError as error:
                errors.append(error)
        if not found:
            raise errors[0]
        return found, errors

    def _read(self, column: Found) -> Numbers:
        key = column.position, column.role
        if key not in self._numbers:
            by_mole = (
                any(one.unit and one.unit.mass_power for one in (column, *column.twins))
                or column.unit is None
            )
            self._numbers[key] = self._block.numbers(column, self._MW if by_mole else 1000.0)
            if column.unit and column.unit.mass_power and np.isnan(self._MW).all():
                raise ValueError(
                    f"The unit of {column.header!r} needs the mixture's molar mass, so {self._header.name} "
                    "must give the fractions of all components but one."
                )
        return self._numbers[key]

    @cached_property
    def _MW(self) -> Values:
        if not self._subject.components[1:]:
            return self._subject.components[0].MW
        whole = completed(self._composition.fractions, self._subject)
        if whole:
            return molar_mass(whole, self._subject)
        return np.nan if self._composition.fractions else self._subject.MW

    def _densities(self, quantity: Property) -> Array:
        """Each row's density, for the use of another property. NaN if there is none that can be read."""
        block, column = self._block, quantity.medium and self._columns.densities[quantity.medium]
        if column:
            used, count = set(block.used), len(block.notes)
            try:
                values = block.numbers(column, self._MW).values
                return np.where(values > 0, values, np.nan) ** (-1 if column.role.kind is VOLUME.kind else 1)
            except ValueError:
                pass
            finally:
                block.used, block.notes[count:] = used, []
        return np.full(len(block), np.nan)

    def _in_own_terms(self, quantity: Property, column: Found, written: Array) -> Array:
        """A volume as a density, and a kinematic viscosity as a dynamic one."""
        if column.role is VOLUME:
            self._block.notes.append(f"The density is taken as the inverse of {column.header!r}.")
            return np.divide(1, written, out=written.copy(), where=written > 0)
        if column.role is KINEMATIC_VISCOSITY and quantity.phase:
            density = self._columns.densities[quantity.phase]
            assert density
            self._read(density)
            self._block.notes.append(f"The viscosity is taken as {column.header!r} times {density.header!r}.")
            return written * self._densities(quantity)
        return written

    def _condition(self, role: Role, column: Found | None, value: Found) -> Numbers | None:
        is_given = role is PRESSURE and self._request.has_pressure
        return condition(self._block, self._layout, role, column, value, is_given)

    def _against_saturation(self, T: Array, P: Array, kept: Mask) -> Array:
        """The ratio of P to the vapor pressure in a sample of the rows; NaN where that is unknown."""
        some = np.flatnonzero(kept & (P > 0) & (T > 0))
        some = some[np.linspace(0, len(some) - 1, min(len(some), _SAMPLE)).astype(int)]
        return np.asarray(P[some] / self._subject.saturation_pressures(T[some]))

    def _is_far_from_saturation(self, T: Array, P: Array) -> bool:
        gaps = np.abs(np.log(self._against_saturation(T, P, self._data)))
        return bool(np.sum(gaps > np.log(_FAR)) > len(gaps) / 2)

    def _state(self, quantity: Property, value: Found, T: Array) -> tuple[Numbers | None, bool]:
        """The pressure, and whether the rows are said to be at saturation."""
        columns = self._columns
        marks = [one.label.saturated for one in (value, columns.T, columns.P) if one]
        if self._phases:
            marks.append(bool(self._phases[2][self._data].all()))
        said = any(marks) or (columns.both_phases and not value.label.stated)
        P = (
            self._condition(PRESSURE, columns.P, value)
            if columns.P or value.label.stated or not said
            else None
        )
        if P is None and quantity.phase and not (said or self._request.has_pressure):
            if columns.saturation and np.isfinite(self._read(columns.saturation).values[self._data]).all():
                P, said = self._read(columns.saturation), True
                self._block.notes.append(f"The rows are taken to be at {columns.saturation.header!r}.")
            elif not self._header.is_settled(PRESSURE) and titles_and_comments.says_saturated(
                self._layout.remarks
            ):
                said = True
                self._block.notes.append("The rows are taken to be at saturation, as a title says.")
        return P, said and not (P and self._is_far_from_saturation(T, P.values))

    def _phase_rows(
        self, quantity: Property, column: Found, T: Array, P: Array | None, saturated: bool, values: Array
    ) -> tuple[dict[str, Mask], Mask]:
        """The rows that are not of this property's phase: by reason, and those of another property."""
        place, nothing = int(quantity.medium == "liquid"), np.zeros(len(T), bool)
        if column.label.phase:
            return {}, nothing
        columns = self._columns
        rivals = [
            q for q, one in columns.values.items() if one.position == column.position and q is not quantity
        ]
        if any(rival.kind is not quantity.kind for rival in rivals):
            raise DoubtError(
                f"{self._header.name} does not say what {column.header!r} holds. Name the property."
            )
        gas, liquid = self._phases[:2] if self._phases else (~nothing, ~nothing)
        said = {f"its phase is not {quantity.medium}": ~(gas, liquid)[place]}
        if not (gas & liquid).any():
            return self._split(quantity, said, gas, liquid)
        # One row is of one phase, and its density tells which more surely than any other value.
        density = columns.densities[quantity.medium] if quantity.medium else None
        if density and not density.label.phase and not quantity.is_density and (saturated or P is not None):
            seen = self._subject.phases_by_density(T, None if saturated else P, self._densities(quantity))
            gas, liquid = np.where(gas & liquid, seen, (gas, liquid))
        if rivals or quantity.state == "ideal gas":
            gas, liquid = np.where(gas & liquid, self._subject.phases(quantity, T, P, values), (gas, liquid))
        other = ~(gas, liquid)[place]
        if not rivals:
            hint = "it is the liquid's: name liquid-heat-capacity to compare it"
            reason = hint if quantity.state == "ideal gas" else f"its density is not the {quantity.medium}'s"
            return {**said, reason: other}, nothing
        unsure = (gas & liquid & self._data & (T > 0) & (values > 0)).any()
        of_one_phase = quantity not in OF_STATE and all(each.phase for each in (quantity, *rivals))
        if unsure and P is None and not self._phases and of_one_phase:
            raise DoubtError(
                f"{self._header.name} does not say whether it is for the gas or the liquid. "
                "Name the property."
            )
        return self._split(quantity, said, gas, liquid) if quantity in OF_STATE else (said, other)

    @staticmethod
    def _split(
        quantity: Property, said: dict[str, Mask], gas: Mask, liquid: Mask
    ) -> tuple[dict[str, Mask], Mask]:
        """A property of either phase takes each row once."""
        if quantity not in OF_STATE:
            return said, np.zeros(len(gas), bool)
        return {}, (gas | ~liquid) == (quantity.phase == "liquid")

    def _measurements(self, quantity: Property, column: Found) -> list[Measurements]:
        block, name = self._block, self._header.name
        T = self._condition(TEMPERATURE, self._columns.T, column)
        if T is None:
            raise self._header.lacks(TEMPERATURE)
        written = self._read(column)
        value = written._replace(values=self._in_own_terms(quantity, column, written.values))
        is_ideal = quantity.state == "ideal gas"
        said_ideal = is_ideal and bool(column.label.words & IDEAL or "cp0" in column.header.lower())
        P, saturated = (
            self._state(quantity, column, T.values) if quantity.medium and not said_ideal else (None, False)
        )
        pressures = P.values if P else None
        needed, signed = [T, *([P] if P and not saturated else [])], list[Numbers]()
        is_signed = quantity.kind is MOLAR_VOLUME or (quantity in OF_STATE and OF_STATE[quantity].signed)
        (signed if is_signed else needed).append(value)
        xs = self._composition.fractions
        skipped = self._faults | unsound(needed, [*signed, *(Numbers(x, None, {}) for x in xs.values())])
        elsewhere = np.zeros(len(block), bool)
        if quantity.medium and not said_ideal:
            of_phase, elsewhere = self._phase_rows(
                quantity, column, T.values, pressures, saturated, value.values
            )
            skipped |= of_phase
        if is_ideal:
            real = np.full(len(block), saturated) | (pressures is not None and pressures > DILUTE_GAS.high)
            skipped["it is the real fluid's, and the methods give the ideal gas's: name cp to compare it"] = (
                real & ~elsewhere
            )
        kept, notes = kept_rows(block, skipped)
        if kept.any() and not (kept := kept & ~elsewhere).any():
            return []
        if not kept.any():
            raise ValueError(f"No row of {name} is usable for {quantity.name}. {' '.join(notes)}")
        if quantity.medium == "liquid" and self._composition.gas_only:
            raise DoubtError(self._composition.gas_only)
        if quantity is VAPOR_PRESSURE:
            self._check_vapor_pressure(column, T.values, value.values, kept)
        if pressures is not None and quantity.phase and not saturated:
            saturated = self._is_rounded_saturation(quantity, T.values, pressures, kept)
        stated = self._columns.uncertainties[column.position]
        spreads = stated and uncertainties.read_uncertainty(block, stated, column, written, self._MW)
        coverage = stated.coverage if stated and spreads is not None else ""
        spreads = written.spreads if spreads is None else spreads
        if spreads is not None and value.values is not written.values:
            spreads = spreads * value.values / np.where(kept, written.values, 1)
        has_pressure = pressures is not None and not saturated
        needs_state = quantity.phase and not (has_pressure or saturated or quantity.is_density)
        found = Measurements(
            quantity,
            name,
            T.values,
            pressures if has_pressure else None,
            value.values,
            saturated,
            xs,
            [f"{quantity.name}: {note}" for note in notes],
            spreads if spreads is not None and np.isfinite(spreads[kept]).any() else None,
            (DataSet(name, uncertainty=coverage),),
            np.zeros(len(block), np.intp),
            block.lines,
            self._densities(quantity) if needs_state else np.full(len(block), np.nan),
        )
        return [found.take(kept)]

    def _check_vapor_pressure(self, column: Found, T: Array, values: Array, kept: Mask) -> None:
        where = f"{column.header!r} in {self._header.name}"
        if np.ptp(T[kept]) > 0 and np.ptp(values[kept]) == 0:
            raise NoMeasurementsError(f"{where} is constant: it is an isobar, not a vapor pressure.")
        guessed = column.role is PRESSURE and self._request.quantities[1:] and len(self._header.labels) > 2
        if guessed and self._is_far_from_saturation(T, values):
            raise NoMeasurementsError(f"{where} is far from the vapor pressure, so it is not taken for one.")

    def _is_rounded_saturation(self, quantity: Property, T: Array, P: Array, kept: Mask) -> bool:
        """Whether the pressures are vapor pressures that rounding has put on the other phase's side."""
        excess = (self._against_saturation(T, P, kept) - 1) * (1 if quantity.phase == "gas" else -1)
        if rounded := bool((np.abs(excess) < _ROUNDING).all() and (excess > 5e-5).any()):
            self._block.notes.append(
                "The pressures are vapor pressures, so the rows are taken at saturation."
            )
        return rounded


def _hint(quantities: Sequence[Property], block: Block, position: int) -> list[str]:
    """The other properties that a column may hold, which has been passed over."""
    names = {quantity.name for quantity in quantities}
    return [name for name in held_in(block.header, position) if name not in names]


def read_table(source: Source, request: Request, options: ReadOptions) -> list[Measurements]:
    """One property must be there; of several, any may be."""
    keys = fractions.fraction_keys(options, request.subject)
    roles = [
        TEMPERATURE,
        PRESSURE,
        PHASE,
        *map(value_role, COMPARABLE[:-2]),
        *map(value_role, request.quantities),
        VOLUME,
        KINEMATIC_VISCOSITY,
    ]
    other_keys = [FLUID.key, uncertainties.KEY, fractions.ANY.key, *keys]
    table = Table(
        source, list(dict.fromkeys(roles)), options, other_keys, partial(is_subject, request.subject)
    )
    results = table.read(partial(_Reader, request, table.layout, keys)).values()
    parts = [part for found, _ in results for part in found]
    by_quantity = ([part for part in parts if part.quantity is quantity] for quantity in request.quantities)
    joined = [join(alike) for alike in by_quantity if alike]
    errors = dict.fromkeys(str(error) for _, errors in results for error in errors)
    joined[0].notes.extend([*table.account(partial(_hint, request.quantities)), *errors])
    return joined
