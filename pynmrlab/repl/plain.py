"""Reading from a terminal that can do no more than print."""

import sys

from pynmrlab.base import display
from pynmrlab.base.text import decode
from pynmrlab.repl.history import LastingHistory
from pynmrlab.scripting.runner import ScriptRunner

PROMPT = ">> "
CONTINUATION = ".. "


def read_line(prompt: str) -> str:
    """One line, with windows kept alive meanwhile. Raises EOFError at the end of the input."""
    # With the output in a file, the prompt is still for the person.
    stream = sys.stdout if sys.stdout.isatty() else sys.stderr
    sys.stdout.flush()
    print(prompt, end="", file=stream, flush=True)
    try:
        if sys.platform != "win32":
            from select import select

            display.run_events_until(lambda: bool(select([sys.stdin], [], [], 0)[0]))
        line = sys.stdin.buffer.readline()
        if not line:
            raise EOFError
    except (EOFError, KeyboardInterrupt):
        print(file=stream)
        raise
    return decode(line).rstrip("\n")


class PlainReader:
    def __init__(self, runner: ScriptRunner, history: LastingHistory) -> None:
        self._runner, self._history = runner, history

    def read(self) -> str:
        text = read_line(PROMPT)
        while not self._runner.is_complete(text):
            text += "\n" + read_line(CONTINUATION)
        if text.strip():
            self._history.store_string(text)
        return text
