"""Arrays as HDF5 datasets with the standard filters: shuffle, deflate and Fletcher-32.

The chunks are filtered here, not by HDF5, which would use one core and spend most of its time
on the low bytes of doubles, which are noise and cannot be compressed.
"""

import hashlib
import zlib
from collections.abc import Callable
from typing import Any

import numpy as np

from pynmrlab.base import blocks
from pynmrlab.base.arrays import Array
from pynmrlab.base.parallel import run_all
from pynmrlab.formats.archive.layout import CHUNK_BYTES

_CHUNKS_AT_ONCE = 16
_SAMPLE_BYTES = 1024
# A sample of random bytes takes about 251 of the 256 values.
_VALUES_IN_NOISE = 232
_ZLIB_HEADER, _LAST_BLOCK = b"\x78\x01", b"\x03\x00"
_ROW_WORDS = 1024


def write_array(group: Any, name: str, array: Array, advance: Callable[[int], None]) -> Any:
    """Write a non-empty array. Returns the dataset, the order of its axes and its SHA-256.

    `advance` is told of the bytes done.
    """
    order = sorted(range(array.ndim), key=lambda axis: -abs(array.strides[axis]))
    dtype = array.dtype.newbyteorder("<")
    indices = list(blocks.slabs(array, values=CHUNK_BYTES // array.itemsize))
    shape = array[indices[0]].shape
    dataset = _create(group, name, array.shape, dtype, shape)
    digest = hashlib.sha256()
    count = min(_CHUNKS_AT_ONCE, max(1, blocks.slab_bytes() // (2 * CHUNK_BYTES)))
    for start in range(0, len(indices), count):
        batch = indices[start : start + count]
        pieces = [blocks.take(array, index).astype(dtype, copy=False) for index in batch]
        for index, piece, chunk in zip(batch, pieces, _filter_all(pieces, shape), strict=True):
            digest.update(np.ascontiguousarray(piece.transpose(order)).data)
            dataset.id.write_direct_chunk([part.start for part in index], chunk)
            advance(piece.nbytes)
    return dataset, order, digest.hexdigest()


def _create(
    group: Any, name: str, shape: tuple[int, ...], dtype: np.dtype[Any], chunk: tuple[int, ...]
) -> Any:
    from h5py import Dataset, h5d, h5p, h5s, h5t

    properties = h5p.create(h5p.DATASET_CREATE)
    properties.set_chunk(chunk)
    properties.set_shuffle()
    properties.set_deflate(1)
    properties.set_fletcher32()
    properties.set_obj_track_times(False)
    kind, space = h5t.py_create(dtype, logical=True), h5s.create_simple(shape)
    return Dataset(h5d.create(group.id, name.encode(), kind, space, properties))


def _filter_all(pieces: list[Array], shape: tuple[int, ...]) -> list[bytes]:
    chunks = [b""] * len(pieces)

    def work(number: int) -> None:
        chunks[number] = filtered(pieces[number], shape)

    run_all(work, range(len(pieces)), "Compressing")
    return chunks


def filtered(piece: Array, shape: tuple[int, ...]) -> bytes:
    """The bytes that HDF5 stores for a chunk of `shape`; one at an edge is filled with zeros."""
    chunk = np.zeros(shape, piece.dtype)
    chunk[tuple(map(slice, piece.shape))] = piece
    planes = np.ascontiguousarray(chunk.reshape(-1, 1).view(np.uint8).T)
    if len(planes) == 1 or planes.shape[1] < _SAMPLE_BYTES:
        stream = zlib.compress(planes.data, 1)
    else:
        check = zlib.adler32(planes.data).to_bytes(4, "big")
        stream = b"".join([_ZLIB_HEADER, *map(_deflated, planes), _LAST_BLOCK, check])
    return stream + fletcher32(stream).to_bytes(4, "little")


def _deflated(plane: Array) -> bytes:
    """Deflate blocks for the same byte of every value, ending on a byte boundary."""
    sample = plane[:: len(plane) // _SAMPLE_BYTES][:_SAMPLE_BYTES]
    is_noise = np.count_nonzero(np.bincount(sample)) > _VALUES_IN_NOISE
    packer = zlib.compressobj(0 if is_noise else 1, wbits=-15, strategy=zlib.Z_RLE)
    return packer.compress(plane.data) + packer.flush(zlib.Z_SYNC_FLUSH)


def fletcher32(data: bytes) -> int:
    """HDF5's checksum of bytes that are not all zero."""
    # Zeros in front change neither sum, and let the words form whole rows.
    data += bytes(len(data) % 2)
    words = np.frombuffer(bytes(-len(data) % (2 * _ROW_WORDS)) + data, ">u2")
    rows = words.reshape(-1, _ROW_WORDS)
    by_row, by_column = rows.sum(1, np.int64), rows.sum(0, np.int64)
    total = int(by_row.sum())
    weighted = _ROW_WORDS * int((by_row % 65535) @ np.arange(len(rows))[::-1])
    weighted += int(by_column @ np.arange(_ROW_WORDS, 0, -1))
    return ((weighted - 1) % 65535 + 1) << 16 | ((total - 1) % 65535 + 1)
