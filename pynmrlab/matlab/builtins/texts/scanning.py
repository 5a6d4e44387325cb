"""Reading values out of text as `sscanf` does."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import flat, real
from pynmrlab.matlab.builtins.texts.printf import unescape
from pynmrlab.matlab.classes import convert
from pynmrlab.matlab.errors import UnsupportedError
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.values import EMPTY, Value, is_char, to_array

FLOAT = r"[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d+)?|(?i:inf(?:inity)?|nan))"
_DIRECTIVE = re.compile(
    r"%(\*?)(\d*)(?:\.\d+)?[lh]{0,2}([diuoxfegscEGX]|\[\^?\]?[^\]]*\])|%%|\s+|[^%]|%", re.DOTALL
)
_SPACE = re.compile(r"\s*", re.ASCII)
_FIELDS = {
    "d": r"[+-]?\d+",
    "u": r"[+-]?\d+",
    "i": r"[+-]?(?:0[xX][\da-fA-F]+|0[0-7]*|\d+)",
    "o": r"[0-7]+",
    "x": r"(?:0[xX])?[\da-fA-F]+",
    "s": r"\S+",
    "c": r"(?s:.+)",
    **dict.fromkeys("feg", FLOAT),
}


class _Directive(NamedTuple):
    pattern: re.Pattern[str]
    letter: str = ""
    width: int = 0
    skips_space: bool = True


def character_set(inside_brackets: str) -> str:
    """The regular expression for a conversion such as %[a-z] or %[^,]."""
    return "[{}]".format(re.sub(r"[\\\[\]&~|]", r"\\\g<0>", inside_brackets))


def float_of(text: str) -> float:
    """A match of `FLOAT`, whose exponent may be written with D, as Fortran does."""
    return float(text.lower().replace("d", "e"))


@lru_cache(maxsize=64)
def _parse(template: str) -> tuple[_Directive, ...]:
    directives = []
    for match in _DIRECTIVE.finditer(unescape(template)):
        if match[0] == "%":
            raise UnsupportedError(f"A conversion in '{template}'", "Use %d, %f, %s, %c or %[...].")
        if not match[3]:
            literal = "" if match[0].isspace() else re.escape(match[0][0])
            directives.append(_Directive(re.compile(literal)))
            continue
        letter = match[3][0].lower()
        pattern = character_set(match[3][1:-1]) + "+" if letter == "[" else _FIELDS[letter]
        width = int(match[2] or letter == "c")
        kept = "" if match[1] else letter
        directives.append(
            _Directive(re.compile(pattern, re.ASCII), kept, width, letter not in "c[")
        )
    return tuple(directives)


def _numbers(field: str, letter: str) -> list[float]:
    if letter in "sc[":
        return [*map(ord, field)]
    if letter in "feg":
        return [float_of(field)]
    base = {"o": 8, "x": 16}.get(letter, 10)
    if letter == "i" and field.lstrip("+-").startswith("0"):
        base = 16 if "x" in field.lower() else 8
    return [int(field, base)]


def requested_size(size: Value) -> tuple[float, int | None]:
    """The most values that a size argument asks for, and the number of rows if it gives one."""
    lengths = flat(real(size, "The size")).tolist()
    if len(lengths) not in (1, 2) or not min(lengths) >= 0 or math.isinf(sum(lengths[:-1])):
        raise arguments.refusal("The size", "n, Inf, [m n] or [m Inf]", size)
    return math.prod(lengths) if all(lengths) else 0, int(lengths[0]) if lengths[1:] else None


def in_rows(values: Value, rows: int | None) -> Value:
    """A column; or so many rows, filled up with zeros."""
    if not values.size:
        return values.reshape(0, 0)
    if rows is None or values.size < rows:
        return values.reshape(-1, 1)
    check_size((rows, -(-values.size // rows)))
    return np.pad(values, (0, -values.size % rows)).reshape(rows, -1, order="F")


def scan(text: str, position: int, template: str, size: Value) -> tuple[Value, int, int]:
    """The values from `position` on, the count of conversions, and where the reading stopped."""
    directives, (most, rows) = _parse(template), requested_size(size)
    values: list[float] = []
    count, moving = 0, True
    while moving and count < most:
        start = position
        for pattern, letter, width, skips_space in directives:
            if letter and count >= most:
                break
            if skips_space and (space := _SPACE.match(text, position)):
                position = space.end()
            match = pattern.match(text, position, position + width if width else len(text))
            if match is None:
                start = position
                break
            position = match.end()
            if letter:
                values += _numbers(match[0], letter)
                count += 1
        moving = position > start
    letters = {directive.letter for directive in directives} - {""}
    if letters and letters <= set("sc["):
        chars = convert(in_rows(np.array(values, float), rows), "char")
        return chars.T if rows is None else chars, count, position
    return in_rows(np.array(values, float), rows) if values else EMPTY, count, position


@builtin("sscanf", outputs=4)
def scan_text(x: Value, template: Value, size: Value = math.inf) -> Value:
    """[A, count, message, next] = sscanf(text, format, [size]): the values that the text holds."""
    text = (
        "".join(flat(to_array(x))) if is_char(x) and not isinstance(x, str) else arguments.text(x)
    )
    values, count, end = scan(text, 0, arguments.text(template, "The format"), size)
    failed = text[end:].strip() and count < requested_size(size)[0]
    return values, count, "Matching failure in format." if failed else "", end + 1
