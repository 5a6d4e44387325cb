"""The pipeline's SVD steps: SMO = svdsol, and CADZOW."""

from typing import Literal

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.dsp import lowrank, onset
from pynmrlab.dsp.signal_count import FEWEST_POINTS
from pynmrlab.model.proc import Proc
from pynmrlab.processing.signal import Signal

_RINGING_POINTS = 8


def remove_solvent(traces: Array, proc: Proc, signal: Signal) -> Array:
    """Subtract the lines that lie within the band of SVDSOL."""
    first = _first_point(traces, signal, "SMO svdsol")
    low, high = _band(proc, signal)
    # One setting serves every length, so that TDEFF or a short dimension needs no other.
    components = min(int(proc.SVDSOL[2]), (traces.shape[-1] - first) // 3)
    rest = lowrank.remove_band(traces[:, first:], low, high, components)
    return onset.subtract_lines(traces, rest, signal.delay)


def reduce_rank(traces: Array, proc: Proc, signal: Signal) -> Array:
    """Keep, or remove, the largest components of the points after the filter delay."""
    first = _first_point(traces, signal, "CADZOW")
    signals: int | Literal["auto"] = "auto" if isinstance(proc.CADZOW, str) else proc.CADZOW
    keeping = signals == "auto" or signals > 0
    if keeping:
        # Here the filter rings most. Pure lines in place of these points would lift the baseline.
        first += min(_RINGING_POINTS, first, traces.shape[-1] - first - FEWEST_POINTS)
    points = traces.shape[-1] - first
    columns = lowrank.column_count(points, 1 / 3)
    if signals != "auto" and abs(signals) > columns:
        raise NmrlabError(
            f"CADZOW is {signals} in dimension {signal.dimension}, too many for {points} points. "
            f"Give 1 to {columns} (negative to remove them), or auto."
        )
    rest = lowrank.cadzow(traces[:, first:], signals, columns)
    if keeping:
        return np.concatenate([traces[:, :first], rest], axis=1)
    return onset.subtract_lines(traces, rest, signal.delay)


def _first_point(traces: Array, signal: Signal, setting: str) -> int:
    first = onset.first_point(signal.delay)
    if traces.shape[-1] - first < FEWEST_POINTS:
        raise NmrlabError(
            f"{setting} needs at least {FEWEST_POINTS} points, and dimension {signal.dimension} "
            f"has {max(traces.shape[-1] - first, 0)}. Turn it off there."
        )
    return first


def _band(proc: Proc, signal: Signal) -> tuple[float, float]:
    """The band's limits in cycles per point."""
    limits = proc.SVDSOL[:2]
    lowest, width = (0.0, 0.5) if signal.real else (-0.5, 1.0)
    if not any(limits):
        half = lowrank.usual_half_band(width * signal.rate) / signal.rate
        carrier = lowest + width / 2
        return carrier - half, carrier + half
    low, high = sorted(signal.frequency(ppm) / signal.rate for ppm in limits)
    if low == high or high < lowest or low > lowest + width:
        raise NmrlabError(
            f"SVDSOL's band, {limits[0]:g} to {limits[1]:g} ppm, covers none of dimension "
            f"{signal.dimension}. Give limits on both sides of the solvent, or 0 0 for the carrier."
        )
    return low, high
