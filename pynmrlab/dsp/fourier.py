"""Fourier and Hilbert transforms and phases, with point 0 at the spectrum's left edge."""

import numpy as np

from pynmrlab.base.arrays import Array, ComplexArray, RealArray


def centring(points: int, size: int) -> Array:
    """Factors on the time points that do the work of `fftshift` on a spectrum of `size`."""
    steps = np.arange(points)
    if size % 2 == 0:
        return 1.0 - 2.0 * (steps % 2)
    return np.exp(2j * np.pi * (steps * (size // 2) % size) / size)


def weighted_transform(signals: Array, weights: Array, size: int) -> ComplexArray:
    """The transform of (traces, points) signals times `weights`, zero filled to `size`."""
    spectra = np.empty((len(signals), size), np.complex128)
    np.multiply(signals, weights, out=spectra[:, : signals.shape[1]])
    spectra[:, signals.shape[1] :] = 0
    return np.fft.fft(spectra, out=spectra)


def real_transform(signals: RealArray, size: int) -> ComplexArray:
    """The spectrum of real (TPPI) signals, from zero frequency up to half their rate."""
    return np.fft.rfft(signals, 2 * size)[..., :size]


def phase_factors(fractions: RealArray, ph0: float, ph1: float, delay: float = 0.0) -> ComplexArray:
    """exp(-i(ph0 + ph1·k/N)), in degrees, and the ramp that removes a filter's delay in points.

    The ramp pivots on the left edge, as Bruker's does; a true time shift would pivot on the
    carrier, and differ by a constant.
    """
    return np.exp(-1j * np.radians(ph0 + (ph1 - 360 * delay) * fractions))


def from_real_part(spectra: RealArray) -> ComplexArray:
    """The complex spectra that have these real parts and belong to signals starting at time zero.

    This is exact only for signals that were zero filled to at least twice their length.
    """
    size = spectra.shape[-1]
    signals = np.fft.ihfft(spectra)
    signals[..., 1 : (size + 1) // 2] *= 2
    return spectra + 1j * np.fft.fft(signals, size).imag
