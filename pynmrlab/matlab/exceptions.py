"""What `catch` gives a script: an MException."""

from collections.abc import Sequence

from pynmrlab.matlab.errors import MatlabError, Place
from pynmrlab.matlab.host import Function
from pynmrlab.matlab.values import HostObject, Value, make_cell, make_structs


class ExceptionObject(HostObject):
    class_name = "MException"

    def __init__(self, identifier: str, message: str, places: Sequence[Place] = ()) -> None:
        self.identifier = identifier
        self.message = message
        self.places = tuple(places)

    def field_names(self) -> list[str]:
        return ["identifier", "message", "cause", "stack"]

    def get_field(self, name: str) -> Value:
        if name == "stack":
            records = [
                {"file": place.file, "name": place.function, "line": float(place.line)}
                for place in self.places
                if place.file is not None
            ]
            return make_structs(("file", "name", "line"), records, (len(records), 1))
        if name == "cause":
            return make_cell([], (0, 0))
        return getattr(self, name) if name in self.field_names() else super().get_field(name)

    def method(self, name: str) -> Function | None:
        if name == "getReport":
            return lambda arguments, nargout: [str(self.error())]
        if name in ("throw", "throwAsCaller", "rethrow"):

            def throw(arguments: list[Value], nargout: int) -> list[Value]:
                raise (
                    self.error()
                    if name == "rethrow"
                    else MatlabError(self.message, self.identifier)
                )

            return throw
        return None

    def error(self) -> MatlabError:
        """The error again, from the line where it first arose."""
        error = MatlabError(self.message, self.identifier)
        error.places = list(self.places)
        return error
