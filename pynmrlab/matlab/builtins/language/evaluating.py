"""Running text as code, and working with function handles."""

import contextlib
import io
import re
from collections.abc import Iterator
from pathlib import Path

from pynmrlab.matlab.arguments import choice, integer, refusal, scalar, text
from pynmrlab.matlab.builtins import MANY, builtin
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.evaluation.calls import UserFunction, named_handle
from pynmrlab.matlab.evaluation.frames import Frame
from pynmrlab.matlab.evaluation.statements import catch
from pynmrlab.matlab.interpreter import Interpreter
from pynmrlab.matlab.values import EMPTY, FunctionHandle, Value


@contextlib.contextmanager
def _inside(interpreter: Interpreter, frame: Frame) -> Iterator[None]:
    outer, depth = interpreter.frame, frame.depth
    # The depth carries over, or recursion through evalin would never meet the limit.
    interpreter.frame, frame.depth = frame, outer.depth + 1
    try:
        yield
    finally:
        interpreter.frame, frame.depth = outer, depth


def _workspace(interpreter: Interpreter, name: Value) -> Frame:
    caller = choice(name, ("base", "caller"), "The workspace") == "caller"
    return (caller and interpreter.frame.caller) or interpreter.base


@builtin("eval", outputs=MANY, raw=True)
def evaluate(
    code: Value, fallback: Value = None, *, nargout: int, interpreter: Interpreter
) -> tuple[Value, ...]:
    """eval(code, [fallback]): run text as code, and the fallback if that fails."""
    try:
        return tuple(interpreter.execute(text(code, "eval: the code"), nargout))
    except MatlabError as error:
        if fallback is None:
            raise
        catch(error, interpreter.frame)
    return tuple(interpreter.execute(text(fallback, "eval: the fallback"), nargout))


@builtin("evalc", outputs=MANY, raw=True)
def evaluate_captured(code: Value, *, nargout: int, interpreter: Interpreter) -> tuple[Value, ...]:
    """[output, ...] = evalc(code): run text as code, and return what it prints."""
    with contextlib.redirect_stdout(io.StringIO()) as output:
        values = interpreter.execute(text(code, "evalc: the code"), max(nargout - 1, 0))
    return output.getvalue(), *values


@builtin("evalin", outputs=MANY, raw=True)
def evaluate_in(
    workspace: Value, code: Value, fallback: Value = None, *, nargout: int, interpreter: Interpreter
) -> tuple[Value, ...]:
    """evalin('base' or 'caller', code, [fallback]): eval among another workspace's variables."""
    with _inside(interpreter, _workspace(interpreter, workspace)):
        return evaluate(code, fallback, nargout=nargout, interpreter=interpreter)


@builtin("assignin")
def assign_in(workspace: Value, name: Value, value: Value, *, interpreter: Interpreter) -> None:
    """assignin('base' or 'caller', name, value): set a variable of another workspace."""
    with _inside(interpreter, _workspace(interpreter, workspace)):
        interpreter.set_variable(text(name, "The name"), value)


@builtin("run", raw=True)
def run(script: Value, *, interpreter: Interpreter) -> None:
    """run(file): run a script, with its folder as the working folder meanwhile."""
    name = text(script, "run: the file")
    file = Path(name if name.endswith(".m") else f"{name}.m").expanduser()
    if not file.is_file() and (on_path := interpreter.path.file_of(name.removesuffix(".m"))):
        interpreter.path.load(on_path)([], 0)
        return
    code, folder = interpreter.path.load(file), file.absolute().parent
    interpreter.path.refresh()
    try:
        with contextlib.nullcontext() if folder == Path.cwd() else contextlib.chdir(folder):
            code([], 0)
    finally:
        interpreter.path.refresh()


@builtin("feval", outputs=MANY, raw=True)
def call(
    function: Value, *arguments: Value, nargout: int, interpreter: Interpreter
) -> tuple[Value, ...]:
    """[...] = feval(f, ...): call a function handle, or a function by its name."""
    return tuple(interpreter.call(function, arguments, nargout))


@builtin("builtin", outputs=MANY, raw=True)
def call_builtin(
    name: Value, *arguments: Value, nargout: int, interpreter: Interpreter
) -> tuple[Value, ...]:
    """[...] = builtin(name, ...): call a built-in that a file of the same name hides."""
    function = interpreter.path.builtin(text(name, "builtin: the name"))
    if function is None:
        raise refusal("builtin: the name", "that of a built-in", name)
    return tuple(function(list(arguments), nargout))


@builtin("str2func")
def handle_from_text(name: Value, *, interpreter: Interpreter) -> Value:
    """f = str2func('name'), str2func('@(x) ...'): a function handle from text."""
    code, unit = text(name, "The name").strip(), interpreter.frame.unit
    if not code.startswith("@"):
        return named_handle(unit, code)
    with _inside(interpreter, Frame({}, unit, interpreter.frame, 0, 0)):
        return interpreter.evaluate(code)


@builtin("func2str")
def handle_text(function: Value) -> Value:
    """text = func2str(f): a handle's name, or the code of an anonymous function."""
    if not isinstance(function, FunctionHandle):
        raise refusal("The argument", "a function handle", function)
    return function.text


@builtin("inline")
def inline(formula: Value, *names: Value, interpreter: Interpreter) -> Value:
    """f = inline(formula, [name, ...]): the old way to write @(name, ...) formula."""
    code = text(formula, "The formula")
    words = re.findall(r"(?<![\w.])[A-Za-z]\w*\b(?!\s*\()", code)
    found = sorted(set(words) - {"i", "j", "pi", "inf", "Inf", "nan", "NaN", "eps"}) or ["x"]
    parameters = [text(name, "Each name") for name in names] or found
    return handle_from_text(f"@({','.join(parameters)}){code}", interpreter=interpreter)


def _calling_frame(interpreter: Interpreter) -> Frame:
    if interpreter.frame.caller is None:
        raise MatlabError("it can only be used inside a function.", "MATLAB:nargin:notInFunction")
    return interpreter.frame


def _user_function(function: Value, interpreter: Interpreter) -> UserFunction:
    if isinstance(function, FunctionHandle):
        found: object = function.call
    else:
        found = interpreter.frame.unit.find(text(function, "The function"))
    if not isinstance(found, UserFunction):
        raise UnsupportedError("Counting the arguments of anything but your own functions")
    return found


@builtin("nargin")
def inputs(function: Value = None, *, interpreter: Interpreter) -> Value:
    """n = nargin: how many arguments this call was given. nargin(f): how many f takes."""
    if function is None:
        return _calling_frame(interpreter).nargin
    if isinstance(function, FunctionHandle) and function.inputs is not None:
        return function.inputs
    return _user_function(function, interpreter).inputs


@builtin("nargout")
def outputs(function: Value = None, *, interpreter: Interpreter) -> Value:
    """n = nargout: how many results this call was asked for. nargout(f): how many f has."""
    if function is None:
        return _calling_frame(interpreter).nargout
    if isinstance(function, FunctionHandle) and function.text.startswith("@"):
        return -1
    return _user_function(function, interpreter).outputs


@builtin("inputname")
def input_name(number: Value, *, interpreter: Interpreter) -> Value:
    """name = inputname(n): the caller's variable that is argument n, or '' for an expression."""
    frame, position = _calling_frame(interpreter), integer(number, least=1) - 1
    if frame.caller is None or position >= frame.nargin:
        raise refusal("The number", f"at most nargin, {frame.nargin}", number)
    return frame.caller.argument_name(frame.unit.function_name, position, frame.nargin)


def _count_problem(count: int, least: Value, most: Value, kind: str) -> str:
    if scalar(least) <= count <= scalar(most):
        return ""
    return f"{'Not enough' if count < scalar(least) else 'Too many'} {kind} arguments."


def _check_count(count: int, least: Value, most: Value, kind: str, name: str) -> None:
    if problem := _count_problem(count, least, most, kind):
        cause = "notEnough" if problem.startswith("Not") else "tooMany"
        raise MatlabError(problem, f"MATLAB:{name}:{cause}{kind.title()}s")


@builtin("narginchk", raw=True)
def check_inputs(least: Value, most: Value, *, interpreter: Interpreter) -> None:
    """narginchk(least, most): stop unless this call has that many arguments."""
    _check_count(_calling_frame(interpreter).nargin, least, most, "input", "narginchk")


@builtin("nargoutchk", raw=True)
def check_outputs(least: Value, most: Value, *, interpreter: Interpreter) -> None:
    """nargoutchk(least, most): stop unless this call is asked for that many results."""
    _check_count(_calling_frame(interpreter).nargout, least, most, "output", "nargoutchk")


@builtin("nargchk")
def input_problem(least: Value, most: Value, count: Value, form: Value = "string") -> Value:
    """error(nargchk(least, most, nargin, ['struct'])): the old form of narginchk."""
    choice(form, ("string", "struct"), "The form")
    return _count_problem(integer(count), least, most, "input") or EMPTY


@builtin("mfilename")
def file_name(option: Value = None, *, interpreter: Interpreter) -> Value:
    """name = mfilename(['fullpath']): the running file's name, without .m."""
    file = interpreter.frame.unit.file
    if file is None:
        return ""
    return str(file.with_suffix("")) if option and choice(option, ["fullpath"]) else file.stem
