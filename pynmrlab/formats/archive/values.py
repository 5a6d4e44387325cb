"""Plain values as JSON and back, with their types, shapes and bits.

What JSON has no exact form for becomes an object with the key "$type". Large numeric arrays are
stored apart, by a function that the caller supplies.
"""

import math
import re
import struct
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.isolation import Unreadable
from pynmrlab.base.storage import MEGABYTE
from pynmrlab.formats.archive.layout import MOST_TEXT_ARRAY_BYTES
from pynmrlab.model.plain import frozen, seal
from pynmrlab.model.record import Record

TYPE = "$type"
_MOST_INLINE_VALUES = 1024
_MOST_HDF5_AXES = 32
# JSON would join two halves of a surrogate pair into one character.
_has_surrogate = re.compile("[\ud800-\udfff]").search
_is_type_code = re.compile(r"[<>|][biufcU]\d{1,9}").fullmatch


def fits_hdf5(dtype: np.dtype[Any]) -> bool:
    """Whether it is a number type that is the same on all machines."""
    return dtype.kind in "biufc" and dtype.itemsize <= (16 if dtype.kind == "c" else 8)


def checked_type(code: str) -> np.dtype[Any]:
    if not _is_type_code(code):
        raise ValueError(code)
    return np.dtype(code)


class _TextAllowance:
    """Arrays of text are padded to one width, so a short document can describe a huge one."""

    def __init__(self) -> None:
        self._left = MOST_TEXT_ARRAY_BYTES

    def spend(self, size: int) -> None:
        self._left -= size
        if self._left < 0:
            raise Unreadable(
                f"its arrays of text exceed the limit of {MOST_TEXT_ARRAY_BYTES // MEGABYTE} MB"
            )


class Encoder:
    """`store(array)` writes a large array, and returns what describes it."""

    def __init__(self, store: Callable[[Array], dict[str, Any]]) -> None:
        self._store = store
        self._text = _TextAllowance()

    def value(self, value: Any) -> Any:
        if isinstance(value, np.generic) and not isinstance(value, np.str_):
            return self._array(np.asarray(value)) | {TYPE: "scalar"}
        if isinstance(value, str):
            return _text(value)
        if isinstance(value, float):
            bits = struct.pack(">d", value).hex()
            return value if math.isfinite(value) else {TYPE: "float", "bits": bits}
        if isinstance(value, int):
            return value if abs(value) < 2**64 else {TYPE: "int", "hex": hex(value)}
        if isinstance(value, complex):
            return {TYPE: "complex", "values": self._all([value.real, value.imag])}
        if isinstance(value, np.ndarray):
            return self._array(value)
        if isinstance(value, tuple):
            return {TYPE: "tuple", "values": self._all(value)}
        if isinstance(value, list):
            return self._all(value)
        if isinstance(value, Mapping):
            return struct_of({key: self.value(item) for key, item in value.items()})
        return value

    def fields(self, record: Record) -> dict[str, Any]:
        """A record's fields by name, for `struct_of`."""
        return {
            name: self._known(value) if name in record.FIELDS else self.value(value)
            for name, value in record.items()
        }

    def _known(self, value: Any) -> Any:
        """A known field's kind restores its type, so it can take the form that reads best."""
        if isinstance(value, Record):
            return struct_of(self.fields(value))
        if isinstance(value, tuple):
            return [self._known(item) for item in value]
        return self.value(value)

    def _all(self, values: Any) -> list[Any]:
        return [self.value(item) for item in values]

    def _array(self, array: Array) -> dict[str, Any]:
        dtype, names = array.dtype, array.dtype.names
        head = {TYPE: "array", "dtype": dtype.str, "shape": list(array.shape)}
        if names is not None:
            fields = struct_of({name: self._all(array[name].ravel()) for name in names})
            return {TYPE: "structs", "shape": head["shape"], "fields": fields}
        if dtype.kind in "OT":
            kind = "cells" if dtype.kind == "O" else "strings"
            node = {TYPE: kind, "shape": head["shape"], "values": self._all(array.ravel())}
            if hasattr(dtype, "na_object"):
                node["missing"] = self.value(frozen(dtype.na_object, "A missing string"))
            return node
        if dtype.kind == "U":
            self._text.spend(array.nbytes)
            return head | {"values": self._all(array.ravel().tolist())}
        if dtype.kind not in "biufc":
            raise Unreadable(f"it holds a value of the type {dtype}")
        if fits_hdf5(dtype) and array.size > _MOST_INLINE_VALUES and array.ndim <= _MOST_HDF5_AXES:
            return self._store(array)
        if fits_hdf5(dtype) and dtype.kind != "c" and np.isfinite(array).all():
            return head | {"values": array.ravel().tolist()}
        return head | {"hex": array.tobytes().hex()}


def _text(text: str) -> Any:
    if isinstance(text, np.str_):
        return {TYPE: "numpy text", "codes": list(map(ord, text))}
    return {TYPE: "text", "codes": list(map(ord, text))} if _has_surrogate(text) else text


def struct_of(encoded: dict[str, Any]) -> dict[str, Any]:
    """Encoded fields as a JSON object, whatever their names."""
    if TYPE in encoded or _has_surrogate("".join(encoded)):
        return {TYPE: "struct", "items": [[_text(key), item] for key, item in encoded.items()]}
    return encoded


class Decoder:
    """An `object_hook` for `json.loads`. `fetch(description)` reads an array stored apart.

    A malformed object raises one of `MALFORMED`.
    """

    def __init__(self, fetch: Callable[[dict[str, Any]], Any]) -> None:
        self._fetch = fetch
        self._text = _TextAllowance()

    def __call__(self, node: dict[str, Any]) -> Any:
        if TYPE not in node:
            return node
        match node[TYPE]:
            case "dataset":
                return self._fetch(node)
            case "array":
                return self._array(node)
            case "scalar":
                return self._array(node)[()]
            case "float":
                return struct.unpack(">d", bytes.fromhex(node["bits"]))[0]
            case "int":
                return int(node["hex"], 16)
            case "complex":
                return complex(*node["values"])
            case "text":
                return "".join(map(chr, node["codes"]))
            case "numpy text":
                return np.str_("".join(map(chr, node["codes"])))
            case "tuple":
                return tuple(node["values"])
            case "struct":
                return dict(node["items"])
            case "cells":
                return _cells(node["values"], node["shape"])
            case "strings":
                return _strings(node)
            case "structs":
                return _structs(node["fields"], node["shape"])
        raise ValueError(node[TYPE])

    def _array(self, node: dict[str, Any]) -> Array:
        dtype = checked_type(node["dtype"])
        if "hex" in node:
            values = np.frombuffer(bytes.fromhex(node["hex"]), dtype)
        else:
            if dtype.kind == "U":
                self._text.spend(len(node["values"]) * dtype.itemsize)
            values = np.fromiter(node["values"], dtype)
        return seal(values.reshape(node["shape"]))


MALFORMED = (ValueError, TypeError, LookupError, AttributeError, OverflowError, struct.error)


def _cells(values: list[Any], shape: list[int]) -> Array:
    return np.fromiter(values, object, len(values)).reshape(shape)


def _strings(node: dict[str, Any]) -> Array:
    options = {"na_object": node["missing"]} if "missing" in node else {}
    return np.array(node["values"], np.dtypes.StringDType(**options)).reshape(node["shape"])


def _structs(fields: dict[str, list[Any]], shape: list[int]) -> Array:
    columns = {name: _cells(values, shape) for name, values in fields.items()}
    result = np.empty(shape, [(name, object) for name in columns])
    for name, column in columns.items():
        result[name] = column
    return result
