"""Calling functions: by name, through handles, and those that users wrote."""

from collections.abc import Callable, Sequence

from pynmrlab.base.errors import suggestion
from pynmrlab.base.topspin import command_hint
from pynmrlab.matlab.absent import way_out
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.evaluation.frames import Frame, ListEvaluator, Unit, Variables
from pynmrlab.matlab.host import Lazy
from pynmrlab.matlab.syntax import nodes
from pynmrlab.matlab.values import FunctionHandle, HostObject, Value, is_cell, make_cell

DEEPEST_RECURSION = 500


class UndefinedError(MatlabError):
    """A name that is neither variable nor function. The nearest one is sought only if shown."""

    def __init__(self, name: str, was_called: bool, known: Callable[[], list[str]]) -> None:
        super().__init__(f"Unrecognized function or variable '{name}'.", "MATLAB:UndefinedFunction")
        self.name = name
        self.was_called = was_called
        self._known = known

    def __str__(self) -> str:
        first, newline, chain = super().__str__().partition("\n")
        if advice := way_out(self.name):
            return f"{first} MATLAB's {self.name} is not supported. {advice}{newline}{chain}"
        others = [name for name in self._known() if _is_near(name, self.name)]
        return first + (command_hint(self.name) or suggestion(self.name, others)) + newline + chain


def _is_near(name: str, typed: str) -> bool:
    """Among so many names, a loose likeness would offer one for any word."""
    from difflib import SequenceMatcher

    return name != typed and SequenceMatcher(None, name.lower(), typed.lower()).ratio() > 0.65


def call_by_name(unit: Unit, name: str, arguments: list[Value], nargout: int) -> list[Value]:
    if arguments and isinstance(arguments[0], HostObject) and (method := arguments[0].method(name)):
        return method(arguments[1:], nargout)
    function = unit.functions.get(name) or unit.found.get(name) or unit.find(name)
    if function is None:
        local = [*unit.interpreter.frame.names(), *unit.functions]
        raise UndefinedError(name, bool(arguments), lambda: unit.interpreter.names() + local)
    return function(arguments, nargout)


def named_handle(unit: Unit, name: str) -> FunctionHandle:
    """`@name`. A function that exists now stays the one meant, wherever the handle travels."""
    function = unit.find(name)
    if isinstance(function, UserFunction):
        return FunctionHandle(name, function, function.inputs)
    return FunctionHandle(name, lambda *request: call_by_name(unit, name, *request))


def _too_deep() -> MatlabError:
    return MatlabError(
        f"Maximum recursion limit of {DEEPEST_RECURSION} reached. Does a function or script call "
        "itself without end?",
        "MATLAB:recursionLimit",
    )


def _signed_count(names: Sequence[str], variable: str) -> int:
    """What `nargin('f')` and `nargout('f')` give: negative if the last takes any number."""
    return -len(names) if names and names[-1] == variable else len(names)


def _bound(name: str, parameters: Sequence[str], inputs: int, arguments: list[Value]) -> Variables:
    variables = dict(zip(parameters, arguments))  # noqa: B905 (the keyword doubles the time)
    if inputs < 0:
        rest = arguments[-inputs - 1 :]
        variables["varargin"] = make_cell(rest, None if rest else (0, 0))
    elif len(arguments) > inputs:
        raise MatlabError(
            f"Too many input arguments: {name} takes {inputs}, not {len(arguments)}.",
            "MATLAB:TooManyInputs",
        )
    return variables


class AnonymousFunction:
    def __init__(
        self, unit: Unit, parameters: Sequence[str], body: ListEvaluator, captured: Variables
    ) -> None:
        self.unit = unit
        self.parameters = parameters
        self.body = body
        self.captured = captured
        self.inputs = _signed_count(parameters, "varargin")

    def call(self, arguments: list[Value], nargout: int) -> list[Value]:
        variables = self.captured | _bound("the function", self.parameters, self.inputs, arguments)
        interpreter = self.unit.interpreter
        caller = interpreter.frame
        if caller.depth >= DEEPEST_RECURSION:
            raise _too_deep()
        frame = interpreter.frame = Frame(variables, self.unit, caller, len(arguments), nargout)
        try:
            return self.body(frame, nargout)[: nargout or 1]
        finally:
            interpreter.frame = caller


class UserFunction:
    def __init__(self, unit: Unit, node: nodes.Function, body: Callable[[Frame], object]) -> None:
        self.unit = unit
        self.name = node.name
        self.parameters = node.parameters
        self.body = body
        self.inputs = _signed_count(node.parameters, "varargin")
        self.outputs = _signed_count(node.outputs, "varargout")
        self._named_outputs = node.outputs[:-1] if self.outputs < 0 else node.outputs

    def __call__(self, arguments: list[Value], nargout: int) -> list[Value]:
        if nargout > self.outputs >= 0:
            raise MatlabError(
                f"Too many output arguments: {self.name} gives {self.outputs}, not {nargout}.",
                "MATLAB:TooManyOutputs",
            )
        variables = _bound(self.name, self.parameters, self.inputs, arguments)
        interpreter = self.unit.interpreter
        caller = interpreter.frame
        if caller.depth >= DEEPEST_RECURSION:
            raise _too_deep()
        frame = interpreter.frame = Frame(variables, self.unit, caller, len(arguments), nargout)
        try:
            self.body(frame)
        except UndefinedError as error:
            if error.name in self.parameters[len(arguments) :] and len(error.places) == 1:
                raise _missing_input(self.name, error) from None
            raise
        finally:
            interpreter.frame = caller
        if nargout == 1 and self.outputs > 0:
            value = variables.get(self._named_outputs[0])
            if value is not None:
                return [value]
        return self._results(frame, nargout)

    def _results(self, frame: Frame, nargout: int) -> list[Value]:
        values = []
        for name in self._named_outputs[: nargout or 1]:
            value = frame.lookup(name)
            if value is None:
                if nargout == 0:
                    return []
                raise self._unassigned(name)
            values.append(value.value() if isinstance(value, Lazy) else value)
        if self.outputs < 0 and (rest := frame.lookup("varargout")) is not None:
            if not is_cell(rest):
                raise MatlabError("varargout must be a cell.", "MATLAB:VarargoutNotCell")
            values += list(rest.ravel(order="F"))
        if len(values) < nargout:
            raise self._unassigned(f"varargout{{{len(values) - len(self._named_outputs) + 1}}}")
        return values[: nargout or 1]

    def _unassigned(self, name: str) -> MatlabError:
        return MatlabError(
            f'Output argument "{name}" was not assigned in the call to {self.name}.',
            "MATLAB:unassignedOutputs",
        )


def _missing_input(function: str, error: UndefinedError) -> MatlabError:
    missing = MatlabError(
        f"Not enough input arguments: {function} was called without {error.name}.", "MATLAB:minrhs"
    )
    missing.places, missing.last_call = error.places, error.last_call
    return missing


class Script:
    """Statements that run among the caller's variables."""

    def __init__(self, unit: Unit, body: Callable[[Frame], object]) -> None:
        self.unit = unit
        self.body = body

    def __call__(self, arguments: list[Value], nargout: int) -> list[Value]:
        if arguments or nargout:
            raise MatlabError(
                f"{self.unit.label} is a script, so it takes no arguments and gives no result.",
                "MATLAB:scriptNotAFunction",
            )
        self.run(self.unit.interpreter.frame)
        return []

    def run(self, frame: Frame) -> None:
        if frame.depth >= DEEPEST_RECURSION:
            raise _too_deep()
        outer, frame.unit = frame.unit, self.unit
        frame.depth += 1
        try:
            self.body(frame)
        finally:
            frame.unit = outer
            frame.depth -= 1
