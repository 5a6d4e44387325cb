"""The error and the warning that users see."""

import warnings
from collections.abc import Iterable


class NmrlabError(Exception):
    """An expected failure. Its one line names the cause and the way out."""


class NmrlabWarning(UserWarning):
    """The work went on, but the user should know something about the result."""


def warn(message: str) -> None:
    """Warn on stderr at the prompt, and through `warnings` in Python."""
    # Without a registry the same warning is shown again for the next data set.
    warnings.warn_explicit(message, NmrlabWarning, "pynmrlab", 0)


def nearest(name: str, known: Iterable[str], cutoff: float = 0.5) -> str | None:
    """The known name that a mistyped one most likely stands for."""
    from difflib import get_close_matches

    spellings = {candidate.lower(): candidate for candidate in known}
    matches = get_close_matches(name.lower(), spellings, n=5, cutoff=cutoff)
    swapped = [match for match in matches if sorted(match) == sorted(name.lower())]
    return spellings[(swapped or matches)[0]] if matches else None


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence, with a leading space, that offers the nearest name; or nothing."""
    match = nearest(name, known)
    return f" Did you mean {match}?" if match else ""
