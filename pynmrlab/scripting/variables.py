"""NMRDAT and NMRPAR as variables of the language."""

import pathlib
import weakref
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import product
from typing import Any

import numpy as np

from pynmrlab.base import blocks
from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.base.storage import is_on_disk, owner
from pynmrlab.matlab.assignment import DELETION, Access, assigned, checked_field_name
from pynmrlab.matlab.host import HostVariable
from pynmrlab.matlab.indexing import element_key
from pynmrlab.matlab.storage import is_only_view
from pynmrlab.matlab.values import (
    EMPTY,
    Shape,
    Value,
    as_structs,
    count_of,
    is_struct,
    make_structs,
    shape_of,
    summary,
)
from pynmrlab.model.plain import seal
from pynmrlab.model.record import Record, Records
from pynmrlab.scripting.conversion import MATRICES, Structs, all_names, to_plain
from pynmrlab.scripting.reading import LazyStruct
from pynmrlab.session.assignment import Path, assign, assign_parameter
from pynmrlab.session.journal import Change, Place
from pynmrlab.session.workspace import Workspace, checked_place


class ParametersVariable(HostVariable):
    def __init__(self, workspace: Workspace, structs: Structs) -> None:
        self._workspace, self._structs = workspace, structs

    def shape(self) -> Shape:
        return 1, 1

    def value(self) -> Value:
        return self._structs.struct(self._workspace.parameters)

    def part(self, access: Access) -> Value | None:
        return None

    def assign(self, path: Sequence[Access], new: Value) -> None:
        workspace, old = self._workspace, self.value()
        struct = assigned(old, False, path, new)
        if not isinstance(struct, dict):
            raise NmrlabError(f"NMRPAR must stay one struct, not {summary(struct)}.")
        with workspace.transaction("assignment"):
            for name in old.keys() - struct.keys():
                workspace.parameters = workspace.parameters.without(name)
            for name, value in struct.items():
                if value is not old.get(name):
                    assign_parameter(workspace, name, to_plain(value))

    def load(self, stored: Value, file: pathlib.Path) -> None:
        """The other fields describe the computer on which the file was saved."""
        if isinstance(stored, dict) and count_of(stored.get("CURSET", EMPTY)):
            self.assign([(".", "CURSET")], stored["CURSET"])


class DataSetsVariable(HostVariable):
    """`loop` tells which outermost loop is running, if any.

    A loop's assignments are one step of undo. So no earlier state needs a matrix that the loop
    has already copied, and it can be written in place while nothing else looks at it.
    """

    def __init__(self, workspace: Workspace, structs: Structs, loop: Callable[[], object]) -> None:
        self._workspace, self._structs, self._loop = workspace, structs, loop
        self._step: tuple[object, weakref.ref[Change]] | None = None
        self._copies: dict[tuple[Place, str], weakref.ref[Array]] = {}

    def shape(self) -> Shape:
        return self._workspace.shape

    def _names(self) -> list[str]:
        workspace = self._workspace
        return all_names(map(workspace.peek, workspace.places() or [workspace.current]))

    def _is_blank(self, place: Place) -> bool:
        """An unused place has only empty fields, but the current one shows the defaults."""
        return place not in self._workspace and place != self._workspace.current

    def _struct(self, place: Place, names: list[str]) -> dict[str, Value]:
        if self._is_blank(place):
            return dict.fromkeys(names, EMPTY)
        return self._structs.struct(self._workspace.peek(place), names)

    def value(self) -> Value:
        names, shape = self._names(), self.shape()
        return make_structs(names, (self._struct(p, names) for p in _places(shape)), shape)

    def part(self, access: Access) -> Value | None:
        key = element_key(self.shape(), access[1]) if access[0] == "(" else None
        if key is None:
            return None
        place = key[0] + 1, key[1] + 1
        if self._is_blank(place):
            return self._struct(place, self._names())
        return LazyStruct(self._structs, self._workspace.peek(place), self._names)

    def forget_copies(self) -> None:
        """A command may keep or share any matrix, so none is ours alone after it."""
        self._copies.clear()

    def assign(self, path: Sequence[Access], new: Value) -> None:
        place, rest = self._addressed(path)
        with self._undo_step():
            if place is None or (not rest and new is DELETION):
                self._assign_all(path, new)
            elif len(rest) > 1 and rest[0][0] == "." and rest[0][1] in MATRICES:
                self._assign_points(place, rest[0][1], rest[1:], new)
            else:
                self._assign_field(place, rest, new)

    def load(self, stored: Value, file: pathlib.Path) -> None:
        """NMRLab's settings are converted, as `browse load` does it."""
        from pynmrlab.formats.matfile.reader import datasets_in

        if not is_struct(stored):
            self.assign((), stored)
            return
        workspace = self._workspace
        with workspace.transaction("load"):
            datasets = datasets_in(file, {"NMRDAT": stored})
            unsaved = len(workspace.unsaved())
            for place in sorted({*workspace.places(), *datasets}):
                workspace.put(place, datasets.get(place))
        if unsaved:
            warn(
                f"load replaced NMRDAT, which had {unsaved} unsaved data sets. undo brings them "
                f"back, and browse load {file} adds to them."
            )

    def _addressed(self, path: Sequence[Access]) -> tuple[Place | None, Sequence[Access]]:
        """The one place that a path starts with, which need not exist yet, and its remainder."""
        shape = self.shape()
        if path and path[0][0] == "." and shape == (1, 1):
            return (1, 1), path
        if not path or path[0][0] != "(":
            return None, path
        numbers = [_as_number(subscript) for subscript in path[0][1]]
        if len(numbers) == 2 or shape[0] == 1:
            shape = (2**53, 2**53) if len(numbers) == 2 else (1, 2**53)
        key = element_key(shape, numbers)
        return (checked_place(key[0] + 1, key[1] + 1) if key else None), path[1:]

    @contextmanager
    def _undo_step(self) -> Iterator[None]:
        workspace, loop = self._workspace, self._loop()
        last = workspace.last_change
        continues = bool(last and self._step and self._step[0] is loop and self._step[1]() is last)
        if not continues:
            self.forget_copies()
        with workspace.transaction("assignment"):
            yield
        if continues and last:
            workspace.merge_into(last)
        change = workspace.last_change
        is_ours = loop and change and (continues or change is not last)
        self._step = (loop, weakref.ref(change)) if is_ours and change else None

    def _assign_all(self, path: Sequence[Access], new: Value) -> None:
        old = self.value()
        result = assigned(old, False, path, new)
        if count_of(result) and not (is_struct(result) and len(shape_of(result)) == 2):
            raise NmrlabError(f"NMRDAT must be a 2-D struct array, not {summary(result)}.")
        before, after = _by_place(old), _by_place(result)
        # Elements that only moved are the same data sets as before, with the same history.
        moved = {id(s): self._workspace.peek(p) for p, s in before.items() if p in self._workspace}
        for place, struct in after.items():
            if struct is not before.get(place):
                self._assign_whole(checked_place(*place), moved.get(id(struct)) or struct)
        for place in set(self._workspace.places()) - after.keys():
            self._workspace.put(place, None)
        self.forget_copies()

    def _assign_whole(self, place: Place, new: Value) -> None:
        assign(self._workspace, place, (), to_plain(new))

    def _assign_field(self, place: Place, rest: Sequence[Access], new: Value) -> None:
        """Follow the path through records as far as it goes, and assign the rest in a value."""
        node: Any = self._workspace.peek(place)
        path: Path = ()
        while rest and rest[0][0] == ".":
            record, name, rest = node, rest[0][1], rest[1:]
            path += (name if name in record else checked_field_name(name),)
            node, field = record.get(name), record.FIELDS.get(name)
            if field and isinstance(field.kind, Records) and rest and new is not DELETION:
                numbers = map(_as_number, rest[0][1]) if rest[0][0] == "(" else ()
                if key := element_key((1, len(node)), list(numbers)):
                    node, path, rest = node[key[1]], (*path, key[1]), rest[1:]
            if not isinstance(node, Record):
                old = self._structs.field(record, name) if rest and name in record else None
                break
        else:
            old = self._structs.struct(node) if rest else None
        plain = to_plain(
            assigned(old, False, rest, new), keep_rows=path[:1] in [("SER",), ("MAT",)]
        )
        assign(self._workspace, place, path, plain)

    def _assign_points(self, place: Place, name: str, rest: Sequence[Access], new: Value) -> None:
        workspace, known = self._workspace, self._copies.get((place, name))
        stored = workspace.peek(place)[name]
        if not (known and known() is stored.base and is_only_view(stored)):
            stored = blocks.copy(stored, to_disk=is_on_disk(stored))
        try:
            owner(stored).flags.writeable = True
            matrix = _as_matrix(stored)
            matrix.flags.writeable = True
            result = assigned(matrix, True, rest, new)
        finally:
            seal(stored)
        if isinstance(result, np.ndarray):
            result = seal(result.view())
        assign(workspace, place, (name,), result)
        self._copies[place, name] = weakref.ref(owner(workspace.peek(place)[name]))


def _as_matrix(stored: Array) -> Array:
    if stored.ndim > 1:
        return stored.view()
    return stored[:, np.newaxis] if stored.size else stored.reshape(0, 0)


def _as_number(subscript: Value) -> Value:
    """An index such as int32(2) or 2:2 as a double, if it names one element."""
    if isinstance(subscript, range) and len(subscript) == 1:
        return float(subscript[0])
    if isinstance(subscript, np.ndarray) and subscript.size == 1 and subscript.dtype.kind in "fiu":
        return float(subscript.item())
    return subscript


def _places(shape: Shape) -> Iterator[Place]:
    """Column by column."""
    return ((s, e) for e, s in product(range(1, shape[1] + 1), range(1, shape[0] + 1)))


def _by_place(structs: Value) -> dict[Place, dict[str, Value]]:
    if not count_of(structs):
        return {}
    items = as_structs(structs).items
    return dict(zip(_places(items.shape), items.ravel(order="F"), strict=True))
