"""Window functions, in the forms that reproduce Bruker's spectra."""

from typing import NamedTuple

import numpy as np

from pynmrlab.base.arrays import RealArray
from pynmrlab.base.errors import NmrlabError

_SINE_POWERS = {"sine": 1, "qsine": 2, "csine": 3}


class Window(NamedTuple):
    """`broadening` is in Hz, `top` a fraction of the window, and `shift` in degrees."""

    name: str
    broadening: float = 0.3
    top: float = 0.1
    shift: float = 90.0
    length: int = 0


def weights(
    window: Window, points: int, rate: float, *, delay: float = 0.0, overhang: float = 0.5
) -> RealArray:
    """The factor for each time point. Time counts from the end of the filter's `delay`.

    A sine reaches zero `overhang` points after the first point beyond the window.
    """
    length = window.length or points
    start = round(delay) if round(delay) < length else 0
    steps = np.arange(points, dtype=float) - start
    with np.errstate(over="ignore", under="ignore"):
        if window.name == "em":
            factors = np.exp(-np.pi * window.broadening * steps / rate)
        elif window.name == "gm":
            factors = _gaussian(window, steps / rate, length / rate)
        elif window.name in _SINE_POWERS:
            shift = np.radians(window.shift)
            angles = shift + (np.pi - shift) * steps / (length - start + overhang)
            factors = np.sin(angles) ** _SINE_POWERS[window.name]
        else:
            factors = np.ones(points)
    factors[length:] = 0
    if not factors.max() < 1e100:
        raise NmrlabError(f"LB is {window.broadening:g} Hz, which overflows. Bring it nearer to 0.")
    return factors


def _gaussian(window: Window, times: RealArray, duration: float) -> RealArray:
    if window.top <= 0:
        raise NmrlabError("The gm window needs GB above 0: the fraction of the FID where it peaks.")
    # Bruker writes this LB as negative and NMRLab as positive; only its size has a meaning.
    peak = window.top * duration
    return np.exp(-np.pi * abs(window.broadening) * (times - peak) ** 2 / (2 * peak))
