"""Fourier transforms, their kin, and windows."""

from collections.abc import Callable, Sequence

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.parallel import worker_count
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import Lanes, column, given, padded, real, split_flags
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.values import Value, from_array, to_array

_SYMMETRY = ("symmetric", "nonsymmetric")


def _resized(array: Array, lengths: dict[int, Value]) -> Array:
    """The array cut or filled with zeros along the axes for which a length is given."""
    array = padded(array, max(lengths) + 1)
    shape = list(array.shape)
    for axis, length in lengths.items():
        if given(length):
            shape[axis] = arguments.integer(length, "The length", least=0)
    if tuple(shape) == array.shape:
        return array
    check_size(shape, 16)
    result = np.zeros(shape, array.dtype, order="F")
    shared = tuple(slice(length) for length in np.minimum(shape, array.shape))
    result[shared] = array[shared]
    return result


def _is_conjugate_symmetric(array: Array, axes: list[int]) -> bool:
    first_points = tuple(0 if axis in axes else slice(None) for axis in range(array.ndim))
    if np.any(array[first_points].imag):
        return False
    return np.array_equal(array, np.roll(np.flip(array, tuple(axes)), 1, axes).conj())


def _transform(x: Value, lengths: dict[int, Value], flags: set[str] | None = None) -> Value:
    """Forward, or inverse if there are `flags`, along the axes that are the keys of `lengths`."""
    from scipy import fft

    array, axes, workers = _resized(arguments.floating(x), lengths), list(lengths), worker_count()
    if not array.size:
        return array
    if flags is None:
        return fft.fftn(array, axes=axes, workers=workers)
    if "symmetric" in flags or _is_conjugate_symmetric(array, axes):
        # As in MATLAB, such a spectrum comes back exactly real.
        axes.reverse()
        return fft.irfftn(array, [array.shape[axis] for axis in axes], axes, workers=workers)
    return fft.ifftn(array, axes=axes, workers=workers)


def _along_one(x: Value, length: Value, dimension: Value) -> dict[int, Value]:
    return {arguments.axis(dimension, to_array(x).shape): length}


def _along_all(x: Value, size: Value) -> dict[int, Value]:
    if size is None:
        return dict.fromkeys(range(to_array(x).ndim))
    lengths = arguments.integers(size, "The size")
    if len(lengths) < to_array(x).ndim:
        raise arguments.refusal("The size", "one length for each dimension", size)
    return dict(enumerate(map(float, lengths)))


@builtin("fft")
def forward(x: Value, length: Value = None, dimension: Value = None) -> Value:
    """y = fft(x, [n], [dim]): the discrete Fourier transform, of n points."""
    return _transform(x, _along_one(x, length, dimension))


@builtin("ifft")
def inverse(x: Value, *rest: Value) -> Value:
    """x = ifft(y, [n], [dim], ['symmetric']): the inverse of fft."""
    (length, dimension), flags = split_flags(rest, _SYMMETRY, 2)
    return _transform(x, _along_one(x, length, dimension), flags)


@builtin("fft2")
def forward_2d(x: Value, rows: Value = None, columns: Value = None) -> Value:
    """y = fft2(x, [m, n]): fft along dimensions 1 and 2."""
    return _transform(x, {0: rows, 1: columns})


@builtin("ifft2")
def inverse_2d(x: Value, *rest: Value) -> Value:
    """x = ifft2(y, [m, n], ['symmetric']): the inverse of fft2."""
    (rows, columns), flags = split_flags(rest, _SYMMETRY, 2)
    return _transform(x, {0: rows, 1: columns}, flags)


@builtin("fftn")
def forward_nd(x: Value, size: Value = None) -> Value:
    """y = fftn(x, [size]): fft along every dimension."""
    return _transform(x, _along_all(x, size))


@builtin("ifftn")
def inverse_nd(x: Value, *rest: Value) -> Value:
    """x = ifftn(y, [size], ['symmetric']): the inverse of fftn."""
    (size,), flags = split_flags(rest, _SYMMETRY, 1)
    return _transform(x, _along_all(x, size), flags)


def _half_turn(x: Value, dimension: Value, direction: int) -> Value:
    array = to_array(x)
    axes = list(range(array.ndim)) if dimension is None else [arguments.axis(dimension, ())]
    array = padded(array, axes[-1] + 1)
    shifts = [direction * (array.shape[axis] // 2) for axis in axes]
    return from_array(np.roll(array, shifts, axes), x)


@builtin("fftshift")
def centre_zero(x: Value, dimension: Value = None) -> Value:
    """y = fftshift(x, [dim]): zero frequency moved to the centre, by default in every dimension."""
    return _half_turn(x, dimension, 1)


@builtin("ifftshift")
def uncentre_zero(x: Value, dimension: Value = None) -> Value:
    """x = ifftshift(y, [dim]): the inverse of fftshift."""
    return _half_turn(x, dimension, -1)


@builtin("unwrap")
def unwrap(x: Value, tolerance: Value = None, dimension: Value = None) -> Value:
    """y = unwrap(x, [tol=pi], [dim]): angles in radians without their jumps of 2*pi."""
    lanes = Lanes(real(x), dimension)
    limit = arguments.scalar(tolerance, "The tolerance") if given(tolerance) else np.pi
    finite = np.isfinite(lanes.data)
    latest = np.maximum.accumulate(np.where(finite, np.arange(lanes.length), 0), axis=-1)
    steps = np.diff(np.take_along_axis(lanes.data, latest, -1), prepend=lanes.data[..., :1])
    turns = np.sign(steps) * np.ceil(np.abs(steps) / (2 * np.pi) - 0.5)
    turns[~(np.abs(steps) >= limit) | np.isinf(steps)] = 0
    return lanes.restore(lanes.data - 2 * np.pi * turns.cumsum(axis=-1))


@builtin("hilbert")
def analytic_signal(x: Value, length: Value = None) -> Value:
    """z = hilbert(x, [n]): the analytic signal, whose real part is x."""
    lanes = Lanes(
        forward(arguments.floating(x).real, length), arguments.axis(None, to_array(x).shape) + 1.0
    )
    weights = (1 + np.sign(lanes.length - 2 * np.arange(lanes.length))).astype(np.float32)
    weights[:1] = 1
    return inverse(lanes.restore(lanes.data * weights), None, lanes.axis + 1.0)


def _cosine_transform(name: str, what: str) -> Callable[..., Value]:
    def compute(x: Value, length: Value = None, dimension: Value = None) -> Value:
        from scipy import fft

        lengths = _along_one(x, length, dimension)
        array = _resized(arguments.floating(x), lengths)
        return getattr(fft, name)(array, axis=max(lengths), norm="ortho") if array.size else array

    return builtin(name, help=f"y = {name}(x, [n], [dim]): {what}.")(compute)


def _positions(length: Value, *, extra: int = 0) -> Array:
    """Evenly spaced from -1 to 1, over the window and `extra` further points; a column."""
    count = arguments.sizes([round(arguments.scalar(length, "The length")) * 1.0, 1.0])[0]
    if count == 1:
        return np.zeros((1, 1))
    span = count + extra - 1
    return column((2 * (np.arange(count) + extra // 2) - span) / span)


def _cosine_window(
    name: str, terms: Sequence[float], *, inner: bool = False
) -> Callable[..., Value]:
    def compute(length: Value, kind: Value = "symmetric") -> Value:
        periodic = arguments.choice(kind, ["symmetric", "periodic"]) == "periodic"
        positions = _positions(length, extra=1 if periodic else 2 * inner)
        return sum(term * np.cos(k * np.pi * positions) for k, term in enumerate(terms))

    usage = f"w = {name}(n, ['periodic']): a window of n points, as a column."
    return builtin(name, help=usage)(compute)


_TABLE = (
    _cosine_transform("dct", "the orthonormal discrete cosine transform"),
    _cosine_transform("idct", "the inverse of dct"),
    _cosine_window("hann", (0.5, 0.5)),
    _cosine_window("hanning", (0.5, 0.5), inner=True),
    _cosine_window("hamming", (0.54, 0.46)),
    _cosine_window("blackman", (0.42, 0.5, 0.08)),
    _cosine_window("blackmanharris", (0.35875, 0.48829, 0.14128, 0.01168)),
)


@builtin("bartlett")
def bartlett_window(length: Value) -> Value:
    """w = bartlett(n): a triangular window with zeros at its ends."""
    return 1 - np.abs(_positions(length))


@builtin("rectwin")
def rectangular_window(length: Value) -> Value:
    """w = rectwin(n): a column of ones."""
    return np.ones_like(_positions(length))


@builtin("gausswin")
def gaussian_window(length: Value, alpha: Value = 2.5) -> Value:
    """w = gausswin(n, [alpha=2.5]): a Gaussian that ends at alpha standard deviations."""
    return np.exp(-0.5 * (arguments.scalar(alpha, "alpha") * _positions(length)) ** 2)


@builtin("kaiser")
def kaiser_window(length: Value, beta: Value = 0.5) -> Value:
    """w = kaiser(n, [beta=0.5]): Kaiser's window."""
    shape = arguments.scalar(beta, "beta")
    return np.i0(shape * np.sqrt(1 - _positions(length) ** 2)) / np.i0(shape)


@builtin("tukeywin")
def tukey_window(length: Value, taper: Value = 0.5) -> Value:
    """w = tukeywin(n, [r=0.5]): a flat window whose outer fraction r falls as a cosine."""
    share, distance = min(arguments.scalar(taper, "r"), 1), 1 - np.abs(_positions(length))
    return np.where(distance < share, (1 - np.cos(np.pi * distance / share)) / 2, 1.0)
