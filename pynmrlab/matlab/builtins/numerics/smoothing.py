"""Moving windows."""

from collections.abc import Callable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import (
    NAN_FLAGS,
    Lanes,
    column,
    given,
    in_precision_of,
    real,
    split_flags,
    vector,
)
from pynmrlab.matlab.builtins.numerics.statistics import is_biased, median_of, variance_of
from pynmrlab.matlab.classes import convert, numeric
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.values import Value, class_of, count_of, is_text

# Windows are copied in blocks of about this many numbers.
_BLOCK = 2**21

OfWindows = Callable[[Array, Array], Array]


def _reach(width: Value) -> tuple[int, int]:
    """The points before and after the centre."""
    if count_of(width) == 2:
        before, after = (
            arguments.integer(side, "The window", 0) for side in vector(width).tolist()
        )
        return before, after
    points = arguments.integer(width, "The window", least=1)
    return points // 2, (points - 1) // 2


def _slide(data: Array, counted: Array, reach: tuple[int, int], statistic: OfWindows) -> Array:
    """A statistic of each window and of which of its points count. Those outside are 0."""
    if not data.size:
        return data
    width, margins = sum(reach) + 1, [(0, 0)] * (data.ndim - 1) + [reach]
    check_size((data.size // data.shape[-1], width), 16)
    windows, masks = (
        sliding_window_view(np.pad(array, margins), width, axis=-1) for array in (data, counted)
    )
    step = max(_BLOCK // windows[..., 0, :].size, 1)
    blocks = [
        statistic(windows[..., start : start + step, :], masks[..., start : start + step, :])
        for start in range(0, data.shape[-1], step)
    ]
    return np.concatenate(blocks, axis=-2)[..., 0]


def _sum(windows: Array, counted: Array) -> Array:
    return np.asarray(np.where(counted, windows, 0).sum(axis=-1, keepdims=True))


def _mean(windows: Array, counted: Array) -> Array:
    return np.asarray(_sum(windows, counted) / counted.sum(axis=-1, keepdims=True))


def _ignoring_nan(statistic: Callable[[Array], Array]) -> OfWindows:
    """For a statistic that skips NaN: NaN marks the points that do not count."""

    def compute(windows: Array, counted: Array) -> Array:
        spoilt = (np.isnan(windows) & counted).any(axis=-1, keepdims=True)
        return np.where(spoilt, np.nan, statistic(real(np.where(counted, windows, np.nan))))

    return compute


_median = _ignoring_nan(lambda windows: median_of(windows, omit_nan=True))
_largest = _ignoring_nan(lambda windows: np.fmax.reduce(windows, axis=-1, keepdims=True))
_smallest = _ignoring_nan(lambda windows: np.fmin.reduce(windows, axis=-1, keepdims=True))


def _moved(x: Value, width: Value, dimension: Value, statistic: OfWindows, omit: bool) -> Array:
    lanes = Lanes(arguments.floating(x), dimension)
    counted = ~(np.isnan(lanes.data) & omit)
    result = _slide(lanes.data, counted, _reach(width), statistic)
    return in_precision_of(lanes.restore(result), lanes.data)


def _moving(name: str, what: str, statistic: OfWindows) -> Callable[..., Value]:
    def compute(x: Value, width: Value, *rest: Value) -> Value:
        (dimension,), flags = split_flags(rest, NAN_FLAGS, 1)
        omit = "omitnan" in flags if flags else statistic in (_largest, _smallest)
        result = _moved(x, width, dimension, statistic, omit)
        return result if statistic in (_sum, _mean) else convert(result, class_of(numeric(x)))

    usage = f"y = {name}(x, k, [dim], ['omitnan']): the {what} of k points, or [before after]."
    return builtin(name, help=usage)(compute)


_MOVING = (
    _moving("movsum", "moving sum", _sum),
    _moving("movmean", "moving average", _mean),
    _moving("movmedian", "moving median", _median),
    _moving("movmax", "moving maximum", _largest),
    _moving("movmin", "moving minimum", _smallest),
)


@builtin("movvar")
def moving_variance(x: Value, width: Value, *rest: Value) -> Value:
    """y = movvar(x, k, [w], [dim], ['omitnan']): the moving variance of k points."""
    (flag, dimension), flags = split_flags(rest, NAN_FLAGS, 2)

    def statistic(windows: Array, counted: Array) -> Array:
        return variance_of(windows, counted, biased=is_biased(flag))

    return _moved(x, width, dimension, statistic, "omitnan" in flags)


@builtin("movstd")
def moving_deviation(x: Value, width: Value, *rest: Value) -> Value:
    """y = movstd(x, k, [w], [dim], ['omitnan']): the moving standard deviation of k points."""
    return np.sqrt(moving_variance(x, width, *rest))


@builtin("medfilt1")
def median_filter(x: Value, width: Value = 3.0, *rest: Value) -> Value:
    """y = medfilt1(x, [n=3], [], [dim], ['truncate']): a moving median, with zeros outside."""
    (_, dimension), flags = split_flags(rest, ("zeropad", "truncate"), 2)
    if "truncate" in flags:
        return _moved(x, width, dimension, _median, omit=False)
    return _moved(x, width, dimension, lambda points, _: median_of(points, omit_nan=False), False)


def _projection(order: Value, width: Value, weights: Value) -> tuple[Array, Array]:
    """The polynomials of a Savitzky-Golay frame, and the matrix that fits their coefficients."""
    degree, points = arguments.integer(order, "The order", 0), arguments.integer(width, "The frame")
    if points % 2 == 0 or points <= degree:
        raise arguments.refusal("The frame", f"odd and longer than the order, {degree}", width)
    check_size((points, points))
    roots = np.sqrt(vector(real(weights), "The weights")) if given(weights) else np.ones(points)
    if roots.size != points:
        raise arguments.refusal("The weights", f"{points} numbers", weights)
    basis = np.vander(np.linspace(-1, 1, points), degree + 1, increasing=True)
    return basis, np.linalg.pinv(basis * column(roots)) * roots


@builtin("sgolay", outputs=2)
def savitzky_golay_matrices(order: Value, width: Value, weights: Value = None) -> Value:
    """[B, G] = sgolay(order, frame, [weights]): Savitzky-Golay smoothing and derivative filters."""
    basis, fit = _projection(order, width, weights)
    return basis @ fit, fit.T / float(max(len(basis) // 2, 1)) ** np.arange(len(fit))


@builtin("sgolayfilt")
def savitzky_golay(
    x: Value, order: Value, width: Value, weights: Value = None, dimension: Value = None
) -> Value:
    """y = sgolayfilt(x, order, frame, [weights], [dim]): smoothing by local polynomials."""
    smoother = savitzky_golay_matrices(order, width, weights)[0]
    lanes, points = Lanes(arguments.floating(x), dimension), len(smoother)
    if lanes.length < points:
        raise MatlabError(f"The frame of {points} points is longer than x, of {lanes.length}.")
    half = points // 2
    parts = [
        lanes.data[..., :points] @ smoother[:half].T,
        sliding_window_view(lanes.data, points, axis=-1) @ smoother[half],
        lanes.data[..., -points:] @ smoother[half + 1 :].T,
    ]
    return in_precision_of(lanes.restore(np.concatenate(parts, axis=-1)), lanes.data)


@builtin("smooth")
def smooth(y: Value, *rest: Value) -> Value:
    """z = smooth(y, [span=5], ['sgolay', degree]): a moving average, as a column."""
    span, rest = (rest[0], rest[1:]) if rest and not is_text(rest[0]) else (5.0, rest)
    (degree,), flags = split_flags(rest, ("moving", "sgolay"), 1)
    data = column(arguments.floating(y))
    wanted = arguments.scalar(span, "The span (smooth(x, y) is not supported)")
    points = min(int(np.ceil(wanted * data.size) if wanted < 1 else wanted), data.size)
    half = (points - 1) // 2
    if "sgolay" in flags:
        return savitzky_golay(data, 2.0 if degree is None else degree, 2.0 * half + 1)
    if degree is not None:
        raise MatlabError("A degree needs the method 'sgolay'.")
    result = _moved(data, 2.0 * half + 1, 1.0, _mean, omit=True)
    # Near the ends the window shrinks on both sides, to stay centred.
    for step in (1, -1):
        edge = data[::step][: 2 * half]
        result[::step][:half] = (np.nancumsum(edge, 0) / np.cumsum(~np.isnan(edge), 0))[::2]
    return result
