"""Reading files of version 5: those that MATLAB's -v6 and -v7 write."""

import math
import os
import struct
import zlib
from collections.abc import Callable
from typing import BinaryIO

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.isolation import Unreadable
from pynmrlab.matlab.matfile import codes
from pynmrlab.matlab.matfile.builder import Builder, characters, fill, numbers
from pynmrlab.matlab.values import CHAR, EMPTY, Shape, Value

_CUT_OFF = "it ends inside a variable"
_MALFORMED = "a variable is malformed"
_PIECE_BYTES = 2**16
_MOST_VARIABLES = 100_000
_SKIPPED = {codes.FUNCTION: "a function handle"}


def read_version5(
    file: BinaryIO, order: str, wanted: Callable[[str], bool], builder: Builder
) -> dict[str, Value]:
    """`order` is the byte order, < or >."""
    variables: dict[str, Value] = {}
    start, end = codes.HEADER_BYTES, file.seek(0, os.SEEK_END)
    for _ in range(_MOST_VARIABLES):
        file.seek(start)
        tag = file.read(8)
        if not tag:
            return variables
        kind, size = struct.unpack(f"{order}II", tag.ljust(8, b"\xff"))
        start += 8 + size
        if start > end:
            raise Unreadable(_CUT_OFF)
        if kind not in (codes.MATRIX, codes.COMPRESSED):
            raise Unreadable(_MALFORMED)
        source = _Source(file, size, is_compressed=kind == codes.COMPRESSED)
        parser = _Parser(source, order, builder)
        if kind == codes.COMPRESSED:
            size = parser.matrix_tag()
        variables |= parser.variable(size, wanted)
    raise Unreadable(f"it exceeds the limit of {_MOST_VARIABLES} variables")


class _Source:
    """The bytes of one variable, unpacked as they are needed."""

    def __init__(self, file: BinaryIO, size: int, *, is_compressed: bool) -> None:
        self._file, self._left = file, size
        self._inflater = zlib.decompressobj() if is_compressed else None
        self._buffer, self._used = b"", 0
        self.position = 0

    def read(self, size: int) -> bytes:
        if self._used + size > len(self._buffer):
            parts = [self._buffer[self._used :]]
            missing = size - len(parts[0])
            while missing > 0:
                parts.append(self._more())
                if not parts[-1]:
                    raise Unreadable(_CUT_OFF)
                missing -= len(parts[-1])
            self._buffer, self._used = b"".join(parts), 0
        self._used += size
        self.position += size
        return self._buffer[self._used - size : self._used]

    def _stored(self) -> bytes:
        data = self._file.read(min(self._left, _PIECE_BYTES))
        self._left -= len(data)
        return data

    def _more(self) -> bytes:
        if self._inflater is None:
            return self._stored()
        while not self._inflater.eof:
            packed = self._inflater.unconsumed_tail or self._stored()
            if data := self._inflater.decompress(packed, _PIECE_BYTES):
                return data
            if not packed:
                break
        return b""

    def skip_to(self, position: int) -> None:
        if position < self.position:
            raise Unreadable(_MALFORMED)
        while self.position < position:
            self.read(min(_PIECE_BYTES, position - self.position))

    def finish(self) -> None:
        """Reach the checksum at the end of compressed data."""
        if self._inflater is not None:
            while self._more():
                pass
            if not self._inflater.eof:
                raise Unreadable(_CUT_OFF)


class _Parser:
    def __init__(self, source: _Source, order: str, builder: Builder) -> None:
        self._source, self._order, self._builder = source, order, builder
        self._word = struct.Struct(f"{order}I").unpack
        self._types = {kind: np.dtype(order + code) for kind, code in codes.TYPES.items()}

    def _tag(self) -> tuple[int, int, int]:
        """The type and size of the data that follows, and the padding after it."""
        (first,) = self._word(self._source.read(4))
        if first >> 16:  # up to four bytes share their eight with the tag
            if first >> 16 > 4:
                raise Unreadable(_MALFORMED)
            return first & 0xFFFF, first >> 16, 4 - (first >> 16)
        (size,) = self._word(self._source.read(4))
        return first, size, -size % 8

    def _element(self) -> tuple[int, bytes]:
        kind, size, padding = self._tag()
        self._builder.check_text(size)
        return kind, self._source.read(size + padding)[:size]

    def _vector(self) -> Array:
        kind, data = self._element()
        return np.frombuffer(data, self._types[kind])

    def _whole_numbers(self) -> list[int]:
        kind, data = self._element()
        if kind not in (codes.INT32, codes.UINT32) or len(data) > 1024:
            raise Unreadable(_MALFORMED)
        return list(struct.unpack(f"{self._order}{len(data) // 4}i", data))

    def matrix_tag(self) -> int:
        kind, size, _ = self._tag()
        if kind != codes.MATRIX:
            raise Unreadable(_MALFORMED)
        return size

    def _head(self) -> tuple[int, Shape, bytes]:
        flags = self._whole_numbers()[0]
        lengths = [] if flags & 0xFF == codes.OPAQUE else self._whole_numbers()
        return flags, self._builder.shape(lengths), self._element()[1]

    def variable(self, size: int, wanted: Callable[[str], bool]) -> dict[str, Value]:
        if not size:
            return {}
        flags, shape, raw = self._head()
        name = raw.decode(errors="replace")
        # The variable without a name holds the insides of objects.
        if not name or not wanted(name):
            return {}
        with self._builder.inside(name):
            value = self._value(flags, shape)
        self._source.finish()
        return {name: value}

    def _member(self) -> Value:
        size = self.matrix_tag()
        end = self._source.position + size
        value = self._value(*self._head()[:2]) if size else EMPTY
        self._source.skip_to(end)
        return value

    def _value(self, flags: int, shape: Shape) -> Value:
        kind = flags & 0xFF
        if kind in codes.CLASSES:
            return self._numbers(flags, shape)
        if kind == codes.CHAR:
            return self._text(shape)
        if kind == codes.CELL:
            return self._builder.cell(shape, self._member)
        if kind == codes.STRUCT:
            return self._builder.structs(shape, self._names(), self._member)
        if kind == codes.SPARSE:
            return self._sparse(flags, shape)
        if kind not in (codes.FUNCTION, codes.OBJECT, codes.OPAQUE):
            raise Unreadable(_MALFORMED)
        return self._builder.skip(_SKIPPED.get(kind, "an object"))

    def _names(self) -> list[str]:
        (width,), data = self._whole_numbers(), self._element()[1]
        if data and (width < 1 or len(data) % width):
            raise Unreadable(_MALFORMED)
        starts = range(0, len(data), max(1, width))
        return [data[at : at + width].partition(b"\0")[0].decode(errors="replace") for at in starts]

    def _numbers(self, flags: int, shape: Shape) -> Value:
        dtype = np.dtype(bool if flags & codes.IS_LOGICAL else codes.CLASSES[flags & 0xFF])
        is_complex = flags & codes.IS_COMPLEX
        count = math.prod(shape)
        stored, padding = self._numeric_tag(count)
        flat = self._builder.room(count, np.result_type(dtype, "c8") if is_complex else dtype)
        self._fill(flat.real, stored, padding)
        if is_complex:
            self._fill(flat.imag, *self._numeric_tag(count))
        return numbers(flat, shape)

    def _numeric_tag(self, count: int) -> tuple[np.dtype[np.generic], int]:
        kind, size, padding = self._tag()
        if size != count * self._types[kind].itemsize:
            raise Unreadable(_MALFORMED)
        return self._types[kind], padding

    def _fill(self, target: Array, stored: np.dtype[np.generic], padding: int) -> None:
        fill(
            target, lambda count: np.frombuffer(self._source.read(count * stored.itemsize), stored)
        )
        self._source.read(padding)

    def _text(self, shape: Shape) -> Value:
        kind, data = self._element()
        count = math.prod(shape)
        self._builder.check_text(count)
        self._builder.hold(count * CHAR.itemsize)
        if kind == codes.UTF8:
            # SciPy counts the characters, and Octave the bytes.
            text = data.decode(errors="replace")
            if shape == (1, count) and text:
                return text
            text = text if len(text) == count else data.decode("latin-1")
            return characters(np.frombuffer(text.encode("utf-32-le"), "<u4"), shape)
        if not data:  # how MATLAB stores a blank
            return characters(np.full(count, ord(" "), np.uint8), shape)
        wide = {codes.UTF16: "u2", codes.UTF32: "u4", codes.INT8: "u1"}
        stored = np.dtype(self._order + (wide.get(kind) or codes.TYPES[kind]))
        return characters(np.frombuffer(data, stored), shape)

    def _sparse(self, flags: int, shape: Shape) -> Value:
        rows, starts = self._vector(), self._vector()
        if flags & codes.IS_LOGICAL:
            return self._builder.sparse(shape, rows, starts, np.ones(len(rows), bool))
        values = self._vector().astype(float)
        if flags & codes.IS_COMPLEX:
            values = values + 1j * self._vector()
        return self._builder.sparse(shape, rows, starts, values)
