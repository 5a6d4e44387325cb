"""Conversion between MATLAB's numeric classes."""

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.values import CHAR, INTEGER_CLASSES, Value, summary, to_array

_LAST_CHARACTER = 0x10FFFF


def numeric(value: Value, what: str = "The argument") -> Array:
    """Numbers as an ndarray in their own class; logicals and chars become doubles."""
    array = to_array(value)
    kind = array.dtype.kind
    if kind == "O":
        raise MatlabError(f"{what} must be numeric, not {summary(value)}.", "MATLAB:notNumeric")
    if kind == "U":
        return array.view(np.uint32).astype(np.float64)
    return array.astype(np.float64) if kind == "b" else array


def logical(value: Value, what: str = "The argument") -> Array:
    """Which elements are not zero. NaN is neither true nor false."""
    array = to_array(value)
    if array.dtype.kind == "b":
        return array
    array = numeric(value, what)
    if array.dtype.kind in "fc" and np.isnan(array).any():
        raise MatlabError("NaN cannot be converted to logical.", "MATLAB:nologicalnan")
    return array.astype(np.bool_)


def round_half_away(array: Array) -> Array:
    """MATLAB's rounding of real floats. NumPy's goes to the even neighbour."""
    whole = np.trunc(array)
    rounded: Array = np.where(np.abs(array - whole) >= 0.5, whole + np.sign(array), whole)
    return rounded


def convert(array: Array, class_name: str) -> Array:
    """Numbers, logicals or chars in another of those classes. Integers round and saturate."""
    if class_name == "logical":
        return logical(array)
    if class_name == "char" and array.dtype.kind == "U":
        return array
    array = numeric(array)
    is_complex = array.dtype.kind == "c"
    if class_name == "double":
        return array.astype(np.complex128 if is_complex else np.float64, copy=False)
    if class_name == "single":
        return array.astype(np.complex64 if is_complex else np.float32, copy=False)
    if class_name != "char" and class_name not in INTEGER_CLASSES:
        raise MatlabError(f"{class_name} is not a numeric class.", "MATLAB:cast:UnsupportedClass")
    if is_complex:
        raise UnsupportedError(f"A complex {class_name}", "Use real() or double().")
    if class_name == "char":
        codes: Array = np.clip(np.nan_to_num(array.astype(np.float64)), 0, _LAST_CHARACTER)
        return codes.astype(np.uint32).view(CHAR)
    return _saturated(array, class_name)


def _saturated(array: Array, class_name: str) -> Array:
    bounds = np.iinfo(class_name)
    result: Array
    if array.dtype.kind in "iu":
        own = np.iinfo(array.dtype)
        result = np.clip(array, max(bounds.min, own.min), min(bounds.max, own.max))
        return result.astype(class_name, copy=False)
    rounded = round_half_away(np.nan_to_num(array.astype(np.float64, copy=False)))
    # The largest 64-bit integers have no float, so clipping in floats would overflow.
    high = rounded >= float(bounds.max)
    result = np.where(high, 0, np.maximum(rounded, float(bounds.min))).astype(class_name)
    result[high] = bounds.max
    return result
