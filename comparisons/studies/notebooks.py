"""Other people's notebooks, unedited, on stock thermo and under ``run``.

python -m comparisons.studies.notebooks FOLDER [FOLDER ...]

The folders are ``docs/Examples`` of the GitHub repositories CalebBell/thermo and CalebBell/fluids. Only the
notebooks that import thermo are run, each in a process and a working folder of its own.
"""

import json
import os
import pickle
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from pathlib import Path

import pandas as pd

import thermo_crosscheck as xc
from comparisons.studies.notebook_answers import ANSWERS
from thermo_crosscheck.analysis.programs.notebooks import Notebook

SECONDS = 900


def run_here(path, method, report):
    """In the child process: the switch's record, and the answer that is checked, if there is one."""
    namespace = vars(sys.modules["__main__"])  # Worker processes look for the notebook's functions there.
    answer, write = next((each for each in ANSWERS if each.notebook in path), None), Path(report).write_bytes
    with xc.everywhere(method) if method else nullcontext() as reach:
        Notebook(Path(path)).run(namespace, lambda *_: None)
        value = answer and float(eval(answer.expression, namespace))
    write(pickle.dumps((reach, answer and answer.name, value)))


def run(path, method):
    """What :func:`run_here` found, or else the last line of the error."""
    program = "import sys; from comparisons.studies.notebooks import run_here; run_here(*sys.argv[1:])"
    paths = os.pathsep.join([str(Path(__file__).parents[2]), *sys.path])
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report")
        try:
            done = subprocess.run(
                [sys.executable, "-W", "ignore", "-c", program, path, method, report],
                cwd=folder,
                env={**os.environ, "MPLBACKEND": "Agg", "PYTHONPATH": paths},
                capture_output=True,
                text=True,
                timeout=SECONDS,
            )
        except subprocess.TimeoutExpired:
            return f"It took over {SECONDS} s."
        return pickle.loads(report.read_bytes()) if report.exists() else done.stderr.strip().splitlines()[-1]


def imports_thermo(path):
    cells = [cell for cell in json.loads(path.read_bytes())["cells"] if cell["cell_type"] == "code"]
    return any(re.search(r"(from|import) thermo\b", "".join(cell["source"])) for cell in cells)


def outcome(path):
    row = {"Notebook": path.stem[:50]}
    if isinstance(stock := run(path, ""), str):
        return row | {"Outcome": "fails on stock thermo", "Why": stock}
    if isinstance(ours := run(path, "REFERENCE"), str):
        return row | {"Outcome": "FAILS under REFERENCE", "Why": ours}
    reach, name, value = ours
    if not (reach.switched or reach.left or reach.unreached):
        reach.notes.append("It builds no object of thermo's.")
    reasons = [f"{what}: {why}" for what, why in (reach.left | reach.unreached).items()]
    row |= {
        "Outcome": "switched" if reach.switched else "not switched",
        "Why": " ".join([*reasons, *reach.notes]),
    }
    if name:
        expected = next(each for each in ANSWERS if each.name == name).by_coolprop()
        row |= {"Answer": name, "thermo": stock[2], "REFERENCE": value, "CoolProp": expected}
    return row


def main(*folders):
    paths = [path for folder in folders for path in sorted(Path(folder).resolve().rglob("*.ipynb"))]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        table = pd.DataFrame(pool.map(outcome, filter(imports_thermo, paths)))
    for row in table.itertuples():
        print(f"{row.Notebook}: {row.Outcome}. {row.Why[:250]}")
    print(table.Outcome.value_counts().to_string())
    wrong = table.Outcome.str.startswith("FAILS").any()
    if "Answer" in table:
        answers = table.dropna(subset="Answer")[["Answer", "thermo", "REFERENCE", "CoolProp"]]
        answers["REFERENCE/CoolProp − 1"] = gaps = answers.REFERENCE / answers.CoolProp - 1
        print(answers.to_string(index=False))
        wrong |= (gaps.abs() > 1e-4).any()
    sys.exit(int(wrong))


if __name__ == "__main__":
    main(*sys.argv[1:])
