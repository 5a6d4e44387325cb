"""Peaks of both signs in 1D to 3D spectra: positions, heights, widths and volumes."""

from typing import NamedTuple

import numpy as np

from pynmrlab.base.arrays import Array, BoolArray, IntArray, RealArray
from pynmrlab.base.blocks import slabs, take
from pynmrlab.base.errors import NmrlabError
from pynmrlab.dsp.basins import summits
from pynmrlab.dsp.noise import ridge_factors

# By the number of dimensions, in standard deviations of the noise: the level down to which a peak
# is followed, and the dip that parts two peaks. With more dimensions noise has more ways round.
_FLOORS = {1: 0.5, 2: 2.5, 3: 3.0}
_DIPS = {1: 6.0, 2: 3.0, 3: 3.0}
_MOST_POINTS = 2**23
_WIDE = 8  # points at half height, from which noise may decide which of them is the highest


class PeakList(NamedTuple):
    """One row for each peak. Positions and widths are in points, with a column for each axis."""

    positions: RealArray
    heights: RealArray
    volumes: RealArray
    widths: RealArray

    def select(self, chosen: BoolArray | IntArray) -> "PeakList":
        return PeakList(*(column[chosen] for column in self))


def find_peaks(
    spectrum: Array, noise: float, threshold: float, noisy: Array | None = None
) -> PeakList:
    """The peaks of the real part that exceed `threshold` times the noise, the tallest first.

    On a ridge along the other axes, such as the water's, that ridge's own noise counts. It
    is measured in `noisy`, if the spectrum is a denoised form of that.
    """
    rank = spectrum.ndim
    floor = noise * min(_FLOORS[rank], threshold)
    places, values = _points_above(spectrum, floor)
    if not places.size:
        return PeakList(np.empty((0, rank)), values, values, np.empty((0, rank)))
    coordinates = np.column_stack(np.unravel_index(places, spectrum.shape))
    levels = _local_noise(spectrum if noisy is None else noisy, noise)[coordinates[:, -1]]
    owners = summits(places, values, spectrum.shape, levels * min(_DIPS[rank], threshold))
    kept = np.abs(values[owners]) >= threshold * levels[owners]
    tops, labels = np.unique(owners[kept], return_inverse=True)
    positions, heights = _interpolated(spectrum, coordinates[tops])
    shares = values[kept] / values[tops][labels]
    widths = _widths(coordinates[kept], shares, labels, len(tops))
    centres = _centres(coordinates[kept], shares, labels, len(tops))
    volumes = np.bincount(labels, values[kept], len(tops)) / _share_above(floor, heights, rank)
    # The centre of a lopsided line is not its top, so it serves only where noise blurs the top.
    blurred = (widths >= _WIDE) & (np.abs(heights)[:, None] < 5 * noise * widths**2)
    peaks = PeakList(np.where(blurred, centres, positions), heights, volumes, widths)
    peaks = peaks.select(np.argsort(-np.abs(heights), kind="stable"))
    return peaks.select(~_side_lobes(spectrum, peaks, noise))


def _local_noise(spectrum: Array, noise: float) -> RealArray:
    """The noise at each point of the last axis."""
    if spectrum.size < 32 * spectrum.shape[-1]:
        return np.full(spectrum.shape[-1], noise)
    factors = ridge_factors(spectrum)
    return noise * np.where(factors > 2, factors, 1)


def _points_above(spectrum: Array, floor: float) -> tuple[IntArray, RealArray]:
    """The flat indices, rising, and the values of the points beyond ±floor."""
    places, values, count = [], [], 0
    for index in slabs(spectrum, values=2**21):
        slab = take(spectrum, index).real
        if not np.isfinite(slab).all():
            raise NmrlabError("The spectrum holds NaN or Inf. Replace those values first.")
        found = np.nonzero(np.abs(slab) > floor)
        shifted = tuple(along + part.start for along, part in zip(found, index, strict=True))
        places.append(np.ravel_multi_index(shifted, spectrum.shape))
        values.append(slab[found].astype(float))
        count += len(found[0])
        if count > _MOST_POINTS:
            raise NmrlabError(
                f"More than {_MOST_POINTS} points stand out of the noise. Flatten the baseline "
                "with absc, or keep only the region of interest with PROC.STRIP."
            )
    joined = np.concatenate(places)
    order = np.argsort(joined, kind="stable")
    return joined[order], np.concatenate(values)[order]


def _interpolated(spectrum: Array, tops: IntArray) -> tuple[RealArray, RealArray]:
    """Positions and heights from a Gaussian through each top and its neighbours on each axis."""
    centre = spectrum[tuple(tops.T)].real.astype(float)
    positions, heights = tops.astype(float), centre.copy()
    for axis, step in enumerate(np.eye(spectrum.ndim, dtype=int)):
        inner = (tops[:, axis] > 0) & (tops[:, axis] < spectrum.shape[axis] - 1)
        sides = np.array([spectrum[tuple((tops[inner] + move).T)].real for move in (-step, step)])
        sides = sides / centre[inner]
        # A line of a point or two is no Gaussian, and gets a parabola.
        smooth = (sides > 0.2).all(axis=0)
        before, after = np.where(smooth, np.log(np.maximum(sides, 0.2)), sides - 1)
        offsets = np.clip(0.5 * (before - after) / np.minimum(before + after, -1e-12), -0.5, 0.5)
        positions[inner, axis] += offsets
        rises = 0.25 * (after - before) * offsets
        heights[inner] *= np.where(smooth, np.exp(rises), 1 + rises)
    return positions, heights


def _widths(coordinates: IntArray, shares: RealArray, labels: IntArray, count: int) -> RealArray:
    """How far each peak reaches along each axis at half its height."""
    upper = shares >= 0.5
    first = np.full((count, coordinates.shape[1]), np.inf)
    last = -first
    np.minimum.at(first, labels[upper], coordinates[upper])
    np.maximum.at(last, labels[upper], coordinates[upper])
    return np.asarray(last - first + 1)


def _centres(coordinates: IntArray, shares: RealArray, labels: IntArray, count: int) -> RealArray:
    """The centre of mass of each peak's cap."""
    weights = np.maximum(shares - 0.7, 0)
    sums = [np.bincount(labels, weights * along, count) for along in coordinates.T]
    return np.asarray(np.column_stack(sums) / np.bincount(labels, weights, count)[:, None])


def _share_above(floor: float, heights: RealArray, rank: int) -> RealArray:
    """The share of a Gaussian peak's volume that lies where it is above the floor."""
    from scipy.special import gammainc

    ratios = np.maximum(np.abs(heights) / max(floor, np.finfo(float).tiny), 2)
    return np.asarray(gammainc(rank / 2, np.log(ratios)))


def _side_lobes(spectrum: Array, peaks: PeakList, noise: float) -> BoolArray:
    """Which peaks are no more than the wiggles and tails that a tall one leaves along the axes."""
    sizes = np.abs(peaks.heights)
    lobes = np.zeros(len(sizes), bool)
    if not sizes.size:
        return lobes
    excess = sizes - 3 * noise
    embedded = excess[:, None] < 3 * _surroundings(spectrum, peaks)
    for tall in np.flatnonzero(sizes > 20 * noise)[:2000]:
        low = np.flatnonzero((sizes < 0.12 * sizes[tall]) & ~lobes)
        distances = np.abs(peaks.positions[low] - peaks.positions[tall]) / peaks.widths[tall]
        distances = np.maximum(distances, 0.1)
        # A Lorentzian's own foot is higher than this, so no real neighbour is lost.
        foot = np.minimum(1, 0.15 / distances**2).prod(axis=1)
        # Wiggles and dispersive tails reach further, but unlike a peak they do not stand alone.
        tail = np.minimum(1, 0.2 / distances).prod(axis=1)
        on_tail = (embedded[low] & (distances > 1)).any(axis=1)
        if spectrum.ndim == 1:  # crowded lines do not stand alone either, but are not so narrow
            on_tail &= 2 * peaks.widths[low, 0] <= peaks.widths[tall, 0]
        lobes[low] = excess[low] < sizes[tall] * np.where(on_tail, np.maximum(foot, tail), foot)
    return lobes


def _surroundings(spectrum: Array, peaks: PeakList) -> RealArray:
    """The size that most points within a few line widths exceed, for each peak and axis."""
    tops = np.round(peaks.positions).astype(int)
    widths = np.median(peaks.widths[:5], axis=0)
    levels = np.empty(tops.shape)
    for axis, length in enumerate(spectrum.shape):
        steps = np.round(np.linspace(-6, 6, 32) * widths[axis]).astype(int)
        index = list(tops.T[..., None])
        index[axis] = (index[axis] + steps) % length
        levels[:, axis] = np.quantile(np.abs(spectrum[tuple(index)].real), 0.25, axis=1)
    return levels
