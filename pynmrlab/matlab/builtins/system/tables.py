"""Text files of numbers."""

from __future__ import annotations

import math
import re
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.files import atomic_write, write_failure
from pynmrlab.base.text import read_text
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import given
from pynmrlab.matlab.builtins.system.folders import cause_of, path_of
from pynmrlab.matlab.builtins.system.open_files import OpenFile
from pynmrlab.matlab.builtins.texts.numbers import parse_number
from pynmrlab.matlab.builtins.texts.printf import format_text, unescape
from pynmrlab.matlab.classes import numeric
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.values import StringArray, Value, is_char, is_text, make_cell, normalize

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter

_NAMED_DELIMITERS = {"comma": ",", "tab": "\t", "space": " ", "semi": ";", "bar": "|"}
_DECIMAL_COMMA = re.compile(r"\d,\d")
_OTHER_SEPARATOR = re.compile(r"[\d.](?: *[;\t] *| +)[-+\d.]")

Lines = list[tuple[int, str]]


def numbered_lines(path: Path, skipped: int = 0) -> Lines:
    """The lines after the first few that are not blank, each with its number."""
    lines = enumerate(read_text(path).rstrip("\x1a").split("\n"), 1)
    return [(number, line) for number, line in lines if number > skipped and line.strip()]


def refuse_decimal_commas(path: Path, lines: Lines) -> None:
    """1,5;2,5 could be two numbers or four, and a guess would give wrong numbers."""
    for number, line in lines:
        if _DECIMAL_COMMA.search(line) and _OTHER_SEPARATOR.search(line):
            raise MatlabError(
                f"{path}, line {number}, seems to have decimal commas: '{line.strip()[:40]}'. "
                "Save it with decimal points, or use readmatrix with 'DecimalSeparator', ','."
            )


def _cell(field: str) -> complex | None:
    """The number in a field, or None."""
    try:
        return None if "_" in field else float(field)
    except ValueError:
        number = parse_number(field.strip().strip('"').replace("\u2212", "-"))
        return None if "," in field or number != number else number


def number_in(field: str, path: Path, line: int) -> complex:
    """The number in a field, or a refusal that says where it stands."""
    number = _cell(field)
    if number is None:
        raise MatlabError(
            f"{path}, line {line}: '{field.strip()[:40]}' is not a number. "
            "Skip the headings, give the delimiter, or use readmatrix."
        )
    return number


def _delimiter(path: Path, lines: Lines) -> str:
    """The separator that the last line uses, as headings come first; '' for white space."""
    refuse_decimal_commas(path, lines[-50:])
    return next((mark for mark in ";,\t|" if lines and mark in lines[-1][1]), "")


def _fields(line: str, delimiter: str) -> list[str]:
    if not delimiter:
        return line.split()
    if '"' in line:
        return re.split(f'{re.escape(delimiter)}(?=(?:[^"]*"[^"]*")*[^"]*$)', line)
    return line.split(delimiter)


def _filled(rows: list[list[complex]], filler: float) -> Array:
    width = max(map(len, rows), default=0)
    return np.array([row + [filler] * (width - len(row)) for row in rows]).reshape(len(rows), width)


@builtin("dlmread")
def read_delimited(
    name: Value, delimiter: Value = "", first: Value = 0.0, second: Value = 0.0
) -> Value:
    """M = dlmread(file, [delimiter], [row, column] or [r1 c1 r2 c2]): numbers; offsets from 0."""
    path, corners = path_of(name), [*arguments.integers(first, "The row")]
    top, left, *ends = corners if len(corners) == 4 else [*corners, arguments.integer(second)]
    if len(corners) not in (1, 4) or min(top, left) < 0:
        raise arguments.refusal("The row", "an offset from 0, or [r1 c1 r2 c2]", first)
    lines = numbered_lines(path, top)[: ends[0] - top + 1 if ends else None]
    mark = unescape(arguments.text(delimiter)) if given(delimiter) else _delimiter(path, lines)
    # A run of spaces or tabs is one delimiter, unless that delimiter was asked for.
    mark = mark if given(delimiter) else mark.strip()
    rows = []
    for number, line in lines:
        fields = _fields(line.rstrip(" ").removesuffix(mark), mark)
        wanted = fields[left : ends[1] + 1 if ends else None]
        rows.append([number_in(field, path, number) if field.strip() else 0.0 for field in wanted])
    if not rows:
        raise MatlabError(f"{path} holds no numbers. Check the file and the offsets.")
    return _filled(rows, 0.0)


@builtin("csvread")
def read_commas(name: Value, row: Value = 0.0, column: Value = 0.0, corners: Value = None) -> Value:
    """M = csvread(file, [row, column]): numbers separated by commas; offsets from 0."""
    return read_delimited(name, ",", row if corners is None else corners, column)


def _split_headings(
    path: Path, lines: Lines, mark: str, interpreter: Interpreter
) -> tuple[Lines, Lines]:
    """The headings, and the data: from the first line that has numbers where the last line has."""

    def numeric_places(line: str) -> set[int]:
        return {k for k, field in enumerate(_fields(line, mark)) if _cell(field) is not None}

    def is_data(line: str) -> bool:
        fields, places = _fields(line, mark), numeric_places(line)
        gaps = {k for k, field in enumerate(fields) if not field.strip()}
        return bool(places) and wanted <= places | gaps

    wanted = next(filter(None, (numeric_places(line) for _, line in reversed(lines))), set[int]())
    start = next((k for k, (_, line) in enumerate(lines) if is_data(line)), len(lines))
    if start and (early := [k for k in range(start) if _all_numbers(lines[k][1], mark)]):
        start = early[0]
    number, above = lines[start - 1] if 0 < start < len(lines) else (0, "")
    if numeric_places(above) and len(_fields(above, mark)) == len(_fields(lines[start][1], mark)):
        # It may as well be the first row of data, with one bad field.
        interpreter.warn(
            f"{path}, line {number}, is taken for a heading although it holds numbers: "
            f"'{above.strip()[:40]}'. Mend it, or give the number of heading lines.",
            "pynmrlab:doubtfulHeading",
        )
    return lines[:start], lines[start:]


def _all_numbers(line: str, mark: str) -> bool:
    cells = [_cell(field) for field in _fields(line, mark) if field.strip()]
    return bool(cells) and None not in cells


def _lenient(path: Path, lines: Lines, mark: str, interpreter: Interpreter) -> Array:
    """Numbers, with NaN for gaps and words. A field that is nearly a number gets a warning."""
    rows, doubtful = [], []
    for number, line in lines:
        fields = _fields(line, mark)
        cells = [_cell(field) for field in fields]
        rows.append([math.nan if cell is None else cell for cell in cells])
        doubtful += [
            f"line {number}: '{field.strip()[:40]}'"
            for field, cell in zip(fields, cells, strict=True)
            if cell is None and re.match(r"\W*\d", field)
        ]
    if doubtful:
        interpreter.warn(
            f"{path}, {doubtful[0]} is not a number. It is read as NaN.", "pynmrlab:notANumber"
        )
    return _filled(rows, math.nan)


def _named_delimiter(value: Value) -> str:
    name = arguments.text(value, "The delimiter")
    return _NAMED_DELIMITERS.get(name, unescape(name))


def _text_file(name: Value) -> Path:
    path = path_of(name)
    if path.suffix.lower() in (".xls", ".xlsx", ".xlsm", ".ods"):
        raise UnsupportedError(f"The spreadsheet {path}", "Use a .csv file.")
    return path


@builtin("readmatrix")
def read_matrix(name: Value, *rest: Value, interpreter: Interpreter) -> Value:
    """M = readmatrix(file, ['Delimiter', d], ['NumHeaderLines', n], ['DecimalSeparator', ','])."""
    path = _text_file(name)
    chosen = arguments.options(
        rest, Delimiter=None, NumHeaderLines=None, DecimalSeparator=".", FileType="text"
    )
    arguments.choice(chosen["FileType"], ["text"], "The file type")
    skipped = chosen["NumHeaderLines"]
    lines = numbered_lines(path, arguments.integer(skipped or 0.0, "NumHeaderLines"))
    if arguments.choice(chosen["DecimalSeparator"], ".,", "The decimal separator") == ",":
        lines = [(number, line.replace(",", ".")) for number, line in lines]
    wanted = chosen["Delimiter"]
    mark = _delimiter(path, lines) if wanted is None else _named_delimiter(wanted).strip(" ")
    data = _split_headings(path, lines, mark, interpreter)[1] if skipped is None else lines
    if not data:
        raise MatlabError(f"{path} holds no numbers. Check the file and the delimiter.")
    return _lenient(path, data, mark, interpreter)


@builtin("importdata")
def import_data(
    name: Value, delimiter: Value = None, headings: Value = None, *, interpreter: Interpreter
) -> Value:
    """A = importdata(file, [delimiter], [n]): numbers; under headings, A.data and A.textdata."""
    path = _text_file(name)
    lines = numbered_lines(path)
    mark = _delimiter(path, lines) if delimiter is None else _named_delimiter(delimiter).strip(" ")
    if headings is None:
        above, data = _split_headings(path, lines, mark, interpreter)
    else:
        data = numbered_lines(path, arguments.integer(headings, "n", least=0))
        above = lines[: len(lines) - len(data)]
    if not data:
        return make_cell((line for _, line in lines), (len(lines), 1))
    fields = [(number, _fields(line.rstrip(), mark)) for number, line in data]
    # Columns of words on the left, as in a peak list, are the rows' names.
    named = min(next((k for k, f in enumerate(row) if _may_be_number(f)), 0) for _, row in fields)
    rows = [
        [number_in(field, path, number) if field.strip() else math.nan for field in row[named:]]
        for number, row in fields
    ]
    table = _filled(rows, math.nan)
    if not above and not named:
        return table
    grid, names = [[line] for _, line in above], _fields(above[-1][1], mark) if above else []
    has_names = len(names) == named + table.shape[1]
    if has_names:
        grid[-1] = names
    grid += [row[:named] for _, row in fields if named]
    width = max(map(len, grid))
    words = (word for row in grid for word in row + [""] * (width - len(row)))
    result = {"data": normalize(table), "textdata": make_cell(words, (width, len(grid))).T}
    if has_names and not named:
        result["colheaders"] = make_cell(names)
    if named == 1 and not above:
        result["rowheaders"] = result["textdata"]
    return result


def _may_be_number(field: str) -> bool:
    return not field.strip() or _cell(field) is not None


@builtin("fileread")
def read_file(name: Value) -> Value:
    """text = fileread(file): all the text of a file."""
    path = path_of(name)
    if not path.is_file():
        return read_text(path)
    try:
        file = OpenFile(path, "r", "<")
    except OSError as error:
        raise MatlabError(cause_of(error, path)) from None
    content, start = file.content()
    return file.decoded(content[start:])


@builtin("readlines")
def read_lines(name: Value) -> Value:
    """lines = readlines(file): a column of strings."""
    lines = read_text(path_of(name)).split("\n")
    return StringArray(make_cell(lines, (len(lines), 1)))


def write_text(path: Path, text: str, *, append: bool) -> None:
    """Add to a file, or replace it whole."""
    if not append:
        with atomic_write(path, overwrite=True) as partial:
            partial.write_bytes(text.encode())
        return
    try:
        with path.open("ab") as file:
            file.write(text.encode())
    except OSError as error:
        raise write_failure(path, error) from None


def _written_rows(x: Value, template: str) -> list[list[str]]:
    if is_char(x):
        return [list(row) for row in arguments.texts(x)]
    array = numeric(x, "The matrix")
    rows = array.reshape(len(array), math.prod(array.shape[1:]), order="F").tolist()
    if array.dtype.kind == "c":
        both = f"{template}{template.replace('%', '%+', 1)}i"
        return [[format_text(both, [z.real, z.imag]) for z in row] for row in rows]
    return [[format_text(template, [float(number)]) for number in row] for row in rows]


@builtin("dlmwrite", outputs=0)
def write_delimited(name: Value, x: Value, *rest: Value) -> None:
    """dlmwrite(file, M, [delimiter], [row, column], ['-append'], ['precision', p=5]): as text."""
    values = [value for value in rest if not (isinstance(value, str) and value == "-append")]
    append, pairs = len(values) < len(rest), []
    for key in ("delimiter", "roffset", "coffset"):
        if not values or (is_text(values[0]) and len(unescape(arguments.text(values[0]))) > 2):
            break
        pairs += [key, values.pop(0)]
    chosen = arguments.options(
        pairs + values, delimiter=",", roffset=0.0, coffset=0.0, precision=5.0, newline="unix"
    )
    mark, precision = unescape(arguments.text(chosen["delimiter"])), chosen["precision"]
    template = (
        arguments.text(precision) if is_text(precision) else f"%.{arguments.integer(precision)}g"
    )
    end = "\r\n" if arguments.choice(chosen["newline"], ["unix", "pc"]) == "pc" else "\n"
    top, left = arguments.sizes([chosen["roffset"], chosen["coffset"]])
    rows = [[""] * left + row for row in _written_rows(x, template)]
    rows = [[""] * max(map(len, rows), default=0)] * top + rows
    write_text(path_of(name), "".join(mark.join(row) + end for row in rows), append=append)


@builtin("csvwrite", outputs=0)
def write_commas(name: Value, x: Value, row: Value = 0.0, column: Value = 0.0) -> None:
    """csvwrite(file, M, [row, column]): numbers to 5 digits, separated by commas."""
    write_delimited(name, x, ",", row, column)


@builtin("writematrix", outputs=0)
def write_matrix(x: Value, name: Value, *rest: Value) -> None:
    """writematrix(M, file, ['Delimiter', d], ['WriteMode', 'append']): numbers to 15 digits."""
    path, chosen = _text_file(name), arguments.options(rest, Delimiter=",", WriteMode="overwrite")
    mark = _named_delimiter(chosen["Delimiter"])
    text = "".join(mark.join(row) + "\n" for row in _written_rows(numeric(x), "%.15g"))
    append = arguments.choice(chosen["WriteMode"], ["overwrite", "append"]) == "append"
    write_text(path if path.suffix else path.with_suffix(".txt"), text, append=append)
