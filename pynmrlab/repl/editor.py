"""Reading a statement or a block, with editing, history, completion and a status line."""

import asyncio
import io
import re
import sys
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout, suppress
from functools import partial
from typing import Any

from prompt_toolkit import PromptSession
from prompt_toolkit.buffer import Buffer
from prompt_toolkit.completion import Completer, DynamicCompleter
from prompt_toolkit.eventloop import InputHookContext
from prompt_toolkit.filters import has_focus, is_done
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.layout import ConditionalContainer, FormattedTextControl, HSplit, Window
from prompt_toolkit.output import create_output
from prompt_toolkit.styles import Style

from pynmrlab.base import display
from pynmrlab.repl.highlighting import COLOURS, Highlighter
from pynmrlab.repl.history import LastingHistory
from pynmrlab.repl.messages import Terminated, failure_text
from pynmrlab.repl.plain import CONTINUATION, PROMPT
from pynmrlab.repl.status import status_text
from pynmrlab.scripting.runner import ScriptRunner
from pynmrlab.session.workspace import Workspace

_INDENT = "    "
_OPENS = re.compile(
    r"\s*(if|for|while|switch|try|function|else|elseif|case|otherwise|catch)\b(?!.*\bend;?\s*$)"
)
_CLOSES = re.compile(rf"{_INDENT}\s*(end|else|elseif|catch)\b")


class Editor:
    def __init__(self, workspace: Workspace, runner: ScriptRunner, history: LastingHistory) -> None:
        self._runner = runner
        self._completer: Completer | None = None
        self._output = create_output()
        # Not every terminal says where its cursor is, and waiting for that makes a slow link drag.
        vars(self._output)["enable_cpr"] = False
        self._session: PromptSession[str] = PromptSession(
            PROMPT,
            multiline=True,
            prompt_continuation=lambda _width, _line, wraps: "" if wraps else CONTINUATION,
            lexer=Highlighter(),
            style=Style.from_dict(COLOURS),
            include_default_pygments_style=False,
            history=history,
            enable_history_search=True,
            search_ignore_case=True,
            enable_suspend=True,
            completer=DynamicCompleter(self._completer_when_needed),
            complete_while_typing=False,
            key_bindings=self._keys(),
            output=self._output,
        )
        self._add_status_line(partial(status_text, workspace))
        workspace.listeners.append(self._session.app.invalidate)

    def _completer_when_needed(self) -> Completer:
        from pynmrlab.repl.completion import PromptCompleter

        self._completer = self._completer or PromptCompleter(self._runner)
        return self._completer

    def _add_status_line(self, text: Callable[[], str]) -> None:
        """The usual toolbar stays hidden until the terminal has said where its cursor is."""
        rows = self._session.layout.container
        assert isinstance(rows, HSplit)
        line = Window(FormattedTextControl(text), height=1, style="reverse")
        rows.children.append(ConditionalContainer(line, ~is_done))

    def _keys(self) -> KeyBindings:
        keys = KeyBindings()
        typing = has_focus("DEFAULT_BUFFER")

        @keys.add("enter", filter=typing)
        def run_or_continue(event: KeyPressEvent) -> None:
            buffer = event.current_buffer
            if buffer.complete_state and buffer.complete_state.current_completion:
                buffer.complete_state = None
                return
            _outdent(buffer)
            if self._runner.is_complete(buffer.text):
                buffer.validate_and_handle()
            else:
                _new_line(buffer)

        keys.add("escape", "enter", filter=typing)(lambda event: _new_line(event.current_buffer))
        return keys

    def read(self) -> str:
        """The next piece of code. Raises EOFError at Ctrl-D, and KeyboardInterrupt at Ctrl-C."""
        self._start_on_a_new_line()
        hook = self._run_windows if display.open_figures() else None
        try:
            return self._session.prompt(
                inputhook=hook, pre_run=self._catch_failures, set_exception_handler=False
            )
        except Terminated:
            # A signal during the first drawing comes before prompt_toolkit's own tidying.
            with suppress(OSError):
                self._session.app.renderer.reset()
            raise

    def _catch_failures(self) -> None:
        """A key that fails, such as Tab, costs a line of explanation and nothing else."""

        def explain(_loop: object, context: dict[str, Any]) -> None:
            if isinstance(error := context.get("exception"), Exception):
                self._print_above(failure_text(error) + "\n")

        asyncio.get_running_loop().set_exception_handler(explain)

    def _print_above(self, text: str) -> None:
        self._session.app.renderer.erase()
        self._output.write(text)
        self._output.flush()
        self._session.app.invalidate()

    def _run_windows(self, context: InputHookContext) -> None:
        """Keep the windows alive until a key comes. Their warnings go above the prompt."""
        said = io.StringIO()
        with redirect_stdout(said), redirect_stderr(said):
            display.run_events_until(lambda: context.input_is_ready() or bool(said.tell()))
        if said.tell():
            self._print_above(said.getvalue())

    def _start_on_a_new_line(self) -> None:
        """A row of spaces wraps only if output left the cursor inside a line, which so survives."""
        sys.stdout.write(" " * self._output.get_size().columns + "\r")
        sys.stdout.flush()


def _outdent(buffer: Buffer) -> None:
    """Move `end` or `else` back, if it still has the indentation that it was given."""
    document = buffer.document
    line, row = document.current_line, document.cursor_position_row
    is_closing = row and document.on_last_line and _CLOSES.match(line)
    if is_closing and _indentation(line) == _indentation_after(document.lines[row - 1]):
        buffer.transform_current_line(lambda text: text.removeprefix(_INDENT))


def _indentation(line: str) -> str:
    return line[: len(line) - len(line.lstrip())]


def _indentation_after(line: str) -> str:
    return _indentation(line) + _INDENT * bool(_OPENS.match(line))


def _new_line(buffer: Buffer) -> None:
    buffer.insert_text("\n" + _indentation_after(buffer.document.current_line_before_cursor))
