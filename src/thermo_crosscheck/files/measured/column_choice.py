"""Which columns of a header hold the state, and which the properties that are wanted."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from ...core.properties import (
    ALL_PROPERTIES,
    GAS_DENSITY,
    MOLAR_ENERGY,
    VAPOR_PRESSURE,
    VISCOSITY,
    Phase,
    Property,
)
from .. import units
from ..measurements import OF_STATE, NoMeasurementsError
from ..tables.columns import Found, Header
from ..tables.headers import Role, read_header
from ..wording import listed
from .roles import FLUID, KINEMATIC_VISCOSITY, PHASE, PRESSURE, TEMPERATURE, VOLUME, vague_role, value_role
from .uncertainties import find_uncertainty

_NOT_CHOSEN = "as named"
"""A key that no option has, so that a role finds its columns by their names alone."""
_ANY_VOLUME = replace(VOLUME, key=_NOT_CHOSEN)
_READ = (*ALL_PROPERTIES, *OF_STATE)


def named_positions(header: Header, quantity: Property) -> list[int]:
    """The columns whose names and units are a property's, whatever the options say."""
    role = value_role(quantity, _NOT_CHOSEN)
    positions, labels = header.positions(role, quantity.medium), header.readings(role)
    return [i for i in positions if labels[i].unit or not labels[i].spelling]


def held_in(header: Header, position: int) -> list[str]:
    """The names of the properties that a column may hold."""
    label = header.labels[position]
    readings = ((quantity, read_header(label, value_role(quantity))) for quantity in _READ)
    fitting = [
        (q, one) for q, one in readings if one.fits and (one.unit or (not one.spelling and len(label) > 1))
    ]
    return list(dict.fromkeys(q.name for q, one in fitting if not q.medium or one.phase in ("", q.medium)))


def _with_unit(header: Header, role: Role, phase: Phase | None) -> list[int]:
    """The best columns for a role, if they are in a unit of its kind."""
    given = bool(role.kind and units.find_unit(header.given_unit(role), role.kind))
    return [i for i in header.positions(role, phase) if given or read_header(header.labels[i], role).unit]


class Selection:
    """Of several properties any may be there, and one that cannot be read does not stop the others."""

    def __init__(self, header: Header, quantities: Sequence[Property], has_pressure: bool) -> None:
        self._header, self._several = header, len({quantity.name for quantity in quantities}) > 1
        self.T = header.find(TEMPERATURE)
        header.find(PHASE)
        header.worded.update(header.positions(FLUID)[:1])
        self.errors: list[ValueError] = []
        wanted = [*ALL_PROPERTIES, *(quantity for quantity in quantities if quantity in OF_STATE)]
        by_name = {quantity: named_positions(header, quantity) for quantity in wanted}
        self._vapor_pressures = by_name[VAPOR_PRESSURE]
        marked = [(value_role(q), i) for q, positions in by_name.items() if q.phase for i in positions]
        marked += [(_ANY_VOLUME, i) for i in _with_unit(header, _ANY_VOLUME, None)]
        self.both_phases = {read_header(header.labels[i], role).phase for role, i in marked} >= {
            "gas",
            "liquid",
        }
        """A table with both a liquid and a vapor column is along the saturation curve."""
        self._state_is_plain = self.both_phases or not marked
        self.values: dict[Property, Found] = {}
        for quantity in quantities:
            try:
                if column := self._converted(quantity) or self._value(quantity):
                    self.values[quantity] = column
            except ValueError as error:
                self.errors.append(error)
        if not self.values:
            raise self.errors[0] if self.errors else self._nothing(quantities)
        self.P: Found | None = None
        self.saturation: Found | None = None
        if any(quantity.medium for quantity in self.values):
            self._find_pressure(has_pressure)
        self.densities = {
            medium: self._density(medium) for quantity in self.values if (medium := quantity.medium)
        }
        """By phase, a column of density or of volume, whether or not that is compared."""
        self.uncertainties = {
            column.position: find_uncertainty(header, column) for column in self.values.values()
        }

    def _density(self, phase: Phase) -> Found | None:
        header, role = self._header, value_role(GAS_DENSITY.in_phase(phase), _NOT_CHOSEN)
        with suppress(ValueError):  # A column that is not asked for must not stop the others.
            found = header.among(role, named_positions(header, GAS_DENSITY.in_phase(phase)))
            return found or header.among(_ANY_VOLUME, _with_unit(header, _ANY_VOLUME, phase))
        return None

    def _converted(self, quantity: Property) -> Found | None:
        """A volume for a density; or for a viscosity a kinematic one, with a density beside it."""
        header, role = self._header, VOLUME if quantity.is_density else KINEMATIC_VISCOSITY
        if not quantity.phase or not (quantity.is_density or quantity.kind is VISCOSITY):
            return None
        own = value_role(quantity)
        if own.kind and units.find_unit(header.given_unit(own), own.kind):
            return None  # The user's unit overrules the header's.
        positions = _with_unit(header, role, quantity.phase)
        if not positions or set(header.positions(value_role(quantity), quantity.phase)) - set(positions):
            return None
        if role is KINEMATIC_VISCOSITY and not self._density(quantity.phase):
            raise ValueError(
                f"In {header.name}, {header.quoted(positions)} is a kinematic viscosity. "
                "Add a column with the density, so that it can be converted."
            )
        return header.among(role, positions)

    def _find_pressure(self, has_pressure: bool) -> None:
        header = self._header
        self.P = header.find(PRESSURE, but=self._vapor_pressures)
        if self.P or has_pressure or header.is_settled(PRESSURE):
            return
        stated = all(units.PRESSURE in dict(column.label.stated) for column in self.values.values())
        if not (stated or self.both_phases):
            header.refuse_suspects(PRESSURE, self._vapor_pressures, ", give one pressure with --P")
        role = value_role(VAPOR_PRESSURE, _NOT_CHOSEN)
        if usable := [i for i in self._vapor_pressures if header.readings(role)[i].unit]:
            self.saturation = header.column(role, usable[0])

    def _is_of_kind(self, role: Role, position: int) -> bool:
        """With no property named, a column is taken only for one that its unit allows."""
        label, given = read_header(self._header.labels[position], role), self._header.given_unit(role)
        if label.unit or (given and role.kind and units.find_unit(given, role.kind)):
            return True
        if self._header.is_settled(role) or label.rank is None:
            return label.rank is not None and not label.spelling
        # A lone letter with another unit, or with none, is something else: k (1/s).
        return len(self._header.labels[position].split()[0]) > 1 or not units.is_unit(label.spelling)

    def _value(self, quantity: Property) -> Found | None:
        header, role = self._header, value_role(quantity)
        positions = header.positions(role, quantity.medium)
        if quantity.kind is MOLAR_ENERGY and not header.is_settled(role):
            # Beside h_liq, h_vap is the vapor's enthalpy.
            of_liquid = any(
                one.phase == "liquid" and one.unit and not one.fits for one in header.readings(role).values()
            )
            positions = [
                i
                for i in positions
                if not (of_liquid and header.labels[i][:1] in "hHeE" and "of" not in header.labels[i])
            ]
        if not positions and not header.is_settled(role):
            if quantity is VAPOR_PRESSURE:
                return self._plain_pressure(role)
            vague = header.positions(vague_role(quantity), quantity.medium)
            if not [
                i
                for i in header.suspects(role, vague)
                if header.readings(role)[i].rank is not None or header.readings(role)[i].unit
            ]:
                role, positions = vague_role(quantity), vague
                positions = [i for i in vague if not self._several or header.readings(role)[i].unit]
        if self._several or (quantity in OF_STATE and positions[1:]):
            positions = [i for i in positions if self._is_of_kind(role, i)]
        if (self._several or quantity in OF_STATE) and header.is_settled(role) and quantity.medium:
            positions = [
                i for i in positions if read_header(header.labels[i], role).phase in ("", quantity.medium)
            ]
        return header.among(role, positions)

    def _plain_pressure(self, role: Role) -> Found | None:
        """The pressure of a table that has no other property, or is along the saturation curve."""
        header = self._header
        if header.positions(PHASE) or (self._several and not self._state_is_plain):
            return None
        as_value = Role(role.key, role.what, role.kind, PRESSURE.names, places=PRESSURE.places)
        if not (positions := header.positions(PRESSURE)):
            return None if self._several else header.find(vague_role(VAPOR_PRESSURE))
        return header.among(as_value if header.given_unit(role) else PRESSURE, positions)

    def _nothing(self, quantities: Sequence[Property]) -> ValueError:
        header = self._header
        held = listed(
            dict.fromkeys(name for i in range(len(header.labels[:200])) for name in held_in(header, i))
        )
        others = f" It may hold {held}, which can be named." if held else ""
        if not self._several:
            return ValueError(f"{header.lacks(value_role(quantities[0]))}{others}")
        return NoMeasurementsError(
            f"No column of {header.name} is named as a property that is compared when none is named. "
            f"Its columns are: {listed(header.labels)}.{others} Name the property, and its column with "
            "--column value=NAME."
        )
