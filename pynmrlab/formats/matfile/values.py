"""Between the values of a .mat file, which are the language's, and the plain values of fields."""

import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import values
from pynmrlab.matlab.values import StructArray, Value
from pynmrlab.model.plain import seal, struct_list

_is_field_name = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,62}").fullmatch
_MATLAB_TYPES = {"e": np.float32, "g": np.float64, "G": np.complex128}


def to_plain(value: Value, renamed: Mapping[str, str]) -> Any:
    """Rows become 1-D arrays and lists. Fields that are in `renamed` get their other name."""
    if isinstance(value, dict):
        return {renamed.get(name, name): to_plain(item, renamed) for name, item in value.items()}
    if isinstance(value, StructArray):
        items = _without_row_axis(value.items)
        names = {renamed.get(name, name): name for name in value.names}
        structs = np.empty(items.shape, [(name, object) for name in names])
        for name, stored in names.items():
            structs[name] = _mapped(items, lambda item, key=stored: to_plain(item[key], renamed))
        return structs
    if not isinstance(value, np.ndarray):
        return value
    if value.dtype.kind == "O":
        cells = _mapped(value, lambda item: to_plain(item, renamed))
        return list(cells[0]) if cells.shape == (1, cells.size) else cells
    if value.shape == (1, 1):
        return value[0, 0]
    return seal(value if value.dtype.kind == "U" else _without_row_axis(value))


def _without_row_axis(array: Array) -> Array:
    return array[0] if array.shape == (1, array.size) else array


def _mapped(items: Array, function: Callable[..., Any]) -> Array:
    return np.fromiter(map(function, items.ravel()), object, items.size).reshape(items.shape)


class Exporter:
    """Makes values of plain values. `aliases` collects the names that MATLAB would refuse."""

    def __init__(self) -> None:
        self.aliases: dict[str, str] = {}

    def name(self, name: str) -> str:
        if _is_field_name(name):
            return name
        start = re.sub(r"[^A-Za-z0-9]", "_", name[:40])
        return self.aliases.setdefault(name, f"x_{start}__{len(self.aliases) + 1}")

    def value(self, plain: Any) -> Value:
        if plain is None:
            return values.EMPTY
        if isinstance(plain, Mapping):
            return {self.name(name): self.value(item) for name, item in plain.items()}
        if isinstance(plain, (list, tuple)):
            return values.make_cell(map(self.value, plain))
        if isinstance(plain, str):
            return str(plain)
        if isinstance(plain, (np.ndarray, np.generic)):
            return self._array(np.asarray(plain))
        if isinstance(plain, (bool, float, complex)):
            return plain
        return _whole_number(plain)

    def _array(self, array: Array) -> Value:
        if array.ndim < 2:
            array = array.reshape(1, array.size)
        if array.dtype.names is not None:
            names = map(self.name, array.dtype.names)
            return values.make_structs(names, map(self.value, struct_list(array)), array.shape)
        if array.dtype.kind in "OTU" and array.dtype != values.CHAR:
            return _mapped(array, self.value)
        dtype = _MATLAB_TYPES.get(array.dtype.char, array.dtype.newbyteorder("="))
        return array.astype(dtype, copy=False)


def _whole_number(number: int) -> Value:
    """A double, unless only a 64-bit integer holds it exactly."""
    if 2**53 < abs(number) < 2**63:
        return np.array([[number]], np.int64)
    return float(number) if abs(number) < 2**1023 else np.inf * (1 if number > 0 else -1)
