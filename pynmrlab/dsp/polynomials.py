"""Roots of many polynomials at once. Each is a row [1, a1, ..., aK], highest power first."""

import numpy as np

from pynmrlab.base.arrays import Array, BoolArray, ComplexArray

# Convergence is cubic, so the step after one this small would be lost in rounding.
_LAST_STEP = 1e-8
_MOST_STEPS = 40


def find_roots(polynomials: Array) -> ComplexArray:
    """The (batch, K) roots, by Aberth's iteration: several times as fast as eigenvalues.

    Each polynomial stops on its own, so its roots do not depend on the rest of the batch.
    """
    degree = polynomials.shape[1] - 1
    radius = np.clip(abs(polynomials[:, -1:]) ** (1 / degree), 0.5, 2)
    guess = radius * np.exp(2j * np.pi * (np.arange(degree) + 0.27) / degree)
    roots = np.empty((len(polynomials), degree), complex)
    pending = np.arange(len(polynomials))
    coefficients = np.array(polynomials.T, complex, order="C")
    current = np.array(guess.T, complex, order="C")
    with np.errstate(all="ignore"):
        for _ in range(_MOST_STEPS):
            step = _aberth_step(coefficients, current)
            current -= step
            settled = abs(step).max(axis=0) < _LAST_STEP
            if settled.any():
                roots[pending[settled]] = current[:, settled].T
                pending = pending[~settled]
                current = current.compress(~settled, axis=1)
                coefficients = coefficients.compress(~settled, axis=1)
            if not len(pending):
                return roots
    # Repeated roots and overflow defeat the iteration.
    companion = np.tile(np.eye(degree, k=-1, dtype=polynomials.dtype), (len(pending), 1, 1))
    companion[:, 0] = -polynomials[pending, 1:]
    roots[pending] = np.linalg.eigvals(companion)
    return roots


def _aberth_step(coefficients: ComplexArray, roots: ComplexArray) -> ComplexArray:
    """Newton's step, with each root pushed away from the others. The batch is the last axis."""
    value = roots + coefficients[1]
    slope = np.ones_like(roots)
    for coefficient in coefficients[2:]:
        slope *= roots
        slope += value
        value *= roots
        value += coefficient
    repulsion = np.zeros_like(roots)
    for shift in range(1, len(roots)):
        push = roots[shift:] - roots[:-shift]
        np.reciprocal(push, out=push)
        repulsion[shift:] += push
        repulsion[:-shift] -= push
    step: ComplexArray = value / (slope - value * repulsion)
    return step


def from_roots(roots: ComplexArray, *, real: bool) -> Array:
    """The polynomials that have these roots."""
    # Multiplying the factors out loses every digit at high order. Values on the unit circle do not.
    count = roots.shape[1] + 1
    circle = np.exp(2j * np.pi * np.arange(count) / count)[:, None]
    values = np.ones((count, len(roots)), complex)
    for root in np.ascontiguousarray(roots.T):
        values *= circle - root
    polynomials: Array = np.fft.fft(values.T, norm="forward")[:, ::-1]
    polynomials[:, 0] = 1
    return polynomials.real if real else polynomials


def reflect(roots: ComplexArray) -> ComplexArray:
    """Turn each growing root into a decaying one of the same frequency."""
    inside: ComplexArray = roots / np.maximum(abs(roots), 1) ** 2
    return inside


def is_stable(polynomials: Array) -> BoolArray:
    """Whether all roots lie inside the unit circle, by Schur and Cohn's test, which finds none."""
    current = np.ascontiguousarray(polynomials.T)
    stable = np.ones(len(polynomials), bool)
    with np.errstate(all="ignore"):
        while len(current) > 1:
            margin = 1 - abs(current[-1]) ** 2
            stable &= margin > 0
            current = (current[:-1] - current[-1] * current[:0:-1].conj()) * (1 / margin)
    return stable


def stabilise(polynomials: Array) -> Array:
    """The polynomials with every root reflected into the unit circle."""
    unstable = ~is_stable(polynomials)
    result = polynomials.copy()
    if unstable.any():
        roots = reflect(find_roots(polynomials[unstable]))
        result[unstable] = from_roots(roots, real=np.isrealobj(polynomials))
    return result
