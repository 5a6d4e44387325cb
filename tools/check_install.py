"""Install the wheel, and the git URL, into new environments; and run the README's job in each."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
_PIP = ("-m", "pip", "--quiet", "--disable-pip-version-check")


def check(source: str, folder: Path) -> None:
    subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
    programs = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
    subprocess.run([programs / "python", *_PIP, "install", "--no-compile", source], check=True)
    script = ROOT / "sessions" / "first_spectrum.m"
    subprocess.run([programs / "pynmrlab", script], cwd=folder, check=True)
    subprocess.run([programs / "pynmrlab", "-c", "browse verify hsqc.h5"], cwd=folder, check=True)
    if not (folder / "hsqc.png").read_bytes().startswith(b"\x89PNG"):
        sys.exit(f"Installed from {source}, uicont wrote no picture.")
    print(f"{source} installs and runs.")


def snapshot(repository: Path) -> Path:
    """A repository of the files as they are now, committed or not."""
    subprocess.run(["git", "init", "--quiet", "--bare", repository], check=True)
    git = ["git", f"--git-dir={repository}", f"--work-tree={ROOT}"]
    author = ["-c", "user.name=pynmrlab", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    subprocess.run([*git, "add", "--all"], cwd=ROOT, check=True)
    subprocess.run([*git, *author, "commit", "--quiet", "-m", "Snapshot"], cwd=ROOT, check=True)
    return repository


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        subprocess.run([sys.executable, *_PIP, "wheel", "--no-deps", "-w", name, ROOT], check=True)
        check(str(next(scratch.glob("*.whl"))), scratch / "from-wheel")
        check(f"git+{snapshot(scratch / 'pynmrlab.git').as_uri()}", scratch / "from-git")


if __name__ == "__main__":
    main()
