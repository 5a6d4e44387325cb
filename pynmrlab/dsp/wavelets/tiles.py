"""Overlapping tiles, which let wavelet shrinkage work on an array piece by piece, exactly."""

import math
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from pynmrlab.base.arrays import Array, IntArray
from pynmrlab.base.blocks import put, take
from pynmrlab.dsp.wavelets.transform import Band, Transform, mirrored_index


@dataclass(frozen=True)
class Span:
    """Points `start` to `stop` of an axis extended to `period`, with a margin on each side."""

    start: int
    stop: int
    margin: int
    points: int
    period: int

    def sources(self) -> tuple[list[tuple[slice, slice]], IntArray]:
        """The runs of points to fetch, as (to, from), and the order that makes the span of them."""
        positions = np.arange(self.start - self.margin, self.stop + self.margin) % self.period
        needed, order = np.unique(mirrored_index(positions, self.points), return_inverse=True)
        edges = [0, *np.flatnonzero(np.diff(needed) > 1) + 1, len(needed)]
        runs = [(slice(a, b), slice(needed[a], needed[b - 1] + 1)) for a, b in pairwise(edges)]
        return runs, order

    def target(self) -> slice:
        return slice(self.start, min(self.stop, self.points))

    def core(self) -> slice:
        return slice(self.margin, self.margin + min(self.stop, self.points) - self.start)

    def lattice(self, stride: int, spacing: int) -> slice:
        """The coefficients here whose number along the whole axis `spacing` divides."""
        start, stop, margin = self.start // stride, self.stop // stride, self.margin // stride
        return slice(margin + -start % spacing, margin + stop - start, spacing)


@dataclass(frozen=True)
class Tile:
    """A span for each transformed axis of a batch of arrays."""

    spans: tuple[Span, ...]

    def read(self, batch: Array) -> Array:
        runs, orders = zip(*(span.sources() for span in self.spans), strict=True)
        shape = (len(batch), *(order.max() + 1 for order in orders))
        values = np.empty(shape, np.result_type(batch, 1.0))
        for pieces in product(*runs):
            targets, sources = zip(*pieces, strict=True)
            values[:, *targets] = take(batch, (slice(None), *sources))
        for axis, order in enumerate(orders, 1):
            if (np.diff(order) != 1).any():
                values = values.take(order, axis)
        return values

    def write(self, values: Array, batch: Array) -> None:
        core = values[:, *(span.core() for span in self.spans)]
        put(batch, (slice(None), *(span.target() for span in self.spans)), core)

    def sample(self, details: Array, band: Band, transform: Transform, most: int) -> Array:
        """This tile's share of an even sample of the band, the same however the array is cut."""
        strides = [transform.stride(axis, band.step) for axis in range(len(self.spans))]
        sizes = [span.period // stride for span, stride in zip(self.spans, strides, strict=True)]
        lattice = map(Span.lattice, self.spans, strides, _spacings(sizes, most))
        return details[:, *lattice].reshape(len(details), -1)


def _spacings(sizes: list[int], most: int) -> list[int]:
    spacings = np.ones(len(sizes), int)
    while math.prod(kept := np.ceil(np.divide(sizes, spacings))) > most:
        # Odd steps cannot fall in time with the points that zero filling puts in between.
        spacings[kept.argmax()] += 2
    return list(map(int, spacings))


def cut(shape: tuple[int, ...], transform: Transform, most: int, extra: int = 0) -> list[Tile]:
    """Tiles of at most `most` points, or as near to that as the wavelet's reach allows.

    Margins cover that reach and `extra` points more.
    """
    axes = range(len(shape))
    periods = [transform.period(axis, shape[axis]) for axis in axes]
    margins = [transform.period(axis, transform.reach(axis) + extra) for axis in axes]
    cores = list(periods)

    def margin(axis: int, core: int) -> int:
        return margins[axis] if core < periods[axis] else 0

    def extent(axis: int, core: int) -> int:
        return core + 2 * margin(axis, core)

    while math.prod(map(extent, axes, cores)) > most:
        halves = [transform.period(axis, -(-cores[axis] // 2)) for axis in axes]
        ratios = [extent(axis, halves[axis]) / extent(axis, cores[axis]) for axis in axes]
        # Past this, twice the tiles would save little memory.
        if min(ratios) > 0.75:
            break
        axis = ratios.index(min(ratios))
        cores[axis] = halves[axis]

    def spans(axis: int) -> list[Span]:
        period, core = periods[axis], cores[axis]
        return [
            Span(start, min(start + core, period), margin(axis, core), shape[axis], period)
            for start in range(0, period, core)
        ]

    return [Tile(combination) for combination in product(*map(spans, axes))]
