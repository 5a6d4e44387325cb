"""Errors and warnings."""

import re

from pynmrlab.matlab.arguments import text
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.exceptions import ExceptionObject
from pynmrlab.matlab.indexing import fields
from pynmrlab.matlab.interpreter import Interpreter
from pynmrlab.matlab.operators import is_true
from pynmrlab.matlab.values import Value, as_structs, count_of, is_struct, is_text

_IDENTIFIER = re.compile(r"[A-Za-z][\w-]*(:[\w-]+)+")


def _message(interpreter: Interpreter, arguments: tuple[Value, ...]) -> tuple[str, str]:
    """The message and the identifier. A lone argument is taken as it is, not as a format."""
    first = text(arguments[0], "The message") if count_of(arguments[0]) else ""
    if len(arguments) == 1:
        return first, ""
    identifier = first if _IDENTIFIER.fullmatch(first) else ""
    formatted = interpreter.path.builtin("sprintf")
    assert formatted
    return text(formatted(list(arguments[bool(identifier) :]), 1)[0]), identifier


def _from_struct(record: dict[str, Value]) -> MatlabError:
    return MatlabError(text(record.get("message", "")), text(record.get("identifier", "")))


@builtin("error", raw=True)
def error(first: Value, *rest: Value, interpreter: Interpreter) -> None:
    """error(message), error([identifier], format, ...): stop, unless the message is empty."""
    if isinstance(first, dict):
        raise _from_struct(first)
    message, identifier = _message(interpreter, (first, *rest))
    if message or rest:
        raise MatlabError(message.removesuffix("\n"), identifier)


@builtin("assert", raw=True)
def assertion(condition: Value, *message: Value, interpreter: Interpreter) -> None:
    """assert(condition, [identifier], [format, ...]): stop unless the condition is true."""
    if message and not is_text(message[0]):
        raise MatlabError("assert: the message must be text. To compare, use isequal.")
    if not is_true(condition):
        if message:
            raise MatlabError(*_message(interpreter, message))
        raise MatlabError("Assertion failed.", "MATLAB:assertion:failed")


@builtin("MException")
def exception(identifier: Value, *message: Value, interpreter: Interpreter) -> Value:
    """e = MException(identifier, format, ...): an error to throw(e), with e.message."""
    if not message or not _IDENTIFIER.fullmatch(text(identifier, "The identifier")):
        raise MatlabError("give an identifier such as 'my:cause', and then a message.")
    return ExceptionObject(text(identifier), _message(interpreter, (identifier, *message))[0])


@builtin("rethrow", "throw", "throwAsCaller", raw=True)
def rethrow(caught: Value) -> None:
    """rethrow(e), throw(e): raise an MException, or a struct with message and identifier."""
    if isinstance(caught, dict):
        raise _from_struct(caught)
    if isinstance(caught, ExceptionObject):
        raise caught.error()
    raise MatlabError("rethrow: the argument must be an MException.", "MATLAB:badArgument")


@builtin("lasterr", outputs=2)
def last_message(message: Value = None, *, interpreter: Interpreter) -> tuple[Value, ...]:
    """[message, identifier] = lasterr: the last error. lasterr('') forgets it."""
    last = interpreter.last_error
    if message is None:
        return last.message, last.identifier
    interpreter.last_error = ExceptionObject("", text(message))
    return ()


@builtin("lasterror")
def last_error(*, interpreter: Interpreter) -> Value:
    """s = lasterror: the last error as a struct of message, identifier and stack."""
    last = interpreter.last_error
    return {name: last.get_field(name) for name in ("message", "identifier", "stack")}


@builtin("lastwarn", outputs=2)
def last_warning(
    message: Value = None, identifier: Value = "", *, interpreter: Interpreter
) -> tuple[Value, ...]:
    """[message, identifier] = lastwarn: the last warning. lastwarn('') forgets it."""
    if message is None:
        return interpreter.last_warning
    interpreter.last_warning = text(message), text(identifier)
    return ()


@builtin("warning")
def warning(first: Value = "query", *rest: Value, nargout: int, interpreter: Interpreter) -> Value:
    """warning([identifier], format, ...): warn and go on.

    warning('off', [identifier]) and warning('on', ...) silence warnings and bring them back.
    s = warning(...) keeps the former state, and warning(s) restores it.
    """
    states = interpreter.warning_states
    if is_struct(first):
        for record in as_structs(first).items.flat:
            _set_state(states, text(*fields(record, "identifier")), text(*fields(record, "state")))
        return None
    if is_text(first) and (state := text(first)) in ("on", "off", "error", "query"):
        identifier = text(rest[0], "The identifier") if rest else "all"
        identifier = interpreter.last_warning[1] if identifier == "last" else identifier
        former = {"identifier": identifier, "state": states.get(identifier, states["all"])}
        if state != "query":
            _set_state(states, identifier, state)
        return former if nargout or state == "query" else None
    message, identifier = _message(interpreter, (first, *rest))
    if message:
        interpreter.warn(message.removesuffix("\n"), identifier)
    return None


def _set_state(states: dict[str, str], identifier: str, state: str) -> None:
    if identifier == "all":
        states.clear()
    states[identifier] = state
