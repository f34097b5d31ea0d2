"""Flashers with reference phases: built by hand, built in one call, and switched."""

import copy
import json
import pickle
import warnings
from functools import cache

import pytest
import thermo
from CoolProp.CoolProp import QT_INPUTS, AbstractState, PropsSI

import thermo_crosscheck as xc
from comparisons.studies import flash_proof
from thermo_crosscheck.plugin.phases.swap import switch_phases
from thermo_crosscheck.reference.pairs.mixing import Mixing, mixing

IG_541 = [0.52, 0.40, 0.08]
shared = cache(xc.flasher)


def by_hand(IDs, kind=None, **more):
    constants, package = thermo.ChemicalConstantsPackage.from_IDs(IDs)
    model = {"CASs": constants.CASs, "HeatCapacityGases": package.HeatCapacityGases}
    gas, liquid = xc.ReferenceGas(**model), xc.ReferenceLiquid(**model)
    if len(IDs) == 1:
        return thermo.FlashPureVLS(constants, package, gas=gas, liquids=[liquid], solids=[])
    if kind is thermo.FlashVLN:
        return kind(constants, package, gas=gas, liquids=[liquid, liquid])
    return (kind or thermo.FlashVL)(constants, package, gas=gas, liquid=liquid, **more)


@pytest.mark.filterwarnings("ignore:.*hydrogen and methane:thermo_crosscheck.PairWarning")
def test_random_states_agree_with_coolprops_flash():
    rows = flash_proof.study(40, models=[flash_proof.OURS], seed=7)
    assert rows.solved.all()
    assert (rows.phases > 1).mean() >= 0.2
    assert (rows[["density", "enthalpy"]] < 1e-4).all(axis=None)
    assert (rows[["PH", "PS"]] < 1e-5).all(axis=None)


def test_the_studys_arbiter_prefers_the_split_to_a_metastable_liquid():
    name, state = "CO2 with 5 % N2", flash_proof.State(260.0, 40e5)
    liquid = xc.ReferenceLiquid(["CO2", "N2"], T=state.T, P=state.P, zs=[0.95, 0.05])
    wrong = flash_proof.Answer(liquid.rho_mass(), 1.0, [(1.0, liquid.rho(), liquid.zs)])
    assert flash_proof.judge(name, state, wrong, flash_proof.OURS)["gibbs"] < -1e-3
    split = flash_proof.by_coolprop(flash_proof.SYSTEMS[name], state)._replace(enthalpy=1.0)
    assert abs(flash_proof.judge(name, state, split, flash_proof.OURS)["gibbs"]) < 1e-7


def test_the_cubics_errors_are_gone():
    water, hydrogen, co2, agent = (xc.flasher(name, "PR") for name in ("water", "H2", "CO2", "IG-541"))
    assert water.flash(T=300, P=1e5).rho_mass() == pytest.approx(847.6, abs=0.1)
    for flasher in (water, hydrogen, co2, agent):
        xc.use(flasher, "REFERENCE")
    assert water.flash(T=300, P=1e5).rho_mass() == pytest.approx(996.6, abs=0.05)
    assert hydrogen.flash(T=288, P=700e5).rho_mass() == pytest.approx(40.19, abs=0.01)
    inlet = co2.flash(T=310, P=80e5)
    assert co2.flash(S=inlet.S(), P=200e5).H() - inlet.H() == pytest.approx(1227.5, abs=0.1)
    stored = agent.flash(T=288.15, P=300e5, zs=IG_541)
    assert (stored.phase, stored.rho_mass()) == ("V", pytest.approx(413.3, abs=0.05))
    assert stored.k() == pytest.approx(0.042, rel=0.06)
    assert agent.flash(H=stored.H(), P=60e5, zs=IG_541).T == pytest.approx(245.3, abs=0.05)


@pytest.mark.parametrize(
    ("name", "specs"),
    [
        ("CO2", {"T": 304.0, "VF": 0.3}),
        ("CO2", {"T": 305.0, "P": 75e5}),
        ("CO2", {"T": 200.0, "P": 1e5}),
        ("helium", {"T": 3.0, "P": 1e5}),
        ("R507A", {"P": 8e5, "VF": 0.6}),
        ("CO2=0.9999,N2=0.0001", {"T": 260.0, "VF": 0.5}),
        ("methane=0.5,decane=0.5", {"T": 400.0, "P": 50e5}),
        ("N2=0.75,O2=0.2,water=0.05", {"T": 295.0, "P": 8e5}),
    ],
)
def test_every_pair_of_specifications_leads_back(name, specs):
    flasher = shared(name)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", xc.FallbackWarning)
        state = flasher.flash(zs=flasher.zs, **specs)
        for pair in ("PH", "PS", "PU", "PV", "TV", "TS", "VU", "VH", "VS"):
            back = flasher.flash(zs=flasher.zs, **{symbol: state.value(symbol) for symbol in pair})
            assert (back.T, back.P, back.VF) == pytest.approx((state.T, state.P, state.VF), rel=1e-5), pair


def test_a_flash_at_T_and_H_gives_the_pressure_that_is_asked_for():
    nitrogen = shared("N2")
    H = nitrogen.flash(T=300, P=100e5).H()
    low, high = (nitrogen.flash(T=300, H=H, solution=which).P for which in (None, "high"))
    assert low == pytest.approx(100e5) and high > 400e5
    assert PropsSI("H", "T", 300, "P", high, "N2") == pytest.approx(PropsSI("H", "T", 300, "P", low, "N2"))


def test_a_specification_may_depend_on_the_state():
    nitrogen = shared("N2")
    total = nitrogen.flash(T=300, P=10e5).H()

    def static(state):
        return total - state.MW() / 2000 * (1000 / state.rho_mass()) ** 2

    state = nitrogen.flash(P=5e5, H=total, spec_fun=static)
    assert state.H() == pytest.approx(static(state), abs=1e-4)
    assert state.T < 290


def test_saturation_is_coolprops():
    water, blend = by_hand(["water"]), by_hand(["difluoromethane", "354-33-6"])
    assert water.flash(P=1e5, H=water.flash(P=1e5, VF=0.4).H()).T == pytest.approx(372.756, abs=1e-3)
    for VF in (0, 0.5, 1):
        expected = PropsSI("P", "T", 280, "Q", VF, "R32[0.7]&R125[0.3]")
        assert blend.flash(T=280, VF=VF, zs=[0.7, 0.3]).P == pytest.approx(expected, rel=1e-6)
        assert blend.flash(P=expected, VF=VF, zs=[0.7, 0.3]).T == pytest.approx(280, abs=1e-4)


def test_thermos_own_solver_finds_the_same_split_with_these_phases():
    flasher, zs = by_hand(["CO2", "N2"]), [0.9, 0.1]
    gas, (liquid,), _, betas, _ = thermo.FlashVL.flash_TPV(flasher, 250.0, 50e5, None, zs)
    state = flasher.flash(T=250, P=50e5, zs=zs)
    ours = [state.VF, *state.gas.zs, *state.liquid0.zs]
    assert [betas[0], *gas.zs, *liquid.zs] == pytest.approx(ours, rel=1e-5)


@pytest.mark.parametrize("kind", [thermo.FlashVL, thermo.FlashVLN])
def test_water_and_a_hydrocarbon_form_two_liquids(kind):
    flasher, zs = by_hand(["water", "hexane", "methane"], kind), [0.3, 0.3, 0.4]
    state = flasher.flash(T=320, P=10e5, zs=zs)
    assert state.phase == "VLL"
    for liquid in state.liquids:
        assert liquid.fugacities() == pytest.approx(state.gas.fugacities(), rel=1e-6)
    assert flasher.flash(H=state.H(), P=10e5, zs=zs).betas == pytest.approx(state.betas)
    stream = thermo.EquilibriumStream(flasher, VF=state.VF, P=10e5, zs=zs, n=2.0)
    assert (stream.phase, stream.T) == ("VLL", pytest.approx(320, abs=1e-3))


def test_a_component_may_be_absent():
    flasher = by_hand(["CO2", "N2", "water"])
    boiling = flasher.flash(T=250, VF=0.3, zs=[1.0, 0.0, 0.0])
    assert boiling.P == pytest.approx(PropsSI("P", "T", 250, "Q", 0, "CO2"), rel=1e-9)
    assert flasher.flash(P=boiling.P, H=boiling.H(), zs=[1, 0, 0]).VF == pytest.approx(0.3)


def test_streams_balance_against_a_cubic_flashers():
    ours, cubic = (
        thermo.EquilibriumStream(flasher, T=450, P=100.0, zs=IG_541, m=2.0)
        for flasher in (shared("IG-541"), shared("IG-541", "PR"))
    )
    assert (ours.energy, ours.S(), ours.n) == pytest.approx((cubic.energy, cubic.S(), cubic.n), rel=1e-4)
    heated = thermo.EquilibriumStream(ours.flasher, energy=ours.energy, P=100.0, zs=IG_541, m=2.0)
    assert heated.T == pytest.approx(450)


def test_a_papers_heat_capacity_can_be_switched_in():
    flasher = xc.flasher("N2")
    before, model = flasher.flash(T=298.15, P=1.0).Cp(), flasher.gas.model_hash()
    with xc.use(flasher, "KIM_2004", properties="heat-capacity"):
        paper = flasher.correlations.HeatCapacityGases[0](298.15)
        assert flasher.flash(T=298.15, P=1.0).Cp() == pytest.approx(paper) != pytest.approx(before)
        assert flasher.gas.model_hash() != model
    assert flasher.flash(T=298.15, P=1.0).Cp() == before


def test_a_dense_gas_gets_no_liquids_placeholder_on_a_stock_package():
    state = by_hand(["N2", "argon", "CO2"]).flash(T=288.15, P=300e5, zs=IG_541)
    assert state.phase == "V" and state.mu() > 1.8e-5 and state.k() > 0.02
    liquid = by_hand(["CO2", "N2"]).flash(T=280, P=150e5, zs=[0.99, 0.01])
    with pytest.warns(xc.CrosscheckWarning) as given:
        assert liquid.k() == pytest.approx(PropsSI("L", "T", 280, "P", 150e5, "CO2"), rel=0.05)
    assert "dissolved gas" in str(given[0].message)


def test_only_the_answer_warns_and_only_once():
    flasher, zs = by_hand(["N2", "argon"]), [0.5, 0.5]
    liquid = flasher.flash(T=84, P=10e5, zs=zs)
    assert flasher.flash(H=liquid.H(), P=10e5, zs=zs).T == pytest.approx(84)
    with pytest.warns(xc.RangeWarning, match="solid") as given:
        flasher.flash(T=45, P=10e5, zs=zs), flasher.flash(T=46, P=10e5, zs=zs)
    assert [warning.filename for warning in given] == [__file__]


def test_a_weak_pair_warns_only_where_it_moves_the_result():
    constants, package = thermo.ChemicalConstantsPackage.from_IDs(["N2", "CO2", "SO2"])
    own = mixing(constants.CASs, revised=False)
    phases = (kind(constants, package, mixing=own) for kind in (xc.ReferenceGas, xc.ReferenceLiquid))
    flasher = thermo.FlashVL(constants, package, *phases)
    flasher.flash(T=420, P=1e5, zs=[0.8999, 0.1, 0.0001])
    with pytest.warns(xc.FallbackWarning, match="sulfur dioxide and nitrogen") as given:
        state = flasher.flash(T=300, P=20e5, zs=[0.5, 0.0, 0.5])
        flasher.flash(H=state.H(), P=21e5, zs=state.zs)
    assert len(given) == 1


def test_a_saved_flasher_keeps_its_pairs():
    constants, package = thermo.ChemicalConstantsPackage.from_IDs(["CO2", "N2"])
    (pair,) = mixing(constants.CASs).pairs
    changed = Mixing((pair._replace(origin="user", gammaT=1.1),))
    phases = (kind(constants, package, mixing=changed) for kind in (xc.ReferenceGas, xc.ReferenceLiquid))
    flasher, specs = thermo.FlashVL(constants, package, *phases), {"T": 260.0, "VF": 0, "zs": [0.95, 0.05]}
    theirs = AbstractState("HEOS", "CO2&N2")
    theirs.set_binary_interaction_double(0, 1, "gammaT", 1.1)
    theirs.set_mole_fractions(specs["zs"])
    theirs.update(QT_INPUTS, 0, 260.0)
    from_json = thermo.FlashVL.from_json(json.loads(json.dumps(flasher.as_json())))
    for each in (flasher, from_json, pickle.loads(pickle.dumps(flasher))):
        assert each.flash(**specs).P == pytest.approx(theirs.p(), rel=1e-6)


@pytest.mark.parametrize(
    ("specs", "message"),
    [
        ({"P": 1e5, "H": -15e3}, "partly solid"),
        ({"P": 1e5, "H": 1e9}, "no state with P"),
        ({"T": 310, "VF": 0.5}, "boils only between"),
        ({"T": float("nan"), "P": 1e5}, "finite"),
        ({"P": 1e5, "S": float("inf")}, "finite"),
        ({"T": 300, "P": 1e5, "zs": [0.5]}, "sum to 1"),
    ],
)
def test_what_cannot_be_solved_raises(specs, message):
    with pytest.raises(ValueError, match=message):
        shared("CO2").flash(**specs)


def test_beside_another_models_phase_thermo_solves():
    ideal, zs = xc.flasher(["water", "N2"], "IDEAL"), [0.5, 0.5]
    mixed = thermo.FlashVL(
        ideal.constants, ideal.correlations, xc.ReferenceGas(ideal.constants), ideal.liquid
    )
    stream = thermo.EquilibriumStream(mixed, T=300, P=1e5, zs=zs, n=1.0)
    assert isinstance(stream.gas, xc.ReferenceGas)
    assert stream.VF == pytest.approx(0.5183, abs=1e-3)
    loaded = thermo.FlashVL.from_json(json.loads(json.dumps(mixed.as_json())))
    assert loaded.flash(H=stream.H(), P=1e5, zs=zs).T == pytest.approx(300, abs=0.01)


class Counting(thermo.FlashVL):
    count = 0

    def flash_TPV(self, **specs):
        self.count += 1
        return super().flash_TPV(**specs)


def test_a_subclass_keeps_its_overrides():
    flasher = pickle.loads(pickle.dumps(by_hand(["difluoromethane", "354-33-6"], Counting)))
    P = PropsSI("P", "T", 280, "Q", 0.5, "R32[0.7]&R125[0.3]")
    assert flasher.flash(T=280, P=P, zs=[0.7, 0.3]).VF == pytest.approx(0.5, abs=1e-3)
    assert isinstance(flasher, Counting) and flasher.count == 1


def test_phases_of_other_components_are_refused():
    other, phases = shared("IG-55", "PR"), by_hand(["argon", "N2"]).phases
    fresh = [type(phase)(phase.CASs) for phase in phases]
    with pytest.raises(ValueError, match="but the flasher of"):
        thermo.FlashVL(other.constants, other.correlations, *fresh)


def stock_flashers():
    yield from (xc.flasher("water", model) for model in ("SRK", "IDEAL"))
    cubic = xc.flasher(["water", "N2"], "PR")
    yield cubic
    yield thermo.FlashVLN(cubic.constants, cubic.correlations, [cubic.liquid] * 2, cubic.gas)
    steam = copy.deepcopy(thermo.iapws_constants), copy.deepcopy(thermo.iapws_correlations)
    yield thermo.FlashPureVLS(
        *steam, thermo.IAPWS95Gas(T=300, P=1e5), [thermo.IAPWS95Liquid(T=300, P=1e5)], []
    )
    pure = xc.flasher("water", "PR")
    yield thermo.FlashPureVLS(pure.constants, pure.correlations, pure.gas, [], [])
    gas, liquid = (
        kind("HEOS", "Water", T=300, P=1e5) for kind in (thermo.CoolPropGas, thermo.CoolPropLiquid)
    )
    yield thermo.FlashPureVLS(pure.constants, pure.correlations, gas, [liquid], [])


def test_any_flasher_is_swapped_and_restored_exactly():
    for flasher in stock_flashers():
        kind, before, twin = type(flasher), dict(vars(flasher)), copy.copy(flasher)
        zs = [1.0, 0.0][: flasher.N]
        with switch_phases(flasher) as switch:
            with switch_phases(flasher):
                pass
            assert switch.switched == {"equation-of-state": "REFERENCE"}
            assert isinstance(flasher, kind)
            assert flasher.flash(P=1e5, VF=0.5, zs=zs).T == pytest.approx(372.756, abs=1e-3)
            assert flasher.flash(T=300, P=1e5, zs=zs).mu() == pytest.approx(853.7e-6, rel=2e-3)
            assert not any(isinstance(p, xc.ReferenceGas | xc.ReferenceLiquid) for p in twin.phases)
        vars(flasher).pop("_V_liquids_ref", None)
        assert type(flasher) is kind and vars(flasher).keys() == before.keys()
        assert all(vars(flasher)[name] is value for name, value in before.items())


def test_a_refused_swap_changes_nothing():
    lacking, water = xc.flasher(["water", "glycerol"], "PR"), xc.flasher("water", "IDEAL")
    package = water.correlations
    ice = thermo.GibbsExcessSolid(
        package.SublimationPressures, package.VolumeSolids, None, HeatCapacityGases=package.HeatCapacityGases
    )
    with_ice = thermo.FlashPureVLS(water.constants, package, water.gas, water.liquids, [ice])
    for flasher, message in ((lacking, "CoolProp lacks glycerol"), (with_ice, "no solid")):
        gas, method = flasher.gas, flasher.correlations.ViscosityGases[0].method
        with pytest.raises(ValueError, match=message):
            xc.use(flasher, "REFERENCE")
        assert flasher.gas is gas and flasher.correlations.ViscosityGases[0].method == method


def test_a_saved_flasher_and_its_states_open_as_they_were():
    flasher, specs = xc.flasher("R410A"), {"T": 280.0, "VF": 0.5, "zs": [0.7, 0.3]}
    state, text = flasher.flash(**specs), json.dumps(flasher.as_json())
    for loaded in (thermo.FlashVL.from_json(json.loads(text)), pickle.loads(pickle.dumps(flasher))):
        assert type(loaded) is type(flasher) and loaded.flash(**specs).H() == state.H()
    from_json = thermo.EquilibriumState.from_json(json.loads(json.dumps(state.as_json())))
    for loaded in (from_json, pickle.loads(pickle.dumps(state))):
        assert (loaded.gas.V(), loaded.liquid0.Cp()) == (state.gas.V(), state.liquid0.Cp())
    xc.unregister()
    with pytest.raises(KeyError, match="register"):
        thermo.FlashVL.from_json(json.loads(text))
    xc.register()
    try:
        assert thermo.FlashVL.from_json(json.loads(text)).flash(**specs).H() == state.H()
    finally:
        xc.unregister()


def test_a_flasher_in_one_call():
    assert type(shared("R-744", "pr")) is thermo.FlashPureVLS
    assert shared("Inergen", "SRK").zs == pytest.approx(IG_541)
    assert xc.flasher(["CO2", "methane"], "PR").gas.eos_kwargs["kijs"][0][1] == pytest.approx(0.1, abs=0.02)
    ideal = xc.flasher(["water", "N2"], "IDEAL")
    assert ideal.flash(T=300, P=1e5, zs=[0.5, 0.5]).VF == pytest.approx(0.5183, abs=1e-4)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["CO2", "RK"], "Unknown model"),
        ([[]], "names of its components"),
        ([["CO2", "R744"]], "twice"),
        ([["water", "glycerol"]], 'CoolProp lacks glycerol. Choose model="PR"'),
    ],
)
def test_a_bad_call_says_why(arguments, message):
    with pytest.raises(ValueError, match=message):
        xc.flasher(*arguments)


def test_a_fluid_that_only_coolprop_knows_has_a_flasher():
    expected = PropsSI("D", "T", 300, "P", 5e5, "R1336mzz(E)")
    assert shared("R1336mzz(E)").flash(T=300, P=5e5).rho_mass() == pytest.approx(expected, rel=1e-6)
    assert shared("R1336mzz(E)", "PR").flash(T=300, P=5e5).rho_mass() == pytest.approx(expected, rel=0.1)


def test_a_pure_fluid_is_flashed_at_a_vapor_fraction_and_an_enthalpy():
    water = shared("water")
    wet, dry = (water.flash(T=400, VF=VF).H() for VF in (0.2, 1))
    assert water.flash(VF=0.2, H=wet).T == pytest.approx(400)
    low, high = (water.flash(VF=1, H=dry, solution=which).T for which in ("low", "high"))
    assert low == pytest.approx(400)
    assert PropsSI("H", "T", high, "Q", 1, "Water") == pytest.approx(PropsSI("H", "T", 400, "Q", 1, "Water"))
    assert high > 550
