"""Classes: asking for them, and converting between them."""

from collections.abc import Callable

import numpy as np

from pynmrlab.matlab import values
from pynmrlab.matlab.arguments import choice, text, texts
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.classes import convert, numeric
from pynmrlab.matlab.strings import as_strings
from pynmrlab.matlab.values import (
    INTEGER_CLASSES,
    NUMERIC_CLASSES,
    FunctionHandle,
    HostObject,
    ObjectArray,
    StringArray,
    Value,
    class_of,
    is_cell,
    is_char,
    to_array,
)

_GROUPS = {"numeric": NUMERIC_CLASSES, "float": ("double", "single"), "integer": INTEGER_CLASSES}
_TESTS: dict[str, tuple[str, Callable[[Value], bool]]] = {
    "isnumeric": ("numeric; logicals and chars are not", lambda x: values.is_numeric(x)),
    "isfloat": ("double or single", lambda x: class_of(x) in _GROUPS["float"]),
    "isinteger": ("of an integer class", lambda x: class_of(x) in INTEGER_CLASSES),
    "islogical": ("logical", lambda x: class_of(x) == "logical"),
    "ischar": ("a char array", lambda x: is_char(x)),
    "isstr": ("a char array", lambda x: is_char(x)),
    "isstring": ("a double-quoted string, or an array of them", lambda x: class_of(x) == "string"),
    "iscell": ("a cell array", lambda x: is_cell(x)),
    "iscellstr": ("a cell of char arrays", lambda x: is_cell(x) and all(map(is_char, x.flat))),
    "isstruct": ("a struct", lambda x: values.is_struct(x)),
    "isobject": ("an object", lambda x: isinstance(x, HostObject | ObjectArray)),
    "isreal": ("stored without imaginary parts", lambda x: to_array(x).dtype.kind not in "cO"),
    "issparse": ("sparse, which nothing is here", lambda x: False),
}
TESTS = tuple(
    builtin(name, help=f"{name}(x): whether x is {meaning}.")(test)
    for name, (meaning, test) in _TESTS.items()
)


def _converter(class_name: str) -> Callable[[Value], Value]:
    def converted(value: Value) -> Value:
        array = to_array(value)
        if isinstance(value, StringArray | HostObject | ObjectArray) and class_name == "double":
            return np.vectorize(_number, otypes=[np.float64])(array)
        return convert(numeric(value), class_name)

    return converted


def _number(item: str | HostObject) -> float:
    try:
        number = item.as_number() if isinstance(item, HostObject) else float(item)
    except ValueError:
        number = None
    return np.nan if number is None else number


CONVERSIONS = tuple(
    builtin(name, help=f"y = {name}(x): x as {name}. Integers round and saturate.")(
        _converter(name)
    )
    for name in (*NUMERIC_CLASSES, "logical")
)


@builtin("class")
def class_name(value: Value) -> Value:
    """name = class(x): the class, such as 'double', 'char' or 'cell'."""
    return class_of(value)


@builtin("isa")
def is_a(value: Value, name: Value) -> Value:
    """isa(x, name): whether x is of a class, or is 'numeric', 'float' or 'integer'."""
    wanted = text(name, "The class")
    return class_of(value) in _GROUPS.get(wanted, (wanted,))


@builtin("cast")
def cast(value: Value, name: Value, example: Value = None) -> Value:
    """y = cast(x, class), cast(x, 'like', z): x in another class."""
    if example is not None:
        choice(name, ["like"])
    return convert(numeric(value), text(name) if example is None else class_of(example))


@builtin("char", "setstr")
def characters(first: Value, *more: Value) -> Value:
    """text = char(codes), char(cell), char(a, b, ...): characters, in rows padded with spaces."""
    if isinstance(first, FunctionHandle):
        return first.text
    if not more and to_array(first).dtype.kind != "O":
        return convert(to_array(first), "char")
    rows = []
    for value in (first, *more):
        for item in value.ravel(order="F") if is_cell(value) else (value,):
            rows += texts(
                item if isinstance(item, StringArray) else convert(to_array(item), "char")
            )
    return values.char_matrix(rows) if rows != [""] else ""


@builtin("string")
def string(value: Value) -> Value:
    """s = string(x): text or numbers as double-quoted strings."""
    return as_strings(value)


def _equal(left: Value, right: Value, nan_equal: bool) -> bool:
    if isinstance(left, StringArray) or isinstance(right, StringArray):
        if not all(class_of(side) in ("char", "string", "cell") for side in (left, right)):
            return False
        return bool(np.array_equal(as_strings(left).items, as_strings(right).items))
    if isinstance(left, dict) and isinstance(right, dict):
        same_fields = left.keys() == right.keys()
        return same_fields and all(_equal(left[name], right[name], nan_equal) for name in left)
    if isinstance(left, FunctionHandle) and isinstance(right, FunctionHandle):
        return left is right or (left.text == right.text and not left.text.startswith("@"))
    if isinstance(left, HostObject) or isinstance(right, HostObject):
        return isinstance(left, HostObject) and isinstance(right, HostObject) and left == right
    first, second = to_array(left), to_array(right)
    if first.shape != second.shape:
        return False
    if "O" in (first.dtype.kind, second.dtype.kind):
        pairs = zip(first.flat, second.flat, strict=True)
        return class_of(left) == class_of(right) and all(_equal(*p, nan_equal) for p in pairs)
    return bool(np.array_equal(numeric(first), numeric(second), equal_nan=nan_equal))


@builtin("isequal")
def is_equal(first: Value, second: Value, *more: Value) -> Value:
    """isequal(a, b, ...): whether all have the same size and values, whatever their classes."""
    return all(_equal(first, other, False) for other in (second, *more))


@builtin("isequaln", "isequalwithequalnans")
def is_equal_with_nans(first: Value, second: Value, *more: Value) -> Value:
    """isequaln(a, b, ...): as isequal, but NaN equals NaN."""
    return all(_equal(first, other, True) for other in (second, *more))
