"""Convolution, digital filters and trends."""

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import (
    Lanes,
    column,
    given,
    in_precision_of,
    real,
    split_flags,
    vector,
)
from pynmrlab.matlab.builtins.numerics.linear_algebra import float_matrix
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.values import Value, count_of, is_text, shape_of

_SHAPES = ("full", "same", "valid")


def _part(kind: str, length: int, kernel: int) -> slice:
    """The points of a full convolution that a shape keeps."""
    if kind == "full":
        return slice(None)
    return slice(kernel // 2, kernel // 2 + length) if kind == "same" else slice(kernel - 1, length)


@builtin("conv")
def convolve(a: Value, b: Value, shape: Value = "full") -> Value:
    """y = conv(u, v, ['same' or 'valid']): the convolution, or the product of polynomials."""
    u, v, kind = vector(a), vector(b), arguments.choice(shape, _SHAPES, "The shape")
    full = np.convolve(u, v) if u.size and v.size else np.zeros(max(u.size, v.size))
    result = in_precision_of(full[_part(kind, u.size, max(v.size, 1))], u, v)
    leader = b if kind == "full" and u.size <= v.size and v.size > 1 else a
    return column(result) if shape_of(leader)[0] > 1 else result


@builtin("conv2")
def convolve_2d(first: Value, second: Value, *rest: Value) -> Value:
    """Y = conv2(A, B, ['same' or 'valid']): 2D convolution. conv2(u, v, A) uses B = u(:)*v(:).'."""
    from scipy.signal import convolve2d

    (third,), flags = split_flags(rest, _SHAPES, 1)
    if third is not None:
        first, second = third, np.outer(vector(first), vector(second))
    image, kernel, kind = float_matrix(first), float_matrix(second), max(flags, default="full")
    kept = tuple(_part(kind, *lengths) for lengths in zip(image.shape, kernel.shape, strict=True))
    return in_precision_of(convolve2d(image, kernel)[kept], image, kernel)


@builtin("filter2")
def correlate_2d(kernel: Value, image: Value, shape: Value = "same") -> Value:
    """Y = filter2(B, A, ['full' or 'valid']): conv2 of A with B turned by 180 degrees."""
    return convolve_2d(image, float_matrix(kernel)[::-1, ::-1], shape)


def _coefficients(b: Value, a: Value) -> tuple[Array, Array]:
    numerator, denominator = vector(b, "b"), vector(a, "a")
    if not (numerator.size and denominator.size and denominator[0]):
        raise MatlabError("b and a must not be empty, and a(1) must not be zero.")
    return numerator, denominator


@builtin("filter", outputs=2)
def digital_filter(
    b: Value, a: Value, x: Value, start: Value = None, dimension: Value = None
) -> Value:
    """[y, zf] = filter(b, a, x, [zi], [dim]): x through the filter b/a, from the state zi."""
    from scipy.signal import lfilter

    numerator, denominator = _coefficients(b, a)
    lanes = Lanes(arguments.floating(x), dimension)
    data = np.moveaxis(lanes.restore(lanes.data), lanes.axis, 0)
    state = np.zeros((max(numerator.size, denominator.size) - 1, *data.shape[1:]))
    if given(start):
        initial = arguments.floating(start, "zi")
        if initial.size not in (len(state), state.size):
            raise arguments.refusal("zi", f"{len(state)} numbers for each trace", start)
        shape = state.shape if initial.size == state.size else (-1,) + (1,) * (state.ndim - 1)
        state = state + initial.reshape(shape, order="F")
    if data.size:
        data, state = lfilter(numerator, denominator, data, axis=0, zi=state)
    result = np.moveaxis(data, 0, lanes.axis)
    return in_precision_of(result, lanes.data, numerator, denominator), state


@builtin("filtfilt")
def filter_both_ways(b: Value, a: Value, x: Value) -> Value:
    """y = filtfilt(b, a, x): x filtered forwards and backwards, so that nothing shifts."""
    from scipy.signal import filtfilt

    numerator, denominator = _coefficients(b, a)
    lanes, edge = Lanes(arguments.floating(x)), 3 * (max(numerator.size, denominator.size) - 1)
    if lanes.length <= edge:
        raise arguments.refusal("x", f"longer than {edge} points", x)
    return lanes.restore(filtfilt(numerator, denominator, lanes.data, padlen=edge))


@builtin("butter", outputs=2)
def butterworth(order: Value, cutoff: Value, kind: Value = None) -> Value:
    """[b, a] = butter(n, Wn, ['high' or 'stop']): a Butterworth filter; Wn = 1 is Nyquist's."""
    from scipy.signal import butter

    edges = vector(real(cutoff), "Wn")
    kinds = ["low", "high"] if edges.size == 1 else ["bandpass", "stop"]
    name = kinds[0] if kind is None else arguments.choice(kind, kinds, "The type")
    return tuple(butter(arguments.integer(order, "The order", 1), edges.squeeze(), name))


@builtin("xcorr", outputs=2)
def cross_correlation(first: Value, *rest: Value) -> Value:
    """[r, lags] = xcorr(x, [y], [maxlag], ['coeff', 'biased' or 'unbiased']): of vectors."""
    from scipy.signal import correlate

    scalings = ("none", "biased", "unbiased", "coeff", "normalized")
    (second, most), flags = split_flags(rest, scalings, 2)
    if most is None and second is not None and count_of(second) == 1:
        second, most = None, second
    x, y = vector(first, "x"), vector(first if second is None else second, "y")
    length = max(x.size, y.size)
    reach = abs(arguments.integer(most, "maxlag")) if given(most) else length - 1
    check_size((1, 2 * reach + 1), 16)
    lags = np.arange(-reach, reach + 1)
    full, places = correlate(x, y), lags + y.size - 1
    result = np.where((places >= 0) & (places < full.size), full.take(places, mode="clip"), 0)
    if flags & {"coeff", "normalized"}:
        result = result / (np.linalg.norm(x) * np.linalg.norm(y))
    elif flags & {"biased", "unbiased"}:
        result = result / (length if "biased" in flags else np.maximum(length - np.abs(lags), 1))
    return column(result) if shape_of(first)[0] > 1 else result, lags.astype(float)


@builtin("detrend")
def detrend(x: Value, degree: Value = 1.0) -> Value:
    """y = detrend(x, [n or 'constant']): x less its best polynomial, by default a line."""
    if is_text(degree):
        degree = float(arguments.choice(degree, ["constant", "linear"]) == "linear")
    lanes, order = Lanes(arguments.floating(x)), arguments.integer(degree, "The degree", least=0)
    points = np.linspace(-1, 1, lanes.length)
    basis = np.linalg.qr(np.polynomial.legendre.legvander(points, min(order, lanes.length)))[0]
    return in_precision_of(lanes.restore(lanes.data - lanes.data @ basis @ basis.T), lanes.data)


@builtin("downsample")
def downsample(x: Value, factor: Value, offset: Value = 0.0) -> Value:
    """y = downsample(x, n, [offset]): every n-th point."""
    lanes, step = Lanes(arguments.floating(x)), arguments.integer(factor, "n", least=1)
    return lanes.restore(lanes.data[..., arguments.integer(offset, "The offset", 0) :: step])


@builtin("upsample")
def upsample(x: Value, factor: Value, offset: Value = 0.0) -> Value:
    """y = upsample(x, n, [offset]): n - 1 zeros after each point."""
    lanes, step = Lanes(arguments.floating(x)), arguments.integer(factor, "n", least=1)
    check_size((lanes.data.size, step), 16)
    result = np.zeros((*lanes.data.shape[:-1], lanes.length * step), lanes.data.dtype)
    result[..., arguments.integer(offset, "The offset", least=0) :: step] = lanes.data
    return lanes.restore(result)
