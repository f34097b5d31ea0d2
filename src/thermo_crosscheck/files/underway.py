"""The columns of a ship's or a mooring's CO2 record, under the names of NOAA, SOCAT, ICOS and PANGAEA."""

from collections.abc import Collection

from . import units
from .columns import NONE, DoubtError, Found, Header
from .headers import GAUGE, Role, read_header, words_of
from .measured.roles import PRESSURE, TEMPERATURE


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
    "air atm atmospheric licor li li7000 li820 li840 irga analyzer analyser cell cond condenser box drybox dry "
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
P_AIR = Role(
    "P",
    "pressure",
    units.PRESSURE,
    (f"pppp|slp|{_paired(_P_NAMES, _AIR)}",),
    frozenset(),
    _SUMMARIES | {"licor"},
)
P_AMBIENT = Role(
    "P_ambient", "pressure that P is relative to", units.PRESSURE, (_P_NAMES, *P_AIR.names), foreign=P.foreign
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
    ("sal|salinity|s|sss|psal|염분|salt|salinité",),
    words_of("practical sea surface water sw"),
    _SUMMARIES | _SENSORS | words_of("intake"),
    unit_optional=True,
)
TYPE = Role("type", "type of sample", None, ("type|sample type|gas type|mode|state",))
ROLES = (T, P, X, SALINITY, T_SEA, P_AMBIENT)


class UnderwayColumns:
    """``given`` are the roles for which the user gives one value."""

    def __init__(self, header: Header, given: Collection[str]) -> None:
        self._header, self._given = header, given
        self.found: dict[str, Found] = {}
        self.notes: list[str] = []
        self._temperatures()
        self._pressure()
        self._take(X, required=True)
        self._take(SALINITY)
        has = {*self.found, *given}
        if SALINITY.key not in has:
            header.refuse_suspects(SALINITY, otherwise=", give one value with --salinity")
            if T_SEA.key in has:
                raise header.lacks(
                    SALINITY, f", or give one value with --salinity. For air, pass --column T_sea={NONE}"
                )
        elif T_SEA.key not in has:
            header.refuse_suspects(T_SEA, self._stood_in, ", give one value with --T_sea")
        self.type = header.find(TYPE) if len(header.positions(TYPE)) == 1 else None

    def _take(self, role: Role, but: Collection[int] = (), required: bool = False) -> None:
        if role.key in self._given:
            return
        if column := self._header.find(role, but=but):
            self.found[role.key] = column
        elif required:
            raise self._header.lacks(role, f", or give one value with --{role.key}")

    def _temperatures(self) -> None:
        header = self._header
        named, seas = header.positions(T), header.readings(T_SEA)
        at_equilibrator = bool(named) and _is_at_equilibrator(header.labels[named[0]], T)
        # A plain temperature is the equilibrator's, unless another column is: then it is the sea's.
        self._stood_in = named if not at_equilibrator else []
        plain = [i for i, label in seas.items() if label.rank is not None and label.rank >= 2]
        self._take(T_SEA, () if at_equilibrator else plain)
        if named or T.key in self._given or T_SEA.key not in self.found or header.is_settled(T):
            self._take(T, required=True)
            return
        if suspects := [
            i for i in header.suspects(T) if not read_header(header.labels[i], T).words & _ELSEWHERE
        ]:
            raise DoubtError(
                f"In {header.name}, {header.quoted(suspects, ' or ')} may be the equilibrator's temperature. Name "
                f"that with --column T=NAME; it may be the sea's, {self.found[T_SEA.key].header!r}."
            )
        self.found[T.key] = self.found[T_SEA.key]
        self.notes.append("The only temperature is the sea's, so the air is taken to be equilibrated at it.")

    def _pressure(self) -> None:
        header = self._header
        if P.key in self._given:
            return
        self.at_equilibrator = any(_is_at_equilibrator(header.labels[i], P) for i in header.positions(P))
        has_equilibrator = any(_is_at_equilibrator(label, T) for label in header.labels)
        if not (header.positions(P) or has_equilibrator) and (air := header.find(P_AIR)):
            self.found[P.key] = air
        else:
            self._take(P, required=True)
        column = self.found[P.key]
        if column.unit and (column.label.words & (GAUGE | P.plain) or column.unit.datum == "gauge"):
            header.refuse_suspects(
                P_AMBIENT, otherwise="" if column.label.words & P.plain else " (else it is 1 atm)"
            )
            column = self.found[P.key] = column._replace(unit=column.unit.as_gauge())
        if header.is_settled(P_AMBIENT) and (ambient := header.find(P_AMBIENT)) and column.unit:
            self.found[P_AMBIENT.key] = ambient
            self.found[P.key] = column._replace(unit=column.unit._replace(offset=0.0, datum=""))

    at_equilibrator = False

    def other_pressures(self) -> str:
        return self._header.quoted(self._header.suspects(P_AMBIENT), " or ")


def _is_at_equilibrator(header: str, role: Role) -> bool:
    rank = read_header(header, role).rank
    return rank is not None and rank < 2
