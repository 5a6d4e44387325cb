"""Singular values and leading singular vectors of the Hankel matrices of a block of traces."""

from collections.abc import Callable

import numpy as np

from pynmrlab.base.arrays import Array, BoolArray, RealArray
from pynmrlab.base.progress import progress
from pynmrlab.dsp.hankel import Hankel, peak_size, triangular_factor

# Leading vectors come from squared singular values, which cannot resolve a smaller share.
RESOLUTION = 1e-7
_TOLERANCE = 1e-9
_ROUNDING = 1e-15
_MOST_DENSE_COLUMNS = 48


def all_singular_values(traces: Array, columns: int) -> RealArray:
    """Every singular value, largest first. The cost grows with the cube of the length."""
    columns = min(columns, traces.shape[1] - columns + 1)
    return np.linalg.svd(triangular_factor(traces, columns), compute_uv=False)


def leading_components(traces: Array, columns: int, rank: int) -> tuple[RealArray, Array]:
    """The largest singular values (batch, rank), and their vectors w (batch, rank, columns).

    H is closest to the sum of (H·conj(w))·wᵀ, so the vectors run forward in time like the traces.
    """
    size = peak_size(traces)
    hankel = Hankel(traces / size, columns)
    if _is_dense(columns, rank):
        squares, vectors = _largest_eigenpairs(hankel.gram(), rank)
    else:
        # How many steps it takes is not known beforehand; this is the usual most.
        with progress("SVD", min(4 * rank + 100, columns)) as advance:
            squares, vectors = _lanczos(hankel, rank, advance)
    return np.sqrt(np.maximum(squares, 0)) * size, vectors


def values_held(points: int, columns: int, rank: int) -> int:
    """About how many numbers a decomposition and the work on its vectors hold per trace."""
    return columns * (2 * columns if _is_dense(columns, rank) else 4 * rank + 20) + rank * points


def _is_dense(columns: int, rank: int) -> bool:
    return columns <= max(_MOST_DENSE_COLUMNS, 4 * rank)


def _largest_eigenpairs(matrices: Array, rank: int) -> tuple[RealArray, Array]:
    values, vectors = np.linalg.eigh(matrices)
    return values[:, : -rank - 1 : -1], vectors.transpose(0, 2, 1)[:, : -rank - 1 : -1]


def _lanczos(hankel: Hankel, rank: int, advance: Callable[[int], None]) -> tuple[RealArray, Array]:
    """Eigenpairs of Hᵀ·conj(H) by FFT products. Each trace stops when its own have converged.

    Subspace iteration would crawl as soon as `rank` reaches into the noise, where values are close.
    """
    count, columns, dtype = len(hankel.traces), hankel.columns, hankel.traces.dtype
    squares, vectors = np.empty((count, rank)), np.empty((count, rank, columns), dtype)
    pending = np.arange(count)
    # Seeded, so that results repeat, and shared, so that a trace's place in the batch is no matter.
    random = np.random.default_rng(0)
    basis = np.tile(random.standard_normal(columns).astype(dtype), (count, 1, 1))
    basis /= np.linalg.norm(basis, axis=2, keepdims=True)
    bands = np.empty((count, 0, 2))
    while len(pending):
        done = bands.shape[1]
        steps = min(max(2 * rank + 4, done + 8, done * 4 // 3), columns)
        basis = np.pad(basis, ((0, 0), (0, steps - done), (0, 0)))
        bands = np.pad(bands, ((0, 0), (0, steps - done), (0, 0)))
        for step in range(done, steps):
            _lanczos_step(hankel, basis[:, : step + 2], bands[:, step], random.random(columns))
            advance(1)
        values, mixtures, settled = _ritz_pairs(bands, rank)
        settled |= steps == columns
        if settled.any():
            squares[pending[settled]] = values[settled]
            chosen = slice(None) if settled.all() else settled  # a slice spares a large copy
            vectors[pending[settled]] = mixtures[chosen].astype(dtype) @ basis[chosen, :-1]
            pending, basis, bands = pending[~settled], basis[~settled], bands[~settled]
            hankel = Hankel(hankel.traces[~settled], columns)
    return squares, vectors


def _lanczos_step(hankel: Hankel, basis: Array, band: RealArray, jitter: RealArray) -> None:
    """Fill in the last basis vector, and the diagonal and off-diagonal entry that lead to it."""
    known = basis[:, :-1]
    vector = hankel.correlate(hankel.correlate(known[:, -1:]))[:, 0]
    band[:, 0] = np.vecdot(known[:, -1], vector).real
    # When a noise-free trace is used up, this gives a new direction in place of 0/0.
    vector = vector + _ROUNDING * (jitter - 0.5)
    vector = _without(vector, known[:, -2:])  # in exact arithmetic, this would be all
    before = np.vecdot(vector, vector).real
    vector = _without(vector, known)
    if (np.vecdot(vector, vector).real < before / 2).any():  # what is left is mostly rounding
        vector = _without(vector, known)
    band[:, 1] = np.sqrt(np.vecdot(vector, vector).real)
    basis[:, -1] = vector * (1 / np.maximum(band[:, 1:], np.finfo(float).tiny))


def _without(vectors: Array, basis: Array) -> Array:
    overlaps = np.vecdot(basis, vectors[:, None])
    remainder: Array = vectors - (overlaps[:, None] @ basis)[:, 0]
    return remainder


def _ritz_pairs(bands: RealArray, rank: int) -> tuple[RealArray, RealArray, BoolArray]:
    """The largest eigenpairs of the tridiagonal matrices, and for which traces all are final."""
    index = np.arange(bands.shape[1])
    matrices = np.zeros((len(bands), len(index), len(index)))
    matrices[:, index, index] = bands[:, :, 0]
    matrices[:, index[1:], index[:-1]] = bands[:, :-1, 1]
    values, mixtures = _largest_eigenpairs(matrices, rank)
    residuals = abs(mixtures[:, :, -1]) * bands[:, -1:, 1]
    allowed = _TOLERANCE * values + _ROUNDING * np.maximum(values[:, :1], 1e3)
    return values, mixtures, np.asarray((residuals <= allowed).all(axis=1))
