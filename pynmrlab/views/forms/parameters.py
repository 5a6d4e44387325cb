"""The forms of `edp` and `edd`, made from the descriptions of the fields."""

from collections.abc import Sequence
from typing import Any

from prompt_toolkit.completion import WordCompleter
from prompt_toolkit.formatted_text import StyleAndTextTuples

from pynmrlab.base.errors import NmrlabError
from pynmrlab.model.record import Field
from pynmrlab.session.workspace import Workspace
from pynmrlab.views.acting import Run
from pynmrlab.views.forms.columns import Column
from pynmrlab.views.forms.screen import Screen, fitted

_NAME_WIDTH, _UNIT_WIDTH, _WIDEST_COLUMN = 12, 8, 44


class ParameterForm(Screen):
    """A row for each field. Every edit runs the command at once."""

    def __init__(
        self,
        workspace: Workspace,
        run: Run,
        command: str,
        fields: Sequence[Field[Any]],
        columns: Sequence[Column],
    ) -> None:
        super().__init__(workspace, run)
        self.command, self.fields, self.columns = command, fields, columns
        self.column = 0
        self.steps = 0
        self.bind(["left", "s-tab"], lambda: self._shift(-1))
        self.bind(["right", "tab"], lambda: self._shift(1))
        self.bind(["enter"], lambda: self.typed(self._text(self._field(), self.column)))
        self.bind([" "], self._next_choice)
        self.bind(["delete"], lambda: self._set(self._field().default))
        self.bind(["/"], lambda: self.ask("Go to:", self._go_to, completer=self._names()))
        self.bind(["c-z"], self._undo)
        self.bind(["c-r"], lambda: self.step_aside(self._process))

    def _field(self) -> Field[Any]:
        return self.fields[self.row]

    def _text(self, field: Field[Any], column: int) -> str:
        record = self.columns[column].record(self.workspace.dataset())
        return field.kind.text(record[field.name])

    def _column_width(self) -> int:
        return min(_WIDEST_COLUMN, (self.width - _NAME_WIDTH - _UNIT_WIDTH) // len(self.columns))

    def title(self) -> str:
        name = self.workspace.dataset().NAME
        return "{}  NMRDAT({},{}) {}".format(self.command, *self.workspace.current, name)

    def headings(self) -> str:
        cells = (fitted(f" {column.heading}", self._column_width()) for column in self.columns)
        return " " * _NAME_WIDTH + "".join(cells) + " unit"

    def row_count(self) -> int:
        return len(self.fields)

    def row_text(self, row: int) -> StyleAndTextTuples:
        field, is_current = self.fields[row], row == self.row
        name = fitted(f"{'>' if is_current else ' '}{field.name}", _NAME_WIDTH)
        pieces: StyleAndTextTuples = [("class:heading" * is_current, name)]
        cursor = "class:cursor" + " class:error" * self.has_failed
        for column in range(len(self.columns)):
            text = fitted(self._text(field, column), self._column_width() - 2)
            pieces.append((cursor * (is_current and column == self.column), f" {text} "))
        return [*pieces, ("", f" {field.unit}")]

    def explanation(self) -> str:
        field = self._field()
        text = self._text(field, self.column)
        whole = f" Now: {text}" * (len(text) > self._column_width() - 2)
        return f"{field.name}: {field.help}.\nIt is {field.kind.allowed}.{whole}"

    def key_lines(self) -> tuple[str, str]:
        return (
            " Arrows move  Type or Enter edit  Space next choice  Del default  / go to",
            " Ctrl-R process  Ctrl-Z undo  Esc close (changes are kept)",
        )

    def _shift(self, columns: int) -> None:
        self.column = (self.column + columns) % len(self.columns)

    def typed(self, text: str) -> None:
        field = self._field()
        where = f", {self.columns[self.column].heading}" * (len(self.columns) > 1)
        choices = WordCompleter(list(field.kind.choices), ignore_case=True, sentence=True)
        self.ask(f"{field.name}{where}:", self._enter, text, choices)

    def _enter(self, text: str) -> None:
        # The text on show may be rounded, so entering it unchanged must change nothing.
        if text != self._text(self._field(), self.column):
            self._set(text)

    def _set(self, value: object) -> None:
        self.run(self.command, *self.columns[self.column].arguments, **{self._field().name: value})
        self.steps += 1

    def _next_choice(self) -> None:
        choices, text = self._field().kind.choices, self._text(self._field(), self.column)
        if not choices:
            raise NmrlabError(f"{self._field().name} has no choices. Type its value.")
        self._set(choices[(choices.index(text) + 1) % len(choices) if text in choices else 0])

    def _names(self) -> WordCompleter:
        return WordCompleter([field.name for field in self.fields], ignore_case=True)

    def _go_to(self, text: str) -> None:
        wanted = text.strip().lower()
        names = [field.name.lower() for field in self.fields]
        matches = [name for name in names if name.startswith(wanted)]
        if not matches:
            raise NmrlabError(f"No parameter starts with {text}. Tab lists them.")
        self.row = names.index(wanted if wanted in names else matches[0])

    def _undo(self) -> None:
        if not self.steps:
            raise NmrlabError("Nothing is left to undo in this form.")
        self.run("undo")
        self.steps -= 1

    def _process(self) -> None:
        command = "tf" if self.workspace.dataset().dimensions == 3 else "xfb"
        self.run(command)
        self.steps += 1
        self.message = f"Processed with {command}."
