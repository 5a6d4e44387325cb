"""Dividing the points that stand out of the noise among the peaks they belong to."""

import itertools
from collections.abc import Iterator

import numpy as np

from pynmrlab.base.arrays import IntArray, RealArray


def summits(
    places: IntArray, values: RealArray, shape: tuple[int, ...], least_dips: RealArray
) -> IntArray:
    """For each point, the index of the top of its peak.

    `places` are rising flat indices into an array of `shape`, and `values` have either sign. A
    top that rises less than its `least_dips` above the pass to a taller one belongs to that one.
    """
    sizes = np.abs(values)
    pairs = list(_neighbours(places, values, shape))
    uphill = np.arange(len(places))
    for first, second in pairs:
        # Of two equal points the earlier is the higher, so that a flat top has one summit.
        better = sizes[second] > sizes[uphill[first]]
        uphill[first[better]] = second[better]
        rival = uphill[second]
        better = (sizes[first] > sizes[rival]) | ((sizes[first] == sizes[rival]) & (first < rival))
        uphill[second[better]] = first[better]
    tops = _roots(uphill)
    passes = np.hstack([pair[:, tops[pair[0]] != tops[pair[1]]] for pair in pairs])
    return _roots(_joined(tops[passes], sizes[passes].min(axis=0), sizes, least_dips))[tops]


def _neighbours(places: IntArray, values: RealArray, shape: tuple[int, ...]) -> Iterator[IntArray]:
    """For each direction, diagonals too, the (2, pairs) touching points of one sign."""
    coordinates = np.unravel_index(places, shape)
    strides = np.cumprod([1, *shape[:0:-1]])[::-1]
    for step in itertools.product((-1, 0, 1), repeat=len(shape)):
        if step <= (0,) * len(shape):
            continue
        wanted = places + int(np.dot(step, strides))
        found = np.minimum(np.searchsorted(places, wanted), len(places) - 1)
        touching = (places[found] == wanted) & ((values[found] > 0) == (values > 0))
        for along, size, move in zip(coordinates, shape, step, strict=True):
            if move:
                touching &= along != (size - 1 if move > 0 else 0)
        yield np.array([np.flatnonzero(touching), found[touching]], np.int32)


def _roots(parents: IntArray) -> IntArray:
    while not np.array_equal(further := parents[parents], parents):
        parents = further
    return parents


def _joined(
    ends: IntArray, heights: RealArray, sizes: RealArray, least_dips: RealArray
) -> IntArray:
    """Each summit's parent after going down the passes, the highest first."""
    order = np.argsort(-heights, kind="stable")
    ends = np.sort(ends[:, order], axis=0)
    highest = np.sort(np.unique(ends[0] * len(sizes) + ends[1], return_index=True)[1])
    parents = np.arange(len(sizes))
    joined: dict[int, int] = {}

    def root(top: int) -> int:
        while top in joined:
            joined[top] = joined.get(joined[top], joined[top])
            top = joined[top]
        return top

    passes = zip(ends.T[highest].tolist(), heights[order][highest].tolist(), strict=True)
    for (first, second), height in passes:
        low, high = root(first), root(second)
        if sizes[low] > sizes[high]:
            low, high = high, low
        if low != high and sizes[low] - height < least_dips[low]:
            joined[low] = parents[low] = high
    return parents
