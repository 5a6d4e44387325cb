"""Showing values, asking the user, timing and leaving."""

import sys
import time

import numpy as np

from pynmrlab.matlab import display
from pynmrlab.matlab.arguments import choice, integer, scalar, text
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.interpreter import Interpreter
from pynmrlab.matlab.values import EMPTY, Value, is_text


class _Clock:
    def __init__(self) -> None:
        self.started: int | None = None
        self.pauses = True


@builtin("disp")
def disp(value: Value, *, interpreter: Interpreter) -> None:
    """disp(x): print a value without its name."""
    interpreter.write(display.disp(value, interpreter.state(display.Format)))


@builtin("display")
def show(value: Value, *, interpreter: Interpreter) -> None:
    """display(x): print a value with its name, as a statement without ; does."""
    if name := interpreter.frame.argument_name("display", 0, 1):
        interpreter.show(name, value)
    else:
        disp(value, interpreter=interpreter)


@builtin("format")
def set_format(*words: Value, interpreter: Interpreter) -> None:
    """format short, format long, with e or g after either; format compact, format loose."""
    style = interpreter.state(display.Format)
    name = "".join(text(word) for word in words).lower()
    if name in ("compact", "loose"):
        style.loose = name == "loose"
    elif name in ("", "default"):
        style.long, style.notation, style.loose = False, "", True
    elif name in ("short", "shorte", "shortg", "long", "longe", "longg"):
        style.long = name.startswith("long")
        style.notation = name.removeprefix("long").removeprefix("short")
    else:
        raise UnsupportedError(f"The style '{name}'", "Use short or long, or fprintf.")


@builtin("clc", "home")
def clear_screen(*, interpreter: Interpreter) -> None:
    """clc: clear the terminal."""
    if sys.stdout.isatty():
        interpreter.write("\x1b[H\x1b[2J")


@builtin("more", "echo", "beep")
def switch_off(state: Value = "off") -> None:
    """more off, echo off, beep off: output is never paged or echoed, and nothing beeps."""
    choice(state, ["off"], "The state")


@builtin("input", raw=True)
def ask(prompt: Value, as_text: Value = None, *, interpreter: Interpreter) -> Value:
    """x = input(prompt), text = input(prompt, 's'): ask the user for a value, or for text."""
    wants_text = as_text is not None and choice(as_text, ["s"])
    interpreter.write(text(prompt, "input: the prompt").replace("\\n", "\n"))
    sys.stdout.flush()
    line = sys.stdin.readline()
    if not line:
        raise MatlabError("input: there is nothing more to read. Run this on a terminal.")
    answer = line.rstrip("\r\n")
    return answer if wants_text else interpreter.evaluate(answer) if answer.strip() else EMPTY


@builtin("pause")
def pause(seconds: Value = None, *, interpreter: Interpreter) -> None:
    """pause(seconds): wait. Without a time, wait for Enter if there is a terminal.

    pause off and pause on switch all pauses.
    """
    clock = interpreter.state(_Clock)
    if is_text(seconds):
        clock.pauses = choice(seconds, ("on", "off"), "The state") == "on"
    elif clock.pauses:
        sys.stdout.flush()
        if seconds is not None:
            interpreter.sleep(max(scalar(seconds, "The time"), 0))
        elif sys.stdin.isatty():
            interpreter.sleep(0)
            sys.stdin.readline()


@builtin("tic")
def tic(*, nargout: int, interpreter: Interpreter) -> Value:
    """tic, t = tic: start a stopwatch for toc."""
    if nargout:
        return np.uint64(time.perf_counter_ns())
    interpreter.state(_Clock).started = time.perf_counter_ns()
    return None


@builtin("toc")
def toc(start: Value = None, *, nargout: int, interpreter: Interpreter) -> Value:
    """seconds = toc([t]): the time since tic, or since t = tic."""
    started = interpreter.state(_Clock).started if start is None else integer(start)
    if started is None:
        raise MatlabError("call tic first.", "MATLAB:toc:callTicFirstNoInputs")
    seconds = (time.perf_counter_ns() - started) / 1e9
    if nargout:
        return seconds
    interpreter.write(f"Elapsed time is {seconds:.6f} seconds.\n")
    return None


@builtin("exit", "quit")
def leave(*options: Value) -> None:
    """exit([status]): leave the program."""
    status = 0
    for option in options:
        if is_text(option):
            choice(option, ["force"])
        else:
            status = integer(option, "The status")
    raise SystemExit(status)
