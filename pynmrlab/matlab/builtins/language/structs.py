"""Structs."""

from collections.abc import Sequence

import numpy as np

from pynmrlab.matlab.arguments import axis, integers, refusal, text, texts
from pynmrlab.matlab.assignment import Access, assigned, checked_field_name
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.evaluation.references import access, only
from pynmrlab.matlab.values import (
    HostObject,
    StringArray,
    StructArray,
    Value,
    as_structs,
    count_of,
    is_cell,
    is_numeric,
    is_struct,
    is_text,
    make_cell,
    make_structs,
    shape_of,
    to_array,
)


def checked_structs(value: Value) -> StructArray:
    if not is_struct(value):
        raise refusal("The argument", "a struct", value)
    return as_structs(value)


def _with_names(structs: StructArray, names: Sequence[str]) -> Value:
    records = ({name: record[name] for name in names} for record in structs.items.T.flat)
    return make_structs(names, records, shape_of(structs))


@builtin("struct")
def struct(*pairs: Value) -> Value:
    """s = struct(name, value, ...): a struct. Cells as values make a struct array."""
    if len(pairs) == 1 and (is_struct(pairs[0]) or not count_of(pairs[0])):
        return pairs[0] if is_struct(pairs[0]) else make_structs((), (), (0, 0))
    if len(pairs) % 2:
        raise MatlabError("the arguments must be pairs of name and value.")
    names = [checked_field_name(text(name, "A field's name")) for name in pairs[::2]]
    columns = [list(v.ravel(order="F")) if is_cell(v) else [v] for v in pairs[1::2]]
    shapes = {value.shape for value in pairs[1::2] if is_cell(value) and value.size != 1}
    if len(shapes) > 1:
        raise MatlabError("the cells must have the same size. For a cell as a value, use {{...}}.")
    shape = shapes.pop() if shapes else (1, 1)
    records = (
        {name: column[place % len(column)] for name, column in zip(names, columns, strict=True)}
        for place in range(int(np.prod(shape)))
    )
    return make_structs(dict.fromkeys(names), records, shape)


@builtin("fieldnames")
def field_names(value: Value) -> Value:
    """names = fieldnames(s): the names of the fields, as a column of cells."""
    names = value.field_names() if isinstance(value, HostObject) else checked_structs(value).names
    return make_cell(names, (len(names), 1))


@builtin("isfield")
def is_field(value: Value, name: Value) -> Value:
    """isfield(s, name): whether s is a struct with this field, or with each of a cell of them."""
    names = as_structs(value).names if is_struct(value) else ()
    if is_cell(name) or isinstance(name, StringArray):
        items = to_array(name)
        flags = [isinstance(item, str) and item in names for item in items.flat]
        return np.array(flags, np.bool_).reshape(items.shape)
    return is_text(name) and text(name) in names


@builtin("rmfield")
def remove_fields(value: Value, names: Value) -> Value:
    """s = rmfield(s, name): without a field, or without each of a cell of them."""
    structs, removed = checked_structs(value), [name.strip() for name in texts(names, "The name")]
    for name in removed:
        if name not in structs.names:
            raise MatlabError(f"there is no field '{name}'.", "MATLAB:rmfield:InvalidFieldname")
    return _with_names(structs, [name for name in structs.names if name not in removed])


@builtin("orderfields", outputs=2)
def order_fields(value: Value, order: Value = None) -> tuple[Value, Value]:
    """[s, p] = orderfields(s, [order]): fields by name, or as in a struct, cell or permutation."""
    structs = checked_structs(value)
    if order is None:
        names = sorted(structs.names)
    elif is_numeric(order):
        names = [dict(enumerate(structs.names, 1)).get(place, "") for place in integers(order)]
    else:
        names = list(as_structs(order).names) if is_struct(order) else texts(order, "The order")
    if sorted(names) != sorted(structs.names):
        raise MatlabError("the order must name each field once.")
    places = np.array([structs.names.index(name) + 1.0 for name in names]).reshape(-1, 1)
    return _with_names(structs, names), places


def _path(parts: Sequence[Value]) -> list[Access]:
    return [("(", list(p.flat)) if is_cell(p) else (".", text(p, "A field's name")) for p in parts]


@builtin("getfield")
def get_field(value: Value, first: Value, *more: Value) -> Value:
    """x = getfield(s, name, ...): s.name. A cell such as {1,2} among the names is an index."""
    for step in _path([first, *more]):
        value = only(access(value, step), first_will_do=True)
    return value


@builtin("setfield")
def set_field(value: Value, first: Value, second: Value, *more: Value) -> Value:
    """s = setfield(s, name, ..., x): a copy with s.name = x. A cell such as {1,2} is an index."""
    *parts, new = first, second, *more
    return assigned(value, False, _path(parts), new)


@builtin("struct2cell")
def struct_to_cell(value: Value) -> Value:
    """c = struct2cell(s): the fields' values, down the first dimension."""
    structs = checked_structs(value)
    contents = (record[name] for record in structs.items.T.flat for name in structs.names)
    return make_cell(contents, (len(structs.names), *shape_of(structs)))


@builtin("cell2struct")
def cell_to_struct(cell: Value, fields: Value, dimension: Value = 1.0) -> Value:
    """s = cell2struct(c, names, [dim]): a struct array whose fields run along a dimension of c."""
    if not is_cell(cell):
        raise refusal("The first argument", "a cell", cell)
    names = [checked_field_name(name.strip()) for name in texts(fields, "The names")]
    lanes = np.moveaxis(cell, axis(dimension, cell.shape), 0)
    if len(lanes) != len(set(names)):
        raise MatlabError(f"that dimension holds {len(lanes)} values, so give as many names.")
    columns = lanes.reshape(len(names), -1, order="F").T
    records = (dict(zip(names, column, strict=True)) for column in columns)
    return make_structs(names, records, (*lanes.shape[1:], 1))
