"""`[a, b]`, `[a; b]` and `cat`."""

from collections.abc import Sequence

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab.classes import convert
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.strings import as_strings
from pynmrlab.matlab.values import (
    EMPTY,
    INTEGER_CLASSES,
    FunctionHandle,
    HostObject,
    ObjectArray,
    StringArray,
    StructArray,
    Value,
    as_structs,
    class_of,
    count_of,
    is_cell,
    is_struct,
    make_cell,
    normalize,
    shape_of,
    size_text,
    summary,
    to_array,
)


def concatenate(axis: int, values: Sequence[Value]) -> Value:
    """Join values along an axis, counted from 0."""
    if len(values) < 2:
        return values[0] if values else EMPTY
    types = set(map(type, values))
    if types == {float} and axis < 2:
        return np.array(values).reshape((1, -1) if axis else (-1, 1))
    if types == {str} and axis == 1:
        return "".join(values)
    classes = list(dict.fromkeys(map(class_of, values)))
    if classes == ["double"]:
        return normalize(_join(axis, [to_array(value) for value in values]))
    if "cell" in classes:
        cells = [v if is_cell(v) else make_cell([v]) for v in values if not _is_nothing(v)]
        return normalize(_join(axis, cells))
    if "string" in classes:
        return StringArray(_join(axis, [as_strings(value).items for value in values]))
    for class_name in ("char", *(c for c in classes if c in INTEGER_CLASSES), "single", "double"):
        if class_name in classes:
            break
    else:
        class_name = "logical"
    if types <= {float, complex, bool, str, np.ndarray}:
        return normalize(_join(axis, [convert(to_array(value), class_name) for value in values]))
    return _join_records(axis, [value for value in values if not _is_nothing(value)])


def _is_nothing(value: Value) -> bool:
    """An empty array of numbers, which leaves no trace among cells, structs and objects."""
    return isinstance(value, np.ndarray) and value.dtype.kind not in "OU" and not value.size


def _join_records(axis: int, values: list[Value]) -> Value:
    if len(values) == 1:
        return values[0]
    if all(isinstance(value, HostObject | ObjectArray) for value in values):
        return normalize(ObjectArray(_join(axis, [to_array(value) for value in values])))
    if not all(map(is_struct, values)):
        handles = any(isinstance(value, FunctionHandle) for value in values)
        raise MatlabError(
            f"Cannot join {' and '.join(dict.fromkeys(map(summary, values)))} in [ ]. Use {{ }}.",
            "MATLAB:nonScalarFunctionHandle" if handles else "MATLAB:UnableToConvert",
        )
    structs = [as_structs(v) for v in values if count_of(v) or as_structs(v).names] or values
    names = structs[0].names
    return normalize(StructArray(names, _join(axis, [records_like(s, names) for s in structs])))


def records_like(structs: StructArray, names: tuple[str, ...]) -> Array:
    """The records with their fields in the order of `names`, which must be the same fields."""
    if structs.names == names:
        return structs.items
    if different := set(structs.names) ^ set(names):
        raise MatlabError(
            f"The structs must have the same fields, but only one has {min(different)}.",
            "MATLAB:heterogeneousStrucAssignment",
        )
    records = ({name: record[name] for name in names} for record in structs.items.T.flat)
    return make_cell(records, shape_of(structs))


def _join(axis: int, arrays: list[Array]) -> Array:
    count = max(axis + 1, *(array.ndim for array in arrays))
    check_size((1,) * count)
    kept = [array for array in arrays if array.shape != (0, 0)] or arrays

    def across(array: Array) -> tuple[int, ...]:
        shape = array.shape + (1,) * (count - array.ndim)
        return shape[:axis] + shape[axis + 1 :]

    if len(set(map(across, kept))) > 1 and axis < 2:
        kept = [array for array in kept if array.shape not in ((1, 0), (0, 1))] or [
            arrays[0][:0, :0]
        ]
    for array in kept:
        if across(array) != across(kept[0]):
            raise MatlabError(
                "Dimensions of arrays being concatenated are not consistent: "
                f"{size_text(kept[0].shape)} and {size_text(array.shape)}.",
                "MATLAB:catenate:dimensionMismatch",
            )
    check_size((1, sum(array.size for array in kept)), kept[0].itemsize)
    return np.concatenate([a.reshape(a.shape + (1,) * (count - a.ndim)) for a in kept], axis)
