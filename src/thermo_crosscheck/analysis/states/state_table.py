"""``state_table``: what is the value? The reference beside thermo's models and the papers."""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...core.equation import AS_PRINTED, Correlation
from ...core.errors import NoSuchStateError, unknown
from ...core.notices import collected
from ...core.pair_parameters import FittedPair
from ...core.properties import ATMOSPHERE, REFERENCE
from ...core.ranges import as_floats, checked
from ...core.state_properties import (
    COMPRESSIBILITY,
    ENTHALPY,
    ENTROPY,
    STATE_PROPERTIES,
    StateProperty,
    find_state_property,
)
from ...plugin.flashers import MODELS, flasher
from ...plugin.hosts.choice import host_of
from ...plugin.switch import MethodChoice, listed_methods
from ...reference.pure import find_fluid
from .composition import Fractions, Target, resolve
from .method_names import AS_IS, DEFAULT
from .phase_methods import PhaseMethods, PhaseValue
from .reference_states import ReferenceStates
from .state_rows import COLUMNS, PRESSURE_ROW, Entry, StateRows
from .whole_states import FoundState, Specification, StateModel, by_flasher, thermo_default

_LISTED = (*STATE_PROPERTIES, ENTHALPY, ENTROPY)
_USUAL = ("density", "Z", "enthalpy", "entropy", "cp", "speed-of-sound", "viscosity", "conductivity")
_ROOM = (298.15, ATMOSPHERE)
_MOST_STATES = 10_000


def _quantities(properties: str | Iterable[str] | None) -> list[StateProperty]:
    names = [properties] if isinstance(properties, str) else list(properties or _USUAL)
    found = []
    for name in names:
        if str(name).lower() == "all":
            return _quantities([*_USUAL, *(each.name for each in _LISTED)])
        if not (quantity := find_state_property(name, _LISTED)):
            raise unknown("property", name, [each.name for each in _LISTED])
        found.append(quantity)
    return list(dict.fromkeys(found))


def _specifications(
    target: object, T: ArrayLike | None, P: ArrayLike | None, VF: ArrayLike | None
) -> list[Specification]:
    if isinstance(P, str) and P.lower() in ("sat", "saturation"):
        P, VF = None, (0, 1) if VF is None else VF
    if VF is None:
        own = (not isinstance(target, str | Mapping) and host_of(target).state()) or _ROOM
        T, P = own[0] if T is None else T, own[1] if P is None else P
    elif (T is None) == (P is None):
        raise ValueError(
            "With a vapor fraction, give either the temperature or the pressure. The other follows from it."
        )
    elif not ((np.asarray(as_floats(VF, "VF")) >= 0) & (np.asarray(VF, float) <= 1)).all():
        raise ValueError("The vapor fraction runs from 0, for the saturated liquid, to 1, for the vapor.")
    axes = [T if T is None else checked(T, "T"), P if P is None else checked(P, "P"), VF]
    values = [[None] if axis is None else np.ravel(axis).astype(float).tolist() for axis in axes]
    values = [list(dict.fromkeys(axis)) for axis in values]
    if not 0 < (count := math.prod(map(len, values))) <= _MOST_STATES:
        raise ValueError(f"A table has from 1 to {_MOST_STATES} states, and these values make {count}.")
    return [Specification(*each) for each in itertools.product(*values)]


class _Tabulator:
    """The models and methods for one target, and the notes that gather as states are found."""

    def __init__(
        self,
        target: Target,
        quantities: Sequence[StateProperty],
        methods: Sequence[str | Correlation | FittedPair] | None,
        extrapolate: bool,
    ) -> None:
        self.target, self.quantities, self.extrapolate = target, quantities, extrapolate
        self.notes: list[str] = []
        names = [each if isinstance(each, str) else each.method for each in methods or ()]
        self.named = None if methods is None else [name.strip().upper() for name in names]
        fits = [each for each in methods or () if isinstance(each, Correlation)]
        self.phase_methods = PhaseMethods(target, fits, any(n.upper().endswith(AS_PRINTED) for n in names))
        self.offered = {DEFAULT, *MODELS}
        lacking = [target.names[CAS] for CAS in target.fractions if not find_fluid(CAS)]
        self.reference = None if lacking else ReferenceStates(target, extrapolate)
        if lacking:
            self.notes.append(
                f"CoolProp has no reference equation for {', '.join(lacking)}, so thermo's methods stand "
                "side by side, and none is judged."
            )
        self.models = dict(self._models())

    def _models(self) -> Iterator[tuple[str, StateModel]]:
        target, named = self.target, self.named
        if target.flasher:
            yield AS_IS, partial(by_flasher, target.flasher, target.all_fractions)
        usual = [DEFAULT, "PR"] if named is None else [DEFAULT] * (not self.reference) + named
        for name in usual:
            try:
                if name == DEFAULT:
                    yield name, thermo_default(target.fractions)
                elif name in MODELS and name != REFERENCE:
                    model = flasher(list(target.fractions), model=name)
                    yield name, partial(by_flasher, model, list(target.fractions.values()))
            except ValueError as error:
                if name in (named or ()):
                    raise
                self.notes.append(f"{name} is left out. {error}")

    def _whole_states(self, specification: Specification) -> Iterator[tuple[str, FoundState | str]]:
        for name, model in self.models.items():
            try:
                yield name, model(specification, self.quantities)
            except Exception as error:  # thermo's flashers raise anything where they fail.
                reason = str(error) if isinstance(error, NoSuchStateError) else "its flash fails"
                yield name, f"{name} has no such state: {reason}."

    def _chosen(self, values: list[PhaseValue], with_thermos: bool, taken: Iterable[str]) -> Iterator[Entry]:
        """Those named; or else the papers that apply, and thermo's methods where there is no reference."""
        for each in values:
            self.offered |= each.names
            applies = math.isfinite(each.value) and (not each.doubt or self.extrapolate)
            if self.named is not None:
                for name in each.names.intersection(self.named).difference(taken):
                    yield Entry(name, each.value if applies else math.nan, each.doubt)
            elif applies and not each.doubt:
                name = each.paper or each.candidate.name * (each.is_thermos and with_thermos)
                if name and name not in taken:
                    yield Entry(name, each.value)

    def rows(self, specification: Specification) -> StateRows:
        """Raises ``NoSuchStateError`` if the reference, or without one every model, has no such state."""
        reference = self.reference.find(specification, self.quantities) if self.reference else None
        states = dict(self._whole_states(specification))
        found = [state for state in states.values() if isinstance(state, FoundState)]
        if not (reference or found):
            raise NoSuchStateError(" ".join(map(str, states.values())))
        leading = reference[0] if reference else found[0]
        rows = StateRows(specification, leading, states)
        if self.reference and reference:
            rows.reference_phase, rows.remarks = self.reference.phase_name(leading), reference[1]
        saturated = specification.VF is not None
        if specification.P is None:
            values = self.phase_methods.vapor_pressures(leading)
            rows.others[PRESSURE_ROW] = list(self._chosen(values, not reference, states))
        for quantity in self.quantities:
            # Z would only repeat the densities.
            lacking = not (reference and quantity.name in leading.values) and quantity is not COMPRESSIBILITY
            values = self.phase_methods.values(quantity, leading, saturated)
            rows.others[quantity.name] = list(self._chosen(values, lacking, states))
        return rows

    def check_names(self) -> None:
        for name in self.named or ():
            if name not in self.offered and not (name == AS_IS.upper() and self.target.flasher):
                hint = "A method for the gas, or for the liquid, needs a state in that phase."
                raise unknown("method", name, self.offered, hint)


def _refusal(fluid: str, specification: Specification, reason: str) -> str:
    T, P, VF = specification
    given = " and ".join(filter(None, [f"{T:.7g} K" if T else "", f"{P / 1e5:.7g} bar" if P else ""]))
    reason = reason.removeprefix("The reference equation has no such state: ").rstrip(".")
    what = "values" if VF is None else "saturated states"
    return f"There are no {what} for {fluid} at {given}. {reason[:1].upper()}{reason[1:]}."


def state_table(
    target: object,
    T: ArrayLike | None = None,
    P: ArrayLike | None = None,
    VF: ArrayLike | None = None,
    *,
    properties: str | Iterable[str] | None = None,
    methods: MethodChoice | Iterable[MethodChoice] | None = None,
    zs: Fractions | None = None,
    extrapolate: bool = False,
) -> pd.DataFrame:
    """A fluid's properties by the reference, thermo's default, Peng-Robinson and each paper that applies.

    ``target`` is a name, a mixture or a thermo object, which is left as it is. A flasher is listed as the
    method ``"as is"``, at the mole fractions ``zs``. ``T`` [K], ``P`` [Pa] and the molar vapor fraction
    ``VF`` are numbers or lists, and every combination is taken. ``VF`` goes with either ``T`` or ``P``.
    Without it, a value that is left out is the object's own, or else 25 °C or 1 atm.

    The table has a row for each state, property and method. ``value`` is in SI units, per kg. Enthalpy and
    entropy are zero for each pure ideal gas at 25 °C and 1 atm, as in thermo's flashers. ``deviation`` is in
    % of the reference; for enthalpy, entropy, temperature and the vapor fraction, see ``difference``.
    ``note`` says why a row lacks a value or is doubtful. ``attrs["notes"]`` says what the reference rests on.

    ``methods`` replace those that stand beside the reference: ``DEFAULT``, ``PR``, ``SRK``, ``IDEAL``, or any
    method or fit for one phase. Where there is no reference, all of thermo's methods are listed. A state
    beyond the reference's range has no values unless ``extrapolate``, and raises ``ValueError`` if all are.

    >>> table = state_table("CO2", T=320, P=100e5, properties="density").set_index("method")
    >>> round(float(table.value["REFERENCE"]), 1)
    448.3
    """
    specifications, quantities = _specifications(target, T, P, VF), _quantities(properties)
    resolved = resolve(target, zs)
    states: list[StateRows] = []
    refusals = []
    # What the models would warn of is in the table's notes.
    with collected(), np.errstate(all="ignore"):
        listed = None if methods is None else listed_methods(methods)
        tabulator = _Tabulator(resolved, quantities, listed, extrapolate)
        for specification in specifications:
            try:
                states.append(tabulator.rows(specification))
            except ValueError as error:
                refusals.append(_refusal(resolved.title, specification, str(error)))
                states.append(StateRows.refused(specification, refusals[-1]))
    if len(refusals) == len(states):
        raise NoSuchStateError(refusals[0])
    tabulator.check_names()
    split = any(state.is_split for state in states)
    table = pd.DataFrame([row for state in states for row in state.rows(quantities, split)], columns=COLUMNS)
    reference = tabulator.reference
    table.attrs = {
        "fluid": resolved.title,
        "reference": reference.source if reference else "",
        "notes": list(dict.fromkeys([*tabulator.notes, *(reference.notes if reference else ())])),
    }
    return table
