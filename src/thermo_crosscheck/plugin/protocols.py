"""What the plugin relies on in its hosts' objects, which have no annotations of their own."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal, Protocol, TypeAlias

Fractions: TypeAlias = Sequence[float]
Saved: TypeAlias = dict[str, Any]
"""An object's attributes, on their way into or out of JSON or a pickle."""
Gaps: TypeAlias = Literal["lasting", "passing"] | None
"""Whether thermo's own value fills the gaps of a method, such as the viscosity of a phase that is absent.

That lasts on an ``agent``, and ends with ``everywhere``. Otherwise a gap is None, with a warning.
"""


class PropertyObject(Protocol):
    """What thermo's objects for a pure fluid and for a mixture have in common."""

    RAISE_PROPERTY_CALCULATION_ERROR: bool
    units: str
    property_min: float
    property_max: float
    ranked_methods: list[str]
    all_methods: set[str]
    _method: str | None

    @property
    def method(self) -> str | None: ...
    @method.setter
    def method(self, name: str | None) -> None: ...
    def load_all_methods(self, load_data: bool = True) -> None: ...
    def _custom_as_json(self, saved: Saved, cache: object) -> None: ...
    def _custom_from_json(self, *arguments: object) -> None: ...


class PureProperty(PropertyObject, Protocol):
    """``TDependentProperty``, with what ``TPDependentProperty`` adds where ``P_dependent`` is set."""

    CASRN: str
    P_dependent: bool
    T_limits: dict[str, tuple[float, float]]
    local_methods: dict[str, object]
    correlations: dict[str, object]
    tabular_data: dict[str, object]
    extra_correlations_internal: frozenset[str]
    DEFAULT_EXTRAPOLATION_MIN: float | None
    _extrapolation: str | None
    _extrapolation_min: float | None
    tabular_data_P: dict[str, object]
    all_methods_P: set[str]
    _method_P: str | None

    @property
    def method_P(self) -> str | None: ...
    @method_P.setter
    def method_P(self, name: str | None) -> None: ...
    def __call__(self, T: float, P: float | None = None) -> float | None: ...
    def as_string(self, *arguments: bool, **options: bool) -> str: ...
    def valid_methods(self, T: float | None = None) -> list[str]: ...
    def valid_methods_P(self, T: float | None = None, P: float | None = None) -> list[str]: ...
    def T_dependent_property(self, T: float) -> float | None: ...
    def TP_dependent_property(self, T: float, P: float) -> float | None: ...
    def TP_dependent_property_derivative_T(self, T: float, P: float, order: int = 1) -> float | None: ...
    def TP_dependent_property_derivative_P(self, T: float, P: float, order: int = 1) -> float | None: ...
    def solve_property(self, goal: float) -> float: ...
    def extrapolate(self, T: float, method: str, in_range: str = "error") -> float | None: ...
    def test_method_validity_P(self, T: float, P: float, method: str) -> bool: ...
    def calculate(self, T: float, method: str) -> float: ...
    def calculate_P(self, T: float, P: float, method: str) -> float | None: ...
    def calculate_derivative(self, T: float, method: str, order: int = 1) -> float: ...
    def calculate_derivative_T(self, T: float, P: float, method: str, order: int = 1) -> float | None: ...
    def calculate_derivative_P(self, P: float, T: float, method: str, order: int = 1) -> float: ...
    def calculate_integral(self, T1: float, T2: float, method: str) -> float: ...
    def calculate_integral_over_T(self, T1: float, T2: float, method: str) -> float: ...
    def _base_calculate_P(self, T: float, P: float, method: str) -> float | None: ...


class MixtureProperty(PropertyObject, Protocol):
    CASs: list[str]
    MWs: list[float]
    correct_pressure_pure: bool

    def pure_objs(self) -> list[PureProperty]: ...
    def mixture_property(
        self, T: float, P: float, zs: Fractions | None = None, ws: Fractions | None = None
    ) -> float | None: ...
    def calculate(self, T: float, P: float, zs: Fractions, ws: Fractions, method: str) -> float: ...
    def calculate_derivative_T(
        self, T: float, P: float, zs: Fractions, ws: Fractions, method: str, order: int = 1
    ) -> float: ...
    def calculate_derivative_P(
        self, P: float, T: float, zs: Fractions, ws: Fractions, method: str, order: int = 1
    ) -> float: ...
    def _complete_zs_ws(self, zs: Fractions | None, ws: Fractions | None) -> tuple[Fractions, Fractions]: ...


class Chemical(Protocol):
    CAS: str
    name: str
    MW: float
    T: float
    P: float
    Tb: float | None
    autocalc: bool
    T_ref: float
    P_ref: float
    phase_ref: str
    H_ref: float
    S_ref: float
    Hvap_Tbm: float | None
    Hvap_Tb: float | None
    VaporPressure: PureProperty
    EnthalpyVaporization: PureProperty

    def set_ref(self, T_ref: float, P_ref: float, phase_ref: str, H_ref: float, S_ref: float) -> None: ...
    def calculate(self) -> None: ...


class Constants(Protocol):
    """A ``ChemicalConstantsPackage``, or a ``Mixture`` in its place."""

    N: int
    names: list[str] | None
    CASs: list[str] | None
    Tbs: list[float | None] | None


class Mixture(Constants, Protocol):
    """A ``Mixture`` or ``Stream``."""

    T: float
    P: float
    VF: float
    zs: list[float]
    phase: str
    status: object
    Chemicals: list[Chemical]

    def flash_caloric(self, **specifications: float) -> None: ...
    def set_extensive_flow(self) -> None: ...
    def set_extensive_properties(self) -> None: ...


class Package(Protocol):
    constants: Constants


class Phase(Protocol):
    is_gas: bool
    is_liquid: bool
    pure_references: tuple[str, ...]


class Settings(Protocol):
    VL_ID: str
    T_liquid_volume_ref: float


class Flasher(Protocol):
    correlations: Package
    phases: list[Phase | None]
    settings: Settings


class SteamChemical(Protocol):
    """thermosteam's ``Chemical``."""

    ID: str
    CAS: str

    def reset_free_energies(self) -> None: ...


class SteamStream(Protocol):
    chemicals: Iterable[SteamChemical]
    mixture: object

    def reset_cache(self) -> None: ...
    def get_data(self) -> object: ...
    def set_data(self, data: object) -> None: ...


class SteamSolverClass(Protocol):
    """``BubblePoint`` and ``DewPoint``, which keep a solver for each set of chemicals."""

    _cached: dict[tuple[Sequence[SteamChemical], ...], object]
