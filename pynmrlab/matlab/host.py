"""How the program around the language adds commands and variables of its own."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TypeAlias

from pynmrlab.matlab.assignment import Access
from pynmrlab.matlab.values import Shape, Value

# The arguments and nargout give the outputs: at most max(nargout, 1) of them.
Function: TypeAlias = Callable[[list[Value], int], list[Value]]


class Lazy:
    """A value that is built only as far as an expression reaches into it."""

    __slots__ = ()

    def shape(self) -> Shape:
        raise NotImplementedError

    def value(self) -> Value:
        """All of it."""
        raise NotImplementedError

    def part(self, access: Access) -> Value | None:
        """One value or `Lazy` inside it. None has the access made on `value()` instead."""
        raise NotImplementedError


class HostVariable(Lazy):
    """A variable that every function sees, and that `clear` leaves alone."""

    __slots__ = ()

    def assign(self, path: Sequence[Access], new: Value) -> None:
        raise NotImplementedError

    def load(self, stored: Value, file: Path) -> None:
        """Take the value of the same name in a .mat file, which another program may have saved."""
        raise NotImplementedError


class Host:
    """The language on its own: no commands and no variables."""

    variables: Mapping[str, HostVariable] = {}

    def holds_data(self) -> bool:
        """Whether `who` and `save` count the host's variables without being given their names."""
        return False

    def command(self, name: str, builtin: Function | None) -> Function | None:
        """What a name means that no user's file has: a command, or the built-in of that name."""
        return builtin

    def command_names(self) -> Iterable[str]:
        return ()
