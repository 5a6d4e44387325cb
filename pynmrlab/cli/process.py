"""The program as a process: its streams, its signals and its exit status."""

import io
import os
import signal
import sys
from collections.abc import Callable
from typing import NoReturn

from pynmrlab.repl.messages import (
    INTERRUPTED,
    Terminated,
    complain,
    failure_text,
    show_warnings_as_lines,
)

_CLOSED_PIPE = 141


def supervised(work: Callable[[], int]) -> int:
    """Run `work`, and turn every way in which it can end into an exit status."""
    _prepare_streams()
    _exit_on_signals()
    show_warnings_as_lines()
    try:
        try:
            return work()
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        complain("Interrupted.")
        return INTERRUPTED
    except BrokenPipeError:
        return _CLOSED_PIPE
    except Exception as error:
        complain(failure_text(error))
        return 1
    finally:
        _drop_unwritable_output()


def _prepare_streams() -> None:
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # closed by whoever started us
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace", line_buffering=True)


def _exit_on_signals() -> None:
    """Leave by the ordinary way out, on which swap files and half-written files are deleted."""
    for name in ("SIGTERM", "SIGHUP", "SIGPIPE"):
        number = getattr(signal, name, None)
        # nohup asks for hang-ups to be ignored. Python itself ignores SIGPIPE, but then a script's
        # `try` could catch the failed write and go on for ever.
        if number and (name == "SIGPIPE" or signal.getsignal(number) != signal.SIG_IGN):
            signal.signal(number, _leave)


def _leave(number: int, _frame: object) -> NoReturn:
    signal.signal(number, signal.SIG_IGN)
    raise Terminated(128 + number)


def _drop_unwritable_output() -> None:
    """Python would try it again while it exits, and print the failure."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
