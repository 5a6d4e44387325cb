"""Following peaks from spectrum to spectrum.

Every peak of the first spectrum is followed, and no peak of a later one is given out twice. So a
peak that vanishes finds its neighbours taken by their own tracks.
"""

import heapq
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pynmrlab.base.arrays import Array, BoolArray, IntArray, RealArray

LOST = -1
# A peak that has moved may be this many times taller or lower than before.
_HEIGHT_CHANGE = 5.0


class Spots(NamedTuple):
    """The peaks of one spectrum: (peaks, dimensions) positions on one scale, and heights."""

    positions: RealArray
    heights: RealArray


class Limits(NamedTuple):
    still: float
    """A peak within this distance has not moved: about half a line width."""
    reach: float
    """The furthest that a peak goes from one spectrum to the next."""


def follow(series: Sequence[Spots], limits: Limits) -> IntArray:
    """For each peak of the first spectrum, its index in each spectrum, or LOST.

    A first pass takes the nearest peaks. If that shows a titration, in which peaks advance
    together along straight lines, each track is chosen anew from all the spectra at once.
    """
    tracks = _follow_nearest(series, limits)
    fractions = _common_progress(gather([spots.positions for spots in series], tracks), limits)
    return tracks if fractions is None else _follow_lines(series, fractions, limits)


def gather(values: Sequence[RealArray], tracks: IntArray) -> RealArray:
    """Each spectrum's values for the tracks, as (peaks, spectra, ...), with NaN where lost."""
    result = np.full(tracks.shape + values[0].shape[1:], np.nan)
    for index, (column, known) in enumerate(zip(tracks.T, values, strict=True)):
        result[column != LOST, index] = known[column[column != LOST]]
    return result


def distances(first: RealArray, second: RealArray) -> RealArray:
    return np.asarray(np.linalg.norm(first[:, None] - second[None], axis=-1))


def _follow_nearest(series: Sequence[Spots], limits: Limits) -> IntArray:
    from scipy.optimize import linear_sum_assignment

    origins = series[0].positions
    last, heights = origins.copy(), series[0].heights.copy()
    tracks = np.full((len(origins), len(series)), LOST)
    tracks[:, 0] = np.arange(len(origins))
    for index, spots in enumerate(series[1:], start=1):
        # In a screen, a peak that one compound moved is back at its origin for the next.
        gaps = np.minimum(distances(last, spots.positions), distances(origins, spots.positions))
        ratios = spots.heights / heights[:, None]
        alike = (ratios > 1 / _HEIGHT_CHANGE) & (ratios < _HEIGHT_CHANGE)
        allowed = np.where(gaps < limits.still, ratios > 0, alike & (gaps < limits.reach))
        # The root makes one long step cheaper than pushing a row of peaks along by one.
        gains = np.where(allowed, 1 - np.sqrt(gaps / max(limits)), 0)
        gains += allowed & (gaps < limits.still / 2)
        rows, columns = linear_sum_assignment(gains, maximize=True)
        rows, columns = rows[allowed[rows, columns]], columns[allowed[rows, columns]]
        tracks[rows, index] = columns
        last[rows], heights[rows] = spots.positions[columns], spots.heights[columns]
    return tracks


def _common_progress(positions: RealArray, limits: Limits) -> RealArray | None:
    """How far the moving peaks have come in each spectrum, from 0 to 1; None for a screen."""
    steps = positions - positions[:, :1]
    lengths = np.linalg.norm(steps[:, -1], axis=-1)
    moved = (lengths > limits.still) & np.isfinite(steps).all(axis=(1, 2))
    steps, lengths = steps[moved], lengths[moved, None]
    shares = np.einsum("psd,pd->ps", steps, steps[:, -1]) / lengths**2
    aside = np.linalg.norm(steps - shares[..., None] * steps[:, -1:], axis=-1)
    straight = (aside < np.maximum(limits.still / 2, 0.15 * lengths)).all(axis=1)
    gradual = ((shares > 0.1) & (shares < 0.9)).any(axis=1)
    steady = (np.diff(shares, axis=1) > -0.15).all(axis=1)
    typical = straight & gradual & steady
    if not typical.any() or typical.sum() < 0.25 * len(typical):
        return None
    return np.asarray(np.median(shares[typical], axis=0))


class _Line(NamedTuple):
    """A path that a peak may have taken: the peak nearest to it in each spectrum, and how near."""

    indices: IntArray
    scores: RealArray
    fractions: RealArray
    length: float
    """In units of `Limits.still`."""

    def usable(self, free: Sequence[BoolArray]) -> BoolArray:
        pairs = zip(self.indices.tolist(), free, strict=True)
        return np.array([index != LOST and spare[index] for index, spare in pairs])

    def worth(self, usable: BoolArray) -> float:
        """A longer line sweeps more room, and so meets more peaks by chance."""
        if not usable.any() or not (usable.all() or self._is_credible(usable)):
            return 0.0
        return float(self.scores[usable].sum() / (1 + self.length / 12))

    def _is_credible(self, usable: BoolArray) -> bool:
        """Whether a line with gaps still shows one peak's path."""
        fractions, scores = self.fractions[usable], self.scores[usable]
        if self.length < 1:
            return True
        if len(scores) == 1:  # any one peak lies on some line
            return bool(usable[0] and self.length * fractions[0] < 1)
        if self.length * fractions.min() < 2:
            return True
        # A stranger that stays put fits any line near the end of a titration.
        return bool(np.ptp(fractions) > 0.2 and np.sort(scores)[-2] > 0.8)


def _follow_lines(series: Sequence[Spots], fractions: RealArray, limits: Limits) -> IntArray:
    """Give out the best of all possible lines first, each with the peaks still free on it."""
    count = len(series[0].heights)
    free = [np.ones(len(spots.heights), bool) for spots in series[1:]]
    lines = [
        (peak, line) for peak in range(count) for line in _lines(series, peak, fractions, limits)
    ]
    queue = [(-line.worth(line.indices != LOST), number) for number, (_, line) in enumerate(lines)]
    heapq.heapify(queue)
    tracks = np.full((count, len(series)), LOST)
    while queue:
        promised, number = heapq.heappop(queue)
        peak, line = lines[number]
        if tracks[peak, 0] != LOST:
            continue
        usable = line.usable(free)
        worth = line.worth(usable)
        if 0 < worth < -promised:
            heapq.heappush(queue, (-worth, number))
        elif worth > 0:
            tracks[peak] = [peak, *np.where(usable, line.indices, LOST)]
            for index in np.flatnonzero(usable):
                free[index][line.indices[index]] = False
    tracks[:, 0] = np.arange(count)
    return tracks


def _lines(series: Sequence[Spots], peak: int, fractions: RealArray, limits: Limits) -> list[_Line]:
    """The lines from a peak through each peak in reach, at the pace of the titration."""
    origin, sign = series[0].positions[peak], np.sign(series[0].heights[peak])
    longest = limits.reach / np.diff(fractions).max()
    nearby: list[tuple[Array, RealArray]] = []
    ends = [np.zeros((1, len(origin)))]
    for spots, fraction in zip(series[1:], fractions[1:], strict=True):
        steps = spots.positions - origin
        in_reach = np.linalg.norm(steps, axis=1) < longest * fraction + limits.still
        indices = np.flatnonzero(in_reach & (np.sign(spots.heights) == sign))
        nearby.append((indices, steps[indices]))
        if fraction > 0.1:
            ends.append(steps[indices] / fraction)
    shifts = np.vstack(ends)
    nearest = [
        _nearest_on_lines(shifts, fraction, *peaks, limits.still)
        for peaks, fraction in zip(nearby, fractions[1:], strict=True)
    ]
    found, scores = (np.column_stack(columns) for columns in zip(*nearest, strict=True))
    lengths = np.linalg.norm(shifts, axis=1)
    return [
        _Line(row, score, fractions[1:], length / limits.still)
        for row, score, length in zip(found, scores, lengths.tolist(), strict=True)
    ]


def _nearest_on_lines(
    shifts: RealArray, fraction: float, indices: IntArray, steps: RealArray, still: float
) -> tuple[IntArray, RealArray]:
    """For each full shift, the peak nearest to where it leads in one spectrum, and a score to 1."""
    if not indices.size:
        return np.full(len(shifts), LOST), np.zeros(len(shifts))
    lengths = np.linalg.norm(shifts, axis=1, keepdims=True)
    errors = steps - fraction * shifts[:, None]
    along = np.einsum("lpd,ld->lp", errors, shifts / np.maximum(lengths, 1e-12))
    across = np.sqrt(np.maximum((errors**2).sum(axis=-1) - along**2, 0))
    # A peak may be ahead of the others or behind them more easily than off its line.
    misses = np.hypot(along / (still + 0.2 * lengths), across / (still + 0.08 * fraction * lengths))
    best = misses.min(axis=1)
    return np.where(best < 1, indices[misses.argmin(axis=1)], LOST), np.maximum(1 - 0.7 * best, 0)
