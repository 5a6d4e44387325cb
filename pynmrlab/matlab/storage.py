"""Writing into arrays: in place where nobody else can see it, and growing in amortised time."""

import math
from collections.abc import Sequence
from math import trunc
from sys import getrefcount
from typing import Any

import numpy as np
from numpy import ndarray

from pynmrlab.base.arrays import Array
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.indexing import (
    Selection,
    element_key,
    folded,
    grid_key,
    is_colon,
    linear_key,
    listed_positions,
    select,
    selections,
)
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.values import DOUBLE, Container, Shape, Value, size_text

# What the counts are with one owner differs between Python versions, so measure them.
_HELD_ONCE = getrefcount({0: np.zeros(1)}[0]) + 1


def is_sole(holder: Any, key: Any) -> bool:
    """Whether `holder[key]` is the only way to reach that value and its memory.

    Values are shared freely, and Python counts the references for us. The caller must not hold
    the value in a variable of its own yet.
    """
    if getrefcount(holder[key]) > _HELD_ONCE:
        return False
    value = holder[key]
    if isinstance(value, Container):
        if getrefcount(value.items) > _HELD_ONCE:
            return False
        value = value.items
    if type(value) is not np.ndarray:
        return type(value) is dict
    return value.flags.writeable if value.base is None else _is_own_view(value)


def _is_own_view(array: Array) -> bool:
    return (
        is_only_view(array)
        and type(array.base) is np.ndarray
        and array.base.base is None
        and array.flags.writeable
        and 0 not in array.strides
    )


def is_only_view(array: Array) -> bool:
    """Whether nothing else refers to the memory that this view looks at."""
    return array.base is not None and getrefcount(array.base) <= _HELD_ONCE


def put_number(variables: dict[str, Value], name: str, subscripts: list[Value], new: Value) -> bool:
    """The quick way for `x(k) = number` within an array of doubles. False if it does not apply."""
    if name not in variables or getrefcount(variables[name]) > _HELD_ONCE:
        return False
    array = variables[name]
    if type(array) is not ndarray or not (array.base is None or _is_own_view(array)):
        return False
    if not (array.dtype is DOUBLE if type(new) is float else _are_complex(array, new)):
        return False
    try:
        if len(subscripts) == 1:
            rows, columns = array.shape
            number = subscripts[0]
            if type(number) is float and number >= 1.0 and number.is_integer():
                place = trunc(number) - 1
                if place == columns and rows == 1 and _has_room(array, (1, place + 1)):
                    array = variables[name] = _corner(array, (1, place + 1))
                array[place % rows, place // rows] = new
                return True
        elif key := element_key(array.shape, subscripts):
            array[key] = new
            return True
    except (ArithmeticError, IndexError, ValueError):
        # It must grow, has more than two dimensions, or is read-only.
        pass
    return False


def _are_complex(array: Array, new: Value) -> bool:
    return type(new) is complex and array.dtype.char == "D" and new.imag != 0


def put(array: Array, sole: bool, subscripts: Sequence[Value], new: Array, blank: Any) -> Array:
    """`array(subscripts) = new`, both of one dtype. Growth fills with `blank`."""
    if not subscripts:
        raise MatlabError("An assignment needs at least one index.", "MATLAB:badsubscript")
    if len(subscripts) == 1:
        return _put_linear(array, sole, select(subscripts[0], array.size), new, blank)
    lengths = folded(array.shape, len(subscripts))
    chosen = list(map(select, subscripts, lengths))
    if not any(array.shape):
        chosen, lengths = _fitted_colons(chosen, new.shape), (0,) * len(chosen)
    counts = tuple(selection.length for selection in chosen)
    if new.size != 1 and _squeezed(counts) != _squeezed(new.shape):
        if not new.size and not math.prod(counts):
            return array
        raise _mismatch(size_text(counts), size_text(new.shape))
    needed = tuple(max(s.reach, length) for s, length in zip(chosen, lengths, strict=True))
    if len(chosen) < array.ndim:
        if needed != lengths:
            raise _ambiguous_growth(array)
        if not (sole and array.flags.f_contiguous):
            array = np.array(array, order="F")
        target = array.reshape(lengths, order="F")
    else:
        array = target = _resized(array.reshape(lengths), sole, needed, blank)
    target[grid_key(chosen)] = new.reshape(() if new.size == 1 else counts, order="F")
    return array


def _put_linear(array: Array, sole: bool, chosen: Selection, new: Array, blank: Any) -> Array:
    if new.size not in (1, chosen.length):
        raise _mismatch(f"{chosen.length} elements", f"{new.size} elements")
    shape = array.shape
    if chosen.reach > array.size:
        if array.ndim == 2 and shape[0] <= 1:
            array, shape = array if shape[0] else array.reshape(1, 0), (1, chosen.reach)
        elif shape.count(1) == array.ndim - 1:
            shape = tuple(1 if length == 1 else chosen.reach for length in shape)
        else:
            raise _ambiguous_growth(array)
    array = _resized(array, sole, shape, blank)
    target, key = linear_key(array, chosen)
    target[key] = new.ravel(order="F")
    return array


def _squeezed(shape: Shape) -> list[int]:
    return [length for length in shape if length != 1]


def _fitted_colons(chosen: list[Selection], shape: Shape) -> list[Selection]:
    """In an array that has no size yet, each ':' takes its length from what is assigned."""
    wide = [place for place, s in enumerate(chosen) if s.shape is None or s.length != 1]
    in_order = len(wide) == len(shape) or len(wide) == len(chosen) > len(shape)
    lengths = dict(zip(wide, shape if in_order else _squeezed(shape), strict=False))
    return [
        select(":", lengths.get(place, 1)) if selection.shape is None else selection
        for place, selection in enumerate(chosen)
    ]


def _mismatch(left: str, right: str) -> MatlabError:
    return MatlabError(
        f"Unable to perform assignment: the left side is {left} and the right side is {right}.",
        "MATLAB:subsassigndimmismatch",
    )


def _ambiguous_growth(array: Array) -> MatlabError:
    return MatlabError(
        f"A {size_text(array.shape)} array cannot grow this way. Give an index for each dimension.",
        "MATLAB:indexed_matrix_cannot_be_resized",
    )


def _resized(array: Array, sole: bool, shape: Shape, blank: Any) -> Array:
    """An array of this shape that may be written, with the old elements in its corner."""
    if shape == array.shape:
        return array if sole else np.array(array, order="K")
    check_size(shape, array.itemsize)
    if sole and _has_room(array, shape):
        grown = _corner(array, shape)
    else:
        # Spare room where it grew by a little makes a loop of appends linear.
        room = [
            max(new, old + old // 2) if new > old else new
            for old, new in zip(array.shape, shape, strict=True)
        ]
        grown = np.empty(room, array.dtype, order="F")[tuple(map(slice, shape))]
        grown[tuple(map(slice, array.shape))] = array
    for axis, (old, new) in enumerate(zip(array.shape, shape, strict=True)):
        if new > old:
            grown[(slice(None),) * axis + (slice(old, None),)] = blank
    return grown


def _corner(array: Array, shape: Shape) -> Array:
    buffer: Any = array.base
    corner: Array = buffer[tuple(map(slice, shape))]
    return corner


def _has_room(array: Array, shape: Shape) -> bool:
    """Whether the array is the corner of a buffer that is large enough."""
    buffer = array.base
    return (
        buffer is not None
        and buffer.strides == array.strides
        and buffer.dtype == array.dtype
        and all(map(int.__le__, shape, buffer.shape))
        and np.may_share_memory(array, buffer[(slice(1),) * buffer.ndim])
    )


def remove(array: Array, subscripts: Sequence[Value]) -> Array:
    """`array(subscripts) = []`"""
    if not subscripts:
        raise MatlabError("A deletion needs at least one index.", "MATLAB:badsubscript")
    chosen = selections(array.shape, subscripts)
    if len(chosen) == 1:
        if is_colon(subscripts[0]):
            return np.empty((0, 0), array.dtype)
        if not chosen[0].length:
            return array
        kept = np.delete(array.ravel(order="F"), listed_positions(chosen[0]))
        return kept.reshape((-1, 1) if array.shape[1:] == (1,) and len(array) > 1 else (1, -1))
    lengths = folded(array.shape, len(chosen))
    given = [axis for axis, selection in enumerate(chosen) if selection.shape is not None]
    partial = [a for a in given if len(np.unique(listed_positions(chosen[a]))) != lengths[a]]
    if len(partial) > 1:
        if any(not selection.length for selection in chosen):
            return array
        raise MatlabError(
            "A deletion can have only one index that is not ':'.", "MATLAB:null_assignment_multiple"
        )
    axis = (partial or given or [0])[0]
    return np.delete(array.reshape(lengths, order="F"), listed_positions(chosen[axis]), axis)
