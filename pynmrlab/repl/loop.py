"""The prompt: read, run, and say what went wrong, until the user leaves."""

import re
import sys
from functools import partial

from pynmrlab.base.version import VERSION
from pynmrlab.repl.editor import Editor
from pynmrlab.repl.history import LastingHistory
from pynmrlab.repl.messages import Terminated, attempt, complain
from pynmrlab.repl.plain import PlainReader, read_line
from pynmrlab.scripting.runner import ScriptRunner
from pynmrlab.session.workspace import Workspace
from pynmrlab.views.forms import has_terminal

_FORCED_EXIT = re.compile(r"\b(exit|quit)\b.*\bforce\b")
_SCENE = "pynmrlab.matlab.builtins.graphics.scene.figure"


def interact(workspace: Workspace, runner: ScriptRunner) -> int:
    """Return the exit status when the user has left."""
    history = LastingHistory()
    reader = Editor(workspace, runner, history) if has_terminal() else PlainReader(runner, history)
    complain(f"pynmrlab {VERSION}. Type help for the commands, and exit to leave.")
    has_explained_figures = False
    while True:
        code = ""
        try:
            code = reader.read()
            history.warn_if_lost()
            attempt(partial(runner.run, code))
            has_explained_figures = has_explained_figures or _explain_unseen_figure(runner)
        except KeyboardInterrupt:
            continue
        except Terminated:
            raise
        except (EOFError, SystemExit) as request:
            if _FORCED_EXIT.search(code) or _may_leave(workspace):
                status = request.code if isinstance(request, SystemExit) else 0
                return status if isinstance(status, int) else 0


def _explain_unseen_figure(runner: ScriptRunner) -> bool:
    """Say why a plot brought no window, if it did not."""
    scene = sys.modules.get(_SCENE)
    if scene is None or not runner.interpreter.state(scene.Root).is_unseen:
        return False
    from pynmrlab.base.backends import why_no_windows

    complain(f"{why_no_windows()} To write the figure to a file, type: print -dpng NAME")
    return True


def _may_leave(workspace: Workspace) -> bool:
    count = len(workspace.unsaved())
    if not count:
        return True
    sets = "1 data set is" if count == 1 else f"{count} data sets are"
    try:
        answer = read_line(f"{sets} unsaved (browse save FILE.h5). Leave anyway? [y/N] ")
    except KeyboardInterrupt:
        return False
    except EOFError:  # also when the terminal is gone, and no one can answer
        return True
    return answer.strip().lower() in ("y", "yes")
