import hypothesis
import matplotlib
import pytest

import thermo_crosscheck as xc

matplotlib.use("Agg")
hypothesis.settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=40, database=None
)
hypothesis.settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _stock_thermo_afterwards():
    yield
    xc.unregister()


@pytest.fixture
def registered():
    xc.register()
