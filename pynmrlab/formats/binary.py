"""Reading a file of equal records within the memory budget."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from pynmrlab.base import blocks
from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.progress import progress

_READ_BYTES = 8 * 2**20


def records(path: Path, start: int, layout: np.dtype, count: int) -> Iterator[tuple[slice, Array]]:
    """`count` records from byte `start` on, some at a time, each lot with its place among all."""
    step = max(1, min(_READ_BYTES, blocks.slab_bytes()) // layout.itemsize)
    with path.open("rb") as file, progress("Reading", count) as advance:
        file.seek(start)
        for first in range(0, count, step):
            wanted = min(step, count - first)
            raw = file.read(wanted * layout.itemsize)
            if len(raw) < wanted * layout.itemsize:
                raise NmrlabError(f"{path} became shorter while it was read. Read it again.")
            yield slice(first, first + wanted), np.frombuffer(raw, layout)
            advance(wanted)


def finite(values: Array, path: Path) -> Array:
    """The values that were read from `path`, if all are numbers."""
    if not np.isfinite(values).all():
        raise NmrlabError(f"{path} holds values that are no numbers. It is damaged; copy it again.")
    return values
