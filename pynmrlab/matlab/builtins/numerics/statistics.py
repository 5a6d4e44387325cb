"""Averages and spreads."""

from collections.abc import Callable

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import (
    NAN_FLAGS,
    Lanes,
    given,
    real,
    split_flags,
    vector,
)
from pynmrlab.matlab.builtins.numerics.ordering import extreme, sort_order
from pynmrlab.matlab.builtins.numerics.reductions import CLASS_FLAGS, total
from pynmrlab.matlab.classes import convert, numeric
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.values import EMPTY, Value, class_of, count_of, is_vector


def _lanes(x: Value, dimension: Value) -> Lanes:
    return Lanes(arguments.floating(x), dimension, reducing=True)


def _counted(data: Array, flags: set[str]) -> Array:
    """Which elements take part."""
    return ~np.isnan(data) if "omitnan" in flags else np.broadcast_to(True, data.shape)


def _mean(data: Array, counted: Array) -> Array:
    if counted.all():
        return np.asarray(data.sum(axis=-1, keepdims=True) / data.shape[-1])
    count = counted.sum(axis=-1, keepdims=True, dtype=data.real.dtype)
    return np.asarray(np.where(counted, data, 0).sum(axis=-1, keepdims=True) / count)


@builtin("mean")
def mean(x: Value, *rest: Value) -> Value:
    """m = mean(x, [dim or 'all'], ['omitnan']): the average."""
    (dimension,), flags = split_flags(rest, (*NAN_FLAGS, *CLASS_FLAGS), 1)
    lanes = _lanes(convert(numeric(x), "double") if "double" in flags else x, dimension)
    result = lanes.restore(_mean(lanes.data, _counted(lanes.data, flags)))
    return convert(result, class_of(numeric(x))) if "native" in flags else result


def _quantiles(data: Array, fractions: Array) -> Array:
    """Leaves NaN out. Sorted value k of n stands at (k - 0.5)/n, with straight lines between."""
    if not data.shape[-1]:
        return np.full(data.shape[:-1] + fractions.shape, np.nan, data.dtype)
    is_complex = data.dtype.kind == "c"
    ordered = np.take_along_axis(data, sort_order(data), -1) if is_complex else np.sort(data)
    count = (~np.isnan(data)).sum(axis=-1, keepdims=True)
    places = np.clip(fractions * count - 0.5, 0, np.maximum(count - 1, 0))
    low = np.take_along_axis(ordered, np.floor(places).astype(int), axis=-1)
    high = np.take_along_axis(ordered, np.ceil(places).astype(int), axis=-1)
    share = places % 1
    return np.where(low == high, low, low * (1 - share) + high * share).astype(data.dtype)


def median_of(data: Array, *, omit_nan: bool) -> Array:
    """The median of each lane, as a lane of length 1."""
    middle = _quantiles(data, np.array([0.5]))
    return middle if omit_nan else np.where(np.isnan(data).any(-1, keepdims=True), np.nan, middle)


@builtin("median")
def median(x: Value, *rest: Value) -> Value:
    """m = median(x, [dim or 'all'], ['omitnan']): the middle value."""
    (dimension,), flags = split_flags(rest, NAN_FLAGS, 1)
    lanes = _lanes(x, dimension)
    middle = median_of(lanes.data, omit_nan="omitnan" in flags)
    return convert(lanes.restore(middle), class_of(numeric(x)))


@builtin("quantile")
def quantile(x: Value, fractions: Value, dimension: Value = None) -> Value:
    """q = quantile(x, p, [dim]): the values below which the fractions p lie, without NaN."""
    wanted, lanes = vector(real(fractions), "p"), _lanes(real(x), dimension)
    if not ((wanted >= 0) & (wanted <= 1)).all():
        raise MatlabError("Fractions must lie from 0 to 1, and percentages from 0 to 100.")
    result = lanes.restore(_quantiles(lanes.data, wanted))
    if dimension is None and is_vector(real(x).shape):
        return result.reshape(real(fractions).shape)
    return result


@builtin("prctile")
def percentile(x: Value, percentages: Value, dimension: Value = None) -> Value:
    """q = prctile(x, p, [dim]): the values below which p per cent lie, without NaN."""
    return quantile(x, real(percentages) / 100, dimension)


@builtin("iqr")
def interquartile_range(x: Value, dimension: Value = None) -> Value:
    """r = iqr(x, [dim]): the distance between the quartiles."""
    return quantile(x, 0.75, dimension) - quantile(x, 0.25, dimension)


@builtin("mode", outputs=2)
def mode(x: Value, dimension: Value = None) -> Value:
    """[m, count] = mode(x, [dim]): the most frequent value, the smallest if there is a tie."""
    lanes = _lanes(x, dimension)
    if not lanes.length:
        counts = lanes.collapse(np.zeros(lanes.data.shape[:-1]))
        return counts + np.nan, counts
    ordered = np.take_along_axis(lanes.data, sort_order(lanes.data), axis=-1)
    places = np.arange(lanes.length)
    starts = np.where(ordered != np.roll(ordered, 1, axis=-1), places, 0)
    runs = (places + 1.0 - np.maximum.accumulate(starts, axis=-1)) * ~np.isnan(ordered)
    best = np.take_along_axis(ordered, runs.argmax(axis=-1, keepdims=True), axis=-1)
    return convert(lanes.restore(best), class_of(x)), lanes.collapse(runs.max(axis=-1))


def is_biased(flag: Value) -> bool:
    """Whether a flag asks to divide by n, not n - 1."""
    if given(flag) and arguments.scalar(flag, "The flag") not in (0, 1):
        raise arguments.refusal("The flag", "0 or 1", flag)
    return given(flag) and arguments.scalar(flag) == 1


def variance_of(data: Array, counted: Array, *, biased: bool) -> Array:
    """The variance of each lane, as a lane of length 1."""
    count = counted.sum(axis=-1, keepdims=True, dtype=data.real.dtype)
    squares = _mean(np.abs(data - _mean(data, counted)) ** 2, counted)
    return squares if biased else squares * count / np.maximum(count - 1, 1)


@builtin("var")
def variance(x: Value, *rest: Value) -> Value:
    """v = var(x, [w], [dim], ['omitnan']): the variance; w = 1 divides by n, or is weights."""
    (weights, dimension), flags = split_flags(rest, NAN_FLAGS, 2)
    lanes = _lanes(x, dimension)
    counted = _counted(lanes.data, flags)
    if weights is None or count_of(weights) < 2:
        return lanes.restore(variance_of(lanes.data, counted, biased=is_biased(weights)))
    shares = vector(real(weights, "The weights"), "The weights")
    if shares.size != lanes.length or (shares < 0).any():
        raise arguments.refusal("The weights", f"{lanes.length} positive numbers", weights)
    shares = shares / _mean(shares * counted, counted)
    deviations = lanes.data - _mean(lanes.data * shares, counted)
    return lanes.restore(_mean(shares * np.abs(deviations) ** 2, counted))


@builtin("std")
def standard_deviation(x: Value, *rest: Value) -> Value:
    """s = std(x, [w], [dim], ['omitnan']): the square root of var."""
    return np.sqrt(variance(x, *rest))


@builtin("rms")
def root_mean_square(x: Value, *rest: Value) -> Value:
    """r = rms(x, [dim or 'all'], ['omitnan']): the root of the mean square."""
    return np.sqrt(mean(np.abs(arguments.floating(x)) ** 2, *rest))


@builtin("bounds", outputs=2)
def bounds(x: Value, *rest: Value) -> Value:
    """[low, high] = bounds(x, [dim]): the smallest and the largest."""
    rest = (EMPTY, *rest) if rest else ()
    return extreme(x, rest, 1, largest=False)[0], extreme(x, rest, 1, largest=True)[0]


@builtin("range")
def spread(x: Value, *rest: Value) -> Value:
    """r = range(x, [dim]): the largest minus the smallest."""
    low, high = bounds(real(x), *rest)
    return high - low


@builtin("mad")
def absolute_deviation(x: Value, flag: Value = None, dimension: Value = None) -> Value:
    """d = mad(x, [flag], [dim]): the mean absolute deviation, or the median one if flag is 1."""
    lanes, middle = _lanes(x, dimension), median if is_biased(flag) else mean
    last = float(lanes.data.ndim)
    deviations = np.abs(lanes.data - middle(lanes.data, last, "omitnan"))
    return lanes.restore(middle(deviations, last, "omitnan"))


@builtin("zscore", outputs=3)
def standard_scores(x: Value, flag: Value = None, dimension: Value = None) -> Value:
    """[z, m, s] = zscore(x, [flag], [dim]): x less its mean, over its standard deviation."""
    lanes = Lanes(arguments.floating(x), dimension)
    counted = _counted(lanes.data, set())
    centre = _mean(lanes.data, counted)
    scale = np.sqrt(variance_of(lanes.data, counted, biased=is_biased(flag)))
    scores = (lanes.data - centre) / np.where(scale == 0, 1, scale)
    return lanes.restore(scores), lanes.restore(centre), lanes.restore(scale)


def _moment(name: str, order: int) -> Callable[..., Value]:
    def compute(x: Value, flag: Value = None, dimension: Value = None) -> Value:
        lanes = _lanes(real(x), dimension)
        counted = _counted(lanes.data, {"omitnan"})
        deviations = lanes.data - _mean(lanes.data, counted)
        moment = _mean(deviations**order, counted) / _mean(deviations**2, counted) ** (order / 2)
        if given(flag) and not is_biased(flag):
            n = counted.sum(axis=-1, keepdims=True)
            n = np.where(n < order, np.nan, n)
            if order == 3:
                moment = moment * np.sqrt(n * (n - 1)) / (n - 2)
            else:
                moment = 3 + (n - 1) / ((n - 2) * (n - 3)) * ((n + 1) * moment - 3 * (n - 1))
        return lanes.restore(moment)

    usage = f"y = {name}(x, [flag], [dim]): standardised moment {order}; flag 0 corrects its bias."
    return builtin(name, help=usage)(compute)


def _without_nan(name: str, function: Callable[..., Value]) -> Callable[..., Value]:
    usage = f"y = {name}(x, ...): {name[3:]}, leaving NaN out."
    return builtin(name, help=usage)(lambda x, *rest: function(x, *rest, "omitnan"))


_TABLE = (
    _moment("skewness", 3),
    _moment("kurtosis", 4),
    _without_nan("nansum", total),
    _without_nan("nanmean", mean),
    _without_nan("nanmedian", median),
    _without_nan("nanvar", variance),
    _without_nan("nanstd", standard_deviation),
)
