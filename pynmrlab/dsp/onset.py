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


def subtract_lines(traces: Array, rest: Array, delay: float) -> Array:
    """Take out the lines that `rest`, the points from the `first_point` on, has lost, and their
    ringing.

    The delay may be a program's that shifted the points, so a trace gets another kind of ringing
    than a filter's if that fits its start clearly better.
    """
    first = first_point(delay)
    if not first:
        return rest
    lines = traces[:, first:] - rest
    result = np.concatenate([traces[:, :first], rest], axis=1, dtype=complex)
    times = _times(delay, traces.shape[1])
    # The lines ring together, about like one at their mean frequency.
    turn = np.angle(np.vecdot(lines[:, :-1], lines[:, 1:]))[:, None]
    rate = 1j * np.clip(turn, -0.9 * np.pi, 0.9 * np.pi)
    filtered = _filtered(times, rate)
    shapes = [filtered, 0 * filtered, _shifted(times, rate, 0.5), _shifted(times, rate, 1)]
    ringing = lines[:, :1] * np.exp(-rate * times[first]) * np.array(shapes)
    misfits = np.linalg.norm(result[:, : first + 1] - ringing[..., : first + 1], axis=2)
    # The other lines count as misfit too, and favour any kind by chance.
    misfits[0] /= 2
    result[:, : len(times)] -= ringing[misfits.argmin(axis=0), np.arange(len(traces))]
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


def _filtered(times: Array, rate: Array | complex) -> ComplexArray:
    """What an ideal low-pass filter adds to exp(rate·t), switched on at time zero."""
    from scipy.special import exp1

    edges = exp1((rate - 1j * np.pi) * times) - exp1((rate + 1j * np.pi) * times)
    shape: ComplexArray = 0.5j / np.pi * np.exp(rate * times) * edges
    return shape


def _shifted(times: Array, rate: Array, first_weight: float) -> ComplexArray:
    """What is added if the line is sampled first, and then shifted by sinc interpolation."""
    samples = np.arange(4 * len(times))
    weights = np.minimum(1, 2 - 2 * samples / len(samples))  # a sudden end would ring too
    weights[0] = first_weight
    shifted = weights * np.exp(rate * samples) @ np.sinc(times - samples[:, None])
    shape: ComplexArray = shifted - np.exp(rate * times) * (times > 0)
    return shape
