"""A selection reaches the results of real flashes and streams."""

import pytest
import thermo
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc

IG541 = ["nitrogen", "argon", "CO2"], [0.52, 0.4, 0.08]


def cubic_flasher(names, **settings):
    constants, package = thermo.ChemicalConstantsPackage.from_IDs(names)
    eos = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas}
    gas, liquid = (
        kind(thermo.PRMIX, eos, package.HeatCapacityGases) for kind in (thermo.CEOSGas, thermo.CEOSLiquid)
    )
    options = {"gas": gas, "settings": thermo.BulkSettings(**settings)}
    if len(names) == 1:
        return thermo.FlashPureVLS(constants, package, liquids=[liquid], solids=[], **options)
    return thermo.FlashVL(constants, package, liquid=liquid, **options)


def raoult_flasher(name):
    constants, package = thermo.ChemicalConstantsPackage.from_IDs([name])
    heats = package.HeatCapacityGases
    liquid = thermo.GibbsExcessLiquid(
        package.VaporPressures, VolumeLiquids=package.VolumeLiquids, HeatCapacityGases=heats
    )
    return thermo.FlashPureVLS(constants, package, gas=thermo.IdealGas(heats), liquids=[liquid], solids=[])


def test_a_pure_flasher_on_a_cubic_equation():
    flasher = cubic_flasher(["nitrogen"])
    stock = flasher.flash(T=273.0, P=1e5)
    before = stock.mu(), stock.Cp_ideal_gas()
    with xc.use(flasher, "KIM_2004") as switch:
        state = flasher.flash(T=273.0, P=1e5)
        assert state.mu() == pytest.approx((0.00319 + 4.95e-5 * 273 - 1.1e-8 * 273**2) * 1e-3)
        assert state.Cp_ideal_gas() == pytest.approx(460.67 * (0.05952 + 1.33e-5 * 273 - 2.072e-9 * 273**2))
        assert set(switch.unread) == {"gas-density", "vapor-pressure"}
    again = flasher.flash(T=273.0, P=1e5)
    assert (again.mu(), again.Cp_ideal_gas()) == before


def test_the_reference_follows_pressure_through_a_flash():
    flasher = cubic_flasher(["CO2"])
    xc.use(flasher, "REFERENCE_EOS")
    for T, P in ((350.0, 60e5), (260.0, 100e5)):
        assert flasher.flash(T=T, P=P).mu() == pytest.approx(PropsSI("V", "T", T, "P", P, "CO2"))
    assert flasher.flash(P=60e5, H=flasher.flash(T=350.0, P=60e5).H()).T == pytest.approx(350)


def test_a_liquid_that_reads_the_vapor_pressure_and_volume():
    flasher = raoult_flasher("CO2")
    flasher.flash(T=250.0, VF=0)
    switch = xc.use(flasher, "KIM_2003", properties=["vapor-pressure", "liquid-density"])
    state = flasher.flash(T=250.0, VF=0)
    assert not switch.unread
    assert state.P == pytest.approx(1e5 * (3.8564e-5 * 250**3 - 2.2325e-2 * 250**2 + 4.4901 * 250 - 312.06))
    assert state.liquid0.rho_mass() == pytest.approx(
        -7.6242e-4 * 250**3 + 0.54531 * 250**2 - 133.77 * 250 + 12320
    )


def test_a_flash_outside_the_references_range_goes_on_with_a_warning():
    flasher = raoult_flasher("nitrogen")
    xc.use(flasher, "REFERENCE_EOS", properties="vapor-pressure")
    with pytest.warns(xc.RangeWarning, match="stands in"):
        assert flasher.flash(T=300.0, P=1e5).phase == "V"


def test_a_mixture_flasher_in_the_cylinder():
    flasher = cubic_flasher(IG541[0], VL_ID="Tpc")
    assert flasher.flash(T=288.0, P=300e5, zs=IG541[1]).mu() < 25e-6
    xc.use(flasher, "CORRESPONDING_STATES")
    assert flasher.flash(T=288.0, P=300e5, zs=IG541[1]).mu() == pytest.approx(32e-6, rel=0.02)


def test_a_dense_blend_that_thermo_calls_a_liquid():
    flasher = cubic_flasher(["argon", "nitrogen"])
    assert flasher.flash(T=300.0, P=20e6, zs=[0.5, 0.5]).mu() == pytest.approx(1e-5)
    assert "Tpc" in xc.use(flasher, "CORRESPONDING_STATES").notes[-1]
    with pytest.warns(xc.PhaseWarning, match="for a liquid"):
        viscosity = flasher.flash(T=300.0, P=20e6, zs=[0.5, 0.5]).mu()
    assert viscosity == pytest.approx(PropsSI("V", "T", 300, "P", 20e6, "Argon[0.5]&Nitrogen[0.5]"), rel=0.02)


def test_a_stream():
    stream = thermo.Stream(IG541[0], zs=IG541[1], T=288, P=300e5, m=2)
    xc.use(stream, "CORRESPONDING_STATES")
    xc.use(stream, "REFERENCE_EOS", properties="gas-density")
    density = PropsSI("D", "T", 288, "P", 300e5, "Nitrogen[0.52]&Argon[0.4]&CO2[0.08]")
    assert (stream.mu, stream.rho, stream.Q) == pytest.approx((32e-6, density, 2 / density), rel=2e-3)
    stream.flash(T=300, P=1e5)
    assert stream.ViscosityGasMixture.method == "CORRESPONDING_STATES"
    assert stream.mu < 21e-6


def test_the_reference_on_a_dense_mixture_gives_a_dense_viscosity():
    blend = thermo.Mixture(IG541[0], zs=IG541[1], T=288, P=300e5)
    assert xc.use(blend, "REFERENCE_EOS").switched["gas-viscosity of the mixture"] == "CORRESPONDING_STATES"
    assert blend.mug == pytest.approx(32e-6, rel=0.02)


def test_the_operations_that_the_docs_say_reset_a_selection(registered):
    streams = [thermo.Stream(IG541[0], zs=IG541[1], T=300, P=1e5, m=1) for _ in range(2)]
    constants, package = thermo.ChemicalConstantsPackage.from_IDs(IG541[0])
    for target in (*streams, package):
        xc.use(target, "BRAKE_RK")
    assert (streams[0] + streams[1]).ViscosityGasMixture.method == "BROKAW"
    assert package.subset([0, 1]).ViscosityGasMixture.method == "BROKAW"
    assert thermo.PropertyCorrelationsPackage(constants).ViscosityGasMixture.method == "BROKAW"


@pytest.mark.parametrize("method", ["BRAKE_VDW", "BRAKE_RK", "CORRESPONDING_STATES", "COOLPROP_MIXING"])
def test_plain_assignment_on_a_mixture_and_on_one_gas(registered, method):
    blend = thermo.Mixture(IG541[0], zs=IG541[1], T=300, P=1e5)
    stock = blend.mug
    blend.ViscosityGasMixture.method = method
    assert stock != blend.mug == pytest.approx(xc.mixture_viscosity("IG-541", 300, 1e5, method), rel=1e-6)
    if method != "COOLPROP_MIXING":
        argon = thermo.Chemical("argon", T=300, P=1e5)
        argon.ViscosityGas.method_P = method
        assert argon.mug == pytest.approx(xc.mixture_viscosity("IG-01", 300, 1e5, method), rel=1e-6)


def test_the_brake_theory_takes_its_constants_from_the_object(registered):
    def viscosity(MW):
        return thermo.ViscosityGas(
            CASRN="7440-37-1", MW=MW, Tc=150.7, Pc=4.86e6, Zc=0.29, method_P="BRAKE_RK"
        )(300, 1e5)

    assert viscosity(160.0) == pytest.approx(2 * viscosity(40.0))


def test_what_thermos_mixture_objects_do_not_check(registered):
    mixing = thermo.Mixture(["methane", "propane"], zs=[0.5, 0.5]).ViscosityGasMixture
    with pytest.raises(ValueError, match="Nearest: BRAKE_RK"):
        mixing.method = "BRAKE_KR"
    mixing.method = "BRAKE_RK"
    for zs in ([0.5, 0.4], [1.5, -0.5], [1.0]):
        with pytest.raises(ValueError, match="ole fraction"):
            mixing(300, 1e5, zs)
    with pytest.warns(xc.RangeWarning, match="beyond the pressures"):
        mixing(400, 100e5, [0.5, 0.5])
    mixing.method = "CORRESPONDING_STATES"
    with pytest.warns(xc.PhaseWarning, match="not a single phase"):
        mixing(250, 30e5, [0.5, 0.5])


def test_a_pressure_method_that_the_mixing_rule_bypasses_warns(registered):
    blend = thermo.Mixture(["nitrogen", "argon"], zs=[0.5, 0.5], P=100e5)
    blend.ViscosityGases[0].method_P = "REFERENCE_EOS"
    with pytest.warns(xc.BypassWarning, match="takes no pressure"):
        assert blend.mug > 0


def test_a_fallback_inside_thermo_says_so():
    syngas = thermo.Mixture(["hydrogen", "carbon monoxide", "methane"], zs=[0.4, 0.4, 0.2], T=300, P=100e5)
    assert "carbon monoxide" in xc.use(syngas, "CORRESPONDING_STATES").notes[0]
    with pytest.warns(xc.FallbackWarning):
        assert syngas.mug == pytest.approx(
            xc.mixture_viscosity("H2=0.4,N2=0.4,CH4=0.2", 300, 100e5), rel=0.02
        )


@pytest.mark.filterwarnings("ignore::thermo_crosscheck.RangeWarning")
@pytest.mark.parametrize("method", ["KIM_2003", "KIM_2004", "REVISED", "REFERENCE_EOS"])
@pytest.mark.parametrize(("names", "zs"), [IG541, (["CO2"], [1.0])])
@pytest.mark.parametrize("spec", ["H", "S"])
def test_a_streams_solver_may_step_far_outside_the_ranges(method, names, zs, spec):
    stream = thermo.Stream(names, zs=zs, T=320, P=10e5, m=1)
    xc.use(stream, method)
    goal = getattr(stream, spec)
    stream.flash(T=300, P=10e5)
    stream.flash(P=10e5, **{spec: goal})
    assert stream.T == pytest.approx(320, abs=1e-3)


@pytest.mark.filterwarnings("ignore::thermo_crosscheck.RangeWarning")
@pytest.mark.parametrize("method", ["KIM_2004", "REVISED", "REFERENCE_EOS"])
def test_a_flashers_solver_may_too(method):
    # The Raoult liquid's enthalpy falls again above Tc, so that even stock thermo finds 131 K for 80 K.
    cases = (raoult_flasher("nitrogen"), [320.0]), (cubic_flasher(["nitrogen"]), [80.0, 320.0])
    for flasher, temperatures in cases:
        xc.use(flasher, method)
        for T in temperatures:
            assert flasher.flash(P=5e5, H=flasher.flash(T=T, P=5e5).H()).T == pytest.approx(T)
        assert flasher.flash(P=101325.0, VF=0.5).T == pytest.approx(77.355, abs=0.2)
