"""Time-domain filters for an offset, and for a solvent line on the carrier."""

import math

import numpy as np

from pynmrlab.base.arrays import Array, RealArray
from pynmrlab.base.errors import NmrlabError


def subtract_offset(fids: Array, points: int, *, delay: float = 0.0) -> Array:
    """Subtract the mean of the last `points` from each FID, after the filter's delay."""
    result = fids.copy()
    result[..., math.ceil(delay) :] -= fids[..., -points:].mean(axis=-1, keepdims=True)
    return result


def subtract_polynomial(fids: Array, order: int, *, delay: float = 0.0) -> Array:
    """Subtract the least-squares polynomial from each FID (Callaghan and others, 1984)."""
    # The points inside the filter delay hold no signal, and would drag the fit towards zero.
    start = round(delay)
    points = fids.shape[-1] - start
    if order + 1 >= points:
        raise NmrlabError(
            f"smo's order is {order}, which would remove everything from {max(points, 0)} points. "
            "Lower it."
        )
    basis = np.linalg.qr(np.polynomial.legendre.legvander(np.linspace(-1, 1, points), order))[0]
    result = fids.copy()
    result[..., start:] -= result[..., start:] @ basis @ basis.T
    return result


def subtract_running_mean(
    fids: Array, half_width: int, extrapolation: int, *, sine: bool = False, delay: float = 0.0
) -> Array:
    """Subtract each FID's weighted running mean (Marion, Ikura and Bax, 1989).

    At the ends, where the kernel does not fit, the mean continues with the slope that it has over
    `extrapolation` points.
    """
    start = round(delay)
    points = fids.shape[-1] - start
    if 2 * half_width + 1 > points:
        raise NmrlabError(
            f"sol's half-width is {half_width}, too wide for {max(points, 0)} points. "
            f"Give at most {max(points - 1, 0) // 2}."
        )
    mean = _convolved(fids[..., start:], _kernel(half_width, sine))
    span = min(extrapolation, mean.shape[-1] - 1)
    steps = np.arange(1, half_width + 1) / max(span, 1)
    first, last = mean[..., :1], mean[..., -1:]
    before = first + (first - mean[..., span, None]) * steps[::-1]
    after = last + (last - mean[..., -1 - span, None]) * steps
    result = fids.copy()
    result[..., start:] -= np.concatenate([before, mean, after], axis=-1)
    return result


def _kernel(half_width: int, sine: bool) -> RealArray:
    steps = np.arange(-half_width, half_width + 1)
    if sine:
        kernel = np.cos(steps * np.pi / (2 * half_width + 2))
    else:
        kernel = np.exp(-4 * (steps / half_width) ** 2)
    return np.asarray(kernel / kernel.sum())


def _convolved(traces: Array, kernel: RealArray) -> Array:
    """The part of the convolution where the kernel lies wholly inside the trace."""
    points = traces.shape[-1]
    size = 1 << (points - 1).bit_length()
    whole = np.fft.ifft(np.fft.fft(traces, size) * np.fft.fft(kernel, size))
    inside = whole[..., len(kernel) - 1 : points]
    return inside if np.iscomplexobj(traces) else inside.real
