"""What the forms share: a title, a scrolling list, a message, a line to type in, and keys."""

import io
import textwrap
from collections.abc import Callable, Iterable
from contextlib import redirect_stderr, redirect_stdout, suppress
from typing import Any, NamedTuple

from prompt_toolkit.application import Application
from prompt_toolkit.buffer import Buffer
from prompt_toolkit.completion import Completer, DynamicCompleter
from prompt_toolkit.document import Document
from prompt_toolkit.filters import Condition
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.key_binding import KeyBindings
from prompt_toolkit.layout import (
    BufferControl,
    CompletionsMenu,
    Dimension,
    Float,
    FloatContainer,
    FormattedTextControl,
    HSplit,
    Layout,
    Window,
)
from prompt_toolkit.layout.processors import BeforeInput
from prompt_toolkit.styles import Style
from prompt_toolkit.utils import get_cwidth

from pynmrlab.base import display
from pynmrlab.base.errors import NmrlabError
from pynmrlab.model.plain import one_line
from pynmrlab.session.workspace import Workspace
from pynmrlab.views.acting import Run

_STYLE = Style.from_dict(
    {"bar": "reverse", "heading": "bold", "cursor": "reverse", "error": "ansired bold"}
)
_MESSAGE_LINES = 4
# The title, the headings, the line to type in, and the keys.
_OTHER_LINES = 4


class Question(NamedTuple):
    label: str
    accept: Callable[[str], object]
    completer: Completer | None


def fitted(text: str, width: int) -> str:
    """Text on one line, cut or padded to this many columns."""
    text = one_line(text[: width + 1])
    if get_cwidth(text) > width:
        while text and get_cwidth(text) >= width:
            text = text[:-1]
        text += "~" * (width > 0)
    return text + " " * (width - get_cwidth(text))


class Screen:
    """A subclass gives the rows and texts, and binds its keys. It acts only through `run`."""

    def __init__(self, workspace: Workspace, run: Run) -> None:
        self.workspace, self.run = workspace, run
        self.row = 0
        self.message, self.has_failed = "", False
        self.question: Question | None = None
        self._first_row = 0
        self._keys = KeyBindings()
        self._is_asking = Condition(lambda: self.question is not None)
        completer = DynamicCompleter(lambda: self.question and self.question.completer)
        self._answer = Buffer(multiline=False, completer=completer)
        self.app: Application[Callable[[], object] | None] = Application(
            self._layout(), _STYLE, False, key_bindings=self._keys, full_screen=True
        )
        # Escape is a key of its own here, and not the start of a chord.
        self.app.ttimeoutlen = self.app.timeoutlen = 0.05
        self._bind_common_keys()

    def title(self) -> str:
        raise NotImplementedError

    def headings(self) -> str:
        raise NotImplementedError

    def row_count(self) -> int:
        raise NotImplementedError

    def row_text(self, row: int) -> StyleAndTextTuples:
        raise NotImplementedError

    def explanation(self) -> str:
        """About the row under the cursor."""
        raise NotImplementedError

    def key_lines(self) -> tuple[str, str]:
        raise NotImplementedError

    @property
    def width(self) -> int:
        return self.app.output.get_size().columns

    @property
    def page(self) -> int:
        return max(1, self.app.output.get_size().rows - _MESSAGE_LINES - _OTHER_LINES)

    def _layout(self) -> Layout:
        def part(text: Callable[[], Any], height: int | None, style: str = "") -> Window:
            return Window(FormattedTextControl(text), height=height, style=style)

        def label() -> str:
            return self.question.label if self.question else self.key_lines()[0]

        def keys() -> str:
            return (
                " Enter accept  Tab complete  Esc cancel" if self.question else self.key_lines()[1]
            )

        typing = Window(
            BufferControl(self._answer, [BeforeInput(label)]),
            # A title or comment may have several lines.
            height=Dimension(min=1, max=_MESSAGE_LINES),
            dont_extend_height=True,
            always_hide_cursor=~self._is_asking,
            style=lambda: "" if self.question else "class:bar",
        )
        parts = [
            part(self._title_bar, 1, "class:bar"),
            part(self.headings, 1, "class:heading"),
            part(self._rows, None),
            part(self._message, _MESSAGE_LINES),
            typing,
            part(keys, 1, "class:bar"),
        ]
        menu = Float(CompletionsMenu(max_height=8), xcursor=True, ycursor=True)
        return Layout(FloatContainer(HSplit(parts), [menu]), focused_element=typing)

    def _title_bar(self) -> str:
        count = self.row_count()
        place = f" {min(self.row + 1, count)}/{count} " * (count > self.page)
        return fitted(f" {self.title()}", self.width - len(place)) + place

    def _rows(self) -> StyleAndTextTuples:
        count = self.row_count()
        self.row = max(0, min(self.row, count - 1))
        first = min(max(self._first_row, self.row - self.page + 1), self.row)
        self._first_row = first = max(0, min(first, count - self.page))
        shown = range(first, min(count, first + self.page))
        return [piece for row in shown for piece in (*self.row_text(row), ("", "\n"))]

    def _message(self) -> StyleAndTextTuples:
        def wrapped(text: str, style: str) -> list[tuple[str, str]]:
            paragraphs = (one_line(line[:1000]) for line in text.splitlines())
            width = max(10, self.width - 2)
            return [(style, f" {s}\n") for each in paragraphs for s in textwrap.wrap(each, width)]

        news = wrapped(self.message, "class:error" if self.has_failed else "class:heading")
        room = max(0, _MESSAGE_LINES - len(news))
        lines = wrapped(self.explanation(), "")[:room] + news
        return [("", "\n" * (_MESSAGE_LINES - len(lines))), *lines]

    def bind(self, keys: Iterable[str], action: Callable[[], object]) -> None:
        """Keys that act while no question is open."""
        for key in keys:
            self._keys.add(key, filter=~self._is_asking)(lambda _event: self.attempt(action))

    def _bind_common_keys(self) -> None:
        self._keys.add("<any>", filter=~self._is_asking)(lambda event: self._typed(event.data))
        self._keys.add("<bracketed-paste>", filter=~self._is_asking)(
            lambda event: self._typed(event.data.strip())
        )
        self.bind(["up"], lambda: self.move(-1))
        self.bind(["down"], lambda: self.move(1))
        self.bind(["pageup"], lambda: self._turn_page(-1))
        self.bind(["pagedown"], lambda: self._turn_page(1))
        self.bind(["home"], lambda: self.move(-self.row))
        self.bind(["end"], lambda: self.move(self.row_count()))
        self.bind(["escape", "c-c", "c-d"], self.leave)
        for key in ("escape", "c-c"):
            self._keys.add(key, filter=self._is_asking)(lambda _event: self.attempt(self._dismiss))
        self._keys.add("enter", filter=self._is_asking)(lambda _event: self.attempt(self._accept))

    def _typed(self, text: str) -> None:
        if text.isprintable():
            self.attempt(lambda: self.typed(text))

    def typed(self, text: str) -> None:
        """Text that no key is bound to."""

    def move(self, rows: int) -> None:
        self.row = max(0, min(self.row + rows, self.row_count() - 1))

    def _turn_page(self, pages: int) -> None:
        self._first_row += pages * self.page
        self.move(pages * self.page)

    def leave(self) -> None:
        if not self.app.is_done:
            self.app.exit()

    def ask(
        self,
        label: str,
        accept: Callable[[str], object],
        text: str = "",
        completer: Completer | None = None,
    ) -> None:
        """Take a line of text. While `accept` fails, the line stays open beneath its error."""
        self.question = Question(f" {label} ", accept, completer)
        self._answer.reset(Document(text))

    def _dismiss(self) -> None:
        self.question = None
        self._answer.reset()

    def _accept(self) -> None:
        question = self.question
        assert question is not None
        question.accept(self._answer.text)
        if self.question is question:
            self._dismiss()

    def attempt(self, action: Callable[[], object]) -> None:
        """Act, and make whatever that says or fails with the message."""
        self.message, self.has_failed = "", False
        said = io.StringIO()
        try:
            with redirect_stdout(said), redirect_stderr(said):
                action()
        except NmrlabError as error:
            self.message, self.has_failed = str(error), True
        except KeyboardInterrupt:
            self.message, self.has_failed = "Interrupted.", True
        except Exception as error:
            if not self.app.is_running:
                raise
            # Left to the event loop, it would print a traceback across the form.
            self.app.exit(exception=error)
        # A progress bar leaves nothing after its last carriage return.
        lines = (line.rpartition("\r")[2] for line in said.getvalue().split("\n"))
        self.message = "\n".join(filter(str.strip, [*lines, self.message]))

    def step_aside(self, action: Callable[[], object]) -> None:
        """Do something long with the form put away, so that Ctrl-C can stop it."""
        self.app.exit(result=action)

    def show(self) -> None:
        """Return when the user leaves. Open windows stay alive, and the form follows them."""
        self.workspace.listeners.append(self.app.invalidate)
        try:
            with self.workspace.outside_transaction():
                while action := self.app.run(inputhook=self._hook(), set_exception_handler=False):
                    self.app.output.write("Working; Ctrl-C stops it.\r")
                    self.app.output.flush()
                    self.attempt(action)
                    self.app.output.erase_end_of_line()
        except EOFError:  # the terminal is gone
            return
        finally:
            self.workspace.listeners.remove(self.app.invalidate)
            with suppress(OSError):  # after a signal, the form may still fill the screen
                self.app.renderer.reset()

    def _hook(self) -> Any:
        return display.inputhook if display.open_figures() else None
