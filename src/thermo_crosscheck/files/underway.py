"""The columns of a ship's or a mooring's CO2 record, under the names of NOAA, SOCAT, ICOS and PANGAEA."""

from collections.abc import Collection

from . import units
from .measured.roles import PRESSURE, TEMPERATURE
from .tables.columns import NONE, DoubtError, Found, Header
from .tables.headers import Role, read_header, words_of


def _paired(names: str, places: str) -> str:
    """Each name with each place, in either order."""
    pairs = [(name, place) for name in names.split("|") for place in places.split("|")]
    return "|".join(f"{name} {place}|{place} {name}" for name, place in pairs)


_EQUILIBRATOR = "equ|eq|equi|equil|equilibrator|equilibration|equilibrium"
_SEA = "sea|sea surface|surface|intake|in situ|situ|insitu|hull|ocean"
_WATER = "water|sw|seawater|sea water"
_AIR = "atm|air|atmos|atmospheric|atmosphere|baro|barometric|barometer|ambient|sea level"
_SENSORS = words_of("tsg sbe sbe21 sbe37 sbe38 sbe45 ctd")
_SUMMARIES = words_of("mean avg average corrected corr cal calibrated")
_ELSEWHERE = words_of(
    "air atm atmospheric licor li li7000 li820 li840 irga analyzer analyser cell cond condenser box drybox "
    "dry "
    "lab room dew dewpoint ambient internal board wet bulb"
)
_T_NAMES, _P_NAMES = TEMPERATURE.names[0], PRESSURE.names[0]
_X_NAMES = "xco2|x|co2|xco2water|xco2sw|xco2w"

T = Role(
    "T",
    "temperature",
    units.TEMPERATURE,
    (_paired(_T_NAMES, _EQUILIBRATOR), _T_NAMES),
    words_of("water"),
    _SUMMARIES,
)
T_SEA = Role(
    "T_sea",
    "sea temperature",
    units.TEMPERATURE,
    (f"sst|수온|{_paired(_T_NAMES, _SEA)}", _paired(_T_NAMES, _WATER), _T_NAMES),
    words_of("water sea"),
    _SUMMARIES | _SENSORS,
    _ELSEWHERE | words_of(_EQUILIBRATOR.replace("|", " ")) | {"tequ", "teq"},
)
P = Role(
    "P",
    "pressure",
    units.PRESSURE,
    (_paired(_P_NAMES, _EQUILIBRATOR), _P_NAMES),
    words_of("diff differential"),
    _SUMMARIES,
    words_of("pco2 fco2 ph2o co2 dfco2 dpco2 fco2rec fco2water pco2water"),
)
_P_AIR = Role(
    "P",
    "pressure",
    units.PRESSURE,
    (f"pppp|slp|{_paired(_P_NAMES, _AIR)}",),
    frozenset(),
    _SUMMARIES | {"licor"},
)
P_AMBIENT = Role(
    "P_ambient",
    "pressure that P is relative to",
    units.PRESSURE,
    (_P_NAMES, *_P_AIR.names),
    foreign=P.foreign,
)
X = Role(
    "x",
    "CO2 mole fraction",
    units.FRACTION,
    (_paired(_X_NAMES, _EQUILIBRATOR), _X_NAMES),
    words_of("dry water sw seawater mole fraction concentration conc"),
    _SUMMARIES | words_of("wet sst"),
)
SALINITY = Role(
    "salinity",
    "salinity",
    units.SALINITY,
    ("sal|salinity|s|sss|psal|염분|salt|salinité|salinidad|salzgehalt",),
    words_of("practical sea surface water sw"),
    _SUMMARIES | _SENSORS | words_of("intake"),
    unit_optional=True,
)
TYPE = Role("type", "type of sample", None, ("type|sample type|gas type|mode|state",))
_T_AIR = Role(T.key, T.what, T.kind, (_paired(_T_NAMES, _AIR),))
_X_AIR = Role(X.key, X.what, X.kind, (_paired(_X_NAMES, _AIR),), X.plain - {"water", "sw", "seawater"})
ROLES = (T, P, X, SALINITY, T_SEA, P_AMBIENT)


def _is_at_equilibrator(header: str, role: Role) -> bool:
    rank = read_header(header, role).rank
    return rank is not None and rank < 2


class UnderwayColumns:
    """``given`` are the roles for which the user gives one value."""

    def __init__(self, header: Header, given: Collection[str]) -> None:
        self._header, self._given = header, given
        self.found: dict[str, Found] = {}
        self.notes: list[str] = []
        self._take(SALINITY)
        self.is_sea_water = SALINITY.key in {*self.found, *given}
        self._temperatures()
        self._pressure()
        self._require(X, None if self.is_sea_water else _X_AIR)
        if not self.is_sea_water:
            header.refuse_suspects(SALINITY, otherwise=", give one value with --salinity")
            if T_SEA.key in {*self.found, *given}:
                remedy = f", or give one value with --salinity. For air, pass --column T_sea={NONE}"
                raise header.lacks(SALINITY, remedy)
        self.type = header.find(TYPE) if len(header.positions(TYPE)) == 1 else None

    def _take(self, role: Role, but: Collection[int] = ()) -> bool:
        """Whether the role is filled."""
        if role.key not in self._given and (column := self._header.find(role, but=but)):
            self.found[role.key] = column
        return role.key in {*self.found, *self._given}

    def _require(self, role: Role, in_air: Role | None, but: Collection[int] = ()) -> None:
        """A column of the air around serves only where nothing else could."""
        if not self._take(role, but) and not (in_air and self._take(in_air)):
            raise self._header.lacks(role, f", or give one value with --{role.key}")

    def _temperatures(self) -> None:
        header = self._header
        named = header.positions(T)
        at_equilibrator = bool(named) and _is_at_equilibrator(header.labels[named[0]], T)
        # A plain temperature is the equilibrator's, unless another column is: then it is the sea's.
        plain = [
            i for i, label in header.readings(T_SEA).items() if label.rank is not None and label.rank >= 2
        ]
        has_sea = self._take(T_SEA, () if at_equilibrator else plain)
        if named or T.key in self._given or T_SEA.key not in self.found or header.is_settled(T):
            self._require(T, None if self.is_sea_water else _T_AIR)
            if self.is_sea_water and not has_sea:
                header.refuse_suspects(T_SEA, named, ", give one value with --T_sea")
            return
        if suspects := [i for i in header.suspects(T) if not header.readings(T)[i].words & _ELSEWHERE]:
            raise DoubtError(
                f"In {header.name}, {header.quoted(suspects, ' or ')} may be the equilibrator's temperature. "
                f"Name that with --column T=NAME; it may be the sea's, {self.found[T_SEA.key].header!r}."
            )
        self.found[T.key] = self.found[T_SEA.key]
        self.notes.append("The only temperature is the sea's, so the air is taken to be equilibrated at it.")

    def _pressure(self) -> None:
        header = self._header
        # An oceanographer's pressure in dbar is a depth.
        depths = [
            i for i, label in header.readings(P).items() if label.spelling.lower().startswith(("db", "decib"))
        ]
        has_equilibrator = any(_is_at_equilibrator(header.labels[i], T) for i in header.readings(T))
        self._require(P, None if has_equilibrator else _P_AIR, depths)
        column = self.found.get(P.key)
        if column is None or column.unit is None:
            return
        is_relative = column.label.words & P.plain and not column.unit.datum
        if is_relative or column.unit.datum == "gauge":
            header.refuse_suspects(P_AMBIENT, depths, ", and not 1 atm")
            self.found[P.key] = column._replace(unit=column.unit.as_gauge())
        if header.is_settled(P_AMBIENT) and self._take(P_AMBIENT):
            self.found[P.key] = column._replace(unit=column.unit._replace(offset=0.0, datum=""))

    @property
    def is_equilibrator_pressure(self) -> bool:
        column = self.found.get(P.key)
        return self.is_sea_water or (column is not None and _is_at_equilibrator(column.header, P))

    def other_pressures(self) -> str:
        return self._header.quoted(self._header.suspects(P_AMBIENT), " or ")
