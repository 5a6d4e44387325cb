"""One MATLAB workspace: its variables, its path and its output."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from pynmrlab.base.errors import warn
from pynmrlab.matlab.arguments import text
from pynmrlab.matlab.builtins import all_builtins
from pynmrlab.matlab.errors import MatlabError, ParseError, Place, as_matlab_error
from pynmrlab.matlab.evaluation.calls import Script, UserFunction, call_by_name
from pynmrlab.matlab.evaluation.frames import Frame, ListEvaluator, Unit, Variables
from pynmrlab.matlab.evaluation.path import SearchPath
from pynmrlab.matlab.evaluation.references import materialized, only
from pynmrlab.matlab.evaluation.statements import Compiler
from pynmrlab.matlab.evaluation.targets import write
from pynmrlab.matlab.exceptions import ExceptionObject
from pynmrlab.matlab.host import Function, Host
from pynmrlab.matlab.syntax.keywords import KEYWORDS
from pynmrlab.matlab.syntax.lexer import NAME
from pynmrlab.matlab.syntax.parser import parse, parse_expression
from pynmrlab.matlab.values import FunctionHandle, Value

State = TypeVar("State")

# Room for the deepest recursion that scripts are allowed, at some dozens of closures a call.
_PYTHON_RECURSION = 20_000


class Interpreter:
    def __init__(self, host: Host | None = None) -> None:
        self.host = host or Host()
        self.path = SearchPath(self)
        self.globals: Variables = {}
        self.base = self.frame = Frame({}, Unit(self, None, None, {}), None, 0, 0)
        self.last_error = ExceptionObject("", "")
        self.last_warning = ("", "")
        self.warning_states: dict[str, str] = {"all": "on"}
        # Whether the statement that is running lacks a `;`. Commands report only then.
        self.shown = False
        # How `pause` waits. Open figure windows replace it, to stay alive meanwhile.
        self.sleep: Callable[[float], object] = time.sleep
        # Stands for the outermost loop that is running.
        self.loop: object = None
        self._states: dict[type, Any] = {}

    def run(self, source: str, name: str | None = None) -> None:
        """Run statements. Errors name `name` and the line. Any failure is a `MatlabError`."""
        with self.running():
            self.compile(source, name, None)([], 0)

    def run_file(self, file: Path) -> None:
        """Run a script, or call a function file without arguments."""
        with self.running():
            self.path.load(file, str(file))([], 0)

    @contextmanager
    def running(self) -> Iterator[None]:
        """The conditions under which code is compiled and run."""
        limit, frame = sys.getrecursionlimit(), self.frame
        sys.setrecursionlimit(max(limit, _PYTHON_RECURSION))
        self.path.refresh()
        try:
            with np.errstate(all="ignore"):
                yield
        except Exception as error:
            failure = as_matlab_error(error)
            self.last_error = ExceptionObject(failure.identifier, failure.message, failure.places)
            raise failure from None
        finally:
            self.frame = frame
            sys.setrecursionlimit(limit)

    def compile(self, source: str, label: str | None, file: Path | None) -> Function:
        """A script, or for a function file its first function."""
        try:
            program = parse(source)
        except ParseError as error:
            error.places.append(Place(label, error.line))
            raise
        functions: dict[str, Function] = {}
        for node in program.functions:
            unit = Unit(self, label, file, functions, node.name)
            functions[node.name] = UserFunction(unit, node, Compiler(unit).block(node.body))
        if file and functions and not program.body:
            return functions[program.functions[0].name]
        if file is None and functions:
            self.path.typed |= functions
            self.path.refresh()
        unit = Unit(self, label, file, functions)
        return Script(unit, Compiler(unit).block(program.body))

    def execute(self, source: str, nargout: int = 0) -> list[Value]:
        """`eval`: statements, or with `nargout` an expression, among the caller's variables."""
        outer = self.frame.unit
        unit = Unit(self, None, outer.file, outer.functions, outer.function_name)
        unit.persistent = outer.persistent
        if nargout:
            return Compiler(unit).many(parse_expression(source))(self.frame, nargout)
        program = parse(source)
        if program.functions:
            raise MatlabError("eval cannot define a function.", "MATLAB:parse")
        return Script(unit, Compiler(unit).block(program.body))([], 0)

    def evaluate(self, source: str) -> Value:
        """The value of an expression."""
        return only(self.execute(source, 1), first_will_do=True)

    def call(self, function: Value, arguments: Sequence[Value], nargout: int) -> list[Value]:
        """Call a handle or a function's name."""
        if isinstance(function, FunctionHandle):
            return function.call(list(arguments), nargout)
        name = text(function, "The function")
        return call_by_name(self.frame.unit, name, list(arguments), nargout)

    def call_one(self, function: Value, *arguments: Value) -> Value:
        return only(self.call(function, arguments, 1))

    def variable(self, name: str) -> Value | None:
        """One of the caller's variables, or the host's."""
        return materialized(self.frame.lookup(name))

    def variables(self) -> Variables:
        """The caller's variables, without the host's."""
        return {name: self.frame.lookup(name) for name in self.frame.names()}

    def host_variables(self, named: Sequence[str]) -> Variables:
        """The host's variables that are named; outside functions all of them, once in use."""
        takes_all = self.frame is self.base and self.host.holds_data()
        hosted = self.host.variables
        return {name: hosted[name].value() for name in hosted if takes_all or name in named}

    def set_variable(self, name: str, value: Value) -> None:
        if not NAME.fullmatch(name) or name in KEYWORDS:
            raise MatlabError(f"'{name}' cannot name a variable.", "MATLAB:invalidVariableName")
        write(self.frame, name, (), value)

    def names(self) -> list[str]:
        """Every variable and function that can be used here."""
        functions = (*self.path.typed, *self.path.file_names(), *self.host.command_names())
        builtins = (name for name, _ in all_builtins())
        return sorted({*self.frame.names(), *self.host.variables, *functions, *builtins})

    def state(self, kind: type[State]) -> State:
        """This interpreter's one instance of a class."""
        if kind not in self._states:
            self._states[kind] = kind()
        instance: State = self._states[kind]
        return instance

    def write(self, output: str) -> None:
        sys.stdout.write(output)

    def warn(self, message: str, identifier: str = "") -> None:
        self.last_warning = message, identifier
        state = self.warning_states.get(identifier, self.warning_states["all"])
        if state == "error":
            raise MatlabError(message, identifier)
        if state == "on":
            warn(message)

    def answer(self, outputs: ListEvaluator, shown: bool) -> None:
        """Run an expression that stands as a statement. Its results become `ans`."""
        outer, self.shown = self.shown, shown
        try:
            values = outputs(self.frame, 0)
        finally:
            self.shown = outer
        for value in values:
            self.frame.variables["ans"] = value
            if shown:
                self.show("ans", value)

    def show(self, name: str, value: Value) -> None:
        from pynmrlab.matlab.display import Format, display

        self.write(display(name, value, self.state(Format)))

    def show_variable(self, name: str) -> None:
        self.show(name, self.variable(name))
