"""Running the scripts, code and files that the command line names."""

import sys
from functools import partial
from pathlib import Path

from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.text import MAX_TEXT_BYTES, decode
from pynmrlab.cli.options import Options
from pynmrlab.repl.messages import attempt, complain
from pynmrlab.scripting.runner import ScriptRunner
from pynmrlab.session.workspace import Workspace

# If nothing has loaded this module there are no windows, and no need to load it.
_DISPLAY = "pynmrlab.base.display"
_ARCHIVE_SUFFIXES = (".h5", ".hdf5", ".mat")


def run(options: Options) -> int:
    try:
        return _run(options)
    finally:
        # Python would wait for them at its exit.
        if display := sys.modules.get(_DISPLAY):
            display.close_windows()


def _run(options: Options) -> int:
    workspace = Workspace()
    runner = ScriptRunner(workspace)
    paths = [_completed(path) for path in options.paths]
    is_job = bool(options.code) or any(map(_is_script, paths))
    reads_input = options.interactive or not is_job
    at_terminal = reads_input and sys.stdin.isatty()
    workspace.at_prompt = at_terminal

    def start() -> None:
        for path in paths:
            if _is_script(path):
                runner.run_file(path)
            else:
                _open(workspace, path, quiet=not at_terminal)
        for code in options.code:
            runner.run(code, "<command>")

    # A broken startup.m must not lock the user out of the prompt, but a job may depend on it.
    status = attempt(runner.run_startup)
    if at_terminal or not status:
        status = attempt(start)
    if status and not options.interactive:
        return status
    if at_terminal:
        from pynmrlab.repl.loop import interact

        return interact(workspace, runner)
    if reads_input:
        status = attempt(partial(_run_piped, runner)) or status
    display = sys.modules.get(_DISPLAY)
    if not status and display and display.open_figures():
        complain("To finish, close the windows or press Ctrl-C.")
        display.wait_for_windows()
    return status


def _is_script(path: Path) -> bool:
    return path.suffix.lower() == ".m" and not path.is_dir()


def _completed(path: Path) -> Path:
    """As at the prompt, `job` stands for `job.m`."""
    script = Path(f"{path}.m")
    return script if not path.exists() and script.is_file() else path


def _open(workspace: Workspace, path: Path, *, quiet: bool) -> None:
    from pynmrlab.commands.registry import all_commands

    all_commands()["browse load" if _is_archive(path) else "re"].call(
        workspace, [path], quiet=quiet
    )


def _is_archive(path: Path) -> bool:
    from pynmrlab.base.hdf5 import SIGNATURE

    if path.suffix.lower() in _ARCHIVE_SUFFIXES:
        return not path.is_dir()
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(SIGNATURE)) == SIGNATURE


def _run_piped(runner: ScriptRunner) -> None:
    raw = sys.stdin.buffer.read(MAX_TEXT_BYTES + 1)
    if len(raw) > MAX_TEXT_BYTES:
        raise NmrlabError(
            f"The piped input is over {MAX_TEXT_BYTES // 2**20} MB. Check that it is a script."
        )
    runner.run(decode(raw), "<stdin>")
