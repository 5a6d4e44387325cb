"""Quick refusals of values that memory or the stack cannot hold."""

import math
import os
from collections.abc import Iterable
from functools import cache

import numpy as np

from pynmrlab.matlab.errors import MatlabError

_ASSUMED_MEMORY = 16 * 2**30
_MOST_DIMENSIONS = 32
_DEEPEST_CELL = 500
_SMALL_CELL = 64


@cache
def largest_array_bytes() -> int:
    """Half of the computer's memory: any use of an array needs room for a second one."""
    try:
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") // 2
    except (AttributeError, ValueError, OSError):
        return _ASSUMED_MEMORY // 2


def check_size(shape: Iterable[float], item_bytes: int = 8) -> None:
    """Refuse an array of this shape unless it fits. Call it before allocating."""
    lengths = [float(length) for length in shape]
    if len(lengths) > _MOST_DIMENSIONS:
        raise MatlabError(
            f"An array may have {_MOST_DIMENSIONS} dimensions, not {len(lengths)}.",
            "MATLAB:array:SizeLimitExceeded",
        )
    needed = math.prod(lengths) * item_bytes
    if not needed <= largest_array_bytes():
        size = "x".join(f"{length:.15g}" for length in lengths)
        raise MatlabError(
            f"A {size} array needs {needed / 2**30:.4g} GB, more than the limit of "
            f"{largest_array_bytes() / 2**30:.3g} GB on this computer. Check the sizes.",
            "MATLAB:array:SizeLimitExceeded",
        )


def check_nesting(value: object) -> None:
    """Refuse a chain of cells within cells, which would overflow the stack as NumPy frees it.

    Only small cells are followed, so that the check costs next to nothing.
    """
    level = [value]
    for _ in range(_DEEPEST_CELL):
        cells = {id(v): v for v in level if type(v) is np.ndarray and v.dtype.hasobject}
        if not cells:
            return
        level = [item for cell in cells.values() if cell.size <= _SMALL_CELL for item in cell.flat]
    raise MatlabError(
        f"The cell is nested more than {_DEEPEST_CELL} deep. Append with c{{end+1}} = x.",
        "MATLAB:recursionLimit",
    )
