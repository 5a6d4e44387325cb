"""containers.Map."""

from collections.abc import Sequence

import numpy as np

from pynmrlab.matlab.arguments import options, refusal, scalar, text
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.language.cells import elements
from pynmrlab.matlab.classes import convert
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.host import Function
from pynmrlab.matlab.values import (
    Keyed,
    StringArray,
    Value,
    class_of,
    count_of,
    is_cell,
    is_text,
    make_cell,
    normalize,
    to_array,
)

_OPTIONS = ("keytype", "valuetype", "uniformvalues")


class Map(Keyed):
    class_name = "containers.Map"

    def __init__(self, key_type: str, value_type: str) -> None:
        self.key_type, self.value_type = key_type, value_type
        self.entries: dict[Value, Value] = {}

    def _key(self, key: Value) -> Value:
        if (self.key_type == "char") != is_text(key):
            raise refusal("The key", "text" if self.key_type == "char" else "a number", key)
        return text(key) if self.key_type == "char" else scalar(key, "The key")

    def _present(self, key: Value) -> Value:
        if (checked := self._key(key)) not in self.entries:
            raise MatlabError(f"The map has no key {checked!r}.", "MATLAB:Containers:Map:NoKey")
        return checked

    def item(self, subscripts: Sequence[Value]) -> Value:
        return self.entries[self._present(_one(subscripts))]

    def set_item(self, subscripts: Sequence[Value], value: Value) -> None:
        if self.value_type not in ("any", "char"):
            scalar(value, "A value in this map")
            value = normalize(convert(to_array(value), self.value_type))
        self.entries[self._key(_one(subscripts))] = value

    def field_names(self) -> list[str]:
        return ["Count", "KeyType", "ValueType"]

    def get_field(self, name: str) -> Value:
        if name == "Count":
            return np.array([[len(self.entries)]], np.uint64)
        known = {"KeyType": self.key_type, "ValueType": self.value_type}
        return known.get(name) or super().get_field(name)

    def method(self, name: str) -> Function | None:
        if name not in ("keys", "values", "isKey", "remove", "length", "isempty", "size"):
            return None
        return lambda arguments, nargout: self._call(name, arguments, nargout)

    def _call(self, name: str, arguments: list[Value], nargout: int) -> list[Value]:
        if name in ("length", "isempty", "size", "keys") and arguments:
            raise MatlabError(f"{name} of a map takes no further argument.", "MATLAB:maxrhs")
        count = len(self.entries)
        if name in ("length", "isempty", "size"):
            return [{"length": float(count), "isempty": not count}.get(name, np.c_[count, 1.0])]
        if name == "keys":
            return [make_cell(sorted(self.entries))]
        listed = make_cell(sorted(self.entries)) if name == "values" and not arguments else None
        keys = _one(arguments) if listed is None else listed
        keys = keys if is_cell(keys) else make_cell([keys])
        if name == "isKey":
            fits = (is_text(key) == (self.key_type == "char") for key in keys.flat)
            flags = [
                f and self._key(k) in self.entries for f, k in zip(fits, keys.flat, strict=True)
            ]
            return [normalize(np.array(flags, np.bool_).reshape(keys.shape))]
        present = [self._present(key) for key in keys.ravel(order="F")]
        if name == "values":
            return [make_cell((self.entries[key] for key in present), keys.shape)]
        for key in present:
            self.entries.pop(key, None)
        return [self] if nargout else []


def _one(arguments: Sequence[Value]) -> Value:
    if len(arguments) != 1:
        raise MatlabError("A map takes exactly one key.", "MATLAB:Containers:Map:IndexingMultiple")
    return arguments[0]


def _listed(value: Value) -> list[Value]:
    if is_cell(value) or isinstance(value, StringArray):
        return list(to_array(value).ravel(order="F"))
    return [value] if is_text(value) else elements(value)


@builtin("containers.Map")
def make_map(*arguments: Value) -> Value:
    """m = containers.Map([keys, values], ['KeyType', k, 'ValueType', v]): a table of m(key).

    keys(m), values(m), isKey(m, key), remove(m, key) and m.Count work on it.
    """
    filled = len(arguments) > 1 and not (
        is_text(arguments[0]) and text(arguments[0]).lower() in _OPTIONS
    )
    chosen = options(arguments[2 * filled :], KeyType="char", ValueType="any", UniformValues=True)
    if not filled:
        return Map(text(chosen["KeyType"]), text(chosen["ValueType"]))
    keys, given = _listed(arguments[0]), arguments[1]
    values = [given] if len(keys) == 1 and not is_cell(given) else _listed(given)
    if len(keys) != len(values):
        raise MatlabError(f"there are {len(keys)} keys, but {len(values)} values.")
    kinds = {class_of(v) if is_text(v) or count_of(v) == 1 else "any" for v in values}
    uniform = chosen["UniformValues"] and kinds in ({"double"}, {"char"}, {"logical"})
    table = Map("char" if all(map(is_text, keys)) else "double", kinds.pop() if uniform else "any")
    for key, value in zip(keys, values, strict=True):
        table.set_item([key], value)
    return table
