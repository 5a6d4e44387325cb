"""Whether a spectrum follows from its raw data and its history."""

import math
from typing import NamedTuple

import numpy as np

from pynmrlab.base import blocks
from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.model import history
from pynmrlab.model.dataset import Dataset

# Of the tallest point. Another machine rounds otherwise, and prediction or an SVD magnifies that.
TOLERANCE = 1e-6
_DATA_FIELDS = ("SER", "MAT", "ACQUS", "AXES")


class Verdict(NamedTuple):
    """`text` is a clause for the user."""

    text: str
    is_fault: bool = False


def audit(dataset: Dataset) -> Verdict:
    """Replay the history, unless it shows that MAT cannot follow."""
    from pynmrlab.processing.replay import replay

    steps = dataset.HISTORY
    start = history.last_transform(steps)
    if history.is_edited(steps):
        return Verdict(f"{_edited(steps[start or 0 :])} edited by hand, so there is no replay")
    if not dataset.MAT.size:
        return Verdict("there is no MAT yet")
    if start is None:
        return Verdict("MAT was read from a file, so there is no replay")
    try:
        replayed = replay(dataset).MAT
    except NmrlabError as error:
        return Verdict(f"the history cannot be replayed ({str(error).rstrip('.')})", True)
    if replayed.shape != dataset.MAT.shape:
        return Verdict("MAT does not follow from SER: the replay has another size", True)
    difference = _relative_difference(dataset.MAT, replayed)
    if not difference <= TOLERANCE:
        return Verdict(
            f"MAT does not follow from SER: it is off by {difference:.2g} of its height", True
        )
    text = "MAT follows from SER " + ("within rounding" if difference else "exactly")
    if any(step.kind == history.EDIT for step in steps):
        text += f", but {_edited(steps)} edited by hand before the transform"
    return Verdict(text)


def _edited(steps: tuple[history.Step, ...]) -> str:
    fields = {str(step.parameters.get("field")) for step in steps if step.kind == history.EDIT}
    names = [name for name in _DATA_FIELDS if name in fields] or ["the data"]
    return " and ".join(names) + (" were" if len(names) > 1 else " was")


def _relative_difference(stored: Array, replayed: Array) -> float:
    worst = tallest = 0.0
    for index in blocks.slabs(stored, values=blocks.slab_bytes() // 64):
        a, b = blocks.take(stored, index), blocks.take(replayed, index)
        finite = np.isfinite(a) & np.isfinite(b)
        if not np.array_equal(a[~finite], b[~finite], equal_nan=True):
            return math.inf
        worst = max(worst, float(np.abs(a - b).max(initial=0, where=finite)))
        tallest = max(tallest, float(np.abs(a).max(initial=0, where=finite)))
    return worst / tallest if tallest else math.inf if worst else 0.0
