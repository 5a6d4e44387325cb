"""Quick refusals of arrays that cannot fit in memory."""

import math
import os
from collections.abc import Iterable
from functools import cache

from pynmrlab.matlab.errors import MatlabError

_ASSUMED_MEMORY = 16 * 2**30
_MOST_DIMENSIONS = 32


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
