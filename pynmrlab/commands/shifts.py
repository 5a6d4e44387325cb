"""Cutting, reversing and shifting arrays."""

from typing import Annotated, Any

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.commands.registry import command
from pynmrlab.commands.traces import Traces
from pynmrlab.model.kinds import Name, Whole

_Count = Annotated[int, Whole(0)]


@command("arrays", outputs=["y"], usage="y = strip(x, first, last)")
def strip(x: object, first: object = None, last: object = None) -> Any:
    """Keep points first to last of each trace, counted from 1.

    Given text, it is MATLAB's strip: strip(text, [side], [character]).

    Example:
        y = strip(10:10:80, 3, 5)
    """
    if isinstance(x, str):
        return _stripped_text(x, first, last)
    try:
        traces = Traces(x, "strip: x")
    except ValueError:
        raise NmrlabError("strip: x must be a numeric vector or matrix, or text.") from None
    size = traces.data.shape[-1]
    start = Whole(0, size).check(first, "strip: first") or 1
    stop = size if last == 0 else Whole(start, size).check(last, "strip: last")
    return traces.like(traces.data[..., start - 1 : stop].copy())


def _stripped_text(text: str, side: object, character: object) -> str:
    if character is None and isinstance(side, str) and len(side) == 1:
        side, character = None, side
    side = Name("both", "left", "right").check(side or "both", "strip: side")
    if character is not None and not (isinstance(character, str) and len(character) == 1):
        raise NmrlabError("strip takes one character to remove, as in strip(text, 'left', '0').")
    return {"both": text.strip, "left": text.lstrip, "right": text.rstrip}[side](character)


@command("arrays", outputs=["y"])
def rev(x: Traces) -> Array:
    """Reverse each trace.

    Example:
        y = rev([1 2 3])
    """
    return x.like(x.data[..., ::-1].copy())


@command("arrays", outputs=["y"])
def revm(x: Array, dim: Annotated[int, Whole(1, 32)] = 1) -> Array:
    """Reverse a matrix along one of its dimensions: 1 reverses each column, 2 each row.

    Example:
        y = revm([1 2; 3 4], 2)
    """
    return (np.flip(x, dim - 1) if dim <= x.ndim else x).copy()


@command("arrays", outputs=["y"])
def revm2(x: Array) -> Array:
    """Reverse both the columns and the rows of a matrix.

    Example:
        y = revm2([1 2; 3 4])
    """
    return revm(revm(x, 1), 2)


@command("arrays", outputs=["y"])
def shl(x: Traces, n: _Count = 1) -> Array:
    """Shift each trace n points towards its start, and fill its end with zeros.

    Example:
        y = shl([1 2 3 4], 1)
    """
    shifted = np.zeros_like(x.data)
    shifted[..., : max(0, x.data.shape[-1] - n)] = x.data[..., n:]
    return x.like(shifted)


@command("arrays", outputs=["y"])
def shr(x: Traces, n: _Count = 1) -> Array:
    """Shift each trace n points towards its end, and fill its start with zeros.

    Example:
        y = shr([1 2 3 4], 1)
    """
    shifted = np.zeros_like(x.data)
    shifted[..., n:] = x.data[..., : max(0, x.data.shape[-1] - n)]
    return x.like(shifted)


@command("arrays", outputs=["y"])
def cshl(x: Traces, n: int = 1) -> Array:
    """Shift each trace n points towards its start; those that fall off come back at its end.

    Example:
        y = cshl([1 2 3 4], 1)
    """
    return cshr(x, -n)


@command("arrays", outputs=["y"])
def cshr(x: Traces, n: int = 1) -> Array:
    """Shift each trace n points towards its end; those that fall off come back at its start.

    Example:
        y = cshr([1 2 3 4], 1)
    """
    return x.like(np.roll(x.data, n % x.data.shape[-1], axis=-1))


@command("arrays", outputs=["y"])
def transm(x: Array) -> Array:
    """Transpose and conjugate a matrix, as ctranspose does.

    Example:
        y = transm([1 2i; 3 4])
    """
    if x.ndim > 2:
        raise NmrlabError("transm takes a matrix. For more dimensions use permute or xyztranspose.")
    return np.array(x.T.conj())
