"""``unread`` is true: a property is listed there exactly if no result of the flasher moves with it."""

import pytest
import thermo

import thermo_crosscheck as xc
from thermo_crosscheck.core.properties import ALL_PROPERTIES

pytestmark = pytest.mark.filterwarnings("ignore::thermo_crosscheck.CrosscheckWarning")
RESULTS = ("V", "H", "S", "Cp", "mu", "k", "sigma")
PURE, BLEND = ["water"], ["hexane", "toluene"]


def built(names, gas, liquid):
    constants, package = thermo.ChemicalConstantsPackage.from_IDs(names)
    gas, liquid = gas(constants, package), liquid(constants, package)
    if len(names) == 1:
        return thermo.FlashPureVLS(constants, package, gas=gas, liquids=[liquid], solids=[])
    return thermo.FlashVL(constants, package, gas=gas, liquid=liquid)


def ideal_gas(constants, package):
    return thermo.IdealGas(package.HeatCapacityGases)


def virial_gas(constants, package):
    model = thermo.VirialCSP(constants.Tcs, constants.Pcs, constants.Vcs, constants.omegas)
    return thermo.VirialGas(model, package.HeatCapacityGases, T=300, P=1e5, zs=[0.5, 0.5])


def excess_liquid(**options):
    lists = (
        "VaporPressures",
        "VolumeLiquids",
        "HeatCapacityGases",
        "HeatCapacityLiquids",
        "EnthalpyVaporizations",
    )
    return lambda _, package: thermo.GibbsExcessLiquid(**{n: getattr(package, n) for n in lists}, **options)


def own(kind, *arguments):
    return lambda *_: kind(*arguments, T=300, P=1e5, zs=[1])


FLASHERS = {
    "pure cubic": lambda: xc.flasher(PURE, "PR"),
    "cubic": lambda: xc.flasher(BLEND, "SRK"),
    "cubic, with liquid volumes at 20 °C": lambda: xc.flasher(
        PURE, "PR", settings=thermo.BulkSettings(T_liquid_volume_ref=293.15)
    ),
    "pure reference": lambda: xc.flasher(PURE),
    "reference": lambda: xc.flasher(BLEND),
    "Raoult": lambda: built(BLEND, ideal_gas, excess_liquid()),
    "Raoult with Hvap": lambda: built(BLEND, ideal_gas, excess_liquid(caloric_basis="Hvap")),
    "virial": lambda: built(BLEND, virial_gas, excess_liquid()),
    "CoolProp": lambda: built(
        PURE, own(thermo.CoolPropGas, "HEOS", "water"), own(thermo.CoolPropLiquid, "HEOS", "water")
    ),
    "IAPWS": lambda: built(PURE, own(thermo.IAPWS95Gas), own(thermo.IAPWS95Liquid)),
}


def results(flasher):
    zs = [1 / flasher.N] * flasher.N
    phases = [flasher.flash(T=310.0, P=1e5, zs=zs).phases[0], flasher.flash(T=310.0, VF=0, zs=zs).liquid0]
    # thermo's own flash of a hot virial gas finds a liquid beside it.
    phases.append(flasher.flash(T=340.0, VF=1, zs=zs).gas)
    values = [getattr(phase, name)() or 0 for phase in phases for name in RESULTS if hasattr(phase, name)]
    return [*values, *flasher.V_liquids_ref()]


def other_method(obj):
    """A method of ``obj`` that gives other values than the selected one."""
    if type(obj).__name__ == "VolumeGas":
        return "TSONOPOULOS"
    stock, before = obj.calculate, obj.method
    obj.add_method(lambda T: 1.02 * stock(T, before), *obj.T_limits[before], name="OFF")
    obj.method = before
    return "OFF"


@pytest.mark.parametrize("kind", FLASHERS)
def test_unread_lists_what_moves_no_result(kind):
    flasher = FLASHERS[kind]()
    for quantity in ALL_PROPERTIES:
        before = results(flasher)
        obj = getattr(flasher.correlations, quantity.thermo_list)[0]
        route = getattr(obj, "method_P", None)
        method = other_method(obj)
        if route:
            obj.method_P = route
        with xc.use(flasher, method, properties=quantity.name, component=obj.CASRN) as switch:
            moved = results(flasher) != pytest.approx(before, rel=1e-7)
        assert moved != bool(switch.unread), quantity.name
