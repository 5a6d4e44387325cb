"""Where a figure goes: a window, a notebook or a file; and keeping the windows alive.

Make a figure with `new_figure`, draw on it, then `show` it, or `save_figure` it. Importing this
module, and every function that concerns open windows while there are none, loads no matplotlib.
"""

import atexit
import itertools
import os
import re
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from pynmrlab.base import backends
from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.base.files import atomic_write

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PICTURE_FORMATS = ("png", "pdf", "svg", "eps", "jpg", "jpeg", "tif", "tiff")
PRINT_DPI = 300
# Journals refuse Type 3 fonts, and text that stays text can be edited in a drawing program.
_FOR_PRINT: dict[Any, Any] = {"pdf.fonttype": 42, "ps.fonttype": 42, "svg.fonttype": "none"}
_POLL_SECONDS = 0.008
_windows: list["Figure"] = []


class _HookContext(Protocol):
    def input_is_ready(self) -> bool: ...


def new_figure(size: tuple[float, float] = (7.0, 5.0), *, constrained: bool = True) -> "Figure":
    """A figure of this width and height in inches, which belongs to no window yet."""
    backends.load_matplotlib()
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    figure = Figure(figsize=size, layout="constrained" if constrained else None)
    FigureCanvasAgg(figure)
    return figure


def show(figure: "Figure", title: str) -> bool:
    """Show a figure in a window or a notebook, without waiting. False if neither is to be had.

    A figure whose window is open already is redrawn.
    """
    if backends.has_windows():
        open_window(figure, title)
    elif backends.in_notebook():
        _show_inline(figure)
    else:
        return False
    return True


def open_window(figure: "Figure", title: str) -> None:
    """Give a figure a window, once `backends.has_windows()` has said that there can be one."""
    from matplotlib import pyplot

    if not is_open(figure):
        adopt: Any = lambda **_: figure  # noqa: E731
        with pyplot.ioff():
            pyplot.figure(FigureClass=adopt)
        _windows.append(figure)
        _hush_missing_glyphs(figure)
        atexit.unregister(_wait_at_exit)
        atexit.register(_wait_at_exit)
        assert figure.canvas.manager is not None
        figure.canvas.manager.set_window_title(title)
        bring_forward(figure)
    figure.canvas.draw_idle()
    run_events()


def _hush_missing_glyphs(figure: "Figure") -> None:
    """The boxes show on the screen. A warning at each redraw would run through the prompt."""
    draw = figure.draw

    def hushed(renderer: Any) -> None:
        with warnings.catch_warnings():
            if not figure.canvas.is_saving():
                warnings.filterwarnings("ignore", ".*missing from")
            draw(renderer)

    setattr(figure, "draw", hushed)  # noqa: B010


def bring_forward(figure: "Figure") -> None:
    """Put an open figure's window in front of the others."""
    from matplotlib import pyplot

    if figure.canvas.manager and figure.canvas.required_interactive_framework:
        figure.canvas.manager.show()
    else:
        pyplot.show(block=False)


def _show_inline(figure: "Figure") -> None:
    from importlib import import_module
    from io import BytesIO

    picture = BytesIO()
    _render(figure, picture, "png", 200)
    notebook = import_module("IPython.display")
    notebook.display(notebook.Image(picture.getvalue(), format="png", retina=True))


def is_open(figure: "Figure") -> bool:
    """Whether the figure has a window, which the user has not closed."""
    return figure in open_figures()


def open_figures() -> list["Figure"]:
    if _windows:
        from matplotlib._pylab_helpers import Gcf

        alive = [manager.canvas.figure for manager in Gcf.get_all_fig_managers()]
        _windows[:] = [figure for figure in _windows if figure in alive]
    return list(_windows)


def close(figure: "Figure") -> None:
    """Close the figure's window, if it has one."""
    if is_open(figure):
        from matplotlib import pyplot

        canvas = figure.canvas
        pyplot.close(figure)
        # The toolkit takes the window off the screen only when its events next run.
        backends.flush(canvas)


def close_windows() -> None:
    """Close every window: for `exit`, and after a script has failed."""
    for figure in open_figures():
        close(figure)


def run_events() -> bool:
    """Let the windows draw and answer the user once, as `drawnow`. False if there are none."""
    canvases = [f.canvas for f in open_figures() if f.canvas.required_interactive_framework]
    if canvases:
        backends.flush(canvases[0])
    return bool(canvases)


def run_events_until(is_done: Callable[[], bool]) -> None:
    """Keep the windows alive until `is_done()`, or until none is left."""
    while not is_done() and run_events():
        time.sleep(_POLL_SECONDS)


def inputhook(context: _HookContext) -> None:
    """For `PromptSession.prompt(inputhook=...)`: keep the windows alive until a key arrives."""
    run_events_until(context.input_is_ready)


def wait_for_windows() -> None:
    """Return when the user has closed every window, or pressed Ctrl-C: for the end of a script."""
    if run_events():
        sys.stdout.flush()
        try:
            run_events_until(lambda: False)
        except KeyboardInterrupt:
            close_windows()


def python_is_interactive() -> bool:
    """Whether a person is typing Python, so that the interpreter keeps windows alive."""
    return hasattr(sys, "ps1") or bool(sys.flags.interactive) or backends.in_notebook()


def _wait_at_exit() -> None:
    """A Python script's windows would vanish with its last line. The command line waits itself."""
    has_failed = hasattr(sys, "last_value")
    if not (python_is_interactive() or has_failed or "pynmrlab.cli" in sys.modules):
        wait_for_windows()


def picture_format(path: Path) -> str:
    """The format that a file's extension asks for."""
    extension = path.suffix[1:].lower()
    if extension not in PICTURE_FORMATS:
        raise NmrlabError(
            f"Cannot tell the picture format of {path}. End the name in .png, .pdf or .svg."
        )
    return extension


def save_figure(figure: "Figure", path: Path, *, overwrite: bool, dpi: float = PRINT_DPI) -> None:
    """Write a figure, whole or not at all, in the format of the file's extension."""
    extension = picture_format(path)
    with atomic_write(path, overwrite=overwrite) as partial, partial.open("wb") as file:
        _render(figure, file, extension, dpi)


def _render(figure: "Figure", file: Any, extension: str, dpi: float) -> None:
    from matplotlib import rc_context

    with rc_context(_FOR_PRINT), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure.savefig(file, format=extension, dpi=dpi)
    if extension != "svg" and any("missing from" in str(item.message) for item in caught):
        warn("The font lacks some characters of a label, which show as boxes. An SVG keeps them.")


def free_name(name: str, extension: str) -> Path:
    """A file in the working folder that does not exist yet, called after any text."""
    stem = re.sub(r"[^\w.-]+", "_", name).strip("._-")[:50] or "plot"
    names = (f"{stem}-{n}" if n > 1 else stem for n in itertools.count(1))
    return next(p for p in (Path(f"{n}.{extension}") for n in names) if not os.path.lexists(p))


def save_instead(figure: "Figure", name: str, dpi: float = PRINT_DPI) -> str:
    """With no window to be had, write a PNG in the working folder under a free name like `name`.

    Returns the line to print: where the picture is, and what to install or type for a window.
    """
    path = free_name(name, "png")
    save_figure(figure, path, overwrite=False, dpi=dpi)
    return f"Wrote {path.absolute()} in place of a window. {backends.why_no_windows()}"
