"""Where variables live, and the piece of code that is running."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from pynmrlab.matlab.errors import MatlabError, Place, as_matlab_error
from pynmrlab.matlab.host import Function
from pynmrlab.matlab.values import Value

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter

Variables: TypeAlias = dict[str, Value]


class Unit:
    """A script, a function's body or a typed line: what its compiled code needs to know."""

    def __init__(
        self,
        interpreter: Interpreter,
        label: str | None,
        file: Path | None,
        functions: dict[str, Function],
        function_name: str = "",
    ) -> None:
        self.interpreter = interpreter
        self.label = label
        self.file = file
        self.functions = functions
        self.function_name = function_name
        self.persistent: Variables = {}
        self.found = interpreter.path.found_from(file)

    def find(self, name: str) -> Function | None:
        """The function that this code means by a name."""
        return self.functions.get(name) or self.interpreter.path.find(name, self.file)

    def located(self, error: Exception, frame: Frame, line: int) -> MatlabError:
        """Any failure as a `MatlabError` that knows it passed through this line."""
        failure = as_matlab_error(error)
        call = (id(frame), id(self))
        if failure.last_call != call:
            failure.last_call = call
            failure.places.append(Place(self.label, line, self.function_name))
        # A traceback would keep every frame's arrays alive, and grows with each call it leaves.
        return failure.with_traceback(None)


class Frame:
    """The variables of one call. `linked` gives the store of each global or persistent name."""

    __slots__ = (
        "caller",
        "calling",
        "depth",
        "end",
        "linked",
        "nargin",
        "nargout",
        "unit",
        "variables",
    )

    def __init__(
        self, variables: Variables, unit: Unit, caller: Frame | None, nargin: int, nargout: int
    ) -> None:
        self.variables = variables
        self.linked: dict[str, Variables] = {}
        self.unit = unit
        self.caller = caller
        self.depth: int = caller.depth + 1 if caller else 0
        self.nargin = nargin
        self.nargout = nargout
        self.end: float | None = None
        # The function last called from here, and the variable names among its arguments.
        self.calling: tuple[str, Sequence[str]] = ("", ())

    def lookup(self, name: str) -> Value | None:
        """The variable's value, which for a host's variable is `Lazy`."""
        value = self.linked.get(name, self.variables).get(name)
        return self.unit.interpreter.host.variables.get(name) if value is None else value

    def argument_name(self, function: str, position: int, count: int) -> str:
        """The variable passed from here as one of `count` arguments; '' for any other value."""
        called, names = self.calling
        name = names[position] if called == function and len(names) == count else ""
        return name if self.lookup(name) is not None else ""

    def names(self) -> list[str]:
        """The names of the variables here, without the host's."""
        return [*self.variables, *(name for name, store in self.linked.items() if name in store)]


Evaluator: TypeAlias = Callable[[Frame], Value]
ListEvaluator: TypeAlias = Callable[[Frame, int], list[Value]]
