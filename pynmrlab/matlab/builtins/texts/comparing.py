"""Comparing and searching texts, and classifying characters."""

import re
import unicodedata
from collections.abc import Callable

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import column, flat
from pynmrlab.matlab.builtins.texts.each import is_collection, measure_each
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.values import (
    EMPTY,
    StringArray,
    Value,
    is_char,
    is_text,
    make_cell,
    normalize,
    shape_of,
    size_text,
    to_array,
)


def _same(a: Value, b: Value, *, fold: bool, count: int | None) -> bool:
    if is_text(a) and is_text(b):
        first, second = arguments.text(a)[:count], arguments.text(b)[:count]
        return first.lower() == second.lower() if fold else first == second
    if not (is_char(a) and is_char(b) and shape_of(a) == shape_of(b)):
        return False
    first, second = ("".join(flat(value)) for value in (a, b))
    return _same(first, second, fold=fold, count=count)


def _candidates(value: Value) -> Array:
    if is_collection(value):
        return to_array(value)
    return column(make_cell(arguments.texts(value) if is_char(value) else [value]))


def _compare(a: Value, b: Value, *, fold: bool, count: int | None = None) -> Value:
    if not (is_collection(a) or is_collection(b)):
        return _same(a, b, fold=fold, count=count)
    left, right = _candidates(a), _candidates(b)
    if left.size == right.size and not (is_collection(a) and is_collection(b)):
        shape = shape_of(a if is_collection(a) else b)
        left, right = left.reshape(shape, order="F"), right.reshape(shape, order="F")
    if left.shape != right.shape and 1 not in (left.size, right.size):
        sizes = f"{size_text(left.shape)} and {size_text(right.shape)}"
        raise MatlabError(f"The arrays must have one size, or one be a single text: not {sizes}.")
    test = np.frompyfunc(lambda x, y: _same(x, y, fold=fold, count=count), 2, 1)
    return np.asarray(test(left, right), bool)


@builtin("strcmp")
def same_text(a: Value, b: Value) -> Value:
    """tf = strcmp(a, b): whether texts are the same."""
    return a == b if type(a) is str and type(b) is str else _compare(a, b, fold=False)


@builtin("strcmpi")
def same_letters(a: Value, b: Value) -> Value:
    """tf = strcmpi(a, b): whether texts are the same but for letter case."""
    return _compare(a, b, fold=True)


@builtin("strncmp")
def same_beginning(a: Value, b: Value, count: Value) -> Value:
    """tf = strncmp(a, b, n): whether the first n characters are the same."""
    return _compare(a, b, fold=False, count=arguments.integer(count, "n", least=0))


@builtin("strncmpi")
def same_first_letters(a: Value, b: Value, count: Value) -> Value:
    """tf = strncmpi(a, b, n): whether the first n characters are the same but for letter case."""
    return _compare(a, b, fold=True, count=arguments.integer(count, "n", least=0))


def _search(name: str, what: str, rule: Callable[[str, list[str]], float]) -> Callable[..., Value]:
    def compute(x: Value, patterns: Value, *rest: Value) -> Value:
        ignore = arguments.scalar(arguments.options(rest, IgnoreCase=False)["IgnoreCase"])
        fold = str.lower if ignore else str
        wanted = [fold(pattern) for pattern in arguments.texts(patterns, "The pattern")]
        kind = float if name == "count" else bool
        return measure_each(x, lambda text: rule(fold(text), wanted), kind)

    return builtin(name, help=f"{name}(text, patterns, ['IgnoreCase', true]): {what}.")(compute)


_SEARCHES = (
    _search("contains", "whether one occurs", lambda text, parts: any(p in text for p in parts)),
    _search("startsWith", "whether one begins it", lambda text, parts: text.startswith((*parts,))),
    _search("endsWith", "whether one ends it", lambda text, parts: text.endswith((*parts,))),
    _search("matches", "whether one is all of it", lambda text, parts: text in parts),
    _search("count", "how often they occur", lambda text, parts: sum(map(text.count, parts))),
)


def occurrences(text: str, pattern: str) -> list[int]:
    """Every place, from 0, where the pattern starts, even where they overlap."""
    found = re.finditer(f"(?={re.escape(pattern)})", text) if pattern else ()
    return [match.start() for match in found]


def _places(text: str, pattern: str) -> Value:
    found = occurrences(text, pattern)
    return normalize(np.array(found) + 1.0) if found else EMPTY


def _spelt(a: Value, b: Value) -> list[str]:
    """Two vectors of numbers as texts, with one character for each distinct number."""
    first, second = (flat(arguments.floating(value)) for value in (a, b))
    codes = np.unique(np.concatenate([first, second]), return_inverse=True, equal_nan=False)[1]
    return ["".join(map(chr, part)) for part in np.split(codes, [first.size])]


@builtin("strfind")
def find_text(x: Value, pattern: Value) -> Value:
    """k = strfind(text, pattern): where the pattern starts; for a cell, a cell of those."""
    if is_text(x) and is_text(pattern):
        return _places(arguments.text(x), arguments.text(pattern))
    if is_collection(x):
        wanted = arguments.text(pattern, "The pattern")
        return make_cell((_places(text, wanted) for text in arguments.texts(x)), shape_of(x))
    if shape_of(x)[0] > 1:
        raise arguments.refusal("The text", "a row", x)
    return _places(*_spelt(x, pattern))


@builtin("findstr")
def find_shorter(a: Value, b: Value) -> Value:
    """k = findstr(a, b): where the shorter text starts in the longer."""
    return find_text(*sorted((a, b), key=lambda value: -to_array(value).size))


@builtin("strmatch")
def match_beginning(start: Value, candidates: Value, flag: Value = None) -> Value:
    """k = strmatch(text, list, ['exact']): which rows or cells begin with the text."""
    wanted, rows = (arguments.texts(start) or [""])[0], arguments.texts(candidates)
    if flag is not None and arguments.choice(flag, ["exact"]):
        hits = [row.rstrip(" \0") == wanted.rstrip(" \0") for row in rows]
    else:
        hits = [row.startswith(wanted) for row in rows]
    return column(np.flatnonzero(hits) + 1.0)


@builtin("validatestring")
def validate_text(x: Value, allowed: Value) -> Value:
    """name = validatestring(text, names): the one name that the text begins."""
    names = arguments.texts(allowed)
    matches = sorted((n for n in names if n.lower().startswith(arguments.text(x).lower())), key=len)
    if not matches or not all(name.lower().startswith(matches[0].lower()) for name in matches):
        raise arguments.refusal("The text", f"one of {', '.join(names)}", x)
    return matches[0]


@builtin("strlength")
def text_length(x: Value) -> Value:
    """n = strlength(text): the number of characters in each text."""
    return measure_each(x, len, float)


_KINDS: dict[str, Callable[[str], bool]] = {
    "alpha": str.isalpha,
    "digit": str.isdecimal,
    "alphanum": str.isalnum,
    "upper": str.isupper,
    "lower": str.islower,
    "wspace": lambda char: char.isspace() and char not in "\xa0\u2007\u202f",
    "punct": lambda char: unicodedata.category(char)[0] == "P",
    "xdigit": lambda char: char in "0123456789abcdefABCDEF",
    "cntrl": lambda char: unicodedata.category(char) == "Cc",
    "print": str.isprintable,
}


@builtin("isstrprop")
def is_of_kind(x: Value, kind: Value) -> Value:
    """tf = isstrprop(text, kind): which characters are 'alpha', 'digit', 'upper', 'wspace'..."""
    test = _KINDS[arguments.choice(kind, _KINDS, "The kind")]
    if isinstance(x, StringArray) and is_text(x):
        x = arguments.text(x)
    if is_collection(x):
        return make_cell((normalize(is_of_kind(t, kind)) for t in arguments.texts(x)), shape_of(x))
    if not is_char(x):
        return np.zeros(shape_of(x), bool)
    codes, places = np.unique(to_array(x).view(np.uint32), return_inverse=True)
    return np.array([test(chr(code)) for code in codes], bool)[places].reshape(shape_of(x))


@builtin("isspace")
def is_space(x: Value) -> Value:
    """tf = isspace(text): which characters are white space."""
    return is_of_kind(x, "wspace")


@builtin("isletter")
def is_letter(x: Value) -> Value:
    """tf = isletter(text): which characters are letters."""
    return is_of_kind(x, "alpha")
