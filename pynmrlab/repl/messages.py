"""Errors and warnings as users see them: a line on stderr, and never a traceback."""

import logging
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress

from pynmrlab.base.errors import NmrlabError, NmrlabWarning

INTERRUPTED = 130


class Terminated(SystemExit):
    """A signal ends the program. Unlike `exit`, this asks no questions."""


def complain(text: str) -> None:
    """Print on stderr, after any output that is still waiting."""
    with suppress(OSError):
        sys.stdout.flush()
    with suppress(OSError):
        print(text, file=sys.stderr)


def show_warnings_as_lines() -> None:
    def show(message: Warning | str, *_: object, **__: object) -> None:
        complain("Warning: " + " ".join(str(message).splitlines()))

    warnings.showwarning = show
    if logging.lastResort:  # some libraries log their warnings
        logging.lastResort.setFormatter(logging.Formatter("Warning: %(message)s"))
    warnings.simplefilter("always", NmrlabWarning)


def failure_text(error: Exception) -> str:
    if isinstance(error, NmrlabError):
        return str(error)
    if sys.flags.dev_mode:
        import traceback

        return "".join(traceback.format_exception(error))
    if isinstance(error, MemoryError):
        return "Out of memory. Clear large variables, or use smaller sizes."
    if isinstance(error, OSError) and error.strerror:
        return f"Cannot use {error.filename or 'the input or output'}: {error.strerror}."
    cause = str(error).partition("\n")[0]
    return (
        f"Internal error ({type(error).__name__}: {cause}). Please report it; "
        "python -X dev -m pynmrlab shows the details."
    )


def attempt(work: Callable[[], object]) -> int:
    """Run `work`. If it fails, say why, and return the exit status that this deserves."""
    try:
        work()
    except KeyboardInterrupt:
        # A terminal has echoed ^C, and left the cursor after it.
        complain("\r" * sys.stderr.isatty() + "Interrupted.")
        return INTERRUPTED
    except BrokenPipeError:
        raise
    except Exception as error:
        complain(failure_text(error))
        return 1
    return 0
