"""The window of `uicont`. Each gesture ends in one `edd`."""

from functools import partial

import numpy as np
from matplotlib.backend_bases import MouseButton, MouseEvent

from pynmrlab.base import display
from pynmrlab.base.errors import NmrlabError
from pynmrlab.model.disp import Disp
from pynmrlab.session.workspace import Workspace
from pynmrlab.views import figures, plot
from pynmrlab.views.acting import Run
from pynmrlab.views.cursor import Cursor
from pynmrlab.views.scene import Scene, Scenes
from pynmrlab.views.slices import RANGE_FIELDS
from pynmrlab.views.toolbar import Limits, ToolbarViews
from pynmrlab.views.window import WHEEL_FACTOR, Window, is_click, zoomed

_STROKE_PIXELS = 6
_PANS = {"left": (-0.2, 0.0), "right": (0.2, 0.0), "down": (0.0, -0.2), "up": (0.0, 0.2)}


class PlotWindow(Window):
    COMMAND = "uicont"
    SIZE = (9.0, 6.8)
    HELP = (
        "drag: zoom    right drag, arrows: pan    ctrl+wheel: zoom    double click, a: all    "
        "wheel, + -: levels or scale    0: reset them\n"
        "t: traces    p: peaks    n: signs    o: overlay    page up, down: planes    "
        "j: projection    u: undo    r: redo    w: write a PDF    q: close"
    )

    def __init__(self, workspace: Workspace, run: Run, scenes: Scenes, scene: Scene) -> None:
        super().__init__(workspace, run)
        self.axes = self.figure.add_subplot()
        self.scene: Scene | None = scene
        self.cursor = Cursor(self.axes)
        self.overlays += self.cursor.artists
        self._scenes = scenes
        self._pending: dict[str, object] = {}
        self._drawn_limits = self._limits_at_press = self._limits
        self._toolbar = ToolbarViews(self.axes)
        self._bind_keys()
        self._draw(scene)
        self.tell()

    def _bind_keys(self) -> None:
        self.keys = {key: partial(self._pan, *shares) for key, shares in _PANS.items()} | {
            "a": self._show_all,
            "home": self._show_all,
            "+": partial(self._magnify, 1),
            "=": partial(self._magnify, 1),
            "-": partial(self._magnify, -1),
            "0": partial(self._set, minlev=0, maxlev=0, SCALE=1),
            "t": self._toggle_traces,
            "p": lambda: self._set(SHOWPEAKS=1 - self.disp.SHOWPEAKS),
            "n": lambda: self._set(posneg={0: 1, 1: -1, -1: 0}[self.disp.posneg]),
            "o": lambda: self._set(overlay=1 - self.disp.overlay),
            "pageup": partial(self._step_plane, 1),
            "pagedown": partial(self._step_plane, -1),
            "j": partial(self._set, plane=0),
            "u": partial(self._step_history, "undo"),
            "r": partial(self._step_history, "redo"),
            "w": self._write,
            "q": self.close,
        }

    def open(self) -> None:
        super().open()
        self._tell_toolbar()
        # The toolbar moves the limits itself.
        self.axes.callbacks.connect("xlim_changed", self.wait_for_rest)
        self.axes.callbacks.connect("ylim_changed", self.wait_for_rest)

    @property
    def disp(self) -> Disp:
        """DISP as shown, with the gesture under way."""
        return self.dataset.DISP.replace(self._pending)

    @property
    def _limits(self) -> tuple[Limits, Limits]:
        return self.axes.get_xlim(), self.axes.get_ylim()

    def depends_on_others(self) -> bool:
        return bool(self.disp.overlay)

    def follow(self) -> None:
        try:
            scene = self._scenes.make(self.disp)
            self._draw(scene)
            message = " ".join(scene.remarks)
        except NmrlabError as error:
            self.scene = self.cursor.scene = None
            plot.clear(self.axes)
            figures.label(self.axes, title="")
            message = str(error)
        self.redraw()
        self.tell(message)

    def _draw(self, scene: Scene) -> None:
        self.scene = self.cursor.scene = scene
        self.arrange()
        plot.draw_scene(self.axes, scene)
        self._drawn_limits = self._limits
        self.cursor.move(self.cursor.position)
        if not self._pending:
            self._tell_toolbar()

    def _tell_toolbar(self) -> None:
        if self.scene:
            rulers, is_plane = self.scene.rulers, self.scene.style == "contours"
            self._toolbar.add((rulers[0].whole, rulers[1].whole if is_plane else None))

    def arrange(self) -> None:
        """Margins in inches, which unlike an automatic layout stay still during a pan."""
        if self.scene is None:
            return
        width, height = np.maximum(self.figure.get_size_inches(), 4.5)
        disp, title = self.scene.disp, plot.title_of(self.axes, self.scene)
        names = "\n".join(plot.names_of(self.axes, self.scene)).split("\n")
        left, bottom, top = (
            0.2 * min(4, text.count("\n")) for text in (disp.ytext, disp.xtext, title)
        )
        legend = 0.4 + 0.07 * max(map(len, names)) if len(self.scene.layers) > 1 else 0
        self.figure.subplots_adjust(
            (0.9 + left) / width,
            (1.0 + bottom) / height,
            1 - (0.25 + legend) / width,
            1 - (0.4 + top) / height,
        )

    def _preview(self, **fields: object) -> None:
        self._pending |= fields
        self.follow()
        self.wait_for_rest()

    def _set(self, **fields: object) -> None:
        self._pending |= fields
        self._commit()

    def rest(self) -> None:
        self._commit()

    def _commit(self) -> None:
        if self.scene and self._limits != self._drawn_limits:
            self._pending = self._ranges(*self._limits) | self._pending
            self._preview()
            self._toolbar.skip()
        stored, shown, self._pending = self.dataset.DISP, self.disp, {}
        if changes := {name: shown[name] for name in Disp.FIELDS if shown[name] != stored[name]}:
            self.act("edd", **changes)

    def finish(self) -> None:
        self._commit()

    def _ranges(self, x: Limits, y: Limits) -> dict[str, object]:
        """The fields of DISP for these limits. Lines fit their height to what is in view."""
        assert self.scene is not None
        rulers = self.scene.rulers[: 2 if self.scene.style == "contours" else 1]
        fields: dict[str, object] = {}
        for ruler, limits in zip(rulers, (x, y), strict=False):
            last = ruler.axis.points - 1
            start, end = np.sort(ruler.index(limits))
            width = np.clip(end - start, min(2, last), last)
            start = np.clip(start, 0, last - width)
            ppm = ruler.axis.to_ppm([start, start + width]).round(6)
            fields[ruler.range_field] = (0, 0) if width > last - 1e-3 else ppm
        return fields

    def _show_all(self) -> None:
        rulers = self.scene.rulers[:2] if self.scene else []
        names = [ruler.range_field for ruler in rulers] or list(RANGE_FIELDS.values())
        self._set(**dict.fromkeys(names, (0, 0)))

    def _pan(self, right: float, up: float, limits: tuple[Limits, Limits] | None = None) -> None:
        """Move the view by these shares of its width and height."""
        if self.scene:
            x, y = (
                (first + share * (last - first), last + share * (last - first))
                for (first, last), share in zip(limits or self._limits, (right, up), strict=True)
            )
            self._preview(**self._ranges(x, y))

    def _magnify(self, steps: float) -> None:
        if self.scene is None:
            return
        disp, heights, factor = self.disp, self.scene.heights, WHEEL_FACTOR**steps
        if self.scene.style != "contours":
            self._preview(SCALE=_rounded(np.clip(disp.SCALE * factor, 1e-6, 1e9)))
        elif heights.tallest:
            top = 0.95 * (disp.maxlev or 1)
            now = disp.minlev or min(heights.floor / heights.tallest, top)
            # Further down there is only noise, which is slow to draw.
            least = min(now, max(2 * heights.noise * disp.SCALE / heights.tallest, 1e-9))
            self._preview(minlev=_rounded(np.clip(now / factor, least, top)))

    def _step_plane(self, step: int) -> None:
        if self.scene and len(self.scene.rulers) == 3:
            count, plane = self.scene.rulers[2].axis.points, self.disp.plane
            self._preview(plane=(plane + step) % (count + 1))

    def _step_history(self, command: str) -> None:
        self._commit()
        try:
            self.run(command)
        except NmrlabError as error:
            self.tell(str(error))

    def _toggle_traces(self) -> None:
        self.cursor.shows_traces = not self.cursor.shows_traces
        self.cursor.move(self.cursor.position)
        self.draw_overlays()

    def _write(self) -> None:
        self._commit()
        path = display.free_name(self.dataset.NAME or self.COMMAND, "pdf")
        if self.act("uicont", path):
            self.tell(f"Wrote {path.absolute()}")

    def scroll(self, event: MouseEvent) -> None:
        if "ctrl" not in event.modifiers:
            self._magnify(event.step)
        elif self.scene and event.xdata is not None and event.ydata is not None:
            x, y = self._limits
            steps = event.step
            self._preview(
                **self._ranges(zoomed(x, event.xdata, steps), zoomed(y, event.ydata, steps))
            )

    def press(self, event: MouseEvent) -> None:
        self._limits_at_press = self._limits
        if event.dblclick:
            self.pressed = None
            self._show_all()

    def hover(self, event: MouseEvent) -> None:
        is_inside = event.inaxes is self.axes
        self.cursor.move(self._position(event) if is_inside else None)
        if self.cursor.shows_traces:
            self.draw_overlays()

    def drag(self, start: MouseEvent, event: MouseEvent) -> None:
        if start.button == MouseButton.LEFT:
            self.cursor.frame(self._position(start), self._position(event))
            self.draw_overlays()
        elif not is_click(start, event):
            width, height = self.axes.bbox.size
            right, up = (start.x - event.x) / width, (start.y - event.y) / height
            self._pan(right, up, self._limits_at_press)

    def release(self, start: MouseEvent, event: MouseEvent) -> None:
        self.cursor.frame(None, None)
        if self.scene and start.button == MouseButton.LEFT and not is_click(start, event):
            (x0, y0), (x1, y1) = self._position(start), self._position(event)
            x, y = self._limits
            # A stroke along one axis zooms that axis alone.
            self._pending |= self._ranges(
                (x0, x1) if abs(event.x - start.x) > _STROKE_PIXELS else x,
                (y0, y1) if abs(event.y - start.y) > _STROKE_PIXELS else y,
            )
        self._commit()
        self.draw_overlays()

    def _position(self, event: MouseEvent) -> tuple[float, float]:
        box = self.axes.bbox
        inside = np.clip((event.x, event.y), box.min, box.max)
        x, y = self.axes.transData.inverted().transform(inside)
        return float(x), float(y)


def _rounded(number: float) -> float:
    return float(f"{number:.4g}")
