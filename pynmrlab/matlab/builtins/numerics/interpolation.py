"""Values between samples."""

from collections.abc import Callable
from typing import Any

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import (
    Lanes,
    column,
    flat,
    given,
    in_precision_of,
    real,
    vector,
)
from pynmrlab.matlab.builtins.numerics.linear_algebra import float_matrix
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.values import Value, count_of, is_text, is_vector, normalize

_CUBIC = ("spline", "pchip", "cubic")


def _ascending(points: Array, count: int) -> Array:
    """The order that sorts the sample points."""
    if points.size != count or count < 2:
        raise MatlabError(
            f"Each value needs a point, and there must be two: not {points.size} for {count}."
        )
    order = np.argsort(points, kind="stable")
    if not (np.isfinite(points).all() and (np.diff(points[order]) > 0).all()):
        raise MatlabError("The sample points must be finite and unique.")
    return order


def _cubic_pieces(x: Array, y: Array, method: str, slopes: Array | None = None) -> Any:
    """SciPy's piecewise polynomial through samples along the first axis."""
    from scipy.interpolate import CubicSpline, PchipInterpolator, PPoly

    usable = ~np.isnan(y).reshape(len(y), -1).any(axis=1)
    if not usable.all() and y.size != len(y):
        raise UnsupportedError(f"'{method}' of a matrix with NaN", "Take a column at a time.")
    x, y = x[usable], y[usable]
    if method == "spline":
        ends = "not-a-knot" if slopes is None else ((1, slopes[0]), (1, slopes[1]))
        return CubicSpline(x, y, bc_type=ends)
    if y.dtype.kind == "c":
        return PPoly(PchipInterpolator(x, y.real).c + 1j * PchipInterpolator(x, y.imag).c, x)
    return PchipInterpolator(x, y)


def _intervals(x: Array, at: Array) -> tuple[Array, Array]:
    """The interval of each query, and how far along it the query lies."""
    left = np.clip(np.searchsorted(x, at, "right") - 1, 0, x.size - 2)
    return left, (at - x[left]) / (x[left + 1] - x[left])


def _between(x: Array, y: Array, at: Array, method: str) -> Array:
    if method in _CUBIC:
        return np.asarray(_cubic_pieces(x, y, method)(at))
    left, share = _intervals(x, at)
    wide = share.reshape(-1, *[1] * (y.ndim - 1))
    if method == "linear":
        line = y[left] + wide * (y[left + 1] - y[left])
        return np.where(wide == 0, y[left], np.where(wide == 1, y[left + 1], line))
    move = {"nearest": share >= 0.5, "previous": share >= 1, "next": share > 0}[method]
    lacking = {"nearest": False, "previous": wide < 0, "next": wide > 1}[method]
    return np.where(np.isnan(wide) | lacking, np.nan, y[left + move])


@builtin("interp1")
def interpolate(first: Value, second: Value, *rest: Value) -> Value:
    """yq = interp1([x], y, xq, [method], ['extrap' or value]): values between samples.

    The methods are linear, nearest, previous, next, spline and pchip (or cubic).
    """
    points, values, query, *rest_ = (
        (first, second, *rest) if rest and not is_text(rest[0]) else (None, first, second, *rest)
    )
    if len(rest_) > 2:
        raise MatlabError("Too many input arguments.", "MATLAB:maxrhs")
    method, outside = (*rest_, None, None)[:2]
    methods = ("linear", "nearest", "previous", "next", *_CUBIC)
    name = arguments.text(method, "The method").lstrip("*") if given(method) else "linear"
    name = arguments.choice(name, methods, "The method")
    y, at = arguments.floating(values), real(query, "xq")
    y = flat(y) if is_vector(y.shape) else y
    x = np.arange(len(y)) + 1.0 if points is None else vector(real(points, "x"), "x")
    order = _ascending(x, len(y))
    check_size((at.size, y.size // len(y)), 16)
    result = _between(x[order], y[order], flat(at), name)
    if is_text(outside):
        arguments.choice(outside, ["extrap"])
    elif outside is not None or name not in _CUBIC:
        beyond = flat((at < x.min()) | (at > x.max()))
        result[beyond] = np.nan if outside is None else arguments.scalar(outside, "The fill value")
    leading = (at.size,) if y.ndim > 1 and is_vector(at.shape) else at.shape
    return in_precision_of(result.reshape(leading + y.shape[1:], order="F"), x, y, at)


def _piecewise(method: str, what: str) -> Callable[..., Value]:
    def compute(points: Value, values: Value, query: Value = None) -> Value:
        x, y, slopes = vector(real(points, "x"), "x"), float_matrix(values), None
        y = column(y) if is_vector(y.shape) else y.T
        if method == "spline" and len(y) == x.size + 2:
            y, slopes = y[1:-1], y[[0, -1]]
        order = _ascending(x, len(y))
        pieces = _cubic_pieces(x[order], y[order], method, slopes)
        form = make_pieces(pieces.x, pieces.c.reshape(4, -1).T, float(y.shape[1]))
        return form if query is None else evaluate_pieces(form, query)

    usage = f"yq = {method}(x, y, xq): {what}. Without xq, the pieces for ppval."
    return builtin(method, help=usage)(compute)


_PIECEWISE = (
    _piecewise("spline", "a cubic spline; two more values in y are the slopes at its ends"),
    _piecewise("pchip", "cubic pieces that do not overshoot"),
)


@builtin("mkpp")
def make_pieces(breaks: Value, coefficients: Value, curves: Value = 1.0) -> Value:
    """pp = mkpp(breaks, coefs, [d]): a piecewise polynomial, for ppval."""
    edges, count = flat(real(breaks)), arguments.integer(curves, "d", least=1)
    table = arguments.floating(coefficients).reshape((edges.size - 1) * count, -1, order="F")
    return {
        "form": "pp",
        "breaks": normalize(edges),
        "coefs": normalize(table),
        "pieces": edges.size - 1.0,
        "order": float(table.shape[1]),
        "dim": float(count),
    }


@builtin("ppval")
def evaluate_pieces(form: Value, query: Value) -> Value:
    """y = ppval(pp, x): the values of a piecewise polynomial."""
    from scipy.interpolate import PPoly

    if not isinstance(form, dict) or not {"breaks", "coefs", "dim"} <= form.keys():
        raise arguments.refusal("pp", "the result of spline, pchip or mkpp", form)
    table, curves, at = float_matrix(form["coefs"]), arguments.integer(form["dim"]), real(query)
    pieces = PPoly(table.T.reshape(table.shape[1], -1, curves), vector(form["breaks"]))
    values = pieces(flat(at)).T
    if curves == 1:
        return values.reshape(at.shape, order="F")
    return values if is_vector(at.shape) else values.reshape((curves, *at.shape), order="F")


def _cubic_convolution(grid: Array, z: Array, at: Array) -> tuple[Array, list[Array], list[Array]]:
    """Keys's kernel along the first axis: z with a margin, and the rows and weights of queries."""
    if grid.size < 3 or not np.allclose(np.diff(grid), grid[1] - grid[0], rtol=1e-6, atol=0):
        raise MatlabError("'cubic' needs three or more evenly spaced points. Use 'spline'.")
    left, t = _intervals(grid, at)
    margins = [3 * (end[:1] - end[1:2]) + end[2:3] for end in (z, z[::-1])]
    weights = [
        ((2 - t) * t - 1) * t,
        (3 * t - 5) * t * t + 2,
        ((4 - 3 * t) * t + 1) * t,
        (t - 1) * t * t,
    ]
    rows = [left + offset for offset in range(4)]
    return np.vstack([margins[0], z, margins[1]]), rows, [weight / 2 for weight in weights]


def _stencil(
    grid: Array, z: Array, at: Array, method: str
) -> tuple[Array, list[Array], list[Array]]:
    if method == "cubic":
        return _cubic_convolution(grid, z, at)
    left, share = _intervals(grid, at)
    if method == "nearest":
        return z, [left + (share >= 0.5)], [1 + 0 * share]
    return z, [left, left + 1], [1 - share, share]


def _on_grid(x: Array, y: Array, z: Array, at_x: Array, at_y: Array, method: str) -> Value:
    if method == "spline":
        from scipy.interpolate import NdBSpline, make_interp_spline

        down = make_interp_spline(y, z, k=min(3, y.size - 1))
        across = make_interp_spline(x, down.c.T, k=min(3, x.size - 1))
        surface = NdBSpline((across.t, down.t), across.c, (across.k, down.k))
        return surface(np.stack(np.broadcast_arrays(at_x, at_y), axis=-1))
    z, rows, row_weights = _stencil(y, z, at_y, method)
    z, columns, column_weights = _stencil(x, z.T, at_x, method)
    return sum(
        np.where(down * across == 0, 0, down * across * z[place, row])
        for row, down in zip(rows, row_weights, strict=True)
        for place, across in zip(columns, column_weights, strict=True)
    )


def _grid_axis(value: Value, axis: int) -> Array:
    grid = real(value, "The grid")
    if is_vector(grid.shape):
        return flat(grid)
    if np.diff(grid, axis=1 - axis).any():
        raise MatlabError("X and Y must be vectors, or come from meshgrid.")
    return grid[0] if axis else grid[:, 0]


@builtin("interp2")
def interpolate_2d(first: Value, *rest: Value) -> Value:
    """Zq = interp2([X, Y], Z, Xq, Yq, [method], [value]): linear, nearest, cubic or spline.

    interp2(Z, [k]) halves the spacing k times.
    """
    count = next((place for place, value in enumerate(rest) if is_text(value)), len(rest))
    method, outside = (*rest[count:], None, None)[:2]
    name = arguments.choice(method or "linear", ("linear", "nearest", *_CUBIC[::2]), "The method")
    if count not in (0, 1, 2, 4) or len(rest) > count + 2:
        raise MatlabError("Give Z; or Z, Xq, Yq; or X, Y, Z, Xq, Yq; and then the method.")
    z = float_matrix(rest[1] if count == 4 else first)
    y, x = (np.arange(length) + 1.0 for length in z.shape)
    if count == 4:
        x, y = _grid_axis(first, 1), _grid_axis(rest[0], 0)
    if count < 2:
        factor = 2.0 ** min(arguments.integer(rest[0], "k", least=0) if count else 1, 64)
        check_size(np.multiply(z.shape, factor), 64)
        at_y, at_x = np.ix_(*(np.arange(factor, n * factor + 1) / factor for n in z.shape))
    else:
        at_x, at_y = real(rest[count - 2]), real(rest[count - 1])
        if at_x.shape != at_y.shape and count_of(at_x) > 1 < count_of(at_y):
            at_y, at_x = np.ix_(vector(at_y, "Yq"), vector(at_x, "Xq"))
        check_size(np.broadcast_shapes(at_x.shape, at_y.shape), 64)
    down, across = _ascending(y, z.shape[0]), _ascending(x, z.shape[1])
    result = _on_grid(x[across], y[down], z[np.ix_(down, across)], at_x, at_y, name)
    if outside is not None or name != "spline":
        beyond = (at_x < x.min()) | (at_x > x.max()) | (at_y < y.min()) | (at_y > y.max())
        result[beyond] = np.nan if outside is None else arguments.scalar(outside, "The fill value")
    return in_precision_of(result, z)


@builtin("interpft")
def interpolate_periodic(x: Value, count: Value, dimension: Value = None) -> Value:
    """y = interpft(x, n, [dim]): n points over the same period, by Fourier interpolation."""
    from scipy.signal import resample

    lanes, points = Lanes(arguments.floating(x), dimension), arguments.integer(count, "n", least=1)
    step = -(-lanes.length // points)
    check_size((lanes.data.size / max(lanes.length, 1), points * step), 16)
    return lanes.restore(resample(lanes.data, points * step, axis=-1)[..., ::step])
