"""Users' subclasses keep their code, and every way to select a method ends in the same state."""

import copy
import json
import pickle
import subprocess
import sys
import warnings

import pytest
import thermo
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc

N2 = "7727-37-9"


def through_json(obj):
    return type(obj).from_json(json.loads(json.dumps(obj.as_json())))


def through_pickle(obj):
    return pickle.loads(pickle.dumps(obj))


class DoubledCall(thermo.ViscosityGas):
    def __call__(self, T, P):
        return 2 * super().__call__(T, P)


class DoubledAtPressure(thermo.ViscosityGas):
    def TP_dependent_property(self, T, P):
        return 2 * super().TP_dependent_property(T, P)


class DoubledCalculation(thermo.ViscosityGas):
    def calculate_P(self, T, P, method):
        return 2 * super().calculate_P(T, P, method)


@pytest.mark.parametrize("kind", [DoubledCall, DoubledAtPressure, DoubledCalculation])
@pytest.mark.parametrize("method", [None, "KIM_2004_POWER", "REFERENCE_EOS"])
def test_an_override_holds_whatever_is_selected(registered, kind, method):
    plain, own = thermo.ViscosityGas(CASRN=N2, method="VDI_PPDS"), kind(CASRN=N2, method="VDI_PPDS")
    if method:
        plain.method = own.method = method
    assert own(400, 1e5) == through_pickle(own)(400, 1e5) == pytest.approx(2 * plain(400, 1e5), rel=1e-12)


@pytest.mark.parametrize("method", ["WILKE", "CORRESPONDING_STATES"])
@pytest.mark.parametrize("name", ["mixture_property", "calculate", "__call__"])
def test_an_override_on_a_mixture_holds(registered, name, method):
    def doubled(self, *arguments):
        return 2 * getattr(super(kind, self), name)(*arguments)

    kind = type("Doubled", (thermo.ViscosityGasMixture,), {name: doubled})
    plain = thermo.Mixture(["N2", "Ar"], zs=[0.5, 0.5]).ViscosityGasMixture
    own = kind(MWs=plain.MWs, CASs=plain.CASs, ViscosityGases=plain.ViscosityGases)
    plain.method = own.method = method
    assert own(300, 1e5, [0.5, 0.5]) == pytest.approx(2 * plain(300, 1e5, [0.5, 0.5]), rel=1e-12)


def test_a_subclass_may_have_methods_that_it_lists_nowhere(registered):
    class Constant(thermo.ViscosityLiquidMixture):
        def calculate(self, T, P, zs, ws, method):
            return 0.25 if method == "MINE" else super().calculate(T, P, zs, ws, method)

    assert Constant(CASs=[N2], MWs=[28.0], method="MINE")(300, 1e5, [1.0]) == 0.25


def test_a_subclass_hook_never_sees_our_classes(registered):
    tags = []

    class Tagged(thermo.HeatCapacityGas):
        def __init_subclass__(cls, *, tag):
            tags.append(tag)

    class Mine(Tagged, tag="mine"):
        __slots__ = ("extra",)

    own = Mine(CASRN=N2)
    own.method = "REFERENCE_EOS"
    assert own(400) == pytest.approx(PropsSI("Cp0molar", "T", 400, "P", 1, "N2"))
    assert tags == ["mine"]


def test_an_object_without_our_methods_runs_thermos_functions(registered):
    for obj in (thermo.Chemical("N2").ViscosityGas, thermo.Chemical("N2").VaporPressure):
        stock = getattr(thermo, type(obj).__name__)
        for name in ("__call__", "T_dependent_property", "calculate", "extrapolate"):
            assert getattr(type(obj), name) is getattr(stock, name)


ADDERS = {
    "add_method": lambda obj, name: obj.add_method(lambda T: 1e-4, name=name),
    "add_tabular_data": lambda obj, name: obj.add_tabular_data([70, 900], [1e-4, 1e-4], name),
    "add_correlation": lambda obj, name: obj.add_correlation(name, "DIPPR100", 70, 900, A=1e-4),
}


@pytest.mark.parametrize("adder", ADDERS)
@pytest.mark.parametrize("name", ["MINE", "REVISED", "REFERENCE_EOS"])
@pytest.mark.parametrize(("holder", "T"), [("ViscosityGas", 300), ("ViscosityLiquid", 75)])
def test_a_users_method_takes_effect_and_keeps_its_name(adder, name, holder, T):
    n2 = thermo.Chemical("N2", T=T)
    xc.use(n2, "REFERENCE_EOS")
    assert n2.mu != pytest.approx(1e-4)
    ADDERS[adder](getattr(n2, holder), name)
    assert n2.mu == pytest.approx(1e-4)
    assert xc.attach(n2, as_printed=True).mu == pytest.approx(1e-4)


def test_a_failed_addition_leaves_our_method(registered):
    obj = thermo.ViscosityGas(CASRN=N2, method="KIM_2004_POWER")
    with pytest.raises(ValueError, match="not sorted"):
        obj.add_tabular_data([900, 70], [1e-4, 1e-4], name="KIM_2004_POWER")
    assert obj(273, 1e5) == pytest.approx(0.017e-3)


@pytest.mark.parametrize(
    ("holder", "output", "T"),
    [("ViscosityGas", "V", 350), ("ViscosityLiquid", "V", 270), ("ThermalConductivityGas", "L", 350)],
)
def test_an_assignment_follows_the_pressure_as_use_does_and_can_be_taken_back(registered, holder, output, T):
    obj = getattr(thermo.Chemical("CO2"), holder)
    before = obj.method, obj.method_P
    obj.method = "REFERENCE_EOS"
    assert obj(T, 150e5) == pytest.approx(PropsSI(output, "T", T, "P", 150e5, "CO2"))
    obj.method = before[0]
    assert (obj.method, obj.method_P) == before


def test_an_assignment_refreshes_a_chemical_from_a_pickle():
    n2 = through_pickle(xc.attach(thermo.Chemical("nitrogen", T=76, P=70_000)))
    n2.VaporPressure.method = "KIM_2004_QUADRATIC"  # 62 kPa at 76 K, for the true 86
    assert n2.phase == "l"


def by_assignment(flasher):
    for obj in xc.attach(flasher).correlations.VaporPressures:
        obj.method = "REFERENCE_EOS"
    return flasher


def switched(flasher, part=lambda flasher: [flasher]):
    for target in part(flasher):
        xc.use(target, "REFERENCE_EOS")
    return flasher


WAYS_IN = {
    "flasher": switched,
    "package": lambda flasher: switched(flasher, lambda f: [f.correlations]),
    "objects": lambda flasher: switched(flasher, lambda f: f.correlations.VaporPressures),
    "assignment": by_assignment,
    "JSON": lambda flasher: through_json(switched(flasher)),
    "pickle": lambda flasher: through_pickle(switched(flasher)),
}


@pytest.mark.parametrize("way", WAYS_IN)
def test_the_stand_in_is_there_by_every_way_in(way):
    flasher = WAYS_IN[way](xc.flasher(["water", "N2"], "IDEAL"))
    with pytest.warns(xc.RangeWarning, match="stands in"):
        assert flasher.flash(T=300, P=1e5, zs=[0.5, 0.5]).VF == pytest.approx(0.5183, abs=1e-4)
    assert flasher.correlations.VaporPressures[1](300) > 0


@pytest.mark.filterwarnings("ignore::thermo_crosscheck.RangeWarning")
@pytest.mark.parametrize(("name", "P"), [("CO2", 1e5), ("N2", 200e5), ("water", 100.0)])
def test_a_flash_at_a_pressure_that_the_reference_vapor_pressure_never_reaches(name, P):
    flasher = switched(xc.flasher(name, "IDEAL"))
    assert flasher.flash(P=P, H=flasher.flash(T=300, P=P).H()).T == pytest.approx(300)


def pr(names):
    return xc.flasher(names, "PR", settings=thermo.BulkSettings())


@pytest.mark.parametrize("way", [through_json, through_pickle, copy.deepcopy])
@pytest.mark.parametrize(("result", "expected"), [("mu", 2.769e-5), ("k", 0.044)])
def test_a_dense_gas_called_a_liquid_after_saving(way, result, expected):
    flasher = pr(["N2", "CO2"])
    xc.use(flasher, "CORRESPONDING_STATES", properties=["gas-viscosity", "gas-conductivity"])
    state = way(flasher).flash(T=330, P=300e5, zs=[0.9, 0.1])
    with pytest.warns(xc.PhaseWarning, match="for a liquid"):
        assert getattr(state, result)() == pytest.approx(expected, rel=0.05)


@pytest.mark.parametrize(
    ("gas", "oil", "T", "P"), [("N2", "decane", 400, 600e5), ("Ar", "octane", 350, 350e5)]
)
def test_a_true_liquid_full_of_gas_keeps_the_liquids_viscosity(gas, oil, T, P):
    flasher = pr([gas, oil])

    def heaviest():
        state = flasher.flash(T=T, P=P, zs=[0.75, 0.25])
        assert state.phase_count == 2
        return max(state.phases, key=lambda phase: phase.zs[1]).mu()

    stock = heaviest()
    xc.use(flasher, "KIM_2004", properties="gas-viscosity")
    assert heaviest() == stock


def test_surface_tension_reads_the_liquid_density_of_a_supercritical_component():
    flasher = pr(["methane", "decane"])
    stock = flasher.flash(T=300, P=300e5, zs=[0.5, 0.5]).sigma()
    assert not xc.use(flasher, "REFERENCE_EOS", properties="liquid-density").unread
    with pytest.warns(xc.RangeWarning, match="stands in"):
        assert flasher.flash(T=300, P=300e5, zs=[0.5, 0.5]).sigma() == pytest.approx(stock, rel=0.01)


@pytest.mark.parametrize("switch_the_copy", [True, False])
@pytest.mark.parametrize("register", [xc.register, lambda: None])
def test_a_switch_never_reaches_a_copy_or_its_original(register, switch_the_copy):
    register()
    flashers = [pr(["N2"])]
    flashers.append(copy.deepcopy(flashers[0]))
    other, target = flashers if switch_the_copy else flashers[::-1]

    def results(flasher):
        state = flasher.flash(T=273.0, P=1e5)
        return state.mu(), state.Cp()

    stock = results(other)
    with xc.use(target, "KIM_2004"):
        assert results(other) == stock
        assert results(target)[0] == pytest.approx((0.00319 + 4.95e-5 * 273 - 1.1e-8 * 273**2) * 1e-3)
        assert results(target)[1] != pytest.approx(stock[1], rel=1e-4)
    assert results(target) == stock


@pytest.mark.parametrize("method", ["KIM_2004", "REFERENCE"])
@pytest.mark.parametrize(
    "pair",
    [
        lambda: (original := thermo.Chemical("N2", T=400), copy.copy(original)),
        lambda: (original := thermo.Chemical("N2", T=400), copy.deepcopy(original)),
        lambda: (original := thermo.Stream(["N2", "Ar"], zs=[0.5, 0.5], T=400, m=1), copy.deepcopy(original)),
    ],
)
@pytest.mark.filterwarnings("ignore::thermo_crosscheck.RangeWarning")
def test_nor_the_copy_of_a_chemical_or_stream(pair, method):
    def results(obj):
        return obj.mu, obj.Cp, obj.H, obj.k

    (original, twin), (fresh, _) = pair(), pair()
    stock = results(original)
    xc.use(twin, method)
    xc.use(fresh, method)
    assert results(original) == stock != results(twin) == results(fresh)


@pytest.mark.parametrize("build", [lambda: pr(["N2"]), lambda: thermo.Chemical("N2")])
def test_a_copy_made_during_a_switch_keeps_it_and_the_original_is_restored(build):
    def selected(obj):
        return (obj.correlations.ViscosityGases[0] if hasattr(obj, "flash") else obj.ViscosityGas).method

    original = build()
    stock = selected(original)
    with xc.use(original, "KIM_2004_POWER"):
        twin = copy.deepcopy(original)
        with xc.use(original, "REVISED"):
            assert selected(twin) == "KIM_2004_POWER"
    with xc.use(original, "KIM_2003", properties="gas-viscosity"):
        later = copy.deepcopy(original)
    assert [selected(each) for each in (original, twin, later)] == [stock, "KIM_2004_POWER", "KIM_2003"]


def test_flashers_on_one_package_are_switched_together_and_the_report_says_so():
    flasher = pr(["N2"])
    twin = copy.copy(flasher)
    assert "1 other FlashPureVLS" in repr(xc.use(twin, "KIM_2004"))


def test_a_report_in_a_notebook_escapes_a_users_text():
    obj = thermo.Chemical("N2").ViscosityGas
    obj.add_method(lambda T: 1e-5, name="<b>MINE</b>")
    shown = xc.use(obj, "<b>MINE</b>")._repr_html_()
    assert "&lt;b&gt;MINE" in shown
    assert "<b>" not in shown


def test_a_switch_of_a_subset_leaves_the_whole_package():
    _, package = thermo.ChemicalConstantsPackage.from_IDs(["N2", "Ar", "CO2"])
    stock = package.ViscosityGases[0].method
    xc.use(part := package.subset([0, 1]), "KIM_2004")
    assert (package.ViscosityGases[0].method, part.ViscosityGases[0].method) == (stock, "KIM_2004_QUADRATIC")


@pytest.mark.parametrize("part", [lambda f: f, lambda f: f.correlations])
def test_what_a_flasher_keeps_is_fresh(part):
    flasher = xc.flasher("CO2", "IDEAL", settings=thermo.BulkSettings(T_liquid_volume_ref=250.0))
    before = flasher.liquid.model_hash(), flasher.V_liquids_ref()
    with xc.use(part(flasher), "KIM_2003"):
        density = -7.6242e-4 * 250**3 + 0.54531 * 250**2 - 133.77 * 250 + 12320
        assert flasher.V_liquids_ref() == pytest.approx([0.0440095 / density])
        assert flasher.liquid.model_hash() != before[0]
    assert (flasher.liquid.model_hash(), flasher.V_liquids_ref()) == before


def test_saved_objects_open_in_a_new_process(tmp_path):
    flasher = pr(["N2", "CO2"])
    xc.use(flasher, "REFERENCE_EOS")
    (tmp_path / "json").write_text(json.dumps(flasher.as_json()))
    (tmp_path / "pickle").write_bytes(pickle.dumps(flasher))
    for opening in (
        "import thermo_crosscheck as x; x.register(); f = thermo.FlashVL.from_json(json.load(open('json')))",
        "f = pickle.load(open('pickle', 'rb'))",
    ):
        program = f"import json, os, pickle, thermo; os.chdir({str(tmp_path)!r}); {opening}; "
        program += "print(f.flash(T=330, P=300e5, zs=[0.9, 0.1]).mu())"
        done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
        assert float(done.stdout) == pytest.approx(2.769e-5, rel=0.01)


def test_thermos_coolprop_phases_are_warned_of():
    constants, package = thermo.ChemicalConstantsPackage.from_IDs(["water"])
    gas, liquid = (
        kind("HEOS", "water", T=300, P=1e5, zs=[1]) for kind in (thermo.CoolPropGas, thermo.CoolPropLiquid)
    )
    flasher = thermo.FlashPureVLS(constants, package, gas=gas, liquids=[liquid], solids=[])
    for call in (xc.attach, lambda f: xc.use(f, "REFERENCE_EOS"), lambda f: xc.compare(f, "surface-tension")):
        with pytest.warns(xc.PhaseWarning, match="wrong saturation"):
            call(flasher)
    with warnings.catch_warnings(action="error"), xc.use(flasher, "REFERENCE"):
        assert flasher.flash(P=1e5, H=-20e3).T == pytest.approx(372.756, abs=1e-3)
