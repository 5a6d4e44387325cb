"""Filled plots: bars, areas, histograms and polygons."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.graphics import calls
from pynmrlab.matlab.builtins.graphics.lines import in_columns, series, take_spec
from pynmrlab.matlab.builtins.graphics.scene import marks, scales
from pynmrlab.matlab.builtins.graphics.scene.axes import Axes
from pynmrlab.matlab.builtins.graphics.scene.graphic import Graphic
from pynmrlab.matlab.builtins.graphics.scene.properties import flat, reals, rgb
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.values import Value, count_of, is_text, shape_of

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter

_MOST_TICKED_BARS = 15
_BIN_RULES = ("numbins", "binedges", "binwidth", "binlimits")


def _take_series(interpreter: Interpreter, given: list[Value], last: str) -> list[dict[str, Value]]:
    """[x], y, and then perhaps one number for the property `last`."""
    data = [reals(value, "The data") for value in calls.take_data(given, 1, 3)]
    has_last = len(data) == 3 or (len(data) == 2 and data[1].size == 1 < data[0].size)
    extra = {last: data.pop()} if has_last else {}
    return [each | extra for each in series(interpreter, data)]


def _add_group(
    axes: Axes, kind: type[marks.Area], members: list[dict[str, Value]], looks: dict[str, Value]
) -> list[marks.Area]:
    axes.start_plot(Box="on")
    group: list[marks.Area] = []
    with calls.adding(axes):
        for each in members:
            mark = kind(axes)
            mark.group = group
            group.append(mark)
            mark.values["FaceColor"] = own = axes.next_color()
            mark.values["CData"] = own.repeat(each["YData"].size, axis=0)
            mark.update(each | looks)
    return group


def _bars(
    interpreter: Interpreter, given: Sequence[Value], *, horizontal: bool
) -> list[marks.Area]:
    axes, rest = calls.target(interpreter, given)
    members = _take_series(interpreter, rest, "BarWidth")
    looks: dict[str, Value] = {"Horizontal": horizontal}
    while rest:
        if layout := calls.take_word(rest, "grouped", "stacked"):
            looks["BarLayout"] = layout
        elif "Color" in (spec := take_spec(rest)):
            looks["FaceColor"] = spec["Color"]
        else:
            break
    is_first = axes["NextPlot"] != "add" or not axes.children
    group = _add_group(axes, marks.Bar, members, looks | calls.settings(rest))
    places = np.unique(group[0].row("XData")) if group else np.zeros(0)
    if is_first and 0 < places.size <= _MOST_TICKED_BARS and (places == places.round()).all():
        axes.rulers["Y" if horizontal else "X"].values.setdefault("TickValues", places[None])
    return group


@builtin("bar")
def bar(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = bar([x], y, [width], ['stacked'], [colour], [name, value, ...]): upright bars."""
    return calls.handles(_bars(interpreter, given, horizontal=False), nargout)


@builtin("barh")
def horizontal_bar(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = barh(...): as bar, with the bars lying."""
    return calls.handles(_bars(interpreter, given, horizontal=True), nargout)


@builtin("area")
def area(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = area([x], y, [base], [name, value, ...]): fill under a curve; columns pile up."""
    axes, rest = calls.target(interpreter, given)
    members = _take_series(interpreter, rest, "BaseValue")
    return calls.handles(_add_group(axes, marks.Area, members, calls.settings(rest)), nargout)


def _round_edges(values: Array, count: int | None, width: float | None) -> Array:
    """Edges at round numbers: `count` bins, bins of this `width`, or by Scott's rule."""
    low, high = scales.span_of(values) or (0.5, 0.5)
    if count is None and width is None:
        if high == low or (high - low <= 50 and (values == values.round()).all()):
            return np.arange(low - 0.5, high + 1)
        rough = 3.5 * values.std(ddof=1) / values.size ** (1 / 3)
        power = 10.0 ** math.floor(math.log10(rough))
        width = power * (1, 2, 3, 5, 10)[int(np.searchsorted([1.5, 2.5, 4, 7.5], rough / power))]
    if width is not None:
        low = min(low, width * math.floor(low / width))
        count = max(1, math.ceil((high - low) / width))
    assert count is not None
    check_size((count,))
    if width is None:
        return np.linspace(*scales.widened((low, high)), count + 1)
    edges = low + width * np.arange(count + 1)
    edges[-1] = max(edges[-1], high)
    return edges


@builtin("histogram")
def histogram(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = histogram(x, [bins or edges], [name, value, ...]): counts as bars.

    Names include 'BinWidth', 'BinLimits' and 'Normalization'. The counts are h.Values.
    """
    axes, rest = calls.target(interpreter, given)
    data, *bins = calls.take_data(rest, 1, 2)
    looks = calls.settings(rest)
    rule = {name.lower(): looks.pop(name) for name in list(looks) if name.lower() in _BIN_RULES}
    if bins:
        rule["numbins" if count_of(bins[0]) == 1 else "binedges"] = bins[0]
    edges = rule["binedges"] if "binedges" in rule else _edges(flat(reals(data, "x")), rule)[None]
    if count_of(edges) < 2:
        raise arguments.refusal("BinEdges", "two numbers or more", edges)
    axes.start_plot(Box="on")
    with calls.adding(axes) as made:
        own = {"Data": data, "BinEdges": edges, "FaceColor": axes.next_color()}
        marks.Histogram(axes).update(own | looks)
    return calls.handles(made, nargout)


def _edges(values: Array, rule: dict[str, Value]) -> Array:
    count = arguments.integer(rule["numbins"], "NumBins", least=1) if "numbins" in rule else None
    width = arguments.scalar(rule["binwidth"], "BinWidth") if "binwidth" in rule else None
    if width is not None and not width > 0:
        raise arguments.refusal("BinWidth", "above 0", width)
    values = values[np.isfinite(values)]
    if "binlimits" not in rule:
        return _round_edges(values, count, width)
    limits = flat(reals(rule["binlimits"], "BinLimits"))
    if limits.size != 2 or not limits[0] < limits[1]:
        raise arguments.refusal("BinLimits", "two rising numbers", rule["binlimits"])
    if width is not None:
        steps = _round_edges(limits - limits[0], None, width)
        return np.array(np.minimum(limits[0] + steps, limits[1]))
    inside = values[(values >= limits[0]) & (values <= limits[1])]
    return np.linspace(float(limits[0]), float(limits[1]), _round_edges(inside, count, None).size)


@builtin("hist", outputs=2)
def count_about_centres(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """[n, centres] = hist(x, [bins=10 or centres]): counts; with no output, their bars."""
    axes, rest = calls.leading(interpreter, given, Axes)
    data, bins = [*calls.take_data(rest, 1, 2), 10.0][:2]
    if rest:
        raise arguments.refusal("The bins", "a number or a vector of centres", rest[0])
    table = in_columns([reals(data, "x")])[0]
    if count_of(bins) == 1:
        count = arguments.integer(bins, "The number of bins", least=1)
        check_size((count,))
        low, high = scales.span_of(table) or (0.5, count + 0.5)
        if low == high:
            low, high = low - count // 2 - 0.5, high + (count + 1) // 2 - 0.5
        edges = low + (high - low) / count * np.arange(count + 1)
        centres, inner = edges[:-1] + (high - low) / count / 2, edges[1:-1]
    else:
        centres = np.sort(flat(reals(bins, "The centres")))
        inner = centres[:-1] + np.diff(centres) / 2
    counts = np.zeros((centres.size, max(1, table.shape[1])))
    np.add.at(counts, (np.searchsorted(inner, table), np.arange(table.shape[1])), ~np.isnan(table))
    if nargout:
        return (counts.T, centres) if counts.shape[1] == 1 else (counts, centres[:, None])
    _bars(interpreter, [*filter(None, [axes]), centres[None], counts, 1.0], horizontal=False)
    return None


def _add_patch(axes: Axes, x: Value, y: Value, shade: Value, looks: dict[str, Value]) -> None:
    across, up = in_columns([reals(x, "x"), reals(y, "y")])
    if is_text(shade) or shape_of(shade) == (1, 3):
        paint = {"FaceColor": shade if is_text(shade) else rgb(shade, "The colour")}
    elif count_of(shade) in (1, across.shape[1]):
        paint = {"FaceColor": "flat", "CData": shade}
    else:
        raise UnsupportedError("A colour for each corner", "Give one for each polygon.")
    marks.Patch(axes).update({"XData": across, "YData": up} | paint | looks)


@builtin("fill")
def fill(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = fill(x, y, colour, ..., [name, value, ...]): filled polygons, one for each column."""
    axes, rest = calls.target(interpreter, given)
    groups = []
    while len(rest) >= 3 and not is_text(rest[0]):
        groups.append(rest[:3])
        del rest[:3]
    if not groups:
        raise MatlabError("Give x, y and a colour.")
    looks = calls.settings(rest)
    axes.start_plot(Box="on")
    with calls.adding(axes) as made:
        for x, y, shade in groups:
            _add_patch(axes, x, y, shade, looks)
    return calls.handles(made, nargout)


@builtin("patch")
def patch(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = patch(x, y, colour, [name, value, ...]): add polygons, whatever hold says."""
    axes, rest = calls.target(interpreter, given)
    with calls.adding(axes) as made:
        if rest and is_text(rest[0]):
            marks.Patch(axes).update(calls.settings(rest))
        elif len(rest) < 3:
            raise MatlabError("Give x, y and a colour.")
        elif len(rest) % 2 == 0:
            raise UnsupportedError("A patch in three dimensions", "Give x, y and a colour.")
        else:
            _add_patch(axes, rest[0], rest[1], rest[2], calls.settings(rest[3:]))
    return calls.handles(made, nargout)


@builtin("rectangle")
def rectangle(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = rectangle('Position', [x y width height], [name, value, ...]): add a frame."""
    axes, rest = calls.target(interpreter, given)
    looks = calls.settings(rest)
    name = next((name for name in looks if name.lower() == "position"), "")
    position = flat(reals(looks.pop(name), "Position")) if name else np.array([0, 0, 1, 1.0])
    if position.size != 4:
        raise arguments.refusal("Position", "[x y width height]", position[None])
    x, y = position[:2, None] + position[2:, None] * np.array([[0, 1, 1, 0], [0, 0, 1, 1]])
    with calls.adding(axes) as made:
        _add_patch(axes, x[None], y[None], "none", looks | {"HandleVisibility": "off"})
    return calls.handles(made, nargout)


@builtin("alpha", outputs=0)
def set_opacity(first: Value, value: Value = None, *, interpreter: Interpreter) -> None:
    """alpha([handles], opacity): make fills see-through, from 0 (clear) to 1 (solid)."""
    owners = calls.root_of(interpreter).current_axes() if value is None else first
    for owner in calls.graphics(interpreter, owners, Graphic):
        for member in owner.family():
            for name in {"FaceAlpha", "MarkerFaceAlpha", "AlphaData"} & member.PROPERTIES.keys():
                member.set_field(name, first if value is None else value)
