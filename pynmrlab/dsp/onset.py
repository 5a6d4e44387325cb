"""The ringing with which a digital filter answers the sudden start of an FID.

It spreads to both sides of the delay's end and is no sum of lines. A method that changes the lines
must change their ringing too, or what is left of it bends the baseline. The points inside the
delay hold nothing else, so they tell how much there is.
"""

import math
from collections.abc import Callable

import numpy as np

from pynmrlab.base.arrays import Array, ComplexArray


def first_point(delay: float) -> int:
    """The first point that is not before time zero."""
    return math.ceil(delay - 1e-6)


def subtract_lines(traces: Array, lines: Array, delay: float, frequency: float) -> ComplexArray:
    """Subtract `lines`, which start at the `first_point`, and their ringing.

    They lie near `frequency`, in cycles per point. The delay may be a filter's, or a program's
    that shifted the points, so each trace gets the kind of ringing that fits its start best.
    """
    first = first_point(delay)
    result = traces.astype(complex)
    result[:, first:] -= lines
    times = _times(delay, traces.shape[1])
    rate = 2j * np.pi * np.clip(frequency, -0.45, 0.45)
    shapes = [
        0 * times,
        _filtered(times, rate),
        _shifted(times, rate, 0.5),
        _shifted(times, rate, 1),
    ]
    ringing = lines[:, :1, None] * np.exp(-rate * times[first]) * np.array(shapes)
    misfits = np.linalg.norm(result[:, None, : first + 1] - ringing[:, :, : first + 1], axis=2)
    result[:, : len(times)] -= ringing[np.arange(len(traces)), misfits.argmin(axis=1)]
    return result


def replace_start(
    traces: Array, count: int, delay: float, predict: Callable[[Array], Array]
) -> ComplexArray:
    """Replace `count` points after the delay by those that `predict` gives for traces that do not
    ring, and let them ring like the rest.
    """
    first = first_point(delay)
    times = _times(delay, traces.shape[1])
    shape = np.pad(_filtered(times, 0), (0, traces.shape[1] - len(times)))
    size = np.vecdot(shape[:first], traces[:, None, :first]) / np.vecdot(
        shape[:first], shape[:first]
    )
    ringing = size * shape
    lines = predict(traces - ringing)
    if times[first] < 0.5:
        # Here the filter is still rising, to a share of the new value, unless there was no filter.
        ringing[:, first] = lines[:, first] * shape[first] * traces[:, :first].any(axis=1)
    result = traces.astype(complex)
    result[:, first : first + count] = (lines + ringing)[:, first : first + count]
    return result


def _times(delay: float, points: int) -> Array:
    """The times, in dwells, of the points that ring: a filter is twice as long as its delay."""
    first = first_point(delay)
    times = np.arange(min(2 * first, points), dtype=float) - delay
    times[first] = max(times[first], 1e-9)  # the limit from the right
    return times


def _filtered(times: Array, rate: complex) -> ComplexArray:
    """What an ideal low-pass filter adds to exp(rate·t), switched on at time zero."""
    from scipy.special import exp1

    edges = exp1((rate - 1j * np.pi) * times) - exp1((rate + 1j * np.pi) * times)
    shape: ComplexArray = 0.5j / np.pi * np.exp(rate * times) * edges
    return shape


def _shifted(times: Array, rate: complex, first_weight: float) -> ComplexArray:
    """What is added if the line is sampled first, and then shifted by sinc interpolation."""
    samples = np.arange(4 * len(times))
    weights = np.minimum(1, 2 - 2 * samples / len(samples))  # a sudden end would ring too
    weights[0] = first_weight
    shifted = np.sinc(times[:, None] - samples) @ (weights * np.exp(rate * samples))
    shape: ComplexArray = shifted - np.exp(rate * times) * (times > 0)
    return shape
