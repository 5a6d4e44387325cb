"""Mistakes that a transform would otherwise turn into a wrong spectrum without a word."""

from collections.abc import Collection

import numpy as np

from pynmrlab.base import blocks
from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.model.axis import Grid
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.nuclei import standard_name
from pynmrlab.model.proc import Solvent
from pynmrlab.processing.provenance import as_made

_BEYOND_WATER = 5.5  # ppm


def check_orientation(dataset: Dataset) -> None:
    points, rows = dataset.ACQUS[0].TD // 2, dataset.ACQUS[1].TD
    if dataset.ACQUS[0].DIM == 2 and points != rows and dataset.SER.shape == (rows, points):
        raise NmrlabError(
            f"SER is {rows}x{points}, but ACQUS has {rows} FIDs of {points} points. "
            "FIDs belong in columns: transpose it with .'"
        )


def check_finite(dataset: Dataset, transformed: Collection[int]) -> None:
    """A transform spreads one bad value over its whole dimension, so one point of each will do."""
    spectrum = dataset.spectrum()
    index = tuple(slice(1 if k in transformed else None) for k in range(spectrum.ndim, 0, -1))
    if not np.isfinite(blocks.take(spectrum, index)).all():
        raise NmrlabError(
            "The spectrum comes out as NaN or Inf. Replace such values in SER; "
            "or if it has none, look in edp for a value that is far too large."
        )


def warn_of_misplaced_notch(dataset: Dataset) -> None:
    """Amide experiments often have the carrier among the peaks, where a notch would eat them."""
    proc = dataset.PROC[0]
    carrier = Grid(*proc.GRID).carrier_ppm
    is_on_carrier = proc.SMO and not (proc.SMO == Solvent.SVDSOL and any(proc.SVDSOL[:2]))
    if is_on_carrier and standard_name(dataset.ACQUS[0].NUC) == "1H" and carrier > _BEYOND_WATER:
        warn(
            f"SMO removes what lies at the carrier, which is at {carrier:.2f} ppm and not on "
            "water. For water, type: edp 1 SMO svdsol SVDSOL [4.5 4.9]"
        )


def warn_of_stale_peaks(dataset: Dataset) -> None:
    """PEAK outlives a transform, as its labels are work; but some settings move the peaks."""
    if not dataset.PEAK.NUM:
        return
    try:
        earlier = as_made(dataset).PROC
    except NmrlabError:  # the history does not fit the data any more
        return
    if any(
        (a.INC, a.REVERT) != (b.INC, b.REVERT)
        for a, b in zip(earlier, dataset.PROC[: dataset.dimensions], strict=False)
    ):
        warn("PEAK was picked with another INC or REVERT, and no longer fits. Run pp again.")
