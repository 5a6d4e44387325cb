"""Rearranging the elements of arrays of any class."""

import math
from collections.abc import Callable

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import MANY, builtin
from pynmrlab.matlab.builtins.numerics.lanes import Lanes, column, flat, padded, real
from pynmrlab.matlab.classes import numeric
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.values import (
    NUMERIC_CLASSES,
    Value,
    count_of,
    from_array,
    is_vector,
    size_text,
    to_array,
)


@builtin("reshape")
def reshape(x: Value, first: Value, *others: Value) -> Value:
    """y = reshape(x, m, n, ...): the same elements in another shape. One size may be []."""
    array = to_array(x)
    if others:
        lengths = [
            arguments.integer(size, "Each size", least=0) if count_of(size) else -1
            for size in (first, *others)
        ]
    else:
        lengths = [arguments.integer(size, "Each size", 0) for size in flat(real(first)).tolist()]
    if len(lengths) < 2 or lengths.count(-1) > 1:
        raise MatlabError("Give two sizes or more, of which at most one is [].")
    known = math.prod(length for length in lengths if length >= 0)
    shape = tuple(array.size // max(known, 1) if length < 0 else length for length in lengths)
    if math.prod(shape) != array.size:
        wanted = size_text(tuple(lengths)).replace("-1", "[]")
        raise MatlabError(
            f"{array.size} elements do not fill a {wanted} array.",
            "MATLAB:getReshapeDims:notSameNumel",
        )
    return from_array(array.reshape(shape, order="F"), x)


def _axes(order: Value, array: Array) -> list[int]:
    axes = [number - 1 for number in arguments.integers(order, "The order")]
    if sorted(axes) != list(range(max(len(axes), array.ndim))):
        raise MatlabError(f"The order must name each of the {array.ndim} dimensions once.")
    return axes


@builtin("permute")
def permute(x: Value, order: Value) -> Value:
    """y = permute(x, order): the dimensions in another order."""
    axes = _axes(order, to_array(x))
    return from_array(padded(to_array(x), len(axes)).transpose(axes), x)


@builtin("ipermute")
def unpermute(x: Value, order: Value) -> Value:
    """x = ipermute(y, order): the inverse of permute."""
    return permute(x, np.argsort(_axes(order, to_array(x))) + 1.0)


@builtin("squeeze")
def squeeze(x: Value) -> Value:
    """y = squeeze(x): x without its dimensions of length 1. Rows stay rows."""
    array = to_array(x)
    return x if array.ndim == 2 else from_array(padded(array.squeeze(), 2), x)


@builtin("shiftdim", outputs=2)
def shift_dimensions(x: Value, count: Value = None) -> Value:
    """[y, n] = shiftdim(x, [n]): dimensions moved n to the left, or leading ones dropped."""
    array = to_array(x)
    shift = arguments.axis(None, array.shape) if count is None else arguments.integer(count)
    if shift < 0:
        array = padded(array, array.ndim - shift)
    return from_array(array.transpose(np.roll(np.arange(array.ndim), -shift)), x), shift


@builtin("repmat")
def repeat_array(x: Value, first: Value, *others: Value) -> Value:
    """y = repmat(x, m, [n, ...]): x repeated as tiles."""
    counts = [max(count, 0) for size in (first, *others) for count in arguments.integers(size)]
    counts *= 2 if len(counts) == 1 else 1
    array = padded(to_array(x), len(counts))
    counts += [1] * (array.ndim - len(counts))
    check_size(np.multiply(array.shape, counts, dtype=float), array.itemsize)
    return from_array(np.tile(array.T, counts[::-1]).T, x)


@builtin("repelem")
def repeat_elements(x: Value, first: Value, *others: Value) -> Value:
    """y = repelem(x, n, ...): each element repeated, with one count for each dimension."""
    array = padded(to_array(x), 1 + len(others))
    if not others and not is_vector(array.shape):
        raise arguments.refusal("With one count, the array", "a vector", x)
    axes = range(1 + len(others)) if others else [int(len(array) == 1)]
    for axis, size in zip(axes, (first, *others), strict=True):
        counts = arguments.integers(size, "The count")
        check_size((array.size, sum(counts) / max(len(counts), 1)), array.itemsize)
        array = np.repeat(array, counts, axis)
    return from_array(array, x)


@builtin("circshift")
def shift_circularly(x: Value, shift: Value, dimension: Value = None) -> Value:
    """y = circshift(x, k, [dim]): elements moved on by k, with those at the end coming round."""
    array, shifts = to_array(x), arguments.integers(shift, "The shift")
    axes = list(range(len(shifts)))
    if len(shifts) == 1 or dimension is not None:
        shifts = [arguments.integer(shift, "With a dimension, the shift")]
        axes = [arguments.axis(dimension, array.shape)]
    return from_array(np.roll(padded(array, max(axes, default=0) + 1), shifts, axes), x)


@builtin("flip", "flipdim")
def flip(x: Value, dimension: Value = None) -> Value:
    """y = flip(x, [dim]): the elements in reverse order."""
    lanes = Lanes(to_array(x), dimension)
    return from_array(lanes.restore(lanes.data[..., ::-1]), x)


@builtin("fliplr")
def flip_columns(x: Value) -> Value:
    """y = fliplr(x): the columns in reverse order."""
    return flip(x, 2.0)


@builtin("flipud")
def flip_rows(x: Value) -> Value:
    """y = flipud(x): the rows in reverse order."""
    return flip(x, 1.0)


@builtin("rot90")
def rotate(x: Value, turns: Value = 1.0) -> Value:
    """y = rot90(x, [k]): x turned anticlockwise by k right angles."""
    return from_array(np.rot90(to_array(x), arguments.integer(turns, "k")), x)


def matrix(value: Value, what: str = "The argument") -> Array:
    """Numbers, logicals or chars of two dimensions, in their own class."""
    array = to_array(value)
    if array.ndim > 2 or array.dtype.kind == "O":
        raise arguments.refusal(what, "a matrix of numbers", value)
    return array


@builtin("diag")
def diagonal(x: Value, offset: Value = 0.0) -> Value:
    """y = diag(x, [k]): a matrix with the vector x on diagonal k, or diagonal k of a matrix."""
    array, k = matrix(x), arguments.integer(offset, "k")
    if is_vector(array.shape) or array.shape == (0, 0):
        check_size([array.size + abs(k)] * 2)
        return np.diag(flat(array), k)
    return column(array.diagonal(k).copy())


def _triangle(name: str, side: str, cut: Callable[[Array, int], Array]) -> Callable[..., Value]:
    def compute(x: Value, offset: Value = 0.0) -> Value:
        return cut(matrix(x), arguments.integer(offset, "k"))

    usage = f"y = {name}(x, [k]): the elements on and {side} diagonal k, and zeros elsewhere."
    return builtin(name, help=usage)(compute)


_TRIANGLES = (_triangle("tril", "below", np.tril), _triangle("triu", "above", np.triu))


@builtin("sub2ind")
def linear_index(size: Value, first: Value, *others: Value) -> Value:
    """k = sub2ind(size, rows, columns, ...): subscripts as one linear index."""
    subscripts = [real(subscript, "Each subscript") for subscript in (first, *others)]
    if len({subscript.shape for subscript in subscripts if subscript.size != 1}) > 1:
        raise MatlabError("The subscripts must all have the same size.")
    index, stride = np.ones((1, 1)), 1
    for subscript, extent in zip(subscripts, _extents(size, len(subscripts)), strict=True):
        _check_subscripts(subscript, extent)
        index = index + (subscript - 1) * stride
        stride *= extent
    return index


@builtin("ind2sub", outputs=MANY)
def subscripts_of(size: Value, index: Value, *, nargout: int) -> Value:
    """[rows, columns, ...] = ind2sub(size, k): a linear index as subscripts."""
    rest, subscripts = real(index, "The index") - 1, []
    _check_subscripts(rest + 1, math.inf)
    for extent in _extents(size, nargout or 1)[:-1]:
        rest, subscript = np.divmod(rest, extent)
        subscripts.append(subscript + 1)
    return (*subscripts, rest + 1)


def _extents(size: Value, count: int) -> list[int]:
    lengths = arguments.integers(size, "The size") + [1] * count
    return [*lengths[: count - 1], math.prod(lengths[count - 1 :])]


def _check_subscripts(subscripts: Array, extent: float) -> None:
    wrong = (subscripts < 1) | (subscripts > extent) | (subscripts % 1 != 0)
    if wrong.any():
        wanted = f"a whole number from 1 to {extent}"
        raise arguments.refusal("The subscript", wanted, float(subscripts[wrong][0]))


@builtin("typecast")
def reinterpret(x: Value, name: Value) -> Value:
    """y = typecast(x, class): the same bytes read as another class."""
    array = numeric(x)
    if array.dtype.kind == "c" or (array.size and not is_vector(array.shape)):
        raise arguments.refusal("The argument", "a real vector", x)
    result = np.ascontiguousarray(flat(array)).view(arguments.choice(name, NUMERIC_CLASSES))
    return column(result) if len(array) > 1 else result


@builtin("swapbytes")
def swap_bytes(x: Value) -> Value:
    """y = swapbytes(x): each element with its bytes in reverse order."""
    return numeric(x).byteswap()


@builtin("full")
def full(x: Value) -> Value:
    """y = full(x): x itself, as every array here is full."""
    return x
