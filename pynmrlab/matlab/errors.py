"""The error that a script can catch, and the places it passed through."""

from itertools import groupby
from typing import NamedTuple

from pynmrlab.base.errors import NmrlabError

_LONGEST_CHAIN = 12


class Place(NamedTuple):
    """A line of a script. `file` is None for text typed at the prompt."""

    file: str | None
    line: int
    function: str = ""


class MatlabError(NmrlabError):
    """An error with an identifier, and the call chain from the innermost place outwards."""

    def __init__(self, message: str, identifier: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.identifier = identifier
        self.places: list[Place] = []
        # The call that added the last place: nested blocks of one call add only the innermost line.
        self.last_call: object = None

    def __str__(self) -> str:
        places = [place for place in self.places if place.file is not None]
        if not places:
            return self.message
        lines = [f"{places[0].file}:{places[0].line}: {self.message}"]
        for place, repeats in groupby(places[1:]):
            inside = f" in {place.function}" if place.function else ""
            count = sum(1 for _ in repeats)
            times = f" ({count} times)" if count > 1 else ""
            lines.append(f"  called from {place.file}:{place.line}{inside}{times}")
        if len(lines) > _LONGEST_CHAIN:
            hidden = len(lines) - _LONGEST_CHAIN
            lines[_LONGEST_CHAIN - 2 : -2] = [f"  ... {hidden} more calls"]
        return "\n".join(lines)


class UnsupportedError(MatlabError):
    """Valid MATLAB that is not here. `try` does not catch it, as MATLAB would not have failed."""

    def __init__(self, what: str, way_out: str = "") -> None:
        super().__init__(f"{what} is not supported. {way_out}".strip(), "pynmrlab:unsupported")


class ParseError(MatlabError):
    """Text that is not MATLAB. It is `incomplete` when more lines could mend it."""

    def __init__(self, message: str, line: int, *, incomplete: bool = False) -> None:
        super().__init__(message, "MATLAB:parse")
        self.line = line
        self.incomplete = incomplete


def as_matlab_error(error: Exception) -> MatlabError:
    """Whatever was raised, in the user's terms."""
    if isinstance(error, MatlabError):
        return error
    if isinstance(error, NmrlabError):
        return MatlabError(str(error), "pynmrlab:error")
    if isinstance(error, RecursionError):
        return MatlabError("The code or its data is nested too deeply.", "MATLAB:recursionLimit")
    if isinstance(error, MemoryError):
        return MatlabError("Out of memory. Clear variables, or use smaller sizes.", "MATLAB:nomem")
    return MatlabError(f"This failed unexpectedly: {error or type(error).__name__}", "pynmrlab:bug")
