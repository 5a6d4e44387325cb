"""Joining and splitting texts."""

import re

import numpy as np

from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import Lanes, column, flat
from pynmrlab.matlab.builtins.texts.each import (
    change_each,
    is_collection,
    text_like,
    texts_like,
)
from pynmrlab.matlab.builtins.texts.editing import WHITE_SPACE
from pynmrlab.matlab.builtins.texts.patterns import compile_pattern
from pynmrlab.matlab.builtins.texts.printf import unescape
from pynmrlab.matlab.classes import convert
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.values import (
    StringArray,
    Value,
    char_matrix,
    count_of,
    is_text,
    make_cell,
    normalize,
    shape_of,
    to_array,
)


def as_characters(value: Value) -> Value:
    """Numbers taken as character codes; any text as it is."""
    return value if is_collection(value) else normalize(convert(to_array(value), "char"))


def string_among(values: tuple[Value, ...]) -> Value:
    """A string among the values, if there is one, as the model for a result."""
    return next((value for value in values if isinstance(value, StringArray)), None)


def _side_by_side(parts: tuple[Value, ...], *, trim_rows: bool) -> Value:
    plain, joined = not any(map(is_collection, parts)), make_cell([""])
    for part in parts:
        texts = arguments.texts(as_characters(part), "Each part")
        if trim_rows and not is_collection(part) and string_among(parts) is None:
            texts = [text.rstrip(WHITE_SPACE) for text in texts]
        cell = make_cell(texts, shape_of(part) if is_collection(part) else (len(texts), 1))
        if cell.shape != joined.shape and 1 not in (cell.size, joined.size):
            raise MatlabError("The parts must have one size, or be single texts.")
        joined = joined + cell
    if plain:
        return char_matrix(list(flat(joined))) if joined.size > 1 else joined.item()
    return texts_like(string_among(parts), flat(joined), joined.shape)


@builtin("strcat")
def concatenate_texts(first: Value, *others: Value) -> Value:
    """y = strcat(a, b, ...): texts side by side. Char arrays lose their trailing white space."""
    return _side_by_side((first, *others), trim_rows=True)


@builtin("append")
def append(first: Value, *others: Value) -> Value:
    """y = append(a, b, ...): texts side by side, with all their white space."""
    return _side_by_side((first, *others), trim_rows=False)


@builtin("strvcat")
def stack_texts(*parts: Value) -> Value:
    """y = strvcat(a, b, ...): the texts that are not empty, as rows padded with spaces."""
    return char_matrix([row for x in parts for row in arguments.texts(as_characters(x)) if row])


def _interleaved(texts: list[str], delimiters: list[str]) -> str:
    if len(delimiters) == 1:
        return delimiters[0].join(texts)
    if len(delimiters) != len(texts) - 1:
        raise MatlabError(f"Give one delimiter or {len(texts) - 1}, not {len(delimiters)}.")
    return "".join(map(str.__add__, texts, [*delimiters, ""]))


@builtin("strjoin")
def join_all(parts: Value, delimiter: Value = " ") -> Value:
    """text = strjoin(cell, [delimiter]): the texts joined into one, by default with spaces."""
    if not is_collection(parts):
        raise arguments.refusal("The first argument", "a cell of texts", parts)
    between = arguments.texts(delimiter, "The delimiter")
    between = [unescape(between[0])] if is_text(delimiter) else between
    return text_like(parts, _interleaved(arguments.texts(parts), between))


@builtin("join")
def join(parts: Value, delimiter: Value = " ", dimension: Value = None) -> Value:
    """y = join(texts, [delimiter], [dim]): texts joined along the last dimension longer than 1."""
    if not is_collection(parts):
        return arguments.text(parts)
    if isinstance(delimiter, float):
        delimiter, dimension = " ", delimiter
    shape, between = shape_of(parts), arguments.texts(delimiter, "The delimiter")
    last = max((axis for axis, length in enumerate(shape) if length != 1), default=1)
    lanes = Lanes(make_cell(arguments.texts(parts), shape), dimension or last + 1.0)
    joined = np.empty(lanes.data.shape[:-1], object)
    for place in np.ndindex(joined.shape):
        joined[place] = _interleaved(list(lanes.data[place]), between)
    return texts_like(parts, flat(lanes.collapse(joined)), lanes.collapse(joined).shape)


def _either(delimiters: list[str]) -> str:
    return "|".join(map(re.escape, filter(None, delimiters))) or "(?!)"


@builtin("strsplit", outputs=2)
def split_row(x: Value, *rest: Value) -> Value:
    """[parts, found] = strsplit(text, [delimiters], ['CollapseDelimiters', false]): a row."""
    text, count = arguments.text(x), len(rest) % 2
    chosen = arguments.options(rest[count:], CollapseDelimiters=True, DelimiterType="Simple")
    delimiters = arguments.texts(rest[0], "The delimiter") if count else list(WHITE_SPACE)
    if arguments.choice(chosen["DelimiterType"], ["Simple", "RegularExpression"]) == "Simple":
        pattern = _either(sorted(map(unescape, delimiters), key=len, reverse=True))
    else:
        pattern = compile_pattern("|".join(delimiters), 0).pattern
    repeat = "+" if arguments.scalar(chosen["CollapseDelimiters"]) else ""
    found = [match for match in re.finditer(f"(?:{pattern}){repeat}", text) if match[0]]
    edges = [0, *(edge for match in found for edge in match.span()), len(text)]
    parts = (text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))
    return texts_like(x, parts), texts_like(x, (match[0] for match in found))


@builtin("split")
def split(x: Value, delimiters: Value = None) -> Value:
    """parts = split(text, [delimiters]): a column of parts; for several texts, a row each."""
    pattern = r"\s+" if delimiters is None else _either(arguments.texts(delimiters))
    table = [re.split(pattern, text) for text in arguments.texts(x)]
    if len({len(parts) for parts in table}) > 1:
        raise MatlabError("Every text must hold the same number of delimiters.")
    shape = shape_of(x) if is_collection(x) else (len(table), 1)
    while shape and shape[-1] == 1:
        shape = shape[:-1]
    by_part = [part for parts in zip(*table, strict=True) for part in parts]
    return normalize(texts_like(x, by_part, (*shape, len(table[0]) if table else 0, 1)))


@builtin("splitlines")
def split_lines(x: Value) -> Value:
    """lines = splitlines(text): a column of its lines."""
    return split(x, make_cell(["\r\n", "\n", "\r"]))


@builtin("strtok", outputs=2)
def first_token(x: Value, delimiters: Value = WHITE_SPACE + "\0") -> Value:
    """[token, rest] = strtok(text, [characters]): the first word, and all that follows it."""
    inside = re.escape("".join(arguments.texts(as_characters(delimiters))))
    start = re.compile(f"[{inside}]*([^{inside}]*)(.*)" if inside else "(.*)()", re.DOTALL)
    if not (count_of(x) or is_collection(x)):
        return "", ""
    return change_each(x, lambda t: start.split(t)[1]), change_each(x, lambda t: start.split(t)[2])


@builtin("extractBetween")
def parts_between(x: Value, start: Value, end: Value) -> Value:
    """parts = extractBetween(text, a, b): what lies between two markers or positions."""
    if is_text(start):
        left, right = (re.escape(arguments.text(marker)) for marker in (start, end))
        table = [re.findall(f"{left}(.*?){right}", text, re.DOTALL) for text in arguments.texts(x)]
    else:
        first, last = arguments.integer(start, "a", least=1), arguments.integer(end, "b", least=0)
        if any(last > len(text) for text in arguments.texts(x)):
            raise arguments.refusal("b", "within the text", end)
        table = [[text[first - 1 : last]] for text in arguments.texts(x)]
    if len(table) == 1:
        return texts_like(x, table[0], column(make_cell(table[0])).shape)
    if any(len(found) != 1 for found in table):
        raise MatlabError("Of several texts, each must hold the markers just once.")
    return texts_like(x, (found[0] for found in table), shape_of(x))
