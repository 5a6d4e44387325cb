"""The only code that hands an archive to HDF5. It runs in a child process if the seal is broken."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pynmrlab.base.hdf5 import MOST_CHUNK_BYTES, Hdf5Reader, member
from pynmrlab.base.isolation import Unreadable
from pynmrlab.formats.archive import layout
from pynmrlab.formats.archive.values import fits_hdf5


class Store(Hdf5Reader):
    _last: tuple[str, Any] = ("", None)

    def head(self) -> tuple[str | None, bool]:
        """The format version that the root's attribute gives, and whether there are our members."""
        is_ours = any(self.file.id.links.exists(n.encode()) for n in (layout.CONTENTS, layout.SETS))
        if "format_version" not in self.file.attrs:
            return None, is_ours
        version = np.asarray(self.file.attrs["format_version"]).item()
        return version.decode() if isinstance(version, bytes) else str(version), is_ours

    def places(self) -> list[tuple[int, int]]:
        """The places that have a group."""
        return sorted(
            (int(s), int(e))
            for s in filter(str.isdecimal, member(self.file, layout.SETS))
            for e in filter(str.isdecimal, member(self.file, f"{layout.SETS}/{s}"))
        )

    def describe(self, name: str) -> tuple[list[int], str]:
        """A dataset's shape and type."""
        dataset = self._dataset(name)
        return list(dataset.shape), dataset.dtype.newbyteorder("<").str

    def checksum(self, name: str) -> str:
        digest = self._dataset(name).attrs["sha256"]
        return digest.decode() if isinstance(digest, bytes) else str(digest)

    def read(self, name: str, bounds: Sequence[Sequence[int]], order: Sequence[int]) -> bytes:
        """A block of a dataset, little-endian, with its axes in `order`."""
        block = self._dataset(name)[tuple(slice(*pair) for pair in bounds)]
        block = block.astype(block.dtype.newbyteorder("<"), copy=False)
        return bytes(block.transpose(order).tobytes())

    def _dataset(self, name: str) -> Any:
        import h5py

        # HDF5 keeps its cache of chunks only while the dataset stays open.
        if self._last[0] != name:
            item = member(self.file, name)
            if not isinstance(item, h5py.Dataset) or not item.shape or not fits_hdf5(item.dtype):
                raise Unreadable("it is not an array of numbers")
            self._last = name, item
        return self._last[1]


class RepackedStore(Store):
    """For a file that another program may have cut into other chunks than we read."""

    cache_bytes = MOST_CHUNK_BYTES
