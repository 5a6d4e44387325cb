"""From what users type to the values that a command's annotations ask for."""

import collections.abc
import os
import types
import typing
from pathlib import Path
from typing import Any

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.commands.traces import Traces
from pynmrlab.model import kinds
from pynmrlab.model.kinds import Kind


class _Path(Kind[Path]):
    allowed = "a path"

    def read(self, value: object, name: str) -> Path:
        value = kinds.scalar(value)
        if not isinstance(value, (str, os.PathLike)) or not str(value) or "\0" in str(value):
            raise ValueError(value)
        return Path(os.path.expanduser(value))


class _Flag(Kind[bool]):
    allowed = "0 or 1"

    def read(self, value: object, name: str) -> bool:
        return bool(kinds.Switch().read(value, name))


class _Numbers(Kind[Array]):
    allowed = "a numeric array"

    def read(self, value: object, name: str) -> Array:
        return kinds.numeric_array(value)


class _Traces(Kind[Traces]):
    allowed = "a numeric vector or matrix"

    def read(self, value: object, name: str) -> Traces:
        return Traces(value, name)


class _Anything(Kind[object]):
    def read(self, value: object, name: str) -> object:
        return value


_SIMPLE: dict[object, Kind[Any]] = {
    int: kinds.Whole(),
    float: kinds.Number(),
    bool: _Flag(),
    str: kinds.Text(),
    Path: _Path(),
    Traces: _Traces(),
    object: _Anything(),
    Any: _Anything(),
}


def kind_of(annotation: Any) -> Kind[Any]:
    """The kind that reads an argument. `Annotated[int, Whole(1)]` names one outright."""
    origin, parts = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is typing.Annotated:
        return next(part for part in parts if isinstance(part, Kind))
    if origin in (typing.Union, types.UnionType):
        options = [kind_of(part) for part in parts if part is not type(None)]
        return options[0] if len(options) == 1 else kinds.Either(*options)
    if origin is typing.Literal:
        return kinds.Name(*parts)
    if origin is collections.abc.Sequence:
        return kinds.Several(kind_of(parts[0]))
    if is_array(annotation):
        return _Numbers()
    return _SIMPLE[annotation]


def is_array(annotation: Any) -> bool:
    origin = typing.get_origin(annotation)
    # NumPy's NDArray is a plain generic alias in some versions, and a named one in others.
    return origin is np.ndarray or getattr(origin, "__name__", "") == "NDArray"
