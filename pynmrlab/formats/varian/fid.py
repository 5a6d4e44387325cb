"""Varian's `fid`: a file header, then blocks that each have a header of their own."""

import struct
from pathlib import Path

import numpy as np

from pynmrlab.base.arrays import Array, IntArray
from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.base.storage import allocate, release
from pynmrlab.formats.binary import finite, records
from pynmrlab.model.proc import MAX_POINTS

_FILE_HEADER = struct.Struct(">6i2hi")
_BLOCK_HEADER_BYTES = 28
_MOST_BLOCK_BYTES = 2**30
_SPECTRUM, _FLOAT = 0x2, 0x8
_HEADER_COUNT = 0xF


class FidFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        if not path.is_file():
            raise NmrlabError(f"{path} is missing. Copy the whole experiment folder.")
        with path.open("rb") as file:
            header = file.read(_FILE_HEADER.size).ljust(_FILE_HEADER.size, b"\0")
        count, traces, values, width, _, length, _, status, headers = _FILE_HEADER.unpack(header)
        start = (headers & _HEADER_COUNT) * _BLOCK_HEADER_BYTES
        is_sound = (
            min(count, traces, start) > 0
            and 2 <= values <= 2 * MAX_POINTS
            and values % 2 == 0
            and width in ((4,) if status & _FLOAT else (2, 4))
            and length == start + traces * values * width <= _MOST_BLOCK_BYTES
        )
        if not is_sound or status & _SPECTRUM:
            raise NmrlabError(f"{path} has no header of a Varian FID. Copy it again.")
        self.traces, self.points = traces, values // 2
        number = f">{'f' if status & _FLOAT else 'i'}{width}"
        self._block = np.dtype(
            {
                "names": ["scale", "scans", "lp", "values"],
                "formats": [">i2", ">i4", ">f4", (number, (traces, values))],
                "offsets": [0, 8, 12, start],
            }
        )
        self.rows = min(count, (path.stat().st_size - _FILE_HEADER.size) // length) * traces
        """The complete FIDs that the file has room for."""
        self.stated_rows = count * traces
        if not self.rows:
            raise NmrlabError(f"{path} is cut off inside its first FID. Copy it again.")
        self.has_filter_phase = False
        """Whether a digital filter left a first-order phase that `lp` does not include."""

    def read(self, places: IntArray) -> Array:
        """The first FIDs, scaled as their blocks say, each in the row that `places` names."""
        fids = allocate((len(places), self.points), complex)
        scans: set[int] = set()
        count = len(places) // self.traces
        for part, lot in records(self.path, _FILE_HEADER.size, self._block, count):
            values = finite(
                lot["values"] * 2.0 ** lot["scale"].astype(float)[:, None, None], self.path
            )
            rows = places[part.start * self.traces : part.stop * self.traces]
            fids[rows] = values.reshape(len(rows), -1).view(complex)
            release(fids)
            scans.update(lot["scans"].tolist())
            self.has_filter_phase |= bool(lot["lp"].any())
        scans.discard(0)
        if len(scans) > 1:
            warn(
                f"The FIDs in {self.path} are sums of {min(scans)} to {max(scans)} scans, and are "
                "left so. VnmrJ divides each by its count; do that before comparing heights."
            )
        return fids
