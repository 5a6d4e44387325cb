"""The colon operator."""

import math
import sys

import numpy as np

from pynmrlab.matlab.classes import convert, numeric
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.values import Value, class_of, is_char, normalize

_LARGEST_WHOLE = 2.0**53


def whole_range(start: Value, step: Value, stop: Value) -> range | None:
    """The range as Python's, if it consists of whole doubles."""
    if type(start) is type(step) is type(stop) is float and start.is_integer():
        exact = abs(start) < _LARGEST_WHOLE and abs(stop) < _LARGEST_WHOLE
        if exact and step and step.is_integer():
            beyond = math.floor(stop) + 1 if step > 0 else math.ceil(stop) - 1
            return range(int(start), beyond, int(step))
    return None


def endless_range(start: Value, step: Value, stop: Value) -> range | None:
    """`1:Inf` in a `for`, which a `break` ends."""
    if type(stop) is float and math.isinf(stop):
        return whole_range(start, step, math.copysign(_LARGEST_WHOLE - 1, stop))
    return None


def range_value(numbers: range) -> Value:
    """A Python range as a row of doubles."""
    check_size((1, len(numbers)))
    return normalize(np.arange(len(numbers), dtype=np.float64) * numbers.step + numbers.start)


def colon(start: Value, step: Value, stop: Value) -> Value:
    """`start:step:stop`"""
    operands = [numeric(operand, "A range's limit") for operand in (start, step, stop)]
    classes = {class_of(operand) for operand in operands} - {"double"}
    if len(classes) > 1:
        raise MatlabError("A range cannot mix classes.", "MATLAB:colon:mixedIntegerOperands")
    class_name = "char" if is_char(start) and is_char(stop) else next(iter(classes), "double")
    if not all(operand.size for operand in operands):
        return convert(np.zeros((1, 0)), class_name)
    first, stride, last = (float(operand.item(0).real) for operand in operands)
    if "int" in class_name and not (first.is_integer() and stride.is_integer()):
        raise MatlabError("A range of integers needs whole steps.", "MATLAB:colon:nonInteger")
    epsilon = float(np.finfo(np.float32).eps) if class_name == "single" else sys.float_info.epsilon
    return normalize(convert(_steps(first, stride, last, epsilon), class_name))


def _steps(start: float, step: float, stop: float, epsilon: float) -> Value:
    if math.isnan(start) or math.isnan(step) or math.isnan(stop):
        return np.array([math.nan])
    if step == 0 or (stop < start if step > 0 else stop > start):
        return np.zeros(0)
    if math.isinf(step) or start == stop:
        return np.array([start])
    check_size((1, (stop - start) / step + 1))
    if (whole := whole_range(start, step, stop)) is not None:
        return np.arange(len(whole), dtype=np.float64) * step + start
    tolerance = 2 * epsilon * max(abs(start), abs(stop))
    sign = math.copysign(1, step)
    count = math.floor((stop - start) / step + 0.5)
    if sign * (start + count * step - stop) > tolerance:
        count -= 1
    last = start + count * step
    if sign * (last - stop) > -tolerance:
        last = stop
    # As MATLAB does, count from both ends, so that rounding errors meet in the middle.
    offsets = np.arange(count + 1) * step
    numbers = np.where(np.arange(count + 1) * 2 < count, start + offsets, last - offsets[::-1])
    if count % 2 == 0:
        numbers[count // 2] = (start + last) / 2
    return numbers
