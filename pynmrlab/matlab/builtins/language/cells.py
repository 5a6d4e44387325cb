"""Cell arrays."""

from itertools import accumulate, pairwise

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab.arguments import integers, refusal, sizes, texts
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.concatenation import concatenate
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.values import (
    StringArray,
    Value,
    class_of,
    count_of,
    filled_cell,
    from_array,
    is_cell,
    is_char,
    make_cell,
    to_array,
)

_BYTES_PER_CELL = 40


@builtin("cell")
def cell(*lengths: Value) -> Value:
    """c = cell(m, n, ...): a cell array that holds [] everywhere."""
    return filled_cell(sizes(lengths) if lengths else (0, 0))


@builtin("cellstr")
def cell_of_text(value: Value) -> Value:
    """c = cellstr(x): the rows of a char array without trailing spaces, or strings, as a cell."""
    if isinstance(value, StringArray):
        return value.items
    if is_cell(value):
        texts(value)
        return value
    return make_cell(row.rstrip(" \t\n\r\0") for row in texts(value)).T


def elements(value: Value) -> list[Value]:
    """Each `value(k)`."""
    flat = to_array(value).ravel(order="F")
    if flat.dtype.char in "d?":
        return list(flat.tolist())
    return [from_array(flat[place : place + 1].copy(), value) for place in range(flat.size)]


def _blocks(value: Value, edges: list[list[int]]) -> Array:
    array = to_array(value)
    array = array.reshape(array.shape + (1,) * (len(edges) - array.ndim))
    spans = [[slice(*pair) for pair in pairwise(along)] for along in edges]
    result = np.empty([len(along) for along in spans], dtype=object)
    for place in np.ndindex(result.shape):
        key = tuple(along[position] for along, position in zip(spans, place, strict=True))
        result[place] = from_array(array[key], value)
    return result


@builtin("num2cell")
def numbers_to_cell(value: Value, dimensions: Value = None) -> Value:
    """c = num2cell(x, [dims]): each element in a cell of its own; dims are kept whole."""
    shape = to_array(value).shape
    check_size(shape, _BYTES_PER_CELL)
    if dimensions is None:
        return make_cell(elements(value), shape)
    whole = integers(dimensions, "The dimensions")
    return _blocks(
        value, [[0, n] if dim in whole else list(range(n + 1)) for dim, n in enumerate(shape, 1)]
    )


@builtin("mat2cell")
def matrix_to_cell(value: Value, rows: Value, *more: Value) -> Value:
    """c = mat2cell(x, heights, [widths, ...]): x cut into blocks."""
    shape = to_array(value).shape + (1,) * len(more)
    edges = [[0, *accumulate(integers(lengths, "The lengths"))] for lengths in (rows, *more)]
    edges += [[0, length] for length in to_array(value).shape[len(edges) :]]
    if any(e[-1] != length or e != sorted(e) for e, length in zip(edges, shape, strict=False)):
        raise MatlabError("the lengths must add up to the size of the array.")
    return _blocks(value, edges)


@builtin("cell2mat")
def cell_to_matrix(blocks: Value) -> Value:
    """x = cell2mat(c): the contents joined into one array."""
    if not is_cell(blocks):
        raise refusal("The argument", "a cell", blocks)
    classes = {class_of(item) for item in blocks.flat if count_of(item) or is_char(item)}
    if len(classes) > 1 or "cell" in classes:
        raise MatlabError(
            f"the contents must be of one class and no cells, not {' and '.join(sorted(classes))}.",
            "MATLAB:cell2mat:MixedDataTypes",
        )

    def joined(part: Array, axis: int) -> Value:
        return concatenate(axis, [joined(p, axis + 1) for p in part] if part.ndim > 1 else [*part])

    return joined(blocks, 0)
