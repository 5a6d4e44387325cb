"""Other values as double-quoted strings."""

import math

import numpy as np

from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.values import (
    StringArray,
    Value,
    char_rows,
    count_of,
    is_cell,
    is_char,
    is_text,
    make_cell,
    make_string,
    summary,
    to_array,
)


def as_strings(value: Value) -> StringArray:
    """MATLAB's `string(value)`."""
    if isinstance(value, StringArray):
        return value
    if is_text(value):
        return make_string(value if isinstance(value, str) else "")
    if is_char(value):
        return StringArray(make_cell(char_rows(value)).T)
    array = to_array(value)
    items = array.ravel(order="F").tolist()
    if is_cell(value) and all(is_text(item) or count_of(item) == 1 for item in items):
        return StringArray(make_cell((as_strings(i).items.item() for i in items), array.shape))
    if array.dtype == np.object_:
        raise MatlabError(f"Cannot convert {summary(value)} to string.", "MATLAB:invalidConversion")
    return StringArray(make_cell(map(_number_text, items), array.shape))


def _number_text(number: complex) -> str:
    if isinstance(number, bool | int):
        return str(number).lower()
    if isinstance(number, complex):
        sign = "-" if number.imag < 0 else "+"
        return f"{_number_text(number.real)}{sign}{_number_text(abs(number.imag))}i"
    if not math.isfinite(number):
        return str(number).replace("inf", "Inf").replace("nan", "NaN")
    if number.is_integer() and abs(number) < 1e15:
        return str(int(number))
    # Four decimals, but at least five digits.
    digits = max(math.floor(math.log10(abs(number))), 0) + 5
    return f"{number:.{min(digits, 16)}g}"
