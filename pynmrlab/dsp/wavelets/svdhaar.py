"""The first half of Kim, Kim, Lee and Won's method (2003): solvent removal by SVD."""

import numpy as np

from pynmrlab.base.arrays import Array, ComplexArray, IntArray
from pynmrlab.dsp.hankel import in_blocks
from pynmrlab.dsp.hankel_svd import leading_components, values_held
from pynmrlab.dsp.lowrank import cadzow
from pynmrlab.dsp.onset import first_point


def spectrum_without_solvent(fids: Array, remove: int, rows: int, delay: float = 0) -> ComplexArray:
    """fftshift(fft) of the FIDs, less the largest components of their matrices of `rows` rows.

    Kim's Toeplitz matrix is the Hankel matrix upside down, with the same singular values. The
    points inside a filter delay are no sum of lines, so they are left out.
    """
    from scipy import fft

    points, first = fids.shape[-1], first_point(delay)
    lines = cadzow(fids[..., first:], -remove, rows) if remove else fids[..., first:]
    late = np.exp(-2j * np.pi * (first - delay) * fft.fftfreq(points))
    return np.asarray(fft.fftshift(fft.fft(lines, points) * late, axes=-1))


def solvent_components(fids: Array, remove: int, rows: int, delay: float = 0) -> IntArray:
    """For each FID, how many of its `remove` largest components come before one off the solvent."""
    from scipy import fft

    fids = fids[..., first_point(delay) :]
    rows = min(rows, fids.shape[-1] - rows + 1)

    def count(block: Array) -> IntArray:
        values, vectors = leading_components(block, rows, remove)
        peaks = np.abs(fft.fft(vectors, 4 * rows)).argmax(axis=-1) / (4 * rows)
        frequencies = np.minimum(peaks, 1 - peaks) if np.isrealobj(block) else peaks
        # A distorted line's components wave ever faster, by half a cycle along the vector each.
        distances = np.abs((frequencies - frequencies[:, :1] + 0.5) % 1 - 0.5) * rows
        elsewhere = (distances > 1 + np.arange(remove) / 2) & (values > 1e-6 * values[:, :1])
        return np.where(elsewhere.any(axis=1), elsewhere.argmax(axis=1), remove)

    return in_blocks(count, fids, values_held(fids.shape[-1], rows, remove), "svdhaar")
