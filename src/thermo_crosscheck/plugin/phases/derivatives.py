"""thermo's names for the values and derivatives of one state of the reference equation."""

from typing import TYPE_CHECKING

from thermo.phases.phase import IdealGasDeparturePhase

from ...reference.state import State

if TYPE_CHECKING:

    class _Phase:
        """What we read of thermo's class, which has no annotations."""

        T: float
        P: float
        R: float

        def dV_dT(self) -> float: ...
        def d2V_dT2(self) -> float: ...
        def d2V_dTdP(self) -> float: ...
        def phis(self) -> list[float]: ...
        def ws(self) -> list[float]: ...
        def state_hash(self) -> int: ...
        def MW(self) -> float: ...
        def speed_of_sound(self) -> float: ...

else:
    _Phase = IdealGasDeparturePhase


class Derivatives(_Phase):
    """All that thermo's ``Phase`` leaves to its subclasses. A departure is from the ideal gas at T and P."""

    @property
    def _state(self) -> State:
        raise NotImplementedError

    def V(self) -> float:
        return 1 / self._state.density

    def dP_dT(self) -> float:
        return self._state.dP_dT

    def dP_dV(self) -> float:
        state = self._state
        return -(state.density**2) * state.dP_drho

    def dV_dP(self) -> float:
        # thermo's own form is 0/0 at water's density maximum.
        return 1 / self.dP_dV()

    def d2P_dT2(self) -> float:
        return self._state.d2P_dT2

    def d2P_dV2(self) -> float:
        state = self._state
        return state.density**3 * (2 * state.dP_drho + state.density * state.d2P_drho2)

    def d2P_dTdV(self) -> float:
        state = self._state
        return -(state.density**2) * state.d2P_dTdrho

    dP_dT_V, dP_dV_T, dV_dP_T, d2P_dT2_V, d2P_dV2_T = dP_dT, dP_dV, dV_dP, d2P_dT2, d2P_dV2

    def d2P_dTdP(self) -> float:
        return self.d2P_dTdV() * self.dV_dP()

    def d2P_dVdP(self) -> float:
        return self.d2P_dV2() * self.dV_dP()

    def d2P_dVdT_TP(self) -> float:
        return self.d2P_dTdV() + self.d2P_dV2() * self.dV_dT()

    def d2P_dT2_PV(self) -> float:
        return self.d2P_dT2() + self.d2P_dTdV() * self.dV_dT()

    def H_dep(self) -> float:
        return self._state.H_dep

    def S_dep(self) -> float:
        return self._state.S_dep

    def G_dep(self) -> float:
        return self._state.G_dep

    def Cp_dep(self) -> float:
        return self._state.Cp_dep

    dH_dep_dT = Cp_dep

    def dH_dep_dP_T(self) -> float:
        return self.V() - self.T * self.dV_dT()

    def dH_dep_dV_T(self) -> float:
        return self.dH_dep_dP_T() * self.dP_dV()

    def dH_dep_dV_P(self) -> float:
        return self.Cp_dep() / self.dV_dT()

    def dH_dep_dT_V(self) -> float:
        return self.Cp_dep() + self.dH_dep_dP_T() * self.dP_dT()

    def dH_dep_dP_V(self) -> float:
        return self.dH_dep_dT_V() / self.dP_dT()

    def d2H_dep_dT2(self) -> float:
        # Cp = Cv + T (∂P/∂T)(∂V/∂T), differentiated along the isobar.
        T, dP_dT, dV_dT = self.T, self.dP_dT(), self.dV_dT()
        dCv_dT = self._state.dCv_dep_dT + T * self.d2P_dT2() * dV_dT
        return dCv_dT + dP_dT * dV_dT + T * (self.d2P_dT2_PV() * dV_dT + dP_dT * self.d2V_dT2())

    def d2H_dep_dT2_V(self) -> float:
        return self._state.dCv_dep_dT + self.V() * self.d2P_dT2()

    def d2H_dTdP(self) -> float:
        return -self.T * self.d2V_dT2()

    def d2H_dP2(self) -> float:
        return self.dV_dP() - self.T * self.d2V_dTdP()

    def dS_dep_dT(self) -> float:
        return self.Cp_dep() / self.T

    def dS_dep_dP_T(self) -> float:
        return self.R / self.P - self.dV_dT()

    def dS_dep_dT_V(self) -> float:
        return self.dS_dep_dT() + self.dS_dep_dP_T() * self.dP_dT()

    def dS_dep_dP_V(self) -> float:
        return self.dS_dep_dT_V() / self.dP_dT()

    def d2S_dep_dP2(self) -> float:
        return -self.R / self.P**2 - self.d2V_dTdP()

    def lnphis(self) -> list[float]:
        return list(self._state.ln_phis)

    def dlnphis_dT(self) -> list[float]:
        return list(self._state.dlnphis_dT)

    def dlnphis_dP(self) -> list[float]:
        return list(self._state.dlnphis_dP)

    def dlnphis_dns(self) -> list[list[float]]:
        return [list(row) for row in self._state.dlnphis_dns]

    # A derivative by one mole fraction alone depends on what a model does with fractions that do not sum
    # to one. Here they are taken as amounts, so the derivatives are the partial molar quantities.
    dlnphis_dzs = dlnphis_dns

    def dV_dzs(self) -> list[float]:
        state = self._state
        return [state.R * self.T * (slope + 1 / self.P) for slope in state.dlnphis_dP]

    def dH_dep_dzs(self) -> list[float]:
        state = self._state
        return [-state.R * self.T**2 * slope for slope in state.dlnphis_dT]

    def dS_dep_dzs(self) -> list[float]:
        state = self._state
        pairs = zip(state.ln_phis, state.dlnphis_dT, strict=True)
        return [-state.R * (ln_phi + self.T * slope) for ln_phi, slope in pairs]
