"""Constants, and arrays made from nothing."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import MANY, builtin
from pynmrlab.matlab.builtins.numerics.lanes import flat, in_precision_of, vector
from pynmrlab.matlab.classes import numeric
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.values import (
    INTEGER_CLASSES,
    NUMERIC_CLASSES,
    Shape,
    Value,
    class_of,
    is_text,
)

FLOAT_CLASSES = ("double", "single")


def shape_and_class(values: Sequence[Value], classes: Sequence[str]) -> tuple[Shape, str]:
    """Sizes followed by an optional class name or `'like', x`. The first class is the default."""
    name = classes[0]
    if len(values) > 1 and is_text(values[-2]):
        arguments.choice(values[-2], ["like"])
        values, name = values[:-2], arguments.choice(class_of(values[-1]), classes, "The class")
    elif values and is_text(values[-1]):
        values, name = values[:-1], arguments.choice(values[-1], classes, "The class")
    return arguments.sizes(values), "bool" if name == "logical" else name


def _filled(
    names: str, content: complex, classes: Sequence[str], what: str
) -> Callable[..., Value]:
    def fill(*sizes: Value) -> Value:
        if not sizes:
            return content
        shape, name = shape_and_class(sizes, classes)
        # Untouched pages of zeros cost no memory.
        return np.full(shape, content, name, "F") if content else np.zeros(shape, name, "F")

    first = names.split()[0]
    return builtin(*names.split(), help=f"x = {first}([m, n, ...]): an array of {what}.")(fill)


def _constant(name: str, content: complex, what: str) -> Callable[..., Value]:
    return builtin(name, help=f"{name}: {what}.")(lambda: content)


_TABLE = (
    _filled("zeros", 0.0, (*NUMERIC_CLASSES, "logical"), "zeros"),
    _filled("ones", 1.0, (*NUMERIC_CLASSES, "logical"), "ones"),
    _filled("NaN nan", math.nan, FLOAT_CLASSES, "not-a-number"),
    _filled("Inf inf", math.inf, FLOAT_CLASSES, "infinity"),
    _filled("true", True, ("logical",), "logical ones"),
    _filled("false", False, ("logical",), "logical zeros"),
    _constant("pi", math.pi, "3.14159..."),
    _constant("i", 1j, "the imaginary unit"),
    _constant("j", 1j, "the imaginary unit"),
)


def _float_limits(name: Value) -> "np.finfo[np.float64]":
    return np.finfo(np.dtype(arguments.choice(name, FLOAT_CLASSES, "The class")))


@builtin("eps")
def spacing(x: Value = 1.0) -> Value:
    """d = eps([x]): the distance from abs(x), or 1, to the next larger number."""
    return _float_limits(x).eps if is_text(x) else np.spacing(np.abs(arguments.floating(x)))


@builtin("realmax")
def largest_float(name: Value = "double") -> Value:
    """x = realmax([class]): the largest finite number."""
    return _float_limits(name).max


@builtin("realmin")
def smallest_float(name: Value = "double") -> Value:
    """x = realmin([class]): the smallest positive normal number."""
    return _float_limits(name).smallest_normal


@builtin("flintmax")
def largest_whole_float(name: Value = "double") -> Value:
    """x = flintmax([class]): the number up to which all whole numbers are exact."""
    return 2 / _float_limits(name).eps


@builtin("intmax")
def largest_integer(name: Value = "int32") -> Value:
    """x = intmax([class]): the largest value of an integer class."""
    name = arguments.choice(name, INTEGER_CLASSES, "The class")
    return np.array(np.iinfo(name).max, name)


@builtin("intmin")
def smallest_integer(name: Value = "int32") -> Value:
    """x = intmin([class]): the smallest value of an integer class."""
    name = arguments.choice(name, INTEGER_CLASSES, "The class")
    return np.array(np.iinfo(name).min, name)


@builtin("eye")
def identity(*sizes: Value) -> Value:
    """I = eye(m, [n]): ones on the diagonal, zeros elsewhere."""
    shape, name = shape_and_class(sizes, (*NUMERIC_CLASSES, "logical"))
    if len(shape) > 2:
        raise arguments.refusal("The number of sizes", "1 or 2", float(len(shape)))
    return np.eye(shape[0], shape[1], dtype=name)


@builtin("linspace")
def evenly_spaced(first: Value, last: Value, count: Value = 100.0) -> Value:
    """x = linspace(first, last, [n=100]): n evenly spaced points."""
    start, stop = arguments.floating(first), arguments.floating(last)
    for end, what in ((start, "The first point"), (stop, "The last point")):
        if end.size != 1:
            raise arguments.refusal(what, "one number", end)
    length = max(math.floor(arguments.scalar(count, "The count")), 0)
    check_size((1, length))
    points = start.item() + np.arange(length) * (stop.item() - start.item()) / max(length - 1, 1)
    points[:1], points[-1:] = start.item(), stop.item()
    return in_precision_of(points, start, stop)


@builtin("logspace")
def logarithmically_spaced(first: Value, last: Value, count: Value = 50.0) -> Value:
    """x = logspace(a, b, [n=50]): n points from 10^a to 10^b, or to pi if b is pi."""
    if arguments.scalar(last) == math.pi:
        last = math.log10(math.pi)
    return 10 ** evenly_spaced(first, last, count)


def _grids(axes: Sequence[Value], count: int, *, first_along_rows: bool) -> tuple[Array, ...]:
    vectors = [flat(numeric(axis)) for axis in (list(axes) * count if len(axes) == 1 else axes)]
    check_size(map(len, vectors))
    return tuple(np.meshgrid(*vectors, indexing="xy" if first_along_rows else "ij"))


@builtin("meshgrid", outputs=3)
def mesh(x: Value, y: Value = None, z: Value = None, *, nargout: int) -> Value:
    """[X, Y, Z] = meshgrid(x, [y], [z]): grids in which x runs along the rows."""
    axes = [axis for axis in (x, y, z) if axis is not None]
    return _grids(axes, max(nargout, 2), first_along_rows=True)


@builtin("ndgrid", outputs=MANY)
def grid(first: Value, *others: Value, nargout: int) -> Value:
    """[X1, X2, ...] = ndgrid(x1, x2, ...): grids in which x1 runs down the columns."""
    if not others and nargout < 2:
        others = (1.0,)
    return _grids([first, *others], nargout, first_along_rows=False)


@builtin("magic")
def magic_square(order: Value) -> Value:
    """M = magic(n): a square of 1 to n^2 whose rows, columns and diagonals have one sum."""
    n = arguments.sizes([arguments.scalar(order, "The order")])[0]
    row, place = np.indices((n, n)) + 1.0
    if n % 2:
        return n * ((row + place - (n + 3) // 2) % n) + (row + 2 * place - 2) % n + 1
    if n % 4 == 0:
        counted = (row - 1) * n + place
        return np.where(row % 4 // 2 == place % 4 // 2, n * n + 1 - counted, counted)
    half, quarter = n // 2, n // 4
    square = np.tile(magic_square(float(half)), (2, 2))
    square += np.kron([[0, 2], [3, 1]], np.full((half, half), half**2))
    swapped = (place - (row % half == quarter + 1) <= quarter) | (place > n - quarter + 1)
    swapped[quarter::half, 0] = False
    return np.where(swapped, np.roll(square, half, axis=0), square)


@builtin("hilb")
def hilbert_matrix(order: Value) -> Value:
    """H = hilb(n): the matrix of 1/(row + column - 1)."""
    return 1 / (np.indices(arguments.sizes([arguments.scalar(order)])).sum(axis=0) + 1)


@builtin("vander")
def vandermonde(x: Value) -> Value:
    """V = vander(x): columns of falling powers of x."""
    points = vector(x)
    check_size((points.size, points.size))
    return np.vander(points)


@builtin("toeplitz")
def toeplitz(first_column: Value, first_row: Value = None) -> Value:
    """T = toeplitz(column, [row]): constant diagonals. One argument is the first row."""
    down = vector(first_column)
    if first_row is None:
        down, across = np.concatenate([down[:1], down[1:].conj()]), down
    else:
        across = vector(first_row)
    return _hankel(np.concatenate([across[:0:-1], down]), down.size, across.size)[:, ::-1]


@builtin("hankel")
def hankel(first_column: Value, last_row: Value = None) -> Value:
    """H = hankel(column, [row]): constant anti-diagonals."""
    down = vector(first_column)
    across = np.zeros_like(down) if last_row is None else vector(last_row)
    return _hankel(np.concatenate([down, across[1:]]), down.size, across.size)


def _hankel(series: Array, rows: int, columns: int) -> Array:
    check_size((rows, columns), 16)
    return series[np.add.outer(np.arange(rows), np.arange(columns))]
