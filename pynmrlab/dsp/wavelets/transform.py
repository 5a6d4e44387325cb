"""Periodic wavelet transforms over the trailing axes of a real or complex array.

Bands are made and merged one at a time, so that the translation-invariant transform needs a few
copies of the data, not one for each band.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from pynmrlab.base.arrays import Array, IntArray


class Band(NamedTuple):
    """Details at one step from the finest (0), high-pass along `axes` (counted from the end)."""

    step: int
    axes: tuple[int, ...]


def dyadic_levels(points: int) -> int:
    """J of the smallest power of two, 2^J, that holds the points."""
    return max(points - 1, 0).bit_length()


def mirrored_index(positions: IntArray, points: int) -> IntArray:
    """Positions in data that go on, past their end, as their own mirror image."""
    folded = positions % (2 * points)
    return np.minimum(folded, 2 * points - 1 - folded)


@dataclass(frozen=True)
class Transform:
    """A wavelet, the number of steps along each trailing axis, and whether to keep all shifts."""

    wavelet: Any
    depths: tuple[int, ...]
    invariant: bool = False

    def stride(self, axis: int, step: int | None = None) -> int:
        """Points of the data for each coefficient of a step, by default the coarsest."""
        depth = self.depths[axis] if step is None else min(step + 1, self.depths[axis])
        return 1 if self.invariant else 1 << depth

    def period(self, axis: int, points: int) -> int:
        """The length that an axis must be extended to."""
        return points + -points % self.stride(axis)

    def reach(self, axis: int) -> int:
        """How far along an axis a point can affect the result of shrinkage."""
        return int(self.wavelet.rec_len - 1) * ((1 << self.depths[axis]) - 1)

    def share(self, band: Band) -> float:
        """The part of all frequencies that a band covers."""
        return 0.5 ** sum(min(band.step + 1, depth) for depth in self.depths)

    def details(self, values: Array) -> Iterator[tuple[Band, Array]]:
        """Every band of details, finest first."""
        for step in range(max(self.depths)):
            for axes, part in self._parts(values, step, self._axes(step)):
                if axes:
                    yield Band(step, axes), part
                else:
                    values = part

    def map_details(self, values: Array, change: Callable[[Band, Array], Array]) -> Array:
        """Transform, pass each band of details through `change`, and transform back."""

        def descend(part: Array, band: Band, remaining: tuple[int, ...]) -> Array:
            if not remaining and not band.axes:
                band, remaining = Band(band.step + 1, ()), self._axes(band.step + 1)
            if not remaining:
                return change(band, part) if band.axes else part
            axis, rest = remaining[0], remaining[1:]
            # Each array is handed on without a name, so that it is freed once it is split.
            halves = list(self.split(part, axis, band.step))
            del part
            high = descend(halves.pop(), Band(band.step, (*band.axes, axis)), rest)
            return self.merge(descend(halves.pop(), band, rest), high, axis, band.step)

        return descend(values, Band(-1, ()), ())

    def split(self, values: Array, axis: int, step: int) -> tuple[Array, Array]:
        """The low-pass and high-pass halves along one axis, aligned as in WaveLab."""
        if self.invariant:
            return _split_undecimated(values, self.wavelet, axis, 1 << step)
        import pywt

        offset = self.wavelet.rec_len // 2 - 1
        low, high = pywt.dwt(np.roll(values, -offset, axis), self.wavelet, "periodization", axis)
        return low, -np.roll(high, offset, axis)

    def merge(self, low: Array, high: Array, axis: int, step: int) -> Array:
        """The inverse of `split`."""
        if self.invariant:
            return _merge_undecimated(low, high, self.wavelet, axis, 1 << step)
        import pywt

        offset = self.wavelet.rec_len // 2 - 1
        merged = pywt.idwt(low, -np.roll(high, -offset, axis), self.wavelet, "periodization", axis)
        return np.asarray(np.roll(merged, offset, axis))

    def _axes(self, step: int) -> tuple[int, ...]:
        return tuple(axis for axis in range(-len(self.depths), 0) if self.depths[axis] > step)

    def _parts(
        self, values: Array, step: int, axes: tuple[int, ...]
    ) -> Iterator[tuple[tuple[int, ...], Array]]:
        if not axes:
            yield (), values
            return
        low, high = self.split(values, axes[0], step)
        for others, part in self._parts(high, step, axes[1:]):
            yield (axes[0], *others), part
        del high
        yield from self._parts(low, step, axes[1:])


# PyWavelets' swt needs a length that 2^depth divides, and its inverse loops over the shifts.
def _split_undecimated(values: Array, wavelet: Any, axis: int, gap: int) -> tuple[Array, Array]:
    copies = _shifted(values, axis, [gap * tap for tap in range(wavelet.rec_len)])
    return _combine(copies, wavelet.rec_lo), _combine(copies, wavelet.rec_hi)


def _merge_undecimated(low: Array, high: Array, wavelet: Any, axis: int, gap: int) -> Array:
    shifts = [-gap * tap for tap in range(wavelet.rec_len)]
    copies = _shifted(low, axis, shifts) + _shifted(high, axis, shifts)
    return _combine(copies, [tap / 2 for tap in wavelet.rec_lo + wavelet.rec_hi])


def _shifted(values: Array, axis: int, shifts: list[int]) -> list[Array]:
    """For each shift, a view whose point k is point k + shift of the periodic data."""
    points, first = values.shape[axis], min(shifts)
    before = values.take(np.arange(first, 0) % points, axis)
    behind = values.take(np.arange(max(shifts)) % points, axis)
    wrapped = np.concatenate([before, values, behind], axis)
    ahead = (slice(None),) * (axis % values.ndim)
    return [wrapped[*ahead, shift - first : shift - first + points] for shift in shifts]


def _combine(copies: list[Array], weights: list[float]) -> Array:
    # Horner's scheme needs no temporary arrays, and for Haar's equal taps a single product.
    total: Array | None = None
    for index, copy in enumerate(copies[1:], 1):
        ratio = weights[index - 1] / weights[index]
        earlier = copies[0] if total is None else total
        if abs(ratio) != 1:
            earlier = total = np.multiply(earlier, ratio, out=total)
        total = (np.subtract if ratio == -1 else np.add)(copy, earlier, out=total)
    assert total is not None
    total *= weights[-1]
    return total


def multiresolution(traces: Array, wavelet: Any, coarsest: int) -> Array:
    """Split (..., points) into (..., parts, points) that sum to it.

    Part 0 is the approximation by 2^coarsest scaling functions. The details of levels
    `coarsest`, `coarsest` + 1, ... follow.
    """
    points = traces.shape[-1]
    depth = dyadic_levels(points) - coarsest
    transform = Transform(wavelet, (depth,))
    low = traces[..., mirrored_index(np.arange(transform.period(-1, points)), points)]
    approximations = [traces]
    for step in range(depth):
        smooth = low = transform.split(low, -1, step)[0]
        for finer in range(step, -1, -1):
            smooth = transform.merge(smooth, np.zeros_like(smooth), -1, finer)
        approximations.append(smooth[..., :points])
    return np.diff(np.stack(approximations[::-1], axis=-2), axis=-2, prepend=0)
