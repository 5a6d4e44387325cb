"""Finding a toolkit for windows, only when the first one is wanted."""

import os
import sys
from contextlib import suppress
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from pynmrlab.base.errors import NmrlabError

if TYPE_CHECKING:
    from matplotlib.backend_bases import FigureCanvasBase

_WITHOUT_WINDOWS = ("agg", "cairo", "pdf", "pgf", "ps", "svg", "template", "webagg")
_QT_BINDINGS = ("PyQt6", "PySide6", "PyQt5")
_NEEDS_DISPLAY = sys.platform not in ("win32", "darwin")
_NO_DISPLAY = "There is no display; over ssh, log in with ssh -X."
_NO_TOOLKIT = 'For windows, install Qt: pip install "pynmrlab[qt]"'
_BROKEN_QT = "Qt cannot start; install its system libraries (on Debian: libxcb-cursor0), or Tk."
_started: set[str] = set()


def in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def has_windows() -> bool:
    """Whether a window can be opened. If so, pyplot's backend is now the one for it."""
    return not why_no_windows()


def load_matplotlib() -> None:
    try:
        import_module("matplotlib")
    except ValueError as error:  # matplotlib refuses to load with an unknown MPLBACKEND
        name = os.environ.get("MPLBACKEND")
        raise NmrlabError(f"MPLBACKEND is {name!r}, which is no backend. Unset it.") from error


def why_no_windows() -> str:
    """A sentence that says what to install or type to get windows; empty if they work."""
    load_matplotlib()
    from matplotlib import rcParams

    # Reading the setting in the usual way would make matplotlib choose.
    chosen = dict.get(rcParams, "backend")
    has_display = not _NEEDS_DISPLAY or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))
    if not isinstance(chosen, str):
        return _choose() if has_display and not in_notebook() else _NO_DISPLAY
    if "inline" in chosen:
        return "For windows in a notebook, type %matplotlib qt."
    if chosen.lower() not in _WITHOUT_WINDOWS and _start(chosen):
        return ""
    if not has_display:
        return _NO_DISPLAY
    return f"Matplotlib's backend is set to {chosen}, which opens no window here; unset MPLBACKEND."


def _choose() -> str:
    has_qt = _qt_binding() is not None
    names = ["qtagg"] * has_qt + ["macosx"] * (sys.platform == "darwin") + ["tkagg"]
    if any(map(_start, names)):
        return ""
    if has_qt or find_spec("_tkinter"):
        where = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
        if _NEEDS_DISPLAY and not _display_answers():
            return f"The display {where} does not answer; over ssh, log in again with ssh -X."
    return _BROKEN_QT if has_qt else _NO_TOOLKIT


def _qt_binding() -> str | None:
    # Once IPython has loaded one binding, even looking for another raises an error.
    loaded = [name for name in _QT_BINDINGS if sys.modules.get(name)]
    return loaded[0] if loaded else next(filter(find_spec, _QT_BINDINGS), None)


def _display_answers() -> bool:
    from matplotlib import _c_internal_utils

    return bool(_c_internal_utils.display_is_valid())


def _start(backend: str) -> bool:
    from matplotlib import pyplot, rcParams

    if backend.lower().startswith("qt") and not _qt_starts():
        return False
    if backend in _started and dict.get(rcParams, "backend") == backend:
        return True
    try:
        pyplot.switch_backend(backend)
    except (ImportError, RuntimeError):
        return False
    _started.add(backend)
    return True


@cache
def _qt_starts() -> bool:
    """Where a system library is missing Qt aborts the process, so another one tries it first."""
    import subprocess

    binding = _qt_binding()
    if binding is None or not _NEEDS_DISPLAY:
        return binding is not None
    code = (
        "import resource; resource.setrlimit(resource.RLIMIT_CORE, (0, 0));"
        f"from {binding}.QtWidgets import QApplication; QApplication([])"
    )
    # -P keeps a file in the working folder from standing in for the toolkit.
    command = [sys.executable, "-P", "-c", code]
    return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True).returncode == 0


def flush(canvas: "FigureCanvasBase") -> None:
    """Run the toolkit's waiting events."""
    tkinter = sys.modules.get("tkinter")
    # Tk complains if the window was closed meanwhile.
    with suppress(*[tkinter.TclError] if tkinter else []):
        canvas.flush_events()
