"""Numeric arrays as MATLAB lays them out."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pynmrlab.base.arrays import Array

_LINE_WIDTH = 80
_LARGEST_PLAIN_WHOLE = 1e9


class Format:
    """What `format` sets."""

    def __init__(self) -> None:
        self.long = False
        self.notation = ""
        self.loose = True

    def decimals(self, array: Array) -> int:
        return 4 if not self.long else 7 if array.dtype.char in "fF" else 15


class Layout(NamedTuple):
    """How each element of an array is written, and the common factor taken out of them all."""

    write: Callable[[complex], str]
    width: int
    exponent: int = 0


def _special(number: float) -> str:
    return "NaN" if math.isnan(number) else "Inf" if number > 0 else "-Inf"


def _writer(pattern: str, scale: float = 1.0, zero: str | None = "0") -> Callable[[float], str]:
    def write(number: float) -> str:
        if not math.isfinite(number):
            return _special(number)
        return zero if zero and number == 0 else format(number / scale + 0.0, pattern)

    return write


def _complex_writer(part: Callable[[float], str], width: int = 0) -> Callable[[complex], str]:
    def write(number: complex) -> str:
        sign = "-" if number.imag < 0 else "+"
        return f"{part(number.real)} {sign} {part(abs(number.imag)).rjust(width)}i"

    return write


def layout(array: Array, style: Format) -> Layout:
    if array.dtype.kind in "biu":
        longest = max(len(str(int(extreme))) for extreme in (array.min(), array.max()))
        return Layout(lambda number: str(int(number.real)), longest + 3)
    is_complex = array.dtype.kind == "c"
    parts = np.concatenate([array.real.ravel(), array.imag.ravel()]) if is_complex else array
    finite = parts[np.isfinite(parts)].astype(np.float64)
    largest = float(np.abs(finite).max(initial=0))
    if not is_complex and largest < _LARGEST_PLAIN_WHOLE and (finite == np.trunc(finite)).all():
        whole = _writer(".0f")
        return Layout(lambda number: whole(number.real), 6 if largest < 1000 else 12)
    decimals, exponent = style.decimals(array), 0
    ordinary = largest == 0 or 1e-3 < largest < (100 if style.long or is_complex else 1000)
    if style.notation == "g":
        pattern, width = f".{decimals + (not style.long)}g", decimals + 9
    elif style.notation == "e" or (array.size == 1 and not ordinary):
        pattern, width = f".{decimals}e", decimals + 9
    else:
        pattern, width = f".{decimals}f", decimals + (5 if style.long else 6)
        if not ordinary:
            exponent = math.floor(math.log10(largest))
            exponent = max(exponent + (exponent < 0), -307)
    part = _writer(pattern, 10.0**exponent, None if is_complex else "0")
    if is_complex:
        return Layout(_complex_writer(part, decimals + 2), 2 * width - 2 + 1, exponent)
    return Layout(lambda number: part(number.real), width, exponent)


def number_text(array: Array, style: Format) -> str:
    """One number, without padding."""
    return layout(array, style).write(array.item())


def page_lines(page: Array, plan: Layout, style: Format) -> list[str]:
    """The lines of a 2-D array, in blocks of as many columns as fit."""
    gap = [""] if style.loose else []
    lines = [f"   1.0e{plan.exponent:+03d} *", *gap] if plan.exponent else []
    count, fitting = page.shape[1], max(_LINE_WIDTH // plan.width, 1)
    for first in range(0, count, fitting):
        last = min(first + fitting, count)
        if count > fitting:
            title = f"Columns {first + 1} through {last}" if last > first + 1 else f"Column {last}"
            lines += [*(gap if first else []), f"  {title}", *gap]
        for row in page[:, first:last].tolist():
            lines.append("".join(f" {plan.write(number)}".rjust(plan.width) for number in row))
    return lines
