"""MATLAB's operators, with its classes and implicit expansion."""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab.classes import convert, logical, numeric
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.matrices import matrix_power, solve
from pynmrlab.matlab.strings import as_strings
from pynmrlab.matlab.values import (
    HostObject,
    ObjectArray,
    StringArray,
    Value,
    class_of,
    count_of,
    from_array,
    normalize,
    size_text,
    summary,
    to_array,
)

_LARGEST_WHOLE = 2.0**53
_NUMBERS = (float, complex)
_COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "==": operator.eq,
    "~=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_ARITHMETIC: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    ".*": operator.mul,
    "./": operator.truediv,
}


def power(base: float, exponent: float) -> Value:
    """The quick way for two real doubles."""
    try:
        return math.pow(base, exponent)
    except (OverflowError, ValueError):
        return binary(".^", base, exponent)


def expand(left: Array, right: Array) -> tuple[Array, Array]:
    """Both arrays with as many dimensions as each other, so that NumPy expands as MATLAB does."""
    if left.shape == right.shape:
        return left, right
    count = max(left.ndim, right.ndim)
    first, second = (array.shape + (1,) * (count - array.ndim) for array in (left, right))
    if left.size != 1 and right.size != 1:
        pairs = list(zip(first, second, strict=True))
        if any(one != other and 1 not in (one, other) for one, other in pairs):
            raise MatlabError(
                f"Arrays have incompatible sizes for this operation: {size_text(left.shape)} and "
                f"{size_text(right.shape)}.",
                "MATLAB:sizeDimensionsMustMatch",
            )
        check_size([other if one == 1 else one for one, other in pairs])
    return left.reshape(first), right.reshape(second)


def binary(symbol: str, left: Value, right: Value) -> Value:
    """`left symbol right`, for any operator but `&&`, `||` and `:`."""
    if type(left) is bool and type(right) is bool and symbol in ("&", "|"):
        return left and right if symbol == "&" else left or right
    if type(left) in _NUMBERS and type(right) in _NUMBERS:
        simple = _ARITHMETIC.get("." + symbol if symbol in "*/" else symbol)
        if simple and right and math.isfinite(abs(left.real + left.imag + right.real + right.imag)):
            return normalize(simple(left, right))
    if symbol in _ARITHMETIC and _are_aligned_doubles(left, right):
        return _ARITHMETIC[symbol](left, right)
    if isinstance(left, StringArray) or isinstance(right, StringArray):
        return _on_strings(symbol, left, right)
    if isinstance(left, HostObject | ObjectArray) or isinstance(right, HostObject | ObjectArray):
        return _on_objects(symbol, left, right)
    if symbol in ("&", "|"):
        first, second = expand(
            *(logical(side, f"An operand of {symbol}") for side in (left, right))
        )
        return normalize(first & second if symbol == "&" else first | second)
    first, second = _operand(symbol, left), _operand(symbol, right)
    if symbol in _COMPARISONS:
        return normalize(_compare(symbol, first, second))
    if symbol in ("*", "/", "\\", "^"):
        wide_left, wide_right = first.size != 1, second.size != 1
        needs_algebra = {"*": wide_left and wide_right, "/": wide_right, "\\": wide_left}
        if needs_algebra.get(symbol, wide_left or wide_right):
            return normalize(_on_matrices(symbol, first, second))
        symbol = "." + symbol
    if symbol == ".\\":
        symbol, first, second = "./", second, first
    return normalize(_elementwise(symbol, *expand(first, second)))


def _are_aligned_doubles(left: Value, right: Value) -> bool:
    """Whether NumPy's own result is MATLAB's: a real array with its like, or with a number."""
    array, other = (left, right) if type(left) is np.ndarray else (right, left)
    if type(array) is not np.ndarray or array.dtype.char != "d" or array.size == 1:
        return False
    if type(other) is np.ndarray:
        return bool(other.dtype.char == "d" and other.shape == array.shape)
    return type(other) is float


def unary(symbol: str, operand: Value) -> Value:
    """`-a`, `+a`, `~a`, `a'` or `a.'`."""
    if symbol == "~":
        return normalize(~logical(operand, "The operand of ~"))
    if symbol in "+-":
        array = _operand(symbol, operand)
        if array.dtype.kind in "iu" and symbol == "-":
            return binary("-", 0.0, array)
        return normalize(-array if symbol == "-" else array)
    array = to_array(operand)
    if array.ndim > 2:
        raise MatlabError(
            f"Cannot transpose {summary(operand)}. Use permute.", "MATLAB:transpose:NDArray"
        )
    conjugated = symbol == "'" and array.dtype.kind == "c"
    return from_array(array.T.conj() if conjugated else array.T, operand)


def is_true(value: Value) -> bool:
    """What `if` and `while` decide: not empty, and no element zero."""
    if type(value) is bool or (type(value) is float and value == value):
        return value != 0
    flags = logical(value, "A condition")
    return bool(flags.size and flags.all())


def scalar_truth(value: Value) -> bool:
    """An operand of `&&` or `||`."""
    if type(value) is not float and count_of(value) != 1:
        raise MatlabError(
            f"Operands of && and || must be scalars, not {summary(value)}. Use any or all.",
            "MATLAB:nonLogicalConditional",
        )
    return is_true(value)


def _operand(symbol: str, value: Value) -> Array:
    array = to_array(value)
    if array.dtype.kind == "O":
        raise _undefined(symbol, value)
    return array if array.dtype.kind in "fc" else numeric(array)


def _undefined(symbol: str, value: Value) -> MatlabError:
    return MatlabError(
        f"Operator '{symbol}' is not supported for operands of type '{class_of(value)}'.",
        "MATLAB:UndefinedFunction",
    )


def _same_precision(left: Array, right: Array) -> tuple[Array, Array]:
    """Single wins over double, unlike in NumPy."""
    if left.dtype.char in "fF" or right.dtype.char in "fF":
        return convert(left, "single"), convert(right, "single")
    return left, right


def _compare(symbol: str, left: Array, right: Array) -> Array:
    if symbol not in ("==", "~="):
        left, right = left.real, right.real
    if left.dtype.kind in "fc" and right.dtype.kind in "fc":
        left, right = _same_precision(left, right)
    flags: Array = _COMPARISONS[symbol](*expand(left, right))
    return flags


def _elementwise(symbol: str, left: Array, right: Array) -> Array:
    if left.dtype.kind in "iu" or right.dtype.kind in "iu":
        return _on_integers(symbol, left, right)
    left, right = _same_precision(left, right)
    if symbol == ".^":
        return _power(left, right)
    result: Array = _ARITHMETIC[symbol](left, right)
    mixed = left.dtype.kind != right.dtype.kind and symbol in (".*", "./")
    if mixed and (symbol == ".*" or left.dtype.kind == "c") and np.isnan(result.sum()):
        # NumPy gives the real operand an imaginary 0, which an infinity turns into NaN.
        numbers, factor = (left, right) if left.dtype.kind == "c" else (right, left)
        result.real = _ARITHMETIC[symbol](numbers.real, factor)
        result.imag = _ARITHMETIC[symbol](numbers.imag, factor)
    return result


def _power(base: Array, exponent: Array) -> Array:
    result: Array = base ** (exponent.item() if exponent.size == 1 else exponent)
    if result.dtype.kind == "f":
        fractional = np.abs(exponent - np.trunc(exponent)) > 0
        if fractional.any() and (turned := fractional & (base < 0)).any():
            return np.where(turned, (base + 0j) ** exponent, result)
    return result


def _on_integers(symbol: str, left: Array, right: Array) -> Array:
    """In doubles, then rounded and saturated."""
    classes = {class_of(array) for array in (left, right) if array.dtype.kind in "iu"}
    if len(classes) > 1:
        raise MatlabError(
            f"Integers of different classes cannot be combined: {' and '.join(sorted(classes))}.",
            "MATLAB:mixedClasses",
        )
    class_name = classes.pop()
    first, second = convert(left, "double"), convert(right, "double")
    rough = _elementwise(symbol, first, second)
    result = convert(rough, class_name)
    if result.dtype.itemsize == 8:
        largest = np.maximum(np.maximum(np.abs(first), np.abs(second)), np.abs(rough))
        inexact = (largest >= _LARGEST_WHOLE) & (largest < 2.0**65)
        if symbol == ".^":
            inexact &= (second == np.trunc(second)) & (np.abs(second) <= 64)
        sides = (np.broadcast_to(side, result.shape)[inexact].tolist() for side in (left, right))
        bounds = np.iinfo(class_name)
        result[inexact] = [
            min(max(_exact(symbol, *pair), bounds.min), bounds.max)
            for pair in zip(*sides, strict=True)
        ]
    return result


def _exact(symbol: str, left: float, right: float) -> int:
    from fractions import Fraction

    exact = _ARITHMETIC.get(symbol, operator.pow)(Fraction(left), Fraction(right))
    return int(exact + Fraction(1 if exact > 0 else -1, 2))


def _on_matrices(symbol: str, left: Array, right: Array) -> Array:
    for array in (left, right):
        if array.dtype.kind in "iu":
            raise UnsupportedError(f"Matrix {symbol} of {class_of(array)}", "Use double().")
    left, right = _same_precision(left, right)
    if symbol == "^":
        return matrix_power(left, right)
    left_axis, right_axis = {"*": (1, 0), "/": (1, 1), "\\": (0, 0)}[symbol]
    if left.ndim > 2 or right.ndim > 2 or left.shape[left_axis] != right.shape[right_axis]:
        raise MatlabError(
            f"Incorrect dimensions for matrix {symbol}: {size_text(left.shape)} and "
            f"{size_text(right.shape)}. To work element by element, use .{symbol}",
            "MATLAB:innerdim" if symbol == "*" else "MATLAB:dimagree",
        )
    check_size((left.shape[1 - left_axis], right.shape[1 - right_axis]))
    if symbol == "*":
        product: Array = left @ right
        return product
    return solve(left, right) if symbol == "\\" else solve(right.T, left.T).T


def _on_strings(symbol: str, left: Value, right: Value) -> Value:
    if symbol != "+" and symbol not in _COMPARISONS:
        raise _undefined(symbol, left if isinstance(left, StringArray) else right)
    first, second = expand(as_strings(left).items, as_strings(right).items)
    if symbol == "+":
        return StringArray(first + second)
    return normalize(_COMPARISONS[symbol](first, second))


def _on_objects(symbol: str, left: Value, right: Value) -> Value:
    if symbol not in ("==", "~="):
        raise _undefined(symbol, left if isinstance(left, HostObject | ObjectArray) else right)

    def same(one: Value, other: Value) -> bool:
        if not isinstance(one, HostObject):
            one, other = other, one
        return bool(one == other if isinstance(other, HostObject) else one.as_number() == other)

    equal = np.vectorize(same, otypes=[np.bool_])(*expand(to_array(left), to_array(right)))
    return normalize(equal if symbol == "==" else ~equal)
