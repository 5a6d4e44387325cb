"""The peak memory of a 3D job that is larger than NMRPAR.USE_RAM. It needs 35 GB of disk."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import Row

import pynmrlab
from pynmrlab.formats.bruker.synthetic import Dimension, Experiment, Peak

_JOB = """
import pynmrlab as nl
nl.eval("NMRPAR.USE_RAM = 500; NMRPAR.WB_ON = 0; NMRPAR.NLSWAPPATH = '.';")
nl.eval("re raw; tf; browse save cube.h5;")
print(next(line for line in open("/proc/self/status") if line.startswith("VmHWM")).split()[1])
"""


def _peak_megabytes(folder: Path, second: int, third: int) -> float:
    """Read, process and archive 2048 × `second` × `third` values in a process of their own."""
    dimensions = [
        Dimension("1H", 1024, 12.0, 4.7),
        Dimension("15N", second // 2, 30.0, 118.0, "echo-antiecho", spectrum_size=second),
        Dimension("13C", third // 2, 12.0, 176.0, spectrum_size=third),
    ]
    Experiment(dimensions, [Peak((8.1, 111.0, 178.0))], noise=0.1).write(folder / "raw")
    return int(subprocess.check_output([sys.executable, "-c", _JOB], cwd=folder)) * 1024 / 1e6


def _difference_from_memory(folder: Path) -> float:
    session = pynmrlab.Session()
    session.eval("NMRPAR.USE_RAM = 1e5; NMRPAR.WB_ON = 0;")
    session.re(folder / "raw")
    session.tf()
    session.browse("load", folder / "cube.h5")
    first, second = session.NMRDAT(1, 1).MAT, session.NMRDAT(2, 1).MAT
    return float(abs(first - second).max() / first.max())


def run() -> Iterator[Row]:
    work = "`re`, `tf` and `browse save` of a 268 MB 3D, `USE_RAM` 500"
    with tempfile.TemporaryDirectory() as name:
        small = _peak_megabytes(Path(name), 128, 256)
        yield Row(work, "", small, "MB at the peak", most=800)
        difference = _difference_from_memory(Path(name))
        yield Row("Its spectrum", "the one made in memory", difference, "off", most=1e-12)
    with tempfile.TemporaryDirectory() as name:
        large = _peak_megabytes(Path(name), 512, 640)
        yield Row("The same job on 2.7 GB", "268 MB", large / small, "times the memory", most=1.05)
