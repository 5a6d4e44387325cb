"""Choosing axes, and their limits, ticks, grid and view."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.graphics import calls
from pynmrlab.matlab.builtins.graphics.lines import SPACE
from pynmrlab.matlab.builtins.graphics.scene.axes import Axes, Cell
from pynmrlab.matlab.builtins.graphics.scene.figure import Figure
from pynmrlab.matlab.builtins.graphics.scene.properties import flat, reals
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.values import Value, is_text

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter

_MOST_CELLS = 100
_ONES = np.ones((1, 3))
_FREE_SHAPE = {"DataAspectRatioMode": "auto", "PlotBoxAspectRatioMode": "auto"}
_AXIS_STYLES: dict[str, dict[str, Value]] = {
    "auto": {f"{letter}LimMode": "auto" for letter in "XYZ"},
    "manual": {f"{letter}LimMode": "manual" for letter in "XYZ"},
    "tight": {f"{letter}LimMode": "auto" for letter in "XYZ"},
    "image": {f"{letter}LimMode": "auto" for letter in "XYZ"} | {"DataAspectRatio": _ONES},
    "equal": _FREE_SHAPE | {"DataAspectRatio": _ONES},
    "square": _FREE_SHAPE | {"PlotBoxAspectRatio": _ONES},
    "normal": _FREE_SHAPE,
    "ij": {"YDir": "reverse"},
    "xy": {"YDir": "normal"},
    "on": {"Visible": "on"},
    "off": {"Visible": "off"},
}


@builtin("gca")
def current_axes(figure: Value = None, *, interpreter: Interpreter) -> Value:
    """ax = gca: the current axes, which are made if there are none."""
    root = calls.root_of(interpreter)
    if figure is None:
        return root.current_axes()
    owner = root.find(figure, Figure)
    return owner.last_axes() or Axes(owner)


def _make_current(axes: Axes) -> Axes:
    axes.figure.root.make_current(axes.figure)
    axes.figure.current_axes = axes
    return axes


def _owner(interpreter: Interpreter, looks: dict[str, Value]) -> Figure:
    """The figure that the settings name as Parent, which is taken out of them."""
    root = calls.root_of(interpreter)
    name = next((name for name in looks if name.lower() == "parent"), None)
    return root.find(looks.pop(name), Figure) if name else root.current_figure()


@builtin("axes")
def new_axes(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """ax = axes([name, value, ...]): new axes. axes(ax) makes existing ones current."""
    axes, rest = calls.leading(interpreter, given, Axes)
    figure, rest = calls.leading(interpreter, rest, Figure)
    looks = calls.settings(rest)
    axes = _make_current(axes or Axes(figure or _owner(interpreter, looks)))
    axes.update(looks)
    return calls.handles([axes], nargout)


@builtin("subplot")
def subplot(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """ax = subplot(rows, columns, k): the axes in cell k of a grid, counted along its rows.

    Several k give axes over several cells.
    """
    rest = list(given)
    if not rest or isinstance(rest[0], Axes) or (is_text(rest[0]) and len(rest) > 1):
        return new_axes(*rest, nargout=nargout, interpreter=interpreter)
    if is_text(rest[0]):
        rest = [float(arguments.text(rest[0]))]
    data = calls.take_data(rest, 1, 3)
    if len(data) == 1:
        data = [float(digit) for digit in str(arguments.integer(data[0], "The cell", least=111))]
    if len(data) != 3:
        raise MatlabError("Give the rows, the columns and the cell, as in subplot(2, 1, 1).")
    cell = _cell(*data)
    replace = calls.take_word(rest, "replace", "align") == "replace"
    looks = calls.settings(rest)
    figure = _owner(interpreter, looks)
    axes = next((old for old in figure.all_axes() if old.cell == cell and not replace), None)
    if axes is None:
        for old in figure.all_axes():
            if _overlap(old, cell):
                old.delete()
    axes = _make_current(axes or Axes(figure, cell))
    axes.update(looks)
    return calls.handles([axes], nargout)


def _cell(rows: Value, columns: Value, places: Value) -> Cell:
    down = arguments.integer(rows, "The number of rows", least=1)
    across = arguments.integer(columns, "The number of columns", least=1)
    if max(down, across) > _MOST_CELLS:
        raise MatlabError(f"A grid has at most {_MOST_CELLS} rows and columns.")
    indices = np.array(arguments.integers(places, "The cell")) - 1
    if not indices.size or indices.min() < 0 or indices.max() >= down * across:
        raise arguments.refusal("The cell", f"from 1 to {down * across}", places)
    row, column = (values.tolist() for values in np.divmod(indices, across))
    return Cell(down, across, min(row), max(row) + 1, min(column), max(column) + 1)


def _overlap(axes: Axes, cell: Cell) -> bool:
    first, second = axes.fractions(), cell.position()
    ends = np.minimum(first[:2] + first[2:], second[:2] + second[2:])
    return bool((ends > np.maximum(first[:2], second[:2])).all())


@builtin("cla", outputs=0)
def clear_axes(*given: Value, interpreter: Interpreter) -> None:
    """cla([axes], ['reset']): remove the plots; with reset, the labels and settings too."""
    axes, rest = calls.target(interpreter, given)
    axes.clear(reset=any(arguments.choice(word, ["reset"]) for word in rest))


def _state(given: list[Value], is_on: bool, *more: str) -> str:
    """The word given; or with none, the opposite of the present state."""
    if len(given) > 1:
        raise MatlabError("Give on or off, or nothing.", "MATLAB:maxrhs")
    return arguments.choice(given[0], ("on", "off", *more)) if given else "off" if is_on else "on"


@builtin("hold", outputs=0)
def hold(*given: Value, interpreter: Interpreter) -> None:
    """hold on, hold all or hold off: whether new plots join the old ones, or replace them."""
    several, rest = calls.targets(interpreter, given)
    for axes in several:
        is_off = _state(rest, axes["NextPlot"] == "add", "all") == "off"
        axes.set_field("NextPlot", "replace" if is_off else "add")


@builtin("ishold")
def is_held(*given: Value, interpreter: Interpreter) -> Value:
    """ishold([axes]): whether hold is on."""
    return calls.target(interpreter, given)[0]["NextPlot"] == "add"


@builtin("grid", outputs=0)
def grid(*given: Value, interpreter: Interpreter) -> None:
    """grid on, grid off or grid minor: lines at the ticks."""
    several, rest = calls.targets(interpreter, given)
    for axes in several:
        word = _state(rest, axes.is_on("XGrid"), "minor")
        if word != "minor":
            axes.update({f"{letter}Grid": word for letter in "XYZ"})
        if word != "on":
            is_wanted = word == "minor" and not axes.is_on("XMinorGrid")
            axes.update({f"{letter}MinorGrid": is_wanted for letter in "XYZ"})


@builtin("box", outputs=0)
def box(*given: Value, interpreter: Interpreter) -> None:
    """box on or box off: whether the axes have all four sides."""
    several, rest = calls.targets(interpreter, given)
    for axes in several:
        axes.set_field("Box", _state(rest, axes.is_on("Box")))


@builtin("axis")
def axis(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """axis([xmin xmax ymin ymax]): set the limits; with no argument, give them.

    Also axis tight, auto, manual, equal, image, square, normal, ij, xy, on and off.
    """
    several, rest = calls.targets(interpreter, given)
    for axes in several:
        for value in rest:
            _apply_axis(axes, value)
    if rest and not nargout:
        return None
    letters = "XYZ" if several[0].is_3d else "XY"
    return np.ravel([several[0].rulers[letter].limits() for letter in letters])


def _apply_axis(axes: Axes, value: Value) -> None:
    if is_text(value):
        style = arguments.choice(value, _AXIS_STYLES)
        axes.update(_AXIS_STYLES[style])
        for ruler in axes.rulers.values() if style in ("tight", "image", "auto") else ():
            ruler.is_tight = style != "auto"
        return
    limits = flat(reals(value, "The limits"))
    if limits.size not in (4, 6, 8):
        raise arguments.refusal("The limits", "[xmin xmax ymin ymax]", value)
    names = (f"{letter}Lim" for letter in "XYZC")
    axes.update(dict(zip(names, limits.reshape(-1, 1, 2), strict=False)))


def _accessor(names: tuple[str, ...], field: str, meaning: str) -> Callable[..., Value]:
    """A built-in that reads or sets one property, such as XAxis.Limits."""
    part, _, name = field.rpartition(".")

    def access(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
        several, rest = calls.targets(interpreter, given)
        owners: list[Value] = [axes[part] if part else axes for axes in several]
        word = calls.take_word(rest[:], "auto", "manual", "mode", "tight")
        if not rest or word == "mode":
            return owners[0].get_field(f"{name}Mode" if rest else name)
        if len(rest) > 1:
            raise MatlabError(f"Give one argument: {meaning}.", "MATLAB:maxrhs")
        for owner in owners:
            if name == "Limits" and word in ("auto", "tight"):
                owner.is_tight = word == "tight"
            if word:
                owner.set_field(f"{name}Mode", "manual" if word == "manual" else "auto")
            else:
                owner.set_field(name, rest[0])
            if name == "TickLabels" and not word:
                owner.set_field("TickValuesMode", "manual")
        return owners[0].get_field(name) if nargout else None

    text = f"{names[0]}([axes], [value]): set {meaning}; with no value, give them."
    return builtin(*names, help=text)(access)


_ACCESSORS = (
    *(
        _accessor((name,), f"{name[0].upper()}Axis.{field}", meaning.format(name[0]))
        for names, field, meaning in (
            (("xlim", "ylim", "zlim"), "Limits", "the {} limits [low high], or 'auto'"),
            (("xticks", "yticks", "zticks"), "TickValues", "the places of the {} ticks"),
            (("xticklabels", "yticklabels", "zticklabels"), "TickLabels", "the {} ticks' labels"),
            (("xtickangle", "ytickangle"), "TickLabelRotation", "the {} tick labels' degrees"),
            (("xtickformat", "ytickformat"), "TickLabelFormat", "the {} ticks' formats, as '%.1f'"),
        )
        for name in names
    ),
    _accessor(("caxis", "clim"), "CLim", "the values [low high] at the ends of the colour map"),
    _accessor(("daspect",), "DataAspectRatio", "the [x y z] in data that are equally long"),
    _accessor(("pbaspect",), "PlotBoxAspectRatio", "the relative lengths [x y z] of the axes"),
)


@builtin("view", outputs=2)
def view(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """[az, el] = view(az, el): look from this azimuth and elevation, in degrees.

    view(2) looks from above, view(3) at a slant, and view([x y z]) from that direction.
    """
    axes, rest = calls.target(interpreter, given)
    numbers = [number for value in rest for number in flat(reals(value, "The view"))]
    if len(numbers) == 3:
        x, y, z = numbers
        numbers = list(np.degrees([math.atan2(x, 0 - y), math.atan2(z, math.hypot(x, y))]))
    if numbers in ([2], [3]):
        axes.update(SPACE if numbers == [3] else {"View": np.array([[0.0, 90.0]])})
    elif rest:
        axes.set_field("View", np.array([numbers]))
    if nargout == 1:
        raise UnsupportedError("The view as a matrix", "Use [az, el] = view.")
    return tuple(flat(axes["View"])) if nargout else None


@builtin("linkaxes", outputs=0)
def link_axes(handles: Value, which: Value = "xy", *, interpreter: Interpreter) -> None:
    """linkaxes(axes, ['xy', 'x', 'y' or 'off']): give several axes the same limits from now on."""
    several = calls.graphics(interpreter, handles, Axes)
    letters = arguments.choice(which, ("x", "y", "xy", "off")).upper()
    for letter in "XY":
        rulers = [axes.rulers[letter] for axes in several]
        for ruler in rulers:
            ruler.linked = rulers if letter in letters else [ruler]
        if letter in letters and rulers:
            ends = np.array([ruler.limits() for ruler in rulers])
            rulers[0].set_field("Limits", np.array([[ends.min(), ends.max()]]))
