"""Plain values: all that a field may hold, and so all that an archive must store.

| Python | MATLAB |
|---|---|
| `bool`, `int`, `float`, `complex`, NumPy scalars | scalars; `int` is a double |
| `str` | a row of characters |
| `None` | `[]` |
| numeric or boolean ndarray | an array; 1-D is a row, except in `SER`, `MAT` and `PEAK` |
| ndarray of `U1` | a character matrix |
| ndarray of `StringDType`, or of longer `U` | strings |
| `list`, `tuple` | a row of cells |
| ndarray of objects | a cell array of any shape |
| `dict` with text keys | a struct |
| structured ndarray whose fields are objects | a struct array of any shape |
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from pynmrlab.base import blocks
from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.storage import owner

MAX_NESTING = 64
_SCALARS = (bool, int, float, complex, str, np.number, np.bool_, type(None))


def seal(array: Array) -> Array:
    """Make an array that nobody else holds read-only, without a copy."""
    owner(array).flags.writeable = False
    array.flags.writeable = False
    return array


def frozen(value: object, name: str, depth: int = 0) -> Any:
    """A plain value that its giver can no longer change. Read-only arrays are not copied."""
    if isinstance(value, _SCALARS):
        return value
    if depth >= MAX_NESTING:
        raise NmrlabError(f"{name} is nested more than {MAX_NESTING} deep. Store it flatter.")

    def inner(item: object) -> Any:
        return frozen(item, name, depth + 1)

    if isinstance(value, np.ndarray):
        if value.dtype.kind in "biufcUT":
            is_safe = not value.flags.writeable and not owner(value).flags.writeable
            return np.asarray(value) if is_safe else seal(_copied(np.asarray(value)))
        if _holds_objects(value):
            return seal(_map_objects(value, inner))
    elif isinstance(value, Mapping) and all(isinstance(key, str) for key in value):
        return {k: v if isinstance(v, _SCALARS) else inner(v) for k, v in value.items()}
    elif isinstance(value, (list, tuple)):
        return (list if isinstance(value, list) else tuple)(inner(item) for item in value)
    kind = f"an array of {value.dtype}" if isinstance(value, np.ndarray) else type(value).__name__
    raise NmrlabError(
        f"{name} cannot hold {kind}, which could not be archived. "
        "Use numbers, text, arrays, cells (lists) and structs (dicts with text keys)."
    )


def _copied(array: Array) -> Array:
    return blocks.copy(array) if array.ndim and array.dtype.kind in "biufc" else array.copy()


def _holds_objects(array: Array) -> bool:
    names = array.dtype.names
    return array.dtype.kind == "O" or (
        names is not None and all(array.dtype[name].kind == "O" for name in names)
    )


def _map_objects(array: Array, function: Callable[[Any], Any]) -> Array:
    result = np.empty(array.shape, array.dtype)
    names = array.dtype.names
    pairs = [(array, result)] if names is None else [(array[n], result[n]) for n in names]
    for source, target in pairs:
        for index in np.ndindex(array.shape):
            target[index] = function(source[index])
    return result


def is_empty(value: object) -> bool:
    """Whether this is MATLAB's `[]`, in any of its forms."""
    return value is None or (isinstance(value, np.ndarray) and value.size == 0)


def struct_array(structs: Sequence[Mapping[str, Any]]) -> Array:
    """A row of structs. A field that only some of them have is `None` in the others."""
    names = list(dict.fromkeys(name for struct in structs for name in struct))
    result = np.empty(len(structs), [(name, object) for name in names])
    for index, struct in enumerate(structs):
        for name, value in struct.items():
            result[name][index] = value
    return result


def struct_list(array: Array) -> list[dict[str, Any]]:
    """The structs of a struct array, in MATLAB's order."""
    names = array.dtype.names or ()
    return [{name: item[name] for name in names} for item in array.ravel(order="F")]


def same(first: object, second: object) -> bool:
    """Whether two plain values are equal, whatever their types. NaN equals NaN."""
    if first is second or (is_empty(first) and is_empty(second)):
        return True
    if isinstance(first, Mapping) or isinstance(second, Mapping):
        return (
            isinstance(first, Mapping)
            and isinstance(second, Mapping)
            and first.keys() == second.keys()
            and all(same(first[key], second[key]) for key in first)
        )
    left, right = _items(first), _items(second)
    if left is not None and right is not None:
        return len(left) == len(right) and all(map(same, left, right))
    try:
        a, b = np.atleast_1d(np.squeeze(np.asarray(first)), np.squeeze(np.asarray(second)))
    except ValueError:  # a ragged list, beside something that is no list
        return False
    numeric = a.dtype.kind in "biufc" and b.dtype.kind in "biufc"
    return a.shape == b.shape and all(
        np.array_equal(blocks.take(a, index), blocks.take(b, index), equal_nan=numeric)
        for index in blocks.slabs(a)
    )


def _items(value: object) -> Sequence[Any] | None:
    if isinstance(value, np.ndarray) and _holds_objects(value):
        return struct_list(value) if value.dtype.names else list(value.ravel(order="F"))
    return value if isinstance(value, (list, tuple)) else None


def one_line(text: str) -> str:
    """Text with line breaks and terminal control codes written out, as in \\n."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def shown(value: object, limit: int = 60) -> str:
    """A value on one short line, as a user would type it."""
    text = _typed(value)
    return text if len(text) <= limit else text[: limit - 3] + "..."


def _typed(value: object) -> str:
    if is_empty(value):
        return "[]"
    if isinstance(value, str):
        return "'" + one_line(value[:1000]).replace("'", "''") + "'"
    if isinstance(value, (bool, int, np.integer, np.bool_)):
        return str(int(value))
    if isinstance(value, (float, complex, np.number)):
        return f"{value:.10g}".replace("j", "i")
    if isinstance(value, Mapping):
        return "struct(" + ", ".join(f"{_typed(k)}, {_typed(v)}" for k, v in value.items()) + ")"
    if isinstance(value, np.ndarray):
        if value.size > 16 or value.size != max(value.shape, default=1) or _holds_objects(value):
            return f"a {'x'.join(map(str, value.shape))} array"
        return _typed(value.item() if value.size == 1 else value.ravel().tolist())
    if isinstance(value, (list, tuple)):
        return "[" + " ".join(map(_typed, value[:100])) + "]"
    return f"a {type(value).__name__}"
