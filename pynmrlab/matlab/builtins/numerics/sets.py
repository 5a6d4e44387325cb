"""Arrays as sets: of numbers, of texts, or of rows."""

from collections.abc import Sequence

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import column, flat
from pynmrlab.matlab.builtins.numerics.ordering import comparable, sort_keys
from pynmrlab.matlab.concatenation import concatenate
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.values import (
    StringArray,
    Value,
    count_of,
    from_array,
    is_cell,
    is_char,
    make_cell,
    shape_of,
    to_array,
)

_ORDERS = ("rows", "sorted", "stable")


def _holds_texts(value: Value) -> bool:
    return is_cell(value) or isinstance(value, StringArray)


def _as_texts(value: Value) -> Value:
    if _holds_texts(value):
        return value
    rows = (
        arguments.texts(value, "Beside texts, each set")
        if is_char(value) or count_of(value)
        else []
    )
    return make_cell(rows, (len(rows), min(len(rows), 1)))


def _ranks(table: Array) -> Array:
    """For each row, its rank among the distinct rows. No NaN equals another."""
    keys = [key for entries in table.T for key in sort_keys(entries)]
    order = np.lexsort(keys[::-1]) if keys else np.arange(len(table))
    ordered = table[order]
    ranks = np.zeros(len(table), int)
    ranks[order[1:]] = np.cumsum((ordered[1:] != ordered[:-1]).any(axis=1))
    return ranks


class _Sets:
    """One or two sets, with their members stacked as rows. Equal members have equal `ranks`."""

    def __init__(self, sets: list[Value], flags: Sequence[Value], allowed: Sequence[str]) -> None:
        self.flags = {arguments.choice(flag, allowed) for flag in flags}
        if any(map(_holds_texts, sets)):
            sets = [_as_texts(value) for value in sets]
        self.shapes = [shape_of(value) for value in sets]
        if "rows" in self.flags:
            if any(map(is_cell, sets)) or any(len(shape) > 2 for shape in self.shapes):
                raise MatlabError("'rows' needs matrices, not cells or arrays of more dimensions.")
        else:
            sets = [from_array(column(to_array(value)), value) for value in sets]
        self.members = concatenate(0, sets)
        self.ranks = _ranks(comparable(self.members))
        self.split = shape_of(sets[0])[0]
        self.first, self.second = self.ranks[: self.split], self.ranks[self.split :]

    def places(self, wanted: Array | None = None) -> Array:
        """Where each distinct wanted member first stands, in the order asked for."""
        candidates = np.arange(self.ranks.size) if wanted is None else np.flatnonzero(wanted)
        if "last" in self.flags:
            candidates = candidates[::-1]
        places: Array = candidates[np.unique(self.ranks[candidates], return_index=True)[1]]
        return np.sort(places) if "stable" in self.flags else places

    def take(self, places: Array, *, shaped_by: int = 2) -> Value:
        """The members at these places: a row if the first `shaped_by` sets are rows."""
        members = to_array(self.members)[places]
        shapes = set(self.shapes[:shaped_by])
        if shapes == {(0, 0)}:
            members = members.reshape(0, 0)
        elif "rows" not in self.flags and all(shape[:-1] == (1,) for shape in shapes):
            members = members.T
        return from_array(members, self.members)

    def in_both(self) -> Array:
        return np.concatenate([np.isin(self.first, self.second), np.isin(self.second, self.first)])

    def in_first(self) -> Array:
        return np.arange(self.ranks.size) < self.split

    def in_second(self, ranks: Array) -> Array:
        """The first place in the second set, from 1, of each of these ranks; or 0."""
        table = np.zeros(self.ranks.size + 1)
        distinct, places = np.unique(self.second, return_index=True)
        table[distinct] = places + 1
        return table[ranks]

    def with_origins(self, places: Array) -> tuple[Value, Array, Array]:
        ours = places < self.split
        return (
            self.take(places),
            column(places[ours] + 1.0),
            column(places[~ours] + 1.0 - self.split),
        )


@builtin("unique", outputs=3)
def unique(x: Value, *flags: Value) -> Value:
    """[u, ix, iu] = unique(x, ['rows'], ['stable']): distinct values; u = x(ix), x = u(iu)."""
    sets = _Sets([x], flags, (*_ORDERS, "first", "last"))
    places = sets.places()
    inverse = np.argsort(sets.ranks[places])[sets.ranks]
    if shape_of(x) == (0, 0):
        return x, np.zeros((0, 0)), np.zeros((0, 0))
    return sets.take(places), column(places + 1.0), column(inverse + 1.0)


@builtin("union", outputs=3)
def union(a: Value, b: Value, *flags: Value) -> Value:
    """[c, ia, ib] = union(a, b, ['rows'], ['stable']): what is in either."""
    sets = _Sets([a, b], flags, _ORDERS)
    return sets.with_origins(sets.places())


@builtin("setxor", outputs=3)
def symmetric_difference(a: Value, b: Value, *flags: Value) -> Value:
    """[c, ia, ib] = setxor(a, b, ['rows'], ['stable']): what is in just one of the two."""
    sets = _Sets([a, b], flags, _ORDERS)
    return sets.with_origins(sets.places(~sets.in_both()))


@builtin("intersect", outputs=3)
def intersection(a: Value, b: Value, *flags: Value) -> Value:
    """[c, ia, ib] = intersect(a, b, ['rows'], ['stable']): what is in both."""
    sets = _Sets([a, b], flags, _ORDERS)
    places = sets.places(sets.in_both() & sets.in_first())
    return sets.take(places), column(places + 1.0), column(sets.in_second(sets.ranks[places]))


@builtin("setdiff", outputs=2)
def difference(a: Value, b: Value, *flags: Value) -> Value:
    """[c, ia] = setdiff(a, b, ['rows'], ['stable']): what is in a but not in b."""
    sets = _Sets([a, b], flags, _ORDERS)
    places = sets.places(~sets.in_both() & sets.in_first())
    return sets.take(places, shaped_by=1), column(places + 1.0)


@builtin("ismember", outputs=2)
def is_member(a: Value, b: Value, *flags: Value) -> Value:
    """[tf, place] = ismember(a, b, ['rows']): which elements of a are in b, and where first."""
    if type(a) is float and type(b) is np.ndarray and b.dtype.char == "d" and not flags:
        hits = np.flatnonzero(flat(b) == a)
        return (True, hits[0] + 1.0) if hits.size else (False, 0.0)
    if not (_holds_texts(a) or _holds_texts(b)):
        # Joining 2.5 to an integer class would round it into a member.
        a, b = (
            value * 1.0 if value.dtype.kind in "iu" else value for value in map(comparable, (a, b))
        )
    sets = _Sets([a, b], flags, ("rows",))
    places = sets.in_second(sets.first)
    places = column(places) if sets.flags else places.reshape(sets.shapes[0], order="F")
    return places > 0, places
