"""The window of `uiphase`. Nothing changes until Apply, which runs `phasend`."""

from collections.abc import Callable
from functools import partial

import numpy as np
from matplotlib.backend_bases import MouseButton, MouseEvent
from matplotlib.widgets import Button, Slider

from pynmrlab.base.progress import progress_shown
from pynmrlab.processing.phasing import phasable_dimensions
from pynmrlab.session.workspace import Workspace
from pynmrlab.views.acting import Run
from pynmrlab.views.phase_panels import PhasePanels
from pynmrlab.views.phase_preview import PhasePreview
from pynmrlab.views.window import WHEEL_FACTOR, Window, is_click, zoomed

_DEGREES_PER_PIXEL = 0.4
_FINE = 0.1
_ARROWS = {"left": (-1, 0), "right": (1, 0), "down": (0, -1), "up": (0, 1)}
_BUTTON_PLACES = {
    "Automatic": (0, 0),
    "Apply, next dim.": (0, 1),
    "Cancel": (1, 0),
    "Apply": (1, 1),
}
_KEY_STEPS = {"": 1.0, "shift+": _FINE, "ctrl+": 10.0}


class PhaseWindow(Window):
    COMMAND = "uiphase"
    SIZE = (11.0, 6.8)
    HELP = (
        "drag, ← →: zero order    right drag, ↑ ↓: first order    shift: fine    "
        "click: pivot    wheel: scale    ctrl+wheel: zoom    home: all    enter: apply\n"
        "a: automatic    p: preview in full    0: reset    i: invert    9: add 90°    esc: cancel"
    )

    def __init__(self, workspace: Workspace, run: Run, dimension: int) -> None:
        super().__init__(workspace, run)
        self.preview = PhasePreview(self.dataset, dimension)
        self._previewed = self.dataset
        self._is_stale = self._is_applying = False
        self._dragged_to: MouseEvent | None = None
        if len(self.preview.rulers) > 1:
            self.HELP += "    on the map, click: add a trace    right click: drop one"
        self.panels = PhasePanels(self.figure, has_map=len(self.preview.rulers) > 1)
        self.sliders = [
            self._slider("Zero order", 0.165, 180, lambda a: self._turn(a - self.preview.at_pivot)),
            self._slider("First order", 0.12, 360, lambda a: self._turn(0, a - self.preview.ph1)),
        ]
        self.overlays += [self.panels.traces, *(slider.ax for slider in self.sliders)]
        actions = {"Automatic": self._automatic, "Apply": self._apply, "Cancel": self.close}
        if len(phasable_dimensions(self.dataset)) > 1:
            actions["Apply, next dim."] = self._next_dimension
        self.buttons = {name: self._button(name, actions[name]) for name in actions}
        self._bind_keys()
        self._show_preview()

    def _slider(self, name: str, y: float, most: float, moved: Callable[[float], None]) -> Slider:
        axes = self.figure.add_axes((0.1, y, 0.5, 0.035), animated=True)
        slider = Slider(axes, name, -most, most, valinit=0, valfmt="%.1f°", initcolor="0.4")
        slider.drawon = False
        slider.poly.set_visible(False)  # a bar from the left end would suggest an amount
        slider.on_changed(moved)
        return slider

    def _button(self, name: str, action: Callable[[], object]) -> Button:
        column, row = _BUTTON_PLACES[name]
        axes = self.figure.add_axes((0.7 + 0.145 * column, 0.16 - 0.06 * row, 0.135, 0.05))
        # A colour that changed under the mouse would redraw the whole map.
        button = Button(axes, name, color="0.9", hovercolor="0.9", useblit=False)
        button.on_clicked(lambda _: action())
        return button

    def _bind_keys(self) -> None:
        self.keys = {
            prefix + key: partial(self._turn, zero * step, first * step)
            for key, (zero, first) in _ARROWS.items()
            for prefix, step in _KEY_STEPS.items()
        } | {
            "a": self._automatic,
            "p": self._settle,
            "0": partial(self._set_angles, 0.0, 0.0),
            "i": partial(self._turn, 180),
            "9": partial(self._turn, 90),
            "home": self._show_all,
            "enter": self._apply,
            "escape": self.close,
            "q": self.close,
        }

    def open(self) -> None:
        super().open()
        self.wait_for_rest()

    def start(self, dimension: int) -> None:
        """Begin afresh, on the data set as it is now."""
        self.preview = PhasePreview(self.workspace.processed(self.place), dimension)
        self._previewed, self._is_stale = self.dataset, False
        self._show_preview()

    def follow(self) -> None:
        before, now = self._previewed, self.dataset
        is_same = now.MAT is before.MAT and now.PROC == before.PROC and not self._is_stale
        if is_same or self._is_applying:
            return
        self._is_stale = True
        if now.MAT.size and now.spectrum().ndim != len(self.preview.rulers):
            self.tell("The data set is now of another kind. Type uiphase again.")
        else:
            self._compute(partial(self.start, self.preview.dimension))

    def _show_preview(self) -> None:
        self.panels.set_up(self.preview, self.dataset)
        self.redraw()
        self._update()

    def _update(self) -> None:
        for slider, angle in zip(
            self.sliders, (self.preview.at_pivot, self.preview.ph1), strict=True
        ):
            slider.eventson = False
            slider.set_val(float(np.clip(angle, slider.valmin, slider.valmax)))
            slider.valtext.set_text(f"{angle:.1f}°")
            slider.eventson = True
        self.panels.update()
        self.tell()
        self.wait_for_rest()

    def rest(self) -> None:
        if self.preview.is_quick:
            self._settle()

    def _settle(self) -> None:
        if self.preview.is_settled or self._is_stale or not self._compute(self.preview.settle):
            return
        self.panels.update()
        if self.panels.map:
            self.panels.draw_map()
        self.redraw()

    def _compute(self, action: Callable[[], object]) -> bool:
        def within_memory() -> None:
            # A progress bar would run through the line that is being typed at the prompt.
            with self.workspace.transaction(self.COMMAND), progress_shown(False):
                action()

        return self.attempt(within_memory)

    def _turn(self, zero: float = 0.0, first: float = 0.0) -> None:
        self.preview.turn(zero, first)
        self._update()

    def _set_angles(self, ph0: float, ph1: float) -> None:
        self.preview.ph0, self.preview.ph1 = ph0, ph1
        self._update()

    def _automatic(self) -> None:
        from pynmrlab.processing.autophase import find_phases

        dimension = self.preview.dimension
        self._compute(
            lambda: self._set_angles(*find_phases(self._previewed, [dimension])[dimension])
        )

    def _store(self) -> bool:
        preview = self.preview
        if self._is_stale:
            self.tell("These traces are no longer the data set's. Cancel, and type uiphase again.")
            return False
        # The window is about to close or move on, so it need not follow this change.
        self._is_applying = True
        try:
            return self.act("phasend", preview.dimension, preview.ph0, preview.ph1)
        finally:
            self._is_applying = False

    def _apply(self) -> None:
        if self._store():
            self.close()

    def _next_dimension(self) -> None:
        if self._store():
            dimensions = phasable_dimensions(self.dataset)
            later = [k for k in dimensions if k > self.preview.dimension]
            # If that fails, the angles just applied must not be applied again.
            self._is_stale = True
            self._compute(partial(self.start, (later or dimensions)[0]))

    def _show_all(self) -> None:
        self.panels.show_all()
        self.redraw()

    def scroll(self, event: MouseEvent) -> None:
        axes = event.inaxes
        if "ctrl" in event.modifiers and axes in (self.panels.traces, self.panels.map):
            assert axes is not None and event.xdata is not None and event.ydata is not None
            axes.set_xlim(zoomed(axes.get_xlim(), event.xdata, event.step))
            if axes is self.panels.map:
                axes.set_ylim(zoomed(axes.get_ylim(), event.ydata, event.step))
            self.redraw()
        elif axes is not None and axes is self.panels.map:
            self.panels.map_gain *= WHEEL_FACTOR**event.step
            self.panels.draw_map()
            self.redraw()
        else:
            self.panels.gain *= WHEEL_FACTOR**event.step
            self._update()

    def press(self, event: MouseEvent) -> None:
        self._dragged_to = None

    def drag(self, start: MouseEvent, event: MouseEvent) -> None:
        if start.inaxes is not self.panels.traces:
            return
        if self._dragged_to is None and is_click(start, event):
            return
        last, self._dragged_to = self._dragged_to or start, event
        angle = (event.x - last.x + event.y - last.y) * _DEGREES_PER_PIXEL
        angle *= _FINE if "shift" in event.modifiers else 1
        self._turn(*((angle, 0) if start.button == MouseButton.LEFT else (0, angle)))

    def release(self, start: MouseEvent, event: MouseEvent) -> None:
        if self._dragged_to or not is_click(start, event):
            return
        assert start.xdata is not None and start.ydata is not None
        preview = self.preview
        if start.inaxes is self.panels.traces:
            preview.pivot = preview.ruler.nearest(start.xdata)
            self._update()
        elif start.inaxes is self.panels.map:
            change = preview.pick if start.button == MouseButton.LEFT else preview.drop_nearest
            change(*self.panels.peak_near(start.xdata, start.ydata))
            self.panels.draw_map()
            self.panels.draw_traces()
            self.redraw()
