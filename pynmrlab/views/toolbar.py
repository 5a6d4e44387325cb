"""Keeping the toolbar's Home, Back and Forward in step with zooms that it did not make."""

from typing import Any

from matplotlib.axes import Axes

Limits = tuple[float, float]
View = tuple[Limits, Limits | None]
"""Of x and y; None for a height that fits itself to the data."""


class ToolbarViews:
    def __init__(self, axes: Axes) -> None:
        self._axes = axes
        self._whole: View | None = None
        self._last: View | None = None

    def _present(self, whole: View) -> View:
        return self._axes.get_xlim(), whole[1] and self._axes.get_ylim()

    def add(self, whole: View) -> None:
        """Make the present view the newest, and `whole` the one that Home shows."""
        toolbar: Any = self._axes.figure.canvas.toolbar
        if toolbar is None:
            return
        present = self._present(whole)
        if whole != self._whole:
            self._whole = self._last = whole
            toolbar.update()
            self._show(whole)
            toolbar.push_current()
            self._show(present)
        if present != self._last:
            self._last = present
            toolbar.push_current()

    def skip(self) -> None:
        """The toolbar made the present view, and knows it already."""
        if self._whole:
            self._last = self._present(self._whole)

    def _show(self, view: View) -> None:
        self._axes.set_xlim(view[0], emit=False)
        if view[1]:
            self._axes.set_ylim(view[1], emit=False)
