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
_SIDES = np.array([(1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1)])
_GAPS_ON_PLANES = (2.0, 4.0, 7.0)
# The places in a label, as shares of its size, at which contours beneath it are looked for.
_PROBES = np.array([(x, y) for x in np.linspace(-0.5, 0.5, 5) for y in (-0.4, 0, 0.4)])


def mark_peaks(
    axes: Axes,
    scene: Scene,
    height_on_plot: Callable[[Array, Array], Array] | None = None,
    lowest: float = np.inf,
) -> None:
    """Mark the peaks in view. On lines, `height_on_plot` places each from its row and value.

    On a plane, labels keep off what stands above `lowest`, the first contour.
    """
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
    labeller = _Labeller(axes, scene, colour, lowest)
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

    def __init__(self, axes: Axes, scene: Scene, colour: str, lowest: float) -> None:
        self._axes, self._scene, self._lowest = axes, scene, lowest
        self._upright = scene.style != "contours"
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
        if self._upright:
            shifts = np.array([(0, sign)]) * (size / 2 + _GAP)
        else:
            shifts = np.vstack([_SIDES * (size / 2 + gap) for gap in _GAPS_ON_PLANES])
        centres = anchor + shifts
        boxes = np.hstack([centres - size / 2, centres + size / 2])
        is_free = self._are_free(boxes)
        if not is_free.any() and not always:
            return
        chosen = (~is_free + self._inked(centres, size) / 2).argmin()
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

    def _are_free(self, boxes: Array) -> Array:
        lows, highs = boxes[:, None, :2], boxes[:, None, 2:]
        overlaps: Array = (self._boxes[:, :2] < highs) & (self._boxes[:, 2:] > lows)
        is_inside = ((lows >= self._frame[:2]) & (highs <= self._frame[2:])).all(axis=(1, 2))
        return np.asarray((is_inside | self._upright) & ~np.any(overlaps.all(axis=2), axis=1))

    def _inked(self, centres: Array, size: Array) -> Array:
        """The share of each place that contours cover."""
        if self._upright:
            return np.zeros(len(centres))
        pixels = (centres[:, None] + _PROBES * size).reshape(-1, 2) / self._points_per_pixel
        places = self._axes.transData.inverted().transform(pixels).T
        columns, rows = (
            np.clip(np.rint(ruler.index(at)), 0, ruler.axis.points - 1).astype(int)
            for ruler, at in zip(self._scene.rulers, places, strict=False)
        )
        is_inked = np.abs(self._scene.own.sheet.values[rows, columns]) >= self._lowest
        return np.asarray(is_inked.reshape(len(centres), -1).mean(axis=1))
