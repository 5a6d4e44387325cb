"""Least squares for a batch of traces, and the amplitudes of damped exponentials."""

import numpy as np

from pynmrlab.base.arrays import Array, BoolArray, ComplexArray

# Singular values this far below the largest are rounding error.
_NEGLIGIBLE = 1e-12


def least_squares(matrices: Array, targets: Array, rank: int | None = None) -> Array:
    """The shortest x that minimises |A·x - b|, using at most `rank` singular values of each A."""
    unknowns = matrices.shape[2]
    system = np.concatenate([matrices, targets[:, :, None]], axis=2)
    if system.shape[1] > 2 * unknowns:
        system = np.asarray(np.linalg.qr(system, mode="r"))
    left, values, right = np.linalg.svd(system[:, :, :-1], full_matrices=False)
    used = values > _NEGLIGIBLE * values[:, :1]
    if rank is not None:
        used[:, rank:] = False
    weights = (system[:, None, :, -1] @ left.conj())[:, 0] / np.where(used, values, np.inf)
    solutions: Array = (weights[:, None] @ right.conj())[:, 0]
    return solutions


def decays(poles: ComplexArray, points: int) -> ComplexArray:
    """The powers of (batch, count) poles, as (batch, count, points), each with a peak of 1.

    Unscaled, one growing pole would dwarf the others, and a fit would then drop them all.
    """
    growing = abs(poles) > 1
    powers = np.empty((*poles.shape, points), complex)
    powers[..., 0] = 1
    powers[..., 1:] = np.divide(1, poles, out=poles.astype(complex), where=growing)[..., None]
    np.cumprod(powers, axis=-1, out=powers)
    powers[growing] = powers[growing][:, ::-1]
    return powers


def fit_amplitudes(
    traces: Array, poles: ComplexArray, used: BoolArray | None = None
) -> tuple[ComplexArray, ComplexArray]:
    """Fit the `used` poles to the traces. Return their amplitudes and the `decays` they scale."""
    shapes = decays(poles, traces.shape[1])
    if used is not None:
        shapes[~used] = 0
    return least_squares(shapes.transpose(0, 2, 1), traces), shapes
