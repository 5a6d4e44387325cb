"""Round numbers for the limits and ticks of an axis."""

import math

import numpy as np

from pynmrlab.base.arrays import Array

Span = tuple[float, float]
_SLACK = 1e-9


def span_of(values: Array) -> Span | None:
    """The least and the greatest of the finite values."""
    finite = values[np.isfinite(values)]
    return (float(finite.min()), float(finite.max())) if finite.size else None


def widened(span: Span) -> Span:
    """Limits must differ, even if the data does not."""
    low, high = span
    if high - low > 1e-13 * max(abs(low), abs(high)):
        return span
    margin = max(1.0, abs(low) * 1e-6)
    return low - margin, high + margin


def round_step(span: Span, most: int) -> float:
    """The least of 1, 2 or 5 times a power of ten that parts the span in at most `most` steps."""
    least = span[1] / most - span[0] / most
    power = 10.0 ** math.floor(math.log10(least))
    return next(f * power for f in (1, 2, 5, 10) if f * power >= least * (1 - _SLACK))


def _multiple(count: float, step: float) -> float:
    # Through text, three steps of 0.1 are 0.3 and not 0.30000000000000004.
    return float(f"{count * step:.15g}")


def round_limits(span: Span, most: int, *, is_log: bool) -> Span:
    """The span, widened to the ticks just outside it."""
    if is_log:
        first, last = math.floor(math.log10(span[0])), math.ceil(math.log10(span[1]))
        return 10.0 ** (first - (first == last)), 10.0 ** (last + (first == last))
    low, high = span = widened(span)
    step = round_step(span, most)
    first, last = math.floor(low / step + _SLACK), math.ceil(high / step - _SLACK)
    return _multiple(first, step), _multiple(last, step)


def multiples(span: Span, step: float) -> Array:
    """The multiples of `step` inside the span."""
    counts = range(math.ceil(span[0] / step - _SLACK), math.floor(span[1] / step + _SLACK) + 1)
    return np.array([_multiple(count, step) for count in counts])


def ticks(span: Span, most: int, *, is_log: bool = False) -> Array:
    if is_log and span[1] >= 10 * span[0] > 0:
        decades = math.log10(span[0]), math.log10(span[1])
        return np.power(10.0, multiples(decades, max(1.0, round_step(decades, most))))
    # Widening to round limits adds up to a step, which must not lead to a coarser one.
    return multiples(span, round_step(widened(span), most + 1))
