"""Importing thermosteam patches thermo for good, so BioSTEAM's checks run in new processes."""

import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(
    find_spec("biosteam") is None, reason="BioSTEAM is optional, and needs Python 3.12"
)


def python(*arguments):
    settings = {**os.environ, "NUMBA_DISABLE_JIT": "1"}  # Compiling would take minutes.
    root = Path(__file__).parents[3]
    return subprocess.run(
        [sys.executable, *arguments], capture_output=True, text=True, env=settings, cwd=root
    )


def test_the_checks_pass():
    done = python("-m", "pytest", "-q", "-n0", "--tb=short", Path(__file__).with_name("flowsheet_checks.py"))
    assert done.returncode == 0, done.stdout


def test_a_script_that_imports_biosteam_after_the_switch(tmp_path):
    script = tmp_path / "tank.py"
    script.write_text(
        "import biosteam as bst\n"
        "bst.settings.set_thermo(['CO2'])\n"
        "print(bst.Stream(CO2=1, T=320, P=100e5, phase='g').rho)\n"
    )
    done = python("-m", "thermo_crosscheck", "run", script)
    assert float(done.stdout) == pytest.approx(448.28, abs=0.02)
    assert "thermosteam's CO2" in done.stderr
