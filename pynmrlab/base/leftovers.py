"""Temporary files that name their process, so that those of a killed one can be deleted."""

import os
import sys
from contextlib import suppress
from pathlib import Path


def temporary_name(start: str, end: str) -> str:
    """A new name with this start and end."""
    return f"{start}{_machine()}-{os.getpid()}-{os.urandom(6).hex()}{end}"


def delete_leftovers(folder: Path, start: str, end: str) -> None:
    """Delete the files of `temporary_name` whose process has ended."""
    if sys.platform == "win32":  # where asking after a process would end it
        return
    prefix = f"{start}{_machine()}-"
    own = f"{prefix}{os.getpid()}-"
    with suppress(OSError):
        for name in os.listdir(folder):
            if name.startswith(prefix) and not name.startswith(own) and name.endswith(end):
                _delete_if_orphan(folder / name, name.removeprefix(prefix).partition("-")[0])


def _delete_if_orphan(path: Path, process: str) -> None:
    with suppress(OSError, ValueError, OverflowError):
        try:
            os.kill(int(process), 0)
        except ProcessLookupError:
            path.unlink()


def _machine() -> str:
    import platform
    import zlib

    # The folder may be shared between machines, whose process numbers mean nothing here.
    return f"{zlib.crc32(platform.node().encode()):08x}"
