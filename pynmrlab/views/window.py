"""What the interactive windows share: acting through commands, and following the data set."""

import textwrap
import warnings
from collections.abc import Callable
from typing import Any, ClassVar, Self

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import DrawEvent, KeyEvent, MouseEvent
from matplotlib.text import Text

from pynmrlab.base import display
from pynmrlab.base.errors import NmrlabError, NmrlabWarning
from pynmrlab.session.workspace import Workspace
from pynmrlab.views.acting import Run, run_on
from pynmrlab.views.figures import AS_TEXT, printable

CLICK_PIXELS = 4
"""A press that moves less than this is a click, and no drag."""
WHEEL_FACTOR = 1.25
_NOTE_CHARACTERS_PER_INCH = 14
# A turn of the wheel is many events, but should count as one gesture.
_QUIET_MILLISECONDS = 400


class Window:
    """A window on the data set that was current when it opened."""

    COMMAND: ClassVar[str]
    SIZE: ClassVar[tuple[float, float]]
    HELP: str = ""

    def __init__(self, workspace: Workspace, run: Run) -> None:
        self.workspace, self.place, self.run = workspace, workspace.current, run
        self.figure = display.new_figure(self.SIZE, constrained=False)
        self.keys: dict[str, Callable[[], object]] = {}
        self.pressed: MouseEvent | None = None
        """The press that began the drag under way."""
        self.dataset = workspace.peek(self.place)
        self.note = Text(0.012, 0.012, fontsize=8.5, va="bottom", **AS_TEXT)
        self.note.set(figure=self.figure, transform=self.figure.transFigure)
        self.overlays: list[Artist] = [self.note]
        """Drawn over a copy of the rest, so that they can move without a full redraw."""
        self._background: Any = None
        self._timer: Any = None

    @classmethod
    def find(cls, workspace: Workspace) -> Self | None:
        """The open window of this kind on the current data set."""
        window: Self | None = workspace.attachments.get(cls._key(workspace.current))
        return window if window and window.is_open else None

    @classmethod
    def _key(cls, place: tuple[int, int]) -> str:
        return f"{cls.COMMAND} ({place[0]},{place[1]})"

    @property
    def is_open(self) -> bool:
        return display.is_open(self.figure)

    def open(self) -> None:
        handlers: dict[Any, Callable[[Any], object]] = {
            "draw_event": self._drawn,
            "resize_event": self._resized,
            "close_event": self._closed,
            "key_press_event": self._key_pressed,
            "button_press_event": self._button_pressed,
            "motion_notify_event": self._mouse_moved,
            "button_release_event": self._button_released,
            "scroll_event": self.scroll,
        }
        for name, handler in handlers.items():
            self.figure.canvas.mpl_connect(name, handler)
        display.open_window(self.figure, self._key(self.place))
        manager: Any = self.figure.canvas.manager
        # matplotlib's own keys would clash with ours, and could make the ppm axis logarithmic.
        self.figure.canvas.mpl_disconnect(manager.key_press_handler_id)
        self._timer = self.figure.canvas.new_timer(interval=_QUIET_MILLISECONDS)
        self._timer.single_shot = True
        self._timer.add_callback(self._timer_ran_out)
        self.workspace.attachments[self._key(self.place)] = self
        self.workspace.listeners.append(self._workspace_changed)

    def bring_forward(self, inches: tuple[float, float] | None = None) -> None:
        if inches:
            self.figure.set_size_inches(inches, forward=True)
        display.bring_forward(self.figure)

    def close(self) -> None:
        self._closed()
        display.close(self.figure)

    def _closed(self, _event: object = None) -> None:
        if self._workspace_changed in self.workspace.listeners:
            self.workspace.listeners.remove(self._workspace_changed)
            if self.workspace.attachments.get(self._key(self.place)) is self:
                del self.workspace.attachments[self._key(self.place)]
            self._timer.stop()
            self.finish()

    def wait_for_rest(self, _source: object = None) -> None:
        """Have `rest` called once the user's hand is still."""
        if self._timer is not None:
            self._timer.start()

    def _timer_ran_out(self) -> None:
        is_toolbar_panning = any(hasattr(axes, "_pan_start") for axes in self.figure.axes)
        if self.pressed or is_toolbar_panning:
            self.wait_for_rest()
        elif self.is_open:
            self.rest()

    def _workspace_changed(self) -> None:
        if not self.is_open:
            self._closed()
        elif self.workspace.peek(self.place) is not self.dataset or self.depends_on_others():
            self.dataset = self.workspace.peek(self.place)
            self.follow()

    def act(self, command: str, *arguments: object, **keywords: object) -> bool:
        """Run a command on this window's data set."""
        return self.attempt(
            lambda: run_on(self.workspace, self.place, self.run, command, *arguments, **keywords)
        )

    def attempt(self, action: Callable[[], object]) -> bool:
        """Whether the action succeeds. A failure or warning shows in the window."""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", NmrlabWarning)
            try:
                action()
            except NmrlabError as error:
                self.tell(str(error))
                return False
        if remarks := [str(item.message) for item in caught if item.category is NmrlabWarning]:
            self.tell(" ".join(remarks))
        return True

    def tell(self, message: str = "") -> None:
        """Show a message at the foot of the window; without one, the help."""
        width = int(self.figure.get_figwidth() * _NOTE_CHARACTERS_PER_INCH)
        text = textwrap.fill(printable(message), max(20, width)) if message else self.HELP
        self.note.set(text=text, color="#a8201a" if message else "0.35")
        self.draw_overlays()

    def redraw(self) -> None:
        self._background = None
        self.figure.canvas.draw_idle()

    def draw_overlays(self) -> None:
        canvas: Any = self.figure.canvas
        if not self.is_open:
            return
        if self._background is None:
            canvas.draw_idle()
            return
        canvas.restore_region(self._background)
        for artist in self.overlays:
            self.figure.draw_artist(artist)
        canvas.blit(self.figure.bbox)

    def _drawn(self, event: DrawEvent) -> None:
        canvas: Any = event.canvas
        can_copy = canvas.supports_blit and not canvas.is_saving()
        self._background = canvas.copy_from_bbox(self.figure.bbox) if can_copy else None
        for artist in self.overlays:
            if isinstance(artist, Axes) or not canvas.is_saving():
                artist.draw(event.renderer)

    def _resized(self, _event: object) -> None:
        self._background = None
        self.arrange()

    def _key_pressed(self, event: KeyEvent) -> None:
        if event.key in self.keys:
            self.keys[event.key]()

    def _button_pressed(self, event: MouseEvent) -> None:
        # While one of the toolbar's tools is chosen, the mouse is that tool's.
        if event.inaxes is not None and not self.figure.canvas.widgetlock.locked():
            self.pressed = event
            self.press(event)

    def _mouse_moved(self, event: MouseEvent) -> None:
        if self.pressed is None:
            self.hover(event)
        else:
            self.drag(self.pressed, event)

    def _button_released(self, event: MouseEvent) -> None:
        pressed, self.pressed = self.pressed, None
        if pressed is not None:
            self.release(pressed, event)

    def follow(self) -> None:
        """Show the data set, which has changed."""

    def depends_on_others(self) -> bool:
        """Whether a change to another data set may alter the picture."""
        return False

    def arrange(self) -> None:
        """Fit the contents to the window's size."""

    def rest(self) -> None:
        """A gesture has ended."""

    def finish(self) -> None:
        """The window is closing."""

    def press(self, event: MouseEvent) -> None:
        """A button went down inside a pair of axes."""

    def hover(self, event: MouseEvent) -> None:
        """The mouse moved with no button down."""

    def drag(self, start: MouseEvent, event: MouseEvent) -> None:
        """The mouse moved with a button down."""

    def release(self, start: MouseEvent, event: MouseEvent) -> None:
        """The button went up."""

    def scroll(self, event: MouseEvent) -> None:
        """The wheel turned."""


def is_click(start: MouseEvent, end: MouseEvent) -> bool:
    return max(abs(end.x - start.x), abs(end.y - start.y)) < CLICK_PIXELS


def zoomed(limits: tuple[float, float], centre: float, steps: float) -> tuple[float, float]:
    """The limits after the wheel has turned, with the centre staying where it is."""
    first, last = (centre + (limit - centre) * WHEEL_FACTOR**-steps for limit in limits)
    return first, last
