"""thermo's flashers."""

import copy
from collections.abc import Iterator
from functools import partial
from typing import Any, cast

from thermo import chemical_package
from thermo.flash import flash_pure_vls
from thermo.phases.coolprop_phase import CoolPropPhase

from ...core.notices import PhaseWarning, warn
from ...core.properties import ALL_PROPERTIES, Property
from ...reference.library import coolprop
from ..changes import EQUATION_OF_STATE, Undo
from ..phases import thermo_flasher
from ..phases.phase import ReferencePhase
from ..phases.swap import put_back, switch_phases
from ..properties.attaching import kind_of
from ..properties.copies import Twins, bare_copy, private_copy_of
from ..protocols import Flasher, Phase, PureProperty
from ..request import Equation
from ..switch_report import Switch
from .base import Slot
from .flasher_reads import objects_read
from .package import PackageHost

_COOLPROP_PHASES = (
    "thermo's CoolPropGas and CoolPropLiquid give wrong saturation states with this CoolProp: water at 1 bar "
    "and 20 kJ/mol flashes to 528 K, for 372.76"
)
_KEPT_BY_PHASES = ("Psat", "Vms", "Cpig", "Cpl", "Hvap", "Poynting", "_model_hash")
_KEPT_VALUES = frozenset({"_H", "_S", "_Cp", "_V", "_mu", "_k", "_sigma", "_lnphis", "_phis", "_fugacities"})
THERMOS_PACKAGES = (chemical_package.iapws_correlations, chemical_package.lemmon2000_correlations)
"""Globals of thermo's, which every program in the process shares."""


def _take_own_package(flasher: Any) -> Undo:
    before, twins = private_copy_of(flasher), Twins()
    package = flasher.correlations = bare_copy(flasher.correlations)
    twins.put_into(package)
    for quantity in ALL_PROPERTIES:
        # thermo's own packages do not tell each object its fluid.
        for obj, CAS in zip(
            getattr(package, quantity.thermo_list, None) or (), flasher.constants.CASs or (), strict=False
        ):
            obj.CASRN = obj.CASRN or CAS
    phases = {id(phase): copy.copy(phase) for phase in flasher.phases}
    for phase in phases.values():
        phase.correlations = package
        twins.put_into_phase(phase)
    for name, value in list(vars(flasher).items()):
        if isinstance(value, list):
            vars(flasher)[name] = [phases.get(id(each), each) for each in value]
        elif id(value) in phases:
            vars(flasher)[name] = phases[id(value)]
    touched = {name for name, value in vars(flasher).items() if value is not vars(before)[name]}
    return partial(put_back, before, touched)


class FlasherHost(PackageHost[Flasher]):
    @property
    def package(self) -> object:
        return self.target.correlations

    @property
    def phases(self) -> list[Phase]:
        return [phase for phase in self.target.phases if phase is not None]

    def parts(self) -> list[object]:
        models = [getattr(phase, "GibbsExcessModel", None) for phase in self.phases]
        pure = [each for phase in self.phases for each in getattr(phase, "eos_pure_instances", None) or ()]
        return [*super().parts(), *self.phases, *models, *pure]

    def gas_fractions(self) -> list[float] | None:
        return [1.0] if self.constants.N == 1 else None

    def _slots(self, quantity: Property) -> Iterator[Slot]:
        seen = set()
        for slot in super()._slots(quantity):
            seen.add(id(slot.obj))
            yield slot
        # A phase may have been built on objects that are not in the package.
        for phase in self.phases:
            held: list[PureProperty] | None = None
            if quantity.thermo_list in phase.pure_references:
                held = getattr(phase, quantity.thermo_list, None)
            for index, obj in enumerate(held or []):
                if id(obj) not in seen and kind_of(type(obj)):
                    seen.add(id(obj))
                    yield Slot(f"{self._label(quantity, index)} in {type(phase).__name__}", quantity, obj)

    def unread(self, slots: list[Slot]) -> dict[str, str]:
        read = objects_read(self.target, self.phases)
        names = ", ".join(dict.fromkeys(type(phase).__name__ for phase in self.phases))
        reason = f"the flasher's phases ({names}) do not read it"
        return {slot.label: reason for slot in slots if id(slot.obj) not in read}

    def notes(self, quantities: set[Property]) -> list[str]:
        labelled = self.target.settings.VL_ID == "Tpc" or any(
            isinstance(p, ReferencePhase) for p in self.phases
        )
        if labelled or not any(p.is_transport and p.phase == "gas" for p in quantities):
            return []
        return [
            "This flasher may label a dense gas a liquid. Its value is then taken from the gas "
            'method, with a warning; settings=BulkSettings(VL_ID="Tpc") avoids that. '
            "States flashed earlier keep their values."
        ]

    def _has_faulty_phases(self) -> bool:
        if not any(isinstance(phase, CoolPropPhase) for phase in self.phases):
            return False
        # thermo has the numbers of CoolProp's enumerations written into it, and they have since moved.
        return getattr(flash_pure_vls, "CPPQ_INPUTS", None) not in (None, int(coolprop().PQ_INPUTS))

    def warn_of_faults(self) -> None:
        if self._has_faulty_phases():
            warn(f'{_COOLPROP_PHASES}. use(flasher, "REFERENCE") replaces them.', PhaseWarning)

    def left_behind(self) -> str:
        if all(isinstance(phase, ReferencePhase) for phase in self.phases):
            return ""
        return "the equation of state, and so the phase, Cp, H and S, stay with the flasher's own phases"

    def prepare(self, switch: Switch) -> None:
        if any(self.package is package for package in THERMOS_PACKAGES):
            self.take_own_package(switch)

    def take_own_package(self, switch: Switch) -> None:
        """For as long as the switch holds, work on a copy of a package that must stay as it is."""
        switch.changes.make(self.target, EQUATION_OF_STATE, _take_own_package)

    def switch_equation(self, switch: Switch, equation: Equation) -> None:
        faulty = self._has_faulty_phases()
        switch_phases(cast(thermo_flasher.Flasher, self.target), switch, equation)
        switch.notes += [f"{_COOLPROP_PHASES}. Restoring this switch brings them back."] * faulty

    def _recompute(self, quantities: set[Property]) -> None:
        vars(self.target).pop("_V_liquids_ref", None)
        # A flash at a phase's own temperature starts from the values that the phase has kept.
        for phase in self.phases:
            if isinstance(phase, ReferencePhase):
                phase.forget()
                continue
            for name in [*vars(phase), *_slot_names(type(phase))]:
                kept = name.startswith("_") and any(part in name for part in _KEPT_BY_PHASES)
                if (kept or name in _KEPT_VALUES) and not name.endswith("_data") and hasattr(phase, name):
                    delattr(phase, name)


def _slot_names(kind: type) -> set[str]:
    return {name for base in kind.__mro__ for name in vars(base).get("__slots__", ())}
