"""Windows without a display: a matplotlib backend whose timers the test runs, and a user's hand."""

import sys
import types

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.backend_bases import (
    FigureManagerBase,
    KeyEvent,
    MouseEvent,
    NavigationToolbar2,
    TimerBase,
)
from matplotlib.backends.backend_agg import FigureCanvasAgg

from pynmrlab.base import display
from pynmrlab.formats.bruker.samples import write_sample


class Timer(TimerBase):
    is_running = False

    def _timer_start(self):
        self.is_running = True

    def _timer_stop(self):
        self.is_running = False


class Manager(FigureManagerBase):
    _toolbar2_class = NavigationToolbar2

    def show(self):
        pass


class Canvas(FigureCanvasAgg):
    manager_class = Manager
    timer = None

    def new_timer(self, *arguments, **keywords):
        self.timer = Timer(*arguments, **keywords)
        return self.timer

    def draw_idle(self):
        """As in a toolkit, drawing waits until the events run."""

    def flush_events(self):
        pass


class Hand:
    """Sends a window the events that a toolkit would. Places are in the data of `axes`."""

    def __init__(self, window, axes):
        self.window, self.axes, self.canvas = window, axes, window.figure.canvas

    def mouse(self, name, pixel, **details):
        self.canvas.callbacks.process(name, MouseEvent(name, self.canvas, *pixel, **details))

    def pixel(self, x, y):
        return self.axes.transData.transform((x, y))

    def key(self, *keys):
        for key in keys:
            self.canvas.callbacks.process(
                "key_press_event", KeyEvent("key_press_event", self.canvas, key)
            )

    def hover(self, x, y):
        self.mouse("motion_notify_event", self.pixel(x, y))

    def wheel(self, steps, at=None, modifiers=()):
        pixel = self.pixel(*at) if at else self.axes.transAxes.transform((0.5, 0.5))
        self.mouse("scroll_event", pixel, step=steps, modifiers=modifiers)

    def drag(self, start, end, button=1, **details):
        """From one pixel to another."""
        self.mouse("button_press_event", start, button=button, **details)
        details.pop("dblclick", None)
        for pixel in np.linspace(start, end, 3)[1:]:
            self.mouse("motion_notify_event", pixel, button=button, **details)
        self.mouse("button_release_event", end, button=button, **details)

    def click(self, x, y, button=1, **details):
        self.drag(self.pixel(x, y), self.pixel(x, y), button, **details)

    def click_on(self, widget, share=0.5):
        pixel = widget.ax.transAxes.transform((share, 0.5))
        self.drag(pixel, pixel)

    def rest(self):
        if self.canvas.timer.is_running:
            self.canvas.timer.is_running = False
            self.canvas.timer._on_timer()


@pytest.fixture
def screen():
    """Makes windows possible, and gives the class of their canvases."""
    backend = sys.modules["screen_for_tests"] = types.ModuleType("screen_for_tests")
    backend.FigureCanvas = Canvas
    pyplot.switch_backend("module://screen_for_tests")
    yield Canvas
    display.close_windows()
    matplotlib.use("agg")


@pytest.fixture
def hand():
    return Hand


@pytest.fixture(scope="session")
def samples(tmp_path_factory):
    return tmp_path_factory.mktemp("samples")


@pytest.fixture
def load(nl, samples):
    """Reads and processes a synthetic experiment, and gives its handle."""

    def load(kind, *experiment):
        if not (samples / kind).exists():
            write_sample(samples / kind, kind)
        nl.re(samples / kind, *experiment)
        (nl.tf if kind == "3d" else nl.xfb)()
        return nl.NMRDAT(*nl._workspace.current)

    return load


@pytest.fixture
def drawn(nl):
    """The axes of the picture that `uicont FILE` would write now."""
    from pynmrlab.views.plot import picture
    from pynmrlab.views.scene import Scenes

    def drawn():
        workspace = nl._workspace
        return picture(Scenes(workspace, workspace.current).make(workspace.dataset().DISP)).axes[0]

    return drawn
