"""The phase of each line in complex spectra, read off its symmetry.

A symmetric line of phase p obeys z(c + x) = exp(2ip)·conj(z(c - x)) about its centre c, so the sum
of z(c + x)·z(c - x) has the angle 2p whatever the line's sign or shape. Lines are sought in second
differences at every dyadic scale: these drop the baseline and the neighbours' tails, and at some
scale a broad line, a multiplet or a badly shimmed line looks like one symmetric line.
"""

from typing import NamedTuple

import numpy as np

from pynmrlab.base.arrays import ComplexArray, RealArray

_REACH = 6
_LEAST_POINTS = 24
_THRESHOLD = 5.0
_MOST_LINES = 3000
# No line counts as more symmetric than this, or one lucky line would outvote all others.
_LEAST_ASYMMETRY = 0.005
# The lower quartile of the magnitude of complex noise, in standard deviations.
_QUARTILE = 0.7585


class Lines(NamedTuple):
    """Each line's position, its phase in radians, and how far that can be trusted."""

    position: RealArray
    phase: RealArray
    weight: RealArray


def line_phases(spectra: ComplexArray, positions: RealArray, trust: RealArray) -> Lines:
    """The lines of (traces, points) spectra. `trust` has a factor on the weights of each trace."""
    found: list[RealArray] = [np.empty((3, 0))]
    # Noise-free data has ripples of rounding and truncation, which are no lines.
    floor = 1e-5 * abs(spectra).max(initial=0)
    while spectra.shape[1] >= _LEAST_POINTS:
        curvature = 2 * spectra[:, 2:-2] - spectra[:, 4:] - spectra[:, :-4]
        found.append(_lines_at_one_scale(curvature, positions[2:-2], trust, floor))
        spectra, positions = _halved(spectra), positions[2:-2:2]
    return Lines(*np.concatenate(found, axis=1))


def _halved(z: ComplexArray) -> ComplexArray:
    inner = 4 * (z[:, 1:-3:2] + z[:, 3:-1:2]) + 6 * z[:, 2:-2:2]
    return (z[:, :-4:2] + z[:, 4::2] + inner) * (1 / 16)


def _lines_at_one_scale(
    curvature: ComplexArray, positions: RealArray, trust: RealArray, floor: float
) -> RealArray:
    sizes = abs(curvature)
    sample = sizes.ravel()[:: sizes.size // 4000 | 1]
    noise = max(np.partition(sample, len(sample) // 4)[len(sample) // 4] / _QUARTILE, floor)
    inner = sizes[:, _REACH:-_REACH]
    is_top = (inner > _THRESHOLD * noise) & (inner > sizes[:, _REACH - 1 : -_REACH - 1])
    rows, points = np.nonzero(is_top & (inner >= sizes[:, _REACH + 1 : 1 - _REACH]))
    points += _REACH
    if len(rows) > _MOST_LINES:
        tallest = np.argpartition(sizes[rows, points] * trust[rows], -_MOST_LINES)[-_MOST_LINES:]
        rows, points = rows[tallest], points[tallest]
    heights = sizes[rows, points]
    around = curvature[rows[:, None], points[:, None] + np.arange(-_REACH, _REACH + 1)]
    phases, asymmetry = _symmetry(around / heights[:, None])
    variance = asymmetry + _LEAST_ASYMMETRY + 3 * (noise / heights) ** 2
    return np.stack([positions[points], phases, trust[rows] * np.sqrt(heights) / variance])


def _symmetry(around: ComplexArray) -> tuple[RealArray, RealArray]:
    """Each line's phase and lack of symmetry, about the centre between points that fits best."""
    left, middle, right = _folded(around[:, :-1]), _folded(around), _folded(around[:, 1:])
    low, mid, high = np.log(np.maximum(abs(np.stack([left, middle, right])), 1e-12))
    bend = np.minimum(low - 2 * mid + high, -1e-9)
    offset = np.clip((low - high) / (2 * bend), -2, 2)
    asymmetry = np.maximum(-mid - offset * (high - low) / 2 - offset**2 * bend / 2, 0)
    before, after = np.angle(left * middle.conj()), np.angle(right * middle.conj())
    phases = (
        np.angle(middle) + offset * (after - before) / 2 + offset**2 * (after + before) / 2
    ) / 2
    is_inverted = (around[:, _REACH] * np.exp(-1j * phases)).real < 0
    return phases + np.pi * is_inverted, asymmetry + (abs(offset) >= 2)


def _folded(around: ComplexArray) -> ComplexArray:
    """The sum of z(x)·z(-x) over that of |z|²; its size is 1 for a symmetric line."""
    taper = np.hanning(around.shape[1] + 2)[1:-1]
    power = np.einsum("ij,j->i", around.real**2 + around.imag**2, taper)
    return np.asarray(np.einsum("ij,ij,j->i", around, around[:, ::-1], taper) / power)
