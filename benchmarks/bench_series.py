"""Reading, processing and archiving 20 and 200 HSQCs. It needs 3 GB of disk."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import Row

from pynmrlab.formats.bruker.samples import write_sample

_AMPLE, _TIGHT = 100_000, 100  # USE_RAM with which no set goes to disk, and most of 20 do
_MOST_RATIO = 13  # ten, and room for the noise of timing
_COMMANDS = ("relist", "xfall", "browse save")
# The first round loads the libraries, so that their time and memory count for neither size.
_JOB = """
import sys, time
import pynmrlab as nl

def kilobytes(key):
    return next(int(line.split()[1]) for line in open("/proc/self/status") if line.startswith(key))

nl.eval(f"NMRPAR.USE_RAM = {sys.argv[2]}; NMRPAR.WB_ON = 0; NMRPAR.NLSWAPPATH = '.';")
nl.eval("NMRPAR.OVERWRITE = 1; re study/1; xfb; browse save study.h5; browse delete;")
before = kilobytes("VmRSS")
for statement in (f"relist('study', 1:{sys.argv[1]});", "xfall;", "browse save study.h5;"):
    started = time.perf_counter()
    nl.eval(statement)
    print(time.perf_counter() - started)
print((kilobytes("VmHWM") - before) / 1024)
"""


def _measure(folder: Path, count: int, use_ram: int) -> list[float]:
    """Each command's seconds and the megabytes that the job added: the least of two runs."""
    command = [sys.executable, "-c", _JOB, str(count), str(use_ram)]
    runs = [subprocess.check_output(command, cwd=folder).split() for _ in range(2)]
    return [min(map(float, figures)) for figures in zip(*runs, strict=True)]


def run() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        study = Path(name) / "study"
        write_sample(study / "1", "hsqc")
        for number in range(2, 201):
            shutil.copytree(study / "1", study / str(number))
        few, many, few_swapped, many_swapped = (
            _measure(Path(name), count, use_ram)
            for use_ram in (_AMPLE, _TIGHT)
            for count in (20, 200)
        )
    for index, command in enumerate(_COMMANDS):
        ratio = many[index] / few[index]
        yield Row(f"`{command}` of 200 HSQCs", "20", ratio, "times as long", most=_MOST_RATIO)
    work = f"All three on 200 HSQCs (600 MB), `USE_RAM` {_TIGHT}"
    ratio = sum(many_swapped[:-1]) / sum(few_swapped[:-1])
    yield Row(work, "20", ratio, "times as long", most=_MOST_RATIO)
    yield Row(work, "", many_swapped[-1], "MB added at the peak", most=_TIGHT)
