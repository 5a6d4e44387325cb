"""The marks and labels of PEAK on a plot."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from pynmrlab.base.arrays import Array
from pynmrlab.views.colours import SCHEMES
from pynmrlab.views.figures import AS_TEXT, printable
from pynmrlab.views.scene import Scene
from pynmrlab.views.slices import Ruler

_FONT_SIZE = 6.5
_GAP = 3.0
_MOST_NUMBERED = 300
_CORNERS = ((1, 1), (-1, 1), (1, -1), (-1, -1))


def mark_peaks(
    axes: Axes, scene: Scene, height_on_plot: Callable[[Array, Array], Array] | None = None
) -> None:
    """Mark the peaks in view. On lines, `height_on_plot` places each from its row and value."""
    peaks = scene.dataset.PEAK
    count = len(peaks.X)
    ppm = {1: peaks.X, 2: peaks.Y, 3: peaks.Z}
    indices = [
        ruler.axis.to_index(_padded(ppm[ruler.axis.dimension], count)) for ruler in scene.rulers
    ]
    x = scene.rulers[0].at(indices[0])
    if height_on_plot is None:
        y, signs = scene.rulers[1].at(indices[1]), np.ones(count)
    else:
        rows, values = _on_lines(scene, indices)
        y, signs = height_on_plot(rows, values), np.where(values < 0, -1, 1)
    seen = _within(x, axes.get_xlim()) & _within(y, axes.get_ylim())
    if len(indices) == 3:
        reach = 1.0 if scene.rulers[2].axis.is_spectrum else 0.5
        depths = (scene.planes.start - reach, scene.planes.stop - 1 + reach)
        seen &= _within(indices[2], depths) | np.isnan(indices[2])
    if not seen.any() or any(ruler.doubt for ruler in scene.rulers):
        return
    colour = SCHEMES[scene.disp.ColSch].marks
    marker = "x" if height_on_plot is None else "."
    axes.plot(x[seen], y[seen], marker, color=colour, markersize=3, markeredgewidth=0.5)
    labeller = _Labeller(axes, colour, upright=height_on_plot is not None)
    tallest_first = np.argsort(-np.abs(np.nan_to_num(_padded(peaks.HEIGHT, count))), kind="stable")
    order = tallest_first[seen[tallest_first]].tolist()
    given = {index: text for index, text in enumerate(peaks.LABEL) if text}
    for index in filter(given.__contains__, order):
        labeller.put(given[index], x[index], y[index], signs[index], always=True)
    for index in [index for index in order if index not in given][:_MOST_NUMBERED]:
        text = str(index + 1) if height_on_plot is None else _shift(scene.rulers[0], x[index])
        labeller.put(text, x[index], y[index], signs[index], always=False)


def _shift(ruler: Ruler, coordinate: float) -> str:
    return f"{coordinate:.{3 if ruler.unit == 'ppm' else 1}f}"


def _padded(values: Array, count: int) -> Array:
    """A column of a list that was typed by hand may be short."""
    return np.concatenate([values[:count], np.full(max(0, count - len(values)), np.nan)])


def _within(values: Array, limits: tuple[float, float]) -> Array:
    return np.asarray((values >= min(limits)) & (values <= max(limits)))


def _on_lines(scene: Scene, indices: list[Array]) -> tuple[Array, Array]:
    """Each peak's row, and the value there. A peak without a row goes where it is tallest."""
    values = np.atleast_2d(scene.own.sheet.values)
    columns = np.clip(np.rint(np.nan_to_num(indices[0])), 0, values.shape[1] - 1).astype(int)
    rows = np.abs(values[:, columns]).argmax(axis=0)
    if len(indices) > 1:
        is_given = _within(indices[1], (0, len(values) - 1))
        rows = np.where(is_given, np.rint(indices[1]), rows).astype(int)
    return rows, values[rows, columns]


class _Labeller:
    """Puts each label where it covers no other. If there is no such place, it may be left out."""

    def __init__(self, axes: Axes, colour: str, *, upright: bool) -> None:
        self._axes, self._upright = axes, upright
        self._style: dict[str, Any] = {"color": colour, "fontsize": _FONT_SIZE, **AS_TEXT}
        self._boxes = np.empty((0, 4))
        self._points_per_pixel = 72 / axes.figure.dpi
        self._frame = np.array(axes.bbox.extents) * self._points_per_pixel

    def put(self, text: str, x: float, y: float, sign: float, *, always: bool) -> None:
        text = printable(text)
        lines = text.split("\n")
        size = np.array([0.64 * max(map(len, lines)), 1.05 * len(lines)]) * _FONT_SIZE
        size = size[::-1] if self._upright else size
        anchor = self._axes.transData.transform((x, y)) * self._points_per_pixel
        sides = [(0, sign)] if self._upright else _CORNERS
        shifts = [np.array(side) * (size / 2 + _GAP) for side in sides]
        boxes = [np.concatenate([anchor + s - size / 2, anchor + s + size / 2]) for s in shifts]
        free = [number for number, box in enumerate(boxes) if self._is_free(box)]
        if not free and not always:
            return
        chosen = free[0] if free else 0
        self._boxes = np.vstack([self._boxes, boxes[chosen]])
        self._axes.annotate(
            text,
            (x, y),
            tuple(shifts[chosen]),
            textcoords="offset points",
            ha="center",
            va="center",
            rotation=90 * self._upright,
            in_layout=False,
            **self._style,
        )

    def _is_free(self, box: Array) -> bool:
        overlaps = (self._boxes[:, :2] < box[2:]) & (self._boxes[:, 2:] > box[:2])
        is_inside = (box[:2] >= self._frame[:2]).all() and (box[2:] <= self._frame[2:]).all()
        return bool(is_inside or self._upright) and not overlaps.all(axis=1).any()
