"""The browser of all data sets."""

import io
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import partial

from prompt_toolkit.completion import PathCompleter
from prompt_toolkit.formatted_text import StyleAndTextTuples

from pynmrlab.base.errors import NmrlabError
from pynmrlab.session.journal import Place
from pynmrlab.session.workspace import Workspace
from pynmrlab.views.acting import Run, run_on
from pynmrlab.views.forms.screen import Screen, fitted

HEADINGS = ("", "s", "e", "NAME", "kind", "SER", "MAT", "MB", "state")
_NAME = HEADINGS.index("NAME")
_LEAST_NAME_WIDTH = 8


class Browser(Screen):
    """`describe()` gives a row of texts under `HEADINGS` for each place in use."""

    def __init__(
        self,
        workspace: Workspace,
        run: Run,
        describe: Callable[[], list[list[str]]],
    ) -> None:
        super().__init__(workspace, run)
        self._describe = describe
        self._lines: list[str] = []
        self.app.before_render += lambda _app: self._lay_out()
        self._point_at(workspace.current)
        self.bind(["enter"], lambda: self.run("browse select", *self.place))
        self.bind(["r"], partial(self._edit, "rename", "NAME"))
        self.bind(["m"], partial(self._edit, "comment", "COMMENT"))
        self.bind(["c"], self._ask_copy)
        self.bind(["d", "delete"], self._delete)
        self.bind(["w"], lambda: self.step_aside(partial(self.run, "browse swap", *self.place)))
        self.bind(["h"], self._history)
        self.bind(["s"], lambda: self._ask_file("Save this set in:", self._save_one))
        self.bind(["a"], lambda: self._ask_file("Save all sets in:", self._save_all))
        self.bind(["l"], lambda: self._ask_file("Load:", self._load))
        self.bind(["x"], lambda: self._ask_file("Export to:", self._export))
        self.bind(["u", "c-z"], self._undo)
        self.bind(["q"], self.leave)

    @property
    def place(self) -> Place:
        """Of the row under the cursor."""
        places = self.workspace.places()
        if not places:
            raise NmrlabError("There is no data set. Load an archive with l, or leave and use re.")
        return places[min(self.row, len(places) - 1)]

    def _point_at(self, place: Place) -> None:
        if place in self.workspace:
            self.row = self.workspace.places().index(place)

    def _lay_out(self) -> None:
        """The name takes the width that the other columns leave."""
        rows = [list(HEADINGS), *self._describe()]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        spare = self.width - sum(widths) - len(widths) - 1
        widths[_NAME] = max(_LEAST_NAME_WIDTH, widths[_NAME] + min(spare, 8))
        self._lines = [" ".join(map(fitted, row, widths)) for row in rows]

    def title(self) -> str:
        count, unsaved = len(self.workspace.places()), len(self.workspace.unsaved())
        return f"browse  data sets: {count}, unsaved: {unsaved}  (* is the current one)"

    def headings(self) -> str:
        return f" {self._lines[0]}"

    def row_count(self) -> int:
        return len(self.workspace.places())

    def row_text(self, row: int) -> StyleAndTextTuples:
        style, mark = ("class:cursor", ">") if row == self.row else ("", " ")
        return [(style, fitted(mark + self._lines[row + 1], self.width))]

    def explanation(self) -> str:
        if not self.row_count():
            return "NMRDAT is empty. Load an archive with l, or leave and read data with re."
        dataset = self.workspace.dataset(self.place)
        comment = " ".join(dataset.COMMENT.split())[:150]
        return "\n".join(filter(None, [dataset.NAME, dataset.SOURCE.path, comment]))

    def key_lines(self) -> tuple[str, str]:
        return (
            " Enter make current  r rename  m comment  c copy  d delete  h history  u undo",
            " s save  a save all  l load  x export  w swap to disk  q close",
        )

    def _on_row(self, action: str, *arguments: object) -> None:
        """Run an action of the current set on the set under the cursor."""
        run_on(self.workspace, self.place, self.run, f"browse {action}", *arguments)

    def _edit(self, action: str, field: str) -> None:
        old = self.workspace.dataset(self.place)[field]

        def accept(text: str) -> None:
            if text != old:
                self._on_row(action, text)

        self.ask(f"{field}:", accept, old)

    def _ask_copy(self) -> None:
        def copy(text: str) -> None:
            words = text.replace(",", " ").split()
            if len(words) != 2 or not all(map(str.isdecimal, words)):
                raise NmrlabError("Give the set and the experiment, such as 2 1.")
            place = int(words[0]), int(words[1])
            if place in self.workspace:
                raise NmrlabError("That place is in use. Choose another, or delete its set first.")
            self._on_row("copy", *place)
            self._point_at(place)

        free = self.workspace.next_free(self.place[0])
        self.ask("Copy to set and experiment:", copy, "{} {}".format(*free))

    def _delete(self) -> None:
        place = self.place

        def delete(answer: str) -> None:
            if answer.strip().lower() in ("y", "yes"):
                self.run("browse delete", *place)
                self.message = "Deleted. u brings it back."

        self.ask("Delete NMRDAT({},{})? [y/N]".format(*place), delete)

    def _undo(self) -> None:
        change = self.workspace.last_change
        self.run("undo")
        self.message = f"Undid {change.label}." if change else ""

    def _history(self) -> None:
        with redirect_stdout(io.StringIO()) as printed:
            self.run("browse history", *self.place)
        title = "history of NMRDAT({},{})".format(*self.place)
        self.step_aside(_Pager(self, title, printed.getvalue().splitlines()).show)

    def _ask_file(self, label: str, action: Callable[[str], str], name: str = "") -> None:
        def act(file: str) -> None:
            try:
                self.message = action(file)
            except NmrlabError:
                self._ask_file(label, action, file)
                raise

        def accept(file: str) -> None:
            if file.strip():
                self.step_aside(partial(act, file.strip()))

        self.ask(label, accept, name, PathCompleter(expanduser=True))

    def _save_one(self, file: str) -> str:
        self.run("browse save", file, *self.place)
        return f"Saved in {file}."

    def _save_all(self, file: str) -> str:
        self.run("browse save", file)
        return f"Saved all sets in {file}."

    def _load(self, file: str) -> str:
        self.run("browse load", file)
        self._point_at(self.workspace.current)
        return f"Loaded {file}."

    def _export(self, file: str) -> str:
        self._on_row("export", file)
        return f"Exported to {file}."


class _Pager(Screen):
    def __init__(self, parent: Screen, title: str, lines: list[str]) -> None:
        super().__init__(parent.workspace, parent.run)
        self._title, self._lines = title, lines
        self.bind(["q", "h", "enter"], self.leave)

    def title(self) -> str:
        return self._title

    def headings(self) -> str:
        return ""

    def row_count(self) -> int:
        return len(self._lines)

    def row_text(self, row: int) -> StyleAndTextTuples:
        return [("class:cursor" * (row == self.row), fitted(self._lines[row], self.width))]

    def explanation(self) -> str:
        return self._lines[self.row].strip()

    def key_lines(self) -> tuple[str, str]:
        return " Arrows move", " q back to the browser"
