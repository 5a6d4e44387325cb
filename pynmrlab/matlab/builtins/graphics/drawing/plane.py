"""Marks in two dimensions. Each function returns the artist that stands for it in a legend."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from pynmrlab.base.arrays import Array
from pynmrlab.matlab.builtins.graphics.drawing import styles
from pynmrlab.matlab.builtins.graphics.drawing.styles import is_word, paint, stroke
from pynmrlab.matlab.builtins.graphics.lines import in_columns
from pynmrlab.matlab.builtins.graphics.scene import grids, marks
from pynmrlab.matlab.builtins.graphics.scene.axes import Axes
from pynmrlab.matlab.errors import MatlabError

# Beyond this many cells a vector file grows huge, so they are embedded as a picture.
_MOST_VECTOR_CELLS = 10_000


def _marked_points(mark: marks.Line) -> Array:
    return np.isin(np.arange(1, mark.row("YData").size + 1), mark.row("MarkerIndices"))


def line_looks(mark: marks.Line) -> dict[str, Any]:
    own, marker = paint(mark["Color"]), mark["Marker"]
    edge, face = (
        own if is_word(mark[name], "auto") else paint(mark[name])
        for name in ("MarkerEdgeColor", "MarkerFaceColor")
    )
    return {
        "color": own,
        "linestyle": mark["LineStyle"] if mark["LineWidth"] else "none",
        "linewidth": mark["LineWidth"],
        "marker": styles.MARKERS.get(marker, marker),
        "markersize": mark["MarkerSize"] * (styles.POINT_SCALE if marker == "." else 1),
        "markevery": _marked_points(mark) if "MarkerIndices" in mark.values else None,
        "markeredgewidth": mark["LineWidth"],
        "markeredgecolor": edge,
        "markerfacecolor": edge if marker == "." else face,
    }


def _line(target: Any, mark: marks.Line, _axes: Axes) -> Any:
    steps = "steps-post" if isinstance(mark, marks.Stair) else "default"
    return target.plot(*mark.points()[:2], drawstyle=steps, **line_looks(mark))[0]


def _stem(target: Any, mark: marks.Stem, axes: Axes) -> Any:
    x, y, _ = mark.points()
    low, high = axes.rulers["Y"].limits()
    if mark.is_on("ShowBaseLine") and low <= mark["BaseValue"] <= high:
        target.axhline(mark["BaseValue"], color="black", linewidth=0.5)
    target.vlines(x, mark["BaseValue"], y, color=paint(mark["Color"]), **stroke(mark))
    target.plot(x, y, **line_looks(mark) | {"linestyle": "none"})
    sample = line_looks(mark)
    del sample["markevery"]
    return Line2D([], [], **sample)


def _error_bar(target: Any, mark: marks.ErrorBar, _axes: Axes) -> Any:
    x, y, _ = mark.points()
    errors = {"xerr": mark.deltas("X"), "yerr": mark.deltas("Y")}
    return target.errorbar(x, y, capsize=mark["CapSize"] / 2, **errors, **line_looks(mark))


def scatter_looks(mark: marks.Scatter, axes: Axes) -> dict[str, Any]:
    table = np.atleast_2d(mark["CData"])
    own = table if table.shape[1] == 3 else styles.color_scale(axes).to_rgba(table.ravel())[:, :3]
    edge, face = (
        np.column_stack([own, np.full(len(own), mark[f"Marker{part}Alpha"])])
        if is_word(mark[f"Marker{part}Color"], "flat")
        else paint(mark[f"Marker{part}Color"], mark[f"Marker{part}Alpha"])
        for part in ("Edge", "Face")
    )
    marker = mark["Marker"]
    looks = {
        "s": mark.row("SizeData") * (styles.POINT_SCALE**2 if marker == "." else 1),
        "marker": styles.MARKERS.get(marker, marker),
        "linewidths": mark["LineWidth"],
    }
    if marker in "+x*_|.":  # these have a single colour
        return looks | {"color": face if isinstance(edge, str) else edge}
    return looks | {"edgecolors": edge, "facecolors": face}


def _scatter(target: Any, mark: marks.Scatter, axes: Axes) -> Any:
    return target.scatter(*mark.points()[:2], **scatter_looks(mark, axes))


def fill_looks(mark: marks.Mark, flat_colors: Any = "none") -> dict[str, Any]:
    """`flat_colors` are those that the word `flat` stands for."""
    looks = stroke(mark)
    for part in ("Face", "Edge"):
        value, opacity = mark[f"{part}Color"], mark[f"{part}Alpha"]
        shade = paint(value, opacity)
        if is_word(value, "flat", "interp") and not isinstance(flat_colors, str):
            shade = np.column_stack([flat_colors[:, :3], np.full(len(flat_colors), opacity)])
        looks[f"{part.lower()}color"] = shade
    return looks


def _polygons(target: Any, corners: Array, looks: dict[str, Any]) -> Patch:
    collection = PolyCollection(list(corners), **looks)
    target.add_collection(collection, autolim=False)
    first = {name: v[0] if isinstance(v, np.ndarray) else v for name, v in looks.items()}
    return Patch(**first)


def _boxes(left: Array, right: Array, bottom: Array, top: Array) -> Array:
    corners = np.array([[left, right, right, left], [bottom, bottom, top, top]]).T
    return np.array(corners)


def _floor(axes: Axes, letter: str, values: Array) -> Array:
    """A log scale has no zero for a fill to start from."""
    ruler = axes.rulers[letter]
    return np.maximum(values, ruler.limits()[0]) if ruler.is_log else values


def _bar(target: Any, mark: marks.Bar, axes: Axes) -> Any:
    mark.points()
    is_lying = mark.is_on("Horizontal")
    centres, width = mark.places()
    start, end = (_floor(axes, "X" if is_lying else "Y", values) for values in mark.bounds())
    corners = _boxes(centres - width / 2, centres + width / 2, start, end)
    table = np.atleast_2d(mark["CData"])
    own = table if table.shape[1] == 3 else styles.color_scale(axes).to_rgba(table.ravel())
    baseline = target.axvline if is_lying else target.axhline
    baseline(mark["BaseValue"], color="black", linewidth=0.5)
    return _polygons(target, corners[..., ::-1] if is_lying else corners, fill_looks(mark, own))


def _histogram(target: Any, mark: marks.Histogram, axes: Axes) -> Any:
    edges, counts = mark.row("BinEdges"), mark.row("Values")
    start, end = _floor(axes, "Y", np.zeros(counts.size)), _floor(axes, "Y", counts)
    return _polygons(target, _boxes(edges[:-1], edges[1:], start, end), fill_looks(mark))


def _area(target: Any, mark: marks.Area, axes: Axes) -> Any:
    start, end = (_floor(axes, "Y", values) for values in mark.bounds())
    return target.fill_between(mark.points()[0], start, end, **fill_looks(mark))


def _patch(target: Any, mark: marks.Patch, axes: Axes) -> Any:
    x, y = in_columns([np.atleast_2d(mark["XData"]), np.atleast_2d(mark["YData"])])
    values = mark.row("CData")
    own = styles.color_scale(axes).to_rgba(values) if values.size else "none"
    return _polygons(target, np.array([x, y]).T, fill_looks(mark, own))


def text_looks(mark: marks.Text) -> dict[str, Any]:
    return {"verticalalignment": "center"} | styles.lettering(mark)


def _text(target: Any, mark: marks.Text, axes: Axes) -> None:
    x, y = mark.row("Position")[:2]
    is_data = mark["Units"] == "data"
    place = target.transData if is_data else target.transAxes
    artist = target.text(x, y, styles.words(mark), transform=place, **text_looks(mark))
    artist.set_rotation_mode("anchor")
    # Text far outside the limits would squeeze the axes to nothing.
    (left, right), (low, high) = (axes.rulers[letter].limits() for letter in "XY")
    is_near = abs(2 * x - left - right) < 1.4 * (right - left)
    artist.set_in_layout(not is_data or (is_near and abs(2 * y - low - high) < 1.4 * (high - low)))


def _constant_line(target: Any, mark: marks.ConstantLine, _axes: Axes) -> Any:
    is_upright, shade = mark["InterceptAxis"] == "x", paint(mark["Color"], mark["Alpha"])
    draw = target.axvline if is_upright else target.axhline
    artist = draw(mark["Value"], color=shade, **stroke(mark))
    side, height = mark["LabelHorizontalAlignment"], mark["LabelVerticalAlignment"]
    across = {"left": -1, "center": 0, "right": 1}[side]
    up = {"bottom": -1, "middle": 0, "top": 1}[height]
    # The label lies on the named side of the line, and inwards from the named end.
    across, up, end = (across, -up, up) if is_upright else (-across, up, across)
    along = 0.5 + end / 2
    target.annotate(
        styles.words(mark, "Label"),
        (mark["Value"], along) if is_upright else (along, mark["Value"]),
        xycoords=target.get_xaxis_transform() if is_upright else target.get_yaxis_transform(),
        xytext=(3 * across, 3 * up),
        textcoords="offset points",
        horizontalalignment=("center", "left", "right")[across],
        verticalalignment=("center", "bottom", "top")[up],
        rotation=90 * (is_upright and mark["LabelOrientation"] == "aligned"),
        color=paint(mark["Color"]),
        fontproperties=styles.font(mark),
        annotation_clip=True,
    )
    return artist


def contour(target: Any, mark: grids.Contour, axes: Axes, **more: Any) -> Any:
    x, y, z = mark.grid()
    z, levels = np.ma.masked_invalid(z), mark.levels()
    if not levels.size or not z.count():
        return Line2D([], [], linestyle="none")
    is_mapped = is_word(mark["LineColor"], "flat")
    mapped: Any = (
        styles.color_scale(axes).to_rgba(levels) if is_mapped or mark.is_on("Fill") else []
    )
    shades = list(mapped) if is_mapped else [paint(mark["LineColor"])]
    if mark.is_on("Fill"):
        beyond = max(z.max(), levels[-1]) + max(np.ptp(levels), abs(levels[-1])) + 1
        target.contourf(x, y, z, [*levels, beyond], colors=list(mapped), **more)
    looks = stroke(mark)
    if looks["linewidth"] and not is_word(mark["LineColor"], "none"):
        plural = {f"{name}s": value for name, value in looks.items()}
        lines = target.contour(x, y, z, levels, colors=shades, **plural, **more)
        if mark.is_on("ShowText"):
            target.clabel(lines, fmt="%g", fontsize=axes["FontSize"] * 0.9)
    return Line2D([], [], color=shades[len(shades) // 2], **looks)


def _image(target: Any, mark: grids.Image, axes: Axes) -> None:
    pixels, scale = np.atleast_2d(mark["CData"]), styles.color_scale(axes)
    looks: dict[str, Any] = {"cmap": scale.cmap, "norm": scale.norm}
    if pixels.ndim == 3:
        pixels, looks = np.clip(np.nan_to_num(pixels), 0, 1), {}
    elif mark["CDataMapping"] == "direct":
        pixels, looks = np.floor(pixels), {"cmap": scale.cmap, "vmin": 0.5}
        looks["vmax"] = scale.cmap.N + 0.5
    opacity = np.clip(mark["AlphaData"], 0, 1)
    if np.shape(opacity) not in ((), pixels.shape[:2]):
        raise MatlabError("AlphaData must be one number, or have the size of CData.")
    # Shrinking by nearest neighbours would drop narrow peaks, so matplotlib is left to choose.
    extent = (*mark.reach("X"), *mark.reach("Y"))
    target.imshow(pixels, extent=extent, origin="lower", aspect="auto", alpha=opacity, **looks)


def _surface(target: Any, mark: grids.Surface, axes: Axes) -> Any:
    x, y, _ = mark.grid()
    values, scale = np.ma.masked_invalid(mark.colors()), styles.color_scale(axes)
    is_large = values.size > _MOST_VECTOR_CELLS
    looks = {"cmap": scale.cmap, "norm": scale.norm, "alpha": mark["FaceAlpha"]}
    if is_word(mark["FaceColor"], "interp"):
        target.pcolormesh(x, y, values, shading="gouraud", rasterized=True, **looks)
    else:
        looks |= {"edgecolors": paint(mark["EdgeColor"]), "rasterized": is_large, **stroke(mark)}
        target.pcolormesh(x, y, values[:-1, :-1], shading="flat", **looks)
    return Patch(facecolor=scale.cmap(0.5))


PAINTERS: dict[str, Callable[[Any, Any, Axes], Any]] = {
    "line": _line,
    "stair": _line,
    "stem": _stem,
    "errorbar": _error_bar,
    "scatter": _scatter,
    "bar": _bar,
    "histogram": _histogram,
    "area": _area,
    "patch": _patch,
    "text": _text,
    "constantline": _constant_line,
    "contour": contour,
    "image": _image,
    "surface": _surface,
}
