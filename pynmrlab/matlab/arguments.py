"""Checked readings of a built-in's arguments. `what` names the argument in the refusal."""

from collections.abc import Iterable, Sequence

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab.classes import convert, numeric
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.values import (
    Shape,
    StringArray,
    Value,
    char_rows,
    is_cell,
    is_char,
    is_text,
    summary,
)


def refusal(what: str, wanted: str, value: Value) -> MatlabError:
    """The error "`what` must be `wanted`, not ..."."""
    if isinstance(value, float):
        received = f"{value:g}"
    else:
        received = f"'{value}'" if isinstance(value, str) and len(value) < 60 else summary(value)
    return MatlabError(f"{what} must be {wanted}, not {received}.", "MATLAB:badArgument")


def floating(value: Value, what: str = "The argument") -> Array:
    """Numbers as an ndarray: single stays single, and everything else becomes double."""
    array = numeric(value, what)
    return array if array.dtype.kind in "fc" else convert(array, "double")


def scalar(value: Value, what: str = "The argument") -> float:
    """One real number."""
    if type(value) is float:
        return value
    array = numeric(value, what)
    if array.size != 1 or array.dtype.kind == "c":
        raise refusal(what, "one real number", value)
    return float(array.item())


def integer(value: Value, what: str = "The argument", least: int | None = None) -> int:
    """One whole number."""
    number = scalar(value, what)
    if not number.is_integer() or (least is not None and number < least):
        bound = "" if least is None else f" of at least {least}"
        raise refusal(what, f"a whole number{bound}", value)
    return int(number)


def integers(value: Value, what: str = "The argument") -> list[int]:
    """Whole numbers, column by column."""
    return [integer(item, what) for item in floating(value, what).ravel(order="F").tolist()]


def axis(dimension: Value, shape: Shape) -> int:
    """The axis, from 0, of a `dim` argument, which may lie beyond `shape`.

    None gives MATLAB's default: the first dimension whose length is not 1.
    """
    if dimension is None:
        return next((index for index, length in enumerate(shape) if length != 1), 0)
    return integer(dimension, "The dimension", least=1) - 1


def sizes(arguments: Sequence[Value], item_bytes: int = 8) -> Shape:
    """The shape that `()`, `(n)`, `(m, n, ...)` or `([m n ...])` asks for, if it fits in memory."""
    if len(arguments) == 1:
        lengths = integers(arguments[0], "The size")
        lengths = lengths * 2 if len(lengths) == 1 else lengths or [0, 0]
    else:
        lengths = [integer(argument, "Each size") for argument in arguments] or [1, 1]
    shape = tuple(max(length, 0) for length in lengths)
    check_size(shape, item_bytes)
    return shape


def text(value: Value, what: str = "The argument") -> str:
    """A char row or a single string."""
    if isinstance(value, str):
        return value
    if not is_text(value):
        raise refusal(what, "text", value)
    return str(value.items.item()) if isinstance(value, StringArray) else ""


def texts(value: Value, what: str = "The argument") -> list[str]:
    """Each text of a cell or string array, column by column; or each row of a char array."""
    if isinstance(value, StringArray):
        return list(value.items.ravel(order="F"))
    if is_cell(value):
        return [text(item, f"{what}'s content") for item in value.ravel(order="F")]
    if isinstance(value, np.ndarray) and is_char(value) and value.size:
        return char_rows(value)
    return [text(value, what)]


def choice(value: Value, allowed: Iterable[str], what: str = "The option") -> str:
    """One of `allowed`, as spelt there. Letter case is free, and a unique beginning is enough."""
    given, names = text(value, what), list(allowed)
    matches = [name for name in names if name.lower() == given.lower()] or [
        name for name in names if given and name.lower().startswith(given.lower())
    ]
    if len(matches) != 1:
        raise UnsupportedError(f"{what} '{given}'", f"Use one of: {', '.join(names)}.")
    return matches[0]


def options(pairs: Sequence[Value], **defaults: Value) -> dict[str, Value]:
    """Name-value pairs laid over `defaults`. Any other name is refused."""
    if len(pairs) % 2:
        raise MatlabError("Options must come in pairs of name and value.", "MATLAB:badArgument")
    names = [choice(name, defaults) for name in pairs[::2]]
    return defaults | dict(zip(names, pairs[1::2], strict=True))
