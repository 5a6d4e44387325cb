"""Wavelet shrinkage in any number of dimensions (Donoho and Johnstone; Coifman and Donoho)."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from pynmrlab.base.arrays import Array, RealArray
from pynmrlab.base.blocks import map_blocks
from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.parallel import run_all, worker_count
from pynmrlab.base.storage import allocate, budget_bytes
from pynmrlab.dsp.wavelets.band_noise import Sample, band_noise
from pynmrlab.dsp.wavelets.thresholds import Rule, find_threshold
from pynmrlab.dsp.wavelets.tiles import Tile, cut
from pynmrlab.dsp.wavelets.transform import Band, Transform

# By the number of axes. Larger tiles waste less on margins, and smaller ones share out better.
_TILE_POINTS = {1: 1 << 18, 2: 1 << 18, 3: 1 << 21}
_COPIES_OF_A_TILE = 20
_SAMPLE_POINTS = 1 << 16
_PEAK_RADIUS = 8
# For each round, the height in σ at which half of what was removed comes back.
_PEAK_HEIGHTS = (1, 2)


@dataclass(frozen=True)
class Shrinkage:
    """A transform and a rule. The periodised transform may be averaged over circular shifts."""

    transform: Transform
    rule: Rule
    shifts: int = 1


def shrink(values: Array, method: Shrinkage, axes: Sequence[int] | None = None) -> Array:
    """Shrink over `axes`, one for each depth of the transform; by default the last ones.

    The other axes are a batch, whose members each have their own noise. `values` may be on disk.
    """
    count = len(method.transform.depths)
    axes = [axis % values.ndim for axis in axes or range(-count, 0)]
    if not any(method.transform.depths):
        return values.astype(np.result_type(values, 1.0))
    affordable = budget_bytes() // (_COPIES_OF_A_TILE * values.itemsize * worker_count())
    most = min(_TILE_POINTS[count], affordable)
    if axes == list(range(values.ndim)):
        result = allocate(values.shape, np.result_type(values, 1.0))
        _shrink_into(result[None], values[None], method, most)
        return result

    def shrink_block(block: Array) -> Array:
        result = np.empty(block.shape, np.result_type(block, 1.0))
        _shrink_into(result, block, method, most)
        return result

    return map_blocks(shrink_block, values, axes, "Wavelet shrinkage")


def _shrink_into(result: Array, batch: Array, method: Shrinkage, most: int) -> None:
    """Work in tiles of about `most` points for each of the batch, which runs along axis 0."""
    restoring = method.rule.name == "auto"
    extra = _PEAK_RADIUS + len(_PEAK_HEIGHTS) if restoring else 0
    tiles = cut(batch.shape[1:], method.transform, most, extra)
    thresholds, noise = _measure(batch, tiles, method)
    each = (-1, *[1] * (batch.ndim - 1))

    def change(band: Band, details: Array) -> Array:
        return method.rule.apply(details, thresholds[band].reshape(each))

    def work(tile: Tile) -> None:
        values = tile.read(batch)
        shrunk = _average_over_shifts(values, method, change)
        if restoring:
            shrunk = _restore_peaks(shrunk, values, noise.reshape(each))
        tile.write(shrunk, result)

    run_all(work, tiles, "Wavelet shrinkage")


def _restore_peaks(shrunk: Array, values: Array, noise: RealArray) -> Array:
    """Fade back to the data where the result stands out from its surroundings.

    Thresholds take a few percent off the top of a tall peak, and most of a weak one. That costs
    more than the noise there, and it is a bias. The first round finds what is left of the peaks;
    the second keeps those that the data bear out.
    """
    from scipy.ndimage import uniform_filter

    def local_mean(array: Array, radius: int) -> Array:
        window = (1, *[2 * radius + 1] * (array.ndim - 1))
        return np.asarray(uniform_filter(array, window, mode="wrap"))

    surroundings, removed = local_mean(shrunk, _PEAK_RADIUS), values - shrunk
    for height in _PEAK_HEIGHTS:
        relief = np.abs(shrunk - surroundings) / np.where(noise > 0, height * noise, np.inf)
        # Without the cap, a huge peak would leave rounding errors in the running mean.
        odds = np.square(np.square(np.minimum(relief, 20)))
        shrunk = values - removed / (1 + local_mean(odds, 1))
    return shrunk


def _measure(
    batch: Array, tiles: list[Tile], method: Shrinkage
) -> tuple[dict[Band, RealArray], RealArray]:
    """A first pass, for what all tiles share: each band's threshold, and the noise of the data."""
    transform = method.transform
    pieces: dict[Band, list[RealArray]] = defaultdict(list)

    def work(tile: Tile) -> None:
        values = tile.read(batch)
        if not np.isfinite(values).all():
            raise NmrlabError("The data to denoise hold NaN or Inf. Replace those points first.")
        for band, details in transform.details(values):
            pieces[band].append(np.abs(tile.sample(details, band, transform, _SAMPLE_POINTS)))

    run_all(work, tiles, "Measuring the noise")
    periods = [span.period for span in tiles[0].spans]

    def count(step: int) -> int:
        return math.prod(size // transform.stride(axis, step) for axis, size in enumerate(periods))

    samples = {
        band: Sample(np.hstack(pieces.pop(band)), count(band.step), np.iscomplexobj(batch))
        for band in sorted(pieces)
    }
    total = math.prod(periods) - (0 if transform.invariant else count(max(transform.depths)))
    noise = band_noise(samples, method.rule.noise)
    thresholds = {
        band: find_threshold(sample, noise[band], method.rule, total)
        for band, sample in samples.items()
    }
    shares = [noise[band] * math.sqrt(transform.share(band)) for band in samples]
    return thresholds, np.hypot.reduce(shares, axis=0)


def _average_over_shifts(
    values: Array, method: Shrinkage, change: Callable[[Band, Array], Array]
) -> Array:
    transform = method.transform
    if method.shifts == 1:
        return transform.map_details(values, change)
    axes = tuple(range(1, values.ndim))
    # Shifts that differ by the coarsest stride give the same result.
    cycle = 1 << max(transform.depths)
    total = np.zeros_like(values)
    for shift in range(min(method.shifts, cycle)):
        shrunk = transform.map_details(np.roll(values, -shift, axes), change)
        total += len(range(shift, method.shifts, cycle)) * np.roll(shrunk, shift, axes)
    return total / method.shifts
