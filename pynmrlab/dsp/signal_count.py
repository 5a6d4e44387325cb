"""How many singular values of a trace's Hankel matrix stand above the noise."""

import numpy as np

from pynmrlab.base.arrays import Array, IntArray, RealArray
from pynmrlab.base.errors import NmrlabError
from pynmrlab.dsp.hankel import in_blocks, peak_size
from pynmrlab.dsp.hankel_svd import RESOLUTION, all_singular_values, leading_components

FEWEST_POINTS = 12
_MOST_COLUMNS_IN_FULL = 128
_FIRST_SEARCH = 8
_LAST_SEARCH = 256


def count_components(traces: Array) -> IntArray:
    """The number of singular values above the noise, per trace. A real line has two."""

    def work(block: Array) -> IntArray:
        values, level = values_and_noise_level(block)
        return np.asarray(np.count_nonzero(values > level, axis=1))

    return in_blocks(work, traces, 64 * traces.shape[-1], "Counting signals")


def values_and_noise_level(traces: Array) -> tuple[RealArray, RealArray]:
    """Singular values (batch, count) and the noise level (batch, 1), at a third as many columns.

    Short traces give every value. Long ones give the leading values, down into the noise.
    """
    points = traces.shape[1]
    columns = -(-points // 3)
    rows = points - columns + 1
    if columns <= _MOST_COLUMNS_IN_FULL:
        values = all_singular_values(traces, columns)
        return values, np.maximum(_extrapolated_level(values, rows), RESOLUTION * values[:, :1])
    level = _noise_deviation(traces) * _largest_noise_value(rows, columns)
    values = np.zeros((len(traces), 0))
    pending = np.ones(len(traces), bool)
    while pending.any():
        known = values.shape[1]
        rank = min(max(2 * known, _FIRST_SEARCH), columns)
        if rank == known or rank > _LAST_SEARCH:
            raise NmrlabError(
                f"More than {known} components stand above the noise, too many to count. "
                "Use fewer points, or give the number of signals yourself."
            )
        values = np.pad(values, ((0, 0), (0, rank - known)))
        values[pending] = leading_components(traces[pending], columns, rank)[0]
        level = np.maximum(level, RESOLUTION * values[:, :1])
        pending = values[:, -1] > level[:, 0]
    return values, level


def _extrapolated_level(values: RealArray, rows: int) -> RealArray:
    """Günther's rule: the number of rows times the mean step between the smaller values."""
    smaller = values[:, values.shape[1] // 3 :]
    level: RealArray = rows * (smaller[:, :1] - smaller[:, -1:]) / (smaller.shape[1] - 1)
    return level


def _noise_deviation(traces: Array) -> RealArray:
    """The noise per point, from the median of a spectrum whose window keeps the lines narrow."""
    size = peak_size(traces)
    window = np.hanning(traces.shape[1]) ** 2
    power = abs(np.fft.fft(traces / size * window)) ** 2
    variance = np.median(power, axis=1, keepdims=True) / (np.log(2) * (window @ window))
    deviation: RealArray = np.sqrt(variance) * size
    return deviation


def _largest_noise_value(rows: int, columns: int) -> float:
    """What unit noise rarely exceeds. It grows like the tallest point of a noise spectrum."""
    return float(np.sqrt(rows * (0.75 * np.log(columns) + 4)))
