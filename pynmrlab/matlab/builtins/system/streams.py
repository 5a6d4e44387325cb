"""Reading and writing open files."""

from __future__ import annotations

import codecs
import io
import math
import re
import sys
from typing import TYPE_CHECKING

import numpy as np

from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import flat
from pynmrlab.matlab.builtins.system.folders import path_of
from pynmrlab.matlab.builtins.system.open_files import OpenFile, OpenFiles
from pynmrlab.matlab.builtins.texts.printf import format_text
from pynmrlab.matlab.builtins.texts.scanning import in_rows, requested_size, scan
from pynmrlab.matlab.classes import convert, numeric
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.values import INTEGER_CLASSES, Value, is_char, is_text, normalize

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter

_ORDERS = {
    **dict.fromkeys(("n", "native", "l", "ieee-le", "a", "ieee-le.l64"), "<"),
    **dict.fromkeys(("b", "ieee-be", "s", "ieee-be.l64"), ">"),
}
_PRECISIONS = {
    **{name: name for name in INTEGER_CLASSES},
    "uchar": "uint8",
    "unsigned char": "uint8",
    "schar": "int8",
    "signed char": "int8",
    "short": "int16",
    "ushort": "uint16",
    "int": "int32",
    "uint": "uint32",
    "long": "int32",
    "ulong": "uint32",
    "char": "char",
    "char*1": "char",
    "integer*1": "int8",
    "integer*2": "int16",
    "integer*4": "int32",
    "integer*8": "int64",
    **dict.fromkeys(("single", "float", "float32", "real*4"), "single"),
    **dict.fromkeys(("double", "float64", "real*8"), "double"),
}
_ORIGINS = {"bof": io.SEEK_SET, "cof": io.SEEK_CUR, "eof": io.SEEK_END}


def _order(name: Value) -> str:
    return _ORDERS[arguments.choice(name, _ORDERS, "The byte order")]


def _encoding(name: Value) -> str:
    try:
        codec = codecs.lookup(arguments.text(name, "The encoding")).name if name else ""
        if "a\n".encode(codec or "ascii") == b"a\n":
            return codec
    except LookupError:
        pass
    raise UnsupportedError(f"The encoding '{name}'", "Leave it out: reading finds it by itself.")


@builtin("fopen", outputs=2)
def open_file(
    name: Value,
    mode: Value = "r",
    order: Value = "n",
    encoding: Value = "",
    *,
    interpreter: Interpreter,
) -> Value:
    """[fid, message] = fopen(name, [mode], ['l' or 'b']): opens a file; fid is -1 if that fails."""
    files = interpreter.state(OpenFiles)
    if not is_text(name):
        file = files.files.get(arguments.integer(name, "The file name"))
        return (str(file.path), file.mode) if file else ("", "")
    if name == "all":
        return np.array(sorted(files.files), float), ""
    if not re.fullmatch(r"[rwaWA](\+?[bt]?|[bt]\+)", arguments.text(mode, "The mode")):
        raise arguments.refusal("The mode", "r, w, a, r+, w+ or a+", mode)
    if not arguments.text(name):
        return -1.0, "The file name is empty"
    try:
        file = OpenFile(path_of(name), arguments.text(mode), _order(order), _encoding(encoding))
    except OSError as error:
        return -1.0, error.strerror
    return files.add(file), ""


@builtin("fclose")
def close_file(number: Value, *, interpreter: Interpreter) -> Value:
    """status = fclose(fid or 'all'): closes files."""
    files = interpreter.state(OpenFiles)
    everything = is_text(number) and arguments.choice(number, ["all"])
    for key in list(files.files) if everything else [arguments.integer(number, "fid")]:
        files.get(float(key)).close()
        del files.files[key]
    return 0.0


def _emit(interpreter: Interpreter, number: Value, text: str) -> int:
    key = arguments.integer(number, "The file identifier")
    if key == 1:
        interpreter.write(text)
    elif key == 2:
        sys.stderr.write(text)
    else:
        file = interpreter.state(OpenFiles).get(number)
        if "t" in file.mode and sys.platform == "win32":
            text = text.replace("\n", "\r\n")
        return file.write(text.encode(file.encoding or "utf-8", "replace"))
    return len(text.encode(errors="replace"))


@builtin("fprintf")
def print_formatted(first: Value, *rest: Value, nargout: int, interpreter: Interpreter) -> Value:
    """n = fprintf([fid], format, ...): prints as sprintf formats, to the screen or a file."""
    number, template, *values = (
        (1.0, first, *rest) if is_char(first) or is_text(first) or not rest else (first, *rest)
    )
    count = _emit(interpreter, number, format_text(arguments.text(template, "The format"), values))
    return count if nargout else None


@builtin("fgetl")
def read_line(number: Value, *, interpreter: Interpreter) -> Value:
    """line = fgetl(fid): the next line without its end, or -1 after the last."""
    line = interpreter.state(OpenFiles).get(number).line()
    return -1.0 if line is None else line[0]


@builtin("fgets")
def read_whole_line(number: Value, most: Value = None, *, interpreter: Interpreter) -> Value:
    """line = fgets(fid, [n]): the next line with its end, or n characters; -1 after the last."""
    file = interpreter.state(OpenFiles).get(number)
    content, start = file.content()
    line = file.line()
    if most is not None and file.stream.tell() > (end := start + arguments.integer(most, "n", 0)):
        file.advance(end)
        return file.decoded(content[start:end])
    return -1.0 if line is None else "".join(line)


@builtin("fscanf", outputs=2)
def scan_file(
    number: Value, template: Value, size: Value = math.inf, *, interpreter: Interpreter
) -> Value:
    """[A, count] = fscanf(fid, format, [size]): reads values as sscanf does."""
    file = interpreter.state(OpenFiles).get(number)
    values, count, end = scan(*file.content(), arguments.text(template, "The format"), size)
    file.advance(end)
    values = normalize(values)
    return file.decoded(values) if isinstance(values, str) else values, count


def _layout(
    file: OpenFile, precision: str, rest: tuple[Value, ...]
) -> tuple[str, np.dtype[Value], int]:
    """The class in the file, its dtype, and the bytes to skip with each value."""
    if precision not in _PRECISIONS:
        raise UnsupportedError(f"The precision '{precision}'", "Use one such as int32 or float64.")
    name, order, skip = _PRECISIONS[precision], file.order, 0
    for value in rest:
        if is_text(value):
            order = _order(value)
        else:
            skip = arguments.integer(value, "The bytes to skip", least=0)
    return name, np.dtype("uint8" if name == "char" else name).newbyteorder(order), skip  # type: ignore[arg-type]


@builtin("fread", outputs=2)
def read_binary(number: Value, *rest: Value, interpreter: Interpreter) -> Value:
    """[A, count] = fread(fid, [size], [precision], [skip], [order]): reads binary numbers."""
    file = interpreter.state(OpenFiles).get(number)
    file.check(writing=False)
    size, rest = (rest[0], rest[1:]) if rest and not is_text(rest[0]) else (math.inf, rest)
    precision = arguments.text(rest[0], "The precision") if rest else "uint8"
    source, _, target = precision.lstrip("*").partition("=>")
    name, dtype, skip = _layout(file, source.strip(), rest[1:])
    result = name if precision.startswith("*") else _layout(file, target.strip() or "double", ())[0]
    (most, rows), stride, start = requested_size(size), dtype.itemsize + skip, file.stream.tell()
    left = max(file.stream.seek(0, io.SEEK_END) - start, 0)
    count = int(min(most, (left + skip) // stride))
    check_size((count, 1), 8 + stride)
    file.stream.seek(start)
    raw = bytearray()
    while part := file.stream.read((count * stride if count == most else left) - len(raw)):
        raw += part
    file.at_end = count < most
    values = np.ndarray((count,), dtype, raw, strides=(stride,)).astype(dtype.newbyteorder("="))
    return convert(in_rows(values, rows), result), count


@builtin("fwrite")
def write_binary(
    number: Value, x: Value, precision: Value = "uint8", *rest: Value, interpreter: Interpreter
) -> Value:
    """count = fwrite(fid, A, [precision], [skip], [order]): writes binary numbers."""
    if arguments.integer(number, "The file identifier") in (1, 2):
        return _emit(interpreter, number, arguments.text(x))
    file = interpreter.state(OpenFiles).get(number)
    name, dtype, skip = _layout(file, arguments.text(precision, "The precision"), rest)
    if skip:
        raise UnsupportedError("Skipping bytes while writing", "Use fseek.")
    if isinstance(x, str) and name == "char":
        _emit(interpreter, number, x)
        return len(x)
    values = convert(flat(numeric(x).real), "uint8" if name == "char" else name)
    file.write(values.astype(dtype).tobytes())
    return values.size


@builtin("feof")
def at_end(number: Value, *, interpreter: Interpreter) -> Value:
    """tf = feof(fid): whether reading has reached the end of the file."""
    return float(interpreter.state(OpenFiles).get(number).at_end)


@builtin("ftell")
def position(number: Value, *, interpreter: Interpreter) -> Value:
    """n = ftell(fid): the position in bytes, from 0."""
    return interpreter.state(OpenFiles).get(number).stream.tell()


@builtin("fseek")
def seek(number: Value, offset: Value, origin: Value, *, interpreter: Interpreter) -> Value:
    """status = fseek(fid, bytes, 'bof', 'cof' or 'eof'): moves in a file; -1 if outside it."""
    file = interpreter.state(OpenFiles).get(number)
    if is_text(origin):
        whence = _ORIGINS[arguments.choice(origin, _ORIGINS, "The origin")]
    elif (whence := arguments.integer(origin, "The origin") + 1) not in (0, 1, 2):
        raise MatlabError("The origin must be 'bof', 'cof' or 'eof'; or -1, 0 or 1.")
    distance = arguments.integer(offset, "The offset")
    here, size = file.stream.tell(), file.stream.seek(0, io.SEEK_END)
    goal = (0, here, size)[whence] + distance
    inside = 0 <= goal <= size
    file.stream.seek(goal if inside else here)
    file.at_end = False
    return 0.0 if inside else -1.0


@builtin("frewind", outputs=0)
def rewind(number: Value, *, interpreter: Interpreter) -> None:
    """frewind(fid): goes back to the start of a file."""
    seek(number, 0.0, "bof", interpreter=interpreter)
