"""Finding a function by its name: users' files first, then the host's commands, then built-ins."""

from __future__ import annotations

import os
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from pynmrlab.base.text import read_text
from pynmrlab.matlab.builtins import find_builtin
from pynmrlab.matlab.host import Function
from pynmrlab.matlab.syntax.lexer import NAME
from pynmrlab.matlab.values import Value

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter

_LARGEST_SCRIPT = 32 * 2**20
# After these built-ins a name may mean another file, or its file may hold other code.
_CHANGE_FILES = frozenset(
    {"cd", "chdir", "copyfile", "delete", "fclose", "movefile", "rmdir", "unzip"}
)


class SearchPath:
    def __init__(self, interpreter: Interpreter) -> None:
        self.interpreter = interpreter
        self.folders: list[Path] = []
        self.typed: dict[str, Function] = {}
        self._found: dict[Path | None, dict[str, Function]] = {}
        self._loaded: dict[Path, tuple[str, Function]] = {}

    def found_from(self, file: Path | None) -> dict[str, Function]:
        """The names that code in this file has already looked up. `refresh` empties it."""
        return self._found.setdefault(file and file.parent, {})

    def refresh(self) -> None:
        """Look at the disk again at each name's next use."""
        for found in self._found.values():
            found.clear()

    def unload(self, name: str | None = None) -> None:
        """Forget one function file, or all, with their persistent variables."""
        self._loaded = {
            file: entry for file, entry in self._loaded.items() if name not in (None, file.stem)
        }
        self.refresh()

    def find(self, name: str, caller: Path | None) -> Function | None:
        function = self.found_from(caller).get(name) or self.typed.get(name)
        if function is None and (file := self.file_of(name, caller)):
            function = self.load(file)
        # Finding a command must not import every built-in, nor the other way round.
        function = (
            function
            or self.interpreter.host.command(name, self.builtin(name, quickly=True))
            or self.builtin(name)
        )
        if function:
            self.found_from(caller)[name] = function
        return function

    def builtin(self, name: str, *, quickly: bool = False) -> Function | None:
        builtin, interpreter = find_builtin(name, quickly=quickly), self.interpreter
        if builtin is None:
            return None

        call = partial(builtin.call, interpreter)

        def call_and_refresh(arguments: list[Value], nargout: int) -> list[Value]:
            self.refresh()
            return call(arguments, nargout)

        return call_and_refresh if name in _CHANGE_FILES else call

    def file_of(self, name: str, caller: Path | None = None) -> Path | None:
        """The user's file that defines a name."""
        if not NAME.fullmatch(name):
            return None
        for folder in self._searched(caller):
            file = folder / f"{name}.m"
            # Where the file system ignores letter case, MATLAB still does not.
            if os.path.isfile(file) and file.name in os.listdir(folder):
                return file
        return None

    def file_names(self) -> list[str]:
        """The names of all users' files within reach."""
        files = (file for folder in self._searched(None) for file in folder.glob("*.m"))
        return [file.stem for file in files if NAME.fullmatch(file.stem)]

    def _searched(self, caller: Path | None) -> Iterator[Path]:
        if caller:
            yield caller.parent if caller.parent.name == "private" else caller.parent / "private"
        if here := _working_folder():
            yield here
        yield from self.folders

    def load(self, file: Path, label: str | None = None) -> Function:
        """The file's script or main function. It is compiled again only if its text changed."""
        source = read_text(file, _LARGEST_SCRIPT)
        file = file.absolute()
        if file not in self._loaded or self._loaded[file][0] != source:
            label = label or _label(file)
            self._loaded[file] = source, self.interpreter.compile(source, label, file)
        return self._loaded[file][1]


def _working_folder() -> Path | None:
    try:
        return Path.cwd()
    except OSError:
        return None


def _label(file: Path) -> str:
    """How errors name a file: from the working folder, if it lies within it."""
    here = _working_folder()
    return str(file.relative_to(here) if here and file.is_relative_to(here) else file)
