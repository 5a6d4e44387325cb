"""Local maxima."""

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import column, real, vector
from pynmrlab.matlab.builtins.numerics.ordering import sort_order
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.values import Value, shape_of


def _positions(axis: Value, count: int) -> Array:
    if axis is None:
        return np.arange(count) + 1.0
    points = vector(real(axis), "x")
    if points.size == 1:
        return np.arange(count) / points
    if points.size != count or not (np.diff(points) > 0).all():
        raise MatlabError(f"x must be {count} rising numbers. Flip a ppm axis, and y with it.")
    return points


def _separated(heights: Array, positions: Array, distance: float) -> Array:
    """Which peaks are left when each, from the highest down, removes its neighbours."""
    kept = np.ones(heights.size, bool)
    first = np.searchsorted(positions, positions - distance, "left")
    last = np.searchsorted(positions, positions + distance, "right")
    for peak in sort_order(heights, descending=True) if distance else ():
        if kept[peak]:
            kept[first[peak] : last[peak]] = False
            kept[peak] = True
    return kept


@builtin("findpeaks", outputs=4)
def find_peaks(data: Value, *rest: Value, nargout: int) -> Value:
    """[heights, places, widths, prominences] = findpeaks(y, [x], 'MinPeakHeight', h, ...): maxima.

    Also MinPeakProminence, MinPeakDistance, MinPeakWidth, MaxPeakWidth, Threshold, NPeaks, SortStr.
    """
    from scipy import signal

    if not nargout:
        raise UnsupportedError("The plot of findpeaks", "Ask for its outputs, and plot those.")
    y, axis = vector(real(data), "y"), rest[0] if len(rest) % 2 else None
    if not np.isfinite(y).all():
        raise UnsupportedError("findpeaks of data with NaN or Inf", "Replace those points first.")
    x = _positions(axis, y.size)
    chosen = arguments.options(
        rest[len(rest) % 2 :],
        **dict.fromkeys(("MinPeakProminence", "MinPeakDistance", "MinPeakWidth", "Threshold"), 0.0),
        MinPeakHeight=-np.inf,
        MaxPeakWidth=np.inf,
        NPeaks=np.inf,
        SortStr="none",
    )
    order = arguments.choice(chosen.pop("SortStr"), ["none", "ascend", "descend"], "SortStr")
    limit = {name: arguments.scalar(value, name) for name, value in chosen.items()}
    peaks = signal.find_peaks(y, plateau_size=1)[1]["left_edges"]
    peaks = peaks[y[peaks] > limit["MinPeakHeight"]]
    peaks = peaks[y[peaks] - np.maximum(y[peaks - 1], y[peaks + 1]) >= limit["Threshold"]]
    bases = signal.peak_prominences(y, peaks)
    edges = signal.peak_widths(y, peaks, prominence_data=bases)[2:]
    left, right = (np.interp(edge, np.arange(y.size), x) for edge in edges)
    table = np.array([y[peaks], x[peaks], right - left, bases[0]])
    wide_enough = (table[2] >= limit["MinPeakWidth"]) & (table[2] <= limit["MaxPeakWidth"])
    table = table[:, wide_enough & (table[3] >= limit["MinPeakProminence"])]
    table = table[:, _separated(table[0], table[1], limit["MinPeakDistance"])]
    if order != "none":
        table = table[:, sort_order(table[0], descending=order == "descend")]
    table = table[:, : int(min(limit["NPeaks"], table.shape[1]))]
    along_x = axis if axis is not None and shape_of(axis) != (1, 1) else data
    leaders = (data, along_x, along_x, data)
    return tuple(
        column(row) if shape_of(leader)[0] > 1 else row
        for row, leader in zip(table, leaders, strict=True)
    )
