"""MATLAB's values as Python objects.

| MATLAB                         | Python                                                  |
|--------------------------------|---------------------------------------------------------|
| 1x1 double, complex, logical   | `float`, `complex`, `bool`                              |
| 1xN char (N > 0), and 0x0 char | `str`                                                   |
| other char arrays              | ndarray of dtype `U1`                                   |
| other numbers and logicals     | ndarray of the matching dtype (1x1 single and integers) |
| cell array                     | ndarray of dtype `object`, holding values               |
| 1x1 struct                     | `dict` of values                                        |
| other struct arrays            | `StructArray`                                           |
| string, of any size            | `StringArray`                                           |
| function handle                | `FunctionHandle`                                        |
| 1x1 object, such as a line     | a subclass of `HostObject`                              |
| other arrays of objects        | `ObjectArray`                                           |

An ndarray has MATLAB's shape: two dimensions or more, and no trailing ones beyond the second. Its
memory order is free, so flatten and reshape with `order="F"`. Values are shared, never copied on
the way in or out, and so must never be changed in place: only `assignment` does that, when it
holds the sole reference.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab.errors import MatlabError

# Dynamically typed by nature: one of the types in the table above.
Value: TypeAlias = Any
Shape: TypeAlias = tuple[int, ...]

CHAR = np.dtype("U1")
DOUBLE = np.dtype(np.float64)
INTEGER_CLASSES = ("int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64")
NUMERIC_CLASSES = ("double", "single", *INTEGER_CLASSES)
EMPTY: Array = np.zeros((0, 0))
EMPTY.flags.writeable = False

_CLASS_OF_CODE = {"d": "double", "D": "double", "f": "single", "F": "single", "?": "logical"}
_CLASS_OF_TYPE = {float: "double", complex: "double", bool: "logical", str: "char", dict: "struct"}


class Container:
    """An array whose `items`, an ndarray of dtype object, are all of one kind."""

    __slots__ = ("items",)
    class_name = ""

    def __init__(self, items: Array) -> None:
        self.items = items

    def like(self, items: Array) -> Container:
        """The same kind of array with other items."""
        return type(self)(items)


class StructArray(Container):
    """Items are dicts, each with the keys `names` in that order."""

    __slots__ = ("names",)
    class_name = "struct"

    def __init__(self, names: Iterable[str], items: Array) -> None:
        self.names = tuple(names)
        self.items = items

    def like(self, items: Array) -> StructArray:
        return StructArray(self.names, items)


class StringArray(Container):
    """Double-quoted strings. Items are `str`."""

    __slots__ = ()
    class_name = "string"


class ObjectArray(Container):
    """Items are `HostObject`s."""

    __slots__ = ()
    class_name = "handle"


class FunctionHandle:
    """`call(arguments, nargout)` returns the list of outputs. `text` is what `func2str` gives."""

    __slots__ = ("call", "inputs", "text")
    class_name = "function_handle"

    def __init__(
        self, text: str, call: Callable[[list[Value], int], list[Value]], inputs: int | None = None
    ) -> None:
        self.text = text
        self.call = call
        self.inputs = inputs


class HostObject:
    """A handle to something outside the language. Copies refer to the same thing, as `==` tells."""

    class_name = "handle"

    def field_names(self) -> list[str]:
        """The properties that `fieldnames` and the display list."""
        return []

    def get_field(self, name: str) -> Value:
        """`h.name`"""
        raise MatlabError(f"A {self.class_name} has no property {name}.", "MATLAB:noSuchProperty")

    def set_field(self, name: str, value: Value) -> None:
        """`h.name = value`"""
        raise MatlabError(f"Cannot set {name} of a {self.class_name}.", "MATLAB:noSuchProperty")

    def method(self, name: str) -> Callable[[list[Value], int], list[Value]] | None:
        """What `h.name(...)` and `name(h, ...)` call, with the other arguments and nargout."""
        return None

    def as_number(self) -> float | None:
        """The number that stands for it in `double(h)` and in `numbers(k) = h`, if there is one."""
        return None


class Keyed(HostObject):
    """An object that gives `h(key)` a meaning of its own."""

    def item(self, subscripts: Sequence[Value]) -> Value:
        raise NotImplementedError

    def set_item(self, subscripts: Sequence[Value], value: Value) -> None:
        raise NotImplementedError


def shape_of(value: Value) -> Shape:
    """MATLAB's `size`."""
    if isinstance(value, np.ndarray):
        shape: Shape = value.shape
        return shape
    if isinstance(value, str):
        return (1, len(value)) if value else (0, 0)
    return value.items.shape if isinstance(value, Container) else (1, 1)


def count_of(value: Value) -> int:
    """MATLAB's `numel`."""
    return math.prod(shape_of(value))


def class_of(value: Value) -> str:
    """MATLAB's `class`."""
    if isinstance(value, np.ndarray):
        if value.dtype.kind in "OU":
            return "cell" if value.dtype.kind == "O" else "char"
        return _CLASS_OF_CODE.get(value.dtype.char) or str(value.dtype.name)
    return _CLASS_OF_TYPE.get(type(value)) or str(value.class_name)


def size_text(shape: Shape) -> str:
    """Such as 2x3."""
    return "x".join(map(str, shape))


def summary(value: Value) -> str:
    """Such as "a 2x3 cell", for error messages."""
    return f"a {size_text(shape_of(value))} {class_of(value)}"


def is_cell(value: Value) -> bool:
    return isinstance(value, np.ndarray) and value.dtype.kind == "O"


def is_char(value: Value) -> bool:
    return isinstance(value, str) or (isinstance(value, np.ndarray) and value.dtype.kind == "U")


def is_struct(value: Value) -> bool:
    return isinstance(value, dict | StructArray)


def is_numeric(value: Value) -> bool:
    """MATLAB's `isnumeric`: not logical, not char."""
    if isinstance(value, np.ndarray):
        return value.dtype.kind in "fciu"
    return isinstance(value, float | complex)


def is_text(value: Value) -> bool:
    """One piece of text: a char row, an empty char, or a single string."""
    if isinstance(value, StringArray):
        return value.items.size == 1
    return isinstance(value, str) or (is_char(value) and value.size == 0)


def is_vector(shape: Shape) -> bool:
    return len(shape) == 2 and 1 in shape


def char_array(text: str) -> Array:
    """Text as a 1xN ndarray of `U1`, or 0x0 if empty."""
    codes = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")
    return codes.astype(np.uint32).view(CHAR).reshape((1, -1) if text else (0, 0))


def char_rows(chars: Array) -> list[str]:
    """The rows of a char ndarray. NumPy's own conversion would drop NUL characters."""
    codes = chars.view(np.uint32).reshape(len(chars), math.prod(chars.shape[1:]), order="F")
    return [row.astype("<u4").tobytes().decode("utf-32-le", "surrogatepass") for row in codes]


def char_matrix(rows: Sequence[str]) -> Value:
    """Rows of text as a char array, padded with spaces."""
    width = max(map(len, rows), default=0)
    chars = char_array("".join(row.ljust(width) for row in rows))
    return normalize(chars.reshape(len(rows), width))


def make_cell(values: Iterable[Value], shape: Shape | None = None) -> Array:
    """A cell of values that are already normal: a row, or `shape` filled column by column."""
    items = np.fromiter(values, dtype=object)
    return items.reshape((1, items.size) if shape is None else shape, order="F")


def filled_cell(shape: Shape, value: Value = EMPTY) -> Array:
    """A cell with the same value everywhere."""
    items = np.empty(shape, dtype=object, order="F")
    items[...] = make_cell([value], ())
    return items


def make_string(text: str) -> StringArray:
    """A 1x1 string."""
    return StringArray(make_cell([text]))


def make_structs(
    names: Iterable[str], records: Iterable[dict[str, Value]], shape: Shape | None = None
) -> Value:
    """A struct array: a row, or `shape` filled column by column."""
    return normalize(StructArray(names, make_cell(records, shape)))


def as_structs(value: dict[str, Value] | StructArray) -> StructArray:
    """Any struct as a `StructArray`, even a 1x1."""
    return StructArray(value, make_cell([value])) if isinstance(value, dict) else value


def to_array(value: Value) -> Array:
    """The elements of any value as an ndarray in MATLAB's shape. `from_array` is the way back."""
    if isinstance(value, np.ndarray):
        return value
    if isinstance(value, float | complex | bool):
        return np.array(value, ndmin=2)
    if isinstance(value, str):
        return char_array(value)
    return value.items if isinstance(value, Container) else make_cell([value])


def from_array(elements: Array, like: Value) -> Value:
    """Rearranged elements of `to_array(like)` as a value of the same class: for `reshape` etc."""
    if isinstance(like, Container):
        return normalize(like.like(elements))
    if isinstance(like, dict):
        return normalize(StructArray(like, elements))
    if isinstance(like, HostObject):
        return normalize(ObjectArray(elements))
    if isinstance(like, FunctionHandle):
        if elements.size != 1:
            raise MatlabError(
                "Function handles cannot form an array. Put them in a cell: {f, g}.",
                "MATLAB:nonScalarFunctionHandle",
            )
        return like
    return normalize(elements)


def normalize(result: Any) -> Value:
    """What NumPy or Python gave, as a value.

    A Python `int` becomes a double, but NumPy's integers keep their class. A 1-D array becomes a
    row. Complex numbers whose imaginary parts are all zero become real, as in MATLAB.
    """
    kind = type(result)
    if kind is float or kind is str or kind is bool or kind is dict:
        return result
    if isinstance(result, np.ndarray | np.generic):
        return _normal_array(np.asarray(result))
    if kind is int:
        return float(result)
    if kind is complex:
        return result if result.imag else result.real
    if isinstance(result, Container):
        items = _normal_shape(result.items)
        if items.size == 1 and kind is not StringArray:
            return items.item()
        return result if items is result.items else result.like(items)
    if isinstance(result, FunctionHandle | HostObject):
        return result
    raise TypeError(f"a Python {kind.__name__} is not a MATLAB value")


def _normal_shape(array: Array) -> Array:
    if array.ndim < 2:
        return array.reshape(1, array.size)
    while array.ndim > 2 and array.shape[-1] == 1:
        array = array[..., 0]
    return array


def _has_imaginary_part(array: Array) -> bool:
    """A few samples nearly always settle it, without a pass over the whole array."""
    samples = range(array.size - 1, -1, -(array.size // 7 + 1) | 1)
    return any(array.item(place).imag for place in samples) or bool(array.imag.any())


def _normal_array(array: Array) -> Value:
    if array.ndim != 2:
        array = _normal_shape(array)
    code: str = array.dtype.char
    if code in "DF" and not _has_imaginary_part(array):
        array, code = array.real.copy(order="K"), code.lower()
    if code == "U":
        if array.dtype.itemsize != CHAR.itemsize:
            raise TypeError("a char array must have dtype U1")
        if array.shape == (0, 0):
            return ""
        return char_rows(array)[0] if array.shape == (1, array.size) and array.size else array
    return array.item() if array.size == 1 and code in "dD?" else array
