"""The loops of a Varian experiment, which give each FID its place."""

import math
import re
from typing import NamedTuple

import numpy as np

from pynmrlab.base.arrays import IntArray
from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.formats.varian.procpar import Procpar
from pynmrlab.model.proc import MAX_POINTS

_TPPI = 3
# By a dimension's suffix: the names of its increment count, and of its quadrature array.
_NAMES = {"1": ("ni", "phase"), "2": ("ni2", "phase2"), "3": ("ni3", "phase3")}


class Evolution(NamedTuple):
    """An indirect dimension. Within an increment, arrays run outside and inside its `rows`."""

    suffix: str
    increments: int
    outer: int
    rows: int
    inner: int

    @property
    def planes(self) -> int:
        return self.outer * self.inner

    @property
    def fids_per_increment(self) -> int:
        return self.rows * self.planes

    def places(self, count: int) -> IntArray:
        """For each FID of the complete increments, its place once the arrays run fastest."""
        increments = count // self.fids_per_increment
        wanted = np.arange(increments * self.fids_per_increment)
        shape = (increments, self.rows, self.outer, self.inner)
        return wanted.reshape(shape).transpose(0, 2, 1, 3).ravel()


def arrayed(procpar: Procpar) -> list[list[str]]:
    """The arrayed parameters from the slowest loop to the fastest. Some run jointly: (a,b)."""
    loops = re.findall(r"\([^()]*\)|[^\s,()]+", procpar.text("array"))
    return [names for loop in loops if (names := re.findall(r"[^\s,()]+", loop))]


def _lengths(procpar: Procpar) -> list[int]:
    return [max(1, len(procpar.values(names[0]))) for names in arrayed(procpar)]


def _increments(procpar: Procpar) -> dict[str, int]:
    return {
        suffix: max(1, int(procpar.number(name, 0, -MAX_POINTS, MAX_POINTS)))
        for suffix, (name, _) in _NAMES.items()
    }


def planned_blocks(procpar: Procpar) -> int:
    """The passes through all loops."""
    return math.prod([*_lengths(procpar), *_increments(procpar).values()])


def evolution_of(procpar: Procpar) -> Evolution | None:
    """The one indirect dimension; None if the FIDs are to be an array, or there is only one."""
    counts = _increments(procpar)
    running = [suffix for suffix, count in counts.items() if count > 1]
    if not running:
        return None
    is_sparse = procpar.text("sampling").startswith("sparse") or procpar.text("SPARSE") == "y"
    if len(running) > 1 or is_sparse:
        kind = "was sampled non-uniformly" if is_sparse else f"has {len(running) + 1} dimensions"
        raise NmrlabError(
            f"{procpar.path.parent} {kind}, which is not supported for Varian data. "
            "Convert or reconstruct it with NMRPipe, and read the result."
        )
    phase = _NAMES[running[0]][1]
    values = procpar.values(phase)
    if len(values) > 2 or values == [_TPPI]:
        warn(
            f"{procpar.path} has {phase} = {', '.join(f'{value}' for value in values[:8])}, a "
            "quadrature that is not supported. The FIDs are read as an array."
        )
        return None
    loops, lengths = arrayed(procpar), _lengths(procpar)
    at = next((index for index, names in enumerate(loops) if phase in names), len(loops))
    outer, inner = math.prod(lengths[:at]), math.prod(lengths[at + 1 :])
    return Evolution(running[0], counts[running[0]], outer, max(1, len(values)), inner)
