"""FIDs of known lines."""

import numpy as np

from pynmrlab.base.arrays import ComplexArray, RealArray


def decaying_lines(
    times: RealArray,
    frequencies: RealArray,
    amplitudes: ComplexArray,
    damping: RealArray,
    gaussian: RealArray,
) -> ComplexArray:
    """The sum over the lines of amplitude·exp(2πi·f·t - damping·t - gaussian·t²)."""
    fid = np.zeros(len(times), complex)
    step = max(1, 2**20 // len(times))
    for start in range(0, len(frequencies), step):
        some = slice(start, start + step)
        rates = 2j * np.pi * frequencies[some] - damping[some]
        fid += amplitudes[some] @ np.exp(
            np.outer(rates, times) - np.outer(gaussian[some], times**2)
        )
    return fid
