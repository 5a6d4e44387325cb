"""A figure's window, or its picture in a notebook. It is drawn anew when it is next seen."""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any

import matplotlib.figure
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg

from pynmrlab.base import backends, display
from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import warn
from pynmrlab.matlab.builtins.graphics.drawing.page import Page, draw
from pynmrlab.matlab.builtins.graphics.scene.axes import Axes, Ruler
from pynmrlab.matlab.builtins.graphics.scene.figure import Figure


class _LateCanvas(matplotlib.figure.Figure):
    """Many changes in a row cost one drawing, because the toolkit gathers its requests."""

    before_drawing: Callable[[], None]

    def draw(self, renderer: Any) -> None:
        self.before_drawing()
        super().draw(renderer)


class Window:
    def __init__(self, figure: Figure) -> None:
        self._figure = figure
        self._is_stale = True
        self._inches = tuple(figure.inches())
        self._canvas = _LateCanvas(figsize=self._inches)
        self._canvas.before_drawing = self._refresh
        FigureCanvasAgg(self._canvas)
        self._is_inline = not backends.has_windows()
        if self._is_inline:
            _notebook_events().register("post_execute", self._show_inline)
        else:
            with matplotlib.rc_context({} if figure.has_toolbar() else {"toolbar": "None"}):
                display.open_window(self._canvas, self._title())

    def _title(self) -> str:
        number = f"Figure {self._figure.number:g}" * self._figure.is_on("NumberTitle")
        return ": ".join(filter(None, [number, self._figure["Name"]]))

    def _show_inline(self) -> None:
        if self._is_stale:
            self._canvas.set_size_inches(*self._figure.inches())
            display.show(self._canvas, self._title())

    def invalidate(self) -> None:
        was_stale, self._is_stale = self._is_stale, True
        if self._is_inline or self.was_closed():
            return
        inches = tuple(self._figure.inches())
        if inches != self._inches:
            self._inches = inches
            self._canvas.set_size_inches(tuple(np.clip(inches, 1, 40)), forward=True)
        if not was_stale:
            self._canvas.canvas.draw_idle()

    def _refresh(self) -> None:
        if not self._is_stale:
            return
        self._is_stale = False
        self._canvas.clear()
        if manager := self._canvas.canvas.manager:
            manager.set_window_title(self._title())
        try:
            page = Page(self._figure.inches(), background=self._figure["Color"])
            for axes, target in draw(self._canvas, self._figure, page).items():
                _follow_zoom(axes, target)
        except Exception as error:  # the toolkit would print a traceback
            self._canvas.clear()
            warn(f"{self._title()} cannot be drawn. {error}")

    def was_closed(self) -> bool:
        return not self._is_inline and not display.is_open(self._canvas)

    def close(self) -> None:
        if self._is_inline:
            _notebook_events().unregister("post_execute", self._show_inline)
        display.close(self._canvas)

    def use_tool(self, tool: str, is_wanted: bool | None) -> None:
        """Press or release the toolbar's zoom or pan button; None turns it over."""
        toolbar = self._canvas.canvas.toolbar
        if toolbar and (toolbar.mode.name == tool.upper()) is not is_wanted:
            getattr(toolbar, tool)()

    def clicks(self, count: int | None) -> Array:
        """Rows of x, y and the button, until there are `count` or Enter is pressed."""
        rows: list[tuple[float, float, float]] = []
        keys: list[str] = []

        def note(event: Any) -> None:
            if event.inaxes and not event.canvas.widgetlock.locked():  # not while zooming
                rows.append((event.xdata, event.ydata, int(event.button)))

        toolkit = self._canvas.canvas
        links = [
            toolkit.mpl_connect("button_press_event", note),
            toolkit.mpl_connect("key_press_event", lambda event: keys.append(vars(event)["key"])),
        ]
        try:
            display.run_events_until(
                lambda: len(rows) == count or "enter" in keys or self.was_closed()
            )
        finally:
            for link in links:
                toolkit.mpl_disconnect(link)
        return np.array(rows).reshape(-1, 3)


def _notebook_events() -> Any:
    return sys.modules["IPython"].get_ipython().events


def _follow_zoom(axes: Axes, target: Any) -> None:
    """As in MATLAB, what the user zooms to is what `xlim` gives and `print` writes."""

    def keep(ruler: Ruler, _target: Any) -> None:
        ends = getattr(target, f"get_{ruler.letter.lower()}lim")()
        for linked in ruler.linked:
            linked.values["Limits"] = np.sort([ends])
            if linked is not ruler:
                linked.changed()

    for letter in "XY":
        target.callbacks.connect(f"{letter.lower()}lim_changed", partial(keep, axes.rulers[letter]))
