"""MATLAB's .mat files, to and from values."""

import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.files import atomic_write
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins.numerics.lanes import flat, padded
from pynmrlab.matlab.classes import convert
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.values import (
    EMPTY,
    NUMERIC_CLASSES,
    Value,
    as_structs,
    class_of,
    is_cell,
    is_char,
    is_struct,
    make_cell,
    make_structs,
    normalize,
    shape_of,
    to_array,
)

_PLAIN_CLASSES = (*NUMERIC_CLASSES, "logical", "char")

Wanted = Callable[[str], bool]


def _from_scipy(typed: Any, stored: Any) -> Value:
    """`typed` has MATLAB's classes but no imaginary parts; `stored` has those."""
    if hasattr(typed, "toarray"):
        check_size(typed.shape)
        return normalize(stored.toarray())
    if type(typed) is not np.ndarray:
        raise UnsupportedError("An object, string or function handle in a .mat file")
    if typed.dtype.names:
        records = [
            {name: _from_scipy(one[name], other[name]) for name in typed.dtype.names}
            for one, other in zip(flat(typed), flat(stored), strict=True)
        ]
        return make_structs(typed.dtype.names, records, typed.shape)
    if typed.dtype.kind == "O":
        if typed.size and typed.item(0) is None:
            return make_structs((), ({} for _ in range(typed.size)), typed.shape)
        return make_cell(map(_from_scipy, flat(typed), flat(stored)), typed.shape)
    if stored.dtype.kind == "c":
        return normalize(convert(stored, "single" if typed.dtype.char in "fF" else "double"))
    return normalize(typed.astype(typed.dtype.newbyteorder("="), copy=False))


def _read_classic(path: Path, wanted: Wanted) -> dict[str, Value]:
    from scipy.io import loadmat

    settings = {"appendmat": False, "chars_as_strings": False}
    with warnings.catch_warnings(record=True, action="always") as caught:
        typed = loadmat(path, mat_dtype=True, **settings)
        stored = loadmat(path, **settings) if caught else typed
    names = [name for name in typed if not name.startswith("__") and wanted(name)]
    return {name: _from_scipy(typed[name], stored[name]) for name in names}


def _member(group: Any, name: str) -> Any:
    import h5py

    if not isinstance(group.get(name, getlink=True), h5py.HardLink):
        raise ValueError(f"{name} is a link")
    return group[name]


def _numbers(dataset: Any) -> Array:
    if dataset.external or dataset.is_virtual:
        raise ValueError(f"{dataset.name} lies in another file")
    check_size(dataset.shape, dataset.dtype.itemsize)
    array: Array = np.asarray(dataset[()]).T
    return array["real"] + 1j * array["imag"] if array.dtype.names else array


def _field_names(node: Any) -> list[str]:
    listed = node.attrs.get("MATLAB_fields")
    return [name.tobytes().decode() for name in listed] if listed is not None else []


def _struct_from_hdf5(group: Any) -> Value:
    members = {name: _member(group, name) for name in _field_names(group) or list(group)}
    if all("MATLAB_class" in member.attrs for member in members.values()):
        return {name: _from_hdf5(member) for name, member in members.items()}
    cells = [_referred(member) for member in members.values()]
    records = [dict(zip(members, row, strict=True)) for row in zip(*map(flat, cells), strict=True)]
    return make_structs(members, records, cells[0].shape)


def _referred(dataset: Any) -> Array:
    references = _numbers(dataset)
    return make_cell((_from_hdf5(dataset.file[one]) for one in flat(references)), references.shape)


def _from_hdf5(node: Any) -> Value:
    name = bytes(node.attrs.get("MATLAB_class", b"")).decode()
    if name == "canonical empty":
        return EMPTY
    if name not in (*_PLAIN_CLASSES, "cell", "struct") or "MATLAB_sparse" in node.attrs:
        raise UnsupportedError(f"The sparse matrix or {name} in a .mat file")
    if node.attrs.get("MATLAB_empty"):
        shape = tuple(flat(_numbers(node)).tolist())
        check_size(shape)
        if name == "struct":
            return make_structs(_field_names(node), [{}] * int(all(shape)), shape)
        return make_cell([], shape) if name == "cell" else normalize(convert(np.zeros(shape), name))
    if name == "struct":
        return _struct_from_hdf5(node)
    return (
        _referred(node) if name == "cell" else normalize(convert(padded(_numbers(node), 2), name))
    )


def read_variables(path: Path, wanted: Wanted) -> dict[str, Value]:
    """The wanted variables of a file of any version, up to 7.3."""
    import h5py

    try:
        if not h5py.is_hdf5(path):
            return _read_classic(path, wanted)
        with h5py.File(path, "r") as file:
            names = [name for name in file if not name.startswith("#") and wanted(name)]
            return {name: _from_hdf5(_member(file, name)) for name in names}
    except MatlabError:
        raise
    except Exception as error:
        raise MatlabError(
            f"{path} is damaged, or no .mat file ({error}). For a text file, add '-ascii'.",
            "MATLAB:load:notBinaryFile",
        ) from None


def storable(value: Value) -> Value:
    """A value in the form that SciPy writes."""
    if is_struct(value):
        structs = as_structs(value)
        if not structs.names and isinstance(value, dict):
            return {}
        records = np.empty(structs.items.shape, [(name, object) for name in structs.names])
        for name in structs.names:
            fields = (storable(record[name]) for record in flat(structs.items))
            records[name] = make_cell(fields, records.shape)
        return records
    if is_cell(value):
        return make_cell(map(storable, flat(value)), value.shape)
    if class_of(value) not in _PLAIN_CLASSES or (is_char(value) and len(shape_of(value)) > 2):
        raise UnsupportedError(f"Saving a {class_of(value)}", "Use char, cellstr or func2str.")
    return np.array(arguments.texts(value)) if is_char(value) else to_array(value)


def write_variables(path: Path, stored: dict[str, Value], *, compressed: bool) -> None:
    """Replace the file with one of version 6, or 7 if compressed. The values are `storable`."""
    from scipy.io import savemat

    with atomic_write(path, overwrite=True) as partial, partial.open("wb") as file:
        savemat(file, stored, long_field_names=True, do_compression=compressed)
