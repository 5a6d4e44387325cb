"""The kinds of value that properties take. Each is stored as `get` returns it."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.values import (
    EMPTY,
    StringArray,
    Value,
    count_of,
    is_cell,
    is_char,
    is_text,
    make_cell,
    normalize,
)

BLACK = np.zeros((1, 3))
WHITE = np.ones((1, 3))
DARK = np.full((1, 3), 0.15)
_COLOR_NAMES = ("black", "blue", "green", "cyan", "red", "magenta", "yellow", "white")
COLOR_LETTERS = "kbgcrmyw"
# In this order, the bits of a colour's position are its red, green and blue.
_COLORS = {
    name: np.array([[code >> 2, code >> 1 & 1, code & 1]], float)
    for code, names in enumerate(zip(_COLOR_NAMES, COLOR_LETTERS, strict=True))
    for name in names
}
LINE_STYLES = ("-", "--", ":", "-.", "none")
MARKERS = ("none", *"o+*.x_|^v><", "square", "diamond", "pentagram", "hexagram")


class Property(NamedTuple):
    """`read(value, name)` gives the stored form; None is read-only. A default of None is auto."""

    read: Callable[[Value, str], Value] | None
    default: Value = None


def reals(value: Value, name: str) -> Array:
    """Real doubles in MATLAB's shape."""
    if is_char(value) and count_of(value):
        raise arguments.refusal(name, "numeric", value)
    array = arguments.floating(value, name)
    if array.dtype.kind == "c":
        raise arguments.refusal(name, "real (use real or abs)", value)
    return array.astype(float)


def flat(value: Value) -> Array:
    """A stored number or array as a vector."""
    return np.ravel(value, order="F")


def one_of(*words: str) -> Property:
    """The first word is the default."""
    return Property(lambda value, name: arguments.choice(value, words, name), words[0])


def switch(default: str) -> Property:
    def read(value: Value, name: str) -> str:
        if is_text(value):
            return arguments.choice(value, ("on", "off"), name)
        return "on" if arguments.scalar(value, name) else "off"

    return Property(read, default)


def number(default: float | None, low: float = -math.inf, high: float = math.inf) -> Property:
    def read(value: Value, name: str) -> float:
        result = float(arguments.scalar(reals(value, name), name))
        if not (math.isfinite(result) and low <= result <= high):
            bounds = f" from {low:g} to {high:g}" if math.isfinite(low) else ""
            raise arguments.refusal(name, f"a finite number{bounds}", value)
        return result

    return Property(read, default)


def numbers(*lengths: int, default: tuple[float, ...] | None = None) -> Property:
    """A row of finite numbers, with one of these lengths."""

    def read(value: Value, name: str) -> Value:
        row = flat(reals(value, name))
        if row.size not in lengths or not np.isfinite(row).all():
            raise arguments.refusal(name, " or ".join(map(str, lengths)) + " finite numbers", value)
        return normalize(row)

    return Property(read, default and np.array([default], float))


def _rectangle(value: Value, name: str) -> Value:
    row = flat(reals(value, name))
    if row.size != 4 or not np.isfinite(row).all() or min(row[2:]) <= 0:
        raise arguments.refusal(name, "[left bottom width height], with sizes above 0", value)
    return normalize(row)


def _limits(value: Value, name: str) -> Value:
    row = flat(reals(value, name))
    if row.size != 2 or not row[0] < row[1]:
        wanted = "two rising numbers (to turn an axis: set(gca, 'XDir', 'reverse'))"
        raise arguments.refusal(name, wanted, value)
    return normalize(row)


def _rising(value: Value, name: str) -> Value:
    row = flat(reals(value, name))
    if not (np.diff(row) > 0).all() or not np.isfinite(row).all():
        raise arguments.refusal(name, "a vector of rising numbers", value)
    return normalize(row) if row.size else EMPTY


def rgb(value: Value, name: str) -> Array:
    """A colour's name, letter, hex code or three numbers as a row; a fourth number is opacity."""
    if is_text(value):
        word = arguments.text(value).lower()
        if re.fullmatch(r"#([0-9a-f]{3}){1,2}", word):
            digits = word[1:] if len(word) == 7 else "".join(digit * 2 for digit in word[1:])
            return np.array([[part / 255 for part in bytes.fromhex(digits)]])
        if word in _COLORS:
            return _COLORS[word]
    elif count_of(value) in (3, 4):
        row = reals(value, name).reshape(1, -1)
        if ((row >= 0) & (row <= 1)).all():
            return row
    raise arguments.refusal(name, "a colour such as 'r', '#0072BD' or [0 0.5 1]", value)


def color(default: Value, *words: str) -> Property:
    """A colour, `none`, or one of these words."""

    def read(value: Value, name: str) -> Value:
        word = arguments.text(value).lower() if is_text(value) else ""
        return word if word in ("none", *words) else rgb(value, name)

    return Property(read, default)


def color_table(value: Value, name: str) -> Array:
    if is_text(value) or is_cell(value) or isinstance(value, StringArray):
        return np.vstack([rgb(word, name) for word in arguments.texts(value, name)])
    table = reals(value, name)
    if table.shape[1:] != (3,) or not table.size or not ((table >= 0) & (table <= 1)).all():
        raise arguments.refusal(name, "rows of red, green and blue from 0 to 1", value)
    return table


def lines_of(value: Value, name: str = "The text") -> list[str]:
    """Each text in a cell, char or string array, and each number, as a line."""
    if is_cell(value):
        return [line for item in flat(value) for line in lines_of(item, name) or [""]]
    if is_char(value) or isinstance(value, StringArray):
        return arguments.texts(value, name)
    return [f"{item:g}" for item in flat(reals(value, name))]


def text_column(lines: list[str]) -> Value:
    return make_cell(lines, (len(lines), 1))


def _string(value: Value, name: str) -> Value:
    lines = lines_of(value, name)
    return text_column(lines) if len(lines) > 1 else "".join(lines)


def _tick_labels(value: Value, name: str) -> Value:
    # Older scripts part the labels with bars.
    lines = value.split("|") if isinstance(value, str) and value else lines_of(value, name)
    return text_column(lines if count_of(value) else [])


READ_ONLY = Property(None)
ANYTHING = Property(lambda value, name: value, EMPTY)
TEXT = Property(arguments.text, "")
STRING = Property(_string, "")
TICK_LABELS = Property(_tick_labels)
RECTANGLE = Property(_rectangle)
LIMITS = Property(_limits)
RISING = Property(_rising)
ROW = Property(lambda value, name: normalize(flat(reals(value, name))), EMPTY)
MATRIX = Property(lambda value, name: normalize(reals(value, name)), EMPTY)
OPACITY = number(1.0, 0, 1)
INTERPRETER = one_of("tex", "latex", "none")
FONT_SIZE = number(None, 1, 1000)
FONT = {
    "FontName": Property(arguments.text),
    "FontSize": FONT_SIZE,
    "FontWeight": one_of("normal", "bold", "light", "demi")._replace(default=None),
    "FontAngle": one_of("normal", "italic", "oblique")._replace(default=None),
}
STROKE = {"LineStyle": one_of(*LINE_STYLES), "LineWidth": number(0.5, 0, 1000)}


def line_spec(value: Value) -> dict[str, Value] | None:
    """The properties that text such as 'r--o' stands for; None if it is no line spec."""
    if not is_text(value):
        return None
    text = arguments.text(value).replace(" ", "")
    patterns = {
        "Color": "|".join([*_COLOR_NAMES, f"[{COLOR_LETTERS}]"]),
        "LineStyle": r"--|-\.|-|:",
        "Marker": r"square|diamond|pentagram|hexagram|[o+*.x_|^v><sdph]",
    }
    found: dict[str, Value] = {}
    while text:
        matches = ((name, re.match(pattern, text)) for name, pattern in patterns.items())
        name, match = next(((n, m) for n, m in matches if m and n not in found), ("", None))
        if match is None:
            return None
        found[name], text = match[0], text[match.end() :]
    return {"LineStyle": "none"} | found if "Marker" in found else found
