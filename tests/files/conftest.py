import pytest


@pytest.fixture
def saved(tmp_path):
    """Saves a table whose rows are separated by ``|``."""

    def save(text, name="data.csv"):
        (tmp_path / name).write_text(text.replace("|", "\n"), encoding="utf-8")
        return tmp_path / name

    return save
