"""``run`` and ``impact`` on small programs that know nothing of the package."""

import json
import subprocess
import sys

import pytest
import thermo
from CoolProp.CoolProp import PropsSI
from pytest import approx

import thermo_crosscheck as xc

DENSITY = PropsSI("D", "T", 320, "P", 100e5, "CO2")
IDEAL = 100e5 * 0.0440095 / (8.314462618 * 320)


def run(folder, *arguments):
    command = [sys.executable, "-m", "thermo_crosscheck", "run", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, input="typed")


def test_a_script_runs_as_under_python(tmp_path):
    (tmp_path / "helper.py").write_text(
        "import thermo\ndef tank(): return thermo.Mixture(['CO2'], zs=[1], T=320, P=100e5)"
    )
    (tmp_path / "main.py").write_text(
        "import json, sys, thermo, helper\n"
        "tank = helper.tank()\n"
        "print(json.dumps([tank.rho, type(tank) is thermo.Mixture, __name__, sys.argv, input()]))\n"
        "sys.exit(3)\n"
    )
    done = run(tmp_path, "main.py", "-x", "1")
    assert json.loads(done.stdout) == [
        approx(DENSITY, rel=1e-4),
        True,
        "__main__",
        ["main.py", "-x", "1"],
        "typed",
    ]
    assert done.returncode == 3 and "Mixture of carbon dioxide" in done.stderr


def test_a_traceback_is_the_scripts_own(tmp_path):
    (tmp_path / "main.py").write_text("def divide():\n    return 1 / 0\ndivide()\n")
    plain = subprocess.run([sys.executable, "main.py"], cwd=tmp_path, capture_output=True, text=True)
    done = run(tmp_path, "--method", "PR", "main.py")
    assert done.returncode == 1 and done.stderr.startswith(plain.stderr)


def test_the_users_own_tests_run_on_the_reference(tmp_path):
    test = f"import thermo\ndef test(): assert abs(thermo.Chemical('CO2', 320, 100e5).rho - {DENSITY}) < 0.1"
    (tmp_path / "test_tank.py").write_text(test)
    done = run(tmp_path, "-m", "pytest", "-q", "-p", "no:cacheprovider")
    assert done.returncode == 0 and "1 passed" in done.stdout


def test_a_function_needs_no_target():
    def loss(density):
        P = 120e5
        for _ in range(10):
            P -= 0.015 * 5000 / 0.3 * (25 / 0.0706858) ** 2 / (2 * density(P))
        return 120e5 - P

    def pipeline():
        return loss(lambda P: thermo.Stream("methane", T=280, P=P, m=25).rho)

    expected = loss(lambda P: PropsSI("D", "T", 280, "P", P, "Methane"))
    result = xc.impact(pipeline, progress=False)
    assert result.values["REFERENCE"].iloc[0] == approx(expected, rel=1e-4)
    assert result.deviation["as is"].iloc[0] == approx(29, abs=0.2)
    assert list(result.causes.columns[result.causes.abs().max() > 1e-6]) == ["equation-of-state"]

    feed = thermo.Stream("methane", T=280, P=120e5, m=25)
    targeted = xc.impact(lambda: pipeline() + feed.rho, feed, causes=False, progress=False)
    assert targeted.deviation.isna().all(axis=None) and "leave out the target" in " ".join(targeted.notes)


def test_a_scripts_numbers(tmp_path):
    script, left = tmp_path / "tank.py", tmp_path / "left.txt"
    script.write_text(
        "import sys, time, thermo\n"
        "rho = thermo.Chemical('CO2', T=320, P=100e5).rho\n"
        "volume, sizes, clock = 2.0, {'mass': 2 * rho}, time.time() % 1\n"
        "print(f'Specific volume: {1 / rho:.6f} m3/kg')\n"
        "open(sys.argv[1], 'w').write(str(rho))\n"
    )
    result = xc.impact(script, args=[left], causes=False, progress=False)
    assert list(result.values.loc["rho"]) == approx([IDEAL, DENSITY], rel=1e-4)
    names = " ".join(map(str, result.values.index))
    assert "mass" in names and "Specific volume" in names and "clock" in result.no_verdict
    assert float(left.read_text()) == approx(IDEAL, rel=1e-4)
    assert result.visited.loc["REFERENCE"].tolist()[:2] == [320, 320]


def test_a_notebook_whose_switched_run_fails(tmp_path):
    cells = [
        "%matplotlib inline\nimport thermo",
        "rho = thermo.Chemical('CO2', 320, 100e5).rho\nassert rho < 200",
    ]
    notebook = tmp_path / "tank.ipynb"
    notebook.write_text(json.dumps({"cells": [{"cell_type": "code", "source": cell} for cell in cells]}))
    result = xc.impact(notebook, progress=False)
    assert result.values["as is"]["rho"] == approx(IDEAL, rel=1e-4)
    assert list(result.failures) == ["REFERENCE"] and "assert rho < 200" in " ".join(repr(result).split())


def test_a_missing_script(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"nothing\.py"):
        xc.impact(tmp_path / "nothing.py")
