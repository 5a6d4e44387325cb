"""The rules that set a threshold for each band of wavelet details, and apply it.

The rules are Donoho and Johnstone's, in WaveLab's form. Complex coefficients are judged by their
modulus, so that phases are kept. A rule's threshold then moves to the modulus that complex noise
exceeds as rarely as real noise exceeds the rule's own.
"""

import math
from dataclasses import dataclass

import numpy as np

from pynmrlab.base.arrays import Array, RealArray
from pynmrlab.dsp.wavelets.band_noise import NoiseModel, Sample
from pynmrlab.dsp.wavelets.transform import dyadic_levels

RULES = ("auto", "hard", "soft", "SURE", "Hybrid", "MinMax", "MAD")

# The best on simulated and measured spectra, whose coefficients are far from independent.
_AUTO_THRESHOLD = 3.3
_MINIMAX_FROM_64 = (1.27, 1.47, 1.67, 1.86, 2.05, 2.23, 2.41, 2.60, 2.77, 2.95, 3.13)
_MINIMAX_PER_DOUBLING = 0.18


@dataclass(frozen=True)
class Rule:
    """How to shrink. `threshold` is for hard and soft, in noise units; None is universal."""

    name: str = "hard"
    threshold: float | None = None
    weight: float = 1.0
    noise: NoiseModel = "levels"

    def apply(self, details: Array, threshold: RealArray) -> Array:
        """The details after thresholding; the array given is used up."""
        size = np.abs(details)
        if self.name in ("soft", "Hybrid", "MAD"):
            details *= np.maximum(size - threshold, 0) / np.where(size > 0, size, 1)
        else:
            details *= size > threshold
        return details


def find_threshold(sample: Sample, noise: RealArray, rule: Rule, total: int) -> RealArray:
    """A band's threshold for each of the batch. The global rules count `total` coefficients."""
    if rule.name == "MAD":
        noise = sample.median_noise()
    return rule.weight * noise * _in_noise_units(sample, noise, rule, total)


def _in_noise_units(sample: Sample, noise: RealArray, rule: Rule, total: int) -> RealArray | float:
    if rule.threshold is not None:
        return rule.threshold
    threshold: RealArray | float
    if rule.name in ("SURE", "Hybrid"):
        sizes: RealArray = sample.sizes / np.where(noise > 0, noise, 1)[:, None]
        sizes = _as_real(sizes) if sample.is_complex else sizes
        threshold = _sure(sizes) if rule.name == "SURE" else _hybrid(sizes, sample.count)
        # SURE's threshold is one of the coefficients, which must fall whatever the rounding.
        threshold = threshold * (1 + 1e-10)
    elif rule.name == "auto":
        threshold = _AUTO_THRESHOLD
    elif rule.name == "MinMax":
        threshold = _minimax(total)
    else:
        threshold = _universal(sample.count if rule.name == "MAD" else total)
    return _as_modulus(threshold) if sample.is_complex else threshold


def _universal(count: int) -> float:
    return math.sqrt(2 * math.log(count))


def _minimax(count: int) -> float:
    index = dyadic_levels(count) - 6
    listed = min(index, len(_MINIMAX_FROM_64) - 1)
    return _MINIMAX_FROM_64[listed] + _MINIMAX_PER_DOUBLING * (index - listed) if index >= 0 else 0


def _sure(sizes: RealArray) -> RealArray:
    """The threshold with the least of Stein's unbiased risk estimates."""
    squares = np.sort(sizes, axis=-1) ** 2
    count = squares.shape[-1]
    below = np.arange(1, count + 1)
    risk = np.cumsum(squares, axis=-1) + (count - below) * squares - 2 * below
    return np.asarray(np.sqrt(squares[np.arange(len(squares)), risk.argmin(axis=-1)]))


def _hybrid(sizes: RealArray, count: int) -> RealArray:
    sparse = np.mean(sizes**2, axis=-1) - 1 < math.log2(count) ** 1.5 / math.sqrt(count)
    return np.where(sparse, _universal(count), np.minimum(_sure(sizes), _universal(count)))


def _as_modulus(size: RealArray | float) -> RealArray:
    """The modulus that complex unit noise exceeds as often as real unit noise exceeds `size`."""
    from scipy.special import log_ndtr

    return np.asarray(np.sqrt(np.maximum(-2 * (math.log(2) + log_ndtr(-size)), 0)))


def _as_real(modulus: RealArray) -> RealArray:
    from scipy.special import ndtri_exp

    return np.asarray(-ndtri_exp(-(modulus**2) / 2 - math.log(2)))
