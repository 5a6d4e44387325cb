"""Sorting, extremes and searching."""

from collections.abc import Callable, Sequence

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import (
    NAN_FLAGS,
    Lanes,
    column,
    flat,
    given,
    split_flags,
)
from pynmrlab.matlab.builtins.numerics.pairwise import in_common_class
from pynmrlab.matlab.classes import numeric
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.values import (
    EMPTY,
    StringArray,
    Value,
    class_of,
    count_of,
    from_array,
    is_cell,
    is_text,
    is_vector,
    make_cell,
    to_array,
)

_DIRECTIONS = ("ascend", "descend")


def comparable(value: Value) -> Array:
    """The elements as numbers that are ordered and equal as they are; texts by their rank."""
    array = to_array(value)
    if is_cell(value) or isinstance(value, StringArray):
        ranks = np.unique(make_cell(arguments.texts(value, "The cell")), return_inverse=True)[1]
        return ranks.reshape(array.shape, order="F")
    return array if array.dtype.kind == "b" else numeric(value)


def sort_keys(numbers: Array) -> list[Array]:
    """Real keys, the most significant first. Complex numbers go by magnitude, then angle."""
    return [np.abs(numbers), np.angle(numbers)] if numbers.dtype.kind == "c" else [numbers]


def sort_order(numbers: Array, *, descending: bool = False) -> Array:
    """The stable order along the last axis. NaN is the largest."""
    if descending:
        return np.asarray(numbers.shape[-1] - 1 - sort_order(numbers[..., ::-1])[..., ::-1])
    return np.asarray(np.lexsort(sort_keys(numbers)[::-1], axis=-1))


@builtin("sort", outputs=2)
def sort(x: Value, *rest: Value, nargout: int) -> Value:
    """[y, order] = sort(x, [dim], ['descend']): sorted numbers or texts."""
    (dimension,), flags = split_flags(rest, _DIRECTIONS, 1)
    lanes = Lanes(to_array(x), dimension)
    if nargout < 2 and lanes.data.dtype.kind in "fiu":
        return lanes.restore(np.sort(lanes.data)[..., :: -1 if "descend" in flags else 1])
    order = sort_order(Lanes(comparable(x), dimension).data, descending="descend" in flags)
    ordered = lanes.restore(np.take_along_axis(lanes.data, order, axis=-1))
    return from_array(ordered, x), lanes.restore(order + 1.0)


@builtin("sortrows", outputs=2)
def sort_rows(x: Value, *rest: Value) -> Value:
    """[y, order] = sortrows(x, [columns], ['descend']): sorted rows; -2 is column 2, falling."""
    (columns,), flags = split_flags(rest, _DIRECTIONS, 1)
    array = to_array(x)
    if array.ndim > 2:
        raise arguments.refusal("The argument", "a matrix", x)
    width = array.shape[1]
    chosen = range(1, width + 1) if columns is None else arguments.integers(columns, "A column")
    order = np.arange(len(array))
    for number in reversed(chosen):
        if not 1 <= abs(number) <= width:
            raise arguments.refusal("A column", f"from 1 to {width}", float(number))
        keys = array[order, abs(number) - 1, None]
        if is_cell(x) and not any(map(is_text, keys.flat)):
            keys = np.array([arguments.scalar(key, "Each cell") for key in keys.flat])
        descending = "descend" in flags or (number < 0 and not flags)
        order = order[sort_order(flat(comparable(keys)), descending=descending)]
    return from_array(array[order], x), column(order + 1.0)


@builtin("issorted")
def is_sorted(x: Value, direction: Value = "ascend") -> Value:
    """tf = issorted(x, ['descend']): whether sort would change nothing."""
    descending = arguments.choice(direction, _DIRECTIONS) == "descend"
    lanes = Lanes(comparable(x))
    return (sort_order(lanes.data, descending=descending) == np.arange(lanes.length)).all()


def _best_places(data: Array, *, largest: bool, include_nan: bool) -> Array:
    """Where each lane's first extreme is."""
    keys = sort_keys(data)
    places: Array = (np.argmax if largest else np.argmin)(keys[0], axis=-1, keepdims=True)
    best = np.take_along_axis(keys[0], places, axis=-1)
    met_nan = np.isnan(best)
    if len(keys) == 1 and (include_nan or not met_nan.any()):
        return places
    running = np.ones(data.shape, bool)
    for key in keys:
        key = np.where(running, key, np.nan)
        running = key == (np.fmax if largest else np.fmin).reduce(key, axis=-1, keepdims=True)
    return np.where(met_nan & include_nan, places, running.argmax(axis=-1, keepdims=True))


def _extreme_of_pair(a: Value, b: Value, *, largest: bool, include_nan: bool) -> Array:
    x, y = in_common_class(a, b)
    if "c" in (x.dtype.kind, y.dtype.kind):
        both = np.stack(np.broadcast_arrays(x, y), axis=-1)
        places = _best_places(both, largest=largest, include_nan=include_nan)
        return np.take_along_axis(both, places, axis=-1)[..., 0]
    operations = (np.minimum, np.maximum) if include_nan else (np.fmin, np.fmax)
    result: Array = operations[largest](x, y)
    return result.astype(bool) if class_of(a) == class_of(b) == "logical" else result


def extreme(x: Value, rest: Sequence[Value], nargout: int, *, largest: bool) -> Value:
    """What `max` and `min` give."""
    (other, dimension), flags = split_flags(rest, (*NAN_FLAGS, "linear"), 2)
    include_nan = "includenan" in flags
    if other is not None and dimension is None and not (flags and count_of(other) == 0):
        if nargout > 1 or is_text(other):
            raise MatlabError("For a position or a dimension, the second argument must be [].")
        return _extreme_of_pair(x, other, largest=largest, include_nan=include_nan)
    if given(other):
        raise arguments.refusal("With a dimension, the second argument", "[]", other)
    array = to_array(x) if class_of(x) == "logical" else numeric(x)
    if array.shape == (0, 0) or (array.size == 0 and is_text(dimension)):
        return array.reshape(0, 0), EMPTY
    lanes = Lanes(array, dimension, reducing=True)
    if lanes.length == 0:
        return lanes.restore(lanes.data), lanes.restore(np.zeros(lanes.data.shape))
    places = _best_places(lanes.data, largest=largest, include_nan=include_nan)
    best = lanes.restore(np.take_along_axis(lanes.data, places, axis=-1))
    if "linear" in flags:
        counted = np.arange(array.size).reshape(array.shape, order="F")
        places = np.take_along_axis(Lanes(counted, dimension, reducing=True).data, places, axis=-1)
    return best, lanes.restore(places + 1.0)


@builtin("max", "nanmax", outputs=2)
def maximum(x: Value, *rest: Value, nargout: int) -> Value:
    """[m, k] = max(x, [], [dim or 'all']): the largest and its place. max(a, b) compares two."""
    if type(x) is float and len(rest) == 1 and type(rest[0]) is float and nargout < 2:
        return rest[0] if rest[0] > x or x != x else x
    return extreme(x, rest, nargout, largest=True)


@builtin("min", "nanmin", outputs=2)
def minimum(x: Value, *rest: Value, nargout: int) -> Value:
    """[m, k] = min(x, [], [dim or 'all']): the smallest and its place. min(a, b) compares two."""
    if type(x) is float and len(rest) == 1 and type(rest[0]) is float and nargout < 2:
        return rest[0] if rest[0] < x or x != x else x
    return extreme(x, rest, nargout, largest=False)


def _leading(name: str, *, largest: bool) -> Callable[..., Value]:
    def compute(x: Value, count: Value, dimension: Value = None) -> Value:
        lanes = Lanes(numeric(x), dimension)
        order = sort_order(lanes.data, descending=largest)
        nan_last = sort_order(np.take_along_axis(np.isnan(lanes.data), order, axis=-1))
        order = np.take_along_axis(order, nan_last, -1)[..., : arguments.integer(count, "k", 0)]
        return lanes.restore(np.take_along_axis(lanes.data, order, -1)), lanes.restore(order + 1.0)

    usage = f"[y, places] = {name}(x, k, [dim]): the k {'largest' if largest else 'smallest'}."
    return builtin(name, outputs=2, help=usage)(compute)


_LEADING = (_leading("maxk", largest=True), _leading("mink", largest=False))


@builtin("find", outputs=3)
def find(x: Value, count: Value = None, side: Value = "first", *, nargout: int) -> Value:
    """k = find(x, [n], ['last']): where x is not zero; or [rows, columns, values]."""
    array = to_array(x) if class_of(x) == "logical" else numeric(x)
    places: Array = np.flatnonzero(flat(array))
    if count is not None:
        most = arguments.integer(count, "The count", least=1)
        last = arguments.choice(side, ["first", "last"]) == "last"
        places = places[-most:] if last else places[:most]
    if array.shape in ((0, 0), (1, 1)) and not places.size:
        places = places.reshape(0, 0)
    elif not (is_vector(array.shape) and len(array) == 1):
        places = column(places)
    if nargout < 2:
        return places + 1.0
    columns, rows = np.divmod(places, max(len(array), 1))
    return rows + 1.0, columns + 1.0, flat(array)[places]


@builtin("nonzeros")
def nonzeros(x: Value) -> Value:
    """v = nonzeros(x): a column of the elements that are not zero."""
    elements = flat(numeric(x))
    return column(elements[elements != 0])
