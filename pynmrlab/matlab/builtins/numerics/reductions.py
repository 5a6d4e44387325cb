"""Sums, products, differences and integrals along a dimension."""

from collections.abc import Callable, Sequence

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import MANY, builtin
from pynmrlab.matlab.builtins.numerics.lanes import (
    NAN_FLAGS,
    Lanes,
    flat,
    given,
    in_precision_of,
    split_flags,
    vector,
)
from pynmrlab.matlab.classes import convert, numeric
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.values import EMPTY, Value, class_of, count_of, is_vector, to_array

CLASS_FLAGS = ("default", "double", "native")


def _total(x: Value, rest: Sequence[Value], operation: np.ufunc) -> Array:
    (dimension,), flags = split_flags(rest, (*NAN_FLAGS, *CLASS_FLAGS), 1)
    name = class_of(x if "native" in flags else numeric(x))
    array = convert(numeric(x), "double") if "double" in flags else arguments.floating(x)
    if "omitnan" in flags:
        array = np.where(np.isnan(array), operation.identity, array)
    lanes = Lanes(array, dimension, reducing=True)
    result = lanes.collapse(operation.reduce(lanes.data, axis=-1))
    return result if "double" in flags else convert(result, name)


@builtin("sum")
def total(x: Value, *rest: Value) -> Value:
    """s = sum(x, [dim or 'all'], ['omitnan']): the sum along a dimension."""
    if not rest and type(x) is np.ndarray and x.dtype.char in "dD" and is_vector(x.shape):
        return x.sum().item()
    return _total(x, rest, np.add)


@builtin("prod")
def product(x: Value, *rest: Value) -> Value:
    """p = prod(x, [dim or 'all'], ['omitnan']): the product along a dimension."""
    return _total(x, rest, np.multiply)


def _running(name: str, what: str, operation: np.ufunc, nan: str) -> Callable[..., Value]:
    def compute(x: Value, *rest: Value) -> Value:
        (dimension,), flags = split_flags(rest, (*NAN_FLAGS, "forward", "reverse"), 1)
        lanes = Lanes(arguments.floating(x), dimension)
        step = -1 if "reverse" in flags else 1
        data, chosen = lanes.data[..., ::step], operation
        if operation.identity is None and data.dtype.kind == "c":
            raise arguments.refusal("The argument", "real", x)
        if "omitnan" in (flags & set(NAN_FLAGS) or {nan}):
            if operation.identity is None:
                chosen = np.fmax if operation is np.maximum else np.fmin
            else:
                data = np.where(np.isnan(data), operation.identity, data)
        result = lanes.restore(chosen.accumulate(data, axis=-1)[..., ::step])
        return convert(result, class_of(numeric(x)))

    usage = f"y = {name}(x, [dim], ['reverse'], ['omitnan']): the running {what}."
    return builtin(name, help=usage)(compute)


_RUNNING = (
    _running("cumsum", "sum", np.add, "includenan"),
    _running("cumprod", "product", np.multiply, "includenan"),
    _running("cummax", "maximum", np.maximum, "omitnan"),
    _running("cummin", "minimum", np.minimum, "omitnan"),
)


def _nonzero(x: Value) -> Array:
    array = to_array(x)
    return array if array.dtype.kind == "b" else numeric(x) != 0


@builtin("any")
def any_true(x: Value, dimension: Value = None) -> Value:
    """tf = any(x, [dim or 'all']): whether some element is neither zero nor NaN."""
    mask = _nonzero(x) if class_of(x) == "logical" else _nonzero(x) & ~np.isnan(numeric(x))
    lanes = Lanes(mask, dimension, reducing=True)
    return lanes.collapse(np.asarray(lanes.data.any(axis=-1)))


@builtin("all")
def all_true(x: Value, dimension: Value = None) -> Value:
    """tf = all(x, [dim or 'all']): whether no element is zero."""
    lanes = Lanes(_nonzero(x), dimension, reducing=True)
    return lanes.collapse(np.asarray(lanes.data.all(axis=-1)))


@builtin("nnz")
def count_nonzero(x: Value) -> Value:
    """n = nnz(x): the number of elements that are not zero."""
    return float(np.count_nonzero(_nonzero(x)))


@builtin("diff")
def differences(x: Value, order: Value = None, dimension: Value = None) -> Value:
    """d = diff(x, [order], [dim]): the differences between neighbours."""
    array, name = arguments.floating(x), class_of(numeric(x))
    count = arguments.integer(order, "The order", least=1) if given(order) else 1
    for _ in range(min(count, sum(array.shape))):
        if dimension is None and array.size == 1:
            return convert(EMPTY, name)
        lanes = Lanes(array, dimension)
        array = lanes.restore(lanes.data[..., 1:] - lanes.data[..., :-1])
    return convert(array, name)


def _trapezoids(
    first: Value, second: Value, third: Value, *, reducing: bool
) -> tuple[Lanes, Array]:
    if second is None or (third is None and count_of(second) == 1):
        first, second, third = 1.0, first, second
    lanes = Lanes(arguments.floating(second), third, reducing=reducing)
    points = arguments.floating(first, "x")
    if points.size == 1 and lanes.length != 1:
        steps = flat(points)
    elif points.size == lanes.length == max(points.shape) or points.size == lanes.length == 0:
        steps = np.diff(flat(points))
    elif points.shape == to_array(second).shape:
        steps = np.diff(Lanes(points, lanes.axis + 1.0).data)
    else:
        raise arguments.refusal("x", f"a spacing or {lanes.length} points, as y has", first)
    areas = steps * (lanes.data[..., 1:] + lanes.data[..., :-1]) / 2
    return lanes, in_precision_of(areas, points, lanes.data)


@builtin("trapz")
def integral(first: Value, second: Value = None, third: Value = None) -> Value:
    """a = trapz([x], y, [dim]): the integral by the trapezoidal rule."""
    lanes, areas = _trapezoids(first, second, third, reducing=True)
    return lanes.collapse(areas.sum(axis=-1))


@builtin("cumtrapz")
def running_integral(first: Value, second: Value = None, third: Value = None) -> Value:
    """a = cumtrapz([x], y, [dim]): the running integral by the trapezoidal rule."""
    lanes, areas = _trapezoids(first, second, third, reducing=False)
    start = np.zeros_like(lanes.data[..., :1])
    return lanes.restore(np.concatenate([start, areas.cumsum(axis=-1)], axis=-1))


def _slope(array: Array, axis: int, spacing: Value) -> Array:
    lanes, points = Lanes(array, axis + 1.0), vector(spacing, "The spacing")
    if points.size == 1:
        points = np.arange(lanes.length) * points
    if points.size != lanes.length:
        raise arguments.refusal("The spacing", f"one number or {lanes.length} points", spacing)
    if lanes.length < 2:
        return np.zeros_like(array)
    places = np.arange(lanes.length)
    before, after = np.maximum(places - 1, 0), np.minimum(places + 1, lanes.length - 1)
    rise = lanes.data[..., after] - lanes.data[..., before]
    return in_precision_of(lanes.restore(rise / (points[after] - points[before])), array)


@builtin("gradient", outputs=MANY)
def gradient(f: Value, *spacings: Value, nargout: int) -> Value:
    """[fx, fy, ...] = gradient(f, [hx, hy, ...]): slopes by central differences."""
    array = arguments.floating(f)
    axes = [1, 0, *range(2, array.ndim)]
    if is_vector(array.shape):
        axes = [arguments.axis(None, array.shape)]
    steps = spacings if len(spacings) > 1 else (spacings or (1.0,)) * len(axes)
    if len(steps) != len(axes):
        raise MatlabError(f"Give one spacing, or {len(axes)}: one for each dimension.")
    pairs = list(zip(axes, steps, strict=True))[: nargout or 1]
    return tuple(_slope(array, axis, step) for axis, step in pairs)
