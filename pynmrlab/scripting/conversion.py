"""Between the language's values and the model's plain values (`model/plain.py`)."""

import dataclasses
import os
import weakref
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab.values import (
    CHAR,
    EMPTY,
    StringArray,
    StructArray,
    Value,
    make_cell,
    make_structs,
    normalize,
)
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.peaks import Peaks
from pynmrlab.model.plain import struct_list
from pynmrlab.model.record import Record, Records

MATRICES = ("SER", "MAT")


def to_plain(value: Value, *, keep_rows: bool = False) -> Any:
    """A value as the model holds it. A row becomes 1-D unless `keep_rows`."""
    if isinstance(value, dict):
        return {name: to_plain(item, keep_rows=name in MATRICES) for name, item in value.items()}
    if isinstance(value, StringArray):
        return value.items.astype(np.dtypes.StringDType())
    if isinstance(value, StructArray):
        structs = np.empty(value.items.shape, [(name, object) for name in value.names])
        for place in np.ndindex(structs.shape):
            for name, item in to_plain(value.items[place]).items():
                structs[name][place] = item
        return structs
    if not isinstance(value, np.ndarray):
        return value
    is_row = value.shape == (1, value.size) and value.size > 0
    if value.dtype.kind == "O":
        items = [to_plain(item) for item in value.ravel(order="F")]
        return items if is_row else make_cell(items, value.shape)
    if value.shape == (0, 0) and value.dtype == np.float64:
        return None
    return value[0] if is_row and not keep_rows else value


def from_plain(plain: Any, *, column: bool = False) -> Value:
    """A plain value in the language. What is 1-D becomes a row, or else a `column`."""
    if plain is None:
        return EMPTY
    if isinstance(plain, str | os.PathLike):
        return str(plain)
    if isinstance(plain, Mapping):
        return {name: from_plain(item) for name, item in plain.items()}
    if isinstance(plain, list | tuple):
        return _shaped(make_cell(map(from_plain, plain), (len(plain),)), column)
    if not isinstance(plain, np.ndarray):
        return normalize(plain)
    array = _shaped(plain, column)
    if array.dtype.names is not None:
        return make_structs(array.dtype.names, map(from_plain, struct_list(array)), array.shape)
    if array.dtype.kind == "O":
        return normalize(make_cell(map(from_plain, array.ravel(order="F")), array.shape))
    if array.dtype.kind in "TU" and array.dtype != CHAR:
        return normalize(StringArray(array.astype(object)))
    return normalize(array)


def _shaped(array: Array, column: bool) -> Array:
    """Always a new view, which counts as a user of the memory for as long as it lives."""
    if array.ndim >= 2:
        return array.view()
    return array.reshape((0, 0) if not array.size else (-1, 1) if column else (1, -1))


def all_names(records: Iterable[Record]) -> list[str]:
    """The fields that any of the records has. In a struct array, each element has them all."""
    return list(dict.fromkeys(name for record in records for name in record.keys()))  # noqa: SIM118


class Structs:
    """Records as structs. Records never change, so each is converted once."""

    def __init__(self) -> None:
        self._converted: dict[int, tuple[object, dict[str, Value]]] = {}

    def field(self, record: Record, name: str) -> Value:
        value = record[name]
        if isinstance(value, Record):
            return self.struct(value)
        kind = record.FIELDS[name].kind if name in record.FIELDS else None
        if isinstance(kind, Records):
            return self.row(value) if value else make_structs(kind.type.FIELDS, (), (0, 0))
        is_column = kind is not None and isinstance(record, Dataset | Peaks)
        return from_plain(record.plain(name), column=is_column and name != "AXES")

    def struct(self, record: Record, names: Sequence[str] = ()) -> dict[str, Value]:
        """With `names`, those fields in that order, and [] where the record lacks one."""
        key, converted = id(record), self._converted
        if key in converted:
            struct = converted[key][1]
        else:
            struct = {name: self.field(record, name) for name, _ in record.items()}
            # A kept view of MAT would look like a second user, and force copies.
            if not isinstance(record, Dataset):
                converted[key] = weakref.ref(record, lambda _: converted.pop(key, None)), struct
        if not names or list(struct) == names:
            return struct
        return {name: struct.get(name, EMPTY) for name in names}

    def row(self, records: Sequence[Record]) -> Value:
        names = all_names(records)
        return make_structs(names, (self.struct(record, names) for record in records))

    def result(self, result: Any) -> Value:
        """What a command gave. Its vectors are columns, and its whole numbers doubles."""
        if isinstance(result, Record):
            return self.struct(result)
        if isinstance(result, tuple) and result and isinstance(result[0], Record):
            return self.row(result)
        if dataclasses.is_dataclass(result):
            return {
                f.name: self.result(getattr(result, f.name)) for f in dataclasses.fields(result)
            }
        if isinstance(result, np.ndarray | np.generic) and result.dtype.kind in "iu":
            result = result.astype(np.float64)
        return from_plain(result, column=True)
