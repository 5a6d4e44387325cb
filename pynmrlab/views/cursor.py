"""What follows the mouse over a plot: the reading, the traces through it, and the zoom frame."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from pynmrlab.base.arrays import Array
from pynmrlab.views.scene import Scene

_Point = tuple[float, float]
_TRACE_SHARE = 0.25


class Cursor:
    def __init__(self, axes: Axes) -> None:
        self.scene: Scene | None = None
        self.position: _Point | None = None
        self.shows_traces = False
        self._axes = axes
        self.row, self.column = self._line(color="#1d8a3c"), self._line(color="#9b3fb5")
        self._frame = self._line(color="0.2", linestyle="--")
        self.artists: list[Artist] = [self.row, self.column, self._frame]
        setattr(axes, "format_coord", self.reading)  # noqa: B010

    def _line(self, **style: Any) -> Line2D:
        line = Line2D([], [], linewidth=0.9, transform=self._axes.transData, **style)
        line.set(figure=self._axes.figure, clip_box=self._axes.bbox)
        return line

    def reading(self, x: float, y: float) -> str:
        """The position and the height of the nearest point, for the toolbar."""
        if self.scene is None:
            return ""
        places = list(zip(self.scene.rulers, (x, y), strict=False))
        height = self.scene.own.sheet.values[tuple(r.nearest(at) for r, at in places[::-1])]
        return "    ".join([*(r.reading(at) for r, at in places), f"height {height:.5g}"])

    def move(self, position: _Point | None) -> None:
        self.position, scene = position, self.scene
        if not (position and self.shows_traces and scene and scene.style == "contours"):
            self.row.set_data([], [])
            self.column.set_data([], [])
            return
        (horizontal, vertical), values = scene.rulers[:2], scene.own.sheet.values
        row, column = vertical.nearest(position[1]), horizontal.nearest(position[0])
        x, y = horizontal.coordinates, vertical.coordinates
        x_limits, y_limits = self._axes.get_xlim(), self._axes.get_ylim()
        self.row.set_data(x, y[row] + self._fitted(values[row], x, x_limits, y_limits))
        self.column.set_data(x[column] + self._fitted(values[:, column], y, y_limits, x_limits), y)

    def _fitted(self, trace: Array, at: Array, along: _Point, across: _Point) -> Array:
        """The trace in the units of the other axis. Noise alone is not blown up to full height."""
        assert self.scene is not None
        seen = np.nan_to_num(trace[(at >= min(along)) & (at <= max(along))])
        tallest = max(np.abs(seen).max(initial=0), 3 * self.scene.heights.floor) or 1.0
        return np.asarray(trace / tallest * _TRACE_SHARE * (across[1] - across[0]))

    def frame(self, start: _Point | None, end: _Point | None) -> None:
        if start is None or end is None or self.scene is None:
            self._frame.set_data([], [])
            return
        is_plane = self.scene.style == "contours"
        low, high = (start[1], end[1]) if is_plane else self._axes.get_ylim()
        x = [start[0], end[0], end[0], start[0], start[0]]
        self._frame.set_data(x, [low, low, high, high, low])
