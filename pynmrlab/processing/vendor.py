"""Whether the first spectrum of a set is the one that the spectrometer stored."""

import math
from collections.abc import Callable

import numpy as np

from pynmrlab.base import blocks
from pynmrlab.base.arrays import Array, IntArray
from pynmrlab.model import history
from pynmrlab.model.axis import axis_of
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.proc import Solvent
from pynmrlab.processing.correlation import correlation

# A phase error of 26 degrees brings the correlation down to this.
AGREEMENT = 0.9
_MOST_TRACES = 32
# The vendor's solvent filters differ from ours within this many of their widths of the carrier.
_FILTER_WIDTHS = 3
_EDGE = 0.03


def is_as_read(dataset: Dataset) -> bool:
    """Whether the set was never transformed, and neither its data nor its PROC was changed."""
    return not any(
        step.kind not in (history.READ, history.SETTING)
        or step.command in ("edp", "xfall")
        or str(step.parameters.get("field")).startswith("PROC")
        for step in dataset.HISTORY
    )


def agreement(dataset: Dataset, stored_rows: Callable[[IntArray], Array]) -> float:
    """The correlation of MAT's strongest traces with the same ones of the stored spectrum.

    It is 1 if MAT leaves nothing to compare.
    """
    spectrum, usable = dataset.spectrum().real, _usable(dataset)
    cube = spectrum[(None,) * (3 - spectrum.ndim)]
    spans = np.zeros(cube.shape[:-1])
    runs = np.flatnonzero(np.diff(usable, prepend=False, append=False)).reshape(-1, 2)
    for index in blocks.slabs(cube, whole=[-1]):
        block = blocks.take(cube, index)
        for start, stop in runs:
            spans[index[:-1]] += np.ptp(block[..., start:stop], axis=-1)
    if not spans.any():
        return 1.0
    numbers = np.sort(np.argsort(spans, axis=None)[-_MOST_TRACES:])
    ours = cube[np.unravel_index(numbers, spans.shape)]
    return correlation(ours, stored_rows(numbers), usable)


def _usable(dataset: Dataset) -> Array:
    """The points of dimension 1 but for the digital filter's edges and a filtered solvent."""
    acqus, distance = dataset.ACQUS[0], abs(axis_of(dataset, 1).fractions - 0.5)
    band = -math.inf
    if dataset.PROC[0].SMO != Solvent.NONE:
        ppm = acqus.PROCS.get("BCFW")
        band = _FILTER_WIDTHS * ppm * acqus.SFO1 / acqus.SW_h if isinstance(ppm, int | float) else 0
        band = min(max(band, _EDGE), 0.25)
    return np.asarray((distance > band) & (distance < 0.5 - _EDGE))
