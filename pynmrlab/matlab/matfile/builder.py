"""Making values of what a file declares, within limits, for the readers of both versions."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from numpy.typing import DTypeLike

from pynmrlab.base import blocks
from pynmrlab.base.arrays import Array
from pynmrlab.base.hdf5 import MOST_EXPANSION
from pynmrlab.base.isolation import Unreadable
from pynmrlab.base.progress import progress
from pynmrlab.base.storage import MEGABYTE, allocate, allocate_on_disk, budget_bytes
from pynmrlab.matlab.values import CHAR, EMPTY, Shape, Value, make_cell, make_structs, normalize

MOST_NESTING = 64
MOST_ELEMENTS = 5_000_000
MOST_AXES = 32
MOST_TEXT_BYTES = 64 * MEGABYTE
MOST_SPARSE_BYTES = 256 * MEGABYTE
PIECE_VALUES = 2**18
_ALWAYS_HELD_BYTES = 1024 * MEGABYTE

Skipped = Callable[[str, str], None]
"""Told where something that cannot be loaded lies, and what it is."""


class Builder:
    def __init__(self, file_bytes: int, skipped: Skipped) -> None:
        self._skipped = skipped
        self._elements = self._resident = self._held = self._densified = 0
        # MATLAB stores whole doubles in single bytes, and then compresses those.
        self._allowance = 8 * MOST_EXPANSION * file_bytes
        self._path: list[str] = []

    @contextmanager
    def inside(self, step: str) -> Iterator[None]:
        """`step` is a variable's name, or such as ".PROC"."""
        if len(self._path) > MOST_NESTING:
            raise Unreadable(f"it is nested beyond the limit of {MOST_NESTING} levels")
        self._path.append(step)
        yield
        self._path.pop()

    def skip(self, what: str) -> Value:
        self._skipped("".join(self._path), what)
        return EMPTY

    def shape(self, lengths: Sequence[int]) -> Shape:
        shape = [*lengths, 1, 1][: max(2, len(lengths))]
        while len(shape) > 2 and shape[-1] == 1:
            shape.pop()
        if len(shape) > MOST_AXES or min(shape) < 0 or math.prod(filter(None, shape)) > 2**48:
            raise Unreadable("an array has an impossible size")
        return tuple(shape)

    def _count(self, elements: int) -> None:
        self._elements += elements
        if self._elements > MOST_ELEMENTS:
            raise Unreadable(f"it exceeds the limit of {MOST_ELEMENTS} cells and fields")

    def cell(self, shape: Shape, read: Callable[[], Value]) -> Value:
        self._count(math.prod(shape))
        with self.inside("{}"):
            return make_cell([read() for _ in range(math.prod(shape))], shape)

    def structs(self, shape: Shape, names: Sequence[str], read: Callable[[], Value]) -> Value:
        """`read` gives all fields of the first element, then of the second, and so on."""
        self._count(math.prod(shape) * max(1, len(names)))
        # MATLAB can be made to write a name twice, and neither value should be lost.
        unique: dict[str, None] = {}
        for name in names:
            unique[name if name and name not in unique else f"{name}_{len(unique) + 1}"] = None
        if len(unique) != len(names):
            raise Unreadable("a struct has the same field twice")

        def field(name: str) -> Value:
            with self.inside(f".{name}"):
                return read()

        records = []
        with progress("Loading", math.prod(shape)) as advance:
            for _ in range(math.prod(shape)):
                records.append({name: field(name) for name in unique})
                advance(1)
        return make_structs(unique, records, shape)

    def spend(self, size: int) -> None:
        self._allowance -= size
        if self._allowance < 0:
            raise Unreadable("it declares more data than it can hold, beyond the unpacking limit")

    def hold(self, size: int) -> None:
        """Count what cannot go to disk: text, and arrays too small for a swap file each."""
        self._held += size
        most = max(budget_bytes(), _ALWAYS_HELD_BYTES)
        if self._held > most:
            raise Unreadable(
                f"its text and small arrays exceed the limit of {most // MEGABYTE} MB, which "
                "rises with NMRPAR.USE_RAM"
            )

    def room(self, count: int, dtype: DTypeLike) -> Array:
        """A flat array to fill. Beyond the budget, large ones go to disk."""
        size = count * np.dtype(dtype).itemsize
        self.spend(size)
        self._resident += size
        if size <= MEGABYTE:
            self.hold(size)
            return np.zeros(count, dtype)
        is_spare = self._resident > budget_bytes() / 4
        return (allocate_on_disk if is_spare else allocate)((count,), dtype)

    def check_text(self, size: int) -> None:
        if size > MOST_TEXT_BYTES:
            raise Unreadable(f"a text exceeds the limit of {MOST_TEXT_BYTES // MEGABYTE} MB")
        self.spend(size)

    def sparse(self, shape: Shape, rows: Array, starts: Array, values: Array) -> Value:
        """A full matrix from compressed columns."""
        size = math.prod(shape) * values.itemsize
        if self._densified + size > MOST_SPARSE_BYTES:
            return self.skip("a large sparse matrix")
        self._densified += size
        counts: Array = np.diff(starts.astype(np.int64))
        if len(counts) != shape[1] or (counts < 0).any() or counts.sum(dtype=float) > len(rows):
            raise Unreadable("a sparse matrix is malformed")
        columns = np.repeat(np.arange(shape[1]), counts)
        full = np.zeros(shape, values.dtype)
        full[rows[: len(columns)].astype(np.int64), columns] = values[: len(columns)]
        return normalize(full)


def fill(target: Array, read: Callable[[int], Array]) -> None:
    """Fill a flat array with what `read(count)` gives, piece by piece."""
    for start in range(0, len(target), PIECE_VALUES):
        count = min(PIECE_VALUES, len(target) - start)
        blocks.put(target, (slice(start, start + count),), read(count))


def numbers(flat: Array, shape: Shape) -> Value:
    """A complex array stays complex, as in MATLAB's own `load`."""
    array = flat.reshape(shape, order="F")
    return normalize(array) if array.size < 2 else array


def characters(codes: Array, shape: Shape) -> Value:
    """Text from UTF-16 units or code points, column by column."""
    if codes.size and not 0 <= codes.min() <= codes.max() <= 0x10FFFF:
        raise Unreadable("a text holds something that is no character")
    if shape == (1, codes.size) and codes.size and codes.itemsize == 2:
        return codes.astype("<u2").tobytes().decode("utf-16-le", "surrogatepass")
    return normalize(codes.astype(np.uint32).view(CHAR).reshape(shape, order="F"))
