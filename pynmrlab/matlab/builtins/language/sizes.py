"""Sizes of arrays, and joining arrays."""

import numpy as np

from pynmrlab.matlab.arguments import axis, integers
from pynmrlab.matlab.builtins import MANY, builtin
from pynmrlab.matlab.concatenation import concatenate
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.indexing import folded
from pynmrlab.matlab.values import Value, count_of, is_vector, shape_of


@builtin("size", outputs=MANY)
def size(value: Value, *dimensions: Value, nargout: int) -> Value:
    """s = size(x), n = size(x, dim), [m, n, ...] = size(x): the lengths of the dimensions."""
    shape = shape_of(value)
    if dimensions:
        numbers = (
            dimensions if type(dimensions[0]) is float else integers(concatenate(1, dimensions))
        )
        axes = [axis(float(number), shape) for number in numbers]
        shape = tuple(shape[index] if index < len(shape) else 1 for index in axes)
        if nargout > 1 and nargout != len(shape):
            raise MatlabError("ask for one output for each dimension given.")
    if nargout > 1:
        return folded(shape, nargout)
    return shape[0] if len(shape) == 1 else np.array(shape, np.float64)


@builtin("numel")
def element_count(value: Value) -> Value:
    """n = numel(x): the number of elements."""
    return float(count_of(value))


@builtin("ndims")
def dimension_count(value: Value) -> Value:
    """n = ndims(x): the number of dimensions, at least 2."""
    return len(shape_of(value))


@builtin("length")
def length(value: Value) -> Value:
    """n = length(x): the length of the longest dimension, or 0 if x is empty."""
    shape = shape_of(value)
    return 0.0 if 0 in shape else float(max(shape))


@builtin("isempty")
def is_empty(value: Value) -> Value:
    """isempty(x): whether x has no elements."""
    return 0 in shape_of(value)


@builtin("isscalar")
def is_scalar(value: Value) -> Value:
    """isscalar(x): whether x is 1x1."""
    return shape_of(value) == (1, 1)


@builtin("isvector")
def is_row_or_column(value: Value) -> Value:
    """isvector(x): whether x is 1xN or Nx1."""
    return is_vector(shape_of(value))


@builtin("isrow")
def is_row(value: Value) -> Value:
    """isrow(x): whether x is 1xN."""
    return shape_of(value)[:-1] == (1,)


@builtin("iscolumn")
def is_column(value: Value) -> Value:
    """iscolumn(x): whether x is Nx1."""
    return shape_of(value)[1:] == (1,)


@builtin("ismatrix")
def is_matrix(value: Value) -> Value:
    """ismatrix(x): whether x has two dimensions."""
    return len(shape_of(value)) == 2


@builtin("cat")
def join(dimension: Value, *arrays: Value) -> Value:
    """y = cat(dim, a, b, ...): join arrays along a dimension."""
    return concatenate(axis(dimension, ()), arrays)


@builtin("horzcat")
def join_across(*arrays: Value) -> Value:
    """y = horzcat(a, b, ...): [a, b, ...]."""
    return concatenate(1, arrays)


@builtin("vertcat")
def join_down(*arrays: Value) -> Value:
    """y = vertcat(a, b, ...): [a; b; ...]."""
    return concatenate(0, arrays)
