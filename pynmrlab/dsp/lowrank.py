"""Cadzow's noise and signal suppression, and solvent removal, by SVD of the Hankel matrix."""

import math
from typing import Literal

import numpy as np

from pynmrlab.base.arrays import Array, ComplexArray, IntArray, RealArray
from pynmrlab.dsp.exponentials import fit_amplitudes
from pynmrlab.dsp.hankel import Hankel, in_blocks
from pynmrlab.dsp.hankel_svd import (
    RESOLUTION,
    all_singular_values,
    leading_components,
    values_held,
)
from pynmrlab.dsp.signal_count import count_components

_CADZOW = "Cadzow"


def column_count(points: int, fraction: float) -> int:
    """The columns of NMRLab's Hankel matrix."""
    return math.ceil(fraction * points)


def full_rank(points: int, columns: int) -> int:
    """The shorter side of the matrix. Its transpose is a Hankel matrix too, of equal rank."""
    return min(columns, points - columns + 1)


def cadzow(traces: Array, signals: int | Literal["auto"], columns: int, passes: int = 1) -> Array:
    """Keep the `signals` largest components, or remove them if negative (Cadzow, 1988).

    Each pass lowers the rank of the matrix, and averages its anti-diagonals into a trace again.
    """
    points = traces.shape[-1]
    columns = full_rank(points, columns)

    def work(block: Array) -> Array:
        ranks = count_components(block) if signals == "auto" else np.full(len(block), abs(signals))
        kept = block
        for _ in range(passes):
            kept = _averaged(kept, columns, np.minimum(ranks, columns))
        return block - kept if signals != "auto" and signals < 0 else kept

    usual_rank = 16 if signals == "auto" else abs(signals)
    return in_blocks(work, traces, values_held(points, columns, usual_rank), _CADZOW)


def _averaged(traces: Array, columns: int, ranks: IntArray) -> Array:
    rank = int(ranks.max(initial=1))
    right = leading_components(traces, columns, rank)[1]
    right = right * (np.arange(rank) < ranks[:, None])[:, :, None]
    hankel = Hankel(traces, columns)
    return hankel.average(hankel.correlate(right), right)


def cadzow_edges(traces: Array, signals: int, columns: int) -> Array:
    """NMRLab's form: the first column of the low-rank matrix, continued by its last row."""
    points = traces.shape[-1]
    shorter = full_rank(points, columns)

    def work(block: Array) -> Array:
        right = leading_components(block, shorter, abs(signals))[1]
        left = Hankel(block, shorter).correlate(right)
        if shorter < columns:
            left, right = right, left
        first_column = np.einsum("bki,bk->bi", left, right[:, :, 0])
        last_row = np.einsum("bk,bkj->bj", left[:, :, -1], right[:, :, 1:])
        kept = np.concatenate([first_column, last_row], axis=1)
        return block - kept if signals < 0 else kept

    return in_blocks(work, traces, values_held(points, shorter, abs(signals)), _CADZOW)


def singular_values(traces: Array, columns: int, count: int | None = None) -> RealArray:
    """The `count` largest singular values of each trace's matrix, by default all."""
    points = traces.shape[-1]
    columns = full_rank(points, columns)

    def work(block: Array) -> RealArray:
        if count is None:
            return all_singular_values(block, columns)
        return leading_components(block, columns, count)[0]

    return in_blocks(work, traces, values_held(points, columns, count or columns), _CADZOW)


def most_components(points: int) -> int:
    """The most lines that `remove_band` can fit."""
    return points // 2 - 1


def usual_half_band(spectral_width: float) -> float:
    """How far the solvent's band reaches from the carrier, in Hz, unless the user says."""
    return min(50.0, 0.04 * spectral_width)


def remove_band(traces: Array, low: float, high: float, components: int) -> Array:
    """Fit `components` lines, and subtract those from `low` to `high` cycles per point.

    This is HSVD (Barkhuijsen, de Beer and van Ormondt, 1987).
    """
    points = traces.shape[-1]

    def work(block: Array) -> Array:
        poles = _poles(block, components)
        amplitudes, shapes = fit_amplitudes(block, poles, used=poles != 0)
        frequencies = np.angle(poles) / (2 * np.pi)
        inside = (low <= frequencies) & (frequencies <= high)
        if np.isrealobj(block):  # a real line is a pair of opposite frequencies
            inside |= (low <= -frequencies) & (-frequencies <= high)
        band: Array = ((amplitudes * inside)[:, None] @ shapes)[:, 0]
        rest: Array = block - (band.real if np.isrealobj(block) else band)
        return rest

    held = values_held(points, points // 2, components)
    return in_blocks(work, traces, held, "SVD solvent removal")


def _poles(traces: Array, components: int) -> ComplexArray:
    """The factors by which one step in time multiplies the lines; 0 where there are fewer lines."""
    values, vectors = leading_components(traces, traces.shape[1] // 2, components)
    vectors = vectors * (values > RESOLUTION * values[:, :1])[:, :, None]
    earlier = vectors[:, :, :-1].conj().transpose(0, 2, 1)
    overlap = vectors[:, :, :-1] @ earlier
    shift = vectors[:, :, 1:] @ earlier @ np.linalg.pinv(overlap, 1e-12, hermitian=True)
    return np.linalg.eigvals(shift).astype(complex)
