"""Reading columns of numbers and words."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pynmrlab.base.text import read_text
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import MANY, builtin
from pynmrlab.matlab.builtins.numerics.lanes import column
from pynmrlab.matlab.builtins.system.folders import path_of
from pynmrlab.matlab.builtins.system.open_files import OpenFiles
from pynmrlab.matlab.builtins.texts.printf import unescape
from pynmrlab.matlab.builtins.texts.scanning import FLOAT, character_set, float_of
from pynmrlab.matlab.classes import convert
from pynmrlab.matlab.concatenation import concatenate
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.values import (
    Value,
    char_matrix,
    class_of,
    count_of,
    is_text,
    make_cell,
    normalize,
)

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter

_PIECE = re.compile(
    r"%(\*?)(\d*)([du](?:8|16|32|64)?|f(?:32|64)?|[nsqc]|\[\^?\]?[^\]]*\])|[^%\s]+|%\S*"
)
_LINE_END = r"\r\n|\r|\n"
_DEFAULTS = {
    "Delimiter": "",
    "HeaderLines": 0.0,
    "CommentStyle": "",
    "Whitespace": " \\b\\t",
    "MultipleDelimsAsOne": False,
    "EmptyValue": math.nan,
    "TreatAsEmpty": "",
    "CollectOutput": False,
    "ReturnOnError": True,
}


class _Field(NamedTuple):
    pattern: re.Pattern[str]
    # A numeric class, "cell" or "char"; or "" for text that must stand there.
    kind: str
    kept: bool = False
    width: int = 0


class _Scanner:
    """The format and the options of one call, as regular expressions."""

    def __init__(self, chosen: dict[str, Value]) -> None:
        marks = chosen["Delimiter"]
        delimiters = (
            [*unescape(arguments.text(marks))]
            if is_text(marks)
            else [*map(unescape, arguments.texts(marks))]
        )
        white = set(unescape(arguments.text(chosen["Whitespace"]))) - set(delimiters)
        self.space = f"[{re.escape(''.join(sorted(white)))}]" if white else "(?!)"
        self.delimiter = "|".join(map(re.escape, sorted(delimiters, key=len, reverse=True)))
        comment = [re.escape(text) for text in arguments.texts(chosen["CommentStyle"]) if text]
        rest_of_line = f"{comment[0]}[^\r\n]*" if len(comment) == 1 else "(?s:.*?)".join(comment)
        blank = f"(?:{self.space}|{rest_of_line or '(?!)'})"
        runs = bool(arguments.scalar(chosen["MultipleDelimsAsOne"]))
        either = self.delimiter or "(?!)"
        extra = f"|{either}" if runs else ""
        self.between_rows = re.compile(f"(?:{blank}|{_LINE_END}{extra})*")
        self.before = re.compile(f"(?:{blank}{extra})*") if self.delimiter else self.between_rows
        self.after = re.compile(f"{blank}*(?:{_LINE_END}|{either})?")
        self.ending = f"{self.delimiter or self.space}|[\r\n]"
        self.missing = [re.escape(text) for text in arguments.texts(chosen["TreatAsEmpty"]) if text]
        self.empty_value = arguments.scalar(chosen["EmptyValue"], "EmptyValue")

    def field(self, piece: re.Match[str]) -> _Field:
        letter, width = piece[3], int(piece[2] or 0)
        if not letter:
            if piece[0][0] == "%":
                raise UnsupportedError(
                    f"The conversion {piece[0]}", "Use %f, %d, %s, %q or %[...]."
                )
            return _Field(re.compile(re.escape(piece[0])), "")
        word, kind = f"(?:(?!{self.ending}).)*", "cell"
        if letter[0] in "dufn":
            pattern = "|".join([f"({FLOAT})", *self.missing, f"(?={self.ending}|$)"])
            floats = "single" if letter == "f32" else "double"
            kind = {"d": "int", "u": "uint"}.get(letter[0], "") + (letter[1:] or "32")
            kind = floats if letter[0] in "fn" else kind
        elif letter == "c":
            pattern, kind, width = "(.+)", "char", width or 1
        elif letter[0] == "[":
            pattern = f"({character_set(letter[1:-1].replace(chr(10), chr(10) + chr(13)))}*)"
        else:
            pattern = f'("(?:[^"]|"")*"|{word})' if letter == "q" else f"({word})"
            kind = "quoted" if letter == "q" else kind
        return _Field(re.compile(pattern), kind, not piece[1], width)

    def rows(
        self, text: str, position: int, fields: list[_Field], most: float
    ) -> tuple[list[list[str | None]], int, bool]:
        """Each field's texts, where the reading ended, and whether a field would not match."""
        found: list[list[str | None]] = [[] for _ in fields]
        count = 0
        while count < most:
            start = position = _past(self.between_rows, text, position)
            for place, field in enumerate(fields):
                position = _past(self.before, text, position)
                if position >= len(text):
                    return self._completed(found, text), position, False
                match = field.pattern.match(
                    text, position, position + field.width if field.width else len(text)
                )
                if match is None:
                    return found, position, True
                position = match.end()
                found[place].append(match[1] if field.kind else None)
                following = fields[place + 1 : place + 2]
                if field.kind and not (
                    following
                    and not following[0].kind
                    and following[0].pattern.match(text, position)
                ):
                    position = _past(self.after, text, position)
            if position == start:
                return [entries[:count] for entries in found], position, True
            count += 1
        return found, position, False

    def _completed(self, found: list[list[str | None]], text: str) -> list[list[str | None]]:
        """A short last row is filled up if its line is ended."""
        if not re.search(f"(?:[\r\n]|{self.delimiter or '(?!)'})$", text[-10:]):
            return found
        return [entries + [None] * (len(found[0]) - len(entries)) for entries in found]

    def column(
        self, field: _Field, entries: list[str | None], decoded: Callable[[str], str]
    ) -> Value:
        if field.kind not in ("cell", "quoted", "char"):
            numbers = [float_of(entry) if entry else self.empty_value for entry in entries]
            return normalize(convert(column(np.array(numbers)), field.kind))
        texts = [decoded(entry or "") for entry in entries]
        if field.kind == "quoted":
            texts = [t[1:-1].replace('""', '"') if t.startswith('"') else t for t in texts]
        return char_matrix(texts) if field.kind == "char" else make_cell(texts, (len(texts), 1))


def _past(pattern: re.Pattern[str], text: str, position: int) -> int:
    match = pattern.match(text, position)
    return match.end() if match else position


def _columns(
    text: str,
    position: int,
    template: Value,
    rest: Sequence[Value],
    decoded: Callable[[str], str] = str,
) -> tuple[list[Value], int]:
    most = arguments.scalar(rest[0], "The number of rows") if len(rest) % 2 else math.inf
    chosen = arguments.options(rest[len(rest) % 2 :], **_DEFAULTS)
    headings = arguments.integer(chosen["HeaderLines"], "HeaderLines", least=0)
    position = _past(re.compile(f"(?:[^\r\n]*(?:{_LINE_END}|$)){{0,{headings}}}"), text, position)
    scanner, layout = (
        _Scanner(chosen),
        unescape(arguments.text(template)) if count_of(template) else "",
    )
    if not layout:
        line = re.split(_LINE_END, text[_past(scanner.between_rows, text, position) :], maxsplit=1)[
            0
        ]
        layout = "%f" * len(re.split(scanner.delimiter or r"\s+", line.strip()))
    fields = [scanner.field(piece) for piece in _PIECE.finditer(layout)]
    found, end, failed = scanner.rows(text, position, fields, most if most >= 0 else math.inf)
    if failed and not arguments.scalar(chosen["ReturnOnError"]):
        raise MatlabError(f"The format does not fit '{text[end : end + 30].splitlines()[0]}'.")
    columns = [
        scanner.column(f, entries, decoded)
        for f, entries in zip(fields, found, strict=True)
        if f.kept
    ]
    if arguments.scalar(chosen["CollectOutput"]):
        columns = [normalize(concatenate(1, list(run))) for _, run in groupby(columns, class_of)]
    return columns, end


@builtin("textscan", outputs=2)
def scan_columns(
    source: Value, template: Value = "", *rest: Value, interpreter: Interpreter
) -> Value:
    """C = textscan(fid or text, format, [n], ['Delimiter', d], ['HeaderLines', n], ...): columns.

    Also CommentStyle, Whitespace, MultipleDelimsAsOne, EmptyValue, TreatAsEmpty, CollectOutput and
    ReturnOnError.
    """
    if is_text(source):
        columns, end = _columns(arguments.text(source), 0, template, rest)
    else:
        file = interpreter.state(OpenFiles).get(source)
        columns, end = _columns(*file.content(), template, rest, file.decoded)
        file.advance(end)
    return make_cell(columns), end


@builtin("strread", outputs=MANY)
def read_from_text(source: Value, template: Value = "", *rest: Value) -> Value:
    """[a, b, ...] = strread(text, format, ...): as textscan, with one output for each column."""
    styles = {"matlab": "%", "shell": "#", "c++": "//", "c": make_cell(["/*", "*/"])}
    given = [styles.get(value, value) if isinstance(value, str) else value for value in rest]
    count, layout = len(rest) % 2, arguments.text(template, "The format")
    defaults = ("EmptyValue", 0.0, "ReturnOnError", False, "CollectOutput", not layout)
    layout = re.sub(r"(%\*?\d*)[du]", r"\1f", layout)
    settings = [*given[:count], *defaults, *given[count:]]
    return tuple(_columns(arguments.text(source), 0, layout, settings)[0])


@builtin("textread", outputs=MANY)
def read_from_file(name: Value, template: Value = "", *rest: Value) -> Value:
    """[a, b, ...] = textread(file, format, ...): strread of a file's text."""
    return read_from_text(read_text(path_of(name)), template, *rest)
