"""A method of ours, in thermo's units and with the interface of its local methods."""

from collections.abc import Callable

from fluids.numerics import derivative, quad

from ...core.errors import NoSuchStateError
from ...core.notices import Doubt, PhaseWarning, RangeWarning
from ...core.ranges import Range
from ..protocols import PureProperty
from .thermo_models import Native

ANY_TEMPERATURE = Range(1.0, 1e4)


def numerical_derivative(
    f: Callable[[float], float], x: float, order: int, limits: Range | None = None
) -> float:
    """With a step that grows with the order; thermo's fixed step leaves only noise from the second on."""
    bounds = {"lower_limit": limits.low, "upper_limit": limits.high} if limits else {}
    return float(derivative(f, x, dx=x * 1e-5 * 8 ** (order - 1), n=order, order=1 + 2 * order, **bounds))


class Method:
    """``f`` gives the value at a temperature, ``at`` the value at a temperature and pressure."""

    by_temperature = False
    """Whether it is chosen by ``.method``."""
    by_pressure = False
    """Whether it is chosen by ``.method_P``."""
    extrapolates = True
    family = ""
    integrable: Range | None = None
    """Where thermo's default must take over an integral, if anywhere."""
    f: Callable[[float], float]

    def __init__(self, name: str, limits: Range, trusted: Range | None = None) -> None:
        self.name, self.limits = name, limits
        self.low, self.high, _ = trusted or limits
        self.natives: list[Native] = []
        self.disputable = False
        """Whether ``dispute`` can ever give a doubt."""

    def temperature_doubt(self, T: float) -> Doubt:
        if self.low <= T <= self.high:
            return None
        return f"T = {T:g} K is outside its range, {self.low:g}-{self.high:g} K", RangeWarning

    def pressure_doubt(self, T: float, P: float) -> Doubt:
        """About taking the value of ``f`` for the value at ``P``."""
        return None

    def dispute(self, T: float) -> Doubt:
        """About the source of a value that is in range."""
        return None

    def at(self, obj: PureProperty, T: float, P: float) -> tuple[float, Doubt]:
        raise NotImplementedError

    def doubt_at(self, obj: PureProperty, T: float, P: float) -> Doubt:
        try:
            return self.at(obj, T, P)[1]
        except NoSuchStateError as error:
            return f"at {T:g} K and {P:g} Pa, {error}", PhaseWarning

    def derivative(self, T: float, order: int) -> float:
        return numerical_derivative(self.f, T, order, self.limits)

    def integral(self, T1: float, T2: float, over_T: bool) -> float:
        return float(quad((lambda T: self.f(T) / T) if over_T else self.f, T1, T2)[0])

    def f_der(self, T: float) -> float:
        return self.derivative(T, 1)

    def f_der2(self, T: float) -> float:
        return self.derivative(T, 2)

    def f_der3(self, T: float) -> float:
        return self.derivative(T, 3)

    def f_int(self, T1: float, T2: float) -> float:
        return self.integral(T1, T2, False)

    def f_int_over_T(self, T1: float, T2: float) -> float:
        return self.integral(T1, T2, True)


def outside_band(P: float, band: Range, state: str, remedy: str = "") -> Doubt:
    if band.low <= P <= band.high:
        return None
    return f"P = {P:g} Pa is outside its band, {band}: it is made for {state}{remedy}", RangeWarning
