"""Assignment to a part of a value, such as `a(2).b{3}(1:4) = x`."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab.classes import convert
from pynmrlab.matlab.concatenation import records_like
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.indexing import element_key, folded, index, listed_positions, select
from pynmrlab.matlab.limits import check_nesting
from pynmrlab.matlab.storage import is_sole, put, put_number, remove
from pynmrlab.matlab.strings import as_strings
from pynmrlab.matlab.syntax.lexer import NAME
from pynmrlab.matlab.values import (
    EMPTY,
    FunctionHandle,
    HostObject,
    Keyed,
    ObjectArray,
    Shape,
    StringArray,
    StructArray,
    Value,
    as_structs,
    class_of,
    count_of,
    from_array,
    is_cell,
    is_struct,
    make_cell,
    normalize,
    shape_of,
    summary,
    to_array,
)

# ("(", subscripts), ("{", subscripts) or (".", name).
Access: TypeAlias = tuple[str, Any]

DELETION = object()
"""The right side of `a(k) = []`."""

_NO_CELLS = make_cell([], (0, 0))


def store(holder: Any, key: Any, path: Sequence[Access], new: Value) -> None:
    """Assign along `path` inside `holder[key]`, which a dict need not have yet."""
    if not path:
        holder[key] = new
    elif type(holder) is dict and key not in holder:
        holder[key] = assigned(None, False, path, new)
    elif not (
        type(holder) is dict
        and len(path) == 1
        and path[0][0] == "("
        and put_number(holder, key, path[0][1], new)
    ):
        sole = is_sole(holder, key)
        holder[key] = assigned(holder[key], sole, path, new)


def assigned(old: Value | None, sole: bool, path: Sequence[Access], new: Value) -> Value:
    """`old` after the assignment. It is changed in place only if `sole`, and not on failure."""
    if not path:
        return new
    (kind, argument), rest = path[0], path[1:]
    if kind == ".":
        return _with_field(old, sole, argument, rest, new)
    if kind == "{":
        return _with_content(old, sole, argument, rest, new)
    if isinstance(old, Keyed):
        old.set_item(argument, assigned(old.item(argument), False, rest, new) if rest else new)
        return old
    if rest:
        return _with_element(old, sole, argument, rest, new)
    if new is DELETION:
        old = EMPTY if old is None else old
        return from_array(remove(to_array(old), argument), old)
    return _with_elements(old, sole, argument, new)


def checked_field_name(name: str) -> str:
    """The name, if a struct's field may have it."""
    if not NAME.fullmatch(name):
        raise MatlabError(f"Invalid field name: '{name}'.", "MATLAB:AddField:InvalidFieldName")
    return name


def _is_unset(old: Value | None) -> bool:
    """Nothing yet, or `[]`: either may turn into a struct or a cell."""
    return old is None or (class_of(old) in ("double", "char") and not count_of(old))


def _with_field(old: Value, sole: bool, name: str, rest: Sequence[Access], new: Value) -> Value:
    if type(old) is dict:
        record = old if sole else dict(old)
    elif isinstance(old, HostObject):
        old.set_field(name, assigned(old.get_field(name), False, rest, new) if rest else new)
        return old
    elif _is_unset(old):
        record = {}
    elif isinstance(old, StructArray) and not old.items.size:
        record = dict.fromkeys(old.names, EMPTY)
    else:
        hint = " Give one element an index." if isinstance(old, StructArray) else ""
        raise MatlabError(
            f"Cannot set the field {name} of {summary(old)}.{hint}", "MATLAB:structAssToNonStruct"
        )
    store(record, name if name in record else checked_field_name(name), rest, new)
    return record


def _existing_key(shape: Shape, subscripts: Sequence[Value]) -> Shape | None:
    """The NumPy key of the one element named, or None if the array must grow to have it."""
    if key := element_key(shape, subscripts):
        return key
    lengths = folded(shape, len(subscripts) or 1)
    chosen = [select(s, max(length, 1)) for s, length in zip(subscripts, lengths, strict=False)]
    if not chosen or any(selection.length != 1 for selection in chosen):
        raise MatlabError(
            "This assignment needs the index of exactly one element. For several, use "
            "[c{...}] = deal(...) or [s.name] = deal(...).",
            "MATLAB:index:expected_one_output_for_assignment",
        )
    if any(selection.reach > length for selection, length in zip(chosen, lengths, strict=True)):
        return None
    positions = [int(listed_positions(selection)[0]) for selection in chosen]
    flat = np.ravel_multi_index(positions, lengths, order="F")
    return tuple(map(int, np.unravel_index(flat, shape, order="F")))


def _with_content(
    old: Value, sole: bool, subscripts: Sequence[Value], rest: Sequence[Access], new: Value
) -> Value:
    if isinstance(old, StringArray) and not rest:
        return _with_elements(old, sole, subscripts, new)
    if not is_cell(old):
        if not _is_unset(old):
            raise MatlabError(
                f"Brace assignment needs a cell, not {summary(old)}.", "MATLAB:cellAssToNonCell"
            )
        old, sole = _NO_CELLS, False
    check_nesting(new)
    key = _existing_key(old.shape, subscripts)
    if key is None:
        content = make_cell([assigned(None, False, rest, new)])
        return normalize(put(old, sole, subscripts, content, make_cell([EMPTY], ())))
    cell = old if sole else old.copy(order="K")
    store(cell, key, rest, new)
    return cell


def _with_element(
    old: Value, sole: bool, subscripts: Sequence[Value], rest: Sequence[Access], new: Value
) -> Value:
    """`old(subscripts).name... = new`"""
    if rest[0][0] != ".":
        raise MatlabError("In an assignment, only a field may follow ( ).", "MATLAB:badsubscript")
    if isinstance(old, HostObject | ObjectArray):
        assigned(index(old, subscripts), False, rest, new)
        return old
    if _is_unset(old):
        old, sole = StructArray((), _NO_CELLS), False
    elif not is_struct(old):
        return _with_field(old, False, rest[0][1], (), new)
    key = _existing_key(shape_of(old), subscripts)
    if type(old) is dict and key:
        return assigned(old, sole, rest, new)
    structs, name = as_structs(old), rest[0][1]
    sole = sole and structs is old
    if name not in structs.names:
        records = ({**record, name: EMPTY} for record in structs.items.ravel(order="F"))
        names = (*structs.names, checked_field_name(name))
        structs, sole = StructArray(names, make_cell(records, structs.items.shape)), True
    if key is None:
        record = assigned(dict.fromkeys(structs.names, EMPTY), True, rest, new)
        return _with_records(structs, sole, subscripts, record)
    items = structs.items if sole else structs.items.copy(order="K")
    store(items, key, rest, new)
    return structs.like(items)


def _with_records(old: StructArray, sole: bool, subscripts: Sequence[Value], new: Value) -> Value:
    names = old.names if old.names or old.items.size else as_structs(new).names
    blank = make_cell([dict.fromkeys(names, EMPTY)], ())
    records = records_like(as_structs(new), names)
    return normalize(StructArray(names, put(old.items, sole, subscripts, records, blank)))


def _with_elements(old: Value, sole: bool, subscripts: Sequence[Value], new: Value) -> Value:
    """`old(subscripts) = new`. What is there keeps its class, as in MATLAB."""
    is_one_character = type(old) is str and type(new) is str and len(new) == 1
    if is_one_character and (key := element_key((1, len(old) + 1), subscripts)):
        return old[: key[1]] + new + old[key[1] + 1 :]
    holds_values = to_array(new).dtype.kind == "O"
    if old is None or (holds_values and _is_unset(old)):
        if isinstance(new, FunctionHandle) and element_key((1, 1), subscripts):
            return new
        shape = (0, 0) if old is None else shape_of(old)
        old, sole = from_array(np.empty(shape, to_array(new).dtype), new), False
    if is_cell(old):
        cells = new if is_cell(new) else make_cell([new])
        return normalize(put(old, sole, subscripts, cells, make_cell([EMPTY], ())))
    if isinstance(old, StringArray):
        return normalize(StringArray(put(old.items, sole, subscripts, as_strings(new).items, "")))
    if is_struct(old) and is_struct(new):
        return _with_records(as_structs(old), sole and type(old) is not dict, subscripts, new)
    if isinstance(new, HostObject | ObjectArray):
        return _with_objects(old, subscripts, new)
    if holds_values or to_array(old).dtype.kind == "O":
        raise _inconvertible(old, new)
    return _with_numbers(to_array(old), sole and type(old) is np.ndarray, subscripts, to_array(new))


def _inconvertible(old: Value, new: Value) -> MatlabError:
    return MatlabError(
        f"Conversion to {class_of(old)} from {class_of(new)} is not possible.",
        "MATLAB:invalidConversion",
    )


def _with_objects(old: Value, subscripts: Sequence[Value], new: Value) -> Value:
    objects = to_array(new)
    if isinstance(old, HostObject | ObjectArray):
        blank = make_cell([HostObject()], ())
        return normalize(ObjectArray(put(to_array(old), False, subscripts, objects, blank)))
    numbers = [item.as_number() for item in objects.flat]
    if class_of(old) != "double" or None in numbers:
        raise _inconvertible(old, new)
    return _with_numbers(to_array(old), False, subscripts, np.reshape(numbers, objects.shape))


def _with_numbers(old: Array, sole: bool, subscripts: Sequence[Value], new: Array) -> Value:
    if new.dtype != old.dtype:
        new = convert(new, class_of(old))
    stays_complex = new.dtype.kind == "c" and bool(new.imag.any())
    if new.dtype.kind == "c" and old.dtype.kind != "c":
        old, sole = old.astype(new.dtype), True
    result = put(old, sole, subscripts, new, np.zeros((), old.dtype))
    # Looking for a nonzero imaginary part in all of it would make a loop over it quadratic.
    if stays_complex and result.size > 1 and result.shape[2:][-1:] != (1,):
        return result
    return normalize(result)
