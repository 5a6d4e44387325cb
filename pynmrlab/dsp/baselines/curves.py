"""Smooth curves through the baseline points of many traces at once.

Each function here makes a `Curve` for traces of one size.
"""

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from pynmrlab.base.arrays import BoolArray, RealArray

Curve: TypeAlias = Callable[[RealArray, BoolArray, RealArray], RealArray]
"""From (traces, points) values, their baseline points and each trace's noise variance.

A variance of 0 asks for the most flexible curve.
"""

_MOST_TERMS = 8
_MOST_ORDER = 22  # three periods of a roll take 16, and leave the spare ones
_POINTS_PER_FUNCTION = 24
_SPARE = 6
_PRICE = 5.0
_SPLINE_PIECES = (1, 2, 4, 8, 16)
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
    costs = 1e-14 + 1e-10 * np.arange(basis.shape[1]) ** 2
    return np.asarray(_gram(basis, points) + np.diag(costs))


def _whole(columns: RealArray) -> Curve:
    """Least squares with all of the given functions."""
    basis = _orthonormal(columns)

    def curve(traces: RealArray, points: BoolArray, variances: RealArray) -> RealArray:
        sums = ((traces * points) @ basis)[..., None]
        return np.asarray(np.linalg.solve(_normal_matrix(basis, points), sums)[..., 0] @ basis.T)

    return curve


def _shortest(families: list[RealArray]) -> Curve:
    """Least squares with the first few functions of the family that suits each trace best.

    One Cholesky factor solves the problem for every number of leading functions, and the square
    of each gain is the misfit that its function takes away.
    """
    most = 4 + len(families[0]) // _POINTS_PER_FUNCTION
    bases = [_orthonormal(columns[:, : most + _SPARE]) for columns in families]

    def curve(traces: RealArray, points: BoolArray, variances: RealArray) -> RealArray:
        values = traces * points
        inverses = [_inverse(np.linalg.cholesky(_normal_matrix(basis, points))) for basis in bases]
        gains = [
            np.einsum("tjk,tk->tj", inverse, values @ basis)
            for inverse, basis in zip(inverses, bases, strict=True)
        ]
        price = _price(gains, points, variances)
        # A function that the points hold only loosely swings far in the gaps, and costs more.
        worths = [
            np.cumsum(gain**2 - price * (inverse**2).sum(axis=-1), axis=-1)[:, :most]
            for gain, inverse in zip(gains, inverses, strict=True)
        ]
        best = np.argmax([worth.max(axis=-1) for worth in worths], axis=0)
        baselines = np.empty_like(traces)
        for index, basis in enumerate(bases):
            rows = best == index
            kept = np.arange(basis.shape[1]) <= worths[index][rows].argmax(axis=-1)[:, None]
            weights = np.einsum("tjk,tj->tk", inverses[index][rows], gains[index][rows] * kept)
            baselines[rows] = weights @ basis.T
        return baselines

    return curve


def _inverse(lower: RealArray) -> RealArray:
    """Invert a batch of small lower triangular matrices, in less time than LAPACK's calls take."""
    result = np.zeros(lower.shape)
    for row in range(lower.shape[1]):
        result[:, row, :row] = -(lower[:, row, None, :row] @ result[:, :row, :row])[:, 0]
        result[:, row, row] = 1
        result[:, row] /= lower[:, row, row, None]
    return result


def _price(gains: list[RealArray], points: BoolArray, variances: RealArray) -> RealArray:
    """The misfit that a function must take away: more than chance would, and enough to matter.

    Zero filling, t1 noise and unnoticed lines all make chance larger than χ² suggests. The
    highest functions, which a baseline does not need, measure it.
    """
    chance = np.min([(gain[:, -_SPARE:] ** 2).mean(axis=-1) for gain in gains], axis=0)[:, None]
    least = variances * np.maximum(1, points.sum(axis=-1, keepdims=True) / 4000)
    return np.where(variances > 0, _PRICE * np.maximum(chance, least), 0)


def _gram(basis: RealArray, points: BoolArray) -> RealArray:
    """The products of the basis functions, summed over each trace's points."""
    weights = points.astype(float)
    if len(points) < basis.shape[1]:
        return np.asarray((basis.T * weights[:, None, :]) @ basis)
    return np.stack([weights @ (basis * column[:, None]) for column in basis.T], axis=1)


def _stiffest(choices: list[tuple[Curve, float]]) -> Curve:
    """For each trace, the curve with the least misfit, at a price for each of its free numbers."""

    def curve(traces: RealArray, points: BoolArray, variances: RealArray) -> RealArray:
        fits = np.array([fit(traces, points, variances) for fit, _ in choices])
        # The price is a share of the misfit, because χ² underrates the noise after zero filling.
        rates = (variances[:, 0] > 0) * 4 * _PRICE / (points.sum(axis=-1) + _SPARE)
        misfits = ((traces - fits) ** 2 * points).sum(axis=-1)
        costs = misfits * np.exp(np.outer([freedom for _, freedom in choices], rates))
        return np.asarray(fits[costs.argmin(axis=0), np.arange(len(traces))])

    return curve


def spline(size: int, count: int | None) -> Curve:
    """A cubic spline of `count` equal pieces, which bends as little as it can across gaps."""
    from scipy.interpolate import BSpline

    if count is None:
        counts = [count for count in _SPLINE_PIECES if count <= max(size // 16, 1)]
        return _stiffest([(spline(size, count), count) for count in counts])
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

    if stiffness is None:
        lengths = [max(size / 80, 4.0) * factor for factor in (1, 2, 4, 8)]
        return _stiffest([(whittaker(size, length), size / length / 8**0.5) for length in lengths])
    starts = np.arange(0, size, math.ceil(size / _MOST_BINS))
    width = int(starts[1])
    weight = (stiffness / width) ** 4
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
