"""Marks in three dimensions, where matplotlib neither clips nor hides what lies behind."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.patches import Patch
from mpl_toolkits.mplot3d.art3d import Line3DCollection, Poly3DCollection

from pynmrlab.base.arrays import Array
from pynmrlab.matlab.builtins.graphics.drawing import plane, styles
from pynmrlab.matlab.builtins.graphics.scene import grids, marks
from pynmrlab.matlab.builtins.graphics.scene.axes import Axes
from pynmrlab.matlab.builtins.graphics.scene.properties import flat

_MOST_FACETS = 160


def _inside(axes: Axes, letter: str, values: Array) -> Array:
    low, high = axes.rulers[letter].limits()
    return (values >= low) & (values <= high)


def _clipped(axes: Axes, x: Array, y: Array, z: Array) -> Array:
    """Points along the last axis: NaN outside the x and y limits, and cut off at those of z."""
    inside = _inside(axes, "X", x) & _inside(axes, "Y", y)
    points = np.stack([x, y, np.clip(z, *axes.rulers["Z"].limits())], axis=-1)
    return np.where(inside[..., None], points, np.nan)


def _line(target: Any, mark: marks.Line, axes: Axes) -> Any:
    return target.plot(*_clipped(axes, *mark.points()).T, **plane.line_looks(mark))[0]


def _scatter(target: Any, mark: marks.Scatter, axes: Axes) -> Any:
    x, y, z = mark.points()
    points = _clipped(axes, x, y, np.where(_inside(axes, "Z", z), z, np.nan))
    return target.scatter(*points.T, depthshade=False, **plane.scatter_looks(mark, axes))


def _text(target: Any, mark: marks.Text, _axes: Axes) -> None:
    x, y, z = [*mark.row("Position"), 0.0][:3]
    if mark["Units"] == "data":
        target.text(x, y, z, styles.words(mark), **plane.text_looks(mark))
    else:
        looks = plane.text_looks(mark)
        target.text2D(x, y, styles.words(mark), transform=target.transAxes, **looks)


def _contour(target: Any, mark: grids.Contour, axes: Axes) -> Any:
    return plane.contour(target, mark, axes, offset=0)


def _thinned(layers: list[Array]) -> list[Array]:
    """X, Y, Z and C with few enough facets. Each block keeps its tallest point's Z and C."""
    for axis in (0, 1):
        length = layers[0].shape[axis]
        if length <= _MOST_FACETS:
            continue
        step = -(-length // _MOST_FACETS)
        blocks = np.minimum(np.arange(0, length, step)[:, None] + np.arange(step), length - 1)
        heights = np.abs(np.nan_to_num(layers[2])).take(blocks, axis)
        tallest = np.expand_dims(blocks[:, 0], 1 - axis) + heights.argmax(axis + 1)
        layers = [grid.take(blocks[:, step // 2], axis) for grid in layers[:2]] + [
            np.take_along_axis(grid, tallest, axis) for grid in layers[2:]
        ]
    return layers


def _surface(target: Any, mark: grids.Surface, axes: Axes) -> Any:
    x, y, z = mark.grid()
    inside = _inside(axes, "X", x) & _inside(axes, "Y", y)
    region = np.ix_(inside.any(axis=1), inside.any(axis=0))
    layers = [grid[region] for grid in (x, y, z, mark.colors())]
    if mark["MeshStyle"] == "row":
        _rows(target, mark, axes, layers)
    elif min(layers[0].shape) > 1:
        x, y, z, values = _thinned(layers)
        points = _clipped(axes, x, y, z)
        corners = [points[:-1, :-1], points[:-1, 1:], points[1:, 1:], points[1:, :-1]]
        facets = np.stack(corners, axis=2).reshape(-1, 4, 3)
        whole = np.isfinite(facets).all(axis=(1, 2))
        own = styles.color_scale(axes).to_rgba(values[:-1, :-1].ravel()[whole])
        looks = plane.fill_looks(mark, own)
        if styles.is_word(looks["edgecolor"], "none") and mark["FaceAlpha"] == 1:
            # Smoothed edges would let the background show between the facets.
            looks["antialiased"] = False
        if whole.any():
            target.add_collection(Poly3DCollection(facets[whole], **looks), autolim=False)
    return Patch(facecolor=styles.color_scale(axes).cmap(0.5))


def _rows(target: Any, mark: grids.Surface, axes: Axes, layers: list[Array]) -> None:
    """A waterfall, from the back to the front, each row on a curtain that hides those behind."""
    x, y, z, values = layers
    towards = np.cos(np.radians(flat(axes["View"])[0]))
    towards *= -1 if axes.rulers["Y"]["Direction"] == "reverse" else 1
    scale, floor = styles.color_scale(axes), axes.rulers["Z"].limits()[0]
    all_points = _clipped(axes, x, y, z)
    for row in np.argsort(-towards * y[:, 0]) if y.size else ():
        known = np.isfinite(all_points[row]).all(axis=1)
        points = all_points[row, known]
        if len(points) < 2:
            continue
        looks = plane.fill_looks(mark, scale.to_rgba(values[row, known][:-1]))
        curtain = np.vstack([points, [*points[-1, :2], floor], [*points[0, :2], floor]])
        face, edge = looks.pop("facecolor"), looks.pop("edgecolor")
        if not isinstance(face, str):
            shade = np.atleast_2d(face)[:1]
            target.add_collection(Poly3DCollection([curtain], facecolor=shade), autolim=False)
        pieces = np.stack([points[:-1], points[1:]], axis=1)
        lines = Line3DCollection(pieces, colors=edge, capstyle="round", **looks)
        target.add_collection(lines, autolim=False)


PAINTERS: dict[str, Callable[[Any, Any, Axes], Any]] = {
    "line": _line,
    "scatter": _scatter,
    "text": _text,
    "contour": _contour,
    "surface": _surface,
}
