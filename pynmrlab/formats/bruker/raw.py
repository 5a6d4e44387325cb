"""Bruker's `fid` and `ser` files."""

from pathlib import Path

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.progress import progress
from pynmrlab.base.storage import MEGABYTE, allocate, release
from pynmrlab.formats.bruker.parameters import ParameterFile
from pynmrlab.model.proc import MAX_POINTS

_ROW_ALIGNMENT = 1024
_READ_BYTES = MEGABYTE // 4


class RawFile:
    """The FIDs in a file, which `acqus` says how to read."""

    def __init__(self, path: Path, acqus: ParameterFile, expected_rows: int) -> None:
        self.path, self._acqus = path, acqus
        self.values = acqus.whole("TD", low=2, high=2 * MAX_POINTS)
        number_type = acqus.whole("DTYPA", 0, 0, 2)
        order = "<>"[acqus.whole("BYTORDA", None if not acqus.is_closed else 0, 0, 1)]
        self._dtype = np.dtype(order + ("i4", "f4", "f8")[number_type])
        size, length = path.stat().st_size, self.values * self._dtype.itemsize
        if size < length:
            raise NmrlabError(
                f"{path} has {size} bytes, but TD {self.values} in {acqus.path.name} needs "
                f"{length} for one FID. One is damaged; copy both again from the spectrometer."
            )
        self._stride = -(-length // _ROW_ALIGNMENT) * _ROW_ALIGNMENT
        if size == length * expected_rows:  # some converters leave the padding out
            self._stride = length
        self.rows = (size - length) // self._stride + 1
        """The complete FIDs that the file has room for."""
        if (
            acqus.last_key == "TD"
            and not acqus.is_closed
            and size >= 2 * self._stride * expected_rows
        ):
            raise acqus.error(f"seems cut off inside TD, as {self.values} does not fit {path.name}")

    def read(self, rows: int) -> Array:
        """The first FIDs as (rows, points), conjugated and scaled."""
        fids = allocate((rows, self.values // 2), complex)
        scale = 2.0 ** self._acqus.whole("NC", 0, -200, 200)
        factors = np.full(fids.shape[1], complex(scale, -scale)).view(float)
        step = max(1, _READ_BYTES // self._stride)
        with self.path.open("rb") as file, progress("Reading", rows) as advance:
            for start in range(0, rows, step):
                target = fids[start : start + step]
                self._convert(file.read(len(target) * self._stride), factors, target)
                release(fids)
                advance(len(target))
        return fids

    def _convert(self, raw: bytes, factors: Array, target: Array) -> None:
        values = target.view(float)
        stored = np.ndarray(values.shape, self._dtype, raw, 0, (self._stride, self._dtype.itemsize))
        values[...] = stored
        values *= factors
        if self._dtype.kind == "f" and not np.isfinite(values).all():
            raise NmrlabError(
                f"{self.path} holds values that are no numbers. It is damaged, or DTYPA or BYTORDA "
                f"in {self._acqus.path.name} is wrong; copy both again from the spectrometer."
            )
        if self._acqus.is_from_metabolab:
            target *= -1j  # it exports the FID times -i, and this is the conjugate
