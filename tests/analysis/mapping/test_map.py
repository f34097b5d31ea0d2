import json
import pickle

import numpy as np
import pytest
import thermo
from CoolProp.CoolProp import AbstractState, PropsSI

import thermo_crosscheck as xc
from thermo_crosscheck.cli import main


def cubic_flasher(IDs, eos=thermo.PRMIX, **more):
    constants, correlations = thermo.ChemicalConstantsPackage.from_IDs(IDs)
    parameters = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas, **more}
    gas, liquid = (
        phase(eos, parameters, HeatCapacityGases=correlations.HeatCapacityGases)
        for phase in (thermo.CEOSGas, thermo.CEOSLiquid)
    )
    if len(IDs) == 1:
        return thermo.FlashPureVLS(constants, correlations, gas, [liquid], [])
    return thermo.FlashVL(constants, correlations, gas, liquid)


@pytest.mark.parametrize(
    ("name", "key", "reading"),
    [
        ("density", "D", "rho_mass"),
        ("viscosity", "V", "mu"),
        ("conductivity", "L", "k"),
        ("cp", "C", "Cp_mass"),
        ("speed-of-sound", "A", "speed_of_sound_mass"),
        ("joule-thomson", "d(T)/d(P)|Hmass", "Joule_Thomson"),
    ],
)
def test_each_property_is_thermos_flash_beside_coolprop(name, key, reading):
    points = xc.deviation_map("CO2", name, T=(240, 400), P=(5e5, 60e5), methods="PR", steps=3).points
    flasher = cubic_flasher(["CO2"])
    for row in points.itertuples():
        value, reference = (
            getattr(flasher.flash(T=row.T, P=row.P), reading)(),
            PropsSI(key, "T", row.T, "P", row.P, "CO2"),
        )
        assert (row.value, row.reference) == pytest.approx((value, reference), rel=1e-6)
        assert row.reason or row.deviation == pytest.approx(
            100 * (value - reference) / abs(reference), abs=1e-3
        )
    assert set(points.phase) == {"gas", "liquid"}


def test_a_disagreement_on_the_phase_is_marked_and_in_no_mean():
    # At 400 K, water boils at 2.458 bar, and by Peng-Robinson under 2.42.
    area = xc.deviation_map(
        "water", "density", T=[399.99, 400, 400.01], P=[1e5, 2.43e5, 3.86e5], methods="PR"
    )
    points, row = area.points, area.summary.loc["PR"]
    between = points[points.P == 2.43e5]
    assert between.deviation.isna().all() and between.reason.str.contains("disagree on the phase").all()
    assert row.n == 6 and row.max_ape < 25 and row.aape == pytest.approx(points.deviation.abs().mean())
    assert (row.other_phase, row.within_10) == pytest.approx((100 / 3, 100 / 3))


def test_a_label_above_the_critical_point_is_no_disagreement():
    flasher = cubic_flasher(["nitrogen"])
    assert flasher.flash(T=200.0, P=400e5).phase == "L"
    assert not any(xc.deviation_map(flasher, "density", T=(100, 300), P=(40e5, 400e5), steps=8).points.reason)


def test_shares_are_of_the_area_as_drawn():
    # The ideal gas is 1 % off for methane at 300 K and 6 bar, so only the first, narrow cell is within it.
    area = xc.deviation_map(
        "methane", "gas-density", T=(300, 301), P=[1e5, 11e5, 51e5], methods="IDEAL", steps=2
    )
    Z = PropsSI("Z", "T", 300, "P", 51e5, "methane")
    assert area.summary.max_ape.item() == pytest.approx(100 * (1 - Z), rel=1e-3)
    assert area.summary[["within_1", "within_5", "within_10"]].to_numpy()[0] == pytest.approx(
        [100 * 10 / 75, 100 * 35 / 75, 100]
    )


def test_no_percentage_is_given_at_the_inversion_curve():
    area = xc.deviation_map(
        "nitrogen", "joule-thomson", T=(300, 700), P=(1e5, 2e5), methods="PR", steps=(41, 2)
    )
    near = area.points[area.points.status == "reference near zero"]
    assert near["T"].min() < 608 < near["T"].max() and near.reference.abs().max() < 1e-7
    assert near.deviation.isna().all() and near.difference.notna().all()
    assert any("K/bar" in note for note in area.notes)


def test_a_paper_is_judged_in_its_phase_and_range_alone():
    states = {"T": [80, 90, 300], "P": [1e4, 1e5, 200e5], "methods": "kim_2004"}
    points = xc.deviation_map("nitrogen", "gas-viscosity", **states).points.set_index(["T", "P"])
    assert points.value[300, 1e5] == pytest.approx(
        xc.correlation("nitrogen", "gas-viscosity", "KIM_2004")(300)
    )
    assert points.deviation[300, 200e5] < -20 and points.flag[300, 200e5]
    assert "outside the method's range" in points.reason[90, 1e5]
    assert "condensed" in points.reason[90, 200e5]
    extrapolated = xc.deviation_map("nitrogen", "gas-viscosity", extrapolate=True, **states).points
    assert extrapolated.deviation.count() == 7


def test_a_disputed_reference_is_corrected_and_says_so():
    area = xc.deviation_map(
        "pentane", "liquid-viscosity", T=(160, 300), P=(1e5, 2e5), methods="REFPROP_FIT", steps=3
    )
    assert area.grade == "disputed" and "REFPROP_FIT stands in" in area.notes[0]
    assert area.summary.max_ape.item() < 0.5


def test_a_users_flasher_is_mapped_as_it_is_and_left_so():
    flasher = cubic_flasher(["CO2", "nitrogen", "argon"], kijs=[[0, 0.2, 0], [0.2, 0, 0], [0, 0, 0]])
    flasher.flash(T=300.0, P=1e5, zs=[0.5, 0.5, 0])  # It fills thermo's own caches.
    before = flasher.gas, flasher.liquid, type(flasher.correlations.ViscosityGases[0]), dict(vars(flasher))
    area = xc.deviation_map(
        flasher, "density", zs="N2=0.5,CO2=0.5", T=(320, 350), P=(50e5, 150e5), methods=["SRK"], steps=2
    )
    own = area.points[area.points.method == "as is"].iloc[1]
    assert list(area.summary.index) == ["as is", "SRK"]
    assert own.value == flasher.flash(T=320.0, P=150e5, zs=[0.5, 0.5, 0]).rho_mass()
    assert own.reference == pytest.approx(
        PropsSI("D", "T", 320, "P", 150e5, "CO2[0.5]&Nitrogen[0.5]"), rel=1e-5
    )
    assert before == (
        flasher.gas,
        flasher.liquid,
        type(flasher.correlations.ViscosityGases[0]),
        vars(flasher),
    )
    with pytest.raises(ValueError, match="Give zs"):
        xc.deviation_map(flasher, "density")


def test_a_mixture_has_an_envelope_and_no_cp_inside_it():
    area = xc.deviation_map("CO2=0.9,N2=0.1", "cp", T=(260, 330), P=(10e5, 110e5), methods="PR", steps=3)
    points = area.points.set_index(["T", "P"])
    mixture = "CO2[0.9]&Nitrogen[0.1]"
    assert "two phases" in points.reason[260, 60e5]
    assert points.reference[330, 60e5] == pytest.approx(PropsSI("C", "T", 330, "P", 60e5, mixture), rel=1e-4)
    [line] = area.boundary.lines
    dew = slice(line.T.argmax())
    assert np.interp(260, line.T[dew], line.P[dew]) == pytest.approx(
        PropsSI("P", "T", 260, "Q", 1, mixture), rel=2e-3
    )
    state = AbstractState("HEOS", "CO2&Nitrogen")
    state.set_mole_fractions([0.9, 0.1])
    [critical] = [point for point in state.all_critical_points() if point.stable]
    assert area.boundary.critical == pytest.approx((critical.T, critical.p), rel=1e-4)


def test_an_associating_liquid_has_no_reference_viscosity():
    with pytest.raises(xc.NoSuchStateError, match="associating"):
        xc.deviation_map("water=0.5,ethanol=0.5", "viscosity", T=(290, 300), P=(1e5, 2e5), steps=2)


def test_a_users_failing_method_is_reported_and_its_name_escaped(tmp_path):
    viscosity = thermo.Chemical("argon").ViscosityGas
    viscosity.add_method(lambda T: 2e-5 if T < 350 else 1 / 0, name="<b>$mine$</b>")
    area = xc.deviation_map(viscosity, "gas-viscosity", T=(300, 400), methods="<b>$mine$</b>", steps=4)
    assert area.summary.failed.item() == pytest.approx(50)
    assert "&lt;b&gt;" in area._repr_html_() and "<b>" not in area._repr_html_()
    axes = area.plot(tmp_path / "map.svg").axes[0]
    assert (axes.get_xlabel(), axes.get_ylabel(), axes.get_ylim()) == (
        "T [K]",
        "P [bar]",
        pytest.approx((0.1, 300)),
    )
    assert pickle.loads(pickle.dumps(area)).summary.equals(area.summary)


@pytest.mark.parametrize(
    ("arguments", "keywords", "message"),
    [
        (("CO2", "densty"), {}, "Nearest: density"),
        (("CO2", "vapor-pressure"), {}, "temperature alone"),
        (("CO2", "density"), {"methods": "PENG"}, "Unknown method"),
        (("CO2", "density"), {"T": 300}, "must be a range"),
        (("CO2", "density"), {"P": (0, 1e5)}, "positive"),
        (("CO2", "density"), {"steps": 1}, "steps"),
        (("CO2", "density"), {"steps": 2000}, "at most"),
        (("CO2", "density"), {"T": (20, 100), "steps": 2}, "triple point"),
        (("CO", "viscosity"), {}, "no viscosity"),
        (("aspirin", "density"), {}, "no reference equation"),
    ],
)
def test_bad_input_names_its_cause(arguments, keywords, message):
    with pytest.raises(ValueError, match=message):
        xc.deviation_map(*arguments, **keywords)


def run(capsys, *arguments):
    with pytest.raises(SystemExit) as ended:
        main(["map", *arguments])
    return ended.value.code, *capsys.readouterr()


def test_the_command_needs_no_option_but_the_plot(capsys, tmp_path):
    status, out, _ = run(capsys, "CO2", "density", "--plot", str(tmp_path / "co2.png"))
    assert not status and (tmp_path / "co2.png").read_bytes().startswith(b"\x89PNG")
    assert "SRK" in out and "Span-JPCRD-1996" in out and max(map(len, out.splitlines())) <= 80


def test_the_command_takes_units_and_steps(capsys):
    options = ["--T", "0:100degC:2", "--P", "1:21bar:3", "--method", "ideal", "--points", "--format", "json"]
    states = [(row["T"], row["P"]) for row in json.loads(run(capsys, "N2", "density", *options)[1])]
    assert np.allclose(states, [(T, P) for T in (273.15, 373.15) for P in (1e5, 11e5, 21e5)])
    status, _, error = run(capsys, "N2", "density", "--T", "300")
    assert status == 1 and "takes a range" in error
