"""Reading parts of values: `a(...)`, `a{...}` and `a.name`.

A subscript is a value, ':' for all, or a Python `range` that stands for a row of whole doubles.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import suggestion
from pynmrlab.matlab.classes import numeric
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.values import (
    DOUBLE,
    HostObject,
    ObjectArray,
    Shape,
    StringArray,
    StructArray,
    Value,
    from_array,
    is_cell,
    normalize,
    size_text,
    summary,
    to_array,
)

_LARGEST_SUBSCRIPT = 2.0**62


class Selection(NamedTuple):
    """One subscript, counted from 0. `reach` is the length it needs; ':' has no `shape`."""

    positions: Any
    length: int
    reach: int
    shape: Shape | None


def is_colon(subscript: Value) -> bool:
    return type(subscript) is str and subscript == ":"


def select(subscript: Value, length: int) -> Selection:
    """Check one subscript along a dimension of this length, which it may exceed."""
    if type(subscript) is float:
        if not (subscript.is_integer() and 1 <= subscript < _LARGEST_SUBSCRIPT):
            raise _bad_subscript(subscript)
        position = int(subscript)
        return Selection(slice(position - 1, position), 1, position, (1, 1))
    if type(subscript) is range:
        return _select_range(subscript)
    if is_colon(subscript):
        return Selection(slice(None), length, length, None)
    array = to_array(subscript)
    shape = array.shape
    if array.dtype.kind == "b":
        positions = np.flatnonzero(array.ravel(order="F"))
        if shape in ((0, 0), (1, 1)):
            shape = (len(positions),) * 2
        else:
            shape = _oriented(shape, len(positions)) or (len(positions), 1)
    else:
        positions = _positions(numeric(subscript, "An index").ravel(order="F"))
    reach = int(positions.max()) + 1 if len(positions) else 0
    return Selection(positions, len(positions), reach, shape)


def _select_range(numbers: range) -> Selection:
    if not numbers:
        return Selection(slice(0, 0), 0, 0, (1, 0))
    first, last = numbers[0], numbers[-1]
    if min(first, last) < 1:
        raise _bad_subscript(min(first, last))
    stop = last if numbers.step > 0 else last - 2 if last > 1 else None
    count = len(numbers)
    return Selection(slice(first - 1, stop, numbers.step), count, max(first, last), (1, count))


def _positions(numbers: Array) -> Array:
    if numbers.dtype.kind == "c":
        raise _bad_subscript(numbers.item(0), " Is i or j meant to be a variable?")
    positions = numbers.astype(np.intp)
    wrong = (positions != numbers) | (positions < 1) | (numbers >= _LARGEST_SUBSCRIPT)
    if wrong.any():
        raise _bad_subscript(numbers[wrong].item(0))
    return positions - 1


def _bad_subscript(number: complex, hint: str = "") -> MatlabError:
    return MatlabError(
        f"Array indices must be positive integers or logical values, not {number:.17g}.{hint}",
        "MATLAB:badsubscript",
    )


def _oriented(shape: Shape, length: int) -> Shape | None:
    """A vector of this length that lies as `shape` does; None if that is no vector."""
    if shape.count(1) != len(shape) - 1:
        return None
    return tuple(1 if own == 1 else length for own in shape)


def folded(shape: Shape, count: int) -> Shape:
    """The shape as `count` subscripts see it: the last one spans all further dimensions."""
    if len(shape) <= count:
        return shape + (1,) * (count - len(shape))
    return (*shape[: count - 1], math.prod(shape[count - 1 :]))


def selections(shape: Shape, subscripts: Sequence[Value]) -> list[Selection]:
    """The subscripts for an array of this shape, all within its bounds."""
    lengths = folded(shape, len(subscripts))
    chosen = list(map(select, subscripts, lengths))
    for place, (selection, length) in enumerate(zip(chosen, lengths, strict=True), 1):
        if selection.reach > length:
            where = f" in position {place}" if len(chosen) > 1 else ""
            raise MatlabError(
                f"Index {selection.reach}{where} exceeds the bounds of a {size_text(shape)} array. "
                f"It must not exceed {length}.",
                "MATLAB:badsubscript",
            )
    return chosen


def listed_positions(selection: Selection) -> Array:
    """The positions as an array, even where they are held as a slice."""
    positions = selection.positions
    if isinstance(positions, slice):
        return np.arange(*positions.indices(selection.reach))
    return np.asarray(positions)


def linear_key(array: Array, selection: Selection) -> tuple[Array, Any]:
    """A view of the array and a NumPy key into it, for elements counted column by column."""
    if array.flags.f_contiguous or _oriented(array.shape, 0):
        return array.reshape(-1, order="F"), selection.positions
    return array, np.unravel_index(listed_positions(selection), array.shape, order="F")


def grid_key(chosen: Sequence[Selection]) -> tuple[Any, ...]:
    """The NumPy key for every combination of the subscripts."""
    if sum(not isinstance(selection.positions, slice) for selection in chosen) < 2:
        return tuple(selection.positions for selection in chosen)
    return np.ix_(*map(listed_positions, chosen))


def take(array: Array, subscripts: Sequence[Value]) -> Array:
    """The elements of `array(subscripts)`."""
    if not subscripts:
        return array
    chosen = selections(array.shape, subscripts)
    if len(chosen) > 1:
        check_size([selection.length for selection in chosen], array.itemsize)
        part = array.reshape(folded(array.shape, len(chosen)), order="F")[grid_key(chosen)]
    elif (shape := chosen[0].shape) is None:
        return array.reshape(array.size, 1, order="F")
    else:
        source, key = linear_key(array, chosen[0])
        if shape.count(1) >= len(shape) - 1:
            shape = _oriented(array.shape, chosen[0].length) or shape
        part = source[key].reshape(shape, order="F")
    # A view would keep the whole array shared, and the next assignment to it would copy it all.
    return np.array(part, order="K")


def index(value: Value, subscripts: Sequence[Value]) -> Value:
    """`value(subscripts)`"""
    if type(value) is np.ndarray:
        if value.dtype.char in "d?D" and (key := element_key(value.shape, subscripts)):
            number = value.item(key)
            return normalize(number) if type(number) is complex else number
    elif type(value) is str:
        if key := element_key((1, len(value)), subscripts):
            return value[key[1]]
    elif type(value) is StructArray and (key := element_key(value.items.shape, subscripts)):
        return value.items[key]
    return from_array(take(to_array(value), subscripts), value)


def index_once(array: Array, subscript: Value) -> Value:
    """`array(subscript)`, with a short way for an element of a vector of doubles."""
    if type(subscript) is float and array.dtype is DOUBLE and subscript.is_integer():
        number, size = math.trunc(subscript), array.size
        if 0 < number <= size and size in array.shape:
            return array.item(number - 1)
    return index(array, [subscript])


def element_key(shape: Shape, subscripts: Sequence[Value]) -> Shape | None:
    """The NumPy key, if plain numbers name one element that exists. This is the quick way."""
    count = len(subscripts)
    if count == 1 and len(shape) == 2:
        number = subscripts[0]
        if type(number) is float and 1 <= number <= shape[0] * shape[1] and number.is_integer():
            column, row = divmod(int(number) - 1, shape[0])
            return row, column
    elif count == 2 == len(shape):
        first, second = subscripts
        inside = type(first) is type(second) is float and 1 <= first <= shape[0]
        if inside and 1 <= second <= shape[1] and first.is_integer() and second.is_integer():
            return int(first) - 1, int(second) - 1
    elif count == len(shape):
        key = []
        for number, length in zip(subscripts, shape, strict=True):
            if not (type(number) is float and 1 <= number <= length and number.is_integer()):
                return None
            key.append(int(number) - 1)
        return tuple(key)
    return None


def contents(value: Value, subscripts: Sequence[Value]) -> list[Value]:
    """`value{subscripts}`, a comma-separated list."""
    if not is_cell(value) and not isinstance(value, StringArray):
        raise MatlabError(
            f"Brace indexing needs a cell, not {summary(value)}.", "MATLAB:cellRefFromNonCell"
        )
    items = to_array(value)
    if key := element_key(items.shape, subscripts):
        return [items[key]]
    return list(take(items, subscripts).ravel(order="F"))


def fields(value: Value, name: str) -> list[Value]:
    """`value.name`, a comma-separated list."""
    if isinstance(value, HostObject | ObjectArray):
        return [item.get_field(name) for item in to_array(value).ravel(order="F")]
    if not isinstance(value, dict | StructArray):
        raise MatlabError(
            f"Dot indexing (.{name}) needs a struct, not {summary(value)}.",
            "MATLAB:structRefFromNonStruct",
        )
    names = value if isinstance(value, dict) else value.names
    if name not in names:
        raise MatlabError(
            f'Unrecognized field name "{name}".{suggestion(name, names)}', "MATLAB:nonExistentField"
        )
    if isinstance(value, dict):
        return [value[name]]
    return [record[name] for record in value.items.ravel(order="F")]
