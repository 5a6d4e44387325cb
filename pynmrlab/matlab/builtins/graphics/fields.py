"""Plots of matrices: contours, images and surfaces."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.graphics import calls
from pynmrlab.matlab.builtins.graphics.lines import SPACE, take_spec
from pynmrlab.matlab.builtins.graphics.scene import grids, scales
from pynmrlab.matlab.builtins.graphics.scene.properties import flat, reals
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.values import Value, class_of, count_of

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter

_MOST_LEVELS = 10_000
_FRAMED = {"Box": "on", "Layer": "top"}


def _take_grid(given: list[Value]) -> tuple[dict[str, Value], Value]:
    """[X, Y], Z; and the argument after them, or None."""
    data = calls.take_data(given, 1, 4)
    names = ("XData", "YData", "ZData") if len(data) > 2 else ("ZData",)
    return dict(zip(names, data, strict=False)), data[-1] if len(data) % 2 == 0 else None


def _contour(interpreter: Interpreter, given: Sequence[Value], nargout: int, fill: bool) -> Value:
    axes, rest = calls.target(interpreter, given)
    looks, levels = _take_grid(rest)
    if levels is not None and count_of(levels) == 1:
        count = arguments.integer(levels, "The number of levels (for one level, give [v v])", 1)
        if count > _MOST_LEVELS:
            raise arguments.refusal("The number of levels", f"at most {_MOST_LEVELS}", levels)
        span = scales.span_of(reals(looks["ZData"], "Z")) or (0.0, 1.0)
        looks["LevelList"] = np.linspace(*span, count + 2)[None, (not fill) : -1]
    elif levels is not None:
        looks["LevelList"] = np.unique(flat(reals(levels, "The levels")))[None]
    looks |= {"Fill": "on", "LineColor": "k"} if fill else {}
    looks |= take_spec(rest) | calls.settings(rest)
    axes.start_plot(**_FRAMED)
    with calls.adding(axes):
        mark = grids.Contour(axes)
        mark.update(looks)
        mark.grid()
    return (mark["ContourMatrix"], mark) if nargout else None


@builtin("contour", outputs=2)
def contour(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """[C, h] = contour([x, y], Z, [count or levels], [spec], [name, value, ...]): contour lines.

    x runs along the columns of Z, and y along its rows.
    """
    return _contour(interpreter, given, nargout, fill=False)


@builtin("contourf", outputs=2)
def filled_contour(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """[C, h] = contourf(...): as contour, with colour between the lines."""
    return _contour(interpreter, given, nargout, fill=True)


@builtin("clabel", outputs=0)
def label_contours(_matrix: Value, handle: Value, *, interpreter: Interpreter) -> None:
    """clabel(C, h): write the levels on the lines of the contour plot h."""
    calls.root_of(interpreter).find(handle, grids.Contour).set_field("ShowText", "on")


def _image(interpreter: Interpreter, given: Sequence[Value], nargout: int, mapping: str) -> Value:
    axes, rest = calls.target(interpreter, given)
    looks, limits = _take_grid(rest)
    if limits is not None and mapping == "direct":
        raise MatlabError("Give C, or x, y and C.")
    source = looks.pop("ZData")
    pixels = reals(source, "C")
    if pixels.shape[2:] not in ((), (3,)) or not pixels.size:
        raise arguments.refusal("C", "a matrix, or three planes of red, green and blue", source)
    if class_of(source) in ("uint8", "uint16") and pixels.ndim == 3:
        pixels = pixels / np.iinfo(class_of(source)).max
    elif class_of(source) not in ("double", "single") and mapping == "direct":
        pixels = pixels + 1  # integers index the colour map from 0
    looks = {name: value for name, value in looks.items() if count_of(value)}
    looks |= {"CData": pixels, "CDataMapping": mapping} | calls.settings(rest)
    axes.start_plot(YDir="reverse", **_FRAMED)
    with calls.adding(axes) as made:
        grids.Image(axes).update(looks)
        axes.update({} if limits is None else {"CLim": limits})
    return calls.handles(made, nargout)


@builtin("image")
def image(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = image([x, y], C): a pixel for each element, which is a row of the colour map."""
    return _image(interpreter, given, nargout, "direct")


@builtin("imagesc")
def scaled_image(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = imagesc([x, y], C, [[low high]]): a pixel for each element, over all the colour map."""
    return _image(interpreter, given, nargout, "scaled")


def _surface(
    interpreter: Interpreter, given: Sequence[Value], nargout: int, **style: Value
) -> Value:
    axes, rest = calls.target(interpreter, given)
    looks, colors = _take_grid(rest)
    looks |= style | ({} if colors is None else {"CData": colors}) | calls.settings(rest)
    axes.start_plot(XGrid="on", YGrid="on", ZGrid="on", **SPACE)
    with calls.adding(axes) as made:
        mark = grids.Surface(axes)
        mark.update(looks)
        mark.grid()
        mark.colors()
    return calls.handles(made, nargout)


@builtin("surf")
def surface(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = surf([x, y], Z, [C], [name, value, ...]): a coloured surface."""
    return _surface(interpreter, given, nargout)


@builtin("mesh")
def mesh(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = mesh([x, y], Z, [C], [name, value, ...]): a surface of coloured lines."""
    return _surface(interpreter, given, nargout, FaceColor="w", EdgeColor="flat")


@builtin("waterfall")
def waterfall(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = waterfall([x, y], Z, [C]): the rows of Z, one behind another."""
    return _surface(interpreter, given, nargout, FaceColor="w", EdgeColor="flat", MeshStyle="row")


@builtin("pcolor")
def checkerboard(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = pcolor([x, y], C): coloured cells between the grid's points."""
    axes, rest = calls.target(interpreter, given)
    looks, extra = _take_grid(rest)
    if extra is not None:
        raise MatlabError("Give C, or x, y and C.")
    colors = reals(looks["ZData"], "C")
    looks |= {"ZData": np.zeros(colors.shape), "CData": colors} | calls.settings(rest)
    axes.start_plot(**_FRAMED)
    with calls.adding(axes) as made:
        mark = grids.Surface(axes)
        mark.is_tight = True
        mark.update(looks)
        mark.grid()
    return calls.handles(made, nargout)


@builtin("shading", outputs=0)
def shading(*given: Value, interpreter: Interpreter) -> None:
    """shading flat, interp or faceted: how surfaces are coloured, and if their grid shows."""
    axes, rest = calls.target(interpreter, given)
    if len(rest) != 1:
        raise UnsupportedError("This form of shading", "Give flat, interp or faceted.")
    style = arguments.choice(rest[0], ("flat", "interp", "faceted"))
    for mark in axes.children:
        if isinstance(mark, grids.Surface) and isinstance(mark["FaceColor"], str):
            is_faceted = style == "faceted"
            mark.set_field("FaceColor", "flat" if is_faceted else style)
            mark.set_field("EdgeColor", "k" if is_faceted else "none")
