"""The language, joined to one session's commands, NMRDAT and NMRPAR."""

import inspect
from collections.abc import Iterable
from pathlib import Path

from pynmrlab.base.folders import configuration_folder
from pynmrlab.matlab import inspection
from pynmrlab.matlab.builtins import find_builtin
from pynmrlab.matlab.host import Function, Host
from pynmrlab.matlab.interpreter import Interpreter
from pynmrlab.matlab.syntax.keywords import KEYWORDS
from pynmrlab.matlab.values import Value, class_of
from pynmrlab.scripting.conversion import Structs, to_plain
from pynmrlab.scripting.variables import DataSetsVariable, ParametersVariable
from pynmrlab.session.workspace import Workspace


class _Session(Host):
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._structs = Structs()
        self._data_sets = DataSetsVariable(workspace, self._structs, lambda: self.interpreter.loop)
        self.variables = {
            "NMRDAT": self._data_sets,
            "NMRPAR": ParametersVariable(workspace, self._structs),
        }
        self.interpreter: Interpreter = Interpreter(self)

    def holds_data(self) -> bool:
        return bool(self._workspace.places())

    def command(self, name: str, builtin: Function | None) -> Function | None:
        # fft and ifft are MATLAB's own, in all their forms. strip is MATLAB's only for text.
        if builtin and name != "strip":
            return builtin
        from pynmrlab.commands import registry

        command = registry.find(name)
        if command is None:
            return builtin

        def call(arguments: list[Value], nargout: int) -> list[Value]:
            if builtin and arguments and class_of(arguments[0]) in ("char", "string", "cell"):
                return builtin(arguments, nargout)
            self._data_sets.forget_copies()
            results = command.call(
                self._workspace,
                [to_plain(argument, keep_rows=True) for argument in arguments],
                nargout=nargout,
                quiet=bool(nargout) or not self.interpreter.shown,
            )
            return [self._structs.result(result) for result in results]

        return call

    def command_names(self) -> Iterable[str]:
        from pynmrlab.commands import registry

        return [name for name in registry.all_commands() if " " not in name]


class ScriptRunner:
    """Every failure is an `NmrlabError` that gives the file, the line and the call chain."""

    def __init__(self, workspace: Workspace) -> None:
        self._interpreter = _Session(workspace).interpreter
        workspace.describe_other = self.describe
        workspace.is_shadowed = lambda name: self._interpreter.path.file_of(name) is not None

    @property
    def interpreter(self) -> Interpreter:
        return self._interpreter

    def run(self, source: str, name: str | None = None) -> None:
        """Run code. Its errors start with `name` and the line, if there is a name."""
        self._interpreter.run(source, name)

    def run_file(self, path: Path) -> None:
        """Run a script. The functions beside it are found from then on."""
        folders, folder = self._interpreter.path.folders, path.resolve().parent
        if folder not in folders:
            folders.append(folder)
        self._interpreter.run_file(path)

    def run_startup(self) -> None:
        """Run the user's `startup.m`, if there is one."""
        file = configuration_folder() / "startup.m"
        if file.is_file():
            self.run_file(file)

    def is_complete(self, source: str) -> bool:
        """False while a block, a bracket or a `...` is open."""
        return inspection.is_complete(source)

    def names(self) -> list[str]:
        """Variables, users' files, commands and built-ins."""
        return self._interpreter.names()

    def field_names(self, expression: str) -> list[str]:
        """The fields of something like `NMRDAT(1,1).PROC(2)`. No function is called."""
        return inspection.field_names(expression, self._interpreter.base)

    def describe(self, name: str) -> str | None:
        """The leading comment of a user's file, or the help of a built-in or a keyword."""
        if file := self._interpreter.path.file_of(name):
            return inspection.leading_comment(file) or f"{file} starts with no comment."
        builtin = find_builtin(name)
        return inspect.cleandoc(builtin.help) if builtin else KEYWORDS.get(name)
