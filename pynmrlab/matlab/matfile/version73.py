"""Reading files of version 7.3. HDF5 can crash on a damaged one, so a child process walks it."""

import math
from collections import deque
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

import numpy as np

from pynmrlab.base import blocks
from pynmrlab.base.arrays import Array
from pynmrlab.base.isolation import Isolated, Unreadable
from pynmrlab.matlab.matfile.builder import PIECE_VALUES, Builder, characters, numbers
from pynmrlab.matlab.matfile.hdf5_walk import Token, Walk
from pynmrlab.matlab.values import CHAR, Value


def read_version73(path: Path, wanted: Callable[[str], bool], builder: Builder) -> dict[str, Value]:
    variables = {}
    with closing(Isolated(Walk, path)) as walk:
        for name in filter(wanted, walk.call("names")):
            walk.call("start", name)
            with builder.inside(name):
                variables[name] = _Assembler(walk, builder).value()
    return variables


def _type_of(name: str) -> np.dtype[np.generic]:
    return np.dtype({"logical": "bool", "char": "uint16"}.get(name, name))


class _Assembler:
    def __init__(self, walk: Isolated, builder: Builder) -> None:
        self._walk, self._builder = walk, builder
        self._tokens: deque[Token] = deque()

    def value(self) -> Value:
        if not self._tokens:
            self._tokens.extend(self._walk.call("tokens"))
        builder = self._builder
        kind, *parts = self._tokens.popleft()
        if kind == "numbers":
            return self._numbers(*parts)
        if kind == "cell":
            return builder.cell(builder.shape(parts[0]), self.value)
        if kind == "structs":
            return builder.structs(builder.shape(parts[0]), parts[1], self.value)
        if kind == "sparse":
            rows, starts, values = (np.ravel(self.value()) for _ in range(3))
            return builder.sparse(builder.shape([parts[0], len(starts) - 1]), rows, starts, values)
        return self._empty(*parts) if kind == "empty" else builder.skip(parts[0])

    def _empty(self, name: str, lengths: list[int], fields: list[str]) -> Value:
        shape = self._builder.shape(lengths)
        if math.prod(shape) and (name != "struct" or fields):
            raise Unreadable("an empty array has a size")
        if name == "struct":
            return self._builder.structs(shape, fields, self.value)
        if name == "cell":
            return self._builder.cell(shape, self.value)
        return (characters if name == "char" else numbers)(np.empty(0, _type_of(name)), shape)

    def _numbers(self, name: str, lengths: list[int], code: str, data: str | int) -> Value:
        # HDF5 lists the axes in reverse, so its order of values is MATLAB's.
        shape, stored, dtype = self._builder.shape(lengths[::-1]), np.dtype(code), _type_of(name)
        if stored.kind == "c":
            dtype = np.result_type(dtype, "c8")
        if name == "char":
            self._builder.check_text(2 * math.prod(shape))
            self._builder.hold(CHAR.itemsize * math.prod(shape))
            dtype = stored if stored.kind == "u" else dtype
        flat = self._builder.room(math.prod(shape), dtype)
        if isinstance(data, str):
            flat[:] = np.frombuffer(bytes.fromhex(data), stored)
        else:
            self._fill(flat.reshape(lengths), data, stored)
        return (characters if name == "char" else numbers)(flat, shape)

    def _fill(self, target: Array, number: int, stored: np.dtype[np.generic]) -> None:
        for index in blocks.slabs(target, values=PIECE_VALUES):
            data = self._walk.call("block", number, [[part.start, part.stop] for part in index])
            blocks.put(target, index, np.frombuffer(data, stored).reshape(target[index].shape))
