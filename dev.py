"""Set up a virtual environment in .venv, and run a task in it. Needs only Python 3.11 or later.

    python3 dev.py demo          process a synthetic HSQC into demo/hsqc.png and demo/hsqc.h5
    python3 dev.py test [ARGS]   run the tests; ARGS go to pytest
    python3 dev.py lint          check style, types and layers
    python3 dev.py docs          rewrite the files that are generated from the source
    python3 dev.py bench [ARGS]  run the benchmarks; --help lists the ARGS

The variable PYNMRLAB_VENV names another folder for the environment.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = Path(os.environ.get("PYNMRLAB_VENV") or ROOT / ".venv").absolute()
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")


def call(program: str, *arguments: str, folder: Path = ROOT) -> None:
    """Run a program of the environment, and stop if it fails."""
    status = subprocess.call([str(PROGRAMS / program), *arguments], cwd=folder)
    if status:
        sys.exit(status)


def install(extra: str = "") -> None:
    """Install the project with an extra, unless that was done for this very pyproject.toml."""
    stamp = VENV / f"pynmrlab-{extra or 'core'}.stamp"
    wanted = hashlib.sha256(bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing into {VENV} ...", flush=True)
    has_pip = any(PROGRAMS.glob("pip*"))
    if not has_pip and subprocess.call([sys.executable, "-m", "venv", str(VENV)]):
        sys.exit("Python cannot make a virtual environment. On Debian, install python3-venv.")
    target = f".[{extra}]" if extra else "."
    call("python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", target)
    stamp.write_text(wanted)


def demo() -> None:
    install()
    folder = ROOT / "demo"
    folder.mkdir(exist_ok=True)
    script = (ROOT / "sessions" / "first_spectrum.m").read_text(encoding="utf-8")
    call("pynmrlab", "-c", f"NMRPAR.OVERWRITE = 1;\n{script}", folder=folder)
    print(f"See {folder / 'hsqc.png'}. To go on: {PROGRAMS / 'pynmrlab'} {folder / 'hsqc.h5'}")


def test(*arguments: str) -> None:
    install("test")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests keep all cores busy already
    workers = ("-n", "auto", "--maxprocesses", "8", "--dist", "worksteal")
    call("python", "-m", "pytest", "-q", *workers, *arguments)


def lint() -> None:
    install("dev")
    call("ruff", "check", ".")
    call("ruff", "format", "--check", ".")
    call("mypy", "--strict")
    call("lint-imports")


def docs() -> None:
    install("dev")
    call("python", "-m", "tools.generate")


def bench(*arguments: str) -> None:
    install("dev")
    call("python", "benchmarks/run.py", *arguments)


def main(task: str = "", *arguments: str) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036, as any Python may run this file
        sys.exit("pynmrlab needs Python 3.11 or later. Run this file with a newer one.")
    plain = {"demo": demo, "lint": lint, "docs": docs}
    with_arguments = {"test": test, "bench": bench}
    if task in with_arguments:
        with_arguments[task](*arguments)
    elif task in plain and not arguments:
        plain[task]()
    else:
        print(__doc__)
        sys.exit(0 if task in ("-h", "--help") else 2)


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
