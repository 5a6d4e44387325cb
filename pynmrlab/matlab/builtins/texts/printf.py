"""Formatting values as `sprintf` does."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.texts.each import text_like
from pynmrlab.matlab.classes import numeric
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.values import HostObject, StringArray, Value, char_rows, is_char

_ESCAPE = re.compile(r"\\(?:x([0-9a-fA-F]{1,4})|([0-7]{1,3})|(.)|$)", re.DOTALL)
_ESCAPED = dict(zip("abfnrtv\\'\"", "\a\b\f\n\r\t\v\\'\"", strict=True))
_CONVERSION = re.compile(
    r"%(?:(\d+)\$)?([-+ 0#]*)(\d+|\*)?(?:\.(\d*|\*)(?!\d))?[lh]{0,2}([diuoxXfeEgGcs])|%%|%"
)

Item = float | int | str


class _Chars(str):
    """A char array: one item to %s, but one for each character to the other conversions."""


class _Conversion(NamedTuple):
    position: int
    flags: str
    width: str
    precision: str | None
    letter: str
    text_after: str


def unescape(text: str) -> str:
    """Text with escapes such as \\n and \\t resolved."""

    def resolve(match: re.Match[str]) -> str:
        if match[1] or match[2]:
            return chr(int(match[1], 16) if match[1] else int(match[2], 8))
        return _ESCAPED.get(match[3], match[0])

    return _ESCAPE.sub(resolve, text)


@lru_cache(maxsize=256)
def _parse(template: str) -> tuple[str, tuple[_Conversion, ...]]:
    """The leading text and the conversions. As in MATLAB, a stray % ends the format."""
    literals, found, end = [""], [], 0
    for match in _CONVERSION.finditer(template):
        literals[-1] += unescape(template[end : match.start()])
        end = match.end()
        if match[0] == "%":
            break
        if match[0] == "%%":
            literals[-1] += "%"
        else:
            found.append(match)
            literals.append("")
    else:
        literals[-1] += unescape(template[end:])
    return literals[0], tuple(
        _Conversion(int(match[1] or 0), match[2], match[3] or "", match[4], match[5], after)
        for match, after in zip(found, literals[1:], strict=True)
    )


def _items(value: Value) -> list[Item]:
    """An empty argument is one empty text: it uses up a conversion."""
    if type(value) is float:
        return [value]
    if is_char(value):
        text = value if isinstance(value, str) else char_rows(value.reshape(1, -1, order="F"))[0]
        return [_Chars(text) if text else ""]
    if isinstance(value, StringArray):
        return [*arguments.texts(value)] or [""]
    if isinstance(value, HostObject) and (number := value.as_number()) is not None:
        return [number]
    return numeric(value, "Each value").real.ravel(order="F").tolist() or [""]


def _convert(item: Item, flags: str, width: str, precision: str | None, letter: str) -> str:
    digits = "" if precision is None else f".{precision}"
    if isinstance(item, str):
        text = item[: int(precision or 0)] if digits and letter == "s" else item
    elif not math.isfinite(item):
        sign = "-" if item < 0 else "+" * ("+" in flags and item > 0)
        text = "NaN" if math.isnan(item) else f"{sign}Inf"
    elif letter in "feEgG":
        return f"%{flags}{width}{digits}{letter}" % item
    elif letter in "cs" and item == int(item) and 0 <= item < 0x110000:
        text = chr(int(item))
    elif letter in "cs" or item != int(item) or not -(2**63) * (letter in "di") <= item < 2**64:
        return f"%{flags}{width}{digits}e" % item
    else:
        return f"%{flags}{width}{digits}{letter}" % int(item)
    return text.ljust(int(width or 0)) if "-" in flags else text.rjust(int(width or 0))


def _next(pending: list[Item], *, as_text: bool, letter: str = "d") -> Item:
    item = pending.pop()
    if type(item) is _Chars and not as_text:
        if len(item) > 1 and letter == "c":
            pending.append(_Chars(item[1:]))
        else:
            pending.extend(map(ord, item[:0:-1]))
        return ord(item[0])
    return item


def _apply(conversion: _Conversion, pending: list[Item]) -> str:
    _, flags, width, precision, letter, _ = conversion
    if width == "*":
        count = int(_next(pending, as_text=False))
        flags, width = flags + "-" * (count < 0), str(abs(count))
    if precision == "*":
        precision = str(max(int(_next(pending, as_text=False)), 0)) if pending else None
    if len(width) > 4 or len(precision or "") > 4:
        check_size((1, int(width or 0) + int(precision or 0)), 64)
    item = _next(pending, as_text=letter == "s", letter=letter) if pending else ""
    return _convert(item, flags, width, precision, letter)


def format_text(template: str, values: Sequence[Value]) -> str:
    """`sprintf`: the format repeats while there are values, and stops where they run out."""
    start, conversions = _parse(template)
    if not conversions:
        return start
    if any(conversion.position for conversion in conversions):
        if not all(0 < conversion.position <= len(values) for conversion in conversions):
            raise MatlabError(f"Every conversion must be numbered, from 1$ to {len(values)}$.")
        values = [values[conversion.position - 1] for conversion in conversions]
    pending = [item for value in values for item in _items(value)][::-1]
    if not values or pending == [""]:
        pending = [""] * len(conversions)
    pieces = []
    while pending:
        pieces.append(start)
        for conversion in conversions:
            if not pending:
                break
            pieces += (_apply(conversion, pending), conversion.text_after)
    return "".join(pieces)


@builtin("sprintf")
def print_to_text(template: Value, *values: Value) -> Value:
    """text = sprintf(format, ...): values formatted with %d, %f, %g, %e, %s and the like."""
    return text_like(template, format_text(arguments.text(template, "The format"), values))
