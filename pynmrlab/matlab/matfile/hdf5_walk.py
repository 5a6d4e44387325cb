"""Walking a file of version 7.3, which is HDF5. This runs in a child process.

The walk yields one token for each value, parents first, and `version73` makes values of them.
A save holds thousands of words for each set, so these take h5py's faster, low-level calls.
"""

import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.hdf5 import MOST_CHUNK_BYTES, Hdf5Reader, member, self_contained
from pynmrlab.base.isolation import Unreadable
from pynmrlab.matlab.matfile.builder import MOST_ELEMENTS, MOST_NESTING
from pynmrlab.matlab.values import NUMERIC_CLASSES

Token = list[Any]
_TOKENS_AT_ONCE = 500
_INLINE_VALUES = 1024
# MATLAB refers to each value once. Values that share their parts can multiply without end.
_MOST_REPEATS = 10_000


class Walk(Hdf5Reader):
    cache_bytes = MOST_CHUNK_BYTES

    def names(self) -> list[str]:
        return [name for name in self.file if not name.startswith("#")]

    def start(self, name: str) -> None:
        self._large: list[Any] = []
        self._seen: set[int] = set()
        self._repeats = 0
        self._tokens = self._named(self.file, name, 0)

    def tokens(self) -> list[Token]:
        return list(itertools.islice(self._tokens, _TOKENS_AT_ONCE))

    def block(self, number: int, bounds: list[list[int]]) -> bytes:
        """Part of a large array, which is let go after its last."""
        dataset = self._large[number]
        if all(stop == length for (_, stop), length in zip(bounds, dataset.shape, strict=True)):
            self._large[number] = None
        return _joined(dataset[tuple(slice(*pair) for pair in bounds)]).tobytes()

    def _named(self, group: Any, name: str, depth: int) -> Iterator[Token]:
        return self._walk(_member(group, name), depth)

    def _referred(self, reference: Any, depth: int) -> Iterator[Token]:
        from h5py import Dataset, Group, h5d, h5r

        target = h5r.dereference(reference, self.file.id)
        node = (Dataset if isinstance(target, h5d.DatasetID) else Group)(target)
        return self._walk(self_contained(node), depth)

    def _walk(self, node: Any, depth: int) -> Iterator[Token]:
        import h5py

        if depth > MOST_NESTING:
            raise Unreadable(f"it is nested beyond the limit of {MOST_NESTING} levels")
        name = _text(_attribute(node, b"MATLAB_class"))
        if name == "canonical empty":
            yield ["empty", "double", [0, 0], []]
            return
        self._visit(node)
        if name not in (*NUMERIC_CLASSES, "logical", "char", "cell", "struct"):
            yield ["skip", "a function handle" if name == "function_handle" else "an object"]
        elif _attribute(node, b"MATLAB_sparse") is not None:
            yield from self._sparse(node, name)
        elif isinstance(node, h5py.Group):
            yield from self._structs(node, depth + 1)
        elif _attribute(node, b"MATLAB_empty"):
            yield ["empty", name, list(map(int, _whole(node, 64).ravel())), _fields(node)]
        elif name == "cell":
            yield ["cell", node.shape[::-1]]
            for reference in _whole(node, MOST_ELEMENTS).ravel():
                yield from self._referred(reference, depth + 1)
        else:
            yield self._numbers(node, name)

    def _visit(self, node: Any) -> None:
        identity = hash(node.id)
        self._repeats += identity in self._seen
        self._seen.add(identity)
        if self._repeats > _MOST_REPEATS:
            raise Unreadable(f"it refers to the same values beyond the limit of {_MOST_REPEATS}")

    def _numbers(self, dataset: Any, name: str) -> Token:
        from h5py import h5s

        shape, dtype = dataset.id.shape, dataset.id.dtype
        head = ["numbers", name, shape, _joined(np.zeros(0, dtype)).dtype.str]
        if math.prod(shape) <= _INLINE_VALUES:
            values = np.zeros(shape, dtype)
            dataset.id.read(h5s.ALL, h5s.ALL, values)
            return [*head, _joined(values).tobytes().hex()]
        self._large.append(dataset)
        return [*head, len(self._large) - 1]

    def _sparse(self, group: Any, name: str) -> Iterator[Token]:
        yield ["sparse", int(_attribute(group, b"MATLAB_sparse"))]
        for part, kind in (("ir", "int64"), ("jc", "int64"), ("data", name)):
            is_there = group.id.links.exists(part.encode())
            yield (
                self._numbers(_member(group, part), kind) if is_there else ["empty", kind, [0], []]
            )

    def _structs(self, group: Any, depth: int) -> Iterator[Token]:
        import h5py

        names = list(dict.fromkeys([*_fields(group), *group]))
        members = [_member(group, name) for name in names]
        # In an array of structs, each field is an array of references that has no class.
        is_array = members and all(
            isinstance(item, h5py.Dataset) and item.dtype == object and not _has_class(item)
            for item in members
        )
        yield ["structs", members[0].shape[::-1] if is_array else [1, 1], names]
        if not is_array:
            for item in members:
                yield from self._walk(item, depth)
            return
        columns = [_whole(item, MOST_ELEMENTS // len(members)).ravel() for item in members]
        for row in zip(*columns, strict=True):
            for reference in row:
                yield from self._referred(reference, depth)


def _member(group: Any, name: str) -> Any:
    try:
        return member(group, name)
    except Unreadable as cause:
        raise Unreadable(f"its part {name[:70]!a} cannot be used ({cause})") from None


def _attribute(node: Any, name: bytes) -> Any:
    """The one value of an attribute, or None."""
    from h5py import h5a

    if not h5a.exists(node.id, name):
        return None
    attribute = h5a.open(node.id, name)
    value = np.zeros(attribute.shape, attribute.dtype)
    attribute.read(value)
    return value.item()


def _has_class(node: Any) -> bool:
    return "MATLAB_class" in node.attrs


def _text(value: object) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


def _fields(node: Any) -> list[str]:
    listed = node.attrs["MATLAB_fields"] if "MATLAB_fields" in node.attrs else ()  # noqa: SIM401
    return [_text(name.tobytes() if isinstance(name, np.ndarray) else name) for name in listed]


def _whole(dataset: Any, most: int) -> Array:
    if math.prod(dataset.shape) > most:
        raise Unreadable(f"it exceeds the limit of {MOST_ELEMENTS} cells and fields")
    return np.asarray(dataset[()])


def _joined(array: Array) -> Array:
    """Numbers, with real and imaginary parts made complex."""
    if array.dtype.names == ("real", "imag"):
        parts = array
        array = np.empty(parts.shape, np.result_type(parts.dtype["real"], "c8"))
        array.real, array.imag = parts["real"], parts["imag"]
    if array.dtype.kind not in "biufc":
        raise Unreadable("an array holds something other than numbers")
    return array
