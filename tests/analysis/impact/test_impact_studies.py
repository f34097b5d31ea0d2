"""The studies of comparisons/, each against a calculation that does without the plugin."""

import pytest

import thermo_crosscheck as xc
from comparisons.studies import discharge


def test_the_cooling_across_the_valve_is_coolprops():
    cooling = discharge.inert_blend(causes=False).values.loc[discharge.COOLING]
    expected = discharge.cooling_by_coolprop(**discharge.BLEND)
    assert cooling["REFERENCE"] == pytest.approx(expected, abs=0.01)
    assert cooling["as is"] != pytest.approx(expected, abs=1)


def test_the_second_stages_power_is_coolprops():
    pytest.importorskip("ht")
    from comparisons.studies import compression

    power = compression.study(causes=False).values.loc[compression.SECOND_STAGE]
    assert power["REFERENCE"] == pytest.approx(compression.second_stage_by_coolprop(), rel=2e-5)
    assert power["as is"] != pytest.approx(power["REFERENCE"], rel=1e-3)


def test_a_biosteam_system():
    biosteam = pytest.importorskip("biosteam")
    import solvent_recovery

    chemicals, simulate = solvent_recovery.build()
    streams = list(biosteam.main_flowsheet.stream)
    result = xc.impact(simulate, chemicals, causes=False, progress=False)
    assert sum(stream.F_mol for stream in streams) == 1000  # the feed alone, as before
    assert list(result.visited.loc["REFERENCE"]) == pytest.approx([298.15, 360, 101325, 3e5])
    assert result.values["as is"].to_dict() == pytest.approx(simulate())
    assert not result.failures


def test_a_thermosteam_stream_starts_each_run_anew():
    tmo = pytest.importorskip("thermosteam")
    tmo.settings.set_thermo(["Water", "Methanol"], cache=False)
    stream = tmo.Stream(Water=60, Methanol=40, T=300, P=2e5)

    def heat():
        first = stream.H
        stream.T += 20
        return {"T": stream.T, "duty": stream.H - first}

    result = xc.impact(heat, stream.chemicals, ["DIPPR_PERRY_8E", "REFERENCE"], causes=False, progress=False)
    assert list(result.values.loc["T"]) == [320] * 3 and stream.T == 300
    assert result.visited.to_numpy().tolist() == [[300, 320, 2e5, 2e5]] * 3
