"""Changing, cutting and padding texts."""

import re
from collections.abc import Callable

from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.texts.comparing import occurrences
from pynmrlab.matlab.builtins.texts.each import change_each, is_collection
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.values import Value, char_matrix, is_char, is_text

WHITE_SPACE = " \t\n\v\f\r"
_SIDES = ("both", "left", "right")


def _changing_case(name: str, rule: Callable[[str], str]) -> Callable[[Value], Value]:
    def change(text: str) -> str:
        changed = rule(text)
        if len(changed) == len(text):
            return changed
        return "".join(rule(char) if len(rule(char)) == 1 else char for char in text)

    def compute(x: Value) -> Value:
        return change_each(x, change) if is_char(x) or is_collection(x) else x

    return builtin(name, help=f"y = {name}(text): the text in {name} case.")(compute)


_CASES = (_changing_case("upper", str.upper), _changing_case("lower", str.lower))


@builtin("strtrim")
def trim(x: Value) -> Value:
    """y = strtrim(text): the text without white space at its ends."""
    if is_text(x) or is_collection(x):
        return change_each(x, lambda text: text.strip(WHITE_SPACE))
    rows = [row.rstrip(WHITE_SPACE) for row in arguments.texts(x)]
    margin = min((len(row) - len(row.lstrip(WHITE_SPACE)) for row in rows if row), default=0)
    return char_matrix([row[margin:] for row in rows])


@builtin("deblank")
def trim_end(x: Value) -> Value:
    """y = deblank(text): the text without white space and NUL at its end."""
    return change_each(x, lambda text: text.rstrip(WHITE_SPACE + "\0"))


def _side_and_character(rest: tuple[Value, ...], side: str, characters: str) -> tuple[str, str]:
    for value in rest:
        if len(arguments.text(value)) == 1:
            characters = arguments.text(value)
        else:
            side = arguments.choice(value, _SIDES, "The side")
    return side, characters


@builtin("strip")
def strip(x: Value, *rest: Value) -> Value:
    """y = strip(text, ['left' or 'right'], [character]): the text without it at its ends."""
    side, characters = _side_and_character(rest, "both", WHITE_SPACE)
    rule = {"both": str.strip, "left": str.lstrip, "right": str.rstrip}[side]
    return change_each(x, lambda text: rule(text, characters))


@builtin("pad")
def pad(x: Value, *rest: Value) -> Value:
    """y = pad(text, [n], ['left' or 'both'], [character]): the text filled to n characters."""
    width = max(map(len, arguments.texts(x)), default=0)
    if rest and not is_text(rest[0]):
        width, rest = arguments.sizes([1.0, rest[0]])[1], rest[1:]
    side, character = _side_and_character(rest, "right", " ")

    def fill(text: str) -> str:
        before = {"left": width, "both": (width + len(text)) // 2, "right": 0}[side]
        return text.rjust(before, character).ljust(width, character)

    return change_each(x, fill)


@builtin("strjust")
def justify(x: Value, side: Value = "right") -> Value:
    """y = strjust(text, ['left' or 'center']): each row moved to the right, left or centre."""
    name = arguments.choice(side, ["right", "left", "center"], "The side")
    filled = {"right": "left", "left": "right", "center": "both"}[name]
    return change_each(x, lambda text: pad(text.strip(" \0"), float(len(text)), filled))


@builtin("blanks")
def blanks(count: Value) -> Value:
    """text = blanks(n): n spaces."""
    return char_matrix([" " * arguments.sizes([1.0, count])[1]])


@builtin("newline")
def newline() -> Value:
    """text = newline: the line feed, char(10)."""
    return "\n"


@builtin("reverse")
def reverse(x: Value) -> Value:
    """y = reverse(text): the characters of each text in reverse order."""
    return change_each(x, lambda text: text[::-1])


@builtin("strrep")
def replace_overlapping(x: Value, old: Value, new: Value) -> Value:
    """y = strrep(text, old, new): every occurrence replaced, even where they overlap."""
    (pattern, *more), (replacement, *others) = arguments.texts(old), arguments.texts(new)
    if more or others:
        raise MatlabError("old and new must each be one text. For several, use replace.")

    def change(text: str) -> str:
        pieces, end = [], 0
        for start in occurrences(text, pattern):
            pieces += [text[end:start], replacement]
            end = start + len(pattern)
        return "".join(pieces) + text[end:]

    return change_each(x, change)


@builtin("replace")
def replace(x: Value, old: Value, new: Value) -> Value:
    """y = replace(text, old, new): every occurrence replaced. old and new may be cells."""
    patterns, replacements = arguments.texts(old, "old"), arguments.texts(new, "new")
    if len(replacements) not in (1, len(patterns)):
        raise arguments.refusal("new", f"one text or {len(patterns)}", new)
    table = dict(zip(patterns[::-1], replacements[::-1] * len(patterns), strict=False))
    either = re.compile("|".join(map(re.escape, filter(None, patterns))) or "(?!)")
    return change_each(x, lambda text: either.sub(lambda match: table[match[0]], text))


@builtin("erase")
def erase(x: Value, old: Value) -> Value:
    """y = erase(text, old): the text without any occurrence of old."""
    return replace(x, old, "")


def _span(text: str, marker: Value) -> tuple[int, int] | None:
    """Where a marker first stands: a text, or the character at a position."""
    if is_text(marker):
        start = text.find(arguments.text(marker))
        return None if start < 0 else (start, start + len(arguments.text(marker)))
    position = arguments.integer(marker, "The position", least=0)
    if position > len(text) + 1:
        raise arguments.refusal("The position", f"at most {len(text)}", marker)
    return max(position - 1, 0), position


@builtin("extractBefore")
def part_before(x: Value, marker: Value) -> Value:
    """y = extractBefore(text, marker or position): what comes before it; else empty."""
    return change_each(x, lambda text: text[: span[0]] if (span := _span(text, marker)) else "")


@builtin("extractAfter")
def part_after(x: Value, marker: Value) -> Value:
    """y = extractAfter(text, marker or position): what comes after it; else empty."""
    return change_each(x, lambda text: text[span[1] :] if (span := _span(text, marker)) else "")
