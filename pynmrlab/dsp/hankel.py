"""The Hankel matrices H[i, j] = x[i + j] of a block of traces, used without being formed."""

from collections.abc import Callable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from pynmrlab.base.arrays import Array, RealArray
from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.parallel import map_traces, one_blas_thread

_BLOCK_VALUES = 2**20
_MOST_TRACES = 512
_ROWS_AT_ONCE = 2048


def in_blocks(function: Callable[[Array], Array], traces: Array, values: int, label: str) -> Array:
    """Run a function of (batch, points) double-precision blocks on all cores.

    `values` is about how many numbers the function holds per trace; it bounds the memory.
    """

    def checked(block: Array) -> Array:
        if not np.isfinite(block).all():
            raise NmrlabError(f"{label}: the data hold NaN or Inf. Replace those points first.")
        return function(np.ascontiguousarray(block, complex if np.iscomplexobj(block) else float))

    size = min(max(_BLOCK_VALUES // values, 1), _MOST_TRACES)
    with one_blas_thread():
        return map_traces(checked, traces, size, label)


def peak_size(traces: Array) -> RealArray:
    """A (batch, 1) divisor that brings each trace to size 1, so that its square is in range."""
    peak = abs(traces).max(axis=-1, keepdims=True)
    return np.where(peak > np.finfo(float).tiny, peak, 1.0)


class Hankel:
    """Products with the matrices of (batch, points) traces, each a correlation done by FFT."""

    def __init__(self, traces: Array, columns: int) -> None:
        from scipy import fft

        self.traces = traces
        self.columns = columns
        self.rows = traces.shape[1] - columns + 1
        real = np.isrealobj(traces)
        self._size = fft.next_fast_len(traces.shape[1], real=real)
        self._forward, self._inverse = (fft.rfft, fft.irfft) if real else (fft.fft, fft.ifft)
        self._spectra = self._forward(traces, self._size)[:, None]

    def correlate(self, vectors: Array) -> Array:
        """H·conj(v) for (batch, count, columns) vectors; Hᵀ·conj(v) for (batch, count, rows)."""
        spectra = self._forward(vectors, self._size)
        np.conjugate(spectra, out=spectra)
        spectra *= self._spectra
        products: Array = self._inverse(spectra, self._size, overwrite_x=True)
        return products[..., : self.traces.shape[1] - vectors.shape[-1] + 1]

    def gram(self) -> Array:
        """Hᵀ·conj(H), as (batch, columns, columns)."""
        gram = np.empty((len(self.traces), self.columns, self.columns), self.traces.dtype)
        gram[:, :, 0] = self.correlate(self.traces[:, None, : self.rows])[:, 0]
        gram[:, 0] = gram[:, :, 0].conj()
        # One step down a diagonal, the sum loses its first product and gains a last one.
        lost, gained = self.traces[:, : self.columns - 1], self.traces[:, self.rows :]
        change = gained[:, :, None] * gained[:, None].conj()
        change -= lost[:, :, None] * lost[:, None].conj()
        for row in range(1, self.columns):
            np.add(gram[:, row - 1, :-1], change[:, row - 1], out=gram[:, row, 1:])
        return gram

    def average(self, left: Array, right: Array) -> Array:
        """The mean of each anti-diagonal of the sum of left[k]·right[k]ᵀ, as traces."""
        points = self.traces.shape[1]
        spectra = self._forward(left, self._size)
        spectra *= self._forward(right, self._size)
        sums: Array = self._inverse(spectra.sum(axis=1), self._size)[:, :points]
        from_end = np.minimum(np.arange(1, points + 1), np.arange(points, 0, -1))
        means: Array = sums / np.minimum(from_end, min(self.rows, self.columns))
        return means


def triangular_factor(traces: Array, columns: int) -> Array:
    """R of H = QR. It has H's singular values and least-squares solutions, to full precision."""
    matrices = sliding_window_view(traces, columns, axis=-1)
    factor = matrices[:, :0]
    for start in range(0, matrices.shape[1], _ROWS_AT_ONCE):
        stacked = np.concatenate([factor, matrices[:, start : start + _ROWS_AT_ONCE]], axis=1)
        factor = np.asarray(np.linalg.qr(stacked, mode="r"))
    return factor
