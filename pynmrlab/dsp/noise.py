"""The noise of a spectrum, found from the spectrum itself."""

import math

import numpy as np

from pynmrlab.base.arrays import Array, RealArray

_MOST_VALUES = 2**18
_MOST_TILES_PER_AXIS = {1: 32, 2: 12, 3: 5}
_LEAST_TILE_EDGE = {1: 48, 2: 16, 3: 8}
_MEDIAN_DEVIATION = 0.6745  # of a normal distribution, in standard deviations


def noise_level(spectrum: Array) -> float:
    """The standard deviation of the noise in the real part of a 1D, 2D or 3D spectrum.

    The spectrum is cut into tiles, and the quiet ones vote with their median deviation. So
    peaks, a water stripe, a rolling baseline and regions set to zero do not count. Of a large
    array only a sample is read. An empty or constant spectrum gives 0.
    """
    if spectrum.size < 2:
        return 0.0
    tiles = _tiles(np.atleast_1d(np.squeeze(thinned(spectrum))))
    deviations = np.abs(tiles - np.median(tiles, axis=1, keepdims=True))
    levels = np.median(deviations, axis=1) / _MEDIAN_DEVIATION
    levels = levels[levels > 0]
    if not levels.size:
        return 0.0
    # The quietest tiles alone would be too low by chance, so all that are like them count.
    return float(np.median(levels[levels <= 1.6 * np.quantile(levels, 0.2)]))


def ridge_factors(spectrum: Array) -> RealArray:
    """How many times the usual noise each point of the last axis has across the other axes.

    It is far above 1 on the water's stripe, and on the t1 ridge of a tall peak.
    """
    values = thinned(spectrum, whole_axis=spectrum.ndim - 1).reshape(-1, spectrum.shape[-1])
    # Steps, not values, so that a column full of broad peaks does not pass for noise.
    levels = np.quantile(np.abs(np.diff(values, axis=0)), 0.3, axis=0)
    if not levels.any():
        return np.ones(len(levels))
    return np.asarray(levels / np.median(levels[levels > 0]))


def thinned(spectrum: Array, whole_axis: int | None = None) -> RealArray:
    """An evenly spaced sample of the real part, with zeros for what is not finite."""
    steps = [1] * spectrum.ndim
    sizes = list(spectrum.shape)
    free = [axis for axis in range(spectrum.ndim) if axis != whole_axis]
    while math.prod(sizes) > _MOST_VALUES and any(sizes[axis] > 1 for axis in free):
        axis = max(free, key=sizes.__getitem__)
        steps[axis] *= 2
        sizes[axis] = -(-sizes[axis] // 2)
    sample = spectrum[tuple(slice(None, None, step) for step in steps)]
    return np.asarray(np.nan_to_num(sample.real.astype(float), copy=False, posinf=0, neginf=0))


def _tiles(values: RealArray) -> RealArray:
    """Blocks of neighbouring values, as (tiles, values)."""
    rank = min(values.ndim, 3)
    counts = [
        min(max(size // _LEAST_TILE_EDGE[rank], 1), _MOST_TILES_PER_AXIS[rank])
        for size in values.shape
    ]
    edges = [size // count for size, count in zip(values.shape, counts, strict=True)]
    pairs = list(zip(counts, edges, strict=True))
    split = values[tuple(slice(count * edge) for count, edge in pairs)].reshape(np.ravel(pairs))
    order = [*range(0, split.ndim, 2), *range(1, split.ndim, 2)]
    tiles = split.transpose(order).reshape(math.prod(counts), -1)
    return _without_slope(tiles) if values.ndim == 1 and edges[0] >= 8 else tiles


def _without_slope(tiles: RealArray) -> RealArray:
    half = tiles.shape[1] // 2
    slopes = np.median(tiles[:, half : 2 * half] - tiles[:, :half], axis=1, keepdims=True) / half
    return np.asarray(tiles - slopes * np.arange(tiles.shape[1]))
