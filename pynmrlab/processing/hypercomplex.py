"""How data is held between dimensions, and how each quadrature mode gives a time signal.

The array has two axes for each of three dimensions: (points 3, parts 3, points 2, parts 2,
points 1, parts 1). Before a dimension is transformed its parts are the rows of one increment;
afterwards they are the real part and, if it is still needed, the imaginary one.
"""

from collections.abc import Sequence

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.layout import quadrature_of, recorded_rows
from pynmrlab.model.proc import Quadrature


def points_axis(dimension: int) -> int:
    return 6 - 2 * dimension


def parts_axis(dimension: int) -> int:
    return 7 - 2 * dimension


def indirect_modes(dataset: Dataset) -> list[Quadrature]:
    """The modes of dimensions 2 and 3. One that the data lacks is an array of one."""
    return [quadrature_of(dataset, dimension) for dimension in (2, 3)]


def is_sparse(dataset: Dataset) -> bool:
    return any(acqus.nuslist.size for acqus in dataset.ACQUS[1 : dataset.dimensions])


def recorded(dataset: Dataset) -> Array:
    """The FIDs, still complex, on the six axes. Sparse increments all lie along dimension 2."""
    fids = dataset.fids()
    second, third = (mode.rows for mode in indirect_modes(dataset))
    is_third_first = dataset.dimensions == 3 and dataset.ACQUS[0].AQorder == 1
    points = fids.shape[1]
    if is_sparse(dataset):
        fids = fids[: len(fids) - len(fids) % (second * third)]
        if is_third_first:
            return fids.reshape(1, -1, second, third, points, 1).transpose(0, 3, 1, 2, 4, 5)
        return fids.reshape(1, -1, third, second, points, 1).transpose(0, 2, 1, 3, 4, 5)
    rows, planes = [*recorded_rows(dataset), 1, 1][:2]
    if is_third_first:
        cube = fids.reshape(rows, planes, points).transpose(1, 0, 2)
    else:
        cube = fids.reshape(planes, rows, points)
    cube = cube[: planes - planes % third, : rows - rows % second]
    return cube.reshape(planes // third, third, rows // second, second, points, 1)


def recombine_echoes(block: Array, modes: Sequence[Quadrature]) -> Array:
    """Turn echo-antiecho pairs into States pairs, in a complex (batch, parts 3, parts 2, ...)."""
    for axis, mode in zip((2, 1), modes, strict=True):
        if mode == Quadrature.ECHO_ANTIECHO:
            echo, antiecho = np.moveaxis(block, axis, 0)
            # The textbook pair lacks this factor of -i, and is 90 degrees off Bruker's phases.
            block = np.stack([-1j * (echo + antiecho), antiecho - echo], axis)
    return block


def time_signal(block: Array, mode: Quadrature) -> Array:
    """The signals in a real (batch, increments, parts). For QF these are dimension 1's parts."""
    if mode == Quadrature.TPPI:
        return block[..., 0]
    signals = np.empty(block.shape[:-1], complex)
    signals.real = block[..., 0]
    np.negative(block[..., 1], out=signals.imag)
    if mode == Quadrature.STATES_TPPI:
        signals[..., 1::2] *= -1
    return signals


def as_parts(spectra: Array, *, imaginary: bool) -> Array:
    """Complex values as real ones, with a last axis of parts."""
    return np.stack([spectra.real, spectra.imag], -1) if imaginary else spectra.real[..., None]


def spreading_matrix(increments: int, mode: Quadrature) -> Array:
    """A real, invertible transform of a dimension's rows that sorts lines by their frequency.

    While another dimension is predicted, it leaves each trace with only a few lines.
    """
    steps = np.arange(increments)
    # A symmetric taper keeps both parts of a line to a few rows, whatever its phase. It stays far
    # enough from zero to be undone.
    taper = 0.3 + 0.7 * np.sin(np.pi * (steps + 0.5) / increments)
    waves = np.exp(-2j * np.pi * np.outer(steps, steps) / increments) * taper
    if mode.rows == 1:
        return np.asarray(waves.real - waves.imag)
    return np.kron(waves.real, np.eye(2)) + np.kron(waves.imag, [[0, 1], [-1, 0]])
