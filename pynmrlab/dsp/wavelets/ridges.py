"""The Morlet transform of a FID: its ridges, and the lines that they belong to.

Time is in points and frequency in radians per point. The wavelet's width is free, where the paper
ties it to the scale ω0/ω. So lines on the carrier, and on either side of it, are like any other.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from pynmrlab.base.arrays import Array, ComplexArray, RealArray

# The wavelet is cut off at this many widths from its centre, which is also the edge cone.
CONE = 4.5
_SPAN = int(2 * CONE)
# Above the side lobes that the cut leaves, relative to the largest point under the wavelet.
_LEAKAGE = 3e-5
LEAST_POINTS = 32


def wrapped(frequency: Array | float) -> Array:
    """The alias of a frequency that lies between -π and π."""
    return np.asarray((frequency + np.pi) % (2 * np.pi) - np.pi)


@lru_cache(64)
def envelope(width: int) -> RealArray:
    """The wavelet's Gaussian, summing to 1, so that a ridge is in the units of the FID."""
    gaussian = np.exp(-0.5 * ((np.arange(_SPAN * width) - (_SPAN * width - 1) / 2) / width) ** 2)
    return np.asarray(gaussian / gaussian.sum())


def widest(points: int) -> int:
    """The largest width that leaves four points of a ridge outside the edge cones."""
    return max(points // (_SPAN + 3), 1)


def ridge(demodulated: Array, width: int) -> ComplexArray:
    """The transform of (..., points) at zero frequency, once per width, outside the edge cones."""
    blocks = demodulated.shape[-1] // width
    rows = demodulated[..., : blocks * width].reshape(*demodulated.shape[:-1], blocks, width)
    products = rows @ envelope(width).reshape(_SPAN, width).T
    count = blocks - _SPAN + 1
    return np.asarray(sum(products[..., piece : piece + count, piece] for piece in range(_SPAN)))


def ridge_centres(count: int, width: int) -> RealArray:
    """The times of the first `count` points of a ridge."""
    return np.arange(count) * width + (_SPAN * width - 1) / 2


def scalogram(fid: Array, width: int, times: int = 300) -> tuple[RealArray, RealArray]:
    """Times, and the modulus there as (times, frequencies), from -π up to but without π."""
    from scipy import fft

    window = envelope(width)
    centres = np.arange(0, len(fid), max(len(fid) // times, 1))
    padded = np.pad(fid, len(window) // 2 + 1)
    frames = padded[centres[:, None] + np.arange(len(window)) + 1] * window
    size = 2 * fft.next_fast_len(max(len(window), 256))
    return centres.astype(float), np.abs(fft.fftshift(fft.fft(frames, size), axes=-1))


def noise_level(fid: Array, width: int) -> float:
    """The noise in a real part of the FID, from the gaps between the lines under one wavelet."""
    return _noise_of(_first_spectrum(fid, width), width)


def _first_spectrum(fid: Array, width: int) -> RealArray:
    """The modulus at all frequencies, at the first time outside the edge cone."""
    from scipy import fft

    window = envelope(width)
    return np.asarray(np.abs(fft.fft(fid[: len(window)] * window, fft.next_fast_len(64 * width))))


def _noise_of(spectrum: RealArray, width: int) -> float:
    return float(np.median(spectrum) / math.sqrt(2 * math.log(2)) / np.linalg.norm(envelope(width)))


@dataclass(frozen=True)
class Sighting:
    """A ridge, at the width where it stands out best from the noise."""

    frequency: float
    width: int
    modulus: float

    @property
    def significance(self) -> float:
        return self.modulus * math.sqrt(self.width)


def find_ridges(fid: Array) -> list[Sighting]:
    """The ridges above the noise. Wide wavelets part close lines, narrow ones see broad lines."""
    found: list[Sighting] = []
    width = widest(len(fid))
    noise = 0.0
    while width >= 2:
        spectrum = _first_spectrum(fid, width)
        # The noise of a FID that was windowed is larger near its start.
        if width >= 8 or not noise:
            noise = max(noise, _noise_of(spectrum, width))
        known = np.array([sighting.frequency for sighting in found])
        for peak in _peaks(fid, spectrum, width, noise):
            distances = np.abs(wrapped(known - peak.frequency)) * width
            near = np.flatnonzero(distances < 2.5)
            if not len(near):
                found.append(peak)
            elif len(near) == 1 and distances[near[0]] < 0.5:
                found[near[0]] = max(found[near[0]], peak, key=lambda seen: seen.significance)
        width = int(width / 1.5)
    return found


def _peaks(fid: Array, spectrum: RealArray, width: int, noise: float) -> list[Sighting]:
    from scipy.signal import find_peaks

    unit = noise * float(np.linalg.norm(envelope(width)))
    # Noise reaches this in about one FID in a thousand.
    least = unit * math.sqrt(2 * math.log(1000 * len(fid)))
    least = max(least, _LEAKAGE * float(np.abs(fid[: _SPAN * width]).max()))
    # Starting from the lowest point keeps a line at the carrier in one piece.
    start = int(spectrum.argmin())
    peaks, _ = find_peaks(np.roll(spectrum, -start), height=least, prominence=least / 2)
    return [
        Sighting(
            float(wrapped(2 * np.pi * peak / len(spectrum))),
            width,
            float(spectrum[peak]),
        )
        for peak in (peaks + start) % len(spectrum)
    ]
