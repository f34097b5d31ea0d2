"""Regenerate the tables and figures of the README and the manual: python -m comparisons.docs.update

A table stands between <!-- table: NAME --> and <!-- end -->, where NAME is a function of docs/tables.py,
or folder.module.function. One marked <!-- table: NAME (slow) --> needs --slow or --only.
"""

import argparse
import re
import sys
from importlib import import_module
from pathlib import Path

import pandas as pd

import thermo_crosscheck as xc

ROOT = Path(__file__).parents[2]
BLOCK = re.compile(r"(<!-- table: ([\w.]+)( \(slow\))? -->\n)(.*?)(<!-- end -->)", re.DOTALL)
TIMED = ("speed", "growth")


def markdown(content):
    if isinstance(content, str):
        return content + "\n"
    if isinstance(content, list):
        return "\n".join(map(markdown, content))

    def cell(value):
        return "" if pd.isna(value) else f"{value:.2f}" if isinstance(value, float) else str(value)

    rule = ["---:" if pd.api.types.is_numeric_dtype(content[name]) else "---" for name in content]
    rows = [list(content), rule, *(map(cell, row) for row in content.itertuples(index=False))]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def draw_figures():
    folder = ROOT / "docs" / "figures"
    papers = [f"KIM_2004_{form}" for form in ("POWER", "SUTHERLAND", "OFFSET_POWER", "QUADRATIC")]
    xc.compare("nitrogen", "gas-viscosity", methods=[*papers, "REFPROP_FIT"]).plot(folder / "nitrogen.png")
    methods = ["BROKAW", "BRAKE_RK", "COOLPROP_MIXING"]
    xc.compare("IG-541", "gas-viscosity", methods=methods).plot(folder / "ig-541.png")
    xc.phase_diagram(["CO2", "N2"], T=250).plot(folder / "co2-n2.png")
    for study in ("benchmark.maps", "studies.compression"):
        import_module(f"comparisons.{study}").draw(folder)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--check", action="store_true", help="write nothing; fail if an accuracy table is stale"
    )
    parser.add_argument(
        "--no-benchmark", action="store_true", help="keep the timed tables, which take minutes"
    )
    parser.add_argument("--slow", action="store_true", help="make the tables that take minutes too")
    parser.add_argument("--only", metavar="NAME", nargs="+", help="make these tables alone, and no figure")
    options = parser.parse_args()

    def wanted(name, slow):
        if options.only:
            return name in options.only
        return not (options.check or options.no_benchmark) if name in TIMED else options.slow or not slow

    def fresh(block):
        opening, name, slow, old, closing = block.groups()
        if not wanted(name, slow):
            return block[0]
        module, _, function = name.rpartition(".")
        make = getattr(import_module(f"comparisons.{module or 'docs.tables'}"), function)
        text = markdown(make())
        if text != old:
            changed.append(name)
        return opening + text + closing

    changed = []
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]:
        text = BLOCK.sub(fresh, page.read_text(encoding="utf-8"))
        if not options.check:
            page.write_text(text, encoding="utf-8")
    if options.check and changed:
        sys.exit(f"Stale tables: {', '.join(changed)}. Run python -m comparisons.docs.update --no-benchmark.")
    if not (options.check or options.only):
        draw_figures()
    print(f"Changed: {', '.join(changed)}." if changed else "The tables are current.")


if __name__ == "__main__":
    main()
