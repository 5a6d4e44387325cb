"""Counting and gathering values by bin."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import Lanes, column, flat, given, real, vector
from pynmrlab.matlab.builtins.numerics.shapes import linear_index, matrix
from pynmrlab.matlab.classes import numeric
from pynmrlab.matlab.concatenation import concatenate
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.values import (
    EMPTY,
    Value,
    count_of,
    filled_cell,
    is_cell,
    is_text,
    normalize,
    to_array,
)

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter


def _bins(x: Array, edges: Value, *, last_edge_is_a_bin: bool) -> tuple[Array, int]:
    """Each element's bin, from 1, or 0 outside; and the number of bins."""
    if not last_edge_is_a_bin and (edges is None or is_text(edges) or count_of(edges) < 2):
        raise UnsupportedError("Choosing the bins automatically", "Give a vector of edges.")
    limits = vector(real(edges), "The edges")
    if not (limits[1:] >= limits[:-1]).all():
        raise MatlabError("The edges must rise. Flip a ppm axis first.")
    count = limits.size - (not last_edge_is_a_bin)
    bins = np.minimum(np.searchsorted(limits, x, "right"), count)
    return np.where(x <= limits[-1], bins, 0), count


@builtin("histc", outputs=2)
def count_from_edges(x: Value, edges: Value, dimension: Value = None) -> Value:
    """[n, bin] = histc(x, edges, [dim]): counts of edges(k) <= x < edges(k+1), and of the last."""
    bins, count = _bins(real(x), edges, last_edge_is_a_bin=True)
    lanes = Lanes(bins, 2.0 if bins.shape == (1, 1) else dimension, reducing=True)
    counts = np.zeros((*lanes.data.shape[:-1], count + 1))
    np.add.at(counts, (*np.indices(lanes.data.shape, sparse=True)[:-1], lanes.data), 1)
    return lanes.restore(counts[..., 1:]), bins.astype(float)


@builtin("histcounts", outputs=3)
def count_between_edges(x: Value, edges: Value = None, *rest: Value) -> Value:
    """[n, edges, bin] = histcounts(x, edges, ['Normalization', kind]): counts between edges."""
    bins, count = _bins(real(x), edges, last_edge_is_a_bin=False)
    counts = np.bincount(flat(bins), minlength=count + 1)[1:].astype(float)
    widths = np.diff(vector(edges))
    results = {
        "count": counts,
        "probability": counts / bins.size,
        "pdf": counts / bins.size / widths,
        "countdensity": counts / widths,
        "cumcount": counts.cumsum(),
        "cdf": counts.cumsum() / bins.size,
    }
    kind = arguments.options(rest, Normalization="count")["Normalization"]
    return results[arguments.choice(kind, results)], vector(edges), bins.astype(float)


@builtin("discretize")
def discretize(x: Value, edges: Value) -> Value:
    """bin = discretize(x, edges): the bin of each element, or NaN outside."""
    bins, _ = _bins(real(x), edges, last_edge_is_a_bin=False)
    return np.where(bins > 0, bins, np.nan)


@builtin("accumarray")
def accumulate(
    subscripts: Value,
    values: Value,
    size: Value = None,
    function: Value = None,
    fill: Value = None,
    *,
    interpreter: Interpreter,
) -> Value:
    """A = accumarray(subs, values, [size], [f], [fill]): the sum, or f, of the values by place."""
    table = matrix(real(subscripts, "The subscripts"))
    table = table if table.size else np.zeros((0, 1))
    extents = np.append(table.max(axis=0, initial=0), [1] * (table.shape[1] == 1))
    shape = arguments.sizes([size if given(size) else extents[None]])
    places = flat(linear_index(np.array([shape]), *map(column, table.T))).astype(int) - 1
    if count_of(values) not in (1, places.size):
        raise arguments.refusal("The values", f"one number or {places.size}", values)
    numbers = np.broadcast_to(flat(numeric(values)), places.shape)
    order = np.argsort(places, kind="stable")
    used, starts = np.unique(places[order], return_index=True)
    if not used.size:
        results = np.zeros(0)
    elif given(function):
        groups = np.split(numbers[order], starts[1:])
        each = [interpreter.call_one(function, normalize(column(group))) for group in groups]
        if any(count_of(result) != 1 for result in each):
            raise MatlabError("The function must give one value, or one cell, for each group.")
        results = flat(to_array(concatenate(0, each)))
    else:
        results = np.add.reduceat(arguments.floating(numbers[order]), starts)
    if is_cell(results):
        gathered = filled_cell(shape, fill.item() if is_cell(fill) else EMPTY)
    else:
        gathered = np.full(shape, arguments.scalar(fill) if given(fill) else 0, results.dtype)
    gathered[np.unravel_index(used, shape, order="F")] = results
    return gathered
