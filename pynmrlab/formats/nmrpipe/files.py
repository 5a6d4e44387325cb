"""The values of an NMRPipe data set, which is one file or a numbered series of planes."""

import math
import re
from pathlib import Path

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.storage import allocate, release
from pynmrlab.formats.binary import finite, records
from pynmrlab.formats.nmrpipe.header import (
    CODES,
    HEADER_BYTES,
    REAL,
    SIZE_NAMES,
    Header,
    number_type,
)
from pynmrlab.model.proc import MAX_POINTS

# The last number of a name, unless it ends the extension, as in test001.ft3.
_NUMBERED = re.compile(r"(.*?)(\d+)([^\d.]*(?:\.[^.\d][^.]*)?)", re.DOTALL)


def data_files(folder: Path) -> list[Path]:
    """The NMRPipe data in a folder: single files, and the first plane of each series."""
    found: dict[object, Path] = {}
    for path in sorted(folder.iterdir()):
        try:
            if number_type(path):
                found.setdefault(_series(path) if _is_plane(Header(path)) else path, path)
        except (OSError, NmrlabError):  # a bystander; reading it by name tells what is wrong
            continue
    return list(found.values())


def _is_plane(header: Header) -> bool:
    return header.whole("DIMCOUNT") > 2 and not header.whole("PIPEFLAG")


def _series(path: Path) -> tuple[str, str]:
    parts = _NUMBERED.fullmatch(path.name)
    return (parts[1], parts[3]) if parts else (path.name, "")


def _plane_number(path: Path) -> int:
    parts = _NUMBERED.fullmatch(path.name)
    return int(parts[2]) if parts else 1


class Storage:
    """`order` lists the dimensions along X, Y and Z; `shape` runs from Z to X."""

    def __init__(self, header: Header) -> None:
        self.header = header
        count = header.whole("DIMCOUNT", 0, 1, 4)
        if count == 4:
            raise NmrlabError(
                f"{header.path} is a 4D. At most three dimensions are supported; extract a 3D."
            )
        codes = [header.whole(f"DIMORDER{axis + 1}", 0, 1, 3) for axis in range(count)]
        self.order = [CODES[code] for code in codes]
        if len(set(codes)) < count:
            raise header.error("names a dimension twice in FDDIMORDER")
        self.is_complex = {k: header.whole("QUADFLAG", k) != REAL for k in self.order}
        sizes = [header.whole(name, 0, 1, MAX_POINTS) for name in SIZE_NAMES[:count]]
        # Y counts complex points if X is real, and otherwise rows.
        if count > 1 and self.is_complex[self.order[1]] and not self.is_complex[self.order[0]]:
            sizes[1] *= 2
        self.shape = tuple(reversed(sizes))
        self.paths = self._planes() if _is_plane(header) else [header.path]
        self._row = np.dtype((header.number_type, (1 + self.is_complex[self.order[0]], sizes[0])))
        self._rows_per_file = math.prod(self.shape[:-1]) // len(self.paths)
        needed = HEADER_BYTES + self._rows_per_file * self._row.itemsize
        for path in self.paths:
            if path.stat().st_size != needed or number_type(path) != header.number_type:
                raise NmrlabError(
                    f"{path} has {path.stat().st_size} bytes, but the header in "
                    f"{header.path.name} describes {needed}. Copy or convert it again."
                )

    def _planes(self) -> list[Path]:
        path, count = self.header.path, self.shape[0]
        found = (other for other in path.parent.iterdir() if _series(other) == _series(path))
        planes = sorted(found, key=_plane_number)
        numbers = [_plane_number(plane) for plane in planes]
        if numbers != list(range(numbers[0], numbers[0] + count)):
            raise NmrlabError(
                f"{path} is one of {count} planes of a 3D, but its folder has {len(planes)} named "
                "like it, or their numbers have a gap. Copy exactly the planes of the set."
            )
        return planes

    def read(self, *, imaginary: bool) -> Array:
        """The values as stored; with `imaginary`, the conjugate of a complex X axis."""
        result = allocate(self.shape, complex if imaginary else float)
        files = result.reshape(len(self.paths), self._rows_per_file, -1)
        for path, rows in zip(self.paths, files, strict=True):
            for part, lot in records(path, HEADER_BYTES, self._row, len(rows)):
                finite(lot, path)
                rows[part] = lot[:, 0] - 1j * lot[:, 1] if imaginary else lot[:, 0]
                release(result)
        return result
