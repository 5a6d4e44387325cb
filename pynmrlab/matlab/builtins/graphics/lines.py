"""Plots of points: lines, stems, error bars and scatters."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.graphics import calls
from pynmrlab.matlab.builtins.graphics.scene import marks
from pynmrlab.matlab.builtins.graphics.scene.axes import Axes
from pynmrlab.matlab.builtins.graphics.scene.properties import flat, line_spec, reals, rgb
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.values import Value, count_of, is_text, size_text

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter

SPACE = {"View": np.array([[-37.5, 30.0]])}


def series(interpreter: Interpreter, data: Sequence[Value]) -> list[dict[str, Value]]:
    """The XData, YData and ZData of each line that Y; X, Y; or X, Y, Z stand for."""
    arrays = [arguments.floating(value, "The data") for value in data]
    if any(array.ndim > 2 for array in arrays):
        raise MatlabError("Data cannot have more than 2 dimensions. Use squeeze.")
    if len(arrays) == 1 and np.iscomplexobj(arrays[0]):
        arrays = [arrays[0].real, arrays[0].imag]
    if any(map(np.iscomplexobj, arrays)):
        interpreter.warn(
            "Imaginary parts of complex X and/or Y arguments ignored.",
            "MATLAB:plot:IgnoreImaginaryXYPart",
        )
    names = ("YData",) if len(arrays) == 1 else ("XData", "YData", "ZData")
    tables = in_columns([array.real for array in arrays])
    return [
        {name: table[None, :, k] for name, table in zip(names, tables, strict=False)}
        for k in range(tables[0].shape[1] if tables[0].size else 0)
    ]


def in_columns(arrays: list[Array]) -> list[Array]:
    """Arrays in one shape, a line to a column. A vector goes with a matrix's columns or rows."""
    if not any(array.size for array in arrays):
        return [np.zeros((0, 0)) for _ in arrays]
    lengths = {array.size for array in arrays if 1 in array.shape}
    if len(arrays) == 2 and 1 in lengths and len(lengths) == 2:
        # One number against a vector gives separate points.
        return list(np.broadcast_arrays(*(array.reshape(1, -1) for array in arrays)))
    tables = [
        a.reshape(-1, 1) if 1 in a.shape else a.T if lengths and len(a) not in lengths else a
        for a in arrays
    ]
    if len({len(t) for t in tables}) > 1 or len({t.shape[1] for t in tables} - {1}) > 1:
        sizes = " and ".join(size_text(array.shape) for array in arrays)
        raise MatlabError(f"Vectors must be the same length, not {sizes}.", "MATLAB:samelen")
    return list(np.broadcast_arrays(*tables))


def take_spec(given: list[Value]) -> dict[str, Value]:
    """Remove a line spec from the front of the list, and return its properties."""
    spec = line_spec(given[0]) if given else None
    if spec is not None:
        del given[0]
    return spec or {}


def add_line(axes: Axes, kind: type[marks.Line], looks: dict[str, Value]) -> marks.Line:
    line = kind(axes)
    line.update(looks)
    if not any(name.lower() == "color" for name in looks):
        line.values["Color"] = axes.next_color()
    line.points()
    return line


def _plot(
    interpreter: Interpreter, given: Sequence[Value], nargout: int, width: int, **looks: Value
) -> Value:
    """Groups of up to `width` arrays, each with its own line spec; then pairs for them all."""
    axes, rest = calls.target(interpreter, given)
    lines: list[dict[str, Value]] = []
    while True:
        group = rest[:width]
        count = next((k for k, value in enumerate(group) if is_text(value)), len(group))
        if count < (3 if width == 3 else 1):
            raise MatlabError("The data to plot must come first, in full. Check the arguments.")
        data, rest = rest[:count], rest[count:]
        spec = take_spec(rest)
        lines += [each | spec for each in series(interpreter, data)]
        if not rest or is_text(rest[0]) or isinstance(rest[0], dict):
            break
    shared = calls.settings(rest)
    axes.start_plot(**looks)
    with calls.adding(axes) as made:
        for line in lines:
            add_line(axes, marks.Line, line | shared)
    return calls.handles(made, nargout)


@builtin("plot")
def plot(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = plot([x], y, [spec], ..., [name, value, ...]): lines, one for each column of y.

    A spec such as 'r--o' gives the colour, style and marker. A complex y alone is drawn in the
    complex plane, so plot real(y) of a spectrum.
    """
    return _plot(interpreter, given, nargout, 2, Box="on")


def _logarithmic(name: str, letters: str) -> Callable[..., Value]:
    def draw(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
        scales = {f"{letter}Scale": "log" for letter in letters}
        return _plot(interpreter, given, nargout, 2, Box="on", **scales)

    text = f"h = {name}(...): as plot, with a logarithmic {' and '.join(letters.lower())} axis."
    return builtin(name, help=text)(draw)


_LOGARITHMIC = (
    _logarithmic("semilogx", "X"),
    _logarithmic("semilogy", "Y"),
    _logarithmic("loglog", "XY"),
)


@builtin("plot3")
def plot_in_space(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = plot3(x, y, z, [spec], ..., [name, value, ...]): lines in three dimensions."""
    return _plot(interpreter, given, nargout, 3, **SPACE)


@builtin("line")
def line(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = line(x, y, [z], [name, value, ...]): add lines, whatever hold says."""
    axes, rest = calls.target(interpreter, given)
    data = calls.take_data(rest, 0, 3)
    if len(data) == 1:
        raise MatlabError("Give both x and y.")
    diagonal = dict.fromkeys(("XData", "YData"), np.array([[0.0, 1.0]]))
    with calls.adding(axes) as made:
        for index, each in enumerate(series(interpreter, data) if data else [diagonal]):
            mark, order = marks.Line(axes), axes["ColorOrder"]
            mark.values.setdefault("Color", order[None, index % len(order)])
            mark.update(each | calls.settings(rest))
            mark.points()
    return calls.handles(made, nargout)


def _plot_one_group(
    interpreter: Interpreter, given: Sequence[Value], kind: type[marks.Line], **looks: Value
) -> list[marks.Line]:
    axes, rest = calls.target(interpreter, given)
    lines = series(interpreter, calls.take_data(rest, 1, 2))
    filled = calls.take_word(rest, "filled", "fill")
    spec = take_spec(rest)
    if filled or calls.take_word(rest, "filled", "fill"):
        looks["MarkerFaceColor"] = "auto"
    if spec.get("LineStyle") == "none":  # a marker alone does not take the stems away
        del spec["LineStyle"]
    looks |= spec | calls.settings(rest)
    axes.start_plot(Box="on")
    with calls.adding(axes):
        return [add_line(axes, kind, each | looks) for each in lines]


@builtin("stem")
def stem(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = stem([x], y, ['filled'], [spec], [name, value, ...]): a stick for each point."""
    return calls.handles(_plot_one_group(interpreter, given, marks.Stem, Marker="o"), nargout)


@builtin("stairs")
def stairs(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = stairs([x], y, [spec], [name, value, ...]): a line in steps."""
    return calls.handles(_plot_one_group(interpreter, given, marks.Stair), nargout)


@builtin("errorbar")
def errorbar(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = errorbar([x], y, error, [spec], [name, value, ...]): points with error bars.

    Also errorbar(x, y, below, above, [left, right]), and 'horizontal' or 'both' after the errors.
    """
    axes, rest = calls.target(interpreter, given)
    data = calls.take_data(rest, 2, 6)
    if len(data) == 5:
        raise MatlabError("Give the errors to the left and to the right, or neither.")
    count = 1 if len(data) == 2 else 2
    lines, errors = series(interpreter, data[:count]), data[count:]
    errors *= 2 if len(errors) == 1 else 1
    spec = take_spec(rest)
    direction = calls.take_word(rest, "vertical", "horizontal", "both")
    errors *= 2 if direction == "both" else 1
    letters = "X" if direction == "horizontal" else "YX"
    names = [f"{letter}{side}Delta" for letter in letters for side in ("Negative", "Positive")]
    for name, error in zip(names, errors, strict=False):
        table = reals(error, "The errors")
        if table.size > 1:
            table = in_columns([np.real(arguments.floating(data[count - 1])), table])[1]
            if lines and len(table) != lines[0]["YData"].size:
                table = table.T
        for index, each in enumerate(lines):
            each[name] = table[None, :, min(index, table.shape[1] - 1)] if table.size else table
    looks = spec | take_spec(rest) | calls.settings(rest)
    axes.start_plot(Box="on")
    with calls.adding(axes) as made:
        for each in lines:
            add_line(axes, marks.ErrorBar, each | looks)
    return calls.handles(made, nargout)


def _scatter(interpreter: Interpreter, given: Sequence[Value], letters: str) -> marks.Scatter:
    axes, rest = calls.target(interpreter, given)
    data = calls.take_data(rest, len(letters), len(letters) + 2)
    looks = {f"{letter}Data": value for letter, value in zip(letters, data, strict=False)}
    sizes, colors = [*data[len(letters) :], None, None][:2]
    while rest:
        if calls.take_word(rest, "filled", "fill"):
            looks |= {"MarkerFaceColor": "flat", "MarkerEdgeColor": "none"}
        elif spec := take_spec(rest):
            colors = spec.get("Color", colors)
            looks |= {"Marker": spec.get("Marker", looks.get("Marker", "o"))}
        else:
            break
    count = count_of(data[0])
    if sizes is not None and count_of(sizes):
        if count_of(sizes) not in (1, count):
            raise arguments.refusal("The sizes", f"one number or {count}", sizes)
        looks["SizeData"] = sizes
    looks |= calls.settings(rest)
    axes.start_plot(**(SPACE if len(letters) == 3 else {}))
    with calls.adding(axes):
        mark = marks.Scatter(axes)
        mark.update({"CData": axes.next_color() if colors is None else _colors(colors, count)})
        mark.update(looks)
        mark.points()
    return mark


def _colors(value: Value, count: int) -> Array:
    """Rows of red, green and blue; or a column of values for the colour map."""
    table = rgb(value, "The colour") if is_text(value) else reals(value, "The colours")
    if table.shape in ((1, 3), (count, 3)) and ((table >= 0) & (table <= 1)).all():
        return table
    if table.size != count:
        raise arguments.refusal(
            "The colours", f"one colour, {count} colours or {count} values", value
        )
    return flat(table)[:, None]


@builtin("scatter")
def scatter(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = scatter(x, y, [area], [colour], ['filled'], [marker], [name, value, ...]): points."""
    return calls.handles([_scatter(interpreter, given, "XY")], nargout)


@builtin("scatter3")
def scatter_in_space(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = scatter3(x, y, z, ...): as scatter, in three dimensions."""
    return calls.handles([_scatter(interpreter, given, "XYZ")], nargout)
