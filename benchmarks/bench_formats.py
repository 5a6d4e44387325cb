"""The cost of the first xfb's comparison, and the memory that exporting a large 3D takes."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import Row, best_times

import pynmrlab
from pynmrlab.formats.bruker.synthetic import Dimension, Experiment, Peak

_PEAKS = [Peak((8.1, 111.0, 178.0))]
_JOB = """
import pynmrlab as nl
nl.eval("NMRPAR.USE_RAM = 200; NMRPAR.WB_ON = 0; NMRPAR.NLSWAPPATH = '.';")
nl.eval("re raw; xyztranspose([3 1 2]); browse export a.ft3; browse export a.ucsf; re a.ft3;")
print(next(line for line in open("/proc/self/status") if line.startswith("VmHWM")).split()[1])
"""


def _comparison_cost(folder: Path) -> float:
    dimensions = [Dimension("1H", 1024, 12.0), Dimension("15N", 256, 30.0, 118.0)]
    experiment = Experiment(dimensions, _PEAKS, noise=0.1)
    session = pynmrlab.Session()

    def process(name: str) -> None:
        session.re(folder / name, 1, 1)
        session.xfb()

    for name in ("with", "without"):
        experiment.write(folder / name)
    process("with")
    session.NMRDAT(1, 1).MAT.astype("<i4").tofile(folder / "with/pdata/1/2rr")
    compared, plain = best_times(lambda: process("with"), lambda: process("without"), repeats=15)
    return compared / plain


def _export_megabytes(folder: Path) -> float:
    """A stored spectrum of 2048 × 256 × 256 zeros, read and exported in a process of its own."""
    dimensions = [
        Dimension(nucleus, 2, spectrum_size=size)
        for nucleus, size in (("1H", 2048), ("15N", 256), ("13C", 256))
    ]
    raw = Experiment(dimensions, _PEAKS).write(folder / "raw")
    (raw / "ser").unlink()
    with (raw / "pdata/1/3rrr").open("wb") as file:
        file.truncate(4 * 2048 * 256 * 256)
    return int(subprocess.check_output([sys.executable, "-c", _JOB], cwd=folder)) * 1024 / 1e6


def run() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        work = "`re` and the first `xfb` of a 2D with a stored spectrum"
        yield Row(work, "the same without", _comparison_cost(Path(name)), "times as long", most=1.3)
        work = "A 1.1 GB 3D read, transposed, and exported as `.ft3` and `.ucsf`, `USE_RAM` 200"
        yield Row(work, "", _export_megabytes(Path(name)), "MB at the peak", most=300)
