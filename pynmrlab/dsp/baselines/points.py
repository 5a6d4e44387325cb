"""Telling baseline from signal by FLATT's test (Güntert and Wüthrich, 1992)."""

import numpy as np

from pynmrlab.base.arrays import BoolArray, IntArray, RealArray

# This share of a trace is taken to be free of signal.
_QUIET_SHARE = 0.25
_NARROWEST = 4


def chi_squared(traces: RealArray, half_width: int) -> RealArray:
    """The mean squared residual of a straight line through the 2n+1 points around each point.

    The first and last n points take the value of the nearest whole window.
    """
    size, count = traces.shape[-1], 2 * half_width + 1
    centred = traces - traces.mean(axis=-1, keepdims=True)
    positions = np.arange(size) - size // 2
    total = _window_sums(centred, count)
    moment = _window_sums(centred * positions, count)
    moment -= total * positions[half_width : size - half_width]
    residual = _window_sums(centred**2, count)
    residual -= total**2 / count + moment**2 / (count * (count**2 - 1) / 12)
    margins = [(0, 0)] * (traces.ndim - 1) + [(half_width, half_width)]
    return np.pad(np.maximum(residual, 0) / count, margins, mode="edge")


def _window_sums(values: RealArray, count: int) -> RealArray:
    running = np.cumsum(values, axis=-1)
    sums = running[..., count - 1 :].copy()
    sums[..., 1:] -= running[..., :-count]
    return sums


def _quiet_level(chi2: RealArray, half_width: int) -> RealArray:
    """The χ² of each trace's noise. Regions that were set to zero do not count."""
    sample = np.sort(chi2[:, :: max(1, half_width // 4)], axis=-1)
    blank = (sample <= 1e-15 * sample[:, -1:]).sum(axis=-1, keepdims=True)
    # Where most of a trace is flat, that is its baseline.
    blank[blank > sample.shape[-1] // 2] = 0
    rank = blank + (_QUIET_SHARE * (sample.shape[-1] - blank)).astype(int)
    return np.take_along_axis(sample, rank, axis=-1) + 1e-14 * sample[:, -1:]


def choose_half_widths(traces: RealArray) -> IntArray:
    """For each of (traces, points), the widest window that still sees only noise between lines.

    As the window grows, the quiet χ² rises until it spans the noise's own grain, stays level,
    and rises again when lines or the roll come in.
    """
    size = traces.shape[-1]
    widest = max(size // 48, _NARROWEST)
    candidates = np.array([widest >> step for step in range(6) if widest >> step >= _NARROWEST])
    if len(candidates) == 1:
        return np.full(len(traces), min(widest, (size - 1) // 2))
    levels = np.hstack([_quiet_level(chi_squared(traces, half), half) for half in candidates])
    growth = levels[:, :-1] / np.maximum(levels[:, 1:], np.finfo(float).tiny)
    level_enough = growth <= 1.15 * np.maximum(growth.min(axis=1, keepdims=True), 1.0)
    return np.asarray(candidates[level_enough.argmax(axis=1)])


def straight_points(traces: RealArray, half_width: int, tau: float) -> tuple[BoolArray, RealArray]:
    """Where χ² nearby is below `tau` times that of the noise; and the noise's χ² per trace."""
    from scipy.ndimage import minimum_filter1d

    chi2 = chi_squared(traces, half_width)
    level = _quiet_level(chi2, half_width)
    return minimum_filter1d(chi2, 2 * (half_width // 3) + 1, axis=-1) <= tau * level, level


def level_points(residuals: RealArray, trusted: BoolArray, half_width: int) -> BoolArray:
    """Where the local mean is as near zero as at the trusted points.

    The feet of lines and the tops of broad ones are straight, so χ² alone lets them through.
    """
    from scipy.ndimage import uniform_filter1d

    offsets = np.abs(uniform_filter1d(residuals, 2 * half_width + 1, axis=-1))
    sample = np.sort(np.where(trusted, offsets, np.inf)[:, :: max(1, half_width // 2)], axis=-1)
    middle = np.isfinite(sample).sum(axis=-1, keepdims=True) // 2
    return np.asarray(offsets <= 3.7 * np.take_along_axis(sample, middle, axis=-1))


def end_points(residuals: RealArray, half_width: int, tau: float) -> BoolArray:
    """The baseline between an end and a line too near it for a whole window to fit.

    It lies far lower than that line, unlike the edges that a digital filter bends up or down.
    """
    narrow, reach = max(half_width // 4, 2), min(4 * half_width, residuals.shape[-1] // 2)
    straight = straight_points(residuals, narrow, tau)[0]
    points = np.zeros(residuals.shape, bool)
    for outwards in (slice(reach - 1, None, -1), slice(-reach, None)):
        sizes = np.abs(residuals[:, outwards])
        points[:, outwards] = 3 * sizes < np.maximum.accumulate(sizes, axis=-1)
    points[:, half_width:-half_width] = False
    return points & straight
