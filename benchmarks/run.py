"""Run the benchmarks, and print their table. It takes a quiet machine."""

import argparse
import importlib
import os
import platform
import re
import sys
from importlib.metadata import version
from pathlib import Path

from harness import Row

FOLDER = Path(__file__).resolve().parent
PAGE = FOLDER.parent / "docs" / "benchmarks.md"
_LIBRARIES = ("numpy", "scipy", "PyWavelets", "matplotlib", "nmrglue")


def table_line(row: Row) -> str:
    bounds = (("at least", row.least), ("at most", row.most))
    goal = ", ".join(f"{word} {bound:.4g}" for word, bound in bounds if bound is not None)
    figure = f"{row.figure:.0f}" if row.figure >= 100 else f"{row.figure:.3g}"
    verdict = "" if row.met else " (**missed**)"
    return f"| {row.work} | {row.beside} | {figure} {row.unit} | {goal}{verdict} |"


def machine() -> str:
    libraries = ", ".join(f"{name} {version(name)}" for name in _LIBRARIES)
    return (
        f"Measured on {os.cpu_count()} cores ({platform.system()}, {platform.machine()}) with "
        f"Python {platform.python_version()}, {libraries}."
    )


def main() -> int:
    known = sorted(path.stem.removeprefix("bench_") for path in FOLDER.glob("bench_*.py"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", help=f"some of {', '.join(known)}; by default all")
    parser.add_argument("--write", action="store_true", help="put the table into the docs")
    options = parser.parse_args()
    if set(options.families) - set(known) or (options.write and options.families):
        parser.error(f"give --write, or some of {', '.join(known)}")
    lines = [machine(), "", "| Work | Beside | Measured | Goal |", "|---|---|---|---|"]
    print(*lines, sep="\n", flush=True)
    missed = 0
    for family in options.families or known:
        for row in importlib.import_module(f"bench_{family}").run():
            lines.append(table_line(row))
            print(lines[-1], flush=True)
            missed += not row.met
    if options.write:
        old = re.compile(r"^Measured on .*\n\n(\|.*\n)+", re.MULTILINE)
        page = old.sub(lambda _: "\n".join(lines) + "\n", PAGE.read_text(encoding="utf-8"))
        PAGE.write_text(page, encoding="utf-8")
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
