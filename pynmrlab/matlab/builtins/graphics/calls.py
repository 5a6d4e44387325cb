"""Reading the arguments that all plotting built-ins share."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise
from typing import TYPE_CHECKING, TypeVar

from pynmrlab.base import display
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins.graphics.scene.axes import Axes
from pynmrlab.matlab.builtins.graphics.scene.figure import Root
from pynmrlab.matlab.builtins.graphics.scene.graphic import Graphic, handle_column
from pynmrlab.matlab.builtins.graphics.scene.properties import flat
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.values import ObjectArray, Value, is_text, normalize, to_array

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter

Wanted = TypeVar("Wanted", bound=Graphic)


def root_of(interpreter: Interpreter) -> Root:
    interpreter.sleep = _sleep_with_live_windows
    return interpreter.state(Root)


def _sleep_with_live_windows(seconds: float) -> None:
    end = time.monotonic() + seconds
    display.run_events()
    display.run_events_until(lambda: time.monotonic() >= end)
    time.sleep(max(0, end - time.monotonic()))


def each_handle(handles: Value) -> list[Value]:
    return [normalize(item) for item in flat(to_array(handles))]


def graphics(interpreter: Interpreter, handles: Value, kind: type[Wanted]) -> list[Wanted]:
    """The objects of a handle or an array of them, which must all be of this kind."""
    if is_text(handles):
        raise arguments.refusal("The first argument", "a handle, such as gca", handles)
    return [root_of(interpreter).find(item, kind) for item in each_handle(handles)]


def leading(
    interpreter: Interpreter, given: Sequence[Value], kind: type[Wanted]
) -> tuple[Wanted | None, list[Value]]:
    """The object of this kind that the first argument names, if it does; and the others."""
    first = given[0] if given else None
    if isinstance(first, kind):
        return root_of(interpreter).find(first, kind), list(given[1:])
    if isinstance(first, float) and not first.is_integer():
        found = root_of(interpreter).lookup(first)
        if isinstance(found, kind):
            return found, list(given[1:])
    return None, list(given)


def target(interpreter: Interpreter, given: Sequence[Value]) -> tuple[Axes, list[Value]]:
    """The axes named first or as 'Parent', or else the current ones; and the other arguments."""
    axes, rest = leading(interpreter, given, Axes)
    for index, (name, value) in enumerate(pairwise(rest)):
        if isinstance(name, str) and name.lower() == "parent" and not is_text(value):
            return root_of(interpreter).find(value, Axes), rest[:index] + rest[index + 2 :]
    return axes or root_of(interpreter).current_axes(), rest


def targets(interpreter: Interpreter, given: Sequence[Value]) -> tuple[list[Axes], list[Value]]:
    """As `target`, for built-ins that also take an array of axes."""
    if given and isinstance(given[0], ObjectArray):
        return graphics(interpreter, given[0], Axes), list(given[1:])
    axes, rest = target(interpreter, given)
    return [axes], rest


def take_data(given: list[Value], least: int, most: int) -> list[Value]:
    """Remove the arguments before the first text from the list, and return them."""
    count = next((k for k, value in enumerate(given) if is_text(value)), len(given))
    if not least <= count <= most:
        wanted = f"{least} to {most}" if most > least else str(least)
        raise MatlabError(f"There must be {wanted} arguments of data, not {count}.")
    data, given[:count] = given[:count], []
    return data


def take_word(given: list[Value], *words: str) -> str:
    """Remove the first argument from the list if it is one of these words, and return it."""
    word = arguments.text(given[0]).lower() if given and is_text(given[0]) else ""
    if word not in words:
        return ""
    del given[0]
    return word


def settings(given: Sequence[Value]) -> dict[str, Value]:
    """Pairs of a property's name and value. A struct gives its fields."""
    found: dict[str, Value] = {}
    rest = list(given)
    while rest:
        first = rest.pop(0)
        if isinstance(first, dict):
            found |= first
            continue
        name = arguments.text(first, "A property's name")
        if not rest:
            raise MatlabError(f"'{name}' is no option here, or is a property that lacks its value.")
        found[name] = rest.pop(0)
    return found


@contextmanager
def adding(axes: Axes) -> Iterator[list[Graphic]]:
    """Yield a list that afterwards holds the marks made inside. A failure removes them again."""
    made: list[Graphic] = []
    before = len(axes.children)
    try:
        yield made
    except BaseException:
        for mark in axes.children[before:]:
            mark.delete()
        raise
    made += axes.children[before:]


def handles(made: Sequence[Graphic], nargout: int) -> Value:
    """The handles, only if they are asked for, as in MATLAB."""
    return handle_column(made) if nargout else None
