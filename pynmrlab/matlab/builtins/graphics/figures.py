"""Opening, choosing, showing and closing figures."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ClassVar

from pynmrlab.base import display
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.graphics import calls
from pynmrlab.matlab.builtins.graphics.scene import properties
from pynmrlab.matlab.builtins.graphics.scene.figure import Figure, Root
from pynmrlab.matlab.builtins.graphics.scene.graphic import Graphic
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.values import Value, is_text

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter


@builtin("figure")
def figure(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """f = figure([number], [name, value, ...]): a new figure, or make that one current.

    Without a display it has no window; write it with print, saveas or exportgraphics.
    """
    root = calls.root_of(interpreter)
    rest = list(given)
    handle = rest.pop(0) if rest and not is_text(rest[0]) else None
    looks = calls.settings(rest)
    if handle is None:
        chosen = root.new_figure(settings=looks)
    elif isinstance(handle, Graphic) or root.lookup(handle):
        chosen = root.find(handle, Figure)
        root.make_current(chosen)
        chosen.update(looks)
    else:
        chosen = root.new_figure(float(arguments.integer(handle, "The number", least=1)), looks)
    return calls.handles([chosen], nargout)


@builtin("gcf")
def current_figure(*, interpreter: Interpreter) -> Value:
    """f = gcf: the current figure, which is made if there is none."""
    return calls.root_of(interpreter).current_figure()


@builtin("groot")
def graphics_root(*, interpreter: Interpreter) -> Value:
    """groot: the parent of all figures, as in set(groot, 'DefaultAxesFontSize', 12)."""
    return calls.root_of(interpreter)


@builtin("clf")
def clear_figure(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """clf([figure], ['reset']): remove all axes; with reset, the figure's colours too."""
    root = calls.root_of(interpreter)
    rest = list(given)
    chosen = root.find(rest.pop(0), Figure) if rest and not is_text(rest[0]) else None
    chosen = chosen or root.current_figure()
    if any(arguments.choice(word, ["reset"]) for word in rest):
        for name in ("Color", "Colormap", "Name"):
            chosen.values.pop(name, None)
    chosen.clear()
    return calls.handles([chosen], nargout)


@builtin("close")
def close(*given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """close, close(figures), close(name) or close all: close figures and wait bars."""
    root = calls.root_of(interpreter)
    closing: list[Graphic] = [] if given else list(root.figures()[-1:])
    for value in given:
        if not is_text(value):
            # As in MATLAB, closing a figure twice by its handle is an error.
            closing += calls.graphics(interpreter, value, Graphic)
        elif (word := arguments.text(value)) == "all":
            closing += root.children
        elif word not in ("force", "hidden"):
            named = [child for child in root.children if child["Name"] == word]
            if not named and word != "gcf":
                raise MatlabError(f"No figure has the name '{word}'. Use close all.")
            closing += named or root.figures()[-1:]
    if any(member.parent is not root for member in closing):
        raise MatlabError("Only figures can be closed. Use delete for anything else.")
    for member in closing:
        member.delete()
    if any(isinstance(value, str) and value == "all" for value in given):
        display.close_windows()
    return 1.0 if nargout else None


@builtin("drawnow", "shg", outputs=0)
def draw_now(*words: Value) -> None:
    """drawnow: bring the windows up to date."""
    for word in words:
        arguments.choice(word, ("limitrate", "nocallbacks", "update", "expose"))
    display.run_events()


def _mouse_tool(name: str) -> Callable[..., None]:
    def use(state: Value = None, *, interpreter: Interpreter) -> None:
        is_wanted = None if state is None else arguments.choice(state, ("on", "off")) == "on"
        if window := calls.root_of(interpreter).current_figure().window:
            window.use_tool(name, is_wanted)

    usage = f"{name} on, {name} off: whether the mouse {name}s in the current figure's window."
    return builtin(name, outputs=0, help=usage)(use)


_MOUSE_TOOLS = (_mouse_tool("zoom"), _mouse_tool("pan"))


@builtin("ginput", outputs=3)
def clicked_points(count: Value = None, *, nargout: int, interpreter: Interpreter) -> Value:
    """[x, y] = ginput([n]): the places of n clicks in the current figure, or all until Enter."""
    window = calls.root_of(interpreter).current_figure().window
    if window is None:
        raise MatlabError("There is no window to click in. Give the positions as numbers.")
    clicks = window.clicks(None if count is None else arguments.integer(count, "n", least=0))
    return tuple(clicks.T[:, :, None]) if nargout > 1 else clicks[:, :2]


class WaitBar(Graphic):
    """A line on the terminal, and nothing where the errors go to a file."""

    kind, class_name = "waitbar", "matlab.ui.Figure"
    PROPERTIES: ClassVar = {**Graphic.PROPERTIES, "Name": properties.TEXT}

    def __init__(self, root: Root) -> None:
        super().__init__(root)
        self._message = ""
        self._bar: Any = None

    def show(self, fraction: float, message: str | None) -> None:
        self._message = self._message if message is None else " ".join(message.split())
        if self._bar is None:
            if not (sys.stderr.isatty() and self.is_on("Visible")):
                return
            from tqdm import tqdm

            layout = "{desc} {percentage:3.0f}%|{bar}|"
            self._bar = tqdm(total=1, leave=False, miniters=0, bar_format=layout)
        self._bar.set_description_str(self._message or self["Name"], refresh=False)
        self._bar.update(min(1.0, max(0.0, fraction)) - self._bar.n)

    def delete(self) -> None:
        if self._bar is not None:
            self._bar.close()
        super().delete()


@builtin("waitbar")
def wait_bar(fraction: Value, *given: Value, nargout: int, interpreter: Interpreter) -> Value:
    """h = waitbar(fraction, message): a progress bar on the terminal.

    waitbar(fraction, h, [message]) moves it, and close(h) removes it.
    """
    root = calls.root_of(interpreter)
    done = arguments.scalar(fraction, "The fraction")
    rest = list(given)
    if rest and isinstance(rest[0], Graphic | float):
        bar = root.find(rest.pop(0), WaitBar)
    else:
        bars = [child for child in root.children if isinstance(child, WaitBar)]
        bar = bars[-1] if bars and not rest else WaitBar(root)
    message = " ".join(properties.lines_of(rest.pop(0))) if len(rest) % 2 else None
    bar.update(calls.settings(rest))
    bar.show(done, message)
    return calls.handles([bar], nargout)
