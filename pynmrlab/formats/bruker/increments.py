"""Which rows of a `ser` were really measured: stopped runs, and sampling schedules."""

import math
from collections.abc import Sequence
from pathlib import Path

from pynmrlab.base import blocks
from pynmrlab.base.arrays import Array, IntArray
from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.formats.bruker.lists import read_schedule
from pynmrlab.formats.bruker.parameters import ParameterFile

_NON_UNIFORM = 2


def schedule_of(
    folder: Path, acqus: ParameterFile, rows: Sequence[int], per_increment: int
) -> IntArray | None:
    """The schedule, with a column for each indirect dimension in loop order; None if uniform."""
    path = folder / "nuslist"
    if acqus.whole("FnTYPE", 0) == _NON_UNIFORM:
        if not path.exists():
            raise NmrlabError(
                f"{path} is missing, and this set was sampled non-uniformly (FnTYPE 2). "
                "Copy the schedule from the spectrometer."
            )
        return read_schedule(path, len(rows))
    try:
        schedule = read_schedule(path, len(rows)) if path.exists() else None
    except NmrlabError:  # left behind by another experiment
        return None
    if schedule is None or len(schedule) * per_increment != math.prod(rows):
        return None
    warn(
        f"{acqus.path.name} does not say that the sampling was non-uniform, but {path} fits the "
        "data and is used. If it does not belong there, move it away and read the set again."
    )
    return schedule


def complete_rows(fids: Array, increment: int, stated: int, room: int, path: Path) -> int:
    """The rows in complete increments. `stated` is what the parameters say, `room` the file."""
    rows = len(fids) - len(fids) % increment
    if not rows:
        raise NmrlabError(
            f"{path} holds {len(fids)} of {stated} FIDs, too few for one increment. "
            "Copy it again from the spectrometer."
        )
    # A measured row has noise. In noise-free data a sine row can be zero, as the first one is.
    telling = 1 if _has_signal(fids, increment - 1, increment) else increment
    measured = rows
    while measured and not _has_signal(fids, measured - telling, measured):
        measured -= increment
    rows = measured or rows
    if rows < max(stated, room):
        warn(
            f"{path} is from a stopped run: {rows} FIDs in complete increments are kept, of "
            f"{stated} in the parameters and {room} in the file."
        )
    return rows


def _has_signal(fids: Array, start: int, stop: int) -> bool:
    return bool(blocks.take(fids, (slice(start, stop),)).any())
