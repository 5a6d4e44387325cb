"""Reading, setting and finding the properties of any graphics object."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.graphics import calls
from pynmrlab.matlab.builtins.graphics.scene.graphic import Graphic, handle_column
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.values import (
    HostObject,
    ObjectArray,
    Value,
    is_cell,
    is_char,
    is_text,
    make_cell,
    shape_of,
    to_array,
)

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter


@builtin("get")
def get_properties(handles: Value, name: Value = None, *, interpreter: Interpreter) -> Value:
    """value = get(h, [name]): a property of a figure, axes or plot; without a name, all of them."""
    several = calls.graphics(interpreter, handles, Graphic)
    if name is None:
        if len(several) != 1:
            raise UnsupportedError("Getting all properties of several objects", "Give a name.")
        return {field: several[0].get_field(field) for field in several[0].field_names()}
    names = arguments.texts(name, "The property's name")
    values = [each.get_field(field) for field in names for each in several]
    if not is_cell(name) and len(several) < 2:
        return values[0] if values else np.zeros((0, 0))
    return make_cell(values, (len(several), len(names)))


@builtin("set", outputs=0)
def set_properties(handles: Value, first: Value, *rest: Value, interpreter: Interpreter) -> None:
    """set(h, name, value, ...): change properties, as in set(gca, 'XDir', 'reverse').

    With a cell of names, the values are a cell with a row for each object.
    """
    several = calls.graphics(interpreter, handles, Graphic)
    if not is_cell(first):
        for each in several:
            each.update(calls.settings([first, *rest]))
        return
    names = arguments.texts(first, "The names")
    shapes = ((1, len(names)), (len(several), len(names)))
    if len(rest) != 1 or not is_cell(rest[0]) or rest[0].shape not in shapes:
        raise MatlabError(f"The values must be a {len(several)}x{len(names)} cell.")
    for index, each in enumerate(several):
        each.update(dict(zip(names, rest[0][index % len(rest[0])], strict=True)))


@builtin("ishandle", "isgraphics", "ishghandle", "isvalid")
def is_graphics(handles: Value, kind: Value = None, *, interpreter: Interpreter) -> Value:
    """ishandle(h, [type]): which elements are living figures, axes or plots."""
    if is_cell(handles) or is_char(handles):
        return np.zeros(shape_of(handles), bool)
    wanted = None if kind is None else arguments.text(kind).lower()
    found = map(calls.root_of(interpreter).lookup, calls.each_handle(handles))
    answers = [each is not None and wanted in (None, each.kind) for each in found]
    return np.array(answers, bool).reshape(shape_of(handles), order="F")


@builtin("isprop")
def has_property(handle: Value, name: Value) -> Value:
    """isprop(h, name): whether an object has this property."""
    names = handle.field_names() if isinstance(handle, HostObject) else []
    return arguments.text(name, "The name").lower() in map(str.lower, names)


@builtin("gobjects")
def placeholders(*sizes: Value) -> Value:
    """h = gobjects(rows, columns): an array to fill with handles."""
    shape = arguments.sizes(sizes)
    placeholder = Graphic(None)
    placeholder.is_deleted, placeholder.number = True, math.nan
    return ObjectArray(make_cell([placeholder] * math.prod(shape), shape))


def _search(interpreter: Interpreter, given: tuple[Value, ...], *, hidden: bool) -> Value:
    rest = list(given)
    starts = rest.pop(0) if rest and not is_text(rest[0]) else 0.0
    required = calls.take_word(rest, "-property") and arguments.text(rest.pop(0))
    wanted = calls.settings(rest)
    for name in wanted:
        if name.startswith("-"):
            raise UnsupportedError(f"The option {name}", "Give pairs of a name and a value.")

    def descend(member: Graphic) -> list[Graphic]:
        parts = [p for p in member.parts if hidden or p.kind in ("legend", "colorbar")]
        shown = [c for c in reversed(member.children) if hidden or c.is_on("HandleVisibility")]
        return [member, *(found for each in (*parts, *shown) for found in descend(each))]

    members = [m for start in calls.graphics(interpreter, starts, Graphic) for m in descend(start)]
    return handle_column(
        member
        for member in members
        if all(_has(member, name, value) for name, value in wanted.items())
        and (not required or required.lower() in map(str.lower, member.field_names()))
    )


def _has(member: Graphic, name: str, value: Value) -> bool:
    try:
        owner, exact, _ = member.resolve(name)
        read = owner.PROPERTIES[exact].read
        wanted = read(value, name) if read else value.lower() if exact == "Type" else value
    except MatlabError:
        return False
    return np.array_equal(to_array(owner.get_field(exact)), to_array(wanted))


@builtin("findobj")
def find_objects(*given: Value, interpreter: Interpreter) -> Value:
    """h = findobj([start], [name, value, ...]): the objects whose properties have these values."""
    return _search(interpreter, given, hidden=False)


@builtin("findall")
def find_all(*given: Value, interpreter: Interpreter) -> Value:
    """h = findall(start, ['-property', name], [name, value, ...]): findobj, with labels too."""
    return _search(interpreter, given, hidden=True)
