"""The standard deviation of the noise in each band of wavelet details."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from pynmrlab.base.arrays import RealArray
from pynmrlab.dsp.wavelets.transform import Band

NoiseModel = Literal["none", "finest", "levels"]

# Of unit noise, real and complex: the median modulus; the modulus that 4.55% exceed; and the RMS
# modulus of the rest.
_MEDIAN = {False: 0.6745, True: math.sqrt(2 * math.log(2))}
_CORE_EDGE = {False: 2.0, True: 2.4860}
_CORE_RMS = {False: 0.8796, True: 1.3059}
_LEAST_CORE_SHARE = 0.2
_LEAST_CORE_COUNT = 16
_NOISE_LIKE_SHARE = 0.85
# A band this far below the strongest holds rounding errors, which say nothing of the noise.
_EMPTY_BAND = 1e-6


@dataclass(frozen=True)
class Sample:
    """Moduli of (batch, some) of a band's `count` coefficients."""

    sizes: RealArray
    count: int
    is_complex: bool

    def median_noise(self) -> RealArray:
        """The textbook estimate. Like all here, it is of the noise in a real part."""
        return np.asarray(np.median(self.sizes, axis=-1) / _MEDIAN[self.is_complex])

    def core_noise(self) -> tuple[RealArray, RealArray]:
        """The width of the narrowest Gaussian core, and the share of the sample within it.

        The core grows from the smallest coefficients until the next lies two widths out. Unlike
        the median, that finds the noise where lines cover most of the spectrum.
        """
        sizes = np.sort(self.sizes, axis=-1).astype(float)
        zeros = np.count_nonzero(sizes == 0, axis=-1, keepdims=True)
        taken = np.arange(1, sizes.shape[-1] + 1) - zeros
        unit = np.where(sizes[:, -1:] > 0, sizes[:, -1:], 1)
        mean_squares = np.cumsum((sizes / unit) ** 2, axis=-1) / np.maximum(taken, 1)
        widths = unit * np.sqrt(mean_squares) / _CORE_RMS[self.is_complex]
        ends = taken >= np.maximum(_LEAST_CORE_SHARE * taken[:, -1:], _LEAST_CORE_COUNT)
        ends[:, :-1] &= sizes[:, 1:] > _CORE_EDGE[self.is_complex] * widths[:, :-1]
        ends[:, -1] = True
        rows, last = np.arange(len(sizes)), ends.argmax(axis=-1)
        # A few zeros are blanked points or rounding. Mostly zeros means that there is no noise.
        width = np.where(2 * zeros[:, 0] > sizes.shape[-1], 0, widths[rows, last])
        return width, (last + 1) / sizes.shape[-1]


def band_noise(samples: dict[Band, Sample], model: NoiseModel) -> dict[Band, RealArray]:
    """The noise in each band, for each of the batch."""
    if model == "levels":
        return _level_by_level(samples)
    finest = samples[max(samples, key=lambda band: (-band.step, len(band.axes)))]
    noise = finest.median_noise() if model == "finest" else np.ones(len(finest.sizes))
    return dict.fromkeys(samples, noise)


def _level_by_level(samples: dict[Band, Sample]) -> dict[Band, RealArray]:
    """Measure each band, without letting crowded lines pass for noise in the coarse ones.

    After a window and zero filling, the noise grows from each level to the next coarser by an
    ever smaller factor, and levels off. Growth that picks up again is signal, and so is a band
    with much outside its Gaussian core.
    """
    measured = {band: sample.core_noise() for band, sample in samples.items()}
    floor = _EMPTY_BAND * np.max([width for width, _ in measured.values()], axis=0)
    noise: dict[Band, RealArray] = {}
    for band in sorted(measured):
        width, share = measured[band]
        last, before = (noise.get(Band(band.step - back, band.axes)) for back in (1, 2))
        if last is not None:
            width = np.where(share < _NOISE_LIKE_SHARE, last, width)
        if last is not None and before is not None:
            telling = before > floor
            growth = np.maximum(last / np.where(telling, before, 1), 1)
            width = np.minimum(width, np.where(telling, last * growth, np.inf))
        noise[band] = width
    return noise
