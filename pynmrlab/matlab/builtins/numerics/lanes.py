"""What functions that work along a dimension have in common."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.values import Value, count_of, is_text

NAN_FLAGS = ("omitnan", "includenan")


def padded(array: Array, dimensions: int) -> Array:
    """The array with trailing dimensions of length 1, up to this many."""
    if dimensions <= array.ndim:
        return array
    check_size(1 for _ in range(min(dimensions, 100)))
    return array.reshape(array.shape + (1,) * (dimensions - array.ndim))


def flat(array: Array) -> Array:
    """The elements column by column, as a 1-D array."""
    return array.ravel(order="F")


def column(array: Array) -> Array:
    """MATLAB's `x(:)`."""
    return array.reshape(array.size, 1, order="F")


def given(value: Value) -> bool:
    """Whether an optional argument is there, as `[]` asks for the default."""
    return value is not None and count_of(value) > 0


def real(value: Value, what: str = "The argument") -> Array:
    """Real floating-point numbers."""
    array = arguments.floating(value, what)
    if array.dtype.kind == "c":
        raise MatlabError(f"{what} must be real. Use real() or abs().", "MATLAB:mustBeReal")
    return array


def vector(value: Value, what: str = "The argument") -> Array:
    """A row, a column or an empty, as a 1-D array of floating-point numbers."""
    array = arguments.floating(value, what)
    if array.size and array.size != max(array.shape):
        raise arguments.refusal(what, "a vector", value)
    return flat(array)


def in_precision_of(result: Array, *inputs: Array) -> Array:
    """The result in single precision if an input is single. NumPy would prefer double."""
    if any(array.dtype.char in "fF" for array in inputs):
        return result.astype(np.complex64 if result.dtype.kind == "c" else np.float32, copy=False)
    return result


def split_flags(
    values: Sequence[Value], allowed: Iterable[str], count: int
) -> tuple[list[Value], set[str]]:
    """`count` positional arguments, None where left out, and the flags among the arguments.

    'all' stands for a dimension, so it is positional.
    """
    positional, flags = [], set()
    for value in values:
        if is_text(value) and arguments.text(value).lower() != "all":
            flags.add(arguments.choice(value, allowed))
        else:
            positional.append(value)
    if len(positional) > count:
        raise MatlabError("Too many input arguments.", "MATLAB:maxrhs")
    return positional + [None] * (count - len(positional)), flags


class Lanes:
    """An array turned so that the dimension to work along is the last axis of `data`.

    With `reducing`, the dimension may also be several, or 'all', and `[]` counts as a column.
    """

    def __init__(self, array: Array, dimension: Value = None, *, reducing: bool = False) -> None:
        if reducing and dimension is None and array.shape == (0, 0):
            array = array.reshape(0, 1)
        if reducing and is_text(dimension):
            arguments.choice(dimension, ["all"], "The dimension")
            array, dimension = column(array), 1.0
        elif reducing and dimension is not None and count_of(dimension) > 1:
            array, dimension = _merged(array, dimension)
        self.axis = arguments.axis(dimension, array.shape)
        self.data = padded(array, self.axis + 1).swapaxes(self.axis, -1)
        self.length = self.data.shape[-1]

    def restore(self, lanes: Array) -> Array:
        """Lanes of any length, turned back."""
        return lanes.swapaxes(self.axis, -1)

    def collapse(self, numbers: Array) -> Array:
        """One number for each lane, turned back."""
        return self.restore(numbers[..., None])


def _merged(array: Array, dimensions: Value) -> tuple[Array, float]:
    """Several dimensions joined into the first of them."""
    axes = sorted({arguments.axis(float(number), ()) for number in arguments.integers(dimensions)})
    array = padded(array, axes[-1] + 1)
    shape = [1 if axis in axes else length for axis, length in enumerate(array.shape)]
    shape[axes[0]] = math.prod(array.shape[axis] for axis in axes)
    together = np.moveaxis(array, axes, range(axes[0], axes[0] + len(axes)))
    return together.reshape(shape, order="F"), axes[0] + 1.0
