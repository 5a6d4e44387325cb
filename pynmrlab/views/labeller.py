"""Finding room for the labels of peaks."""

import numpy as np
from matplotlib.axes import Axes

from pynmrlab.base.arrays import Array
from pynmrlab.views.colours import SCHEMES
from pynmrlab.views.figures import AS_TEXT, printable
from pynmrlab.views.scene import Scene

# Sizes are in typographic points.
_FONT_SIZE = 6.5
_MARK_RADIUS = 1.5
_GAP_ON_LINES = 3.0
_GAPS_ON_PLANES = (2.0, 4.0, 6.0)
_SIDES = np.array([(1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1)])
# The places in a label, as shares of its size, at which the spectrum beneath it is looked at.
_PROBES = np.array([(x, y) for x in np.linspace(-0.5, 0.5, 5) for y in (-0.4, 0, 0.4)])
_MOST_INKED = 0.3


class Labeller:
    """Puts each label where it covers no other, and least of the spectrum.

    `marks` holds the x and y of every peak that is shown; `lowest` is the first contour.
    """

    def __init__(self, axes: Axes, scene: Scene, marks: Array, lowest: float) -> None:
        self._axes, self._scene, self._lowest = axes, scene, lowest
        self._upright = scene.style != "contours"
        self._points_per_pixel = 72 / axes.figure.dpi
        self._frame = np.array(axes.bbox.extents) * self._points_per_pixel
        taken = np.empty((0, 2)) if self._upright else self._on_page(marks)
        self._boxes = np.hstack([taken - _MARK_RADIUS, taken + _MARK_RADIUS])

    def _on_page(self, places: Array) -> Array:
        return np.asarray(self._axes.transData.transform(places) * self._points_per_pixel)

    def put(self, text: str, x: float, y: float, sign: float, *, always: bool) -> None:
        """Label a place; without `always`, only if there is room."""
        text = printable(text)
        lines = text.split("\n")
        size = np.array([0.64 * max(map(len, lines)), 1.05 * len(lines)]) * _FONT_SIZE
        if self._upright:
            size = size[::-1]
            shifts = np.array([(0, sign)]) * (size / 2 + _GAP_ON_LINES)
        else:
            shifts = np.vstack([_SIDES * (size / 2 + gap) for gap in _GAPS_ON_PLANES])
        centres = self._on_page(np.array([x, y])) + shifts
        boxes = np.hstack([centres - size / 2, centres + size / 2])
        costs = 2 * ~self._are_free(boxes) + self._inked(centres, size)
        chosen = costs.argmin()
        if costs[chosen] > _MOST_INKED and not always:
            return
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
            color=SCHEMES[self._scene.disp.ColSch].marks,
            fontsize=_FONT_SIZE,
            **AS_TEXT,
        )

    def _are_free(self, boxes: Array) -> Array:
        lows, highs = boxes[:, None, :2], boxes[:, None, 2:]
        overlaps: Array = (self._boxes[:, :2] < highs) & (self._boxes[:, 2:] > lows)
        # Above a line there is no frame to cross.
        top = self._frame[2:] + np.array([0, np.inf if self._upright else 0])
        is_inside = ((lows >= self._frame[:2]) & (highs <= top)).all(axis=(1, 2))
        return np.asarray(is_inside & ~np.any(overlaps.all(axis=2), axis=1))

    def _inked(self, centres: Array, size: Array) -> Array:
        """The share of each place that the spectrum covers."""
        pixels = (centres[:, None] + _PROBES * size).reshape(-1, 2) / self._points_per_pixel
        x, y = self._axes.transData.inverted().transform(pixels).T
        rulers, values = self._scene.rulers, self._scene.own.sheet.values
        columns = rulers[0].nearest_points(x)
        if self._scene.style == "contours":
            is_inked = np.abs(values[rulers[1].nearest_points(y), columns]) >= self._lowest
        elif self._scene.style == "line":
            beneath = values[columns.min() : columns.max() + 1]
            is_inked = (y >= beneath.min()) & (y <= beneath.max())
        else:
            return np.zeros(len(centres))
        return np.asarray(is_inked.reshape(len(centres), -1).mean(axis=1))
