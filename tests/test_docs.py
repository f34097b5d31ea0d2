"""Every example in the README and the manual runs, and prints what the page shows."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

import thermo_crosscheck as xc
from comparisons.docs import public_names
from comparisons.docs.update import markdown
from thermo_crosscheck.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLE = re.compile(r"```(python|sh)\n(.*?)```(?:\n\n```text\n(.*?)```)?", re.DOTALL)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_and_links(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(shutil.copytree(ROOT / "docs" / "examples", tmp_path / "examples"))
    text, namespace = page.read_text(encoding="utf-8"), {}
    for language, source, shown in EXAMPLE.findall(text):
        if language == "python":
            exec(source, namespace)
            assert capsys.readouterr().out.split() == shown.split()
        for arguments in re.findall(r"thermo-crosscheck (.*)", source) if language == "sh" else ():
            with pytest.raises(SystemExit) as ending:
                main(shlex.split(arguments))
            printed = capsys.readouterr()
            assert ending.value.code == 0, printed.err
            lines = [line.split() for line in printed.out.splitlines()]
            assert all(line.split() in lines for line in shown.splitlines() if line != "...")
    for link in re.findall(r"\]\((?!http)([^)#\s]+)", re.sub(r"`[^`]*`", "", text)):
        assert (page.parent / link).exists(), link


@pytest.mark.parametrize("table", ["functions", "results", "raised", "commands"])
def test_the_page_of_public_names_is_current(table):
    page = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    assert markdown(getattr(public_names, table)()) in page


def test_the_readme_shows_the_script_as_it_is():
    assert (ROOT / "docs" / "examples" / "pipeline.py").read_text() in PAGES[0].read_text(encoding="utf-8")


def test_ci_calls_the_readmes_test_command():
    [command] = [
        line for line in PAGES[0].read_text(encoding="utf-8").splitlines() if line.endswith("pytest")
    ]
    assert command in (ROOT / ".ci" / "run").read_text()


def test_every_public_name_loads():
    assert [getattr(xc, name).__name__ for name in xc.__all__] == xc.__all__
