"""Forms that fill the terminal. This module loads nothing, so that any command may ask it."""

import os
import sys


def has_terminal() -> bool:
    """Whether a person is typing at a terminal whose cursor can be moved."""
    is_dumb = os.environ.get("TERM", "").lower() in ("dumb", "unknown")
    return all(stream and stream.isatty() for stream in (sys.stdin, sys.stdout)) and not is_dumb
