"""Working through an array in blocks that fit the cache, and slabs that fit the memory budget."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.parallel import run_all
from pynmrlab.base.progress import progress
from pynmrlab.base.storage import (
    MEGABYTE,
    allocate,
    allocate_on_disk,
    budget_bytes,
    is_on_disk,
    release,
)

Index: TypeAlias = tuple[slice, ...]
_MAPPED_BYTES = 16 * MEGABYTE


def slab_bytes() -> int:
    """How much of an array on disk to hold in memory at once."""
    return min(budget_bytes() // 8, 128 * MEGABYTE)


def slabs(
    array: Array, whole: Sequence[int] = (), values: int | None = None, *, c_order: bool = False
) -> Iterator[Index]:
    """Indices that tile `array` in storage order, about `values` each, with `whole` axes uncut.

    With `c_order` they follow NumPy's order of elements, however the array is stored.
    """
    uncut = {axis % array.ndim for axis in whole}
    room = slab_bytes() // array.itemsize if values is None else values
    room //= max(1, math.prod(array.shape[axis] for axis in uncut))
    order = list(range(array.ndim)) if c_order else _outermost_first(array)
    cuts: dict[int, list[slice]] = {}
    for axis in reversed(order):
        length = array.shape[axis]
        step = max(1, length if axis in uncut else min(length, room))
        cuts[axis] = [slice(start, min(start + step, length)) for start in range(0, length, step)]
        if axis not in uncut:
            room //= max(1, length)
    places = [order.index(axis) for axis in range(array.ndim)]
    for pieces in itertools.product(*(cuts[axis] for axis in order)):
        yield tuple(pieces[place] for place in places)


def _outermost_first(array: Array) -> list[int]:
    return sorted(range(array.ndim), key=lambda axis: -abs(array.strides[axis]))


def _short_spans(view: Array) -> Iterator[Index]:
    """Pieces of a view that each span little of the file: touching a page maps those around."""
    long_axes = [axis for axis in _outermost_first(view) if view.shape[axis] > 1]
    if not long_axes:
        yield (slice(None),) * view.ndim
        return
    axis = long_axes[0]
    step = max(1, _MAPPED_BYTES // max(1, abs(view.strides[axis])))
    for start in range(0, view.shape[axis], step):
        yield (*(slice(None),) * axis, slice(start, start + step))


def take(array: Array, index: Index = ()) -> Array:
    """`array[index]` in memory: a view if it is there already, and otherwise a copy."""
    view = array[index]
    if not is_on_disk(array):
        return view
    result = np.empty_like(view)
    for piece in _short_spans(view):
        result[piece] = view[piece]
        release(array)
    return result


def put(array: Array, index: Index, values: Array) -> None:
    """`array[index] = values`, leaving no pages of an array on disk in memory."""
    view = array[index]
    if not is_on_disk(array):
        view[...] = values
        return
    for piece in _short_spans(view):
        view[piece] = values[piece]
        release(array)
        release(values)


def copy(array: Array, *, to_disk: bool = False) -> Array:
    """A copy in the same storage order; on disk if asked for, or if it exceeds the budget."""
    order = _outermost_first(array)
    stored = array.transpose(order)
    result = (allocate_on_disk if to_disk else allocate)(stored.shape, stored.dtype)
    put(result, (slice(None),) * result.ndim, stored)
    release(array)
    return result.transpose(np.argsort(order))


def map_blocks(
    function: Callable[[Array], Array],
    array: Array,
    axes: Sequence[int],
    label: str,
    block_bytes: int = 2 * MEGABYTE,
) -> Array:
    """Apply `function` along `axes`, on all cores and within the memory budget.

    `function` gets a block of shape (batch, *lengths of `axes`), which it must not change, and
    returns one with as many axes, of any lengths and type. They take the place of `axes`.
    """
    axes = [axis % array.ndim for axis in axes]
    last = range(-len(axes), 0)

    def apply(block: Array) -> Array:
        moved = np.moveaxis(block, axes, last)
        batch = moved.shape[: -len(axes)]
        done = function(moved.reshape(-1, *moved.shape[-len(axes) :]))
        return np.moveaxis(done.reshape(batch + done.shape[1:]), last, axes)

    def uncut(index: Index) -> Index:
        return tuple(slice(None) if axis in axes else part for axis, part in enumerate(index))

    first = take(array, uncut((slice(0, 1),) * array.ndim))
    sample = apply(first)
    if first.shape == array.shape:
        return sample
    shape = tuple((sample if axis in axes else array).shape[axis] for axis in range(array.ndim))
    result = allocate(shape, sample.dtype)
    bytes_per_value = (first.nbytes + sample.nbytes) / first.size

    def fill(target: Array, source: Array) -> None:
        def work(index: Index) -> None:
            target[uncut(index)] = apply(source[index])

        size = min(block_bytes, slab_bytes() // 4)
        run_all(work, list(slabs(source, axes, int(size / bytes_per_value))), label)

    if not is_on_disk(array) and not is_on_disk(result):
        fill(result, array)
        return result
    indices = list(slabs(array, axes, int(slab_bytes() / bytes_per_value)))
    with progress(label, len(indices)) as advance:
        for index in indices:
            target = np.empty_like(result[uncut(index)])
            fill(target, take(array, index))
            put(result, uncut(index), target)
            advance(1)
    return result
