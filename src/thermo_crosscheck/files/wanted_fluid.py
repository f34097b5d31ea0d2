"""What a reader must be told about the fluid or mixture that it is to look for."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from ..core.properties import Property
from ..core.ranges import Array, Mask


class Component(NamedTuple):
    CAS: str
    name: str
    MW: float


class Compound(NamedTuple):
    """A substance as a file describes it. Any field may be empty."""

    names: tuple[str, ...]
    formula: str = ""
    InChI: str = ""
    InChI_key: str = ""
    CAS: str = ""

    def __str__(self) -> str:
        return next(filter(None, (*self.names, self.formula, self.InChI, self.CAS)), "an unnamed compound")


class Subject(Protocol):
    """The fluid or mixture, and the chemistry that the readers lack."""

    MW: float
    """Of a mixture whose composition the user gave; otherwise NaN."""

    @property
    def components(self) -> Sequence[Component]: ...

    def substances(self, name: str, thorough: bool = False) -> frozenset[str] | None:
        """The CAS numbers in the fluid or mixture with this name; None if it is unknown or doubtful.

        Unless ``thorough``, only common names count, since the text may be no name at all.
        """

    def match(self, compound: Compound) -> str | None:
        """The CAS number of the component that this is, if any. Raises ``ValueError`` if that is in doubt."""

    def phases(self, quantity: Property, T: Array, P: Array | None, values: Array) -> tuple[Mask, Mask]:
        """Which rows may be of the gas, and which of the liquid. A row in doubt is in both."""

    def phases_by_density(self, T: Array, P: Array | None, densities: Array) -> tuple[Mask, Mask]:
        """The same for rows at saturation, where a density that is one phase's tells which is meant."""

    def saturation_pressures(self, T: Array) -> Array:
        """NaN where there is none, or it is not known well."""


def is_subject(subject: Subject, name: str, thorough: bool = False) -> bool | None:
    """None if the name is of no fluid that is known."""
    CASs = subject.substances(name, thorough)
    return None if CASs is None else CASs == {component.CAS for component in subject.components}


def title(subject: Subject) -> str:
    return " + ".join(component.name for component in subject.components)


def mole_fractions(by_mass: Mapping[str, Array], subject: Subject) -> dict[str, Array]:
    """From the mass fractions of all the components."""
    moles = {part.CAS: by_mass[part.CAS] / part.MW for part in subject.components}
    total = np.sum(list(moles.values()), axis=0)
    return {CAS: amount / np.where(total > 0, total, np.nan) for CAS, amount in moles.items()}


def completed(fractions: Mapping[str, Array], subject: Subject) -> dict[str, Array] | None:
    """The fractions of all the components, if at most one is left out."""
    lacking = [part.CAS for part in subject.components if part.CAS not in fractions]
    if len(lacking) > 1 or not fractions:
        return None
    rest = np.maximum(1 - np.sum(list(fractions.values()), axis=0), 0)
    return {part.CAS: fractions.get(part.CAS, rest) for part in subject.components}


def molar_mass(fractions: Mapping[str, Array], subject: Subject) -> Array:
    """In g/mol, from the mole fractions of all the components."""
    return np.asarray(np.sum([fractions[part.CAS] * part.MW for part in subject.components], axis=0))
