"""Numbers as text, and text as numbers."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import column, flat, real
from pynmrlab.matlab.builtins.numerics.pairwise import whole_numbers
from pynmrlab.matlab.builtins.texts.each import is_collection
from pynmrlab.matlab.builtins.texts.printf import format_text
from pynmrlab.matlab.classes import numeric, round_half_away
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.values import (
    EMPTY,
    StringArray,
    Value,
    char_matrix,
    class_of,
    is_char,
    is_text,
    shape_of,
    to_array,
)

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter

_UNSIGNED = r"(?:(?:\d[\d,]*\.?\d*|\.\d+)(?:[ed][+-]?\d+)?|inf(?:inity)?|nan)"
_REAL = re.compile(rf"[+-]?\s*{_UNSIGNED}", re.IGNORECASE | re.ASCII)
_COMPLEX = re.compile(
    rf"(?:({_REAL.pattern})\s*(?=[+-]))?([+-]?)\s*(?:({_UNSIGNED})\s*\*?\s*)?[ij]",
    re.IGNORECASE | re.ASCII,
)


def _trimmed(rows: list[str]) -> Value:
    """Rows as a char array, without the columns of white space at its edges."""
    margin = min((len(row) - len(row.lstrip()) for row in rows if row.strip()), default=0)
    rows = [row[margin:].rstrip() for row in rows]
    return rows[0] if len(rows) == 1 else char_matrix(rows)


def _complex_text(number: complex, template: str) -> str:
    parts = (format_text(template, [part]).strip() for part in (number.real, abs(number.imag)))
    return ("-" if number.imag < 0 else "+").join(parts) + "i"


def _default_format(array: Array) -> str:
    parts = np.concatenate([flat(array.real), flat(array.imag)]).astype(float)
    finite = parts[np.isfinite(parts)]
    largest = np.abs(finite).max(initial=0)
    digits = math.floor(math.log10(largest)) + 1 if largest else 1
    if (finite == np.trunc(finite)).all() and (largest <= 2**53 or array.dtype.kind in "iu"):
        return f"%{max(digits, 3 if finite.size < parts.size else 1) + 2}d"
    precision = min(max(digits, 1) + 4, 16)
    return f"%{precision + 7}.{precision}g"


@builtin("num2str")
def number_text(x: Value, form: Value = None) -> Value:
    """text = num2str(x, [digits or format]): numbers as text, by default to about 4 decimals."""
    if type(x) is float and form is None and x.is_integer() and abs(x) <= 2**53:
        return str(int(x))
    if is_char(x) or isinstance(x, StringArray):
        return x if is_char(x) else arguments.text(x)
    array = numeric(x)
    if not array.size:
        return ""
    array = array.reshape(len(array), -1, order="F")
    if form is None:
        template = _default_format(array)
    elif is_text(form):
        template = arguments.text(form)
    else:
        precision = arguments.integer(form, "The number of digits", least=0)
        template = f"%{precision + 7}.{precision}g"
    if array.dtype.kind != "c":
        return _trimmed([format_text(template, [row[None]]) for row in array])
    entries = [[_complex_text(number, template) for number in row] for row in array.tolist()]
    width = max(len(entry) for row in entries for entry in row) + 3
    return _trimmed(["".join(entry.rjust(width) for entry in row) for row in entries])


@builtin("int2str")
def integer_text(x: Value) -> Value:
    """text = int2str(x): x rounded to whole numbers, as text."""
    array = numeric(x).real
    return number_text(round_half_away(array) if array.dtype.kind == "f" else array)


@builtin("mat2str")
def matrix_text(x: Value, *rest: Value) -> Value:
    """text = mat2str(x, [digits=15], ['class']): x as it would be typed."""
    array, name = to_array(x), class_of(x)
    named = bool(rest and is_text(rest[-1]) and arguments.choice(rest[-1], ["class"]))
    if array.ndim > 2 or len(rest) > 1 + named:
        raise MatlabError("Give a matrix, and then only the digits and 'class'.")
    digits = arguments.integer(rest[0], "The digits", 1) if len(rest) > named else 15
    if name == "char":
        rows = ["'{}'".format(row.replace("'", "''")) for row in arguments.texts(x)]
    else:
        entry = _entry_writer(x, digits)
        rows = [" ".join(map(entry, row)) for row in array.tolist()]
    text = ";".join(rows)
    if not array.size and name != "char":
        text = "zeros({},{})".format(*array.shape)
    elif len(rows) > 1 or (array.size > 1 and name != "char"):
        text = f"[{text}]"
    return f"{name}({text})" if named else text


def _entry_writer(x: Value, digits: int) -> Callable[[Value], str]:
    if isinstance(x, StringArray):
        return lambda text: '"{}"'.format(text.replace('"', '""'))
    if class_of(x) == "logical":
        return lambda truth: str(truth).lower()
    kind = numeric(x).dtype.kind
    if kind == "c":
        return lambda number: _complex_text(number, f"%.{digits}g")
    return lambda number: format_text(
        f"%.{digits}g" if kind == "f" else "%d", [np.array([[number]])]
    )


def _real_number(text: str) -> float:
    return float(re.sub(r"[,\s]", "", text).lower().replace("d", "e"))


def parse_number(text: str) -> complex:
    """The number that the text spells, or NaN. As in MATLAB, commas separate thousands."""
    text = text.strip()
    if _REAL.fullmatch(text):
        return _real_number(text)
    if match := _COMPLEX.fullmatch(text):
        return complex(_real_number(match[1] or "0"), _real_number(match[2] + (match[3] or "1")))
    return math.nan


@builtin("str2double")
def text_number(x: Value) -> Value:
    """x = str2double(text): the number that each text spells, or NaN."""
    if not is_collection(x):
        numbers = [parse_number(row) for row in arguments.texts(x)] if is_char(x) else [math.nan]
        return column(np.array(numbers))
    items = flat(to_array(x))
    numbers = [parse_number(arguments.text(item)) if is_text(item) else math.nan for item in items]
    return np.array(numbers).reshape(shape_of(x), order="F")


@builtin("str2num", outputs=2)
def evaluate_text(x: Value, *, interpreter: Interpreter) -> Value:
    """[x, ok] = str2num(text): the text evaluated inside brackets, or [] if that fails."""
    if isinstance(x, np.ndarray) and is_collection(x):
        raise arguments.refusal("The argument", "text", x)
    rows = arguments.texts(x)
    try:
        # A handle made from text sees none of the caller's variables, and nor may str2num.
        function = interpreter.call_one("str2func", "@() [{}\n]".format(";".join(rows)))
        return interpreter.call_one(function), True
    except UnsupportedError:
        raise
    except MatlabError:
        return EMPTY, False


@builtin("dec2base")
def digits_in_base(x: Value, base: Value, least: Value = 1.0) -> Value:
    """text = dec2base(x, base, [n]): whole numbers in a base from 2 to 36, with n digits."""
    radix, width = arguments.integer(base, "The base"), arguments.integer(least, "n")
    rows = [
        np.base_repr(number, radix)
        for number in flat(whole_numbers(real(x), signed=False)).tolist()
    ]
    width = max([width, *map(len, rows)])
    check_size((len(rows), width))
    return char_matrix([row.zfill(width) for row in rows])


@builtin("base2dec")
def number_from_base(x: Value, base: Value) -> Value:
    """x = base2dec(text, base): the number that each row of digits stands for."""
    radix, numbers = arguments.integer(base, "The base", least=2), []
    for row in arguments.texts(x):
        try:
            numbers.append(float(int(row.replace(" ", ""), radix)))
        except ValueError:
            raise arguments.refusal("The text", f"digits in base {radix}", row) from None
    return column(np.array(numbers))


def _in_base(name: str, base: float) -> tuple[Callable[..., Value], ...]:
    to_text = builtin(f"dec2{name}", help=f"text = dec2{name}(x, [n]): digits in base {base:g}.")
    from_text = builtin(f"{name}2dec", help=f"x = {name}2dec(text): the inverse of dec2{name}.")
    return (
        to_text(lambda x, least=1.0: digits_in_base(x, base, least)),
        from_text(lambda x: number_from_base(x, base)),
    )


# "dec2bin", "bin2dec", "dec2hex" and "hex2dec"
_BASES = (*_in_base("bin", 2.0), *_in_base("hex", 16.0))
