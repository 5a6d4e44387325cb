"""The feet of Lorentzian lines, which reach far into what looks like baseline.

A curve that follows them takes several percent from each line's integral.
"""

import numpy as np

from pynmrlab.base.arrays import BoolArray, RealArray
from pynmrlab.dsp.baselines.curves import Curve

_LEAST_HEIGHT = 8.0  # in standard deviations of the noise
_LEAST_SEEN = 0.04  # of the feet that Lorentzian lines would have


def line_feet(
    residuals: RealArray, points: BoolArray, variances: RealArray, half_width: int, curve: Curve
) -> RealArray:
    """The feet of the lines in (traces, points), as far as the baseline points bear them out."""
    feet = np.zeros_like(residuals)
    tall = (residuals**2 > _LEAST_HEIGHT**2 * variances) & ~points
    rows = tall.any(axis=-1)
    if not rows.any():
        return feet
    residuals, points = residuals[rows], points[rows]
    expected = _lorentzian_feet(residuals, tall[rows], half_width)
    # Windows shorten the feet, so their size is fitted, on the part that no baseline could mimic.
    own = (expected - curve(expected, points, 0 * variances[rows])) * points
    share = (own * residuals).sum(axis=-1) / ((own * expected).sum(axis=-1) + 1e-300)
    # Steep flanks, as of Gaussian lines, fit that part too. But real feet also top the curve.
    seen = (expected * points * residuals).sum(axis=-1)
    share *= seen > _LEAST_SEEN * (expected**2 * points).sum(axis=-1)
    feet[rows] = np.clip(share, 0, 1.5)[:, None] * expected
    return feet


def _lorentzian_feet(residuals: RealArray, tall: BoolArray, half_width: int) -> RealArray:
    """The sum of height·(width/distance)² over all lines."""
    from scipy.fft import irfft, next_fast_len, rfft
    from scipy.ndimage import maximum_filter1d, uniform_filter1d

    sizes = np.abs(residuals)
    tops = tall & (sizes == maximum_filter1d(sizes, half_width | 1, axis=-1))
    count = 2 * half_width + 1
    extents = count * uniform_filter1d(sizes, count, axis=-1)[tops] / sizes[tops]
    widths = extents / np.pi
    for _ in range(2):  # the window holds only a part of the line's area
        widths = extents / (2 * np.arctan(half_width / widths))
    strengths = np.zeros_like(residuals)
    # What is wider than the window is no line, but a part of the baseline not yet fitted.
    strengths[tops] = residuals[tops] * np.where(widths < half_width, widths, 0) ** 2
    size = residuals.shape[-1]
    length = next_fast_len(2 * size, real=True)
    distances = np.minimum(np.arange(length), length - np.arange(length))
    kernel = rfft(1 / np.maximum(distances, half_width / 2) ** 2)
    return np.asarray(irfft(rfft(strengths, length) * kernel, length)[:, :size])
