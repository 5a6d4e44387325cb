"""Reading a file that may be damaged, in a process whose crash or endless loop does no harm.

A reader is a class that takes a path and has `close`. Its methods take what JSON can hold, and
return that or bytes.
"""

import importlib
import json
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pynmrlab.base.storage import MEGABYTE

if TYPE_CHECKING:
    from subprocess import Popen

# What one call may take: processor time, which a busy machine does not stretch, and memory.
_SECONDS = 5
_SECONDS_PER_MEGABYTE = 0.1
_MEMORY = 2048 * MEGABYTE
_MEMORY_PER_BYTE = 16
_WALL_CLOCK_FACTOR = 12
_START = (
    "import sys; sys.path[:0] = sys.argv[3:]; "
    "from pynmrlab.base.isolation import serve; serve(*sys.argv[1:3])"
)


class Unreadable(Exception):
    """A part of a file cannot be read. The message is the cause, as a clause."""


class Direct:
    """Calls a reader in this process."""

    def __init__(self, reader: type, path: Path) -> None:
        self._type, self._path = reader, path
        self._reader: Any = None

    def call(self, method: str, *arguments: object) -> Any:
        try:
            if self._reader is None:
                self._reader = self._type(self._path)
            return getattr(self._reader, method)(*arguments)
        except Unreadable:
            raise
        except Exception as error:  # libraries meet damage with errors of every type
            cause = error.args[-1] if error.args else type(error).__name__
            raise Unreadable(ascii(str(cause))[1:-1][:200]) from None

    def close(self) -> None:
        if self._reader is not None:
            self._reader.close()


class Isolated(Direct):
    """Calls a reader in a child process, and starts another if that one dies."""

    _child: "Popen[bytes] | None" = None

    def call(self, method: str, *arguments: object) -> Any:
        child = self._child = self._child or self._start()
        assert child.stdin and child.stdout
        try:
            child.stdin.write(json.dumps([method, arguments]).encode() + b"\n")
            child.stdin.flush()
            kind, value = json.loads(child.stdout.readline())
            if kind == "bytes":
                size, value = value, child.stdout.read(value)
                if len(value) != size:
                    raise EOFError
        except (OSError, ValueError, EOFError):
            self.close()
            raise Unreadable("reading it crashes or does not end") from None
        if kind == "error":
            raise Unreadable(value)
        return value

    def _start(self) -> "Popen[bytes]":
        from subprocess import DEVNULL, PIPE, Popen

        # The working folder may have come with the file, so it is searched only if we live in it.
        home = os.path.abspath(Path(__file__).parents[2])
        searched = [*map(os.path.abspath, sys.path), home]
        folders = [folder for folder in searched if folder == home or folder != os.getcwd()]
        reader = f"{self._type.__module__}:{self._type.__name__}"
        return Popen(
            [sys.executable, "-P", "-c", _START, reader, os.fspath(self._path), *folders],
            stdin=PIPE,
            stdout=PIPE,
            stderr=DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "HDF5_PLUGIN_PRELOAD": "::"},
        )

    def close(self) -> None:
        child, self._child = self._child, None
        if child is not None:
            child.kill()
            with suppress(OSError):
                child.communicate()


def serve(reader: str, path: str) -> None:
    """The child's side: answer calls until the parent hangs up."""
    import faulthandler

    module, _, name = reader.partition(":")
    direct = Direct(getattr(importlib.import_module(module), name), Path(path))
    size = os.path.getsize(path)
    seconds = _SECONDS + _SECONDS_PER_MEGABYTE * size / MEGABYTE
    _limit_memory(_MEMORY + _MEMORY_PER_BYTE * size)
    for line in sys.stdin.buffer:
        method, arguments = json.loads(line)
        # Both watchdogs work while a library holds the interpreter.
        faulthandler.dump_traceback_later(seconds * _WALL_CLOCK_FACTOR, exit=True)
        _limit_processor_time(seconds)
        parts = _reply(direct, method, arguments)
        faulthandler.cancel_dump_traceback_later()
        sys.stdout.buffer.writelines(parts)
        sys.stdout.buffer.flush()


def _reply(direct: Direct, method: str, arguments: Sequence[object]) -> list[bytes]:
    try:
        value = direct.call(method, *arguments)
    except Unreadable as error:
        return [_line("error", str(error))]
    if isinstance(value, bytes):
        return [_line("bytes", len(value)), value]
    return [_line("value", value)]


def _line(kind: str, value: object) -> bytes:
    return json.dumps([kind, value]).encode() + b"\n"


def _limit_memory(size: int) -> None:
    if sys.platform != "win32":
        import resource

        with suppress(OSError, ValueError):  # a lower limit is in force already
            resource.setrlimit(resource.RLIMIT_DATA, (size, size))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def _limit_processor_time(seconds: float) -> None:
    if sys.platform != "win32":
        import signal

        signal.setitimer(signal.ITIMER_PROF, seconds)
