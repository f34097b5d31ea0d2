"""thermosteam as a host. Importing it patches thermo for good, so the checks run in a new process."""

import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

CHECKS = Path(__file__).with_name("thermosteam_checks.py")


@pytest.mark.skipif(find_spec("thermosteam") is None, reason="thermosteam is optional")
@pytest.mark.parametrize("order", ["plugin first", "thermosteam first", "unregistered"])
def test_the_checks_pass(order):
    done = subprocess.run([sys.executable, CHECKS, order], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert done.stdout.strip().endswith("checks passed")


def test_it_is_never_imported():
    package = Path(find_spec("thermo_crosscheck").origin).parent
    for path in package.rglob("*.py"):
        for host in ("thermosteam", "biosteam"):
            assert not any(
                f"{verb} {host}" in path.read_text(encoding="utf-8")
                for verb in ("\nimport", "\nfrom", "  import", "  from")
            )
