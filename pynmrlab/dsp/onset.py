"""The ringing with which a digital filter answers the sudden start of an FID.

It spreads to both sides of the delay's end and is no sum of lines. A method that changes the lines
must change their ringing too, or what is left of it bends the baseline. The points inside the
delay hold nothing else, so they tell how much there is.
"""

import math

import numpy as np

from pynmrlab.base.arrays import Array, ComplexArray


def first_point(delay: float) -> int:
    """The first point that is not before time zero."""
    return math.ceil(delay - 1e-6)


def ringing(delay: float, points: int, frequency: float = 0.0) -> ComplexArray:
    """What an ideal filter adds to a line, in cycles per point, that is 1 at its `first_point`."""
    from scipy.special import exp1

    start = first_point(delay)
    times = np.arange(points, dtype=float) - delay
    times[start] = max(times[start], 1e-9)  # the limit from the right
    rate = 2j * np.pi * np.clip(frequency, -0.45, 0.45)
    edges = exp1((rate - 1j * np.pi) * times) - exp1((rate + 1j * np.pi) * times)
    shape: ComplexArray = 0.5j / np.pi * np.exp(rate * (times - times[start])) * edges
    return shape


def ringing_size(traces: Array, shape: ComplexArray, delay: float) -> ComplexArray:
    """The (batch, 1) multiple of `shape` that best fits the points inside the delay."""
    head = shape[: first_point(delay)]
    size: ComplexArray = np.vecdot(head, traces[:, None, : len(head)]) / np.vecdot(head, head)
    return size
