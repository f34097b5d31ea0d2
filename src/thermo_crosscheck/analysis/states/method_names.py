"""From the name of a method to a function of T and P."""

from dataclasses import dataclass, replace
from functools import cached_property

from ...core.equation import Correlation
from ...core.errors import unknown
from ...core.properties import GAS_DENSITY, REFERENCE, Phase
from ...papers import correlations
from ...plugin.flashers import flasher
from ...plugin.inspection.fluids import subjects
from ...plugin.inspection.method_functions import (
    ANY_TEMPERATURE,
    Candidate,
    hastened,
    mixture_candidates,
    pure_candidates,
)
from .composition import Target
from .evaluators import by_candidates, by_flasher, by_pure_cubic
from .outcomes import Method, PhaseName
from .references import Reference

AS_IS = "as is"
"""The user's own flasher."""
DEFAULT = "DEFAULT"
"""The method that thermo ranks first, for each phase."""
THERMOS_COOLPROP = "COOLPROP"
_CUBIC = ("PR", "SRK")
MODELS = (*_CUBIC, "IDEAL", REFERENCE)


@dataclass
class Menu:
    """The methods that can be named for one target and property."""

    target: Target
    reference: Reference
    extrapolate: bool
    fits: list[Correlation]
    as_printed: bool

    @cached_property
    def candidates(self) -> dict[Phase, list[Candidate]]:
        pure, mixture = subjects(self.target.source)
        found: dict[Phase, list[Candidate]] = {}
        for quantity in self.reference.single_phase:
            assert quantity.phase
            if len(self.reference.fluids) > 1:
                if mixture and quantity in mixture.objects:
                    found[quantity.phase] = mixture_candidates(
                        mixture.objects[quantity], quantity, self.as_printed
                    )
                continue
            fluid = self.reference.fluids[0]
            subject = next(each for each in pure if each.CAS == fluid.CAS)
            if quantity in subject.objects:
                fits = [fit for fit in self.fits if (fit.CAS, fit.quantity) == (fluid.CAS, quantity.name)]
                arguments = subject.objects[quantity], quantity, subject.MW, True, self.as_printed, fits
                found[quantity.phase] = [
                    # thermo heeds its limits for COOLPROP only when it is given no pressure.
                    replace(hastened(each, fluid, quantity, at_pressure=True), limits=ANY_TEMPERATURE)
                    if each.name == THERMOS_COOLPROP
                    else each
                    for each in pure_candidates(*arguments)
                ]
        return found

    def _single_phase(self, name: str) -> tuple[str, Method] | None:
        def named(candidate: Candidate) -> bool:
            if name == DEFAULT:
                return candidate.default
            return name in (candidate.name.upper(), candidate.record and candidate.record.family)

        chosen: dict[PhaseName, Candidate] = {
            phase: each for phase, offered in self.candidates.items() for each in offered if named(each)
        }
        if not chosen:
            return None
        names = {candidate.name for candidate in chosen.values()}
        zs = self.target.all_fractions if len(self.reference.fluids) > 1 else ()
        return names.pop() if len(names) == 1 else name, by_candidates(chosen, zs, self.extrapolate)

    def find(self, name: str) -> tuple[str, Method]:
        key, reference = name.strip().upper(), self.reference
        if key == AS_IS.upper() and self.target.flasher:
            return AS_IS, by_flasher(self.target.flasher, self.target.all_fractions, reference.quantity)
        # IDEAL is a flasher, and thermo's method for a gas's density too.
        if (key not in MODELS or (reference.single_phase == [GAS_DENSITY] and key == "IDEAL")) and (
            found := self._single_phase(key)
        ):
            return found
        if key in MODELS:
            model = flasher([fluid.CAS for fluid in reference.fluids], model=key)
            if key in _CUBIC and len(reference.fluids) == 1 and not reference.quantity.is_transport:
                return key, by_pure_cubic(model, reference.quantity)
            return key, by_flasher(model, reference.zs, reference.quantity)
        offered = [candidate for each in self.candidates.values() for candidate in each]
        families = [candidate.record.family for candidate in offered if candidate.record]
        choices = {*MODELS, *(candidate.name for candidate in offered), *filter(None, families)}
        records = [
            correlations(reference.fluids[0].CAS, each.name).get(key) for each in reference.single_phase
        ]
        hint = " ".join(
            f"It is unusable. {each.evidence}" for each in records if each and each.status == "unusable"
        )
        raise unknown("method", name, choices | ({DEFAULT} if offered else set()), hint)

    def defaults(self) -> list[str]:
        if self.target.flasher:
            return []
        if not self.reference.phase:
            return ["PR"] if self.reference.quantity.is_transport else ["PR", "SRK"]
        offered = self.candidates.get(self.reference.phase, [])
        papers = [candidate.record.family for candidate in offered if candidate.record]
        return [*[DEFAULT] * any(candidate.default for candidate in offered), *filter(None, papers)] or ["PR"]
