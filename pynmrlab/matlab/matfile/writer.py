"""Writing .mat files of version 5, which MATLAB, Octave and SciPy all read."""

import struct
import zlib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import BinaryIO

import numpy as np

from pynmrlab.base import blocks
from pynmrlab.base.arrays import Array
from pynmrlab.base.files import atomic_write
from pynmrlab.base.version import VERSION
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.matfile import codes
from pynmrlab.matlab.matfile.builder import MOST_NESTING
from pynmrlab.matlab.values import (
    NUMERIC_CLASSES,
    Shape,
    Value,
    as_structs,
    class_of,
    shape_of,
    to_array,
)

MOST_VARIABLE_BYTES = 2**31 - 1
_TYPE_CODES = {code: kind for kind, code in codes.TYPES.items()}
_CLASS_CODES = {code: kind for kind, code in codes.CLASSES.items()}

Parts = list[bytes | Array]
"""A value as it is stored. Large arrays stand for their own bytes, column by column."""


def encode(name: str, value: Value) -> Parts:
    """A variable, ready for `write_variables`. No large array is copied."""
    return _Encoder(name).matrix(value, name, 0)


def write_variables(
    path: Path, variables: Mapping[str, Parts], *, compressed: bool, overwrite: bool
) -> None:
    """Write what MATLAB's -v6 does, or with `compressed` its -v7."""
    text = f"MATLAB 5.0 MAT-file, written by pynmrlab {VERSION}".encode()
    with atomic_write(path, overwrite=overwrite) as partial, partial.open("wb") as file:
        file.write(text.ljust(116) + bytes(8) + b"\x00\x01IM")
        for parts in variables.values():
            if compressed:
                _write_compressed(file, parts)
            else:
                file.writelines(_pieces(parts))


def _write_compressed(file: BinaryIO, parts: Parts) -> None:
    start, packer = file.tell(), zlib.compressobj(1)
    file.write(bytes(8))
    file.writelines(map(packer.compress, _pieces(parts)))
    file.write(packer.flush())
    end = file.tell()
    file.seek(start)
    file.write(struct.pack("<II", codes.COMPRESSED, end - start - 8))
    file.seek(end)


def _pieces(parts: Parts) -> Iterator[bytes]:
    for part in parts:
        if isinstance(part, bytes):
            yield part
            continue
        for index in blocks.slabs(part.T, values=blocks.slab_bytes() // 32, c_order=True):
            yield _little(blocks.take(part.T, index)).tobytes()


def _little(array: Array) -> Array:
    return array.astype(array.dtype.newbyteorder("<"), copy=False)


class _Encoder:
    def __init__(self, variable: str) -> None:
        self._variable = variable

    def _element(self, kind: int, *parts: bytes | Array) -> Parts:
        size = sum(len(part) if isinstance(part, bytes) else part.nbytes for part in parts)
        if size > MOST_VARIABLE_BYTES:
            raise MatlabError(
                f"{self._variable} exceeds the limit of 2 GB for a variable in a .mat file. "
                "Save less at a time, or make an archive with browse save."
            )
        tag = struct.pack("<II", kind, size)
        if 0 < size <= 4:  # MATLAB expects the short form for the width of field names
            tag = struct.pack("<HH", kind, size)
        whole: Parts = [tag, *parts, bytes(-(len(tag) + size) % 8)]
        small = [part for part in whole if isinstance(part, bytes)]
        return [b"".join(small)] if len(small) == len(whole) else whole

    def matrix(self, value: Value, name: str, depth: int) -> Parts:
        if depth > MOST_NESTING:
            raise MatlabError(
                f"{self._variable} is nested more than {MOST_NESTING} deep. Store it flatter."
            )
        flags, shape, body = self._body(value, depth + 1)
        return self._element(
            codes.MATRIX,
            *self._element(codes.UINT32, struct.pack("<II", flags, 0)),
            *self._element(codes.INT32, struct.pack(f"<{len(shape)}i", *shape)),
            *self._element(codes.INT8, name.encode()),
            *body,
        )

    def _body(self, value: Value, depth: int) -> tuple[int, Shape, Parts]:
        kind, shape = class_of(value), shape_of(value)
        if kind == "char":
            return codes.CHAR, *self._text(value)
        if kind == "cell":
            items = value.ravel(order="F")
            return codes.CELL, shape, [p for item in items for p in self.matrix(item, "", depth)]
        if kind == "struct":
            return codes.STRUCT, shape, self._structs(value, depth)
        if kind not in (*NUMERIC_CLASSES, "logical"):
            raise UnsupportedError(f"Saving a {kind}", "Use char, cellstr or func2str.")
        array = to_array(value)
        flags = {"b": codes.IS_LOGICAL, "c": codes.IS_COMPLEX}.get(array.dtype.kind, 0)
        halves = [array.real, array.imag] if array.dtype.kind == "c" else [array]
        code = "u1" if kind == "logical" else halves[0].dtype.str[1:]
        stored = (h if h.size > 1024 else _little(h).tobytes(order="F") for h in halves)
        body = [part for half in stored for part in self._element(_TYPE_CODES[code], half)]
        return flags | _CLASS_CODES[code], shape, body

    def _text(self, value: Value) -> tuple[Shape, Parts]:
        points = to_array(value).view(np.uint32)
        # MATLAB and Octave would count a wider character twice, and SciPy once.
        is_wide = points.size and points.max() > 0xFFFF
        kind, code = (codes.UTF32, "<u4") if is_wide else (codes.UTF16, "<u2")
        return points.shape, self._element(kind, points.astype(code).tobytes(order="F"))

    def _structs(self, value: Value, depth: int) -> Parts:
        structs = as_structs(value)
        names = [name.encode() for name in structs.names]
        width = max([31, *map(len, names)]) + 1
        body = self._element(codes.INT32, struct.pack("<i", width))
        body += self._element(codes.INT8, b"".join(name.ljust(width, b"\0") for name in names))
        for record in structs.items.ravel(order="F"):
            body += [p for name in structs.names for p in self.matrix(record[name], "", depth)]
        return body
