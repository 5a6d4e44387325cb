"""Smooth curves through the baseline points of many traces at once.

Each function here makes a `Curve` for traces of one size.
"""

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from pynmrlab.base.arrays import BoolArray, IntArray, RealArray
from pynmrlab.dsp.baselines.points import longest_gaps

Curve: TypeAlias = Callable[[RealArray, BoolArray, RealArray], RealArray]
"""From (traces, points) values, their baseline points and each trace's noise variance."""

_MOST_TERMS = 8
_MOST_ORDER = 12
_SPLINE_PIECES = 16
# Longer traces are averaged into this many bins, or the Whittaker system loses all its digits.
_MOST_BINS = 2048


def flatt(size: int, terms: int | None, span: float) -> Curve:
    """A straight line plus sines and cosines. The traces cover `span` of the longest period.

    Without `terms`, each trace takes as few as it needs, or a polynomial if that does with fewer
    numbers: every spare one adds noise to the integrals.
    """
    count = max(3, math.ceil(_MOST_TERMS * span)) if terms is None else terms
    positions = np.linspace(-0.5, 0.5, size, endpoint=False)
    columns = [np.ones(size), positions]
    for harmonic in range(1, count + 1):
        angles = 2 * np.pi * harmonic * span * positions
        columns += [np.cos(angles), np.sin(angles)]
    waves = np.column_stack(columns)
    return _shortest([waves, _legendre(size, _MOST_ORDER)]) if terms is None else _whole(waves)


def polynomial(size: int, order: int | None) -> Curve:
    """A polynomial of the given order, or of the lowest that each trace needs."""
    if order is None:
        return _shortest([_legendre(size, _MOST_ORDER)])
    return _whole(_legendre(size, order))


def _legendre(size: int, order: int) -> RealArray:
    return np.asarray(np.polynomial.legendre.legvander(np.linspace(-1, 1, size), order), float)


def _orthonormal(columns: RealArray) -> RealArray:
    basis, triangle = np.linalg.qr(columns)
    # On a narrow strip, further sines add nothing but rounding errors.
    independent = np.abs(np.diag(triangle)) > 1e-11 * abs(triangle[0, 0])
    return np.ascontiguousarray(basis[:, : int(np.cumprod(independent).sum())])


def _normal_matrix(basis: RealArray, points: BoolArray) -> RealArray:
    # Without a cost, the higher functions would swing freely where no point holds them.
    return _gram(basis, points) + np.diag(1e-14 + 1e-10 * np.arange(basis.shape[1]) ** 2)


def _whole(columns: RealArray) -> Curve:
    """Least squares with all of the given functions."""
    basis = _orthonormal(columns)

    def curve(traces: RealArray, points: BoolArray, variances: RealArray) -> RealArray:
        sums = ((traces * points) @ basis)[..., None]
        return np.asarray(np.linalg.solve(_normal_matrix(basis, points), sums)[..., 0] @ basis.T)

    return curve


def _shortest(families: list[RealArray]) -> Curve:
    """Least squares with the first few functions of the family that suits each trace best."""
    bases = [_orthonormal(columns) for columns in families]

    def curve(traces: RealArray, points: BoolArray, variances: RealArray) -> RealArray:
        # A function must lower the misfit by more than noise could, and by enough to matter.
        price = variances * np.maximum(10.0, 0.002 * points.sum(axis=-1, keepdims=True))
        most = 3 + traces.shape[-1] // np.maximum(longest_gaps(points), 1)
        fits = [_leading_terms(basis, traces * points, points, price, most) for basis in bases]
        best = np.argmax([worth for _, worth in fits], axis=0)
        baselines = np.empty_like(traces)
        for index, (coefficients, _) in enumerate(fits):
            baselines[best == index] = coefficients[best == index] @ bases[index].T
        return baselines

    return curve


def _leading_terms(
    basis: RealArray, values: RealArray, points: BoolArray, price: RealArray, most: IntArray
) -> tuple[RealArray, RealArray]:
    """The coefficients of the best number of functions, and the misfit they save less their price.

    One Cholesky factor solves the problem for every number of leading functions.
    """
    factor = np.linalg.cholesky(_normal_matrix(basis, points))
    gains = np.linalg.solve(factor, (values @ basis)[..., None])
    ranks = np.arange(basis.shape[1])
    worth = np.where(ranks < most[:, None], np.cumsum(gains[..., 0] ** 2 - price, axis=-1), -np.inf)
    gains[ranks > worth.argmax(axis=-1)[:, None]] = 0
    return np.linalg.solve(factor.swapaxes(1, 2), gains)[..., 0], worth.max(axis=-1)


def _gram(basis: RealArray, points: BoolArray) -> RealArray:
    """The products of the basis functions, summed over each trace's points."""
    weights = points.astype(float)
    if len(points) < basis.shape[1]:
        return np.asarray((basis.T * weights[:, None, :]) @ basis)
    return np.stack([weights @ (basis * column[:, None]) for column in basis.T], axis=1)


def spline(size: int, pieces: int | None) -> Curve:
    """A cubic spline of equal pieces, which bends as little as it can across gaps."""
    from scipy.interpolate import BSpline

    count = pieces or min(_SPLINE_PIECES, max(size // 16, 1))
    knots = np.arange(-3, count + 4) / count
    basis = BSpline.design_matrix((np.arange(size) + 0.5) / size, knots, 3).toarray()
    bends = np.diff(np.eye(count + 3), 2, axis=0)
    cost = 1e-4 * size / count * (bends.T @ bends + 1e-8 * np.eye(count + 3))

    def curve(traces: RealArray, points: BoolArray, variances: RealArray) -> RealArray:
        sums = ((traces * points) @ basis)[..., None]
        return np.asarray(np.linalg.solve(_gram(basis, points) + cost, sums)[..., 0] @ basis.T)

    return curve


def whittaker(size: int, stiffness: float | None) -> Curve:
    """Whittaker's smoother, which cannot bend within about `stiffness` points (λ^¼)."""
    from scipy.interpolate import make_interp_spline
    from scipy.linalg import solveh_banded

    starts = np.arange(0, size, math.ceil(size / _MOST_BINS))
    width = int(starts[1])
    weight = ((stiffness or max(size / 80, 4.0)) / width) ** 4
    rows = np.ones(len(starts) - 2)
    # The bands of DᵀD for second differences. Their zeros part one trace from the next.
    bands = weight * np.array(
        [np.convolve(rows, kernel) for kernel in ((1, 4, 1), (-2, -2, 0), (1, 0, 0))]
    )

    def curve(traces: RealArray, points: BoolArray, variances: RealArray) -> RealArray:
        system = np.tile(bands, len(traces))
        system[0] += np.add.reduceat(points / width, starts, axis=-1).ravel() + 1e-14 * weight
        sums = np.add.reduceat(traces * points / width, starts, axis=-1)
        smooth = solveh_banded(system, sums.ravel(), lower=True).reshape(sums.shape)
        if width > 1:
            smooth = make_interp_spline(starts + (width - 1) / 2, smooth, 1, axis=1)(range(size))
        return np.asarray(smooth)

    return curve
